use super::*;
use crate::samples::{feature, ring, source};
use roomgraph_geometry::Shape;
use roomgraph_geometry::Xyz;
use roomgraph_rules::level_label;

fn elements(features: Vec<Feature>) -> Elements {
    recognise(features, &Options::default(), &mut Vec::new())
}

#[test]
fn a_stair_on_two_levels_is_a_room_on_each() {
    let stair = Feature {
        words: vec!["Treppenhaus".to_owned()],
        levels: level_label::parse_list("0;1"),
        ..feature("s", Role::Space(None), [0., 0., 2., 4.])
    };
    let seen = |(room, body): &(RoomAttributes, Body)| match body {
        Body::Extruded(_, heights) => (room.stated_kind, room.kind, *heights),
        _ => panic!("no outline"),
    };
    let found: Vec<_> = elements(vec![stair]).rooms.iter().map(seen).collect();
    let kind = Some(CellKind::Stairs);
    assert_eq!(found, [(None, kind, (0.0, 2.7)), (None, kind, (3.0, 5.7))]);
}

#[test]
fn walls_alone_enclose_a_room() {
    let lines = Geometry::Lines(vec![ring([0., 0., 5., 4.])]);
    let found = elements(vec![Feature::new(source("w"), Role::Wall, lines)]);
    assert_eq!((found.rooms.len(), found.barriers.feet().count()), (1, 4));
}

fn panel(id: &str, role: Role, x: f64) -> Feature {
    let corners = [(0., 0.), (3., 0.), (3., 2.5), (0., 2.5)].map(|(y, z)| Xyz::new(x, y, z));
    Feature::new(source(id), role, Geometry::surfaces(&[Face::simple(corners.to_vec())]))
}

#[test]
fn a_virtual_boundary_needs_both_its_sides_and_no_wall() {
    let side = |id, space, x| panel(id, Role::Virtual(Some(space)), x);
    let found = elements(vec![
        side("open", 1, 0.),
        side("open too", 2, 0.),
        side("one-sided", 2, 4.),
        side("walled", 2, 8.),
        side("walled too", 3, 8.),
        panel("wall", Role::Wall, 8.),
        panel("element", Role::Virtual(None), 12.),
    ]);
    let ids: Vec<String> = found.doorways.iter().map(|doorway| doorway.source.key()).collect();
    assert_eq!(ids, ["open", "open too", "element"]);
    assert!(found.doorways.iter().all(|doorway| doorway.kind == DoorwayKind::Closure));
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "is no element")]
fn the_invariant_rejects_a_lost_room() {
    check(&elements(Vec::new()), &[source("lost")]);
}

#[test]
fn treads_and_their_landing_are_one_stair_and_the_next_flight_is_another() {
    let stairs = |corners| feature("s", Role::Space(Some(CellKind::Stairs)), corners);
    let flight = |y: f64| {
        (0..5).map(move |i| stairs([0.3 * f64::from(i), y, 0.3 * f64::from(i) + 0.28, y + 1.0]))
    };
    let mut features =
        Vec::from_iter(flight(0.0).chain(flight(1.0)).chain([stairs([1.5, 0.0, 2.5, 1.0])]));
    treads::merge(&mut features, &mut Vec::new());
    let areas = features
        .iter()
        .filter(|f| f.role.is_space())
        .map(|f| (crate::shared::features::footprints(f)[0].area() * 10.0).round());
    assert_eq!(Vec::from_iter(areas), [15.0, 25.0]);
}
