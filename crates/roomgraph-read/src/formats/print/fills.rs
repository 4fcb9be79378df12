//! Joins the triangles into which printing breaks a filled area.

use roomgraph_geometry::planar::repair::{repair, union};
use roomgraph_geometry::{Shape, Xy};
use roomgraph_model::source::drawing::Figure;

/// The triangles of one area follow each other. No more than so many are joined at once.
const BATCH: usize = 2000;

pub(super) fn join_triangles(figures: Vec<Figure>) -> Vec<Figure> {
    let is_triangle = |figure: &Figure| figure.is_fill && figure.points.len() == 4;
    let is_next = |a: &Figure, b: &Figure| {
        is_triangle(a)
            && is_triangle(b)
            && (a.origin.layer, a.pen.colour) == (b.origin.layer, b.pen.colour)
    };
    let joined = |run: &[Figure]| {
        let [first, _, ..] = run else { return run.to_vec() };
        let triangles = Vec::from_iter(
            run.iter().flat_map(|figure| repair(vec![figure.points.clone()]).polygons),
        );
        let figure = |area: roomgraph_geometry::Polygon| {
            let mut rings = area
                .open_rings()
                .map(|ring| Vec::<Xy>::from_iter(ring.iter().chain(ring.first()).copied()));
            Some(Figure { points: rings.next()?, holes: rings.collect(), ..first.clone() })
        };
        union(&Vec::from_iter(&triangles)).into_iter().filter_map(figure).collect()
    };
    figures.chunk_by(is_next).flat_map(|run| run.chunks(BATCH)).flat_map(joined).collect()
}
