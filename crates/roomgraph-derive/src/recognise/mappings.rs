//! Applies the `[categories]` entries that no reader has used, and reports unused mappings.
//!
//! One config file often serves many buildings, each with only some of its categories. So an unused
//! entry is a warning only if it looks like a mistake.

use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::{Code, Diagnostic, Feature, Options, Role};
use roomgraph_rules::categories::mapped_role;
use std::collections::{BTreeMap, BTreeSet};

/// A word of the input that is this alike to an entry, from 0 to 1, is what was meant.
const SIMILAR: f64 = 0.7;

/// The types, name, number and id of a feature.
fn texts(feature: &Feature) -> impl Iterator<Item = &str> {
    let source = &feature.source;
    let names = [&source.name, &source.number, &source.id].into_iter().flatten();
    feature.words.iter().chain(names).map(|text| text.trim())
}

/// The entries, in lower case, that have given no feature its role.
fn unused(features: &[Feature], options: &Options) -> BTreeSet<String> {
    let mut unused = BTreeSet::from_iter(options.categories.keys().map(|key| key.to_lowercase()));
    for feature in features {
        if unused.is_empty() {
            break;
        }
        for text in texts(feature).map(str::to_lowercase) {
            if unused.contains(&text) && mapped_role(&text, options) == Some(feature.role) {
                unused.remove(&text);
            }
        }
    }
    unused
}

/// An entry that matches no feature's type may match the name, number or id of a room or door.
/// Those of a drawing have nothing else.
pub(super) fn apply(features: &mut [Feature], options: &Options) {
    let unused = unused(features, options);
    let is_open = |role: Role| role.is_space() || role.is_doorway() || role == Role::Window;
    for feature in features.iter_mut().filter(|f| !unused.is_empty() && is_open(f.role)) {
        let key = texts(feature).map(str::to_lowercase).find(|text| unused.contains(text));
        feature.role = key.and_then(|key| mapped_role(&key, options)).unwrap_or(feature.role);
    }
}

/// The entries of `[categories]` that one building leaves unused, and its words that have no entry.
pub(crate) struct UnusedCategories {
    entries: BTreeSet<String>,
    unmapped: BTreeSet<String>,
}

impl UnusedCategories {
    pub(super) fn of(features: &[Feature], options: &Options) -> Self {
        let entries = unused(features, options);
        let texts = features.iter().filter(|_| !entries.is_empty()).flat_map(texts);
        let unmapped =
            texts.filter(|text| mapped_role(text, options).is_none()).map(str::to_owned).collect();
        Self { entries, unmapped }
    }
}

/// Reports the entries that no building uses.
pub(crate) fn report_categories(
    buildings: &[&UnusedCategories],
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) {
    let mut unused = unused(&[], options);
    unused.retain(|entry| buildings.iter().all(|building| building.entries.contains(entry)));
    let (is_all, mut spare) = (unused.len() == options.categories.len(), Vec::new());
    let unmapped = BTreeSet::from_iter(
        buildings.iter().flat_map(|building| &building.unmapped).map(String::as_str),
    );
    for key in options.categories.keys().filter(|key| unused.contains(&key.to_lowercase())) {
        let message = format!("[categories] has {key:?}, which matches no room or door");
        match nearest(key, unmapped.iter().copied()) {
            Some(meant) => {
                let message = format!("{message}; the input has {meant:?}");
                notes.push(Diagnostic::new(Code::MappingUnused, message));
            }
            None if is_all => notes.push(Diagnostic::new(Code::MappingUnused, message)),
            None => spare.push(format!("{key:?}")),
        }
    }
    if !spare.is_empty() {
        let message =
            format!("entries of [categories] that match nothing here: {}", spare.join(", "));
        notes.push(Diagnostic::new(Code::MappingSpare, message));
    }
}

fn nearest<'a>(key: &str, words: impl Iterator<Item = &'a str>) -> Option<&'a str> {
    let (key, digits) =
        (key.to_lowercase(), |text: &str| text.replace(|c: char| !c.is_ascii_digit(), ""));
    let similarity =
        |word: &str| strsim::normalized_damerau_levenshtein(&key, &word.to_lowercase());
    // A different number is not a typing error.
    let words = words.filter(|word| digits(word) == digits(&key));
    least(words, |word| -similarity(word)).filter(|word| similarity(word) >= SIMILAR)
}

/// A mapping takes the place of the usual names, so one that matches nothing loses that meaning.
pub(crate) fn report_attributes<'a>(
    inputs: impl Iterator<Item = &'a BTreeMap<String, String>> + Clone,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) {
    for (meaning, name) in &options.attributes {
        if !inputs.clone().any(|input| input.contains_key(meaning)) {
            let message =
                format!("[attributes] takes the {meaning} from {name:?}, which no feature has");
            notes.push(Diagnostic::new(Code::MappingUnused, message));
        }
    }
}
