//! A read-only view of a derived model.

use crate::{
    Boundary, Cell, Connection, Diagnostic, Error, Format, Options, Outputs, Relation, Report,
};
use roomgraph_model::indoor::{BoundaryId, Keys};
use roomgraph_model::{CellId, IndoorModel};

use roomgraph_rules::names::keys;
use roomgraph_write::gis::{Subject, columns};
use roomgraph_write::{Overlay, html};
use std::io::{self, Write};
use std::path::{Path, PathBuf};
use std::sync::OnceLock;

/// Cells with their graphs, and the report of how they were derived.
#[derive(Debug)]
pub struct Model {
    pub(crate) inner: IndoorModel,
    report: Report,
    files: Vec<PathBuf>,
    /// Holds no output, only the input files that no output may replace.
    protected: Outputs,
    /// The options of the conversion, which are the defaults of a query.
    pub(crate) options: Options,
    keys: OnceLock<Keys>,
}

/// An InterLayerConnection: two cells of different layers whose interiors intersect.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Link<'a> {
    /// The names of the layers.
    pub layers: [&'a str; 2],
    /// A cell of each.
    pub cells: [Cell<'a>; 2],
    /// The topological relation of the first cell to the second.
    pub relation: Relation,
}

/// The link from an exit to the outdoor network.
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
        options: Options,
    ) -> Self {
        let report = Report::new(&inner, diagnostics);
        Self { report, inner, files, protected, options, keys: OnceLock::new() }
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

    /// The model with its furniture placed, which route queries need.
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

    pub(crate) fn keys(&self) -> &Keys {
        self.keys.get_or_init(|| keys::of(&self.inner).into_owned())
    }

    /// The key of each of [`Self::cells`]. A key does not change when other features are edited.
    pub fn cell_keys(&self) -> &[String] {
        &self.keys().cells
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

    /// The links from exits to the outdoor network.
    pub fn anchors(&self) -> impl Iterator<Item = Anchor<'_>> {
        self.inner.anchors.iter().map(|anchor| Anchor {
            exit: self.cell(self.inner.layers[0].nodes[anchor.node.0].cell),
            outdoor: anchor.outdoor.id.as_deref(),
            line: anchor.line.iter().map(|&p| self.inner.frame.to_world(p).to_array()).collect(),
        })
    }

    /// Every door, open passage, stair and exit, by the spaces that it joins.
    pub fn connections(&self) -> impl Iterator<Item = Connection<'_>> {
        self.inner.connections.iter().map(|inner| Connection::of(&self.inner, inner))
    }

    /// Writes the model in a format.
    pub fn write(&self, format: Format, mut out: impl Write + Send) -> io::Result<()> {
        format.write(&self.inner, &self.report.diagnostics, Overlay::Graph, None, &mut out)
    }

    /// The tables with these names, for the Python package.
    #[doc(hidden)]
    pub fn tables(&self, names: &[String]) -> Vec<columns::Columns> {
        columns::of(&self.inner, Subject::Model(&self.report.diagnostics), names)
    }

    /// Writes the page of `roomgraph view`, whose server saves corrections in a file of this name.
    #[doc(hidden)]
    pub fn write_served_page(
        &self,
        file: &str,
        revision: u64,
        mut out: impl Write + Send,
    ) -> io::Result<()> {
        let (shown, server) =
            ((&self.inner, &self.report.diagnostics[..]), html::Server { file, revision });
        crate::output::page::write(shown, Overlay::Graph, None, Some(server), &mut out)
    }

    /// Outputs that refuse to replace any file that the model was read from. Only an
    /// [`Options::previous`] that roomgraph wrote itself may be replaced.
    pub fn outputs(&self) -> Outputs {
        let mut outputs = Outputs::new();
        outputs.protect_inputs_of(self);
        outputs
    }

    /// Writes a file in the format of its extension. If that fails, an existing file is unchanged. It
    /// refuses to replace a file that the model was read from.
    pub fn save(&self, path: impl AsRef<Path>) -> Result<(), Error> {
        self.outputs().save(path.as_ref(), |format, out| self.write(format, out))
    }
}

impl Outputs {
    /// Protects every file that [`Model::outputs`] does.
    pub fn protect_inputs_of(&mut self, model: &Model) {
        self.protected.extend_from_slice(&model.protected.protected);
    }
}
