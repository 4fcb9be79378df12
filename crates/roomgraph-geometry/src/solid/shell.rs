//! The boundary representation (shell) of a volume.
//!
//! The shell is closed by construction: every edge has an opposite twin, and every normal points
//! outwards. Floors and ceilings come from one planar arrangement of the prisms. Along each of its
//! borders, a wall fills the heights that only one side occupies.

use crate::planar::arrangement::Arrangement;
use crate::primitives::plane::Span;
use crate::solid::combine::{columns, group};
use crate::tolerance::{SURVEY, WELD};
use crate::{Face, Plane, Prism, Segment, Shape, Vector, Volume, Xyz};

pub fn shell(volume: &Volume) -> Vec<Face> {
    volume.given().map_or_else(|| shell_of(volume.prisms()), <[Face]>::to_vec)
}

/// The shell of the prisms of one volume.
pub fn shell_of(prisms: &[Prism]) -> Vec<Face> {
    if let [prism] = prisms
        && prism.plan.vertices().all(|p| prism.span.height(p) > SURVEY)
    {
        return extruded(prism);
    }
    let (mut arrangement, mut spans) = columns(prisms, &[]);
    let crossings = border_crossings(&arrangement, &spans);
    if !crossings.is_empty() {
        (arrangement, spans) = columns(prisms, &crossings);
    }
    let mesh = Mesh::new(arrangement, spans);
    let mut faces = mesh.caps();
    faces.extend(mesh.walls());
    faces
}

/// The vertical face over a segment, with its normal to the right.
pub fn wall(Segment { a, b }: Segment, span: Span) -> Face {
    let ((a0, a1), (b0, b1)) = (span.heights(a), span.heights(b));
    let mut ring = vec![a.at(a0), b.at(b0), b.at(b1.max(b0)), a.at(a1.max(a0))];
    ring.dedup();
    if ring.first() == ring.last() {
        ring.pop();
    }
    Face::simple(ring)
}

fn extruded(Prism { plan, span }: &Prism) -> Vec<Face> {
    let mut floor = Face::lifted(plan, |p| span.floor.z(p));
    floor.reverse();
    let ceiling = Face::lifted(plan, |p| span.ceiling.z(p));
    let mut faces = Vec::with_capacity(plan.exterior().0.len() + 1);
    faces.extend([floor, ceiling]);
    plan.edges().for_each(|edge| faces.push(wall(edge, *span)));
    faces
}

/// The points on borders where a plane of one side passes one of the other, as null segments.
fn border_crossings(arrangement: &Arrangement, columns: &[Vec<Span>]) -> Vec<Segment> {
    let planes = |region: usize| columns[region].iter().flat_map(|s| [s.floor, s.ceiling]);
    let mut points = Vec::new();
    for border in arrangement.borders() {
        let Some(right) = border.right.filter(|&right| right > border.left) else { continue };
        let Segment { a, b } = arrangement.segment(&border);
        for (p, q) in planes(border.left).flat_map(|p| planes(right).map(move |q| (p, q))) {
            let (da, db) = (p.z(a) - q.z(a), p.z(b) - q.z(b));
            if da * db < 0.0 && da.abs().min(db.abs()) > WELD {
                let point = a.lerp(b, da / (da - db));
                points.push(Segment::new(point, point));
            }
        }
    }
    points
}

struct Mesh {
    arrangement: Arrangement,
    columns: Vec<Vec<Span>>,
    /// For each point, the distinct heights at which faces meet it, ascending.
    heights: Vec<Vec<f64>>,
}

impl Mesh {
    fn new(arrangement: Arrangement, columns: Vec<Vec<Span>>) -> Self {
        let mut heights = vec![Vec::new(); arrangement.points.len()];
        for border in arrangement.borders() {
            for (span, end) in columns[border.left].iter().flat_map(|s| border.ends.map(|e| (s, e)))
            {
                let (low, high) = span.heights(arrangement.points[end]);
                heights[end].extend([low, high]);
            }
        }
        for list in &mut heights {
            list.sort_by(f64::total_cmp);
            list.dedup_by(|upper, lower| *upper - *lower < SURVEY / 2.0);
        }
        Self { arrangement, columns, heights }
    }

    /// Which of the point's heights the plane meets it at.
    fn rank(&self, point: usize, plane: Plane) -> usize {
        let z = plane.z(self.arrangement.points[point]);
        self.heights[point].partition_point(|&height| height <= z).saturating_sub(1)
    }

    fn vertex(&self, point: usize, rank: usize) -> Xyz {
        self.arrangement.points[point].at(self.heights[point][rank])
    }

    fn caps(&self) -> Vec<Face> {
        let mut groups = Vec::new();
        for (region, column) in self.columns.iter().enumerate() {
            for span in column {
                group(&mut groups, (span.floor, true), region);
                group(&mut groups, (span.ceiling, false), region);
            }
        }
        let mut faces = Vec::new();
        for ((plane, looks_down), regions) in groups {
            for outline in self.arrangement.outlines(&regions) {
                let lift = |mut ring: Vec<usize>| {
                    if looks_down {
                        ring.reverse();
                    }
                    ring.iter().map(|&point| self.vertex(point, self.rank(point, plane))).collect()
                };
                let rings = self.arrangement.rings(&outline).into_iter().map(lift).collect();
                faces.push(Face { rings });
            }
        }
        faces
    }

    fn walls(&self) -> Vec<Face> {
        let mut faces = Vec::new();
        for border in self.arrangement.borders() {
            if border.right.is_some_and(|right| right < border.left) {
                continue;
            }
            // Going up, each line adds to or takes from "inside on the left, less on the right".
            let mut lines: Vec<([usize; 2], i32)> = Vec::new();
            for (region, sign) in [(Some(border.left), 1), (border.right, -1)] {
                for span in region.map_or(&[][..], |r| &self.columns[r]) {
                    lines.push((border.ends.map(|end| self.rank(end, span.floor)), sign));
                    lines.push((border.ends.map(|end| self.rank(end, span.ceiling)), -sign));
                }
            }
            lines.sort_by_key(|([a, b], _)| (a + b, *a));
            let (mut inside, mut below) = (0, [0, 0]);
            for same in lines.chunk_by(|a, b| a.0 == b.0) {
                let change: i32 = same.iter().map(|line| line.1).sum();
                if change != 0 {
                    for _ in 0..i32::abs(inside) {
                        faces.push(self.band(border.ends, below, same[0].0, inside < 0));
                    }
                    (inside, below) = (inside + change, same[0].0);
                }
            }
        }
        faces
    }

    /// The wall between two lines, with a vertex at every height where another face meets it.
    fn band(&self, [a, b]: [usize; 2], below: [usize; 2], above: [usize; 2], flip: bool) -> Face {
        let run = |point: usize, from: usize, to: usize| {
            let step = move |k: usize| if from <= to { from + k } else { from - k };
            (0..=from.abs_diff(to)).map(move |k| self.vertex(point, step(k)))
        };
        let mut ring: Vec<Xyz> =
            run(b, below[1], above[1]).chain(run(a, above[0], below[0])).collect();
        if flip {
            ring.reverse();
        }
        Face::simple(ring)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;
    use crate::solid::validation::shell_error;

    #[test]
    fn a_room_with_two_ceiling_heights_has_a_closed_shell() {
        let faces = shell_of(&[
            Prism::flat(rectangle(0., 0., 4., 4.), 0., 3.),
            Prism::flat(rectangle(4., 0., 6., 4.), 0., 2.),
        ]);
        assert!(shell_error(&faces).is_none());
        // The floor and the ceilings, the two long sides, and the walls that face west and east.
        let area: f64 = faces.iter().map(|face| face.area_vector().length()).sum();
        assert_eq!(area, 2. * 24. + 2. * 16. + 2. * 12.);
    }
}
