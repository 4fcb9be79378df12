//! Turns the representations of a product into flat faces, in metres.
//!
//! Work is counted and depth is limited, so that no cycle or repetition keeps it from ending.

mod booleans;
mod conic;
mod curves;
mod grid;
mod meshes;
mod placement;
mod profiles;

mod sweeps;

pub(super) use placement::Placement;
pub(super) use sweeps::extruded;

use super::limits::{MAX_DEPTH, MAX_REACH, MAX_VERTICES};
use super::step::{Entity, FaultKind, Parsed};
use crate::limits::MAX_FEATURE_VERTICES;
use roomgraph_geometry::{Face, Xyz};
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};

/// What the shapes of one file have in common.
pub(super) struct Measures {
    /// The sizes of its units.
    pub metres: f64,
    pub radians: f64,
    pub vertices: AtomicUsize,
}

impl Measures {
    pub fn is_spent(&self) -> bool {
        self.vertices.load(Ordering::Relaxed) > MAX_VERTICES
    }
}

/// The purposes of a representation.
#[derive(Clone, Copy, PartialEq, Eq)]
pub(super) enum View {
    Body,
    Footprint,
    Box,
}

/// Makes the shapes of one product.
pub(super) struct Shaper<'a> {
    measures: &'a Measures,
    /// Whether every item counts and cuts are worked out, as for a space. Otherwise the extent is
    /// enough: a body stays uncut, and details such as swept handles are passed over.
    is_exact: bool,
    vertices: Cell<usize>,
    operations: Cell<usize>,
}

impl Drop for Shaper<'_> {
    fn drop(&mut self) {
        self.measures.vertices.fetch_add(self.vertices.get(), Ordering::Relaxed);
    }
}

impl<'a> Shaper<'a> {
    pub fn new(measures: &'a Measures, is_exact: bool) -> Self {
        Self { measures, is_exact, vertices: Cell::new(0), operations: Cell::new(0) }
    }

    /// Empty if the product has no representation for this view.
    pub fn faces(&self, product: &Entity, view: View) -> Parsed<Vec<Face>> {
        let Some(shape) = product.optional(6)? else { return Ok(Vec::new()) };
        for representation in shape.children(2) {
            let representation = representation?;
            if view_of(&representation) != Some(view) {
                continue;
            }
            let place = Placement::of_product(product, self.measures)?;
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
        let place = Placement::of_product(&boundary.child(4)?, self.measures)?;
        self.item(&connection.child(0)?, &place, 0)
    }

    fn spend(&self, entity: &Entity, vertices: usize) -> Parsed<()> {
        self.vertices.set(self.vertices.get() + vertices);
        if self.vertices.get() > MAX_FEATURE_VERTICES || self.measures.is_spent() {
            return Err(entity.fault(format!("takes it over {MAX_FEATURE_VERTICES} vertices")));
        }
        Ok(())
    }

    /// The depth of what lies within `entity`.
    fn enter(&self, entity: &Entity, depth: usize) -> Parsed<usize> {
        if depth > MAX_DEPTH {
            return Err(entity.fault(format!("holds itself, or lies over {MAX_DEPTH} deep")));
        }
        self.spend(entity, 1).map(|()| depth + 1)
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

/// Numbers that are each in range may still multiply to one that is not.
fn in_reach(item: &Entity, faces: Vec<Face>) -> Parsed<Vec<Face>> {
    let is_near = faces.iter().flat_map(|f| &f.rings).flatten().all(|p| p.length() < MAX_REACH);
    if is_near { Ok(faces) } else { Err(item.fault("lies far out of range")) }
}

/// The representation that a mapped item repeats, and where it puts that.
fn mapped<'a>(item: &Entity<'a>) -> Parsed<(Entity<'a>, Placement)> {
    let (map, target) = (item.child(0)?, Placement::of_operator(&item.child(1)?)?);
    Ok((map.child(1)?, target.then(Placement::at(&map, 0)?)))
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

/// A line as a ring: with no point twice in a row, and no closing point.
fn ring(mut line: Vec<Xyz>) -> Vec<Xyz> {
    let is_same = |a: Xyz, b: Xyz| (a - b).length() < 1e-7;
    line.dedup_by(|a, b| is_same(*a, *b));
    if matches!(line[..], [first, .., last] if is_same(first, last)) {
        line.pop();
    }
    line
}
