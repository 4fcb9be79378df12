//! An indexed file, and the steps that reading any kind of product takes.

use super::limits::MAX_DEPTH;
use super::relations::Relations;
use super::shape::{ShapeBuilder, ShapeContext, View};
use super::step::{Entity, Fault, FaultKind, Parsed, Step};
use rayon::prelude::*;
use roomgraph_geometry::{Bounds, Face, Mesh};
use roomgraph_model::{Code, Diagnostic, Feature, Geometry, Options, Place, Role, Source};
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub(super) struct Project<'a> {
    pub file: &'a Arc<str>,
    pub step: &'a Step<'a>,
    pub options: &'a Options,
    pub relations: Relations,
    pub context: ShapeContext,
    /// The products that are treated as absent.
    pub demolished: FxHashSet<u64>,
}

pub(super) type Notes = Vec<Diagnostic>;

impl<'a> Project<'a> {
    /// Reads the instances of some classes on all threads, and keeps the order of the file. Demolished
    /// products are skipped.
    pub fn each<T: Send>(
        &self,
        classes: &[&str],
        notes: &mut Notes,
        read: impl Fn(&Entity<'a>, &mut Notes) -> Option<T> + Sync,
    ) -> Vec<T> {
        let all = classes.iter().flat_map(|class| self.step.instances(class)).copied();
        let ids: Vec<u64> = all.filter(|id| !self.demolished.contains(id)).collect();
        let one = |&id: &u64| {
            let mut diagnostics = Vec::new();
            (self.step.get(id).and_then(|entity| read(&entity, &mut diagnostics)), diagnostics)
        };
        let (made, diagnostics): (Vec<Option<T>>, Vec<Notes>) = ids.par_iter().map(one).unzip();
        notes.extend(diagnostics.into_iter().flatten());
        made.into_iter().flatten().collect()
    }

    pub fn source(&self, product: &Entity) -> Source {
        let place = Place::Line(product.line);
        let source = Source::new(self.file.clone(), place, product.text(0), product.text(2));
        Source { attributes: super::properties::of(&self.relations, product), ..source }
    }

    pub fn feature(&self, product: &Entity, role: Role, faces: &[Face]) -> Feature {
        Feature::new(Arc::new(self.source(product)), role, Geometry::surfaces(faces))
    }

    pub fn type_of(&self, product: &Entity) -> Option<Entity<'a>> {
        self.step.get(self.relations.types.owner(product.id)?)
    }

    /// Whether a product or its type has this `PredefinedType`.
    pub fn is_predefined(&self, product: &Entity, word: &str) -> bool {
        let position = match product.class {
            "SPACE" => 9,
            "DOOR" => 10,
            _ => 8,
        };
        product.is(position, word) || self.type_of(product).is_some_and(|kind| kind.is(9, word))
    }

    /// The name and the `ElementType` of a product's type.
    pub fn type_names(&self, product: &Entity) -> Vec<String> {
        let names = self.type_of(product).map(|kind| [kind.text(2), kind.text(8)]);
        names.into_iter().flatten().flatten().collect()
    }

    /// The faces of a product's body, uncut; failing that, of its parts; failing those, of its box.
    pub fn extent(&self, product: &Entity) -> Parsed<Vec<Face>> {
        let builder = ShapeBuilder::new(&self.context, false);
        match self.assembled(&builder, product, &mut FxHashSet::default(), 0) {
            Ok(faces) if faces.is_empty() => builder.faces(product, View::Box),
            Err(fault) if fault.kind == FaultKind::Unsupported => {
                builder.faces(product, View::Box).ok().filter(|all| !all.is_empty()).ok_or(fault)
            }
            result => result,
        }
    }

    fn assembled(
        &self,
        builder: &ShapeBuilder,
        product: &Entity,
        seen: &mut FxHashSet<u64>,
        depth: usize,
    ) -> Parsed<Vec<Face>> {
        if depth > MAX_DEPTH || !seen.insert(product.id) {
            return Ok(Vec::new());
        }
        let mut faces = builder.faces(product, View::Body)?;
        if !faces.is_empty() {
            return Ok(faces);
        }
        // Nobody walks on a railing, and a door in a curtain wall is no part of what bars the way.
        let counts = |id: &&u64| {
            !matches!(self.step.class_of(**id), "RAILING" | "DOOR") && !self.demolished.contains(id)
        };
        let (trim, main): (Vec<u64>, Vec<u64>) = (self.relations.parts.members(product.id).iter())
            .filter(counts)
            .partition(|&&id| self.step.class_of(id) == "MEMBER");
        let parts = if main.is_empty() { trim } else { main };
        for part in parts.into_iter().filter_map(|id| self.step.get(id)) {
            faces.append(&mut self.assembled(builder, &part, seen, depth + 1)?);
        }
        Ok(faces)
    }

    /// The faces if there are any. A fault is reported.
    pub fn checked(
        &self,
        product: &Entity,
        faces: Parsed<Vec<Face>>,
        notes: &mut Notes,
    ) -> Option<Vec<Face>> {
        let report = |fault: Fault| {
            let source = self.source(product);
            let message = format!("a shape of {source} is left out: {}", fault.cause);
            let is_dangling = fault.kind == FaultKind::Dangling;
            let code = if is_dangling { Code::DanglingLink } else { Code::BadGeometry };
            notes.push(Diagnostic::new(code, message).about(&source));
        };
        faces.map_err(report).ok().filter(|faces| !faces.is_empty())
    }

    /// The extent of a product, if it has one. A fault is reported.
    pub fn body(&self, product: &Entity, notes: &mut Notes) -> Option<Vec<Face>> {
        self.checked(product, self.extent(product), notes)
    }
}

pub(super) fn bounds(faces: &[Face]) -> Bounds {
    faces.iter().map(Face::bounds).fold(Bounds::EMPTY, Bounds::join)
}

pub(super) fn faces(feature: &Feature) -> Vec<Face> {
    feature.geometry.faces().unwrap_or_default()
}

pub(super) fn box_of(feature: &Feature) -> Bounds {
    feature.geometry.mesh().map_or(Bounds::EMPTY, Mesh::bounds)
}
