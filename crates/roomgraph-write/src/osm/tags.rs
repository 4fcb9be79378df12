//! The tags of an element, and the passage facts in OpenStreetMap's terms.

use crate::markup::text_of;
use roomgraph_model::answers::osm::{ASSUMED, DERIVED};
use roomgraph_model::source::rules::{Construction, DoorType, Restriction, Rules};
use roomgraph_model::{Assumed, Fact};
use std::borrow::Cow;

/// OpenStreetMap allows no more characters in a value, and its tools reject much longer ones.
const LONGEST_VALUE: usize = 255;

#[derive(Clone, Default)]
pub(super) struct Tags(pub Vec<(Cow<'static, str>, String)>);

impl Tags {
    /// Those of an element that follows from the spaces and doors.
    pub fn derived() -> Self {
        Self::default().with(DERIVED, "yes")
    }

    /// It replaces an earlier value of the key.
    pub fn with(mut self, key: impl Into<Cow<'static, str>>, value: impl AsRef<str>) -> Self {
        let (key, value) = (key.into(), value.as_ref().chars().take(LONGEST_VALUE).collect());
        self.0.retain(|(known, _)| *known != key);
        self.0.push((key, value));
        self
    }

    pub fn with_any(self, key: &'static str, value: Option<impl AsRef<str>>) -> Self {
        value.into_iter().fold(self, |tags, value| tags.with(key, value))
    }

    pub fn with_all(self, pairs: &[(&'static str, &str)]) -> Self {
        pairs.iter().fold(self, |tags, &(key, value)| tags.with(key, value))
    }

    pub fn with_assumed(self, assumed: Assumed) -> Self {
        self.with_any(ASSUMED, (!assumed.is_empty()).then(|| assumed.to_string()))
    }

    /// An assumed width is marked as an estimate.
    pub fn with_width(self, width: Option<f64>, assumed: Assumed) -> Self {
        let key = if assumed.contains(Fact::Width) { "est_width" } else { "width" };
        self.with_any(key, width.map(|width| text_of((width * 1e3).round() / 1e3)))
    }

    /// All passage facts but the direction and the type of a door.
    pub fn with_rules(self, rules: &Rules) -> Self {
        let access: &[_] = match rules.restriction {
            Restriction::Public => &[],
            Restriction::Emergency => &[("access", "no"), ("emergency", "yes")],
            Restriction::Staff => &[("access", "private")],
            Restriction::Locked => &[("access", "no")],
            Restriction::Closed => &[("access", "no"), ("disused", "yes")],
        };
        let status: &[_] = match rules.construction {
            None => &[],
            Some(Construction::Planned) => &[("access", "no"), ("proposed", "yes")],
            Some(Construction::UnderConstruction) => &[("access", "no"), ("construction", "yes")],
            Some(Construction::Demolished) => &[("access", "no"), ("demolished", "yes")],
        };
        self.with_all(access)
            .with_all(status)
            .with_any("wheelchair", rules.wheelchair.map(|stated| stated.name()))
            .with_any("kerb:height", rules.step.map(|step| text_of((step, " m"))))
            .with_any("incline", rules.slope.map(|slope| text_of((slope * 100.0, "%"))))
            .with_any("opening_hours", rules.hours.as_ref().map(|hours| &hours.text))
    }

    pub fn with_door(self, has_leaf: bool, kind: Option<DoorType>) -> Self {
        self.with_all(match kind {
            Some(DoorType::Turnstile) => &[("door", "yes"), ("barrier", "turnstile")],
            _ if !has_leaf => &[("door", "no")],
            Some(DoorType::Swinging) => &[("door", "hinged")],
            Some(DoorType::Sliding) => &[("door", "sliding")],
            Some(DoorType::Folding) => &[("door", "folding")],
            Some(DoorType::Shutter) => &[("door", "overhead")],
            Some(DoorType::Revolving) => &[("door", "revolving")],
            None => &[("door", "yes")],
        })
    }
}

#[test]
fn a_key_has_one_value_of_a_permitted_length() {
    let tags = Tags::default().with("name", "a").with("name", "é".repeat(300));
    assert_eq!(tags.0, [("name".into(), "é".repeat(255))]);
}
