//! Parses IndoorJSON into elements.

use super::elements::{Elements, Kind, Reference};
use crate::file::text::TextFile;
use crate::limits::MAX_NESTING;
use crate::syntax::json::{Object, malformed, parse, scalar};
use roomgraph_geometry::{Face, Xyz};
use roomgraph_model::report::fault::Rule;
use roomgraph_model::source::document::{Head, Shape};
use roomgraph_model::{Error, Place};
use serde_json::Value;
use serde_json::value::RawValue;

struct Reader<'a> {
    text: &'a str,
    /// Where each line ends.
    ends: Vec<usize>,
    elements: Elements,
}

pub(super) fn read(file: &TextFile) -> Result<Elements, Error> {
    let text = file.whole()?;
    let root: &RawValue = serde_json::from_str(&text).map_err(|error| malformed(file, &error))?;
    let ends = text.match_indices('\n').map(|(at, _)| at).collect();
    let mut reader = Reader { text: &text, ends, elements: Elements::default() };
    reader.feature(root, Kind::Root, None, 0);
    Ok(reader.elements)
}

impl Reader<'_> {
    fn feature(&mut self, value: &RawValue, kind: Kind, parent: Option<usize>, depth: usize) {
        let object = Object::of(value).unwrap_or_default();
        let offset = value.get().as_ptr().addr().saturating_sub(self.text.as_ptr().addr());
        let place = Place::Line(1 + self.ends.partition_point(|&end| end < offset) as u64);
        let (id, class) = (object.string("id"), object.string("featureType"));
        let head = Head { id, class, place, layer: None };
        let kind = Kind::of(&head.class).filter(|_| parent.is_none()).unwrap_or(kind);
        let lacks_id = head.id.is_empty() || head.class.is_empty();
        let index = self.elements.open(kind, head, parent);
        if lacks_id {
            self.elements.fault(index, Rule::Structure, "lacks its id or its featureType");
        }
        self.properties(&object, index, depth);
    }

    fn properties(&mut self, object: &Object, index: usize, depth: usize) {
        for (name, value) in object.0.iter().filter(|_| depth < MAX_NESTING) {
            let key = name.trim_end_matches(':').to_ascii_lowercase();
            let items = || parse::<Vec<&RawValue>>(value).unwrap_or_else(|_| vec![value]);
            match (key.as_str(), Kind::within(&key)) {
                (_, Some(kind)) => {
                    for item in items() {
                        match scalar(item) {
                            Some(id) => {
                                self.elements.all[index].links.push((key.clone(), format!("#{id}")))
                            }
                            None => self.feature(item, kind, Some(index), depth + 1),
                        }
                    }
                }
                ("primalspace" | "dualspace" | "cellspacegeom" | "cellboundarygeom", _) => {
                    let inner = Object::of(value).unwrap_or_default();
                    match inner.get("coordinates") {
                        Some(_) => self.geometry(value, index),
                        None => self.properties(&inner, index, depth + 1),
                    }
                }
                ("geometry" | "geometry2d" | "geometry3d" | "furthergeometry3d", _) => {
                    items().into_iter().for_each(|item| self.geometry(item, index));
                }
                (
                    "duality" | "boundedby" | "connects" | "connectedlayers" | "connectednodes"
                    | "connectedcells",
                    _,
                ) => {
                    let ids = items().into_iter().filter_map(scalar);
                    let links =
                        ids.map(|id| if id.contains('#') { id.into() } else { format!("#{id}") });
                    self.elements.all[index].links.extend(links.map(|link| (key.clone(), link)));
                }
                ("externalreference", _) => {
                    let outer = Object::of(value).unwrap_or_default();
                    let inner = outer.object("externalObject");
                    let (name, uri) = (inner.string("name"), inner.string("uri"));
                    let system = outer.string("informationSystem");
                    self.elements.all[index].references.push(Reference { system, name, uri });
                }
                ("axislabels", _) => self.elements.axis_labels = scalar(value).map(String::from),
                ("coordrefsys", _) => self.elements.system = scalar(value).map(String::from),
                _ => self.elements.all[index]
                    .texts
                    .extend(scalar(value).map(|text| (key, text.into_owned()))),
            }
        }
    }

    fn geometry(&mut self, value: &RawValue, index: usize) {
        let is_root = self.elements.all[index].kind == Kind::Root;
        let Some(object) = Object::of(value).filter(|_| !is_root) else { return };
        let coordinates =
            object.get("coordinates").and_then(|raw| parse(raw).ok()).unwrap_or(Value::Null);
        let kind = object.string("type");
        let levels = match kind.as_str() {
            "Point" => 1,
            "LineString" => 2,
            "Polygon" => 3,
            "MultiPolygon" => 4,
            "Polyhedron" => 5,
            _ => {
                let cause = format!("has a geometry of the type {kind:?}");
                return self.elements.fault(index, Rule::BadGeometry, cause);
            }
        };
        let depth = std::iter::successors(Some(&coordinates), |value| value.get(0)).count() - 1;
        if depth != levels {
            let cause = format!("has a {kind} with {depth} levels of brackets, not {levels}");
            self.elements.fault(index, Rule::Structure, cause);
        }
        // Without the level of rings, each polygon is one ring.
        let (mut faces, has_rings) = (Vec::new(), depth >= levels);
        let shape = match levels {
            1 => point(&coordinates).map(|point| Shape::Line(vec![point])),
            2 => line(&coordinates).map(Shape::Line),
            5 => polygons(&coordinates, has_rings, &mut faces).map(|()| Shape::Solid(faces)),
            _ => polygons(&coordinates, has_rings, &mut faces).map(|()| Shape::Surface(faces)),
        };
        match (&mut self.elements.all[index].shape, shape) {
            (_, None) => {
                let cause = format!("has coordinates that make no {kind}");
                self.elements.fault(index, Rule::BadGeometry, cause)
            }
            (Shape::Surface(faces), Some(Shape::Surface(more))) => faces.extend(more),
            (Shape::Solid(_), _) | (Shape::Surface(_), Some(Shape::Line(_))) => {}
            (known, Some(shape)) => *known = shape,
        }
    }
}

fn point(value: &Value) -> Option<Xyz> {
    let z = value.get(2).map_or(Some(0.0), Value::as_f64)?;
    Some(Xyz::new(value.get(0)?.as_f64()?, value.get(1)?.as_f64()?, z))
}

fn line(value: &Value) -> Option<Vec<Xyz>> {
    value.as_array()?.iter().map(point).collect()
}

fn ring(value: &Value) -> Option<Vec<Xyz>> {
    let mut ring = line(value).filter(|ring| ring.len() > 2)?;
    ring.truncate(ring.len() - usize::from(ring.first() == ring.last()));
    Some(ring)
}

fn polygons(value: &Value, has_rings: bool, faces: &mut Vec<Face>) -> Option<()> {
    let items = value.as_array().filter(|items| !items.is_empty())?;
    if value[0][0].is_number() {
        faces.push(Face::simple(ring(value)?));
    } else if has_rings && value[0][0][0].is_number() {
        faces.push(Face { rings: items.iter().map(ring).collect::<Option<_>>()? });
    } else {
        items.iter().try_for_each(|item| polygons(item, has_rings, faces))?;
    }
    Some(())
}
