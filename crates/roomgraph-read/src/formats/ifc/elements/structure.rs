//! Reads slabs, roofs and columns. Together with the walls, they enclose rooms that have no `IfcSpace`.

use crate::formats::ifc::project::{Notes, Project};
use roomgraph_geometry::Face;
use roomgraph_model::{Feature, Role};

pub(crate) fn read(project: &Project, notes: &mut Notes) -> Vec<Feature> {
    project.each(&["SLAB", "ROOF", "COLUMN"], notes, |product, notes| {
        let mut parts = project.relations.parts.members(product.id).iter();
        let is_of_slabs = parts.any(|&part| project.step.class_of(part) == "SLAB");
        if is_of_slabs || project.is_predefined(product, "LANDING") {
            return None;
        }
        let role = if product.class == "COLUMN" { Role::Column } else { Role::Slab };
        let mut faces = project.body(product, notes)?;
        faces.retain(|face| Face::is_vertical(face) == (role == Role::Column));
        Some(project.feature(product, role, &faces))
    })
}
