//! Whether an IndoorGML file or an IMDF archive is valid.

use crate::{Error, ErrorKind, Fault, Format, Model, Options};
use roomgraph_query::check::imdf::{self, Findings};
use serde::Serialize;
use std::fmt;
use std::path::Path;

const IMDF: &str = "IMDF";

/// Checks a file of any IndoorGML version or of IndoorJSON, or an IMDF archive or folder. An invalid
/// file gives a verdict with its faults; only an unreadable one gives an error.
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

/// Like [`check`], with the given [`Options::tolerance`].
pub fn check_with(path: impl AsRef<Path>, options: &Options) -> Result<Verdict, Error> {
    verdict(path.as_ref(), options, false)
}

/// Like [`check_with`], and also checks solids with no tolerance, as val3dity does: none may touch
/// itself or overlap another, and connected cells must have a point in common.
pub fn check_exactly(path: impl AsRef<Path>, options: &Options) -> Result<Verdict, Error> {
    verdict(path.as_ref(), options, true)
}

fn verdict(path: &Path, options: &Options, is_exact: bool) -> Result<Verdict, Error> {
    options.validate()?;
    let Some(files) = roomgraph_read::read_imdf(path)? else {
        return Verdict::of(path, None, options.tolerance, is_exact);
    };
    let Findings { faults, warnings, units } = imdf::findings(&files, options.tolerance);
    let (file, format) = (path.display().to_string(), IMDF.to_owned());
    let valid = faults.is_empty();
    Ok(Verdict { file, format, valid, cells: units, nodes: 0, edges: 0, faults, warnings })
}

impl Model {
    /// Runs [`check`] on the model's IndoorGML output.
    pub fn check(&self) -> Result<Verdict, Error> {
        self.verdict(false)
    }

    /// Runs [`check_exactly`] on the model's IndoorGML output.
    pub fn check_exactly(&self) -> Result<Verdict, Error> {
        self.verdict(true)
    }

    fn verdict(&self, is_exact: bool) -> Result<Verdict, Error> {
        let mut bytes = Vec::new();
        self.write(Format::IndoorGml, &mut bytes)
            .map_err(|error| Error::new(&error).of_kind(ErrorKind::Write).caused_by(error))?;
        Verdict::of("the model".as_ref(), Some(bytes), Options::default().tolerance, is_exact)
    }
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
    /// How many cells or units it has.
    pub cells: usize,
    /// How many nodes it has.
    pub nodes: usize,
    /// How many edges it has.
    pub edges: usize,
    /// By rule, and then in the order of the file.
    pub faults: Vec<Fault>,
    /// Findings that IMDF treats as warnings, not as errors.
    #[serde(skip_serializing_if = "Vec::is_empty")]
    pub warnings: Vec<Fault>,
}

impl Verdict {
    fn of(
        path: &Path,
        bytes: Option<Vec<u8>>,
        tolerance: f64,
        is_exact: bool,
    ) -> Result<Self, Error> {
        let document = roomgraph_read::read_document(path, bytes)?;
        let (file, format) = (document.file.to_string(), document.format.clone());
        let (cells, nodes, edges) =
            (document.cells.len(), document.nodes.len(), document.edges.len());
        let faults = roomgraph_query::check::faults(document, tolerance, is_exact);
        let valid = faults.is_empty();
        Ok(Self { file, format, valid, cells, nodes, edges, faults, warnings: Vec::new() })
    }

    /// The verdict as JSON.
    pub fn to_json(&self) -> String {
        crate::view::report::json(self)
    }
}

impl fmt::Display for Verdict {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for (all, word, few) in [(&self.faults, "fault", 10), (&self.warnings, "warning", 3)] {
            for same in all.chunk_by(|a, b| (a.code, &a.rule) == (b.code, &b.rule)) {
                let shown = if f.alternate() { same.len() } else { few };
                same.iter().take(shown).try_for_each(|fault| writeln!(f, "{word}{fault:#}"))?;
                if same.len() > shown {
                    writeln!(f, "  and {} more like this", same.len() - shown)?;
                }
            }
        }
        let Self { file, format, cells, nodes, edges, .. } = self;
        match format.as_str() {
            IMDF => write!(f, "{file}: {format} with {cells} units: ")?,
            _ => {
                write!(f, "{file}: {format} with {cells} cells, {nodes} nodes and {edges} edges: ")?
            }
        }
        match self.faults.len() {
            0 => f.write_str("valid"),
            1 => f.write_str("1 fault"),
            count => write!(f, "{count} faults"),
        }
    }
}
