//! The C functions around the bodies of procedures: groups, their entries, and memo tables.

use std::fmt::Write;

use ctgc_hlds::execution::catalog::Callee;
use ctgc_hlds::{Mode, Type};

use crate::body;
use crate::generator::{Definition, Generator, Linkage};
use crate::last_calls::Returns;
use crate::spelling::{comment, elements, line_directive, list};
use crate::symbols::{Function, Item};

/// A function with at most this many goals may be copied for inlining.
const MOST_GOALS_TO_INLINE: usize = 24;

impl Generator<'_> {
    pub(super) fn function(&mut self, name: &str, function: &Function) -> Definition {
        let callee = &self.catalog[function.proc];
        let convention = self.plan.convention(function, self.catalog);
        self.need_registers(convention.results);
        let members = self.plan.group(function).map(|group| group.members.clone());
        let mut definition = match members {
            _ if callee.proc.memoised && !function.is_memo_body => self.memo_table(function),
            Some(members) if members.len() > 1 => self.group_entry(function, &members),
            _ => self.bodies(name, std::slice::from_ref(function)),
        };
        let cold = if callee.determinism.can_succeed() { "" } else { "CT_COLD " };
        let parameters = parameters(None, convention.parameters);
        definition.declaration =
            format!("{cold}{} {name}({parameters})", convention.returns.c_type());
        definition.home = callee.module.name;
        definition.heading = heading(callee);
        definition
    }

    pub(super) fn group(&mut self, name: &str, first: &Function) -> Definition {
        let members = self.plan.group(first).map(|it| it.members.clone()).unwrap_or_default();
        let returns = self.plan.convention(first, self.catalog).returns;
        let parameters = parameters(Some("int member"), self.most_parameters(&members));
        Definition {
            home: self.catalog[first.proc].module.name,
            declaration: format!("{} {name}({parameters})", returns.c_type()),
            heading: heading(&self.catalog[first.proc]),
            ..self.bodies(name, &members)
        }
    }

    fn most_parameters(&self, members: &[Function]) -> usize {
        let counts = members.iter().map(|it| self.plan.convention(it, self.catalog).parameters);
        counts.max().unwrap_or(0)
    }

    /// The function by which code outside a group calls one of its members.
    fn group_entry(&mut self, function: &Function, members: &[Function]) -> Definition {
        let convention = self.plan.convention(function, self.catalog);
        let member = members.iter().position(|it| it == function).unwrap_or(0).to_string();
        let given = |at| if at < convention.parameters { format!("a{at}") } else { "0".to_owned() };
        let arguments =
            list([member].into_iter().chain((0..self.most_parameters(members)).map(given)));
        let group = self.name(Item::Group(members[0].clone()));
        let keyword = if convention.returns == Returns::Nothing { "" } else { "return " };
        Definition {
            placement: Linkage::Inlinable,
            rest: format!(" {{\n    {keyword}{group}({arguments});\n}}\n"),
            size: 1,
            ..Definition::default()
        }
    }

    fn bodies(&mut self, name: &str, members: &[Function]) -> Definition {
        let mut definition = Definition { rest: " {\n".to_owned(), ..Definition::default() };
        for hole in self.plan.group(&members[0]).iter().flat_map(|group| &group.holes) {
            _ = writeln!(
                definition.rest,
                "    Word result{hole} = 0, *hole{hole} = &result{hole};"
            );
        }
        let bodies: Vec<_> = (members.iter().enumerate())
            .map(|(number, member)| body::compile(self, member, &format!("local_{name}_{number}")))
            .collect();
        if members.len() > 1 {
            definition.rest.push_str("    switch (member) {\n");
            for number in 1..members.len() {
                _ = writeln!(definition.rest, "    case {number}: goto start{number};");
            }
            definition.rest.push_str("    default: goto start0;\n    }\n");
        }
        for (number, body) in bodies.iter().enumerate() {
            if members.len() > 1 {
                let name = self.catalog[members[number].proc].proc.name;
                _ = writeln!(definition.rest, "start{number}: {}", comment(&name.to_string()));
            } else if body.has_jumps {
                definition.rest.push_str("start0:\n");
            }
            match members.len() > 1 || body.has_jumps {
                true => _ = writeln!(definition.rest, "    {{\n{}    }}", body.text),
                false => definition.rest.push_str(&body.text),
            }
            definition.helpers.push_str(&body.helpers);
            definition.size += body.size;
        }
        definition.rest.push_str("}\n");
        if members.len() == 1
            && definition.helpers.is_empty()
            && definition.size <= MOST_GOALS_TO_INLINE
        {
            definition.placement = Linkage::Inlinable;
        }
        definition
    }

    /// A memoised procedure. Its key is its types and its inputs, without the `promise_implied`
    /// inputs. All versions of a procedure have one table.
    fn memo_table(&mut self, function: &Function) -> Definition {
        let callee = &self.catalog[function.proc];
        let convention = self.plan.convention(function, self.catalog);
        let types = callee.passed.len();
        let params = (0..).zip(&callee.proc.signature.params);
        let inputs: Vec<_> = params.clone().filter(|(_, it)| it.mode == Mode::In).collect();
        let body = |proc| {
            Item::Code(Function { proc, is_memo_body: true, ..function.clone() }, inputs.len())
        };
        let code = self.name(body(function.proc));
        let table = self.name(body(self.catalog.plain(callee.proc.name).unwrap_or(function.proc)));
        let parameter = |at| format!("a{at}");
        let closure = list((0..types + inputs.len()).map(parameter));

        let mut type_of = |ty: Type| {
            let position = |var| callee.passed.iter().position(|&it| it == var).unwrap_or(types);
            let pattern =
                self.type_address(ty.replace_vars(&|var| Some(Type::var(position(var) as u32))));
            format!("(Word) ct_substitute({pattern}, types, {types})")
        };
        let keyed =
            inputs.iter().zip(types..).filter(|((arg, _), _)| !callee.proc.implied.contains(arg));
        let (mut key, mut key_types): (Vec<_>, Vec<_>) =
            keyed.map(|((_, param), at)| (parameter(at), type_of(param.ty))).unzip();
        let outputs = params.filter(|(_, it)| it.mode == Mode::Out);
        let mut result_types: Vec<_> = outputs.map(|(_, param)| type_of(param.ty)).collect();
        // A value of an unknown type is compared as a word, which is right for a type.
        let unknown = "(Word) &ct_unknown".to_owned();
        key.extend((0..types).map(parameter));
        key_types.resize(key.len(), unknown.clone());
        result_types.resize(convention.results, unknown);

        let call = match convention.returns {
            Returns::Solutions => format!("ct_memo_all(&call, a{})", convention.parameters - 1),
            _ => "ct_memo_once(&call)".to_owned(),
        };
        let rest = format!(
            " {{
    CT_UNUSED ct_type *const types[] = {};
    const Word closure[] = {{(Word) &{code}, {closure}}}, key[] = {};
    const Word key_types[] = {}, result_types[] = {};
    ct_memo_call call = {{&{table}, (Word) closure, {}, key, key_types, result_types}};
    return {call};
}}
",
            elements((0..types).map(|at| format!("CT_TYPE_OF(a{at})"))),
            elements(&key),
            elements(key_types),
            elements(result_types),
            key.len(),
        );
        Definition { rest, size: MOST_GOALS_TO_INLINE, ..Definition::default() }
    }
}

fn parameters(first: Option<&str>, words: usize) -> String {
    let all = list(
        first.map(str::to_owned).into_iter().chain((0..words).map(|at| format!("Word a{at}"))),
    );
    if all.is_empty() { "void".to_owned() } else { all }
}

fn heading(callee: &Callee<'_>) -> String {
    let proc = callee.proc;
    let version =
        if proc.version.0 > 0 { format!(", version {}", proc.version.0) } else { String::new() };
    let about = comment(&format!("{} is {}{version}", proc.name, callee.determinism));
    format!("{about}\n{}", line_directive(&callee.file, proc.span.line))
}
