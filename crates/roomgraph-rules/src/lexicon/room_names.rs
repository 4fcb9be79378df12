//! What the name of a place tells besides its kind: whether it is a room at all, or lies outdoors.

use super::{folded, words};
use crate::lexicon::vocabulary;
use roomgraph_model::CellKind;
use roomgraph_model::source::kind::Purpose;

/// A name has no more words than this.
const MOST_WORDS: usize = 5;

/// A place in the open air, beside a building.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Outdoor {
    /// One cannot walk away from it.
    Balcony,
    /// On the ground, one mostly can. Gardens and yards are among them.
    Terrace,
    /// A porch in one house, and a balcony or a glazed room in the next.
    Veranda,
    /// It lies before an entrance.
    Porch,
}

pub fn is_habitable(name: &str) -> bool {
    words("name.habitable").occur_in(&folded(name))
}

/// Whether a name is that of a bedroom or a bathroom, which seldom have a front door.
pub fn is_private(name: &str) -> bool {
    words("name.private").occur_in(&folded(name))
        || matches!(
            vocabulary::purpose(name),
            Some(Purpose::Bedroom | Purpose::Bathroom | Purpose::Toilet)
        )
}

pub fn is_garage(name: &str) -> bool {
    words("name.garage").occur_in(&folded(name))
}

/// Whether a name is also written on furniture, as a wardrobe's is.
pub fn may_be_fitting(name: &str) -> bool {
    words("name.fitting").occur_in(&folded(name))
}

/// Whether a name is also written outside, before the front door.
pub fn is_entrance(name: &str) -> bool {
    words("name.entrance").occur_in(&folded(name))
}

/// Whether a name is that of an entrance, or of the hall behind one.
pub fn is_entrance_hall(name: &str) -> bool {
    is_entrance(name) || words("name.entrance-hall").occur_in(&folded(name))
}

/// Whether a text names a lift, or is the rated load that is written in its car.
pub fn marks_lift_car(text: &str) -> bool {
    let plain = folded(text);
    let is_load = |word: &str| {
        let (figure, unit) = word.split_at(word.find(|c: char| !c.is_ascii_digit()).unwrap_or(0));
        figure.parse::<u32>().is_ok_and(|load| (225..=5000).contains(&load))
            && ["kg", "кг"].contains(&unit)
    };
    vocabulary::kind(text) == Some(CellKind::Elevator) && !is_note(text)
        || plain.replace(" kg", "kg").replace(" кг", "кг").split([' ', '=', ',']).any(is_load)
}

/// Whether a text is a remark for the builder, or names a shaft or a fitting.
pub fn is_note(text: &str) -> bool {
    let plain = folded(text);
    let is_room_for_it = plain.ends_with(" room") && plain.split(' ').count() == 2;
    let parts = plain.split(' ').filter(|word| word.contains(char::is_alphabetic));
    words("name.note").occur_in(&plain) && !is_room_for_it || parts.count() > MOST_WORDS
}

/// Whether a text is a usual name of an indoor space. A ramp is as often outdoors.
pub fn is_room(text: &str) -> bool {
    let plain = folded(text);
    let is_typed = |text: &str| {
        vocabulary::kind(text).is_some_and(|kind| kind.is_space() && kind != CellKind::Ramp)
            || vocabulary::purpose(text).is_some()
    };
    (["name.habitable", "name.garage", "name.room"].iter().any(|list| words(list).occur_in(&plain))
        || is_typed(text)
        || is_typed(&plain))
        && !is_note(text)
        && outdoor(text).is_none()
}

pub fn outdoor(name: &str) -> Option<Outdoor> {
    let plain = folded(name);
    let has = |phrases: &[&str]| phrases.iter().any(|phrase| plain.contains(phrase));
    // A garden room and a terrace café are indoors, and the balcony of a bedroom is not.
    let is_indoors = has(&[" room", " cafe", " suite", " hall", " store", "winter"]);
    match ["name.balcony", "name.terrace", "name.veranda", "name.porch"]
        .map(|list| words(list).occur_in(&plain))
    {
        _ if is_note(name) => None,
        [true, ..] => Some(Outdoor::Balcony),
        _ if has(&["roof terrace", "open terrace"]) => Some(Outdoor::Balcony),
        [_, true, ..] if !is_indoors => Some(Outdoor::Terrace),
        [.., true, _] if !is_indoors => Some(Outdoor::Veranda),
        [.., true] if !is_indoors => Some(Outdoor::Porch),
        _ => has(&["sit out", "sit-out", "car port"]).then_some(Outdoor::Porch),
    }
}

/// The name for the room with this number, counted from 0, among those that have none. It has no
/// digit, so that nobody takes it for a surveyed number.
///
/// ```
/// let names = [0, 25, 26].map(roomgraph_rules::lexicon::room_names::made_up);
/// assert_eq!(names, ["Unnamed A", "Unnamed Z", "Unnamed AA"]);
/// ```
pub fn made_up(number: usize) -> String {
    let rests = std::iter::successors(Some(number), |rest| (rest / 26).checked_sub(1));
    let letters: Vec<char> = rests.map(|rest| char::from(b'A' + (rest % 26) as u8)).collect();
    format!("Unnamed {}", String::from_iter(letters.into_iter().rev()))
}

/// Whether it is a name from [`made_up`], which changes when rooms are added.
pub fn is_made_up(name: &str) -> bool {
    name.starts_with("Unnamed ")
}

#[test]
fn names_are_told_from_notes_and_from_places_in_the_open() {
    for name in ["W.I.C.", "M.BED ROOM", "SUÍTE", "Küche", "卫生间", "Garden room", "Machine room"]
    {
        assert!(is_room(name), "{name}");
    }
    for text in ["Living below", "Door to kitchen", "Washing machine", "Covered porch", "Air vent"]
    {
        assert!(!is_room(text), "{text}");
    }
    let places = ["Bedroom balcony", "Terrasse", "COVERED PORCH", "Wintergarten"].map(outdoor);
    assert_eq!(
        places,
        [Some(Outdoor::Balcony), Some(Outdoor::Terrace), Some(Outdoor::Porch), None]
    );
}
