//! `roomgraph route`.

use crate::arguments::Route;
use crate::run::{self, Console, Failure};
use roomgraph::Format::{Csv, GeoPackage, GraphMl, Imdf};

const FORMATS: &str = "a route is written as .gml, .json, .geojson, .svg or .html";

pub fn run(arguments: &Route, console: Console) -> Result<(), Failure> {
    let formats = run::formats(&arguments.output, &[GeoPackage, GraphMl, Csv, Imdf], FORMATS)?;
    let options =
        run::walking(&arguments.walk, |options| options.by = arguments.by.unwrap_or(options.by))?;
    let (model, mut outputs) =
        run::walked_model(&arguments.walk, &options, &arguments.output, &[], console)?;
    let route = model.route(&arguments.from, &arguments.to, &options)?;

    for (path, format) in arguments.output.iter().zip(formats) {
        outputs.add(path, |out| route.write(format, out))?;
    }
    outputs.commit()?;
    console.print(&if console.json { route.to_json() } else { format!("{route}\n") })
}
