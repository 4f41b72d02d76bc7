//! The errors that end a command.

use std::io;

#[derive(Debug, thiserror::Error)]
pub enum Failure {
    #[error(transparent)]
    Load(#[from] ctgc::LoadError),
    #[error(transparent)]
    Query(#[from] ctgc::query::QueryError),
    #[error(transparent)]
    Build(#[from] ctgc::backend::BuildError),
    #[error(
        "will not replace {0}, which ctgc did not write\nhelp: give --emit-c a folder of its own"
    )]
    NotOurs(String),
    #[error("Make cannot be given the name \"{0}\"; rename it, or give another way to it")]
    NotForMake(String),
    #[error("cannot write {what}: {source}")]
    Write { what: String, source: io::Error },
    #[error(
        "will not write {output}: it is the same file as {other}\nhelp: give the output another path"
    )]
    SameFile { output: String, other: String },
    #[error("cannot use {file} as {role}: {why}\nhelp: {help}")]
    Unusable { file: String, role: &'static str, why: String, help: &'static str },
    /// Bad usage that the parser of the command line cannot see.
    #[error("{0}")]
    Usage(String),
    #[error("{file}:{line}: {why}")]
    Config { file: String, line: usize, why: String },
    #[error("cannot serve the editor: {0}")]
    Editor(io::Error),
    #[error("cannot find the user's data folder\nhelp: name one with CTGC_DATA_DIR")]
    NoDataFolder,
    #[error(
        "cannot fetch {revision} from {repository}: {why}\n\
         help: a copy of Mercury's source will do as well; name it with --stdlib or CTGC_STDLIB"
    )]
    Fetch { revision: String, repository: String, why: String },
    #[error("the program has no type `{0}`; write it as NAME/ARITY or MODULE.NAME/ARITY")]
    NoSuchType(String),
    #[error("several types are called `{name}`: {all}")]
    SeveralTypes { name: String, all: String },
    #[error("{0} has no predicate main/2")]
    NoMain(String),
    #[error("the named modules have no predicate or function `{name}`; {hint}")]
    NoSuchName { name: String, hint: String },
}
