//! The planar arrangement of segments: the faces (regions) into which they divide the plane.
//!
//! Neighbouring regions share their borders vertex for vertex, and none is thinner than the weld
//! distance. The segments are noded and become the constraints of a Delaunay triangulation. A flood
//! fill that stops at constraints then groups the triangles into regions.

use crate::planar::noding::node;
use crate::primitives::polygon::ring_area;
use crate::primitives::simplify::simplified;
use crate::primitives::vector::least;
use crate::{Bounds, BoxIndex, Locator, Polygon, Segment, Shape, Vector, Xy};
use rustc_hash::{FxHashMap, FxHashSet};
use spade::{ConstrainedDelaunayTriangulation, Point2, Triangulation};

pub(crate) struct Arrangement {
    pub points: Vec<Xy>,
    pub regions: Vec<Region>,
    /// Half-edge `3t + k` starts at corner `k` of triangle `t`.
    starts: Vec<usize>,
    twins: Vec<Option<usize>>,
    region_of: Vec<usize>,
}

pub(crate) struct Region {
    /// A point well inside.
    pub sample: Xy,
    pub area: f64,
    triangles: Vec<usize>,
    /// Whether it lies between the segments and their convex hull. Such a region may be a sliver,
    /// whose sample point could fall in a polygon that welding has moved.
    pub is_outside: bool,
}

/// An edge between two regions, seen from the one on its left.
pub(crate) struct Border {
    pub ends: [usize; 2],
    pub left: usize,
    pub right: Option<usize>,
}

/// The closed walks round one connected piece, with the piece on their left.
pub(crate) struct Outline {
    pub walks: Vec<Vec<usize>>,
    pub regions: Vec<usize>,
}

pub(crate) const fn next(half_edge: usize) -> usize {
    half_edge - half_edge % 3 + (half_edge + 1) % 3
}

pub(crate) const fn previous(half_edge: usize) -> usize {
    half_edge - half_edge % 3 + (half_edge + 2) % 3
}

/// The constrained Delaunay triangulation of noded segments.
fn triangulate(
    segments: impl IntoIterator<Item = Segment>,
    weld: f64,
) -> ConstrainedDelaunayTriangulation<Point2<f64>> {
    let graph = node(segments, weld);
    let mut mesh = ConstrainedDelaunayTriangulation::<Point2<f64>>::new();
    let insert = |p: &Xy| mesh.insert(spade::mitigate_underflow(Point2::new(p.x, p.y))).ok();
    let handles = Vec::from_iter(graph.points.iter().map(insert));
    for [a, b] in graph.edges {
        if let (Some(a), Some(b)) = (handles[a], handles[b]) {
            mesh.try_add_constraint(a, b);
        }
    }
    mesh
}

impl Arrangement {
    pub fn new(segments: impl IntoIterator<Item = Segment>, weld: f64) -> Self {
        let mesh = triangulate(segments, weld);
        let points = mesh.vertices().map(|v| crate::xy(v.position().x, v.position().y)).collect();
        let half_edges: Vec<_> = mesh.inner_faces().flat_map(|f| f.adjacent_edges()).collect();
        let mut number = vec![None; mesh.num_directed_edges()];
        for (i, edge) in half_edges.iter().enumerate() {
            number[edge.fix().index()] = Some(i);
        }
        let mut this = Self {
            points,
            regions: Vec::new(),
            starts: half_edges.iter().map(|e| e.from().fix().index()).collect(),
            twins: half_edges.iter().map(|e| number[e.rev().fix().index()]).collect(),
            region_of: vec![usize::MAX; half_edges.len() / 3],
        };
        for seed in 0..this.region_of.len() {
            if this.region_of[seed] == usize::MAX {
                this.flood(seed, |edge| half_edges[edge].is_constraint_edge());
            }
        }
        this
    }

    fn flood(&mut self, seed: usize, is_border: impl Fn(usize) -> bool) {
        let region = self.regions.len();
        self.region_of[seed] = region;
        let (mut triangles, mut done) = (vec![seed], 0);
        while let Some(&triangle) = triangles.get(done) {
            done += 1;
            for edge in (3 * triangle..3 * triangle + 3).filter(|&e| !is_border(e)) {
                if let Some(other) = self.twins[edge].map(|twin| twin / 3)
                    && self.region_of[other] == usize::MAX
                {
                    self.region_of[other] = region;
                    triangles.push(other);
                }
            }
        }
        let corners = |t: usize| [0, 1, 2].map(|k| self.points[self.starts[3 * t + k]]);
        let thickness = |t: usize| {
            let [a, b, c] = corners(t);
            ring_area(&[a, b, c]) / (a.distance(b) + b.distance(c) + c.distance(a))
        };
        let [a, b, c] = corners(least(&triangles, |&&t| -thickness(t)).map_or(seed, |&t| t));
        let area = triangles.iter().map(|&t| ring_area(&corners(t))).sum();
        let mut edges = triangles.iter().flat_map(|t| 3 * t..3 * t + 3);
        let is_outside = edges.any(|edge| self.twins[edge].is_none() && !is_border(edge));
        self.regions.push(Region { sample: (a + b + c) / 3.0, area, triangles, is_outside });
    }

    /// For each region, the positions of the polygons that cover it, ascending.
    pub fn covers(&self, polygons: &[&Polygon]) -> Vec<Vec<usize>> {
        let index = BoxIndex::new(polygons.iter().map(|p| p.bounds()));
        let polygons = Vec::from_iter(polygons.iter().map(|polygon| Locator::new(polygon)));
        let cover = |region: &Region| {
            let mut found = index.intersecting(Bounds::flat([region.sample]));
            found.retain(|&i| !region.is_outside && polygons[i].contains_point(region.sample));
            found
        };
        self.regions.iter().map(cover).collect()
    }

    /// The triangles of some regions: where each half-edge starts, and its twin among them.
    pub fn triangles(&self, is_wanted: impl Fn(usize) -> bool) -> (Vec<Xy>, Vec<Option<usize>>) {
        let edges = (0..self.starts.len()).filter(|edge| is_wanted(self.region_of[edge / 3]));
        let mut ranks = vec![None; self.starts.len()];
        edges.clone().enumerate().for_each(|(rank, edge)| ranks[edge] = Some(rank));
        let twin = |edge: usize| ranks[self.twins[edge]?];
        edges.map(|edge| (self.points[self.starts[edge]], twin(edge))).unzip()
    }

    pub fn triangle_count(&self) -> usize {
        self.region_of.len()
    }

    /// The corners of a triangle, anticlockwise, and its region.
    pub fn triangle(&self, triangle: usize) -> ([Xy; 3], usize) {
        ([0, 1, 2].map(|k| self.points[self.starts[3 * triangle + k]]), self.region_of[triangle])
    }

    /// Every border, once from each side that has a region.
    pub fn borders(&self) -> impl Iterator<Item = Border> {
        (0..self.starts.len()).filter_map(|edge| {
            let (left, right) = (self.region_of[edge / 3], self.region_across(edge));
            let ends = [self.starts[edge], self.starts[next(edge)]];
            (right != Some(left)).then_some(Border { ends, left, right })
        })
    }

    pub fn segment(&self, border: &Border) -> Segment {
        Segment::new(self.points[border.ends[0]], self.points[border.ends[1]])
    }

    fn region_across(&self, edge: usize) -> Option<usize> {
        self.twins[edge].map(|twin| self.region_of[twin / 3])
    }

    /// The connected pieces of the union of `regions`. Pieces that meet at a point are two.
    pub fn outlines(&self, regions: &[usize]) -> Vec<Outline> {
        let members: FxHashSet<usize> = regions.iter().copied().collect();
        let inner_twin = |edge: usize| {
            self.twins[edge].filter(|twin| members.contains(&self.region_of[twin / 3]))
        };
        let (mut visited, mut walked) = (FxHashSet::default(), FxHashSet::default());
        let mut outlines = Vec::new();
        for &seed in regions {
            if !visited.insert(seed) {
                continue;
            }
            let (mut piece, mut done) = (Outline { walks: Vec::new(), regions: vec![seed] }, 0);
            while let Some(&region) = piece.regions.get(done) {
                done += 1;
                for mut edge in self.regions[region].triangles.iter().flat_map(|t| 3 * t..3 * t + 3)
                {
                    if let Some(twin) = inner_twin(edge) {
                        let other = self.region_of[twin / 3];
                        piece.regions.extend(visited.insert(other).then_some(other));
                        continue;
                    }
                    let mut walk = Vec::new();
                    while walked.insert(edge) {
                        walk.push(self.starts[edge]);
                        edge = next(edge);
                        while let Some(twin) = inner_twin(edge) {
                            edge = next(twin);
                        }
                    }
                    piece.walks.extend((!walk.is_empty()).then_some(walk));
                }
            }
            outlines.push(piece);
        }
        outlines
    }

    /// The connected pieces of the union of `regions`, as [`Self::unpinched`] polygons.
    pub fn pieces(&self, regions: &[usize]) -> impl Iterator<Item = Polygon> + use<'_> {
        self.outlines(regions).into_iter().filter_map(|outline| self.unpinched(&outline))
    }

    /// Simple rings, the exterior first. A walk that passes a point twice is split there.
    pub fn rings(&self, outline: &Outline) -> Vec<Vec<usize>> {
        let mut rings = Vec::new();
        for walk in &outline.walks {
            let (mut open, mut place) = (Vec::new(), FxHashMap::<usize, usize>::default());
            for &vertex in walk {
                if let Some(&start) = place.get(&vertex) {
                    let ring: Vec<usize> = open.split_off(start);
                    ring.iter().for_each(|v| _ = place.remove(v));
                    rings.push(ring);
                }
                place.insert(vertex, open.len());
                open.push(vertex);
            }
            rings.push(open);
        }
        if let Some(exterior) = least(0..rings.len(), |&i| -ring_area(&self.locate(&rings[i]))) {
            rings.swap(0, exterior);
        }
        rings
    }

    pub fn locate(&self, ring: &[usize]) -> Vec<Xy> {
        ring.iter().map(|&i| self.points[i]).collect()
    }

    /// The piece as a polygon, without needless vertices.
    pub fn polygon(&self, outline: &Outline) -> Option<Polygon> {
        simplified(self.rings(outline).iter().map(|ring| self.locate(ring)))
    }

    /// Like [`Self::polygon`], but where rings touch, the corners there are cut off. Extruded, a
    /// point of touch would be an edge with four faces, which is no valid solid.
    pub fn unpinched(&self, outline: &Outline) -> Option<Polygon> {
        let mut visits = FxHashMap::<usize, usize>::default();
        outline.walks.iter().flatten().for_each(|&v| *visits.entry(v).or_default() += 1);
        let cut_corners = |walk: &Vec<usize>| {
            let n = walk.len();
            let mut ring = Vec::with_capacity(n);
            for (i, vertex) in walk.iter().enumerate() {
                let here = self.points[*vertex];
                if visits[vertex] == 1 {
                    ring.push(here);
                    continue;
                }
                ring.extend([(i + n - 1) % n, (i + 1) % n].map(|j| {
                    let edge = Segment::new(here, self.points[walk[j]]);
                    edge.along(crate::tolerance::SURVEY.min(edge.length() / 2.0))
                }));
            }
            ring
        };
        let mut rings: Vec<Vec<Xy>> = outline.walks.iter().map(cut_corners).collect();
        let exterior = least(0..rings.len(), |&i| -ring_area(&rings[i]))?;
        rings.swap(0, exterior);
        simplified(rings)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::primitives::polygon::rectangle;

    #[test]
    fn two_overlapping_rectangles_make_three_regions() {
        let (a, b) = (rectangle(0., 0., 3., 1.), rectangle(2., 0., 6., 1.));
        let arrangement = Arrangement::new(a.edges().chain(b.edges()), 0.002);
        let areas = arrangement.regions.iter().map(|region| region.area);
        let mut found = Vec::from_iter(arrangement.covers(&[&a, &b]).into_iter().zip(areas));
        found.sort_by(|a, b| a.0.cmp(&b.0));
        assert_eq!(found, [(vec![0], 2.), (vec![0, 1], 1.), (vec![1], 3.)]);
        assert_eq!(arrangement.outlines(&[0, 1, 2]).len(), 1);
    }
}
