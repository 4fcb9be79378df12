//! Parses WKT with the curve types of ISO 13249, which `geozero` reads only from WKB.

use super::builder::{Builder, TOO_DEEP};
use crate::limits::MAX_NESTING;
use geozero::GeomProcessor;
use geozero::error::{GeozeroError, Result};

/// WKT with a curve contains one of these words.
pub(super) const WORDS: [&str; 3] = ["CIRCULARSTRING", "CURVE", "MULTISURFACE"];

/// The text must be in upper case.
pub(super) fn parse(text: &str, builder: &mut Builder) -> Result<()> {
    let mut parser = Parser { rest: text, builder, has_measures: false };
    parser.geometry("", 0)?;
    if parser.rest.trim().is_empty() { Ok(()) } else { fault("text follows its end") }
}

fn fault<T>(cause: &str) -> Result<T> {
    Err(GeozeroError::Geometry(cause.to_owned()))
}

struct Parser<'a> {
    rest: &'a str,
    builder: &'a mut Builder,
    /// Whether the third number of a point is a measure and not a height.
    has_measures: bool,
}

impl<'a> Parser<'a> {
    fn take(&mut self, is_part: fn(char) -> bool) -> &'a str {
        let end = self.rest.find(|c| !is_part(c)).unwrap_or(self.rest.len());
        let (taken, rest) = self.rest.split_at(end);
        self.rest = rest;
        taken
    }

    fn skips(&mut self, mark: char) -> bool {
        self.rest.trim_start().strip_prefix(mark).inspect(|rest| self.rest = rest).is_some()
    }

    /// Parses a list in brackets, and returns the number of its items.
    fn list(&mut self, item: impl Fn(&mut Self) -> Result<()>) -> Result<usize> {
        let mut count = 0;
        while self.skips(if count == 0 { '(' } else { ',' }) {
            item(self)?;
            count += 1;
        }
        if count > 0 && self.skips(')') { Ok(count) } else { fault("a bracket is missing") }
    }

    fn point(&mut self) -> Result<()> {
        let words = self.take(|c| !"(),".contains(c)).split_whitespace();
        let numbers: Option<Vec<f64>> = words.map(|word| word.parse().ok()).collect();
        let Some([x, y, rest @ ..]) = numbers.as_deref() else {
            return fault("a point lacks its numbers");
        };
        let z = rest.first().copied().filter(|_| !self.has_measures);
        self.builder.coordinate(*x, *y, z, None, None, None, 0)
    }

    /// `default` is the type of a member that states none.
    fn geometry(&mut self, default: &str, depth: usize) -> Result<()> {
        if depth > MAX_NESTING {
            return fault(TOO_DEEP);
        }
        let words = self.take(|c| c.is_ascii_alphabetic() || c.is_whitespace());
        let words = String::from_iter(words.split_whitespace());
        if words.ends_with("EMPTY") {
            return Ok(());
        }
        self.has_measures |= words.ends_with('M') && !words.ends_with("ZM");
        let kind = Some(words.trim_end_matches(['Z', 'M'])).filter(|kind| !kind.is_empty());
        let members = |this: &mut Self, default| {
            this.list(|this| this.geometry(default, depth + 1)).map(drop)
        };
        match kind.unwrap_or(default) {
            "COMPOUNDCURVE" => {
                self.builder.compoundcurve_begin(0, 0)?;
                members(self, "LINESTRING")?;
                self.builder.compoundcurve_end(0)
            }
            "CURVEPOLYGON" | "POLYGON" => {
                self.builder.curvepolygon_begin(0, 0)?;
                members(self, "LINESTRING")?;
                self.builder.curvepolygon_end(0)
            }
            "MULTICURVE" | "MULTILINESTRING" => members(self, "LINESTRING"),
            "MULTISURFACE" | "MULTIPOLYGON" => members(self, "POLYGON"),
            "GEOMETRYCOLLECTION" => members(self, ""),
            "POINT" => self.list(Self::point).and_then(|_| self.builder.point_end(0)),
            "LINESTRING" => {
                self.list(Self::point).and_then(|_| self.builder.linestring_end(true, 0))
            }
            "CIRCULARSTRING" => match self.list(Self::point)? % 2 {
                1 => self.builder.circularstring_end(0),
                _ => fault("a CIRCULARSTRING needs an odd number of points"),
            },
            other => fault(&format!("the type {other:?} is not supported")),
        }
    }
}
