//! A window of the continuous Dijkstra method: the interval of an edge that is visible from one
//! root. Trimming by bisection never removes a point to which the window gives the shortest path.

use crate::tolerance::EPSILON;
use crate::{Vector, Xy, xy};

/// The place where two windows are equally far is narrowed down by so many halvings.
const HALVINGS: usize = 6;

/// The edge is the x axis.
#[derive(Clone, Copy)]
pub(super) struct Window {
    pub root: Xy,
    /// The length of the path to the root.
    pub length: f64,
    pub ends: [f64; 2],
}

impl Window {
    pub fn length_to(&self, x: f64) -> f64 {
        self.length + self.root.distance(xy(x, 0.0))
    }

    /// The window without the ends that the rival reaches by a shorter path. `None` if nothing is
    /// left.
    pub fn beside(mut self, rival: &Self) -> Option<Self> {
        let [from, to] = rival.ends;
        for k in 0..2 {
            let is_beaten = |x: f64| rival.length_to(x) < self.length_to(x) - EPSILON;
            let mut beaten = self.ends[k];
            if !(from - EPSILON..=to + EPSILON).contains(&beaten) || !is_beaten(beaten) {
                continue;
            }
            let mut last = self.ends[1 - k].max(from).min(to);
            // The difference of the two lengths turns only where the roots are in line.
            let turn = self.root.cross(rival.root) / (rival.root.y - self.root.y);
            if (turn - beaten) * (last - turn) > 0.0 && !is_beaten(turn) {
                last = turn;
            } else if is_beaten(last) {
                beaten = last;
            }
            for _ in 0..if beaten == last { 0 } else { HALVINGS } {
                let middle = (beaten + last) / 2.0;
                *if is_beaten(middle) { &mut beaten } else { &mut last } = middle;
            }
            if beaten == self.ends[1 - k] {
                return None;
            }
            self.ends[k] = beaten;
        }
        Some(self)
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_window_keeps_what_is_nearer_to_its_own_root() {
        let window = |x: f64, length: f64| Window { root: xy(x, 3.), length, ends: [0., 8.] };
        let [from, to] = window(0., 0.).beside(&window(6., 0.)).unwrap().ends;
        assert!(from == 0. && (3.0..3.2).contains(&to), "{to}");
        assert!(window(0., 7.).beside(&window(6., 0.)).is_none());
    }
}
