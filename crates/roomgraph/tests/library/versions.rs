//! Each version of IndoorGML holds the whole model, and gives it back.

use crate::support::*;
use roomgraph::{
    Code, Converter, Doors, Feature, Format, GeometryOutput, Graph, Model, Options, Subdivide,
    Version, Walls,
};

/// Two floors with much that a plan can state.
fn building() -> Vec<Feature> {
    vec![
        corridor("hall", [0., 0., 16., 2.]).level("EG"),
        room("shop", [0., 2.2, 5., 6.])
            .name("Shop \"5%\"")
            .level("EG")
            .with("hours", "Mo-Fr 08:00-18:00"),
        room("safe", [5.2, 2.2, 9., 6.])
            .level("EG")
            .with("access", "private")
            .with("poi", "yes")
            .with("locomotion", "flying"),
        room("up", [9.2, 2.2, 16., 6.]).kind("escalator").level("EG;Attic").with("oneway", "up"),
        Feature::rectangle([9.2, 0.], [16., 2.]).level("Attic"),
        door(2., 2.1).id("narrow").level("EG").with("width", 0.7),
        door(7., 2.1).level("EG").with("oneway", "hall"),
        door(12., 2.1).level("EG;Attic"),
        door(0., 1.).level("EG").with("oneway", "out"),
    ]
}

fn convert(options: &Options, text: String) -> Model {
    Converter::new(options.clone()).bytes("again", text).convert().unwrap()
}

fn version(version: Version) -> Options {
    options(|o| o.indoorgml = version)
}

/// Takes the model through every version and encoding.
fn around(model: &Model) -> Model {
    let one_one = convert(&version(Version::V1_1), gml(model));
    let two = convert(&version(Version::V2_0), gml(&one_one));
    assert_eq!(two.check().unwrap().faults, []);
    let json = written(&convert(&Options::default(), gml(&two)), Format::IndoorJson);
    convert(&Options::default(), json)
}

#[test]
fn a_trip_through_all_versions_changes_no_byte() {
    let choices: [fn(&mut Options); 6] = [
        |_| {},
        |o| (o.doors, o.subdivide) = (Doors::Thin, Some(Subdivide::Layer)),
        |o| {
            (o.walls, o.graph) =
                (Walls::Thick, vec![Graph::Adjacency, Graph::Connectivity, Graph::Accessibility])
        },
        |o| (o.geometry, o.subdivide) = (GeometryOutput::Surfaces, Some(Subdivide::Replace)),
        |o| (o.geometry, o.doors) = (GeometryOutput::None, Doors::Thin),
        |o| o.placement.reference_point = Some("9,50".into()),
    ];
    let wifi = [sensor("one", [3., 1.], 4.).name("North"), sensor("two", [8., 1.], 4.)];
    for choice in choices {
        let model = layered(&options(choice), &building(), &[("wifi", &wifi)]);
        let (before, again) = (gml(&model), around(&model));
        before
            .lines()
            .zip(gml(&again).lines())
            .for_each(|(before, after)| assert_eq!(before, after));
        assert_eq!((gml(&again).len(), graph(&again)), (before.len(), graph(&model)));
    }
}

#[test]
fn widths_directions_and_rules_still_bar_the_way() {
    for doors in [Doors::Thin, Doors::Thick] {
        let again = around(&plan_with(&options(|o| o.doors = doors), building()));
        assert!(way(&again, ["hall", "shop"], &profile("wheelchair")).contains("is 0.70 m wide"));
        let shut = way(&again, ["hall", "safe"], &Options::default());
        assert!(shut.contains("one-way") && shut.contains("is restricted"), "{shut}");
        assert!(way(&again, ["exit", "hall"], &Options::default()).contains("one-way"));
        assert!(
            way(&again, ["hall", "shop"], &options(|o| o.time = Some("2026-03-01T09:00".into())))
                .contains("is closed")
        );
    }
}

#[test]
fn each_version_uses_its_own_elements() {
    let model = plan_with(&options(|o| o.doors = Doors::Thin), building());
    let written = |chosen| gml(&convert(&version(chosen), gml(&model)));
    assert_eq!(texts(&written(Version::V1_1), "level")[0], "EG");
    let two = written(Version::V2_0);
    assert_eq!(texts(&two, "function")[..3], ["other: corridor", "Business, trade", "other: room"]);
    assert_eq!(texts(&two, "PoI")[..3], ["false", "true", "true"]);
    assert_eq!(texts(&two, "locomotionType")[..3], ["Walking", "Walking", "Flying"]);
    // Of five edges, three are two-way, and so are there twice.
    assert_eq!(
        (texts(&two, "isDirected"), texts(&two, "Edge").len()),
        (vec!["true".to_owned()], 8)
    );
    assert_eq!(texts(&two, "isVirtual").iter().filter(|text| *text == "true").count(), 1);
}

#[test]
fn anchors_come_back_from_1_0_and_are_reported_lost_in_2_0() {
    let (hut, street) =
        ([room("a", [0., 0., 4., 4.]), door(0., 2.)], line(&[[-5., 0.], [-5., 4.]]));
    let model = anchored(&Options::default(), &hut, &[("street", &street)]).unwrap();
    assert_eq!(gml(&convert(&Options::default(), gml(&model))), gml(&model));
    let lost = |format| model.report_for(&[format]).with_code(Code::NotKept).count();
    assert_eq!([Format::IndoorGml, Format::IndoorJson].map(lost), [0, 1]);
}

#[test]
fn solids_can_be_written_again_as_surfaces() {
    let flat = options(|o| o.geometry = GeometryOutput::Surfaces);
    let again = files(&flat, &[("in", gml(&plan(building())))]).unwrap();
    assert_eq!(
        (texts(&gml(&again), "Solid").len(), again.check().unwrap().faults),
        (0, Vec::new())
    );
    assert_eq!(reported(&again, Code::NodeMoved), [""; 0]);
}

#[test]
fn a_route_has_a_node_in_each_cell_in_2_0() {
    let model = convert(&version(Version::V2_0), gml(&plan(building())));
    let route = model.route("shop", "hall", &Options::default()).unwrap();
    let [xml, json] = [Format::IndoorGml, Format::IndoorJson].map(|format| {
        let mut bytes = Vec::new();
        route.write(format, &mut bytes).unwrap();
        String::from_utf8(bytes).unwrap()
    });
    assert_eq!([texts(&xml, "routeNode").len(), texts(&xml, "routeEdge").len()], [3, 2]);
    let json: serde_json::Value = serde_json::from_str(&json).unwrap();
    assert_eq!(
        (&json["routeNode"][0]["duality"], &json["routeEdge"][1]["connects"][1]),
        (&"C2".into(), &"RN3".into())
    );
}
