//! Guesses the id, name, type and level among attributes that have none of the usual names.
//!
//! The type is recognised from its values. The others need a hint in their name, and values that fit.

use super::attributes::Meaning;
use super::layer_name::NameHints;
use super::table::Record;
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::{Code, Diagnostic, Options};
use roomgraph_rules::level_label;
use roomgraph_rules::lexicon::vocabulary;
use rustc_hash::{FxHashMap, FxHashSet};

/// How many records are looked at.
const SAMPLE: usize = 500;

/// Words that make an attribute a property of a floor, and not its name.
const NOT_A_LEVEL: [&str; 9] =
    ["area", "height", "elev", "type", "finish", "count", "total", "noise", "secur"];

type Meanings<'a> = FxHashMap<&'a str, Option<(Meaning, usize)>>;

/// Assigns the meanings that no attribute has yet, and reports them.
pub(super) fn meanings(
    records: &[Record],
    meanings: &mut Meanings,
    hints: &NameHints,
    options: &Options,
) -> Option<Diagnostic> {
    let mut found = Vec::new();
    for meaning in [Meaning::Level, Meaning::Type, Meaning::Name, Meaning::Id] {
        let is_known = meanings.values().flatten().any(|(known, _)| *known == meaning)
            || options.attributes.contains_key(meaning.name())
            || (meaning == Meaning::Type && hints.role.is_some())
            || (meaning == Meaning::Level
                && (hints.level.is_some() || records.iter().any(|record| record.level.is_some())))
            || (meaning == Meaning::Id && records.iter().all(|record| record.id.is_some()));
        if is_known {
            continue;
        }
        let free =
            meanings.iter().filter(|(_, known)| known.is_none()).map(|(key, _)| *key).sorted();
        let score = |key| {
            let sample = records.iter().step_by(records.len() / SAMPLE + 1);
            let values: Vec<&str> = sample.filter_map(|record| record.get(key)).collect();
            let score = score(meaning, &key.to_lowercase(), &values)?;
            (!values.is_empty()).then_some((key, score))
        };
        if let Some((key, _)) = least(free.filter_map(score), |(_, score)| -score) {
            meanings.insert(key, Some((meaning, 1)));
            found.push(format!("{} from {key:?}", meaning.name()));
        }
    }
    let message = format!("attributes are told by their values: {}", found.join(", "));
    (!found.is_empty()).then(|| Diagnostic::new(Code::AttributeAssumed, message))
}

/// How well an attribute fits a meaning, if it does.
fn score(meaning: Meaning, key: &str, values: &[&str]) -> Option<f64> {
    let has = |words: &[&str]| words.iter().any(|word| key.contains(word));
    let share = |fits: &dyn Fn(&str) -> bool| {
        values.iter().filter(|value| fits(value)).count() as f64 / values.len() as f64
    };
    let distinct = values.iter().collect::<FxHashSet<_>>().len();
    let is_name = has(&["name", "nom", "bez", "naam", "名", "이름"]);
    let is_level = |value: &str| {
        let is_storey = |n: f64| n.abs() < 200.0 && (2.0 * n).fract() == 0.0;
        value.len() <= 24 && level_label::parse(value).ordinal.is_some_and(is_storey)
    };
    match meaning {
        Meaning::Level => {
            let is_hinted =
                level_label::mentions_storey(key) || has(&["flr", "gesch", "stock", "ebene", "층"]);
            Some(share(&is_level)).filter(|&share| is_hinted && !has(&NOT_A_LEVEL) && share >= 0.9)
        }
        Meaning::Type => {
            // A type is a word or two. "Office 12" is a name, and "next to the lift" a remark.
            let is_type = |value: &str| {
                (vocabulary::role(value).is_some() || vocabulary::purpose(value).is_some())
                    && value.split(' ').count() <= 2
                    && !value.contains(|c: char| c.is_ascii_digit())
            };
            Some(share(&is_type)).filter(|&share| share >= 0.5 && !is_name)
        }
        Meaning::Name => (is_name && 2 * distinct > values.len()).then_some(distinct as f64),
        _ => {
            let is_hinted =
                ["id", "nr", "no", "num", "code", "key"].iter().any(|end| key.ends_with(end));
            (is_hinted && distinct == values.len()).then_some(values.len() as f64)
        }
    }
}
