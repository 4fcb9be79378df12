//! Decides which virtual space boundaries are closure surfaces, which people can pass through.
//!
//! Exporters also call a boundary virtual when they cannot identify its element. So it counts only
//! where no wall stands. If it belongs to one space, the space behind it must have one too.

use super::doorways::leaf_of;
use super::elements::Leaf;
use crate::shared::spatial_index::SpatialIndex;
use roomgraph_geometry::tolerance::HEADROOM;
use roomgraph_geometry::{Bounds, Face, Segment, Vector};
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
    let walls = features.iter().filter(|f| matches!(f.role, Role::Wall | Role::Window));
    let faces = Vec::from_iter(walls.filter_map(|f| f.geometry.faces()).flatten());
    let walls = SpatialIndex::new(faces, Face::bounds);
    features.retain_mut(|feature| {
        if !is_virtual(feature) {
            return true;
        }
        let mut faces = feature.geometry.faces().unwrap_or_default();
        faces.retain(|face| leaf_of(face).is_some_and(|panel| !is_in_wall(&panel, &walls)));
        feature.geometry = Geometry::surfaces(&faces);
        !faces.is_empty()
    });
    let mut is_paired = has_counterpart(features).into_iter();
    features.retain(|_| is_paired.next() == Some(true));
    features.iter_mut().filter(|f| is_virtual(f)).for_each(|f| f.role = Role::Closure);
}

/// For each feature, false if it is one side of a virtual boundary whose other side is missing.
fn has_counterpart(features: &[Feature]) -> Vec<bool> {
    let side = |(i, feature): (usize, &Feature)| {
        let Role::Virtual(Some(space)) = feature.role else { return None };
        Some((i, space, leaf_of(&feature.geometry.mesh()?.faces().next()?)?))
    };
    let sides: Vec<(usize, u32, Leaf)> = features.iter().enumerate().filter_map(side).collect();
    let sides = SpatialIndex::new(sides, |(.., panel)| bounds(panel));
    let mut is_paired = vec![true; features.len()];
    for (i, space, panel) in sides.iter() {
        let z = (panel.sill + panel.head) / 2.0;
        let mut near = sides.near(bounds(panel).widened(GAP).with_heights(z, z));
        is_paired[*i] = near.any(|(j, other_space, other)| {
            (other_space != space || features[*j].source.file != features[*i].source.file)
                && other.outline.spine().distance(panel.outline.centre) <= GAP
                && other.outline.axis.dot(panel.outline.axis).abs() > ALONG
        });
    }
    is_paired
}

fn bounds(Leaf { outline, sill, head }: &Leaf) -> Bounds {
    Bounds::of_segment(outline.spine()).widened(outline.width / 2.0).with_heights(*sill, *head)
}

/// Whether a face of a wall or window runs along the panel, at waist height.
fn is_in_wall(panel: &Leaf, walls: &SpatialIndex<Vec<Face>>) -> bool {
    let middle = panel.outline.centre.at(panel.sill + HEADROOM / 2.0);
    let runs_along = |cut: &Segment| {
        cut.distance(middle.xy()) <= WALL_REACH
            && cut.direction().dot(panel.outline.axis).abs() > ALONG
    };
    let mut near = walls.near(Bounds::of([middle]).widened(WALL_REACH));
    near.any(|face| face.slice(middle.z).iter().any(runs_along))
}
