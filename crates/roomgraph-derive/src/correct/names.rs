//! Finds the one room or door that a correction names.
//!
//! A name is an id, a name or a number; a key; or `x,y,level` in the source's coordinates.

use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy, xy};
use roomgraph_model::{Level, Source};
use roomgraph_rules::level_label;
use std::sync::Arc;

/// A point this far (m) from a room or a door, as in a wall, still means it.
pub(super) const REACH: f64 = 0.4;

/// So many of the things that a name fits are listed.
const LISTED: usize = 4;

/// Something that can be named.
pub(super) struct Thing<'a> {
    pub sources: &'a [Arc<Source>],
    /// None if it may be on any.
    pub level: Option<Level>,
    pub extent: Extent<'a>,
}

pub(super) enum Extent<'a> {
    Floor(&'a Polygon),
    Lines(Vec<Segment>),
}

impl Thing<'_> {
    pub fn distance(&self, point: Xy) -> f64 {
        match &self.extent {
            Extent::Floor(plan) if !plan.bounds().widened(REACH).covers(point) => f64::INFINITY,
            Extent::Floor(plan) => (-plan.depth(point)).max(0.0),
            Extent::Lines(lines) => range(lines.iter().map(|line| line.distance(point))).0,
        }
    }

    fn describe(&self) -> String {
        let name = self.sources.first().map_or("an open passage".to_owned(), |own| own.to_string());
        let level = self.level.as_ref().map(|level| format!(" on {}", Level::called(&level.label)));
        name + &level.unwrap_or_default()
    }
}

pub(super) enum Miss {
    Nothing,
    Several(String),
}

impl Miss {
    /// `what` is such as `room`.
    pub fn cause(self, what: &str, name: &str) -> String {
        match self {
            Self::Nothing => format!("there is no {what} {name:?}"),
            Self::Several(list) => format!("{name:?} fits more than one {what}: {list}"),
        }
    }
}

#[derive(Clone, Copy)]
pub(super) struct Names<'a> {
    pub frame: &'a Frame,
}

impl Names<'_> {
    /// A point of the source in the working frame.
    pub fn local(self, point: Xy) -> Result<Xy, String> {
        let to_local = self.frame.transform_from(&self.frame.input);
        let local = to_local.map(|to_local| to_local(point.at(0.0))).filter(|&p| Frame::reaches(p));
        let far = || format!("{}, {} is nowhere near the building", point.x, point.y);
        local.map(|point| point.xy()).ok_or_else(far)
    }

    pub fn line(self, points: &[Xy]) -> Result<Vec<Xy>, String> {
        points.iter().map(|&point| self.local(point)).collect()
    }

    /// The point that a name is or ends in, and its level. That of a key is the output's.
    pub fn spot(self, name: &str) -> Option<(Xy, Option<&str>)> {
        match name.rsplit_once('@') {
            Some((_, place)) => {
                point(place).map(|(at, level)| (self.frame.to_local(at.at(0.0)).xy(), level))
            }
            None => point(name).and_then(|(at, level)| Some((self.local(at).ok()?, level))),
        }
    }

    /// The positions of the things that one feature became. There is at least one.
    pub fn find(self, name: &str, things: &[Thing]) -> Result<Vec<usize>, Miss> {
        let mut found = called(name, things);
        let is_by_word = !found.is_empty();
        if !is_by_word {
            let (word, rest) = name.rsplit_once('@').unwrap_or_default();
            let spot = self.spot(name);
            found = match (word, spot) {
                ("", None) => Vec::new(),
                ("", _) => Vec::from_iter(0..things.len()),
                _ => called(word, things),
            };
            keep_level(spot.map_or(Some(rest), |(_, level)| level), things, &mut found);
            if let Some((at, _)) = spot {
                let nearest = range(found.iter().map(|&i| things[i].distance(at))).0;
                found.retain(|&i| things[i].distance(at) <= REACH.min(nearest + SURVEY / 10.0));
            }
        }
        let first = &things[*found.first().ok_or(Miss::Nothing)?];
        let is_same = |&i: &usize| {
            let is_beside = is_by_word || things[i].level == first.level;
            i == found[0]
                || is_beside && !first.sources.is_empty() && things[i].sources == first.sources
        };
        if found.iter().all(is_same) {
            return Ok(found);
        }
        let mut list = Vec::from_iter(found.iter().take(LISTED).map(|&i| things[i].describe()));
        list.extend((found.len() > LISTED).then(|| format!("{} more", found.len() - LISTED)));
        Err(Miss::Several(list.join(", ")))
    }
}

/// Those that pass the strictest test that any passes.
pub(super) fn called(word: &str, things: &[Thing]) -> Vec<usize> {
    let plain = word.trim().to_lowercase();
    let is = |own: &Option<String>| own.as_deref() == Some(word);
    let is_like =
        |own: &Option<String>| own.as_deref().is_some_and(|own| own.trim().to_lowercase() == plain);
    let tests: [&dyn Fn(&Source) -> bool; 4] = [
        &|own| is(&own.id) && !own.has_row_id,
        &|own| is(&own.name) || is(&own.number),
        &|own| is_like(&own.id) || is_like(&own.name) || is_like(&own.number),
        &|own| own.room_number() == Some(word),
    ];
    let passing = |test: &dyn Fn(&Source) -> bool| {
        Vec::from_iter((0..things.len()).filter(|&i| things[i].sources.iter().any(|own| test(own))))
    };
    tests.into_iter().map(passing).find(|found| !found.is_empty()).unwrap_or_default()
}

/// A level is named by its label, or else by its number.
pub(super) fn keep_level(label: Option<&str>, things: &[Thing], found: &mut Vec<usize>) {
    let Some(label) = label else { return };
    let is_labelled = |level: &Level| level.label.eq_ignore_ascii_case(label);
    let has_label = things.iter().filter_map(|thing| thing.level.as_ref()).any(is_labelled);
    let ordinal = level_label::parse(label).ordinal;
    let is_it =
        |level: &Level| if has_label { is_labelled(level) } else { Some(level.ordinal) == ordinal };
    found.retain(|&i| things[i].level.as_ref().is_none_or(is_it));
}

/// `x,y,level`, or `x,y` alone.
fn point(text: &str) -> Option<(Xy, Option<&str>)> {
    let mut parts = text.splitn(3, ',').map(str::trim);
    let mut number = || parts.next()?.parse().ok().filter(|value: &f64| value.is_finite());
    Some((xy(number()?, number()?), parts.next()))
}
