//! Indexed triangles and lines, in glTF's axes: x to the east, y upwards, and z to the south.

use roomgraph_geometry::primitives::vector::ordered;
use roomgraph_geometry::solid::polyhedron::triangulate;
use roomgraph_geometry::{Face, Xyz};
use rustc_hash::{FxHashMap, FxHashSet};

#[derive(Default)]
pub(super) struct Mesh {
    pub positions: Vec<[f32; 3]>,
    pub triangles: Vec<u32>,
    pub segments: Vec<u32>,
    by_position: FxHashMap<[u32; 3], u32>,
    known_segments: FxHashSet<[u32; 2]>,
}

impl Mesh {
    /// The triangles of some faces, with the outlines of those as lines.
    pub fn of_faces(faces: &[Face]) -> Self {
        let mut mesh = Self::default();
        for face in faces {
            for triangle in triangulate(face) {
                let [a, b, c] = triangle.map(|corner| mesh.index(corner));
                mesh.triangles
                    .extend((a != b && b != c && c != a).then_some([a, b, c]).iter().flatten());
            }
            face.edges().for_each(|(a, b)| mesh.add_line(&[a, b]));
        }
        // Every mesh of a model is in memory at once.
        Self { by_position: Default::default(), known_segments: Default::default(), ..mesh }
    }

    pub fn add_line(&mut self, line: &[Xyz]) {
        for leg in line.windows(2) {
            let ends = ordered([self.index(leg[0]), self.index(leg[1])]);
            if ends[0] != ends[1] && self.known_segments.insert(ends) {
                self.segments.extend(ends);
            }
        }
    }

    fn index(&mut self, point: Xyz) -> u32 {
        // Adding zero turns a negative zero into a positive one.
        let position = [point.x, point.z, -point.y].map(|value| value as f32 + 0.0);
        *self.by_position.entry(position.map(|value| value.to_bits().swap_bytes())).or_insert_with(
            || {
                self.positions.push(position);
                self.positions.len() as u32 - 1
            },
        )
    }
}
