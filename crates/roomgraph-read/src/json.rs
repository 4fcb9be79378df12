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

/// The objects in a list that is a member of the outermost object, and the text without them.
/// Only brackets, strings and the commas between those objects are looked at, which is quick.
pub(crate) fn cut_out_list<'a>(text: &'a str, quoted_key: &str) -> Option<(Vec<&'a str>, String)> {
    let (bytes, mut depth, mut at) = (text.as_bytes(), 0usize, 0);
    let (mut key, mut items, mut first, mut from) = ("", Vec::new(), None, 0);
    loop {
        at += bytes
            .get(at..)?
            .iter()
            .position(|&byte| byte == b'"' || matches!(byte | 0x20, b'{' | b'}'))?;
        let is_between = |gap: &str| text[from..at].trim_ascii() == gap;
        match (bytes[at], depth) {
            (b'"', _) => {
                let start = at;
                while *bytes.get(at + 1)? != b'"' {
                    at += if bytes[at + 1] == b'\\' { 2 } else { 1 };
                }
                at += 1;
                key = if depth == 1 { &text[start..=at] } else { key };
            }
            (b'[', 1) if key == quoted_key => (first, from) = (Some(at + 1), at + 1),
            (b'{', 2) if first.is_some() => {
                from = is_between(if items.is_empty() { "" } else { "," }).then_some(at)?
            }
            (b'}', 3) if first.is_some() => {
                items.push(&text[from..=at]);
                from = at + 1;
            }
            (b']', 2) if first.is_some() => {
                return (is_between("") && !items.is_empty())
                    .then_some((items, [&text[..first?], &text[at..]].concat()));
            }
            _ => {}
        }
        match bytes[at] {
            b'{' | b'[' => depth += 1,
            b'}' | b']' => depth = depth.checked_sub(1)?,
            _ => {}
        }
        at += 1;
    }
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

#[test]
fn a_list_is_cut_out_only_if_its_commas_are_right() {
    let cut = |text| cut_out_list(text, "\"k\"");
    let (items, rest) = cut(r#"{"a": {"k": [{}]}, "k": [{"]\"}": []}, {}], "b": 1}"#).unwrap();
    assert_eq!(
        (items, &*rest),
        (vec![r#"{"]\"}": []}"#, "{}"], r#"{"a": {"k": [{}]}, "k": [], "b": 1}"#)
    );
    assert_eq!(
        [r#"{"k": [{} {}]}"#, r#"{"k": [{},]}"#, r#"{"k": [{}, 5]}"#, r#"{"k": [{"#].map(cut),
        [None, None, None, None]
    );
}
