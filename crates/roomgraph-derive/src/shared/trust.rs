//! Judges how far a result can be trusted.

use super::spatial_index::SpatialIndex;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::{Bounds, Xyz};
use roomgraph_model::Connection;
use roomgraph_model::dimensions::WIDEST_WALL;
use rustc_hash::FxHashMap;
use std::cell::OnceCell;

use roomgraph_model::indoor::Evidence;
use roomgraph_model::report::trust::Trust;
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::source::rules::Rules;
use roomgraph_model::{
    Boundary, Cell, CellId, CellKind, Code, Diagnostic, Fact, IndoorModel, Severity,
};
use std::collections::BTreeMap;

/// A result is doubtful if under this share of its rooms reach an exit.
const SOUND: f64 = 0.95;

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

/// From the best to the worst.
const VERDICTS: [&str; 3] = ["sound", "doubtful", "implausible"];

/// For each cell, whether it reaches an exit that is not doubtful, and whether it reaches any.
struct Reach {
    sure: Vec<bool>,
    by_any_exit: OnceCell<Vec<bool>>,
}

impl Reach {
    fn of(model: &IndoorModel) -> Self {
        Self { sure: reaches_exit(model, false), by_any_exit: OnceCell::new() }
    }
}

fn reaches_exit(model: &IndoorModel, uses_doubtful_exits: bool) -> Vec<bool> {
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
    (0..cells.len()).map(|i| joined.equiv(i, cells.len())).collect()
}

/// How far to trust a model, given its diagnostics. Its verdict is that of its worst building.
pub fn assess_trust(
    model: &IndoorModel,
    notes: &[Diagnostic],
    buildings: &[(String, Trust)],
) -> Trust {
    let all = Members {
        spaces: (0..model.undivided().0.len()).collect(),
        connections: model.connections.iter().collect(),
        notes: notes.iter().collect(),
    };
    let mut trust = assess(model, &Reach::of(model), all);
    let verdicts = buildings.iter().map(|(_, trust)| trust.verdict).chain([trust.verdict]);
    trust.verdict = verdicts
        .max_by_key(|verdict| VERDICTS.iter().position(|known| known == verdict))
        .unwrap_or(trust.verdict);
    trust
}

/// How far to trust each building, by name. Nothing unless the model has several.
pub fn assess_buildings(model: &IndoorModel, notes: &[Diagnostic]) -> Vec<(String, Trust)> {
    let (cells, buildings) = (model.undivided().0, model.buildings());
    if buildings.len() < 2 {
        return Vec::new();
    }
    let (mut members, mut of_cell) =
        (vec![Members::default(); buildings.len()], vec![None; cells.len()]);
    let (mut by_name, mut by_file) =
        (FxHashMap::default(), FxHashMap::<&str, Vec<usize>>::default());
    for (rank, (name, spaces)) in buildings.iter().enumerate() {
        spaces.iter().for_each(|&i| of_cell[i] = Some(rank));
        members[rank].spaces.clone_from(spaces);
        by_name.insert(&**name, rank);
        let files = spaces.iter().filter_map(|&i| Some(&*cells[i].sources.first()?.file));
        files.dedup().unique().for_each(|file| by_file.entry(file).or_default().push(rank));
    }
    // Where parts have replaced the corridors, connections refer to those.
    for way in &model.connections {
        let rank = by_name.get(&*model.building_of(model.cell(way.space)).unwrap_or_default());
        rank.inspect(|&&rank| members[rank].connections.push(way));
    }
    let spaces = SpatialIndex::new(cells, |cell| cell.volume.bounds());
    for note in notes.iter().filter(|note| note.severity == Severity::Warning || note.is_doubt) {
        let at_position = || {
            let [x, y, z] = note.position?;
            let around = Bounds::of([model.frame.to_local(Xyz::new(x, y, z))]).widened(WIDEST_WALL);
            spaces.positions(around).find_map(|i| of_cell[i])
        };
        let concerned = match note
            .building
            .as_deref()
            .and_then(|name| by_name.get(name).copied())
            .or_else(at_position)
        {
            Some(rank) => vec![rank],
            None => {
                note.file.as_deref().and_then(|file| by_file.get(file)).cloned().unwrap_or_default()
            }
        };
        concerned.into_iter().for_each(|rank| members[rank].notes.push(note));
    }
    let reach = Reach::of(model);
    buildings
        .into_iter()
        .zip(members)
        .map(|((name, _), members)| (name, assess(model, &reach, members)))
        .collect()
}

/// What belongs to one building, or to the whole model.
#[derive(Clone, Default)]
struct Members<'a> {
    spaces: Vec<usize>,
    connections: Vec<&'a Connection>,
    notes: Vec<&'a Diagnostic>,
}

fn assess(
    model: &IndoorModel,
    reach: &Reach,
    Members { mut spaces, connections, notes }: Members,
) -> Trust {
    let cells = model.undivided().0;
    spaces.retain(|&i| cells[i].kind.is_space());
    let count = |code: Code| notes.iter().filter(|note| note.code == code).count();
    let cut_off = spaces.iter().filter(|&&i| !reach.sure[i]);
    let cut_off = Vec::from_iter(
        cut_off.map(|&i| cells[i].sources.first().map(|s| s.key()).unwrap_or_default()),
    );
    let (rooms, labels_astray) = (spaces.len(), count(Code::LabelAstray));
    let mut inferred = BTreeMap::new();
    for way in &connections {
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
    let of_spaces = spaces.iter().map(|&i| cells[i].assumed);
    for facts in of_spaces.chain(connections.iter().map(|way| way.assumed)) {
        facts.iter().for_each(|fact| *assumed.entry(fact).or_default() += 1);
    }
    let has_doubtful_exit = assumed.contains_key(&Fact::Exit);
    let by_any_exit = || reach.by_any_exit.get_or_init(|| reaches_exit(model, true));
    let reach_doubtful_exit = match has_doubtful_exit {
        true => spaces.iter().filter(|&&i| by_any_exit()[i]).count() - reach_exit,
        false => 0,
    };
    let is_doubted = has_doubtful_exit || notes.iter().any(|note| note.is_doubt);
    let verdict = match () {
        () if count(Code::Implausible) > 0 => "implausible",
        () if is_doubted || (reach_exit as f64) < SOUND * (rooms + labels_astray) as f64 => {
            "doubtful"
        }
        () => "sound",
    };
    let mut trust = Trust::default();
    (trust.verdict, trust.rooms, trust.reach_exit, trust.cut_off) =
        (verdict, rooms, reach_exit, cut_off);
    (trust.reach_doubtful_exit, trust.labels_astray) = (reach_doubtful_exit, labels_astray);
    (trust.inferred, trust.assumed, trust.look_at) = (inferred, assumed, look_at(&notes));
    trust
}

/// The first of each kind of warning, then the second of each, and so on.
fn look_at(notes: &[&Diagnostic]) -> Vec<Diagnostic> {
    let mut seen: BTreeMap<(Code, bool), usize> = BTreeMap::new();
    let mut ranked = Vec::new();
    for note in notes.iter().filter(|note| note.severity == Severity::Warning) {
        let turn = seen.entry((note.code, note.is_doubt)).or_default();
        *turn += 1;
        let gravity = GRAVEST.iter().position(|&code| code == note.code).unwrap_or(GRAVEST.len());
        ranked.extend((*turn <= LOOKS).then_some(((*turn, gravity, !note.is_doubt), note)));
    }
    ranked.sort_by_key(|(rank, _)| *rank);
    ranked.into_iter().take(LOOKS).map(|(_, &note)| note.clone()).collect()
}
