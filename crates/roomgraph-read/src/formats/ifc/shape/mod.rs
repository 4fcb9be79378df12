//! Turns the representations of a product into flat faces, in metres.
//!
//! Work is counted and depth is limited, so that no cycle or repetition keeps it from ending.

mod booleans;
mod builder;
mod conic;
mod curves;
mod meshes;
mod object_placement;
mod placement;
mod profiles;

mod sweeps;

pub(super) use builder::{ShapeBuilder, ShapeContext};
pub(super) use placement::Placement;
pub(super) use sweeps::extruded;

use super::step::{Entity, FaultKind, Parsed};
use builder::{in_reach, mapped};
use roomgraph_geometry::Face;

/// The purposes of a representation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum View {
    Body,
    Footprint,
    Box,
}

impl ShapeBuilder<'_> {
    /// Empty if the product has no representation for this view.
    pub fn faces(&self, product: &Entity, view: View) -> Parsed<Vec<Face>> {
        let Some(shape) = product.optional(6)? else { return Ok(Vec::new()) };
        for representation in shape.children(2) {
            let representation = representation?;
            if view_of(&representation) != Some(view) {
                continue;
            }
            let place = Placement::of_product(product, self.context)?;
            let faces = match view {
                View::Footprint => self.footprint(&representation, &place)?,
                _ => self.items(&representation, &place, 0)?,
            };
            if !faces.is_empty() {
                return Ok(faces);
            }
        }
        Ok(Vec::new())
    }

    /// The surface of a space boundary, which is given in its space's placement.
    pub fn boundary(&self, boundary: &Entity) -> Parsed<Vec<Face>> {
        let connection = boundary.optional(6)?;
        let Some(connection) = connection.filter(|c| c.class == "CONNECTIONSURFACEGEOMETRY") else {
            return Ok(Vec::new());
        };
        let place = Placement::of_product(&boundary.child(4)?, self.context)?;
        self.item(&connection.child(0)?, &place, 0)
    }

    fn items(&self, representation: &Entity, place: &Placement, depth: usize) -> Parsed<Vec<Face>> {
        let (mut parts, mut passed) = (Vec::new(), None);
        for item in representation.children(3) {
            match self.item(&item?, place, depth) {
                Err(fault) if fault.kind == FaultKind::Unsupported && !self.is_exact => {
                    passed = Some(fault)
                }
                faces => parts.push(faces?),
            }
        }
        match passed {
            Some(fault) if parts.is_empty() => Err(fault),
            _ => self.united(representation, parts),
        }
    }

    fn item(&self, item: &Entity, place: &Placement, depth: usize) -> Parsed<Vec<Face>> {
        let depth = self.enter(item, depth)?;
        let faces = match item.class {
            "MAPPEDITEM" => {
                let (representation, within) = mapped(item)?;
                return self.items(&representation, &place.then(within), depth);
            }
            "BOOLEANRESULT" | "BOOLEANCLIPPINGRESULT" => return self.boolean(item, place, depth),
            "CSGSOLID" => return self.item(&item.child(0)?, place, depth),
            "EXTRUDEDAREASOLID" | "EXTRUDEDAREASOLIDTAPERED" => self.extrusion(item, depth)?,
            "REVOLVEDAREASOLID" => self.revolution(item, depth)?,
            "SURFACEOFLINEAREXTRUSION" => self.swept_line(item, depth)?,
            "CURVEBOUNDEDPLANE" => self.bounded_plane(item, depth)?,
            "BLOCK" | "BOUNDINGBOX" => sweeps::block(item)?,
            "RIGHTCIRCULARCYLINDER" => self.cylinder(item)?,
            "TRIANGULATEDFACESET" | "POLYGONALFACESET" => self.face_set(item)?,
            // Lines that are drawn into a body enclose nothing.
            "GEOMETRICCURVESET" | "POLYLINE" | "INDEXEDPOLYCURVE" => Vec::new(),
            _ => self.shell(item, depth)?,
        };
        self.spend(item, faces.iter().flat_map(|face| &face.rings).map(Vec::len).sum())?;
        in_reach(item, faces.into_iter().map(|face| place.face(face)).collect())
    }
}

fn view_of(representation: &Entity) -> Option<View> {
    let [purpose, form] = [1, 2].map(|i| representation.text(i).unwrap_or_default().to_lowercase());
    let is_drawn = form.contains("curve") || form.contains("2d") || form == "geometricset";
    match purpose.as_str() {
        _ if form == "boundingbox" => Some(View::Box),
        "footprint" => Some(View::Footprint),
        "body" | "" if is_drawn => Some(View::Footprint),
        // The reference view gives openings a body under the name `Reference`.
        "body" | "" | "body-fallback" | "facetation" | "mesh" | "reference" | "surface" => {
            Some(View::Body)
        }
        _ => None,
    }
}
