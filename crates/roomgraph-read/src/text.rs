//! Opens a text file as UTF-8, whatever encoding it marks or declares.

use crate::code_page;
use crate::limits::MAX_BYTES;
use encoding_rs::{Encoding, UTF_8, UTF_16BE, UTF_16LE};
use encoding_rs_io::DecodeReaderBytesBuilder;
use roomgraph_model::{Diagnostic, Error, Options, Place};
use std::borrow::Cow;
use std::fs::{self, File};
use std::io::{self, Read};
use std::path::{Path, PathBuf};
use std::sync::Arc;

/// How many bytes are looked at to tell the encoding and the format.
const HEAD: u64 = 1 << 16;

pub(crate) struct TextFile {
    pub name: Arc<str>,
    path: PathBuf,
    /// The start of the file; all of it for a pipe, which cannot be opened twice.
    head: Vec<u8>,
    is_whole: bool,
    encoding: &'static Encoding,
}

impl TextFile {
    pub fn open(path: &Path) -> Result<Self, Error> {
        let name: Arc<str> = path.to_string_lossy().into();
        let read_head = || -> io::Result<(Vec<u8>, bool)> {
            let (file, mut head) = (File::open(path)?, Vec::new());
            let limit = if file.metadata()?.is_file() { HEAD } else { u64::MAX };
            let count = file.take(limit).read_to_end(&mut head)?;
            Ok((head, (count as u64) < limit))
        };
        let (head, is_whole) =
            read_head().map_err(|error| Error::in_file(&name, Place::File, describe(&error)))?;
        Ok(Self { name, path: path.to_owned(), encoding: encoding(&head), head, is_whole })
    }

    pub fn from_bytes(name: Arc<str>, bytes: Vec<u8>) -> Self {
        let encoding = encoding(&bytes);
        Self { name, path: PathBuf::new(), head: bytes, is_whole: true, encoding }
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

    /// All the bytes, as they are.
    pub fn bytes(&self) -> Result<Cow<'_, [u8]>, Error> {
        if self.is_whole {
            return Ok(Cow::Borrowed(&self.head));
        }
        if fs::metadata(&self.path).is_ok_and(|meta| meta.len() > MAX_BYTES) {
            return Err(
                self.error(format!("the file is over the limit of {} GiB", MAX_BYTES >> 30))
            );
        }
        fs::read(&self.path).map(Cow::Owned).map_err(|error| self.error(describe(&error)))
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
        let encoding = match self.encoding {
            marked if marked != UTF_8 => marked,
            _ => code_page::choose(&self.name, &bytes, declared, options, notes),
        };
        Ok(encoding.decode(&bytes).0.into_owned())
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::in_file(&self.name, Place::File, cause)
    }

    pub fn first_character(&self) -> Option<char> {
        self.encoding.decode(&self.head).0.chars().find(|c| !c.is_whitespace() && *c != '\u{feff}')
    }

    /// The text from its start, without a byte-order mark.
    pub fn stream(&self) -> Result<Box<dyn Read + '_>, Error> {
        let bytes: Box<dyn Read> = match self.is_whole {
            true => Box::new(&self.head[..]),
            false => {
                Box::new(File::open(&self.path).map_err(|error| self.error(describe(&error)))?)
            }
        };
        let mut decoder = DecodeReaderBytesBuilder::new();
        // Bytes that are no UTF-8 pass through, so that the parser can say where they are.
        decoder
            .encoding(Some(self.encoding).filter(|&e| e != UTF_8))
            .utf8_passthru(true)
            .strip_bom(true);
        Ok(Box::new(decoder.build(bytes)))
    }

    pub fn whole(&self) -> Result<String, Error> {
        let mut bytes = Vec::new();
        self.stream()?.read_to_end(&mut bytes).map_err(|error| self.error(describe(&error)))?;
        String::from_utf8(bytes).map_err(|error| {
            let valid = &error.as_bytes()[..error.utf8_error().valid_up_to()];
            let line = Place::Line(1 + count_lines(valid));
            Error::in_file(&self.name, line, "the text is not UTF-8; save the file as UTF-8")
        })
    }
}

pub(crate) fn count_lines(bytes: &[u8]) -> u64 {
    bytes.iter().filter(|&&byte| byte == b'\n').count() as u64
}

fn describe(error: &io::Error) -> String {
    match error.kind() {
        io::ErrorKind::NotFound => "no such file".to_owned(),
        io::ErrorKind::IsADirectory => "this is a folder; name the files in it".to_owned(),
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
