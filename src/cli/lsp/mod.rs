//! `ctgc lsp`: gives the language server the analysis of the project that the editor has open.

mod view;

use std::collections::{HashMap, HashSet};
use std::path::{Path, PathBuf};
use std::process::ExitCode;

use annotate_snippets::Renderer;
use clap::Args;
use ctgc::hlds::STACK_BYTES;
use ctgc::query::Position;
use ctgc::{Cache, Callees, Progress, Translated, Workspace};
use ctgc_lsp::{Analyser, Cancel, Ending, Explanation, Fix, View};
use tempfile::TempDir;

use super::failure::Failure;
use super::search::Search;
use super::settings::Settings;
use super::{config, explain};

#[derive(Args)]
pub struct Lsp {
    /// Accepted, since some editors give it; the server always uses standard input and output
    #[arg(long)]
    stdio: bool,
    #[command(flatten)]
    search: Search,
    #[command(flatten)]
    settings: Settings,
}

pub fn lsp(args: &Lsp, no_config: bool) -> Result<ExitCode, Failure> {
    // The server needs some cache, even if the flags ask it to leave none behind.
    let spare_cache = TempDir::new().map_err(Failure::Editor)?;
    let project = Project {
        args,
        no_config,
        spare_cache: spare_cache.path(),
        root: None,
        paths: None,
        fault: None,
        texts: HashMap::new(),
        programs: Vec::new(),
    };
    let ending = ctgc_lsp::serve_stdio(project, STACK_BYTES).map_err(Failure::Editor)?;
    Ok(if ending == Ending::Orderly { ExitCode::SUCCESS } else { ExitCode::FAILURE })
}

struct Project<'a> {
    args: &'a Lsp,
    no_config: bool,
    spare_cache: &'a Path,
    /// The folder that the editor has open.
    root: Option<PathBuf>,
    /// The project's files and folders; `None` until a file is opened.
    paths: Option<Vec<PathBuf>>,
    /// Why the project's settings could not be read.
    fault: Option<String>,
    /// The open files.
    texts: HashMap<PathBuf, String>,
    programs: Vec<OpenProgram>,
}

struct OpenProgram {
    workspace: Workspace,
    /// The open files that the program names.
    files: HashSet<PathBuf>,
    /// Whether it is one of the project's. Any other program is dropped when its file is closed.
    is_in_project: bool,
}

#[derive(Clone, Default)]
struct Signal(Progress);

impl Cancel for Signal {
    fn cancel(&self) {
        self.0.cancel();
    }

    fn is_cancelled(&self) -> bool {
        self.0.is_cancelled()
    }
}

impl Project<'_> {
    /// Goes to the root of the project that has the file, and gives the project's paths. The root is the
    /// folder of the nearest `ctgc.toml`, or else the editor's, or else the file's own.
    fn enter(&mut self, file: &Path) -> Vec<PathBuf> {
        let mut above = file.ancestors().skip(1).filter(|_| !self.no_config);
        let configured = above.find(|folder| folder.join(config::FILE_NAME).is_file());
        let opened = self.root.as_deref().filter(|root| file.starts_with(root));
        let Some(root) = configured.or(opened).or(file.parent()) else { return Vec::new() };
        if std::env::set_current_dir(root).is_err() {
            return Vec::new();
        }
        self.fault =
            configured.and_then(|_| config::load().err()).map(|failure| failure.to_string());
        match &config::current().paths[..] {
            [] => Vec::from_iter(opened.map(|_| PathBuf::from("."))),
            paths => paths.to_vec(),
        }
    }

    /// Gives a file to the program that names it. A file that no program of the project names is a program
    /// of its own.
    fn open(&mut self, file: &Path) {
        if let Some(program) = self.programs.iter_mut().find(|it| it.workspace.inputs().names(file))
        {
            program.files.insert(file.to_owned());
            return;
        }
        let paths = self.paths.take().unwrap_or_else(|| self.enter(file));
        let paths = self.paths.insert(paths);
        let Lsp { search, settings, .. } = self.args;
        let inputs = search.inputs(&*paths).programs().into_iter().find(|it| it.names(file));
        let is_in_project = inputs.is_some();
        let inputs = inputs.unwrap_or_else(|| {
            let here = std::env::current_dir().unwrap_or_default();
            search.inputs([&file.strip_prefix(here).unwrap_or(file).to_owned()]).project(paths)
        });
        let cache = settings
            .caching
            .cache(&inputs.library())
            .unwrap_or_else(|| Cache::new(self.spare_cache));
        let mut workspace = Workspace::new(inputs, settings.options(), cache);
        self.texts.iter().for_each(|(file, text)| workspace.set_text(file, Some(text)));
        self.programs.push(OpenProgram {
            workspace,
            files: [file.to_owned()].into(),
            is_in_project,
        });
    }

    fn workspace_of(&mut self, file: &Path) -> Option<&mut Workspace> {
        self.programs.iter_mut().find(|it| it.files.contains(file)).map(|it| &mut it.workspace)
    }
}

impl Analyser for Project<'_> {
    type Cancel = Signal;

    fn start(&mut self, root: Option<&Path>) {
        self.root = root.map(Path::to_owned);
    }

    fn set_text(&mut self, file: &Path, text: Option<&str>) {
        match text {
            _ if !explain::is_module(&file.to_string_lossy()) => return,
            Some(text) => {
                if self.texts.insert(file.to_owned(), text.to_owned()).is_none() {
                    self.open(file);
                }
            }
            None => {
                self.texts.remove(file);
                self.programs.iter_mut().for_each(|program| _ = program.files.remove(file));
                self.programs.retain(|program| program.is_in_project || !program.files.is_empty());
            }
        }
        self.programs.iter_mut().for_each(|program| program.workspace.set_text(file, text));
    }

    fn view(&mut self, file: &Path, Signal(progress): &Signal) -> Option<View> {
        if let Some(fault) = &self.fault {
            return Some(view::of_failure(fault));
        }
        let workspace = self.workspace_of(file)?;
        match workspace.program(file, Callees::Summaries, progress) {
            Ok(found) => view::of(workspace, &found?),
            Err(error) => Some(view::of_failure(&error.to_string())),
        }
    }

    fn explain(
        &mut self,
        file: &Path,
        line: u32,
        column: u32,
        Signal(progress): &Signal,
    ) -> Option<Explanation> {
        let workspace = self.workspace_of(file)?;
        let mut callees = Callees::Summaries;
        loop {
            let found = workspace.program(file, callees, progress).ok()??;
            let position: Position = format!("{}:{line}:{column}", found.file).parse().ok()?;
            let findings = workspace.analyze(&found.program).explain(&position).ok()?.findings;
            // What keeps a cell is mostly in the code of another file.
            if found.callees == Callees::Summaries && findings.iter().any(|it| it.kept_by.is_some())
            {
                callees = Callees::Code;
                continue;
            }
            let edits = findings.iter().flat_map(|it| &it.edits).filter(|it| it.file == found.file);
            let fixes = edits.map(|it| Fix {
                title: it.title.replacen("move", "Move", 1),
                first_line: it.first_line,
                last_line: it.last_line,
                lines: it.lines.clone(),
            });
            let text =
                explain::in_words(&findings, Renderer::plain(), &|name| found.program.source(name));
            return Some(Explanation { text, fixes: fixes.collect() });
        }
    }

    fn update(&mut self, Signal(progress): &Signal) -> bool {
        let in_use = self.programs.iter_mut().filter(|program| !program.files.is_empty());
        let results = Vec::from_iter(in_use.map(|program| program.workspace.update(progress)));
        results.iter().any(|result| !matches!(result, Ok(Some(Translated::Nothing))))
    }
}
