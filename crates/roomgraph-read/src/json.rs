//! Takes JSON apart one level at a time, and leaves the values unparsed until they are wanted.

use crate::text::TextFile;
use roomgraph_model::{Error, Place};
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::fmt;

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
        b'"' => parse::<Text>(value).ok().map(|text| text.0),
        b'n' | b'{' | b'[' => None,
        _ => Some(value.get().into()),
    }
}

/// Any value as text: a list is joined with semicolons, and an object gives its English
/// translation, its type, or else its first member.
pub(crate) fn text(value: &RawValue) -> Option<Cow<'_, str>> {
    scalar(value).or_else(|| match Object::of(value) {
        Some(names) => scalar(
            names.get("en").or(names.get("type")).or(names.0.first().map(|(_, name)| *name))?,
        ),
        None => Some(
            parse::<Vec<&RawValue>>(value)
                .ok()?
                .into_iter()
                .filter_map(scalar)
                .collect::<Vec<_>>()
                .join(";")
                .into(),
        ),
    })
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
