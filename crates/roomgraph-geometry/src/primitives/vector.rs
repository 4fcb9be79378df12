//! Points, directions and segments.

use crate::Bounds;
use crate::tolerance::{STRAIGHT, WELD};
use std::ops::{Add, Mul, Sub};

/// A point or direction in plan.
pub type Xy = geo::Coord<f64>;

pub const fn xy(x: f64, y: f64) -> Xy {
    Xy { x, y }
}

/// Vector arithmetic in plan.
pub trait Vector: Copy {
    fn dot(self, other: Xy) -> f64;
    fn cross(self, other: Xy) -> f64;
    fn length(self) -> f64;
    fn distance(self, other: Xy) -> f64;
    /// The same direction with length 1; zero stays zero.
    fn unit(self) -> Xy;
    /// Turned a quarter anticlockwise.
    fn left(self) -> Xy;
    fn lerp(self, other: Xy, share: f64) -> Xy;
    fn at(self, z: f64) -> Xyz;
    /// A hashable form, equal for identical points.
    fn key(self) -> (u64, u64);
}

impl Vector for Xy {
    #[inline]
    fn dot(self, other: Xy) -> f64 {
        self.x * other.x + self.y * other.y
    }
    #[inline]
    fn cross(self, other: Xy) -> f64 {
        self.x * other.y - self.y * other.x
    }
    #[inline]
    fn length(self) -> f64 {
        self.dot(self).sqrt()
    }
    #[inline]
    fn distance(self, other: Xy) -> f64 {
        (self - other).length()
    }
    #[inline]
    fn unit(self) -> Xy {
        let length = self.length();
        if length > 0.0 { self / length } else { self }
    }
    #[inline]
    fn left(self) -> Xy {
        xy(-self.y, self.x)
    }
    #[inline]
    fn lerp(self, other: Xy, share: f64) -> Xy {
        self + (other - self) * share
    }
    #[inline]
    fn at(self, z: f64) -> Xyz {
        Xyz { x: self.x, y: self.y, z }
    }
    #[inline]
    fn key(self) -> (u64, u64) {
        // Round numbers differ only in their high bits, which a multiplying hash mixes poorly.
        let bits = |value: f64| (value + 0.0).to_bits().swap_bytes();
        (bits(self.x), bits(self.y))
    }
}

/// A point or direction in space.
#[derive(Clone, Copy, Debug, Default, PartialEq)]
pub struct Xyz {
    pub x: f64,
    pub y: f64,
    pub z: f64,
}

impl Xyz {
    pub const fn new(x: f64, y: f64, z: f64) -> Self {
        Self { x, y, z }
    }
    pub fn xy(self) -> Xy {
        xy(self.x, self.y)
    }
    pub fn dot(self, other: Self) -> f64 {
        self.x * other.x + self.y * other.y + self.z * other.z
    }
    pub fn cross(self, o: Self) -> Self {
        Self::new(self.y * o.z - self.z * o.y, self.z * o.x - self.x * o.z, self.xy().cross(o.xy()))
    }
    pub fn length(self) -> f64 {
        self.dot(self).sqrt()
    }
    pub fn to_array(self) -> [f64; 3] {
        [self.x, self.y, self.z]
    }
}

impl Add for Xyz {
    type Output = Self;
    fn add(self, other: Self) -> Self {
        Self::new(self.x + other.x, self.y + other.y, self.z + other.z)
    }
}

impl Sub for Xyz {
    type Output = Self;
    fn sub(self, other: Self) -> Self {
        Self::new(self.x - other.x, self.y - other.y, self.z - other.z)
    }
}

impl Mul<f64> for Xyz {
    type Output = Self;
    fn mul(self, factor: f64) -> Self {
        Self::new(self.x * factor, self.y * factor, self.z * factor)
    }
}

/// The length of a line in space.
pub fn line_length(line: &[Xyz]) -> f64 {
    line.windows(2).map(|leg| (leg[1] - leg[0]).length()).sum()
}

/// A straight line between two points in plan.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Segment {
    pub a: Xy,
    pub b: Xy,
}

impl Segment {
    pub const fn new(a: Xy, b: Xy) -> Self {
        Self { a, b }
    }
    pub fn length(self) -> f64 {
        self.a.distance(self.b)
    }
    pub fn direction(self) -> Xy {
        (self.b - self.a).unit()
    }
    /// The normal on the right, which for a polygon's edge points outwards.
    pub fn outward(self) -> Xy {
        -self.direction().left()
    }
    pub fn middle(self) -> Xy {
        self.a.lerp(self.b, 0.5)
    }
    pub fn reversed(self) -> Self {
        Self::new(self.b, self.a)
    }
    /// The point `distance` from the start.
    pub fn along(self, distance: f64) -> Xy {
        self.a + self.direction() * distance
    }
    /// Longer by `margin` at each end.
    pub fn lengthened(self, margin: f64) -> Self {
        Self::new(self.along(-margin), self.along(self.length() + margin))
    }
    /// The point of the segment that is nearest to `point`.
    pub fn nearest(self, point: Xy) -> Xy {
        let span = self.b - self.a;
        let squared = span.dot(span);
        if squared == 0.0 {
            return self.a;
        }
        self.a + span * ((point - self.a).dot(span) / squared).clamp(0.0, 1.0)
    }
    pub fn distance(self, point: Xy) -> f64 {
        self.nearest(point).distance(point)
    }
    /// Whether its box meets that one in plan.
    #[inline]
    pub fn box_meets(self, Bounds { min, max }: Bounds) -> bool {
        let Self { a, b } = self;
        let axis = |a: f64, b: f64, min: f64, max: f64| {
            ((a >= min) | (b >= min)) & ((a <= max) | (b <= max))
        };
        axis(a.x, b.x, min.x, max.x) & axis(a.y, b.y, min.y, max.y)
    }
    /// The part of this segment that runs alongside `near`, in the same direction and within
    /// `reach`.
    pub fn alongside(self, near: Self, reach: f64) -> Option<Self> {
        let (from, to) = range([near.a, near.b].map(|p| (p - self.a).dot(self.direction())));
        let (from, to) = (from.max(0.0), to.min(self.length()));
        let part = Self::new(self.along(from), self.along(to));
        let is_beside =
            self.direction().dot(near.direction()) > 0.7 && near.distance(part.middle()) <= reach;
        (is_beside && to - from > WELD).then_some(part)
    }
    /// Where the two segments meet, ends included. Parallel segments never meet.
    pub fn crossing(self, other: Self) -> Option<Xy> {
        let (r, s, offset) = (self.b - self.a, other.b - other.a, other.a - self.a);
        let turn = r.cross(s);
        if turn.abs() < 1e-14 {
            return None;
        }
        let within = |share: f64| (-1e-12..=1.0 + 1e-12).contains(&share);
        let share = offset.cross(s) / turn;
        (within(share) && within(offset.cross(r) / turn)).then(|| self.a + r * share)
    }
}

/// The segments between consecutive points.
pub fn legs(line: &[Xy]) -> impl Iterator<Item = Segment> + Clone + '_ {
    line.windows(2).map(|leg| Segment::new(leg[0], leg[1]))
}

/// The segment that is nearest to a point; the first of equals.
pub fn nearest_of(segments: impl IntoIterator<Item = Segment>, point: Xy) -> Option<Segment> {
    let mut best: Option<(Segment, f64, Bounds)> = None;
    for segment in segments {
        if best.as_ref().is_none_or(|(_, _, reach)| segment.box_meets(*reach)) {
            let distance = segment.distance(point);
            if best.as_ref().is_none_or(|(_, least, _)| distance < *least) {
                let at = Bounds { min: point.at(0.0), max: point.at(0.0) };
                best = Some((segment, distance, at.widened(distance + STRAIGHT)));
            }
        }
    }
    best.map(|(segment, ..)| segment)
}

/// The least and greatest of some numbers; infinite and reversed if there are none.
pub fn range(values: impl IntoIterator<Item = f64>) -> (f64, f64) {
    let none = (f64::INFINITY, f64::NEG_INFINITY);
    values.into_iter().fold(none, |(low, high), v| (lesser(low, v), greater(high, v)))
}

/// A minimum that compiles to one instruction, unlike [`f64::min`]. Only `new` may be NaN, and it
/// is then ignored.
#[inline]
pub(crate) fn lesser(known: f64, new: f64) -> f64 {
    if new < known { new } else { known }
}

#[inline]
pub(crate) fn greater(known: f64, new: f64) -> f64 {
    if new > known { new } else { known }
}

/// The pair in ascending order.
pub fn ordered<T: Ord>([a, b]: [T; 2]) -> [T; 2] {
    if a <= b { [a, b] } else { [b, a] }
}

/// The item with the least cost; the first of equals.
pub fn least<T>(items: impl IntoIterator<Item = T>, cost: impl Fn(&T) -> f64) -> Option<T> {
    let costed = items.into_iter().map(|item| (cost(&item), item));
    costed.min_by(|a, b| a.0.total_cmp(&b.0)).map(|(_, item)| item)
}

/// The value that `share` of the values lie below.
pub fn quantile(values: impl IntoIterator<Item = f64>, share: f64) -> Option<f64> {
    let mut values: Vec<f64> = values.into_iter().collect();
    let last = values.len().checked_sub(1)?;
    let rank = (last as f64 * share).round() as usize;
    Some(*values.select_nth_unstable_by(rank, f64::total_cmp).1)
}

/// The line without its collinear points.
pub fn straightened(line: Vec<Xyz>) -> Vec<Xyz> {
    let mut kept: Vec<Xyz> = Vec::with_capacity(line.len());
    for point in line {
        if let [.., a, b] = kept[..]
            && (b - a).dot(point - b) >= 0.0
            && (b - a).cross(point - a).length() <= 2.0 * STRAIGHT * (point - a).length()
        {
            kept.pop();
        }
        kept.push(point);
    }
    kept
}

/// The length of a line in plan.
pub fn plan_length(line: &[Xyz]) -> f64 {
    line.windows(2).map(|leg| leg[0].xy().distance(leg[1].xy())).sum()
}

/// The line without the points that lie within `slack` of the rest in plan, by the method of Douglas
/// and Peucker.
pub fn generalised(line: &[Xyz], slack: f64) -> Vec<Xyz> {
    let [first, .., last] = line else { return line.to_vec() };
    let offset = |i: usize| Segment::new(first.xy(), last.xy()).distance(line[i].xy());
    match least(1..line.len() - 1, |&i| -offset(i)).filter(|&i| offset(i) > slack) {
        Some(i) => {
            [&generalised(&line[..=i], slack), &generalised(&line[i..], slack)[1..]].concat()
        }
        None => vec![*first, *last],
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn segments_cross_at_their_ends_but_not_if_parallel() {
        let base = Segment::new(xy(0., 0.), xy(4., 0.));
        assert_eq!(base.crossing(Segment::new(xy(1., 0.), xy(1., 5.))), Some(xy(1., 0.)));
        assert_eq!(base.crossing(Segment::new(xy(2., 0.), xy(6., 0.))), None);
        assert_eq!((base.distance(xy(7., 4.)), base.outward()), (5., xy(0., -1.)));
    }

    #[test]
    fn generalising_keeps_only_the_larger_bends() {
        let line = [(0., 0.), (2., 0.1), (4., 0.), (4., 4.)].map(|(x, y)| xy(x, y).at(0.));
        assert_eq!(generalised(&line, 0.5), [line[0], line[2], line[3]]);
    }

    #[test]
    fn the_least_item_is_the_first_of_equals() {
        assert_eq!(least([3., -1., 1.], |value: &f64| value.abs()), Some(-1.));
        assert_eq!(quantile([9., 1., 4.], 0.5), Some(4.));
    }
}
