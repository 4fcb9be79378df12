//! Repeats a stair one storey higher if the model omits it there but has its opening in the slab.

use super::model::{EnclosedSpace, FLOORED, SolidModel};
use roomgraph_geometry::primitives::polygon::{RotatedRect, buffer_segment};
use roomgraph_geometry::tolerance::STEP;
use roomgraph_geometry::{Shape, Vector};
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_model::{CellKind, Code, Diagnostic, Feature, Geometry, Role, Source};
use roomgraph_rules::storeys::storeys;
use std::sync::Arc;

/// `rooms` are in the order of their floors. A floor that any flight reaches gets no further one.
pub(super) fn continue_upwards(
    model: &SolidModel,
    rooms: &[EnclosedSpace],
    notes: &mut Vec<Diagnostic>,
) -> Vec<Feature> {
    let floors = Vec::from_iter(storeys(rooms, |room| room.volume.floor()));
    let height = |floor: &[EnclosedSpace]| floor[floor.len() / 2].volume.floor();
    let (mut all, mut last) = (Vec::new(), None::<Feature>);
    for three in floors.windows(3) {
        let [below, here, above] = [0, 1, 2].map(|i| height(three[i]));
        let between = |low: f64, high: f64| {
            let all = model.flights.iter();
            let within = all.filter(move |(_, b)| b.max.z > low + STEP && b.min.z < high - STEP);
            within.map(|(flight, _)| *flight)
        };
        let lower = last.take().or_else(|| whole(Vec::from_iter(between(below, here))));
        let Some(mut stair) = lower.filter(|_| between(here, above).next().is_none()) else {
            continue;
        };
        let Some(rect) = RotatedRect::around(stair.geometry.parts().concat()) else { continue };
        let plan = buffer_segment(rect.spine(), rect.width / 2.0, rect.width / 2.0);
        let half = rect.width / 2.0 + PASSAGE;
        let corners =
            Vec::from_iter(buffer_segment(rect.spine().lengthened(PASSAGE), half, half).vertices());
        let mut plans = three[2].iter().map(|room| room.volume.footprint());
        let is_reached = plans.any(|plan| corners.iter().any(|&p| plan.depth(p) > -PASSAGE));
        if is_reached
            && model.slabs.has_floor_at(above)
            && model.slabs.sample(&plan, above).floored < 2.0 * FLOORED
        {
            let raised = |z: f64| here + (z - below) * (above - here) / (here - below);
            stair.geometry.transform(|p| p.xy().at(raised(p.z)));
            let message = format!(
                "stairs {} are taken to go on up, as the next floor has a well over them",
                stair.source
            );
            let note = Diagnostic::new(Code::StairsAssumed, message).about(&stair.source);
            notes.push(note.at(plan.centre().at(here)));
            stair.source = Arc::new(Source { is_inferred: true, ..(*stair.source).clone() });
            all.push(last.insert(stair).clone());
        }
    }
    all
}

/// The pieces of one stair as one; none if they are of several.
fn whole(pieces: Vec<&Feature>) -> Option<Feature> {
    const WIDEST: f64 = 8.0;
    let faces = Vec::from_iter(pieces.iter().filter_map(|piece| piece.geometry.faces()).flatten());
    let rect =
        RotatedRect::around(pieces.iter().flat_map(|piece| piece.geometry.parts().concat()))?;
    let is_one = rect.length <= WIDEST
        && pieces.iter().all(|piece| piece.role == Role::Flight(CellKind::Stairs));
    let first = *pieces.first().filter(|_| is_one)?;
    Some(Feature { geometry: Geometry::surfaces(&faces), ..first.clone() })
}
