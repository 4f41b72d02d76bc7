//! Prints how many reuse sites each procedure has: `cargo run --example count_sites -- PATH`.

use ctgc::{Inputs, LoadError, Options, Program};

fn main() -> Result<(), LoadError> {
    let path = std::env::args().nth(1).unwrap_or_else(|| "examples/lists.m".to_owned());
    let program = Program::load(&Inputs::new().path(path))?;
    for diagnostic in program.diagnostics() {
        eprintln!("{}", program.render(diagnostic));
    }
    for entry in program.analyze(&Options::default()).report().procedures {
        let (found, missed) = (entry.direct.len() + entry.indirect.len(), entry.missed.len());
        println!("{}.{}/{}: {found} found, {missed} missed", entry.module, entry.name, entry.arity);
    }
    Ok(())
}
