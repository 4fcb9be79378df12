//! The state that is shared while the shape of one product is built, with its limits on work.

use super::placement::Placement;
use crate::formats::ifc::limits::{MAX_DEPTH, MAX_REACH, MAX_VERTICES};
use crate::formats::ifc::step::{Entity, Parsed};
use crate::limits::MAX_FEATURE_VERTICES;
use roomgraph_geometry::{Face, Xyz};
use std::cell::Cell;
use std::sync::atomic::{AtomicUsize, Ordering};

/// The units and the vertex count shared by all shapes of one file.
pub(crate) struct ShapeContext {
    /// The file's unit of length in metres, and its unit of angle in radians.
    pub metres: f64,
    pub radians: f64,
    pub vertices: AtomicUsize,
}

impl ShapeContext {
    pub fn is_over_budget(&self) -> bool {
        self.vertices.load(Ordering::Relaxed) > MAX_VERTICES
    }
}

/// Makes the shapes of one product.
pub(crate) struct ShapeBuilder<'a> {
    pub(super) context: &'a ShapeContext,
    /// Whether every item counts and cuts are worked out, as for a space. Otherwise the extent is
    /// enough: a body stays uncut, and details such as swept handles are passed over.
    pub(super) is_exact: bool,
    vertices: Cell<usize>,
    pub(super) operations: Cell<usize>,
}

impl Drop for ShapeBuilder<'_> {
    fn drop(&mut self) {
        self.context.vertices.fetch_add(self.vertices.get(), Ordering::Relaxed);
    }
}

impl<'a> ShapeBuilder<'a> {
    pub fn new(context: &'a ShapeContext, is_exact: bool) -> Self {
        Self { context, is_exact, vertices: Cell::new(0), operations: Cell::new(0) }
    }

    pub(super) fn spend(&self, entity: &Entity, vertices: usize) -> Parsed<()> {
        self.vertices.set(self.vertices.get() + vertices);
        if self.vertices.get() > MAX_FEATURE_VERTICES || self.context.is_over_budget() {
            return Err(entity.fault(format!("takes it over {MAX_FEATURE_VERTICES} vertices")));
        }
        Ok(())
    }

    /// Checks the nesting depth, and returns the depth for the children of `entity`.
    pub(super) fn enter(&self, entity: &Entity, depth: usize) -> Parsed<usize> {
        if depth > MAX_DEPTH {
            return Err(entity.fault(format!("holds itself, or lies over {MAX_DEPTH} deep")));
        }
        self.spend(entity, 1).map(|()| depth + 1)
    }
}

/// Numbers that are each in range may still multiply to one that is not.
pub(super) fn in_reach(item: &Entity, faces: Vec<Face>) -> Parsed<Vec<Face>> {
    let is_near = faces.iter().flat_map(|f| &f.rings).flatten().all(|p| p.length() < MAX_REACH);
    if is_near { Ok(faces) } else { Err(item.fault("lies far out of range")) }
}

/// The representation that a mapped item repeats, and where it puts that.
pub(super) fn mapped<'a>(item: &Entity<'a>) -> Parsed<(Entity<'a>, Placement)> {
    let (map, target) = (item.child(0)?, Placement::of_operator(&item.child(1)?)?);
    Ok((map.child(1)?, target.then(Placement::at(&map, 0)?)))
}

/// A line as a ring: with no point twice in a row, and no closing point.
pub(super) fn ring(mut line: Vec<Xyz>) -> Vec<Xyz> {
    let is_same = |a: Xyz, b: Xyz| (a - b).length() < 1e-7;
    line.dedup_by(|a, b| is_same(*a, *b));
    if matches!(line[..], [first, .., last] if is_same(first, last)) {
        line.pop();
    }
    line
}
