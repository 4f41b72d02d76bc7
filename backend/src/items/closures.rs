//! What closures and methods call.

use std::fmt::Write;

use ctgc_hlds::execution::catalog::ProcId;
use ctgc_hlds::execution::types::variables;
use ctgc_hlds::{Mode, Type, TypeVar};

use super::data;
use crate::body::INPUTS_IN_REGISTERS;
use crate::generator::{Definition, Generator};
use crate::last_calls::Returns;
use crate::spelling::{self, elements, list};
use crate::symbols::{Function, Item};

impl Generator<'_> {
    /// The `ct_code` of a closure, and the entry that unpacks the closure for the function.
    pub(super) fn closure_code(
        &mut self,
        name: &str,
        function: &Function,
        captured: usize,
    ) -> Definition {
        let callee = &self.catalog[function.proc];
        let convention = self.plan.convention(function, self.catalog);
        let inputs = callee.proc.signature.params.iter().filter(|it| it.mode == Mode::In).count();
        let held = function.passed_types() + captured;
        self.need_registers(inputs - captured);

        let given = |at| match at < INPUTS_IN_REGISTERS {
            true => format!("a{at}"),
            false => format!("ct_arguments[{at}]"),
        };
        let fields = (1..=held).map(|at| format!("CT_FIELD(closure, 0, {at})"));
        let tokens = (0..callee.proc.takes.len() + callee.proc.gives.len()).map(|_| "0".to_owned());
        let next = (convention.returns == Returns::Solutions).then(|| "next".to_owned());
        let arguments =
            list(fields.chain((0..inputs - captured).map(given)).chain(tokens).chain(next));
        let call = format!("{}({arguments})", self.name(Item::Function(function.clone())));
        let statements = match convention.returns {
            Returns::Solutions | Returns::FlagAndResult => format!("return {call};"),
            Returns::Nothing => format!("{call};\n    return CT_PAIR(true, 0);"),
            Returns::Flag => format!("return CT_PAIR({call}, 0);"),
            Returns::Result => format!("return CT_PAIR(true, {call});"),
            Returns::TwoResults => format!(
                "ct_pair results = {call};\n    ct_results[1] = results.second;\n    \
                 return CT_PAIR(true, results.first);"
            ),
        };
        let entry = format!("local_{name}");
        let (heading, entries) = match convention.returns {
            Returns::Solutions => {
                (format!("bool {entry}(CT_INPUTS, Word next)"), ["ct_once_by_all", &entry])
            }
            _ => (format!("ct_pair {entry}(CT_INPUTS)"), [&entry, "ct_all_by_once"]),
        };
        let initialiser = format!("{{{}, {held}, {}}}", list(entries), convention.results);
        Definition {
            helpers: format!("static {heading} {{\n    {statements}\n}}\n"),
            size: 2,
            ..data(callee.module.name, format!("const ct_code {name}"), &initialiser)
        }
    }

    /// The `ct_method` from which the runtime chooses an instance.
    pub(super) fn method_table(&mut self, name: &str, id: ProcId) -> Definition {
        let method = &self.catalog[id];
        let mut instances = String::new();
        for &instance in &method.instances {
            let function = Function::general(instance, self.catalog);
            self.survey.closure_of(&function);
            let code = self.name(Item::Code(function, 0));
            let passed = &self.catalog[instance].passed;
            let parameters = self.patterns(instance, passed);
            let passed = elements((0..passed.len()).map(|number| number.to_string()));
            _ = write!(instances, "\n    {{&{code}, {parameters}, (const uint32_t[]){passed}}},");
        }
        let initialiser = format!(
            "{{{}, {}, {}, {}, {}, {}, NULL}}",
            spelling::string(&method.proc.name.to_string()),
            method.proc.signature.params.len(),
            method.passed.len(),
            method.instances.len(),
            self.patterns(id, &method.passed),
            if instances.is_empty() {
                "NULL".to_owned()
            } else {
                format!("(const ct_instance[]){{{instances}\n}}")
            },
        );
        data(method.module.name, format!("ct_method {name}"), &initialiser)
    }

    /// The types of a procedure's parameters, with the variables numbered from 0, `first` first.
    fn patterns(&mut self, id: ProcId, first: &[TypeVar]) -> String {
        let types = self.catalog[id].param_types();
        let order = variables(first.iter().map(|var| Type::var(var.0)).chain(types.clone()));
        let renumber = |var| order.iter().position(|&it| it == var).map(|at| Type::var(at as u32));
        self.type_array(types.map(|ty| ty.replace_vars(&renumber)))
    }
}
