//! Cuts the walls, windows and doors of a model at one floor, and finds the regions between them.

use super::decks::Decks;
use roomgraph_geometry::planar::enclosure::{HAIR, closing, enclosed};
use roomgraph_geometry::planar::gaps::{Gap, gaps};
use roomgraph_geometry::planar::offset::buffered;
use roomgraph_geometry::primitives::polygon::{RotatedRect, buffer_segment};
use roomgraph_geometry::primitives::vector::quantile;
use roomgraph_geometry::tolerance::{HEADROOM, STEP};
use roomgraph_geometry::{Bounds, BoxIndex, Face, Polygon, Segment, Shape, Vector, Xy};
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_model::{Feature, Options, Role};

/// Walls are cut this high (m) above the floor: over parapets and counters, and under lintels.
const EYE: f64 = 1.5;

/// The knee wall of an attic is cut at this height (m), and so is the sill of a window.
const KNEE: f64 = 0.5;

/// In metres: the thickest wall that can end, the widest doorway that parts two rooms, and the
/// widest gap in an outer wall, such as a garage's.
const THICKEST: f64 = 0.9;
const DOORWAY: f64 = 1.6;
const WIDEST: f64 = 6.5;

/// A region with gaps in more than this share of its edge is a porch between posts.
const PORCH: f64 = 0.33;

/// A door's rooms begin within these distances (m) of it.
const STEPS: [f64; 2] = [0.2, 0.55];

pub(super) struct Door {
    plan: RotatedRect,
    pub sill: f64,
    head: f64,
}

impl Door {
    /// Two points before each side.
    pub fn steps(&self) -> [[Xy; 2]; 2] {
        self.steps_across(self.plan.axis.left(), self.plan.width)
    }

    fn steps_across(&self, across: Xy, depth: f64) -> [[Xy; 2]; 2] {
        [1.0, -1.0]
            .map(|side| STEPS.map(|step| self.plan.centre + across * (side * (depth / 2.0 + step))))
    }

    /// A door that is about as deep as it is wide may face either way.
    pub fn leads_into(&self, plan: &Polygon) -> bool {
        let turned = (self.plan.width >= PASSAGE)
            .then(|| self.steps_across(self.plan.axis, self.plan.length));
        self.steps()
            .into_iter()
            .chain(turned.into_iter().flatten())
            .flatten()
            .any(|step| plan.contains_point(step))
    }
}

pub(super) struct Region {
    pub plan: Polygon,
    /// The gaps in its outer walls that reach the floor.
    pub gaps: Vec<Segment>,
}

pub(super) struct Masonry {
    faces: Vec<Face>,
    index: BoxIndex,
    pub doors: Vec<Door>,
    door_index: BoxIndex,
    max_wall: f64,
}

impl Masonry {
    pub fn new(features: &[Feature], options: &Options) -> Self {
        let solid =
            features.iter().filter(|f| matches!(f.role, Role::Wall | Role::Window | Role::Column));
        let faces = solid.filter_map(|f| f.geometry.mesh()).flat_map(|mesh| mesh.faces());
        let faces = Vec::from_iter(faces.filter(Face::is_vertical));
        let door = |feature: &Feature| {
            let (sill, head) = feature.geometry.mesh()?.heights();
            Some(Door { plan: RotatedRect::around(feature.geometry.parts().concat())?, sill, head })
        };
        let doors =
            Vec::from_iter(features.iter().filter(|f| f.role.is_doorway()).filter_map(door));
        let sill = |door: &Door| {
            Bounds::of([door.plan.centre.at(door.sill)]).widened(door.plan.length + STEPS[1])
        };
        let (index, door_index) =
            (BoxIndex::new(faces.iter().map(Face::bounds)), BoxIndex::new(doors.iter().map(sill)));
        Self { faces, index, doors, door_index, max_wall: options.max_wall }
    }

    fn doors_between(&self, plan: &Polygon, low: f64, high: f64) -> Vec<&Door> {
        let near = self.door_index.intersecting(plan.bounds().with_heights(low, high));
        near.into_iter().map(|i| &self.doors[i]).filter(|door| door.leads_into(plan)).collect()
    }

    /// The doors into a region of the floor at `z`.
    pub fn doors_of(&self, plan: &Polygon, z: f64) -> Vec<&Door> {
        self.doors_between(plan, z - STEP, z + STEP)
    }

    /// The heights of the doors into a region, on every floor.
    pub fn sills_of(&self, plan: &Polygon) -> Vec<f64> {
        self.doors_between(plan, f64::MIN, f64::MAX).iter().map(|door| door.sill).collect()
    }

    /// The height to which most of the walls round a region rise.
    pub fn top(&self, plan: &Polygon, z: f64) -> f64 {
        let near =
            self.index.intersecting(plan.bounds().widened(STEP).with_heights(z + EYE, z + EYE));
        quantile(near.into_iter().map(|i| self.faces[i].heights().1), 0.5).unwrap_or(z + HEADROOM)
    }

    fn slice(&self, bounds: Bounds, z: f64) -> Vec<Segment> {
        let near = self.index.intersecting(bounds.with_heights(z, z));
        near.into_iter().flat_map(|i| self.faces[i].slice(z)).collect()
    }

    pub fn regions(&self, z: f64, decks: &Decks) -> Vec<Region> {
        let everywhere = Bounds::flat([Xy::zero()]).widened(f64::MAX);
        let mut lines = self.slice(everywhere, z + EYE);
        for line in self.slice(everywhere, z + KNEE) {
            // A dormer may stand over a part of it.
            let steps = (line.length() / DOORWAY).ceil();
            let mut points =
                (0..steps as u32).map(|i| line.a.lerp(line.b, (f64::from(i) + 0.5) / steps));
            lines.extend(points.any(|point| decks.is_under_eaves(point, z)).then_some(line));
        }
        lines.extend(decks.slice(z + KNEE));
        for Door { plan, .. } in
            self.doors.iter().filter(|door| (door.sill..door.head).contains(&(z + EYE)))
        {
            // The box of a leaf that stands ajar would take a corner off its room.
            let half = if plan.width <= self.max_wall { plan.width / 2.0 } else { 0.0 };
            lines
                .extend(buffer_segment(plan.spine(), half + HAIR / 4.0, half + HAIR / 4.0).edges());
        }
        let walls = closing(&lines, &decks.in_the_way(z), PASSAGE);
        let mut gaps = gaps(&walls, THICKEST, WIDEST);
        gaps.retain(|gap| gap.is_mutual);
        let enclose = |gaps: &[Gap]| {
            enclosed(
                &[walls.clone(), gaps.iter().map(|gap| gap.infill(0.0)).collect()].concat(),
                PASSAGE,
            )
        };
        let mut plans = enclose(&gaps);
        let count = gaps.len();
        gaps.retain(|gap| match sides(gap, &plans) {
            [Some(a), Some(b)] => a != b && gap.line.length() <= DOORWAY,
            [a, b] => a != b,
        });
        if gaps.len() < count {
            plans = enclose(&gaps);
        }
        let mut outer = vec![Vec::new(); plans.len()];
        for gap in gaps.iter().filter(|gap| !self.has_sill(gap, z)) {
            if let [Some(i), None] | [None, Some(i)] = sides(gap, &plans) {
                outer[i].push(gap.line);
            }
        }
        let region = |(plan, gaps): (Polygon, _)| {
            Some(Region { plan: buffered(&[plan], HAIR).pop()?, gaps })
        };
        let is_porch = |(plan, gaps): &(Polygon, Vec<Segment>)| {
            gaps.iter().map(|gap| gap.length()).sum::<f64>() > PORCH * plan.perimeter()
        };
        plans.into_iter().zip(outer).filter(|own| !is_porch(own)).filter_map(region).collect()
    }

    /// Whether a low wall stands in a gap.
    fn has_sill(&self, gap: &Gap, z: f64) -> bool {
        let middle = gap.line.middle();
        let low = self.slice(Bounds::flat([middle]).widened(gap.depth), z + KNEE);
        low.iter().any(|line| line.distance(middle) <= gap.depth)
    }
}

fn sides(gap: &Gap, plans: &[Polygon]) -> [Option<usize>; 2] {
    [1.0, -1.0].map(|side| {
        let step = gap.line.middle() + gap.line.outward() * (side * (gap.depth / 2.0 + STEPS[0]));
        plans.iter().position(|plan| plan.bounds().covers(step) && plan.contains_point(step))
    })
}
