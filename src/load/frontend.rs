//! The Mercury front end; or, without the feature `mercury`, a stand-in that finds no module.

#[cfg(not(feature = "mercury"))]
pub(crate) use absent::*;
#[cfg(feature = "mercury")]
pub(crate) use ctgc_frontend::*;

pub(super) const IS_PRESENT: bool = cfg!(feature = "mercury");

/// The items of `ctgc_frontend` that this crate names.
#[cfg(not(feature = "mercury"))]
mod absent {
    use ctgc_hlds::{Diagnostic, Module, PredName, Proc, Span, Symbol};

    #[derive(Clone)]
    pub struct Parsed {
        pub modules: Vec<SourceModule>,
        pub diagnostics: Vec<Diagnostic>,
    }

    pub struct Dependency {
        pub module: Symbol,
        pub span: Span,
        pub implicit: bool,
    }

    #[derive(Default)]
    pub struct Compiled {
        pub procs: Vec<Proc>,
        pub diagnostics: Vec<Diagnostic>,
    }

    pub fn parse(file: Symbol, _: &str) -> Parsed {
        let message = "Mercury cannot be read: ctgc was built without its feature `mercury`";
        let error = Diagnostic::error(file, Span::default(), message);
        Parsed { modules: Vec::new(), diagnostics: vec![error] }
    }

    pub fn parse_outline(_: Symbol, _: &str) -> Option<SourceModule> {
        None
    }

    pub fn mention(_: &str) -> u32 {
        0
    }

    pub fn declared_module(_: &str) -> Option<Symbol> {
        None
    }

    pub fn embedded_module(_: &str) -> Option<&'static str> {
        None
    }

    pub fn is_standard_module(_: &str) -> bool {
        false
    }

    pub fn without_layout(text: &str) -> String {
        text.to_owned()
    }

    pub struct Conjunction {
        pub groups: Vec<GoalGroup>,
        pub is_condition: bool,
    }

    pub struct GoalGroup {
        pub start: Span,
        pub end: Span,
        pub goals: usize,
        pub starts_line: bool,
        pub ends_line: bool,
        pub is_pinned: bool,
        pub variables: Vec<Symbol>,
        pub defined: Vec<Symbol>,
    }

    pub fn conjunctions(_: &str) -> Vec<Conjunction> {
        Vec::new()
    }

    /// Has no values without the front end, though the loader's code may match on one.
    #[derive(Clone)]
    pub struct SourceModule(std::convert::Infallible);

    impl SourceModule {
        pub fn supplements<'a>(
            file: Symbol,
            text: &str,
            _: &str,
            _: impl Fn(Symbol) -> Option<&'a Self>,
        ) -> Parsed {
            parse(file, text)
        }

        pub fn name(&self) -> Symbol {
            match self.0 {}
        }

        pub fn file(&self) -> Symbol {
            match self.0 {}
        }

        pub fn dependencies(&self) -> Vec<Dependency> {
            match self.0 {}
        }

        pub fn companions(&self) -> Vec<Symbol> {
            match self.0 {}
        }

        pub fn mentions(&self) -> Vec<u32> {
            match self.0 {}
        }

        pub fn predicate_names(&self) -> Vec<u32> {
            match self.0 {}
        }

        pub fn interface_text(&self) -> String {
            match self.0 {}
        }

        pub fn outline_text(&self) -> Option<String> {
            match self.0 {}
        }
    }

    pub struct Meanings<'p>(std::marker::PhantomData<&'p Program>);

    impl Meanings<'_> {
        pub fn of(&self, _: Symbol, _: &[u32]) -> u64 {
            0
        }
    }

    /// The program of no modules.
    pub struct Program;

    impl Program {
        pub fn new(_: Vec<SourceModule>) -> Self {
            Self
        }

        pub fn meanings(&self) -> Meanings<'_> {
            Meanings(std::marker::PhantomData)
        }

        pub fn diagnostics(&self, _: Symbol) -> Vec<Diagnostic> {
            Vec::new()
        }

        pub fn outline(&self, module: Symbol) -> Module {
            Module::new(module, module)
        }

        pub fn preds(&self, _: Symbol) -> Vec<PredName> {
            Vec::new()
        }

        pub fn preds_at(&self, _: Symbol, _: u32) -> Vec<PredName> {
            Vec::new()
        }

        pub fn instances(&self, _: PredName) -> Vec<PredName> {
            Vec::new()
        }

        pub fn own_c(&self, _: Symbol) -> (Option<ctgc_hlds::c::CModule>, Vec<Diagnostic>) {
            (None, Vec::new())
        }

        pub fn is_users_foreign_code(&self, _: PredName) -> bool {
            false
        }

        pub fn compile(&self, _: PredName) -> Compiled {
            Compiled::default()
        }

        pub fn compile_opaque(&self, _: PredName, _: &str) -> Compiled {
            Compiled::default()
        }
    }
}
