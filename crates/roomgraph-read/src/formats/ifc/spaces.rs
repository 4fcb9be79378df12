//! Reads `IfcSpace`. Each becomes a room, or is named in the report with the reason.

use super::project::{Notes, Project, bounds};
use super::shape::{Placement, ShapeBuilder, View, extruded};
use super::step::{Entity, Parsed};

use roomgraph_geometry::tolerance::HEADROOM;
use roomgraph_geometry::{Face, Xyz};
use roomgraph_model::dimensions::SLAB;
use roomgraph_model::{Code, Diagnostic, Feature, Geometry, Role, Source};
use roomgraph_rules::categories::mapped_role;
use rustc_hash::FxHashSet;
use std::sync::Arc;

pub(super) struct Space {
    pub id: u64,
    pub feature: Feature,
    /// Whether the config file maps it to a type, which overrides all other evidence.
    pub is_mapped: bool,
    /// What it is stated to be, if that is no room.
    instead: Option<&'static str>,
}

pub(super) fn read(project: &Project, notes: &mut Notes) -> Vec<Space> {
    let external = marked_external(project);
    let height = |storey: Entity| Placement::of_product(&storey, &project.context).ok();
    let floors: Vec<f64> =
        project.step.all("BUILDINGSTOREY").filter_map(height).map(|p| p.origin.z).collect();
    let mut spaces = project.each(&["SPACE"], notes, |entity, notes| {
        space(project, entity, external.contains(&entity.id), &floors, notes)
    });
    // If an exporter marks every space as outdoors or as a gross area, the marks carry no information.
    if spaces.iter().any(|space| space.instead.is_none()) {
        for space in spaces.extract_if(.., |space| space.instead.is_some()) {
            notes.extend(space.instead.map(|what| left_out(&space.feature.source, what)));
        }
    }

    spaces
}

pub(super) fn left_out(source: &Source, what: &str) -> Diagnostic {
    Diagnostic::new(Code::Ignored, format!("space {source} is left out: it {what}")).about(source)
}

fn space(
    project: &Project,
    entity: &Entity,
    is_external: bool,
    floors: &[f64],
    notes: &mut Notes,
) -> Option<Space> {
    // `Name` is the room's number, and `LongName` what it is called.
    let (mut source, long_name) = (project.source(entity), entity.text(7));
    if long_name.is_some() {
        source.number = std::mem::replace(&mut source.name, long_name);
    }
    let product_type = project.type_of(entity);
    let kinds =
        [entity.text(4), entity.text(3), product_type.as_ref().and_then(|kind| kind.text(2))];
    let words: Vec<String> =
        source.name.iter().cloned().chain(kinds.into_iter().flatten()).collect();
    let mut keys = words.iter().chain(&source.number).chain(&source.id);
    let mapped = keys.find_map(|word| mapped_role(word, project.options));

    let Some(geometry) = geometry(project, entity, floors, notes) else {
        let mut parts = project.relations.parts.members(entity.id).iter();
        notes.push(if parts.any(|&part| project.step.class_of(part) == "SPACE") {
            left_out(&source, "only groups other spaces")
        } else {
            let message = format!("room {source} is left out: it has no shape that can be read");
            Diagnostic::new(Code::RoomDropped, message).about(&source)
        });
        return None;
    };
    let is =
        |word: &str| entity.is(9, word) || product_type.as_ref().is_some_and(|t| t.is(9, word));
    let instead = match mapped {
        None if is("GFA") => Some("is a gross floor area"),
        None if is("EXTERNAL") || is_external => Some("is outdoors"),
        _ => None,
    };
    let feature = Feature::new(Arc::new(source), mapped.unwrap_or(Role::Space(None)), geometry);
    let feature = Feature { words, ..feature };
    Some(Space { id: entity.id, feature, is_mapped: mapped.is_some(), instead })
}

/// Its body; failing that its footprint, its boundaries or its box, in that order.
fn geometry(
    project: &Project,
    space: &Entity,
    floors: &[f64],
    notes: &mut Notes,
) -> Option<Geometry> {
    let builder = ShapeBuilder::new(&project.context, true);
    let body = builder.faces(space, View::Body);
    let is_faulty = body.is_err();
    if let Some(faces) = project.checked(space, body, notes) {
        return Some(Geometry::solid(&faces));
    }
    // The other views mostly fail for the same cause, which is reported once.
    let mut checked = |faces: Parsed<Vec<Face>>| match is_faulty {
        true => faces.ok().filter(|faces| !faces.is_empty()),
        false => project.checked(space, faces, notes),
    };
    let boxed = builder.faces(space, View::Box).ok().filter(|faces| !faces.is_empty());
    let (code, what, faces) = if let Some(plans) = checked(builder.faces(space, View::Footprint)) {
        let floor = bounds(&plans).min.z;
        let above = floors.iter().map(|z| z - floor).filter(|rise| *rise >= HEADROOM + SLAB);
        let storey = above.reduce(f64::min).unwrap_or(project.options.storey_height);
        let height = boxed.map_or(storey - SLAB, |faces| bounds(&faces).size().z);
        let solid = |plan: Face| extruded(plan, Xyz::new(0.0, 0.0, height));
        let what = format!("its footprint, {height:.2} m high");
        (Code::Heights, what, plans.into_iter().flat_map(solid).collect())
    } else {
        let boundaries =
            project.relations.boundaries(space).map(|boundary| builder.boundary(&boundary));
        if let Some(faces) = checked(boundaries.collect::<Parsed<Vec<_>>>().map(|all| all.concat()))
        {
            return Some(Geometry::surfaces(&faces));
        }
        (Code::RoomExtruded, "its bounding box".to_owned(), boxed?)
    };
    let source = project.source(space);
    let message = format!("room {source} has no body, and is taken to be {what}");
    notes.push(Diagnostic::new(code, message).about(&source));
    Some(Geometry::solid(&faces))
}

/// The spaces whose `Pset_SpaceCommon` has `IsExternal` set.
fn marked_external(project: &Project) -> FxHashSet<u64> {
    let is_named = |entity: &Entity, at, name: &str| entity.text(at).as_deref() == Some(name);
    let is_mark = |property: Entity| property.is(2, "T") && is_named(&property, 0, "IsExternal");
    let is_external = |set: &Entity| {
        is_named(set, 2, "Pset_SpaceCommon") && set.children(4).flatten().any(is_mark)
    };
    let marked = project.each(&["RELDEFINESBYPROPERTIES"], &mut Vec::new(), |relation, _| {
        let is_space = |&id: &u64| project.step.class_of(id) == "SPACE";
        let spaces: Vec<u64> = relation.references(4).filter(is_space).collect();
        (!spaces.is_empty() && relation.children(5).flatten().any(|set| is_external(&set)))
            .then_some(spaces)
    });
    marked.into_iter().flatten().collect()
}
