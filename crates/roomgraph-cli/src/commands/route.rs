//! `roomgraph route`.

use super::place_lists::{entries, list_file};
use crate::arguments::Route;
use crate::run::{self, Console, Failure};
use roomgraph::Format::{Csv, GeoPackage, GraphMl, Html, Imdf, Osm};

const FORMATS: &str = "a route is written as .gml, .json, .geojson, .glb, .svg or .html";

pub fn run(arguments: &Route, console: Console) -> Result<(), Failure> {
    let formats = run::formats(&arguments.output, &[GeoPackage, GraphMl, Csv, Imdf, Osm], FORMATS)?;
    let options = run::walking(&arguments.walk, |options| {
        options.by = arguments.by.unwrap_or(options.by);
        options.for_page = formats.contains(&Html);
    })?;
    let to = entries(&arguments.to)?;
    let lists = Vec::from_iter(arguments.to.iter().filter_map(|set| list_file(set)));
    let (model, mut outputs) =
        run::walked_model(&arguments.walk, &options, &arguments.output, &lists, console)?;
    let route = model.route_to_nearest(&arguments.from, &to, &options)?;

    for (path, format) in arguments.output.iter().zip(formats) {
        outputs.add(path, |out| route.write(format, out))?;
    }
    outputs.commit()?;
    console.print(&if console.json { route.to_json() } else { format!("{route}\n") })
}
