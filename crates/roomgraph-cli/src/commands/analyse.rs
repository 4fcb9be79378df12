//! `roomgraph analyse`.

use crate::arguments::Analyse;
use crate::run::{self, Console, Failure};
use roomgraph::Format::{Glb, GraphMl, Html, Imdf, IndoorGml, Osm};

const FORMATS: &str = "an analysis is written as .json, .csv, .geojson, .gpkg, .svg or .html";

pub fn run(arguments: &Analyse, console: Console) -> Result<(), Failure> {
    let formats = run::formats(&arguments.output, &[IndoorGml, GraphMl, Imdf, Osm, Glb], FORMATS)?;
    let options = run::walking(&arguments.walk, |options| {
        options.max_egress = arguments.max_egress.or(options.max_egress);
        options.for_page = formats.contains(&Html);
    })?;
    let targets = Vec::from_iter(arguments.output.iter().chain(&arguments.summary).cloned());
    let (model, mut outputs) =
        run::walked_model(&arguments.walk, &options, &targets, &[], console)?;
    let analysis = model.analyse(&options)?;
    for (path, format) in arguments.output.iter().zip(formats) {
        outputs.add(path, |out| analysis.write(format, out))?;
    }
    if let Some(path) = &arguments.summary {
        outputs.add(path, |out| roomgraph::write_summary(analysis.buildings(), out))?;
    }
    outputs.commit()?;
    console.print(&if console.json { analysis.to_json() } else { format!("{analysis}\n") })?;
    let length = |room: &&roomgraph::RoomAnalysis| room.egress.unwrap_or(f64::INFINITY);
    let worst = analysis.too_far().max_by(|a, b| length(a).total_cmp(&length(b)));
    let Some((worst, most)) = worst.zip(options.max_egress) else { return Ok(()) };
    Err(Failure::Failed(format!(
        "rooms with no way out within {most} m: {}; {:?} has {}",
        analysis.too_far().count(),
        worst.id.as_ref().or(worst.name.as_ref()).unwrap_or(&worst.key),
        worst.egress.map_or("none at all".to_owned(), |metres| format!("{metres:.1} m"))
    )))
}
