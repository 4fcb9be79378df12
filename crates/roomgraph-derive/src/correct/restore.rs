//! The corrections that turn what is derived from the cells of a file into the graph that it states.

use roomgraph_geometry::Segment;
use roomgraph_geometry::primitives::vector::{least, ordered};
use roomgraph_geometry::{Bounds, BoxIndex, Shape};
use roomgraph_model::indoor::{ConnectionKind, Flow};
use roomgraph_model::options::{Doors, Walls};
use roomgraph_model::source::correction::{Between, Correction, Fix, Settings};
use roomgraph_model::source::rules::OneWay;
use roomgraph_model::{Boundary, BoundaryKind, Feature, Geometry, Role};
use roomgraph_model::{
    Cell, CellId, CellKind, Code, Connection, Diagnostic, IndoorModel, Options, Place, Source,
};
use roomgraph_rules::names::keys::place_key;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;
use std::sync::Arc;

/// Stands for the file of these corrections.
const RESTORING: &str = "the stated graph";

/// What the file has settled, whatever its shapes suggest.
const SETTLED: [Code; 6] = [
    Code::DoorNotExit,
    Code::ExitDoubtful,
    Code::OpenPassage,
    Code::StairsAssumed,
    Code::DoorModel,
    Code::Corridor,
];

/// The options that give the door and wall model of the file.
pub(crate) fn options_like(stated: &IndoorModel, options: &Options) -> Options {
    let mut own = options.clone();
    own.doors = if stated.thick_doors { Doors::Thick } else { Doors::Thin };
    if stated.thick_doors && stated.building().0.iter().any(|cell| cell.kind == CellKind::Wall) {
        own.walls = Walls::Thick;
    }
    own
}

/// Whether a feature stands for an open boundary, which is put back as it is, and not found again.
pub(crate) fn is_restored(feature: &Feature) -> bool {
    matches!(
        (feature.role, &feature.geometry),
        (Role::Closure, _) | (Role::Opening, Geometry::Lines(_))
    )
}

/// Types the rooms of the file, lest the shape of one make it a corridor.
pub(crate) fn keep_rooms(features: &mut [Feature], stated: &IndoorModel) {
    let rooms = stated.building().0.iter().filter(|cell| cell.kind == CellKind::Room);
    let rooms: FxHashSet<_> =
        rooms.filter_map(|cell| cell.sources.first()).map(Arc::as_ptr).collect();
    for feature in features.iter_mut().filter(|own| rooms.contains(&Arc::as_ptr(&own.source))) {
        feature.role = Role::Space(Some(CellKind::Room));
    }
}

/// The lines along which spaces are open to each other, each with the first on its left.
fn frontages(
    model: &IndoorModel,
    place: impl Fn(CellId) -> Option<CellId>,
) -> BTreeMap<[CellId; 2], Vec<Vec<Segment>>> {
    let mut all: BTreeMap<_, Vec<_>> = BTreeMap::new();
    let is_open = |way: &&Boundary| {
        matches!(way.kind, BoundaryKind::Open | BoundaryKind::Virtual)
            && way.has_shape()
            && !way.run().is_empty()
            && way.bounded().all(|id| model.cell(id).kind.is_space())
    };
    for way in model.building().1.iter().filter(is_open) {
        let Some([a, b]) = place(way.cell).zip(way.other.and_then(&place)).map(<[_; 2]>::from)
        else {
            continue;
        };
        let back = || way.run().iter().rev().map(|line| line.reversed()).collect();
        all.entry(ordered([a, b])).or_default().push(if a < b {
            way.run().to_vec()
        } else {
            back()
        });
    }
    all.retain(|[a, b], _| a != b);
    all
}

/// The ways between two spaces of the trial, each with its flow from the first. The outside is first.
type Ways<'a> = BTreeMap<[Option<CellId>; 2], Vec<(&'a Connection, Flow)>>;

fn ways(model: &IndoorModel, place: impl Fn(CellId) -> Option<CellId>) -> Ways<'_> {
    let mut all = Ways::new();
    for way in &model.connections {
        let ends = [place(way.space), way.other.and_then(&place)];
        if ends[0].is_none() || ends[0] == ends[1] || ends[1].is_some() != way.other.is_some() {
            continue;
        }
        let flow = match way.flow {
            Flow::Forward if ordered(ends) != ends => Flow::Backward,
            Flow::Backward if ordered(ends) != ends => Flow::Forward,
            flow => flow,
        };
        all.entry(ordered(ends)).or_default().push((way, flow));
    }
    all
}

pub(crate) fn restoring(stated: &IndoorModel, trial: &IndoorModel) -> Vec<Correction> {
    let cells = trial.undivided().0;
    let index = BoxIndex::new(cells.iter().map(|cell| cell.volume.bounds()));
    let place = |cell: &Cell| {
        let at = cell.inner_point();
        let near = index.intersecting(Bounds::of([at]).with_heights(at.z - 1.0, at.z + 1.0));
        let near = near
            .into_iter()
            .filter(|&i| cells[i].kind.is_space() && cells[i].footprint().contains_point(at.xy()));
        least(near, |&i| (cells[i].volume.floor_at(at.xy()) - at.z).abs()).map(CellId)
    };
    let name = |id: CellId| {
        place_key(&trial.frame, cells[id.0].inner_point().xy(), Some(&cells[id.0].level.label))
    };
    let [wanted, found] = [stated, trial].map(|model| ways(model, |id| place(model.cell(id))));
    let entry = |fix: Fix, set: Settings| {
        let source = Arc::new(set.over(&Source::new(RESTORING.into(), Place::File, None, None)));
        Correction { source, fix, set }
    };
    let between = |[other, room]: [Option<CellId>; 2]| Between {
        room: room.map(name).unwrap_or_default(),
        other: other.map(name),
        at: None,
    };
    let surplus = found.keys().filter(|pair| !wanted.contains_key(*pair));
    let mut all = Vec::from_iter(
        surplus.map(|&pair| entry(Fix::Disconnect(between(pair)), Settings::default())),
    );
    let [mut open, derived] =
        [stated, trial].map(|model| frontages(model, |id| place(model.cell(id))));
    derived.into_keys().for_each(|pair| _ = open.entry(pair).or_default());
    for (&[a, b], lines) in &open {
        all.push(entry(Fix::Open(between([Some(b), Some(a)]), lines.clone()), Settings::default()));
    }
    for (&pair, own) in &wanted {
        let flow = |ways: &[(&Connection, Flow)]| {
            Some(ways[0].1).filter(|flow| ways.iter().all(|way| way.1 == *flow)).unwrap_or_default()
        };
        let (way, there) = (own[0].0, found.get(&pair));
        let is_open = pair[0]
            .zip(pair[1])
            .and_then(|(a, b)| open.get(&[a, b]))
            .is_some_and(|lines| !lines.is_empty());
        if there.map_or(is_open.then_some(Flow::Both), |there| Some(flow(there))) == Some(flow(own))
        {
            continue;
        }
        let into = |id: Option<CellId>| id.map_or(OneWay::Out, |id| OneWay::Into(name(id)));
        let one_way = match flow(own) {
            Flow::Both => None,
            Flow::Forward => Some(into(pair[1])),
            Flow::Backward => Some(into(pair[0])),
        };
        let set = Settings { one_way: Some(one_way), ..Settings::default() };
        let doors =
            Vec::from_iter(there.into_iter().flatten().filter_map(|(way, _)| door_key(trial, way)));
        if !doors.is_empty() {
            all.extend(doors.into_iter().map(|door| entry(Fix::Door(door), set.clone())));
            continue;
        }
        all.extend(there.map(|_| entry(Fix::Disconnect(between(pair)), Settings::default())));
        let by = if let ConnectionKind::Vertical(kind) = way.kind { Some(kind) } else { None };
        let (id, name) =
            way.sources.first().map(|own| (own.id.clone(), own.name.clone())).unwrap_or_default();
        all.push(entry(Fix::Connect(between(pair), by), Settings { id, name, ..set }));
    }
    all
}

/// The name of a connection's door, if it has one.
fn door_key(model: &IndoorModel, way: &Connection) -> Option<String> {
    let (cells, boundaries) = model.building();
    let mut own = boundaries.iter().filter(|own| own.bounded().any(|id| id == way.space));
    let sources = |own: &&Boundary| match own.bounded().find(|id| cells[id.0].kind.is_doorway()) {
        Some(door) => cells[door.0].sources == way.sources,
        None => own.sources == way.sources && roomgraph_rules::names::keys::is_door(own, model),
    };
    let door = own.find(sources).filter(|_| !way.sources.is_empty())?;
    Some(place_key(&model.frame, door.crossing.xy(), Some(&cells[way.space.0].level.label)))
}

/// Only those that failed are told, as the user did not write them.
pub(crate) fn account_for_restoring(file: &str, notes: &mut Vec<Diagnostic>) {
    let is_own = |note: &Diagnostic| note.file.as_deref() == Some(RESTORING);
    notes.retain(|note| {
        !(is_own(note) && note.code == Code::Corrected || SETTLED.contains(&note.code))
    });
    for note in
        notes.iter_mut().filter(|note| is_own(note) && note.code == Code::CorrectionUnmatched)
    {
        let cause = note.message.split_once(": ").map_or("", |(_, cause)| cause);
        let message =
            format!("an edge is not as the file states it, once its cells are corrected: {cause}");
        *note = Diagnostic::new(Code::ConnectionLost, message).in_file(file);
    }
    let message = "to be corrected, its cells are derived again: its connections are kept, but not its nodes, weights, anchors and further layers, and outlines may shift; `roomgraph diff` tells";
    notes.push(Diagnostic::new(Code::NotKept, message).in_file(file));
}
