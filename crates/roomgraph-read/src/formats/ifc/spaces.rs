//! Reads `IfcSpace`. Each becomes a room, or is named in the report with the reason.

use super::facts;
use super::project::{Notes, Project, bounds, box_of};
use super::shape::{Placement, ShapeBuilder, View, extruded};
use super::step::{Entity, Parsed};

use roomgraph_geometry::primitives::polygon::disc;
use roomgraph_geometry::tolerance::{HEADROOM, SURVEY};
use roomgraph_geometry::{Bounds, BoxIndex, Face, Xyz};
use roomgraph_model::dimensions::{SLAB, STOOP};
use roomgraph_model::source::building::Entry;
use roomgraph_model::{Code, Diagnostic, Feature, Geometry, Role, Source};
use roomgraph_rules::categories::mapped_role;
use roomgraph_rules::lexicon;
use std::sync::Arc;

const PLENUM: &str = "is a plenum";

pub(super) struct Space {
    pub id: u64,
    pub feature: Feature,
    /// Whether the config file maps it to a type, which overrides all other evidence.
    pub is_mapped: bool,
    /// What it is stated to be, if that is no room.
    instead: Option<&'static str>,
    /// Whether it is stated not to be for the public.
    is_private: bool,
}

/// The spaces, and a label at the placement of each that has no shape.
pub(super) fn read(project: &Project, notes: &mut Notes) -> (Vec<Space>, Vec<Feature>) {
    let height = |storey: Entity| Placement::of_product(&storey, &project.context).ok();
    let floors: Vec<f64> =
        project.step.all("BUILDINGSTOREY").filter_map(height).map(|p| p.origin.z).collect();
    let mut spaces =
        project.each(&["SPACE"], notes, |entity, notes| space(project, entity, &floors, notes));
    let labels = spaces.extract_if(.., |space| space.feature.role == Role::Label);
    let labels = labels.map(|space| space.feature).collect();
    mark_unnamed_plenums(project, &mut spaces);
    // If an exporter marks every space as outdoors or as a gross area, the marks carry no information.
    if spaces.iter().any(|space| space.instead.is_none()) {
        for space in spaces.extract_if(.., |space| space.instead.is_some()) {
            notes.extend(space.instead.map(|what| left_out(&space.feature.source, what)));
        }
    }

    // Where no space is for the public, as in a house, the network is for those who belong there.
    if !spaces.iter().all(|space| space.is_private) {
        let private = spaces.iter_mut().filter(|space| space.is_private);
        private.for_each(|space| facts::restrict(&mut space.feature));
    }
    (spaces, labels)
}

/// A space that is too low to stoop in, on top of another of its storey, is the void above a ceiling.
fn mark_unnamed_plenums(project: &Project, spaces: &mut [Space]) {
    let boxes = Vec::from_iter(spaces.iter().map(|space| box_of(&space.feature)));
    let storeys = Vec::from_iter(spaces.iter().map(|s| project.relations.ancestors(s.id).next()));
    let index = BoxIndex::new(boxes.iter().copied());
    for (i, space) in spaces.iter_mut().enumerate() {
        let floor = boxes[i].min.z;
        let is_under = |j: usize| storeys[j] == storeys[i] && boxes[j].min.z <= floor - HEADROOM;
        let ceiling = Bounds::of([boxes[i].centre()]).with_heights(floor - SLAB, floor);
        let is_low = !space.is_mapped && boxes[i].size().z < STOOP;
        if is_low && index.intersecting(ceiling).into_iter().any(is_under) {
            space.instead = space.instead.or(Some(PLENUM));
        }
    }
}

pub(super) fn left_out(source: &Source, what: &str) -> Diagnostic {
    Diagnostic::new(Code::Ignored, format!("space {source} is left out: it {what}")).about(source)
}

fn space(project: &Project, entity: &Entity, floors: &[f64], notes: &mut Notes) -> Option<Space> {
    // `Name` is the room's number, and `LongName` what it is called.
    let (mut source, long_name) = (project.source(entity), entity.text(7));
    if long_name.is_some() {
        source.number = std::mem::replace(&mut source.name, long_name);
    }
    let kinds = [entity.text(4), entity.text(3)].into_iter().flatten();
    let words: Vec<String> =
        source.name.iter().cloned().chain(kinds).chain(project.type_names(entity)).collect();
    let mut keys = words.iter().chain(&source.number).chain(&source.id);
    let mapped = keys.find_map(|word| mapped_role(word, project.options));

    let Some(geometry) = geometry(project, entity, floors, notes) else {
        let mut parts = project.relations.parts.members(entity.id).iter();
        let is_group = parts.any(|&part| project.step.class_of(part) == "SPACE");
        let has_walls = ["WALL", "WALLSTANDARDCASE"]
            .iter()
            .any(|class| !project.step.instances(class).is_empty());
        let placement = Placement::of_product(entity, &project.context).ok();
        if let Some(Placement { origin, .. }) = placement.filter(|_| has_walls && !is_group) {
            let spot =
                Geometry::surfaces(&[Face::lifted(&disc(origin.xy(), SURVEY), |_| origin.z)]);
            let feature = Feature::new(Arc::new(source), Role::Label, spot);
            return Some(Space {
                id: entity.id,
                feature,
                is_mapped: false,
                instead: None,
                is_private: false,
            });
        }
        notes.push(if is_group {
            left_out(&source, "only groups other spaces")
        } else {
            let message = format!("room {source} is left out: it has no shape that can be read");
            Diagnostic::new(Code::RoomDropped, message).about(&source)
        });
        return None;
    };
    let is = |word: &str| project.is_predefined(entity, word);
    // A tall space of this name may be a plenary hall.
    let is_plenum = || {
        let is_named =
            |text: &String| lexicon::words("space.plenum").occur_in(&text.to_lowercase());
        let is_marked =
            |property: Entity| property.is(2, "T") && property.text(0).as_deref() == Some("Plenum");
        geometry.mesh().is_some_and(|mesh| mesh.bounds().size().z < HEADROOM)
            && (words.iter().chain(&source.number).any(is_named)
                || project.properties(entity, |_| true).any(is_marked))
    };
    let instead = match mapped {
        None if is("GFA") => Some("is a gross floor area"),
        None if is("EXTERNAL") || project.flag(entity, "IsExternal") == Some(true) => {
            Some("is outdoors")
        }
        None if is_plenum() => Some(PLENUM),
        _ => None,
    };
    let is_for_parking =
        |set: Entity| set.text(2).is_some_and(|name| name.starts_with("Pset_SpaceParking"));
    let is_parking = is("PARKING") || project.sets(entity).any(is_for_parking);
    let entry = if is_parking { Entry::Unwalled } else { Entry::Unstated };
    let is_private = project.flag(entity, "PubliclyAccessible") == Some(false);
    let feature = Feature::new(Arc::new(source), mapped.unwrap_or(Role::Space(None)), geometry);
    let feature = facts::stated(project, entity, Feature { words, entry, ..feature }, notes);
    Some(Space { id: entity.id, feature, is_mapped: mapped.is_some(), instead, is_private })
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
