//! The IMDF properties that an input states. Only values that IMDF allows are passed on.

use roomgraph_model::Source;
use roomgraph_model::answers::imdf_categories::has;
use roomgraph_model::options::venue::is_language;
use roomgraph_model::source::attributes::Attributes;
use serde_json::{Map, Value};

#[derive(Clone, Copy, Default)]
pub(super) struct Stated<'a>(pub Option<&'a Attributes>);

impl<'a> Stated<'a> {
    pub fn of(source: Option<&'a Source>) -> Self {
        Self(source.map(|source| &source.attributes))
    }

    pub fn text(self, name: &str) -> Option<String> {
        let (_, value) = self.0?.iter().find(|(key, _)| key.eq_ignore_ascii_case(name))?;
        Some(value.to_string().trim().to_owned()).filter(|text| !text.is_empty())
    }

    /// An object or an array, which an attribute holds as JSON text; or else null.
    pub fn json(self, name: &str) -> Value {
        let text = self.text(name).filter(|text| text.starts_with(['{', '[']));
        text.and_then(|text| serde_json::from_str(&text).ok()).unwrap_or_default()
    }

    pub fn one_of(self, name: &str, allowed: &str) -> Option<String> {
        self.text(name).filter(|text| has(allowed, text))
    }

    /// The members of a list that are allowed.
    pub fn some_of(self, name: &str, allowed: &str) -> Vec<String> {
        let text = self.text(name).unwrap_or_default();
        let words = text.split(|c: char| !c.is_alphabetic() && c != '.');
        words.filter(|word| has(allowed, word)).map(str::to_owned).collect()
    }

    /// A text in each of its languages.
    pub fn labels(self, name: &str) -> Option<Value> {
        let Value::Object(all) = self.json(name) else { return None };
        let is_valid = |(tag, text): &(String, Value)| {
            is_language(tag) && text.as_str().is_some_and(|text| !text.trim().is_empty())
        };
        let valid = Map::from_iter(all.into_iter().filter(is_valid));
        (!valid.is_empty()).then_some(Value::Object(valid))
    }

    /// The labels, unless the user has replaced them by a text that is none of them.
    pub fn labels_with(self, name: &str, text: &str) -> Option<Value> {
        let is_it = |label: &Value| label.as_str().is_some_and(|label| label.trim() == text.trim());
        self.labels(name).filter(|all| all.as_object().is_some_and(|all| all.values().any(is_it)))
    }

    pub fn phone(self) -> Option<String> {
        self.text("phone").filter(|text| {
            text.starts_with('+') && text.chars().filter(char::is_ascii_digit).count() >= 7
        })
    }

    pub fn website(self) -> Option<String> {
        self.text("website").filter(|text| {
            (text.starts_with("http://") || text.starts_with("https://")) && !text.contains(' ')
        })
    }
}

/// IMDF has null in place of an empty list.
pub(super) fn list(values: Vec<String>) -> Value {
    if values.is_empty() { Value::Null } else { values.into() }
}
