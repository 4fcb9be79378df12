//! Judges how far a result can be trusted.

use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::Shape;
use roomgraph_geometry::primitives::vector::quantile;
use roomgraph_model::Connection;
use roomgraph_model::indoor::ConnectionKind;
use roomgraph_model::indoor::Evidence;
use roomgraph_model::report::trust::Trust;
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::source::rules::Rules;
use roomgraph_model::{
    Boundary, Cell, CellId, CellKind, Code, Diagnostic, Fact, IndoorModel, Severity,
};
use std::collections::BTreeMap;

/// A result is senseless if under this share of its rooms hang together, and doubtful if under the
/// second reach an exit.
const SENSELESS: f64 = 0.5;
const SOUND: f64 = 0.95;

/// So many rooms that are cut off are each worth their own warning.
const FEW: usize = 10;

/// More than this are too many to list, however they hang together.
const MANY: usize = 100;

/// The area (m²) of the middling room of any building.
const MIDDLING_ROOM: std::ops::Range<f64> = 1.5..1000.0;

/// How many things are named as worth a look.
const LOOKS: usize = 5;

/// The warnings that bear most on the graph, the gravest first. The others follow.
const GRAVEST: [Code; 9] = [
    Code::Implausible,
    Code::SizeImplausible,
    Code::NoExit,
    Code::ExitDoubtful,
    Code::FloorsDoubtful,
    Code::RoomDropped,
    Code::LabelAstray,
    Code::Unreachable,
    Code::DoorUnused,
];

/// The spaces, each with its group. That of the outside is the last value.
fn groups(model: &IndoorModel, uses_doubtful_exits: bool) -> (Vec<(&Cell, usize)>, usize) {
    let (cells, boundaries) = model.undivided();
    let mut joined = UnionFind::<usize>::new(cells.len() + 1);
    let is_used = |way: &&Boundary| {
        let is_doubtful = || way.other.is_none() && way.assumptions(cells).contains(Fact::Exit);
        let door = way.thick_door(cells).map_or(&way.sources, |door| &cells[door].sources);
        let is_closed = rules_of(door).any(Rules::is_closed);
        way.kind.is_passable() && !is_closed && (uses_doubtful_exits || !is_doubtful())
    };
    let is_exit = |cell: &Cell| {
        cell.kind == CellKind::Exit && (uses_doubtful_exits || !cell.assumed.contains(Fact::Exit))
    };
    for way in boundaries.iter().filter(is_used) {
        joined.union(way.cell.0, way.other.map_or(cells.len(), |CellId(other)| other));
    }
    for (i, _) in cells.iter().enumerate().filter(|(_, cell)| is_exit(cell)) {
        joined.union(i, cells.len());
    }
    let spaces = cells.iter().enumerate().filter(|(_, cell)| cell.kind.is_space());
    (spaces.map(|(i, cell)| (cell, joined.find(i))).collect(), joined.find(cells.len()))
}

fn count(notes: &[Diagnostic], code: Code) -> usize {
    notes.iter().filter(|note| note.code == code).count()
}

/// The one warning, with the likeliest cause, that a senseless result gets instead of a warning for
/// each of the `cut_off` rooms.
pub fn implausibility(
    model: &IndoorModel,
    cut_off: usize,
    notes: &[Diagnostic],
) -> Option<Diagnostic> {
    let astray = count(notes, Code::LabelAstray);
    let spaces = || model.undivided().0.iter().filter(|cell| cell.kind.is_space());
    let rooms = spaces().count();
    if cut_off + astray <= FEW
        || ((rooms - cut_off.min(rooms)) as f64) >= SENSELESS * (rooms + astray) as f64
    {
        return None;
    }
    // A whole flat or floor that only lacks its exit makes sense.
    let (all, outside) = groups(model, true);
    let sizes = all.iter().map(|(_, group)| *group).filter(|&group| group != outside).counts();
    let scattered: usize = sizes.into_values().filter(|&size| size <= FEW).sum();
    if 2 * scattered <= cut_off && astray <= cut_off && cut_off <= MANY {
        return None;
    }
    let middling = quantile(spaces().map(|cell| cell.footprint().area()), 0.5).unwrap_or(0.0);
    let doors = model.connections.iter().filter(|way| way.evidence == Evidence::Door).count();
    let has = |code| count(notes, code) > 0;
    let is_vertical = |way: &Connection| matches!(way.kind, ConnectionKind::Vertical(_));
    let joins_floors = model.connections.iter().any(is_vertical);
    let (cause, cure) = match () {
        () if !MIDDLING_ROOM.contains(&middling) => {
            ("the rooms have an unlikely size", "Set --units.")
        }
        () if astray > cut_off => (
            "the walls were not found",
            "See the layers with `info -o FILE.svg`, and state those of the walls under [cad-layers].",
        ),
        () if count(notes, Code::DoorUnused) > doors => (
            "most doors stand in no wall",
            "Raise --max-wall, or check that rooms and doors have the same coordinates.",
        ),
        () if 2 * doors < rooms && !has(Code::DoorInferred) => (
            "few doors were found",
            "Add --infer-doors, or name the doors under [categories] or [cad-layers].",
        ),
        () if model.levels().len() > 1 && !joins_floors => (
            "no stair or lift joins the levels",
            "Name the stairs under [categories] or [cad-layers].",
        ),
        () if has(Code::CadLayers) => (
            "a layer was misread",
            "See the layers with `info -o FILE.svg`, and state them under [cad-layers].",
        ),
        () if 2 * doors < rooms => (
            "few doors were found",
            "Add --infer-doors if you have not, and name the corridors under [categories].",
        ),
        () => (
            "the corridors that join them are missing",
            "Add the corridors, or name them under [categories].",
        ),
    };
    let labels =
        if astray > 0 { format!(", and {astray} labels lie in no room") } else { String::new() };
    let message = format!(
        "the result makes little sense: {cut_off} of {rooms} rooms are cut off{labels}; most likely {cause}. {cure}"
    );
    let file = spaces().find_map(|cell| Some(cell.sources.first()?.file.to_string()));

    let mut summary = Diagnostic::new(Code::Implausible, message);
    summary.file = file;
    Some(summary)
}

/// How far to trust a model, given its diagnostics.
pub fn assess_trust(model: &IndoorModel, notes: &[Diagnostic]) -> Trust {
    let (spaces, outside) = groups(model, false);
    let cut_off = spaces.iter().filter(|(_, group)| *group != outside);
    let cut_off = Vec::from_iter(
        cut_off.map(|(cell, _)| cell.sources.first().map(|s| s.key()).unwrap_or_default()),
    );
    let (rooms, labels_astray) = (spaces.len(), count(notes, Code::LabelAstray));
    let mut inferred = BTreeMap::new();
    for way in &model.connections {
        let what = match (way.evidence, way.kind.name()) {
            (Evidence::Touching, _) => "open passages",
            (Evidence::Inferred, "door") => "doors",
            (Evidence::Inferred, "exit") => "exits",
            (Evidence::Inferred, _) => "stairs",
            _ => continue,
        };
        *inferred.entry(what).or_default() += 1;
    }
    let reach_exit = rooms - cut_off.len();
    let mut assumed = BTreeMap::new();
    let of_spaces = spaces.iter().map(|(cell, _)| cell.assumed);
    for facts in of_spaces.chain(model.connections.iter().map(|way| way.assumed)) {
        facts.iter().for_each(|fact| *assumed.entry(fact).or_default() += 1);
    }
    let has_doubtful_exit = assumed.contains_key(&Fact::Exit);
    let reach_doubtful_exit = match has_doubtful_exit.then(|| groups(model, true)) {
        Some((all, outside)) => {
            all.iter().filter(|(_, group)| *group == outside).count() - reach_exit
        }
        None => 0,
    };
    let is_doubted = has_doubtful_exit || notes.iter().any(|note| note.is_doubt);
    let verdict = match () {
        () if count(notes, Code::Implausible) > 0 => "implausible",
        () if is_doubted || (reach_exit as f64) < SOUND * (rooms + labels_astray) as f64 => {
            "doubtful"
        }
        () => "sound",
    };
    let mut trust = Trust::default();
    (trust.verdict, trust.rooms, trust.reach_exit, trust.cut_off) =
        (verdict, rooms, reach_exit, cut_off);
    (trust.reach_doubtful_exit, trust.labels_astray) = (reach_doubtful_exit, labels_astray);
    (trust.inferred, trust.assumed, trust.look_at) = (inferred, assumed, look_at(notes));
    trust
}

/// The first of each kind of warning, then the second of each, and so on.
fn look_at(notes: &[Diagnostic]) -> Vec<Diagnostic> {
    let mut seen: BTreeMap<(Code, bool), usize> = BTreeMap::new();
    let mut ranked = Vec::new();
    for note in notes.iter().filter(|note| note.severity == Severity::Warning) {
        let turn = seen.entry((note.code, note.is_doubt)).or_default();
        *turn += 1;
        let gravity = GRAVEST.iter().position(|&code| code == note.code).unwrap_or(GRAVEST.len());
        ranked.extend((*turn <= LOOKS).then_some(((*turn, gravity, !note.is_doubt), note)));
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().take(LOOKS).map(|(_, note)| note.clone()).collect()
}
