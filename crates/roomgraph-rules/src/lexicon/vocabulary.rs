//! The kind, purpose and role that a name or a category stands for. In each table, the first row that
//! matches decides.

use super::{classify, split_words, words};
use roomgraph_model::source::kind::Purpose;
use roomgraph_model::{CellKind, Role};

const KINDS: &[(CellKind, &str)] = &[
    (CellKind::Escalator, "space.escalator"),
    (CellKind::Elevator, "space.elevator"),
    (CellKind::Corridor, "space.corridor"),
    (CellKind::Stairs, "space.stairs"),
    (CellKind::Ramp, "space.ramp"),
    (CellKind::Void, "space.void"),
];

const PURPOSES: &[(Purpose, &str)] = &[
    (Purpose::Toilet, "purpose.toilet"),
    (Purpose::Bathroom, "purpose.bathroom"),
    (Purpose::Kitchen, "purpose.kitchen"),
    (Purpose::Bedroom, "purpose.bedroom"),
    (Purpose::Meeting, "purpose.meeting"),
    (Purpose::Classroom, "purpose.classroom"),
    (Purpose::Laboratory, "purpose.laboratory"),
    (Purpose::Library, "purpose.library"),
    (Purpose::Office, "purpose.office"),
    (Purpose::Dining, "purpose.dining"),
    (Purpose::Storage, "purpose.storage"),
    (Purpose::Shop, "purpose.shop"),
];

const ROLES: &[(Role, &str)] = &[
    (Role::Window, "element.window"),
    (Role::Entrance, "element.entrance"),
    (Role::Door, "element.door"),
    (Role::Opening, "element.opening"),
    (Role::Wall, "element.wall"),
    (Role::Obstacle, "element.obstacle"),
    (Role::Outline, "element.outline"),
    (Role::Label, "element.label"),
    (Role::Other, "element.other"),
];

/// Phrases whose words say something else by themselves.
const PHRASES: [(&str, &str); 4] = [
    ("open to below", "void"),
    ("atrium void", "void"),
    ("floor opening", "void"),
    ("no geometry", "placeholder"),
];

/// In lower case, with a word for each known phrase.
fn in_one_word(text: &str) -> String {
    let lower = text.to_lowercase().replace('_', " ");
    let phrase = PHRASES.iter().find(|(phrase, _)| lower.contains(phrase));
    phrase.map(|(phrase, word)| lower.replace(phrase, word)).unwrap_or(lower)
}

/// The kind of space that a name or category tells.
///
/// ```
/// use roomgraph_model::CellKind;
/// use roomgraph_rules::lexicon::vocabulary::kind;
/// assert_eq!(kind("Treppenhaus Nord"), Some(CellKind::Stairs));
/// assert_eq!(kind("Lift lobby"), Some(CellKind::Corridor));
/// assert_eq!(["ELEV", "Atrium"].map(kind), [CellKind::Elevator, CellKind::Corridor].map(Some));
/// assert_eq!(["Lift motor room", "ELEV EQ RM", "ELEV. +3.00"].map(kind), [None; 3]);
/// ```
pub fn kind(text: &str) -> Option<CellKind> {
    let lower = in_one_word(text);
    // Before a height, `elev.` is short for elevation.
    let is_height = lower.contains(['+', '=', '±', '\''])
        || lower
            .split_whitespace()
            .any(|word| word.contains(['.', ',']) && word.replace(',', ".").parse::<f64>().is_ok());
    let lower = if is_height { lower.replace("elev.", "").replace("elev ", "") } else { lower };
    let kind =
        classify(KINDS, &lower).filter(|_| !words("space.not-circulation").occur_in(&lower))?;
    Some(if kind.is_vertical() && words("space.lobby").occur_in(&lower) {
        CellKind::Corridor
    } else {
        kind
    })
}

pub fn purpose(text: &str) -> Option<Purpose> {
    classify(PURPOSES, &text.to_lowercase())
}

/// The role that a category, or the name of a file or layer, gives a feature.
pub fn role(text: &str) -> Option<Role> {
    let lower = in_one_word(text);
    let named: Vec<&str> =
        split_words(&lower).filter(|w| !["indoor", "outdoor"].contains(w)).collect();
    // An "entrance hall" and a "building services room" are spaces; a "lift door" is a door.
    let last_is_door = named.last().is_some_and(|word| classify(ROLES, word) == Some(Role::Door));
    match kind(&lower) {
        _ if last_is_door && !named.iter().any(|word| words("space.any").has(word)) => {
            classify(ROLES, &named.join(" "))
        }
        Some(kind) => Some(Role::Space(Some(kind))),
        None if words("space.any").occur_in(&lower) => Some(Role::Space(None)),
        None => classify(ROLES, &named.join(" ")),
    }
}
