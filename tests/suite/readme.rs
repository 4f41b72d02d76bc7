//! The README's commands print what it says, and the manual's links lead somewhere.

use std::path::{Path, PathBuf};

use crate::{LISTS, Scratch};

const README: &str = include_str!("../../README.md");

#[test]
fn its_commands_print_what_it_shows() {
    let scratch = Scratch::new(&[("examples/lists.m", LISTS)]);
    let blocks = README.split("```console\n").skip(1).map(|rest| rest.split_once("```").unwrap().0);
    let mut commands = 0;
    for block in blocks {
        let (command, shown) = block.split_once('\n').unwrap();
        assert_eq!(scratch.output(command.strip_prefix("$ ctgc ").unwrap()), shown, "{command}");
        commands += 1;
    }
    assert!(commands >= 3);
}

/// The address that a renderer gives a heading.
fn anchor(heading: &str) -> String {
    let kept = heading.trim().chars().filter(|&c| c.is_alphanumeric() || " -_".contains(c));
    kept.collect::<String>().to_lowercase().replace(' ', "-")
}

#[test]
fn every_link_of_the_manual_leads_to_a_file_and_a_heading() {
    let docs = Path::new("docs").read_dir().unwrap().map(|entry| entry.unwrap().path());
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
