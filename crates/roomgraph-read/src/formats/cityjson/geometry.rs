//! Turns the vertex numbers of CityJSON into faces, each with its semantic surface.

use crate::limits::MAX_FEATURE_VERTICES;
use crate::syntax::json::{Object, parse, plain};
use roomgraph_geometry::{Bounds, Face, Xyz};
use serde::Deserialize;
use serde_json::Value;
use serde_json::value::RawValue;

/// The vertices of a document or of one feature of a sequence, and the templates.
pub(super) struct Space<'a> {
    vertices: Vec<Xyz>,
    templates: Option<&'a RawValue>,
}

#[derive(Deserialize)]
struct Transform {
    scale: [f64; 3],
    translate: [f64; 3],
}

#[derive(Deserialize)]
struct Templates {
    templates: Vec<Drawn>,
    #[serde(rename = "vertices-templates")]
    vertices: Vec<[f64; 3]>,
}

#[derive(Deserialize)]
struct Drawn {
    #[serde(rename = "type")]
    kind: String,
    #[serde(default)]
    lod: Value,
    boundaries: Value,
    semantics: Option<Semantics>,
    template: Option<usize>,
    #[serde(rename = "transformationMatrix")]
    matrix: Option<[f64; 16]>,
}

#[derive(Default, Deserialize)]
struct Semantics {
    surfaces: Vec<Surface>,
    values: Value,
}

#[derive(Clone, Deserialize)]
pub(super) struct Surface {
    #[serde(rename = "type")]
    pub kind: String,
    #[serde(default, deserialize_with = "text")]
    pub id: Option<String>,
    #[serde(default, deserialize_with = "text")]
    pub name: Option<String>,
}

fn text<'de, D: serde::Deserializer<'de>>(deserializer: D) -> Result<Option<String>, D::Error> {
    Ok(match Value::deserialize(deserializer)? {
        Value::String(text) => Some(text),
        other => other.as_number().map(ToString::to_string),
    })
}

#[derive(Default)]
pub(super) struct Shape {
    pub faces: Vec<Face>,
    pub is_solid: bool,
    pub surfaces: Vec<(Surface, Vec<Face>)>,
}

impl<'a> Space<'a> {
    /// `head` is the document itself, or the first line of its sequence.
    pub fn new(head: &Object<'a>, document: &Object) -> Result<Self, String> {
        let wrong = |what: &str, error| format!("its {what} cannot be read: {}", plain(&error));
        let transform = head.get("transform").map(parse).transpose();
        let transform = transform.map_err(|error| wrong("transform", error))?;
        let Transform { scale, translate } =
            transform.unwrap_or(Transform { scale: [1.0; 3], translate: [0.0; 3] });
        let vertices = document.get("vertices").map(parse::<Vec<[f64; 3]>>).transpose();
        let vertices = vertices.map_err(|error| wrong("vertices", error))?;
        let place = |vertex: [f64; 3]| {
            let [x, y, z] = [0, 1, 2].map(|i| vertex[i] * scale[i] + translate[i]);
            Xyz::new(x, y, z)
        };
        let vertices = vertices.into_iter().flatten().map(place).collect();
        Ok(Self { vertices, templates: head.get("geometry-templates") })
    }

    /// An object's geometry at its highest level of detail. If that has a solid, the solid is its
    /// shape, and the others only add their semantic surfaces.
    pub fn shape(&self, geometries: &RawValue) -> Result<Shape, String> {
        let mut all: Vec<Drawn> = parse(geometries).map_err(|error| plain(&error))?;
        let detail =
            |drawn: &Drawn| drawn.lod.to_string().bytes().find(u8::is_ascii_digit).unwrap_or(b'3');
        let best = all.iter().map(detail).max();
        all.retain(|drawn| Some(detail(drawn)) == best);
        let is_solid = all.iter().any(|drawn| drawn.kind.ends_with("Solid"));
        let mut whole = Shape { is_solid, ..Shape::default() };
        for drawn in &all {
            let shape = match drawn.kind.as_str() {
                "GeometryInstance" => self.instance(drawn)?,
                _ => faces(drawn, &self.vertices)?,
            };
            whole.surfaces.extend(shape.surfaces);
            if drawn.kind.ends_with("Solid") == whole.is_solid {
                whole.faces.extend(shape.faces);
            }
            let count: usize = whole.faces.iter().flat_map(|face| &face.rings).map(Vec::len).sum();
            if count > MAX_FEATURE_VERTICES {
                return Err(format!("it has over {MAX_FEATURE_VERTICES} vertices"));
            }
        }
        Ok(whole)
    }

    fn instance(&self, drawn: &Drawn) -> Result<Shape, String> {
        let all: Templates = parse(self.templates.ok_or("the file has no templates")?)
            .map_err(|error| plain(&error))?;
        let template = drawn.template.and_then(|i| all.templates.get(i));
        let template = template.ok_or("its template is not in the file")?;
        let origin = vertex(&drawn.boundaries[0], &self.vertices)?;
        let m = drawn.matrix.ok_or("it has no matrix")?;
        let place = |&[x, y, z]: &[f64; 3]| {
            let [x, y, z] = [0, 4, 8].map(|i| m[i] * x + m[i + 1] * y + m[i + 2] * z + m[i + 3]);
            origin + Xyz::new(x, y, z)
        };
        faces(template, &all.vertices.iter().map(place).collect::<Vec<_>>())
    }
}

/// JSON has one kind of number, so `3.0` is as good an index as `3`.
fn index(number: &Value) -> Option<usize> {
    number.as_f64().filter(|number| *number >= 0.0 && number.fract() == 0.0).map(|n| n as usize)
}

fn vertex(number: &Value, vertices: &[Xyz]) -> Result<Xyz, String> {
    let found = index(number).and_then(|i| vertices.get(i)).copied();
    found.ok_or_else(|| format!("it refers to vertex {number:.30}, which is not in the file"))
}

fn members(list: &Value) -> &[Value] {
    list.as_array().map_or(&[], Vec::as_slice)
}

fn faces(drawn: &Drawn, vertices: &[Xyz]) -> Result<Shape, String> {
    let depth = match drawn.kind.as_str() {
        "MultiSurface" | "CompositeSurface" => 1,
        "Solid" => 2,
        "MultiSolid" | "CompositeSolid" => 3,
        _ => return Ok(Shape::default()),
    };
    let none = Semantics::default();
    let semantics = drawn.semantics.as_ref().unwrap_or(&none);
    // The semantic values are nested just as the surfaces are.
    let mut level = vec![(&drawn.boundaries, &semantics.values)];
    for _ in 0..depth {
        let inner = level.into_iter().flat_map(|(list, values)| {
            members(list).iter().enumerate().map(move |(i, member)| (member, &values[i]))
        });
        level = inner.collect();
    }
    let surfaces = semantics.surfaces.iter().map(|surface| (surface.clone(), Vec::new())).collect();
    let mut shape = Shape { surfaces, ..Shape::default() };
    for (rings, value) in level {
        let ring = |ring| members(ring).iter().map(|number| vertex(number, vertices)).collect();
        let face = Face { rings: members(rings).iter().map(ring).collect::<Result<_, _>>()? };
        if face.rings.is_empty() || face.rings.iter().any(|ring| ring.len() < 3) {
            continue;
        }
        if let Some((_, faces)) = index(value).and_then(|i| shape.surfaces.get_mut(i)) {
            faces.push(face.clone());
        }
        shape.faces.push(face);
    }
    Ok(shape)
}

/// The groups of faces that touch.
pub(super) fn connected(faces: Vec<Face>) -> Vec<Vec<Face>> {
    let mut groups: Vec<(Bounds, Vec<Face>)> = Vec::new();
    for face in faces {
        let mut merged = (face.bounds(), vec![face]);
        while let Some(i) = groups.iter().position(|group| group.0.intersects(merged.0)) {
            let (bounds, mut faces) = groups.remove(i);
            faces.append(&mut merged.1);
            merged = (merged.0.join(bounds), faces);
        }
        groups.push(merged);
    }
    groups.into_iter().map(|(_, faces)| faces).collect()
}
