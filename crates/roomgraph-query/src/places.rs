//! Finds the place that a user means: `exit`, an id, a name, a number, a key, or `x,y,level`.

use crate::walk::{LANDING, Network, Stand};
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Shape, Vector, Xy, Xyz, xy};
use roomgraph_model::{Cell, CellId, Error, ErrorKind, IndoorModel, Level, Source};
use roomgraph_rules::level_label;
use roomgraph_rules::names::keys;

/// A point this far (m) from a floor, as in a wall, is still on it.
const REACH: f64 = 0.4;

/// How many candidates a message lists.
const CANDIDATES: usize = 5;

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
        Stand { is_up: self.point.z - floor > LANDING, ..Stand::at(self.point) }
    }
}

impl Place {
    pub fn spots(&self) -> &[Spot] {
        if let Self::Spots(spots) = self { spots } else { &[] }
    }

    pub fn find(text: &str, model: &IndoorModel) -> Result<Self, Error> {
        Self::among(text, model, &named(model))
    }

    /// The same, but a name that fits several stands for them all, as a lift's does on each floor.
    pub fn every(text: &str, model: &IndoorModel) -> Result<Self, Error> {
        let named = named(model);
        match all_matching(unquoted(text, &named), &named).filter(|_| text != "exit") {
            Some(found) => Ok(Self::Spots(found.iter().map(|named| named.spot()).collect())),
            None => Self::among(text, model, &named),
        }
    }

    pub fn among(text: &str, model: &IndoorModel, named: &[Named]) -> Result<Self, Error> {
        if text == "exit" {
            return Ok(Self::Exit);
        }
        let name = unquoted(text, named);
        match (matching(name, named), point(text)) {
            (Ok(found), _) => Ok(Self::Spots(found.iter().map(|named| named.spot()).collect())),
            (Err(_), Some((at, level))) => {
                at_point(model, at, level).map(Self::Spots).map_err(|cause| {
                    Error::new(format!("{text:?} {cause}")).of_kind(ErrorKind::UnknownPlace)
                })
            }
            (Err(error), None) => by_key(name, model).map(Self::Spots).ok_or(error),
        }
    }
}

/// Text in double quotes is only a name or a key, even if it reads as `exit` or as a point.
fn unquoted<'a>(text: &'a str, named: &[Named]) -> &'a str {
    let inner = text.strip_prefix('"').and_then(|rest| rest.strip_suffix('"'));
    inner.filter(|_| all_matching(text, named).is_none()).unwrap_or(text)
}

fn by_key(key: &str, model: &IndoorModel) -> Option<Vec<Spot>> {
    let (keys, (cells, boundaries)) = (keys::undivided(model), model.walked());
    if let Some(i) = (0..cells.len()).find(|&i| keys.cells[i] == key && is_walked(&cells[i])) {
        return Some(vec![Spot::in_middle(CellId(i), cells)]);
    }
    let way = (0..boundaries.len())
        .find(|&i| keys.boundaries[i] == key && boundaries[i].kind.is_passable())?;
    Some(
        boundaries[way]
            .bounded()
            .map(|cell| Spot { cell, point: boundaries[way].crossing, door: Some(way) })
            .collect(),
    )
}

/// The cells of the one feature that `text` is the id or name of. There is at least one.
pub(crate) fn matching<'a, 'b>(
    text: &str,
    named: &'b [Named<'a>],
) -> Result<Vec<&'b Named<'a>>, Error> {
    match all_matching(text, named) {
        Some(found) if found.iter().all(|named| named.source == found[0].source) => Ok(found),
        Some(found) => Err(Error::new(format!(
            "{text:?} is ambiguous; give a number or an id. It may be {}",
            list(found)
        ))
        .of_kind(ErrorKind::UnknownPlace)),
        None => Err(unknown(text, named)),
    }
}

/// Those of all features that it fits equally well.
fn all_matching<'a, 'b>(text: &str, named: &'b [Named<'a>]) -> Option<Vec<&'b Named<'a>>> {
    let plain = |text: &str| text.trim().to_lowercase();
    let is_like =
        |field: &Option<String>| field.as_deref().is_some_and(|own| plain(own) == plain(text));
    let tests: [&dyn Fn(&Source) -> bool; 4] = [
        &|source| source.id.as_deref() == Some(text),
        &|source| source.name.as_deref() == Some(text),
        &|source| is_like(&source.id) || is_like(&source.name) || is_like(&source.number),
        &|source| source.room_number() == Some(text),
    ];
    let passing = |test: &dyn Fn(&Source) -> bool| {
        named.iter().filter(|named| test(named.source)).collect::<Vec<_>>()
    };
    tests.into_iter().map(passing).find(|found| !found.is_empty())
}

/// A cell or a thin door, under one of its features.
pub(crate) struct Named<'a> {
    pub source: &'a Source,
    pub cell: (CellId, &'a Cell),
    /// The position and the middle of a thin door.
    pub door: Option<(usize, Xyz)>,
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
        all.extend(cell.sources.iter().map(|source| Named {
            source,
            cell: (CellId(i), cell),
            door: None,
        }));
    }
    for (way, door) in
        boundaries.iter().enumerate().filter(|(_, boundary)| !boundary.run().is_empty())
    {
        for id in door.bounded() {
            all.extend(door.sources.iter().map(|source| Named {
                source,
                cell: (id, &cells[id.0]),
                door: Some((way, door.crossing)),
            }));
        }
    }
    all.retain(|named| !named.source.is_inferred);
    all
}

fn is_walked(cell: &Cell) -> bool {
    cell.kind.is_space() || cell.kind.is_doorway()
}

fn list(mut found: Vec<&Named>) -> String {
    let mut listed = std::collections::HashSet::new();
    found.retain(|named| listed.insert(std::ptr::from_ref(named.source)));
    let describe = |named: &&Named| {
        let Source { id, name, .. } = named.source;
        let number = named
            .source
            .room_number()
            .filter(|&own| ![id, name].into_iter().flatten().any(|text| text.contains(own)));
        let number =
            number.map(|own| format!(", number {},", own.escape_debug())).unwrap_or_default();
        format!("{}{number} on {}", named.source, Level::called(&named.cell.1.level.label))
    };
    let more = if found.len() > CANDIDATES {
        format!(", or {} more", found.len() - CANDIDATES)
    } else {
        String::new()
    };
    found.iter().take(CANDIDATES).map(describe).collect::<Vec<_>>().join(", ") + &more
}

fn unknown(text: &str, named: &[Named]) -> Error {
    let wanted = text.trim().to_lowercase();
    let likeness = |named: &Named| {
        let texts = [&named.source.id, &named.source.name]
            .into_iter()
            .flatten()
            .map(|own| own.to_lowercase());
        range(texts.map(|own| {
            strsim::normalized_damerau_levenshtein(&own, &wanted)
                + f64::from(u8::from(own.contains(&wanted)))
        }))
        .1
    };
    let mut ranked: Vec<(f64, &Named)> =
        named.iter().map(|named| (likeness(named), named)).collect();
    ranked.sort_by(|a, b| b.0.total_cmp(&a.0));
    ranked.dedup_by_key(|(_, named)| named.source);
    let Some(&(best, _)) = ranked.first().filter(|(best, _)| best.is_finite()) else {
        return Error::new(format!(
            "nothing is called {text:?}: the rooms have no ids or names, so give x,y,level"
        ))
        .of_kind(ErrorKind::UnknownPlace);
    };
    let near = ranked.into_iter().take(CANDIDATES).filter(|(likeness, _)| *likeness >= 0.6 * best);
    Error::new(format!(
        "nothing is called {text:?}. The nearest: {}",
        list(near.map(|(_, named)| named).collect())
    ))
    .of_kind(ErrorKind::UnknownPlace)
}

/// `x,y,level`, or `x,y` alone.
fn point(text: &str) -> Option<(Xy, Option<&str>)> {
    let mut parts = text.splitn(3, ',').map(str::trim);
    let mut number = || parts.next()?.parse().ok().filter(|value: &f64| value.is_finite());
    Some((xy(number()?, number()?), parts.next()))
}

/// The point may be in the output's coordinates or in the input's.
fn at_point(model: &IndoorModel, at: Xy, level: Option<&str>) -> Result<Vec<Spot>, String> {
    let levels = model.levels();
    let by_label =
        |label: &str| levels.iter().find(|known| known.label.eq_ignore_ascii_case(label));
    let by_number = |label: &str| {
        levels.iter().find(|known| Some(known.ordinal) == level_label::parse(label).ordinal)
    };
    let level = level.map_or(levels.first().filter(|_| levels.len() == 1), |label| {
        by_label(label).or_else(|| by_number(label))
    });
    let Some(&level) = level else {
        let labels: Vec<&str> = levels.iter().map(|level| &*level.label).collect();
        return Err(format!(
            "needs one of these levels after x,y: {}",
            labels.join(", ").escape_debug()
        ));
    };
    let spots = |at: Xy| {
        let cells = model.walked().0.iter().enumerate();
        let near = cells.filter(|(_, cell)| {
            is_walked(cell)
                && cell.level.ordinal == level.ordinal
                && cell.volume.bounds().widened(REACH).covers(at)
        });
        let mut near: Vec<_> =
            near.map(|(i, cell)| ((-cell.footprint().depth(at)).max(0.0), i, cell)).collect();
        let nearest = range(near.iter().map(|(distance, ..)| *distance)).0;
        near.retain(|(distance, ..)| *distance <= REACH.min(nearest + SURVEY / 10.0));
        let spot = |(_, i, cell): (f64, usize, &Cell)| Spot {
            cell: CellId(i),
            point: at.at(cell.volume.floor_at(at)),
            door: None,
        };
        near.into_iter().map(spot).collect::<Vec<_>>()
    };
    let found = model
        .frame
        .candidates(at.at(0.0))
        .map(|point| spots(point.xy()))
        .find(|spots| !spots.is_empty());
    found.ok_or_else(|| format!("is in no room of {}", Level::called(&level.label)))
}
