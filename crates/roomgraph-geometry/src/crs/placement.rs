//! The conversion between local and global coordinates of OGC 19-004.

use crate::{Vector, Xy, Xyz};

/// Takes a point `p` to `Rz(yaw) Ry(pitch) Rx(roll) S (p - anchor) + reference + translation`, as
/// clause 5.2.1 of OGC 19-004 has it. Both systems are Cartesian.
///
/// Start from [`Conversion::default`], which changes nothing.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Conversion {
    /// The local point that is turned and scaled about.
    pub anchor: [f64; 3],
    /// Its global position.
    pub reference: [f64; 3],
    /// Yaw, pitch and roll: anticlockwise degrees about the z, y and x axes.
    pub rotation: [f64; 3],
    /// Along the local x, y and z axes.
    pub scale: [f64; 3],
    /// Added last.
    pub translation: [f64; 3],
}

impl Default for Conversion {
    fn default() -> Self {
        let zero = [0.0; 3];
        Self { anchor: zero, reference: zero, rotation: zero, scale: [1.0; 3], translation: zero }
    }
}

/// The two axes that yaw, pitch and roll each turn, the first towards the second.
const PLANES: [[usize; 2]; 3] = [[0, 1], [2, 0], [1, 2]];

fn turned(mut point: [f64; 3], [i, j]: [usize; 2], degrees: f64) -> [f64; 3] {
    let (sin, cos) = degrees.to_radians().sin_cos();
    (point[i], point[j]) = (point[i] * cos - point[j] * sin, point[i] * sin + point[j] * cos);
    point
}

impl Conversion {
    /// The global position of a local point.
    pub fn to_global(&self, local: [f64; 3]) -> [f64; 3] {
        let scaled = [0, 1, 2].map(|i| (local[i] - self.anchor[i]) * self.scale[i]);
        let point =
            (0..3).rev().fold(scaled, |point, k| turned(point, PLANES[k], self.rotation[k]));
        [0, 1, 2].map(|i| point[i] + self.reference[i] + self.translation[i])
    }

    /// The local position of a global point.
    pub fn to_local(&self, global: [f64; 3]) -> [f64; 3] {
        let offset = [0, 1, 2].map(|i| global[i] - self.reference[i] - self.translation[i]);
        let point = (0..3).fold(offset, |point, k| turned(point, PLANES[k], -self.rotation[k]));
        [0, 1, 2].map(|i| point[i] / self.scale[i] + self.anchor[i])
    }

    /// The least-squares similarity (2D Helmert) transformation from local to global points. `None`
    /// unless at least two points differ in both systems.
    pub fn fit(pairs: &[([f64; 3], [f64; 3])]) -> Option<Self> {
        let point = |[x, y, z]: [f64; 3]| Xyz::new(x, y, z);
        let sums = pairs
            .iter()
            .fold([Xyz::default(); 2], |[a, b], pair| [a + point(pair.0), b + point(pair.1)]);
        let [anchor, reference] = sums.map(|sum| sum * (1.0 / pairs.len() as f64));
        let (mut turn, mut spread) = (Xy::zero(), 0.0);
        for &(local, global) in pairs {
            let (a, b) = ((point(local) - anchor).xy(), (point(global) - reference).xy());
            turn = turn + crate::xy(a.dot(b), a.cross(b));
            spread += a.dot(a);
        }
        let scale = Some(turn.length() / spread).filter(|scale| scale.is_normal())?;
        Some(Self {
            anchor: anchor.to_array(),
            reference: reference.to_array(),
            rotation: [turn.y.atan2(turn.x).to_degrees(), 0.0, 0.0],
            scale: [scale; 3],
            translation: [0.0; 3],
        })
    }

    /// How far in plan each local point lands from its global one.
    pub fn residuals(&self, pairs: &[([f64; 3], [f64; 3])]) -> Vec<f64> {
        let miss = |&(local, [x, y, _]): &([f64; 3], [f64; 3])| {
            let [u, v, _] = self.to_global(local);
            (u - x).hypot(v - y)
        };
        pairs.iter().map(miss).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_quarter_turn_and_a_scale_are_recovered_from_two_points() {
        let pairs = [([0., 0., 0.], [10., 20., 0.]), ([1., 0., 0.], [10., 22., 0.])];
        let fit = Conversion::fit(&pairs).unwrap();
        assert_eq!((fit.rotation[0], fit.scale[0]), (90., 2.));
        assert_eq!(fit.to_global([0., 1., 0.]).map(f64::round), [8., 20., 0.]);
        assert_eq!(fit.to_local([8., 20., 0.]).map(f64::round), [0., 1., 0.]);
    }

    #[test]
    fn one_point_is_not_enough() {
        assert!(Conversion::fit(&[([0.; 3], [1.; 3])]).is_none());
    }
}
