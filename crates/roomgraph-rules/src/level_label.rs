//! Parses level labels, such as `B1`, `2.OG` or `Ground floor`.

use crate::lexicon::{classify, folded, words};
use roomgraph_model::{Level, LevelName};

/// No building has more levels than this, so a longer range is something else.
const MOST_LEVELS: f64 = 300.0;

/// Reads one label: `2`, `-1`, `0,5`, `B1`, `EG`, `2.OG`, `1F`, `Level 3`.
///
/// ```
/// use roomgraph_rules::level_label;
/// let ordinals = ["B2", "UG", "EG", "1F", "2.OG", "Attic"].map(|s| level_label::parse(s).ordinal);
/// assert_eq!(ordinals, [Some(-2.), Some(-1.), Some(0.), Some(1.), Some(2.), None]);
/// ```
pub fn parse(label: &str) -> LevelName {
    let label = label.trim();
    if let Some(number) = number(label) {
        return LevelName { label: Level::numbered(number).label, ordinal: Some(number + 0.0) };
    }
    let lower = label.to_lowercase();

    let digits = lower.find(|c: char| c.is_ascii_digit()).and_then(|start| {
        let rest = &lower[start..];
        let end = rest.find(|c: char| !c.is_ascii_digit() && c != '.').unwrap_or(rest.len());
        // In `floor-1` the dash only separates; in `floor -1` and `floor_-1` it is a sign.
        let signed =
            lower[..start].strip_suffix('-').is_some_and(|s| !s.ends_with(char::is_alphanumeric));
        number(rest[..end].trim_end_matches('.')).map(|n| if signed { -n } else { n })
    });
    let text = folded(label);
    let [named, coded] = [ordinal_in_words(&text), classify(&CODES, &text)];
    let is_below = [named, coded].contains(&Some(-1.0)) || text.contains("lower ground");
    let ordinal =
        if is_below { Some(-digits.unwrap_or(1.0).abs()) } else { digits.or(named).or(coded) };
    LevelName { label: label.into(), ordinal: ordinal.map(|n| n + 0.0) }
}

/// Reads a word that may be a level only because of its context, such as `2`, `L2` or `EG`.
pub fn bare(word: &str) -> Option<LevelName> {
    let (letters, digits) =
        (word.matches(char::is_alphabetic).count(), word.matches(char::is_numeric).count());
    let is_word = digits == 0 && ordinal_in_words(&folded(word)).is_some();
    Some(parse(word))
        .filter(|level| level.ordinal.is_some() && digits <= 2 && (letters <= 2 || is_word))
}

/// Whether a label calls its level the ground floor or the lobby, in words or by an abbreviation.
pub fn is_ground(label: &str) -> bool {
    !label.contains(char::is_numeric) && parse(label).ordinal == Some(0.0)
}

/// Whether a label is `L` or `Lobby`, which stands in for level 1 where the next is level 2.
pub fn is_lobby(label: &str) -> bool {
    words("storey.lobby.code").has(&folded(label))
}

/// The number in a label such as `P2`. The letter stands for parking in some countries, and for floor in
/// others.
pub fn parking_number(label: &str) -> Option<f64> {
    number(label.strip_prefix(['P', 'p'])?.trim_start_matches('-')).filter(|&n| n > 0.0)
}

/// The likely position of a level whose label gives the same number as another level. Parking
/// levels count downwards, and an upper ground floor lies over the ground floor.
pub fn second_meaning(label: &str, ordinal: f64) -> f64 {
    match label.to_uppercase() {
        upper if upper.starts_with('P') => -ordinal,
        upper if upper == "UG" => 0.5,
        _ => ordinal + 0.5,
    }
}

/// Reads a label, a list such as `0;1`, or a range such as `-1-3`.
///
/// ```
/// let labels = |text| Vec::from_iter(roomgraph_rules::level_label::parse_list(text).into_iter().map(|l| l.label.to_string()));
/// assert_eq!(labels("0-0.5"), ["0", "0.5"]);
/// assert_eq!(labels("-0.5-2;4"), ["-0.5", "0", "1", "2", "4"]);
/// ```
pub fn parse_list(text: &str) -> Vec<LevelName> {
    let range = |part: &str| {
        let dash = part.char_indices().skip(1).find(|&(_, c)| c == '-')?.0;
        let (from, to) = (number(&part[..dash])?, number(&part[dash + 1..])?);
        let (low, high) = (from.min(to), from.max(to));
        // Its ends may be mezzanines, and all between them are whole floors.
        let between = (low.floor() as i32 + 1..high.ceil() as i32).map(f64::from);
        (high - low <= MOST_LEVELS).then(|| [low].into_iter().chain(between).chain([high]))
    };
    let mut levels = Vec::new();
    for part in text.split(';').map(str::trim).filter(|part| !part.is_empty()) {
        match range(part) {
            Some(numbers) => levels.extend(numbers.map(|n| parse(&n.to_string()))),
            None => levels.push(parse(part)),
        }
    }
    levels.dedup();
    levels
}

fn number(text: &str) -> Option<f64> {
    text.trim().replace(',', ".").parse().ok().filter(|n: &f64| n.abs() <= 1e4)
}

/// The lists of the lexicon that name one storey. The first that matches decides.
const NAMED: [(f64, &str); 8] = [
    (-1.0, "storey.basement"),
    (0.5, "storey.mezzanine"),
    (1.0, "storey.1"),
    (2.0, "storey.2"),
    (3.0, "storey.3"),
    (4.0, "storey.4"),
    (5.0, "storey.5"),
    (0.0, "storey.ground"),
];

/// Abbreviations that name a storey only in a level's label, and not in running text.
const CODES: [(f64, &str); 5] = [
    (-1.0, "storey.basement.code"),
    (0.0, "storey.lobby.code"),
    (0.0, "storey.ground.code"),
    (1.0, "storey.1.code"),
    (0.5, "storey.mezzanine.code"),
];

/// The number of the storey that a [`folded`] text names in words.
pub(crate) fn ordinal_in_words(text: &str) -> Option<f64> {
    classify(&NAMED, text)
}

/// Whether a text has a word for "storey", also inside a compound such as `BuildingStorey`.
pub fn mentions_storey(text: &str) -> bool {
    let text = folded(text);
    let is_distinctive = |word: &&str| word.len() > 3 || !word.is_ascii();
    words("storey").occur_in(&text)
        || words("storey").stems().filter(is_distinctive).any(|word| text.contains(word))
}

/// Whether a text has a word for "storey", or is the name of one, such as `EG`.
pub fn names_storey(text: &str) -> bool {
    mentions_storey(text) || words("storey.named").occur_in(&folded(text))
}
