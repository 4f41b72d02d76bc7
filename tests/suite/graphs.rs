//! `ctgc graph`.

use std::process::Command;

use crate::{LISTS, Scratch, snapshot};

/// Its names are all syntax to Graphviz.
const ODD: &str = r#":- module odd.
:- interface.
:- type 'a"<b>&amp;' ---> '\\N</td>'('x|{y}' :: int, next :: 'a"<b>&amp;') ; ']>'.
:- type nest(T) ---> leaf(T) ; deeper(int, nest({T, T})).
:- pred '"->"\\G'('a"<b>&amp;'::in, 'a"<b>&amp;'::out) is det.
:- implementation.
'"->"\\G'(']>', ']>').
'"->"\\G'('\\N</td>'(N, Next), Out) :-
    Out = '\\N</td>'(N, Next).
"#;

/// The labels and the edges.
fn outline(dot: &str) -> String {
    let line = |line: &str| match line.trim().strip_prefix("<tr><td port=\"") {
        Some(row) => {
            Some(format!("  {}\n", row.split_once("\">")?.1.trim_end_matches("</td></tr>")))
        }
        None if line.contains("<table") => Some(format!("{}\n", line.split_whitespace().next()?)),
        None => {
            (line.contains("->") || line.contains("label=<")).then(|| format!("{}\n", line.trim()))
        }
    };
    dot.lines().filter_map(line).collect()
}

#[test]
fn each_kind_of_graph() {
    let scratch = Scratch::with_folder("tests/shop");
    let commands = ["type item stock.m", "aliases shop.m:16", "calls stock.m --from restock/3"];
    let each = commands.map(|it| {
        format!("$ ctgc graph {it}\n{}", outline(&scratch.output(&format!("graph {it}"))))
    });
    snapshot("graphs", "shop", &each.join("\n"));
}

#[test]
fn large_graphs_are_bounded_and_say_so() {
    let chain = (0..300)
        .map(|n| format!(":- type t{n} ---> end{n} ; c{n}(t{}, t{}).\n", (n + 1) % 300, n / 2));
    let wide = (0..500).map(|n| format!("w{n}(int)")).collect::<Vec<_>>().join(" ; ");
    let big = format!(
        ":- module big.\n:- interface.\n{}:- type wide ---> {wide}.\n",
        chain.collect::<String>()
    );
    let scratch = Scratch::new(&[("big.m", &big), ("odd.m", ODD), ("lists.m", LISTS)]);
    for (command, nodes, remark) in [
        ("type t0 big.m", 60, "(not drawn)"),
        ("type wide/0 big.m", 1, "and 977 more rows"),
        ("type odd.nest/1 odd.m", 7, "(not drawn)"),
        ("calls lists.m --max-nodes 2", 2, "need a larger --max-nodes"),
    ] {
        let dot = scratch.output(&format!("graph {command}"));
        assert_eq!(
            (dot.matches("<table").count(), dot.contains(remark)),
            (nodes, true),
            "{command}"
        );
    }
    assert!(scratch.ctgc("graph type t0/1 big.m").err.contains("has no type `t0/1`"));
}

#[test]
#[ignore = "needs Graphviz; .ci/run installs it and runs this"]
fn graphviz_shows_odd_names_as_they_are() {
    let scratch = Scratch::new(&[("odd.m", ODD)]);
    for (command, texts) in [
        (
            r#"type a"<b>&amp; odd.m"#,
            &[r#"a"<b>&amp;"#, r"\N</td>: 2 words", "x|{y}: int", "no cell: ]>"][..],
        ),
        ("calls odd.m", &[r#"pred odd."->"\G/2"#]),
        ("aliases odd.m:9 --after", &["^next", r#"pred odd."->"\G/2, after 9:11"#]),
    ] {
        scratch.write("g.dot", scratch.output(&format!("graph {command}")));
        let drawn =
            Command::new("dot").arg("-Tsvg").arg(scratch.path("g.dot")).output().expect("dot");
        assert_eq!((drawn.status.code(), &*String::from_utf8_lossy(&drawn.stderr)), (Some(0), ""));
        let entities =
            [("&lt;", "<"), ("&gt;", ">"), ("&quot;", "\""), ("&#45;", "-"), ("&amp;", "&")];
        let svg = String::from_utf8(drawn.stdout).unwrap();
        let svg = entities.iter().fold(svg, |svg, (entity, text)| svg.replace(entity, text));
        texts.iter().for_each(|text| assert!(svg.contains(text), "{text} is not in {svg}"));
    }
}
