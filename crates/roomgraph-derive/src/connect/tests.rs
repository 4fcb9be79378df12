use super::*;
use crate::classify::Ground;
use crate::samples::{door, reported, typed};
use crate::topology::Side;
use roomgraph_geometry::{Adjacency, xy};
use roomgraph_model::CellKind::{Corridor, Room, Stairs};
use roomgraph_model::Code;

/// In a plan of thin walls, with its ground floor at zero.
fn connected(spaces: Vec<TypedSpace>, doors: Vec<Door>) -> (Connections, Vec<Diagnostic>) {
    let contacts = &Contacts { adjacency: Adjacency::new(&spaces, 0.75), walled_shares: vec![0.0] };
    let (barriers, runs, hatches, surroundings) = Default::default();
    let (classified, mut notes) =
        (Classified { spaces, grounds: vec![Ground::At(0.)] }, Vec::new());
    let findings = Findings { contacts, doors, barriers, runs, hatches, surroundings };
    let mut doubts = crate::shared::doubts::Doubts::default();
    let found = connect(&classified, findings, &Options::default(), &mut doubts, &mut notes);
    notes.extend(doubts.into_diagnostics());
    (found, notes)
}

fn summary<P>(ways: &[Way<P>]) -> Vec<(Vec<usize>, Evidence)> {
    let one =
        |way: &Way<P>| (way.connection.spaces().map(|id| id.0).collect(), way.connection.evidence);
    ways.iter().map(one).collect()
}

#[test]
fn only_a_door_onto_free_ground_is_an_exit() {
    let spaces = [0., 1.].map(|level| typed("room", Room, [0., 0., 4., 9.], level));
    let doors = vec![
        door("front", 0, Side::OpenAir, xy(4., 1.), 0.),
        door("shaft", 0, Side::Enclosed, xy(4., 4.), 0.),
        door("balcony", 1, Side::OpenAir, xy(4., 1.), 3.),
        Door { kind: DoorwayKind::Entrance, ..door("bridge", 1, Side::OpenAir, xy(4., 4.), 3.) },
    ];
    let (found, notes) = connected(spaces.into(), doors);
    assert_eq!(summary(&found.doors), [(vec![0], Evidence::Door), (vec![1], Evidence::Door)]);
    assert_eq!(reported(&notes, Code::DoorNotExit), ["shaft", "balcony"]);
}

#[test]
fn corridors_that_touch_are_open_and_rooms_are_not() {
    let kinds = [(Corridor, 0.), (Corridor, 4.), (Room, 8.)];
    let spaces = kinds.map(|(kind, x)| typed("s", kind, [x, 0., x + 4., 2.], 0.));
    let (found, _) = connected(spaces.into(), Vec::new());
    assert_eq!(summary(&found.passages), [(vec![0, 1], Evidence::Touching)]);
}

#[test]
fn a_stair_joins_the_next_stair_or_is_taken_to_arrive_in_a_corridor() {
    let (east, west) = ([10., 0., 12., 4.], [0., 0., 2., 4.]);
    let spaces = vec![
        typed("a0", Stairs, west, 0.),
        typed("a1", Stairs, west, 1.),
        typed("b0", Stairs, east, 0.),
        typed("hall", Corridor, east, 1.),
    ];
    let (found, notes) = connected(spaces, Vec::new());
    let expected = [(vec![0, 1], Evidence::Stacked), (vec![2, 3], Evidence::Inferred)];
    assert_eq!(summary(&found.vertical), expected);
    assert_eq!(reported(&notes, Code::StairsAssumed), ["b0"]);
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "joins a space to itself")]
fn the_invariant_rejects_a_connection_from_a_space_to_itself() {
    let rooms = || vec![typed("room", Room, [0., 0., 4., 4.], 0.)];
    let (mut found, _) = connected(rooms(), Vec::new());
    found.doors.push(door("d", 0, Side::Space(crate::spaces::SpaceId(0)), xy(4., 1.), 0.).into());
    check(&found, &rooms());
}
