//! Makes valid solids of a room. It keeps its true shape where its faces give one, and is extruded
//! otherwise.

use crate::recognise::{Body, RoomAttributes};
use roomgraph_geometry::planar::repair::repair;
use roomgraph_geometry::solid::collection::drop_scraps;
use roomgraph_geometry::solid::decompose::{enclosed, is_watertight};
use roomgraph_geometry::{Face, Prism, Shape, Vector, Volume, Xyz};
use roomgraph_model::dimensions::SLAB;
use roomgraph_model::{Code, Diagnostic, Options, Role};

/// An outline with a mean width below this (m) is a line that was drawn twice.
const LEAST_WIDTH: f64 = 0.02;

/// The room's solids, and the diagnostics about their repair.
pub(super) fn volumes(
    room: &RoomAttributes,
    body: Body,
    options: &Options,
) -> (Vec<Volume>, Vec<Diagnostic>) {
    let mut notes = Vec::new();
    let first = match &body {
        Body::Extruded(drawn, (floor, _)) => {
            drawn.iter().flatten().flatten().next().map(|point| point.at(*floor))
        }
        Body::Solid(mesh) | Body::Surfaces(mesh) => Some(mesh.bounds())
            .filter(|all| !all.is_empty())
            .map(|all| all.centre().xy().at(all.min.z)),
        Body::NoArea => None,
    };
    let mut say = |code: Code, what: &str, at: Option<Xyz>| {
        let message = format!("{} {} {what}", Role::Space(room.stated_kind).name(), room.source);
        let level = room.level.as_ref().map(|level| &*level.label);
        let mut note = Diagnostic::new(code, message).about(&room.source).on_level(level);
        note.position = at.map(Xyz::to_array);
        notes.push(note);
    };
    let is_solid = matches!(body, Body::Solid(_));
    let mut volumes = match body {
        Body::NoArea => {
            say(Code::RoomDropped, "is left out: it is no polygon", None);
            return (Vec::new(), notes);
        }
        Body::Solid(mesh) | Body::Surfaces(mesh) => {
            let faces: Vec<Face> = mesh.faces().collect();
            let result = enclosed(&faces, is_solid, options.storey_height - SLAB);
            let inside = || result.volumes.first().map(Volume::inner_point);
            if result.extruded {
                say(
                    Code::RoomExtruded,
                    "lacks much of its floor or ceiling, and is extruded",
                    inside(),
                );
            } else if is_solid && !result.volumes.is_empty() && !is_watertight(&faces) {
                say(
                    Code::SolidClosed,
                    "has a solid that is not watertight, which is closed",
                    inside(),
                );
            }
            result.volumes
        }
        Body::Extruded(drawn, (floor, ceiling)) => {
            let repaired: Vec<_> = drawn.into_iter().map(repair).collect();
            let fault = repaired.iter().find_map(|result| result.fault);
            let plans = repaired.into_iter().flat_map(|result| result.polygons);
            let prisms: Vec<Prism> = plans.map(|plan| Prism::flat(plan, floor, ceiling)).collect();
            if let Some(fault) = fault.filter(|_| !prisms.is_empty()) {
                let what = "has an outline that crosses or touches itself, which is repaired";
                say(Code::OutlineRepaired, what, Some(fault.at(floor)));
            }
            match prisms.len() {
                0 | 1 => prisms.into_iter().map(Volume::from).collect(),
                _ => Volume::union(&prisms),
            }
        }
    };
    volumes.retain(|volume| volume.footprint().mean_width() >= LEAST_WIDTH);
    drop_scraps(&mut volumes, 1);
    match volumes.len() {
        0 => say(Code::RoomDropped, "is left out: it has no floor area", first),
        1 => {}
        parts => say(
            Code::RoomSplit,
            &format!("is in {parts} separate parts"),
            Some(volumes[1].inner_point()),
        ),
    }
    (volumes, notes)
}
