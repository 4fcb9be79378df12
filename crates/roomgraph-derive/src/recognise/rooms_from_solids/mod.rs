//! Derives rooms from the walls and slabs of a 3D model, wherever the model has no spaces.
//!
//! Door sills and slabs give the floor heights. At each height the walls are cut by a horizontal
//! section, in which `enclose` finds the rooms.

mod levels;
mod model;
mod section;
mod slabs;
mod stairs;

use crate::recognise::features::report_enclosed;
use crate::shared::features::assume;
use crate::shared::spatial_index::SpatialIndex;
use itertools::Itertools;
use model::{EnclosedSpace, SolidModel};
use rayon::prelude::*;
use roomgraph_geometry::Bounds;
use roomgraph_geometry::Shape;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::precedence;
use roomgraph_geometry::solid::shell::shell;
use roomgraph_geometry::tolerance::HEADROOM;
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_model::source::building::Entry;
use roomgraph_model::{
    Assumed, Code, Diagnostic, Fact, Feature, Geometry, Options, Place, Role, Source,
};
use roomgraph_rules::lexicon::room_names;

use std::sync::Arc;

pub(super) fn add(features: &mut Vec<Feature>, options: &Options, notes: &mut Vec<Diagnostic>) {
    // A space that has only a name and a placement names the room that walls enclose there.
    let labels = features.extract_if(.., |f| f.role == Role::Label && !f.geometry.is_plan());
    let (labels, first) = (Vec::from_iter(labels), features.len());
    add_rooms(features, &labels, options, notes);
    for Feature { source, .. } in &labels {
        if !features[first..].iter().any(|room| room.source.place == source.place) {
            let message = format!("room {source} is left out: it has no shape that can be read");
            notes.push(Diagnostic::new(Code::RoomDropped, message).about(source));
        }
    }
}

fn add_rooms(
    features: &mut Vec<Feature>,
    labels: &[Feature],
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) {
    // Wall surfaces that belong to rooms have no storey of their own, and come with no slab.
    let is_body = |f: &&Feature| {
        !f.geometry.is_plan()
            && (f.role == Role::Slab || f.role == Role::Wall && !f.levels.is_empty())
    };
    let has_plan = features.iter().any(|f| f.role.is_space() && f.geometry.is_plan());
    let Some(body) = features.iter().find(is_body).filter(|_| !has_plan) else { return };
    let (file, site) = (body.source.file.clone(), body.site);
    let model = SolidModel::new(features, options);
    let floors: Vec<_> = model.heights().into_par_iter().map(|z| model.floor(z)).collect();
    let (mut rooms, mut openings) = (Vec::<EnclosedSpace>::new(), Vec::new());
    for floor in floors {
        let known = SpatialIndex::of_solids(&rooms);
        let new = |(room, gaps)| Some((model.unclaimed_part(room, &known)?, gaps));
        for (room, gaps) in Vec::from_iter(floor.into_iter().filter_map(new)) {
            openings.extend(gaps);
            rooms.push(room);
        }
    }
    precedence::trim(&mut rooms, |_| false);
    rooms.sort_by_cached_key(|room| {
        let Bounds { min, max } = room.volume.bounds();
        [room.volume.floor(), -max.y, min.x].map(|v| (v * 2.0).round() as i64)
    });
    let stairs = model.stated.is_empty().then(|| stairs::continue_upwards(&model, &rooms, notes));
    let source = |name: String| Arc::new(Source::new(file.clone(), Place::File, None, Some(name)));
    let levels =
        levels::of(&Vec::from_iter(rooms.iter().map(|room| room.volume.floor())), features);

    let feature = |(i, (EnclosedSpace { volume, kind }, level)): (usize, (EnclosedSpace, _))| {
        let centre = volume.bounds().centre();
        let nearest = least(model.stated.iter(), |(_, bounds)| (bounds.centre() - centre).length());
        let site = nearest.map_or(site, |(room, _)| room.site);
        let solid = Geometry::solid(&shell(&volume));
        let is_inside = |label: &&Feature| {
            let spot = label.geometry.mesh().map(|mesh| mesh.bounds().centre());
            spot.is_some_and(|spot| {
                (spot.z - volume.floor()).abs() < HEADROOM
                    && volume.footprint().depth(spot.xy()) > PASSAGE / 2.0
            })
        };
        let label = labels.iter().filter(is_inside).exactly_one().ok();
        let source =
            label.map_or_else(|| source(room_names::made_up(i)), |label| label.source.clone());
        let room = Feature::new(source, Role::Space(kind), solid);
        Feature { levels: Vec::from_iter(level), site, entry: Entry::Enclosed, ..room }
    };
    let mut rooms = Vec::from_iter(rooms.into_iter().zip(levels).enumerate().map(feature));
    assume(&mut rooms, |room| Assumed::when(room.role.kind().is_some(), Fact::Stairs));
    for (room, kind) in rooms.iter().filter_map(|room| Some((room, room.role.kind()?))) {
        let (source, kind) = (&room.source, kind.name());
        let message = format!(
            "{source} is taken to be of the type {kind}: it is a shaft with doors on several floors"
        );
        notes.push(Diagnostic::new(Code::TypeAssumed, message).about(source));
    }
    let by_level = rooms.chunk_by(|a, b| a.levels == b.levels);
    notes.extend(by_level.filter_map(|rooms| report_enclosed(rooms, "slabs")));
    features.extend(rooms.into_iter().chain(stairs.unwrap_or_default()));
    let opening =
        |face| Feature::new(source("gap".to_owned()), Role::Opening, Geometry::surfaces(&[face]));
    features.extend(openings.into_iter().map(opening));
}
