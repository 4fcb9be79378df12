//! Tokenises XML on a second thread, while the first thread interprets the tokens.
//!
//! Tokenising is about 30% of the processor time to convert a large CityGML file.

use super::tokens::{Token, Tokens};
use quick_xml::events::BytesStart;
use std::ops::Range;
use std::sync::mpsc::{Receiver, sync_channel};
use std::thread::{Builder, Scope};

/// The most tokens and bytes in a batch, and the most batches in the queue.
const TOKENS: usize = 4096;
const BYTES: usize = 1 << 17;
const WAITING: usize = 6;

enum StoredToken {
    /// Its place in the batch's text, and the length of its name.
    Start(Range<usize>, usize),
    End,
    Text(Range<usize>),
    Eof,
    Fault(Box<str>),
}

#[derive(Default)]
struct Batch {
    /// Each with the line that it ends on.
    stored: Vec<(StoredToken, u64)>,
    text: String,
}

impl Batch {
    fn read(tokens: &mut Tokens) -> Self {
        let (mut stored, mut text) = (Vec::with_capacity(TOKENS), String::with_capacity(2 * BYTES));
        while stored.len() < TOKENS && text.len() < BYTES && !is_final(&stored) {
            let from = text.len();
            let cut = match tokens.next(Some(&mut text)) {
                Ok(Token::Start(start)) => {
                    text.push_str(&start);
                    StoredToken::Start(from..text.len(), start.name().0.len())
                }
                Ok(Token::End) => StoredToken::End,
                Ok(Token::Other) => StoredToken::Text(from..text.len()),
                Ok(Token::Eof) => StoredToken::Eof,
                Err(cause) => StoredToken::Fault(cause.into()),
            };
            stored.push((cut, tokens.line()));
        }
        Self { stored, text }
    }
}

fn is_final(stored: &[(StoredToken, u64)]) -> bool {
    matches!(stored.last(), Some((StoredToken::Eof | StoredToken::Fault(_), _)))
}

/// Yields the same tokens as [`Tokens`]. Its thread ends when it is dropped.
pub(super) struct ReadAhead {
    batches: Receiver<Batch>,
    batch: Batch,
    taken: usize,
    pub line: u64,
}

impl ReadAhead {
    /// Returns `None` if no thread can be started.
    pub fn start<'s, 'a: 's>(mut tokens: Tokens<'a>, scope: &'s Scope<'s, '_>) -> Option<Self> {
        let ((sender, batches), line) = (sync_channel(WAITING), tokens.line());
        let cut = move || {
            loop {
                let batch = Batch::read(&mut tokens);
                if is_final(&batch.stored) | sender.send(batch).is_err() {
                    break;
                }
            }
        };
        Builder::new().spawn_scoped(scope, cut).ok()?;
        Some(Self { batches, batch: Batch::default(), taken: 0, line })
    }

    pub fn next(&mut self, text: Option<&mut String>) -> Result<Token<'_>, String> {
        if self.taken == self.batch.stored.len() {
            (self.batch, self.taken) = (self.batches.recv().unwrap_or_default(), 0);
        }
        let Some((cut, line)) = self.batch.stored.get(self.taken) else { return Ok(Token::Eof) };
        (self.taken, self.line) = (self.taken + 1, *line);
        Ok(match cut {
            StoredToken::Start(place, name) => {
                Token::Start(BytesStart::from_content(&self.batch.text[place.clone()], *name))
            }
            StoredToken::End => Token::End,
            StoredToken::Text(place) => {
                if let Some(text) = text {
                    text.push_str(&self.batch.text[place.clone()]);
                }
                Token::Other
            }
            StoredToken::Eof => Token::Eof,
            StoredToken::Fault(cause) => return Err(cause.to_string()),
        })
    }
}

#[test]
fn it_gives_what_is_cut_in_place_and_then_the_same_fault() {
    let xml = format!("<a>{}</c>", "<b k='1'>x &amp; y\r\n</b><![CDATA[<]]><e/>".repeat(2000));
    let file = crate::file::text::TextFile::from_bytes("a.xml".into(), xml.into()).unwrap();
    let told = |token: Result<Token, String>| match token? {
        Token::Start(start) => Ok::<_, String>(format!("{} in {}", start.name().0, &*start)),
        other => Ok(matches!(other, Token::End).to_string()),
    };
    std::thread::scope(|scope| {
        let mut ahead = ReadAhead::start(Tokens::open(&file).unwrap(), scope).unwrap();
        let (mut direct, mut texts) =
            (Tokens::open(&file).unwrap(), [String::new(), String::new()]);
        loop {
            let token = told(direct.next(Some(&mut texts[0])));
            assert_eq!(
                (&told(ahead.next(Some(&mut texts[1]))), ahead.line),
                (&token, direct.line())
            );
            if token.is_err() {
                break;
            }
        }
        assert_eq!((&texts[0], ahead.line), (&texts[1], 2001));
    });
}
