//! Resolves a name that a user gives to the rooms or doors that it means. Routes, corrections and
//! the page all use this one rule.
//!
//! | Form | Means |
//! |---|---|
//! | `WORD` | The features that match it best: see [`by_word`] |
//! | `BUILDING/WORD` | Those of them in that building. It can stand for `WORD` in the other forms. |
//! | `WORD@LEVEL` | Those of them on that level |
//! | `WORD@X,Y,LEVEL`, `@X,Y,LEVEL` | The one nearest to that point of the output, as in a key |
//! | `X,Y,LEVEL` | The one nearest to that point of the source |

use crate::level_label;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy, xy};
use roomgraph_model::{Level, Source};
use std::borrow::Cow;
use std::sync::Arc;

/// A point this far (m) from a room or a door, as in a wall, still means it.
pub const REACH: f64 = 0.4;

/// How many candidates a message lists.
pub const LISTED: usize = 5;

/// A room, door or passage that a name may mean.
pub struct Candidate<'a> {
    pub sources: &'a [Arc<Source>],
    /// None if it may be on any level.
    pub level: Option<Level>,
    pub extent: Extent<'a>,
    /// None if it may be in any building.
    pub building: Option<Cow<'a, str>>,
}

/// Where a candidate lies in plan.
pub enum Extent<'a> {
    Floor(&'a Polygon),
    Lines(Vec<Segment>),
}

impl Candidate<'_> {
    fn distance(&self, point: Xy) -> f64 {
        match &self.extent {
            Extent::Floor(plan) if !plan.bounds().widened(REACH).covers(point) => f64::INFINITY,
            Extent::Floor(plan) => (-plan.depth(point)).max(0.0),
            Extent::Lines(lines) => range(lines.iter().map(|line| line.distance(point))).0,
        }
    }

    fn describe(&self) -> String {
        let mut text =
            self.sources.first().map_or("an open passage".to_owned(), |source| source.to_string());
        let number = self.sources.first().and_then(|source| source.room_number());
        if let Some(number) = number.filter(|number| !text.contains(number)) {
            text += &format!(", number {},", number.escape_debug());
        }
        text + &self
            .level
            .as_ref()
            .map(|level| format!(" on {}", Level::called(&level.label)))
            .unwrap_or_default()
    }
}

/// Why a name does not resolve.
pub enum Miss {
    Nothing,
    /// With a [`list`] of the features that it fits.
    Ambiguous(String),
}

/// The positions of the candidates that one feature has become, such as a lift on each of its
/// floors. There is at least one.
pub fn resolve(name: &str, candidates: &[Candidate], frame: &Frame) -> Result<Vec<usize>, Miss> {
    let found = one_feature(matches(name, candidates, frame), candidates)?;
    // A point without a level does not choose among the floors of a lift.
    let is_stacked = found.iter().any(|&i| candidates[i].level != candidates[found[0]].level);
    match is_stacked && point_in(name, frame).is_some() && by_word(name, candidates).is_empty() {
        true => Err(Miss::Ambiguous(list(found.iter().map(|&i| &candidates[i])))),
        false => Ok(found),
    }
}

/// Checks that some candidates were all made from one feature.
pub fn one_feature(found: Vec<usize>, candidates: &[Candidate]) -> Result<Vec<usize>, Miss> {
    let first = candidates[*found.first().ok_or(Miss::Nothing)?].sources;
    match found[1..].iter().all(|&i| !first.is_empty() && candidates[i].sources == first) {
        true => Ok(found),
        false => Err(Miss::Ambiguous(list(found.iter().map(|&i| &candidates[i])))),
    }
}

/// The positions of all candidates that a name fits equally well.
pub fn matches(name: &str, candidates: &[Candidate], frame: &Frame) -> Vec<usize> {
    let found = by_word(name, candidates);
    if !found.is_empty() {
        return found;
    }
    let (word, suffix) = name.rsplit_once('@').unwrap_or_default();
    let point = point_in(name, frame);
    let found = match (word, point) {
        ("", None) => Vec::new(),
        ("", _) => Vec::from_iter(0..candidates.len()),
        _ => by_word(word, candidates),
    };
    match point {
        Some((at, level)) => nearest(at, on_level(level, found, candidates), candidates),
        None => on_level(Some(suffix), found, candidates),
    }
}

/// The candidates that pass the first of these tests that any passes: the word is their lasting
/// id; their name; their stated number; any of those in another letter case, or a row id; a number
/// within their name; the name of an occupant or an amenity in them.
pub fn by_word(word: &str, candidates: &[Candidate]) -> Vec<usize> {
    let found = by_word_among(word, Vec::from_iter(0..candidates.len()), candidates);
    let in_building = |(at, _): (usize, &str)| {
        let name = word[..at].trim().to_lowercase();
        let is_named =
            |candidate: &Candidate| Some(candidate.building.as_ref()?.to_lowercase() == name);
        let members = (0..candidates.len()).filter(|&i| is_named(&candidates[i]) != Some(false));
        let exists = candidates.iter().any(|candidate| is_named(candidate) == Some(true));
        let found = exists.then(|| by_word_among(&word[at + 1..], members.collect(), candidates));
        found.filter(|found| !found.is_empty())
    };
    if found.is_empty() {
        word.match_indices('/').find_map(in_building).unwrap_or_default()
    } else {
        found
    }
}

fn by_word_among(word: &str, among: Vec<usize>, candidates: &[Candidate]) -> Vec<usize> {
    let folded = word.trim().to_lowercase();
    let is_like = |text: &Option<String>| {
        text.as_deref().is_some_and(|text| text.trim().to_lowercase() == folded)
    };
    let lists_it = |source: &Source, attribute: &str| {
        let names = source.attributes.get(attribute).map(|names| names.to_string().to_lowercase());
        names.is_some_and(|names| names.split(';').any(|name| name.trim() == folded))
    };
    let tests: [&dyn Fn(&Source) -> bool; 6] = [
        &|source| source.lasting_id() == Some(word),
        &|source| source.name.as_deref() == Some(word),
        &|source| source.number.as_deref() == Some(word),
        &|source| is_like(&source.id) || is_like(&source.name) || is_like(&source.number),
        &|source| source.room_number() == Some(word),
        &|source| lists_it(source, "occupant") || lists_it(source, "amenity_name"),
    ];
    let passing = |test: &dyn Fn(&Source) -> bool| {
        Vec::from_iter(
            among
                .iter()
                .copied()
                .filter(|&i| candidates[i].sources.iter().any(|source| test(source))),
        )
    };
    tests.into_iter().map(passing).find(|found| !found.is_empty()).unwrap_or_default()
}

/// Those of `found` that are on a level, which is named by its label or else by its number.
pub fn on_level(
    label: Option<&str>,
    mut found: Vec<usize>,
    candidates: &[Candidate],
) -> Vec<usize> {
    let Some(label) = label else { return found };
    let is_labelled = |level: &Level| level.label.eq_ignore_ascii_case(label);
    let is_label_known =
        candidates.iter().filter_map(|candidate| candidate.level.as_ref()).any(is_labelled);
    let ordinal = level_label::parse(label).ordinal;
    let is_meant = |level: &Level| {
        if is_label_known { is_labelled(level) } else { Some(level.ordinal) == ordinal }
    };
    found.retain(|&i| candidates[i].level.as_ref().is_none_or(is_meant));
    found
}

/// Those of `found` that are nearest to a point, if that is within [`REACH`].
pub fn nearest(at: Xy, mut found: Vec<usize>, candidates: &[Candidate]) -> Vec<usize> {
    let least = range(found.iter().map(|&i| candidates[i].distance(at))).0;
    found.retain(|&i| candidates[i].distance(at) <= REACH.min(least + SURVEY / 10.0));
    found
}

/// Describes the first few candidates, for a message.
pub fn list<'a, 'b: 'a>(candidates: impl IntoIterator<Item = &'a Candidate<'b>>) -> String {
    let mut all = Vec::from_iter(candidates);
    all.dedup_by(|a, b| !a.sources.is_empty() && a.sources == b.sources);
    let are_apart = all.iter().any(|candidate| candidate.building != all[0].building);
    let describe = |candidate: &&Candidate| match candidate.building.as_ref().filter(|_| are_apart)
    {
        Some(building) => format!("{} in the building {building:?}", candidate.describe()),
        None => candidate.describe(),
    };
    let mut texts = Vec::from_iter(all.iter().take(LISTED).map(describe));
    texts.extend((all.len() > LISTED).then(|| format!("or {} more", all.len() - LISTED)));
    let advice = if are_apart { " (write BUILDING/NAME to choose one)" } else { "" };
    texts.join(", ") + advice
}

/// The point, in the working frame, that a name is or ends in, and the label of its level.
pub fn point_in<'a>(name: &'a str, frame: &Frame) -> Option<(Xy, Option<&'a str>)> {
    match name.rsplit_once('@') {
        Some((_, suffix)) => {
            parse_point(suffix).map(|(at, level)| (frame.to_local(at.at(0.0)).xy(), level))
        }
        None => {
            parse_point(name).and_then(|(at, level)| Some((from_source(at, frame).ok()?, level)))
        }
    }
}

/// Takes a point from the source's coordinates to the working frame.
pub fn from_source(point: Xy, frame: &Frame) -> Result<Xy, String> {
    let local = frame.transform_from(&frame.input).map(|to_local| to_local(point.at(0.0)));
    let too_far = || format!("{}, {} is nowhere near the building", point.x, point.y);
    local.filter(|&local| Frame::reaches(local)).map(|local| local.xy()).ok_or_else(too_far)
}

/// Reads `x,y,level`, or `x,y` alone.
pub fn parse_point(text: &str) -> Option<(Xy, Option<&str>)> {
    let mut parts = text.splitn(3, ',').map(str::trim);
    let mut number = || parts.next()?.parse().ok().filter(|value: &f64| value.is_finite());
    Some((xy(number()?, number()?), parts.next()))
}

#[cfg(test)]
mod tests {
    use super::*;
    use roomgraph_geometry::Xyz;
    use roomgraph_geometry::crs::frame::SourceCrs;
    use roomgraph_geometry::primitives::polygon::rectangle;
    use roomgraph_model::Place;

    fn source(id: &str) -> Source {
        Source::new("plan".into(), Place::File, Some(id.to_owned()), None)
    }

    #[test]
    fn a_name_is_an_id_a_key_or_a_point_of_the_source() {
        let millimetres = SourceCrs { unit: Some(0.001), ..SourceCrs::of(None) };
        let frame = Frame::new(None, millimetres, Xyz::new(0., 0., 0.));
        let (west, east) = (rectangle(0., 0., 4., 4.), rectangle(4., 0., 8., 4.));
        let [lift, shop] = ["lift", "shop"].map(|id| [Arc::new(source(id))]);
        let candidates = [(&lift, 0., &west), (&lift, 1., &west), (&shop, 1., &east)].map(
            |(sources, level, plan)| Candidate {
                building: None,
                sources,
                level: Some(Level::numbered(level)),
                extent: Extent::Floor(plan),
            },
        );
        let find = |name| {
            resolve(name, &candidates, &frame).map_err(|miss| matches!(miss, Miss::Ambiguous(_)))
        };
        assert_eq!(
            ["LIFT", "lift@1", "6000,2000,1", "@6.0,2.0,1"].map(find),
            [vec![0, 1], vec![1], vec![2], vec![2]].map(Ok)
        );
        assert_eq!(["2000,2000", "4000,2000,1"].map(find), [Err(true), Err(true)]);
        assert_eq!(
            ["shop@0", "6000,2000,0", "lift@6.0,2.0,1", "@", ""].map(find),
            [const { Err(false) }; 5]
        );
    }

    #[test]
    fn an_id_goes_before_a_name_a_number_and_a_row_id() {
        let seven = || Some("7".to_owned());
        let ranked = [
            source("7"),
            Source { name: seven(), ..source("a") },
            Source { number: seven(), ..source("b") },
            Source { has_row_id: true, ..source("7") },
        ]
        .map(|source| [Arc::new(source)]);
        for skipped in 0..ranked.len() {
            let candidate = |sources| Candidate {
                building: None,
                sources,
                level: None,
                extent: Extent::Lines(Vec::new()),
            };
            let candidates =
                Vec::from_iter(ranked[skipped..].iter().rev().map(|sources| candidate(sources)));
            assert_eq!(by_word("7", &candidates), [candidates.len() - 1]);
        }
    }
}
