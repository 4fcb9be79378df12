//! What the written files say.

use crate::support::validity::{id, named, target};
use crate::support::*;
use roomgraph::{Code, Feature, Format, GeometryOutput, Graph};
use roxmltree::Document;

fn in_a_row(ids: &[&str]) -> Vec<Feature> {
    ids.iter()
        .zip(0..)
        .map(|(id, i)| room(id, [f64::from(4 * i), 0., f64::from(4 * i + 4), 4.]))
        .collect()
}

fn two_rooms() -> Vec<Feature> {
    in_a_row(&["a", "b"]).into_iter().chain([door(4., 2.)]).collect()
}

#[test]
fn ids_that_are_no_gml_ids_go_into_external_references() {
    let ids = ["101", "0BTBFw6f90Nfh9rP1dl$Xr", "3f2504e0-4f89-11d3-9a0c-0305e82c3301", "way/7 a"];
    let output = gml(&plan(in_a_row(&ids)));
    assert_eq!(texts(&output, "externalObject"), ids);
    for node in Document::parse(&output).unwrap().descendants().filter(|node| !id(*node).is_empty())
    {
        assert!(
            id(node).starts_with(char::is_alphabetic)
                && id(node).chars().all(char::is_alphanumeric)
        );
    }
}

#[test]
fn rooms_with_one_id_stay_two_rooms() {
    let model = plan(in_a_row(&["twin", "twin"]).into_iter().chain([door(4., 2.)]));
    assert_eq!(graph(&model), ["twin-twin"]);
    assert_eq!(reported(&model, Code::DuplicateId), ["twin"]);
}

#[test]
fn a_room_with_no_id_is_referred_to_by_its_place() {
    let rooms = collection(&[("", rectangle([0., 0., 4., 4.])), ("", rectangle([4., 0., 8., 4.]))]);
    assert_eq!(texts(&gml(&text(&rooms)), "uri"), ["input#/features/0", "input#/features/1"]);
    let house =
        city::house(&[city::box_room("a", [0., 0., 4., 4.], 0.)]).replace(" gml:id=\"a\"", "");
    assert_eq!(texts(&gml(&text(&house)), "uri"), ["input#line=3"]);
}

#[test]
fn a_name_stays_text() {
    let name = "</script><b>&\"' 会議室]]>";
    let model = plan([room("a", [0., 0., 40., 4.]).name(name), room("b\u{1}", [0., 4., 4., 8.])]);
    assert_eq!(texts(&gml(&model), "name")[0], name);
    assert_eq!(texts(&gml(&model), "externalObject"), ["a", "b\u{fffd}"]);
    assert!(texts(&written(&model, Format::Svg), "text").contains(&name.to_owned()));
}

#[test]
fn cells_carry_their_level_and_their_annex_d_codes() {
    let features =
        [room("a", [0., 0., 4., 4.]).name("Office"), room("s", [4., 0., 8., 4.]).kind("stairs")];
    let output = gml(&plan(features.map(|feature| feature.level(2))));
    assert_eq!(texts(&output, "description"), ["storey=\"2\":assumed=\"height\":"; 2]);
    assert_eq!(texts(&output, "function"), ["2090", "1120"]);
}

#[test]
fn geometry_is_solids_surfaces_or_none() {
    use GeometryOutput::{None, Solids, Surfaces};
    for (geometry, expected) in [(Solids, [2, 0]), (Surfaces, [0, 2]), (None, [0, 0])] {
        let output = gml(&plan_with(&options(|o| o.geometry = geometry), two_rooms()));
        assert_eq!(["Geometry3D", "Geometry2D"].map(|name| texts(&output, name).len()), expected);
        assert_eq!(texts(&output, "externalObject")[..2], ["a", "b"]);
    }
}

#[test]
fn an_edge_and_its_boundary_are_duals_and_its_weight_is_its_length() {
    let output = gml(&plan(two_rooms()));
    let document = Document::parse(&output).unwrap();
    let [edge, door] = ["Transition", "ConnectionBoundary"]
        .map(|name| named(document.root(), name).next().unwrap());
    assert_eq!(named(edge, "duality").find_map(target), Some(id(door)));
    assert_eq!(named(door, "duality").find_map(target), Some(id(edge)));
    assert_eq!(texts(&output, "weight"), ["4"]);
}

#[test]
fn each_graph_is_a_layer_and_their_nodes_are_linked() {
    let both = options(|o| o.graph = vec![Graph::Adjacency, Graph::Connectivity]);
    let output = gml(&plan_with(&both, two_rooms()));
    assert!(texts(&output, "name").ends_with(&["connectivity".to_owned(), "adjacency".to_owned()]));
    assert_eq!(texts(&output, "typeOfTopoExpression"), ["EQUALS"; 2]);
}

#[test]
fn the_picture_has_a_panel_for_each_level() {
    let picture =
        written(&plan(["B1", "1F"].map(|n| room(n, [0., 0., 4., 4.]).level(n))), Format::Svg);
    let titles = texts(&picture, "text").into_iter().filter(|text| text.starts_with("Level"));
    assert_eq!(titles.collect::<Vec<_>>(), ["Level B1", "Level 1F"]);
}
