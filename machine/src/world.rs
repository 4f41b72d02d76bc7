//! What the I/O state stands for: the streams, the arguments and the exit status.

use std::fs::File;
use std::io::{self, BufRead, BufReader, BufWriter, ErrorKind, Read, Seek, SeekFrom, Write};
use std::time::Instant;

use rustc_hash::FxHashMap;

use crate::trap::{Result, Trap, unsupported};
use crate::{Options, Streams};

const INPUT: usize = 0;
pub const OUTPUT: usize = 1;
const ERROR: usize = 2;

enum Channel<'io> {
    Reader(BufReader<Box<dyn Read + 'io>>),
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
    /// Another handle on the channel's file, with the same position.
    file: Option<File>,
    /// The bytes that were put back, with the next to be read last.
    put_back: Vec<u8>,
}

pub struct World<'io> {
    /// Indexed by handle.
    streams: Vec<Stream<'io>>,
    /// The handles of the current input and output streams: for text, and then for bytes.
    pub current: [usize; 4],
    pub started: Instant,
    pub program_name: String,
    pub arguments: Vec<String>,
    /// The environment variables that the program has set.
    pub variables: FxHashMap<String, String>,
    pub exit_status: i64,
}

impl<'io> World<'io> {
    pub fn new(options: &Options, streams: Streams<'io>) -> Self {
        Self {
            streams: vec![
                Stream::new(
                    "<standard input>",
                    Channel::Reader(BufReader::new(Box::new(streams.input))),
                ),
                Stream::new("<standard output>", Channel::writer(streams.output)),
                Stream::new("<standard error>", Channel::writer(streams.error)),
            ],
            current: [INPUT, OUTPUT, INPUT, OUTPUT],
            started: Instant::now(),
            program_name: options.program_name.clone(),
            arguments: options.arguments.clone(),
            variables: FxHashMap::default(),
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
        let file = match mode {
            "r" => File::open(path)?,
            "a" => File::options().append(true).create(true).open(path)?,
            "x" => File::create_new(path)?,
            _ => File::create(path)?,
        };
        let channel = match mode {
            "r" => {
                let mut reader = BufReader::new(Box::new(file.try_clone()?) as Box<dyn Read>);
                if file.metadata()?.is_dir() {
                    // Opening a folder works, and only reading it says what is wrong.
                    reader.fill_buf()?;
                }
                Channel::Reader(reader)
            }
            _ => Channel::writer(file.try_clone()?),
        };
        self.streams.push(Stream { file: Some(file), ..Stream::new(path, channel) });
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
        Self { name: name.to_owned(), line: 1, channel, file: None, put_back: Vec::new() }
    }

    fn check<T>(&self, action: &str, result: io::Result<T>) -> Result<T> {
        result.or_else(|error| match error.kind() {
            ErrorKind::BrokenPipe => Err(Trap::ClosedPipe.into()),
            _ => unsupported(format!("cannot {action} {}: {}", self.name, reason(&error))),
        })
    }

    fn write(&mut self, text: &str) -> Result<()> {
        self.line = self.line.wrapping_add(text.matches('\n').count() as i64);
        self.write_bytes(text.as_bytes())
    }

    pub fn write_bytes(&mut self, bytes: &[u8]) -> Result<()> {
        let result = match &mut self.channel {
            Channel::Writer(writer) => writer.write_all(bytes),
            _ => Err(io::Error::other("it is not open for writing")),
        };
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
        self.file = None;
        result
    }

    /// The next byte; `None` at the end.
    pub fn read_byte(&mut self) -> Result<Option<u8>> {
        let result = match (self.put_back.pop(), &mut self.channel) {
            (Some(byte), _) => Ok(Some(byte)),
            (_, Channel::Reader(reader)) => reader.bytes().next().transpose(),
            _ => Err(io::Error::other("it is not open for reading")),
        };
        self.check("read", result)
    }

    /// The next character of UTF-8. Bytes that do not make one give the replacement character.
    pub fn read_char(&mut self) -> Result<Option<char>> {
        let mut bytes = [0; 4];
        let mut length = 0;
        while let Some(byte) = self.read_byte()? {
            if length > 0 && byte & 0xc0 != 0x80 {
                self.put_back_byte(byte);
                break;
            }
            self.line = self.line.wrapping_add((byte == b'\n').into());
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

    pub fn put_back_byte(&mut self, byte: u8) {
        self.put_back.push(byte);
    }

    pub fn put_back(&mut self, c: char) {
        self.line = self.line.wrapping_sub((c == '\n').into());
        self.put_back.extend(c.encode_utf8(&mut [0; 4]).bytes().rev());
    }

    /// Where in the file the next byte is read or written.
    pub fn offset(&mut self) -> io::Result<u64> {
        let file = self.file.as_mut().ok_or(ErrorKind::NotSeekable)?;
        let ahead = match &mut self.channel {
            Channel::Reader(reader) => reader.buffer().len() + self.put_back.len(),
            Channel::Writer(writer) => writer.flush().map(|()| 0)?,
            Channel::Closed => 0,
        };
        Ok(file.stream_position()?.saturating_sub(ahead as u64))
    }

    /// Moves to a place in the file, and forgets what was put back.
    pub fn seek(&mut self, place: SeekFrom) -> io::Result<u64> {
        let place = match (place, self.offset()?) {
            (SeekFrom::Current(step), from) => {
                SeekFrom::Start(from.checked_add_signed(step).ok_or(ErrorKind::InvalidInput)?)
            }
            _ => place,
        };
        let offset = self.file.as_mut().ok_or(ErrorKind::NotSeekable)?.seek(place)?;
        if let Channel::Reader(reader) = &mut self.channel {
            reader.consume(reader.buffer().len());
        }
        self.put_back.clear();
        Ok(offset)
    }
}

/// The system's message for an error, without its number.
pub fn reason(error: &io::Error) -> String {
    let text = error.to_string();
    text.split(" (os error").next().unwrap_or_default().to_owned()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn what_is_put_back_outlasts_asking_for_the_offset_but_not_a_seek() {
        let file = tempfile::NamedTempFile::new().unwrap();
        std::fs::write(&file, "abcd").unwrap();
        let input = &mut io::empty();
        let output = &mut io::sink();
        let error = &mut io::sink();
        let mut world = World::new(&Options::default(), Streams { input, output, error });
        let handle = world.open(file.path().to_str().unwrap(), "r").unwrap();
        let stream = world.stream(handle).unwrap();

        stream.seek(SeekFrom::End(-2)).unwrap();
        assert_eq!(stream.read_byte().unwrap(), Some(b'c'));
        stream.put_back_byte(b'X');
        assert_eq!(stream.offset().unwrap(), 2);
        assert_eq!(stream.read_byte().unwrap(), Some(b'X'));
        stream.put_back_byte(b'Y');
        assert_eq!(stream.seek(SeekFrom::Current(-1)).unwrap(), 1);
        assert_eq!(stream.read_byte().unwrap(), Some(b'b'));
    }
}
