//! OpenStreetMap as an output: what other tools find in it, and what roomgraph reads back.

use crate::routing::two_floors;
use crate::support::*;
use roomgraph::{Feature, Format, Model, Options};
use std::collections::BTreeMap;

struct Element {
    name: String,
    id: i64,
    nodes: Vec<i64>,
    tags: BTreeMap<String, String>,
}

impl Element {
    fn has(&self, pairs: &[(&str, &str)]) -> bool {
        pairs.iter().all(|&(key, value)| self.tags.get(key).is_some_and(|found| found == value))
    }
}

fn elements(model: &Model) -> Vec<Element> {
    let xml = written(model, Format::Osm);
    let document = roxmltree::Document::parse(&xml).unwrap();
    assert_eq!(document.root_element().attribute("upload"), Some("never"));
    let element = |node: roxmltree::Node| {
        let pair =
            |tag: roxmltree::Node| Some((tag.attribute("k")?.into(), tag.attribute("v")?.into()));
        Element {
            name: node.tag_name().name().to_owned(),
            id: node.attribute("id").unwrap().parse().unwrap(),
            nodes: node.children().filter_map(|nd| nd.attribute("ref")?.parse().ok()).collect(),
            tags: node.children().filter_map(pair).collect(),
        }
    };
    document.root_element().children().filter(|node| node.is_element()).map(element).collect()
}

fn placed(mut options: Options) -> Options {
    options.placement.reference_point = Some("0,0=8.43,49.09".into());
    options
}

#[test]
fn a_door_is_a_node_of_its_rooms_and_of_the_footways_through_it() {
    for options in models().map(placed) {
        let all = elements(&plan_with(&options, two_floors()));
        assert!(all.iter().all(|element| element.id < 0));
        let door = all
            .iter()
            .find(|e| e.name == "node" && e.has(&[("width", "0.7"), ("level", "1")]))
            .unwrap();
        let ways = || all.iter().filter(|way| way.name == "way" && way.nodes.contains(&door.id));
        let spaces = sorted(ways().filter_map(|way| way.tags.get("roomgraph:key").cloned()));
        assert_eq!(spaces, ["hall1", "n1"]);
        let barred = [("highway", "footway"), ("level", "1"), ("wheelchair", "no")];
        assert!(ways().count() >= 4 && ways().filter(|way| !way.has(&barred)).count() == 2);
        let count = |tags: &[(&str, &str)]| all.iter().filter(|element| element.has(tags)).count();
        assert_eq!(count(&[("highway", "steps"), ("level", "0;1"), ("incline", "up")]), 1);
        assert_eq!(count(&[("highway", "elevator"), ("level", "0;1")]), 1);
        assert_eq!(
            [("entrance", "yes"), ("indoor", "level"), ("building", "yes")]
                .map(|tag| count(&[tag])),
            [1, 2, 1]
        );
    }
}

#[test]
fn it_is_read_back_to_the_same_connections_and_rules() {
    let further = [
        room("staff \"<b>\"", [10., 2., 14., 6.]).with("access", "staff"),
        door(12., 2.),
        room("lock", [14., 2., 18., 6.]),
        door(16., 2.).with("oneway", "lock"),
        door(16., 6.).with("access", "emergency").with("oneway", "out"),
        corridor("wing", [0., -3., 20., 0.]),
    ];
    let features =
        Vec::from_iter(two_floors().into_iter().chain(further.map(|f: Feature| f.level("0"))));
    for options in models().map(placed) {
        let model = plan_with(&options, features.clone());
        let again = text(&written(&model, Format::Osm));
        assert_eq!(graph(&again), graph(&model));
        let trips = [
            ["a0", "staff \"<b>\""],
            ["a0", "lock"],
            ["lock", "a0"],
            ["lock", "exit"],
            ["a0", "n1"],
            ["wing", "a1"],
        ];
        for name in ["walk", "wheelchair", "evacuation"] {
            let open = |model: &Model| {
                trips.map(|[from, to]| model.route(from, to, &profile(name)).is_ok())
            };
            assert_eq!(open(&again), open(&model), "{name}");
        }
    }
}

#[test]
fn a_plan_with_no_place_on_the_earth_is_refused_with_the_remedy() {
    let error = plan(two_floors()).write(Format::Osm, Vec::new()).unwrap_err().to_string();
    assert!(
        error.contains("OpenStreetMap needs a place on the earth")
            && error.contains("reference-point")
    );
}
