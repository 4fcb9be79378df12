//! Derives cells, boundaries and their dual graphs from what the inputs state.
//!
//! There is a module for each stage, and [`derive`] calls them in order.

pub mod access;
mod adjacency;
mod barriers;
mod boundaries;
mod door_model;
mod doors;
mod dual;
mod flights;
mod frame;
mod ids;
mod kinds;
mod layers;
mod levels;
mod limits;
mod link;
mod obstacles;
mod overlaps;
mod passages;
mod reach;
mod spaces;
mod storeys;
mod subdivide;
pub mod units;
mod vertical;

use roomgraph_geometry::Xyz;
use roomgraph_model::{Building, Diagnostic, Error, IndoorModel, Options, Primal};

/// The model of all the inputs together, and an account of how it came about.
pub fn derive(
    inputs: Vec<Building>,
    options: &Options,
) -> Result<(IndoorModel, Vec<Diagnostic>), Error> {
    let mut notes = Vec::new();
    let mut scene = frame::place(inputs, options, &mut notes)?;
    kinds::tell_entrance_halls(&mut scene.features);
    kinds::tell_files_of_doors(&mut scene.features, options, &mut notes);
    ids::check(&scene.features, &mut notes);
    storeys::stack(&mut scene.features, options, &mut notes);
    let mut spaces = spaces::build(&scene.features, options, &mut notes)?;
    kinds::from_words(&mut spaces, &scene.features);
    let mut grounds = levels::assign(&mut spaces, &scene);
    let mut climbs = flights::install(&mut spaces, &scene.features, &mut notes);
    let adjacency = adjacency::Adjacency::new(&spaces.cells, options.max_wall);
    let doors =
        doors::find(&spaces, &scene.features, &adjacency, &mut grounds, options, &mut notes);
    levels::number_from_ground(&mut spaces, &scene.features, &grounds, &mut notes);
    let neighbours = options.infer_doors.then_some(&adjacency);
    kinds::from_shape(&mut spaces, &scene.features, &doors, neighbours, &mut notes);
    let mut ways = passages::find(&spaces, &scene.features, &adjacency, doors, options, &mut notes);
    if options.infer_doors {
        doors::infer::add(&mut ways, &spaces.cells, &adjacency, options, &mut notes);
    }
    vertical::join(&spaces, &scene.features, &mut climbs, &mut notes);
    let obstacles = obstacles::find(&scene.features);
    drop(scene.features);
    let mut shaped = door_model::apply(spaces.cells, adjacency, ways, climbs, options, &mut notes);
    obstacles::keep_off(&mut shaped.cells, &obstacles);
    let boundaries = boundaries::passable(&shaped, options, &mut notes);
    let primal = Primal { cells: shaped.cells, boundaries };
    reach::check(&primal, &mut notes);
    let divided = options.subdivide.map(|_| subdivide::divide(&primal, options));
    let model = layers::assemble(primal, divided, scene.frame, shaped.thick_doors, options)?;

    for position in notes.iter_mut().filter_map(|note| note.position.as_mut()) {
        let world = model.frame.to_world(Xyz::new(position[0], position[1], position[2]));
        *position = world.to_array().map(|v| (v * 1000.0).round() / 1000.0 + 0.0);
    }
    notes.sort_by_key(|note| note.code);
    Ok((model, notes))
}
