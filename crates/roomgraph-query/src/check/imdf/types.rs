//! What the specification requires of each type of feature.

use roomgraph_model::answers::imdf_categories::*;

pub(super) struct Type {
    /// As in the names of rules.
    pub title: &'static str,
    /// The geometry type as spelled in rule names. `Null` if it has none, and empty if any is allowed.
    pub geometry: &'static str,
    /// The allowed categories. Empty if any text is allowed, and `None` if the type has no
    /// category.
    pub categories: Option<&'static str>,
    /// Each property that it must have, with the name of that rule.
    pub required: &'static [(&'static str, &'static str)],
    /// All that it may have, with spaces between them.
    pub properties: &'static str,
}

const fn of(
    title: &'static str,
    geometry: &'static str,
    categories: Option<&'static str>,
    required: &'static [(&'static str, &'static str)],
    properties: &'static str,
) -> Type {
    Type { title, geometry, categories, required, properties }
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
    of(
        "Address",
        "Null",
        None,
        OF_ADDRESS,
        "address unit locality province country postal_code postal_code_ext postal_code_vanity",
    ),
    of(
        "Amenity",
        "Point",
        Some(AMENITY),
        &[("unit_ids", "_MustReferenceUnit")],
        "category accessibility name alt_name hours phone website unit_ids address_id correlation_id",
    ),
    of("Anchor", "Point", None, &[("unit_id", "_MustReferenceUnit")], "address_id unit_id"),
    of(
        "Building",
        "Null",
        Some(BUILDING),
        &[],
        "category restriction name alt_name display_point address_id",
    ),
    of("Detail", "Lineal", None, ON_LEVEL, "level_id"),
    of(
        "Fixture",
        "Polygonal",
        Some(FIXTURE),
        ON_LEVEL,
        "category name alt_name anchor_id level_id display_point",
    ),
    of(
        "Footprint",
        "Polygonal",
        Some(FOOTPRINT),
        &[("building_ids", "_MustReferenceBuilding")],
        "category name building_ids",
    ),
    of(
        "Geofence",
        "Polygonal",
        Some(GEOFENCE),
        &[],
        "category restriction accessibility name alt_name correlation_id display_point building_ids level_ids parents",
    ),
    of("Kiosk", "Polygonal", None, ON_LEVEL, "name alt_name anchor_id level_id display_point"),
    of(
        "Level",
        "Polygonal",
        Some(LEVEL),
        OF_LEVEL,
        "category restriction outdoor ordinal name short_name display_point address_id building_ids",
    ),
    of(
        "Occupant",
        "Null",
        Some(""),
        &[NAME, ("anchor_id", "_MustReferenceAnchor")],
        "category name anchor_id hours phone website validity correlation_id",
    ),
    of(
        "Opening",
        "LineString",
        Some(OPENING),
        ON_LEVEL,
        "category accessibility access_control door name alt_name display_point level_id",
    ),
    of(
        "Relationship",
        "",
        Some(RELATIONSHIP),
        &[("direction", "_DirectionMustBeValid")],
        "category direction origin intermediary destination hours",
    ),
    of(
        "Section",
        "Polygonal",
        Some(SECTION),
        ON_LEVEL,
        "category restriction accessibility name alt_name display_point level_id address_id correlation_id parents",
    ),
    of(
        "Unit",
        "Polygonal",
        Some(UNIT),
        ON_LEVEL,
        "category restriction accessibility name alt_name display_point level_id",
    ),
    of(
        "Venue",
        "Polygonal",
        Some(VENUE),
        &[NAME, ("address_id", "_MustHaveAddress")],
        "category restriction name alt_name hours phone website display_point address_id",
    ),
];

/// The properties that hold an array.
pub(super) const LISTS: &str =
    "access_control accessibility building_ids level_ids parents unit_ids";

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
