//! `analyze --html`.

use std::process::Command;

use serde_json::{Value, json};

use crate::Scratch;

/// A folder and a comment that would run a script, if they were ever read as markup.
const FOLDER: &str = if cfg!(windows) { "a&amp;b" } else { "<img/src=x/onerror=hacked=1>&amp;" };
const COMMENT: &str = "% </script><script>hacked = 1</script><!-- <b>&lt; \u{1f600}";

/// The shop with those, a module of many procedures, and the profile of a run.
fn project() -> Scratch {
    let scratch = Scratch::new(&[]);
    let shop = include_str!("../shop/shop.m")
        .replace("restock(5, !S),", &format!("/* \u{1f600} */ restock(5, !S), {COMMENT}"));
    scratch.write(&format!("{FOLDER}/shop.m"), shop);
    scratch.write(&format!("{FOLDER}/stock.m"), include_str!("../shop/stock.m"));
    let many = (0..450).map(|n| {
        format!(":- func f{n}({{int, int}}) = {{int, int}}.\nf{n}({{A, B}}) = {{B, A}}.\n")
    });
    scratch.write(
        &format!("{FOLDER}/many.m"),
        format!(":- module many.\n:- implementation.\n{}", many.collect::<String>()),
    );
    assert_eq!(
        scratch.ctgc(&format!("run ./{FOLDER}/shop.m --hindsight --stats counts.json")).status,
        0
    );
    scratch.output(&format!("analyze {FOLDER} --html page.html --profile counts.json"));
    scratch
}

fn data(page: &str) -> Value {
    let (_, rest) = page.split_once("type=\"application/json\">").unwrap();
    serde_json::from_str(rest.split_once('<').unwrap().0).unwrap()
}

#[test]
fn the_page_holds_the_source_as_data_and_the_words_of_each_miss() {
    let page = project().read("page.html");
    let data = data(&page);
    assert!(data["files"][1]["text"].as_str().unwrap().contains(COMMENT));
    assert_eq!(page.matches("</script>").count(), 2);
    let misses =
        data["sites"].as_array().unwrap().iter().filter(|site| site.get("words").is_some());
    let words: Vec<_> =
        misses.map(|site| json!([site["line"], site["words"]["words_allocated"]])).collect();
    // 50 items of 3 words in a list, and a list of 50 names.
    assert_eq!(json!(words), json!([[16, 250], [20, 100]]));
}

#[test]
fn the_page_is_the_same_with_any_number_of_threads() {
    let scratch = Scratch::with_folder("tests/sites");
    let page = |jobs| {
        scratch.output(&format!("analyze . --html page.html --jobs {jobs}"));
        scratch.read("page.html")
    };
    assert!(page(1) == page(4));
}

#[test]
fn a_profile_that_will_not_do_leaves_the_old_page() {
    let scratch = Scratch::with_folder("tests/shop");
    scratch.write("page.html", "old");
    scratch.output("run shop.m --stats totals.json");
    let line = json!({ "file": "other.m", "line": 1, "words_allocated": 2, "words_reused": 0, "words_lost": 0 });
    scratch.write(
        "other.json",
        json!({ "words_allocated": 2, "words_reused": 0, "lines": [line] }).to_string(),
    );
    for (file, why) in [
        ("totals.json", "no counts for lines"),
        ("other.json", "none of the files"),
        ("shop.m", "not JSON"),
    ] {
        let ran = scratch.ctgc(&format!("analyze shop.m --html page.html --profile {file}"));
        assert!(ran.status == 1 && ran.err.contains(why), "{}", ran.err);
        assert_eq!(scratch.read("page.html"), "old");
    }
    assert!(
        scratch
            .ctgc("analyze shop.m --html absent/page.html")
            .err
            .contains("cannot write absent/page.html")
    );
}

#[test]
#[ignore = "needs Chromium, on PATH or named by CHROMIUM; .ci/run installs it and runs this"]
fn the_page_works_in_a_browser() {
    let scratch = project();
    let given = json!({ "folder": FOLDER, "comment": COMMENT }).to_string().replace('<', "\\u003c");
    let user = include_str!("../browser/user.js");
    scratch.write(
        "driven.html",
        format!("{}<script>const given = {given};\n{user}</script>", scratch.read("page.html")),
    );

    let mut browser = Command::new(std::env::var_os("CHROMIUM").unwrap_or("chromium".into()));
    browser.args([
        "--headless",
        "--disable-gpu",
        "--disable-quic",
        "--no-first-run",
        "--disable-sync",
    ]);
    browser.args(["--disable-background-networking", "--disable-component-update"]);
    #[cfg(unix)]
    if std::os::unix::fs::MetadataExt::uid(&scratch.path("page.html").metadata().unwrap()) == 0 {
        browser.arg("--no-sandbox");
    }
    browser.arg(format!("--user-data-dir={}", scratch.path("browser").display()));
    browser.args(["--window-size=1200,700", "--virtual-time-budget=60000", "--dump-dom"]);
    let output = browser.arg(scratch.path("driven.html")).output().expect("Chromium");
    let dom = String::from_utf8_lossy(&output.stdout);
    let verdict = dom.rsplit_once("<output>").and_then(|it| it.1.split_once("</output>"));
    assert_eq!(
        verdict.map(|it| it.0),
        Some("all is well"),
        "{}",
        String::from_utf8_lossy(&output.stderr)
    );
}
