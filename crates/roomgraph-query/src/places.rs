//! Finds the place that a user means: `exit`, a point, a key, or a name that the
//! [resolver](roomgraph_rules::names::resolver) knows.

use crate::walk::{LANDING, Network, Stand};
use itertools::Itertools;
use roomgraph_geometry::Segment;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::{Vector, Xy, Xyz};
use roomgraph_model::{Cell, CellId, Error, ErrorKind, IndoorModel, Level, Source};
use roomgraph_rules::names::keys;
use roomgraph_rules::names::resolver::{self, Candidate, Extent, LISTED, Miss};
use std::borrow::Cow;
use std::sync::Arc;

pub(crate) enum Place {
    /// Whichever exit is nearest.
    Exit,
    /// Whichever of these is nearest: a lift is on several floors, and a doorway in two rooms.
    Spots(Vec<Spot>),
}

#[derive(Clone, Copy)]
pub(crate) struct Spot {
    pub cell: CellId,
    pub point: Xyz,
    /// The boundary, if it is a thin door.
    pub door: Option<usize>,
}

impl Spot {
    pub fn in_middle(cell: CellId, cells: &[Cell]) -> Self {
        Self { cell, point: cells[cell.0].inner_point(), door: None }
    }

    pub fn stand(&self, network: &Network) -> Stand {
        let floor = network.access.cells[self.cell.0].volume.floor_at(self.point.xy());
        let is_up = self.point.z - floor > LANDING;
        Stand { is_up, is_occupant: self.door.is_none(), ..Stand::at(self.point) }
    }
}

impl Place {
    pub fn spots(&self) -> &[Spot] {
        if let Self::Spots(spots) = self { spots } else { &[] }
    }

    pub fn find(text: &str, model: &IndoorModel) -> Result<Self, Error> {
        Self::among(text, model, &named(model))
    }

    /// Like [`Self::find`], but a name that fits several features means them all.
    pub fn every(text: &str, model: &IndoorModel) -> Result<Self, Error> {
        let named = named(model);
        let candidates = candidates(&named);
        let found = resolver::by_word(unquoted(text, &candidates), &candidates);
        match found.is_empty() || text == "exit" {
            true => Self::among(text, model, &named),
            false => Ok(Self::Spots(found.into_iter().map(|i| named[i].spot()).collect())),
        }
    }

    pub fn among(text: &str, model: &IndoorModel, named: &[Named]) -> Result<Self, Error> {
        if text == "exit" {
            return Ok(Self::Exit);
        }
        let candidates = candidates(named);
        let name = unquoted(text, &candidates);
        if resolver::by_word(name, &candidates).is_empty() {
            if let Some((at, level)) = resolver::parse_point(name) {
                if name != text {
                    return Err(failure(Miss::Nothing, name, &candidates));
                }
                return at_point(model, at, level)
                    .map(Self::Spots)
                    .map_err(|cause| unknown_place(format!("{text:?} {cause}")));
            }
            if let Some(spots) = by_key(name, model) {
                return Ok(Self::Spots(spots));
            }
        }
        let found = resolver::resolve(name, &candidates, &model.frame)
            .map_err(|miss| failure(miss, name, &candidates))?;
        Ok(Self::Spots(found.into_iter().map(|i| named[i].spot()).collect()))
    }
}

/// Text in double quotes is only a name or a key, even if it reads as `exit` or as a point.
fn unquoted<'a>(text: &'a str, candidates: &[Candidate]) -> &'a str {
    let inner = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|_| resolver::by_word(text, candidates).is_empty()).unwrap_or(text)
}

fn by_key(key: &str, model: &IndoorModel) -> Option<Vec<Spot>> {
    let (keys, (cells, boundaries)) = (keys::undivided(model), model.walked());
    if let Some(i) = (0..cells.len()).find(|&i| keys.cells[i] == key && is_walked(&cells[i])) {
        return Some(vec![Spot::in_middle(CellId(i), cells)]);
    }
    let way = (0..boundaries.len())
        .find(|&i| keys.boundaries[i] == key && boundaries[i].kind.is_passable())?;
    let spot = |cell| Spot { cell, point: boundaries[way].crossing, door: Some(way) };
    Some(boundaries[way].bounded().map(spot).collect())
}

/// A cell or a thin door, under one of its features.
pub(crate) struct Named<'a> {
    pub source: &'a Arc<Source>,
    pub cell: (CellId, &'a Cell),
    /// The position and the middle of a thin door.
    pub door: Option<(usize, Xyz)>,
    pub building: Option<Cow<'a, str>>,
}

impl Named<'_> {
    fn spot(&self) -> Spot {
        let point = self.door.map_or_else(|| self.cell.1.inner_point(), |(_, middle)| middle);
        Spot { cell: self.cell.0, point, door: self.door.map(|(way, _)| way) }
    }
}

pub(crate) fn named(model: &IndoorModel) -> Vec<Named<'_>> {
    let (cells, boundaries) = model.walked();
    let mut all = Vec::new();
    for (i, cell) in cells.iter().enumerate().filter(|(_, cell)| is_walked(cell)) {
        let named = |source| Named {
            source,
            cell: (CellId(i), cell),
            door: None,
            building: model.building_of(cell),
        };
        all.extend(cell.sources.iter().map(named));
    }
    for (way, boundary) in boundaries.iter().enumerate().filter(|(_, way)| !way.run().is_empty()) {
        for id in boundary.bounded() {
            let (cell, door) = ((id, &cells[id.0]), Some((way, boundary.crossing)));
            all.extend(boundary.sources.iter().map(|source| Named {
                source,
                cell,
                door,
                building: model.building_of(cell.1),
            }));
        }
    }
    all.retain(|named| !named.source.is_inferred);
    all
}

fn is_walked(cell: &Cell) -> bool {
    cell.kind.is_space() || cell.kind.is_doorway()
}

/// The cells of the one feature with this id, name or number. There is at least one.
pub(crate) fn matching<'a, 'b>(
    text: &str,
    named: &'b [Named<'a>],
) -> Result<Vec<&'b Named<'a>>, Error> {
    let candidates = candidates(named);
    let found = resolver::one_feature(resolver::by_word(text, &candidates), &candidates);
    let found = found.map_err(|miss| failure(miss, text, &candidates))?;
    Ok(found.into_iter().map(|i| &named[i]).collect())
}

fn candidates<'a>(named: &[Named<'a>]) -> Vec<Candidate<'a>> {
    let candidate =
        |&Named { source, cell: (_, cell), door, ref building }: &Named<'a>| Candidate {
            sources: std::slice::from_ref(source),
            building: building.clone(),
            level: Some(cell.level.clone()),
            extent: door.map_or(Extent::Floor(cell.footprint()), |(_, at)| {
                Extent::Lines(vec![Segment::new(at.xy(), at.xy())])
            }),
        };
    named.iter().map(candidate).collect()
}

pub(crate) fn unknown_place(cause: String) -> Error {
    Error::new(cause).of_kind(ErrorKind::UnknownPlace)
}

/// The error for a name that is ambiguous, or unknown. The latter lists the most similar names.
fn failure(miss: Miss, text: &str, candidates: &[Candidate]) -> Error {
    if let Miss::Ambiguous(list) = miss {
        let cause = format!("{text:?} is ambiguous; give a number or an id. It may be {list}");
        return unknown_place(cause);
    }
    let wanted = text.trim().to_lowercase();
    let similarity = |candidate: &Candidate| {
        let names = candidate.sources.iter().flat_map(|source| [&source.id, &source.name]);
        let names = names.flatten().map(|name| name.to_lowercase());
        let likeness = |name: &str| strsim::normalized_damerau_levenshtein(name, &wanted);
        range(names.map(|name| likeness(&name) + f64::from(name.contains(&wanted)))).1
    };
    let mut ranked =
        Vec::from_iter(candidates.iter().map(|candidate| (similarity(candidate), candidate)));
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.dedup_by_key(|(_, candidate)| candidate.sources);
    let unknown = format!("nothing is called {text:?}");
    let Some(&(best, _)) = ranked.first().filter(|(best, _)| best.is_finite()) else {
        return unknown_place(unknown + ": the rooms have no ids or names, so give x,y,level");
    };
    let near = ranked.into_iter().take(LISTED).filter(|(similarity, _)| *similarity >= 0.6 * best);
    let list = resolver::list(near.map(|(_, candidate)| candidate));
    unknown_place(format!("{unknown}. The nearest: {list}"))
}

/// A route starts at the point itself, which may be in the output's coordinates, the input's or WGS 84.
fn at_point(model: &IndoorModel, at: Xy, level: Option<&str>) -> Result<Vec<Spot>, String> {
    let (cells, levels) = (model.walked().0, model.levels());
    let candidates = Vec::from_iter(cells.iter().map(|cell| Candidate {
        sources: &cell.sources,
        building: None,
        level: Some(cell.level.clone()),
        extent: Extent::Floor(cell.footprint()),
    }));
    let walked = (0..cells.len()).filter(|&i| is_walked(&cells[i])).collect();
    let on_level = resolver::on_level(level, walked, &candidates);
    let Some(&first) = on_level.first().filter(|_| level.is_some() || levels.len() == 1) else {
        let labels = levels.iter().map(|level| &*level.label).join(", ");
        return Err(format!("needs one of these levels after x,y: {}", labels.escape_debug()));
    };
    let spots = |at: Xy| {
        let point = |i: usize| at.at(cells[i].volume.floor_at(at));
        let spot = |i: usize| Spot { cell: CellId(i), point: point(i), door: None };
        Vec::from_iter(resolver::nearest(at, on_level.clone(), &candidates).into_iter().map(spot))
    };
    let readings = model.frame.candidates(at.at(0.0));
    let found = readings.map(|point| spots(point.xy())).find(|spots| !spots.is_empty());
    found.ok_or_else(|| format!("is in no room of {}", Level::called(&cells[first].level.label)))
}
