//! The model in the terms of IMDF, which has flat units on numbered levels, and doors as lines.
//!
//! A thick door is counted to one of its rooms, so that the two meet at its opening. A shaft of
//! several storeys is a unit on each level that it has a door on.

mod listings;
mod opening_line;
mod outlines;
mod passage_facts;

use itertools::Itertools;
use passage_facts::PassageFacts;
use roomgraph_geometry::Polygon;
use roomgraph_geometry::planar::repair::union;
use roomgraph_geometry::primitives::chain;
use roomgraph_geometry::primitives::vector::ordered;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_model::answers::imdf::{ImdfMapping, Level, Opening, Relationship, Unit};
use roomgraph_model::indoor::Keys;
use roomgraph_model::indoor::{BoundaryId, Evidence, ways_of_cells};
use roomgraph_model::source::rules::Rules;
use roomgraph_model::{Assumed, Fact};
use roomgraph_model::{
    Boundary, BoundaryKind, Cell, CellId, CellKind, Error, ErrorKind, IndoorModel, SiteId,
};
use roomgraph_rules::access::strictest;
use roomgraph_rules::names::keys;
use std::collections::{BTreeMap, HashMap, HashSet};

struct Builder<'a> {
    cells: &'a [Cell],
    facts: PassageFacts<'a>,
    /// The position of each level, by its site and its label.
    ranks: HashMap<(SiteId, &'a str), usize>,
    levels: Vec<Level>,
    units: Vec<Unit<'a>>,
    /// The unit of each cell on each level that it has one on, by the ordinal of that.
    of_cells: Vec<BTreeMap<i32, usize>>,
    openings: Vec<Opening<'a>>,
    relationships: Vec<Relationship>,
}

/// A way from one space to another or to the outside, whatever the door model.
struct Way<'a, 'k> {
    key: &'k str,
    ends: [Option<CellId>; 2],
    /// Whether it may be passed from each end.
    passes: [bool; 2],
    /// Where the units meet.
    face: &'a Boundary,
    boundary: BoundaryId,
    door: Option<&'a Cell>,
    /// The clear width, if it is not the length of the face.
    width: Option<f64>,
}

impl Way<'_, '_> {
    fn is_open(&self) -> bool {
        self.door.is_none() && matches!(self.face.kind, BoundaryKind::Open | BoundaryKind::Virtual)
    }

    fn pair(&self) -> [Option<usize>; 2] {
        let [a, b] = self.ends.map(|end| end.map(|cell| cell.0));
        [a.min(b), a.max(b)]
    }
}

/// Fails, with the lines to add to the config file, if the model lacks what IMDF requires.
pub fn imdf_mapping(model: &IndoorModel) -> Result<ImdfMapping<'_>, Error> {
    let all = imdf_contents(model)?;
    requirements(model, "IMDF", model.venue.missing())?;
    model.venue.validate()?;
    Ok(with_outlines(model, all))
}

/// The same mapping for an OpenStreetMap file, which needs no venue.
pub fn osm_mapping(model: &IndoorModel) -> Result<ImdfMapping<'_>, Error> {
    require_outlines(model, "OpenStreetMap")?;
    requirements(model, "OpenStreetMap", Vec::new())?;
    Ok(with_outlines(model, imdf_contents(model)?))
}

fn require_outlines(model: &IndoorModel, format: &str) -> Result<(), Error> {
    if model.is_network() {
        let cause = format!("{format} needs rooms with outlines, and this input has only a graph");
        return Err(Error::new(cause).of_kind(ErrorKind::Input));
    }
    Ok(())
}

fn with_outlines<'a>(model: &IndoorModel, mut all: ImdfMapping<'a>) -> ImdfMapping<'a> {
    for unit in all.units.iter_mut().filter(|unit| unit.outline.len() > 1) {
        unit.outline = union(&Vec::from_iter(&unit.outline));
    }
    (all.buildings, all.outline) =
        outlines::outlines(model, &mut all.levels, &all.units, &all.openings);
    all
}

/// The mapping without its buildings and outlines, which is enough to tell what an archive would lose.
pub fn imdf_contents(model: &IndoorModel) -> Result<ImdfMapping<'_>, Error> {
    require_outlines(model, "IMDF")?;
    let ((cells, boundaries), keys) = (model.undivided(), keys::undivided(model));
    let is_unit = |i: &usize| cells[*i].kind.is_space() || cells[*i].kind == CellKind::Void;
    let spaces = Vec::from_iter((0..cells.len()).filter(is_unit));
    let joins_sites = |way: &Boundary| {
        way.kind.is_passable() && !way.bounded().map(|id| cells[id].site).all_equal()
    };
    let are_joined = boundaries.iter().any(joins_sites);
    let (ranks, levels) = outlines::levels(spaces.iter().map(|&i| &cells[i]), are_joined);
    let (of_cells, facts) = (vec![BTreeMap::new(); cells.len()], PassageFacts::new(model)?);
    let (units, openings, relationships) = Default::default();
    let mut all = Builder { cells, facts, ranks, levels, units, of_cells, openings, relationships };
    for i in spaces {
        all.add_unit(i, all.level_of(&cells[i]), keys.cells[i].clone());
    }
    let ways = ways(cells, boundaries, &keys);
    let doors = ways.iter().filter(|way| !way.is_open() && !way.face.run().is_empty());
    let with_doors: HashSet<_> = doors.map(Way::pair).collect();
    ways.iter().for_each(|way| all.add(way, with_doors.contains(&way.pair())));
    all.join_shafts();
    let Builder { levels, units, openings, relationships, .. } = all;
    let (outline, buildings) = (Polygon::empty(), Vec::new());
    let listings = listings::place(model, &units);
    Ok(ImdfMapping { outline, buildings, levels, units, openings, relationships, listings })
}

/// `missing` has the lines that the section `[imdf]` lacks.
fn requirements(model: &IndoorModel, format: &str, missing: Vec<String>) -> Result<(), Error> {
    let (mut lacks, mut lines) = (Vec::new(), String::new());
    if model.frame.degrees().is_none() {
        lacks.push("a place on the earth");
        lines += "\n\n[placement]\nreference-point = \"0,0=8.4301,49.0952\"  # a point of the plan = its longitude and latitude";
        lines += "\nrotation = 0  # anticlockwise; at 0, y points north";
    }
    if !missing.is_empty() {
        lacks.push("the venue's name, category and address");
        lines += &format!("\n\n[imdf]\n{}", missing.join("\n"));
    }
    if lacks.is_empty() {
        return Ok(());
    }
    let cause = format!(
        "{format} needs {}. Add these lines, with your own values, to the file for --config:{lines}",
        lacks.join(", and ")
    );
    Err(Error::new(cause).of_kind(ErrorKind::Options))
}

/// A thick door goes to a room before a corridor, which keeps its straight sides.
fn ways<'a, 'k>(cells: &'a [Cell], boundaries: &'a [Boundary], keys: &'k Keys) -> Vec<Way<'a, 'k>> {
    let is_thin = |(_, way): &(usize, &Boundary)| {
        way.kind.is_passable() && way.bounded().all(|id| cells[id].kind.is_space())
    };
    let thin = boundaries.iter().enumerate().filter(is_thin).map(|(i, face)| {
        let ends = [Some(face.cell), face.other];
        let passes = ends.map(|end| face.lets_out_of(end));
        let (key, boundary) = (&keys.boundaries[i], BoundaryId(i));
        Way { key, ends, passes, face, boundary, door: None, width: face.width }
    });
    let of_cells = ways_of_cells(cells.len(), boundaries);
    let doors = cells.iter().enumerate().filter(|(_, cell)| cell.kind.is_doorway());
    let thick = doors.flat_map(|(i, door)| {
        let (id, faces) =
            (CellId(i), of_cells[i].iter().map(|&way| (BoundaryId(way), &boundaries[way])));
        let kind = |face: &Boundary| face.beyond(id).map(|end| cells[end].kind);
        let rank = |(_, face): &(_, &Boundary)| {
            kind(face).map_or(2, |kind| u8::from(kind != CellKind::Room))
        };
        let faces = faces.filter(|(_, face)| kind(face).is_none_or(|kind| kind.is_space()));
        let mut faces = faces.sorted_by_key(rank);
        let near = faces.next().map(|(_, face)| face);
        faces.filter_map(move |(boundary, face)| {
            let passes = |into: &Boundary, out: &Boundary| {
                into.lets_out_of(into.beyond(id)) && out.lets_out_of(Some(id))
            };
            let ends = [Some(near?.beyond(id)?), face.beyond(id)];
            let passes = [passes(near?, face), passes(face, near?)];
            let width =
                [near?, face].into_iter().filter_map(Boundary::clear_width).reduce(f64::min);
            Some(Way { key: &keys.cells[i], ends, passes, face, boundary, door: Some(door), width })
        })
    });
    thin.chain(thick).collect()
}

impl<'a> Builder<'a> {
    fn level_of(&self, cell: &Cell) -> usize {
        self.ranks[&(cell.site, &*cell.level.label)]
    }

    fn add_unit(&mut self, i: usize, level: usize, key: String) -> usize {
        let (cell, rank) = (&self.cells[i], self.units.len());
        let (outline, point) = (vec![cell.footprint().clone()], cell.inner_point().xy());
        let rules = self.facts.of_space(CellId(i));
        self.units.push(Unit { key, cell, rules, level, outline, point });
        self.of_cells[i].insert(self.levels[level].ordinal, rank);
        rank
    }

    /// The unit of a cell at a door to `beyond`: a further one if it is a shaft that reaches up there.
    fn unit(&mut self, id: CellId, beyond: Option<CellId>) -> usize {
        let (cell, ordinal) =
            (&self.cells[id], self.levels[self.level_of(&self.cells[id])].ordinal);
        let first = self.of_cells[id.0][&ordinal];
        let Some(beyond) = beyond.map(|id| &self.cells[id]) else { return first };
        let level = self.level_of(beyond);
        match self.of_cells[id.0].get(&self.levels[level].ordinal) {
            Some(&unit) => unit,
            None if cell.kind.is_vertical() && beyond.level.ordinal > cell.level.ordinal => self
                .add_unit(id.0, level, format!("{}@{}", self.units[first].key, beyond.level.label)),
            None => first,
        }
    }

    /// A relationship between units with a door is read as that door. So an open passage between such
    /// units is stated by its opening alone.
    fn add(&mut self, way: &Way<'a, '_>, has_door: bool) {
        let &Way { key, ends: [from, to], passes, face, boundary, door, width } = way;
        let flight = if let BoundaryKind::Vertical(kind) = face.kind { Some(kind) } else { None };
        let mut ends = [(from, to), (to, from)]
            .map(|(end, beyond)| Some(self.unit(end?, beyond.filter(|_| flight.is_none()))));
        let units = || ends.iter().flatten().map(|&unit| &self.units[unit]);
        let is_level = units().map(|unit| self.levels[unit.level].ordinal).all_equal();
        let is_open = way.is_open();
        let sources = door.map_or(&face.sources, |door| &door.sources);
        let rules = if is_level { self.facts.of_way(face, sources) } else { strictest(sources) };
        let is_directed = passes[0] != passes[1];
        // Walkways that meet are open to each other, and need an opening only to hold a rule.
        let is_plain = is_open && !has_door && !is_directed && rules == Rules::default();
        let is_concourse = is_plain && units().all(|unit| unit.cell.kind == CellKind::Corridor);
        let is_drawn = !is_concourse && !face.run().is_empty();
        let hours = rules.hours.as_ref().map(|hours| hours.text.clone());
        let opening = is_drawn.then_some(self.openings.len());
        let Some(near) = ends[0] else { return };
        if is_drawn {
            let assumed: Assumed =
                face.assumptions(self.cells) & (Fact::Door | Fact::Exit | Fact::Width);
            let category = match (to, passes) {
                _ if assumed.contains(Fact::Exit) => "pedestrian",
                (None, [true, false]) => "emergencyexit",
                (None, _) => "pedestrian.principal",
                _ => "pedestrian",
            };
            let has_leaf = door.map_or(!is_open && face.evidence != Evidence::Opening, |door| {
                door.kind != CellKind::Opening
            });
            let line = opening_line::of(face.trace(), width);
            let is_widened =
                width.is_some_and(|width| width > chain::length(face.run()) + SURVEY / 10.0);
            let (is_exit, is_one_way) = (to.is_none(), is_directed);
            let (key, source, level) =
                (key.to_owned(), sources.first().map(|source| &**source), self.units[near].level);
            self.openings.push(Opening {
                key,
                boundary,
                units: ends,
                category,
                has_leaf,
                is_exit,
                is_one_way,
                source,
                rules,
                assumed,
                is_widened,
                level,
                line,
            });
        }
        self.units[near].outline.extend(door.map(Cell::footprint).cloned());
        if is_directed || is_open && !has_door || hours.is_some() || flight.is_some() || !is_level {
            ends.rotate_left(usize::from(!passes[0]));
            let (kind, opening) =
                (flight.or((!is_level).then_some(CellKind::Stairs)), opening.filter(|_| is_level));
            let key = key.to_owned();
            self.relationships.push(Relationship { key, kind, is_directed, ends, opening, hours });
        }
    }

    fn join_shafts(&mut self) {
        for units in self.of_cells.iter().filter(|units| units.len() > 1) {
            for (&a, &b) in units.values().tuple_windows() {
                let key = ordered([a, b].map(|unit| &*self.units[unit].key)).join("|");
                let (kind, ends) = (Some(self.units[a].cell.kind), [Some(a), Some(b)]);
                let (is_directed, opening, hours) = (false, None, None);
                self.relationships.push(Relationship {
                    key,
                    kind,
                    is_directed,
                    ends,
                    opening,
                    hours,
                });
            }
        }
    }
}
