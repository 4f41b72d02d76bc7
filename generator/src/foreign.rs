//! Keeps the clauses behind C code from the analysis, and gives them to the machine.
//!
//! If a predicate has both C code and clauses, ctgc analyses the clauses too. That would hide a
//! fault in the way that ctgc reads the C code's promise.

use ctgc::hlds::{Body, Module, PredName};

use crate::SourceFile;
use crate::print::{CLAUSES_SUFFIX, HIDDEN_MARK};

/// Blanks the lines that the analysis is not to see.
pub fn hide_clauses(files: &mut [SourceFile]) {
    for file in files.iter_mut().filter(|file| file.text.contains(HIDDEN_MARK)) {
        let lines =
            file.text.lines().map(|line| if line.ends_with(HIDDEN_MARK) { "" } else { line });
        file.text = lines.collect::<Vec<_>>().join("\n");
    }
}

/// Makes each foreign procedure of the program's own call the clauses that stand for it.
pub fn link_clauses(modules: &mut [Module]) {
    let own = modules.iter_mut().filter(|module| &*module.name == "base");
    for proc in own.flat_map(|module| &mut module.procs) {
        if let Body::Foreign(_) = proc.body {
            let pred = proc.name.pred();
            let name = format!("{}{CLAUSES_SUFFIX}", pred.name);
            let clauses = PredName::new(pred.kind, pred.module, &*name, pred.arity).mode(0);
            proc.forward_to(clauses);
        }
    }
}
