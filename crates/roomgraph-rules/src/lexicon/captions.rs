//! What the caption of a view on a sheet says that it shows.

use super::{classify, folded, words};
use crate::level_label;
use roomgraph_model::LevelName;

/// A caption has no more words than this.
const MOST_WORDS: usize = 8;

#[derive(Clone, Debug, PartialEq)]
pub enum Caption {
    /// A floor plan, and its level if that is named.
    Floor(Option<LevelName>),
    /// A plan for one trade, or of the roof or the site.
    Trade,
    /// A section or an elevation.
    Upright,
}

/// Whether the label of a level says that it is not on the ground.
pub fn is_upper_floor(label: &str) -> bool {
    let label = folded(label);
    ["storey.upper", "storey.attic"].iter().any(|list| words(list).occur_in(&label))
        && !label.contains("ground")
        && !label.contains("level")
}

pub fn says_plan(text: &str) -> bool {
    words("caption.plan").occur_in(&folded(text))
}

/// None if the text is no caption.
pub fn read(text: &str) -> Option<Caption> {
    // The level may follow in brackets, or on the second line.
    let lines = text.lines().filter(|line| !line.trim().is_empty()).take(2);
    let mut parts =
        lines.flat_map(|line| line.split(['(', ')'])).filter(|part| !part.trim().is_empty());
    match part(parts.next()?)? {
        Caption::Floor(None) => parts.find_map(part).or(Some(Caption::Floor(None))),
        caption => Some(caption),
    }
}

fn part(line: &str) -> Option<Caption> {
    let line = line.split(':').next()?;
    let scale = |word: &&str| !["scale", "escala", "m", "esc."].contains(&folded(word).as_str());
    let words: Vec<&str> = line.split_whitespace().take_while(scale).collect();
    let plain = folded(&words.join(" "));
    let has = |list| super::words(list).occur_in(&plain);
    let [is_upright, is_trade, is_plan, is_other] =
        ["caption.section", "caption.trade", "caption.plan", "caption.none"].map(has);
    let is_floor = has("storey") || has("storey.named");
    if words.len() > MOST_WORDS || is_other {
        return None;
    }
    // The heights that are marked on a section read "first floor level".
    let is_height =
        !is_plan && (plain.contains("floor level") || plain.contains(['+', '±', '@', '\'', '"']));
    match () {
        () if is_upright => Some(Caption::Upright),
        () if is_trade && !(is_floor && plain.contains("layout") && words.len() < 5) => {
            (is_plan || is_floor || words.len() < 5).then_some(Caption::Trade)
        }
        () if is_floor && !is_height => {
            let level = level(&words, &plain);
            (is_plan || level.is_some()).then_some(Caption::Floor(level))
        }
        () => is_plan.then_some(Caption::Floor(None)),
    }
}

fn level(words: &[&str], plain: &str) -> Option<LevelName> {
    let is_filler =
        |word: &&&str| ["plan", "grundriss", "-", "2d", "3d"].contains(&&*word.to_lowercase());
    let label = words.iter().filter(|word| !is_filler(word)).copied().collect::<Vec<_>>().join(" ");
    let named = level_label::ordinal_in_words(plain)
        .or_else(|| classify(&[(0.0, "caption.ground"), (1.0, "storey.upper")], plain));
    let is_unnumbered =
        ["storey.attic", "storey.unnumbered"].iter().any(|list| super::words(list).occur_in(plain));
    let counted = label.contains(|c: char| c.is_ascii_digit()).then(|| level_label::parse(&label));
    let ordinal = counted.and_then(|level| level.ordinal).or(named);
    (ordinal.is_some() || is_unnumbered).then(|| LevelName { label: label.into(), ordinal })
}

#[test]
fn captions_name_floors_and_other_views() {
    let floor = |text| match read(text) {
        Some(Caption::Floor(Some(level))) => (level.label.to_string(), level.ordinal),
        other => panic!("{text}: {other:?}"),
    };
    assert_eq!(floor("GROUND FLOOR PLAN\nSCALE 1:100"), ("GROUND FLOOR".into(), Some(0.)));
    assert_eq!(floor("Grundriss 2. OG"), ("2. OG".into(), Some(2.)));
    assert_eq!(floor("FLOOR PLAN\n(2nd Floor)"), ("2nd Floor".into(), Some(2.)));
    assert_eq!(floor("Planta alta").1, Some(1.));
    assert_eq!(floor("Dachgeschoss").1, None);
    assert_eq!(read("2D RESIDENTIAL FLOOR PLAN"), Some(Caption::Floor(None)));
    assert_eq!(read("FLOOR PLAN"), Some(Caption::Floor(None)));
    assert_eq!(read("First floor wiring plan"), Some(Caption::Trade));
    assert_eq!(read("SECTION A-A"), Some(Caption::Upright));
    assert_eq!(["Up to first floor", "FIRST FLOOR LEVEL", "Kitchen"].map(read), [None, None, None]);
}
