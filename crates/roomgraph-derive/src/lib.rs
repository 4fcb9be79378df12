//! Derives cells, boundaries and their dual graphs from what the inputs state.
//!
//! There is a module for each stage, and [`derive`] calls them in order.

pub mod access;
mod adjacency;
mod anchors;
mod barriers;
mod beside;
mod boundaries;
mod door_model;
mod doors;
mod dual;
mod enclosed;
mod flights;
mod frame;
mod ids;
mod import;
mod kinds;
mod layers;
mod levels;
mod limits;
mod link;
mod network;
mod obstacles;
mod overlaps;
mod passages;
mod placement;
mod reach;
mod spaces;
mod storeys;
mod strokes;
mod subdivide;
mod themes;
pub mod units;
mod vertical;

pub use adjacency::neighbours;
pub use import::volumes_of;
pub use limits::{MAX_SLAB, SAME_FLOOR};
use rayon::prelude::*;
use roomgraph_geometry::Xyz;
use roomgraph_model::building::Inputs;
use roomgraph_model::{Diagnostic, Error, Feature, IndoorModel, Options, Place, Primal, Role};

/// The model of all the inputs together, and an account of how it came about.
pub fn derive(
    mut inputs: Inputs,
    options: &Options,
) -> Result<(IndoorModel, Vec<Diagnostic>), Error> {
    let mut notes = Vec::new();
    let document = import::choose(&mut inputs.building, options, &mut notes)?;
    let scene = frame::place(inputs.building, options, &mut notes)?;
    let path = scene.features.iter().find(|feature| feature.role == Role::Path);
    if let Some(path) =
        path.filter(|_| scene.features.iter().any(|feature| feature.role.is_space()))
    {
        let cause = "a pedestrian network and rooms make no one model; to tie exits to it, give it with --outdoor";
        return Err(Error::in_file(&path.source.file, Place::File, cause));
    }
    let model = if path.is_some() {
        network::map(scene, options, &mut notes)?
    } else {
        let (mut model, obstacles) = match document {
            Some(document) => (import::model(document, scene, options, &mut notes)?, Vec::new()),
            None => from_floors(scene, options, &mut notes)?,
        };
        themes::add(&mut model, inputs.layers, &obstacles, options, &mut notes);
        anchors::tie(&mut model, inputs.outdoor, options, &mut notes)?;
        model
    };
    for position in notes.iter_mut().filter_map(|note| note.position.as_mut()) {
        let world = model.frame.to_world(Xyz::new(position[0], position[1], position[2]));
        *position = world.to_array().map(|v| (v * 1000.0).round() / 1000.0 + 0.0);
    }
    notes.sort_by_key(|note| note.code);
    Ok((model, notes))
}

fn from_floors(
    mut scene: frame::Scene,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<(IndoorModel, Vec<obstacles::Obstacle>), Error> {
    kinds::tell_rooms_by_size(&mut scene.features, notes);
    kinds::tell_entrance_halls(&mut scene.features);
    kinds::tell_files_of_doors(&mut scene.features, options, notes);
    ids::check(&scene.features, notes);
    strokes::widen(&mut scene.features, notes);
    enclosed::add(&mut scene.features, options, notes);
    storeys::stack(&mut scene.features, options, notes);
    let (leaves, barriers) =
        (doors::leaf::all(&scene.features), barriers::Barriers::new(&scene.features));
    release(&mut scene.features, |role| {
        role.is_doorway() || matches!(role, Role::Wall | Role::Window)
    });
    let mut spaces = spaces::build(&mut scene.features, options, notes)?;

    kinds::from_words(&mut spaces, &scene.features);
    let mut grounds = levels::assign(&mut spaces, &scene, options.ground_height);
    let mut climbs = flights::install(&mut spaces, &scene.features, &leaves, notes);
    let adjacency = adjacency::Adjacency::new(&spaces.cells, options.max_wall);
    let doors =
        doors::find(&spaces, &scene.features, leaves, &adjacency, &mut grounds, options, notes);

    levels::number_from_ground(&mut spaces, &scene.features, &grounds, notes);
    let neighbours = options.infer_doors.then_some(&adjacency);
    kinds::from_shape(&mut spaces, &scene.features, &doors, neighbours, notes);
    kinds::from_stairs(&mut spaces, &scene.features, &doors, &adjacency, options, notes);
    let mut ways =
        passages::find(&spaces, &scene.features, barriers, &adjacency, doors, options, notes);
    doors::infer::add(&mut ways, &spaces, &scene.features, &adjacency, options, notes);
    vertical::join(&spaces, &scene.features, &mut climbs, notes);
    let obstacles = obstacles::find(&scene.features);
    scene.features.into_par_iter().for_each(drop);
    let mut shaped = door_model::apply(spaces.cells, adjacency, ways, climbs, options, notes);
    obstacles::keep_off(&mut shaped.cells, &obstacles, notes);
    let boundaries = boundaries::passable(&shaped, options, notes);
    shaped.links.into_par_iter().for_each(drop);
    let primal = Primal { cells: shaped.cells, boundaries };
    reach::check(&primal, notes);
    let divided = options.subdivide.map(|_| subdivide::divide(&primal, options));
    let model = layers::assemble(primal, divided, scene.frame, shaped.thick_doors, options)?;
    Ok((IndoorModel { placement: scene.placement, ..model }, obstacles))
}

/// Frees the faces that have become leaves and barriers.
fn release(features: &mut [Feature], is_used_up: fn(Role) -> bool) {
    features
        .iter_mut()
        .filter(|feature| is_used_up(feature.role))
        .for_each(|feature| feature.geometry.free_faces());
}
