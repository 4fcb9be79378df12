//! Reads doors, and the empty openings that are doorways.

use super::upright_box::UprightBox;
use super::walls::Walls;
use crate::formats::ifc::facts;
use crate::formats::ifc::limits::MAX_REACH;
use crate::formats::ifc::project::{Notes, Project, bounds};
use crate::formats::ifc::shape::{Placement, ShapeBuilder};
use crate::formats::ifc::step::Entity;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::tolerance::{HEADROOM, STEP};
use roomgraph_geometry::{Bounds, BoxIndex, Segment, Vector};
use roomgraph_model::dimensions::{DOOR_HEIGHT, PASSAGE};

use roomgraph_model::{CellKind, Feature, Role};
use roomgraph_rules::categories::mapped_role;
use roomgraph_rules::lexicon::vocabulary;
use std::sync::Arc;

/// An opening or a body that is this much (m) wider than its door holds more than the door.
const FRAME: f64 = 0.5;

/// A door that has no place at all is kept with no geometry, to be reported as unused.
pub(crate) fn doors(project: &Project, walls: &Walls, notes: &mut Notes) -> Vec<Feature> {
    let mut doors = project.each(&["DOOR"], notes, |door, notes| {
        let [height, width] = [8, 9].map(|position| {
            let stated = door.number(position).ok().filter(|size| *size > 0.0);
            stated.map(|size| size * project.context.metres)
        });
        let block = in_opening(project, walls, door, width, notes)
            .or_else(|| by_itself(project, door, width, height, notes));
        let faces = block.map(|block| block.faces()).unwrap_or_default();
        let width = width.filter(|w| block.is_some_and(|b| (b.plan.length - w).abs() <= FRAME));
        let overall = width.or(block.map(|block| block.plan.length));
        let width =
            overall.and_then(|overall| facts::clear_width(project, door, overall, notes)).or(width);
        let type_names = project.type_names(door);
        // Its name, object type, description, tag and id.
        let texts = [2, 4, 3, 7, 0].into_iter().filter_map(|position| door.text(position));
        let is_lift = |text: String| vocabulary::kind(&text) == Some(CellKind::Elevator);
        let is_lift_door = door.text(4).into_iter().chain(type_names.clone()).any(is_lift);
        let mapped = texts
            .chain(type_names)
            .find_map(|word| Some((mapped_role(&word, project.options)?, word)));
        let is_external = project.flag(door, "IsExternal");
        // An inner door on an escape route is a fire exit too.
        let is_exit = is_external == Some(true) && project.flag(door, "FireExit") == Some(true);
        let stated = if is_exit { Role::Entrance } else { Role::Door };
        let (role, words) = mapped.map_or((stated, Vec::new()), |(role, word)| (role, vec![word]));
        let feature = Feature { width, words, ..project.feature(door, role, &faces) };
        let mut feature = facts::stated(project, door, feature, notes);
        if is_lift_door {
            mark_interior(&mut feature);
        }
        Some((feature, is_external == Some(false)))
    });
    // Some exporters write FALSE on every door, the front door included. It then tells nothing.
    if doors.len() == 1 || !doors.iter().all(|(_, is_interior)| *is_interior) {
        let interior = doors.iter_mut().filter(|(_, is_interior)| *is_interior);
        interior.for_each(|(door, _)| mark_interior(door));
    }
    doors.into_iter().map(|(door, _)| door).collect()
}

/// The user's mapping to `entrance` overrules the file.
fn mark_interior(door: &mut Feature) {
    if door.role != Role::Entrance {
        Arc::make_mut(&mut door.source).rules.get_or_insert_default().is_interior = true;
    }
}

/// The opening that a door has to itself. It shows the wall's thickness, and no handle or swing.
fn in_opening(
    project: &Project,
    walls: &Walls,
    door: &Entity,
    width: Option<f64>,
    notes: &mut Notes,
) -> Option<UprightBox> {
    let fills = &project.relations.fills;
    let opening = project.step.get(fills.owner(door.id)?)?;
    let (block, _) = hole(project, walls, &opening, notes)?;
    let fillings = fills.members(opening.id).iter().filter(|id| !project.demolished.contains(id));
    let is_alone =
        fillings.count() == 1 && width.is_none_or(|width| block.plan.length <= width + FRAME);
    (is_alone || !door.is_set(6)).then_some(block)
}

/// The part of an opening in its wall, and whether it goes through.
pub(crate) fn hole(
    project: &Project,
    walls: &Walls,
    opening: &Entity,
    notes: &mut Notes,
) -> Option<(UprightBox, bool)> {
    let wall = project.relations.voids.owner(opening.id).and_then(|id| walls.sides(id));
    UprightBox::in_wall(&project.body(opening, notes)?, wall.unwrap_or_default())
}

/// A door's body; failing that its space boundary, or its sizes at its placement.
fn by_itself(
    project: &Project,
    door: &Entity,
    width: Option<f64>,
    height: Option<f64>,
    notes: &mut Notes,
) -> Option<UprightBox> {
    let bounded = || {
        let builder = ShapeBuilder::new(&project.context, false);
        let mut boundaries = project.relations.boundaries(door);
        boundaries.find_map(|boundary| UprightBox::around(&builder.boundary(&boundary).ok()?))
    };
    // A door stands on its x axis, from the origin on.
    let placed = || {
        let place =
            Placement::of_product(door, &project.context).ok().filter(|_| door.is_set(5))?;
        let (axis, length, low) = (place.axes[0].xy().unit(), width?, place.origin.z);
        let centre = place.origin.xy() + axis * (length / 2.0);
        let plan = RotatedRect { centre, axis, length, width: 0.0 };
        let high = low + height.unwrap_or(DOOR_HEIGHT);
        (centre.at(low).length() < MAX_REACH).then_some(UprightBox { plan, low, high })
    };
    match project.body(door, notes).and_then(|faces| UprightBox::around(&faces)) {
        // A leaf that is modelled ajar hides which way the wall runs.
        Some(body) if body.plan.width > project.options.max_wall => {
            let is_within =
                |block: &UprightBox| body.bounds().widened(FRAME).covers(block.plan.centre);
            bounded().filter(is_within).or_else(|| placed().filter(is_within)).or(Some(body))
        }
        body => body.or_else(bounded).or_else(placed),
    }
}

/// The openings with no filling that go through a wall, from the floor of a room to head height.
/// `rooms` and `slabs` hold the bounds of those.
pub(crate) fn doorways(
    project: &Project,
    walls: &Walls,
    rooms: &[Bounds],
    slabs: &[Bounds],
    notes: &mut Notes,
) -> Vec<Feature> {
    let (index, relations) = (BoxIndex::new(rooms.iter().copied()), &project.relations);
    let decks = BoxIndex::new(slabs.iter().copied());
    project.each(&["OPENINGELEMENT"], notes, |opening, notes| {
        let wall = relations.voids.owner(opening.id)?;
        let is_recess = opening.is(8, "RECESS")
            || opening.text(4).is_some_and(|kind| kind.eq_ignore_ascii_case("recess"));
        let mut fillings = relations.fills.members(opening.id).iter();
        let is_filled = fillings.any(|&id| project.step.class_of(id) != "VIRTUALELEMENT");
        if is_recess || is_filled || walls.sides(wall).is_none() {
            return None;
        }
        let (block, is_through) = hole(project, walls, opening, notes)?;
        let reach = block.bounds().widened(project.options.max_wall);
        let near = index.intersecting(reach);
        // Where it has no space, a slab or the foot of the wall stands for the floor.
        let foot = walls.sides(wall).filter(|_| rooms.is_empty()).map(|sides| bounds(sides).min.z);
        let at_sill = decks.intersecting(reach.with_heights(block.low - STEP, block.low + STEP));
        let tops = at_sill.into_iter().map(|i| slabs[i].max.z).filter(|_| near.is_empty());
        let mut floors = near.iter().map(|&i| rooms[i].min.z).chain(tops).chain(foot);
        let floor =
            floors.find(|floor| block.low <= floor + STEP && block.high >= floor + HEADROOM)?;
        let is_open =
            is_through && block.plan.length >= PASSAGE && !is_glazed(project, walls, &block, floor);
        is_open.then(|| project.feature(opening, Role::Opening, &block.faces()))
    })
}

/// Whether a window or a curtain wall fills the opening. This happens without any `IfcRelFillsElement`,
/// and in another layer of the wall.
fn is_glazed(project: &Project, walls: &Walls, block: &UprightBox, floor: f64) -> bool {
    let (spine, reach) = (block.plan.spine(), (block.plan.width + project.options.max_wall) / 2.0);
    let mut parts = (0..4).map(|i| {
        let [a, b] = [i, i + 1].map(|end| spine.a.lerp(spine.b, f64::from(end) / 4.0));
        Segment::new(a, b)
    });
    let is_glass = |id: u64| project.step.class_of(id) != "WALL";
    parts.any(|part| walls.along(part, floor + HEADROOM / 2.0, reach).any(is_glass))
}
