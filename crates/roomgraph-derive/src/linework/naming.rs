//! Gives each room its name, its number, and the kind that a symbol in it shows.

use super::clues::Clues;
use super::labels::{Label, Style};
use super::plan::{Floors, Plan, Room};
use super::stairs::LARGEST_WELL;
use itertools::Itertools;
use roomgraph_geometry::primitives::polygon::{RotatedRect, hull};
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Shape, Vector, Xy};
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_model::{CellKind, Code, Diagnostic, Source};
use roomgraph_rules::lexicon::vocabulary;
use rustc_hash::{FxHashMap, FxHashSet};
use std::cmp::Reverse;
use std::collections::{BTreeMap, BTreeSet};

/// A stair or a lift that covers this share of a room with no name is what the room is for.
const SYMBOL_SHARE: f64 = 0.3;

/// The label of a stair or lift in a hall stands within this distance (m) of it.
const SYMBOL_REACH: f64 = 2.5;

/// Each room gets the best name and the best number among the labels in it. One with no outline
/// is known by the first of these.
pub(super) fn name_rooms(clues: &Clues, plan: &mut Plan) {
    let floors = plan.floors();
    let placed =
        clues.labels.iter().filter(|label| symbol_beside(clues, plan, &floors, label).is_none());
    let placed = placed.filter_map(|label| Some((label, floors.of_label(label)?)));
    let mut placed: Vec<(&Label, usize)> = placed.collect();
    let mut served: FxHashMap<Style, BTreeSet<usize>> = FxHashMap::default();
    for (label, room) in placed.iter().filter(|(label, _)| label.is_room_name && label.is_in_style)
    {
        served.entry(label.style()).or_default().insert(*room);
    }
    let most = served.values().map(BTreeSet::len).max().unwrap_or(0);
    let is_usual =
        |label: &Label| served.get(&label.style()).is_some_and(|rooms| 3 * rooms.len() > most);
    placed.sort_by_cached_key(|(label, _)| Reverse(label.rank(is_usual(label))));
    let numbered = placed.iter().filter(|(label, _)| label.is_room_number);
    let (mut numbers, repeats) =
        (FxHashMap::default(), numbered.clone().counts_by(|(label, _)| &label.number));
    for (label, room) in numbered.sorted_by_key(|(label, _)| {
        (!label.is_beside_name && label.name.is_none(), repeats[&label.number])
    }) {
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

/// The stair or lift that a label names, if the label stands beside it in a room that is too large to
/// be its well.
pub(super) fn symbol_beside(
    clues: &Clues,
    plan: &Plan,
    floors: &Floors,
    label: &Label,
) -> Option<RotatedRect> {
    let symbols = match vocabulary::kind(label.name.as_deref()?)? {
        CellKind::Stairs => clues.treads.stairs.clone(),
        CellKind::Elevator => clues.cars().collect(),
        _ => return None,
    };
    let (spot, room) = (label.spots[0], &plan.rooms[floors.of_label(label)?]);
    let near = symbols.into_iter().filter(|symbol| symbol.covers(spot, SYMBOL_REACH));
    least(near, |symbol| symbol.centre.distance(spot))
        .filter(|_| room.outline.is_none() && room.floor.area() > LARGEST_WELL)
}

/// Gives those labels to the stairs and lifts, once these are rooms.
pub(super) fn name_symbols(clues: &Clues, plan: &mut Plan) {
    let floors = plan.floors();
    let owner = |label: &Label| {
        let cut_out = || {
            floors
                .of_label(label)
                .filter(|&i| plan.rooms[i].kind == label.name.as_deref().and_then(vocabulary::kind))
        };
        symbol_beside(clues, plan, &floors, label)
            .and_then(|symbol| floors.at(symbol.centre))
            .or_else(cut_out)
    };
    for (label, i) in
        Vec::from_iter(clues.labels.iter().filter_map(|label| Some((label, owner(label)?))))
    {
        let Room { source, kind, .. } = &mut plan.rooms[i];
        if kind.is_some() && source.name.is_none() && label.is_room_name {
            let number = label.number.clone().or(source.number.take());
            *source = Source {
                name: label.name.clone(),
                number,
                ..if source.id.is_some() {
                    source.clone()
                } else {
                    clues.sheet.source(&label.text.origin)
                }
            };
        }
    }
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
        let is_lost = room.outline.is_none() && !found.contains(name) && is_kept(label.spots[0]);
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
