//! Joins glyphs into texts, and finds the texts that a print has in another form.

use itertools::Itertools;
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Shape, Vector, Xy};
use roomgraph_model::source::drawing::{Dimension, Drawing, Figure, Origin, Text};

/// As shares of the font size: the height of a capital, the gap that is a space, the gap that ends a
/// text, and how far a glyph may stray from where the one before ends.
const CAPITAL: f64 = 0.7;
const SPACE: f64 = 0.2;
const WIDEST_SPACE: f64 = 1.0;
const STRAY: f64 = 0.3;

/// The lines of a paragraph are this many capitals apart, and differ in size by less than this share.
const LEADING: std::ops::Range<f64> = 1.1..2.1;
const SAME_SIZE: f64 = 0.02;
/// A room stamp has no more lines than this.
const MOST_LINES: usize = 12;

/// One or more characters on a base line.
pub(super) struct Letter {
    pub origin: Origin,
    pub text: String,
    pub start: Xy,
    /// From its start to its end, and upwards by its font size.
    pub advance: Xy,
    pub up: Xy,
}

/// The title, label or id of a closed shape.
pub(super) struct ShapeName {
    pub origin: Origin,
    pub name: String,
    pub outline: Polygon,
}

impl Letter {
    /// The gap to the next one, in font sizes, if that continues its text.
    fn gap(&self, next: &Self) -> Option<f64> {
        let (size, step) = (self.up.length(), next.start - self.start - self.advance);
        let along =
            if self.advance.length() > 0.0 { self.advance.unit() } else { -self.up.unit().left() };
        let gap = step.dot(along) / size;
        let is_in_line =
            self.up.distance(next.up) < STRAY * size && step.cross(along).abs() < STRAY * size;
        (is_in_line && (-STRAY..WIDEST_SPACE).contains(&gap)).then_some(gap)
    }
}

pub(super) fn texts(letters: Vec<Letter>) -> Vec<Text> {
    let text = |run: &[Letter]| {
        let is_blank = |letter: &Letter| letter.text.trim().is_empty();
        let run = &run[run.iter().position(|letter| !is_blank(letter))?
            ..=run.iter().rposition(|letter| !is_blank(letter))?];
        let (first, last, mut content) = (run.first()?, run.last()?, run[0].text.clone());
        for (before, letter) in run.iter().tuple_windows() {
            content.extend((before.gap(letter) > Some(SPACE)).then_some(' '));
            content += &letter.text;
        }
        let half_line = (last.start + last.advance - first.start) / 2.0;
        let spots = [first.start + half_line + first.up * (CAPITAL / 2.0), first.start];
        let (origin, height) = (first.origin.clone(), CAPITAL * first.up.length());
        Some(Text {
            origin,
            content: content.split_whitespace().join(" "),
            tag: None,
            is_visible: true,
            height,
            half_line,
            spots,
        })
    };
    // A text with a halo or a bold face is often painted twice.
    let place = |text: &Text| {
        (
            text.content.clone(),
            [text.spots[0].x, text.spots[0].y].map(|v| (v / text.height).round() as i64),
        )
    };
    letters.chunk_by(|a, b| a.gap(b).is_some()).filter_map(text).unique_by(place).collect()
}

/// Joins the lines of each paragraph. They follow each other in the file, at a usual line spacing.
pub(super) fn paragraphs(texts: Vec<Text>) -> Vec<Text> {
    let is_next = |a: &Text, b: &Text| {
        let (along, step) = (a.half_line.unit(), b.spots[0] - a.spots[0]);
        let is_aligned = [-1.0, 0.0, 1.0]
            .into_iter()
            .any(|end| (step + (b.half_line - a.half_line) * end).dot(along).abs() < a.height);
        a.origin.layer == b.origin.layer
            && (b.height / a.height - 1.0).abs() < SAME_SIZE
            && along.dot(b.half_line.unit()) > 1.0 - SAME_SIZE
            && LEADING.contains(&(step.cross(along) / a.height))
            && is_aligned
    };
    let joined = |lines: &[Text]| {
        let [first, .., last] = lines else { return lines.to_vec() };
        // The column of a schedule is no paragraph.
        let is_figure = |line: &Text| line.content.starts_with(|c: char| c.is_ascii_digit());
        if lines.len() > MOST_LINES || lines.len() > 2 && lines.iter().all(is_figure) {
            return lines.to_vec();
        }
        let longest = least(lines, |line| -line.half_line.length()).unwrap_or(first);
        vec![Text {
            content: lines.iter().map(|line| &line.content).join("\n"),
            half_line: longest.half_line,
            spots: [first.spots[0].lerp(last.spots[0], 0.5), first.spots[0]],
            ..first.clone()
        }]
    };
    texts.chunk_by(is_next).flat_map(joined).collect()
}

/// A number that is written along the middle of a straight line may be its length.
pub(super) fn dimensions(drawing: &Drawing) -> Vec<Dimension> {
    let numbers = Vec::from_iter(
        drawing.texts.iter().filter(|text| text.content.starts_with(|c: char| c.is_ascii_digit())),
    );
    let index = BoxIndex::new(
        numbers.iter().map(|text| Bounds::flat([text.spots[0]]).widened(2.0 * text.height)),
    );
    let straight =
        drawing.figures.iter().filter(|figure| figure.points.len() == 2).flat_map(Figure::strokes);
    let pairs = straight.flat_map(|line| {
        index.intersecting(Bounds::flat([line.middle()])).into_iter().map(move |i| (i, line))
    });
    let along = pairs.filter(|&(i, line)| {
        let (text, direction) = (numbers[i], line.direction());
        text.half_line.unit().cross(direction).abs() < 0.02
            && (text.spots[0] - line.middle()).dot(direction).abs() < STRAY * text.height
            && line.length() > 3.0 * text.half_line.length()
    });
    along
        .unique_by(|(i, _)| *i)
        .map(|(i, line)| Dimension { length: line.length(), text: numbers[i].content.clone() })
        .collect()
}

/// Writes its name into each shape that has no text in it.
pub(super) fn name_shapes(texts: &mut Vec<Text>, shapes: Vec<ShapeName>) {
    let index = BoxIndex::new(texts.iter().map(|text| Bounds::flat([text.spots[0]])));
    let is_blank = |shape: &ShapeName| {
        !index
            .intersecting(shape.outline.bounds())
            .into_iter()
            .any(|i| shape.outline.contains_point(texts[i].spots[0]))
    };
    let blank = Vec::from_iter(shapes.into_iter().filter(is_blank));
    let sizes = blank.iter().map(|shape| shape.outline.mean_width());
    let height = roomgraph_geometry::primitives::vector::quantile(sizes, 0.5).unwrap_or(0.0) / 8.0;
    texts.extend(blank.into_iter().map(|ShapeName { origin, name, outline }| {
        let half_line = roomgraph_geometry::xy(height, 0.0);
        Text {
            origin,
            content: name,
            tag: None,
            is_visible: true,
            height,
            half_line,
            spots: [inner_point(&outline); 2],
        }
    }));
}

#[test]
fn glyphs_on_one_base_line_are_one_text() {
    use roomgraph_geometry::xy;
    let origin = Origin {
        id: None,
        place: roomgraph_model::Place::File,
        layer: 0,
        insert: None,
        attributes: None,
    };
    let letter = |(text, x, y): (&str, f64, f64)| Letter {
        origin: origin.clone(),
        text: text.to_owned(),
        start: xy(x, y),
        advance: xy(5., 0.),
        up: xy(0., 10.),
    };
    let letters = [
        ("W", 0., 0.),
        ("C", 5., 0.),
        ("2", 14., 0.),
        ("A", 40., 0.),
        ("B", 45., 12.),
        ("B", 45.1, 12.),
    ]
    .map(letter);
    assert_eq!(
        Vec::from_iter(texts(letters.into()).into_iter().map(|text| text.content)),
        ["WC 2", "A", "B"]
    );
}

#[test]
fn lines_under_each_other_are_one_paragraph_but_a_column_of_numbers_is_none() {
    use roomgraph_geometry::xy;
    let joined = |lines: &[(&str, f64)]| {
        let text = |&(content, y): &(&str, f64)| Text {
            origin: Origin {
                id: None,
                place: roomgraph_model::Place::File,
                layer: 0,
                insert: None,
                attributes: None,
            },
            content: content.to_owned(),
            tag: None,
            is_visible: true,
            height: 1.0,
            half_line: xy(2., 0.),
            spots: [xy(0., y); 2],
        };
        Vec::from_iter(
            paragraphs(lines.iter().map(text).collect()).into_iter().map(|text| text.content),
        )
    };
    assert_eq!(
        joined(&[("104", 0.), ("Use: Lab", -1.6), ("Hall", -9.)]),
        ["104\nUse: Lab", "Hall"]
    );
    assert_eq!(joined(&[("1", 0.), ("2", -1.6), ("3", -3.2)]), ["1", "2", "3"]);
}
