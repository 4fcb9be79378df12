//! One input file, on disk or in memory, and possibly compressed with gzip.

use crate::file::encoding;
use crate::limits::{self, MAX_BYTES};
use encoding_rs::{Encoding, UTF_8};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use roomgraph_model::{Code, Diagnostic, Error, ErrorKind, Options, Place};
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// The number of bytes from which the format is detected.
pub(crate) const HEAD: u64 = 1 << 16;

const GZIP: [u8; 3] = [0x1f, 0x8b, 8];

pub(crate) struct TextFile {
    pub name: Arc<str>,
    /// `None` if `head` holds the whole content, as for a pipe, which cannot be opened twice.
    path: Option<PathBuf>,
    is_packed: bool,
    head: Vec<u8>,
    /// The number of the first line: 1, unless this is an extract of a larger file.
    pub first_line: u64,
}

impl TextFile {
    /// The path `-` is the standard input.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let is_stdin = path == Path::new("-");
        let name: Arc<str> = if is_stdin { "stdin".into() } else { path.to_string_lossy().into() };
        let fail = |error| read_error(&name, error);
        let file = (!is_stdin).then(|| File::open(path)).transpose().map_err(fail)?;
        let is_file = file.as_ref().is_some_and(|file| file.metadata().is_ok_and(|m| m.is_file()));
        let head = match file {
            Some(file) if is_file => all(file.take(HEAD)),
            Some(pipe) => all(pipe),
            None => all(io::stdin()),
        };
        let head = head.map_err(fail)?;
        if !is_file || (head.len() as u64) < HEAD {
            return Self::from_bytes(name, head);
        }
        let (path, is_packed) = (Some(path.to_owned()), head.starts_with(&GZIP));
        let mut this = Self { name: name.clone(), path, is_packed, head, first_line: 1 };
        if is_packed {
            let head = all(this.raw()?.take(HEAD)).map_err(fail)?;
            this.head = head;
        }
        Ok(this)
    }

    pub fn from_bytes(name: Arc<str>, mut bytes: Vec<u8>) -> Result<Self, Error> {
        if bytes.starts_with(&GZIP) {
            let unpacked = all(unpacking(&bytes[..], bytes.len() as u64));
            bytes =
                unpacked.map_err(|error| Error::in_file(&name, Place::File, describe(&error)))?;
        }
        Ok(Self { name, path: None, is_packed: false, head: bytes, first_line: 1 })
    }

    /// The path of the file, if it is on disk and not compressed.
    #[cfg(feature = "geopackage")]
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref().filter(|_| !self.is_packed)
    }

    /// The first bytes, undecoded.
    pub fn head(&self) -> &[u8] {
        &self.head[..self.head.len().min(HEAD as usize)]
    }

    /// The first bytes as text, without leading white space.
    pub fn start(&self) -> String {
        let text = UTF_8.decode(self.head()).0;
        text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}').to_owned()
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::in_file(&self.name, Place::File, cause)
    }

    pub fn error_at(&self, line: u64, cause: impl std::fmt::Display) -> Error {
        Error::in_file(&self.name, Place::Line(line), cause)
    }

    pub fn unknown_format(&self, cause: impl std::fmt::Display) -> Error {
        self.error(cause).of_kind(ErrorKind::UnknownFormat)
    }

    /// A diagnostic about a place in this file.
    pub fn note(&self, code: Code, place: Place, message: impl Into<String>) -> Diagnostic {
        let mut note = Diagnostic::new(code, message).in_file(&self.name);
        note.place = place.describe();
        note
    }

    fn raw(&self) -> Result<Box<dyn Read + Send + '_>, Error> {
        let Some(path) = &self.path else { return Ok(Box::new(&self.head[..])) };
        let opened = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
        let (size, file) = opened.map_err(|error| read_error(&self.name, error))?;
        Ok(if self.is_packed { Box::new(unpacking(file, size)) } else { Box::new(file) })
    }

    /// The whole content, undecoded.
    pub fn bytes(&self) -> Result<Cow<'_, [u8]>, Error> {
        let Some(path) = &self.path else { return Ok(Cow::Borrowed(&self.head)) };
        let bytes = match std::fs::metadata(path) {
            Ok(meta) if meta.len() > MAX_BYTES => Err(too_large()),
            _ if self.is_packed => all(self.raw()?),
            _ => std::fs::read(path),
        };
        bytes.map(Cow::Owned).map_err(|error| read_error(&self.name, error))
    }

    /// The text as a UTF-8 stream. A byte-order mark takes precedence over `declared`.
    pub fn stream(
        &self,
        declared: Option<&'static Encoding>,
    ) -> Result<Box<dyn Read + Send + '_>, Error> {
        let mut decoder = DecodeReaderBytesBuilder::new();
        // Invalid UTF-8 passes through, so that the parser can report its line.
        decoder.encoding(declared).bom_override(true).utf8_passthru(true).strip_bom(true);
        Ok(Box::new(decoder.build(self.raw()?)))
    }

    /// The whole text, in the encoding that [`encoding::choose`] selects.
    pub fn decode(
        &self,
        declared: Option<&'static Encoding>,
        options: &Options,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<String, Error> {
        let bytes = self.bytes()?;
        let encoding = encoding::choose(&self.name, &bytes, declared, options, notes);
        Ok(encoding.decode(&bytes).0.into_owned())
    }

    /// The whole text, which must be Unicode.
    pub fn whole(&self) -> Result<String, Error> {
        let bytes = all(self.stream(None)?).map_err(|error| read_error(&self.name, error))?;
        String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            self.error_at(1 + count_lines(valid), "the text is not UTF-8; save the file as UTF-8")
        })
    }
}

fn too_large() -> io::Error {
    io::Error::other(format!("it is over the limit of {} GiB", MAX_BYTES >> 30))
}

fn all(reader: impl Read) -> io::Result<Vec<u8>> {
    let mut bytes = Vec::new();
    let count = reader.take(MAX_BYTES + 1).read_to_end(&mut bytes)?;
    if count as u64 > MAX_BYTES { Err(too_large()) } else { Ok(bytes) }
}

fn unpacking<R: Read>(packed: R, size: u64) -> Unpacking<R> {
    Unpacking { inner: MultiGzDecoder::new(packed), limit: limits::unpacked(size), count: 0 }
}

/// A gzip decoder that fails when its output exceeds the limit.
struct Unpacking<R> {
    inner: MultiGzDecoder<R>,
    limit: u64,
    count: u64,
}

impl<R: Read> Read for Unpacking<R> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let damaged =
            |error| io::Error::other(format!("the gzip data is damaged or truncated ({error})"));
        let count = self.inner.read(buffer).map_err(damaged)?;
        self.count += count as u64;
        match self.count > self.limit {
            true => Err(io::Error::other(limits::too_much_unpacked(self.limit))),
            false => Ok(count),
        }
    }
}

pub(crate) fn count_lines(bytes: &[u8]) -> u64 {
    bytes.iter().filter(|&&byte| byte == b'\n').count() as u64
}

pub(crate) fn read_error(file: impl std::fmt::Display, error: io::Error) -> Error {
    Error::in_file(file, Place::File, describe(&error)).of_kind(ErrorKind::Read).caused_by(error)
}

pub(crate) fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file".to_owned(),
        io::ErrorKind::IsADirectory => "this is a folder, not a file".to_owned(),
        _ => format!("cannot be read: {error}"),
    }
}
