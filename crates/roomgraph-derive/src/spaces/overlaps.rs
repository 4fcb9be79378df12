//! Subtracts walls and overlapping rooms from each room, and reports the changes.

use crate::recognise::{RoomAttributes, RoomId};
use crate::shared::spatial_index::SpatialIndex;
use crate::shared::spots::facing;
use rayon::prelude::*;
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::solid::collection::{SCRAP_AREA, drop_scraps};
use roomgraph_geometry::solid::overlap::{common_area, overlaps};
use roomgraph_geometry::solid::precedence::{STACKED_RISE, rivals};
use roomgraph_geometry::tolerance::{HEADROOM, SURVEY};
use roomgraph_geometry::{Bounds, Prism, Shape, Vector, Volume, Xyz};
use roomgraph_model::dimensions::WIDEST_WALL;
use roomgraph_model::{CellKind, Code, Diagnostic, Error, Role};

/// A strip narrower than this (m) that is left between nested rooms is a wall.
const WALL_STRIP: f64 = 0.6;

/// At most so many rooms may share a point: the work of separating them grows with the cube of that.
const MAX_STACKED: usize = 100;

/// One solid of a room.
pub(super) struct Piece {
    pub room: RoomId,
    pub volume: Volume,
}

impl AsRef<Volume> for Piece {
    fn as_ref(&self) -> &Volume {
        &self.volume
    }
}

impl AsMut<Volume> for Piece {
    fn as_mut(&mut self) -> &mut Volume {
        &mut self.volume
    }
}

/// Refuses a pile of rooms in one place. A sample of the pieces is enough to find one that is slow.
pub(super) fn check_stacking(pieces: &[Piece], rooms: &[RoomAttributes]) -> Result<(), Error> {
    if pieces.len() <= MAX_STACKED {
        return Ok(());
    }
    let index = SpatialIndex::of_solids(pieces);
    let pile = |piece: &Piece| {
        let point = piece.volume.inner_point() + Xyz::new(0.0, 0.0, 3.0 * SURVEY);
        let near = index.near(Bounds::of([point]));
        let count = near.filter(|other| other.volume.contains_point(point, 0.0)).count();
        (count > MAX_STACKED).then_some((&rooms[piece.room].source, count))
    };
    let Some((source, count)) = pieces.par_iter().step_by(13).find_map_first(pile) else {
        return Ok(());
    };
    let cause = format!(
        "{count} rooms lie in the same place as {source}, and the limit is {MAX_STACKED}. Remove the copies, or give them their levels"
    );
    Err(Error::in_file(&source.file, source.place, cause))
}

/// What is left of the pieces, each with the room that it was drawn on top of.
pub(super) fn separate(
    pieces: Vec<Piece>,
    rooms: &[RoomAttributes],
    walls: Vec<Prism>,
    notes: &mut Vec<Diagnostic>,
) -> Vec<(Piece, Option<RoomId>)> {
    // Of two copies, the one with the more specific kind is kept.
    let is_plain =
        |piece: &Piece| rooms[piece.room].stated_kind.is_none_or(|kind| kind == CellKind::Room);
    let rivals = rivals(&pieces, is_plain);
    let walls: Vec<Volume> = walls.into_iter().map(Volume::from).collect();
    let walls = SpatialIndex::of_solids(&walls);
    let remainder = |(Piece { volume, .. }, rivals): (&Piece, &Vec<usize>)| {
        let near = walls.near(volume.bounds());
        let is_wall =
            |wall: &&Volume| wall.footprint().mean_width() < WIDEST_WALL && overlaps(wall, volume);
        let winners = rivals.iter().map(|&j| &pieces[j].volume).chain(near.filter(is_wall));
        let cuts: Vec<Prism> = winners.flat_map(|winner| cuts(winner, volume)).collect();
        (!cuts.is_empty()).then(|| {
            let mut parts = volume.without(&cuts);
            let keeps_most = parts.first().is_some_and(|part| part.size() > volume.size() / 2.0);
            if !keeps_most && !rivals.is_empty() {
                parts = parts.iter().flat_map(without_walls).collect();
            }
            drop_scraps(&mut parts, usize::from(keeps_most));
            parts
        })
    };
    let remainders: Vec<Option<Vec<Volume>>> =
        pieces.par_iter().zip(&rivals).map(remainder).collect();

    let mut nested_in = vec![None; pieces.len()];
    for ((piece, rivals), parts) in pieces.iter().zip(&rivals).zip(&remainders) {
        let Some(parts) = parts else { continue };
        let plan = piece.volume.footprint();
        let shared = |&j: &usize| (&pieces[j], common_area(plan, pieces[j].volume.footprint()));
        let shares: Vec<(&Piece, f64)> = rivals.iter().map(shared).collect();
        for (&j, (rival, shared)) in rivals.iter().zip(&shares) {
            if !parts.is_empty() && *shared > rival.volume.footprint().area() / 2.0 {
                nested_in[j] = Some(piece.room);
            }
        }
        notes.extend(report(piece, rooms, &shares, parts.len()));
    }
    let mut kept = Vec::with_capacity(pieces.len());
    for ((piece, nested_in), parts) in pieces.into_iter().zip(nested_in).zip(remainders) {
        let Piece { room, volume } = piece;
        let volumes = parts.unwrap_or_else(|| vec![volume]);
        kept.extend(volumes.into_iter().map(|volume| (Piece { room, volume }, nested_in)));
    }
    kept
}

/// What `winner` takes from `loser`: on one floor, also the slice above and below itself.
fn cuts(winner: &Volume, loser: &Volume) -> Vec<Prism> {
    let whole = winner.bounds().join(loser.bounds());
    let same_floor = (winner.floor() - loser.floor()).abs() <= STACKED_RISE;
    let slice = whole.size().z - winner.bounds().size().z;
    let mut prisms = winner.prisms().to_vec();
    if same_floor && slice < HEADROOM {
        prisms.push(Prism { plan: winner.footprint().clone(), span: Span::endless() });
    }
    prisms
}

/// What is left of an outline round other rooms, less the strips of it that are their walls.
fn without_walls(part: &Volume) -> Vec<Volume> {
    let cores = buffered(std::slice::from_ref(part.footprint()), -WALL_STRIP / 2.0);
    let open = buffered(&cores, WALL_STRIP / 2.0);
    if part.footprint().area() - open.iter().map(Shape::area).sum::<f64>() < SCRAP_AREA {
        return vec![part.clone()];
    }
    open.iter().flat_map(|plan| part.within(plan)).collect()
}

/// `rivals` have the area that each shares with the piece, of which `parts` are left.
fn report(
    piece: &Piece,
    rooms: &[RoomAttributes],
    rivals: &[(&Piece, f64)],
    parts: usize,
) -> Vec<Diagnostic> {
    let called = |piece: &Piece| {
        let room = &rooms[piece.room];
        format!("{} {}", Role::Space(room.stated_kind).name(), room.source)
    };
    let say = |code: Code, what: String| {
        let room = &rooms[piece.room];
        let note = Diagnostic::new(code, format!("{} {what}", called(piece)));
        let level = room.level.as_ref().map(|level| &*level.label);
        note.on_level(level).at(piece.volume.inner_point()).about(&room.source)
    };
    if parts == 0 {
        let mut cover = rivals.first().map_or("walls".to_owned(), |(rival, _)| called(rival));
        cover.extend((rivals.len() > 1).then(|| format!(" and {} more", rivals.len() - 1)));
        return vec![say(Code::RoomDropped, format!("is left out: its place is taken by {cover}"))];
    }
    let loss = |(rival, shared): &(&Piece, f64)| {
        let shared =
            if *shared < 0.005 { "a sliver".to_owned() } else { format!("{shared:.2} m2") };
        let what = format!("gives up {shared} that it shares with {}", called(rival));
        let at = facing(piece.volume.footprint(), rival.volume.footprint());
        say(Code::OverlapRemoved, what).at(at.at(piece.volume.floor()))
    };
    let cut = || format!("is cut into {parts} parts by what is drawn over it");
    let split = (parts > 1).then(|| say(Code::RoomSplit, cut()));
    rivals.iter().map(loss).chain(split).collect()
}
