//! A program's own C. Each module's goes into a file of its own, which sees `mercury.h` and nothing
//! else of the runtime, and into a header `MODULE.mh`, as with Mercury's compiler.
//!
//! A module's C is compiled only if the program reaches one of its procedures or enumerations, or if
//! the C of such a module can name it.

use std::fmt::Write;

use ctgc_hlds::c::{CEnum, CExport, CExportedEnum, CModule, CProc, CText};
use ctgc_hlds::execution::catalog::{Callee, ProcId};
use ctgc_hlds::execution::types::{constructor_name, universals};
use ctgc_hlds::{Body, Diagnostic, Mode, PredKind, ProcName, Span, Symbol, TypeName};
use indexmap::IndexMap;
use rustc_hash::FxHashMap;

use crate::generator::{Definition, Generator, Linkage};
use crate::spelling::{self, elements, identifier, line_directive, list};
use crate::symbols::{Function, Item};

/// An index of the program's own C.
pub struct OwnC<'m> {
    modules: IndexMap<Symbol, &'m CModule>,
    procs: FxHashMap<ProcName, &'m CProc>,
    types: FxHashMap<TypeName, &'m str>,
    enumerations: FxHashMap<TypeName, &'m CEnum>,
}

impl<'m> OwnC<'m> {
    pub fn new(all: &'m [CModule]) -> Self {
        Self {
            modules: all.iter().map(|it| (it.name, it)).collect(),
            procs: all.iter().flat_map(|it| &it.procs).map(|it| (it.proc, it)).collect(),
            types: all.iter().flat_map(|it| &it.types).map(|it| (it.name, &*it.c_type)).collect(),
            enumerations: all.iter().flat_map(|it| &it.enums).map(|it| (it.name, it)).collect(),
        }
    }

    pub fn modules(&self) -> impl Iterator<Item = Symbol> + use<> {
        Vec::from_iter(self.modules.keys().copied()).into_iter()
    }

    pub fn module(&self, name: Symbol) -> Option<&'m CModule> {
        self.modules.get(&name).copied()
    }

    pub fn c_type(&self, name: TypeName) -> Option<&'m str> {
        self.types.get(&name).copied()
    }

    pub fn enumeration(&self, name: TypeName) -> Option<&'m CEnum> {
        self.enumerations.get(&name).copied()
    }

    /// The C that runs in place of a procedure's body. Clauses that were given for the procedure
    /// leave it with no foreign promise, and then the clauses run.
    pub fn replacing(&self, callee: &Callee<'_>) -> Option<&'m CProc> {
        let is_replaced = match &callee.proc.body {
            Body::Code(code) => code.foreign.is_some(),
            body => matches!(body, Body::Foreign(_) | Body::Opaque(_)),
        };
        self.procs.get(&callee.proc.name).copied().filter(|_| is_replaced)
    }
}

/// The name of a module's header, which users' C may include.
pub fn header_name(module: &str) -> String {
    let is_plain = module.chars().all(|c| c.is_ascii_alphanumeric() || "._".contains(c));
    format!("{}.mh", if is_plain { module.to_owned() } else { identifier(module) })
}

fn placed(file: Symbol, texts: &[CText]) -> String {
    texts.iter().map(|it| format!("{}{}\n", line_directive(&file, it.span.line), it.text)).collect()
}

fn foreign(home: Symbol, declaration: String, rest: String) -> Definition {
    Definition { home, placement: Linkage::Foreign, declaration, rest, ..Definition::default() }
}

impl Generator<'_> {
    /// The definition's `heading` is the text of the module's header.
    pub(super) fn foreign_module(&mut self, name: Symbol) -> Definition {
        let Some(module) = self.own_c.module(name) else {
            return foreign(name, String::new(), String::new());
        };
        let outline = self.modules.iter().find(|it| it.name == name);
        let guard = format!("CTGC_HEADER_{}", identifier(&name));
        let mut header = format!("#ifndef {guard}\n#define {guard}\n#include \"mercury.h\"\n");
        for &import in module.imports.iter().chain(outline.iter().flat_map(|it| &it.imports)) {
            if self.own_c.module(import).is_some() {
                self.name(Item::ForeignModule(import));
                _ = writeln!(header, "#include \"{}\"", header_name(&import));
            }
        }
        header.push_str(&placed(module.file, &module.declarations));
        module
            .exported_enums
            .iter()
            .for_each(|it| self.export_enumeration(module.file, it, &mut header));
        for named in &module.mutables {
            let Some(mutable) =
                outline.iter().flat_map(|it| &it.mutables).find(|it| it.name == named.name)
            else {
                continue;
            };
            let variable = self.name(Item::Mutable { module: name, name: named.name });
            let c_type = self.marshalling(mutable.ty).c_type;
            _ = writeln!(
                header,
                "extern MR_Word {variable}[];\n#define {} (*({c_type} *) {variable})",
                named.c_name
            );
        }
        let mut code = placed(module.file, &module.local_declarations)
            + &placed(module.file, &module.definitions);
        for export in &module.exports {
            self.export(module.file, export, &mut header, &mut code);
        }
        Definition { heading: header + "#endif\n", ..foreign(name, String::new(), code) }
    }

    fn export_enumeration(&mut self, file: Symbol, exported: &CExportedEnum, header: &mut String) {
        let values = self.own_c.enumeration(exported.name);
        header.push_str(&line_directive(&file, exported.span.line));
        for (position, name) in exported.c_names.iter().enumerate() {
            let value = values.and_then(|it| it.values.get(position).cloned());
            _ = writeln!(
                header,
                "#define {name} ((MR_Word) ({}))",
                value.unwrap_or(position.to_string())
            );
        }
    }

    pub(super) fn foreign_values(&mut self, name: &str, ty: TypeName) -> Definition {
        self.name(Item::ForeignModule(ty.module));
        let mut code = String::new();
        if let Some((module, enumeration)) =
            self.own_c.module(ty.module).zip(self.own_c.enumeration(ty))
        {
            code = line_directive(&module.file, enumeration.span.line);
            _ = writeln!(code, "const MR_Integer {name}[] = {};", elements(&enumeration.values));
        }
        foreign(ty.module, format!("const Int {name}[]"), code)
    }

    /// A function that takes the inputs as words, puts the outputs in `ct_results`, and says whether
    /// the code has succeeded.
    pub(super) fn foreign_proc(&mut self, name: &str, id: ProcId) -> Definition {
        let callee = &self.catalog[id];
        let module = callee.module.name;
        self.name(Item::ForeignModule(module));
        let Some(own) = self.own_c.replacing(callee) else {
            return foreign(module, String::new(), String::new());
        };
        self.check_passable(callee, own.span);
        let mut variables = String::new();
        let mut inputs = Vec::new();
        let mut outputs = Vec::new();
        for (at, (param, variable)) in
            callee.proc.signature.params.iter().zip(&own.variables).enumerate()
        {
            let variable = variable.map_or(format!("ct_unnamed{at}"), |it| it.to_string());
            let marshalling = self.marshalling(param.ty);
            _ = write!(variables, " __attribute__((unused)) {} {variable};", marshalling.c_type);
            match param.mode {
                Mode::In => {
                    _ = write!(
                        variables,
                        " {}",
                        marshalling.store(&variable, &format!("ct_input{at}"))
                    );
                    inputs.push(format!("uintptr_t ct_input{at}"));
                }
                Mode::Out => {
                    _ = write!(variables, " memset((void *) &{variable}, 0, sizeof {variable});");
                    outputs.push(marshalling.word(&variable));
                }
                _ => {}
            }
        }
        let declaration = format!(
            "int {name}({})",
            if inputs.is_empty() { "void".to_owned() } else { list(inputs) }
        );
        let place = line_directive(&callee.file, own.span.line);
        let flag = if callee.determinism.can_fail() { "MR_FALSE" } else { "MR_TRUE" };
        // Mercury lets the code leave out its last semicolon.
        // Boxing an output may allocate, so all are converted before any is in `ct_results`.
        let code = format!(
            "{place}{declaration} {{ MR_bool SUCCESS_INDICATOR = {flag};{variables} {{\n{}{place}\
             ; }} if (!SUCCESS_INDICATOR) return 0; MR_Word ct_outputs[] = {}; \
             memcpy(ct_results, ct_outputs, sizeof ct_outputs); return 1; }}\n",
            placed(callee.file, std::slice::from_ref(&own.code)),
            elements(outputs),
        );
        foreign(module, declaration, code)
    }

    fn check_passable(&mut self, callee: &Callee<'_>, span: Span) {
        if let Some(ty) = callee.param_types().find(|&ty| self.is_list_of_foreign_values(ty)) {
            let message = format!("a value of `{ty}` cannot be passed to or from C");
            let error = Diagnostic::error(callee.file, span, message).with_note(
                "a foreign enumeration has its foreign values only as an argument by itself",
            );
            self.errors.insert(error);
        }
    }

    /// Adds the prototype and the definition of the C function for an exported procedure.
    fn export(&mut self, file: Symbol, export: &CExport, header: &mut String, code: &mut String) {
        let Some(id) = self.catalog.plain(export.proc) else { return };
        let callee = &self.catalog[id];
        self.check_passable(callee, export.span);
        let params = &callee.proc.signature.params;
        let can_fail = callee.determinism.can_fail();
        let inputs = params.iter().filter(|it| it.mode == Mode::In).count();
        let target = self.name(Item::Code(Function::general(id, self.catalog), inputs));

        let types = universals(&callee.proc.signature);
        let mut parameters: Vec<_> =
            types.iter().map(|var| format!("MR_Word ct_type{}", var.0)).collect();
        let mut closure = vec![format!("(MR_Word) &{target}")];
        closure.extend(callee.passed.iter().map(|var| format!("ct_type{}", var.0)));
        let mut result_type = if can_fail { "MR_bool" } else { "void" }.to_owned();
        let mut stores = String::new();
        let mut ending = if can_fail { "return MR_TRUE;" } else { "" };
        let mut results = 0..;
        for (at, param) in params.iter().enumerate() {
            let marshalling = self.marshalling(param.ty);
            let is_state =
                matches!(constructor_name(param.ty), ("io", "state", 0) | ("store", "store", 1));
            let result = (param.mode == Mode::Out).then(|| results.next()).flatten();
            let result = result.map(|number| format!("ct_results[{number}]"));
            let is_returned =
                !can_fail && export.proc.pred().kind == PredKind::Func && at + 1 == params.len();
            match result {
                Some(_) if is_state => {}
                Some(word) if is_returned => {
                    _ = write!(
                        stores,
                        "{} ct_result; {}",
                        marshalling.c_type,
                        marshalling.store("ct_result", &word)
                    );
                    (result_type, ending) = (marshalling.c_type, "return ct_result;");
                }
                Some(word) => {
                    parameters.push(format!("{} *ct_argument{at}", marshalling.c_type));
                    stores.push_str(&marshalling.store(&format!("(*ct_argument{at})"), &word));
                }
                None => {
                    let variable = format!("ct_argument{at}");
                    parameters
                        .extend((!is_state).then(|| format!("{} {variable}", marshalling.c_type)));
                    let word = if is_state { "0".to_owned() } else { marshalling.word(&variable) };
                    closure.extend((param.mode == Mode::In).then_some(word));
                }
            }
        }
        let place = line_directive(&file, export.span.line);
        let name = &export.c_name;
        let plain = if parameters.is_empty() { "void".to_owned() } else { list(&parameters) };
        _ = writeln!(header, "{place}{result_type} {name}({plain});");
        let marked = list(parameters.iter().map(|it| format!("__attribute__((unused)) {it}")));
        let failure = match can_fail {
            true => "return MR_FALSE;".to_owned(),
            false => format!(
                "ct_stop(\"%s has failed\", {});",
                spelling::string(&export.proc.to_string())
            ),
        };
        _ = writeln!(
            code,
            "extern const struct ct_code {target};\n{place}{result_type} {name}({}) {{ \
             const MR_Word ct_closure[] = {}; if (!ct_call_from_c(ct_closure)) {{ {failure} }} {stores} {ending} }}",
            if marked.is_empty() { "void" } else { &marked },
            elements(closure),
        );
    }
}
