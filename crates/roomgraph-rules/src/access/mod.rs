//! Decides what a traveller, such as a wheelchair user, can pass. Each `bars_*` method returns the
//! reason for a refusal, or none.
//!
//! The accessibility graph and routes both ask here, so they agree.

mod assumptions;
pub mod flight;
mod gradients;
mod landings;
mod regions;
pub mod travel_time;
pub mod traveller;

use crate::access::traveller::Traveller;
use rayon::prelude::*;
pub use regions::Regions;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Polygon, Shape};
use roomgraph_model::indoor::ways_of_cells;
use roomgraph_model::source::feature_source::{has_typical_step, rules_of};
use roomgraph_model::source::rules::{DoorType, Restriction, Rules, Wheelchair};
use roomgraph_model::{Boundary, BoundaryKind, Cell, CellId, CellKind, Fact, Source};
use std::collections::BTreeSet;
use std::sync::Arc;

/// A slope may be steeper than its limit by this much: a limit of 8.3% means 1:12.
const SLOPE_SLACK: f64 = 0.001;

const CLOSED: &str = "is closed";

pub struct Access<'a> {
    pub cells: &'a [Cell],
    pub boundaries: &'a [Boundary],
    /// For each cell, the positions of its passable boundaries.
    pub ways: Vec<Vec<usize>>,
    pub traveller: Traveller,
    /// The positions of the cells and of the boundaries that the user has closed.
    pub closed: [BTreeSet<usize>; 2],
}

impl<'a> Access<'a> {
    pub fn new(cells: &'a [Cell], boundaries: &'a [Boundary], traveller: Traveller) -> Self {
        let ways = ways_of_cells(cells.len(), boundaries);
        Self { cells, boundaries, ways, traveller, closed: Default::default() }
    }

    /// For each boundary, whether the traveller can get through it from the middle of one cell
    /// to the middle of the other.
    pub fn usable(&self) -> Vec<bool> {
        self.usable_among(|cell| self.bars_cell(cell).is_none())
    }

    /// Like [`Self::usable`], where only the cells that are `wanted` may be entered.
    pub fn usable_among(&self, wanted: impl Fn(CellId) -> bool + Sync) -> Vec<bool> {
        let open = |cell: usize| {
            (!self.ways[cell].is_empty() && wanted(CellId(cell)))
                .then(|| self.regions(CellId(cell)))
        };
        let regions: Vec<Option<Regions>> =
            (0..self.cells.len()).into_par_iter().map(open).collect();
        let usable = |boundary: &Boundary| {
            let reaches = |cell: CellId| {
                regions[cell.0]
                    .as_ref()
                    .is_some_and(|regions| regions.at(boundary.crossing.xy()) == Some(0))
            };
            boundary.kind.is_passable()
                && boundary.bounded().all(reaches)
                && self.bars_boundary(boundary).is_none()
        };
        self.boundaries.par_iter().map(usable).collect()
    }

    /// Why the traveller may not enter the cell.
    pub fn bars_cell(&self, id: CellId) -> Option<String> {
        let cell = &self.cells[id.0];
        let steep =
            || self.bars_slope(|| stated_slope(&cell.sources).unwrap_or_else(|| self.slope(id)));
        let cause = (self.closed[0].contains(&id.0).then(|| CLOSED.to_owned()))
            .or_else(|| self.bars_kind(cell.kind).filter(|_| !self.is_level_landing(id)))
            .or_else(|| self.bars_sources(&cell.sources))
            .or_else(|| self.bars_steps_within(cell))
            .or_else(steep)?;
        Some(format!("{cell} {cause}"))
    }

    /// Why the traveller may not cross the boundary, in either direction.
    pub fn bars_boundary(&self, boundary: &Boundary) -> Option<String> {
        let cause = match (boundary.kind, boundary.cells()) {
            (BoundaryKind::Vertical(kind), Some(pair)) => {
                self.bars_kind(kind).or_else(|| self.bars_ramp(boundary, pair))
            }
            _ => (self.bars_width(boundary))
                .or_else(|| self.bars_step(boundary))
                .or_else(|| self.bars_slope(|| stated_slope(&boundary.sources).unwrap_or(0.0)))
                .or_else(|| self.bars_doubtful_exit(boundary)),
        };
        let cause = cause.or_else(|| self.bars_sources(&boundary.sources))?;
        Some(format!("{} {cause}", self.name(boundary)))
    }

    /// Like [`Self::bars_boundary`] by position, which also refuses a boundary that the user has closed.
    pub fn bars_way(&self, way: usize) -> Option<String> {
        let closed = || format!("{} {CLOSED}", self.name(&self.boundaries[way]));
        let closed = self.closed[1].contains(&way).then(closed);
        closed.or_else(|| self.bars_boundary(&self.boundaries[way]))
    }

    /// Like [`Self::bars_way`], for one who comes from a cell, or from the outside.
    pub fn bars_crossing(&self, way: usize, from: Option<CellId>) -> Option<String> {
        let boundary = &self.boundaries[way];
        let against = || format!("{} is one-way, the other way", self.name(boundary));
        self.bars_way(way).or_else(|| (!boundary.lets_out_of(from)).then(against))
    }

    /// Why the traveller may not use a path outdoors.
    pub fn bars_path(&self, path: &roomgraph_model::indoor::outdoors::Path) -> Option<String> {
        let of_source = || self.bars_sources(std::slice::from_ref(&path.source));
        let cause = self.bars_kind(path.kind).or_else(of_source)?;
        Some(format!("the outdoor path {} {cause}", path.source))
    }

    /// What a user would call the boundary.
    pub fn name(&self, boundary: &Boundary) -> String {
        let (cell, other) =
            (&self.cells[boundary.cell.0], boundary.other.map(|other| &self.cells[other.0]));
        let door = std::iter::once(cell).chain(other).find(|cell| cell.kind.is_doorway());
        match (door, boundary.kind, boundary.sources.first(), other) {
            (Some(door), ..) => door.to_string(),
            (_, BoundaryKind::Vertical(kind), None, _) if cell.kind == kind => cell.to_string(),
            (_, BoundaryKind::Open, _, Some(other)) => {
                format!("the passage between {cell} and {other}")
            }
            (_, kind, Some(source), _) => format!("{} {source}", kind.name()),
            (_, kind, None, _) => format!("the {} of {cell}", kind.name()),
        }
    }

    pub fn bars_kind(&self, kind: CellKind) -> Option<String> {
        let takes = match kind {
            CellKind::Stairs => self.traveller.stairs,
            CellKind::Escalator => self.traveller.escalators,
            CellKind::Elevator => self.traveller.elevators,
            _ => true,
        };
        (!takes).then(|| "cannot be taken".to_owned())
    }

    fn bars_sources(&self, sources: &[Arc<Source>]) -> Option<String> {
        let Traveller { restricted, emergency, wheelchair, .. } = self.traveller;
        rules_of(sources).find_map(|rules| {
            let time = self.traveller.time;
            let closed =
                rules.hours.as_ref().filter(|hours| time.is_some_and(|t| hours.is_closed(t)));
            let cause = match rules.restriction {
                _ if rules.construction.is_some() => {
                    return rules.construction.map(|status| format!("is {}", status.name()));
                }
                Restriction::Closed => "is out of service",
                Restriction::Locked if emergency => "is locked, or has access=no",
                Restriction::Locked | Restriction::Staff if !restricted => "is restricted",
                Restriction::Emergency if !restricted && !emergency => {
                    "is restricted to emergencies"
                }
                _ if wheelchair && rules.wheelchair == Some(Wheelchair::No) => {
                    "is marked as unfit for wheelchairs"
                }
                _ if wheelchair
                    && rules.wheelchair.is_none()
                    && rules.door_type.is_some_and(DoorType::stops_wheelchairs) =>
                {
                    "is a revolving door or a turnstile"
                }
                _ => {
                    return closed
                        .map(|hours| format!("is closed then: its hours are {:?}", hours.text));
                }
            };
            Some(cause.to_owned())
        })
    }

    fn bars_doubtful_exit(&self, boundary: &Boundary) -> Option<String> {
        let is_doubtful = || boundary.assumptions(self.cells).contains(Fact::Exit);
        (self.traveller.emergency && boundary.other.is_none() && is_doubtful())
            .then(|| "is a doubtful exit".to_owned())
    }

    /// An assumed width bars nobody. The answer is unverified instead.
    fn bars_width(&self, boundary: &Boundary) -> Option<String> {
        let least = self.traveller.min_width;
        let is_known = || !boundary.assumptions(self.cells).contains(Fact::Width);
        let width = boundary.clear_width().filter(|width| *width < least - SURVEY && is_known())?;
        Some(format!("is {width:.2} m wide, and {least:.2} m is needed"))
    }

    fn bars_slope(&self, slope: impl FnOnce() -> f64) -> Option<String> {
        let most = self.traveller.max_slope;
        let slope = most.is_finite().then(slope).filter(|slope| *slope > most + SLOPE_SLACK)?;
        Some(format!("has a slope of {:.1}%, and {:.1}% is the most", slope * 100.0, most * 100.0))
    }

    /// A ramp between floors climbs the storey over the length of its floor.
    fn bars_ramp(&self, boundary: &Boundary, pair: [CellId; 2]) -> Option<String> {
        let [lower, upper] = pair.map(|cell| &self.cells[cell.0]);
        let stated = [&boundary.sources, &lower.sources, &upper.sources]
            .into_iter()
            .find_map(|s| stated_slope(s));
        let measured = || (upper.volume.floor() - lower.volume.floor()) / length(lower.footprint());
        (boundary.kind == BoundaryKind::Vertical(CellKind::Ramp))
            .then(|| self.bars_slope(|| stated.unwrap_or_else(measured)))?
    }

    fn bars_step(&self, boundary: &Boundary) -> Option<String> {
        self.traveller.max_step.is_finite().then_some(())?;
        self.bars_rise(self.step_at(boundary)?, has_typical_step(self.door_sources(boundary)))
    }

    /// The features of a boundary, or those of the thick door that it is a face of.
    fn door_sources<'b>(&'b self, boundary: &'b Boundary) -> &'b [Arc<Source>] {
        boundary.thick_door(self.cells).map_or(&boundary.sources, |door| &self.cells[door].sources)
    }

    /// The stated or else the measured step (m) at a door or passage.
    pub fn step_at(&self, boundary: &Boundary) -> Option<f64> {
        let stated = rules_of(self.door_sources(boundary)).find_map(|rules| rules.step);
        stated.or_else(|| self.measured_step(boundary))
    }

    fn bars_rise(&self, step: f64, is_assumed: bool) -> Option<String> {
        let (most, of) = (self.traveller.max_step, if is_assumed { "assumed to be" } else { "of" });
        (step > most).then(|| format!("has a step {of} {step:.2} m, and {most:.2} m is the most"))
    }

    /// A level space may state steps or a kerb that cannot be avoided.
    fn bars_steps_within(&self, cell: &Cell) -> Option<String> {
        let step = rules_of(&cell.sources).find_map(|rules| rules.step);
        self.bars_rise(
            step.filter(|_| cell.kind == CellKind::Corridor)?,
            has_typical_step(&cell.sources),
        )
    }

    /// The difference between the floors on its two sides, unless one of them is a lift or a ramp.
    fn measured_step(&self, boundary: &Boundary) -> Option<f64> {
        let [a, b] = boundary.cells()?;
        let spaces = [self.space_behind(a, b)?, self.space_behind(b, a)?];
        let [low, high] = spaces.map(|cell| floor_at(cell, boundary));
        let is_fixed = |cell: &&Cell| !cell.kind.is_vertical() || cell.kind == CellKind::Stairs;
        spaces.iter().all(is_fixed).then_some((high - low).abs())
    }

    /// The cell itself; for a thick door, the space on its far side from `from`.
    fn space_behind(&self, cell: CellId, from: CellId) -> Option<&Cell> {
        let mut beyond =
            self.ways[cell.0].iter().filter_map(|&way| self.boundaries[way].beyond(cell));
        let is_door = self.cells[cell].kind.is_doorway();
        let space = if is_door { beyond.find(|&other| other != from)? } else { cell };
        Some(&self.cells[space.0])
    }

    /// The slope of its floor. For a ramp that is drawn flat, the slope between the floors at its ends.
    fn slope(&self, id: CellId) -> f64 {
        let cell = &self.cells[id.0];
        let floor_slope = cell.volume.lowest_span_at(cell.walkable().centre()).floor.steepness();
        if cell.kind != CellKind::Ramp || floor_slope > 0.0 {
            return floor_slope;
        }
        let ways = self.ways[id.0]
            .iter()
            .map(|&way| &self.boundaries[way])
            .filter(|way| !way.run().is_empty());
        let (low, high) = range(
            ways.filter_map(|way| Some(floor_at(self.space_behind(way.beyond(id)?, id)?, way))),
        );
        (high - low).max(0.0) / length(cell.footprint())
    }
}

/// The rules of several features as those of one. Where they differ, the strictest holds.
pub fn strictest(sources: &[Arc<Source>]) -> Rules {
    let all = || rules_of(sources);
    let wheelchair = [Wheelchair::No, Wheelchair::Limited, Wheelchair::Yes]
        .into_iter()
        .find(|&stated| all().any(|rules| rules.wheelchair == Some(stated)));
    Rules {
        restriction: all().map(|rules| rules.restriction).max().unwrap_or_default(),
        wheelchair,
        step: all().find_map(|rules| rules.step),
        door_type: all()
            .filter_map(|rules| rules.door_type)
            .max_by_key(|kind| kind.stops_wheelchairs()),
        construction: all().find_map(|rules| rules.construction),
        hours: all().find_map(|rules| rules.hours.clone()),
        slope: all().find_map(|rules| rules.slope),
        ..Rules::default()
    }
}

fn floor_at(cell: &Cell, boundary: &Boundary) -> f64 {
    let at = boundary.crossing;
    cell.volume.span_at(at.xy(), at.z).floor.z(at.xy())
}

fn stated_slope(sources: &[Arc<Source>]) -> Option<f64> {
    sources.iter().find_map(|source| source.rules.as_ref()?.slope)
}

/// The length of a floor, measured around its bends.
fn length(floor: &Polygon) -> f64 {
    let half = floor.perimeter() / 4.0;
    let unrolled = half + (half * half - floor.area()).max(0.0).sqrt();
    RotatedRect::around(floor.vertices()).map_or(unrolled, |rect| rect.length.max(unrolled))
}
