//! Lays bricks over a hall, each row half a brick on from the last, so that their nodes form a
//! triangular lattice. A way along that is 10% longer than the straight line on average, where one
//! along a square grid is 27% longer.
//!
//! The rows run along the hall's main walls. Joints leave their regular places, as little as they
//! can, to meet a wall or to miss a door.

use super::cuts::JAMB;
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::planar::partition::{pieces, pieces_over};
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::{least, range};
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy};

/// The height of an equilateral triangle, for its side.
const PITCH: f64 = 0.866;

/// A wall runs in a direction if the sine of their angle is under this: about 3 degrees.
const ASKEW: f64 = 0.05;

/// Joints are tried at so many places along the longest brick.
const PLACES: f64 = 24.0;

/// A strip beside a wall is thin under this share of a brick's side, and a piece is an offcut, which
/// joins its neighbour, under this share of its area.
const THIN: f64 = 0.4;
const OFFCUT: f64 = 0.25;

/// A node stays at its lattice point if that is this share of a brick's length inside its tile.
const INSIDE: f64 = 0.15;

/// A part's floor, and its node if a lattice gives it one.
pub(super) type Tile = (Polygon, Option<Xy>);

/// Parallel lines across a floor, each at some distance along `axis`.
struct Joints<'a> {
    axis: Xy,
    ends: (f64, f64),
    floor: &'a Polygon,
    doors: &'a [Segment],
    /// The length of a line, and the distance between two where nothing disturbs them.
    length: f64,
    pitch: f64,
}

pub(super) fn bricks(hall: &Polygon, doors: &[Segment], max_length: f64) -> Vec<Tile> {
    let rect = RotatedRect::along(&Vec::from_iter(hall.vertices()), main_direction(hall));
    let (along, across) = (rect.axis, rect.axis.left());
    let extent = |floor: &Polygon, axis: Xy| range(floor.vertices().map(|p| p.dot(axis)));
    let fewest = |length: f64| ((length - SURVEY) / max_length).ceil().max(1.0);
    let width = rect.length / fewest(rect.length);
    let height = rect.width / fewest(rect.width).max((rect.width / (PITCH * width)).round());
    let ((u0, u1), (v0, v1)) = (extent(hall, along), extent(hall, across));
    let point = |u: f64, v: f64| along * u + across * v;

    let (ends, length) = ((v0, v1), rect.length);
    let rows = Joints { axis: across, ends, floor: hall, doors, length, pitch: height };
    let uneven = |gap: f64| (gap / height - 1.0).powi(2);
    let rows = rows.cheapest(v0, max_length, |_| 0.0, uneven);
    let bed = |&v: &f64| Segment::new(point(u0 - 1.0, v), point(u1 + 1.0, v));
    let beds = &rows[1..rows.len() - 1];
    let mut cuts = Vec::from_iter(beds.iter().map(bed));
    let row_of = |floor: &Polygon| beds.partition_point(|&v| v < floor.centre().dot(across));
    let first_joint = |row: usize| u0 + width / 2.0 * (row % 2) as f64;

    for strip in pieces(hall, &cuts) {
        let (row, ends) = (row_of(&strip), extent(&strip, along));
        let band = rows[row] - 0.1..rows[row + 1] + 0.1;
        let is_own = |door: &Segment| band.contains(&door.middle().dot(across));
        let doors = Vec::from_iter(doors.iter().copied().filter(is_own));
        let (floor, doors) = (&strip, &doors);
        let joints = Joints { axis: along, ends, floor, doors, length: height, pitch: width };
        let astray = |u: f64| {
            let bricks = (u - first_joint(row)) / width;
            4.0 * (bricks - bricks.round()).powi(2)
        };
        let joints = joints
            .cheapest(first_joint(row), max_length, astray, |gap| f64::from(gap < THIN * width));
        let joint = |&u: &f64| Segment::new(point(u, rows[row]), point(u, rows[row + 1]));
        cuts.extend(joints[1..joints.len() - 1].iter().map(joint));
    }
    let tile = |floor: Polygon| {
        let (row, u) = (row_of(&floor), floor.centre().dot(along));
        let middle = first_joint(row) + (((u - first_joint(row)) / width).floor() + 0.5) * width;
        let nodes = [middle, u].map(|u| point(u, (rows[row] + rows[row + 1]) / 2.0));
        let node = nodes.into_iter().find(|&node| floor.depth(node) >= INSIDE * width);
        let node = node.unwrap_or_else(|| inner_point(&floor));
        (floor, Some(node))
    };
    pieces_over(OFFCUT * width * height, hall, &cuts).into_iter().map(tile).collect()
}

/// The direction of the long wall that most of the outline runs along or square to.
fn main_direction(hall: &Polygon) -> Xy {
    let mut walls = Vec::from_iter(hall.edges());
    walls.sort_by(|a, b| b.length().total_cmp(&a.length()));
    let support = |axis: &Xy| {
        let skew =
            |wall: &Segment| (wall.direction().dot(*axis) * wall.direction().cross(*axis)).abs();
        walls.iter().filter(|wall| skew(wall) < ASKEW).map(|wall| wall.length()).sum::<f64>()
    };
    least(walls.iter().take(32).map(|wall| wall.direction()), |axis| -support(axis))
        .unwrap_or_default()
}

impl Joints<'_> {
    /// The lines from one end to the other, at most `max_gap` apart, by dynamic programming. One
    /// regular place is at `origin`. A line costs 1 for leaving a thin strip all along it.
    fn cheapest(
        &self,
        origin: f64,
        max_gap: f64,
        of_place: impl Fn(f64) -> f64,
        of_gap: impl Fn(f64) -> f64,
    ) -> Vec<f64> {
        let Self { axis, ends: (from, to), pitch, length, .. } = *self;
        let step = pitch / PLACES;
        let is_parallel = |wall: &Segment| wall.direction().dot(axis).abs() < ASKEW;
        let walls = Vec::from_iter(self.floor.edges().filter(is_parallel));
        let extent = |door: &Segment| range([door.a, door.b].map(|p| p.dot(axis)));
        let doors = Vec::from_iter(self.doors.iter().map(extent));
        let regular = (((from - origin) / step) as i64..=((to - origin) / step) as i64)
            .map(|k| origin + k as f64 * step);
        let long = walls.iter().filter(|wall| wall.length() > THIN * pitch);
        let corners = long.flat_map(|wall| [wall.a, wall.b]);
        let mut places = Vec::from_iter(regular.chain(corners.map(|p| p.dot(axis))));
        places.retain(|&at| from + step / 2.0 < at && at < to - step / 2.0);
        places.extend([from, to]);
        places.sort_by(f64::total_cmp);
        let cost = |at: f64| {
            let is_thin = |wall: &&Segment| {
                let depth = |p: Xy| (p.dot(axis) - at) * wall.outward().dot(axis);
                let inwards = range([wall.a, wall.b].map(depth)).0;
                SURVEY < inwards && inwards < THIN * pitch
            };
            let thin: f64 = walls.iter().filter(is_thin).map(|wall| wall.length()).sum();
            let is_hit = |(low, high): &&(f64, f64)| {
                high - low > 2.0 * JAMB && low - JAMB < at && at < high + JAMB
            };
            of_place(at) + (thin + pitch * doors.iter().filter(is_hit).count() as f64) / length
        };
        let mut best = vec![(0.0, 0)];
        for (i, &at) in places.iter().enumerate().skip(1) {
            let is_near = |&k: &usize| k + 1 == i || at - places[k] <= max_gap + SURVEY / 2.0;
            let starts = (0..i).rev().take_while(is_near);
            let totals = starts.map(|k| (best[k].0 + of_gap(at - places[k]), k));
            let (total, start) = least(totals, |candidate| candidate.0).unwrap_or_default();
            best.push((total + cost(at) + 1e-3, start));
        }
        let chosen = std::iter::successors(Some(places.len() - 1), |&i| (i > 0).then(|| best[i].1));
        let mut lines = Vec::from_iter(chosen.map(|i| places[i]));
        lines.reverse();
        lines
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use roomgraph_geometry::primitives::polygon::{from_points, rectangle};
    use roomgraph_geometry::xy;

    fn areas(tiles: &[Tile]) -> Vec<i32> {
        let mut all = Vec::from_iter(tiles.iter().map(|(floor, _)| floor.area().round() as i32));
        all.sort_unstable();
        all
    }

    #[test]
    fn every_other_row_starts_and_ends_with_half_a_brick() {
        let tiles = bricks(&rectangle(0., 0., 18., 15.), &[], 6.0);
        assert_eq!(areas(&tiles), [vec![15; 2], vec![30; 8]].concat());
    }

    #[test]
    fn a_row_ends_at_a_wall_that_it_would_pass_closely() {
        let ell = [[0., 0.], [30., 0.], [30., 11.], [12., 11.], [12., 20.], [0., 20.]];
        let tiles = bricks(&from_points(ell.map(|[x, y]| xy(x, y))), &[], 6.0);
        assert!(tiles.iter().all(|(floor, _)| floor.is_convex_shape() && floor.area() > 13.0));
    }

    #[test]
    fn no_joint_meets_a_door() {
        let door = Segment::new(xy(5.5, 0.), xy(6.5, 0.));
        let tiles = bricks(&rectangle(0., 0., 18., 15.), &[door], 6.0);
        assert!(
            tiles
                .iter()
                .all(|(floor, _)| floor.vertices().all(|corner| door.distance(corner) > 0.04))
        );
    }
}
