//! A room, door, wall or zone of the derived model.

use crate::source::feature_source::assumed_step;
use crate::source::feature_source::rules_of;
use crate::source::kind::Purpose;
use crate::source::rules;
use crate::{Assumed, CellKind, Fact, Level, SiteId, Source};
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::{Polygon, Shape, Vector, Volume, Xy, Xyz};
use std::borrow::Cow;
use std::fmt;
use std::sync::Arc;

#[derive(Clone, Debug)]
pub struct Cell {
    pub kind: CellKind,
    pub purpose: Option<Purpose>,
    /// The features that it was made from; the first gives its name.
    pub sources: Vec<Arc<Source>>,
    /// Cells of one building have the same site.
    pub site: SiteId,
    pub level: Level,
    pub volume: Volume,
    /// The footprint less its wells and obstacles, if it has any.
    pub free_floor: Option<Box<Polygon>>,
    /// For a part of a subdivided space, its place on the centre line.
    pub part: Option<Xy>,
    /// For a space with no lasting id, its shape before doors and walls reshaped it.
    pub drawn: Option<Drawn>,
    /// As derived or read. [`Self::assumptions`] adds what follows from its rules.
    pub assumed: Assumed,
}

/// A space as it was drawn.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Drawn {
    /// A point well inside it, from which its key is made.
    pub at: Xy,
    pub centre: Xy,
    pub area: f64,
}

impl Drawn {
    pub fn of(volume: &Volume) -> Self {
        let plan = volume.footprint();
        Self { at: volume.inner_point().xy(), centre: plan.centre(), area: plan.area() }
    }
}

impl Cell {
    /// A cell on the shared site, with nothing on its floor.
    pub fn new(kind: CellKind, sources: Vec<Arc<Source>>, level: Level, volume: Volume) -> Self {
        let (site, part, drawn) = (SiteId::SHARED, None, None);
        let (purpose, free_floor) = (None, None);
        let assumed = sources.first().map(|source| source.assumed).unwrap_or_default();
        Self { kind, purpose, sources, site, level, volume, free_floor, part, drawn, assumed }
    }

    fn rules(&self) -> impl Iterator<Item = &rules::Rules> {
        rules_of(&self.sources)
    }

    /// Everything that is assumed of it.
    pub fn assumptions(&self) -> Assumed {
        match self.kind {
            CellKind::Exit => (self.assumed - Fact::Step) | assumed_step(&self.sources),
            _ => self.assumed,
        }
    }

    pub fn is_poi(&self) -> bool {
        self.purpose.is_some_and(Purpose::is_sought) || self.rules().any(|rules| rules.is_poi)
    }

    pub fn locomotion(&self) -> &'static str {
        self.rules().find_map(|rules| rules.locomotion).unwrap_or(self.kind.locomotion())
    }

    pub fn name(&self) -> Option<&str> {
        self.sources.first()?.name.as_deref()
    }

    /// Its name; where several zones overlap, all their names.
    pub fn title(&self) -> Option<Cow<'_, str>> {
        if !matches!(self.kind, CellKind::Zone | CellKind::Object) || self.sources.len() < 2 {
            return self.name().map(Cow::from);
        }
        let names =
            self.sources.iter().map(|source| source.name.clone().unwrap_or_else(|| source.key()));
        Some(names.collect::<Vec<_>>().join(" + ").into())
    }

    pub fn footprint(&self) -> &Polygon {
        self.volume.footprint()
    }

    /// The floor that one can walk on.
    pub fn walkable(&self) -> &Polygon {
        self.free_floor.as_deref().unwrap_or(self.footprint())
    }

    /// A point well inside the walkable floor.
    pub fn inner_point(&self) -> Xyz {
        let point = self.part.unwrap_or_else(|| inner_point(self.walkable()));
        point.at(self.volume.floor_at(point))
    }

    /// A cell of another kind and shape in the same place, made from other features.
    pub fn sibling(&self, kind: CellKind, sources: Vec<Arc<Source>>, volume: Volume) -> Self {
        Self { site: self.site, ..Self::new(kind, sources, self.level.clone(), volume) }
    }
}

impl AsRef<Volume> for Cell {
    fn as_ref(&self) -> &Volume {
        &self.volume
    }
}

impl AsMut<Volume> for Cell {
    fn as_mut(&mut self) -> &mut Volume {
        &mut self.volume
    }
}

impl fmt::Display for Cell {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Described(self.kind, &self.sources).fmt(f)
    }
}

/// How messages call a cell of this kind that is made from these features.
pub struct Described<'a>(pub CellKind, pub &'a [Arc<Source>]);

impl fmt::Display for Described<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self.1.first() {
            Some(source) => write!(f, "{} {source}", self.0.name()),
            None => f.write_str(self.0.name()),
        }
    }
}
