use super::*;
use crate::samples::{door, reported, space};
use crate::spaces::SpaceId;
use crate::topology::{Contacts, Door, Side};
use roomgraph_geometry::xy;
use roomgraph_rules::level_label;

fn classified(spaces: Vec<Space>, doors: Vec<Door>) -> (Classified, Vec<Diagnostic>) {
    let (options, mut notes) = (Options::default(), Vec::new());
    let topology = Topology { contacts: Contacts::new(&spaces, &options), doors };
    (classify(spaces, &topology, &[Site::default()], &options, &mut notes), notes)
}

#[test]
fn a_narrow_space_that_serves_three_rooms_is_a_corridor() {
    let mut spaces = vec![space("way", None, [0., 0., 2., 12.], 0.)];
    spaces.extend([0., 4., 8.].map(|y| space("room", None, [2., y, 6., y + 4.], 0.)));
    let to = |i: usize| door("d", 0, Side::Space(SpaceId(i)), xy(2., 4. * i as f64 - 3.), 0.);
    let (found, notes) = classified(spaces, (1..4).map(to).collect());
    assert_eq!([0, 1].map(|i| found.spaces[i].kind), [CellKind::Corridor, CellKind::Room]);
    assert_eq!(reported(&notes, Code::Corridor), ["way"]);
}

#[test]
fn levels_count_from_the_floor_with_the_outer_door() {
    let floors = [100., 103., 104.5, 106.];
    let spaces = floors.iter().zip(0..).map(|(&z, i)| {
        let x = f64::from(i) * 5.;
        space("room", None, [x, 0., x + 4., 4.], z)
    });
    let (found, _) =
        classified(spaces.collect(), vec![door("d", 1, Side::OpenAir, xy(9., 1.), 103.)]);
    assert_eq!(found.grounds, [Ground::At(103.)]);
    assert_eq!(Vec::from_iter(found.spaces.iter().map(|s| s.level.ordinal)), [-1., 0., 0., 1.]);
}

#[test]
fn a_plan_of_an_upper_floor_has_its_ground_below() {
    let level = Some(level_label::parse("4"));
    let spaces = vec![Space { level, ..space("room", None, [0., 0., 4., 4.], 12.) }];
    assert_eq!(classified(spaces, Vec::new()).0.grounds, [Ground::Below]);
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "has no ground")]
fn the_invariant_rejects_a_site_without_a_ground() {
    let spaces = vec![crate::samples::typed("room", CellKind::Room, [0., 0., 4., 4.], 0.)];
    check(&Classified { spaces, grounds: Vec::new() });
}
