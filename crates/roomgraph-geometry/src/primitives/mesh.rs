//! An indexed face set: faces that share their vertices, which takes far less memory.

use crate::primitives::vector::range;
use crate::{Bounds, Face, Xyz};
use rustc_hash::FxHashMap;

/// It gives back exactly the faces that it was made from, in their order.
#[derive(Clone, Debug, Default)]
pub struct Mesh {
    corners: Box<[Xyz]>,
    /// For each face the number of its rings, and for each of those its length and its corners.
    words: Box<[u32]>,
}

impl Mesh {
    pub fn new(faces: &[Face]) -> Self {
        let rings = || faces.iter().flat_map(|face| &face.rings);
        let points: usize = rings().map(Vec::len).sum();
        let mut words = Vec::with_capacity(faces.len() + rings().count() + points);
        let mut corners = Vec::with_capacity(points);
        let mut known = FxHashMap::with_capacity_and_hasher(points / 2, Default::default());
        for face in faces {
            words.push(face.rings.len() as u32);
            for ring in &face.rings {
                words.push(ring.len() as u32);
                words.extend(ring.iter().map(|&point| {
                    *known.entry(point.to_array().map(f64::to_bits)).or_insert_with(|| {
                        corners.push(point);
                        corners.len() as u32 - 1
                    })
                }));
            }
        }
        Self { corners: corners.as_slice().into(), words: words.into() }
    }

    pub fn faces(&self) -> impl Iterator<Item = Face> {
        let mut words = self.words.iter().map(|&word| word as usize);
        std::iter::from_fn(move || {
            let ring = |words: &mut dyn ExactSizeIterator<Item = usize>| {
                let length = words.next().unwrap_or(0);
                words.take(length).map(|corner| self.corners[corner]).collect()
            };
            Some(Face { rings: (0..words.next()?).map(|_| ring(&mut words)).collect() })
        })
    }

    /// The distinct vertices, in order of first use.
    pub fn corners_mut(&mut self) -> &mut [Xyz] {
        &mut self.corners
    }

    pub fn heights(&self) -> (f64, f64) {
        range(self.corners.iter().map(|corner| corner.z))
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.corners.iter().copied())
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;
    use crate::{Vector, xy};

    #[test]
    fn faces_come_back_with_their_holes_and_share_their_corners() {
        let mut floor = Face::lifted(&rectangle(0.0, 0.0, 4.0, 3.0), |_| 0.0);
        floor.rings.push([xy(1.0, 1.0), xy(1.0, 2.0), xy(2.0, 1.0)].map(|p| p.at(0.0)).into());
        let gable =
            Face::simple(vec![floor.rings[0][1], floor.rings[0][0], Xyz::new(2.0, 0.0, 3.0)]);
        let faces = [floor, Face::default(), gable];
        let mut mesh = Mesh::new(&faces);
        assert_eq!(Vec::from_iter(mesh.faces()), faces);
        assert_eq!(mesh.corners_mut().len(), 8);
        assert_eq!(mesh.bounds().max, Xyz::new(4.0, 3.0, 3.0));
    }
}
