//! Takes JSON apart one level at a time, and leaves the values unparsed until they are wanted.

use crate::text::TextFile;
use roomgraph_model::source::attributes::{Attributes, Type};
use roomgraph_model::{Diagnostic, Error, Options, Place};
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::fmt;

/// The text of a file, ready to be parsed.
pub(crate) fn text_of(
    file: &TextFile,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<String, Error> {
    file.decode(None, options, notes).map(unwrapped)
}

/// JSON that starts behind a comment or a Markdown fence, with all of those made blanks, so that
/// its lines keep their numbers. Any other text stays as it is.
pub(crate) fn unwrapped(text: String) -> String {
    const LINE_MARKS: [&str; 4] = ["//", "#", "```", "~~~"];
    let is_mark =
        |rest: &str| rest.starts_with("/*") || LINE_MARKS.iter().any(|mark| rest.starts_with(mark));
    if !is_mark(text.trim_start()) {
        return text;
    }
    let (mut plain, mut rest) = (String::with_capacity(text.len()), text.as_str());
    while let Some(first) = rest.chars().next() {
        let through = |end: &str, from: usize| {
            rest[from..].find(end).map_or(rest.len(), |at| from + at + end.len())
        };
        let length = match first {
            '"' => {
                let mut is_escaped = true;
                let is_end = |c: char| {
                    !std::mem::replace(&mut is_escaped, false) && {
                        is_escaped = c == '\\';
                        c == '"'
                    }
                };
                rest.find(is_end).map_or(rest.len(), |at| at + 1)
            }
            _ if rest.starts_with("/*") => through("*/", 2),
            _ if is_mark(rest) => rest.find(['\n', '\r']).unwrap_or(rest.len()),
            _ => first.len_utf8(),
        };
        let (part, after) = rest.split_at(length);
        match is_mark(rest) {
            true => plain.extend(part.chars().map(|c| if c == '\n' { c } else { ' ' })),
            false => plain.push_str(part),
        }
        rest = after;
    }
    if plain.trim_start().starts_with(['{', '[']) { plain } else { text }
}

/// What is wrong with the syntax of a file, and where.
pub(crate) fn malformed(file: &TextFile, error: &serde_json::Error) -> Error {
    let cause = match error.is_eof() {
        true => "the file is truncated: the JSON ends too early".to_owned(),
        false => {
            format!("the JSON is not well formed at column {}: {}", error.column(), plain(error))
        }
    };
    Error::in_file(&file.name, Place::Line(error.line() as u64), cause)
}

pub(crate) fn parse<'a, T: Deserialize<'a>>(value: &'a RawValue) -> Result<T, serde_json::Error> {
    serde_json::from_str(value.get())
}

/// The message without the position that serde adds.
pub(crate) fn plain(error: &serde_json::Error) -> String {
    let message = error.to_string();
    message.rsplit_once(" at line ").map_or(&*message, |(start, _)| start).to_owned()
}

/// A string, number or truth value as text.
pub(crate) fn scalar(value: &RawValue) -> Option<Cow<'_, str>> {
    match value.get().as_bytes().first()? {
        b'"' if !value.get().contains('\\') => value.get()[1..].strip_suffix('"').map(Cow::from),
        b'"' => parse::<Text>(value).ok().map(|text| text.0),
        b'n' | b'{' | b'[' => None,
        _ => Some(value.get().into()),
    }
}

/// Any value as text: a list is joined with semicolons, and an object gives its English
/// translation, its type, the id that it refers to, or else its first member.
pub(crate) fn text(value: &RawValue) -> Option<Cow<'_, str>> {
    scalar(value).or_else(|| match Object::of(value) {
        Some(names) => scalar(
            names
                .get("en")
                .or(names.get("type"))
                .or(names.get("id"))
                .or(names.0.first().map(|(_, name)| *name))?,
        ),
        None => Some(
            parse::<Vec<&RawValue>>(value)
                .ok()?
                .into_iter()
                .filter_map(|item| scalar(item).or_else(|| scalar(Object::of(item)?.get("id")?)))
                .collect::<Vec<_>>()
                .join(";")
                .into(),
        ),
    })
}

/// Keeps a value with its type. A list or an object is kept as its JSON.
pub(crate) fn keep(name: &str, value: &RawValue, all: &mut Attributes) {
    let raw = value.get();
    match raw.as_bytes().first() {
        Some(b'n') | None => {}
        Some(b'"') => all.push(name, Type::Text, &scalar(value).unwrap_or_default()),
        Some(b't' | b'f') => all.push(name, Type::Boolean, raw),
        Some(b'{' | b'[') => {
            let compact = parse::<serde_json::Value>(value).map(|tree| tree.to_string());
            all.push(name, Type::Text, compact.as_deref().unwrap_or(raw));
        }
        _ if raw.contains(['.', 'e', 'E']) => all.push(name, Type::Real, raw),
        _ => all.push(name, Type::Integer, raw),
    }
}

/// A string that is borrowed unless it has escapes.
#[derive(Deserialize)]
struct Text<'a>(#[serde(borrow)] Cow<'a, str>);

/// A JSON object with its values unparsed.
#[derive(Default)]
pub(crate) struct Object<'a>(pub Vec<(Cow<'a, str>, &'a RawValue)>);

impl<'a> Object<'a> {
    pub fn of(value: &'a RawValue) -> Option<Self> {
        value.get().starts_with('{').then(|| parse(value).ok())?
    }

    pub fn get(&self, key: &str) -> Option<&'a RawValue> {
        self.0.iter().find(|(name, _)| name.eq_ignore_ascii_case(key)).map(|(_, value)| *value)
    }
}

impl<'a> Deserialize<'a> for Object<'a> {
    fn deserialize<D: Deserializer<'a>>(deserializer: D) -> Result<Self, D::Error> {
        deserializer.deserialize_map(Self::default())
    }
}

impl<'a> Visitor<'a> for Object<'a> {
    type Value = Self;

    fn expecting(&self, f: &mut fmt::Formatter) -> fmt::Result {
        f.write_str("an object")
    }

    fn visit_map<A: MapAccess<'a>>(mut self, mut map: A) -> Result<Self, A::Error> {
        while let Some((Text(key), value)) = map.next_entry()? {
            self.0.push((key, value));
        }
        Ok(self)
    }
}

#[test]
fn comments_and_fences_become_blanks() {
    let text = "// a\n```json\n{\"url\": \"http://b\\\"#\" /* c */}\n```";
    assert_eq!(
        unwrapped(text.to_owned()),
        "    \n       \n{\"url\": \"http://b\\\"#\"        }\n   "
    );
    assert_eq!(unwrapped("# rooms\nid,x,y".to_owned()), "# rooms\nid,x,y");
}
