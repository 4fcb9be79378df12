use super::*;
use crate::recognise::{DoorwayKind, Leaf};
use crate::samples::{reported, source, space};
use crate::spaces::SpaceId;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::xy;
use roomgraph_model::Code;

fn doorway(id: &str, x: f64, y: f64) -> Doorway {
    let outline = RotatedRect::around([xy(x, y - 0.45), xy(x, y + 0.45)]).unwrap();
    let (source, leaves) = (source(id), [Leaf { outline, sill: 0.0, head: 2.1 }].into());
    let kind = DoorwayKind::Door;
    Doorway { source, kind, leaves, drawn_along: None, is_plan: true, level: None, width: None }
}

fn found(rooms: &[[f64; 4]], doorways: Vec<Doorway>) -> (Topology, Vec<Diagnostic>) {
    let spaces: Vec<Space> = rooms.iter().map(|&corners| space("r", None, corners, 0.)).collect();
    let (mut doubts, mut notes) = (crate::shared::doubts::Doubts::default(), Vec::new());
    let topology = find(&spaces, doorways, &Options::default(), &mut doubts, &mut notes);
    notes.extend(doubts.into_diagnostics());
    (topology, notes)
}

#[test]
fn contacts_reach_across_a_wall_and_not_across_a_corner() {
    let rooms = [[0., 0., 4., 4.], [4.2, 0., 8., 4.], [8., 4., 12., 8.]];
    let (Topology { contacts, .. }, _) = found(&rooms, Vec::new());
    let pairs = contacts.all().iter().map(|contact| contacts.spaces(contact).map(|id| id.0));
    assert_eq!(
        (Vec::from_iter(pairs), &contacts.walled_shares[..]),
        (vec![[0, 1], [1, 0]], &[1.0][..])
    );
}

#[test]
fn a_door_has_a_space_the_open_air_or_a_yard_behind_it() {
    let round_a_yard = [[0., 0., 4., 9.], [4., 0., 7., 3.], [4., 6., 7., 9.], [7., 0., 11., 9.]];
    let doorways =
        vec![doorway("inner", 4., 1.5), doorway("front", 0., 4.), doorway("yard", 4., 4.5)];
    let (Topology { doors, .. }, _) = found(&round_a_yard, doorways);
    assert_eq!(
        doors[0].pair().map(roomgraph_geometry::primitives::vector::ordered),
        Some([SpaceId(0), SpaceId(1)])
    );
    assert_eq!([doors[1].behind, doors[2].behind], [Side::OpenAir, Side::Enclosed]);
}

#[test]
fn copies_are_merged_and_strays_reported() {
    let doorways = vec![doorway("a", 4., 2.), doorway("b", 4.2, 2.), doorway("stray", 20., 2.)];
    let (Topology { doors, .. }, notes) = found(&[[0., 0., 4., 4.], [4.2, 0., 8., 4.]], doorways);
    assert_eq!((doors.len(), doors[0].sources.len()), (1, 2));
    assert_eq!(reported(&notes, Code::DoorUnused), ["stray"]);
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "leads nowhere")]
fn the_invariant_rejects_a_door_with_one_space_on_both_sides() {
    let spaces = [space("room", None, [0., 0., 4., 4.], 0.)];
    let doors = vec![crate::samples::door("d", 0, Side::Space(SpaceId(0)), xy(4., 1.), 0.)];
    check(&Topology { contacts: Contacts::new(&spaces, &Options::default()), doors }, &spaces);
}
