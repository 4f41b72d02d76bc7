//! The bodies of the fuzz targets, one for each of ctgc's readers.
//!
//! A target saves its bytes as a file, loads the file, and analyses whatever could be read. Any bytes
//! may be refused with an error. The target panics if ctgc does, even when ctgc has confined the
//! panic to one procedure.
//!
//! Each target returns whether the input was free of errors. `tests/mutants.rs` runs the targets on
//! stable Rust, and `.libfuzzer/` runs them under `cargo fuzz`.

use std::num::NonZeroUsize;
use std::path::Path;

use ctgc::hlds::{self, FORMAT_VERSION, STACK_BYTES};
use ctgc::registry::Status;
use ctgc::{Inputs, Options, Program};
use serde_json::{Map, Value};

/// Every message that reports a fault of ctgc's own has these words.
const SIGN_OF_A_BUG: &str = "a bug in ctgc";

/// Reads `bytes` as Mercury source.
pub fn mercury(bytes: &[u8]) -> bool {
    source_file("input.m", bytes)
}

/// Reads `bytes` as the text form of HLDS.
pub fn hlds_text(bytes: &[u8]) -> bool {
    source_file("input.hlds", bytes)
}

/// Reads `bytes` as the JSON form of HLDS.
pub fn hlds_json(bytes: &[u8]) -> bool {
    source_file("input.hlds.json", bytes)
}

/// Reads `bytes` as a summary, and analyses a module that imports it.
///
/// The checksum refuses nearly every changed summary. Other writers may leave the checksum out, so
/// the summary is also tried without it.
pub fn summary(bytes: &[u8]) -> bool {
    let mut fields: Map<String, Value> = serde_json::from_slice(bytes).unwrap_or_default();
    let module = fields.get("module").and_then(Value::as_str);
    let sample = SUMMARIES.iter().find(|sample| Some(sample.module) == module);
    let sample = sample.unwrap_or(&SUMMARIES[0]);

    let is_accepted = summary_in_place_of(sample, bytes);
    match fields.remove("checksum") {
        Some(_) => summary_in_place_of(sample, Value::Object(fields).to_string().as_bytes()),
        None => is_accepted,
    }
}

/// A summary in a released format.
struct SampleSummary {
    module: &'static str,
    json: &'static str,
    /// The source of a module that calls the summary's procedures.
    importer: &'static str,
}

const SUMMARIES: [SampleSummary; 3] = [
    SampleSummary {
        module: "lower",
        json: include_str!("../../tests/formats/1/lower.summary.json"),
        importer: include_str!("../../tests/formats/1/client.m"),
    },
    SampleSummary {
        module: "middle",
        json: include_str!("../../tests/formats/1/middle.summary.json"),
        importer: include_str!("../../tests/formats/1/client.m"),
    },
    SampleSummary {
        module: "newer",
        json: include_str!("../../tests/formats/2/newer.summary.json"),
        importer: include_str!("../../tests/formats/2/client.m"),
    },
];

fn summary_in_place_of(replaced: &SampleSummary, bytes: &[u8]) -> bool {
    in_scratch_folder(|folder| {
        let file = |sample: &SampleSummary| folder.join(format!("{}.summary.json", sample.module));
        for sample in SUMMARIES.iter().filter(|sample| sample.importer == replaced.importer) {
            std::fs::write(file(sample), sample.json).unwrap();
        }
        std::fs::write(file(replaced), bytes).unwrap();

        Status::of(&[folder.to_owned()]).unwrap().to_string();
        // The samples rest on an empty library, which the folder also is.
        analyse(Inputs::new().text("client.m", replaced.importer).summaries(folder).stdlib(folder))
    })
}

fn source_file(name: &str, bytes: &[u8]) -> bool {
    in_scratch_folder(|folder| {
        let path = folder.join(name);
        std::fs::write(&path, bytes).unwrap();
        analyse(Inputs::new().path(path))
    })
}

/// Runs `work` with an empty folder, and with the stack that ctgc asks of its callers.
fn in_scratch_folder(work: impl FnOnce(&Path) -> bool + Send) -> bool {
    let folder = tempfile::tempdir().unwrap();
    std::thread::scope(|scope| {
        let builder = std::thread::Builder::new().stack_size(STACK_BYTES);
        let thread = builder.spawn_scoped(scope, || work(folder.path())).unwrap();
        thread.join().unwrap_or_else(|panic| std::panic::resume_unwind(panic))
    })
}

/// Asks for each kind of result, and returns whether the inputs were free of errors.
fn analyse(inputs: Inputs) -> bool {
    let inputs = inputs.hlds_format(FORMAT_VERSION).jobs(NonZeroUsize::MIN);
    let Ok(program) = Program::load(&inputs) else { return false };
    for diagnostic in program.diagnostics() {
        let rendered = program.render(diagnostic);
        assert!(!diagnostic.message.contains(SIGN_OF_A_BUG), "{rendered}");
    }

    let analysis = program.analyze(&Options::default());
    analysis.report().to_string();
    analysis.explain_all();
    for summary in analysis.summaries() {
        summary.to_json();
    }
    let annotated = analysis.annotated();
    let text = hlds::text::write(&annotated);
    let json = hlds::json::write(&annotated);
    assert_eq!(program.internal_errors(), []);

    if program.has_errors() {
        return false;
    }
    hlds::text::read("output.hlds".into(), &text).expect("ctgc reads the text that it writes");
    hlds::json::read("output.hlds.json".into(), &json).expect("ctgc reads the JSON that it writes");
    true
}
