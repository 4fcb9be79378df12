//! The lists and the buffer of a glTF asset, and its binary container.

use super::shapes::Mesh;
use crate::markup::{Json, Markup, Sink, put};
use crate::palette::colour;
use roomgraph_model::CellKind;
use roomgraph_model::answers::imdf::GENERATOR;
use serde_json::{Value, json};
use std::io;

// The constants of OpenGL that glTF uses.
const FLOAT: u32 = 5126;
const UNSIGNED_INT: u32 = 5125;
const ARRAY_BUFFER: u32 = 34962;
const ELEMENT_ARRAY_BUFFER: u32 = 34963;
const LINES: u32 = 1;
const TRIANGLES: u32 = 4;

#[derive(Clone, Copy, PartialEq)]
pub(super) enum Style {
    Solid(CellKind),
    /// With the name of its colour.
    Line(&'static str),
}

impl Style {
    fn material(self) -> Value {
        let (name, opacity) = match self {
            Self::Line("outline") => ("outline", 0.35),
            Self::Line(name) => (name, 1.0),
            Self::Solid(kind @ (CellKind::Void | CellKind::Zone)) => (kind.name(), 0.08),
            Self::Solid(kind) if kind.is_doorway() || kind == CellKind::Object => {
                (kind.name(), 0.8)
            }
            Self::Solid(kind) if kind.is_vertical() => (kind.name(), 0.5),
            Self::Solid(kind) => (kind.name(), 0.14),
        };
        let [red, green, blue] = [1, 3, 5].map(|at| linear(&colour(name)[at..at + 2]));
        let base = json!({"baseColorFactor": [red, green, blue, opacity], "metallicFactor": 0});
        let mode = if opacity < 1.0 { "BLEND" } else { "OPAQUE" };
        let mut material = json!({"name": name, "pbrMetallicRoughness": base, "alphaMode": mode, "doubleSided": true});
        if matches!(self, Self::Line(_)) {
            material["extensions"] = json!({UNLIT: {}});
        }
        material
    }
}

const UNLIT: &str = "KHR_materials_unlit";

/// A channel of an sRGB colour, given as two hexadecimal digits, in linear light.
fn linear(digits: &str) -> f64 {
    let value = f64::from(u8::from_str_radix(digits, 16).unwrap_or(0)) / 255.0;
    let linear = if value <= 0.04045 { value / 12.92 } else { ((value + 0.055) / 1.055).powf(2.4) };
    (linear * 1e4).round() / 1e4
}

/// A JSON array that is kept as text.
#[derive(Default)]
struct List {
    text: Markup,
    count: usize,
}

impl List {
    fn push(&mut self, item: Value) -> usize {
        put!(&mut self.text, (self.count > 0).then_some(","), Json(item));
        self.count += 1;
        self.count - 1
    }
}

#[derive(Default)]
pub(super) struct Asset {
    nodes: List,
    meshes: List,
    accessors: List,
    styles: Vec<Style>,
    /// The two views of the buffer.
    positions: Vec<u8>,
    indices: Vec<u8>,
}

impl Asset {
    pub fn add_group(&mut self, name: &str, extras: Value, children: Vec<usize>) -> usize {
        self.nodes.push(json!({"name": name, "extras": extras, "children": children}))
    }

    /// A cell with no shape gets a node without a mesh.
    pub fn add_mesh_node(&mut self, name: &str, extras: Value, style: Style, mesh: &Mesh) -> usize {
        let mut node = json!({"name": name, "extras": extras});
        if !mesh.segments.is_empty() {
            let positions = self.add_positions(&mesh.positions);
            let of_lines =
                if matches!(style, Style::Line(_)) { style } else { Style::Line("outline") };
            let all = [(&mesh.triangles, TRIANGLES, style), (&mesh.segments, LINES, of_lines)];
            let primitive = |(indices, mode, style): (&Vec<u32>, u32, Style)| {
                let (indices, material) = (self.add_indices(indices), self.material(style));
                json!({"attributes": {"POSITION": positions}, "indices": indices, "mode": mode, "material": material})
            };
            let primitives =
                Vec::from_iter(all.into_iter().filter(|(all, ..)| !all.is_empty()).map(primitive));
            node["mesh"] = self.meshes.push(json!({"primitives": primitives})).into();
        }
        self.nodes.push(node)
    }

    fn material(&mut self, style: Style) -> usize {
        self.styles.iter().position(|&known| known == style).unwrap_or_else(|| {
            self.styles.push(style);
            self.styles.len() - 1
        })
    }

    fn add_positions(&mut self, all: &[[f32; 3]]) -> usize {
        let [min, max] = [f32::min, f32::max].map(|extreme| {
            [0, 1, 2].map(|axis| all.iter().map(|position| position[axis]).reduce(extreme))
        });
        let (offset, count) = (self.positions.len(), all.len());
        self.positions.extend(all.iter().flatten().flat_map(|value| value.to_le_bytes()));
        self.accessors.push(json!({"bufferView": 0, "byteOffset": offset, "componentType": FLOAT,
            "count": count, "type": "VEC3", "min": min, "max": max}))
    }

    fn add_indices(&mut self, all: &[u32]) -> usize {
        let (offset, count) = (self.indices.len(), all.len());
        self.indices.extend(all.iter().flat_map(|index| index.to_le_bytes()));
        self.accessors.push(json!({"bufferView": 1, "byteOffset": offset,
            "componentType": UNSIGNED_INT, "count": count, "type": "SCALAR"}))
    }

    /// glTF allows no empty array, so an asset without meshes has fewer members.
    fn json(&self, roots: Vec<usize>, extras: Value) -> Markup {
        let (mut text, sizes) = (Markup::new(), [self.positions.len(), self.indices.len()]);
        let out = &mut text;
        put!(out, "{\"asset\":", Json(json!({"version": "2.0", "generator": GENERATOR})));
        put!(out, ",\"scene\":0,\"scenes\":", Json(json!([{"nodes": roots, "extras": extras}])));
        put!(out, ",\"nodes\":[", &self.nodes.text, "]");
        if self.meshes.count > 0 {
            let views = json!([
                {"buffer": 0, "byteLength": sizes[0], "byteStride": 12, "target": ARRAY_BUFFER},
                {"buffer": 0, "byteOffset": sizes[0], "byteLength": sizes[1], "target": ELEMENT_ARRAY_BUFFER},
            ]);
            let materials = Vec::from_iter(self.styles.iter().map(|style| style.material()));
            put!(
                out,
                ",\"meshes\":[",
                &self.meshes.text,
                "],\"accessors\":[",
                &self.accessors.text
            );
            put!(out, "],\"materials\":", Json(materials), ",\"extensionsUsed\":", Json([UNLIT]));
            put!(out, ",\"bufferViews\":", Json(views));
            put!(out, ",\"buffers\":[{\"byteLength\":", sizes[0] + sizes[1], "}]");
        }
        put!(out, "}");
        text
    }

    /// `extras` are those of the scene.
    pub fn write(&self, roots: Vec<usize>, extras: Value, out: &mut Sink) -> io::Result<()> {
        let (json, binary) = (self.json(roots, extras), self.positions.len() + self.indices.len());
        let (json, size) = (json.as_bytes(), json.as_bytes().len().next_multiple_of(4));
        let total = 20 + size + if binary > 0 { 8 + binary } else { 0 };
        let total =
            u32::try_from(total).map_err(|_| io::Error::other("glTF holds at most 4 GiB"))?;
        let header = [
            *b"glTF",
            2u32.to_le_bytes(),
            total.to_le_bytes(),
            (size as u32).to_le_bytes(),
            *b"JSON",
        ];
        let mut parts = vec![header.as_flattened(), json, &b"   "[..size - json.len()]];
        let chunk = [(binary as u32).to_le_bytes(), *b"BIN\0"];
        if binary > 0 {
            parts.extend([chunk.as_flattened(), &self.positions, &self.indices]);
        }
        parts.into_iter().try_for_each(|part| out.write_all(part))
    }
}

#[test]
fn colours_are_in_linear_light() {
    assert_eq!(["00", "80", "ff"].map(linear), [0.0, 0.2159, 1.0]);
}
