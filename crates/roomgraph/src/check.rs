//! Whether an IndoorGML file is valid.

use crate::{Error, Fault, Options};
use serde::Serialize;
use std::fmt;
use std::path::Path;

/// Checks a file of any IndoorGML version, or of IndoorJSON. A file that can be read gives a verdict,
/// whatever its faults.
///
/// ```
/// use roomgraph::{Converter, Feature, Options};
///
/// let folder = tempfile::tempdir()?;
/// let path = folder.path().join("hut.gml");
/// let plan = [Feature::rectangle([0., 0.], [4., 4.]), Feature::point([0., 2.])];
/// Converter::new(Options::default()).plan(plan).convert()?.save(&path)?;
/// assert!(roomgraph::check(&path)?.valid);
/// # Ok::<(), Box<dyn std::error::Error>>(())
/// ```
pub fn check(path: impl AsRef<Path>) -> Result<Verdict, Error> {
    check_with(path, &Options::default())
}

/// The same, with the [`Options::tolerance`] of one's choice.
pub fn check_with(path: impl AsRef<Path>, options: &Options) -> Result<Verdict, Error> {
    options.validate()?;
    Verdict::of(path.as_ref(), None, options.tolerance)
}

/// What a check found. It displays as text, with a few faults of each rule; `{:#}` shows all.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Verdict {
    /// The path, as it was given.
    pub file: String,
    /// Such as `IndoorGML 1.0`.
    pub format: String,
    /// Whether there are no faults.
    pub valid: bool,
    /// How many cells it has.
    pub cells: usize,
    /// How many nodes it has.
    pub nodes: usize,
    /// How many edges it has.
    pub edges: usize,
    /// By rule, and then in the order of the file.
    pub faults: Vec<Fault>,
}

impl Verdict {
    pub(crate) fn of(path: &Path, bytes: Option<Vec<u8>>, tolerance: f64) -> Result<Self, Error> {
        let document = roomgraph_read::read_document(path, bytes)?;
        let (file, format) = (document.file.to_string(), document.format.clone());
        let (cells, nodes, edges) =
            (document.cells.len(), document.nodes.len(), document.edges.len());
        let faults = roomgraph_query::check::faults(document, tolerance);
        Ok(Self { file, format, valid: faults.is_empty(), cells, nodes, edges, faults })
    }

    /// The same as JSON.
    pub fn to_json(&self) -> String {
        crate::report::json(self)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for same in self.faults.chunk_by(|a, b| a.code == b.code) {
            let shown = if f.alternate() { same.len() } else { 10 };
            same.iter().take(shown).try_for_each(|fault| writeln!(f, "{fault}"))?;
            if same.len() > shown {
                writeln!(f, "  and {} more like this", same.len() - shown)?;
            }
        }
        let Self { file, format, cells, nodes, edges, .. } = self;
        write!(f, "{file}: {format} with {cells} cells, {nodes} nodes and {edges} edges: ")?;
        match self.faults.len() {
            0 => f.write_str("valid"),
            1 => f.write_str("1 fault"),
            count => write!(f, "{count} faults"),
        }
    }
}
