//! Computes the walkable floor of each cell. Floor openings, objects and wall lines remain part of
//! the cell, but nodes, edges and routes avoid them.

use crate::recognise::{Obstacle, ObstacleKind};
use crate::shared::spatial_index::SpatialIndex;
use rayon::prelude::*;
use roomgraph_geometry::solid::collection::drop_scraps;
use roomgraph_geometry::solid::overlap::overlaps;
use roomgraph_geometry::tolerance::STEP;
use roomgraph_geometry::{Prism, Shape, Volume};
use roomgraph_model::{Cell, Code, Diagnostic, Fact};

/// What is lower than this (m) is walked over.
const FLAT: f64 = 0.05;

/// A wall line this near (m) to a room's outline is that outline.
const OWN_WALL: f64 = 0.3;

pub(crate) fn keep_off(cells: &mut [Cell], obstacles: &[Obstacle], notes: &mut Vec<Diagnostic>) {
    if obstacles.is_empty() {
        return;
    }
    let obstacles = SpatialIndex::new(obstacles, |obstacle| obstacle.volume.bounds());
    // A stair stands in its well.
    let rooms =
        cells.par_iter_mut().filter(|cell| cell.kind.is_space() && !cell.kind.is_vertical());
    let near = |cell: &Cell| obstacles.near(cell.volume.bounds()).collect();
    notes.par_extend(rooms.flat_map_iter(|cell| clear(cell, near(cell))));
}

/// Sets the cell's free floor, and reports the obstacles that would divide it.
fn clear(cell: &mut Cell, mut near: Vec<&Obstacle>) -> Vec<Diagnostic> {
    let z = cell.volume.floor();
    let mut free = Volume::from(Prism::flat(cell.walkable().clone(), z + FLAT, z + 2.0 * STEP));
    let is_own_wall = |o: &Obstacle| {
        o.kind == ObstacleKind::Wall
            && cell.footprint().depth(o.volume.footprint().centre()) < OWN_WALL
    };
    near.retain(|obstacle| !is_own_wall(obstacle) && overlaps(&obstacle.volume, &free));
    let cuts: Vec<Prism> =
        near.iter().map(|o| Prism::column(o.volume.footprint().clone())).collect();
    let mut notes = Vec::new();
    if cuts.is_empty() {
        return notes;
    }
    if let Some(rest) = in_one_piece(&free, &cuts) {
        free = rest;
    } else {
        for (obstacle, cut) in near.iter().zip(cuts.chunks(1)) {
            if let Some(rest) = in_one_piece(&free, cut) {
                free = rest;
            } else if obstacle.kind != ObstacleKind::Well {
                let role = if obstacle.kind == ObstacleKind::Wall { "wall" } else { "obstacle" };
                let source = &obstacle.source;
                cell.assumed |= Fact::Door;
                let message = format!(
                    "{role} {source} would divide {cell}, and is taken to leave a way past"
                );
                let note = Diagnostic::new(Code::ObstacleIgnored, message).about(source).on(cell);
                notes.push(note.at(obstacle.volume.bounds().centre()));
            }
        }
    }
    cell.free_floor = Some(Box::new(free.footprint().clone()));
    notes
}

/// The floor without the cuts, unless they part it. Nooks behind them do not count.
fn in_one_piece(floor: &Volume, cuts: &[Prism]) -> Option<Volume> {
    let mut parts = floor.without(cuts);
    drop_scraps(&mut parts, 0);
    let is_whole = parts.iter().skip(1).all(|part| part.size() < parts[0].size() / 10.0);
    parts.into_iter().next().filter(|_| is_whole)
}
