//! Joins the pieces into which printing breaks a filled or hatched area.

use roomgraph_geometry::planar::repair::{repair, union};
use roomgraph_geometry::{Polygon, Shape, Xy};
use roomgraph_model::source::drawing::Figure;

/// The bits of a pen that hold its colour.
const RGB: i64 = 0xff_ffff;
/// The pieces of one area follow each other. No more than so many are joined at once.
const BATCH: usize = 2000;
/// A piece of a hatch overlaps one of the last so many, by at least this share of the smaller.
const RECENT: usize = 8;
const OVERLAP: f64 = 0.05;

pub(super) fn join(figures: Vec<Figure>) -> Vec<Figure> {
    // Some printers also stroke each triangle, to hide the seams.
    let is_triangle =
        |figure: &Figure| matches!(figure.points[..], [first, _, _, last] if first == last);
    let is_hatch = |figure: &Figure| figure.is_fill && figure.pen.colour.is_none();
    let is_next = |a: &Figure, b: &Figure| {
        let [own, other] = [a, b].map(|figure| figure.pen.colour.map(|pen| pen & RGB));
        (is_triangle(a) && is_triangle(b) || is_hatch(a) && is_hatch(b))
            && own == other
            && (a.origin.layer == b.origin.layer || a.is_fill != b.is_fill)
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

#[test]
fn filled_and_stroked_triangles_are_one_area() {
    use roomgraph_geometry::xy;
    use roomgraph_model::source::drawing::{Origin, Pen};
    let triangle = |(i, [x, y]): (usize, [f64; 2])| Figure {
        origin: Origin {
            id: None,
            place: roomgraph_model::Place::File,
            layer: i % 2,
            insert: None,
            attributes: None,
        },
        points: vec![xy(0., 0.), xy(4., 3.), xy(x, y), xy(0., 0.)],
        holes: Vec::new(),
        is_fill: i.is_multiple_of(2),
        pen: Pen { colour: Some(0xff00), ..Pen::default() },
    };
    let areas = join(
        [[4., 0.], [4., 0.], [0., 3.], [0., 3.]].into_iter().enumerate().map(triangle).collect(),
    );
    assert_eq!(
        Vec::from_iter(areas.iter().map(|area| (area.is_fill, area.points.len()))),
        [(true, 5)]
    );
}
