//! The input feature that something was made from: its file, place, id and attributes.

use crate::source::attributes::Attributes;
use crate::source::rules::Rules;
use crate::{Assumed, Fact};
use std::collections::BTreeMap;
use std::fmt;
use std::sync::Arc;

/// A place in a file.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Place {
    /// The file as a whole.
    File,
    /// Counted from 1.
    Line(u64),
    /// The position in a list of features, counted from 0.
    Feature(usize),
}

impl Place {
    /// The place in words; nothing for the whole file.
    pub fn describe(self) -> Option<String> {
        match self {
            Self::File => None,
            Self::Line(line) => Some(format!("line {line}")),
            Self::Feature(index) => Some(format!("feature {}", index + 1)),
        }
    }
}

/// One feature of an input file.
#[derive(Clone, Debug, PartialEq)]
pub struct Source {
    /// The path as the user gave it.
    pub file: Arc<str>,
    pub place: Place,
    pub id: Option<String>,
    pub name: Option<String>,
    /// The name that the input gives it, if a correction has replaced that. Empty if it gives none.
    pub former_name: Option<Box<str>>,
    /// Its stated room number.
    pub number: Option<String>,
    pub rules: Option<Box<Rules>>,
    /// Whether it stands for an inferred door: one made for a room that has none, or from uncertain lines.
    pub is_inferred: bool,
    /// Whether its id is only a row number, and so changes with each export.
    pub has_row_id: bool,
    /// Whether its id is the handle of a CAD entity, which only looks like a room number.
    pub has_handle_id: bool,
    /// Its key, if it was read from a roomgraph output.
    pub stored_key: Option<Box<str>>,
    pub attributes: Attributes,
    /// What had to be assumed to make a feature of it. Cells and connections inherit this.
    pub assumed: Assumed,
    /// What the signs in its building call the levels, by their labels.
    pub level_signs: Option<Arc<BTreeMap<Arc<str>, String>>>,
}

impl Source {
    pub fn new(file: Arc<str>, place: Place, id: Option<String>, name: Option<String>) -> Self {
        let (is_inferred, has_row_id) = (false, false);
        Self {
            file,
            place,
            id,
            name,
            former_name: None,
            number: None,
            rules: None,
            is_inferred,
            has_row_id,
            has_handle_id: false,
            stored_key: None,
            attributes: Attributes::default(),
            assumed: Assumed::NONE,
            level_signs: None,
        }
    }

    /// Its id, if that is likely to be the same in the next export.
    pub fn lasting_id(&self) -> Option<&str> {
        self.id.as_deref().filter(|_| !self.has_row_id && !self.is_inferred)
    }

    /// Its name before any correction.
    pub fn original_name(&self) -> Option<&str> {
        self.former_name.as_deref().or(self.name.as_deref()).filter(|name| !name.is_empty())
    }

    /// The file's name without its folders, so that outputs do not depend on where it lay.
    pub fn file_name(&self) -> &str {
        let slash = self.file.bytes().rposition(|byte| matches!(byte, b'/' | b'\\'));
        slash.filter(|_| !self.is_remote()).map_or(&self.file, |at| &self.file[at + 1..])
    }

    /// Whether its file is a URI, as the external references of IndoorGML may be.
    pub fn is_remote(&self) -> bool {
        ["http://", "https://", "urn:"].iter().any(|start| self.file.starts_with(start))
    }

    /// The stated number; else a word with a digit in the name; else a short id with a digit that is no handle.
    pub fn room_number(&self) -> Option<&str> {
        let is_number =
            |word: &&str| word.len() <= 12 && word.contains(|c: char| c.is_ascii_digit());
        let in_name = || {
            self.name.as_deref()?.split_whitespace().find(|word| is_number(word) && word.len() > 2)
        };
        let id = self.id.as_deref().filter(|id| is_number(id) && !self.has_handle_id);
        self.number.as_deref().or_else(in_name).or(id)
    }

    /// The value of its attribute `building`. OpenStreetMap's tag holds a type, and so does not count.
    pub fn building(&self) -> Option<String> {
        let (_, value) =
            self.attributes.iter().find(|(name, _)| name.eq_ignore_ascii_case("building"))?;
        let is_name = |name: &String| !["", "yes"].contains(&name.trim());
        Some(value.to_string())
            .filter(|name| is_name(name) && self.attributes.get("indoor").is_none())
    }

    /// What a user would call the feature: its id, else its name, else its place.
    pub fn key(&self) -> String {
        let place = || self.place.describe().map(|place| format!("{} {place}", self.file_name()));
        self.id.clone().or_else(|| self.name.clone()).or_else(place).unwrap_or_default()
    }
}

impl fmt::Display for Source {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match (&self.id, &self.name) {
            (Some(id), Some(name)) if id != name => write!(f, "{id:?} ({})", name.escape_debug()),
            _ => write!(f, "{:?}", self.key()),
        }
    }
}

/// The rules of some features.
pub fn rules_of(sources: &[Arc<Source>]) -> impl Iterator<Item = &Rules> {
    sources.iter().filter_map(|source| source.rules.as_deref())
}

/// The absence of steps is assumed at an exit that states neither its steps nor its accessibility, or
/// whose kerb has only a typical height.
pub fn assumed_step(exit: &[Arc<Source>]) -> Assumed {
    let is_stated = rules_of(exit).any(|rules| rules.wheelchair.is_some() || rules.step.is_some());
    Assumed::when(!is_stated || has_typical_step(exit), Fact::Step)
}

/// Whether a step or kerb is stated without its height, so that a typical one stands in.
pub fn has_typical_step(sources: &[Arc<Source>]) -> bool {
    sources.iter().any(|source| {
        let step = source.rules.as_ref().and_then(|rules| rules.step);
        step.is_some_and(|step| step > 0.0) && source.assumed.contains(Fact::Step)
    })
}
