//! What the Python package needs of the library. Options come as JSON, and every call that takes
//! time lets other Python threads run.

mod threads;

use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use roomgraph::{Converter, Error, Format, Options};
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The config file, and the options over it.
type Settings = (Option<PathBuf>, String);

/// The names of a matrix's starts and goals, and its lengths and seconds row by row.
type Trips = (Vec<String>, Vec<String>, Vec<Option<(f64, f64, String)>>, bool);

#[derive(FromPyObject)]
enum Input {
    Named(String, PyBackedBytes),
    File(PathBuf),
}

fn options((config, json): &Settings) -> Result<Options, Error> {
    roomgraph::options_from_json(config.as_deref(), json)
}

/// Does the work without the interpreter's lock, and raises its error as the exception of its kind.
fn run<T: Send>(py: Python, work: impl FnOnce() -> Result<T, Error> + Send) -> PyResult<T> {
    py.detach(|| threads::install(work)).or_else(|error| {
        let parts = (
            format!("{:?}", error.kind()),
            error.to_string(),
            error.file,
            error.place,
            error.cause,
        );
        Err(PyErr::from_value(py.import("roomgraph.errors")?.call_method1("of_kind", parts)?))
    })
}

/// Writes a file; with no path, returns the page.
fn emit(
    model: &roomgraph::Model,
    path: Option<PathBuf>,
    write: impl FnOnce(Format, &mut (dyn Write + Send)) -> io::Result<()>,
) -> Result<String, Error> {
    let (mut outputs, mut page) = (model.outputs(), Vec::new());
    match path {
        Some(path) => {
            Format::of(&path).and_then(|format| outputs.add(&path, |out| write(format, out)))?
        }
        None => write(Format::Html, &mut page).map_err(Error::new)?,
    }
    outputs.commit().map(|()| String::from_utf8_lossy(&page).into_owned())
}

fn texts(all: &[String]) -> Vec<&str> {
    all.iter().map(String::as_str).collect()
}

#[pyclass(frozen, module = "roomgraph._native")]
struct Model(roomgraph::Model);

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python, inputs: Vec<Input>, settings: Settings) -> PyResult<Self> {
        let add = |converter: Converter, input: Input| match input {
            Input::Named(name, content) => converter.bytes(&name, content.to_vec()),
            Input::File(path) => converter.file(path),
        };
        run(py, || {
            inputs.into_iter().fold(Converter::new(options(&settings)?), add).convert().map(Self)
        })
    }

    fn report(&self) -> (String, String) {
        (self.0.report().to_json(), self.0.report().to_string())
    }

    fn write(&self, py: Python, path: Option<PathBuf>) -> PyResult<String> {
        run(py, || emit(&self.0, path, |format, out| self.0.write(format, out)))
    }

    fn check(&self, py: Python, exact: bool) -> PyResult<String> {
        run(py, || Ok(if exact { self.0.check_exactly() } else { self.0.check() }?.to_json()))
    }

    fn route(
        &self,
        py: Python,
        ends: (String, String),
        settings: Settings,
    ) -> PyResult<(String, String)> {
        run(py, || {
            self.0
                .route(&ends.0, &ends.1, &options(&settings)?)
                .map(|own| (own.to_json(), own.to_string()))
        })
    }

    fn write_route(
        &self,
        py: Python,
        ends: (String, String),
        settings: Settings,
        path: Option<PathBuf>,
    ) -> PyResult<String> {
        run(py, || {
            let route = self.0.route(&ends.0, &ends.1, &options(&settings)?)?;
            emit(&self.0, path, |format, out| route.write(format, out))
        })
    }

    fn analyse(&self, py: Python, settings: Settings) -> PyResult<(String, String, Vec<String>)> {
        run(py, || {
            let own = self.0.analyse(&options(&settings)?)?;
            Ok((
                own.to_json(),
                own.to_string(),
                own.too_far().map(|room| room.key.clone()).collect(),
            ))
        })
    }

    fn write_analysis(
        &self,
        py: Python,
        settings: Settings,
        path: Option<PathBuf>,
    ) -> PyResult<String> {
        run(py, || {
            let analysis = self.0.analyse(&options(&settings)?)?;
            emit(&self.0, path, |format, out| analysis.write(format, out))
        })
    }

    fn matrix(
        &self,
        py: Python,
        sets: (Vec<String>, Vec<String>),
        settings: Settings,
    ) -> PyResult<Trips> {
        use rayon::prelude::*;
        run(py, || {
            let own = self.0.matrix(&texts(&sets.0), &texts(&sets.1), &options(&settings)?)?;
            let trips =
                (0..own.starts().len()).into_par_iter().flat_map_iter(|start| own.row(start));
            let fields =
                |trip: roomgraph::Trip| (trip.length, trip.seconds, trip.assumed.to_string());
            let trips = trips.map(|trip| trip.map(fields)).collect();
            Ok((own.starts().to_vec(), own.goals().to_vec(), trips, own.may_assume_passage()))
        })
    }

    fn write_matrix(
        &self,
        py: Python,
        sets: (Vec<String>, Vec<String>),
        settings: Settings,
        path: PathBuf,
    ) -> PyResult<String> {
        run(py, || {
            let matrix = self.0.matrix(&texts(&sets.0), &texts(&sets.1), &options(&settings)?)?;
            emit(&self.0, Some(path), |format, out| match format {
                Format::Csv => matrix.write_csv(out),
                _ => Err(io::Error::other("a matrix is written as .csv")),
            })
        })
    }

    fn diff(&self, py: Python, new: &Self) -> PyResult<String> {
        run(py, || Ok(roomgraph::diff(&self.0, &new.0)?.to_json()))
    }
}

#[pyfunction]
fn check(py: Python, path: PathBuf, settings: Settings, exact: bool) -> PyResult<String> {
    let check = if exact { roomgraph::check_exactly } else { roomgraph::check_with };
    run(py, || Ok(check(path, &options(&settings)?)?.to_json()))
}

#[pyfunction]
fn main(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| roomgraph_cli::main(arguments))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(check, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)?;
    module.add_class::<Model>()
}
