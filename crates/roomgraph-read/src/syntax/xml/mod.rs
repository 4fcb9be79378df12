//! Walks an XML file element by element, without building a tree.
//!
//! Names are local: any prefix will do. Entities other than XML's own five are never expanded.

mod read_ahead;
mod tokens;

use crate::file::text::{HEAD, TextFile};
use compact_str::CompactString;
use quick_xml::XmlVersion;
use quick_xml::events::BytesStart;
use read_ahead::ReadAhead;
use roomgraph_model::{Error, Place};
use tokens::{TRUNCATED, Token, Tokens, explain};

/// Readers recurse into elements, so their depth is limited. Real files stay below 40.
const MAX_DEPTH: usize = 200;

pub(crate) struct Xml<'a> {
    file: &'a TextFile,
    source: Source<'a>,
    depth: usize,
}

enum Source<'a> {
    Direct(Tokens<'a>),
    ReadAhead(ReadAhead),
}

/// The start of an element.
pub(crate) struct Tag {
    pub name: CompactString,
    pub line: u64,
    attributes: Vec<(CompactString, CompactString)>,
}

impl Tag {
    pub fn attribute(&self, name: &str) -> Option<&str> {
        self.attributes.iter().find(|(key, _)| key == name).map(|(_, value)| value.as_str())
    }

    /// The namespaces that the element declares.
    pub fn namespaces(&self) -> impl Iterator<Item = &str> {
        self.attributes.iter().filter(|(key, _)| key == "xmlns").map(|(_, value)| value.as_str())
    }

    fn new(start: &BytesStart, line: u64) -> Result<Self, quick_xml::Error> {
        let mut attributes = Vec::new();
        for attribute in start.attributes().with_checks(false) {
            let attribute = attribute?;
            let key =
                if attribute.key.0.starts_with("xmlns") { "xmlns" } else { local(attribute.key.0) };
            let value = attribute.normalized_value(XmlVersion::Implicit1_0)?;
            attributes.push((key.into(), CompactString::new(value)));
        }
        Ok(Self { name: local(start.name().0).into(), line, attributes })
    }
}

fn local(name: &str) -> &str {
    name.bytes().position(|byte| byte == b':').map_or(name, |colon| &name[colon + 1..])
}

enum Step {
    Start(Option<Tag>),
    End,
    Other,
}

impl<'a> Xml<'a> {
    pub fn open(file: &'a TextFile) -> Result<Self, Error> {
        Ok(Self { file, source: Source::Direct(Tokens::open(file)?), depth: 0 })
    }

    /// Opens the file and calls `read`, in which [`Self::start_copy`] is not available. A second thread
    /// reads ahead, unless the file is small or the thread pool is busy or limited to one thread.
    pub fn ahead<T>(
        file: &'a TextFile,
        read: impl FnOnce(&mut Self) -> Result<T, Error>,
    ) -> Result<T, Error> {
        let is_worth = file.head().len() as u64 == HEAD
            && rayon::current_num_threads() > 1
            && rayon_core::current_thread_has_pending_tasks() != Some(true);
        std::thread::scope(|scope| {
            let tokens = is_worth.then(|| Tokens::open(file)).transpose()?;
            match tokens.and_then(|tokens| ReadAhead::start(tokens, scope)) {
                Some(ahead) => read(&mut Self { file, source: Source::ReadAhead(ahead), depth: 0 }),
                None => read(&mut Self::open(file)?),
            }
        })
    }

    fn line(&self) -> u64 {
        match &self.source {
            Source::Direct(tokens) => tokens.line(),
            Source::ReadAhead(ahead) => ahead.line,
        }
    }

    pub fn error(&self, cause: impl std::fmt::Display) -> Error {
        Error::in_file(&self.file.name, Place::Line(self.line()), cause)
    }

    /// The next child of the current element, which becomes current; none at its end.
    pub fn child(&mut self) -> Result<Option<Tag>, Error> {
        loop {
            match self.step(true, None)? {
                Step::Start(tag) => return Ok(tag),
                Step::End => return Ok(None),
                Step::Other => {}
            }
        }
    }

    /// All the text up to the end of the current element, trimmed.
    pub fn text(&mut self) -> Result<String, Error> {
        let text = self.exact_text()?;
        Ok(if text.trim().len() == text.len() { text } else { text.trim().to_owned() })
    }

    /// Like [`Self::text`], but not trimmed.
    pub fn exact_text(&mut self) -> Result<String, Error> {
        let mut text = String::new();
        self.finish(Some(&mut text)).map(|()| text)
    }

    /// Starts to copy the text that is read, and returns the line that this starts on.
    pub fn start_copy(&mut self) -> u64 {
        self.replace_copy(Some(Vec::new()));
        self.line()
    }

    pub fn end_copy(&mut self) -> Vec<u8> {
        self.replace_copy(None).unwrap_or_default()
    }

    fn replace_copy(&mut self, new: Option<Vec<u8>>) -> Option<Vec<u8>> {
        let Source::Direct(tokens) = &mut self.source else { return None };
        std::mem::replace(tokens.copy(), new)
    }

    /// Skips the rest of the current element.
    pub fn skip(&mut self) -> Result<(), Error> {
        self.finish(None)
    }

    fn finish(&mut self, mut text: Option<&mut String>) -> Result<(), Error> {
        let depth = self.depth;
        while self.depth >= depth && depth > 0 {
            self.step(false, text.as_deref_mut())?;
        }
        Ok(())
    }

    fn step(&mut self, wants_tag: bool, text: Option<&mut String>) -> Result<Step, Error> {
        let line = self.line();
        let token = match &mut self.source {
            Source::Direct(tokens) => tokens.next(text),
            Source::ReadAhead(ahead) => ahead.next(text),
        };
        let step = match token {
            Ok(Token::Start(_)) if self.depth >= MAX_DEPTH => {
                Err(format!("elements are nested more than {MAX_DEPTH} deep"))
            }
            Ok(Token::Start(start)) => {
                self.depth += 1;
                let tag = wants_tag.then(|| Tag::new(&start, line)).transpose();
                tag.map(Step::Start).map_err(explain)
            }
            Ok(Token::End) => {
                self.depth = self.depth.saturating_sub(1);
                Ok(Step::End)
            }
            Ok(Token::Eof) if self.depth > 0 => Err(TRUNCATED.to_owned()),
            Ok(Token::Eof) => Ok(Step::End),
            Ok(Token::Other) => Ok(Step::Other),
            Err(cause) => Err(cause),
        };
        step.map_err(|cause| self.error(cause))
    }
}
