//! What the Python package needs of the library. Options come as JSON, and every call that takes
//! time lets other Python threads run.

mod threads;

use pyo3::IntoPyObjectExt;
use pyo3::prelude::*;
use pyo3::pybacked::PyBackedBytes;
use rayon::prelude::*;
use roomgraph::columns::{Columns, Field};
use roomgraph::{Converter, Error, Format, Options, Trip};
use std::ffi::OsString;
use std::io::{self, Write};
use std::path::PathBuf;

#[global_allocator]
static ALLOCATOR: mimalloc::MiMalloc = mimalloc::MiMalloc;

/// The config file, and the options that override it, as JSON.
type Settings = (Option<PathBuf>, String);

/// The names of a matrix's starts and goals, and its lengths and seconds row by row.
type Trips = (Vec<String>, Vec<String>, Vec<Option<(f64, f64, String)>>, bool);

/// The name, type and values of each column; the geometry type; the geometries' parts; the CRS.
type Table = (Vec<(String, &'static str, Vec<Py<PyAny>>)>, &'static str, Parts, Option<String>);
type Parts = Vec<(usize, Vec<f64>)>;

type Ends = (String, String);
type Sets = (Vec<String>, Vec<String>);

/// Where to write. With none, the HTML page is returned.
type File = Option<PathBuf>;

#[derive(FromPyObject)]
enum Target {
    Room(String),
    Point([f64; 3]),
}

#[derive(FromPyObject)]
enum Input {
    Named(String, PyBackedBytes),
    File(PathBuf),
}

fn options((config, json): &Settings) -> Result<Options, Error> {
    roomgraph::options_from_json(config.as_deref(), json)
}

fn converter(inputs: Vec<Input>, settings: &Settings) -> Result<Converter, Error> {
    let add = |converter: Converter, input: Input| match input {
        Input::Named(name, content) => converter.bytes(&name, content.to_vec()),
        Input::File(path) => converter.file(path),
    };
    Ok(inputs.into_iter().fold(Converter::new(options(settings)?), add))
}

fn table(py: Python, Columns { columns, geometry, parts, crs }: Columns) -> PyResult<Table> {
    let value = |field| match field {
        Some(Field::Integer(number)) => number.into_py_any(py),
        Some(Field::Real(number)) => number.into_py_any(py),
        Some(Field::Boolean(truth)) => truth.into_py_any(py),
        Some(Field::Text(text)) => text.into_py_any(py),
        None => Ok(py.None()),
    };
    let columns = columns.into_iter().map(|(name, kind, fields)| {
        Ok((name, kind, fields.into_iter().map(value).collect::<PyResult<_>>()?))
    });
    Ok((columns.collect::<PyResult<_>>()?, geometry, parts, crs))
}

/// Does the work without the interpreter's lock, and raises its error as the exception of its kind.
fn run<T: Send>(py: Python, work: impl FnOnce() -> Result<T, Error> + Send) -> PyResult<T> {
    py.detach(|| threads::install(work)).or_else(|error| {
        let (kind, message) = (format!("{:?}", error.kind()), error.to_string());
        let parts = (kind, message, error.file, error.place, error.cause);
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

#[pyclass(frozen, module = "roomgraph._native")]
struct Model(roomgraph::Model);

#[pymethods]
impl Model {
    #[new]
    fn new(py: Python, inputs: Vec<Input>, settings: Settings) -> PyResult<Self> {
        run(py, || converter(inputs, &settings)?.convert().map(Self))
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

    fn tables(&self, py: Python, names: Vec<String>) -> PyResult<Vec<Table>> {
        run(py, || Ok(self.0.tables(&names)))?.into_iter().map(|each| table(py, each)).collect()
    }

    fn route(&self, py: Python, ends: Ends, settings: Settings) -> PyResult<(String, String)> {
        let route = run(py, || self.0.route(ends.0, ends.1, &options(&settings)?))?;
        Ok((route.to_json(), route.to_string()))
    }

    fn write_route(
        &self,
        py: Python,
        ends: Ends,
        settings: Settings,
        path: File,
    ) -> PyResult<String> {
        run(py, || {
            let route = self.0.route(ends.0, ends.1, &options(&settings)?)?;
            emit(&self.0, path, |format, out| route.write(format, out))
        })
    }

    fn analyse(&self, py: Python, settings: Settings) -> PyResult<(String, String, Vec<String>)> {
        run(py, || {
            let analysis = self.0.analyse(&options(&settings)?)?;
            let too_far = analysis.too_far().map(|room| room.key.clone()).collect();
            Ok((analysis.to_json(), analysis.to_string(), too_far))
        })
    }

    fn analysis_tables(&self, py: Python, settings: Settings) -> PyResult<Vec<Table>> {
        let names = ["room", "door"].map(String::from);
        let tables = run(py, || Ok(self.0.analyse(&options(&settings)?)?.tables(&names)))?;
        tables.into_iter().map(|each| table(py, each)).collect()
    }

    fn write_analysis(&self, py: Python, settings: Settings, path: File) -> PyResult<String> {
        run(py, || {
            let analysis = self.0.analyse(&options(&settings)?)?;
            emit(&self.0, path, |format, out| analysis.write(format, out))
        })
    }

    fn matrix(&self, py: Python, sets: Sets, settings: Settings) -> PyResult<Trips> {
        run(py, || {
            let matrix = self.0.matrix(&sets.0, &sets.1, &options(&settings)?)?;
            let (starts, goals) = (matrix.starts().to_vec(), matrix.goals().to_vec());
            let trips = (0..starts.len()).into_par_iter().flat_map_iter(|start| matrix.row(start));
            let fields = |trip: Trip| (trip.length, trip.seconds, trip.assumed.to_string());
            let trips = trips.map(|trip| trip.map(fields)).collect();
            Ok((starts, goals, trips, matrix.may_assume_passage()))
        })
    }

    fn write_matrix(
        &self,
        py: Python,
        sets: Sets,
        settings: Settings,
        path: PathBuf,
    ) -> PyResult<String> {
        run(py, || {
            let matrix = self.0.matrix(&sets.0, &sets.1, &options(&settings)?)?;
            emit(&self.0, Some(path), |format, out| match format {
                Format::Csv => matrix.write_csv(out),
                _ => Err(io::Error::other("a matrix is written as .csv")),
            })
        })
    }

    fn locate(
        &self,
        py: Python,
        target: Target,
        references: Vec<String>,
        settings: Settings,
    ) -> PyResult<String> {
        let references = Vec::from_iter(references.iter().map(String::as_str));
        let location = run(py, || match target {
            Target::Room(room) => self.0.locate_room(&room, &references, &options(&settings)?),
            Target::Point(point) => self.0.locate(point, &references, &options(&settings)?),
        });
        Ok(location?.to_json())
    }

    fn diff(&self, py: Python, new: &Self, html: File) -> PyResult<String> {
        run(py, || {
            let (difference, mut outputs) = (roomgraph::diff(&self.0, &new.0)?, self.0.outputs());
            outputs.protect_inputs_of(&new.0);
            if let Some(path) = html {
                outputs.add(&path, |out| roomgraph::write_difference(&difference, out))?;
            }
            outputs.commit()?;
            Ok(difference.to_json())
        })
    }
}

#[pyfunction]
fn check(py: Python, path: PathBuf, settings: Settings, exact: bool) -> PyResult<String> {
    let check = if exact { roomgraph::check_exactly } else { roomgraph::check_with };
    run(py, || Ok(check(path, &options(&settings)?)?.to_json()))
}

#[pyfunction]
fn info(py: Python, inputs: Vec<Input>, settings: Settings) -> PyResult<String> {
    run(py, || Ok(converter(inputs, &settings)?.info()?.to_json()))
}

#[pyfunction]
fn main(py: Python, arguments: Vec<OsString>) -> u8 {
    py.detach(|| roomgraph_cli::main(arguments))
}

#[pymodule]
fn _native(module: &Bound<PyModule>) -> PyResult<()> {
    module.add("__version__", env!("CARGO_PKG_VERSION"))?;
    module.add_function(wrap_pyfunction!(check, module)?)?;
    module.add_function(wrap_pyfunction!(info, module)?)?;
    module.add_function(wrap_pyfunction!(main, module)?)?;
    module.add_class::<Model>()
}
