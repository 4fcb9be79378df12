//! Exits tied to outdoor networks.

use crate::support::validity::{id, named, target};
use crate::support::*;
use roomgraph::{AnchorTo, Code, Doors, Feature, Model, Options};

/// A house with its exit in the west wall, at y = 2.
fn house() -> [Feature; 2] {
    [room("a", [0., 0., 10., 4.]), door(0., 2.).id("x")]
}

/// The feature that the exit is tied to, and the point on it.
fn tie(
    options: &Options,
    plan: &[Feature],
    network: &[(&str, String)],
) -> Option<(String, [f64; 2])> {
    let model = anchored(options, plan, &[("paths.geojson", &collection(network))]).unwrap();
    let anchor = model.anchors().next()?;
    let end = anchor.line.last().unwrap();
    Some((
        anchor.outdoor.unwrap().to_owned(),
        [end[0], end[1]].map(|v| (v * 100.0).round() / 100.0),
    ))
}

#[test]
fn an_exit_is_tied_to_a_node_a_point_on_an_edge_or_a_centre() {
    let street = (r#""id":"street""#, line(&[[-8., -20.], [-8., 30.]]));
    let nearest =
        |more: (&str, String)| tie(&Options::default(), &house(), &[street.clone(), more]).unwrap();
    assert_eq!(nearest((r#""id":"far""#, point(-9., 2.))), ("street".into(), [-8., 2.]));
    assert_eq!(nearest((r#""id":"node""#, point(-5., 4.))), ("node".into(), [-5., 4.]));
    assert_eq!(
        nearest((r#""id":"square""#, rectangle([-6., -4., -2., 2.]))),
        ("square".into(), [-4., -1.])
    );
    assert_eq!(
        tie(&options(|o| o.anchor_to = AnchorTo::Node), &house(), &[street]).unwrap().1,
        [-8., -20.]
    );
}

#[test]
fn a_tie_never_passes_through_the_building() {
    let (behind, before) =
        ((r#""id":"behind""#, point(11., 2.)), (r#""id":"before""#, point(-30., 2.)));
    assert_eq!(tie(&Options::default(), &house(), &[behind, before]).unwrap().0, "before");
    let wing = [&house()[..], &[room("wing", [-7., -1., -5., 5.])]].concat();
    let (_, [x, y]) =
        tie(&Options::default(), &wing, &[(r#""id":"street""#, line(&[[-8., -30.], [-8., 30.]]))])
            .unwrap();
    assert_eq!((x, (y - 2.0).abs()), (-8.0, 5.0));
}

#[test]
fn an_exit_out_of_reach_is_reported() {
    let near = options(|o| o.max_anchor_distance = 5.0);
    let model = anchored(&near, &house(), &[("paths", &line(&[[12., 0.], [12., 9.]]))]).unwrap();
    let note = model.report().with_code(Code::ExitNotAnchored).next().unwrap();
    assert_eq!(
        note.message,
        "exit \"x\" is not anchored: no part of the outdoor network is within 5 m"
    );
    let model = anchored(&near, &house(), &[("paths", &line(&[[9., 50.], [9.001, 50.]]))]).unwrap();
    assert!(
        model
            .report()
            .with_code(Code::ExitNotAnchored)
            .next()
            .unwrap()
            .message
            .contains("it is in degrees")
    );
}

#[test]
fn doors_are_thick_for_anchors_unless_thin_ones_are_asked_for() {
    let (street, thin) = (line(&[[-8., 0.], [-8., 9.]]), options(|o| o.doors = Doors::Thin));
    let touching = [&house()[..], &[room("b", [10., 0., 14., 4.]), door(10., 2.)]].concat();
    let model = anchored(&Options::default(), &touching, &[("paths", &street)]).unwrap();
    assert_eq!((model.report().doors, model.anchors().count()), ("thick", 1));
    let model = anchored(&thin, &touching, &[("paths", &street)]).unwrap();
    let warning = model.report().with_code(Code::ExitNotAnchored).next().unwrap();
    assert!(warning.message.contains("a thin door has none") && model.anchors().count() == 0);
}

#[test]
fn the_output_has_the_form_of_annex_b() {
    let plan = [&house()[..], &[door(0., 3.4).id("y")]].concat();
    let output = gml(&anchored(
        &Options::default(),
        &plan,
        &[("paths.json", &collection(&[(r#""id":"n1""#, point(-5., 2.))]))],
    )
    .unwrap());
    let document = roxmltree::Document::parse(&output).unwrap();
    let members = named(document.root(), "featureMembers")
        .next()
        .unwrap()
        .children()
        .filter(|node| node.is_element());
    let members: Vec<_> = members.map(|node| node.tag_name().name()).collect();
    assert_eq!(members, ["IndoorFeatures", "ExternalAnchorState", "AnchorLink", "AnchorLink"]);
    let [space, state, outside, link] =
        ["AnchorSpace", "AnchorState", "ExternalAnchorState", "AnchorLink"]
            .map(|name| named(document.root(), name).next().unwrap());
    let points_at =
        |from, name, to| assert_eq!(named(from, name).last().and_then(target), Some(id(to)));
    points_at(state, "duality", space);
    points_at(state, "connects", link);
    points_at(link, "connectToIndoor", state);
    points_at(link, "connectToOutdoor", outside);
    assert_eq!(texts(&output, "externalNetworkReference"), ["paths.jsonn1"]);
}

#[test]
fn of_a_pedestrian_network_only_nodes_outdoors_count() {
    let node = |id: &str, side: &str, x| {
        (format!(r#""node_id":"{id}","in_out":{side},"ordinal":0"#), point(x, 2.))
    };
    let nodes =
        collection(&[node("in", "\"3\"", -1.), node("door", "2", -2.), node("out", "\"1\"", -9.)]);
    let links = collection(&[(
        r#""link_id":"l","start_id":"door","end_id":"out""#,
        line(&[[-2., 2.], [-9., 2.]]),
    )]);
    let model =
        anchored(&Options::default(), &house(), &[("node.json", &nodes), ("link.json", &links)])
            .unwrap();
    assert_eq!(model.anchors().next().unwrap().outdoor, Some("out"));
}

/// The AIST Tokyo Waterfront Annex, with the figures of OGC 19-004, Annex B: latitude first.
fn aist(options: &Options, network: &str) -> Model {
    let hall = [
        [35.6181996, 139.7784147],
        [35.6186619, 139.778033],
        [35.61851, 139.7777545],
        [35.6183772, 139.7778641],
        [35.6183119, 139.7777444],
        [35.618092, 139.777926],
        [35.6181573, 139.7780457],
        [35.6180476, 139.7781362],
    ];
    let entrance = [
        [35.6185243, 139.7781466],
        [35.61857293778, 139.77810644557],
        [35.61857882026, 139.77811733809],
        [35.61852967618, 139.77815783109],
    ];
    let polygon =
        |ring: &[[f64; 2]]| Feature::polygon(ring.iter().map(|&[north, east]| [east, north]));
    anchored(
        options,
        &[polygon(&hall).id("CS1"), polygon(&entrance).id("AS1").kind("entrance")],
        &[("network.xml", network)],
    )
    .unwrap()
}

/// Checks the two ends of the paper's link, in metres of UTM zone 54.
#[track_caller]
fn assert_is_the_papers_link(model: &Model, feature: &str) {
    let anchor = model.anchors().next().unwrap();
    assert_eq!((anchor.exit.id(), anchor.outdoor), (Some("AS1"), Some(feature)));
    let distance = |[x, y, _]: [f64; 3], [north, east]: [f64; 2]| {
        let mark = plan([room("mark", [east, north, east + 5e-5, north + 5e-5])]);
        cell(&mark, "mark").outline()[0]
            .iter()
            .map(|p| (p[0] - x).hypot(p[1] - y))
            .fold(f64::MAX, f64::min)
    };
    assert_near(distance(anchor.line[0], [35.61855174466, 139.77813125399]), 0.0, 0.3);
    assert_near(distance(anchor.line[anchor.line.len() - 1], [35.618624, 139.778240]), 0.0, 0.001);
}

#[test]
fn the_aist_entrance_is_tied_to_its_citygml_road() {
    let road = "<CityModel><cityObjectMember><TransportationComplex id=\"TC1\"><lod0Network>\
        <CompositeCurve srsName=\"EPSG:4326\"><curveMember><LineString><posList>\
        35.618696 139.777972 35.618624 139.778240 35.618101 139.778643\
        </posList></LineString></curveMember></CompositeCurve></lod0Network>\
        </TransportationComplex></cityObjectMember></CityModel>";
    assert_is_the_papers_link(&aist(&options(|o| o.anchor_to = AnchorTo::Node), road), "TC1");
}

#[test]
fn the_aist_entrance_is_tied_to_the_gdf_element_that_its_building_is_along() {
    let feature = |id: u32, class: &str, x: u32, y: u32| {
        format!(
            "<point_feature><non-explicit_point_feat><point_feat_ID>{id}</point_feat_ID>\
             <feature_code><feat_code><name_n>{class}</name_n></feat_code></feature_code>\
             <coord><x_coord>{x}</x_coord><y_coord>{y}</y_coord></coord></non-explicit_point_feat></point_feature>"
        )
    };
    let features = feature(10, "Road Element", 1397781800, 356185800)
        + &feature(11, "Road Element", 1397782400, 356186240)
        + &feature(13, "Building", 1397780679, 356183315);
    let along = "<relationship><rel_feature><feature_ID>11</feature_ID></rel_feature><rel_feature><feature_ID>13</feature_ID></rel_feature></relationship>";
    assert_is_the_papers_link(
        &aist(&Options::default(), &format!("<gdf>{features}{along}</gdf>")),
        "11",
    );
    assert_eq!(
        aist(&Options::default(), &format!("<gdf>{features}</gdf>"))
            .anchors()
            .next()
            .unwrap()
            .outdoor,
        Some("10")
    );
}
