use super::*;
use crate::samples::feature;
use roomgraph_geometry::Xyz;
use roomgraph_geometry::crs::frame::SourceCrs;
use roomgraph_model::Role;
use roomgraph_rules::level_label;

/// A room with a door, `x` metres east.
fn hut(id: &str, x: f64) -> Vec<Feature> {
    vec![
        feature(id, Role::Space(None), [x, 0., x + 4., 4.]),
        feature("door", Role::Door, [x + 1., -0.1, x + 2., 0.]),
    ]
}

fn on(level: &str, features: Vec<Feature>) -> Vec<Feature> {
    features.into_iter().map(|f| Feature { levels: vec![level_label::parse(level)], ..f }).collect()
}

fn in_site(site: usize, features: Vec<Feature>) -> Vec<Feature> {
    features.into_iter().map(|f| Feature { site: Some(SiteId(site)), ..f }).collect()
}

/// For each building, its rooms with the ids of their sites.
fn buildings(parts: &[Vec<Feature>]) -> Vec<String> {
    let frame = Frame::new(None, SourceCrs::of(None), Xyz::default());
    let sites = vec![Site::default(); 3];
    let estate =
        split(parts.concat(), &sites, &[], &frame, &Options::default(), &mut Vec::new()).unwrap();
    let rooms = |building: &BuildingScene| {
        let rooms = building.features.iter().filter(|f| f.role.is_space());
        let site = |f: &Feature| building.site_ids[f.site.unwrap_or(SiteId::SHARED)].0;
        Vec::from_iter(rooms.map(|f| format!("{}{}", f.source.key(), site(f)))).join(" ")
    };
    estate.buildings.iter().map(rooms).collect()
}

#[test]
fn neighbours_are_several_buildings_unless_a_corridor_joins_them() {
    assert_eq!(buildings(&[hut("a", 0.), hut("b", 20.)]), ["a3", "b4"]);
    let bridge = vec![feature("c", Role::Space(None), [4., 1., 20., 3.])];
    assert_eq!(buildings(&[hut("a", 0.), hut("b", 20.), bridge]), ["a0 b0 c0"]);
}

#[test]
fn rooms_across_a_missing_corridor_are_one_building_unless_stated_otherwise() {
    assert_eq!(buildings(&[hut("a", 0.), hut("b", 7.)]), ["a0 b0"]);
    assert_eq!(buildings(&[in_site(1, hut("a", 0.)), in_site(2, hut("b", 7.))]), ["a1", "b2"]);
}

#[test]
fn a_wing_with_no_ground_floor_belongs_to_its_neighbour() {
    assert_eq!(buildings(&[on("0", hut("a", 0.)), on("1", hut("b", 20.))]), ["a0 b0"]);
}

#[test]
fn stated_buildings_are_one_if_stacked_and_keep_their_sites_if_side_by_side() {
    let lower = in_site(1, on("0", hut("a", 0.)));
    assert_eq!(buildings(&[lower.clone(), in_site(2, on("1", hut("b", 0.)))]), ["a1 b1"]);
    assert_eq!(buildings(&[lower, in_site(2, on("0", hut("b", 4.2)))]), ["a1 b2"]);
}

#[test]
#[should_panic(expected = "has no site")]
fn the_invariant_rejects_a_site_of_another_building() {
    check(&BuildingScene {
        features: in_site(1, hut("a", 0.)),
        sites: vec![Site::default()],
        site_ids: Vec::new(),
    });
}
