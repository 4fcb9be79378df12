//! Boundary representations, shells and face sets, in their own coordinates.
//!
//! A face is taken to be what its edges enclose. Curved edges become chords, and the bulge of a
//! curved surface between its edges is lost.

use super::builder::{ShapeBuilder, ring};
use super::placement::{picked, point, point_list, points};
use crate::formats::ifc::step::{Entity, Parsed, Value};
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Face, Xyz};

impl ShapeBuilder<'_> {
    pub(super) fn shell(&self, item: &Entity, depth: usize) -> Parsed<Vec<Face>> {
        let depth = self.enter(item, depth)?;
        let voids = match item.class {
            "FACE" | "FACESURFACE" | "ADVANCEDFACE" => return Ok(vec![self.face(item, depth)?]),
            "FACETEDBREPWITHVOIDS" | "ADVANCEDBREPWITHVOIDS" => Some(item.children(1)),
            "FACETEDBREP"
            | "ADVANCEDBREP"
            | "SHELLBASEDSURFACEMODEL"
            | "FACEBASEDSURFACEMODEL"
            | "CLOSEDSHELL"
            | "OPENSHELL"
            | "CONNECTEDFACESET" => None,
            _ => return Err(item.unsupported()),
        };
        let mut faces = Vec::new();
        for part in item.children(0).chain(voids.into_iter().flatten()) {
            faces.append(&mut self.shell(&part?, depth)?);
        }
        Ok(faces)
    }

    fn face(&self, face: &Entity, depth: usize) -> Parsed<Face> {
        let mut loops = Vec::new();
        for bound in face.children(0) {
            let boundary = bound?.child(0)?;
            let line = match boundary.class {
                "POLYLOOP" => points(&boundary, 0)?,
                "EDGELOOP" => self.edges(&boundary, depth)?,
                "VERTEXLOOP" => continue,
                _ => return Err(boundary.unsupported()),
            };
            self.spend(&boundary, line.len())?;
            loops.push(Face::simple(ring(line)));
        }
        // The outer bound need not be marked, or come first.
        if let Some(outer) = least(0..loops.len(), |&i| -loops[i].area_vector().length()) {
            loops.swap(0, outer);
        }
        Ok(Face { rings: loops.into_iter().flat_map(|face| face.rings).collect() })
    }

    fn edges(&self, edge_loop: &Entity, depth: usize) -> Parsed<Vec<Xyz>> {
        let mut line = Vec::new();
        for oriented in edge_loop.children(0) {
            let oriented = oriented?;
            let edge = oriented.child(2)?;
            let vertex = |position: usize| point(&edge.child(position)?.child(0)?);
            let ends = [vertex(0)?, vertex(1)?];
            let mut part = match edge.optional(2)? {
                Some(curve) => self.between(&curve, ends, !edge.is(3, "F"), depth)?,
                None => ends.to_vec(),
            };
            if oriented.is(3, "F") {
                part.reverse();
            }
            line.append(&mut part);
        }
        Ok(line)
    }

    pub(super) fn face_set(&self, set: &Entity) -> Parsed<Vec<Face>> {
        let is_triangulated = set.class == "TRIANGULATEDFACESET";
        let mut all = point_list(&set.child(0)?)?;
        self.spend(set, all.len())?;
        // The first edition of IFC4 has lists of normals in the place of this renumbering.
        let renumbering = set.value(if is_triangulated { 4 } else { 3 });
        if let [Value::Number(_), ..] = renumbering.items() {
            all = picked(set, renumbering, &all)?;
        }
        if is_triangulated {
            let triangle = |corners| Ok(Face::simple(picked(set, corners, &all)?));
            return set.value(3).items().iter().map(triangle).collect();
        }
        let polygon = |face: Parsed<Entity>| {
            let face = face?;
            let rings = std::iter::once(face.value(0)).chain(face.value(1).items());
            let rings: Vec<_> = rings.map(|r| picked(&face, r, &all)).collect::<Parsed<_>>()?;
            self.spend(&face, rings.iter().map(Vec::len).sum())
                .map(|()| Face { rings: rings.into() })
        };
        set.children(2).map(polygon).collect()
    }
}
