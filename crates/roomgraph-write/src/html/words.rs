//! The words of directions and of the visitor's page, and their translation by `page-words`.

use roomgraph_model::source::kind::Purpose;
use roomgraph_model::{Cell, CellKind, Error, ErrorKind, Options};
use roomgraph_rules::wording::{PHRASES, display_name, signed_level};
use std::collections::{BTreeMap, BTreeSet};

/// Each key with its English text. A word in braces stands for a value.
const OF_PAGE: [(&str, &str); 33] = [
    ("language", "en"),
    ("title", "Find your way"),
    ("the", "the {kind}"),
    ("numbered", "{kind} {number}"),
    ("level", "level {label}"),
    ("entrance", "Entrance"),
    ("nearest_entrance", "Nearest entrance"),
    ("nearest_exit", "Nearest exit"),
    ("nearest_toilet", "Nearest toilet"),
    ("step_free", "Step-free"),
    ("from", "From"),
    ("to", "To"),
    ("find", "Room, name or number"),
    ("ask_start", "Where are you? Search above, or tap the plan."),
    ("ask_goal", "Where do you want to go? Search above, or tap the plan."),
    ("start_here", "I am here"),
    ("go_here", "Go here"),
    ("close", "Close"),
    ("previous", "Previous"),
    ("next", "Next"),
    ("summary", "{metres} m, about {minutes} min"),
    ("no_match", "Nothing was found"),
    ("more_matches", "The first {shown} of {all}; type more to narrow them"),
    ("no_route", "No route between these places is known."),
    ("no_open_route", "No route that is open to visitors leads there."),
    ("no_step_free_route", "No step-free route is known. There is one with steps or narrow doors."),
    (
        "step_free_unverified",
        "Step-free access is not verified: some steps or door widths on this route are not known.",
    ),
    ("not_public", "Not open to visitors"),
    ("plan", "Floor plan"),
    ("floors", "Floors"),
    ("zoom_in", "Zoom in"),
    ("zoom_out", "Zoom out"),
    ("swap", "Swap the start and the destination"),
];

/// Every key with its English text. The name of a kind of space is its own key.
fn english() -> impl Iterator<Item = (&'static str, &'static str)> {
    use CellKind::*;
    let kinds = [Room, Corridor, Stairs, Escalator, Elevator, Ramp].map(CellKind::name);
    let kinds = kinds.into_iter().chain(Purpose::ALL.map(Purpose::name));
    OF_PAGE.into_iter().chain(kinds.map(|name| (name, name))).chain(PHRASES.iter().copied())
}

fn placeholders(text: &str) -> BTreeSet<&str> {
    text.split(['{', '}']).skip(1).step_by(2).collect()
}

/// Refuses a translation of no key, and one that has a value which its text is not given.
pub fn check(options: &Options) -> Result<(), Error> {
    for (key, text) in &options.page_words {
        let cause = match english().find(|(known, _)| known == key) {
            None => format!("page-words has {key:?}, which is no word of the page"),
            Some((_, model)) if !placeholders(text).is_subset(&placeholders(model)) => {
                format!("page-words: {key} can have in braces only what {model:?} has")
            }
            Some(_) => continue,
        };
        return Err(Error::new(cause).of_kind(ErrorKind::Options));
    }
    Ok(())
}

pub(super) struct Words<'a>(BTreeMap<&'a str, &'a str>);

impl Default for Words<'_> {
    fn default() -> Self {
        Self(english().collect())
    }
}

impl<'a> Words<'a> {
    pub fn translated(options: &'a Options) -> Self {
        let mut words = Self::default();
        words.0.extend(options.page_words.iter().map(|(key, text)| (key.as_str(), text.as_str())));
        words
    }

    pub fn table(&self) -> &BTreeMap<&'a str, &'a str> {
        &self.0
    }

    pub fn get(&self, key: &'a str) -> &'a str {
        self.0.get(key).copied().unwrap_or(key)
    }

    /// What directions call a space.
    pub fn sign(&self, cell: &Cell) -> String {
        let (name, kind) = (display_name(cell), cell.kind.name());
        let what = cell.purpose.filter(|_| cell.kind == CellKind::Room).map_or(kind, Purpose::name);
        match name.split_once(' ') {
            Some(("the", rest)) if rest == what => {
                self.get("the").replace("{kind}", self.get(what))
            }
            Some((first, number)) if first == kind => {
                self.get("numbered").replace("{kind}", self.get(kind)).replace("{number}", number)
            }
            _ => name,
        }
    }

    /// What directions call its level.
    pub fn level(&self, cell: &Cell) -> String {
        let name = signed_level(cell);
        name.strip_prefix("level ")
            .map_or_else(|| name.clone(), |label| self.get("level").replace("{label}", label))
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_example_translates_every_word() {
        let example = include_str!("../../../../examples/visitor/de.toml");
        let keys =
            BTreeSet::from_iter(example.lines().filter_map(|line| Some(line.split_once(" = ")?.0)));
        assert_eq!(keys, english().map(|(key, _)| key).chain(["page"]).collect());
        assert_eq!(keys.len(), 1 + english().count());
    }

    #[test]
    fn a_translation_needs_a_known_key_and_known_values() {
        let is_valid = |key: &str, text: &str| {
            let mut options = Options::default();
            options.page_words.insert(key.into(), text.into());
            check(&options).is_ok()
        };
        assert!(is_valid("level", "{label}. Etage"));
        assert!(!is_valid("level", "{floor}. Etage") && !is_valid("storey", "Etage"));
    }
}
