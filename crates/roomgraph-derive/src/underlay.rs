//! What the page shows of the source: its lines, and the closed areas that have become no room.

use crate::correct::Additions;
use itertools::Itertools;
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::primitives::polygon::{RotatedRect, from_points};
use roomgraph_geometry::{Mesh, Shape, Vector, Xy};
use roomgraph_model::report::remedy::Remedy;
use roomgraph_model::source::underlay::Underlay;
use roomgraph_model::{Code, Diagnostic, Feature, Geometry, Role};

/// A plan shows what stands this high (m) above the floor.
const CUT: f64 = 1.0;

/// The outlines of the features of all inputs but the `drawings`. Of solids, only walls, windows and
/// doors have any.
pub(crate) fn of_features(features: &[Feature], drawings: &[Underlay]) -> Vec<Underlay> {
    let mut all: Vec<Underlay> = Vec::new();
    for Feature { source, role, levels, geometry, .. } in features {
        let is_upright = matches!(role, Role::Wall | Role::Window) || role.is_doorway();
        let closed = |ring: &Vec<Xy>| ring.iter().chain(ring.first()).copied().dedup().collect();
        let lines = match geometry {
            _ if drawings.iter().any(|drawing| drawing.file == source.file) => continue,
            Geometry::Lines(lines) => lines.clone(),
            Geometry::Polygons(all) => all.iter().flatten().map(closed).collect(),
            Geometry::Solid(mesh) | Geometry::Surfaces(mesh) if is_upright => section(mesh),
            _ => continue,
        };
        let height = geometry.mesh().map(|mesh| mesh.bounds().min.z);
        match all.last_mut().filter(|last| {
            last.file == source.file && last.levels == *levels && last.height == height
        }) {
            Some(last) => last.lines.extend(lines),
            None => all.push(Underlay {
                file: source.file.clone(),
                levels: levels.clone(),
                height,
                lines,
                ..Underlay::default()
            }),
        }
    }
    all
}

/// The upright faces at the height of a plan's cut, each as a line.
fn section(mesh: &Mesh) -> Vec<Vec<Xy>> {
    let cut = mesh.bounds().min.z + CUT.min(mesh.bounds().size().z / 2.0);
    let faces = mesh.faces().filter(|face| {
        face.is_vertical() && (face.bounds().min.z..face.bounds().max.z).contains(&cut)
    });
    let lines = faces
        .filter_map(|face| RotatedRect::around(face.exterior().iter().map(|point| point.xy())));
    lines.map(|line| vec![line.spine().a, line.spine().b]).dedup().collect()
}

/// One warning for each drawing, with a case for each area over which no correction adds a room.
pub(crate) fn report_dropped(underlays: &[Underlay], additions: &Additions) -> Vec<Diagnostic> {
    let case = |floor: &Underlay, outline: &Vec<Xy>| {
        let plan = from_points(outline.iter().copied());
        let at = Some(inner_point(&plan)).filter(|&at| !additions.cover(at, &floor.levels))?;
        let message = format!(
            "a closed area of {:.1} m² has no label and no way in, and is left out",
            plan.area().abs()
        );
        let mut note = Diagnostic::new(Code::RoomDropped, message).at(at.at(0.0));
        note.outline.clone_from(outline);
        Some(
            note.on_level(floor.levels.first().map(|level| &*level.label))
                .settled_by(Remedy::AddRoom),
        )
    };
    let summary = |floors: &[Underlay]| {
        let cases = floors
            .iter()
            .flat_map(|floor| floor.dropped.iter().filter_map(|outline| case(floor, outline)));
        let cases = cases.collect_vec();
        let what = "closed areas of a room's size with no label and no way in are left out, as yards or voids";
        let mut note = Diagnostic::new(Code::RoomDropped, format!("{what}: {}", cases.len()));
        (note.position, note.level) =
            cases.first().map(|first| (first.position, first.level.clone()))?;
        note.cases = cases;
        Some(note.in_file(&floors[0].file))
    };
    underlays.chunk_by(|a, b| a.file == b.file).filter_map(summary).collect()
}
