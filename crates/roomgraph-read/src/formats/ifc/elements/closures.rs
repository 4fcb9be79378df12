//! Reads the open connections between spaces: virtual boundaries, virtual elements and openings in
//! slabs.

use super::upright_box::UprightBox;
use crate::formats::ifc::project::{Notes, Project, bounds};
use crate::formats::ifc::shape::ShapeBuilder;
use roomgraph_geometry::Face;
use roomgraph_geometry::tolerance::STEP;
use roomgraph_model::{Feature, Role};
use rustc_hash::FxHashMap;

/// An opening that stops this short (m) of a slab's faces still goes through it.
const GAP: f64 = 0.05;

/// A hole in a floor that is narrower than this (m) is for pipes.
const WELL: f64 = 0.5;

/// Each flat, upright part of a virtual boundary. `rooms` numbers the spaces that are used.
pub(crate) fn boundaries(project: &Project, rooms: &FxHashMap<u64, u32>) -> Vec<Feature> {
    // Boundaries only confirm what the geometry shows, so one that cannot be read is no loss.
    let sides = project.each(&["SPACE"], &mut Vec::new(), |space, _| {
        let (builder, mut sides) = (ShapeBuilder::new(&project.context, false), Vec::new());
        let role = Role::Virtual(Some(*rooms.get(&space.id)?));
        let boundaries = project.relations.boundaries(space);
        for boundary in boundaries.filter(|boundary| boundary.is(7, "VIRTUAL")) {
            let element = boundary.child(5).ok().filter(|e| e.class == "VIRTUALELEMENT");
            let faces = builder.boundary(&boundary).unwrap_or_default();
            for face in faces.into_iter().filter(Face::is_vertical) {
                let mut feature =
                    project.feature(element.as_ref().unwrap_or(&boundary), role, &[face]);
                // The name of a boundary only tells its level of detail.
                std::sync::Arc::make_mut(&mut feature.source).name =
                    element.as_ref().and_then(|e| e.text(2));
                sides.push(feature);
            }
        }
        Some(sides)
    });
    sides.into_iter().flatten().collect()
}

/// The virtual elements that have a shape of their own.
pub(crate) fn elements(project: &Project, notes: &mut Notes) -> Vec<Feature> {
    project.each(&["VIRTUALELEMENT"], notes, |element, notes| {
        if element.is(8, "CLEARANCE") || element.is(8, "PROVISIONFORVOID") {
            return None;
        }
        let mut faces = project.body(element, notes)?;
        faces.retain(Face::is_vertical);
        (!faces.is_empty()).then(|| project.feature(element, Role::Virtual(None), &faces))
    })
}

/// The openings through level slabs, each as a lid at the top of its slab.
pub(crate) fn wells(project: &Project, notes: &mut Notes) -> Vec<Feature> {
    let wells = project.each(&["SLAB"], notes, |slab, notes| {
        let openings = project.relations.voids.members(slab.id);
        if openings.is_empty() || project.is_predefined(slab, "ROOF") {
            return None;
        }
        let deck =
            Some(bounds(&project.body(slab, notes)?)).filter(|b| b.size().z <= 2.0 * STEP)?;
        let well = |&id: &u64| {
            let opening = project.step.get(id).filter(|_| !project.demolished.contains(&id))?;
            let mut faces = project.body(&opening, notes)?;
            let UprightBox { plan, low, high } = UprightBox::around(&faces)?;
            if plan.width < WELL || low > deck.min.z + GAP || high < deck.max.z - GAP {
                return None;
            }
            faces.retain(|face| face.heights().0 > high - GAP);
            faces.iter_mut().flat_map(|f| &mut f.rings).flatten().for_each(|p| p.z = deck.max.z);
            Some(project.feature(&opening, Role::Closure, &faces))
        };
        Some(openings.iter().filter_map(well).collect::<Vec<_>>())
    });
    wells.into_iter().flatten().collect()
}
