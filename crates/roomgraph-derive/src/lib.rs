//! Derives cells, boundaries and their dual graphs from what the inputs state.
//!
//! | Stage | Gives |
//! |---|---|
//! | `linework` | Rooms, doors and walls, where an input is only lines and text |
//! | `georeference` | The features in metres about an origin, and the way back |
//! | `recognise` | The elements: rooms, doorways, flights, barriers and obstacles, on levels |
//! | `join` | The elements with the rows of the user's tables |
//! | `spaces` | Valid solids that do not overlap |
//! | `topology` | The contacts between spaces, and the two sides of each door |
//! | `classify` | The kind and level of each space, and the ground of each building |
//! | `connect` | The connections: doors, exits, open passages, and between floors |
//! | `correct` | The spaces and the connections as the user's corrections change them |
//! | `primal` | Cells and boundaries in the chosen door and wall model, and parts of corridors |
//! | `dual` | Nodes, edges, layers, links and anchors |
//! | `import` | A model of an input that states its own graph, in place of `recognise` and on |
//!
//! A stage is a folder, and a function from the values before it to a new one. Of another stage it
//! knows only the types of an earlier one's result; `tests/stages.rs` holds that. All may append to
//! the diagnostics, and only `correct` takes any back. Only this file calls a stage.

mod classify;
mod connect;
mod correct;
mod dual;
mod explain;
mod georeference;
mod import;
mod join;
mod linework;
mod no_rooms;
mod primal;
mod recognise;
#[cfg(test)]
mod samples;
mod shared;
mod spaces;
mod topology;

pub use explain::Explain;
pub use georeference::System;
pub use shared::adjacency::neighbours;
pub use shared::trust::assess_trust;

use connect::Findings;
use correct::{Plan, Uncorrected};
use georeference::Scene;
use import::Imported;
use linework::Interpreted;
use no_rooms::NoRooms;
use recognise::{Elements, Obstacle};
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::{Bounds, Xyz};
use roomgraph_model::indoor::Provenance;
use roomgraph_model::options::GeometryOutput;
use roomgraph_model::source::correction::Correction;
use roomgraph_model::source::document::Document;
use roomgraph_model::source::inputs::Inputs;
use roomgraph_model::source::join::Join;
use roomgraph_model::{Building, Code, Diagnostic, Error, IndoorModel, Options, Role};
use spaces::Spaces;
use topology::Topology;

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
    let (notes, explain) = (&mut Vec::new(), &mut explain);
    let Interpreted { buildings, pictures } =
        linework::interpret(inputs.building, options, explain.is_on());
    explain.linework(pictures);
    let building = buildings?;
    let venue = building.iter().fold(options.imdf.clone(), |all, own| all.or((*own.venue).clone()));
    let further = inputs.layers.iter().map(|(_, file)| file).chain(&inputs.outdoor);
    let meanings = building.iter().chain(further).map(|input| &input.attributes);
    recognise::report_attributes(
        meanings.chain(inputs.joins.iter().map(|join| &join.meanings)),
        options,
        notes,
    );
    let (building, document) = import::choose(building, options, notes)?;
    let no_rooms = NoRooms::of(&building);
    let mut scene = georeference::place(building, options, notes)?;
    let furniture =
        Vec::from_iter(scene.features.extract_if(.., |feature| feature.role == Role::Furniture));
    explain.georeference(&scene);

    let placement = scene.placement.clone();
    let is_network = import::is_network(&scene)?;
    if is_network || document.is_some() {
        recognise::report_categories(&[], options, notes);
    }
    let sites = scene.sites.iter().map(|site| site.name.clone()).collect();
    let provenance = document.as_ref().map_or(Provenance::Derived, |own| match own.has_rules {
        true => Provenance::Document,
        false => Provenance::Tables,
    });
    let edits = Edits { joins: &inputs.joins, corrections: &inputs.corrections };
    let (model, obstacles) = match document {
        _ if is_network => (from_network(scene, edits, options, notes, explain)?, Vec::new()),
        Some(document)
            if edits.corrections.is_empty() || document.geometry() == GeometryOutput::None =>
        {
            let document = join::document(document, edits.joins, &scene.sites, notes);
            let model = from_document(document, scene.frame, options, notes, explain)?;
            (correct::graph(model, edits.corrections, notes), Vec::new())
        }
        Some(document) => {
            from_corrected(document, scene, no_rooms, edits, options, notes, explain)?
        }
        None => from_features(scene, &no_rooms, edits, options, notes, explain)?,
    };
    let model = extended(model, &obstacles, inputs.layers, inputs.outdoor, options, notes)?;
    explain.dual(&model);
    shared::trust::sum_up(&model, notes);

    for position in notes.iter_mut().filter_map(|note| note.position.as_mut()) {
        let world = model.frame.to_world(Xyz::new(position[0], position[1], position[2]));
        *position = world.to_array().map(|v| (v * 1000.0).round() / 1000.0 + 0.0);
    }
    notes.sort_by_key(|note| note.code);
    correct::conclude(&model, notes);
    let joined_columns = inputs.joins.iter().flat_map(|join| &join.columns).cloned().collect();
    let joined_files = inputs.joins.iter().map(|join| join.file.to_string()).collect();

    let model = IndoorModel {
        placement,
        provenance,
        sites,
        venue,
        furniture,
        joined_files,
        joined_columns,
        options: options.clone(),
        ..model
    };
    Ok((model, std::mem::take(notes)))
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

/// What the user says over and above the inputs.
#[derive(Clone, Copy, Default)]
struct Edits<'a> {
    joins: &'a [Join],
    corrections: &'a [Correction],
}

fn from_features(
    Scene { frame, features, sites, .. }: Scene,
    no_rooms: &NoRooms,
    Edits { joins, corrections }: Edits,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
    explain: &mut Explain,
) -> Result<(IndoorModel, Vec<Obstacle>), Error> {
    let elements = recognise::recognise(features, options, notes);
    let elements = join::elements(elements, joins, &sites, notes);
    explain.recognise(&elements);
    let Elements { rooms, doorways, flights, walls, barriers, obstacles, hatches, surroundings } =
        elements;

    let spaces = spaces::build(rooms, walls, flights, &doorways, options, notes);
    if spaces.all.is_empty() {
        return Err(no_rooms.error(notes));
    }
    let is_local = frame.input.crs.is_none();
    let (mut plan, mut pending) = (Plan { spaces, doorways, obstacles }, None);
    if !corrections.is_empty() {
        // Entries name levels and doors as the user saw them, so those are derived once in silence.
        let (spaces, unheard) = (plan.spaces.all.clone(), &mut Vec::new());
        let topology = topology::find(&spaces, plan.doorways.clone(), options, unheard);
        let typed = classify::classify(spaces, &topology, &sites, is_local, options, unheard);
        let seen = Uncorrected { spaces: typed.spaces, doors: topology.doors };
        let corrected = correct::rooms(plan, seen, corrections, &frame, options, notes);
        (plan, pending) = (corrected.0, Some(corrected.1));
    }
    let Plan { spaces: Spaces { all: spaces, runs }, doorways, obstacles } = plan;
    explain.spaces(&spaces);

    let topology = topology::find(&spaces, doorways, options, notes);
    explain.topology(&spaces, &topology);

    let classified = classify::classify(spaces, &topology, &sites, is_local, options, notes);
    explain.classify(&classified);

    let Topology { contacts, doors } = topology;
    let pending = pending.map(|pending| (pending, doors.clone()));
    let findings = Findings { contacts: &contacts, doors, barriers, runs, hatches, surroundings };
    let mut connections = connect::connect(&classified, findings, options, notes);
    if let Some((pending, doors)) = pending {
        let found = (&classified.spaces[..], &contacts);
        connections = correct::ways(pending, found, doors, connections, options, notes);
    }
    explain.connect(&classified, &connections);

    let cells = primal::shape(classified.spaces, contacts, connections, &obstacles, options, notes);
    let primal = primal::complete(cells, options)?;
    explain.primal(&primal);

    Ok((dual::build(primal, frame, options)?, obstacles))
}

fn from_network(
    mut scene: Scene,
    edits: Edits,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
    explain: &mut Explain,
) -> Result<IndoorModel, Error> {
    scene.features = join::features(scene.features, edits.joins, &scene.sites, notes);
    let model = explain.import(import::network(scene, options, notes)?);
    Ok(correct::graph(model, edits.corrections, notes))
}

/// Corrections reshape cells, so those of the file pass all stages again. Where that would give
/// another graph than the file states, further corrections restore it before the user's apply.
fn from_corrected(
    document: Document,
    mut scene: Scene,
    no_rooms: NoRooms,
    edits: Edits,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
    explain: &mut Explain,
) -> Result<(IndoorModel, Vec<Obstacle>), Error> {
    let (unheard, unseen, file) = (&mut Vec::new(), &mut Explain::default(), document.file.clone());
    let stated = from_document(document, scene.frame.clone(), options, unheard, unseen)?;
    scene.features.retain(|feature| !correct::is_restored(feature));
    correct::keep_rooms(&mut scene.features, &stated);
    let options = &correct::options_like(&stated, options);
    let (trial, _) =
        from_features(scene.clone(), &no_rooms, Edits::default(), options, unheard, unseen)?;
    let corrections = &[&correct::restoring(&stated, &trial), edits.corrections].concat();
    let made =
        from_features(scene, &no_rooms, Edits { corrections, ..edits }, options, notes, explain)?;
    correct::account_for_restoring(&file, notes);
    Ok(made)
}

fn from_document(
    document: Document,
    frame: Frame,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
    explain: &mut Explain,
) -> Result<IndoorModel, Error> {
    // The features only placed the frame. The cells that they stood for are not dropped.
    notes.retain(|note| note.code != Code::RoomDropped);
    match import::document(document, &frame, options, notes)? {
        Imported::Model(model) => Ok(explain.import(*model)),
        Imported::Cells(cells, geometry) => {
            let mut options = options.clone();
            options.geometry = geometry;
            let primal = primal::complete(cells, &options)?;
            explain.primal(&primal);
            dual::build(primal, frame, &options)
        }
    }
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
