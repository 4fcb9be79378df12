//! Tokenises XML into start tags, end tags and text, and counts its lines.

use crate::file::text::{TextFile, count_lines};
use encoding_rs::{Encoding, UTF_8};
use quick_xml::Reader;
use quick_xml::errors::SyntaxError;
use quick_xml::events::{BytesStart, Event};
use roomgraph_model::Error;
use std::io::{self, BufRead, BufReader, Read};

pub(super) enum Token<'t> {
    Start(BytesStart<'t>),
    End,
    Other,
    Eof,
}

pub(super) struct Tokens<'a> {
    reader: Reader<Counted<'a>>,
    buffer: Vec<u8>,
}

impl<'a> Tokens<'a> {
    pub fn open(file: &'a TextFile) -> Result<Self, Error> {
        let inner = BufReader::with_capacity(1 << 16, file.stream(declared_encoding(file.head()))?);
        let mut reader = Reader::from_reader(Counted { inner, line: file.first_line, copy: None });
        reader.config_mut().expand_empty_elements = true;
        Ok(Self { reader, buffer: Vec::new() })
    }

    /// The line on which the last token ends.
    pub fn line(&self) -> u64 {
        self.reader.get_ref().line
    }

    /// The buffer that receives a copy of everything that is read.
    pub fn copy(&mut self) -> &mut Option<Vec<u8>> {
        &mut self.reader.get_mut().copy
    }

    /// The next token, or what is wrong. Any text is appended to `text`.
    pub fn next(&mut self, text: Option<&mut String>) -> Result<Token<'_>, String> {
        self.buffer.clear();
        Ok(match self.reader.read_event_into(&mut self.buffer).map_err(explain)? {
            Event::Start(start) => Token::Start(start),
            Event::End(_) => Token::End,
            Event::Eof => Token::Eof,
            event => {
                if let Some(text) = text {
                    append(&event, text);
                }
                Token::Other
            }
        })
    }
}

/// The encoding in the XML declaration, if that is not UTF-8.
fn declared_encoding(head: &[u8]) -> Option<&'static Encoding> {
    let first = Reader::from_reader(head.trim_ascii_start()).read_event().ok()?;
    let Event::Decl(declaration) = first else { return None };
    let encoding = Encoding::for_label(declaration.encoding()?.ok()?.as_bytes())?;
    // A declaration that is readable as ASCII cannot be in UTF-16, whatever it says.
    (encoding.is_ascii_compatible() && encoding != UTF_8).then_some(encoding)
}

pub(super) const TRUNCATED: &str = "the file is truncated: it ends in the middle of an element";

pub(super) fn explain(error: quick_xml::Error) -> String {
    match error {
        quick_xml::Error::Syntax(cause) if cause != SyntaxError::InvalidBangMarkup => {
            TRUNCATED.to_owned()
        }
        quick_xml::Error::Encoding(_) => {
            "the text is not UTF-8; declare its encoding, or save the file as UTF-8".to_owned()
        }
        quick_xml::Error::Io(cause) => crate::file::text::describe(&cause),
        _ => format!("the XML is not well formed: {error}"),
    }
}

fn append(event: &Event, text: &mut String) {
    match event {
        Event::Text(part) => text.push_str(&part.xml10_content()),
        Event::CData(part) => text.push_str(&part.xml10_content()),
        Event::GeneralRef(name) => {
            match (name.resolve_char_ref(), quick_xml::escape::resolve_xml_entity(name)) {
                (Ok(Some(character)), _) => text.push(character),
                (_, Some(entity)) => text.push_str(entity),
                _ => text.extend(["&", name, ";"]),
            }
        }
        _ => {}
    }
}

/// Counts the lines that have been consumed.
struct Counted<'a> {
    inner: BufReader<Box<dyn Read + Send + 'a>>,
    line: u64,
    /// What has been consumed since a copy was started.
    copy: Option<Vec<u8>>,
}

impl Read for Counted<'_> {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let count = self.inner.read(buffer)?;
        self.line += count_lines(&buffer[..count]);
        if let Some(copy) = &mut self.copy {
            copy.extend_from_slice(&buffer[..count]);
        }
        Ok(count)
    }
}

impl BufRead for Counted<'_> {
    fn fill_buf(&mut self) -> io::Result<&[u8]> {
        self.inner.fill_buf()
    }

    fn consume(&mut self, count: usize) {
        let bytes = self.inner.buffer().get(..count).unwrap_or_default();
        self.line += count_lines(bytes);
        if let Some(copy) = &mut self.copy {
            copy.extend_from_slice(bytes);
        }
        self.inner.consume(count);
    }
}
