//! Turns input features into building elements: rooms, doorways, flights, walls and obstacles.
//!
//! Takes the features of a scene and gives [`Elements`]. In this order, it applies the user's
//! category mappings; corrects roles that contradict a feature's size; gives an area to stairs
//! drawn as lines and to indoor footways; derives missing rooms from walls; and gives each 2D
//! feature a level, an elevation and a height. The kind of a room comes from its stated type, else
//! from its category, else from its name.
//!
//! Invariant: every room and door with a geometry becomes an element, and every 2D room has a
//! height.

mod barriers;
mod closures;
mod concourses;
mod doorways;
mod elements;
mod features;
mod footways;
mod inheritance;
mod mappings;
mod obstacles;
mod roles;
mod rooms_from_plan;
mod rooms_from_solids;
mod stair_symbols;
mod storeys;
mod surroundings;
#[cfg(test)]
mod tests;
mod treads;
mod validation;

pub(crate) use barriers::Barriers;
pub(crate) use elements::{
    Body, Doorway, DoorwayKind, Elements, Flight, Leaf, Obstacle, ObstacleKind, RoomAttributes,
    RoomId,
};
pub(crate) use mappings::{report_attributes, report_categories};
pub(crate) use obstacles::find as obstacles;
pub(crate) use surroundings::Surroundings;

use features::heights;
use rayon::iter::Either;
use rayon::prelude::*;
use roomgraph_geometry::planar::repair::repair;
use roomgraph_geometry::{Bounds, Face, Prism};
use roomgraph_model::source::kind::Purpose;
use roomgraph_model::{CellKind, Diagnostic, Feature, Geometry, Options, Role, SiteId, Source};
use roomgraph_rules::lexicon::vocabulary;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

pub(crate) fn recognise(
    mut features: Vec<Feature>,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Elements {
    mappings::apply(&mut features, options);
    closures::confirm(&mut features);
    roles::rooms_by_size(&mut features, notes);
    roles::entrance_halls(&mut features);
    roles::files_of_doors(&mut features, options, notes);
    validation::check_ids(&features, notes);
    treads::merge(&mut features, notes);
    stair_symbols::buffer(&mut features, notes);
    footways::apply(&mut features, notes);
    rooms_from_plan::add(&mut features, options, notes);
    concourses::add(&mut features, notes);
    rooms_from_solids::add(&mut features, options, notes);
    // The rooms that walls enclose have only now got their names.
    mappings::apply(&mut features, options);
    let unused_categories = mappings::UnusedCategories::of(&features, options);
    validation::check_labels(&features, notes);
    storeys::stack(&mut features, options, notes);
    let expected = cfg!(debug_assertions).then(|| rooms_and_doors(&features));

    let (barriers, obstacles) = (Barriers::new(&features), obstacles::find(&features));
    let walls = features.par_iter().flat_map_iter(wall).collect();
    let flights = features.iter().filter_map(flight).collect();
    let (hatches, surroundings) = (hatches(&features), Surroundings::new(&features));
    let (rooms, doorways) = (features.into_par_iter())
        .map_init(Categories::default, |known, feature| match feature.role {
            Role::Space(_) => Some(Either::Left(room(feature, known))),
            _ => doorways::doorway(feature).map(Either::Right),
        })
        .flatten_iter()
        .partition_map(|element| element);
    let elements = Elements {
        rooms,
        doorways,
        flights,
        walls,
        barriers,
        obstacles,
        hatches,
        surroundings,
        unused_categories,
    };
    expected.inspect(|expected| check(&elements, expected));
    elements
}

/// A cache of the kind and purpose of each category, since many rooms share a few.
type Categories = FxHashMap<String, (Option<CellKind>, Option<Purpose>)>;

fn room(feature: Feature, known: &mut Categories) -> (RoomAttributes, Body) {
    let stated_kind = feature.role.kind();
    for word in &feature.words {
        if !known.contains_key(word) {
            known.insert(word.clone(), (vocabulary::kind(word), vocabulary::purpose(word)));
        }
    }
    let (meanings, name) =
        (|| feature.words.iter().map(|word| known[word]), feature.source.name.as_deref());
    let kind = stated_kind
        .or_else(|| meanings().find_map(|meaning| meaning.0))
        .or_else(|| vocabulary::kind(name?));
    let is_room = kind.is_none_or(|kind| kind == CellKind::Room);
    let purpose =
        || meanings().find_map(|meaning| meaning.1).or_else(|| vocabulary::purpose(name?));
    let purpose = is_room.then(purpose).flatten();
    let heights = heights(&feature);
    let body = match feature.geometry {
        Geometry::Polygons(polygons) => Body::Extruded(polygons, heights),
        Geometry::Solid(mesh) => Body::Solid(mesh),
        Geometry::Surfaces(mesh) => Body::Surfaces(mesh),
        Geometry::Points(_) | Geometry::Lines(_) => Body::NoArea,
    };
    let (site, level) = (feature.site.unwrap_or(SiteId::SHARED), feature.levels.into_iter().next());
    let (source, entry) = (feature.source, feature.entry);
    (RoomAttributes { source, stated_kind, kind, purpose, site, level, entry }, body)
}

fn wall(feature: &Feature) -> Vec<Prism> {
    let (Role::Wall, Geometry::Polygons(drawn)) = (feature.role, &feature.geometry) else {
        return Vec::new();
    };
    let (floor, ceiling) = heights(feature);
    let plans = drawn.iter().flat_map(|rings| repair(rings.clone()).polygons);
    plans.map(|plan| Prism::flat(plan, floor, ceiling)).collect()
}

fn flight(feature: &Feature) -> Option<Flight> {
    let Role::Flight(kind) = feature.role else { return None };
    let faces = feature.geometry.faces()?;
    let bounds = faces.iter().map(Face::bounds).fold(Bounds::EMPTY, Bounds::join);
    let sources = vec![feature.source.clone()];
    (!bounds.is_empty()).then_some(Flight { kind, sources, faces, bounds })
}

/// The closure surfaces that lie flat.
fn hatches(features: &[Feature]) -> Vec<Bounds> {
    let closures =
        features.iter().filter(|f| f.role == Role::Closure).filter_map(|f| f.geometry.faces());
    closures.flatten().filter(|face| !face.is_vertical()).map(|face| face.bounds()).collect()
}

/// A stair drawn as a line or point is not included, since it may duplicate its stairwell.
fn rooms_and_doors(features: &[Feature]) -> Vec<Arc<Source>> {
    let is_stroke = |f: &Feature| matches!(f.geometry, Geometry::Points(_) | Geometry::Lines(_));
    let expected =
        features.iter().filter(|f| f.role.is_doorway() || f.role.is_space() && !is_stroke(f));
    expected.map(|feature| feature.source.clone()).collect()
}

fn check(elements: &Elements, expected: &[Arc<Source>]) {
    let rooms = elements.rooms.iter().map(|(room, _)| &room.source);
    let sources = rooms.chain(elements.doorways.iter().map(|doorway| &doorway.source));
    let found: FxHashSet<_> = sources.map(Arc::as_ptr).collect();
    for source in expected {
        assert!(found.contains(&Arc::as_ptr(source)), "{source} is no element");
    }
    for (room, body) in &elements.rooms {
        let is_flat = matches!(body, Body::Extruded(_, (floor, ceiling)) if floor >= ceiling);
        assert!(!is_flat, "{} has no height", room.source);
    }
}
