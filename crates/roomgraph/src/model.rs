//! A read-only view of a derived model.

use crate::{
    Boundary, Cell, Connection, Diagnostic, Error, ErrorKind, Format, Options, Outputs, Relation,
    Report, Route, Verdict,
};
use roomgraph_model::indoor::Keys;
use roomgraph_model::indoor::{BoundaryId, Flow, Layer};
use roomgraph_model::{CellId, IndoorModel};
use roomgraph_rules::access::travel_time::Pace;
use roomgraph_rules::names::keys;
use roomgraph_write::Overlay;
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// Cells with their graphs, and the report of how they were derived.
#[derive(Debug)]
pub struct Model {
    pub(crate) inner: IndoorModel,
    report: Report,
    files: Vec<PathBuf>,
    /// It holds no output, only the files that none may replace.
    pub(crate) protected: Outputs,
    keys: OnceLock<Keys>,
}

/// A node of one of the graphs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Node<'a> {
    /// The cell that it stands for.
    pub cell: Cell<'a>,
    /// In the output's coordinates.
    pub point: [f64; 3],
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
    /// How long it takes the chosen profile, with its flight; none through a wall. Half the wait for
    /// a lift lies on each edge into or out of one.
    pub seconds: Option<f64>,
    /// Whether it may be passed only from its first cell to its second.
    pub is_one_way: bool,
    /// The boundary that it passes through.
    pub boundary: Boundary<'a>,
}

/// An InterLayerConnection: two cells of different layers whose interiors intersect.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Link<'a> {
    /// The names of the layers.
    pub layers: [&'a str; 2],
    /// A cell of each.
    pub cells: [Cell<'a>; 2],
    /// How the first cell lies to the second.
    pub relation: Relation,
}

/// The tie from an exit to the outdoor network.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Anchor<'a> {
    /// The exit.
    pub exit: Cell<'a>,
    /// The id of the network's feature.
    pub outdoor: Option<&'a str>,
    /// From the exit's node to the network, in the output's coordinates.
    pub line: Vec<[f64; 3]>,
}

impl Model {
    pub(crate) fn new(
        inner: IndoorModel,
        diagnostics: Vec<Diagnostic>,
        files: Vec<PathBuf>,
        protected: Outputs,
    ) -> Self {
        let report = Report::new(&inner, diagnostics);
        Self { report, inner, files, protected, keys: OnceLock::new() }
    }

    /// Every file and folder that was read: what a build has to watch for changes.
    pub fn files_read(&self) -> &[PathBuf] {
        &self.files
    }

    /// What was made, repaired and assumed, and what is wrong.
    pub fn report(&self) -> &Report {
        &self.report
    }

    /// The report, with a `not-kept` diagnostic for whatever these formats cannot hold.
    pub fn report_for(&self, formats: &[Format]) -> Report {
        let mut report = self.report.clone();
        let known = report.diagnostics.len();
        for loss in formats.iter().flat_map(|format| format.losses(&self.inner)) {
            if formats.len() == 1 || !report.diagnostics[known..].contains(&loss) {
                report.diagnostics.push(loss);
            }
        }
        report.diagnostics.sort_by_key(|note| note.code);
        report
    }

    /// Checks the IndoorGML that the model is written as, just as [`crate::check`] would.
    pub fn check(&self) -> Result<Verdict, Error> {
        self.verdict(false)
    }

    /// The same, just as [`crate::check_exactly`] would.
    pub fn check_exactly(&self) -> Result<Verdict, Error> {
        self.verdict(true)
    }

    fn verdict(&self, is_exact: bool) -> Result<Verdict, Error> {
        let mut bytes = Vec::new();
        self.write(Format::IndoorGml, &mut bytes)
            .map_err(|error| Error::new(error).of_kind(ErrorKind::Write))?;
        Verdict::of("the model".as_ref(), Some(bytes), Options::default().tolerance, is_exact)
    }

    /// The model, ready for a question about walking.
    pub(crate) fn furnished(&self) -> &IndoorModel {
        roomgraph_derive::furnish(&self.inner);
        &self.inner
    }

    fn cell(&self, id: CellId) -> Cell<'_> {
        Cell::of(&self.inner, id)
    }

    /// The cells of all layers.
    pub fn cells(&self) -> impl Iterator<Item = Cell<'_>> {
        (0..self.inner.cells.len()).map(|i| self.cell(CellId(i)))
    }

    /// The key of each of [`Self::cells`], which edits of other features leave alone.
    pub fn cell_keys(&self) -> &[String] {
        &self.keys.get_or_init(|| keys::of(&self.inner).into_owned()).cells
    }

    /// The same for each of the [`Self::edges`] of a layer.
    pub fn edge_keys(&self, layer: &str) -> Vec<String> {
        let keys = self.keys.get_or_init(|| keys::of(&self.inner).into_owned());
        let layer = self.inner.layers.iter().find(|known| known.name == layer);
        let key = |layer: &Layer| {
            layer.edges.iter().map(|edge| keys::of_edge(&keys, &self.inner, layer, edge)).collect()
        };
        layer.map(key).unwrap_or_default()
    }

    /// The cells of the layer with this name; none if there is no such layer.
    pub fn cells_of<'a>(&'a self, layer: &str) -> impl Iterator<Item = Cell<'a>> + use<'a> {
        self.nodes(layer).map(|node| node.cell)
    }

    /// The nodes of the layer with this name; none if there is no such layer.
    pub fn nodes<'a>(&'a self, layer: &str) -> impl Iterator<Item = Node<'a>> + use<'a> {
        let layer = self.inner.layers.iter().find(|known| known.name == layer);
        layer.into_iter().flat_map(|layer| &layer.nodes).map(|node| Node {
            cell: self.cell(node.cell),
            point: self.inner.frame.to_world(node.point).to_array(),
        })
    }

    /// The boundaries of all layers. Walls and slabs are among them only with the adjacency graph
    /// or thick walls.
    pub fn boundaries(&self) -> impl Iterator<Item = Boundary<'_>> {
        (0..self.inner.boundaries.len()).map(|i| Boundary { model: &self.inner, id: BoundaryId(i) })
    }

    /// The links between all pairs of layers.
    pub fn links(&self) -> impl Iterator<Item = Link<'_>> {
        let layers = &self.inner.layers;
        self.inner.links.iter().map(|link| Link {
            layers: link.ends.map(|(layer, _)| layers[layer.0].name.as_str()),
            cells: link.ends.map(|(layer, node)| self.cell(layers[layer.0].nodes[node.0].cell)),
            relation: link.relation,
        })
    }

    /// The ties from exits to the outdoor network.
    pub fn anchors(&self) -> impl Iterator<Item = Anchor<'_>> {
        self.inner.anchors.iter().map(|anchor| Anchor {
            exit: self.cell(self.inner.layers[0].nodes[anchor.node.0].cell),
            outdoor: anchor.outdoor.id.as_deref(),
            line: anchor.line.iter().map(|&p| self.inner.frame.to_world(p).to_array()).collect(),
        })
    }

    /// The edges of the layer with this name; none if there is no such layer.
    pub fn edges<'a>(&'a self, layer: &str) -> impl Iterator<Item = Edge<'a>> + use<'a> {
        let edges = move |layer: &'a Layer| {
            layer.edges.iter().map(move |edge| Edge {
                cells: edge.ends.map(|end| self.cell(layer.nodes[end.0].cell)),
                line: edge.line.iter().map(|&p| self.inner.frame.to_world(p).to_array()).collect(),
                length: edge.length(),
                seconds: Pace::of_model(&self.inner)
                    .on_edge(&self.inner, layer, edge)
                    .map(|[_, seconds]| seconds),
                boundary: Boundary { model: &self.inner, id: edge.boundary },
                is_one_way: self.inner.boundary(edge.boundary).flow != Flow::Both,
            })
        };
        self.inner.layers.iter().find(|known| known.name == layer).into_iter().flat_map(edges)
    }

    /// Every door, open passage, stair and exit, by the spaces that it joins.
    pub fn connections(&self) -> impl Iterator<Item = Connection<'_>> {
        self.inner.connections.iter().map(|inner| Connection::of(&self.inner, inner))
    }

    /// Writes the model in a format.
    pub fn write(&self, format: Format, mut out: impl Write + Send) -> io::Result<()> {
        format.write(&self.inner, &self.report.diagnostics, Overlay::Graph, &mut out)
    }

    /// Writes the page of `roomgraph view`, whose server saves corrections in a file of this name.
    #[doc(hidden)]
    pub fn write_served_page(&self, file: &str, mut out: impl Write + Send) -> io::Result<()> {
        roomgraph_write::html::write_served(&self.inner, &self.report.diagnostics, file, &mut out)
    }

    /// Outputs that refuse to replace any file that the model was read from. Only an
    /// [`Options::previous`] that roomgraph wrote itself may be replaced.
    pub fn outputs(&self) -> Outputs {
        let mut outputs = Outputs::new();
        outputs.protect_inputs_of(self);
        outputs
    }

    /// Writes a file in the format of its extension. If that fails, an older file stays whole. It
    /// refuses to replace a file that the model was read from.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        crate::output::save(self.outputs(), path.as_ref(), |format, out| self.write(format, out))
    }

    /// The shortest or quickest way between two places, for the profile, time, clearance and closed
    /// places of `options`.
    ///
    /// A place is the id, name, number or key of a space or door, `x,y,level`, or `exit` for the nearest exit.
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
        let inner = roomgraph_query::route(self.furnished(), [from, to], options)?;
        Ok(Route { owner: self, model: &self.inner, diagnostics: &self.report.diagnostics, inner })
    }
}
