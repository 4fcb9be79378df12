//! The features of an IMDF archive, and the faults found in them.

use super::types::{REFERENCES, Type};
use itertools::Itertools;
use rayon::prelude::*;
use roomgraph_model::Place;
use roomgraph_model::answers::imdf_categories::has;
use roomgraph_model::report::fault::{Fault, Rule};
use serde_json::Value;
use std::collections::HashMap;
use std::fmt::{self, Display};

#[derive(Default)]
pub struct Findings {
    /// What the specification calls violations.
    pub faults: Vec<Fault>,
    pub warnings: Vec<Fault>,
    pub units: usize,
}

impl Findings {
    pub(super) fn refuse(&mut self, feature: &Feature, code: Rule, rule: &str, what: impl Display) {
        self.faults.push(feature.fault(code, rule, what));
    }

    pub(super) fn warn(&mut self, feature: &Feature, code: Rule, rule: &str, what: impl Display) {
        self.warnings.push(feature.fault(code, rule, what));
    }

    /// Judges the items in parallel, and adds the findings in the order of the items.
    pub(super) fn judge_each<T: Sync>(
        &mut self,
        items: &[T],
        judge: impl Fn(&T, &mut Self) + Sync,
    ) {
        let parts = items.par_iter().fold(Self::default, |mut part, item| {
            judge(item, &mut part);
            part
        });
        for part in parts.collect::<Vec<_>>() {
            self.faults.extend(part.faults);
            self.warnings.extend(part.warnings);
        }
    }
}

pub(super) struct Feature<'a> {
    /// Its position in the archive.
    pub index: usize,
    pub id: &'a str,
    pub kind: &'static Type,
    pub file: &'a str,
    /// Its position in the file.
    pub rank: usize,
    pub geometry: &'a Value,
    pub properties: &'a Value,
}

#[derive(Default)]
pub(super) struct Archive<'a> {
    pub features: Vec<Feature<'a>>,
    by_id: HashMap<&'a str, usize>,
    /// For each id, the features that refer to it.
    referrers: HashMap<&'a str, Vec<usize>>,
}

impl Display for Feature<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "{} {:?}", self.kind.name(), self.id)
    }
}

impl<'a> Feature<'a> {
    /// A property that its type does not define belongs to an extension, and counts as null.
    pub fn get(&self, name: &str) -> &'a Value {
        let value = self.properties.get(name).filter(|_| has(self.kind.properties, name));
        value.unwrap_or(&Value::Null)
    }

    /// Whether the property is missing, empty or blank.
    pub fn lacks(&self, name: &str) -> bool {
        each(self.get(name)).all(|member| {
            member.as_str().is_some_and(|text| text.trim().is_empty())
                || member.as_object().is_some_and(|all| all.is_empty())
        })
    }

    pub fn category(&self) -> &'a str {
        self.get("category").as_str().unwrap_or_default()
    }

    pub fn ordinal(&self) -> Option<i64> {
        self.get("ordinal")
            .as_f64()
            .filter(|number| number.fract() == 0.0)
            .map(|whole| whole as i64)
    }

    pub fn is_outdoor(&self) -> bool {
        self.get("outdoor") == true
    }

    /// Each language tag of a label in lower case, with its text.
    pub fn labels(&self, name: &str) -> impl Iterator<Item = (String, &'a str)> + use<'a> {
        let texts = self.get(name).as_object().into_iter().flatten();
        texts.filter_map(|(tag, text)| Some((tag.to_lowercase(), text.as_str()?)))
    }

    /// The ids in a property that holds one or several.
    pub fn ids(&self, name: &str) -> impl Iterator<Item = &'a str> + use<'a> {
        each(self.get(name)).filter_map(Value::as_str)
    }

    /// In the name of the rule, `_` stands for the type. The name is empty for a requirement
    /// of the specification that is not among its validations.
    pub fn fault(&self, code: Rule, rule: &str, what: impl Display) -> Fault {
        let message = format!("{self} {what}");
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
        (Vec::new(), (!rule.is_empty()).then(|| rule.to_owned()), Some(file.to_owned()));
    fault
}

impl<'a> Archive<'a> {
    pub fn add(&mut self, feature: Feature<'a>) {
        self.by_id.entry(feature.id).or_insert(feature.index);
        for id in REFERENCES.iter().flat_map(|(name, _)| feature.ids(name)).unique() {
            self.referrers.entry(id).or_default().push(feature.index);
        }
        self.features.push(feature);
    }

    /// The features that a property refers to, if they are of the type that it requires.
    pub fn targets(&self, feature: &Feature, name: &str) -> std::vec::IntoIter<&Feature<'a>> {
        let is_right = |target: &&Feature| REFERENCES.contains(&(name, target.kind.title));
        feature.ids(name).filter_map(|id| self.find(id)).filter(is_right).collect_vec().into_iter()
    }

    /// The features of a type that refer to this one. An empty title stands for any type.
    pub fn referrers(
        &self,
        feature: &Feature,
        title: &'static str,
    ) -> impl Iterator<Item = &Feature<'a>> + use<'_, 'a> {
        let all = self.referrers.get(feature.id).into_iter().flatten().map(|&i| &self.features[i]);
        all.filter(move |other| title.is_empty() || other.is(title))
    }

    /// The ids of the levels that a feature is on: as it states, or else by its anchor or its units.
    pub fn levels(&self, feature: &Feature) -> Vec<&'a str> {
        let stated = ["level_id", "level_ids"].map(|name| self.targets(feature, name));
        let mut levels = stated.into_iter().flatten().map(|level| level.id).collect_vec();
        if levels.is_empty() {
            let holders =
                ["anchor_id", "unit_id", "unit_ids"].map(|name| self.targets(feature, name));
            levels.extend(holders.into_iter().flatten().flat_map(|holder| self.levels(holder)));
        }
        levels.into_iter().unique().collect()
    }

    pub fn all(&self, title: &str) -> impl Iterator<Item = &Feature<'a>> {
        self.features.iter().filter(move |feature| feature.is(title))
    }

    pub fn find(&self, id: &str) -> Option<&Feature<'a>> {
        Some(&self.features[*self.by_id.get(id)?])
    }
}
