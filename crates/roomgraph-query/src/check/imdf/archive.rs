//! The features of an IMDF archive, and the faults found in them.

use super::types::Type;
use roomgraph_model::Place;
use roomgraph_model::report::fault::{Fault, Rule};
use serde_json::Value;
use std::collections::HashMap;

#[derive(Default)]
pub struct Findings {
    /// What the specification calls violations.
    pub faults: Vec<Fault>,
    pub warnings: Vec<Fault>,
    pub units: usize,
}

pub(super) struct Feature<'a> {
    pub id: &'a str,
    pub kind: &'static Type,
    pub file: &'a str,
    pub rank: usize,
    pub geometry: &'a Value,
    pub properties: &'a Value,
}

pub(super) struct Archive<'a> {
    pub features: Vec<Feature<'a>>,
    pub by_id: HashMap<&'a str, usize>,
}

impl<'a> Feature<'a> {
    pub fn get(&self, name: &str) -> &'a Value {
        &self.properties[name]
    }

    /// The ids in a property that holds one or several.
    pub fn ids(&self, name: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        each(self.get(name)).filter_map(Value::as_str)
    }

    /// In the name of the rule, `_` stands for the type.
    pub fn fault(&self, code: Rule, rule: &str, what: impl std::fmt::Display) -> Fault {
        let message = format!("{} {:?} {what}", self.kind.name(), self.id);
        let place = format!("{}, feature {}", self.file, self.rank + 1);
        in_file(code, &rule.replace('_', self.kind.title), &place, message).and(self.id)
    }

    pub fn is(&self, title: &str) -> bool {
        self.kind.title == title
    }
}

/// The members of a list, or else the value itself unless it is null.
pub(super) fn each(value: &Value) -> impl Iterator<Item = &Value> {
    let members = value.as_array().map_or(std::slice::from_ref(value), Vec::as_slice);
    members.iter().filter(|member| !member.is_null())
}

pub(super) fn in_file(code: Rule, rule: &str, file: &str, message: String) -> Fault {
    let mut fault = Fault::new(code, "", Place::File, message);
    (fault.ids, fault.rule, fault.place) =
        (Vec::new(), Some(rule.to_owned()), Some(file.to_owned()));
    fault
}

impl<'a> Archive<'a> {
    pub fn all(&self, title: &str) -> impl Iterator<Item = &Feature<'a>> {
        self.features.iter().filter(move |feature| feature.is(title))
    }

    pub fn find(&self, id: &str) -> Option<&Feature<'a>> {
        Some(&self.features[*self.by_id.get(id)?])
    }
}
