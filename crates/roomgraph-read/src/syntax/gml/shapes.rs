//! Holds GML geometry with its xlinks unresolved, and resolves them to faces.

use roomgraph_geometry::{Face, Xyz};
use rustc_hash::{FxHashMap, FxHashSet};

/// The nesting depth of links and groups; real files stay below 10.
const MAX_DEPTH: usize = 64;

/// The faces of one feature, however often its templates are repeated.
const MAX_FACES: usize = 2_000_000;

pub(crate) type ShapeId = usize;

pub(crate) enum Shape {
    Face(Face),
    Group(Vec<ShapeId>),
    Link(String),
    Reversed(ShapeId),
    /// A template with the first three rows of its matrix, the reference point added in.
    Placed(ShapeId, Box<[[f64; 4]; 3]>),
    /// A shape that could not be parsed, with the cause.
    Broken(String),
}

#[derive(Default)]
pub(crate) struct Shapes {
    all: Vec<Shape>,
    named: FxHashMap<Box<str>, ShapeId>,
}

/// The faces to which some shapes resolve.
#[derive(Default)]
pub(crate) struct Resolved {
    pub faces: Vec<Face>,
    /// The ids that were linked to and not found.
    pub missing: Vec<String>,
    pub faults: Vec<String>,
}

impl Resolved {
    pub fn is_whole(&self) -> bool {
        !self.faces.is_empty() && self.missing.is_empty() && self.faults.is_empty()
    }
}

impl Shapes {
    pub fn add(&mut self, shape: Shape) -> ShapeId {
        self.all.push(shape);
        self.all.len() - 1
    }

    pub fn clear(&mut self) {
        self.all.clear();
        self.named.clear();
    }

    /// Of shapes with one id, the first counts.
    pub fn name(&mut self, id: &str, shape: ShapeId) {
        self.named.entry(id.into()).or_insert(shape);
    }

    /// Each face is returned once, however many links lead to it. This also breaks cycles.
    pub fn resolve(&self, roots: impl IntoIterator<Item = ShapeId>) -> Resolved {
        let (mut resolved, mut seen, mut budget) =
            (Resolved::default(), FxHashSet::default(), MAX_FACES);
        roots
            .into_iter()
            .for_each(|root| self.collect(root, 0, &mut seen, &mut budget, &mut resolved));
        resolved.faults.dedup();
        resolved.faces.shrink_to_fit();
        resolved
    }

    fn collect(
        &self,
        shape: ShapeId,
        depth: usize,
        seen: &mut FxHashSet<ShapeId>,
        budget: &mut usize,
        into: &mut Resolved,
    ) {
        if depth > MAX_DEPTH || *budget == 0 {
            into.faults.truncate(1);
            into.faults.push("its links are nested too deeply or repeat too often".to_owned());
            return;
        }
        *budget -= 1;
        if !seen.insert(shape) {
            return;
        }
        match &self.all[shape] {
            Shape::Face(face) => into.faces.push(face.clone()),
            Shape::Group(members) => {
                members.iter().for_each(|&m| self.collect(m, depth + 1, seen, budget, into))
            }
            Shape::Link(id) => match self.named.get(id.as_str()) {
                Some(&target) => self.collect(target, depth + 1, seen, budget, into),
                None => into.missing.push(id.clone()),
            },
            Shape::Reversed(base) => {
                let start = into.faces.len();
                self.collect(*base, depth + 1, seen, budget, into);
                into.faces[start..].iter_mut().for_each(Face::reverse);
            }
            Shape::Placed(template, matrix) => {
                let start = into.faces.len();
                self.collect(*template, depth + 1, &mut FxHashSet::default(), budget, into);
                for p in into.faces[start..].iter_mut().flat_map(|face| &mut face.rings).flatten() {
                    let [x, y, z] =
                        matrix.map(|row| row[0] * p.x + row[1] * p.y + row[2] * p.z + row[3]);
                    *p = Xyz::new(x, y, z);
                }
            }
            Shape::Broken(fault) => into.faults.push(fault.clone()),
        }
    }
}
