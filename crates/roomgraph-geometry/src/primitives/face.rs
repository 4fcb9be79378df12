//! Flat faces in space.

use crate::primitives::polygon;
use crate::primitives::vector::{least, range};
use crate::{Bounds, Polygon, Segment, Vector, Xy, Xyz};
use itertools::Itertools;
use smallvec::SmallVec;

/// A flat polygon in space: the exterior ring, then holes, none with a closing point.
#[derive(Clone, Debug, Default, PartialEq)]
pub struct Face {
    /// Nearly every face has one ring, which is then held in place.
    pub rings: SmallVec<[Vec<Xyz>; 1]>,
}

/// A face that leans less than 10 degrees counts as vertical: this is the sine of that angle.
const LEAN: f64 = 0.17;

impl Face {
    /// A face with no holes.
    pub fn simple(ring: Vec<Xyz>) -> Self {
        Self { rings: [ring].into() }
    }

    /// The polygon at the heights that `z` gives.
    pub fn lifted(plan: &Polygon, z: impl Fn(Xy) -> f64) -> Self {
        use crate::Shape;
        let lift = |ring: &[Xy]| ring.iter().map(|&p| p.at(z(p))).collect();
        Self { rings: plan.open_rings().map(lift).collect() }
    }

    pub fn exterior(&self) -> &[Xyz] {
        self.rings.first().map_or(&[], Vec::as_slice)
    }

    pub fn bounds(&self) -> Bounds {
        Bounds::of(self.exterior().iter().copied())
    }

    pub fn heights(&self) -> (f64, f64) {
        range(self.exterior().iter().map(|p| p.z))
    }

    /// The mean of the exterior's vertices.
    pub fn middle(&self) -> Xyz {
        let ring = self.exterior();
        ring.iter().fold(Xyz::default(), |sum, &p| sum + p) * (1.0 / ring.len().max(1) as f64)
    }

    /// The normal, as long as the exterior's area.
    pub fn area_vector(&self) -> Xyz {
        let ring = self.exterior();
        let fan = ring.windows(2).map(|leg| (leg[0] - ring[0]).cross(leg[1] - ring[0]));
        fan.fold(Xyz::default(), |sum, part| sum + part) * 0.5
    }

    pub fn is_vertical(&self) -> bool {
        let normal = self.area_vector();
        normal.z.abs() <= LEAN * normal.length()
    }

    /// Flips the normal.
    pub fn reverse(&mut self) {
        self.rings.iter_mut().for_each(|ring| ring.reverse());
    }

    /// The base line of a vertical face, directed so that the face's normal points to its right.
    pub fn foot(&self) -> Option<Segment> {
        let along = self.area_vector().xy().left();
        let end = |sign: f64| least(self.exterior(), |p| sign * p.xy().dot(along)).map(|p| p.xy());
        Some(Segment::new(end(1.0)?, end(-1.0)?)).filter(|line| line.length() > 0.0)
    }

    /// The face as seen from above.
    pub fn plan(&self) -> Polygon {
        polygon::from_rings(self.rings.iter().map(|ring| ring.iter().map(|p| p.xy()).collect()))
    }

    pub fn edges(&self) -> impl Iterator<Item = (Xyz, Xyz)> {
        self.rings.iter().flat_map(|r| r.iter().copied().zip(r.iter().copied().cycle().skip(1)))
    }

    /// Where the face cuts the level plane at height `z`.
    pub fn slice(&self, z: f64) -> Vec<Segment> {
        let along = self.area_vector().xy().left();
        let cut = self.edges().filter(|(a, b)| (a.z <= z) != (b.z <= z));
        let points = cut.map(|(a, b)| a.xy().lerp(b.xy(), (z - a.z) / (b.z - a.z)));
        let points = points.sorted_by(|a, b| a.dot(along).total_cmp(&b.dot(along)));
        points.tuples().map(|(a, b)| Segment::new(a, b)).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xy;

    #[test]
    fn a_wall_has_a_normal_a_base_line_and_a_slice() {
        let corners = [(0., 0.), (4., 0.), (4., 3.), (0., 3.)];
        let wall = Face::simple(corners.map(|(x, z)| Xyz::new(x, 0., z)).to_vec());
        let base = Segment::new(xy(0., 0.), xy(4., 0.));
        assert_eq!(wall.area_vector(), Xyz::new(0., -12., 0.));
        assert!(wall.is_vertical());
        assert_eq!((wall.foot(), wall.slice(1.)), (Some(base), vec![base]));
    }
}
