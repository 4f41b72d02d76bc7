//! Compiles the body of one procedure.
//!
//! Code that has at most one solution jumps to a label to fail, and falls through to succeed. Code
//! with several solutions calls a continuation for each, and jumps to the label when it has no more.
//! A continuation is a C function of its own, so the variables that it shares with other functions
//! lie in the procedure's frame.

mod builtins;
mod calls;
mod cells;
mod clearing;
mod control;
mod early;
mod search;
mod tails;
mod unify;
mod variables;
mod writer;

use std::collections::BTreeSet;
use std::fmt::{Display, Write};

use ctgc_hlds::execution::catalog::Callee;
use ctgc_hlds::execution::shape::{self, Shape};
use ctgc_hlds::{Code, Mode, VarId};

use self::cells::Known;
use self::control::{Context, Then};
use self::search::Next;
use self::tails::Tail;
use self::variables::{Slot, Variable};
use self::writer::{Label, Target, Writer};
use crate::generator::Generator;
use crate::last_calls::{Convention, Returns};
use crate::spelling::{self, list};
use crate::symbols::Function;

/// A closure takes its further inputs in `ct_arguments`.
pub const INPUTS_IN_REGISTERS: usize = 4;

pub struct Compiled {
    /// The declarations and statements. The parameters are `a0`, `a1` and so on.
    pub text: String,
    /// The type of the frame, and the continuations.
    pub helpers: String,
    /// Whether a last call has become a jump.
    pub has_jumps: bool,
    pub size: usize,
}

/// `prefix` starts the name of each helper.
pub fn compile(generator: &mut Generator<'_>, function: &Function, prefix: &str) -> Compiled {
    let catalog = generator.catalog;
    let callee = &catalog[function.proc];
    // A procedure without code of its own gets a call of itself, which is expanded in place.
    let mut stub = None;
    let own_code = callee.proc.code().filter(|_| generator.own_c.replacing(callee).is_none());
    let code = own_code.or_else(|| {
        let proc = stub.insert(callee.proc.clone());
        proc.forward_to(proc.name);
        proc.code()
    });
    let code = code.expect("a procedure that forwards has code");
    let shape = shape::of(code, catalog, &generator.types.table, None);
    let mut attempt = |shared| {
        let mut body = Body::new(generator, function, code, prefix, shared);
        body.is_stub = own_code.is_none();
        body.run(&shape)
    };
    // Which slots the functions share shows only once they have been written.
    match attempt(BTreeSet::new()) {
        (compiled, _) if compiled.helpers.is_empty() => compiled,
        (_, shared) => attempt(shared).0,
    }
}

/// A finished C function other than the procedure's own.
struct Helper {
    heading: String,
    /// The expression that gives the frame.
    frame: &'static str,
    text: String,
    slots: BTreeSet<Slot>,
}

struct Body<'b, 'm> {
    generator: &'b mut Generator<'m>,
    function: &'b Function,
    callee: &'m Callee<'m>,
    convention: Convention,
    code: &'b Code,
    is_stub: bool,
    prefix: &'b str,
    outputs: Vec<VarId>,
    variables: Vec<Variable>,
    /// The slots that lie in the frame.
    shared: BTreeSet<Slot>,
    known: Known,
    out: Writer,
    helpers: Vec<Helper>,
    /// How many helpers are being written, one inside another.
    helper_depth: usize,
    /// The source line of the current goal.
    line: u32,
    numbers: u32,
    has_jumps: bool,
    size: usize,
}

impl<'b, 'm> Body<'b, 'm> {
    fn new(
        generator: &'b mut Generator<'m>,
        function: &'b Function,
        code: &'b Code,
        prefix: &'b str,
        shared: BTreeSet<Slot>,
    ) -> Self {
        let catalog = generator.catalog;
        let callee = &catalog[function.proc];
        let outputs = head(code, callee, Mode::Out);
        Self {
            convention: generator.plan.convention(function, catalog),
            variables: variables::survey(code, &outputs, catalog),
            generator,
            function,
            callee,
            code,
            is_stub: false,
            prefix,
            outputs,
            shared,
            known: Known::default(),
            out: Writer::new(callee.file, String::new()),
            helpers: Vec::new(),
            helper_depth: 0,
            line: callee.proc.span.line,
            numbers: 0,
            has_jumps: false,
            size: 0,
        }
    }

    /// Also gives the slots that several C functions name.
    fn run(mut self, shape: &Shape<'_>) -> (Compiled, BTreeSet<Slot>) {
        let wrong_failure = self.label("wrong_failure");
        self.out.exit = match self.convention.returns {
            Returns::Solutions | Returns::Flag => "return false;",
            _ => "return CT_FAILED;",
        }
        .to_owned();
        let can_fail =
            self.callee.determinism.can_fail() || self.convention.returns == Returns::Solutions;
        let fail = if can_fail { Target::Exit } else { Target::Label(wrong_failure) };
        self.receive_parameters();
        let tail = Tail::new(fail);
        let then = match self.convention.returns {
            Returns::Solutions => Then::Each(&Next::Return),
            _ => Then::Return(&tail),
        };
        self.goal(shape, Context { fail, then });
        self.out.place(wrong_failure);
        self.line = self.callee.proc.span.line;
        self.stop(&format!(
            "{} has failed, though it is declared {}",
            self.callee.proc.name, self.callee.determinism
        ));
        self.finish()
    }

    fn receive_parameters(&mut self) {
        let Callee { proc, passed, local, .. } = self.callee;
        let types = passed.iter().zip(&self.function.scalars).filter(|it| it.1.is_none());
        let mut slots: Vec<_> = types.map(|(&var, _)| Slot::Type(var)).collect();
        slots.extend(head(self.code, self.callee, Mode::In).into_iter().map(Slot::Var));
        slots.extend(proc.takes.iter().map(|taken| Slot::Token(taken.token)));
        slots.extend((0..proc.gives.len()).map(Slot::Destination));
        slots.extend((self.convention.returns == Returns::Solutions).then_some(Slot::Next));
        for (at, slot) in slots.into_iter().enumerate() {
            self.set(slot, &format!("a{at}"));
        }
        local.iter().for_each(|&var| self.set(Slot::Type(var), "(Word) &ct_unknown"));
        proc.takes.iter().for_each(|taken| self.known.bind_token(taken.token));
    }

    fn finish(mut self) -> (Compiled, BTreeSet<Slot>) {
        let mut named = self.out.slots.clone();
        let mut shared = BTreeSet::new();
        let mut helpers = String::new();
        let frame_type = format!("struct {}_frame", self.prefix);
        let mut text = String::new();
        if !self.helpers.is_empty() {
            let members = self.shared.iter().map(|&slot| self.slot_name(slot));
            let members = if self.shared.is_empty() { "nothing".to_owned() } else { list(members) };
            _ = writeln!(helpers, "{frame_type} {{\n    Word {members};\n}};");
            self.helpers.iter().for_each(|it| _ = writeln!(helpers, "static {};", it.heading));
            _ = writeln!(text, "    {frame_type} own_frame = {{0}}, *frame = &own_frame;");
        }
        for Helper { heading, frame, text, slots } in &self.helpers {
            let locals = self.locals(slots);
            _ = writeln!(
                helpers,
                "static {heading} {{\n    CT_UNUSED {frame_type} *frame = {frame};\n{locals}{text}}}"
            );
            shared.extend(slots.iter().filter(|&&slot| !named.insert(slot)));
        }
        text = text + &self.locals(&self.out.slots) + &self.out.finish();
        (Compiled { text, helpers, has_jumps: self.has_jumps, size: self.size }, shared)
    }

    fn locals(&self, slots: &BTreeSet<Slot>) -> String {
        let names: Vec<_> =
            slots.difference(&self.shared).map(|&it| self.slot_name(it) + " = 0").collect();
        let lines = names.chunks(6).map(|names| format!("    CT_LOCAL {};\n", list(names)));
        lines.collect::<String>() + "    CT_SCRATCH;\n"
    }

    fn emit(&mut self, statement: impl Display) {
        self.out.statement(self.line, statement);
    }

    /// Emits a statement that control does not pass.
    fn leave(&mut self, statement: impl Display) {
        self.emit(statement);
        self.out.is_reachable = false;
    }

    fn jump(&mut self, target: Target) {
        let jump = self.out.jump(target);
        self.leave(jump);
    }

    /// The braces keep C compilers from warning about statements that share the line.
    fn jump_if(&mut self, test: impl Display, target: Target) {
        let jump = self.out.jump(target);
        self.emit(format_args!("if ({test}) {{ {jump} }}"));
    }

    /// The statement that ends the program with a message about the current line.
    fn stop_statement(&self, message: &str) -> String {
        let place = spelling::string(&format!("{}:{}", self.callee.file, self.line));
        format!("ct_stop_at({place}, {});", spelling::string(message))
    }

    fn stop(&mut self, message: &str) {
        self.leave(self.stop_statement(message));
    }

    fn number(&mut self) -> u32 {
        self.numbers += 1;
        self.numbers
    }

    /// Labels must differ between the members of a group, which share a C function.
    fn label(&mut self, purpose: &'static str) -> Label {
        let group = self.generator.plan.group(self.function);
        let member = group.and_then(|it| it.members.iter().position(|it| it == self.function));
        let count = group.map_or(1, |it| it.members.len());
        Label::new(purpose, self.number() * count as u32 + member.unwrap_or(0) as u32)
    }

    /// In a counting program, names the line to which the next cells are counted.
    fn count_here(&mut self) {
        if self.generator.options.counts {
            self.emit(format!("CT_AT({}, {});", spelling::string(&self.callee.file), self.line));
        }
    }
}

/// The head variables that have this mode.
fn head(code: &Code, callee: &Callee<'_>, mode: Mode) -> Vec<VarId> {
    let params = code.head.iter().zip(&callee.proc.signature.params);
    params.filter(|(_, param)| param.mode == mode).map(|(&var, _)| var).collect()
}
