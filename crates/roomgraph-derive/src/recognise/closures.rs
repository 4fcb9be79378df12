//! Decides which faces that are said to be virtual are closure surfaces.
//!
//! Exporters also call a boundary virtual when they cannot name its element. So one counts only
//! where no wall stands, and one that a single space states only where the space behind it has one
//! too.

use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::tolerance::HEADROOM;
use roomgraph_geometry::{Bounds, BoxIndex, Face, Segment, Vector};
use roomgraph_model::{Feature, Geometry, Role};

/// The two sides of a virtual boundary lie within this (m) of each other.
const GAP: f64 = 0.05;

/// A wall this near (m) to the middle of a face stands at it.
const WALL_REACH: f64 = 0.1;

/// Lines run along each other if they are within 25 degrees: the cosine of that.
const ALONG: f64 = 0.9;

/// Afterwards no feature is [`Role::Virtual`].
pub(super) fn confirm(features: &mut Vec<Feature>) {
    let is_virtual = |feature: &Feature| matches!(feature.role, Role::Virtual(_));
    if !features.iter().any(is_virtual) {
        return;
    }
    let walls = Walls::new(features);
    features.retain_mut(|feature| {
        if !is_virtual(feature) {
            return true;
        }
        let mut faces = feature.geometry.faces().unwrap_or_default();
        faces.retain(|face| Panel::of(face).is_some_and(|panel| !walls.stand_at(&panel)));
        feature.geometry = Geometry::surfaces(&faces);
        !faces.is_empty()
    });
    let mut is_answered = answered(features).into_iter();
    features.retain_mut(|feature| {
        let is_kept = is_answered.next() == Some(true);
        feature.role = if is_virtual(feature) { Role::Closure } else { feature.role };
        is_kept
    });
}

/// For each feature, false if it is one space's side of a boundary that has no other.
fn answered(features: &[Feature]) -> Vec<bool> {
    let side = |(i, feature): (usize, &Feature)| {
        let Role::Virtual(Some(space)) = feature.role else { return None };
        Some((i, space, Panel::of(&feature.geometry.mesh()?.faces().next()?)?))
    };
    let sides: Vec<(usize, u32, Panel)> = features.iter().enumerate().filter_map(side).collect();
    let index = BoxIndex::new(sides.iter().map(|(.., panel)| panel.bounds()));
    let mut is_answered = vec![true; features.len()];
    for (i, space, panel) in &sides {
        let z = (panel.heights.0 + panel.heights.1) / 2.0;
        let near = index.intersecting(panel.bounds().widened(GAP).with_heights(z, z));
        is_answered[*i] = near.into_iter().map(|k| &sides[k]).any(|(j, other_space, other)| {
            (other_space != space || features[*j].source.file != features[*i].source.file)
                && other.plan.spine().distance(panel.plan.centre) <= GAP
                && other.plan.axis.dot(panel.plan.axis).abs() > ALONG
        });
    }
    is_answered
}

/// The extent of an upright face.
struct Panel {
    plan: RotatedRect,
    heights: (f64, f64),
}

impl Panel {
    fn of(face: &Face) -> Option<Self> {
        let plan = RotatedRect::around(face.exterior().iter().map(|point| point.xy()))?;
        Some(Self { plan, heights: face.heights() })
    }

    fn bounds(&self) -> Bounds {
        let (low, high) = self.heights;
        Bounds::of_segment(self.plan.spine()).widened(self.plan.width / 2.0).with_heights(low, high)
    }
}

/// The faces of the walls and windows.
struct Walls(Vec<Face>, BoxIndex);

impl Walls {
    fn new(features: &[Feature]) -> Self {
        let own = features.iter().filter(|f| matches!(f.role, Role::Wall | Role::Window));
        let faces: Vec<Face> = own.filter_map(|f| f.geometry.faces()).flatten().collect();
        let index = BoxIndex::new(faces.iter().map(Face::bounds));
        Self(faces, index)
    }

    fn stand_at(&self, panel: &Panel) -> bool {
        let middle = panel.plan.centre.at(panel.heights.0 + HEADROOM / 2.0);
        let runs_along = |cut: &Segment| {
            cut.distance(middle.xy()) <= WALL_REACH
                && cut.direction().dot(panel.plan.axis).abs() > ALONG
        };
        let near = self.1.intersecting(Bounds::of([middle]).widened(WALL_REACH));
        near.into_iter().any(|i| self.0[i].slice(middle.z).iter().any(runs_along))
    }
}
