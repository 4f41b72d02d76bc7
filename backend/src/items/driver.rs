//! The function that runs the whole program: first values and initialisers, the entry, and then the
//! finalisers.

use std::fmt::Write;

use ctgc_hlds::execution::types;
use ctgc_hlds::{Mode, ProcName};

use super::stop;
use crate::generator::{Definition, Generator};
use crate::spelling::list;
use crate::symbols::{Function, Item};

impl Generator<'_> {
    pub(super) fn driver(&mut self, name: &str) -> Definition {
        let mut code = String::from(" {\n    CT_UNUSED ct_pair returned;\n");
        for module in self.modules {
            // A variable that the program never uses may come without its first value.
            let catalog = self.catalog;
            for mutable in module.mutables.iter().filter(|it| catalog.plain(it.initial).is_some()) {
                self.step(mutable.initial, &mut code);
                let variable = self.name(Item::Mutable { module: module.name, name: mutable.name });
                _ = writeln!(code, "    {variable} = (ct_mutable){{returned.second, true}};");
            }
            module.initialisers.iter().for_each(|&proc| self.step(proc, &mut code));
        }
        self.step(self.entry, &mut code);
        for &proc in self.modules.iter().flat_map(|module| &module.finalisers) {
            self.step(proc, &mut code);
        }
        if self.options.links_user_code {
            self.own_c.modules().for_each(|module| _ = self.name(Item::ForeignModule(module)));
        }
        Definition {
            home: self.entry.pred().module,
            declaration: format!("void {name}(void)"),
            rest: code + "}\n",
            ..Definition::default()
        }
    }

    /// Adds a call that takes at most the I/O state.
    fn step(&mut self, name: ProcName, code: &mut String) {
        let Some(id) = self.catalog.plain(name) else {
            _ = writeln!(code, "    {}", stop(&format!("the program has no code for {name}")));
            return;
        };
        let callee = &self.catalog[id];
        let inputs = callee.proc.signature.params.iter().filter(|it| it.mode == Mode::In).count();
        let function = Function::general(id, self.catalog);
        let mut words = vec![format!("(Word) &{}", self.name(Item::Code(function, inputs)))];
        words.extend(callee.passed.iter().map(|_| self.type_word(types::unknown())));
        words.extend((0..inputs).map(|_| "0".to_owned()));
        _ = writeln!(
            code,
            "    returned = ct_call((Word) (Word[]){{{}}}, 0, 0, 0, 0);",
            list(words)
        );
        if callee.determinism.can_fail() {
            let failed = stop(&format!("{name} failed, which a whole program may not do"));
            _ = writeln!(code, "    if (!returned.first) {failed}");
        }
    }
}
