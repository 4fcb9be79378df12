//! `roomgraph route`.

use crate::arguments::Route;
use crate::run::{self, Console, Failure};
use roomgraph::{Format, Outputs};

pub fn run(arguments: &Route, console: Console) -> Result<(), Failure> {
    let formats = arguments
        .output
        .iter()
        .map(Format::of)
        .collect::<Result<Vec<_>, _>>()
        .map_err(Failure::usage)?;
    if formats.iter().any(|format| matches!(format, Format::GeoPackage | Format::GraphMl)) {
        return Err(Failure::usage("a route is written as .gml, .json, .geojson, .svg or .html"));
    }
    let mut options = run::options(&arguments.inputs)?;
    run::check_targets(&arguments.inputs, &options, &arguments.output)?;
    options.clearance = arguments.clearance.unwrap_or(options.clearance);
    options.validate().map_err(Failure::usage)?;
    // A route runs over the floors themselves and round the furniture, and has no use for parts.
    (options.subdivide, options.objects) = (None, true);

    let model = run::model(&arguments.inputs, &options, console)?;
    let route = model.route(&arguments.from, &arguments.to, &options)?;
    let mut outputs = Outputs::new();
    for (path, format) in arguments.output.iter().zip(formats) {
        outputs.add(path, |out| route.write(format, out))?;
    }
    outputs.commit()?;
    console.print(&if console.json { route.to_json() } else { format!("{route}\n") })
}
