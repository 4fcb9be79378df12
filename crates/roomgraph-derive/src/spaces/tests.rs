use super::*;
use crate::samples::{reported, ring, source};
use roomgraph_geometry::Face;
use roomgraph_model::source::building::Entry;
use roomgraph_model::{CellKind, SiteId};

fn room(id: &str, corners: [f64; 4], floor: f64) -> (RoomAttributes, Body) {
    let (source, site, entry) = (source(id), SiteId::SHARED, Entry::Unstated);
    let room = RoomAttributes {
        source,
        stated_kind: None,
        kind: None,
        purpose: None,
        site,
        level: None,
        entry,
    };
    (room, Body::Extruded(vec![vec![ring(corners)]], (floor, floor + 2.7)))
}

fn built(rooms: Vec<(RoomAttributes, Body)>, flights: Vec<Flight>) -> (Spaces, Vec<Diagnostic>) {
    let mut notes = Vec::new();
    (build(rooms, Vec::new(), flights, &[], &Options::default(), &mut notes).unwrap(), notes)
}

#[test]
fn a_nested_room_is_cut_out_of_the_larger() {
    let rooms = vec![room("hall", [0., 0., 10., 10.], 0.), room("kiosk", [2., 2., 4., 4.], 0.)];
    let (Spaces { all, .. }, notes) = built(rooms, Vec::new());
    assert_eq!([&all[0], &all[1]].map(|space| space.footprint().area()), [96.0, 4.0]);
    assert!(all[1].origin.is_nested_in(all[0].origin));
    assert_eq!(reported(&notes, Code::OverlapRemoved), ["hall"]);
}

#[test]
fn a_room_that_gives_no_space_is_reported() {
    let rooms = vec![
        room("a", [0., 0., 4., 4.], 0.),
        room("copy", [0., 0., 4., 4.], 0.),
        room("line", [5., 0., 5., 4.], 0.),
    ];
    let (spaces, notes) = built(rooms, Vec::new());
    assert_eq!((spaces.all.len(), reported(&notes, Code::RoomDropped)), (1, vec!["line", "copy"]));
}

#[test]
fn a_flight_gets_a_space_on_each_floor() {
    let corners = [(3., 4., 0.), (7., 4., 3.), (7., 5., 3.), (3., 5., 0.)];
    let face = Face::simple(corners.map(|(x, y, z)| Xyz::new(x, y, z)).to_vec());
    let (bounds, sources) = (face.bounds(), vec![source("stair")]);
    let flight = Flight { kind: CellKind::Stairs, sources, faces: vec![face], bounds };
    let rooms = vec![room("low", [0., 0., 10., 10.], 0.), room("high", [0., 0., 10., 10.], 3.)];
    let (Spaces { all, runs }, _) = built(rooms, vec![flight]);
    assert_eq!(Vec::from_iter(runs.iter().map(|run| run.spaces)), [[SpaceId(2), SpaceId(3)]]);
    assert_eq!([2, 3].map(|i| all[i].origin.host()), [0, 1].map(|i| Some(SpaceId(i))));
    assert!((all[0].footprint().area() - 96.0).abs() < 1e-6);
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "lies in")]
fn the_invariant_rejects_a_space_inside_another() {
    let space = |id, corners| crate::samples::space(id, None, corners, 0.);
    check(&[space("hall", [0., 0., 9., 9.]), space("kiosk", [1., 1., 3., 3.])]);
}
