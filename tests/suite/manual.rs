//! The manual's commands print what it says, and its links lead somewhere.

use std::path::{Path, PathBuf};
use std::process::Command;

use crate::{LISTS, Ran, Scratch};

/// Runs the page's `console` blocks and applies its `diff` blocks to `edited`, in order, and counts
/// the commands.
fn follow(page: &str, scratch: &Scratch, edited: &str) -> usize {
    let mut commands = 0;
    for block in page.split("```").skip(1).step_by(2) {
        if let Some(diff) = block.strip_prefix("diff\n") {
            let without = |sign| {
                let lines = diff.split_inclusive('\n').filter(|line| !line.starts_with(sign));
                lines.map(|line| &line[1..]).collect::<String>()
            };
            let text = scratch.read(edited);
            assert!(text.contains(&without('+')), "{diff}");
            scratch.write(edited, text.replace(&without('+'), &without('-')));
        }
        for step in block.strip_prefix("console\n$ ").into_iter().flat_map(|it| it.split("$ ")) {
            let (command, shown) = step.split_once('\n').unwrap();
            let (program, arguments) = command.split_once(' ').unwrap();
            let Ran { status, out, err } = match program {
                "ctgc" => scratch.ctgc(arguments),
                _ => Ran::of(Command::new(scratch.path(program)).arg(arguments)),
            };
            assert_eq!((status, &*(out + &err)), (0, shown), "{command}");
            commands += 1;
        }
    }
    commands
}

#[test]
fn the_readme_shows_what_its_commands_print() {
    let scratch = Scratch::new(&[("examples/lists.m", LISTS)]);
    assert_eq!(follow(include_str!("../../README.md"), &scratch, ""), 3);
}

#[test]
#[ignore = "needs a C compiler and the collector's library"]
fn the_tutorial_can_be_followed() {
    let scratch = Scratch::new(&[("bounce.m", include_str!("../../examples/bounce.m"))]);
    assert_eq!(follow(include_str!("../../docs/tutorial.md"), &scratch, "bounce.m"), 8);
}

#[test]
fn a_compiler_writer_can_run_and_explain_the_example() {
    let scratch = Scratch::new(&[
        ("examples/bump.hlds", include_str!("../../examples/bump.hlds")),
        ("examples/bump.toy", include_str!("../../examples/bump.toy")),
    ]);
    assert_eq!(follow(include_str!("../../docs/backend.md"), &scratch, ""), 2);
}

/// The address that a renderer gives a heading.
fn anchor(heading: &str) -> String {
    let kept = heading.trim().chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

#[test]
fn every_link_of_the_manual_leads_to_a_file_and_a_heading() {
    let docs = Path::new("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
    let docs = docs.filter(|page| page.extension().is_some_and(|it| it == "md"));
    let mut links = 0;
    for page in docs.chain(["README.md", "CONTRIBUTING.md"].map(PathBuf::from)) {
        let text = std::fs::read_to_string(&page).unwrap();
        let prose = text.split("```").step_by(2).flat_map(|it| it.split('`').step_by(2));
        let targets =
            prose.flat_map(|it| it.split("](").skip(1)).filter_map(|it| it.split_once(')'));
        for (target, _) in targets.filter(|target| !target.0.starts_with("https://")) {
            let (file, heading) = target.split_once('#').unwrap_or((target, ""));
            let file = if file.is_empty() { page.clone() } else { page.with_file_name(file) };
            assert!(file.exists(), "{}: {target}", page.display());
            if !heading.is_empty() {
                let text = std::fs::read_to_string(file).unwrap();
                let mut headings = text.lines().filter(|line| line.starts_with('#'));
                let is_there = headings.any(|line| anchor(line.trim_start_matches('#')) == heading);
                assert!(is_there, "{}: {target}", page.display());
            }
            links += 1;
        }
    }
    assert!(links > 50);
}
