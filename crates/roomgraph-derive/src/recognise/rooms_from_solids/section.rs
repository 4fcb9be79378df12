//! Cuts the walls, windows and doors of a model at one floor.

use super::slabs::Slabs;
use crate::enclose::from_section::Section;
use crate::recognise::elements::Leaf;
use crate::shared::spatial_index::SpatialIndex;
use roomgraph_geometry::planar::enclosure::HAIR;
use roomgraph_geometry::primitives::polygon::{RotatedRect, buffer_segment};
use roomgraph_geometry::primitives::vector::quantile;
use roomgraph_geometry::tolerance::{HEADROOM, STEP};
use roomgraph_geometry::{Bounds, Face, Polygon, Shape, Vector, Xy};
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_model::{Feature, Options, Role};

/// Walls are cut this high (m) above the floor: over parapets and counters, and under lintels.
const EYE: f64 = 1.5;

/// The knee wall of an attic is cut at this height (m), and so is the sill of a window.
const KNEE: f64 = 0.5;

/// A door's rooms begin within these distances (m) of it.
const STEPS: [f64; 2] = [0.2, 0.55];

impl Leaf {
    /// Two sample points in front of each side of the door.
    pub fn sample_points(&self) -> [[Xy; 2]; 2] {
        self.sample_points_across(self.outline.axis.left(), self.outline.width)
    }

    fn sample_points_across(&self, across: Xy, depth: f64) -> [[Xy; 2]; 2] {
        let point = |distance: f64| self.outline.centre + across * distance;
        [1.0, -1.0].map(|side| STEPS.map(|step| point(side * (depth / 2.0 + step))))
    }

    /// A door that is about as deep as it is wide may face either way.
    pub fn leads_into(&self, plan: &Polygon) -> bool {
        let turned = (self.outline.width >= PASSAGE)
            .then(|| self.sample_points_across(self.outline.axis, self.outline.length));
        let points = self.sample_points().into_iter().chain(turned.into_iter().flatten());
        points.flatten().any(|step| plan.contains_point(step))
    }
}

pub(super) struct Walls {
    faces: SpatialIndex<Vec<Face>>,
    pub doors: SpatialIndex<Vec<Leaf>>,
    max_wall: f64,
}

impl Walls {
    pub fn new(features: &[Feature], options: &Options) -> Self {
        let solid =
            features.iter().filter(|f| matches!(f.role, Role::Wall | Role::Window | Role::Column));
        let faces = solid.filter_map(|f| f.geometry.mesh()).flat_map(|mesh| mesh.faces());
        let faces = Vec::from_iter(faces.filter(Face::is_vertical));
        let door = |feature: &Feature| {
            let (sill, head) = feature.geometry.mesh()?.heights();
            let outline = RotatedRect::around(feature.geometry.parts().concat())?;
            Some(Leaf { outline, sill, head })
        };
        let doors =
            Vec::from_iter(features.iter().filter(|f| f.role.is_doorway()).filter_map(door));
        let sill = |door: &Leaf| {
            Bounds::of([door.outline.centre.at(door.sill)]).widened(door.outline.length + STEPS[1])
        };
        let faces = SpatialIndex::new(faces, Face::bounds);
        Self { faces, doors: SpatialIndex::new(doors, sill), max_wall: options.max_wall }
    }

    fn doors_between(&self, plan: &Polygon, low: f64, high: f64) -> Vec<&Leaf> {
        let near = self.doors.near(plan.bounds().with_heights(low, high));
        near.filter(|door| door.leads_into(plan)).collect()
    }

    /// The doors into a region of the floor at `z`.
    pub fn doors_of(&self, plan: &Polygon, z: f64) -> Vec<&Leaf> {
        self.doors_between(plan, z - STEP, z + STEP)
    }

    /// The heights of the doors into a region, on every floor.
    pub fn sills_of(&self, plan: &Polygon) -> Vec<f64> {
        self.doors_between(plan, f64::MIN, f64::MAX).iter().map(|door| door.sill).collect()
    }

    /// The height to which most of the walls round a region rise.
    pub fn top(&self, plan: &Polygon, z: f64) -> f64 {
        let near = self.faces.near(plan.bounds().widened(STEP).with_heights(z + EYE, z + EYE));
        let near = near
            .filter(|face| face.exterior().iter().any(|corner| plan.depth(corner.xy()) > -STEP));
        quantile(near.map(|face| face.heights().1), 0.5).unwrap_or(z + HEADROOM)
    }

    /// The section of the floor at `z`, without its stated rooms.
    pub fn section(&self, z: f64, slabs: &Slabs) -> Section {
        let everywhere = Bounds::flat([Xy::zero()]).widened(f64::MAX);
        let slice = |z: f64| {
            Vec::from_iter(
                self.faces.near(everywhere.with_heights(z, z)).flat_map(|face| face.slice(z)),
            )
        };
        let (mut lines, low_lines) = (slice(z + EYE), slice(z + KNEE));
        for &line in &low_lines {
            // A dormer may stand over a part of it.
            let count = (line.length() / EYE).ceil();
            let mut points =
                (0..count as u32).map(|i| line.a.lerp(line.b, (f64::from(i) + 0.5) / count));
            lines.extend(points.any(|point| slabs.is_under_eaves(point, z)).then_some(line));
        }
        lines.extend(slabs.slice(z + KNEE));
        let mut doors = Vec::new();
        for door in self.doors.iter().filter(|door| (door.sill..door.head).contains(&(z + EYE))) {
            // The box of a leaf that stands ajar would take a corner off its room.
            let half = HAIR / 4.0
                + if door.outline.width <= self.max_wall { door.outline.width / 2.0 } else { 0.0 };
            lines.extend(buffer_segment(door.outline.spine(), half, half).edges());
            doors.extend(((door.sill - z).abs() <= STEP).then_some(door.outline));
        }
        Section { lines, low_lines, solids: slabs.low_slabs(z), doors, rooms: Vec::new() }
    }
}
