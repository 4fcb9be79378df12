//! Finds the closed figures that may be rooms, and what speaks for each.

use crate::linework::labels::Label;
use crate::linework::swings::Swing;
use crate::shared::nearby::Nearby;
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::primitives::polygon::{from_points, from_rings};
use roomgraph_geometry::{BoxIndex, Polygon, Segment, Shape, Vector, Xy};
use roomgraph_model::source::drawing::Figure;

/// A line whose ends are nearer than this (m) is meant to be closed.
pub(in crate::linework) const GAP: f64 = 0.05;

/// A vertex that is nearer than this (m) to the line between its neighbours adds nothing. Between
/// chords shorter than [`CHORD`] the second holds.
const COLLINEAR: f64 = 0.0001;
const FLAT: f64 = 0.002;
const CHORD: f64 = 0.15;

/// A room has at least this area (m²), and a greater mean width (m) than a wall.
pub(in crate::linework) const ROOM_AREA: f64 = 1.0;
const ROOM_WIDTH: f64 = 0.45;

/// A door's hinge lies within this distance (m) of the outline of its room.
pub(in crate::linework) const DOOR_REACH: f64 = 0.4;

/// Two outlines are one if their areas, and the sides of their boxes, differ by less than this share.
const SAME: f64 = 0.02;

pub(in crate::linework) struct Outline<'a> {
    pub figure: &'a Figure,
    /// The exterior and then the holes.
    pub rings: Vec<Vec<Xy>>,
    /// Without the holes.
    pub plan: Polygon,
    pub area: f64,
    /// A point inside.
    pub spot: Xy,
    /// Whether it has the size and shape of a room.
    pub is_roomy: bool,
    pub labels: usize,
    /// The doors at its edge, and those that are far inside it.
    pub doors: usize,
    pub inner_doors: usize,
}

impl Outline<'_> {
    /// Whether a text or a door bears it out.
    pub fn is_borne_out(&self) -> bool {
        self.is_roomy && self.labels + self.doors > 0
    }

    /// Whether it runs round several rooms, to judge by the doors inside.
    pub fn is_crowded(&self) -> bool {
        self.inner_doors > self.doors
    }

    pub fn contains_point(&self, other: &Self) -> bool {
        other.area < self.area
            && self.plan.contains_point(other.spot)
            && other.plan.vertices().all(|corner| self.plan.depth(corner) > -GAP)
    }

    pub fn is_same(&self, other: &Self) -> bool {
        let (own, others) = (self.plan.bounds(), other.plan.bounds());
        let shift = (own.min - others.min).length().max((own.max - others.max).length());
        (self.area - other.area).abs() <= SAME * self.area && shift <= SAME * self.area.sqrt()
    }
}

/// The labels and hinges of a drawing.
pub(in crate::linework) struct Evidence(Nearby<()>, Nearby<()>);

impl Evidence {
    pub fn new(labels: &[Label], lettering: &[Xy], swings: &[Swing]) -> Self {
        let spots =
            labels.iter().map(|label| &label.spots[0]).chain(lettering).map(|&spot| (spot, ()));
        Self(Nearby::spots(spots), Nearby::spots(swings.iter().map(|swing| (swing.hinge, ()))))
    }

    /// None if the figure is not closed.
    pub fn outline<'a>(&self, figure: &'a Figure) -> Option<Outline<'a>> {
        gap(&figure.points).filter(|&gap| gap <= GAP)?;
        let rings: Vec<Vec<Xy>> = figure.lines().map(|ring| thinned(ring)).collect();
        let (plan, floor) = (from_points(rings.first()?.clone()), from_rings(rings.clone()));
        let is_roomy = has_room_size(&floor);
        let spot = Some(floor.centre()).filter(|&centre| !is_roomy || floor.contains_point(centre));
        let hinges = self.1.intersecting(plan.bounds().widened(DOOR_REACH));
        let depths: Vec<f64> = hinges.map(|(hinge, _)| floor.depth(hinge.a)).collect();
        Some(Outline {
            figure,
            area: plan.area(),
            spot: spot.unwrap_or_else(|| inner_point(&floor)),
            is_roomy,
            labels: self
                .0
                .intersecting(plan.bounds())
                .filter(|(spot, _)| floor.contains_point(spot.a))
                .count(),
            doors: depths.iter().filter(|depth| depth.abs() <= DOOR_REACH).count(),
            inner_doors: depths.iter().filter(|&&depth| depth > DOOR_REACH).count(),
            plan,
            rings,
        })
    }
}

pub(in crate::linework) fn has_room_size(floor: &Polygon) -> bool {
    floor.area() >= ROOM_AREA && floor.mean_width() >= ROOM_WIDTH
}

/// How far apart the ends of a line are, if it has the corners to go round anything.
pub(in crate::linework) fn gap(line: &[Xy]) -> Option<f64> {
    let [first, _, _, .., last] = line else { return None };
    Some(first.distance(*last))
}

pub(in crate::linework) fn index(outlines: &[Outline]) -> BoxIndex {
    BoxIndex::new(outlines.iter().map(|outline| outline.plan.bounds()))
}

/// One of each set of copies, such as a polyline and its hatch. It gets the islands of the others.
pub(in crate::linework) fn without_copies(mut outlines: Vec<Outline>) -> Vec<Outline> {
    outlines.sort_by_key(|outline| outline.figure.is_fill);
    let (index, mut is_copy) = (index(&outlines), vec![false; outlines.len()]);
    for i in 0..outlines.len() {
        if is_copy[i] {
            continue;
        }
        for j in index.intersecting(outlines[i].plan.bounds()) {
            if j > i && outlines[i].is_same(&outlines[j]) {
                is_copy[j] = true;
                if outlines[i].rings.len() == 1 {
                    let holes = outlines[j].rings.split_off(1);
                    outlines[i].rings.extend(holes);
                }
            }
        }
    }
    outlines.into_iter().zip(is_copy).filter(|(_, is_copy)| !is_copy).map(|(one, _)| one).collect()
}

/// The line without the vertices that its shape does not need.
pub(in crate::linework) fn thinned(line: &[Xy]) -> Vec<Xy> {
    let mut kept = Vec::from_iter(line.first().copied());
    for run in line.windows(3) {
        let (&[before, point, after], Some(&last)) = (run, kept.last()) else { continue };
        let is_fine = before.distance(point).max(point.distance(after)) < CHORD;
        if Segment::new(last, after).distance(point) > if is_fine { FLAT } else { COLLINEAR } {
            kept.push(point);
        }
    }
    kept.extend(line.last().filter(|_| line.len() > 1));
    kept
}
