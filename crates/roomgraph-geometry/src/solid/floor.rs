//! Finds the walkable floor and the enclosing sides of a volume that has several prisms.
//!
//! The floor is the largest connected component of regions that differ by at most one step, with
//! any podiums. A narrow ledge outside it is a window niche, and the wall is taken to run straight
//! across.

use crate::planar::arrangement::Arrangement;
use crate::primitives::plane::Span;
use crate::primitives::vector::least;
use crate::solid::combine::{columns, group};
use crate::tolerance::{HEADROOM, STEP, STRAIGHT};
use crate::{Polygon, Prism, Segment, Shape, Vector};
use petgraph::unionfind::UnionFind;
use rustc_hash::FxHashMap;

/// A ledge with a mean width below this (m) is too narrow to be a floor of its own.
const LEDGE: f64 = 0.45;

/// A floor raised or sunk by up to this (m) is the same floor, with its steps left unmodelled.
const PODIUM: f64 = 1.5;

#[derive(Clone, Debug)]
pub(crate) struct FloorPlan {
    pub footprint: Polygon,
    pub floor: f64,
    pub sides: Vec<(Segment, Span)>,
}

impl FloorPlan {
    pub fn new(prisms: &[Prism]) -> Option<Self> {
        let (arrangement, mut columns) = columns(prisms, &[]);
        let height = |region: usize, columns: &[Vec<Span>]| {
            columns[region][0].floor.z(arrangement.regions[region].sample)
        };
        let area =
            |regions: &[usize]| regions.iter().map(|&r| arrangement.regions[r].area).sum::<f64>();
        let mut floors = terraces(&arrangement, &columns);
        let main = floors.swap_remove(least(0..floors.len(), |&i| -area(&floors[i]))?);

        let mut by_plane = Vec::new();
        main.iter().for_each(|&r| group(&mut by_plane, columns[r][0].floor, r));
        let (_, widest) = least(&by_plane, |(_, regions)| -area(regions))?;
        let floor = height(widest[0], &columns);

        let mut walkable = main;
        for outline in arrangement.outlines(&floors.concat()) {
            if arrangement.polygon(&outline).is_none_or(|p| p.mean_width() < LEDGE) {
                outline.regions.iter().for_each(|&r| columns[r].clear());
            } else {
                let near = |r: &usize| (height(*r, &columns) - floor).abs() <= PODIUM;
                walkable.extend(outline.regions.into_iter().filter(near));
            }
        }
        let outline = least(arrangement.outlines(&walkable), |o| -area(&o.regions))?;
        let footprint = arrangement.polygon(&outline)?;
        Some(Self { footprint, floor, sides: straightened(sides(&arrangement, &columns)) })
    }
}

/// Groups of regions between whose lowest floors one can step.
fn terraces(arrangement: &Arrangement, columns: &[Vec<Span>]) -> Vec<Vec<usize>> {
    let mut joined = UnionFind::<usize>::new(columns.len());
    for border in arrangement.borders() {
        let middle = arrangement.segment(&border).middle();
        if let Some(right) = border.right
            && let (Some(a), Some(b)) = (columns[border.left].first(), columns[right].first())
            && (a.floor.z(middle) - b.floor.z(middle)).abs() <= STEP
        {
            joined.union(border.left, right);
        }
    }
    let mut groups = Vec::new();
    for region in (0..columns.len()).filter(|&r| !columns[r].is_empty()) {
        group(&mut groups, joined.find(region), region);
    }
    groups.into_iter().map(|(_, regions)| regions).collect()
}

/// The faces that close a span wholly, or over a person's height. Lintels and risers are none.
fn sides(arrangement: &Arrangement, columns: &[Vec<Span>]) -> Vec<(Segment, Span)> {
    let mut sides = Vec::new();
    for border in arrangement.borders() {
        let segment = arrangement.segment(&border);
        let middle = segment.middle();
        let beyond = border.right.map_or(&[][..], |right| &columns[right]);
        for &span in &columns[border.left] {
            let closed = beyond.iter().fold(vec![span], |parts, &open| {
                parts.into_iter().flat_map(|part| part.without(open, middle)).collect()
            });
            let real = closed.into_iter().filter(|p| *p == span || p.height(middle) >= HEADROOM);
            sides.extend(real.map(|part| (segment, part)));
        }
    }
    sides
}

/// Joins sides that continue each other in a straight line.
fn straightened(sides: Vec<(Segment, Span)>) -> Vec<(Segment, Span)> {
    let starting: FxHashMap<_, usize> =
        sides.iter().enumerate().map(|(i, (segment, _))| (segment.a.key(), i)).collect();
    let mut sides: Vec<Option<(Segment, Span)>> = sides.into_iter().map(Some).collect();
    for i in 0..sides.len() {
        while let Some((segment, span)) = sides[i]
            && let Some(&j) = starting.get(&segment.b.key())
            && let Some((after, _)) = sides[j].filter(|(_, other)| j != i && *other == span)
            && Segment::new(segment.a, after.b).distance(segment.b) < STRAIGHT
        {
            sides[i] = Some((Segment::new(segment.a, after.b), span));
            sides[j] = None;
        }
    }
    sides.into_iter().flatten().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;

    /// The footprint of a room of 16 m² with a raised extension, 2 m wide.
    fn area_with(depth: f64, rise: f64) -> f64 {
        let room = Prism::flat(rectangle(0., 0., 4., 4.), 0., 3.);
        let extension = Prism::flat(rectangle(4., 1., 4. + depth, 3.), rise, 3.);
        FloorPlan::new(&[room, extension]).unwrap().footprint.area()
    }

    #[test]
    fn a_window_niche_is_not_floor() {
        assert_eq!(area_with(0.25, 0.9), 16.);
    }

    #[test]
    fn a_step_and_a_podium_are_floor() {
        assert_eq!([area_with(0.25, 0.2), area_with(2., 0.9)], [16.5, 20.]);
    }
}
