//! Reads the names and numbers of rooms out of the texts, and passes over areas and heights.

use super::nearby::Nearby;
use super::sheet::{Claim, Sheet};
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Segment, Vector, Xy};
use roomgraph_model::source::drawing::Text;
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_rules::lexicon::room_names::{self, Outdoor};
use roomgraph_rules::lexicon::{cad_layers, captions};
use rustc_hash::{FxHashMap, FxHashSet};

/// A longer text is a note, and a longer word no room number.
const LONGEST_NAME: usize = 60;
const LONGEST_NUMBER: usize = 24;

/// A name may be broken over this many lines.
const NAME_LINES: usize = 3;

/// The next line of a text begins within this many letter heights.
const LINE_SPACING: f64 = 3.0;

/// Without a sign that it goes on, it is within this many.
const CLOSE_SPACING: f64 = 2.1;

pub(super) struct Label<'a> {
    pub text: &'a Text,
    pub name: Option<String>,
    pub number: Option<String>,
    /// Whether its name is a usual one for a room, or is tagged as one.
    pub is_room_name: bool,
    pub outdoor: Option<Outdoor>,
    /// Whether it is lettered as the names of rooms are, and is no note.
    pub is_in_style: bool,
    claim: Claim,
    is_tagged: bool,
}

/// A layer, and a height of letters in millimetres.
pub(super) type Style = (usize, i64);

impl Label<'_> {
    pub fn style(&self) -> Style {
        (self.text.origin.layer, (self.text.height * 1000.0).round() as i64)
    }

    pub fn is_entrance(&self) -> bool {
        self.name.as_deref().is_some_and(room_names::is_entrance)
    }

    pub fn may_be_fitting(&self) -> bool {
        self.name.as_deref().is_some_and(room_names::may_be_fitting)
    }

    /// The greater is the likelier to be its room's own. `is_usual` says that its style labels
    /// many rooms. The larger letters settle a tie.
    pub fn rank(&self, is_usual: bool) -> ([bool; 8], i64) {
        let merits = [
            self.claim == Claim::Stated,
            self.is_tagged,
            !self.may_be_fitting(),
            self.is_in_style && is_usual,
            self.is_room_name || self.outdoor.is_some(),
            self.is_in_style,
            self.claim == Claim::Named,
            self.text.is_visible,
        ];
        (merits, self.style().1)
    }
}

pub(super) fn read(sheet: &Sheet) -> Vec<Label<'_>> {
    let foreign = stamps_of_other_areas(sheet);
    let texts = sheet.drawing.texts.iter();
    let own = texts.filter(|text| text.origin.insert.is_none_or(|stamp| !foreign.contains(&stamp)));
    let mut labels: Vec<Label> = own.filter_map(|text| label(sheet, text)).collect();
    complete_names(&mut labels);
    join_lines(&mut labels);
    for label in &mut labels {
        let Some(name) = &label.name else { continue };
        label.outdoor = room_names::outdoor(name);
        let is_named = label.is_tagged && label.outdoor.is_none() && !room_names::is_note(name);
        label.is_room_name =
            is_named || room_names::is_room(name) && captions::read(name).is_none();
    }
    let known = labels.iter().filter(|label| label.is_room_name);
    let styles: FxHashSet<Style> = known.map(Label::style).collect();
    for label in &mut labels {
        label.is_in_style = (styles.is_empty() || styles.contains(&label.style()))
            && !label.name.as_deref().is_some_and(room_names::is_note);
    }
    labels
}

/// Texts in one style that stand close under each other are the lines of one name, or of one note.
fn join_lines(labels: &mut Vec<Label>) {
    let is_line = |label: &Label| {
        label.name.is_some()
            && label.text.tag.is_none()
            && !label.text.content.trim().contains('\n')
    };
    let lines = labels.iter().enumerate().filter(|(_, label)| is_line(label));
    let spots = Nearby::spots(lines.clone().map(|(i, label)| (label.text.spots[0], i)));
    let (mut next, mut follows) = (vec![None; labels.len()], vec![false; labels.len()]);
    for (i, label) in lines {
        let Text { spots: [middle, _], half_line, height, .. } = *label.text;
        let down = |other: Xy| (other - middle).cross(half_line.unit()) / height;
        let is_under = |&&(spot, j): &&(Segment, usize)| {
            let aside = (spot.a - middle).dot(half_line.unit()).abs();
            labels[j].style() == label.style()
                && !follows[j]
                && (0.8..CLOSE_SPACING).contains(&down(spot.a))
                && aside < half_line.length().max(labels[j].text.half_line.length())
        };
        let near = spots.within(half_line.length() + 10.0 * height, middle).filter(is_under);
        next[i] = least(near, |(spot, _)| down(spot.a)).map(|(_, j)| *j);
        next[i].inspect(|&j| follows[j] = true);
    }
    for first in (0..labels.len()).filter(|&i| !follows[i]) {
        let mut name = labels[first].name.clone();
        for line in std::iter::successors(next[first], |&line| next[line]) {
            let (name, rest) = (name.get_or_insert_default(), labels[line].name.as_deref());
            if let Some(rest) = rest.filter(|rest| !name.ends_with(rest)) {
                *name = format!("{name} {rest}");
            }
        }
        labels[first].name = name.filter(|name| name.chars().count() <= LONGEST_NAME);
    }
    let mut follows = follows.into_iter();
    labels.retain(|label| {
        follows.next() == Some(false) && (label.name.is_some() || label.number.is_some())
    });
}

/// A name that ends in a slash, a dash or an ampersand goes on in the nearest text of its layer.
fn complete_names(labels: &mut [Label]) {
    let names = labels.iter().filter_map(|label| Some((label.text, label.name.clone()?)));
    let names = Nearby::spots(names.map(|name| (name.0.spots[1], name)));
    for Label { text, name, .. } in labels {
        let Some(name) = name.as_mut().filter(|name| name.ends_with(['/', '-', '&', '+'])) else {
            continue;
        };
        let near = names.within(LINE_SPACING * text.height, text.spots[1]);
        let others = near
            .filter(|(_, (other, words))| other.origin.layer == text.origin.layer && words != name);
        if let Some((_, (_, rest))) = least(others, |(spot, _)| spot.distance(text.spots[1])) {
            *name = format!("{name} {rest}");
        }
    }
}

/// Gross areas have stamps like those of rooms, which lie in some room. The name of the block
/// tells them, or an attribute that cites the layer of their outline.
fn stamps_of_other_areas(sheet: &Sheet) -> FxHashSet<usize> {
    let layers = sheet.drawing.layers.iter().map(|layer| layer.name.as_str());
    let layers: FxHashMap<&str, _> = layers.zip(&sheet.named).collect();
    let is_foreign = |text: &Text, stamp: usize| {
        let cites_layer = || layers.get(text.content.as_str()) == Some(&&Some(Meaning::Outline));
        let is_named = |name: &str| cad_layers::meaning(name) == Some(Meaning::Outline);
        text.tag.is_some() && (cites_layer() || is_named(&sheet.drawing.inserts[stamp].block))
    };
    let stamp = |text: &Text| text.origin.insert.filter(|&stamp| is_foreign(text, stamp));
    sheet.drawing.texts.iter().filter_map(stamp).collect()
}

fn label<'a>(sheet: &Sheet, text: &'a Text) -> Option<Label<'a>> {
    let is_host = |meaning: Meaning| matches!(meaning, Meaning::Space(_) | Meaning::Label);
    let is_bystander = |meaning: Meaning| matches!(meaning, Meaning::Wall | Meaning::Symbol(_));
    // The name of a room is often written on whatever layer was current.
    let is_name_anyway = || {
        sheet.claim(&text.origin, |_| true) == Claim::Named
            && sheet.symbol(&text.origin).is_none()
            && text.tag.is_none()
            && (room_names::is_room(&text.content) || room_names::outdoor(&text.content).is_some())
    };
    let (origin, layer) = (&text.origin, text.origin.layer);
    let claim = match sheet.claim(origin, is_host) {
        Claim::Denied if sheet.claim(origin, is_bystander) == Claim::Named => Claim::Open,
        // Stamps are switched off with the outlines that they belong to.
        Claim::Denied
            if sheet.stated[layer].is_none() && sheet.name_of(origin).is_some_and(is_host) =>
        {
            Claim::Open
        }
        Claim::Denied if is_name_anyway() => Claim::Open,
        Claim::Denied => return None,
        claim => claim,
    };
    let tag = text.tag.as_deref().unwrap_or_default();
    let (is_name, is_number) = (cad_layers::is_name_tag(tag), cad_layers::is_number_tag(tag));
    let content = text.content.split_whitespace().collect::<Vec<_>>().join(" ");
    let (name, number) = match parse(&text.content) {
        // A template's placeholder is the tag of its attribute.
        _ if content.contains('_')
            && !content.contains(char::is_numeric)
            && cad_layers::is_number_tag(&content) =>
        {
            return None;
        }
        _ if is_number && !is_name => {
            (None, Some(content).filter(|c| c.contains(char::is_alphanumeric)))
        }
        (None, None) if is_name && content.contains(char::is_alphabetic) => (Some(content), None),
        found if is_name || text.is_visible => found,
        _ => return None,
    };
    let is_tagged = is_name
        || is_number
        || text.content.lines().any(|l| field(l, cad_layers::is_name_tag).is_some());
    let (is_room_name, outdoor, is_in_style) = (false, None, false);
    (name.is_some() || number.is_some()).then_some(Label {
        text,
        name,
        number,
        is_room_name,
        outdoor,
        is_in_style,
        claim,
        is_tagged,
    })
}

/// The value of a line such as `Name: Office`, if its key is wanted.
fn field(line: &str, is_wanted: fn(&str) -> bool) -> Option<String> {
    let (key, value) = line.split_once([':', '：'])?;
    (is_wanted(key) && !value.trim().is_empty()).then(|| value.trim().to_owned())
}

/// The name and the number in a text.
fn parse(content: &str) -> (Option<String>, Option<String>) {
    let tagged = |is_wanted| content.lines().find_map(|line| field(line, is_wanted));
    if let Some(name) = tagged(cad_layers::is_name_tag) {
        return (Some(name), tagged(cad_layers::is_number_tag));
    }
    let (mut name, mut number, mut is_over) = (Vec::new(), None, false);
    for line in content.lines().filter(|line| !line.trim().is_empty()) {
        // L E T T E R S that are set apart make one word.
        let is_spaced = line.split_whitespace().all(|word| word.chars().count() == 1);
        let closed_up = line.replace(' ', "");
        let words =
            without_measure(if is_spaced && closed_up.len() > 3 { &closed_up } else { line });
        let is_name = words.iter().any(|word| is_word(word))
            && (line.contains(char::is_numeric) || !is_lone_remark(&words));
        if is_name && !is_over && name.len() < NAME_LINES {
            name.push(words.join(" "));
            continue;
        }
        is_over = !name.is_empty();
        if let [word] = words[..]
            && is_number(word)
        {
            number.get_or_insert(word.to_owned());
        }
    }
    let name = name.join(" ");
    ((1..=LONGEST_NAME).contains(&name.chars().count()).then_some(name), number)
}

fn is_lone_remark(line: &[&str]) -> bool {
    line.iter().all(|word| cad_layers::is_remark(word))
}

/// The words of a line up to where a measure begins, such as `12.5 m²`, `h=2.70` or `RH 2,50`.
fn without_measure(line: &str) -> Vec<&str> {
    let all: Vec<&str> = line.split_whitespace().collect();
    let is_figure = |word: &str| {
        word.starts_with(|c: char| c.is_ascii_digit() || "(+-±".contains(c))
            && word.contains(|c: char| c.is_ascii_digit())
    };
    let is_unit = |word: &str| {
        let letters = word.trim_matches(|c: char| !c.is_alphabetic());
        let is_size = word.split(['x', 'X', '×']).filter(|side| is_figure(side)).count() == 2;
        is_size
            || word.contains(['²', '³', '㎡', '\'', '"', '°', '%', '帖', '畳'])
            || [
                "m", "м", "cm", "mm", "qm", "mq", "sf", "sq", "sqm", "sqft", "ft", "кв", "кв.м",
                "平米",
            ]
            .contains(&letters.to_lowercase().as_str())
    };
    let begins = |i: &usize| {
        let (word, next) = (all[*i], all.get(i + 1).copied().unwrap_or_default());
        word.contains(['=', ':', '：'])
            || next.starts_with(['=', ':'])
            || is_figure(word) && (is_unit(word) || is_unit(next) || word.starts_with(['+', '±']))
            || is_figure(word)
                && next
                    .strip_prefix(['x', 'X', '×'])
                    .is_some_and(|rest| rest.is_empty() || is_figure(rest))
            || *i == 0 && cad_layers::is_remark(word) && is_figure(next)
    };
    all[..(0..all.len()).find(begins).unwrap_or(all.len())].to_vec()
}

/// Two letters in a row make a word, unless they begin a code such as `EG.01`; so does one
/// character of a script that has no cases.
fn is_word(word: &str) -> bool {
    let letters = || word.chars().filter(|c| c.is_alphabetic());
    let least = if word.contains(|c: char| c.is_ascii_digit()) { 4 } else { 2 };
    letters().count() >= least || letters().any(|c| !c.is_lowercase() && !c.is_uppercase())
}

/// A figure with a decimal comma, or with one decimal, is an area. `2.07` may be a room.
fn is_number(word: &str) -> bool {
    let is_decimal =
        word.parse::<f64>().is_ok() && word.rsplit_once('.').is_some_and(|(_, d)| d.len() == 1);
    word.len() <= LONGEST_NUMBER
        && word.contains(|c: char| c.is_ascii_digit())
        && !word.contains([',', '/', '×'])
        && !is_decimal
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn measures_are_no_names_or_numbers() {
        let cases = [
            ("Office 12.5 m²", Some("Office"), None),
            ("2.07\nLiving /\nDining\n34,0 m2\nParkett", Some("Living / Dining"), Some("2.07")),
            ("Zimmer 2", Some("Zimmer 2"), None),
            ("Waiting area", Some("Waiting area"), None),
            ("No: 12\nName: Print shop\nArea: 30", Some("Print shop"), Some("12")),
            ("L I F T", Some("LIFT"), None),
            ("Bedroom 3.0x4.2", Some("Bedroom"), None),
            ("M.BEDROOM\n2700 X2775mm", Some("M.BEDROOM"), None),
            ("EG.01", None, Some("EG.01")),
            ("会议室\n20㎡", Some("会议室"), None),
            ("h=2.70\nRH 2,50\n+3.00\n150 SF\n12'-6\" x 10'\nUP\n12.5", None, None),
        ];
        for (text, name, number) in cases {
            let found = parse(text);
            assert_eq!((found.0.as_deref(), found.1.as_deref()), (name, number), "{text}");
        }
    }
}
