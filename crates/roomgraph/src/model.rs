//! A read-only view of a derived model.

use crate::{CellKind, Diagnostic, Error, Format, Options, Report, Route};
use roomgraph_geometry::vector::line_length;
use roomgraph_geometry::{Shape, Vector};
use roomgraph_model::indoor::{Flow, Layer};
use roomgraph_model::{BoundaryKind, CellId, IndoorModel};
use std::collections::HashMap;
use std::io::{self, Write};
use std::path::Path;

/// Cells with their graphs, and the report of how they were derived.
#[derive(Debug)]
pub struct Model {
    pub(crate) inner: IndoorModel,
    report: Report,
}

/// A room, corridor, stair, thick door or thick wall.
#[derive(Clone, Copy)]
pub struct Cell<'a> {
    pub(crate) model: &'a IndoorModel,
    pub(crate) inner: &'a roomgraph_model::Cell,
    pub(crate) id: CellId,
}

/// An edge of one of the graphs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edge<'a> {
    /// The cells that it joins.
    pub cells: [Cell<'a>; 2],
    /// From node to node, in the output's coordinates.
    pub line: Vec<[f64; 3]>,
    /// In metres.
    pub length: f64,
    /// Whether it may be passed only from its first cell to its second.
    pub is_one_way: bool,
}

/// A way between two spaces, or out of one: the same whether doors are thin or thick.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Connection<'a> {
    /// The space that comes first in [`Model::cells`].
    pub from: Cell<'a>,
    /// The other; none for an exit.
    pub to: Option<Cell<'a>>,
}

impl Model {
    pub(crate) fn new(inner: IndoorModel, diagnostics: Vec<Diagnostic>) -> Self {
        Self { report: Report::new(&inner, diagnostics), inner }
    }

    /// What was made, repaired and assumed, and what is wrong.
    pub fn report(&self) -> &Report {
        &self.report
    }

    fn cell(&self, id: CellId) -> Cell<'_> {
        Cell { model: &self.inner, inner: self.inner.cell(id), id }
    }

    /// The cells of all layers.
    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        (0..self.inner.cells.len()).map(|i| self.cell(CellId(i)))
    }

    /// The edges of the layer with this name; none if there is no such layer.
    pub fn edges<'a>(&'a self, layer: &str) -> impl Iterator<Item = Edge<'a>> + use<'a> {
        let edges = move |layer: &'a Layer| {
            layer.edges.iter().map(move |edge| Edge {
                cells: edge.ends.map(|end| self.cell(layer.nodes[end.0].cell)),
                line: edge.line.iter().map(|&p| self.inner.frame.to_world(p).to_array()).collect(),
                length: line_length(&edge.line),
                is_one_way: self.inner.boundary(edge.boundary).flow != Flow::Both,
            })
        };
        self.inner.layers.iter().find(|known| known.name == layer).into_iter().flat_map(edges)
    }

    /// Every door, open passage, stair and exit, by the spaces that it joins.
    pub fn connections(&self) -> impl Iterator<Item = Connection<'_>> {
        let is_door = |cell: CellId| self.inner.cell(cell).kind.is_doorway();
        let is_way = |kind: BoundaryKind| kind.is_passable() && kind != BoundaryKind::Virtual;
        let ways = move || self.inner.building().1.iter().filter(move |way| is_way(way.kind));
        // A thick door is entered by one boundary and left by the next.
        let entered_from: HashMap<CellId, CellId> = ways()
            .filter_map(|way| Some((way.other.filter(|&cell| is_door(cell))?, way.cell)))
            .collect();
        ways()
            .filter(move |way| way.kind == BoundaryKind::Exit || !way.other.is_some_and(is_door))
            .filter_map(move |way| {
                let from = if is_door(way.cell) { *entered_from.get(&way.cell)? } else { way.cell };
                Some(Connection {
                    from: self.cell(way.other.map_or(from, |to| from.min(to))),
                    to: way.other.map(|to| self.cell(from.max(to))),
                })
            })
    }

    /// Writes the model in a format.
    pub fn write(&self, format: Format, mut out: impl Write + Send) -> io::Result<()> {
        match format {
            Format::IndoorGml => roomgraph_write::indoorgml::write(&self.inner, &mut out)?,
            Format::Svg => roomgraph_write::svg::write(&self.inner, None, &mut out)?,
            Format::GeoJson => {
                return Err(io::Error::other("only a route can be written as GeoJSON"));
            }
        }
        out.flush()
    }

    /// Writes a file in the format of its extension. If that fails, an older file stays whole.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        crate::output::save(path.as_ref(), |format, out| self.write(format, out))
    }

    /// The shortest way between two places, for the profile, time and clearance of `options`.
    ///
    /// A place is the id or name of a space or door, `x,y,level`, or `exit` for the nearest exit.
    /// If there is no way, the error says what blocks it.
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/clinic.geojson");
    /// let mut options = roomgraph::Options::default();
    /// options.profile = "wheelchair".to_owned();
    /// let model = roomgraph::convert(path)?;
    /// let route = model.route("Meeting", "exit", &options)?;
    /// assert!(route.cells().any(|cell| cell.name() == Some("Lift")));
    /// # Ok::<(), roomgraph::Error>(())
    /// ```
    pub fn route(&self, from: &str, to: &str, options: &Options) -> Result<Route<'_>, Error> {
        options.validate()?;
        let inner = roomgraph_query::route(&self.inner, [from, to], options)?;
        Ok(Route { model: &self.inner, inner })
    }
}

impl<'a> Cell<'a> {
    /// Its position in [`Model::cells`]. On a route, that in the model without subdivision.
    pub fn index(&self) -> usize {
        self.id.0
    }

    /// The id of the feature that it was made from.
    pub fn id(&self) -> Option<&'a str> {
        self.inner.sources.first()?.id.as_deref()
    }

    /// The name of the feature that it was made from.
    pub fn name(&self) -> Option<&'a str> {
        self.inner.name()
    }

    /// What it is for.
    pub fn kind(&self) -> CellKind {
        self.inner.kind
    }

    /// Whether it is a part of a subdivided space, whose id and name it has.
    pub fn is_part(&self) -> bool {
        self.inner.part.is_some()
    }

    /// The label of its level.
    pub fn level(&self) -> &'a str {
        &self.inner.level.label
    }

    /// Its floor area in square metres.
    pub fn area(&self) -> f64 {
        self.inner.footprint().area()
    }

    /// Its volume in cubic metres.
    pub fn volume(&self) -> f64 {
        self.inner.volume.size()
    }

    /// The exterior ring of its floor and then any holes, not closed, in the output's coordinates.
    pub fn outline(&self) -> Vec<Vec<[f64; 3]>> {
        let place = |p: &roomgraph_geometry::Xy| {
            self.model.frame.to_world(p.at(self.inner.volume.floor())).to_array()
        };
        self.inner.footprint().open_rings().map(|ring| ring.iter().map(place).collect()).collect()
    }
}

impl std::fmt::Debug for Cell<'_> {
    fn fmt(&self, f: &mut std::fmt::Formatter) -> std::fmt::Result {
        write!(f, "{}", self.inner)
    }
}
