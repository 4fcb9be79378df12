//! Line merging: joins directed segments end to start, greedily. Each segment is in exactly one
//! chain.

use crate::primitives::vector::least;
use crate::{Bounds, BoxIndex, Segment, Vector};

/// The chains in which each segment starts within `slack` of the end of the one before. The
/// joints are closed exactly.
pub fn chains(segments: &[Segment], slack: f64) -> Vec<Vec<Segment>> {
    if let &[only] = segments {
        return vec![vec![only]];
    }
    let starts = BoxIndex::new(segments.iter().map(|s| Bounds::flat([s.a])));
    let mut has_before = vec![false; segments.len()];
    let mut after = vec![None; segments.len()];
    for (i, segment) in segments.iter().enumerate() {
        let near = starts.intersecting(Bounds::flat([segment.b]).widened(slack)).into_iter();
        let free = near.filter(|&j| j != i && !has_before[j]);
        after[i] = least(free, |&j| segments[j].a.distance(segment.b));
        after[i].inspect(|&j| has_before[j] = true);
    }
    let heads = (0..segments.len()).filter(|&i| !has_before[i]);
    let mut used = vec![false; segments.len()];
    let mut chains = Vec::new();
    // Closed rings have no head, and are left for the second round.
    for head in heads.chain(0..segments.len()) {
        let (mut chain, mut next) = (Vec::<Segment>::new(), Some(head));
        while let Some(i) = next.filter(|&i| !used[i]) {
            used[i] = true;
            let start = chain.last().map_or(segments[i].a, |last| last.b);
            chain.push(Segment::new(start, segments[i].b));
            next = after[i];
        }
        chains.extend((!chain.is_empty()).then_some(chain));
    }
    chains
}

pub fn length(chain: &[Segment]) -> f64 {
    chain.iter().map(|segment| segment.length()).sum()
}

/// The point halfway along a chain.
pub fn halfway(chain: &[Segment]) -> crate::Xy {
    along(chain, length(chain) / 2.0)
}

/// The point at the distance `rest` from the start of a chain, or its end if it is shorter.
pub fn along(chain: &[Segment], mut rest: f64) -> crate::Xy {
    for segment in chain {
        if rest <= segment.length() {
            return segment.along(rest);
        }
        rest -= segment.length();
    }
    chain.last().map(|segment| segment.b).unwrap_or_default()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::xy;

    #[test]
    fn segments_are_joined_in_order_across_small_gaps() {
        let (east, north) =
            (Segment::new(xy(0., 0.), xy(4., 0.)), Segment::new(xy(4., 0.01), xy(4., 2.)));
        let found = chains(&[north, east], 0.02);
        assert_eq!(found, [[east, Segment::new(xy(4., 0.), xy(4., 2.))]]);
        assert_eq!(
            [halfway(&found[0]), along(&found[0], 5.), along(&found[0], 9.)],
            [xy(3., 0.), xy(4., 1.), xy(4., 2.)]
        );
        assert_eq!(chains(&[north, east], 0.005).len(), 2);
    }
}
