//! Finds the spaces that walls enclose, by morphological closing.
//!
//! The walls are dilated until their gaps close. The holes of the result are dilated by the same
//! distance, so that each space extends to the faces of its walls.
//!
//! ```
//! use roomgraph_geometry::{Shape, planar::enclosure::enclosed, primitives::polygon::rectangle};
//! let [south, north] = [0., 3.2].map(|y| rectangle(0., y, 4.4, y + 0.2));
//! let [west, east] = [0., 4.2].map(|x| rectangle(x, 0.25, x + 0.2, 3.2));
//! let rooms = enclosed(&[south, north, west, east], 0.5);
//! assert_eq!(rooms.iter().map(|room| room.area().round()).collect::<Vec<_>>(), [12.0]);
//! ```

use crate::planar::offset::buffered;
use crate::primitives::polygon::{buffer_segment, from_rings};
use crate::primitives::simplify::simplified;
use crate::primitives::vector::least;
use crate::{Bounds, BoxIndex, Polygon, Segment, Shape, Xy, xy};
use geo::BooleanOps;
use rayon::prelude::*;

/// Half the thickness (m) of the wall that a single line represents.
pub const HAIR: f64 = 0.004;

/// Lines are rounded to this (m): edges that all but coincide make a union a hundred times slower.
const GRID: f64 = 1e-4;

/// The first step (m) of an incremental dilation.
const FIRST_STEP: f64 = 0.25;

/// The morphological closing of lines and solids: all that they cover, and whatever is narrower
/// than `gap` between them. It is a [`HAIR`] wider all round.
///
/// ```
/// use roomgraph_geometry::{Segment, Shape, planar::enclosure::closing, xy};
/// let faces = [0., 0.25].map(|y| Segment::new(xy(0., y), xy(4., y)));
/// assert_eq!(closing(&faces, &[], 0.5)[0].area().round(), 1.0);
/// ```
pub fn closing(lines: &[Segment], solids: &[Polygon], gap: f64) -> Vec<Polygon> {
    let reach = gap / 2.0;
    let on_grid = |point: Xy| xy((point.x / GRID).round(), (point.y / GRID).round()) * GRID;
    let lines = lines.iter().map(|line| Segment::new(on_grid(line.a), on_grid(line.b)));
    let strip = |line: Segment| buffer_segment(line.lengthened(reach), reach, reach);
    // In doubling steps, each of which smooths the detail that would make the next one slow.
    let (mut wide, mut reached) = (solids.to_vec(), 0.0);
    while reached < reach && !wide.is_empty() {
        let step = f64::max(reached, FIRST_STEP).min(reach - reached);
        (wide, reached) = (buffered(&wide, step), reached + step);
    }
    wide.extend(lines.filter(|line| line.a != line.b).map(strip));
    // Edges that all but coincide leave tiny steps in the union, and their mitres would notch the walls.
    let smooth = |polygon: &Polygon| simplified(polygon.open_rings().map(<[Xy]>::to_vec));
    buffered(&Vec::from_iter(cascaded_union(&mut wide).iter().filter_map(smooth)), HAIR - reach)
}

/// Merges neighbours first. In a single union, each polygon of a dense cluster would be cut by all
/// the others.
fn cascaded_union(polygons: &mut [Polygon]) -> Vec<Polygon> {
    const FEW: usize = 24;
    if polygons.len() <= FEW {
        return geo::unary_union(&*polygons).0;
    }
    let first = |polygon: &Polygon| polygon.exterior().0.first().copied().unwrap_or_default();
    let size = Bounds::flat(polygons.iter().map(first)).size();
    let along =
        |polygon: &Polygon| if size.x > size.y { first(polygon).x } else { first(polygon).y };
    let half = polygons.len() / 2;
    polygons.select_nth_unstable_by(half, |a, b| along(a).total_cmp(&along(b)));
    let (low, high) = polygons.split_at_mut(half);
    let (low, high) = rayon::join(|| cascaded_union(low), || cascaded_union(high));
    geo::unary_union(low.iter().chain(&high)).0
}

/// What is left of a polygon outside some others.
pub fn difference(polygon: &Polygon, others: &[Polygon]) -> Vec<Polygon> {
    let rest = polygon.difference(&geo::unary_union(others));
    rest.iter().filter_map(|part| simplified(part.open_rings().map(<[Xy]>::to_vec))).collect()
}

/// The spaces whose walls have no gap as wide as `gap`.
pub fn enclosed(walls: &[Polygon], gap: f64) -> Vec<Polygon> {
    let blocks = buffered(walls, gap / 2.0);
    let holes = blocks.iter().flat_map(|block| block.open_rings().skip(1));
    let mut spaces: Vec<Vec<Vec<Xy>>> = holes.map(|hole| vec![hole.to_vec()]).collect();
    let outlines: Vec<Polygon> = spaces.iter().map(|rings| from_rings(rings.clone())).collect();
    let index = BoxIndex::new(outlines.iter().map(Shape::bounds));
    // A column, or a core of rooms, stands free in the smallest space that holds it.
    for (block, ring) in blocks.iter().filter_map(|block| Some((block, block.open_rings().next()?)))
    {
        let contains = |&i: &usize| {
            outlines[i].bounds().size().x > block.bounds().size().x
                && outlines[i].contains_point(ring[0])
        };
        let around = index.intersecting(Bounds::flat([ring[0]])).into_iter().filter(contains);
        if let Some(i) = least(around, |&i| outlines[i].area()) {
            spaces[i].push(ring.to_vec());
        }
    }
    let widened = |rings| buffered(&[from_rings(rings)], gap / 2.0);
    spaces.into_par_iter().flat_map_iter(widened).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;

    #[test]
    fn a_room_is_enclosed_only_if_its_doorway_is_narrower_than_the_gap() {
        let walls = [
            rectangle(0., 0., 6., 0.2),
            rectangle(0., 5., 6., 5.2),
            rectangle(0., 0., 0.2, 5.2),
            rectangle(5.8, 1.2, 6., 5.2),
        ];
        assert!(enclosed(&walls, 0.8).is_empty());
        let rooms = enclosed(&walls, 1.2);
        assert!(rooms.len() == 1 && (rooms[0].area() - 5.6 * 4.8).abs() < 0.01);
    }

    #[test]
    fn a_difference_may_split_a_polygon() {
        let parts = difference(&rectangle(0., 0., 9., 2.), &[rectangle(4., -1., 5., 3.)]);
        assert_eq!(Vec::from_iter(parts.iter().map(|part| part.area().round())), [8., 8.]);
    }
}
