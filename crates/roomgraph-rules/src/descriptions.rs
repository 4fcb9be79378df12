//! Stores facts for which IndoorGML has no element in `gml:description`, as `key="value":` pairs.
//!
//! The STEMLab tools write levels in the same form. Quotes, percent signs and control characters in a
//! value are percent-encoded.

use percent_encoding::{percent_decode_str, percent_encode_byte};

/// The text of a description.
#[derive(Clone, Debug, Default)]
pub struct Notes(pub String);

impl Notes {
    pub fn add(&mut self, key: &str, value: &str) {
        self.0.reserve(key.len() + value.len() + 32);
        self.0.push_str(key);
        self.0.push_str("=\"");
        for character in value.chars() {
            match character {
                // Other characters stay readable, which the crate's `AsciiSet` does not allow beyond ASCII.
                '"' | '%' | ..' ' => self.0.push_str(percent_encode_byte(character as u8)),
                _ => self.0.push(character),
            }
        }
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

/// Decodes `%XX` escapes. If the result would not be valid UTF-8, the text is returned unchanged.
pub fn percent_decoded(text: &str) -> String {
    percent_decode_str(text).decode_utf8().map_or_else(|_| text.to_owned(), String::from)
}

#[test]
fn any_value_comes_back() {
    let mut notes = Notes::default();
    notes.add("name", "a\":type=\"b 5%\n階");
    notes.add("type", "door");
    assert_eq!(notes.0, "name=\"a%22:type=%22b 5%25%0A階\":type=\"door\":");
    assert_eq!(notes.get("name").as_deref(), Some("a\":type=\"b 5%\n階"));
    assert_eq!(notes.get("type").as_deref(), Some("door"));
    assert_eq!(Notes("level=1;desc=;".into()).get("level").as_deref(), Some("1"));
}
