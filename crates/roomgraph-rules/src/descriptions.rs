//! What IndoorGML has no element for, held in a description as `key="value":` pairs.
//!
//! That is how the STEMLab tools write a level. Quotes, percent signs and control characters in a
//! value are percent-encoded.

use std::fmt::Write;

/// The text of a description.
#[derive(Clone, Debug, Default)]
pub struct Notes(pub String);

impl Notes {
    pub fn add(&mut self, key: &str, value: &str) {
        self.0.reserve(key.len() + value.len() + 32);
        self.0.push_str(key);
        self.0.push_str("=\"");
        let mut rest = value;
        while let Some(at) = rest.bytes().position(|byte| matches!(byte, b'"' | b'%' | 0..0x20)) {
            _ = write!(self.0, "{}%{:02X}", &rest[..at], rest.as_bytes()[at]);
            rest = &rest[at + 1..];
        }
        self.0.push_str(rest);
        self.0.push_str("\":");
    }

    /// Also reads the form `level=1;` of other tools.
    pub fn get(&self, key: &str) -> Option<String> {
        let mut rest = self.0.as_str();
        while let Some((name, after)) = rest.split_once('=') {
            let (value, after) = match after.strip_prefix('"') {
                Some(quoted) => quoted.split_once('"')?,
                None => after.split_once(';').unwrap_or((after, "")),
            };
            if name.rsplit([':', ';', ' ', '\n', '\t']).next() == Some(key) {
                return Some(percent_decoded(value));
            }
            rest = after;
        }
        None
    }
}

/// Percent signs that start no escape stay, as does text whose escapes make no UTF-8.
pub fn percent_decoded(text: &str) -> String {
    let (mut bytes, mut i) = (Vec::with_capacity(text.len()), 0);
    while let Some(&byte) = text.as_bytes().get(i) {
        let digits =
            text.get(i + 1..i + 3).filter(|digits| byte == b'%' && !digits.starts_with('+'));
        let escaped = digits.and_then(|digits| u8::from_str_radix(digits, 16).ok());
        bytes.push(escaped.unwrap_or(byte));
        i += if escaped.is_some() { 3 } else { 1 };
    }
    String::from_utf8(bytes).unwrap_or_else(|_| text.to_owned())
}

#[test]
fn any_value_comes_back() {
    let mut notes = Notes::default();
    notes.add("name", "a\":type=\"b 5%\n階");
    notes.add("type", "door");
    assert_eq!(notes.get("name").as_deref(), Some("a\":type=\"b 5%\n階"));
    assert_eq!(notes.get("type").as_deref(), Some("door"));
    assert_eq!(Notes("level=1;desc=;".into()).get("level").as_deref(), Some("1"));
}
