//! Reads a drawing by its walls.
//!
//! The lines of some pens are closed up to solid walls. Every gap at the end of a wall is closed
//! too, and the regions that are left are the rooms. Gaps that part no two rooms open again.

mod closers;
mod faces;
mod joinery;
mod leaks;
mod pens;
mod porches;
mod regions;
mod thresholds;
mod ways;

pub(super) use joinery::Joinery;
pub(super) use pens::{Pen, sort as pens};

use super::clues::Clues;
use super::nearby::Nearby;
use super::outlined::JAMB_REACH;
use super::plan::{Floors, Plan, Room};
use super::sheet::Claim;
use super::spare;
use super::stairs::LARGEST_WELL;
use closers::Closer;
use regions::Region;
use roomgraph_geometry::planar::enclosure::{HAIR, closing};
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::polygon::{from_points, from_rings};
use roomgraph_geometry::{Polygon, Segment, Shape, Vector};
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_model::{Feature, Geometry, Place, Role, Source};

/// Where only outlines are drawn, their walls are taken to be this thick (m).
const UNDRAWN_WALL: f64 = 0.1;

/// From this area (m²) on, a text in the style of the labels makes a room, whatever it says.
const LEAST_WORDED: f64 = 3.0;

/// Which lines are taken for the walls.
#[derive(Clone, Debug, PartialEq)]
pub(super) struct Walls {
    /// Positions in the pens, ascending.
    pub pens: Vec<usize>,
    /// Whether only those count that run in pairs, as the two faces of a wall do.
    pub are_paired: bool,
}

/// `plan` has the rooms that are outlined, which stay, and their doors.
pub(super) fn read(
    clues: &Clues,
    joinery: &Joinery,
    pens: &[Pen],
    walls: &Walls,
    mut plan: Plan,
) -> Plan {
    let pens = Vec::from_iter(walls.pens.iter().map(|&i| &pens[i]));
    let lines = Vec::from_iter(pens.iter().flat_map(|pen| &pen.lines).copied());
    let lines = if walls.are_paired { faces::paired(&lines) } else { lines };
    let masonry = closing(&lines, &[], PASSAGE);
    let mut closers = closers::find(clues, joinery, &masonry, &lines);

    let edges = Nearby::strokes(masonry.iter().flat_map(Shape::edges).map(|edge| (edge, ())));
    let is_at_wall = |pane: Segment| {
        [pane.a, pane.b].iter().all(|&end| edges.reaches(JAMB_REACH, end))
            && !edges.reaches(PASSAGE, pane.middle())
    };
    let glazing = [joinery.glazing.clone(), joinery.panes(is_at_wall)].concat();
    let is_edges = pens.iter().all(|pen| pen.is_edge || pen.wall_length == 0.0);
    let outlined = Vec::from_iter(plan.rooms.iter().map(|room| room.floor.clone()));
    let margin = if is_edges { UNDRAWN_WALL } else { HAIR };
    let bars = [masonry, closing(&glazing, &[], PASSAGE), buffered(&outlined, margin)].concat();

    let outlined = Floors::new(&outlined);
    let is_at_outline = |closer: &Closer| outlined.beside(closer.gap.line) != [None; 2];
    let mut regions = regions::enclose(clues, &bars, &closers);
    if regions::drop_idle(&mut closers, &regions, is_at_outline) {
        regions = regions::enclose(clues, &bars, &closers);
    }
    if plan.rooms.is_empty() {
        leaks::close(clues, joinery, &bars, &mut closers, &mut regions);
    } else if is_edges {
        regions =
            regions.into_iter().flat_map(|region| regions::without_walls(region, clues)).collect();
    }

    let (first, has_outlines) = (plan.rooms.len(), !plan.rooms.is_empty());
    regions.retain(|region| {
        !has_outlines
            || region.labels > 0
            || region.outdoor.is_none() && region.outer <= region.doors
    });
    let corner = |region: &Region| {
        let bounds = region.floor.bounds();
        [-bounds.max.y, bounds.min.x].map(|v| (v * 2.0).round() as i64)
    };
    regions.sort_by_cached_key(corner);
    let source = Source::new(clues.sheet.file.clone(), Place::File, None, None);
    let room = |region: &Region| Room {
        floor: region.floor.clone(),
        outline: None,
        source: source.clone(),
        kind: None,
    };
    plan.rooms.extend(regions.iter().map(room));
    ways::add(clues, &closers, &mut plan);
    ways::add_symbols(clues, &lines, &mut plan);
    keep_rooms(clues, &regions, first, &mut plan);
    let sills = if first == 0 { thresholds::find(&edges, &plan) } else { Vec::new() };
    thresholds::add_inner(clues, &sills, &mut plan);
    spare::settle(clues, &mut plan);
    porches::open(clues, &mut plan);
    thresholds::add_outer(clues, &sills, &mut plan);

    let has_columns = pens.iter().all(|pen| pen.claim >= Claim::Named);
    finish_floors(first, has_columns, &mut plan);
    // Among walls of two faces, a single line beside a stair is its first step.
    let is_double = pens.iter().map(|pen| 2.0 * pen.wall_length - pen.length).sum::<f64>() > 0.0;
    let is_step = |line: &Segment| {
        is_double && clues.treads.stairs.iter().any(|stair| stair.covers(line.middle(), PASSAGE))
    };
    add_partitions(
        &Vec::from_iter(lines.into_iter().filter(|line| !is_step(line))),
        first,
        &source,
        &mut plan,
    );
    for pen in pens {
        plan.used_layer(pen.layer, if pen.is_edge { Meaning::Outline } else { Meaning::Wall });
    }
    plan
}

/// A region with no label, no stair and no sure way in is masonry, a shaft or a piece of furniture.
/// If that goes for all, the drawing shows neither, and they are rooms.
fn keep_rooms(clues: &Clues, regions: &[Region], first: usize, plan: &mut Plan) {
    let mut is_kept = vec![true; first];
    is_kept.extend(regions.iter().map(|region| {
        let is_worded = region.has_text && region.floor.area() >= LEAST_WORDED;
        region.labels > 0 || region.outdoor.is_some() || is_worded && first == 0
    }));
    let floors = plan.floors();
    for way in &plan.ways {
        let sides = floors.beside(way.line);
        let is_inner = sides.iter().all(Option::is_some);
        for i in sides.into_iter().flatten().filter(|&i| i >= first) {
            let is_sure = way.doubt.is_none() && (is_inner || way.has_swing);
            is_kept[i] |=
                is_sure || way.has_swing && is_inner || regions[i - first].has_text && is_inner;
        }
    }
    if !is_kept.contains(&true) {
        return;
    }
    let stairs = clues.treads.stairs.iter().filter_map(|&stair| floors.of_stair(stair));
    for i in stairs.filter(|&i| i >= first && first == 0) {
        let beside = floors.near(plan.rooms[i].floor.bounds().widened(PASSAGE));
        is_kept[i] =
            plan.rooms[i].floor.area() > LARGEST_WELL || beside.into_iter().any(|j| is_kept[j]);
    }
    let mut is_kept = is_kept.into_iter();
    let solid = plan.rooms.extract_if(.., |_| is_kept.next() == Some(false));
    plan.solid = solid.map(|room| room.floor).collect();
}

/// Takes the rooms from `first` on back to the lines of their walls. An island stays a hole if it
/// holds a room, or if all the lines are known to be walls and columns.
fn finish_floors(first: usize, has_columns: bool, plan: &mut Plan) {
    let floors = plan.floors();
    let finished = |room: &Room| {
        let is_hole = |ring: &&[roomgraph_geometry::Xy]| {
            let island = from_points(ring.iter().copied());
            let holds = |i: usize| {
                plan.rooms[i].floor.vertices().all(|corner| island.contains_point(corner))
            };
            has_columns || floors.near(island.bounds()).into_iter().any(holds)
        };
        let mut rings = room.floor.open_rings();
        let rings = rings.next().into_iter().chain(rings.filter(is_hole)).map(<[_]>::to_vec);
        buffered(&[from_rings(rings)], HAIR)
            .into_iter()
            .next()
            .unwrap_or_else(|| room.floor.clone())
    };
    let all: Vec<Polygon> = plan.rooms[first..].iter().map(finished).collect();
    plan.rooms[first..].iter_mut().zip(all).for_each(|(room, floor)| room.floor = floor);
}

/// Rooms touch where their wall is a single line, which has to keep them apart.
fn add_partitions(lines: &[Segment], first: usize, source: &Source, plan: &mut Plan) {
    let floors = plan.floors();
    let divides = |line: &&Segment| {
        let steps = (line.length() / PASSAGE).ceil().max(1.0);
        (0..steps as usize).any(|step| {
            let point = line.a.lerp(line.b, (step as f64 + 0.5) / steps);
            let [a, b] = [-8.0, 8.0].map(|side| floors.at(point + line.outward() * (side * HAIR)));
            a.zip(b).is_some_and(|(a, b)| a != b && a.max(b) >= first)
        })
    };
    let lines = Vec::from_iter(lines.iter().filter(divides).map(|line| vec![line.a, line.b]));
    let wall = |line| Feature::new(source.clone().into(), Role::Wall, Geometry::Lines(vec![line]));
    plan.others.extend(lines.into_iter().map(wall));
}
