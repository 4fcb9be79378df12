//! Reduces a door, however it is drawn, to a rectangle in plan and a range of heights.

use super::elements::{Doorway, DoorwayKind, Leaf};
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Face, Xy};
use roomgraph_model::dimensions::DOOR_HEIGHT;
use roomgraph_model::{Feature, Geometry, Role};

/// None if the feature is not a door, entrance, opening or closure surface.
pub(super) fn doorway(feature: Feature) -> Option<Doorway> {
    let kind = match feature.role {
        Role::Door => DoorwayKind::Door,
        Role::Entrance => DoorwayKind::Entrance,
        Role::Opening => DoorwayKind::Opening,
        Role::Closure => DoorwayKind::Closure,
        _ => return None,
    };
    let drawn_along = || {
        let Geometry::Lines(lines) = &feature.geometry else { return None };
        Some(*lines.first()?.last()? - *lines.first()?.first()?)
    };
    Some(Doorway {
        kind,
        leaves: leaves(&feature).into(),
        drawn_along: drawn_along(),
        is_plan: feature.geometry.is_plan(),
        level: feature.levels.into_iter().next(),
        width: feature.width,
        source: feature.source,
    })
}

fn leaves(feature: &Feature) -> Vec<Leaf> {
    match feature.geometry.faces() {
        Some(faces) if feature.role == Role::Closure => panels(&faces),
        Some(faces) => Vec::from_iter(Panel::of(faces.iter()).leaf()),
        None => {
            let sill = feature.elevation.unwrap_or(0.0);
            let head = sill + feature.height.unwrap_or(DOOR_HEIGHT);
            let outlines = feature.geometry.parts().into_iter().filter_map(RotatedRect::around);
            outlines.map(|outline| Leaf { outline, sill, head }).collect()
        }
    }
}

/// The extent of a vertical face, in plan and in height.
pub(super) fn leaf_of(face: &Face) -> Option<Leaf> {
    Panel::of(std::iter::once(face)).leaf()
}

struct Panel {
    points: Vec<Xy>,
    heights: (f64, f64),
}

impl Panel {
    fn of<'a>(faces: impl Iterator<Item = &'a Face> + Clone) -> Self {
        let points = faces.flat_map(Face::exterior);
        let heights = range(points.clone().map(|p| p.z));
        Self { heights, points: points.map(|p| p.xy()).collect() }
    }

    fn leaf(self) -> Option<Leaf> {
        let (sill, head) = self.heights;
        Some(Leaf { outline: RotatedRect::around(self.points)?, sill, head })
    }

    /// The two as one, if they lie in one plane and meet.
    fn joined(&self, other: &Self) -> Option<Self> {
        let [a, b] = [self, other].map(|panel| RotatedRect::around(panel.points.iter().copied()));
        let both = RotatedRect::around(self.points.iter().chain(&other.points).copied())?;
        let heights = (self.heights.0.min(other.heights.0), self.heights.1.max(other.heights.1));
        let height = |(low, high): (f64, f64)| high - low;
        let meets = both.width <= 2.0 * SURVEY
            && both.length <= a?.length + b?.length + SURVEY
            && height(heights) <= height(self.heights) + height(other.heights) + SURVEY;
        meets.then(|| Self { points: vec![both.spine().a, both.spine().b], heights })
    }
}

/// One closure surface may run round corners and over a well: each flat upright part is a leaf.
fn panels(faces: &[Face]) -> Vec<Leaf> {
    let mut panels: Vec<Panel> = Vec::new();
    for face in faces.iter().filter(|face| face.is_vertical()) {
        let mut panel = Panel::of(std::iter::once(face));
        while let Some((i, both)) =
            panels.iter().enumerate().rev().find_map(|(i, p)| Some((i, p.joined(&panel)?)))
        {
            panels.remove(i);
            panel = both;
        }
        panels.push(panel);
    }
    panels.into_iter().filter_map(Panel::leaf).collect()
}
