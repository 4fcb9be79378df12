//! `roomgraph locate`.

use crate::arguments::Locate;
use crate::run::{self, Console, Failure};
use roomgraph::{Candidate, Format};

pub fn run(arguments: &Locate, console: Console) -> Result<(), Failure> {
    if let Some(path) = &arguments.output
        && Format::of(path) != Ok(Format::IndoorGml)
    {
        let cause = format!("{}: a location is written as .gml or .xml", path.display());
        return Err(Failure::usage(cause));
    }
    let mut options = run::options(&arguments.inputs)?;
    run::check_targets(&arguments.inputs, &options, &arguments.output)?;
    options.facing = arguments.facing.unwrap_or(options.facing);
    options.validate().map_err(Failure::usage)?;
    let model = run::model(&arguments.inputs, &options, console)?;
    let mut outputs = model.outputs();
    outputs.check(&arguments.output).map_err(Failure::usage)?;

    let [references, seen] = [&arguments.reference, &arguments.seen]
        .map(|names| names.iter().map(|name| name.trim()).collect::<Vec<_>>());
    let location = match (arguments.at, &arguments.room) {
        (Some(point), _) => model.locate(point, &references, &options)?,
        (_, Some(room)) => model.locate_room(room, &references, &options)?,
        _ => return list(&model.rooms_receiving(&seen, &options)?, &seen, console),
    };
    if let Some(path) = &arguments.output {
        outputs.add(path, |out| out.write_all(location.to_gml().as_bytes()))?;
        outputs.commit()?;
    }
    console.print(&if console.json { location.to_json() } else { location.to_string() })
}

fn list(rooms: &[Candidate], seen: &[&str], console: Console) -> Result<(), Failure> {
    let line = |room: &Candidate| {
        let name = room.name.as_ref().filter(|name| **name != room.id);
        let name = name.map(|name| format!(" ({name})")).unwrap_or_default();
        let word = if room.level.to_lowercase().starts_with("level") { "" } else { "level " };
        let line = format!("{}{name}, {word}{}: {:.1} m²", room.id, room.level, room.area);
        line.replace(char::is_control, " ") + "\n"
    };
    let cells: Vec<&String> = rooms.iter().map(|room| &room.id).collect();
    console.print(&match console.json {
        true => format!("{:#}\n", serde_json::json!({"cells": cells, "rooms": rooms})),
        false => rooms.iter().map(line).collect(),
    })?;
    if rooms.is_empty() {
        return Err(format!("no room receives exactly these sensors: {}", seen.join(", ")).into());
    }
    Ok(())
}
