//! `roomgraph route`.

use crate::arguments::Route;
use crate::run::{self, Console, Failure};
use roomgraph::Format;

pub fn run(arguments: &Route, console: Console) -> Result<(), Failure> {
    let formats = arguments
        .output
        .iter()
        .map(Format::of)
        .collect::<Result<Vec<_>, _>>()
        .map_err(Failure::usage)?;
    if formats.iter().any(|format| {
        matches!(format, Format::GeoPackage | Format::GraphMl | Format::Csv | Format::Imdf)
    }) {
        return Err(Failure::usage("a route is written as .gml, .json, .geojson, .svg or .html"));
    }
    let options = run::walking(&arguments.walk, |own| own.by = arguments.by.unwrap_or(own.by))?;
    let (model, mut outputs) =
        run::walked_model(&arguments.walk, &options, &arguments.output, &[], console)?;
    let route = model.route(&arguments.from, &arguments.to, &options)?;

    for (path, format) in arguments.output.iter().zip(formats) {
        outputs.add(path, |out| route.write(format, out))?;
    }
    outputs.commit()?;
    console.print(&if console.json { route.to_json() } else { format!("{route}\n") })
}
