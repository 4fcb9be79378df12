//! What the specification requires of each type of feature.

use roomgraph_model::answers::imdf_categories::*;

pub(super) struct Type {
    /// As in the names of rules.
    pub title: &'static str,
    /// The geometry type as spelled in rule names. Empty if the geometry is not checked.
    pub geometry: &'static str,
    /// The allowed categories. Empty if any text is allowed, and `None` if the type has no
    /// category.
    pub categories: Option<&'static str>,
    /// Each property that it must have, with the name of that rule.
    pub required: &'static [(&'static str, &'static str)],
}

const fn of(
    title: &'static str,
    geometry: &'static str,
    categories: Option<&'static str>,
    required: &'static [(&'static str, &'static str)],
) -> Type {
    Type { title, geometry, categories, required }
}

const NAME: (&str, &str) = ("name", "_MustHaveName");
const ON_LEVEL: &[(&str, &str)] = &[("level_id", "_MustReferenceLevel")];
const OF_ADDRESS: &[(&str, &str)] = &[
    ("address", "_MustHaveAddressLine"),
    ("locality", "_MustHaveLocality"),
    ("country", "_MustHaveCountryCode"),
];
const OF_LEVEL: &[(&str, &str)] =
    &[NAME, ("short_name", "_MustHaveShortName"), ("ordinal", "_MustHaveOrdinal")];

static TYPES: [Type; 16] = [
    of("Address", "", None, OF_ADDRESS),
    of("Amenity", "Point", Some(AMENITY), &[("unit_ids", "_MustReferenceUnit")]),
    of("Anchor", "Point", None, &[("unit_id", "_MustReferenceUnit")]),
    of("Building", "", Some(BUILDING), &[]),
    of("Detail", "Lineal", None, ON_LEVEL),
    of("Fixture", "Polygonal", Some(FIXTURE), ON_LEVEL),
    of("Footprint", "Polygonal", Some(FOOTPRINT), &[("building_ids", "_MustReferenceBuilding")]),
    of("Geofence", "Polygonal", Some(GEOFENCE), &[]),
    of("Kiosk", "Polygonal", None, ON_LEVEL),
    of("Level", "Polygonal", Some(LEVEL), OF_LEVEL),
    of("Occupant", "", Some(""), &[NAME, ("anchor_id", "_MustReferenceAnchor")]),
    of("Opening", "LineString", Some(OPENING), ON_LEVEL),
    of("Relationship", "", Some(RELATIONSHIP), &[("direction", "_DirectionMustBeValid")]),
    of("Section", "Polygonal", Some(SECTION), ON_LEVEL),
    of("Unit", "Polygonal", Some(UNIT), ON_LEVEL),
    of("Venue", "Polygonal", Some(VENUE), &[NAME, ("address_id", "_MustHaveAddress")]),
];

/// Each property that refers to other features, with their type.
pub(super) const REFERENCES: [(&str, &str); 8] = [
    ("address_id", "Address"),
    ("anchor_id", "Anchor"),
    ("building_ids", "Building"),
    ("level_id", "Level"),
    ("level_ids", "Level"),
    ("unit_id", "Unit"),
    ("unit_ids", "Unit"),
    ("parents", ""),
];

impl Type {
    pub fn named(name: &str) -> Option<&'static Self> {
        TYPES.iter().find(|kind| kind.name() == name)
    }

    pub fn name(&self) -> String {
        self.title.to_lowercase()
    }
}
