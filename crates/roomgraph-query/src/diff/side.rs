//! One of the two models that are compared, as rooms and the ways between them.

use crate::walk::Subject;
use itertools::Itertools;
use roomgraph_geometry::crs::frame::SourceCrs;
use roomgraph_geometry::primitives::vector::{least, ordered};
use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy, Xyz};
use roomgraph_model::indoor::{Evidence, Flow};
use roomgraph_model::options::GeometryOutput;
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::source::rules::Restriction;
use roomgraph_model::{Boundary, Cell, CellKind, Connection, IndoorModel, Level, Source};
use roomgraph_model::{Error, ErrorKind};
use roomgraph_rules::names::keys::is_door;
use std::collections::HashMap;
use std::sync::Arc;

/// A wall has moved if by more than this (m). The door model moves it by half its thickness.
const WALL_SLACK: f64 = 0.15;

/// A space, with all its parts merged if it was subdivided.
pub(super) struct MergedSpace<'a> {
    /// The position of its first cell.
    pub index: usize,
    pub cell: &'a Cell,
    pub plans: Vec<Polygon>,
}

pub(super) struct Way<'a> {
    pub connection: &'a Connection,
    /// None for the outside.
    pub rooms: [Option<usize>; 2],
    /// Where its door is.
    pub at: Option<Xy>,
    pub width: Option<f64>,
    pub door: Option<Subject>,
}

pub(super) struct Side<'a> {
    pub rooms: Vec<MergedSpace<'a>>,
    pub ways: Vec<Way<'a>>,
    /// The level and the line of each door, and whether it is an exit.
    pub doors: Vec<(&'a Level, Vec<Segment>, bool)>,
}

impl MergedSpace<'_> {
    pub fn source(&self) -> Option<&Source> {
        self.cell.sources.first().map(|source| &**source)
    }

    pub fn id(&self) -> Option<&str> {
        self.source()?.lasting_id()
    }

    pub fn name(&self) -> String {
        let called = self.source().filter(|source| {
            source.id.is_some() || source.name.is_some() || source.stored_key.is_none()
        });
        let stored = || self.source()?.stored_key.as_deref().map(str::to_owned);
        called.map(Source::key).or_else(stored).unwrap_or_default()
    }

    /// Its name with its id, as far as it has them.
    pub fn title(&self) -> String {
        match (self.cell.name(), self.id()) {
            (Some(name), Some(id)) if name != id => format!("{name} ({id})"),
            (Some(name), _) => name.to_owned(),
            (None, _) => format!("{} {}", self.cell.kind.name(), self.name()),
        }
    }

    pub fn area(&self) -> f64 {
        self.plans.iter().map(Shape::area).sum()
    }
}

impl<'a> Side<'a> {
    /// `place` takes its points to the frame in which both are compared.
    pub fn of(model: &'a IndoorModel, place: impl Fn(Xy) -> Xy) -> Self {
        let (cells, boundaries) = model.building();
        let (mut rooms, mut wholes, mut room_of) =
            (Vec::<MergedSpace>::new(), HashMap::new(), vec![None; cells.len()]);
        for (i, cell) in cells.iter().enumerate().filter(|(_, cell)| cell.kind.is_space()) {
            let source = cell.part.and(cell.sources.first());
            let whole =
                source.map(|source| (source.key(), source.place.describe(), &cell.level.label));
            let index =
                whole.map_or(rooms.len(), |whole| *wholes.entry(whole).or_insert(rooms.len()));
            if index == rooms.len() {
                rooms.push(MergedSpace { index: i, cell, plans: Vec::new() });
            }
            let rings =
                cell.footprint().open_rings().map(|ring| ring.iter().map(|&p| place(p)).collect());
            rooms[index].plans.push(roomgraph_geometry::primitives::polygon::from_rings(rings));
            room_of[i] = Some(index);
        }
        let thick = cells.iter().enumerate().filter(|(_, cell)| cell.kind.is_doorway());
        let thick = thick.map(|(i, cell)| {
            let at = cell.footprint().centre().at(cell.volume.floor());
            (&cell.sources, at, Some(Subject::Cell(i)))
        });
        let is_placed = |way: &Boundary| way.has_shape() || model.geometry == GeometryOutput::None;
        let thin = boundaries.iter().enumerate();
        let thin = thin.filter(|(_, way)| is_placed(way) && way.thick_door(cells).is_none());
        let thin = thin.map(|(i, way)| {
            (&way.sources, way.crossing, is_door(way, model).then_some(Subject::Way(i)))
        });
        // One feature may be the door of a lift on each of its levels.
        let doors = thin
            .chain(thick)
            .filter_map(|(sources, at, door)| Some((Arc::as_ptr(sources.first()?), (at, door))))
            .into_group_map();
        let way = |connection: &'a Connection| {
            let (space, source) = (&cells[connection.space.0], connection.sources.first());
            let gap = |(at, _): &&(Xyz, _)| {
                (at.z - space.volume.floor()).abs() - space.footprint().depth(at.xy())
            };
            let found = source.and_then(|source| least(doors.get(&Arc::as_ptr(source))?, gap));
            Way {
                connection,
                width: connection.width,
                rooms: [Some(connection.space), connection.other].map(|id| room_of[id?.0]),
                at: found.map(|(at, _)| place(at.xy())),
                door: found.and_then(|(_, door)| *door),
            }
        };
        let mut ways: Vec<Way> = Vec::new();
        let mut known = HashMap::new();
        for way in model.connections.iter().map(way).filter(|way| way.rooms[0] != way.rooms[1]) {
            // Subdivision cuts a long opening, or a flight, into one for each part.
            let Connection { sources, evidence, kind, .. } = way.connection;
            let is_piece =
                sources.is_empty() || way.connection.spaces().any(|id| cells[id.0].part.is_some());
            let feature = sources.first().map(|source| (source.key(), source.place.describe()));
            let is_door = matches!(evidence, Evidence::Door | Evidence::Inferred);
            let first = *known.entry((ordered(way.rooms), *kind, feature)).or_insert(ways.len());
            match ways.get_mut(first).filter(|_| is_piece && !is_door) {
                Some(whole) => (whole.width, whole.at) = (None, None),
                None => ways.push(way),
            }
        }
        let drawn = |way: &'a Boundary| {
            let kind = way.thick_door(cells).map(|door| cells[door].kind);
            let is_shown = way.has_shape()
                && way.kind.is_passable()
                && (kind.is_some() || is_door(way, model));
            let run = way.run().iter().map(|line| Segment::new(place(line.a), place(line.b)));
            is_shown.then(|| {
                (
                    &cells[way.cell].level,
                    run.collect(),
                    way.other.is_none() || kind == Some(CellKind::Exit),
                )
            })
        };
        Self { rooms, ways, doors: boundaries.iter().filter_map(drawn).collect() }
    }

    /// For each room, whether one can get out of it, by ways that are open in that direction.
    pub fn gets_out(&self) -> Vec<bool> {
        let outside = self.rooms.len();
        let is_closed = |sources: &[Arc<Source>]| {
            rules_of(sources).any(|rules| rules.restriction == Restriction::Closed)
        };
        let mut comes_from = vec![Vec::new(); outside + 1];
        let open = self.ways.iter().filter(|way| !is_closed(&way.connection.sources));
        for Way { connection, rooms, .. } in open {
            let [a, b] = rooms.map(|room| room.unwrap_or(outside));
            comes_from[b].extend((connection.flow != Flow::Backward).then_some(a));
            comes_from[a].extend((connection.flow != Flow::Forward).then_some(b));
        }
        let (mut found, mut next) = (vec![false; outside + 1], vec![outside]);
        while let Some(room) = next.pop() {
            let is_new = !std::mem::replace(&mut found[room], true);
            if is_new && self.rooms.get(room).is_none_or(|room| !is_closed(&room.cell.sources)) {
                next.extend(&comes_from[room]);
            }
        }
        found
    }

    pub fn middle(&self, room: usize) -> Xy {
        roomgraph_geometry::planar::interior::inner_point(&self.rooms[room].plans[0])
    }
}

/// Both models, in the coordinate frame of the old one.
pub(super) fn sides<'a>(
    old: &'a IndoorModel,
    new: &'a IndoorModel,
) -> Result<[Side<'a>; 2], Error> {
    let system = SourceCrs::of(new.frame.crs.clone());
    let to_old = old.frame.transform_from(&system).ok_or_else(|| {
        let cause = match old.frame.crs.is_some() == new.frame.crs.is_some() {
    true => "the two coordinate systems cannot be related; convert both to one with --to-crs",
    false => "only one of the two has a place on the earth; give the other's --crs, --reference-point or --control-point",
};
        Error::new(cause).of_kind(ErrorKind::Crs)
    })?;
    let after = Side::of(new, |point| to_old(new.frame.to_world(point.at(0.0))).xy());
    Ok([Side::of(old, |point| point), after])
}

/// Whether some corner of a room, or the middle of some wall, lies outside the other.
pub(super) fn extends_beyond(room: &MergedSpace, other: &MergedSpace) -> bool {
    let is_out = |point: Xy| other.plans.iter().all(|plan| plan.depth(point) < -WALL_SLACK);
    room.plans.iter().flat_map(Shape::edges).any(|edge| is_out(edge.a) || is_out(edge.middle()))
}
