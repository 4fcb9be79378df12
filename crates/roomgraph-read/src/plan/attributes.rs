//! What the attributes of a plan mean, by their usual names or by the user's mapping.

use crate::file::encoding;
use itertools::Itertools;
use roomgraph_model::{Error, Options, Role};
use roomgraph_rules::categories::TYPES;
use roomgraph_rules::lexicon;
use rustc_hash::FxHashSet;
use std::borrow::Cow;

#[derive(Clone, Copy, Debug, PartialEq, Eq, PartialOrd, Ord)]
pub enum Meaning {
    Id,
    Name,
    Type,
    Level,
    Elevation,
    Height,
    Width,
    Radius,
    Access,
    OneWay,
    Hours,
    Wheelchair,
    StepHeight,
    StepCount,
    Slope,
    DoorType,
    Construction,
    Poi,
    Locomotion,
}

/// For each meaning its own name and then its synonyms, the likeliest first, in lower case and
/// without separators.
const NAMES: [(Meaning, &[&str]); 19] = [
    (
        Meaning::Id,
        &[
            "id", "gmlid", "guid", "globalid", "uuid", "uid", "roomid", "spaceid", "doorid",
            "unitid", "fid", "objectid",
        ],
    ),
    (
        Meaning::Name,
        &[
            "name",
            "roomname",
            "spacename",
            "longname",
            "label",
            "title",
            "bezeichnung",
            "nom",
            "nombre",
            "ref",
            "roomnumber",
            "number",
        ],
    ),
    (
        Meaning::Type,
        &[
            "type",
            "category",
            "use",
            "usage",
            "kind",
            "class",
            "function",
            "roomtype",
            "spacetype",
            "usetype",
            "partusage",
            "room",
            "indoor",
            "featuretype",
            "nutzung",
            "typ",
            "layer",
        ],
    ),
    (
        Meaning::Level,
        &[
            "level",
            "floor",
            "storey",
            "story",
            "levelnumber",
            "floornumber",
            "storeynumber",
            "floorno",
            "levelname",
            "floorname",
            "storeyname",
            "ordinal",
        ],
    ),
    (Meaning::Elevation, &["elevation", "elev", "baseheight", "floorelevation", "z"]),
    (Meaning::Height, &["height", "roomheight", "ceilingheight", "höhe"]),
    (Meaning::Width, &["width", "clearwidth", "doorwidth", "breite"]),
    (Meaning::Radius, &["radius", "range", "coverageradius"]),
    (Meaning::Access, &["access", "restriction", "restricted"]),
    (Meaning::OneWay, &["oneway", "direction", "conveying"]),
    (Meaning::Hours, &["hours", "openinghours"]),
    (Meaning::Wheelchair, &["wheelchair"]),
    (Meaning::StepHeight, &["step", "stepheight", "kerbheight"]),
    (Meaning::StepCount, &["steps", "stepcount"]),
    (Meaning::Slope, &["slope", "incline", "gradient"]),
    (Meaning::DoorType, &["doortype"]),
    (Meaning::Construction, &["constructionstatus"]),
    (Meaning::Poi, &["poi", "pointofinterest", "landmark"]),
    (Meaning::Locomotion, &["locomotion", "locomotiontype"]),
];

/// Whether the synonym of this rank for [`Meaning::Name`] denotes a room number.
pub fn is_room_number(rank: usize) -> bool {
    ["ref", "roomnumber", "number"].contains(&NAMES[Meaning::Name as usize].1[rank])
}

/// Whether the synonym of this rank for [`Meaning::Id`] denotes a row counter.
pub fn is_row_number(rank: usize) -> bool {
    ["fid", "objectid"].contains(&NAMES[Meaning::Id as usize].1[rank])
}

impl Meaning {
    pub fn name(self) -> &'static str {
        NAMES[self as usize].1[0]
    }
}

/// A feature's values that have a meaning, ordered by that and by the rank of their names.
pub(crate) struct Values<'a>(pub Vec<((Meaning, usize), &'a str)>);

impl<'a> Values<'a> {
    pub fn new(known: impl Iterator<Item = ((Meaning, usize), &'a str)>) -> Self {
        Self(known.sorted_by_key(|(rank, _)| *rank).collect())
    }

    pub fn all(&self, wanted: Meaning) -> impl Iterator<Item = &'a str> {
        self.0.iter().filter(move |((meaning, _), _)| *meaning == wanted).map(|(_, value)| *value)
    }

    pub fn first(&self, wanted: Meaning) -> Option<&'a str> {
        self.all(wanted).next()
    }
}

/// The meaning of an attribute, and the rank of its name among the synonyms (0 is the best).
pub fn meaning(attribute: &str, options: &Options) -> Option<(Meaning, usize)> {
    let plain = |name: &str| -> String {
        name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
    };
    // A Shapefile cuts names to ten letters.
    let (is_cut, attribute) = (attribute.len() == 10, plain(attribute));
    let is_it = |name: &str| {
        name == attribute || (is_cut && attribute.len() > 7 && name.starts_with(&attribute))
    };
    let mapped = |meaning: Meaning| options.attributes.get(meaning.name());
    let by_user =
        NAMES.iter().find(|(meaning, _)| mapped(*meaning).is_some_and(|name| is_it(&plain(name))));
    let mut unmapped = NAMES.iter().filter(|(meaning, _)| mapped(*meaning).is_none());
    let by_name = || {
        unmapped.find_map(|(meaning, names)| {
            Some((*meaning, names.iter().position(|name| is_it(name))?))
        })
    };
    let by_lexicon = || {
        let word = lexicon::folded(&attribute);
        let is_storey = mapped(Meaning::Level).is_none()
            && lexicon::words("storey").stems().any(|stem| stem == word);
        is_storey.then(|| (Meaning::Level, NAMES[Meaning::Level as usize].1.len()))
    };
    by_user.map(|(meaning, _)| (*meaning, 0)).or_else(by_name).or_else(by_lexicon)
}

/// The meaning and the name of an attribute that the user has mapped.
pub fn mapped(attribute: &str, options: &Options) -> Option<(String, String)> {
    let name = (!options.attributes.is_empty()).then(|| meaning(attribute, options))??.0.name();
    options.attributes.contains_key(name).then(|| (name.to_owned(), attribute.to_owned()))
}

/// The options for a table with these attributes. Mappings that match none of them are dropped, since
/// they may be meant for a joined table and must not disable the usual names here.
pub(super) fn left_by_joins<'a>(options: &'a Options, names: &FxHashSet<&str>) -> Cow<'a, Options> {
    if options.join.is_empty() {
        return Cow::Borrowed(options);
    }
    let used = Vec::from_iter(names.iter().filter_map(|name| mapped(name, options)));
    let mut narrowed = options.clone();
    narrowed.attributes.retain(|meaning, _| used.iter().any(|(known, _)| known == meaning));
    Cow::Owned(narrowed)
}

/// Checks that the user's mappings name meanings, types and an encoding that exist.
pub fn check_mappings(options: &Options) -> Result<(), Error> {
    let check = |section: &str, given: &str, known: &[&str]| {
        if known.contains(&given) {
            return Ok(());
        }
        let known = known.join(", ");
        Err(Error::new(format!("{section} has {given:?}, which is not one of {known}")))
    };
    if let Some(name) = options.encoding.as_deref().filter(|name| encoding::named(name).is_none()) {
        return Err(Error::new(format!(
            "encoding is {name:?}, which is not known; use a name such as windows-1252, shift_jis or gbk"
        )));
    }
    let (meanings, types) = (NAMES.map(|(meaning, _)| meaning.name()), TYPES.map(Role::name));
    options.attributes.keys().try_for_each(|key| check("[attributes]", key, &meanings))?;
    options.categories.values().try_for_each(|value| check("[categories]", value, &types))
}
