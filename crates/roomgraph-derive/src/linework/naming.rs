//! Gives each room its name, its number, and the kind that a symbol in it shows. Where walls leave
//! several named rooms open to each other, it parts them.

use super::clues::Clues;
use super::labels::{Label, Style};
use super::plan::{Plan, Room};
use super::stairs::LARGEST_WELL;
use itertools::Itertools;
use roomgraph_geometry::planar::watershed::watershed;
use roomgraph_geometry::primitives::polygon::hull;
use roomgraph_geometry::{Shape, Vector, Xy};
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_model::{CellKind, Code, Diagnostic, Source};
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// A stair or a lift that covers this share of a room with no name is what the room is for.
const SYMBOL_SHARE: f64 = 0.3;

/// Two labels are those of two rooms if they are this far (m) apart, and their letters have at
/// least this share of the height of the largest.
const APART: f64 = 0.9;
const LETTERS: f64 = 0.6;

/// No room is parted into pieces under this area (m²).
const LEAST_PART: f64 = 0.8;

pub(super) fn part_open_rooms(clues: &Clues, plan: &mut Plan) {
    let (floors, mut inside) = (plan.floors(), vec![Vec::new(); plan.rooms.len()]);
    let named = clues.labels.iter().filter(|label| label.is_of_room() || label.outdoor.is_some());
    for label in named.filter(|label| !label.may_be_fitting()) {
        floors.at(label.text.spots[0]).inspect(|&i| inside[i].push(label));
    }
    let parts = |(room, labels): (Room, Vec<&Label>)| {
        let largest = labels.iter().map(|label| label.text.height).fold(0.0, f64::max);
        let numbers = Vec::from_iter(labels.iter().filter(|label| label.is_room_number));
        let names = labels.iter().filter(|label| label.is_room_name || label.outdoor.is_some());
        let names = Vec::from_iter(names.filter(|label| label.text.height >= LETTERS * largest));
        let mut seeds: Vec<Xy> = Vec::new();
        // A room has one of each, which may stand far apart.
        for label in if numbers.len() >= names.len() { numbers } else { names } {
            let spot = label.text.spots[0];
            seeds.extend(seeds.iter().all(|seed| seed.distance(spot) >= APART).then_some(spot));
        }
        if room.outline.is_some() || seeds.len() < 2 {
            return vec![room];
        }
        let mut pieces = watershed(&room.floor, &seeds);
        if pieces.iter().any(|(piece, _)| piece.area() < LEAST_PART) {
            let large = pieces.iter().filter(|(piece, _)| piece.area() >= LEAST_PART);
            pieces = watershed(&room.floor, &Vec::from_iter(large.map(|(_, i)| seeds[*i])));
        }
        match pieces.len() {
            0 | 1 => vec![room],
            _ => pieces.into_iter().map(|(floor, _)| Room { floor, ..room.clone() }).collect(),
        }
    };
    plan.rooms = std::mem::take(&mut plan.rooms).into_iter().zip(inside).flat_map(parts).collect();
}

/// Each room gets the best name and the best number among the labels in it. One with no outline
/// is known by the first of these.
pub(super) fn name_rooms(clues: &Clues, plan: &mut Plan) {
    let floors = plan.floors();
    let placed = clues.labels.iter().filter_map(|label| Some((label, floors.of_label(label)?)));
    let mut placed: Vec<(&Label, usize)> = placed.collect();
    let mut served: FxHashMap<Style, BTreeSet<usize>> = FxHashMap::default();
    for (label, room) in
        placed.iter().filter(|(label, _)| label.name.is_some() && label.is_in_style)
    {
        served.entry(label.style()).or_default().insert(*room);
    }
    let most = served.values().map(BTreeSet::len).max().unwrap_or(0);
    let is_usual =
        |label: &Label| served.get(&label.style()).is_some_and(|rooms| 3 * rooms.len() > most);
    // The small letters that repeat in a room are those of its cubicles or bays.
    let known = placed.iter().filter(|(label, _)| label.is_room_name);
    let known = known.map(|&(label, room)| (room, label)).into_group_map();
    let is_of_part = |label: &Label, room: usize| {
        let others = || known.get(&room).into_iter().flatten();
        others().any(|other| {
            other.name == label.name
                && other.text.spots[0].distance(label.text.spots[0]) > APART / 2.0
        }) && others()
            .any(|other| other.name != label.name && other.text.height > label.text.height)
    };
    placed.sort_by_cached_key(|&(label, room)| {
        (is_of_part(label, room), Reverse(label.rank(is_usual(label))))
    });
    let mut numbers = FxHashMap::default();
    for (label, room) in placed.iter().filter(|(label, _)| label.is_room_number) {
        numbers.entry(*room).or_insert(label.number.clone());
    }
    let has_names = clues.labels.iter().any(|label| label.is_room_name);
    for (label, room) in placed {
        let Room { source, outline, .. } = &mut plan.rooms[room];
        // Among walls, where all that is written lies in some room, a note is worse than no name.
        let is_note = !label.is_in_style && !label.is_room_number && label.outdoor.is_none();
        if outline.is_none() && has_names && is_note {
            continue;
        }
        let before = (source.name.is_some(), source.number.is_some());
        let (name, number) = (source.name.take(), source.number.take());
        let identity =
            if outline.is_none() && name.is_none() && (label.name.is_some() || number.is_none()) {
                clues.sheet.source(&label.text.origin)
            } else {
                source.clone()
            };
        let offered = numbers.get(&room).unwrap_or(&label.number);
        let (name, number) = (name.or(label.name.clone()), number.or(offered.clone()));
        let stamp = label.text.origin.attributes.as_deref();
        let attributes =
            stamp.map_or(source.attributes.clone(), |all| all.updated(&source.attributes));
        *source = Source { name, number, attributes, ..identity };
        if before != (source.name.is_some(), source.number.is_some()) {
            plan.used(&label.text.origin, Meaning::Label);
        }
    }
    kinds_by_symbols(clues, plan);
}

/// A warning for each name of a room that walls leave in the room of another name.
pub(super) fn report_shared(
    clues: &Clues,
    plan: &Plan,
    is_kept: impl Fn(Xy) -> bool,
) -> Vec<Diagnostic> {
    let floors = plan.floors();
    let found =
        FxHashSet::from_iter(plan.rooms.iter().filter_map(|room| room.source.name.as_deref()));
    let note = |label: &Label| {
        let (name, room) = (label.name.as_deref()?, &plan.rooms[floors.of_label(label)?]);
        let is_lost =
            room.outline.is_none() && !found.contains(name) && is_kept(label.text.spots[0]);
        let message =
            format!("the label {name:?} has no room of its own: it lies in {}", room.source);
        is_lost.then(|| {
            Diagnostic::new(Code::LabelAstray, message)
                .about(&clues.sheet.source(&label.text.origin))
        })
    };
    let names = clues
        .room_labels()
        .filter(|label| label.is_room_name && !label.may_be_fitting() && !label.is_entrance());
    names.filter_map(note).collect()
}

fn kinds_by_symbols(clues: &Clues, plan: &mut Plan) {
    for kind in [CellKind::Stairs, CellKind::Elevator] {
        let (floors, mut drawn) = (plan.floors(), BTreeMap::<usize, (Vec<Xy>, _)>::new());
        for figure in clues.sheet.figures_of(Meaning::Symbol(kind)) {
            if let Some(room) = floors.at(figure.bounds().centre().xy()) {
                drawn.entry(room).or_insert((Vec::new(), &figure.origin)).0.extend(&figure.points);
            }
        }
        for (room, (points, origin)) in drawn {
            let room = &mut plan.rooms[room];
            let is_covered = hull(points).area() >= SYMBOL_SHARE * room.floor.area();
            let is_well = room.outline.is_some() || room.floor.area() < LARGEST_WELL;
            if is_covered && is_well && room.kind.is_none() && room.source.name.is_none() {
                room.kind = Some(kind);
                plan.used(origin, Meaning::Symbol(kind));
            }
        }
    }
}
