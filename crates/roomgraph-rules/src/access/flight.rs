//! The line that one walks up a stair, a ramp or an escalator, also if its body is not modelled.

use super::Access;
use super::travel_time::usual_run;
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::{least, legs};
use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy, Xyz, xy};
use roomgraph_model::indoor::BoundaryShape;
use roomgraph_model::{BoundaryKind, Cell, CellId, CellKind};

/// A point more than this (m) above another in one cell is on a landing: no few steps lead there.
pub const LANDING: f64 = roomgraph_geometry::solid::precedence::STACKED_RISE;

/// A flight begins this far (m) from the end of its well.
const END_MARGIN: f64 = 0.6;

/// A well that fills less than this share of its rectangle has corners that are not its own.
const MIN_RECTANGULARITY: f64 = 0.9;

/// No leg of a flight is shorter than this (m).
const MIN_LEG: f64 = 0.3;

impl Access<'_> {
    /// The walking line of a boundary between floors, from its lower cell to its upper cell. It is the
    /// modelled line, or else the usual one between the doors of its two floors.
    pub fn flight(&self, way: usize) -> (CellKind, Vec<Xyz>) {
        let (boundary, at) = (&self.boundaries[way], self.boundaries[way].crossing.xy());
        let ends = [boundary.cell, boundary.other.unwrap_or(boundary.cell)];
        let heights = ends.map(|cell| self.cells[cell.0].volume.floor_at(at));
        let (BoundaryKind::Vertical(kind), BoundaryShape::Flat(well, _)) =
            (boundary.kind, &boundary.shape)
        else {
            return (CellKind::Corridor, heights.map(|z| at.at(z)).to_vec());
        };
        let door = |cell: CellId| {
            let ways = self.ways[cell.0].iter().map(|&way| &self.boundaries[way]);
            let ways = ways.filter(|way| !way.run().is_empty());
            least(ways.map(|way| way.crossing.xy()), |door| door.distance(at))
        };
        let usual = || usual_line(kind, well, ends.map(door), heights);
        (kind, boundary.flight.as_deref().map_or_else(usual, <[Xyz]>::to_vec))
    }
}

/// How one changes floors inside a cell of several storeys.
pub fn climb_kind(cell: &Cell) -> CellKind {
    if cell.kind.is_vertical() { cell.kind } else { CellKind::Stairs }
}

/// The line from one height to another in a well. It starts at the end of the well that is nearest to
/// the first of `doors`, ends at that nearest to the second, and turns back as often as the usual
/// pitch needs. A ramp is no longer than its well allows.
pub fn usual_line(
    kind: CellKind,
    well: &Polygon,
    doors: [Option<Xy>; 2],
    [from, to]: [f64; 2],
) -> Vec<Xyz> {
    let middle = inner_point(well);
    let is_filled = |rectangle: &RotatedRect| {
        well.area() >= MIN_RECTANGULARITY * rectangle.length * rectangle.width
    };
    let rectangle = RotatedRect::around(well.vertices()).filter(is_filled);
    let (spine, aside) = match rectangle {
        _ if kind == CellKind::Elevator => return vec![middle.at(from), middle.at(to)],
        Some(rectangle) => (
            rectangle.spine().lengthened(-END_MARGIN.min(rectangle.length / 4.0)),
            rectangle.axis.left() * (rectangle.width / 4.0).min(END_MARGIN),
        ),
        None => {
            let reach = xy(0.8 * well.depth(middle), 0.0);
            (Segment::new(middle - reach, middle + reach), Xy::zero())
        }
    };
    let spine = spine.lengthened((MIN_LEG - spine.length()).max(0.0) / 2.0);
    let is_far = |door: Xy| door.distance(spine.b) < door.distance(spine.a) - MIN_LEG;
    let [starts_far, ends_far] =
        [doors[0].or(doors[1]), doors[1].or(doors[0])].map(|door| door.is_some_and(is_far));
    let (spine, is_straight) =
        (if starts_far { spine.reversed() } else { spine }, starts_far != ends_far);
    let length = spine.length();
    let longest_ramp = length * if is_straight { 1.0 } else { 2.0 };
    let most = if kind == CellKind::Ramp { longest_ramp } else { f64::INFINITY };
    let run = usual_run(kind, (to - from).abs()).min(most);
    let first = if is_straight { length.min(run) } else { 0.0 };
    let turns = ((run - first) / (2.0 * length)).ceil().min(200.0);
    let leg = if turns > 0.0 { (run - first) / (2.0 * turns) } else { 0.0 };
    let mut line = Vec::new();
    if is_straight {
        let (start, end) = ((length - first) / 2.0, (length + first) / 2.0);
        line.extend([start, end].map(|at| spine.along(at)));
        (0..turns as usize).for_each(|_| line.extend([end - leg, end].map(|at| spine.along(at))));
    } else {
        let (near, far) = (spine.a, spine.along(leg));
        (0..turns.max(1.0) as usize)
            .for_each(|_| line.extend([near + aside, far + aside, far - aside, near - aside]));
    }
    let (whole, mut walked) =
        (legs(&line).map(Segment::length).sum::<f64>().max(f64::MIN_POSITIVE), 0.0);
    let rising = legs(&line).map(|leg| {
        walked += leg.length();
        leg.b.at(from + (to - from) * walked / whole)
    });
    std::iter::once(line[0].at(from)).chain(rising).collect()
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_flight_has_its_usual_run_whatever_the_shape_of_its_well() {
        use roomgraph_geometry::primitives::polygon::rectangle;
        use roomgraph_geometry::primitives::vector::plan_length;
        let run = |length: f64, far_door: f64| {
            let (well, doors) =
                (rectangle(0., 0., length, 2.), [Some(xy(0., 1.)), Some(xy(far_door, 1.))]);
            let line = usual_line(CellKind::Stairs, &well, doors, [0., 3.4]);
            assert!(
                line.iter().all(|point| well.contains_point(point.xy()))
                    && line[line.len() - 1].z > 3.39
            );
            (plan_length(&line) * 10.0).round() / 10.0
        };
        // A stair that turns back has a landing of a metre to cross.
        assert_eq!([run(12., 12.), run(4., 4.), run(6., 0.)], [5.8, 5.8, 6.8]);
    }
}
