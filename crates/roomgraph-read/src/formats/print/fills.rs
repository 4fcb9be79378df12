//! Joins the pieces into which printing breaks a filled or hatched area.

use roomgraph_geometry::planar::repair::{repair, union};
use roomgraph_geometry::{Polygon, Shape, Xy};
use roomgraph_model::source::drawing::Figure;

/// The pieces of one area follow each other. No more than so many are joined at once.
const BATCH: usize = 2000;
/// A piece of a hatch overlaps one of the last so many, by at least this share of the smaller.
const RECENT: usize = 8;
const OVERLAP: f64 = 0.05;

pub(super) fn join(figures: Vec<Figure>) -> Vec<Figure> {
    let is_triangle = |figure: &Figure| figure.is_fill && figure.points.len() == 4;
    let is_hatch = |figure: &Figure| figure.is_fill && figure.pen.colour.is_none();
    let is_next = |a: &Figure, b: &Figure| {
        (is_triangle(a) && is_triangle(b) || is_hatch(a) && is_hatch(b))
            && (a.origin.layer, a.pen.colour) == (b.origin.layer, b.pen.colour)
    };
    let joined = |run: &[Figure]| {
        let [first, _, ..] = run else { return run.to_vec() };
        let rings = |figure: &Figure| [vec![figure.points.clone()], figure.holes.clone()].concat();
        let pieces = Vec::from_iter(run.iter().flat_map(|figure| repair(rings(figure)).polygons));
        let areas = match run.iter().all(is_triangle) {
            true => union(&Vec::from_iter(&pieces)),
            false => join_overlapping(pieces),
        };
        let figure = |area: Polygon| {
            let mut rings = area
                .open_rings()
                .map(|ring| Vec::<Xy>::from_iter(ring.iter().chain(ring.first()).copied()));
            Some(Figure { points: rings.next()?, holes: rings.collect(), ..first.clone() })
        };
        areas.into_iter().filter_map(figure).collect()
    };
    figures.chunk_by(is_next).flat_map(|run| run.chunks(BATCH)).flat_map(joined).collect()
}

/// Printers clip each line of a hatch to only as much of the area as it crosses. Areas that just touch
/// stay apart.
fn join_overlapping(pieces: Vec<Polygon>) -> Vec<Polygon> {
    let mut areas: Vec<Polygon> = Vec::new();
    for mut piece in pieces {
        for i in (areas.len().saturating_sub(RECENT)..areas.len()).rev() {
            let (own, other) = (piece.area(), areas[i].area());
            if let Ok([both]) = <[Polygon; 1]>::try_from(union(&[&piece, &areas[i]]))
                && own + other - both.area() > OVERLAP * own.min(other)
            {
                piece = both;
                areas.remove(i);
            }
        }
        areas.push(piece);
    }
    areas
}

#[test]
fn pieces_of_a_hatch_are_one_area_only_if_they_overlap() {
    use roomgraph_geometry::primitives::polygon::rectangle;
    let spans = [(0., 2.), (3., 5.), (1., 4.), (5., 8.)];
    let areas = join_overlapping(spans.map(|(a, b)| rectangle(a, 0., b, 1.)).into());
    assert_eq!(Vec::from_iter(areas.iter().map(Shape::area)), [5., 3.]);
}
