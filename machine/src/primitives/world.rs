//! What the I/O state stands for: the streams, the arguments and the exit status.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, ErrorKind, Write};

use crate::trap::{Result, Trap, unsupported};
use crate::{Options, Streams};

const INPUT: usize = 0;
const OUTPUT: usize = 1;
const ERROR: usize = 2;

enum Channel<'io> {
    Reader(Box<dyn BufRead + 'io>),
    Writer(BufWriter<Box<dyn Write + 'io>>),
    Closed,
}

impl<'io> Channel<'io> {
    fn writer(writer: impl Write + 'io) -> Self {
        Self::Writer(BufWriter::new(Box::new(writer)))
    }
}

pub struct Stream<'io> {
    pub name: String,
    pub line: i64,
    channel: Channel<'io>,
    /// The characters that were put back, with the next to be read last.
    put_back: Vec<char>,
}

pub struct World<'io> {
    /// Indexed by handle.
    streams: Vec<Stream<'io>>,
    /// The handles of the current input and output streams.
    pub current: [usize; 2],
    pub program_name: String,
    pub arguments: Vec<String>,
    pub exit_status: i64,
}

impl<'io> World<'io> {
    pub fn new(options: &Options, streams: Streams<'io>) -> Self {
        Self {
            streams: vec![
                Stream::new("<standard input>", Channel::Reader(Box::new(streams.input))),
                Stream::new("<standard output>", Channel::writer(streams.output)),
                Stream::new("<standard error>", Channel::writer(streams.error)),
            ],
            current: [INPUT, OUTPUT],
            program_name: options.program_name.clone(),
            arguments: options.arguments.clone(),
            exit_status: 0,
        }
    }

    pub fn stream(&mut self, handle: usize) -> Result<&mut Stream<'io>> {
        self.streams.get_mut(handle).ok_or_else(|| Trap::IllTyped.into())
    }

    /// A stream that is about to be read. A prompt is shown before the program waits for its reply.
    pub fn reader(&mut self, handle: usize) -> Result<&mut Stream<'io>> {
        if handle == INPUT {
            self.streams[OUTPUT].flush_if_pending()?;
        }
        self.stream(handle)
    }

    /// Opens a file in the manner of C's `fopen`, and gives its handle.
    pub fn open(&mut self, path: &str, mode: &str) -> io::Result<usize> {
        let channel = match mode {
            "r" => {
                let mut reader = BufReader::new(File::open(path)?);
                if reader.get_ref().metadata()?.is_dir() {
                    // Opening a folder works, and only reading it says what is wrong.
                    reader.fill_buf()?;
                }
                Channel::Reader(Box::new(reader))
            }
            "a" => Channel::writer(File::options().append(true).create(true).open(path)?),
            "x" => Channel::writer(File::create_new(path)?),
            _ => Channel::writer(File::create(path)?),
        };
        self.streams.push(Stream::new(path, channel));
        Ok(self.streams.len() - 1)
    }

    pub fn write(&mut self, handle: usize, text: &str) -> Result<()> {
        if handle == ERROR { self.write_error(text) } else { self.stream(handle)?.write(text) }
    }

    /// Writes at once, and after all that has gone to standard output.
    pub fn write_error(&mut self, text: &str) -> Result<()> {
        self.streams[OUTPUT].flush_if_pending()?;
        self.streams[ERROR].write(text)?;
        self.streams[ERROR].flush()
    }

    /// Flushes every stream, and gives the first error.
    pub fn flush_all(&mut self) -> Result<()> {
        let results: Vec<_> = self.streams.iter_mut().map(Stream::flush).collect();
        results.into_iter().collect()
    }
}

impl<'io> Stream<'io> {
    fn new(name: &str, channel: Channel<'io>) -> Self {
        Self { name: name.to_owned(), line: 1, channel, put_back: Vec::new() }
    }

    fn check<T>(&self, action: &str, result: io::Result<T>) -> Result<T> {
        result.or_else(|error| match error.kind() {
            ErrorKind::BrokenPipe => Err(Trap::ClosedPipe.into()),
            _ => unsupported(format!("cannot {action} {}: {}", self.name, reason(&error))),
        })
    }

    fn write(&mut self, text: &str) -> Result<()> {
        let result = match &mut self.channel {
            Channel::Writer(writer) => writer.write_all(text.as_bytes()),
            _ => Err(io::Error::other("it is not open for writing")),
        };
        self.line = self.line.wrapping_add(text.matches('\n').count() as i64);
        self.check("write to", result)
    }

    pub fn flush(&mut self) -> Result<()> {
        let Channel::Writer(writer) = &mut self.channel else { return Ok(()) };
        let result = writer.flush();
        self.check("write to", result)
    }

    fn flush_if_pending(&mut self) -> Result<()> {
        match &self.channel {
            Channel::Writer(writer) if !writer.buffer().is_empty() => self.flush(),
            _ => Ok(()),
        }
    }

    pub fn close(&mut self) -> Result<()> {
        let result = self.flush();
        self.channel = Channel::Closed;
        result
    }

    /// The next character; `None` at the end.
    pub fn read_char(&mut self) -> Result<Option<char>> {
        let result = match (self.put_back.pop(), &mut self.channel) {
            (Some(c), _) => Ok(Some(c)),
            (_, Channel::Reader(reader)) => decode(reader),
            _ => Err(io::Error::other("it is not open for reading")),
        };
        let next = self.check("read", result)?;
        self.line = self.line.wrapping_add((next == Some('\n')).into());
        Ok(next)
    }

    pub fn put_back(&mut self, c: char) {
        self.line = self.line.wrapping_sub((c == '\n').into());
        self.put_back.push(c);
    }
}

/// Reads one character of UTF-8. Bytes that do not make one give the replacement character.
fn decode(reader: &mut dyn BufRead) -> io::Result<Option<char>> {
    let (mut bytes, mut length) = ([0; 4], 0);
    while let Some(&byte) = reader.fill_buf()?.first() {
        if length > 0 && byte & 0xc0 != 0x80 {
            break;
        }
        reader.consume(1);
        bytes[length] = byte;
        length += 1;
        match str::from_utf8(&bytes[..length]) {
            Ok(text) => return Ok(text.chars().next()),
            Err(error) if error.error_len().is_some() => break,
            Err(_) => {}
        }
    }
    Ok((length > 0).then_some(char::REPLACEMENT_CHARACTER))
}

/// The system's words for an error, without its number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}
