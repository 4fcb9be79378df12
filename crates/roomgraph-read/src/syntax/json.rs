//! Parses JSON one level at a time, and leaves each value unparsed until it is needed.

use crate::file::text::TextFile;
use itertools::Itertools;
use roomgraph_model::Error;
use roomgraph_model::source::attributes::{Attributes, Type};
use serde::Deserialize;
use serde::de::{Deserializer, MapAccess, Visitor};
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::fmt;

/// Whether the text starts with a comment or a Markdown code fence, neither of which JSON allows.
pub(crate) fn starts_with_markup(text: &str) -> bool {
    ["//", "/*", "#", "```", "~~~"].iter().any(|mark| text.starts_with(mark))
}

/// A syntax error, with its file and line.
pub(crate) fn malformed(file: &TextFile, error: &serde_json::Error) -> Error {
    let cause = if starts_with_markup(&file.start()) {
        "JSON cannot have comments or Markdown code fences; remove them".to_owned()
    } else if error.is_eof() {
        "the file is truncated: the JSON ends too early".to_owned()
    } else {
        format!("the JSON is not well formed at column {}: {}", error.column(), plain(error))
    };
    file.error_at(error.line() as u64, cause)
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
    scalar(value).or_else(|| {
        if let Some(names) = Object::of(value) {
            let preferred = ["en", "type", "id"].into_iter().find_map(|key| names.get(key));
            return scalar(preferred.or(names.0.first().map(|(_, name)| *name))?);
        }
        let text = |item| scalar(item).or_else(|| Object::of(item)?.scalar("id"));
        Some(parse::<Vec<&RawValue>>(value).ok()?.into_iter().filter_map(text).join(";").into())
    })
}

/// Stores a value as a typed attribute. An array or object is stored as its JSON text.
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

    /// A member that is a string, number or boolean, as text.
    pub fn scalar(&self, key: &str) -> Option<Cow<'a, str>> {
        scalar(self.get(key)?)
    }

    /// Like [`Self::scalar`], but empty if there is no such member.
    pub fn string(&self, key: &str) -> String {
        self.scalar(key).unwrap_or_default().into_owned()
    }

    /// A member that is an object; empty if there is none.
    pub fn object(&self, key: &str) -> Self {
        self.get(key).and_then(Self::of).unwrap_or_default()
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
