//! Finds where the sides of different volumes face each other.
//!
//! A contact has a positive length, a gap no wider than requested, and no other side in between.
//! Shared vertices are not needed. The method is hidden-line removal: nearby sides are projected
//! orthogonally onto each side, and the nearest one is kept at each position.
//!
//! ```
//! use roomgraph_geometry::{Prism, Volume, contacts::contact::contacts, primitives::polygon::rectangle, contacts::side::Sides};
//! let a = Volume::from(Prism::flat(rectangle(0., 0., 4., 4.), 0., 3.));
//! let b = Volume::from(Prism::flat(rectangle(4.25, 1., 8., 9.), 0., 3.));
//! let seen_from_a = contacts(&Sides::new(&[&a, &b]), 0.5)[0];
//! assert_eq!((seen_from_a.length(), seen_from_a.gap()), (3.0, 0.25));
//! ```

use crate::contacts::side::{Sides, reach};
use crate::index::GRAIN;
use crate::primitives::plane::Span;
use crate::tolerance::{EPSILON, SURVEY, WELD};
use crate::{Segment, Vector};
use rayon::prelude::*;

/// Sides oppose each other if they are within 20 degrees of parallel: the cosine of that.
const OPPOSED: f64 = 0.94;

/// An interval of one side, and the side that it faces. Each contact is found from both sides.
#[derive(Clone, Copy, Debug)]
pub struct Contact {
    /// Positions in [`Sides::all`].
    pub side: usize,
    pub other: usize,
    owners: [u32; 2],
    /// Distances along `side`, ascending.
    pub stretch: [f64; 2],
    /// The gap at either end of the stretch.
    pub gaps: [f64; 2],
}

impl Contact {
    pub fn length(&self) -> f64 {
        self.stretch[1] - self.stretch[0]
    }

    pub fn gap(&self) -> f64 {
        (self.gaps[0] + self.gaps[1]) / 2.0
    }

    /// The indices of the volumes that `side` and `other` belong to.
    pub fn owners(&self) -> [usize; 2] {
        self.owners.map(|owner| owner as usize)
    }

    /// The line down the middle of the gap.
    pub fn centre_line(&self, sides: &Sides) -> Segment {
        let side = sides.all[self.side].segment;
        let [a, b] =
            [0, 1].map(|i| side.along(self.stretch[i]) + side.outward() * (self.gaps[i] / 2.0));
        Segment::new(a, b)
    }

    /// The centre line with `owner` on its left, and the heights that both sides have.
    pub fn face(&self, sides: &Sides, owner: usize) -> (Segment, Span) {
        let line = self.centre_line(sides);
        let span = sides.all[self.side].span.common(sides.all[self.other].span, line.middle());
        (if self.owners()[0] == owner { line } else { line.reversed() }, span)
    }

    fn gap_at(&self, distance: f64) -> f64 {
        self.gaps[0] + (self.gaps[1] - self.gaps[0]) * (distance - self.stretch[0]) / self.length()
    }

    fn part(&self, from: f64, to: f64) -> Option<Self> {
        let stretch = [from.max(self.stretch[0]), to.min(self.stretch[1])];
        let is_long = stretch[1] - stretch[0] > WELD;
        is_long.then(|| Self { stretch, gaps: stretch.map(|d| self.gap_at(d)), ..*self })
    }

    /// The part where the gap lies between `least` and `most`.
    fn with_gap(&self, least: f64, most: f64) -> Option<Self> {
        let rate = (self.gaps[1] - self.gaps[0]) / self.length();
        if rate.abs() < EPSILON {
            return (least..=most).contains(&self.gaps[0]).then_some(*self);
        }
        let [a, b] = [least, most].map(|gap| self.stretch[0] + (gap - self.gaps[0]) / rate);
        self.part(a.min(b), a.max(b))
    }
}

/// All contacts across at most `max_gap`, in order of side and then along it.
pub fn contacts(sides: &Sides, max_gap: f64) -> Vec<Contact> {
    let found =
        sides.with_neighbours(max_gap, |side, near| visible_contacts(sides, side, max_gap, near));
    let all = found.concat();
    found.into_par_iter().with_min_len(GRAIN).for_each(drop);
    all
}

/// The contacts between two volumes, seen from the one with fewer sides.
pub fn between(sides: &Sides, [a, b]: [usize; 2], max_gap: f64) -> Vec<Contact> {
    let pair = if sides.of(a).len() <= sides.of(b).len() { [a, b] } else { [b, a] };
    seen_from(sides, pair, max_gap).collect()
}

/// The contacts between two volumes, seen from the first.
pub(crate) fn seen_from(
    sides: &Sides,
    [from, to]: [usize; 2],
    max_gap: f64,
) -> impl Iterator<Item = Contact> {
    sides.of(from).flat_map(move |side| {
        let near = sides.near_of(to, reach(sides.all[side].bounds(), max_gap));
        visible_contacts(sides, side, max_gap, &near)
    })
}

/// The contacts of one side with the candidates in `near`.
fn visible_contacts(sides: &Sides, side: usize, max_gap: f64, near: &[usize]) -> Vec<Contact> {
    let this = &sides.all[side];
    let (along, out) = (this.segment.direction(), this.segment.outward());
    let project = |other: usize| {
        let Segment { a, b } = sides.all[other].segment;
        let owners = [this.owner, sides.all[other].owner].map(|owner| owner as u32);
        let ends = [b - this.segment.a, a - this.segment.a];
        let (stretch, gaps) = (ends.map(|p| p.dot(along)), ends.map(|p| p.dot(out)));
        let whole = Contact { side, other, owners, stretch, gaps };
        whole.part(0.0, this.segment.length())?.with_gap(-SURVEY, max_gap)
    };
    let mut facing: Vec<Contact> = near.iter().copied().filter_map(project).collect();
    facing.sort_by(|a, b| a.stretch[0].total_cmp(&b.stretch[0]));
    let mut visible = if facing.len() > 1 { unhidden(sides, &facing) } else { facing };
    visible.retain(|contact| {
        let other = &sides.all[contact.other];
        other.owner != this.owner && other.segment.direction().dot(along) < -OPPOSED
    });
    visible
}

/// The parts of `facing`, which is in order along the side, that no nearer one hides.
fn unhidden(sides: &Sides, facing: &[Contact]) -> Vec<Contact> {
    let mut hidden: Vec<(usize, [f64; 2])> = Vec::new();
    for (i, a) in facing.iter().enumerate() {
        let later = facing.iter().enumerate().skip(i + 1);
        for (j, b) in later.take_while(|(_, b)| b.stretch[0] < a.stretch[1] - WELD) {
            let ((a0, a1), (b0, b1)) = (sides.all[a.other].heights(), sides.all[b.other].heights());
            if a1.min(b1) - a0.max(b0) > (a1 - a0).min(b1 - b0) / 2.0 {
                let both = [b.stretch[0], a.stretch[1].min(b.stretch[1])];
                let middle = (both[0] + both[1]) / 2.0;
                hidden.push((if a.gap_at(middle) <= b.gap_at(middle) { j } else { i }, both));
            }
        }
    }
    hidden.sort_by(|a, b| a.0.cmp(&b.0).then(a.1[0].total_cmp(&b.1[0])));
    let mut hidden = hidden.into_iter().peekable();
    let mut visible = Vec::new();
    for (i, contact) in facing.iter().enumerate() {
        let mut from = contact.stretch[0];
        while let Some((_, [start, end])) = hidden.next_if(|(which, _)| *which == i) {
            visible.extend(contact.part(from, start));
            from = from.max(end);
        }
        visible.extend(contact.part(from, f64::INFINITY));
    }
    visible.sort_by(|a, b| a.stretch[0].total_cmp(&b.stretch[0]));
    visible
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;
    use crate::{Prism, Volume};

    fn contacts_of(plans: &[[f64; 4]], max_gap: f64) -> Vec<Contact> {
        let volume = |&[x0, y0, x1, y1]: &[f64; 4]| {
            Volume::from(Prism::flat(rectangle(x0, y0, x1, y1), 0., 3.))
        };
        let volumes = Vec::from_iter(plans.iter().map(volume));
        contacts(&Sides::new(&Vec::from_iter(&volumes)), max_gap)
    }

    #[test]
    fn a_shared_corner_is_not_a_contact() {
        assert!(contacts_of(&[[0., 0., 4., 4.], [4., 4., 8., 8.]], 0.5).is_empty());
    }

    #[test]
    fn a_nearer_side_hides_a_farther_one() {
        let all = contacts_of(&[[0., 0., 4., 4.], [4., 0., 4.25, 1.], [4.5, 0., 8., 4.]], 1.);
        let of_first = all.iter().filter(|contact| contact.owners()[0] == 0);
        let found = Vec::from_iter(
            of_first.map(|contact| (contact.owners()[1], contact.length(), contact.gap())),
        );
        assert_eq!(found, [(1, 1., 0.), (2, 3., 0.5)]);
    }
}
