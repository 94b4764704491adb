//! The one place where bytes become lines: gzip, byte-order marks, UTF-16, and all three kinds of
//! line end. Memory stays bounded, whatever the input.

use std::io::{self, Cursor, ErrorKind, Read};

use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;

use crate::model::Error;
use crate::model::limits::{MAX_LINE_BYTES, MAX_WORKBOOK_BYTES};
use crate::model::memory::{self, Growth};
use crate::solver::Watch;

const CHUNK: usize = 1 << 16;

pub struct Lines<'a> {
    source: Box<dyn Read + 'a>,
    buffer: Vec<u8>,
    /// What is before this has been handed out.
    start: usize,
    exhausted: bool,
    /// Of the last line handed out.
    pub number: usize,
    /// Whether they are a [data frame's](super::data_frame), in which a row counts as one line whatever is in it.
    pub is_data_frame: bool,
    pub watch: &'a Watch<'a>,
}

/// A file that may be a workbook.
pub enum Opened<'a> {
    Text(Lines<'a>),
    /// All of a zip archive.
    Archive(Vec<u8>),
}

impl<'a> Opened<'a> {
    pub fn of(input: impl Read + 'a, watch: &'a Watch<'a>) -> Result<Opened<'a>, Error> {
        match peek(Box::new(input))? {
            (magic, source) if magic == b"PK\x03\x04" => {
                let limited = source.take(MAX_WORKBOOK_BYTES as u64);
                Lines::of_text(limited, watch).into_bytes(0).map(Opened::Archive)
            }
            (_, source) => Lines::open(source, watch).map(Opened::Text),
        }
    }
}

impl<'a> Lines<'a> {
    pub fn open(input: impl Read + 'a, watch: &'a Watch<'a>) -> Result<Lines<'a>, Error> {
        let (mut magic, mut source) = peek(Box::new(input))?;
        if magic.starts_with(&[0x1f, 0x8b]) {
            (magic, source) = peek(Box::new(Unpacked(MultiGzDecoder::new(source))))?;
        }
        let unreadable = match magic[..] {
            [0xfd, b'7', b'z', b'X'] => Some("the file is compressed with xz; unpack it first"),
            [b'B', b'Z', b'h', b'1'..=b'9'] => {
                Some("the file is compressed with bzip2; unpack it first")
            }
            [0x28, 0xb5, 0x2f, 0xfd] => Some("the file is compressed with zstd; unpack it first"),
            [b'P', b'K', 3, 4] => {
                Some("the file is a workbook or a zip archive; save the sheet as CSV, or unpack it")
            }
            [0xd0, 0xcf, 0x11, 0xe0] => Some(
                "the file is an old or encrypted workbook; save the sheet as CSV, or all as .xlsx",
            ),
            [0xff, 0xfe, 0, 0] | [0, 0, 0xfe, 0xff] => Some("the file is UTF-32; save it as UTF-8"),
            [_, 0, _, 0] | [0, _, 0, _] if !magic.contains(&0xff) => {
                Some("the file is binary, or UTF-16 without a byte-order mark; save it as UTF-8")
            }
            _ => None,
        };
        if let Some(cause) = unreadable {
            return Err(Error::Syntax { line: 1, cause: cause.to_owned() });
        }
        let decoded =
            DecodeReaderBytesBuilder::new().utf8_passthru(true).strip_bom(true).build(source);
        Ok(Lines::of_text(decoded, watch))
    }

    /// Of bytes that need no decoding.
    pub fn of_text(text: impl Read + 'a, watch: &'a Watch<'a>) -> Lines<'a> {
        Lines {
            source: Box::new(text),
            buffer: Vec::new(),
            start: 0,
            exhausted: false,
            number: 0,
            is_data_frame: false,
            watch,
        }
    }

    pub fn of_data_frame(text: impl Read + 'a, watch: &'a Watch<'a>) -> Lines<'a> {
        Lines { is_data_frame: true, ..Lines::of_text(text, watch) }
    }

    /// The start of the input, before any line has been handed out.
    pub fn preview(&mut self) -> Result<&[u8], Error> {
        if self.buffer.is_empty() {
            self.refill()?;
        }
        Ok(&self.buffer)
    }

    /// The next line without its end, and its number.
    #[inline]
    pub fn next(&mut self) -> Result<Option<(usize, &[u8])>, Error> {
        self.watch.poll_at(self.number)?;
        loop {
            let rest = &self.buffer[self.start..];
            let length = memchr::memchr2(b'\n', b'\r', rest).unwrap_or(rest.len());
            if length > MAX_LINE_BYTES {
                let cause = format!("the line is longer than {MAX_LINE_BYTES} bytes");
                return Err(Error::Syntax { line: self.number + 1, cause });
            }
            // One byte past the end tells CR from CR LF.
            if length + 2 > rest.len() && !self.exhausted {
                self.refill()?;
                continue;
            }
            if rest.is_empty() {
                return Ok(None);
            }
            let start = self.start;
            self.start +=
                rest.len().min(length + if rest[length..].starts_with(b"\r\n") { 2 } else { 1 });
            self.number += 1;
            return Ok(Some((self.number, &self.buffer[start..start + length])));
        }
    }

    /// The buffer, and where the next line starts in it. It may end in the middle of a line.
    pub fn buffered(&self) -> (&[u8], usize) {
        (&self.buffer, self.start)
    }

    /// Passes over whole lines of the buffer, up to `start`.
    pub fn skip(&mut self, start: usize, lines: usize) {
        self.start = start;
        self.number += lines;
    }

    /// All that has not been handed out. There will be room for `expansion` times as much besides.
    pub fn into_bytes(mut self, expansion: u64) -> Result<Vec<u8>, Error> {
        let (mut bytes, mut growth) = (self.buffer.split_off(self.start), Growth::default());
        while (&mut self.source).take(CHUNK as u64).read_to_end(&mut bytes)? > 0 {
            self.watch.poll()?;
            growth.to(bytes.len(), || "reading the rest of the file".to_owned())?;
        }
        memory::ensure(expansion * bytes.len() as u64, || "reading the file's numbers".to_owned())?;
        Ok(bytes)
    }

    #[cold]
    fn refill(&mut self) -> Result<(), Error> {
        self.watch.poll()?;
        self.buffer.copy_within(self.start.., 0);
        let mut filled = self.buffer.len() - std::mem::take(&mut self.start);
        self.buffer.resize(filled + CHUNK, 0);
        let result = loop {
            match self.source.read(&mut self.buffer[filled..]) {
                Ok(0) => break Ok(()),
                Ok(count) => filled += count,
                Err(error) if error.kind() == ErrorKind::Interrupted => {}
                Err(error) => break Err(error),
            }
            if filled == self.buffer.len() {
                break Ok(());
            }
        };
        self.exhausted = filled < self.buffer.len();
        self.buffer.truncate(filled);
        Ok(result?)
    }
}

/// Says that it is the compression that is at fault, where the decoder's own words do not.
struct Unpacked<R>(MultiGzDecoder<R>);

impl<R: Read> Read for Unpacked<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        self.0.read(buffer).map_err(|error| match error.kind() {
            kind
            @ (ErrorKind::UnexpectedEof | ErrorKind::InvalidInput | ErrorKind::InvalidData) => {
                io::Error::new(kind, format!("the gzip file is cut short or damaged: {error}"))
            }
            _ => error,
        })
    }
}

/// The first four bytes, and the input with them still in it.
fn peek<'a>(mut input: Box<dyn Read + 'a>) -> io::Result<(Vec<u8>, Box<dyn Read + 'a>)> {
    let mut magic = Vec::new();
    (&mut input).take(4).read_to_end(&mut magic)?;
    Ok((magic.clone(), Box::new(Cursor::new(magic).chain(input))))
}
