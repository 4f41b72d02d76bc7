//! The validator. The analysis and the machine trust what it accepts.
//!
//! A body goes through five passes, each of which relies on those before it: [`shape`] (numbers in
//! range, variables distinct), [`typing`], [`binding`], [`tokens`] and [`statics`].
//! Only the first fault of a
//! body is reported, since later ones tend to follow from it.

mod binding;
mod bound_set;
mod declarations;
pub(crate) mod document;
mod environment;
mod interface;
pub(crate) mod limits;
mod origin;
mod shape;
mod statics;
mod tokens;
mod types;
mod typing;

pub use document::Document;
pub use environment::Environment;

use self::declarations::declaration_faults;
use self::document::Item;
use crate::text::spelling::{Names, VarNames};
use crate::{Code, Diagnostic, Goal, Module, Point, Proc, Span, Type, VarId, Version};

/// Checks a module's declarations and each of its procedures. `env` must include the module.
pub fn validate(module: &Module, env: &Environment) -> Vec<Diagnostic> {
    let mut diagnostics = validate_declarations(module, env);
    diagnostics.extend(module.procs.iter().flat_map(|proc| validate_proc(module, proc, env)));
    diagnostics
}

/// Checks what a module's procedures and its importers rely on: its types, mutables, initialisers
/// and signatures, and that nothing is defined twice. `env` must include the module.
pub fn validate_declarations(module: &Module, env: &Environment) -> Vec<Diagnostic> {
    declaration_faults(module, env).into_iter().map(|fault| fault.diagnostic).collect()
}

/// Checks the origin, conditions and body of one procedure. It does not look at `module.procs`.
///
/// Checking takes stack in step with the nesting of goals; see [`STACK_BYTES`](crate::STACK_BYTES).
pub fn validate_proc(module: &Module, proc: &Proc, env: &Environment) -> Vec<Diagnostic> {
    proc_faults(module, proc, env).into_iter().map(|fault| fault.diagnostic).collect()
}

/// A diagnostic at a source span, with what a [`Document`] needs to locate it in its own file.
struct Fault {
    item: Item,
    point: Option<Point>,
    diagnostic: Diagnostic,
}

impl Fault {
    fn new(module: &Module, item: Item, span: Span, message: String) -> Self {
        let mut diagnostic = Diagnostic::error(module.file, span, message);
        diagnostic.notes.extend(match item {
            Item::Proc(name, Version::PLAIN, _) => Some(format!("in `{name}`")),
            Item::Proc(name, version, _) => Some(format!("in version {} of `{name}`", version.0)),
            _ => None,
        });
        Self { item, point: None, diagnostic }
    }
}

/// The outcome of one check; the error is the message.
type Checked<T = ()> = Result<T, String>;

/// Returns an error with this message unless the condition holds. The message is formatted only on
/// failure.
macro_rules! ensure {
    ($condition:expr, $($message:tt)+) => {
        if !$condition {
            return Err(format!($($message)+).into());
        }
    };
}
use ensure;

/// "1 argument", "2 arguments".
fn count(number: usize, noun: &str) -> String {
    format!("{number} {noun}{}", if number == 1 { "" } else { "s" })
}

/// A fault in a body: at a goal, or else in the procedure as a whole.
struct BodyFault<'a>(Option<&'a Goal>, String);

impl From<String> for BodyFault<'_> {
    fn from(message: String) -> Self {
        Self(None, message)
    }
}

/// A body and what it is checked against.
#[derive(Clone, Copy)]
struct Context<'a> {
    env: &'a Environment,
    names: Names,
    proc: &'a Proc,
    code: &'a Code,
}

impl<'a> Context<'a> {
    fn check(self) -> Result<(), BodyFault<'a>> {
        shape::check(self)?;
        typing::check(self)?;
        binding::check(self)?;
        tokens::check(self)?;
        statics::check(self)
    }

    fn each_goal(self, mut check: impl FnMut(&'a Goal) -> Checked) -> Result<(), BodyFault<'a>> {
        let mut goals = self.code.goal.walk();
        goals.try_for_each(|goal| check(goal).map_err(|message| BodyFault(Some(goal), message)))
    }

    fn ty(self, var: VarId) -> Type {
        self.code.var(var).ty
    }

    /// The variable as the text form spells it, for a message.
    fn name(self, var: VarId) -> String {
        format!("`{}`", VarNames::new(&self.code.vars).get(var))
    }

    /// "`X` has type `int`", for a message.
    fn typed(self, var: VarId) -> String {
        format!("{} has type {}", self.name(var), types::show(self.names, self.ty(var)))
    }
}

fn proc_faults(module: &Module, proc: &Proc, env: &Environment) -> Vec<Fault> {
    let item = Item::Proc(proc.name, proc.version, 0);
    let messages = interface::check(module, proc, env).into_iter().filter_map(Result::err);
    let mut faults: Vec<_> =
        messages.map(|message| Fault::new(module, item, proc.span, message)).collect();
    if let Some(code) = proc.code()
        && let Err(BodyFault(goal, message)) =
            (Context { env, names: Names(module.name), proc, code }).check()
    {
        let span = goal.map(|goal| goal.span).filter(|span| span.line > 0).unwrap_or(proc.span);
        let point = goal.map(|goal| goal.point);
        faults.push(Fault { point, ..Fault::new(module, item, span, message) });
    }
    faults
}
