//! Expands the calls of procedures that have no HLDS code: primitives, a program's own C, and the
//! accessors of mutables.

use ctgc_hlds::execution::catalog::ProcId;
use ctgc_hlds::execution::needs::Need;
use ctgc_hlds::execution::primitives::{Builtin, TypeArguments};
use ctgc_hlds::execution::types::is_io;
use ctgc_hlds::{Body as ProcBody, Mode, Symbol, Type, TypeKind};

use super::Body;
use super::calls::{Call, result_texts};
use super::variables::Value;
use super::writer::Target;
use crate::items::comparison::scalar_kind;
use crate::last_calls::Returns;
use crate::runtime::primitive_name;
use crate::spelling::{self, list};
use crate::symbols::{Item, Relation};

impl Body<'_, '_> {
    pub(super) fn expand(&mut self, id: ProcId, types: &[Type], call: &Call<'_>, fail: Target) {
        let callee = &self.generator.catalog[id];
        let name = callee.proc.name;
        let module = callee.module.name;
        let inputs = self.values(&call.inputs);
        let results = match &callee.proc.body {
            _ if self.generator.own_c.replacing(callee).is_some() => {
                let function = self.generator.name(Item::ForeignProc(id));
                let expression = format!("{function}({})", list(self.texts(&inputs)));
                self.count_here();
                self.take_results(&expression, Returns::Flag, 0, call.determinism, fail);
                let mut results = result_texts(call.outputs.len(), &[]);
                results.resize(call.result_count(), "(Word) &ct_unknown".to_owned());
                Some(results)
            }
            ProcBody::Opaque(reason) => {
                return self.stop(&format!("{name} cannot be run: {reason}"));
            }
            ProcBody::GetMutable(mutable) => {
                let variable = self.generator.name(Item::Mutable { module, name: *mutable });
                Some(vec![
                    format!("ct_get_mutable(&{variable}, {})", spelling::string(mutable)),
                    "0".to_owned(),
                ])
            }
            ProcBody::SetMutable(mutable) => inputs.first().map(|value| {
                self.set_mutable(id, *mutable, value);
                vec!["0".to_owned()]
            }),
            _ => callee
                .primitive
                .and_then(|builtin| self.primitive(builtin, (id, types), call, fail)),
        };
        match results {
            Some(results) => self.receive(call, results),
            None => self.stop(&format!(
                "{name} is foreign code that the runtime lacks; `--clauses` can give Mercury clauses for it"
            )),
        }
    }

    fn set_mutable(&mut self, setter: ProcId, name: Symbol, value: &Value) {
        let module = self.generator.catalog[setter].module;
        let variable = self.generator.name(Item::Mutable { module: module.name, name });
        if module.mutables.iter().any(|it| it.name == name && it.trailed) {
            self.emit(format_args!("ct_trail(&{variable});"));
        }
        let value = self.text(value);
        self.emit(format_args!("{variable} = (ct_mutable){{{value}, true}};"));
    }

    /// Gives the expressions for the results, if the procedure has the arguments that the primitive
    /// expects. The primitive itself sees no I/O state.
    fn primitive(
        &mut self,
        builtin: Builtin,
        (id, types): (ProcId, &[Type]),
        call: &Call<'_>,
        fail: Target,
    ) -> Option<Vec<String>> {
        let params = &self.generator.catalog[id].proc.signature.params;
        let table = &self.generator.types.table;
        let is_value = |mode| {
            let params = params.iter().filter(move |param| param.mode == mode);
            params.map(|param| !is_io(param.ty, table)).chain(std::iter::repeat(true))
        };
        let inputs = call.inputs.iter().zip(is_value(Mode::In)).filter(|it| it.1);
        let inputs: Vec<_> = inputs.map(|(&input, _)| self.value(input)).collect();
        let outputs: Vec<_> = is_value(Mode::Out).take(call.result_count()).collect();
        let convention = builtin.convention();
        let output_count = outputs.iter().filter(|&&is_value| is_value).count();
        if inputs.len() != convention.inputs
            || output_count != convention.outputs && builtin != Builtin::Throw
        {
            return None;
        }
        let kind = |ty: Type| {
            if let TypeKind::Primitive(it) = *ty.kind() { Some(scalar_kind(it)) } else { None }
        };
        let mut arguments = match (convention.types, types) {
            (_, &[ty]) if builtin == Builtin::Compare => {
                return Some(vec![self.relate(Relation::Order, ty, &inputs[0], &inputs[1])]);
            }
            (TypeArguments::Untyped, _) => Vec::new(),
            (TypeArguments::Scalar, _) => vec![kind(params.first()?.ty)?, kind(params.last()?.ty)?],
            (TypeArguments::Typed(count), _) if count == types.len() => {
                let values: Vec<_> =
                    types.iter().map(|&ty| self.passed_type(ty, Need::IDENTITY)).collect();
                self.texts(&values)
            }
            _ => return None,
        };
        arguments.extend(self.texts(&inputs));
        let expression = format!("{}({})", primitive_name(builtin), list(arguments));
        if builtin == Builtin::Throw {
            self.leave(format_args!("{expression};"));
            return Some(Vec::new());
        }
        if convention.types != TypeArguments::Scalar {
            self.count_here();
        }
        let returns = Returns::values(convention.can_fail, convention.outputs);
        let mut values = self
            .take_results(&expression, returns, output_count, call.determinism, fail)
            .into_iter();
        Some(
            outputs
                .iter()
                .map(|&is_value| {
                    is_value.then(|| values.next()).flatten().unwrap_or("0".to_owned())
                })
                .collect(),
        )
    }
}
