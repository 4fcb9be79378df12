//! Reads the names and numbers of rooms out of the texts, and passes over areas and heights.

mod distribution;
mod leaders;
mod numbering;
mod schedule;
mod stamp;
#[cfg(test)]
mod tests;

use super::plan::Floors;
use super::sheet::{Claim, Sheet};
use super::swings::Swing;
use super::written_areas;
use crate::shared::nearby::Nearby;
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Segment, Vector, Xy};
use roomgraph_model::source::drawing::Text;
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_rules::lexicon::room_names::{self, Outdoor};
use roomgraph_rules::lexicon::{cad_layers, captions};
use rustc_hash::{FxHashMap, FxHashSet};
use stamp::LONGEST_NAME;

/// With this many known names, a style is kept for rooms. A house has fewer, and labels its fittings alike.
const MANY_NAMES: usize = 15;

/// The labels of two cubicles are within this distance (m).
const CUBICLE: f64 = 1.4;

/// The next line of a text begins within this many letter heights.
const LINE_SPACING: f64 = 3.0;

/// Without a sign that it goes on, it is within this many.
const CLOSE_SPACING: f64 = 2.1;

pub(super) struct Label<'a> {
    pub text: &'a Text,
    /// Those of its text, or the tip of its leader.
    pub spots: [Xy; 2],
    pub name: Option<String>,
    pub number: Option<String>,
    /// Whether its name is a usual one for a room, or is tagged as one.
    pub is_room_name: bool,
    /// Whether its number belongs to the numbering of the rooms.
    pub is_room_number: bool,
    /// Whether it is a number whose name is a label of its own, close by.
    pub is_beside_name: bool,
    pub outdoor: Option<Outdoor>,
    /// Whether it is lettered as the names of rooms are, and is no note.
    pub is_in_style: bool,
    claim: Claim,
    is_tagged: bool,
}

/// The rooms of a first reading, by which the labels are read again.
pub(super) struct Rooms<'a> {
    pub floors: Floors<'a>,
    /// How many numbers each holds, or else how many names.
    pub labels: Vec<usize>,
}

impl Rooms<'_> {
    /// The room that holds a point, at least this far from its walls.
    fn inside(&self, point: Xy, clearance: f64) -> Option<usize> {
        self.floors.at(point).filter(|&room| self.floors.depth(room, point) >= clearance)
    }
}

/// A layer, and a height of letters in millimetres.
pub(super) type Style = (usize, i64);

impl Label<'_> {
    pub fn style(&self) -> Style {
        (self.text.origin.layer, (self.text.height * 1000.0).round() as i64)
    }

    fn middle_line(&self) -> Segment {
        middle_line(self.text, self.spots[0])
    }

    /// Whether it stands for a room, which no other label of the same stamp does.
    pub fn is_of_room(&self) -> bool {
        self.is_room_name || self.is_room_number && !self.is_beside_name && self.outdoor.is_none()
    }

    pub fn is_entrance(&self) -> bool {
        self.name.as_deref().is_some_and(room_names::is_entrance)
    }

    pub fn may_be_fitting(&self) -> bool {
        self.name.as_deref().is_some_and(room_names::may_be_fitting)
    }

    /// The greater is the likelier to be its room's own. `is_usual` says that its style labels
    /// many rooms. The larger letters settle a tie.
    pub fn rank(&self, is_usual: bool) -> ([bool; 9], i64) {
        let merits = [
            self.claim == Claim::Stated,
            self.is_tagged && self.name.as_deref().is_none_or(|name| !room_names::is_note(name)),
            !self.may_be_fitting(),
            self.is_in_style && is_usual,
            self.name.as_deref().is_some_and(room_names::is_room),
            self.is_room_name || self.outdoor.is_some(),
            self.is_in_style,
            self.claim == Claim::Named,
            self.text.is_visible,
        ];
        (merits, self.style().1)
    }
}

/// From the start to the end of a text, halfway up, if its middle is at a point.
pub(super) fn middle_line(text: &Text, middle: Xy) -> Segment {
    Segment::new(middle - text.half_line, middle + text.half_line)
}

pub(super) fn read<'a>(
    sheet: &'a Sheet,
    swings: &[Swing],
    rooms: Option<&Rooms>,
) -> Vec<Label<'a>> {
    let foreign = stamps_of_other_areas(sheet);
    let texts = sheet.drawing.texts.iter();
    let texts =
        texts.filter(|text| text.origin.insert.is_none_or(|stamp| !foreign.contains(&stamp)));
    let of_names = layers_of_names(sheet);
    let read = |text: &'a Text| label(sheet, text, of_names.contains(&text.origin.layer));
    let mut labels: Vec<Label> = texts.filter_map(read).collect();
    prefer_shown(sheet, &mut labels);
    let scheduled = schedule::extract(&mut labels);
    complete_names(&mut labels);
    join_lines(&mut labels);
    leaders::follow(sheet, rooms, &mut labels);
    labels.iter_mut().for_each(classify_name);
    numbering::mark(sheet, swings, &mut labels);
    rooms.inspect(|rooms| distribution::mark(rooms, &mut labels));
    numbering::remove_others(&mut labels);
    for label in labels.iter_mut().filter(|label| label.is_room_number && label.name.is_none()) {
        label.name = label.number.as_ref().and_then(|number| scheduled.get(number)).cloned();
        label.is_tagged |= label.name.is_some();
        classify_name(label);
    }
    numbering::pair_with_names(&mut labels);
    pair_with_areas(sheet, &mut labels);
    adopt_unknown_names(&mut labels);
    demote_cubicles(&mut labels);
    mark_styles(&mut labels);
    labels
}

/// Labels on a layer that is switched off are often out of date. They go if most of their numbers are also shown.
fn prefer_shown(sheet: &Sheet, labels: &mut Vec<Label>) {
    let is_shown = |label: &Label| {
        !sheet.drawing.layers[label.text.origin.layer].is_hidden() || label.claim == Claim::Stated
    };
    let numbers = |shown: bool| {
        let all = labels.iter().filter(|label| is_shown(label) == shown);
        FxHashSet::from_iter(all.filter_map(|label| label.number.as_deref()))
    };
    let (shown, hidden) = (numbers(true), numbers(false));
    if 2 * shown.intersection(&hidden).count() > hidden.len() {
        labels.retain(is_shown);
    }
}

fn classify_name(label: &mut Label) {
    let Some(name) = &label.name else { return };
    label.outdoor = room_names::outdoor(name);
    let is_vouched = label.is_tagged || label.is_room_number;
    let is_named = is_vouched && label.outdoor.is_none() && !room_names::is_note(name);
    label.is_room_name = is_named || room_names::is_room(name) && captions::read(name).is_none();
}

/// A name with an area in its text or right under it is that of a room, whatever it says.
fn pair_with_areas(sheet: &Sheet, labels: &mut [Label]) {
    let areas =
        sheet.drawing.texts.iter().filter(|text| written_areas::area(&text.content).is_some());
    let names = labels.iter().zip(0..).filter(|(label, _)| label.name.is_some());
    let names = Nearby::strokes(names.map(|(label, i)| (label.middle_line(), i)));
    for area in areas {
        let spot = area.spots[0];
        let near = Vec::from_iter(names.within(LINE_SPACING * area.height, spot));
        let is_known = near.iter().any(|(_, i): &&(Segment, usize)| labels[*i].is_room_name);
        if let Some(&(_, i)) = least(near, |(line, _)| line.distance(spot)).filter(|_| !is_known) {
            let name = labels[i].name.as_deref().unwrap_or_default();
            let is_remark =
                room_names::is_note(name) || name.split_whitespace().any(cad_layers::is_remark);
            labels[i].is_room_name =
                !is_remark && labels[i].outdoor.is_none() && captions::read(name).is_none();
        }
    }
}

/// In a style that many known names have, and not many more others, those others are names too.
fn adopt_unknown_names(labels: &mut [Label]) {
    let names = labels.iter().filter(|label| label.name.is_some() && label.text.tag.is_none());
    let repeats = names.clone().filter_map(|label| label.name.clone()).counts();
    let counts = names.map(|label| (label.style(), label.is_room_name)).counts();
    for label in labels.iter_mut().filter(|label| label.outdoor.is_none() && label.number.is_none())
    {
        let [known, others] =
            [true, false].map(|is| counts.get(&(label.style(), is)).copied().unwrap_or(0));
        let is_name = |name: &str| {
            !room_names::is_note(name)
                && captions::read(name).is_none()
                && name.starts_with(char::is_alphabetic)
                && (!name.contains(char::is_numeric)
                    || repeats.get(name) == Some(&1) && name.ends_with(char::is_numeric))
                && name.chars().count() > 3
        };
        label.is_room_name |=
            known >= MANY_NAMES && known >= others && label.name.as_deref().is_some_and(is_name);
    }
}

/// A name that stands three times in a close row, near another name, is that of cubicles or bays.
fn demote_cubicles(labels: &mut [Label]) {
    let word = |label: &Label| Some(label.name.as_deref()?.split_whitespace().next()?.to_owned());
    let names = labels.iter().filter(|label| label.is_room_name);
    let names = Nearby::spots(names.map(|label| (label.spots[0], word(label))));
    for label in labels.iter_mut().filter(|label| label.is_room_name && !label.is_room_number) {
        let (spot, first) = (label.spots[0], word(label));
        let repeats = names.within(2.0 * CUBICLE, spot).filter(|(_, other)| *other == first);
        let distances = repeats.map(|(other, _)| other.distance(spot));
        let distances = Vec::from_iter(
            distances.filter(|&distance| distance > LINE_SPACING * label.text.height),
        );
        let is_in_row = distances.len() > 1 && distances.iter().any(|&distance| distance < CUBICLE);
        label.is_room_name =
            !(is_in_row && names.within(4.0 * CUBICLE, spot).any(|(_, other)| *other != first));
    }
}

/// The styles are those of the known names. A layer that mostly has such names may letter them in
/// any height, as small rooms get small letters.
fn mark_styles(labels: &mut [Label]) {
    let known = labels.iter().filter(|label| label.is_room_name);
    let styles: FxHashSet<Style> = known.map(Label::style).collect();
    let mut majority = FxHashMap::<usize, i64>::default();
    for label in labels.iter().filter(|label| label.name.is_some()) {
        *majority.entry(label.style().0).or_default() += if label.is_room_name { 1 } else { -1 };
    }
    for label in labels {
        let is_name = label.name.is_some() && majority[&label.style().0] > 0;
        label.is_in_style = (styles.is_empty() || styles.contains(&label.style()) || is_name)
            && !label.name.as_deref().is_some_and(room_names::is_note);
    }
}

/// Texts in one style that stand close under each other are the lines of one name, or of one note.
fn join_lines(labels: &mut Vec<Label>) {
    let is_line = |label: &Label| {
        label.name.is_some()
            && label.number.is_none()
            && label.text.tag.is_none()
            && !label.text.content.trim().contains('\n')
    };
    let lines = labels.iter().enumerate().filter(|(_, label)| is_line(label));
    let spots = Nearby::spots(lines.clone().map(|(i, label)| (label.spots[0], i)));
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

/// The layers that are named for something else, such as titles, but mostly hold the names of rooms.
/// If no room is labelled in sight, also those that are switched off and hold several.
fn layers_of_names(sheet: &Sheet) -> FxHashSet<usize> {
    let is_misnamed = |text: &&Text| {
        sheet.claim(&text.origin, |meaning| meaning == Meaning::Ignore) == Claim::Named
    };
    let votes = sheet.drawing.texts.iter().filter(is_misnamed);
    let votes = votes
        .map(|text| (text.origin.layer, if room_names::is_room(&text.content) { 1 } else { -1 }));
    let misnamed = votes.into_grouping_map().sum().into_iter().filter(|(_, lead)| *lead > 1);
    let is_hidden = |layer: usize| sheet.drawing.layers[layer].is_hidden();
    let names = sheet.drawing.texts.iter().filter(|text| room_names::is_room(&text.content));
    let names = names.counts_by(|text| text.origin.layer);
    let shown: usize =
        names.iter().filter(|(layer, _)| !is_hidden(**layer)).map(|(_, count)| count).sum();
    let hidden = names.into_iter().filter(|&(layer, count)| {
        is_hidden(layer) && sheet.stated[layer].is_none() && count > 4 * shown.max(1)
    });
    misnamed.map(|(layer, _)| layer).chain(hidden.map(|(layer, _)| layer)).collect()
}

fn label<'a>(sheet: &Sheet, text: &'a Text, is_among_names: bool) -> Option<Label<'a>> {
    let is_host = |meaning: Meaning| matches!(meaning, Meaning::Space(_) | Meaning::Label);
    let is_bystander = |meaning: Meaning| matches!(meaning, Meaning::Wall | Meaning::Symbol(_));
    // The name of a room is often written on whatever layer was current.
    let is_name_anyway = || {
        sheet.claim(&text.origin, |_| true) == Claim::Named
            && sheet.symbol(&text.origin).is_none()
            && text.tag.is_none()
            && (is_among_names
                || room_names::is_room(&text.content)
                || room_names::outdoor(&text.content).is_some())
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
        Claim::Denied if is_among_names && sheet.drawing.layers[layer].is_hidden() => Claim::Open,
        Claim::Denied => return None,
        claim => claim,
    };
    let tag = text.tag.as_deref().unwrap_or_default();
    let (is_name, is_number) = (
        cad_layers::is_name_tag(tag) || cad_layers::is_use_tag(tag),
        cad_layers::is_number_tag(tag),
    );
    let content = text.content.split_whitespace().collect::<Vec<_>>().join(" ");
    let (name, number) = match stamp::parse(&text.content) {
        // A template's placeholder is the tag of its attribute.
        _ if content.contains('_')
            && !content.contains(char::is_numeric)
            && cad_layers::is_number_tag(&content) =>
        {
            return None;
        }
        _ if tag.ends_with('#') && !content.contains(char::is_numeric) => return None,
        _ if is_number && !is_name => {
            (None, Some(content).filter(|c| c.contains(char::is_alphanumeric)))
        }
        (None, None)
            if is_name
                && content.contains(char::is_alphabetic)
                && !cad_layers::is_remark(&content) =>
        {
            (Some(content), None)
        }
        (None, None) if text.is_visible && stamp::is_doubtful_number(&content) => {
            (None, Some(content))
        }
        found if is_name || text.is_visible => found,
        _ => return None,
    };
    let is_tagged = is_name || is_number || stamp::stated_name(&text.content).is_some();

    (name.is_some() || number.is_some()).then_some(Label {
        text,
        spots: text.spots,
        name,
        number,
        is_room_name: false,
        is_room_number: false,
        is_beside_name: false,
        outdoor: None,
        is_in_style: false,
        claim,
        is_tagged,
    })
}
