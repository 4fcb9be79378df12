//! Exact triangle-triangle intersection tests, from the signs of orientation determinants.

use crate::primitives::vector::{least, range};
use crate::{Bounds, Xy, Xyz};

#[derive(Clone, Copy)]
pub(super) struct Triangle(pub [Xyz; 3]);

/// Positive if `d` lies behind the plane in which `a`, `b` and `c` run anticlockwise.
fn orient(points: [Xyz; 4]) -> f64 {
    let [a, b, c, d] = points.map(|Xyz { x, y, z }| robust::Coord3D { x, y, z });
    robust::orient3d(a, b, c, d)
}

pub(super) fn turn(points: [Xy; 3]) -> f64 {
    let [a, b, c] = points.map(|Xy { x, y }| robust::Coord { x, y });
    robust::orient2d(a, b, c)
}

/// The view down the axis that is nearest to `normal`, from the side that it points to.
pub(super) fn view(normal: Xyz) -> impl Fn(Xyz) -> Xy + Copy {
    let normal = normal.to_array();
    let axis = least(0..3, |&i| -normal[i].abs()).unwrap_or(2);
    let (x, y) = ((axis + 1) % 3, (axis + 2) % 3);
    let (x, y) = if normal[axis] < 0.0 { (y, x) } else { (x, y) };
    move |point| crate::xy(point.to_array()[x], point.to_array()[y])
}

fn has_both_signs(values: &[f64]) -> bool {
    values.iter().any(|&v| v > 0.0) && values.iter().any(|&v| v < 0.0)
}

fn has_one_sign(values: &[f64]) -> bool {
    values.iter().all(|&v| v > 0.0) || values.iter().all(|&v| v < 0.0)
}

fn edges<T: Copy>([a, b, c]: [T; 3]) -> [[T; 2]; 3] {
    [[a, b], [b, c], [c, a]]
}

impl Triangle {
    pub fn bounds(self) -> Bounds {
        Bounds::of(self.0)
    }

    pub fn normal(self) -> Xyz {
        (self.0[1] - self.0[0]).cross(self.0[2] - self.0[0])
    }

    fn behind(self, point: Xyz) -> f64 {
        orient([self.0[0], self.0[1], self.0[2], point])
    }

    /// If the line reaches the plane and does not lie in it: on which side it passes each edge.
    fn passing(self, [p, q]: [Xyz; 2]) -> Option<[f64; 3]> {
        let ends = [p, q].map(|end| self.behind(end));
        (!has_one_sign(&ends) && ends != [0.0; 2])
            .then(|| edges(self.0).map(|[a, b]| orient([p, q, a, b])))
    }

    /// Whether it has a point in common with a line, ends and edges included.
    fn meets_line(self, line: [Xyz; 2]) -> bool {
        if line.iter().any(|&end| self.behind(end) != 0.0) {
            return self.passing(line).is_some_and(|sides| !has_both_signs(&sides));
        }
        let (corners, [p, q]) = (self.0.map(view(self.normal())), line.map(view(self.normal())));
        !has_one_sign(&corners.map(|corner| turn([p, q, corner])))
            && edges(corners).iter().all(|&[a, b]| turn([a, b, p]) >= 0.0 || turn([a, b, q]) >= 0.0)
    }

    pub fn meets(self, other: Self) -> bool {
        !has_one_sign(&other.0.map(|corner| self.behind(corner)))
            && (edges(other.0).into_iter().any(|line| self.meets_line(line))
                || edges(self.0).into_iter().any(|line| other.meets_line(line)))
    }

    /// Whether two triangles of one shell meet anywhere but in the corners and the edge that they
    /// share.
    pub fn intersects_in_shell(self, other: Self) -> bool {
        let unshared = |this: Self, other: Self| {
            Vec::from_iter(this.0.into_iter().filter(|corner| !other.0.contains(corner)))
        };
        match (&unshared(self, other)[..], &unshared(other, self)[..]) {
            (&[a, b], &[c, d]) => other.meets_line([a, b]) || self.meets_line([c, d]),
            (&[_], &[far]) => self.behind(far) == 0.0 && self.normal().dot(other.normal()) < 0.0,
            _ => self.meets(other),
        }
    }

    /// Whether `other` goes from a point within this one, and not on its edges, to behind it.
    pub fn is_entered_by(self, other: Self) -> bool {
        let depths = other.0.map(|corner| self.behind(corner));
        if has_one_sign(&depths) || depths.iter().all(|&depth| depth <= 0.0) {
            return false;
        }
        let mut ends = edges(other.0).into_iter().filter_map(|line| self.passing(line));
        // Either the cut of `other` ends within this one, or it holds all of this one's cut.
        ends.any(|sides| has_one_sign(&sides))
            || (has_both_signs(&self.0.map(|corner| other.behind(corner)))
                && (edges(self.0).into_iter().filter_map(|line| other.passing(line)))
                    .all(|sides| !has_both_signs(&sides)))
    }

    /// Whether they share an area of one plane, and look the same way.
    pub fn coincides(self, other: Self) -> bool {
        let [near, far] = [self, other].map(|triangle| triangle.0.map(view(self.normal())));
        let reaches_into = |near: [Xy; 3], far: [Xy; 3]| {
            edges(near).iter().all(|&[a, b]| far.iter().any(|&corner| turn([a, b, corner]) > 0.0))
        };
        other.0.iter().all(|&corner| self.behind(corner) == 0.0)
            && turn(far) > 0.0
            && reaches_into(near, far)
            && reaches_into(far, near)
    }

    /// The lesser of the distances by which `other` extends to the two sides of this triangle's
    /// plane.
    pub fn straddle(self, other: Self) -> f64 {
        let normal = self.normal() * (1.0 / self.normal().length());
        let (low, high) = range(other.0.map(|p| (p - self.0[0]).dot(normal)));
        high.min(-low)
    }
}
