//! Parses GML geometry into shapes.
//!
//! Solids, shells, composites and orientable surfaces all become groups of faces.

use super::shapes::{Shape, ShapeId, Shapes};
use crate::syntax::xml::{Tag, Xml};
use roomgraph_geometry::{Face, Xyz};
use roomgraph_model::Error;

pub(crate) struct Parser<'a, 'x> {
    pub xml: &'a mut Xml<'x>,
    pub shapes: &'a mut Shapes,
    /// The first system that the file names.
    pub srs_name: &'a mut Option<String>,
    /// Whether a solid was among the elements.
    pub saw_solid: bool,
    /// Whether a ring did not end where it starts.
    pub saw_open_ring: bool,
}

/// The id that an element links to.
pub(crate) fn link(tag: &Tag) -> Option<&str> {
    tag.attribute("href").map(|href| href.trim().trim_start_matches('#'))
}

pub(crate) fn dimension(tag: &Tag) -> Option<usize> {
    tag.attribute("srsDimension")?.trim().parse().ok()
}

/// Positions, or what is wrong with them.
type Points = Result<Vec<Xyz>, String>;

impl Parser<'_, '_> {
    /// Reads the current element, which is a geometry or a property that holds one.
    pub fn shape(&mut self, tag: &Tag, inherited: Option<usize>) -> Result<ShapeId, Error> {
        let dimension = dimension(tag).or(inherited);
        if self.srs_name.is_none() {
            *self.srs_name = tag.attribute("srsName").map(str::to_owned);
        }
        self.saw_solid |= tag.name == "Solid";
        let shape = match tag.name.as_str() {
            "Polygon" | "PolygonPatch" | "Triangle" | "Rectangle" => self.face(tag, dimension)?,
            "ImplicitGeometry" => self.placed(dimension)?,
            _ => {
                let mut members =
                    Vec::from_iter(link(tag).map(|id| self.shapes.add(Shape::Link(id.to_owned()))));
                while let Some(child) = self.xml.child()? {
                    members.push(self.shape(&child, dimension)?);
                }
                match (&members[..], tag.attribute("id")) {
                    (&[only], _) if tag.attribute("orientation") == Some("-") => {
                        Shape::Reversed(only)
                    }
                    (&[only], None) => return Ok(only),
                    _ => Shape::Group(members),
                }
            }
        };
        let shape = self.shapes.add(shape);
        tag.attribute("id").inspect(|id| self.shapes.name(id, shape));
        Ok(shape)
    }

    fn face(&mut self, tag: &Tag, dimension: Option<usize>) -> Result<Shape, Error> {
        let (mut rings, mut fault) = (Vec::with_capacity(1), None);
        while let Some(child) = self.xml.child()? {
            let is_exterior = matches!(child.name.as_str(), "exterior" | "outerBoundaryIs");
            if !is_exterior && !matches!(child.name.as_str(), "interior" | "innerBoundaryIs") {
                self.xml.skip()?;
                continue;
            }
            let points = points(self.xml, &child, dimension)?;
            self.saw_open_ring |=
                points.as_ref().is_ok_and(|points| points.first() != points.last());
            match points.and_then(ring) {
                Ok(ring) => rings.insert(if is_exterior { 0 } else { rings.len() }, ring),
                Err(cause) => fault = Some(format!("the polygon at line {} {cause}", tag.line)),
            }
        }
        Ok(fault.map_or(Shape::Face(Face { rings: rings.into() }), Shape::Broken))
    }

    fn placed(&mut self, dimension: Option<usize>) -> Result<Shape, Error> {
        let identity = (0..16).map(|i| f64::from(u8::from(i % 5 == 0))).collect();
        let (mut matrix, mut template, mut origin) = (Ok(identity), None, Ok(Vec::new()));
        // A template's own system is not the file's.
        let srs_name = self.srs_name.take();
        while let Some(child) = self.xml.child()? {
            match child.name.as_str() {
                "transformationMatrix" => matrix = numbers(&self.xml.text()?),
                "relativeGMLGeometry" | "relativeGeometry" => {
                    template = Some(self.shape(&child, dimension)?)
                }
                "referencePoint" => origin = points(self.xml, &child, dimension)?,
                _ => self.xml.skip()?,
            }
        }
        *self.srs_name = srs_name;
        Ok(match (matrix.as_deref(), template, origin.as_deref()) {
            (Ok(m), Some(template), Ok([origin])) if m.len() >= 12 => {
                let row = |i: usize| {
                    [m[4 * i], m[4 * i + 1], m[4 * i + 2], m[4 * i + 3] + origin.to_array()[i]]
                };
                Shape::Placed(template, Box::new([0, 1, 2].map(row)))
            }
            _ => Shape::Broken(
                "an ImplicitGeometry lacks its matrix, GML geometry or reference point".to_owned(),
            ),
        })
    }
}

/// All the positions within the current element.
pub(crate) fn points(xml: &mut Xml, tag: &Tag, inherited: Option<usize>) -> Result<Points, Error> {
    let dimension = dimension(tag).or(inherited);
    match tag.name.as_str() {
        "pos" => {
            Ok(numbers(&xml.text()?).and_then(|values| positions(&values, Some(values.len()))))
        }
        "posList" => Ok(numbers(&xml.text()?).and_then(|values| positions(&values, dimension))),
        "coordinates" => Ok(tuples(&xml.text()?, tag)),
        _ => {
            let mut all: Points = Ok(Vec::new());
            while let Some(child) = xml.child()? {
                let more = points(xml, &child, dimension)?;
                all = all
                    .and_then(|all| Ok(if all.is_empty() { more? } else { [all, more?].concat() }));
            }
            Ok(all)
        }
    }
}

fn ring(mut points: Vec<Xyz>) -> Points {
    if points.len() < 3 {
        return Err("has a ring of fewer than three points".to_owned());
    }
    if points.first() == points.last() {
        points.pop();
    }
    Ok(points)
}

fn number(word: &str) -> Result<f64, String> {
    let value = fast_float2::parse(word).ok().filter(|value: &f64| value.is_finite());
    value.ok_or_else(|| format!("has {:?} for a number", word.chars().take(30).collect::<String>()))
}

fn numbers(text: &str) -> Result<Vec<f64>, String> {
    let mut all = Vec::with_capacity(text.len() / 6 + 1);
    text.split_ascii_whitespace().try_for_each(|word| number(word).map(|value| all.push(value)))?;
    Ok(all)
}

fn positions(values: &[f64], dimension: Option<usize>) -> Points {
    // If the count of numbers fits both 2D and 3D, the ring's closing point decides.
    let closes = |size: usize| values.len() > 3 * size && values.ends_with(&values[..size]);
    let is_flat = || {
        !values.len().is_multiple_of(3)
            || (closes(2) && !closes(3) && values.len().is_multiple_of(2))
    };
    let size = dimension.unwrap_or_else(|| if is_flat() { 2 } else { 3 });
    if !(2..=3).contains(&size) || !values.len().is_multiple_of(size) {
        return Err(format!("has {} numbers, which make no whole points", values.len()));
    }
    let point = |v: &[f64]| Xyz::new(v[0], v[1], v.get(2).copied().unwrap_or(0.0));
    Ok(values.chunks_exact(size).map(point).collect())
}

/// The old `coordinates` element, which names its own separators.
fn tuples(text: &str, tag: &Tag) -> Points {
    let mark = |name: &str, usual: char| {
        tag.attribute(name).and_then(|s| s.chars().next()).unwrap_or(usual)
    };
    let (within, between, decimal) = (mark("cs", ','), mark("ts", ' '), mark("decimal", '.'));
    let is_break = |c: char| c == between || (between.is_whitespace() && c.is_whitespace());
    if !text.contains(within) {
        return positions(&numbers(text)?, None);
    }
    let text = text.split(within).map(str::trim).collect::<Vec<_>>().join(&within.to_string());
    let tuple = |tuple: &str| {
        let values = tuple.split(within).map(|word| number(&word.trim().replace(decimal, ".")));
        let values = values.collect::<Result<Vec<f64>, String>>()?;
        positions(&values, Some(values.len()))
    };
    let points = text.split(is_break).filter(|part| !part.trim().is_empty()).map(tuple);
    Ok(points.collect::<Result<Vec<_>, String>>()?.concat())
}
