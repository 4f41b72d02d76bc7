//! Files as people save them.

use crate::Scratch;

const CLEAN: &str = include_str!("../../examples/lists.m");

fn utf16(text: &str, bytes: fn(u16) -> [u8; 2]) -> Vec<u8> {
    text.encode_utf16().flat_map(bytes).collect()
}

#[test]
fn each_form_gives_the_clean_result() {
    let scratch = Scratch::new(&[("lists.m", CLEAN)]);
    let (clean, marked) = (scratch.output("analyze lists.m"), format!("\u{feff}{CLEAN}"));
    for (form, bytes) in [
        ("a byte-order mark", marked.clone().into_bytes()),
        ("CRLF", CLEAN.replace('\n', "\r\n").into_bytes()),
        ("CR", CLEAN.replace('\n', "\r").into_bytes()),
        ("CR, but one LF", format!("{}\n", CLEAN.replace('\n', "\r")).into_bytes()),
        ("UTF-16LE", utf16(&marked, u16::to_le_bytes)),
        ("UTF-16BE with CR", utf16(&marked.replace('\n', "\r"), u16::to_be_bytes)),
        ("UTF-16LE without a mark", utf16(CLEAN, u16::to_le_bytes)),
        ("UTF-16BE without a mark", utf16(CLEAN, u16::to_be_bytes)),
        ("Latin-1 in a comment", [CLEAN.as_bytes(), b"% caf\xe9"].concat()),
    ] {
        scratch.write("lists.m", bytes);
        assert_eq!(scratch.output("analyze lists.m"), clean, "{form}");
    }
}

#[test]
fn a_name_may_end_in_upper_case() {
    let client = ":- module client.\n:- interface.\n:- import_module lists.\n";
    let scratch = Scratch::new(&[("LISTS.M", CLEAN), ("app/client.m", client)]);
    assert!(scratch.output("analyze LISTS.M").contains("2 direct"));
    assert!(scratch.output("analyze .").contains("2 direct"));
    scratch.output("check app/client.m -I .");
}

#[test]
fn utf32_is_named_as_the_cause() {
    let scratch = Scratch::new(&[]);
    let wide = format!("\u{feff}{CLEAN}")
        .chars()
        .flat_map(|c| u32::from(c).to_le_bytes())
        .collect::<Vec<_>>();
    scratch.write("lists.m", wide);
    let ran = scratch.ctgc("analyze lists.m");
    assert!(ran.status == 1 && ran.err.contains("UTF-32"), "{}", ran.err);
}
