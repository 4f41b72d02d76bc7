//! The public API of release 0.1.0. Written by `scripts/record-api`; never edit it.

use std::panic::{RefUnwindSafe, UnwindSafe};

mod uses_ctgc {
    use super::*;
    use ctgc::hlds as _;
    use ctgc::machine as _;

    fn Analysis_traits<'p>(it: ctgc::Analysis<'p>) -> impl Send + Sync + Unpin { it }
    fn Analysis_explain<'this, 'outer>(this: &'this ctgc::Analysis<'outer>, at: &ctgc::query::Position) -> Result<ctgc::explain::Explanation, ctgc::query::QueryError> { ctgc::Analysis::explain(this, at) }
    fn Analysis_explain_all<'this, 'outer>(this: &'this ctgc::Analysis<'outer>) -> ctgc::explain::Explanation { ctgc::Analysis::explain_all(this) }
    fn Analysis_check_in_place<'this, 'outer>(this: &'this ctgc::Analysis<'outer>, procs: &[ctgc::hlds::ProcName]) -> Vec<ctgc::hlds::Diagnostic> { ctgc::Analysis::check_in_place(this, procs) }
    fn Analysis_query<'this, 'outer>(this: &'this ctgc::Analysis<'outer>, question: &ctgc::query::Question) -> Result<ctgc::query::Answer, ctgc::query::QueryError> { ctgc::Analysis::query(this, question) }
    fn Analysis_summaries<'this, 'outer>(this: &'this ctgc::Analysis<'outer>) -> Vec<ctgc::ModuleSummary> { ctgc::Analysis::summaries(this) }
    fn Analysis_timings<'this, 'p>(this: &'this ctgc::Analysis<'p>) -> &'this ctgc::Timings { ctgc::Analysis::timings(this) }
    fn Analysis_cache_error<'this, 'p>(this: &'this ctgc::Analysis<'p>) -> Option<&'this std::io::Error> { ctgc::Analysis::cache_error(this) }
    fn Analysis_report<'this, 'p>(this: &'this ctgc::Analysis<'p>) -> ctgc::report::Report { ctgc::Analysis::report(this) }
    fn Analysis_report_from<'this, 'p>(this: &'this ctgc::Analysis<'p>, entries: &[ctgc::hlds::ProcName]) -> ctgc::report::Report { ctgc::Analysis::report_from(this, entries) }
    fn Analysis_annotated<'this, 'p>(this: &'this ctgc::Analysis<'p>) -> Vec<ctgc::hlds::Module> { ctgc::Analysis::annotated(this) }
    fn Analysis_annotated_program<'this, 'p>(this: &'this ctgc::Analysis<'p>) -> Vec<ctgc::hlds::Module> { ctgc::Analysis::annotated_program(this) }

    fn Cache_traits(it: ctgc::Cache) -> impl Clone + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }
    const _: u64 = ctgc::Cache::DEFAULT_LIMIT;
    fn Cache_new(folder: impl Into<std::path::PathBuf>) -> ctgc::Cache { ctgc::Cache::new(folder) }
    fn Cache_limit(this: ctgc::Cache, bytes: u64) -> ctgc::Cache { ctgc::Cache::limit(this, bytes) }
    fn Cache_folder<'this>(this: &'this ctgc::Cache) -> &'this std::path::Path { ctgc::Cache::folder(this) }
    fn Cache_report<'this>(this: &'this ctgc::Cache, inputs: &ctgc::Inputs, options: &ctgc::Options, progress: &ctgc::Progress) -> Result<ctgc::Reported, ctgc::LoadError> { ctgc::Cache::report(this, inputs, options, progress) }

    fn Constraint_SameFunctor() -> ctgc::Constraint { ctgc::Constraint::SameFunctor }
    fn Constraint_SameWidth() -> ctgc::Constraint { ctgc::Constraint::SameWidth }
    fn Constraint_Within(_0: u32) -> ctgc::Constraint { ctgc::Constraint::Within(_0) }
    fn Constraint_traits(it: String) -> impl From<ctgc::Constraint> { it }
    fn Constraint_traits_2(it: ctgc::Constraint) -> impl Clone + Copy + Eq + PartialEq + RefUnwindSafe + Send + Sync + TryFrom<String, Error = ctgc::ParseConstraintError> + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::str::FromStr<Err = ctgc::ParseConstraintError> { it }
    fn Constraint_traits_3<'de>(it: ctgc::Constraint) -> impl serde::Deserialize<'de> { it }

    fn Inputs_traits(it: ctgc::Inputs) -> impl Clone + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }
    fn Inputs_new() -> ctgc::Inputs { ctgc::Inputs::new() }
    fn Inputs_path(this: ctgc::Inputs, path: impl Into<std::path::PathBuf>) -> ctgc::Inputs { ctgc::Inputs::path(this, path) }
    fn Inputs_text(this: ctgc::Inputs, file: impl Into<String>, text: impl Into<String>) -> ctgc::Inputs { ctgc::Inputs::text(this, file, text) }
    fn Inputs_module(this: ctgc::Inputs, module: ctgc::hlds::Module) -> ctgc::Inputs { ctgc::Inputs::module(this, module) }
    fn Inputs_include(this: ctgc::Inputs, folder: impl Into<std::path::PathBuf>) -> ctgc::Inputs { ctgc::Inputs::include(this, folder) }
    fn Inputs_summaries(this: ctgc::Inputs, folder: impl Into<std::path::PathBuf>) -> ctgc::Inputs { ctgc::Inputs::summaries(this, folder) }
    fn Inputs_stdlib(this: ctgc::Inputs, folder: impl Into<std::path::PathBuf>) -> ctgc::Inputs { ctgc::Inputs::stdlib(this, folder) }
    fn Inputs_clauses(this: ctgc::Inputs, file: impl Into<std::path::PathBuf>) -> ctgc::Inputs { ctgc::Inputs::clauses(this, file) }
    fn Inputs_runnable(this: ctgc::Inputs) -> ctgc::Inputs { ctgc::Inputs::runnable(this) }
    fn Inputs_jobs(this: ctgc::Inputs, jobs: std::num::NonZeroUsize) -> ctgc::Inputs { ctgc::Inputs::jobs(this, jobs) }
    fn Inputs_library<'this>(this: &'this ctgc::Inputs) -> ctgc::Library { ctgc::Inputs::library(this) }

    fn Library_Embedded() -> ctgc::Library { ctgc::Library::Embedded }
    fn Library_Stdlib_path(it: &ctgc::Library) { let ctgc::Library::Stdlib { path: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn Library_traits(it: ctgc::Library) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::fmt::Display { it }
    fn Library_traits_2<'de>(it: ctgc::Library) -> impl serde::Deserialize<'de> { it }

    fn LoadError_Folder_path(it: &ctgc::LoadError) { let ctgc::LoadError::Folder { path: field, .. } = it else { return }; let found = Some(field); let _: Option<&std::path::PathBuf> = found; }
    fn LoadError_Folder_source(it: &ctgc::LoadError) { let ctgc::LoadError::Folder { source: field, .. } = it else { return }; let found = Some(field); let _: Option<&std::io::Error> = found; }
    fn LoadError_Threads(_0: String) -> ctgc::LoadError { ctgc::LoadError::Threads(_0) }
    fn LoadError_traits(it: ctgc::LoadError) -> impl Send + Sync + Unpin + std::error::Error + std::fmt::Debug + std::fmt::Display { it }

    fn ModuleSummary_traits(it: ctgc::ModuleSummary) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn ModuleSummary_traits_2<'de>(it: ctgc::ModuleSummary) -> impl serde::Deserialize<'de> { it }
    fn ModuleSummary_module<'this>(this: &'this ctgc::ModuleSummary) -> ctgc::hlds::Symbol { ctgc::ModuleSummary::module(this) }
    fn ModuleSummary_file_name<'this>(this: &'this ctgc::ModuleSummary) -> String { ctgc::ModuleSummary::file_name(this) }
    fn ModuleSummary_to_json<'this>(this: &'this ctgc::ModuleSummary) -> String { ctgc::ModuleSummary::to_json(this) }
    fn ModuleSummary_write<'this>(this: &'this ctgc::ModuleSummary, folder: impl AsRef<std::path::Path>) -> std::io::Result<()> { ctgc::ModuleSummary::write(this, folder) }

    fn Options_unfold(it: &ctgc::Options) { let ctgc::Options { unfold: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn Options_widening(it: &ctgc::Options) { let ctgc::Options { widening: field, .. } = it else { return }; let found = Some(field); let _: Option<&usize> = found; }
    fn Options_constraint(it: &ctgc::Options) { let ctgc::Options { constraint: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::Constraint> = found; }
    fn Options_max_versions(it: &ctgc::Options) { let ctgc::Options { max_versions: field, .. } = it else { return }; let found = Some(field); let _: Option<&usize> = found; }
    fn Options_cloning(it: &ctgc::Options) { let ctgc::Options { cloning: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn Options_cell_cache(it: &ctgc::Options) { let ctgc::Options { cell_cache: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn Options_traits(it: ctgc::Options) -> impl Clone + Copy + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn Options_traits_2<'de>(it: ctgc::Options) -> impl serde::Deserialize<'de> where ctgc::Options: Default { it }

    fn ParseConstraintError_traits(it: ctgc::ParseConstraintError) -> impl Clone + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error + std::fmt::Debug + std::fmt::Display { it }

    fn Program_traits(it: ctgc::Program) -> impl Send + Sync + Unpin { it }
    fn Program_load(inputs: &ctgc::Inputs) -> Result<ctgc::Program, ctgc::LoadError> { ctgc::Program::load(inputs) }
    fn Program_load_separately(inputs: &ctgc::Inputs) -> Result<ctgc::Program, ctgc::LoadError> { ctgc::Program::load_separately(inputs) }
    fn Program_load_for(inputs: &ctgc::Inputs, question: &ctgc::query::Question) -> Result<ctgc::Program, ctgc::LoadError> { ctgc::Program::load_for(inputs, question) }
    fn Program_library<'this>(this: &'this ctgc::Program) -> &'this ctgc::Library { ctgc::Program::library(this) }
    fn Program_diagnostics<'this>(this: &'this ctgc::Program) -> &'this [ctgc::hlds::Diagnostic] { ctgc::Program::diagnostics(this) }
    fn Program_has_errors<'this>(this: &'this ctgc::Program) -> bool { ctgc::Program::has_errors(this) }
    fn Program_render<'this>(this: &'this ctgc::Program, diagnostic: &ctgc::hlds::Diagnostic) -> String { ctgc::Program::render(this, diagnostic) }
    fn Program_source<'this>(this: &'this ctgc::Program, file: &str) -> Option<&'this str> { ctgc::Program::source(this, file) }
    fn Program_progress<'this>(this: &'this ctgc::Program) -> ctgc::Progress { ctgc::Program::progress(this) }
    fn Program_analyze<'this>(this: &'this ctgc::Program, options: &ctgc::Options) -> ctgc::Analysis<'this> { ctgc::Program::analyze(this, options) }
    fn Program_analyze_cached<'this>(this: &'this ctgc::Program, options: &ctgc::Options, cache: &ctgc::Cache) -> ctgc::Analysis<'this> { ctgc::Program::analyze_cached(this, options, cache) }
    fn Program_timings<'this>(this: &'this ctgc::Program) -> &'this ctgc::Timings { ctgc::Program::timings(this) }
    fn Program_find<'this>(this: &'this ctgc::Program, name: &str) -> Vec<ctgc::hlds::ProcName> { ctgc::Program::find(this, name) }
    fn Program_main<'this>(this: &'this ctgc::Program) -> Option<ctgc::hlds::ProcName> { ctgc::Program::main(this) }
    fn Program_modules<'this>(this: &'this ctgc::Program) -> Vec<ctgc::hlds::Module> { ctgc::Program::modules(this) }
    fn Program_plain_program<'this>(this: &'this ctgc::Program) -> Vec<ctgc::hlds::Module> { ctgc::Program::plain_program(this) }
    fn Program_query<'this>(this: &'this ctgc::Program, question: &ctgc::query::Question, options: &ctgc::Options, cache: Option<&ctgc::Cache>) -> Result<ctgc::query::Answer, ctgc::query::QueryError> { ctgc::Program::query(this, question, options, cache) }

    fn Progress_traits(it: ctgc::Progress) -> impl Clone + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }
    fn Progress_fraction<'this>(this: &'this ctgc::Progress) -> f64 { ctgc::Progress::fraction(this) }

    fn Reported_report(it: &ctgc::Reported) { let ctgc::Reported { report: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::report::Report> = found; }
    fn Reported_diagnostics(it: &ctgc::Reported) { let ctgc::Reported { diagnostics: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::hlds::Diagnostic>> = found; }
    fn Reported_timings(it: &ctgc::Reported) { let ctgc::Reported { timings: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::Timings> = found; }
    fn Reported_cache_error(it: &ctgc::Reported) { let ctgc::Reported { cache_error: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<std::io::Error>> = found; }
    fn Reported_traits(it: ctgc::Reported) -> impl Send + Sync + Unpin { it }
    fn Reported_render<'this>(this: &'this ctgc::Reported, diagnostic: &ctgc::hlds::Diagnostic) -> String { ctgc::Reported::render(this, diagnostic) }

    fn Timings_traits(it: ctgc::Timings) -> impl Clone + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug + std::fmt::Display { it }

    fn explain_Caller_meets(it: &ctgc::explain::Caller) { let ctgc::explain::Caller { meets: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::explain::Meets> = found; }
    fn explain_Caller_site(it: &ctgc::explain::Caller) { let ctgc::explain::Caller { site: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::explain::Label> = found; }
    fn explain_Caller_cause(it: &ctgc::explain::Caller) { let ctgc::explain::Caller { cause: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<ctgc::explain::Finding>> = found; }
    fn explain_Caller_traits(it: ctgc::explain::Caller) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn explain_Explanation_format(it: &ctgc::explain::Explanation) { let ctgc::explain::Explanation { format: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn explain_Explanation_findings(it: &ctgc::explain::Explanation) { let ctgc::explain::Explanation { findings: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::explain::Finding>> = found; }
    fn explain_Explanation_traits(it: ctgc::explain::Explanation) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn explain_Finding_verdict(it: &ctgc::explain::Finding) { let ctgc::explain::Finding { verdict: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::explain::Verdict> = found; }
    fn explain_Finding_message(it: &ctgc::explain::Finding) { let ctgc::explain::Finding { message: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn explain_Finding_site(it: &ctgc::explain::Finding) { let ctgc::explain::Finding { site: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::explain::Label> = found; }
    fn explain_Finding_steps(it: &ctgc::explain::Finding) { let ctgc::explain::Finding { steps: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::explain::Label>> = found; }
    fn explain_Finding_conditions(it: &ctgc::explain::Finding) { let ctgc::explain::Finding { conditions: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn explain_Finding_callers(it: &ctgc::explain::Finding) { let ctgc::explain::Finding { callers: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::explain::Caller>> = found; }
    fn explain_Finding_callee(it: &ctgc::explain::Finding) { let ctgc::explain::Finding { callee: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<ctgc::explain::Line>> = found; }
    fn explain_Finding_copies(it: &ctgc::explain::Finding) { let ctgc::explain::Finding { copies: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::explain::Line>> = found; }
    fn explain_Finding_notes(it: &ctgc::explain::Finding) { let ctgc::explain::Finding { notes: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn explain_Finding_help(it: &ctgc::explain::Finding) { let ctgc::explain::Finding { help: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn explain_Finding_traits(it: ctgc::explain::Finding) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn explain_Label_file(it: &ctgc::explain::Label) { let ctgc::explain::Label { file: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn explain_Label_line(it: &ctgc::explain::Label) { let ctgc::explain::Label { line: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn explain_Label_column(it: &ctgc::explain::Label) { let ctgc::explain::Label { column: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn explain_Label_length(it: &ctgc::explain::Label) { let ctgc::explain::Label { length: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn explain_Label_procedure(it: &ctgc::explain::Label) { let ctgc::explain::Label { procedure: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn explain_Label_text(it: &ctgc::explain::Label) { let ctgc::explain::Label { text: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn explain_Label_traits(it: ctgc::explain::Label) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn explain_Line_file(it: &ctgc::explain::Line) { let ctgc::explain::Line { file: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn explain_Line_line(it: &ctgc::explain::Line) { let ctgc::explain::Line { line: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn explain_Line_traits(it: ctgc::explain::Line) -> impl Clone + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn explain_Meets_Never() -> ctgc::explain::Meets { ctgc::explain::Meets::Never }
    fn explain_Meets_Partly() -> ctgc::explain::Meets { ctgc::explain::Meets::Partly }
    fn explain_Meets_Conditionally() -> ctgc::explain::Meets { ctgc::explain::Meets::Conditionally }
    fn explain_Meets_Always() -> ctgc::explain::Meets { ctgc::explain::Meets::Always }
    fn explain_Meets_traits(it: ctgc::explain::Meets) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn explain_Verdict_Always() -> ctgc::explain::Verdict { ctgc::explain::Verdict::Always }
    fn explain_Verdict_Conditional() -> ctgc::explain::Verdict { ctgc::explain::Verdict::Conditional }
    fn explain_Verdict_Partial() -> ctgc::explain::Verdict { ctgc::explain::Verdict::Partial }
    fn explain_Verdict_Missed() -> ctgc::explain::Verdict { ctgc::explain::Verdict::Missed }
    fn explain_Verdict_Fresh() -> ctgc::explain::Verdict { ctgc::explain::Verdict::Fresh }
    fn explain_Verdict_Opaque() -> ctgc::explain::Verdict { ctgc::explain::Verdict::Opaque }
    fn explain_Verdict_Nothing() -> ctgc::explain::Verdict { ctgc::explain::Verdict::Nothing }
    fn explain_Verdict_traits(it: ctgc::explain::Verdict) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn query_Answer_format(it: &ctgc::query::Answer) { let ctgc::query::Answer { format: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn query_Answer_states(it: &ctgc::query::Answer) { let ctgc::query::Answer { states: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::query::State>> = found; }
    fn query_Answer_calls(it: &ctgc::query::Answer) { let ctgc::query::Answer { calls: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::query::Call>> = found; }
    fn query_Answer_work(it: &ctgc::query::Answer) { let ctgc::query::Answer { work: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::report::Work> = found; }
    fn query_Answer_timings(it: &ctgc::query::Answer) { let ctgc::query::Answer { timings: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::Timings> = found; }
    fn query_Answer_cache_error(it: &ctgc::query::Answer) { let ctgc::query::Answer { cache_error: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<std::io::Error>> = found; }
    fn query_Answer_traits(it: ctgc::query::Answer) -> impl Send + Sync + Unpin + serde::Serialize + std::fmt::Debug + std::fmt::Display { it }

    fn query_Call_file(it: &ctgc::query::Call) { let ctgc::query::Call { file: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn query_Call_line(it: &ctgc::query::Call) { let ctgc::query::Call { line: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn query_Call_column(it: &ctgc::query::Call) { let ctgc::query::Call { column: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn query_Call_caller(it: &ctgc::query::Call) { let ctgc::query::Call { caller: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn query_Call_callee(it: &ctgc::query::Call) { let ctgc::query::Call { callee: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn query_Call_verdict(it: &ctgc::query::Call) { let ctgc::query::Call { verdict: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::query::Verdict> = found; }
    fn query_Call_variables(it: &ctgc::query::Call) { let ctgc::query::Call { variables: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn query_Call_conditions(it: &ctgc::query::Call) { let ctgc::query::Call { conditions: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn query_Call_refused(it: &ctgc::query::Call) { let ctgc::query::Call { refused: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::query::Refusal>> = found; }
    fn query_Call_traits(it: ctgc::query::Call) -> impl Clone + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn query_Context_live(it: &ctgc::query::Context) { let ctgc::query::Context { live: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<Vec<ctgc::query::LiveNode>>> = found; }
    fn query_Context_aliases(it: &ctgc::query::Context) { let ctgc::query::Context { aliases: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<Vec<[String; 2]>>> = found; }
    fn query_Context_traits(it: ctgc::query::Context) -> impl Clone + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn query_LiveNode_why(it: &ctgc::query::LiveNode) { let ctgc::query::LiveNode { why: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::query::Why> = found; }
    fn query_LiveNode_node(it: &ctgc::query::LiveNode) { let ctgc::query::LiveNode { node: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn query_LiveNode_whole(it: &ctgc::query::LiveNode) { let ctgc::query::LiveNode { whole: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn query_LiveNode_through(it: &ctgc::query::LiveNode) { let ctgc::query::LiveNode { through: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<String>> = found; }
    fn query_LiveNode_traits(it: ctgc::query::LiveNode) -> impl Clone + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn query_Position_file(it: &ctgc::query::Position) { let ctgc::query::Position { file: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn query_Position_line(it: &ctgc::query::Position) { let ctgc::query::Position { line: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn query_Position_column(it: &ctgc::query::Position) { let ctgc::query::Position { column: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<u32>> = found; }
    fn query_Position_traits(it: ctgc::query::Position) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug + std::str::FromStr<Err = ctgc::query::QueryError> { it }

    fn query_QueryError_BadPosition() -> ctgc::query::QueryError { ctgc::query::QueryError::BadPosition }
    fn query_QueryError_NoGoal(_0: ctgc::query::Position) -> ctgc::query::QueryError { ctgc::query::QueryError::NoGoal(_0) }
    fn query_QueryError_NoLine(_0: ctgc::query::Position) -> ctgc::query::QueryError { ctgc::query::QueryError::NoLine(_0) }
    fn query_QueryError_NoModule(_0: ctgc::query::Position) -> ctgc::query::QueryError { ctgc::query::QueryError::NoModule(_0) }
    fn query_QueryError_NoCall(_0: ctgc::query::Position) -> ctgc::query::QueryError { ctgc::query::QueryError::NoCall(_0) }
    fn query_QueryError_NoSuchName(_0: String) -> ctgc::query::QueryError { ctgc::query::QueryError::NoSuchName(_0) }
    fn query_QueryError_traits(it: ctgc::query::QueryError) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error + std::fmt::Debug + std::fmt::Display { it }

    fn query_Question_traits(it: ctgc::query::Question) -> impl Clone + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }
    fn query_Question_live(at: ctgc::query::Position) -> ctgc::query::Question { ctgc::query::Question::live(at) }
    fn query_Question_aliases(at: ctgc::query::Position) -> ctgc::query::Question { ctgc::query::Question::aliases(at) }
    fn query_Question_call(at: ctgc::query::Position) -> ctgc::query::Question { ctgc::query::Question::call(at) }
    fn query_Question_callers(name: impl Into<String>) -> ctgc::query::Question { ctgc::query::Question::callers(name) }
    fn query_Question_after(this: ctgc::query::Question) -> ctgc::query::Question { ctgc::query::Question::after(this) }
    fn query_Question_entry(this: ctgc::query::Question, name: impl Into<String>) -> ctgc::query::Question { ctgc::query::Question::entry(this, name) }

    fn query_Refusal_variable(it: &ctgc::query::Refusal) { let ctgc::query::Refusal { variable: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn query_Refusal_reason(it: &ctgc::query::Refusal) { let ctgc::query::Refusal { reason: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn query_Refusal_traits(it: ctgc::query::Refusal) -> impl Clone + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn query_State_procedure(it: &ctgc::query::State) { let ctgc::query::State { procedure: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn query_State_line(it: &ctgc::query::State) { let ctgc::query::State { line: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn query_State_column(it: &ctgc::query::State) { let ctgc::query::State { column: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn query_State_after(it: &ctgc::query::State) { let ctgc::query::State { after: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn query_State_contexts(it: &ctgc::query::State) { let ctgc::query::State { contexts: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::query::Context>> = found; }
    fn query_State_traits(it: ctgc::query::State) -> impl Clone + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn query_Verdict_Always() -> ctgc::query::Verdict { ctgc::query::Verdict::Always }
    fn query_Verdict_Conditional() -> ctgc::query::Verdict { ctgc::query::Verdict::Conditional }
    fn query_Verdict_Never() -> ctgc::query::Verdict { ctgc::query::Verdict::Never }
    fn query_Verdict_NoVersion() -> ctgc::query::Verdict { ctgc::query::Verdict::NoVersion }
    fn query_Verdict_traits(it: ctgc::query::Verdict) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn query_Why_Forward() -> ctgc::query::Why { ctgc::query::Why::Forward }
    fn query_Why_Failure() -> ctgc::query::Why { ctgc::query::Why::Failure }
    fn query_Why_Retry() -> ctgc::query::Why { ctgc::query::Why::Retry }
    fn query_Why_Escaped() -> ctgc::query::Why { ctgc::query::Why::Escaped }
    fn query_Why_Caller() -> ctgc::query::Why { ctgc::query::Why::Caller }
    fn query_Why_Shared() -> ctgc::query::Why { ctgc::query::Why::Shared }
    fn query_Why_traits(it: ctgc::query::Why) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn registry_ModuleStatus_module(it: &ctgc::registry::ModuleStatus) { let ctgc::registry::ModuleStatus { module: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn registry_ModuleStatus_file(it: &ctgc::registry::ModuleStatus) { let ctgc::registry::ModuleStatus { file: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn registry_ModuleStatus_status(it: &ctgc::registry::ModuleStatus) { let ctgc::registry::ModuleStatus { status: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::registry::Standing> = found; }
    fn registry_ModuleStatus_reasons(it: &ctgc::registry::ModuleStatus) { let ctgc::registry::ModuleStatus { reasons: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn registry_ModuleStatus_traits(it: ctgc::registry::ModuleStatus) -> impl Clone + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn registry_Standing_Valid() -> ctgc::registry::Standing { ctgc::registry::Standing::Valid }
    fn registry_Standing_CouldImprove() -> ctgc::registry::Standing { ctgc::registry::Standing::CouldImprove }
    fn registry_Standing_Missing() -> ctgc::registry::Standing { ctgc::registry::Standing::Missing }
    fn registry_Standing_Waiting() -> ctgc::registry::Standing { ctgc::registry::Standing::Waiting }
    fn registry_Standing_Invalid() -> ctgc::registry::Standing { ctgc::registry::Standing::Invalid }
    fn registry_Standing_traits(it: ctgc::registry::Standing) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::fmt::Display { it }

    fn registry_Status_format(it: &ctgc::registry::Status) { let ctgc::registry::Status { format: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn registry_Status_modules(it: &ctgc::registry::Status) { let ctgc::registry::Status { modules: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::registry::ModuleStatus>> = found; }
    fn registry_Status_traits(it: ctgc::registry::Status) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::fmt::Display { it }
    fn registry_Status_of(folders: &[std::path::PathBuf]) -> Result<ctgc::registry::Status, ctgc::LoadError> { ctgc::registry::Status::of(folders) }

    fn registry_Step_sources(it: &ctgc::registry::Step) { let ctgc::registry::Step { sources: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn registry_Step_summaries(it: &ctgc::registry::Step) { let ctgc::registry::Step { summaries: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn registry_Step_needs(it: &ctgc::registry::Step) { let ctgc::registry::Step { needs: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn registry_Step_given(it: &ctgc::registry::Step) { let ctgc::registry::Step { given: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn registry_Step_traits(it: ctgc::registry::Step) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }

    fn registry_Steps_steps(it: &ctgc::registry::Steps) { let ctgc::registry::Steps { steps: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::registry::Step>> = found; }
    fn registry_Steps_messages(it: &ctgc::registry::Steps) { let ctgc::registry::Steps { messages: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn registry_Steps_has_errors(it: &ctgc::registry::Steps) { let ctgc::registry::Steps { has_errors: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn registry_Steps_traits(it: ctgc::registry::Steps) -> impl Clone + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }
    fn registry_Steps_of(inputs: &ctgc::Inputs) -> Result<ctgc::registry::Steps, ctgc::LoadError> { ctgc::registry::Steps::of(inputs) }

    fn report_DirectSite_line(it: &ctgc::report::DirectSite) { let ctgc::report::DirectSite { line: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn report_DirectSite_column(it: &ctgc::report::DirectSite) { let ctgc::report::DirectSite { column: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn report_DirectSite_functor(it: &ctgc::report::DirectSite) { let ctgc::report::DirectSite { functor: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn report_DirectSite_variable(it: &ctgc::report::DirectSite) { let ctgc::report::DirectSite { variable: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn report_DirectSite_alternatives(it: &ctgc::report::DirectSite) { let ctgc::report::DirectSite { alternatives: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn report_DirectSite_unchanged_fields(it: &ctgc::report::DirectSite) { let ctgc::report::DirectSite { unchanged_fields: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<usize>> = found; }
    fn report_DirectSite_conditional(it: &ctgc::report::DirectSite) { let ctgc::report::DirectSite { conditional: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn report_DirectSite_traits(it: ctgc::report::DirectSite) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn report_DirectSite_traits_2<'de>(it: ctgc::report::DirectSite) -> impl serde::Deserialize<'de> { it }

    fn report_FreedCell_line(it: &ctgc::report::FreedCell) { let ctgc::report::FreedCell { line: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn report_FreedCell_variable(it: &ctgc::report::FreedCell) { let ctgc::report::FreedCell { variable: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn report_FreedCell_conditional(it: &ctgc::report::FreedCell) { let ctgc::report::FreedCell { conditional: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn report_FreedCell_traits(it: ctgc::report::FreedCell) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn report_FreedCell_traits_2<'de>(it: ctgc::report::FreedCell) -> impl serde::Deserialize<'de> { it }

    fn report_FreshSite_line(it: &ctgc::report::FreshSite) { let ctgc::report::FreshSite { line: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn report_FreshSite_column(it: &ctgc::report::FreshSite) { let ctgc::report::FreshSite { column: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn report_FreshSite_functor(it: &ctgc::report::FreshSite) { let ctgc::report::FreshSite { functor: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn report_FreshSite_traits(it: ctgc::report::FreshSite) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn report_FreshSite_traits_2<'de>(it: ctgc::report::FreshSite) -> impl serde::Deserialize<'de> { it }

    fn report_IndirectSite_line(it: &ctgc::report::IndirectSite) { let ctgc::report::IndirectSite { line: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn report_IndirectSite_column(it: &ctgc::report::IndirectSite) { let ctgc::report::IndirectSite { column: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn report_IndirectSite_callee(it: &ctgc::report::IndirectSite) { let ctgc::report::IndirectSite { callee: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn report_IndirectSite_variables(it: &ctgc::report::IndirectSite) { let ctgc::report::IndirectSite { variables: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn report_IndirectSite_partial(it: &ctgc::report::IndirectSite) { let ctgc::report::IndirectSite { partial: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<String>> = found; }
    fn report_IndirectSite_conditional(it: &ctgc::report::IndirectSite) { let ctgc::report::IndirectSite { conditional: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn report_IndirectSite_traits(it: ctgc::report::IndirectSite) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn report_IndirectSite_traits_2<'de>(it: ctgc::report::IndirectSite) -> impl serde::Deserialize<'de> { it }

    fn report_MissedSite_line(it: &ctgc::report::MissedSite) { let ctgc::report::MissedSite { line: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn report_MissedSite_column(it: &ctgc::report::MissedSite) { let ctgc::report::MissedSite { column: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn report_MissedSite_functor(it: &ctgc::report::MissedSite) { let ctgc::report::MissedSite { functor: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<String>> = found; }
    fn report_MissedSite_callee(it: &ctgc::report::MissedSite) { let ctgc::report::MissedSite { callee: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<String>> = found; }
    fn report_MissedSite_variable(it: &ctgc::report::MissedSite) { let ctgc::report::MissedSite { variable: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn report_MissedSite_reason(it: &ctgc::report::MissedSite) { let ctgc::report::MissedSite { reason: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn report_MissedSite_traits(it: ctgc::report::MissedSite) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn report_MissedSite_traits_2<'de>(it: ctgc::report::MissedSite) -> impl serde::Deserialize<'de> { it }

    fn report_OpaqueImport_name(it: &ctgc::report::OpaqueImport) { let ctgc::report::OpaqueImport { name: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn report_OpaqueImport_reason(it: &ctgc::report::OpaqueImport) { let ctgc::report::OpaqueImport { reason: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn report_OpaqueImport_traits(it: ctgc::report::OpaqueImport) -> impl Clone + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn report_OpaqueImport_traits_2<'de>(it: ctgc::report::OpaqueImport) -> impl serde::Deserialize<'de> { it }

    fn report_Pattern_live(it: &ctgc::report::Pattern) { let ctgc::report::Pattern { live: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn report_Pattern_aliases(it: &ctgc::report::Pattern) { let ctgc::report::Pattern { aliases: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<[String; 2]>> = found; }
    fn report_Pattern_exit_live(it: &ctgc::report::Pattern) { let ctgc::report::Pattern { exit_live: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn report_Pattern_exit_aliases(it: &ctgc::report::Pattern) { let ctgc::report::Pattern { exit_aliases: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<[String; 2]>> = found; }
    fn report_Pattern_direct(it: &ctgc::report::Pattern) { let ctgc::report::Pattern { direct: field, .. } = it else { return }; let found = Some(field); let _: Option<&usize> = found; }
    fn report_Pattern_indirect(it: &ctgc::report::Pattern) { let ctgc::report::Pattern { indirect: field, .. } = it else { return }; let found = Some(field); let _: Option<&usize> = found; }
    fn report_Pattern_traits(it: ctgc::report::Pattern) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn report_Pattern_traits_2<'de>(it: ctgc::report::Pattern) -> impl serde::Deserialize<'de> { it }

    fn report_Procedure_module(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { module: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn report_Procedure_name(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { name: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn report_Procedure_arity(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { arity: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn report_Procedure_kind(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { kind: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::hlds::PredKind> = found; }
    fn report_Procedure_mode(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { mode: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn report_Procedure_file(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { file: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn report_Procedure_line(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { line: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn report_Procedure_status(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { status: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::report::Status> = found; }
    fn report_Procedure_reason(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { reason: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<String>> = found; }
    fn report_Procedure_direct(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { direct: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::report::DirectSite>> = found; }
    fn report_Procedure_indirect(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { indirect: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::report::IndirectSite>> = found; }
    fn report_Procedure_missed(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { missed: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::report::MissedSite>> = found; }
    fn report_Procedure_fresh(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { fresh: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::report::FreshSite>> = found; }
    fn report_Procedure_freed(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { freed: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::report::FreedCell>> = found; }
    fn report_Procedure_conditions(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { conditions: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn report_Procedure_modes(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { modes: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn report_Procedure_versions(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { versions: field, .. } = it else { return }; let found = Some(field); let _: Option<&usize> = found; }
    fn report_Procedure_patterns(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { patterns: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::report::Pattern>> = found; }
    fn report_Procedure_widened(it: &ctgc::report::Procedure) { let ctgc::report::Procedure { widened: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn report_Procedure_traits(it: ctgc::report::Procedure) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn report_Procedure_traits_2<'de>(it: ctgc::report::Procedure) -> impl serde::Deserialize<'de> { it }
    fn report_Procedure_remarks<'this>(this: &'this ctgc::report::Procedure) -> Vec<ctgc::report::Remark> { ctgc::report::Procedure::remarks(this) }

    fn report_Remark_kind(it: &ctgc::report::Remark) { let ctgc::report::Remark { kind: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::report::RemarkKind> = found; }
    fn report_Remark_line(it: &ctgc::report::Remark) { let ctgc::report::Remark { line: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn report_Remark_column(it: &ctgc::report::Remark) { let ctgc::report::Remark { column: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn report_Remark_conditional(it: &ctgc::report::Remark) { let ctgc::report::Remark { conditional: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn report_Remark_text(it: &ctgc::report::Remark) { let ctgc::report::Remark { text: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn report_Remark_traits(it: ctgc::report::Remark) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn report_RemarkKind_Direct() -> ctgc::report::RemarkKind { ctgc::report::RemarkKind::Direct }
    fn report_RemarkKind_Indirect() -> ctgc::report::RemarkKind { ctgc::report::RemarkKind::Indirect }
    fn report_RemarkKind_Partial() -> ctgc::report::RemarkKind { ctgc::report::RemarkKind::Partial }
    fn report_RemarkKind_Freed() -> ctgc::report::RemarkKind { ctgc::report::RemarkKind::Freed }
    fn report_RemarkKind_Missed() -> ctgc::report::RemarkKind { ctgc::report::RemarkKind::Missed }
    fn report_RemarkKind_traits(it: ctgc::report::RemarkKind) -> impl Clone + Copy + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    use ctgc::Report as _;
    fn report_Report_format(it: &ctgc::report::Report) { let ctgc::report::Report { format: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn report_Report_library(it: &ctgc::report::Report) { let ctgc::report::Report { library: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::Library> = found; }
    fn report_Report_options(it: &ctgc::report::Report) { let ctgc::report::Report { options: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::Options> = found; }
    fn report_Report_procedures(it: &ctgc::report::Report) { let ctgc::report::Report { procedures: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::report::Procedure>> = found; }
    fn report_Report_opaque_imports(it: &ctgc::report::Report) { let ctgc::report::Report { opaque_imports: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc::report::OpaqueImport>> = found; }
    fn report_Report_work(it: &ctgc::report::Report) { let ctgc::report::Report { work: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc::report::Work> = found; }
    fn report_Report_traits(it: ctgc::report::Report) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::fmt::Display { it }
    fn report_Report_traits_2<'de>(it: ctgc::report::Report) -> impl serde::Deserialize<'de> { it }
    fn report_Report_write_json<'this>(this: &'this ctgc::report::Report, out: &mut (dyn std::io::Write)) -> std::io::Result<()> { ctgc::report::Report::write_json(this, out) }

    fn report_Status_Analysed() -> ctgc::report::Status { ctgc::report::Status::Analysed }
    fn report_Status_Foreign() -> ctgc::report::Status { ctgc::report::Status::Foreign }
    fn report_Status_Opaque() -> ctgc::report::Status { ctgc::report::Status::Opaque }
    fn report_Status_traits(it: ctgc::report::Status) -> impl Clone + Copy + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn report_Status_traits_2<'de>(it: ctgc::report::Status) -> impl serde::Deserialize<'de> { it }

    fn report_Work_procedures_analysed(it: &ctgc::report::Work) { let ctgc::report::Work { procedures_analysed: field, .. } = it else { return }; let found = Some(field); let _: Option<&usize> = found; }
    fn report_Work_traits(it: ctgc::report::Work) -> impl Clone + Copy + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn report_Work_traits_2<'de>(it: ctgc::report::Work) -> impl serde::Deserialize<'de> { it }
}

mod uses_ctgc_engine {
    use super::*;

    fn Rules_bottom<'this, This: ctgc_engine::Rules>(this: &'this mut This, call: &This::Call) -> This::Answer { This::bottom(this, call) }
    fn Rules_known_calls<'this, This: ctgc_engine::Rules>(this: &'this This, _call: &This::Call) -> impl Iterator<Item = This::Call> { This::known_calls(this, _call) }
    fn Rules_evaluate<'this, This: ctgc_engine::Rules>(this: &'this mut This, visit: &mut ctgc_engine::Visit<'_, This::Call, This::Answer>) -> bool { This::evaluate(this, visit) }
    fn Rules_is_same<'this, This: ctgc_engine::Rules>(this: &'this This, _old: &This::Answer, _new: &This::Answer) -> bool { This::is_same(this, _old, _new) }
    struct LeastRules<Call, Answer>(Call, Answer);
    impl<Call: Clone + Eq + std::hash::Hash, Answer> ctgc_engine::Rules for LeastRules<Call, Answer> {
        type Call = Call;
        type Answer = Answer;
        fn bottom(self: &mut Self, call: &Self::Call) -> Self::Answer { loop {} }
        fn evaluate(self: &mut Self, visit: &mut ctgc_engine::Visit<'_, Self::Call, Self::Answer>) -> bool { loop {} }
    }
    struct MostRules<Call, Answer>(Call, Answer);
    impl<Call: Clone + Eq + std::hash::Hash, Answer> ctgc_engine::Rules for MostRules<Call, Answer> {
        type Call = Call;
        type Answer = Answer;
        fn bottom(self: &mut Self, call: &Self::Call) -> Self::Answer { loop {} }
        fn known_calls(self: &Self, _call: &Self::Call) -> impl Iterator<Item = Self::Call> { std::iter::empty() }
        fn evaluate(self: &mut Self, visit: &mut ctgc_engine::Visit<'_, Self::Call, Self::Answer>) -> bool { loop {} }
        fn is_same(self: &Self, _old: &Self::Answer, _new: &Self::Answer) -> bool { loop {} }
    }

    fn Table_traits<C, A>(it: ctgc_engine::Table<C, A>) -> impl Default { it }
    fn Table_traits_2<C, A>(it: ctgc_engine::Table<C, A>) -> impl RefUnwindSafe where C: RefUnwindSafe, A: RefUnwindSafe { it }
    fn Table_traits_3<C, A>(it: ctgc_engine::Table<C, A>) -> impl Send where C: Send, A: Send { it }
    fn Table_traits_4<C, A>(it: ctgc_engine::Table<C, A>) -> impl Sync where C: Sync, A: Sync { it }
    fn Table_traits_5<C, A>(it: ctgc_engine::Table<C, A>) -> impl Unpin where C: Unpin, A: Unpin { it }
    fn Table_traits_6<C, A>(it: ctgc_engine::Table<C, A>) -> impl UnwindSafe where C: UnwindSafe, A: UnwindSafe { it }
    fn Table_solve<'this, C: Clone + Eq + std::hash::Hash, A, R>(this: &'this mut ctgc_engine::Table<C, A>, rules: &mut R, calls: impl IntoIterator<Item = C>) where R: ctgc_engine::Rules<Call = C, Answer = A> { ctgc_engine::Table::solve(this, rules, calls) }
    fn Table_add<'this, C: Clone + Eq + std::hash::Hash, A>(this: &'this mut ctgc_engine::Table<C, A>, test: impl Fn(&C) -> bool) { ctgc_engine::Table::add(this, test) }
    fn Table_change<'this, C: Clone + Eq + std::hash::Hash, A, R>(this: &'this mut ctgc_engine::Table<C, A>, rules: &mut R, test: impl Fn(&C) -> bool) where R: ctgc_engine::Rules<Call = C, Answer = A> { ctgc_engine::Table::change(this, rules, test) }
    fn Table_answer<'this, C: Clone + Eq + std::hash::Hash, A>(this: &'this ctgc_engine::Table<C, A>, call: &C) -> Option<&'this A> { ctgc_engine::Table::answer(this, call) }
    fn Table_arcs<'this, C: Clone + Eq + std::hash::Hash, A>(this: &'this ctgc_engine::Table<C, A>, call: &C) -> impl Iterator<Item = &'this C> { ctgc_engine::Table::arcs(this, call) }
    fn Table_into_answers<C: Clone + Eq + std::hash::Hash, A>(this: ctgc_engine::Table<C, A>) -> impl Iterator<Item = (C, A)> { ctgc_engine::Table::into_answers(this) }
    fn Table_work<'this, C: Clone + Eq + std::hash::Hash, A>(this: &'this ctgc_engine::Table<C, A>) -> ctgc_engine::Work { ctgc_engine::Table::work(this) }

    fn Visit_traits<'a, C, A>(it: ctgc_engine::Visit<'a, C, A>) -> impl Unpin { it }
    fn Visit_traits_2<'a, C, A>(it: ctgc_engine::Visit<'a, C, A>) -> impl RefUnwindSafe where C: RefUnwindSafe, A: RefUnwindSafe { it }
    fn Visit_traits_3<'a, C, A>(it: ctgc_engine::Visit<'a, C, A>) -> impl Send where C: Send, A: Send { it }
    fn Visit_traits_4<'a, C, A>(it: ctgc_engine::Visit<'a, C, A>) -> impl Sync where C: Sync, A: Sync { it }
    fn Visit_call<'this, 'outer, C: Clone + Eq + std::hash::Hash, A>(this: &'this ctgc_engine::Visit<'outer, C, A>) -> &'this C { ctgc_engine::Visit::call(this) }
    fn Visit_answer<'this, 'outer, C: Clone + Eq + std::hash::Hash, A>(this: &'this mut ctgc_engine::Visit<'outer, C, A>) -> &'this mut A { ctgc_engine::Visit::answer(this) }
    fn Visit_updates<'this, 'outer, C: Clone + Eq + std::hash::Hash, A>(this: &'this ctgc_engine::Visit<'outer, C, A>) -> u32 { ctgc_engine::Visit::updates(this) }
    fn Visit_lookup<'this, 'outer, C: Clone + Eq + std::hash::Hash, A>(this: &'this mut ctgc_engine::Visit<'outer, C, A>, call: &C) -> Option<&'this A> { ctgc_engine::Visit::lookup(this, call) }

    fn Work_calls(it: &ctgc_engine::Work) { let ctgc_engine::Work { calls: field, .. } = it else { return }; let found = Some(field); let _: Option<&u64> = found; }
    fn Work_evaluations(it: &ctgc_engine::Work) { let ctgc_engine::Work { evaluations: field, .. } = it else { return }; let found = Some(field); let _: Option<&u64> = found; }
    fn Work_updates(it: &ctgc_engine::Work) { let ctgc_engine::Work { updates: field, .. } = it else { return }; let found = Some(field); let _: Option<&u64> = found; }
    fn Work_restarts(it: &ctgc_engine::Work) { let ctgc_engine::Work { restarts: field, .. } = it else { return }; let found = Some(field); let _: Option<&u64> = found; }
    fn Work_traits(it: ctgc_engine::Work) -> impl Clone + Copy + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug + std::ops::AddAssign { it }
}

mod uses_ctgc_frontend {
    use super::*;

    fn Compiled_procs(it: &ctgc_frontend::Compiled) { let ctgc_frontend::Compiled { procs: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::Proc>> = found; }
    fn Compiled_diagnostics(it: &ctgc_frontend::Compiled) { let ctgc_frontend::Compiled { diagnostics: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::Diagnostic>> = found; }
    fn Compiled_traits(it: ctgc_frontend::Compiled) -> impl Clone + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }

    fn Dependency_module(it: &ctgc_frontend::Dependency) { let ctgc_frontend::Dependency { module: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Symbol> = found; }
    fn Dependency_span(it: &ctgc_frontend::Dependency) { let ctgc_frontend::Dependency { span: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Span> = found; }
    fn Dependency_implicit(it: &ctgc_frontend::Dependency) { let ctgc_frontend::Dependency { implicit: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn Dependency_traits(it: ctgc_frontend::Dependency) -> impl Clone + Copy + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }

    fn Parsed_modules(it: &ctgc_frontend::Parsed) { let ctgc_frontend::Parsed { modules: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_frontend::SourceModule>> = found; }
    fn Parsed_diagnostics(it: &ctgc_frontend::Parsed) { let ctgc_frontend::Parsed { diagnostics: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::Diagnostic>> = found; }
    fn Parsed_traits(it: ctgc_frontend::Parsed) -> impl Clone + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }

    fn Program_traits(it: ctgc_frontend::Program) -> impl Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe { it }
    fn Program_new(modules: Vec<ctgc_frontend::SourceModule>) -> ctgc_frontend::Program { ctgc_frontend::Program::new(modules) }
    fn Program_diagnostics<'this>(this: &'this ctgc_frontend::Program, module: ctgc_hlds::Symbol) -> Vec<ctgc_hlds::Diagnostic> { ctgc_frontend::Program::diagnostics(this, module) }
    fn Program_outline<'this>(this: &'this ctgc_frontend::Program, module: ctgc_hlds::Symbol) -> ctgc_hlds::Module { ctgc_frontend::Program::outline(this, module) }
    fn Program_preds<'this>(this: &'this ctgc_frontend::Program, module: ctgc_hlds::Symbol) -> Vec<ctgc_hlds::PredName> { ctgc_frontend::Program::preds(this, module) }
    fn Program_instances<'this>(this: &'this ctgc_frontend::Program, method: ctgc_hlds::PredName) -> Vec<ctgc_hlds::PredName> { ctgc_frontend::Program::instances(this, method) }
    fn Program_compile<'this>(this: &'this ctgc_frontend::Program, pred: ctgc_hlds::PredName) -> ctgc_frontend::Compiled { ctgc_frontend::Program::compile(this, pred) }

    fn SourceModule_traits(it: ctgc_frontend::SourceModule) -> impl Clone + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }
    fn SourceModule_name<'this>(this: &'this ctgc_frontend::SourceModule) -> ctgc_hlds::Symbol { ctgc_frontend::SourceModule::name(this) }
    fn SourceModule_file<'this>(this: &'this ctgc_frontend::SourceModule) -> ctgc_hlds::Symbol { ctgc_frontend::SourceModule::file(this) }
    fn SourceModule_dependencies<'this>(this: &'this ctgc_frontend::SourceModule) -> Vec<ctgc_frontend::Dependency> { ctgc_frontend::SourceModule::dependencies(this) }

    fn declared_module(text: &str) -> Option<ctgc_hlds::Symbol> { ctgc_frontend::declared_module(text) }

    fn embedded_module(name: &str) -> Option<&'static str> { ctgc_frontend::embedded_module(name) }

    fn parse(file: ctgc_hlds::Symbol, text: &str) -> ctgc_frontend::Parsed { ctgc_frontend::parse(file, text) }
}

mod uses_ctgc_hlds {
    use super::*;

    fn ArgNode_arg(it: &ctgc_hlds::ArgNode) { let ctgc_hlds::ArgNode { arg: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn ArgNode_path(it: &ctgc_hlds::ArgNode) { let ctgc_hlds::ArgNode { path: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::ArgPath> = found; }
    fn ArgNode_traits(it: ctgc_hlds::ArgNode) -> impl Clone + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::hash::Hash { it }
    fn ArgNode_traits_2<'de>(it: ctgc_hlds::ArgNode) -> impl serde::Deserialize<'de> { it }
    fn ArgNode_new(arg: u32, path: impl Into<ctgc_hlds::ArgPath>) -> ctgc_hlds::ArgNode { ctgc_hlds::ArgNode::new(arg, path) }

    fn ArgPath_traits(it: ctgc_hlds::ArgPath) -> impl Clone + Copy + Default + Eq + From<Vec<ctgc_hlds::Step>> + FromIterator<ctgc_hlds::Step> + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::hash::Hash + std::ops::Deref<Target = [ctgc_hlds::Step]> { it }
    fn ArgPath_traits_2<'de>(it: ctgc_hlds::ArgPath) -> impl serde::Deserialize<'de> { it }

    fn Body_Code(_0: ctgc_hlds::Code) -> ctgc_hlds::Body { ctgc_hlds::Body::Code(_0) }
    fn Body_Foreign(_0: ctgc_hlds::ForeignSharing) -> ctgc_hlds::Body { ctgc_hlds::Body::Foreign(_0) }
    fn Body_Method() -> ctgc_hlds::Body { ctgc_hlds::Body::Method }
    fn Body_GetMutable(_0: ctgc_hlds::Symbol) -> ctgc_hlds::Body { ctgc_hlds::Body::GetMutable(_0) }
    fn Body_SetMutable(_0: ctgc_hlds::Symbol) -> ctgc_hlds::Body { ctgc_hlds::Body::SetMutable(_0) }
    fn Body_Opaque(_0: String) -> ctgc_hlds::Body { ctgc_hlds::Body::Opaque(_0) }
    fn Body_traits(it: ctgc_hlds::Body) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn Body_traits_2<'de>(it: ctgc_hlds::Body) -> impl serde::Deserialize<'de> { it }

    fn Case_functors(it: &ctgc_hlds::Case) { let ctgc_hlds::Case { functors: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::Functor>> = found; }
    fn Case_goal(it: &ctgc_hlds::Case) { let ctgc_hlds::Case { goal: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Goal> = found; }
    fn Case_traits(it: ctgc_hlds::Case) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn Case_traits_2<'de>(it: ctgc_hlds::Case) -> impl serde::Deserialize<'de> { it }
    fn Case_new(functors: Vec<ctgc_hlds::Functor>, goal: ctgc_hlds::Goal) -> ctgc_hlds::Case { ctgc_hlds::Case::new(functors, goal) }

    fn Code_vars(it: &ctgc_hlds::Code) { let ctgc_hlds::Code { vars: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::Variable>> = found; }
    fn Code_head(it: &ctgc_hlds::Code) { let ctgc_hlds::Code { head: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::VarId>> = found; }
    fn Code_goal(it: &ctgc_hlds::Code) { let ctgc_hlds::Code { goal: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Goal> = found; }
    fn Code_foreign(it: &ctgc_hlds::Code) { let ctgc_hlds::Code { foreign: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<ctgc_hlds::ForeignSharing>> = found; }
    fn Code_traits(it: ctgc_hlds::Code) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn Code_traits_2<'de>(it: ctgc_hlds::Code) -> impl serde::Deserialize<'de> { it }
    fn Code_new(vars: Vec<ctgc_hlds::Variable>, head: Vec<ctgc_hlds::VarId>, goal: ctgc_hlds::Goal) -> ctgc_hlds::Code { ctgc_hlds::Code::new(vars, head, goal) }
    fn Code_var<'this>(this: &'this ctgc_hlds::Code, var: ctgc_hlds::VarId) -> &'this ctgc_hlds::Variable { ctgc_hlds::Code::var(this, var) }
    fn Code_number_points<'this>(this: &'this mut ctgc_hlds::Code) { ctgc_hlds::Code::number_points(this) }

    fn Condition_cells(it: &ctgc_hlds::Condition) { let ctgc_hlds::Condition { cells: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::ArgNode>> = found; }
    fn Condition_in_use(it: &ctgc_hlds::Condition) { let ctgc_hlds::Condition { in_use: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::ArgNode>> = found; }
    fn Condition_taken(it: &ctgc_hlds::Condition) { let ctgc_hlds::Condition { taken: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::ArgNode>> = found; }
    fn Condition_traits(it: ctgc_hlds::Condition) -> impl Clone + Default + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::hash::Hash { it }
    fn Condition_traits_2<'de>(it: ctgc_hlds::Condition) -> impl serde::Deserialize<'de> { it }
    fn Condition_new(cells: Vec<ctgc_hlds::ArgNode>, in_use: Vec<ctgc_hlds::ArgNode>, taken: Vec<ctgc_hlds::ArgNode>) -> ctgc_hlds::Condition { ctgc_hlds::Condition::new(cells, in_use, taken) }

    fn Constructor_name(it: &ctgc_hlds::Constructor) { let ctgc_hlds::Constructor { name: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Symbol> = found; }
    fn Constructor_fields(it: &ctgc_hlds::Constructor) { let ctgc_hlds::Constructor { fields: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::Field>> = found; }
    fn Constructor_traits(it: ctgc_hlds::Constructor) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn Constructor_traits_2<'de>(it: ctgc_hlds::Constructor) -> impl serde::Deserialize<'de> { it }
    fn Constructor_new(name: impl Into<ctgc_hlds::Symbol>, fields: Vec<ctgc_hlds::Field>) -> ctgc_hlds::Constructor { ctgc_hlds::Constructor::new(name, fields) }
    fn Constructor_functor<'this>(this: &'this ctgc_hlds::Constructor) -> ctgc_hlds::Functor { ctgc_hlds::Constructor::functor(this) }

    fn Determinism_Det() -> ctgc_hlds::Determinism { ctgc_hlds::Determinism::Det }
    fn Determinism_Semidet() -> ctgc_hlds::Determinism { ctgc_hlds::Determinism::Semidet }
    fn Determinism_Multi() -> ctgc_hlds::Determinism { ctgc_hlds::Determinism::Multi }
    fn Determinism_Nondet() -> ctgc_hlds::Determinism { ctgc_hlds::Determinism::Nondet }
    fn Determinism_CcMulti() -> ctgc_hlds::Determinism { ctgc_hlds::Determinism::CcMulti }
    fn Determinism_CcNondet() -> ctgc_hlds::Determinism { ctgc_hlds::Determinism::CcNondet }
    fn Determinism_Erroneous() -> ctgc_hlds::Determinism { ctgc_hlds::Determinism::Erroneous }
    fn Determinism_Failure() -> ctgc_hlds::Determinism { ctgc_hlds::Determinism::Failure }
    fn Determinism_traits(it: ctgc_hlds::Determinism) -> impl Clone + Copy + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash { it }
    fn Determinism_traits_2<'de>(it: ctgc_hlds::Determinism) -> impl serde::Deserialize<'de> { it }
    fn Determinism_from_name(name: &str) -> Option<ctgc_hlds::Determinism> { ctgc_hlds::Determinism::from_name(name) }
    fn Determinism_can_fail(this: ctgc_hlds::Determinism) -> bool { ctgc_hlds::Determinism::can_fail(this) }
    fn Determinism_can_succeed(this: ctgc_hlds::Determinism) -> bool { ctgc_hlds::Determinism::can_succeed(this) }
    fn Determinism_leaves_choice(this: ctgc_hlds::Determinism) -> bool { ctgc_hlds::Determinism::leaves_choice(this) }

    fn Diagnostic_file(it: &ctgc_hlds::Diagnostic) { let ctgc_hlds::Diagnostic { file: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Symbol> = found; }
    fn Diagnostic_span(it: &ctgc_hlds::Diagnostic) { let ctgc_hlds::Diagnostic { span: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Span> = found; }
    fn Diagnostic_severity(it: &ctgc_hlds::Diagnostic) { let ctgc_hlds::Diagnostic { severity: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Severity> = found; }
    fn Diagnostic_message(it: &ctgc_hlds::Diagnostic) { let ctgc_hlds::Diagnostic { message: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn Diagnostic_notes(it: &ctgc_hlds::Diagnostic) { let ctgc_hlds::Diagnostic { notes: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn Diagnostic_traits(it: ctgc_hlds::Diagnostic) -> impl Clone + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error + std::fmt::Debug + std::fmt::Display + std::hash::Hash { it }
    fn Diagnostic_error(file: ctgc_hlds::Symbol, span: ctgc_hlds::Span, message: impl Into<String>) -> ctgc_hlds::Diagnostic { ctgc_hlds::Diagnostic::error(file, span, message) }
    fn Diagnostic_warning(file: ctgc_hlds::Symbol, span: ctgc_hlds::Span, message: impl Into<String>) -> ctgc_hlds::Diagnostic { ctgc_hlds::Diagnostic::warning(file, span, message) }
    fn Diagnostic_note(file: ctgc_hlds::Symbol, span: ctgc_hlds::Span, message: impl Into<String>) -> ctgc_hlds::Diagnostic { ctgc_hlds::Diagnostic::note(file, span, message) }
    fn Diagnostic_with_note(this: ctgc_hlds::Diagnostic, note: impl Into<String>) -> ctgc_hlds::Diagnostic { ctgc_hlds::Diagnostic::with_note(this, note) }

    fn Document_modules(it: &ctgc_hlds::Document) { let ctgc_hlds::Document { modules: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::Module>> = found; }
    fn Document_traits(it: ctgc_hlds::Document) -> impl Clone + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }
    fn Document_validate_declarations<'this>(this: &'this ctgc_hlds::Document, module: &ctgc_hlds::Module, env: &ctgc_hlds::Environment) -> Vec<ctgc_hlds::Diagnostic> { ctgc_hlds::Document::validate_declarations(this, module, env) }
    fn Document_validate_proc<'this>(this: &'this ctgc_hlds::Document, module: &ctgc_hlds::Module, proc: &ctgc_hlds::Proc, env: &ctgc_hlds::Environment) -> Vec<ctgc_hlds::Diagnostic> { ctgc_hlds::Document::validate_proc(this, module, proc, env) }

    fn Environment_types(it: &ctgc_hlds::Environment) { let ctgc_hlds::Environment { types: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::TypeTable> = found; }
    fn Environment_traits(it: ctgc_hlds::Environment) -> impl Clone + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }
    fn Environment_add_module<'this>(this: &'this mut ctgc_hlds::Environment, module: &ctgc_hlds::Module) { ctgc_hlds::Environment::add_module(this, module) }
    fn Environment_add_signature<'this>(this: &'this mut ctgc_hlds::Environment, name: ctgc_hlds::ProcName, signature: ctgc_hlds::Signature) { ctgc_hlds::Environment::add_signature(this, name, signature) }
    fn Environment_signature<'this>(this: &'this ctgc_hlds::Environment, name: ctgc_hlds::ProcName) -> Option<&'this ctgc_hlds::Signature> { ctgc_hlds::Environment::signature(this, name) }

    const _: u32 = ctgc_hlds::FORMAT_VERSION;

    fn Field_name(it: &ctgc_hlds::Field) { let ctgc_hlds::Field { name: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<ctgc_hlds::Symbol>> = found; }
    fn Field_ty(it: &ctgc_hlds::Field) { let ctgc_hlds::Field { ty: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Type> = found; }
    fn Field_traits(it: ctgc_hlds::Field) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn Field_traits_2<'de>(it: ctgc_hlds::Field) -> impl serde::Deserialize<'de> { it }
    fn Field_new(name: Option<ctgc_hlds::Symbol>, ty: ctgc_hlds::Type) -> ctgc_hlds::Field { ctgc_hlds::Field::new(name, ty) }

    fn Float_traits(it: ctgc_hlds::Float) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::hash::Hash { it }
    fn Float_traits_2<'de>(it: ctgc_hlds::Float) -> impl serde::Deserialize<'de> { it }
    fn Float_new(value: f64) -> ctgc_hlds::Float { ctgc_hlds::Float::new(value) }
    fn Float_value(this: ctgc_hlds::Float) -> f64 { ctgc_hlds::Float::value(this) }

    fn ForeignSharing_Unknown() -> ctgc_hlds::ForeignSharing { ctgc_hlds::ForeignSharing::Unknown }
    fn ForeignSharing_Pairs(_0: Vec<(ctgc_hlds::ArgNode, ctgc_hlds::ArgNode)>) -> ctgc_hlds::ForeignSharing { ctgc_hlds::ForeignSharing::Pairs(_0) }
    fn ForeignSharing_traits(it: ctgc_hlds::ForeignSharing) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn ForeignSharing_traits_2<'de>(it: ctgc_hlds::ForeignSharing) -> impl serde::Deserialize<'de> { it }

    fn Functor_Named(_0: ctgc_hlds::Symbol, _1: u32) -> ctgc_hlds::Functor { ctgc_hlds::Functor::Named(_0, _1) }
    fn Functor_Tuple(_0: u32) -> ctgc_hlds::Functor { ctgc_hlds::Functor::Tuple(_0) }
    fn Functor_Int(_0: i64) -> ctgc_hlds::Functor { ctgc_hlds::Functor::Int(_0) }
    fn Functor_Uint(_0: u64) -> ctgc_hlds::Functor { ctgc_hlds::Functor::Uint(_0) }
    fn Functor_Float(_0: ctgc_hlds::Float) -> ctgc_hlds::Functor { ctgc_hlds::Functor::Float(_0) }
    fn Functor_Char(_0: char) -> ctgc_hlds::Functor { ctgc_hlds::Functor::Char(_0) }
    fn Functor_String(_0: ctgc_hlds::Symbol) -> ctgc_hlds::Functor { ctgc_hlds::Functor::String(_0) }
    fn Functor_traits(it: ctgc_hlds::Functor) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash { it }
    fn Functor_traits_2<'de>(it: ctgc_hlds::Functor) -> impl serde::Deserialize<'de> { it }
    fn Functor_arity(this: ctgc_hlds::Functor) -> u32 { ctgc_hlds::Functor::arity(this) }

    fn Goal_kind(it: &ctgc_hlds::Goal) { let ctgc_hlds::Goal { kind: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::GoalKind> = found; }
    fn Goal_span(it: &ctgc_hlds::Goal) { let ctgc_hlds::Goal { span: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Span> = found; }
    fn Goal_point(it: &ctgc_hlds::Goal) { let ctgc_hlds::Goal { point: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Point> = found; }
    fn Goal_traits(it: ctgc_hlds::Goal) -> impl Clone + Eq + From<ctgc_hlds::GoalKind> + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn Goal_traits_2<'de>(it: ctgc_hlds::Goal) -> impl serde::Deserialize<'de> { it }
    fn Goal_new(kind: ctgc_hlds::GoalKind, span: ctgc_hlds::Span) -> ctgc_hlds::Goal { ctgc_hlds::Goal::new(kind, span) }
    fn Goal_children<'this>(this: &'this ctgc_hlds::Goal) -> impl std::ops::Deref<Target = [&'this ctgc_hlds::Goal]> + IntoIterator<Item = &'this ctgc_hlds::Goal, IntoIter: std::iter::DoubleEndedIterator> { ctgc_hlds::Goal::children(this) }
    fn Goal_children_mut<'this>(this: &'this mut ctgc_hlds::Goal) -> impl std::iter::DoubleEndedIterator<Item = &'this mut ctgc_hlds::Goal> { ctgc_hlds::Goal::children_mut(this) }
    fn Goal_vars<'this>(this: &'this ctgc_hlds::Goal) -> impl std::ops::Deref<Target = [ctgc_hlds::VarId]> + IntoIterator<Item = ctgc_hlds::VarId> + use<> { ctgc_hlds::Goal::vars(this) }
    fn Goal_walk<'this>(this: &'this ctgc_hlds::Goal) -> impl Iterator<Item = &'this ctgc_hlds::Goal> { ctgc_hlds::Goal::walk(this) }
    fn Goal_callees<'this>(this: &'this ctgc_hlds::Goal) -> impl Iterator<Item = ctgc_hlds::ProcName> { ctgc_hlds::Goal::callees(this) }

    fn GoalKind_Conj(_0: Vec<ctgc_hlds::Goal>) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::Conj(_0) }
    fn GoalKind_Disj(_0: Vec<ctgc_hlds::Goal>) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::Disj(_0) }
    fn GoalKind_Switch(var: ctgc_hlds::VarId, cases: Vec<ctgc_hlds::Case>) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::Switch { var, cases } }
    fn GoalKind_IfThenElse(cond: Box<ctgc_hlds::Goal>, then: Box<ctgc_hlds::Goal>, otherwise: Box<ctgc_hlds::Goal>) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::IfThenElse { cond, then, otherwise } }
    fn GoalKind_Not(_0: Box<ctgc_hlds::Goal>) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::Not(_0) }
    fn GoalKind_Scope(kind: ctgc_hlds::ScopeKind, goal: Box<ctgc_hlds::Goal>) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::Scope { kind, goal } }
    fn GoalKind_Try(body: Box<ctgc_hlds::Goal>, then: Box<ctgc_hlds::Goal>, otherwise: Box<ctgc_hlds::Goal>, exception: ctgc_hlds::VarId, handler: Box<ctgc_hlds::Goal>) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::Try { body, then, otherwise, exception, handler } }
    fn GoalKind_Test(left: ctgc_hlds::VarId, right: ctgc_hlds::VarId) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::Test { left, right } }
    fn GoalKind_Assign(to: ctgc_hlds::VarId, from: ctgc_hlds::VarId) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::Assign { to, from } }
    fn GoalKind_Cast(to: ctgc_hlds::VarId, from: ctgc_hlds::VarId) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::Cast { to, from } }
    fn GoalKind_Construct(var: ctgc_hlds::VarId, functor: ctgc_hlds::Functor, args: Vec<ctgc_hlds::VarId>, placement: ctgc_hlds::Placement) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::Construct { var, functor, args, placement } }
    fn GoalKind_Deconstruct(var: ctgc_hlds::VarId, functor: ctgc_hlds::Functor, args: Vec<ctgc_hlds::VarId>) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::Deconstruct { var, functor, args } }
    fn GoalKind_Closure(var: ctgc_hlds::VarId, proc: ctgc_hlds::ProcName, captured: Vec<ctgc_hlds::VarId>) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::Closure { var, proc, captured } }
    fn GoalKind_Call(proc: ctgc_hlds::ProcName, version: ctgc_hlds::Version, args: Vec<ctgc_hlds::VarId>) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::Call { proc, version, args } }
    fn GoalKind_CallClosure(closure: ctgc_hlds::VarId, args: Vec<ctgc_hlds::VarId>, modes: Vec<ctgc_hlds::Mode>, determinism: ctgc_hlds::Determinism) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::CallClosure { closure, args, modes, determinism } }
    fn GoalKind_Reuse(cell: ctgc_hlds::VarId, token: ctgc_hlds::TokenId) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::Reuse { cell, token } }
    fn GoalKind_Free(cell: ctgc_hlds::VarId) -> ctgc_hlds::GoalKind { ctgc_hlds::GoalKind::Free { cell } }
    fn GoalKind_traits(it: ctgc_hlds::Goal) -> impl From<ctgc_hlds::GoalKind> { it }
    fn GoalKind_traits_2(it: ctgc_hlds::GoalKind) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }
    fn GoalKind_traits_3<'de>(it: ctgc_hlds::GoalKind) -> impl serde::Deserialize<'de> { it }

    fn Mode_In() -> ctgc_hlds::Mode { ctgc_hlds::Mode::In }
    fn Mode_Out() -> ctgc_hlds::Mode { ctgc_hlds::Mode::Out }
    fn Mode_Unused() -> ctgc_hlds::Mode { ctgc_hlds::Mode::Unused }
    fn Mode_traits(it: ctgc_hlds::Mode) -> impl Clone + Copy + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::hash::Hash { it }
    fn Mode_traits_2<'de>(it: ctgc_hlds::Mode) -> impl serde::Deserialize<'de> { it }

    fn Module_name(it: &ctgc_hlds::Module) { let ctgc_hlds::Module { name: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Symbol> = found; }
    fn Module_file(it: &ctgc_hlds::Module) { let ctgc_hlds::Module { file: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Symbol> = found; }
    fn Module_imports(it: &ctgc_hlds::Module) { let ctgc_hlds::Module { imports: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::Symbol>> = found; }
    fn Module_types(it: &ctgc_hlds::Module) { let ctgc_hlds::Module { types: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::TypeDef>> = found; }
    fn Module_mutables(it: &ctgc_hlds::Module) { let ctgc_hlds::Module { mutables: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::Mutable>> = found; }
    fn Module_initialisers(it: &ctgc_hlds::Module) { let ctgc_hlds::Module { initialisers: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::ProcName>> = found; }
    fn Module_finalisers(it: &ctgc_hlds::Module) { let ctgc_hlds::Module { finalisers: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::ProcName>> = found; }
    fn Module_procs(it: &ctgc_hlds::Module) { let ctgc_hlds::Module { procs: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::Proc>> = found; }
    fn Module_traits(it: ctgc_hlds::Module) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn Module_traits_2<'de>(it: ctgc_hlds::Module) -> impl serde::Deserialize<'de> { it }
    fn Module_new(name: impl Into<ctgc_hlds::Symbol>, file: impl Into<ctgc_hlds::Symbol>) -> ctgc_hlds::Module { ctgc_hlds::Module::new(name, file) }

    fn Mutable_name(it: &ctgc_hlds::Mutable) { let ctgc_hlds::Mutable { name: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Symbol> = found; }
    fn Mutable_ty(it: &ctgc_hlds::Mutable) { let ctgc_hlds::Mutable { ty: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Type> = found; }
    fn Mutable_initial(it: &ctgc_hlds::Mutable) { let ctgc_hlds::Mutable { initial: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::ProcName> = found; }
    fn Mutable_trailed(it: &ctgc_hlds::Mutable) { let ctgc_hlds::Mutable { trailed: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn Mutable_traits(it: ctgc_hlds::Mutable) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn Mutable_traits_2<'de>(it: ctgc_hlds::Mutable) -> impl serde::Deserialize<'de> { it }
    fn Mutable_new(name: impl Into<ctgc_hlds::Symbol>, ty: ctgc_hlds::Type, initial: ctgc_hlds::ProcName) -> ctgc_hlds::Mutable { ctgc_hlds::Mutable::new(name, ty, initial) }

    fn Origin_Declared() -> ctgc_hlds::Origin { ctgc_hlds::Origin::Declared }
    fn Origin_Lambda(_0: ctgc_hlds::ProcName) -> ctgc_hlds::Origin { ctgc_hlds::Origin::Lambda(_0) }
    fn Origin_Instance(_0: ctgc_hlds::ProcName) -> ctgc_hlds::Origin { ctgc_hlds::Origin::Instance(_0) }
    fn Origin_Clone(_0: ctgc_hlds::ProcName) -> ctgc_hlds::Origin { ctgc_hlds::Origin::Clone(_0) }
    fn Origin_Generated() -> ctgc_hlds::Origin { ctgc_hlds::Origin::Generated }
    fn Origin_traits(it: ctgc_hlds::Origin) -> impl Clone + Copy + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn Origin_traits_2<'de>(it: ctgc_hlds::Origin) -> impl serde::Deserialize<'de> { it }

    fn Param_ty(it: &ctgc_hlds::Param) { let ctgc_hlds::Param { ty: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Type> = found; }
    fn Param_mode(it: &ctgc_hlds::Param) { let ctgc_hlds::Param { mode: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Mode> = found; }
    fn Param_traits(it: ctgc_hlds::Param) -> impl Clone + Copy + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn Param_traits_2<'de>(it: ctgc_hlds::Param) -> impl serde::Deserialize<'de> { it }
    fn Param_new(ty: ctgc_hlds::Type, mode: ctgc_hlds::Mode) -> ctgc_hlds::Param { ctgc_hlds::Param::new(ty, mode) }

    fn Placement_Heap() -> ctgc_hlds::Placement { ctgc_hlds::Placement::Heap }
    fn Placement_Static() -> ctgc_hlds::Placement { ctgc_hlds::Placement::Static }
    fn Placement_Reuse(_0: ctgc_hlds::TokenId) -> ctgc_hlds::Placement { ctgc_hlds::Placement::Reuse(_0) }
    fn Placement_traits(it: ctgc_hlds::Placement) -> impl Clone + Copy + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn Placement_traits_2<'de>(it: ctgc_hlds::Placement) -> impl serde::Deserialize<'de> { it }

    fn Point(_0: u32) -> ctgc_hlds::Point { ctgc_hlds::Point(_0) }
    fn Point_traits(it: ctgc_hlds::Point) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::hash::Hash { it }
    fn Point_traits_2<'de>(it: ctgc_hlds::Point) -> impl serde::Deserialize<'de> { it }
    fn Point_index(this: ctgc_hlds::Point) -> usize { ctgc_hlds::Point::index(this) }

    fn PredKind_Pred() -> ctgc_hlds::PredKind { ctgc_hlds::PredKind::Pred }
    fn PredKind_Func() -> ctgc_hlds::PredKind { ctgc_hlds::PredKind::Func }
    fn PredKind_variants(it: ctgc_hlds::PredKind) { let (ctgc_hlds::PredKind::Pred { .. } | ctgc_hlds::PredKind::Func { .. }) = it; }
    fn PredKind_traits(it: ctgc_hlds::PredKind) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash { it }
    fn PredKind_traits_2<'de>(it: ctgc_hlds::PredKind) -> impl serde::Deserialize<'de> { it }

    fn PredName_module(it: &ctgc_hlds::PredName) { let ctgc_hlds::PredName { module: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Symbol> = found; }
    fn PredName_name(it: &ctgc_hlds::PredName) { let ctgc_hlds::PredName { name: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Symbol> = found; }
    fn PredName_arity(it: &ctgc_hlds::PredName) { let ctgc_hlds::PredName { arity: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn PredName_kind(it: &ctgc_hlds::PredName) { let ctgc_hlds::PredName { kind: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::PredKind> = found; }
    fn PredName_traits(it: ctgc_hlds::PredName) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash { it }
    fn PredName_traits_2<'de>(it: ctgc_hlds::PredName) -> impl serde::Deserialize<'de> { it }
    fn PredName_new(kind: ctgc_hlds::PredKind, module: impl Into<ctgc_hlds::Symbol>, name: impl Into<ctgc_hlds::Symbol>, arity: u32) -> ctgc_hlds::PredName { ctgc_hlds::PredName::new(kind, module, name, arity) }
    fn PredName_mode(this: ctgc_hlds::PredName, mode: u32) -> ctgc_hlds::ProcName { ctgc_hlds::PredName::mode(this, mode) }

    fn Primitive_Int() -> ctgc_hlds::Primitive { ctgc_hlds::Primitive::Int }
    fn Primitive_Int8() -> ctgc_hlds::Primitive { ctgc_hlds::Primitive::Int8 }
    fn Primitive_Int16() -> ctgc_hlds::Primitive { ctgc_hlds::Primitive::Int16 }
    fn Primitive_Int32() -> ctgc_hlds::Primitive { ctgc_hlds::Primitive::Int32 }
    fn Primitive_Int64() -> ctgc_hlds::Primitive { ctgc_hlds::Primitive::Int64 }
    fn Primitive_Uint() -> ctgc_hlds::Primitive { ctgc_hlds::Primitive::Uint }
    fn Primitive_Uint8() -> ctgc_hlds::Primitive { ctgc_hlds::Primitive::Uint8 }
    fn Primitive_Uint16() -> ctgc_hlds::Primitive { ctgc_hlds::Primitive::Uint16 }
    fn Primitive_Uint32() -> ctgc_hlds::Primitive { ctgc_hlds::Primitive::Uint32 }
    fn Primitive_Uint64() -> ctgc_hlds::Primitive { ctgc_hlds::Primitive::Uint64 }
    fn Primitive_Float() -> ctgc_hlds::Primitive { ctgc_hlds::Primitive::Float }
    fn Primitive_Char() -> ctgc_hlds::Primitive { ctgc_hlds::Primitive::Char }
    fn Primitive_String() -> ctgc_hlds::Primitive { ctgc_hlds::Primitive::String }
    fn Primitive_traits(it: ctgc_hlds::Primitive) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::hash::Hash { it }
    fn Primitive_traits_2<'de>(it: ctgc_hlds::Primitive) -> impl serde::Deserialize<'de> { it }
    fn Primitive_name(this: ctgc_hlds::Primitive) -> &'static str { ctgc_hlds::Primitive::name(this) }
    fn Primitive_from_name(name: &str) -> Option<ctgc_hlds::Primitive> { ctgc_hlds::Primitive::from_name(name) }

    fn Proc_name(it: &ctgc_hlds::Proc) { let ctgc_hlds::Proc { name: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::ProcName> = found; }
    fn Proc_version(it: &ctgc_hlds::Proc) { let ctgc_hlds::Proc { version: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Version> = found; }
    fn Proc_conditions(it: &ctgc_hlds::Proc) { let ctgc_hlds::Proc { conditions: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::Condition>> = found; }
    fn Proc_span(it: &ctgc_hlds::Proc) { let ctgc_hlds::Proc { span: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Span> = found; }
    fn Proc_exported(it: &ctgc_hlds::Proc) { let ctgc_hlds::Proc { exported: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn Proc_memoised(it: &ctgc_hlds::Proc) { let ctgc_hlds::Proc { memoised: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn Proc_origin(it: &ctgc_hlds::Proc) { let ctgc_hlds::Proc { origin: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Origin> = found; }
    fn Proc_signature(it: &ctgc_hlds::Proc) { let ctgc_hlds::Proc { signature: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Signature> = found; }
    fn Proc_body(it: &ctgc_hlds::Proc) { let ctgc_hlds::Proc { body: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Body> = found; }
    fn Proc_traits(it: ctgc_hlds::Proc) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn Proc_traits_2<'de>(it: ctgc_hlds::Proc) -> impl serde::Deserialize<'de> { it }
    fn Proc_new(name: ctgc_hlds::ProcName, span: ctgc_hlds::Span, signature: ctgc_hlds::Signature, body: ctgc_hlds::Body) -> ctgc_hlds::Proc { ctgc_hlds::Proc::new(name, span, signature, body) }
    fn Proc_code<'this>(this: &'this ctgc_hlds::Proc) -> Option<&'this ctgc_hlds::Code> { ctgc_hlds::Proc::code(this) }

    fn ProcName_traits(it: ctgc_hlds::ProcName) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash { it }
    fn ProcName_traits_2<'de>(it: ctgc_hlds::ProcName) -> impl serde::Deserialize<'de> { it }
    fn ProcName_pred(this: ctgc_hlds::ProcName) -> ctgc_hlds::PredName { ctgc_hlds::ProcName::pred(this) }
    fn ProcName_mode(this: ctgc_hlds::ProcName) -> u32 { ctgc_hlds::ProcName::mode(this) }

    const _: usize = ctgc_hlds::STACK_BYTES;

    fn ScopeKind_Commit() -> ctgc_hlds::ScopeKind { ctgc_hlds::ScopeKind::Commit }
    fn ScopeKind_Trace(_0: ctgc_hlds::TraceGuard) -> ctgc_hlds::ScopeKind { ctgc_hlds::ScopeKind::Trace(_0) }
    fn ScopeKind_traits(it: ctgc_hlds::ScopeKind) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn ScopeKind_traits_2<'de>(it: ctgc_hlds::ScopeKind) -> impl serde::Deserialize<'de> { it }

    fn Severity_Error() -> ctgc_hlds::Severity { ctgc_hlds::Severity::Error }
    fn Severity_Warning() -> ctgc_hlds::Severity { ctgc_hlds::Severity::Warning }
    fn Severity_Note() -> ctgc_hlds::Severity { ctgc_hlds::Severity::Note }
    fn Severity_traits(it: ctgc_hlds::Severity) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug + std::hash::Hash { it }

    fn Signature_params(it: &ctgc_hlds::Signature) { let ctgc_hlds::Signature { params: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::Param>> = found; }
    fn Signature_determinism(it: &ctgc_hlds::Signature) { let ctgc_hlds::Signature { determinism: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Determinism> = found; }
    fn Signature_existential(it: &ctgc_hlds::Signature) { let ctgc_hlds::Signature { existential: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_hlds::TypeVar>> = found; }
    fn Signature_traits(it: ctgc_hlds::Signature) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn Signature_traits_2<'de>(it: ctgc_hlds::Signature) -> impl serde::Deserialize<'de> { it }
    fn Signature_new(params: Vec<ctgc_hlds::Param>, determinism: ctgc_hlds::Determinism) -> ctgc_hlds::Signature { ctgc_hlds::Signature::new(params, determinism) }

    fn Span_line(it: &ctgc_hlds::Span) { let ctgc_hlds::Span { line: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn Span_column(it: &ctgc_hlds::Span) { let ctgc_hlds::Span { column: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn Span_traits(it: ctgc_hlds::Span) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::hash::Hash { it }
    fn Span_traits_2<'de>(it: ctgc_hlds::Span) -> impl serde::Deserialize<'de> { it }
    const fn Span_new(line: u32, column: u32) -> ctgc_hlds::Span { ctgc_hlds::Span::new(line, column) }

    fn Step_Field(_0: ctgc_hlds::Functor, _1: u32) -> ctgc_hlds::Step { ctgc_hlds::Step::Field(_0, _1) }
    fn Step_Within(_0: Option<ctgc_hlds::Type>) -> ctgc_hlds::Step { ctgc_hlds::Step::Within(_0) }
    fn Step_Below(_0: Option<ctgc_hlds::Type>) -> ctgc_hlds::Step { ctgc_hlds::Step::Below(_0) }
    fn Step_traits(it: ctgc_hlds::ArgPath) -> impl FromIterator<ctgc_hlds::Step> { it }
    fn Step_traits_2(it: ctgc_hlds::Step) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::hash::Hash { it }
    fn Step_traits_3<'de>(it: ctgc_hlds::Step) -> impl serde::Deserialize<'de> { it }

    fn Symbol_traits(it: ctgc_hlds::Symbol) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash + std::ops::Deref<Target = str> { it }
    fn Symbol_traits_2<'any>(it: ctgc_hlds::Symbol) -> impl From<&'any str> { it }
    fn Symbol_traits_3<'de>(it: ctgc_hlds::Symbol) -> impl serde::Deserialize<'de> { it }
    fn Symbol_new(text: &str) -> ctgc_hlds::Symbol { ctgc_hlds::Symbol::new(text) }
    fn Symbol_as_str(this: ctgc_hlds::Symbol) -> &'static str { ctgc_hlds::Symbol::as_str(this) }

    fn TokenId(_0: u32) -> ctgc_hlds::TokenId { ctgc_hlds::TokenId(_0) }
    fn TokenId_traits(it: ctgc_hlds::TokenId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::hash::Hash { it }
    fn TokenId_traits_2<'de>(it: ctgc_hlds::TokenId) -> impl serde::Deserialize<'de> { it }

    fn TraceGuard_Flag(_0: ctgc_hlds::Symbol) -> ctgc_hlds::TraceGuard { ctgc_hlds::TraceGuard::Flag(_0) }
    fn TraceGuard_Env(_0: ctgc_hlds::Symbol) -> ctgc_hlds::TraceGuard { ctgc_hlds::TraceGuard::Env(_0) }
    fn TraceGuard_Not(_0: Box<ctgc_hlds::TraceGuard>) -> ctgc_hlds::TraceGuard { ctgc_hlds::TraceGuard::Not(_0) }
    fn TraceGuard_All(_0: Vec<ctgc_hlds::TraceGuard>) -> ctgc_hlds::TraceGuard { ctgc_hlds::TraceGuard::All(_0) }
    fn TraceGuard_Any(_0: Vec<ctgc_hlds::TraceGuard>) -> ctgc_hlds::TraceGuard { ctgc_hlds::TraceGuard::Any(_0) }
    fn TraceGuard_traits(it: ctgc_hlds::TraceGuard) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn TraceGuard_traits_2<'de>(it: ctgc_hlds::TraceGuard) -> impl serde::Deserialize<'de> { it }

    fn Type_traits(it: ctgc_hlds::Type) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash { it }
    fn Type_traits_2<'de>(it: ctgc_hlds::Type) -> impl serde::Deserialize<'de> { it }
    fn Type_new(kind: ctgc_hlds::TypeKind) -> ctgc_hlds::Type { ctgc_hlds::Type::new(kind) }
    fn Type_var(number: u32) -> ctgc_hlds::Type { ctgc_hlds::Type::var(number) }
    fn Type_primitive(primitive: ctgc_hlds::Primitive) -> ctgc_hlds::Type { ctgc_hlds::Type::primitive(primitive) }
    fn Type_named(name: ctgc_hlds::TypeName, args: Vec<ctgc_hlds::Type>) -> ctgc_hlds::Type { ctgc_hlds::Type::named(name, args) }
    fn Type_kind(this: ctgc_hlds::Type) -> &'static ctgc_hlds::TypeKind { ctgc_hlds::Type::kind(this) }
    fn Type_args(this: ctgc_hlds::Type) -> &'static [ctgc_hlds::Type] { ctgc_hlds::Type::args(this) }
    fn Type_is_ground(this: ctgc_hlds::Type) -> bool { ctgc_hlds::Type::is_ground(this) }
    fn Type_replace_vars(this: ctgc_hlds::Type, replacement: &impl Fn(ctgc_hlds::TypeVar) -> Option<ctgc_hlds::Type>) -> ctgc_hlds::Type { ctgc_hlds::Type::replace_vars(this, replacement) }
    fn Type_has_var(this: ctgc_hlds::Type, test: &impl Fn(ctgc_hlds::TypeVar) -> bool) -> bool { ctgc_hlds::Type::has_var(this, test) }

    fn TypeBody_Union(_0: Vec<ctgc_hlds::Constructor>) -> ctgc_hlds::TypeBody { ctgc_hlds::TypeBody::Union(_0) }
    fn TypeBody_Abstract() -> ctgc_hlds::TypeBody { ctgc_hlds::TypeBody::Abstract }
    fn TypeBody_Atomic() -> ctgc_hlds::TypeBody { ctgc_hlds::TypeBody::Atomic }
    fn TypeBody_traits(it: ctgc_hlds::TypeBody) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn TypeBody_traits_2<'de>(it: ctgc_hlds::TypeBody) -> impl serde::Deserialize<'de> { it }

    fn TypeDef_name(it: &ctgc_hlds::TypeDef) { let ctgc_hlds::TypeDef { name: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::TypeName> = found; }
    fn TypeDef_body(it: &ctgc_hlds::TypeDef) { let ctgc_hlds::TypeDef { body: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::TypeBody> = found; }
    fn TypeDef_equality(it: &ctgc_hlds::TypeDef) { let ctgc_hlds::TypeDef { equality: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<ctgc_hlds::ProcName>> = found; }
    fn TypeDef_comparison(it: &ctgc_hlds::TypeDef) { let ctgc_hlds::TypeDef { comparison: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<ctgc_hlds::ProcName>> = found; }
    fn TypeDef_traits(it: ctgc_hlds::TypeDef) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn TypeDef_traits_2(it: ctgc_hlds::TypeTable) -> impl std::iter::Extend<ctgc_hlds::TypeDef> { it }
    fn TypeDef_traits_3<'de>(it: ctgc_hlds::TypeDef) -> impl serde::Deserialize<'de> { it }
    fn TypeDef_new(name: ctgc_hlds::TypeName, body: ctgc_hlds::TypeBody) -> ctgc_hlds::TypeDef { ctgc_hlds::TypeDef::new(name, body) }
    fn TypeDef_constructors<'this>(this: &'this ctgc_hlds::TypeDef) -> &'this [ctgc_hlds::Constructor] { ctgc_hlds::TypeDef::constructors(this) }
    fn TypeDef_is_wrapper<'this>(this: &'this ctgc_hlds::TypeDef) -> bool { ctgc_hlds::TypeDef::is_wrapper(this) }

    fn TypeKind_Var(_0: ctgc_hlds::TypeVar) -> ctgc_hlds::TypeKind { ctgc_hlds::TypeKind::Var(_0) }
    fn TypeKind_Primitive(_0: ctgc_hlds::Primitive) -> ctgc_hlds::TypeKind { ctgc_hlds::TypeKind::Primitive(_0) }
    fn TypeKind_Named(_0: ctgc_hlds::TypeName, _1: Vec<ctgc_hlds::Type>) -> ctgc_hlds::TypeKind { ctgc_hlds::TypeKind::Named(_0, _1) }
    fn TypeKind_Tuple(_0: Vec<ctgc_hlds::Type>) -> ctgc_hlds::TypeKind { ctgc_hlds::TypeKind::Tuple(_0) }
    fn TypeKind_Closure(_0: ctgc_hlds::PredKind, _1: Vec<ctgc_hlds::Type>) -> ctgc_hlds::TypeKind { ctgc_hlds::TypeKind::Closure(_0, _1) }
    fn TypeKind_traits(it: ctgc_hlds::TypeKind) -> impl Clone + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug + std::hash::Hash { it }

    fn TypeName_module(it: &ctgc_hlds::TypeName) { let ctgc_hlds::TypeName { module: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Symbol> = found; }
    fn TypeName_name(it: &ctgc_hlds::TypeName) { let ctgc_hlds::TypeName { name: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Symbol> = found; }
    fn TypeName_arity(it: &ctgc_hlds::TypeName) { let ctgc_hlds::TypeName { arity: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn TypeName_traits(it: ctgc_hlds::TypeName) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::fmt::Display + std::hash::Hash { it }
    fn TypeName_traits_2<'de>(it: ctgc_hlds::TypeName) -> impl serde::Deserialize<'de> { it }
    fn TypeName_new(module: impl Into<ctgc_hlds::Symbol>, name: impl Into<ctgc_hlds::Symbol>, arity: u32) -> ctgc_hlds::TypeName { ctgc_hlds::TypeName::new(module, name, arity) }

    fn TypeTable_traits(it: ctgc_hlds::TypeTable) -> impl Clone + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug + std::iter::Extend<ctgc_hlds::TypeDef> { it }
    fn TypeTable_insert<'this>(this: &'this mut ctgc_hlds::TypeTable, definition: ctgc_hlds::TypeDef) { ctgc_hlds::TypeTable::insert(this, definition) }
    fn TypeTable_get<'this>(this: &'this ctgc_hlds::TypeTable, name: ctgc_hlds::TypeName) -> Option<&'this ctgc_hlds::TypeDef> { ctgc_hlds::TypeTable::get(this, name) }
    fn TypeTable_definition<'this>(this: &'this ctgc_hlds::TypeTable, ty: ctgc_hlds::Type) -> Option<&'this ctgc_hlds::TypeDef> { ctgc_hlds::TypeTable::definition(this, ty) }
    fn TypeTable_constructor<'this>(this: &'this ctgc_hlds::TypeTable, ty: ctgc_hlds::Type, functor: ctgc_hlds::Functor) -> Option<(usize, &'this ctgc_hlds::Constructor)> { ctgc_hlds::TypeTable::constructor(this, ty, functor) }
    fn TypeTable_width<'this>(this: &'this ctgc_hlds::TypeTable, ty: ctgc_hlds::Type, functor: ctgc_hlds::Functor) -> u32 { ctgc_hlds::TypeTable::width(this, ty, functor) }

    fn TypeVar(_0: u32) -> ctgc_hlds::TypeVar { ctgc_hlds::TypeVar(_0) }
    fn TypeVar_traits(it: ctgc_hlds::TypeVar) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::hash::Hash { it }
    fn TypeVar_traits_2<'de>(it: ctgc_hlds::TypeVar) -> impl serde::Deserialize<'de> { it }

    fn VarId(_0: u32) -> ctgc_hlds::VarId { ctgc_hlds::VarId(_0) }
    fn VarId_traits(it: ctgc_hlds::VarId) -> impl Clone + Copy + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::hash::Hash { it }
    fn VarId_traits_2<'de>(it: ctgc_hlds::VarId) -> impl serde::Deserialize<'de> { it }
    fn VarId_index(this: ctgc_hlds::VarId) -> usize { ctgc_hlds::VarId::index(this) }

    fn Variable_name(it: &ctgc_hlds::Variable) { let ctgc_hlds::Variable { name: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<ctgc_hlds::Symbol>> = found; }
    fn Variable_ty(it: &ctgc_hlds::Variable) { let ctgc_hlds::Variable { ty: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Type> = found; }
    fn Variable_traits(it: ctgc_hlds::Variable) -> impl Clone + Copy + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }
    fn Variable_traits_2<'de>(it: ctgc_hlds::Variable) -> impl serde::Deserialize<'de> { it }
    fn Variable_new(name: Option<ctgc_hlds::Symbol>, ty: ctgc_hlds::Type) -> ctgc_hlds::Variable { ctgc_hlds::Variable::new(name, ty) }

    fn Version(_0: u32) -> ctgc_hlds::Version { ctgc_hlds::Version(_0) }
    fn Version_traits(it: ctgc_hlds::Version) -> impl Clone + Copy + Default + Eq + Ord + PartialEq + PartialOrd + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug + std::hash::Hash { it }
    fn Version_traits_2<'de>(it: ctgc_hlds::Version) -> impl serde::Deserialize<'de> { it }
    const _: ctgc_hlds::Version = ctgc_hlds::Version::PLAIN;

    fn json_read(file: ctgc_hlds::Symbol, text: &str) -> Result<ctgc_hlds::Document, ctgc_hlds::Diagnostic> { ctgc_hlds::json::read(file, text) }

    fn json_write(modules: &[ctgc_hlds::Module]) -> String { ctgc_hlds::json::write(modules) }

    fn text_read(file: ctgc_hlds::Symbol, text: &str) -> Result<ctgc_hlds::Document, ctgc_hlds::Diagnostic> { ctgc_hlds::text::read(file, text) }

    fn text_write(modules: &[ctgc_hlds::Module]) -> String { ctgc_hlds::text::write(modules) }

    fn validate(module: &ctgc_hlds::Module, env: &ctgc_hlds::Environment) -> Vec<ctgc_hlds::Diagnostic> { ctgc_hlds::validate(module, env) }

    fn validate_declarations(module: &ctgc_hlds::Module, env: &ctgc_hlds::Environment) -> Vec<ctgc_hlds::Diagnostic> { ctgc_hlds::validate_declarations(module, env) }

    fn validate_proc(module: &ctgc_hlds::Module, proc: &ctgc_hlds::Proc, env: &ctgc_hlds::Environment) -> Vec<ctgc_hlds::Diagnostic> { ctgc_hlds::validate_proc(module, proc, env) }
}

mod uses_ctgc_machine {
    use super::*;

    fn Fault_kind(it: &ctgc_machine::Fault) { let ctgc_machine::Fault { kind: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_machine::FaultKind> = found; }
    fn Fault_message(it: &ctgc_machine::Fault) { let ctgc_machine::Fault { message: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn Fault_sites(it: &ctgc_machine::Fault) { let ctgc_machine::Fault { sites: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_machine::Site>> = found; }
    fn Fault_traits(it: ctgc_machine::Fault) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::error::Error + std::fmt::Debug + std::fmt::Display { it }

    fn FaultKind_HeapCheck() -> ctgc_machine::FaultKind { ctgc_machine::FaultKind::HeapCheck }
    fn FaultKind_Unsupported() -> ctgc_machine::FaultKind { ctgc_machine::FaultKind::Unsupported }
    fn FaultKind_Limit() -> ctgc_machine::FaultKind { ctgc_machine::FaultKind::Limit }
    fn FaultKind_traits(it: ctgc_machine::FaultKind) -> impl Clone + Copy + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }

    fn Options_arguments(it: &ctgc_machine::Options) { let ctgc_machine::Options { arguments: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<String>> = found; }
    fn Options_program_name(it: &ctgc_machine::Options) { let ctgc_machine::Options { program_name: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn Options_stack_limit(it: &ctgc_machine::Options) { let ctgc_machine::Options { stack_limit: field, .. } = it else { return }; let found = Some(field); let _: Option<&usize> = found; }
    fn Options_heap_limit(it: &ctgc_machine::Options) { let ctgc_machine::Options { heap_limit: field, .. } = it else { return }; let found = Some(field); let _: Option<&usize> = found; }
    fn Options_profile(it: &ctgc_machine::Options) { let ctgc_machine::Options { profile: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn Options_hindsight(it: &ctgc_machine::Options) { let ctgc_machine::Options { hindsight: field, .. } = it else { return }; let found = Some(field); let _: Option<&bool> = found; }
    fn Options_traits(it: ctgc_machine::Options) -> impl Clone + Default + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }

    fn Outcome_result(it: &ctgc_machine::Outcome) { let ctgc_machine::Outcome { result: field, .. } = it else { return }; let found = Some(field); let _: Option<&Result<i32, ctgc_machine::Fault>> = found; }
    fn Outcome_stats(it: &ctgc_machine::Outcome) { let ctgc_machine::Outcome { stats: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_machine::Stats> = found; }
    fn Outcome_profile(it: &ctgc_machine::Outcome) { let ctgc_machine::Outcome { profile: field, .. } = it else { return }; let found = Some(field); let _: Option<&Vec<ctgc_machine::ProfileLine>> = found; }
    fn Outcome_traits(it: ctgc_machine::Outcome) -> impl Clone + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }

    fn ProfileLine_file(it: &ctgc_machine::ProfileLine) { let ctgc_machine::ProfileLine { file: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Symbol> = found; }
    fn ProfileLine_line(it: &ctgc_machine::ProfileLine) { let ctgc_machine::ProfileLine { line: field, .. } = it else { return }; let found = Some(field); let _: Option<&u32> = found; }
    fn ProfileLine_words_allocated(it: &ctgc_machine::ProfileLine) { let ctgc_machine::ProfileLine { words_allocated: field, .. } = it else { return }; let found = Some(field); let _: Option<&u64> = found; }
    fn ProfileLine_words_reused(it: &ctgc_machine::ProfileLine) { let ctgc_machine::ProfileLine { words_reused: field, .. } = it else { return }; let found = Some(field); let _: Option<&u64> = found; }
    fn ProfileLine_words_lost(it: &ctgc_machine::ProfileLine) { let ctgc_machine::ProfileLine { words_lost: field, .. } = it else { return }; let found = Some(field); let _: Option<&u64> = found; }
    fn ProfileLine_traits(it: ctgc_machine::ProfileLine) -> impl Clone + Copy + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn Site_label(it: &ctgc_machine::Site) { let ctgc_machine::Site { label: field, .. } = it else { return }; let found = Some(field); let _: Option<&String> = found; }
    fn Site_file(it: &ctgc_machine::Site) { let ctgc_machine::Site { file: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Symbol> = found; }
    fn Site_span(it: &ctgc_machine::Site) { let ctgc_machine::Site { span: field, .. } = it else { return }; let found = Some(field); let _: Option<&ctgc_hlds::Span> = found; }
    fn Site_traits(it: ctgc_machine::Site) -> impl Clone + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + std::fmt::Debug { it }

    fn Stats_words_allocated(it: &ctgc_machine::Stats) { let ctgc_machine::Stats { words_allocated: field, .. } = it else { return }; let found = Some(field); let _: Option<&u64> = found; }
    fn Stats_cells_allocated(it: &ctgc_machine::Stats) { let ctgc_machine::Stats { cells_allocated: field, .. } = it else { return }; let found = Some(field); let _: Option<&u64> = found; }
    fn Stats_cells_reused(it: &ctgc_machine::Stats) { let ctgc_machine::Stats { cells_reused: field, .. } = it else { return }; let found = Some(field); let _: Option<&u64> = found; }
    fn Stats_words_reused(it: &ctgc_machine::Stats) { let ctgc_machine::Stats { words_reused: field, .. } = it else { return }; let found = Some(field); let _: Option<&u64> = found; }
    fn Stats_words_reusable(it: &ctgc_machine::Stats) { let ctgc_machine::Stats { words_reusable: field, .. } = it else { return }; let found = Some(field); let _: Option<&Option<u64>> = found; }
    fn Stats_closure_words(it: &ctgc_machine::Stats) { let ctgc_machine::Stats { closure_words: field, .. } = it else { return }; let found = Some(field); let _: Option<&u64> = found; }
    fn Stats_array_words(it: &ctgc_machine::Stats) { let ctgc_machine::Stats { array_words: field, .. } = it else { return }; let found = Some(field); let _: Option<&u64> = found; }
    fn Stats_string_bytes(it: &ctgc_machine::Stats) { let ctgc_machine::Stats { string_bytes: field, .. } = it else { return }; let found = Some(field); let _: Option<&u64> = found; }
    fn Stats_collections(it: &ctgc_machine::Stats) { let ctgc_machine::Stats { collections: field, .. } = it else { return }; let found = Some(field); let _: Option<&u64> = found; }
    fn Stats_traits(it: ctgc_machine::Stats) -> impl Clone + Copy + Default + Eq + PartialEq + RefUnwindSafe + Send + Sync + Unpin + UnwindSafe + serde::Serialize + std::fmt::Debug { it }

    fn Streams<'a>(input: &'a mut (dyn std::io::BufRead), output: &'a mut (dyn std::io::Write), error: &'a mut (dyn std::io::Write)) -> ctgc_machine::Streams<'a> { ctgc_machine::Streams { input, output, error } }
    fn Streams_traits<'a>(it: ctgc_machine::Streams<'a>) -> impl Unpin { it }

    fn run(modules: &[ctgc_hlds::Module], entry: ctgc_hlds::ProcName, options: &ctgc_machine::Options, streams: ctgc_machine::Streams<'_>) -> ctgc_machine::Outcome { ctgc_machine::run(modules, entry, options, streams) }
}
