//! Derives cells, boundaries and their dual graphs from what the inputs state.
//!
//! | Stage | Gives |
//! |---|---|
//! | `linework` | Rooms, doors and walls, where an input is only lines and text |
//! | `georeference` | The features in metres about an origin, and the way back |
//! | `split` | The features of each building. The stages up to `primal` run for each building by itself. |
//! | `recognise` | The elements: rooms, doorways, flights, barriers and obstacles, on levels |
//! | `join` | The elements with the rows of the user's tables |
//! | `spaces` | Valid solids that do not overlap |
//! | `topology` | The contacts between spaces, and the two sides of each door |
//! | `classify` | The kind and level of each space, and the ground of each building |
//! | `connect` | The connections: doors, exits, open passages, and between floors |
//! | `correct` | The user's corrections, applied to the spaces before `topology` and to the connections after `connect` |
//! | `primal` | Cells and boundaries in the chosen door and wall model, and parts of corridors |
//! | `dual` | Nodes, edges, layers, links and anchors |
//! | `import` | A model of an input that states its own graph, in place of `recognise` and on |
//!
//! A stage is a folder, and a function from the values before it to a new one. Of another stage it
//! knows only the types of an earlier one's result; `tests/stages.rs` holds that. All may append to
//! the diagnostics, and none removes any. Only this file, `estate` and `pipeline` call a stage.
//! Code that several stages use is in `shared`.

mod classify;
mod connect;
mod correct;
mod dual;
mod enclose;
mod estate;
mod explain;
mod georeference;
mod import;
mod join;
mod linework;
mod no_rooms;
mod pipeline;
mod primal;
mod recognise;
#[cfg(test)]
mod samples;
mod shared;
mod spaces;
mod split;
mod topology;
mod underlay;

pub use explain::Explain;
pub use georeference::System;
pub use shared::adjacency::neighbours;
pub use shared::trust::{assess_buildings, assess_trust};

use estate::Amendments;
use import::Imported;
use itertools::Itertools;
use linework::Interpreted;
use no_rooms::NoRooms;
use pipeline::Pipeline;
use recognise::Obstacle;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::{Bounds, Xyz};
use roomgraph_model::indoor::Provenance;
use roomgraph_model::source::correction::Fix;
use roomgraph_model::source::inputs::Inputs;
use roomgraph_model::source::site::Site;
use roomgraph_model::{Building, Diagnostic, Error, IndoorModel, Options, Role};
use std::sync::Arc;

/// The inputs as the derivation would take them, each with the system that it is read in.
pub fn survey(
    mut inputs: Vec<Building>,
    options: &Options,
    mut explain: Explain,
) -> Result<Vec<(Building, System)>, Error> {
    inputs
        .iter_mut()
        .for_each(|input| input.features.retain(|feature| feature.role != Role::Furniture));
    let Interpreted { buildings, pictures } = linework::interpret(inputs, options, explain.is_on());
    let systems =
        buildings.as_ref().map(|inputs| georeference::systems(inputs, options)).unwrap_or_default();
    explain.survey(pictures, buildings.iter().flatten().zip(&systems));
    let inputs = buildings?;
    Ok(inputs.into_iter().zip(systems).collect())
}

/// The model of all the inputs together, and an account of how it came about.
pub fn derive(
    inputs: Inputs,
    options: &Options,
    mut explain: Explain,
) -> Result<(IndoorModel, Vec<Diagnostic>), Error> {
    let is_asked = inputs.corrections.iter().any(|entry| matches!(entry.fix, Fix::InferDoors));
    let (mut options, mut diagnostics) = (options.clone(), Vec::new());
    options.infer_doors |= is_asked;
    let options = &options;
    let (notes, explain) = (&mut diagnostics, &mut explain);
    let Interpreted { buildings, pictures } =
        linework::interpret(inputs.building, options, explain.is_on());
    explain.linework(pictures);
    let mut building = buildings?;
    let venue =
        building.iter().fold(options.imdf.clone(), |all, input| all.or((*input.venue).clone()));
    let further = inputs.layers.iter().map(|(_, file)| file).chain(&inputs.outdoor);
    let meanings = building.iter().chain(further).map(|input| &input.attributes);
    recognise::report_attributes(
        meanings.chain(inputs.joins.iter().map(|join| &join.meanings)),
        options,
        notes,
    );
    import::choose(&mut building, options, notes)?;
    let (no_rooms, file) = (
        NoRooms::of(&building),
        building.first().map(|input| input.file.clone()).unwrap_or_default(),
    );
    let mut scene = georeference::place(building, options, notes)?;
    let furniture =
        Vec::from_iter(scene.features.extract_if(.., |feature| feature.role == Role::Furniture));
    explain.georeference(&scene);

    let additions = correct::Additions::of(&inputs.corrections, &scene.frame);
    scene.features.retain(|feature| {
        feature.role != Role::Label
            || !feature.first_point().is_some_and(|at| additions.cover(at, &feature.levels))
    });
    let mut underlays = std::mem::take(&mut scene.underlays);
    notes.extend(underlay::report_dropped(&underlays, &additions));
    if options.for_page {
        underlays.extend(underlay::of_features(&scene.features, &underlays));
    }
    let placement = scene.placement.clone();
    let (is_network, document) = (import::is_network(&scene)?, scene.document.take());
    if is_network || document.is_some() {
        recognise::report_categories(&[], options, notes);
    }

    let provenance =
        document.as_ref().map_or(Provenance::Derived, |document| match document.has_rules {
            true => Provenance::Document,
            false => Provenance::Tables,
        });
    let amendments = Amendments { joins: &inputs.joins, corrections: &inputs.corrections };
    let sites = scene.sites.clone();
    let (model, obstacles) = match document {
        _ if is_network => {
            scene.features = join::features(scene.features, &inputs.joins, &sites, notes);
            let imported = import::network(scene, options, notes)?;
            (stated(imported, &file, &sites, amendments, options, explain, notes)?, Vec::new())
        }
        Some(document) => {
            let document = join::document(*document, &inputs.joins, &sites, notes);
            let imported = import::document(document, &scene.frame, options, notes)?;
            (stated(imported, &file, &sites, amendments, options, explain, notes)?, Vec::new())
        }
        None => estate::derive(scene, amendments, &no_rooms, options, explain, notes)?,
    };
    let model = extended(model, &obstacles, inputs.layers, inputs.outdoor, options, notes)?;
    explain.dual(&model);

    correct::describe(&model, &inputs.corrections, notes);
    notes.iter_mut().for_each(|note| to_output(note, &model.frame));
    notes.sort_by_key(|note| note.code);

    let joined_columns = inputs.joins.iter().flat_map(|join| &join.columns).cloned().collect();
    let joined_files = inputs.joins.iter().map(|join| join.file.to_string()).collect();

    let mut named = model
        .building()
        .0
        .iter()
        .map(|cell| cell.site)
        .filter(|site| model.sites.get(site.0).is_some_and(Option::is_some));
    let has_named_buildings = !named.all_equal();
    let model = IndoorModel {
        placement,
        has_named_buildings,
        provenance,
        venue,
        furniture,
        underlays,
        joined_files,
        joined_columns,
        options: options.clone(),
        ..model
    };
    correct::suggest(&model, notes);
    Ok((model, diagnostics))
}

/// Takes the position of a diagnostic from the working frame to the output's coordinates.
fn to_output(note: &mut Diagnostic, frame: &Frame) {
    let world = note.position.map(|[x, y, z]| frame.to_world(Xyz::new(x, y, z)));
    note.position =
        world.map(|point| point.to_array().map(|v| (v * 1000.0).round() / 1000.0 + 0.0));
    note.cases.iter_mut().for_each(|case| to_output(case, frame));
}

/// The model of an input that states its own graph.
fn stated(
    imported: Imported,
    file: &Arc<str>,
    sites: &[Site],
    amendments: Amendments,
    options: &Options,
    explain: &mut Explain,
    notes: &mut Vec<Diagnostic>,
) -> Result<IndoorModel, Error> {
    let frame = imported.model.frame.clone();
    let mut run = Pipeline::new(sites.to_vec(), &frame, options, explain.sketches());
    run.corrections = amendments.corrections.to_vec();
    let model = run.stated_graph(imported, file, explain)?;
    notes.append(&mut run.notes);
    // The cells of a network have no shapes in which to seek a cause.
    let building = if model.is_network() { Default::default() } else { model.undivided() };
    let find_sites = || pipeline::stated_door_sites(&model, options);
    let door_sites = options.for_page.then(find_sites);
    let walls = || door_sites.as_deref().map_or_else(|| find_sites().into(), Into::into);
    let unused_doors = shared::causes::report(building, walls, run.doubts, options, notes);
    Ok(IndoorModel {
        sites: sites.iter().map(|site| site.name.clone()).collect(),
        unused_doors,
        door_sites: door_sites.unwrap_or_default(),
        ..model
    })
}

/// Takes the model's furniture out of the floors that routes run on. Only the first call does work.
pub fn furnish(model: &IndoorModel) {
    // The work is parallel, and so must not hold the lock of the cell.
    if model.furniture.is_empty() || model.furnished.get().is_some() {
        return;
    }
    let mut cells = model.undivided().0.to_vec();
    primal::keep_off(&mut cells, &recognise::obstacles(&model.furniture), &mut Vec::new());
    _ = model.furnished.set(cells);
}

/// The files of further layers and of the outdoor network go through the first stages by themselves.
fn extended(
    model: IndoorModel,
    obstacles: &[Obstacle],
    layers: Vec<(String, Building)>,
    outdoor: Vec<Building>,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<IndoorModel, Error> {
    let bounds = model.building().0.iter().map(|cell| cell.volume.bounds());
    let bounds = bounds.fold(Bounds::EMPTY, Bounds::join);
    let mut companions = |files: Vec<Building>, reach: f64| {
        let files = linework::interpret(files, options, false).buildings?;
        Ok::<_, Error>(georeference::companions(files, &model.frame, bounds, reach, notes))
    };
    let (names, files): (Vec<String>, Vec<Building>) = layers.into_iter().unzip();
    let layers = names.into_iter().zip(companions(files, 0.0)?).collect();
    let outdoor = companions(outdoor, options.max_anchor_distance)?;
    dual::extend(model, obstacles, layers, outdoor, options, notes)
}
