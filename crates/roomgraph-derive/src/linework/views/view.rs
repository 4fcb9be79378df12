//! Groups the rooms of a sheet into views, and finds the caption of each.

use super::marks;
use crate::linework::clues::Clues;
use crate::linework::plan::{Floors, Plan};
use crate::linework::stairs::is_stair;
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::primitives::vector::{least, quantile};
use roomgraph_geometry::{Bounds, Shape, Vector, Xy};
use roomgraph_model::LevelName;
use roomgraph_model::source::drawing::Text;
use roomgraph_rules::lexicon::captions::{self, Caption};
use std::collections::BTreeMap;

/// Captions stand under their views. One above counts as this many times as far.
const CAPTION_ABOVE: f64 = 2.0;

/// Rooms that come this near (m) to each other are in one view.
const TOGETHER: f64 = 1.2;

/// A caption lies within this many times the size of its view from it.
const CAPTION_REACH: f64 = 1.0;

/// A caption to the side of a view counts as this many times as far.
const ASIDE: f64 = 3.0;

/// Letters are large if they have this many times the height of those of the rooms.
const LARGE: f64 = 1.1;

/// A view with this many swinging doors is a plan, whatever is written near it.
const TELLING_DOORS: usize = 2;

pub(super) struct View<'a> {
    /// Positions in the plan's rooms.
    pub rooms: Vec<usize>,
    pub bounds: Bounds,
    /// The names and numbers in it, in order.
    pub names: Vec<&'a str>,
    /// The floor that its room numbers tell, as 2 for `214` or `2.14`.
    pub numbered_floor: Option<u32>,
    pub swings: usize,
    pub outer_doors: usize,
    pub has_stair: bool,
    /// The middling one of its level marks (m).
    pub height: Option<f64>,
    pub caption: Option<(&'a Text, Caption)>,
}

impl View<'_> {
    pub fn level(&self) -> Option<&LevelName> {
        match &self.caption {
            Some((_, Caption::Floor(level))) => level.as_ref(),
            _ => None,
        }
    }

    /// How much speaks for its being a floor plan.
    pub fn weight(&self) -> usize {
        self.names.len() + self.swings
    }
}

pub(super) fn distance(bounds: Bounds, point: Xy) -> f64 {
    let nearest = Xy {
        x: point.x.clamp(bounds.min.x, bounds.max.x),
        y: point.y.clamp(bounds.min.y, bounds.max.y),
    };
    nearest.distance(point)
}

/// The texts that read as captions, and stand in no room.
pub(super) fn captions<'a>(clues: &Clues<'a>, floors: &Floors) -> Vec<(&'a Text, Caption)> {
    let texts = clues.sheet.drawing.texts.iter().filter(|text| text.is_visible);
    let all = texts.filter_map(|text| Some((text, captions::read(&text.content)?)));
    // A note such as "roof slab" is lettered no larger than the rooms.
    let is_note = |(text, caption): &(&Text, Caption)| {
        *caption == Caption::Trade && !is_large(clues, text) && !captions::says_plan(&text.content)
    };
    all.filter(|own| floors.at(own.0.spots[0]).is_none() && !is_note(own)).collect()
}

fn is_large(clues: &Clues, text: &Text) -> bool {
    text.height
        > LARGE * quantile(clues.room_labels().map(|label| label.text.height), 0.5).unwrap_or(0.0)
}

/// The groups of rooms that lie together.
pub(super) fn groups(plan: &Plan) -> Vec<Vec<usize>> {
    let (floors, mut joined) = (plan.floors(), UnionFind::<usize>::new(plan.rooms.len()));
    for (i, room) in plan.rooms.iter().enumerate() {
        floors
            .near(room.floor.bounds().widened(TOGETHER))
            .into_iter()
            .for_each(|j| _ = joined.union(i, j));
    }
    let mut groups: BTreeMap<usize, Vec<usize>> = BTreeMap::new();
    (0..plan.rooms.len()).for_each(|i| groups.entry(joined.find(i)).or_default().push(i));
    groups.into_values().collect()
}

pub(super) fn describe<'a>(
    clues: &'a Clues,
    plan: &Plan,
    groups: Vec<Vec<usize>>,
) -> Vec<View<'a>> {
    let (floors, mut view_of) = (plan.floors(), vec![None; plan.rooms.len()]);
    let marks = marks::in_rooms(clues, &floors);
    let view = |(i, rooms): (usize, Vec<usize>)| {
        rooms.iter().for_each(|&room| view_of[room] = Some(i));
        let bounds = rooms
            .iter()
            .map(|&room| plan.rooms[room].floor.bounds())
            .fold(Bounds::EMPTY, Bounds::join);
        let has_stair = rooms.iter().any(|&room| is_stair(&plan.rooms[room]));
        let own = marks.iter().filter(|(room, _)| view_of[*room] == Some(i));
        View {
            height: quantile(own.map(|(_, height)| *height), 0.5),
            has_stair,
            rooms,
            bounds,
            names: Vec::new(),
            numbered_floor: None,
            swings: 0,
            outer_doors: 0,
            caption: None,
        }
    };
    let mut views: Vec<View> = groups.into_iter().enumerate().map(view).collect();
    let mut numbered = vec![Vec::new(); views.len()];
    let numbers = clues.labels.iter().filter(|label| label.is_beside_name);
    for label in clues.room_labels().chain(numbers) {
        if let Some(i) = floors.of_label(label).and_then(|room| view_of[room]) {
            let number = label.number.as_deref().filter(|_| label.is_room_number);
            views[i].names.extend(number.or(label.name.as_deref()).or(label.number.as_deref()));
            numbered[i].extend(number.and_then(floor_in_number));
        }
    }
    for (view, all) in views.iter_mut().zip(numbered) {
        let is_usual =
            |floor: &&u32| 2 * all.iter().filter(|other| other == floor).count() > all.len().max(2);
        view.numbered_floor = all.iter().find(is_usual).copied();
    }
    views.iter_mut().for_each(|view| view.names.sort_unstable());
    for way in plan.ways.iter().filter(|way| way.has_swing) {
        let [a, b] = floors.beside(way.line);
        if let Some(i) = a.or(b).and_then(|room| view_of[room]) {
            views[i].swings += 1;
            views[i].outer_doors += usize::from(a.is_none() || b.is_none());
        }
    }
    let mut captions = captions(clues, &floors);
    let is_within = |text: &Text| {
        views.iter().any(|view| view.bounds.widened(TOGETHER / 2.0).covers(text.spots[0]))
    };
    captions.retain(|(text, _)| {
        !is_within(text) || is_large(clues, text) || captions::says_plan(&text.content)
    });
    assign_captions(&mut views, captions);
    views
}

fn floor_in_number(number: &str) -> Option<u32> {
    let mut runs = number.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty());
    match (runs.next()?, runs.next()) {
        (first, _) if first.len() > 2 => first[..first.len() - 2].parse().ok(),
        (first, second) => second.and(first.parse().ok()),
    }
}

/// A caption belongs to the nearest view, which takes the most telling of its large ones.
fn assign_captions<'a>(views: &mut [View<'a>], captions: Vec<(&'a Text, Caption)>) {
    let cost = |view: &View, text: &Text| {
        let (spot, Bounds { min, max }) = (text.spots[0], view.bounds);
        let half = text.half_line.x.abs();
        let aside = (min.x - spot.x - half).max(spot.x - half - max.x).max(0.0);
        ASIDE * aside + CAPTION_ABOVE * (spot.y - max.y).max(0.0) + (min.y - spot.y).max(0.0)
    };
    let most = views.iter().map(View::weight).max().unwrap_or(0);
    let area = |view: &View| view.bounds.size().x * view.bounds.size().y;
    let largest = views.iter().filter(|view| view.weight() > 0).map(area).fold(0.0, f64::max);
    let mut offers = vec![Vec::new(); views.len()];
    for (text, caption) in captions {
        // A shed beside the house does not take its caption.
        let fits = |&i: &usize| match caption {
            Caption::Upright => views[i].swings < TELLING_DOORS,
            Caption::Floor(_) => 8 * views[i].weight() >= most || 4.0 * area(&views[i]) >= largest,
            Caption::Trade => true,
        };
        let Some(i) = least((0..views.len()).filter(fits), |&i| cost(&views[i], text)) else {
            continue;
        };
        if distance(views[i].bounds, text.spots[0])
            <= CAPTION_REACH * views[i].bounds.size().length()
        {
            offers[i].push((text, caption));
        }
    }
    for (view, offers) in views.iter_mut().zip(offers) {
        let merit = |(text, caption): &(&Text, Caption)| {
            let telling = if matches!(caption, Caption::Floor(Some(_))) { 3.0 } else { 1.0 };
            telling * text.height.powi(2).max(f64::MIN_POSITIVE) / (cost(view, text) + ASIDE)
        };
        // A section has the name of each floor beside it.
        let levels = offers.iter().filter(|(text, own)| {
            matches!(own, Caption::Floor(Some(_))) && !captions::says_plan(&text.content)
        });
        let is_section = view.swings < TELLING_DOORS && levels.count() > 1;
        view.caption = least(offers, |offer| -merit(offer))
            .map(|(text, own)| (text, if is_section { Caption::Upright } else { own }));
    }
}

#[test]
fn a_room_number_begins_with_its_floor() {
    let numbers = ["214", "B 2.14", "1203a", "0/07", "14"];
    assert_eq!(numbers.map(floor_in_number), [Some(2), Some(2), Some(12), Some(0), None]);
}
