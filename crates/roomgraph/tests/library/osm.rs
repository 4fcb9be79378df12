//! OpenStreetMap's Simple Indoor Tagging.

use crate::support::*;
use roomgraph::{CellKind, Code};

fn tags(list: &str) -> String {
    list.split(' ')
        .filter_map(|tag| tag.split_once('='))
        .map(|(k, v)| format!("<tag k='{k}' v='{v}'/>"))
        .collect()
}

/// Node `xy` lies at x, y on a grid of about 2 m. Ways are their id, nodes and tags.
fn map(tagged: &[(u32, &str)], ways: &[(u32, &[u32], &str)], more: &str) -> String {
    let node = |id: u32| {
        let own =
            tagged.iter().find(|node| node.0 == id).map(|node| tags(node.1)).unwrap_or_default();
        format!(
            "<node id='{id}' lon='{}' lat='{}'>{own}</node>\n",
            9.0 + f64::from(id / 10) * 2e-5,
            f64::from(id % 10) * 2e-5
        )
    };
    let way = |(id, nodes, list): &(u32, &[u32], &str)| {
        format!(
            "<way id='{id}'>{}{}</way>\n",
            nodes.iter().map(|n| format!("<nd ref='{n}'/>")).collect::<String>(),
            tags(list)
        )
    };
    format!(
        "<osm version='0.6'>{}{}{more}</osm>",
        (0..100).map(node).collect::<String>(),
        ways.iter().map(way).collect::<String>()
    )
}

#[test]
fn rooms_repeat_and_span_levels_and_doors_take_the_level_of_their_rooms() {
    let doors = [
        (21, "door=hinged level=0 repeat_on=1"),
        (41, "door=no level=0;1"),
        (1, "entrance=yes level=0"),
        (11, "highway=bus_stop"),
    ];
    let ways: [(_, &[_], _); 4] = [
        (1, &[0, 20, 21, 22, 2, 1, 0], "indoor=room level=0 repeat_on=1 ref=101"),
        (2, &[20, 40, 41, 42, 22, 21, 20], "indoor=corridor level=0-1"),
        (3, &[40, 60, 62, 42, 41, 40], "indoor=room stairs=yes level=0-1"),
        (4, &[0, 90, 99, 9, 0], "building=yes"),
    ];
    let model = text(&map(
        &doors,
        &ways,
        "<way id='9' action='delete'><nd ref='0'/><tag k='indoor' v='room'/></way>",
    ));
    assert_eq!(
        graph(&model),
        ["out-way/1", "way/1-way/2", "way/1-way/2", "way/2-way/3", "way/2-way/3", "way/3-way/3"]
    );
    assert_eq!((cell(&model, "way/1").name(), model.report().warning_count()), (Some("101"), 0));
    let upstairs = [
        (1, &[0, 20, 21, 22, 2, 0][..], "indoor=room level=2"),
        (2, &[20, 40, 42, 22, 21, 20], "indoor=room level=2"),
        (3, &[0, 20, 22, 2, 0], "indoor=room level=0"),
    ];
    assert_eq!(graph(&text(&map(&[(21, "door=yes")], &upstairs, ""))), ["way/1-way/2"]);
}

#[test]
fn a_multipolygon_is_joined_from_its_ways() {
    let ways: [(_, &[_], _); 4] = [
        (1, &[0, 40, 44], ""),
        (2, &[0, 4, 44], ""),
        (3, &[11, 21, 22, 12, 11], ""),
        (4, &[50, 60, 777, 50], "indoor=room"),
    ];
    let members: String =
        (1..=3).map(|id| format!("<member type='way' ref='{id}' role=''/>")).collect();
    let model = text(&map(
        &[],
        &ways,
        &format!(
            "<relation id='7'>{members}{}</relation>",
            tags("type=multipolygon indoor=area level=0")
        ),
    ));
    let foyer = cell(&model, "relation/7");
    assert_eq!((foyer.kind(), foyer.outline().len()), (CellKind::Corridor, 2));
    assert_eq!(reported(&model, Code::RoomDropped), ["way/4"]);
}

#[test]
fn a_stairwell_with_a_door_is_walled_towards_other_corridors() {
    let ways: [(_, &[_], _); 3] = [
        (1, &[0, 20, 21, 22, 2, 0], "indoor=corridor level=0"),
        (2, &[20, 40, 42, 22, 21, 20], "indoor=room stairs=yes level=0"),
        (3, &[40, 60, 62, 42, 40], "indoor=corridor level=0"),
    ];
    assert_eq!(graph(&text(&map(&[(21, "door=yes level=0")], &ways, ""))), ["way/1-way/2"]);
}

#[test]
fn steps_and_lifts_may_be_lines_and_points() {
    let hall = &[0, 80, 88, 8, 0][..];
    let ways = [
        (1, hall, "indoor=area level=0"),
        (2, hall, "indoor=area level=1"),
        (3, &[22, 52], "highway=steps level=0;1"),
    ];
    let model = text(&map(&[(66, "highway=elevator level=0;1")], &ways, ""));
    let expected = [
        "node/66-node/66",
        "node/66-way/1",
        "node/66-way/2",
        "way/1-way/3",
        "way/2-way/3",
        "way/3-way/3",
    ];
    assert_eq!(graph(&model), expected);
}

#[test]
fn an_export_as_geojson_makes_no_doors_of_other_nodes() {
    let model = text(&collection(&[
        (r#""@id":"way/1","indoor":"room","level":"0,5""#, rectangle([0., 0., 4., 4.])),
        (r#""@id":"way/2","tags":{"indoor":"room","level":"0.5"}"#, rectangle([4., 0., 8., 4.])),
        (r#""@id":"node/3","level":"0.5","emergency":"fire_extinguisher""#, point(0., 2.)),
        (r#""@id":"node/4","other_tags":"\"door\"=>\"no\",\"level\"=>\"0.5\"""#, point(4., 2.)),
    ]));
    assert_eq!(graph(&model), ["way/1-way/2"]);
    assert_fails(
        bytes("town.osm", map(&[(1, "highway=bus_stop")], &[], "")),
        "this map has no rooms",
    );
}
