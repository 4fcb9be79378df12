use super::*;
use crate::samples::{feature, reported};
use roomgraph_geometry::Bounds;
use roomgraph_model::Role;

fn placed(rooms: &[[f64; 4]], notes: &mut Vec<Diagnostic>) -> Scene {
    let features = rooms.iter().map(|&corners| feature("room", Role::Space(None), corners));
    let input = Building { features: features.collect(), ..Building::default() };
    place(vec![input], &Options::default(), notes).unwrap()
}

fn size(feature: &Feature) -> f64 {
    Bounds::flat(feature.geometry.parts().concat()).size().x
}

#[test]
fn millimetres_become_metres_about_an_origin_in_the_building() {
    let notes = &mut Vec::new();
    let scene = placed(&[[90_000., 0., 94_000., 3_000.]], notes);
    assert_eq!(scene.features[0].first_point(), Some(Xy::zero()));
    assert_eq!((size(&scene.features[0]), reported(notes, Code::Units).len()), (4.0, 1));
    assert_eq!(scene.frame.to_world(Xy::zero().at(0.0)).x, 90.0);
}

#[test]
fn degrees_go_to_their_utm_zone() {
    let scene = placed(&[[9.0, 60.0, 9.0001, 60.00005]], &mut Vec::new());
    assert_eq!(scene.frame.crs.and_then(|crs| crs.code), Some(32632));
    assert!((size(&scene.features[0]) - 5.58).abs() < 0.01);
}

#[test]
fn a_room_far_out_of_range_is_reported() {
    let (near, notes) = ([0., 0., 4., 4.], &mut Vec::new());
    let scene = placed(&[near, near, [1e9, 0., 1e9 + 4., 4.]], notes);
    assert_eq!((scene.features.len(), reported(notes, Code::RoomDropped)), (2, vec!["room"]));
}

#[test]
#[cfg(debug_assertions)]
#[should_panic(expected = "far from the origin")]
fn the_invariant_rejects_a_feature_far_from_the_origin() {
    let mut scene = placed(&[[0., 0., 4., 4.]], &mut Vec::new());
    scene.features.push(feature("far", Role::Space(None), [1e9, 0., 1e9 + 4., 4.]));
    check(&scene);
}
