//! Moves spaces to their storey's elevation, where an exporter placed them at a different height than
//! the walls.

use super::elements::walls::Walls;
use super::project::{Notes, Project, box_of};
use super::spaces::Space;
use super::storeys::{height_of, storey_of};
use roomgraph_geometry::primitives::vector::quantile;
use roomgraph_geometry::tolerance::{HEADROOM, STEP};
use roomgraph_geometry::{BoxIndex, Xyz};
use roomgraph_model::{Code, Diagnostic};
use std::collections::BTreeMap;

/// The spaces of a storey are moved if most would be beside walls afterwards, and none is now. Once
/// that shows an offset, the other storeys with the same offset move too: their spaces may have sunk
/// to the walls of the storey below.
pub(super) fn align_with_storeys(
    project: &Project,
    walls: &Walls,
    spaces: &mut [Space],
    notes: &mut Notes,
) {
    let mut storeys: BTreeMap<u64, Vec<&mut Space>> = BTreeMap::new();
    for space in spaces {
        if let Some(storey) = storey_of(project, space.id) {
            storeys.entry(storey).or_default().push(space);
        }
    }
    let walls = BoxIndex::new(walls.features.iter().map(box_of));
    let mut candidates = Vec::new();
    for (storey, members) in storeys {
        let boxes = Vec::from_iter(members.iter().map(|space| box_of(&space.feature)));
        let floor = quantile(boxes.iter().map(|bounds| bounds.min.z), 0.5);
        let Some(rise) = height_of(project, storey).zip(floor).map(|(z, floor)| z - floor) else {
            continue;
        };
        let walled = |rise: f64| {
            let probes = boxes.iter().map(|bounds| {
                let z = bounds.min.z + rise + HEADROOM / 2.0;
                bounds.widened(project.options.max_wall).with_heights(z, z)
            });
            probes.filter(|&probe| !walls.intersecting(probe).is_empty()).count()
        };
        if rise.abs() >= HEADROOM && 2 * walled(rise) > members.len() {
            candidates.push((rise, walled(0.0) == 0, members));
        }
    }
    let offsets = Vec::from_iter(
        candidates.iter().filter(|(_, is_astray, _)| *is_astray).map(|(rise, ..)| *rise),
    );
    candidates.retain(|(rise, ..)| offsets.iter().any(|offset| (offset - rise).abs() < STEP));
    for (rise, _, members) in candidates {
        let (count, way) = (members.len(), if rise > 0.0 { "up" } else { "down" });
        let metres = rise.abs();
        let message =
            format!("spaces moved {metres:.2} m {way}, to the walls of their storey: {count}");
        notes.push(Diagnostic::new(Code::SpacesMoved, message).about(&members[0].feature.source));
        for space in members {
            space.feature.geometry.transform(|point| point + Xyz::new(0.0, 0.0, rise));
        }
    }
}
