//! Finds the point of a room that is farthest from any exit.
//!
//! With one way out and nothing to walk round, that is a corner. Otherwise it may lie wherever two
//! ways are equally long, so the walls and the floor are sampled, and the best samples are refined.

use super::outlets::Outlets;
use crate::walk::{Network, Stand, Tree};
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::tolerance::NEGLIGIBLE;
use roomgraph_geometry::{Shape, Vector, Xy, xy};

/// The distance (m) between samples on the walls, and the greatest number of such samples.
const SPACING: f64 = 1.0;
const MAX_SAMPLES: f64 = 150.0;

/// The number of rows and columns of samples on the floor.
const GRID: u32 = 10;

/// The number of samples that are refined, and the step (m) at which refinement stops.
const REFINED: usize = 3;
const FINEST: f64 = 0.02;

/// A point, and the direction of the wall that it may move along, if it is on one.
type Sample = (Xy, Option<Xy>);

/// The point, the node by which it is left, and the length of the whole way out.
pub(super) fn of(
    network: &Network,
    tree: &Tree,
    cell: usize,
    middle: &Stand,
) -> Option<(Stand, usize, f64)> {
    let (outlets, space) = (Outlets::new(network, tree, cell), &network.access.cells[cell]);
    let length = |at: Xy| outlets.length(at);
    let floor = space.walkable();
    let mut candidates = Vec::from_iter(floor.vertices().chain([middle.point.xy()]));
    let count = outlets.nodes().map(|node| network.nodes[node].way).unique().count()
        + floor.interiors().len();
    if count > 1 {
        let spacing = SPACING.max(floor.perimeter() / MAX_SAMPLES);
        let mut samples: Vec<Sample> = Vec::new();
        for wall in floor.edges() {
            let steps = (wall.length() / spacing).ceil();
            samples.extend((0..steps as u32).map(|k| {
                (wall.a.lerp(wall.b, (f64::from(k) + 0.5) / steps), Some(wall.direction()))
            }));
        }
        let (corner, step) =
            (floor.bounds().min.xy(), floor.bounds().size().xy() / f64::from(GRID));
        let grid = (0..GRID * GRID).filter(|_| count > 2).map(|k| {
            corner + xy((f64::from(k % GRID) + 0.5) * step.x, (f64::from(k / GRID) + 0.5) * step.y)
        });
        samples.extend(grid.filter(|&at| floor.contains_point(at)).map(|at| (at, None)));
        let ranked =
            outlets.farthest(&samples.iter().map(|sample| sample.0).collect_vec(), REFINED);
        let on_floor =
            |at: Xy| if floor.depth(at) > -NEGLIGIBLE { length(at) } else { f64::NEG_INFINITY };
        candidates.extend(ranked.into_iter().map(|i| samples[i]).map(|sample| {
            let pitch = if sample.1.is_some() { spacing } else { step.length() };
            refined(sample, pitch / 2.0, &on_floor)
        }));
    }
    outlets.way_out(candidates[*outlets.farthest(&candidates, 1).first()?])
}

/// A pattern search for the greatest value near a sample.
fn refined((mut at, wall): Sample, mut step: f64, value: &impl Fn(Xy) -> f64) -> Xy {
    let angles = (0..16).map(|k| f64::from(k) * std::f64::consts::FRAC_PI_8);
    let around = angles.map(f64::sin_cos).map(|(y, x)| xy(x, y));
    let (moves, mut best) =
        (wall.map_or_else(|| Vec::from_iter(around), |along| vec![along, -along]), value(at));
    while step > FINEST {
        let tried = moves.iter().map(|&way| at + way * step).map(|next| (next, value(next)));
        match least(tried, |(_, value)| -value) {
            Some((next, found)) if found > best + FINEST / 10.0 => (at, best) = (next, found),
            _ => step /= 2.0,
        }
    }
    at
}

#[cfg(test)]
mod tests {
    use crate::samples::{Plan, tenths};
    use roomgraph_model::Options;

    #[test]
    fn the_farthest_point_of_a_room_with_one_door_is_a_far_corner() {
        let analysis = crate::analyse(&Plan::row().build(), &Options::default()).unwrap();
        let room = &analysis.rooms[0];
        // From (0, 0) to (3.7, 1.8), which is 0.3 m clear of the jamb, and then straight on.
        assert_eq!(room.egress.map(tenths), Some(tenths(3.7_f64.hypot(1.8) + 8.3)));
        assert_eq!(room.farthest.map(|[x, ..]| x), Some(0.));
    }
}
