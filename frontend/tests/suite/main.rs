//! Each file in `programs/` must translate without a diagnostic, and each in `errors/` with some.
//! The snapshots hold the HLDS of the first kind and the messages of the second.

mod limits;
mod modules;
mod robustness;

use std::fmt::Write;
use std::path::Path;

use ctgc_frontend::{Program, SourceModule, embedded_module, parse};
use ctgc_hlds::{Body, Diagnostic, Environment, Module, Origin, Symbol};

/// The modules of one file, translated.
struct Translation {
    modules: Vec<Module>,
    diagnostics: Vec<Diagnostic>,
}

impl Translation {
    /// The names of the procedures that are opaque, without their module.
    fn opaque(&self) -> Vec<String> {
        let procs = self.modules.iter().flat_map(|module| &module.procs);
        let opaque = procs.filter(|proc| matches!(proc.body, Body::Opaque(_)));
        opaque.map(|proc| proc.name.pred()).map(|it| format!("{}/{}", it.name, it.arity)).collect()
    }

    fn messages(&self) -> Vec<&str> {
        self.diagnostics.iter().map(|diagnostic| diagnostic.message.as_str()).collect()
    }
}

/// Translates `source` against `others` and the embedded library. Whatever comes out must be valid.
fn translate_with(source: &str, others: &[SourceModule]) -> Translation {
    let work = || {
        let parsed = parse("test.m".into(), source);
        let own = parsed.modules;
        let mut diagnostics = parsed.diagnostics;
        let mut all = [&own[..], others].concat();
        let mut next = 0;
        while let Some(module) = all.get(next).cloned() {
            for name in module.dependencies().iter().map(|dependency| dependency.module) {
                let is_new = all.iter().all(|module| module.name() != name);
                if let Some(text) = embedded_module(&name).filter(|_| is_new) {
                    all.extend(parse(name, text).modules);
                }
            }
            next += 1;
        }

        let program = Program::new(all.clone());
        let mut environment = Environment::default();
        all.iter().for_each(|module| environment.add_module(&program.outline(module.name())));
        let mut translate = |name: Symbol| {
            let mut module = program.outline(name);
            diagnostics.extend(program.diagnostics(name));
            for compiled in program.preds(name).into_iter().map(|pred| program.compile(pred)) {
                module.procs.extend(compiled.procs);
                diagnostics.extend(compiled.diagnostics);
            }
            module
        };
        let modules: Vec<_> = own.iter().map(|module| translate(module.name())).collect();
        modules.iter().for_each(|module| environment.add_module(module));
        for proc in modules.iter().flat_map(|module| &module.procs) {
            let method = match proc.origin {
                Origin::Instance(method) => Some(method),
                _ => None,
            };
            for callee in proc.code().iter().flat_map(|code| code.goal.callees()).chain(method) {
                if environment.signature(callee).is_none() {
                    for proc in program.compile(callee.pred()).procs {
                        environment.add_signature(proc.name, proc.signature);
                    }
                }
            }
        }
        for module in &modules {
            assert_eq!(ctgc_hlds::validate(module, &environment), [], "for this source:\n{source}");
        }
        diagnostics.sort();
        Translation { modules, diagnostics }
    };
    std::thread::scope(|scope| {
        let thread = std::thread::Builder::new()
            .stack_size(ctgc_hlds::STACK_BYTES)
            .spawn_scoped(scope, work);
        thread.unwrap().join().unwrap()
    })
}

fn translate(source: &str) -> Translation {
    translate_with(source, &[])
}

/// The names and contents of the Mercury files in a folder of the crate.
fn sources(folder: &str) -> Vec<(String, String)> {
    let entries = Path::new(env!("CARGO_MANIFEST_DIR")).join(folder).read_dir().unwrap();
    let mut paths: Vec<_> = entries.map(|entry| entry.unwrap().path()).collect();
    paths.retain(|path| path.extension().is_some_and(|extension| extension == "m"));
    paths.sort();
    assert!(!paths.is_empty());
    let name = |path: &Path| path.file_stem().unwrap().to_string_lossy().into_owned();
    paths.iter().map(|path| (name(path), std::fs::read_to_string(path).unwrap())).collect()
}

fn snapshot(name: &str, contents: &str) {
    let mut settings = insta::Settings::clone_current();
    settings.set_snapshot_path("../../../snapshots/frontend");
    settings.set_prepend_module_to_snapshot(false);
    settings.set_omit_expression(true);
    settings.bind(|| insta::assert_snapshot!(name, contents));
}

#[test]
fn programs() {
    for (name, source) in sources("tests/programs") {
        let translation = translate(&source);
        assert_eq!(translation.diagnostics, [], "in {name}");
        snapshot(&name, &ctgc_hlds::text::write(&translation.modules));
    }
}

#[test]
fn errors() {
    for (name, source) in sources("tests/errors") {
        let translation = translate(&source);
        let mut text = String::new();
        assert_ne!(translation.diagnostics, [], "in {name}");
        translation.diagnostics.iter().for_each(|it| writeln!(text, "{it}").unwrap());
        writeln!(text, "\nopaque: {}", translation.opaque().join(", ")).unwrap();
        snapshot(&format!("error_{name}"), &text);
    }
}

#[test]
fn the_embedded_library_translates_in_full() {
    for (name, _) in [sources("library"), sources("library/families")].concat() {
        assert_eq!(translate(embedded_module(&name).unwrap()).diagnostics, [], "in {name}");
    }
}
