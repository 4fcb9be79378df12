//! The curves of ISO 13249, which the `wkt` crate does not read, as lines.

use super::{Extras, NESTED};
use crate::limits::MAX_NESTING;
use crate::plan::joined;
use roomgraph_geometry::{Vector, Xy};
use roomgraph_model::Geometry;

/// Any text with a curve has one of these in it.
pub(super) const WORDS: [&str; 3] = ["CIRCULARSTRING", "CURVE", "MULTISURFACE"];

/// None if it is empty. The text is in capitals.
pub(super) fn text(text: &str, extras: &mut Extras) -> Result<Option<Geometry>, String> {
    let mut reader = Reader { rest: text, extras, has_measures: false };
    let geometry = reader.geometry("", 0)?;
    if reader.rest.trim().is_empty() { Ok(geometry) } else { Err(fault("text follows its end")) }
}

fn fault(what: &str) -> String {
    format!("its WKT is not well formed: {what}")
}

struct Reader<'a> {
    rest: &'a str,
    extras: &'a mut Extras,
    /// Whether a third number is no height.
    has_measures: bool,
}

impl<'a> Reader<'a> {
    fn take(&mut self, is_part: fn(char) -> bool) -> &'a str {
        let (taken, rest) =
            self.rest.split_at(self.rest.find(|c| !is_part(c)).unwrap_or(self.rest.len()));
        self.rest = rest;
        taken
    }

    fn skips(&mut self, mark: char) -> bool {
        self.rest.trim_start().strip_prefix(mark).inspect(|rest| self.rest = rest).is_some()
    }

    fn list<T>(
        &mut self,
        mut item: impl FnMut(&mut Self) -> Result<T, String>,
    ) -> Result<Vec<T>, String> {
        let mut items = Vec::new();
        while self.skips(if items.is_empty() { '(' } else { ',' }) {
            items.push(item(self)?);
        }
        if !items.is_empty() && self.skips(')') {
            Ok(items)
        } else {
            Err(fault("a bracket is missing"))
        }
    }

    fn point(&mut self) -> Result<Xy, String> {
        let words = self.take(|c| !"(),".contains(c)).split_whitespace();
        match words.map(str::parse).collect::<Result<Vec<f64>, _>>().as_deref() {
            Ok([x, y, rest @ ..]) => {
                Ok(self.extras.point(*x, *y, rest.first().copied().filter(|_| !self.has_measures)))
            }
            _ => Err(fault("a point lacks its numbers")),
        }
    }

    /// `usual` is the type of a member that states none.
    fn geometry(&mut self, usual: &str, depth: usize) -> Result<Option<Geometry>, String> {
        if depth > MAX_NESTING {
            return Err(NESTED.to_owned());
        }
        let words: String = self
            .take(|c| c.is_ascii_alphabetic() || c.is_whitespace())
            .split_whitespace()
            .collect();
        if words.ends_with("EMPTY") {
            return Ok(None);
        }
        self.has_measures |= words.ends_with('M') && !words.ends_with("ZM");
        let kind = Some(words.trim_end_matches(['Z', 'M'])).filter(|kind| !kind.is_empty());
        let mut members = |usual| {
            Ok::<_, String>(
                self.list(|this| this.geometry(usual, depth + 1))?.into_iter().flatten(),
            )
        };
        Ok(match kind.unwrap_or(usual) {
            "COMPOUNDCURVE" => Some(Geometry::Lines(vec![
                members("LINESTRING")?.flat_map(|own| own.parts()).flatten().collect(),
            ])),
            "CURVEPOLYGON" | "POLYGON" => Some(Geometry::Polygons(vec![
                members("LINESTRING")?.flat_map(|ring| ring.parts()).collect(),
            ])),
            "MULTICURVE" | "MULTILINESTRING" => members("LINESTRING")?.reduce(joined),
            "MULTISURFACE" | "MULTIPOLYGON" => members("POLYGON")?.reduce(joined),
            "GEOMETRYCOLLECTION" => members("")?.reduce(joined),
            "POINT" => Some(Geometry::Points(self.list(Self::point)?)),
            "LINESTRING" => Some(Geometry::Lines(vec![self.list(Self::point)?])),
            "CIRCULARSTRING" => match self.list(Self::point)? {
                points if points.len() % 2 == 1 => Some(Geometry::Lines(vec![arcs(&points)])),
                _ => return Err(fault("a CIRCULARSTRING needs an odd number of points")),
            },
            other => return Err(format!("its geometry has the type {other:?}, which is not read")),
        })
    }
}

/// A curve is drawn in steps of this many radians, which is 5 degrees.
const ARC_STEP: f64 = 0.087;

/// The line along arcs that each run through three points, the last being the next one's first.
pub(super) fn arcs(points: &[Xy]) -> Vec<Xy> {
    let mut line = Vec::from_iter(points.first().copied());
    for arc in points.windows(3).step_by(2) {
        let (b, c) = (arc[1] - arc[0], arc[2] - arc[0]);
        let (turn, is_circle) = (b.cross(c), arc[0] == arc[2]);
        if is_circle || turn.abs() > 1e-9 * b.length() * c.length() {
            let centre = if is_circle {
                b / 2.0
            } else {
                (b.left() * c.dot(c) - c.left() * b.dot(b)) / (2.0 * turn)
            };
            let (from, to) = (-centre, c - centre);
            let angle = from.cross(to).atan2(from.dot(to)).rem_euclid(std::f64::consts::TAU);
            let sweep = if turn > 0.0 { angle } else { angle - std::f64::consts::TAU };
            let steps = (sweep.abs() / ARC_STEP).ceil();
            let turned = |step: u32| (sweep * f64::from(step) / steps).sin_cos();
            line.extend(
                (1..steps as u32)
                    .map(turned)
                    .map(|(sin, cos)| arc[0] + centre + from * cos + from.left() * sin),
            );
        }
        line.push(arc[2]);
    }
    line
}

#[test]
fn curves_enclose_their_true_area() {
    use roomgraph_geometry::primitives::polygon::ring_area;
    let area = |wkt: &str| {
        let parts = text(wkt, &mut Extras::default()).unwrap().unwrap().parts();
        parts.iter().map(|ring| ring_area(ring).abs()).sum::<f64>().round()
    };
    assert_eq!(area("CURVEPOLYGON (CIRCULARSTRING (0 0, 10 0, 0 0))"), 78.0);
    let half =
        "CURVEPOLYGON Z (COMPOUNDCURVE (CIRCULARSTRING (0 0 1, 4 4 1, 0 8 1), (0 8 1, 0 0 1)))";
    assert_eq!(area(half), 25.0);
    assert_eq!(area(&format!("MULTISURFACE ({half}, ((5 0, 7 0, 7 2, 5 2, 5 0)))")), 29.0);
    for faulty in ["CIRCULARSTRING (0 0, 1 1)", "CURVEPOLYGON ((0 0, 1 1)", "MULTICURVE ((0))"] {
        assert!(text(faulty, &mut Extras::default()).is_err(), "{faulty}");
    }
}
