//! One input file: on disk, packed by gzip, or in memory. Its text is given as UTF-8, whatever
//! encoding it marks or declares.

use crate::code_page;
use crate::limits::{self, MAX_BYTES};
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use flate2::read::MultiGzDecoder;
use roomgraph_model::{Diagnostic, Error, ErrorKind, Options, Place};
use std::borrow::Cow;
use std::fs::File;
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// How many bytes are looked at to tell the encoding and the format.
pub(crate) const HEAD: u64 = 1 << 16;

const GZIP: [u8; 3] = [0x1f, 0x8b, 8];

pub(crate) struct TextFile {
    pub name: Arc<str>,
    /// None if `head` is all of it, as for a pipe, which cannot be opened twice.
    path: Option<PathBuf>,
    is_packed: bool,
    head: Vec<u8>,
    encoding: &'static Encoding,
    /// The number of its first line, which is 1 unless it is cut from a larger file.
    pub first_line: u64,
}

impl TextFile {
    /// The path `-` is the standard input.
    pub fn open(path: &Path) -> Result<Self, Error> {
        let is_stdin = path == Path::new("-");
        let name: Arc<str> = if is_stdin { "stdin".into() } else { path.to_string_lossy().into() };
        let fail = |error: io::Error| {
            Error::in_file(&name, Place::File, describe(&error))
                .of_kind(ErrorKind::Read)
                .caused_by(error)
        };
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
        let mut this =
            Self { name: name.clone(), path, is_packed, head, encoding: UTF_8, first_line: 1 };
        if is_packed {
            let head = all(this.raw()?.take(HEAD)).map_err(fail)?;
            this.head = head;
        }
        Ok(Self { encoding: encoding(&this.head), ..this })
    }

    pub fn from_bytes(name: Arc<str>, mut bytes: Vec<u8>) -> Result<Self, Error> {
        if bytes.starts_with(&GZIP) {
            let unpacked = all(unpacking(&bytes[..], bytes.len() as u64));
            bytes =
                unpacked.map_err(|error| Error::in_file(&name, Place::File, describe(&error)))?;
        }
        Ok(Self {
            name,
            path: None,
            is_packed: false,
            encoding: encoding(&bytes),
            head: bytes,
            first_line: 1,
        })
    }

    /// Where the file lies, if it can be opened there as it is.
    #[cfg(feature = "geopackage")]
    pub fn path(&self) -> Option<&Path> {
        self.path.as_deref().filter(|_| !self.is_packed)
    }

    /// The first bytes, as they are.
    pub fn head(&self) -> &[u8] {
        &self.head[..self.head.len().min(HEAD as usize)]
    }

    /// The first bytes as text, from the first character that shows.
    pub fn start(&self) -> String {
        let text = self.encoding.decode(self.head()).0;
        text.trim_start_matches(|c: char| c.is_whitespace() || c == '\u{feff}').to_owned()
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::in_file(&self.name, Place::File, cause)
    }

    fn raw(&self) -> Result<Box<dyn Read + Send + '_>, Error> {
        let Some(path) = &self.path else { return Ok(Box::new(&self.head[..])) };
        let opened = File::open(path).and_then(|file| Ok((file.metadata()?.len(), file)));
        let (size, file) =
            opened.map_err(|error| self.error(describe(&error)).of_kind(ErrorKind::Read))?;
        Ok(if self.is_packed { Box::new(unpacking(file, size)) } else { Box::new(file) })
    }

    /// All the bytes, as they are.
    pub fn bytes(&self) -> Result<Cow<'_, [u8]>, Error> {
        let Some(path) = &self.path else { return Ok(Cow::Borrowed(&self.head)) };
        let bytes = match std::fs::metadata(path) {
            Ok(meta) if meta.len() > MAX_BYTES => Err(too_large()),
            _ if self.is_packed => all(self.raw()?),
            _ => std::fs::read(path),
        };
        bytes.map(Cow::Owned).map_err(|error| self.error(describe(&error)).of_kind(ErrorKind::Read))
    }

    /// The text from its start, without a byte-order mark.
    pub fn stream(&self) -> Result<Box<dyn Read + Send + '_>, Error> {
        let mut decoder = DecodeReaderBytesBuilder::new();
        // Bytes that are no UTF-8 pass through, so that the parser can say where they are.
        decoder
            .encoding(Some(self.encoding).filter(|&e| e != UTF_8))
            .utf8_passthru(true)
            .strip_bom(true);
        Ok(Box::new(decoder.build(self.raw()?)))
    }

    /// The whole text. Bytes that are not UTF-8, with no mark, are read in the code page that the
    /// user names, else in `declared`, else in the likeliest, which is then noted.
    pub fn decode(
        &self,
        declared: Option<&'static Encoding>,
        options: &Options,
        notes: &mut Vec<Diagnostic>,
    ) -> Result<String, Error> {
        let bytes = self.bytes()?;
        if self.encoding != UTF_8 {
            return Ok(self.encoding.decode(&bytes).0.into_owned());
        }
        Ok(match String::from_utf8(bytes.into_owned()) {
            Ok(mut text) => {
                text.drain(..text.len() - text.trim_start_matches('\u{feff}').len());
                text
            }
            Err(error) => {
                let bytes = error.as_bytes();
                let encoding = code_page::choose(&self.name, bytes, declared, options, notes);
                encoding.decode(bytes).0.into_owned()
            }
        })
    }

    /// The whole text, which must be Unicode.
    pub fn whole(&self) -> Result<String, Error> {
        let bytes = all(self.stream()?)
            .map_err(|error| self.error(describe(&error)).of_kind(ErrorKind::Read))?;
        String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = Place::Line(1 + count_lines(valid));
            Error::in_file(&self.name, line, "the text is not UTF-8; save the file as UTF-8")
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

/// Fails once more than the limit has come out.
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

pub(crate) fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file".to_owned(),
        io::ErrorKind::IsADirectory => "this is a folder, not a file".to_owned(),
        _ => format!("cannot be read: {error}"),
    }
}

fn encoding(head: &[u8]) -> &'static Encoding {
    match (Encoding::for_bom(head), head) {
        (Some((marked, _)), _) => marked,
        (None, [1..=127, 0, ..]) => UTF_16LE,
        (None, [0, 1..=127, ..]) => UTF_16BE,
        // A declaration that can be read byte by byte is not in UTF-16, whatever it says.
        _ => declared(head).filter(|encoding| encoding.is_ascii_compatible()).unwrap_or(UTF_8),
    }
}

fn declared(head: &[u8]) -> Option<&'static Encoding> {
    let start = String::from_utf8_lossy(&head[..head.len().min(256)]);
    let declaration = start.trim_start().strip_prefix("<?xml")?.split("?>").next()?;
    Encoding::for_label(declaration.split_once("encoding")?.1.split(['"', '\'']).nth(1)?.as_bytes())
}
