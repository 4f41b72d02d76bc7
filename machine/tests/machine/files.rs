//! Files, and streams that fail.

use std::io::{self, ErrorKind, Write};

use ctgc_machine::{FaultKind, Options, Streams};

use crate::{entry, program, run, source};

/// Writes a file, reads it back, and then writes to it though it is closed.
const COPY: &str = r#"
    :- hlds 1.
    :- module main.
    :- import io, list.
    :- pred main(in IO: io.state, out Done: io.state) is det
        vars IO1, IO2, IO3, IO4, IO5, IO6, IO7, IO8: io.state, Args, Rest: list.list(string),
            Path, Write, Read, Missing, Error1, Error2, Text, Line: string, None, Out, In: int,
            Mark: character
    :-
        io.command_line_arguments(Args, IO, IO1), Args => [Path | Rest],
        Write <= "w", Read <= "r", Text <= "one\ntwo\n", Mark <= char '>',
        io.handle_open(Path, Read, None, Missing, IO1, IO2), io.show(None, IO2),
        io.handle_open(Path, Write, Out, Error1, IO2, IO3),
        io.handle_write(Out, Text, IO3, IO4),
        io.handle_close(Out, IO4, IO5),
        io.handle_open(Path, Read, In, Error2, IO5, IO6),
        io.handle_putback(In, Mark, IO6, IO7),
        io.handle_read_line(In, Line, IO7, IO8), io.show(Line, IO8),
        io.handle_write(Out, Text, IO8, Done).
"#;

#[test]
fn a_file_is_written_and_read_back() {
    let folder = tempfile::tempdir().unwrap();
    let path = folder.path().join("file").display().to_string();
    let mut options = Options::default();
    options.arguments = vec![path.clone()];
    let run = run(&program("copy.hlds", COPY), &options);
    assert_eq!(run.output, "-1\n\">one\\n\"\n");
    assert_eq!(std::fs::read_to_string(&path).unwrap(), "one\ntwo\n");
    let message = format!("cannot write to {path}: it is not open for writing");
    assert_eq!(run.outcome.result.unwrap_err().message, message);
}

struct Failing(ErrorKind);

impl Write for Failing {
    fn write(&mut self, _: &[u8]) -> io::Result<usize> {
        Err(self.0.into())
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

#[test]
fn lost_output_is_never_a_success() {
    let modules = program("switches.hlds", &source("programs/switches.hlds"));
    for (error, result) in
        [(ErrorKind::BrokenPipe, Ok(141)), (ErrorKind::StorageFull, Err(FaultKind::Unsupported))]
    {
        let streams = Streams {
            input: &mut io::empty(),
            output: &mut Failing(error),
            error: &mut io::sink(),
        };
        let outcome = ctgc_machine::run(&modules, entry(), &Options::default(), streams);
        assert_eq!(outcome.result.map_err(|fault| fault.kind), result);
    }
}
