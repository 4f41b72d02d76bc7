//! `--format sarif`: misses, opaque procedures and failed checks in SARIF 2.1.0, for code scanning
//! and editors.

use std::collections::BTreeMap;
use std::path::Path;

use ctgc::Report;
use ctgc::hlds::{Diagnostic, Severity, Span};
use ctgc::report::{Procedure, RemarkKind};
use serde_json::{Value, json};

const SCHEMA: &str =
    "https://docs.oasis-open.org/sarif/sarif/v2.1.0/errata01/os/schemas/sarif-schema-2.1.0.json";

/// The kinds of result, in the order of [`RULES`].
#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord)]
pub enum Rule {
    Missed,
    Partial,
    Opaque,
    Required,
    Lost,
    Input,
}

/// The name, level, description and help of each rule.
const RULES: [[&str; 4]; 6] = [
    [
        "missed-reuse",
        "note",
        "A construction allocates, or a call copies, though a cell that fits is at hand",
        "`ctgc explain FILE:LINE` shows what keeps the cell live.",
    ],
    [
        "partial-reuse",
        "note",
        "A call gets only some of its callee's reuse",
        "`ctgc explain FILE:LINE` shows what keeps the other cells live.",
    ],
    [
        "opaque-procedure",
        "note",
        "A procedure could not be analysed",
        "It has no reuse, and nothing that passes through it is reused afterwards.",
    ],
    [
        "required-reuse",
        "error",
        "A procedure that --require-reuse names does not work in place",
        "`ctgc explain FILE:LINE` shows why it allocates.",
    ],
    [
        "lost-reuse",
        "error",
        "A reuse that the baseline has is gone",
        "Restore it, or write the baseline again with `ctgc analyze --format json`.",
    ],
    ["input", "error", "The input has a fault", "The message says what is wrong."],
];

/// A SARIF log that is being built.
#[derive(Default)]
pub struct Log {
    results: Vec<Value>,
}

impl Log {
    pub fn add_diagnostics(&mut self, rule: Rule, diagnostics: &[Diagnostic]) {
        for Diagnostic { file, span, severity, message, notes, .. } in diagnostics {
            let level = match severity {
                Severity::Error => "error",
                Severity::Warning => "warning",
                _ => "note",
            };
            let text = notes.iter().fold(message.clone(), |text, note| text + "\n" + note);
            self.results.push(result(rule, level, &text, file, *span));
        }
    }

    /// Adds the misses, the partial reuses and the opaque procedures. Full reuses are left out,
    /// since a scanner would list each as a fault.
    pub fn add_report(&mut self, report: &Report) {
        for procedure in &report.procedures {
            let Procedure { kind, module, name, arity, mode, file, line, reason, .. } = procedure;
            let opaque = reason.iter().map(|reason| {
                let text = format!("{name}/{arity} could not be analysed: {reason}");
                (Rule::Opaque, text, Span::new(*line, 0))
            });
            let sites = procedure.remarks().into_iter().filter_map(|remark| {
                let (rule, text) = match remark.kind {
                    _ if remark.silenced => return None,
                    RemarkKind::Missed => (Rule::Missed, remark.text),
                    RemarkKind::Partial => (Rule::Partial, format!("this call {}", remark.text)),
                    _ => return None,
                };
                Some((rule, text, Span::new(remark.line, remark.column)))
            });
            let mut counts: BTreeMap<_, u32> = BTreeMap::new();
            for (rule, text, span) in opaque.chain(sites) {
                let mut result = result(rule, RULES[rule as usize][1], &text, file, span);
                let full = format!("{module}.{name}/{arity}");
                result["locations"][0]["logicalLocations"] =
                    json!([{ "name": name, "fullyQualifiedName": full, "kind": "function" }]);
                // The fingerprint lets a scanner recognise the result after its line has moved.
                let count = counts.entry(rule).and_modify(|count| *count += 1).or_insert(1);
                result["partialFingerprints"] =
                    json!({ "site/v1": format!("{kind} {full} mode {mode} site {count}") });
                self.results.push(result);
            }
        }
    }

    pub fn finish(self) -> Value {
        let rules = RULES.map(|[id, level, description, help]| {
            json!({
                "id": id,
                "shortDescription": { "text": description },
                "fullDescription": { "text": format!("{description}.") },
                "help": { "text": help },
                "defaultConfiguration": { "level": level },
            })
        });
        let driver =
            json!({ "name": "ctgc", "version": env!("CARGO_PKG_VERSION"), "rules": rules });
        let mut run = json!({ "tool": { "driver": driver }, "columnKind": "unicodeCodePoints" });
        run["results"] = self.results.into();
        let mut log = json!({ "$schema": SCHEMA, "version": "2.1.0" });
        log["runs"] = vec![run].into();
        log
    }
}

fn result(rule: Rule, level: &str, text: &str, file: &str, span: Span) -> Value {
    let mut place = json!({ "artifactLocation": { "uri": uri(file) } });
    if span.line > 0 {
        place["region"] = json!({ "startLine": span.line, "startColumn": span.column.max(1) });
    }
    json!({
        "ruleId": RULES[rule as usize][0],
        "ruleIndex": rule as usize,
        "level": level,
        "message": { "text": text },
        "locations": [{ "physicalLocation": place }],
    })
}

/// The URI of a file. A relative path stays relative, which scanners take to be from the root of
/// the repository.
fn uri(file: &str) -> String {
    let path = file.replace(std::path::MAIN_SEPARATOR, "/");
    let is_absolute = Path::new(file).is_absolute();
    let encode = |byte: u8| match byte {
        b'/' | b'-' | b'.' | b'_' | b'~' => char::from(byte).to_string(),
        b':' if is_absolute => ":".to_owned(),
        _ if byte.is_ascii_alphanumeric() => char::from(byte).to_string(),
        _ => format!("%{byte:02X}"),
    };
    let encoded: String = path.trim_start_matches("./").bytes().map(encode).collect();
    if is_absolute { format!("file:///{}", encoded.trim_start_matches('/')) } else { encoded }
}
