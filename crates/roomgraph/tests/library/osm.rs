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
pub fn map(tagged: &[(u32, &str)], ways: &[(u32, &[u32], &str)], more: &str) -> String {
    let node = |id: u32| {
        let inner =
            tagged.iter().find(|node| node.0 == id).map(|node| tags(node.1)).unwrap_or_default();
        format!(
            "<node id='{id}' lon='{}' lat='{}'>{inner}</node>\n",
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
        // The flight is open at both its ends.
        "way/1-way/3",
        "way/1-way/3",
        "way/2-way/3",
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

const WEST: (u32, &[u32], &str) = (1, &[0, 20, 21, 22, 2, 1, 0], "indoor=room level=0");
const EAST: (u32, &[u32], &str) = (2, &[20, 40, 42, 22, 21, 20], "indoor=room level=0");

#[test]
fn the_tags_of_a_door_say_who_may_pass() {
    for (tags, who, outcome) in [
        ("width=2&apos;0&quot;", "wheelchair", "is 0.61 m wide"),
        ("door:width=70cm", "wheelchair", "is 0.70 m wide"),
        ("door:width=3ft", "wheelchair", "way/1 way/2"),
        ("barrier=turnstile", "wheelchair", "a turnstile"),
        ("automatic_door=revolving", "wheelchair", "a revolving door"),
        ("barrier=turnstile wheelchair=yes", "wheelchair", "way/1 way/2"),
        ("step_count=2", "wheelchair", "a step of 0.34 m"),
        ("step_count=2 step:height=10cm", "wheelchair", "a step of 0.20 m"),
        ("kerb=raised", "wheelchair", "has a step"),
        ("kerb=raised kerb:height=2cm", "wheelchair", "way/1 way/2"),
        ("kerb=lowered", "wheelchair", "way/1 way/2"),
        ("exit=emergency", "walk", "to emergencies"),
        ("access=no emergency=yes", "evacuation", "way/1 way/2"),
        ("construction=yes", "walk", "is under construction"),
        ("disused=yes", "walk", "out of service"),
        ("locked=yes", "walk", "is restricted"),
        ("foot=no", "walk", "is restricted"),
        ("access=no foot=yes", "walk", "way/1 way/2"),
    ] {
        let model = text(&map(&[(21, &format!("door=yes level=0 {tags}"))], &[WEST, EAST], ""));
        let found = way(&model, ["way/1", "way/2"], &profile(who));
        assert!(found.contains(outcome), "{tags}: {found}");
    }
}

#[test]
fn an_exit_leads_only_out() {
    for (kind, way) in [("exit", "out"), ("emergency", "out"), ("entrance", "in"), ("main", "")] {
        let model = text(&map(&[(1, &format!("entrance={kind} level=0"))], &[WEST], ""));
        let xml = gml(&model);
        let stated = xml.split_once("oneway=\"").and_then(|(_, rest)| rest.split('"').next());
        assert_eq!(stated.unwrap_or_default(), way);
    }
}

#[test]
fn overpass_json_has_nodes_by_id_or_in_place() {
    let at = |x: u32, y: u32| format!(r#""lon":9.0000{x},"lat":0.0000{y}"#);
    let ring = [(4, 0), (8, 0), (8, 4), (4, 4), (4, 0)]
        .map(|(x, y)| format!("{{{}}}", at(x, y)))
        .join(",");
    let node = |(id, (x, y))| format!(r#"{{"type":"node","id":{id},{}}},"#, at(x, y));
    let corners: String =
        [(0, 0), (4, 0), (4, 4), (0, 4)].into_iter().enumerate().map(node).collect();
    let model = text(&format!(
        r#"{{"elements":[{corners}{{"type":"node","id":9,{},"tags":{{"door":"yes"}}}},
        {{"type":"way","id":1,"nodes":[0,1,9,2,3,0],"tags":{{"indoor":"room","level":"0"}}}},
        {{"type":"relation","id":2,"members":[{{"type":"way","ref":5,"geometry":[{ring}]}}],
        "tags":{{"type":"multipolygon","indoor":"room","level":"0"}}}}]}}"#,
        at(4, 2)
    ));
    assert_eq!(graph(&model), ["relation/2-way/1"]);
}

#[test]
fn pbf_is_read_and_a_cut_one_is_an_error() {
    fn number(value: u64) -> Vec<u8> {
        if value < 128 {
            vec![value as u8]
        } else {
            [vec![value as u8 | 128], number(value >> 7)].concat()
        }
    }
    let plain = |field: u64, value: u64| [number(field << 3), number(value)].concat();
    let held = |field: u64, body: &[u8]| {
        [&number(field << 3 | 2), &number(body.len() as u64), body].concat()
    };
    let blob = |kind: &str, content: &[u8]| {
        let data = held(1, content);
        let head = [held(1, kind.as_bytes()), plain(3, data.len() as u64)].concat();
        [&(head.len() as u32).to_be_bytes()[..], &head, &data].concat()
    };
    // Signed numbers are stored doubled, and the nodes of a way as differences.
    let node = |(id, [x, y]): (usize, [u64; 2])| {
        held(1, &[plain(1, 2 * id as u64), plain(8, 2 * y), plain(9, 2 * x)].concat())
    };
    let nodes: Vec<u8> =
        [[0, 0], [400, 0], [400, 400], [0, 400]].into_iter().enumerate().flat_map(node).collect();
    let way =
        held(3, &[plain(1, 7), held(2, &[1]), held(3, &[2]), held(8, &[0, 2, 2, 2, 5])].concat());
    let words = ["", "indoor", "room"].map(|word| held(1, word.as_bytes())).concat();
    let block = [held(1, &words), held(2, &nodes), held(2, &way)].concat();
    let file = [blob("OSMHeader", &[]), blob("OSMData", &block)].concat();
    assert_eq!(cell(&bytes("a.pbf", file.clone()).unwrap(), "way/7").area().round(), 20.);
    assert_fails(bytes("a.pbf", &file[..file.len() - 9]), "damaged or truncated");
}

const HALL: (u32, &[u32], &str) = (1, &[0, 60, 62, 2, 0], "indoor=corridor level=0");
const SHOP: (u32, &[u32], &str) = (2, &[2, 62, 65, 5, 2], "indoor=room level=0");

pub fn with_footway(level: &str) -> roomgraph::Model {
    text(&map(
        &[],
        &[HALL, SHOP, (3, &[31, 34], &format!("highway=footway indoor=yes {level}"))],
        "",
    ))
}

#[test]
fn a_footway_through_a_wall_is_an_opening_on_its_own_level() {
    assert_eq!(graph(&with_footway("level=0")), ["way/1-way/2"]);
    assert_eq!(graph(&with_footway("level=-1")), [""; 0]);
}

#[test]
fn a_corridor_that_is_only_a_line_joins_its_rooms() {
    let ways: [(_, &[_], _); 3] = [
        (1, &[0, 20, 21, 22, 2, 0], "indoor=room level=0"),
        (2, &[60, 80, 82, 62, 61, 60], "indoor=room level=0"),
        (3, &[21, 44, 61], "highway=corridor level=0"),
    ];
    assert_eq!(graph(&text(&map(&[(21, "door=yes")], &ways, ""))), ["way/1-way/3", "way/2-way/3"]);
}

#[test]
fn lifts_and_flights_take_their_levels_from_the_ways_at_their_nodes() {
    let upper = (2, HALL.1, "indoor=corridor level=1");
    let below = (3, &[11, 21][..], "highway=footway indoor=yes level=0");
    let above = |nodes| (4, nodes, "highway=footway indoor=yes level=1");
    let lift =
        text(&map(&[(21, "highway=elevator")], &[HALL, upper, below, above(&[21, 51][..])], ""));
    assert_eq!(graph(&lift), ["node/21-node/21", "node/21-way/1", "node/21-way/2"]);
    for (tags, kind) in
        [("highway=steps", CellKind::Stairs), ("highway=footway incline=up", CellKind::Ramp)]
    {
        let model =
            text(&map(&[], &[HALL, upper, below, above(&[41, 51][..]), (5, &[21, 41], tags)], ""));
        let ends = if kind == CellKind::Stairs { 2 } else { 1 };
        let expected = [vec!["way/1-way/5"; ends], vec!["way/2-way/5"; ends], vec!["way/5-way/5"]];
        assert_eq!(graph(&model), expected.concat());
        assert_eq!(cell(&model, "way/5").kind(), kind);
    }
}

#[test]
fn an_upper_entrance_is_an_exit_if_an_outdoor_way_leads_to_it() {
    let mall = (2, &[0, 60, 61, 62, 2, 0][..], "indoor=corridor level=1");
    let ways = |more: &[_]| {
        graph(&text(&map(&[(61, "entrance=yes level=1")], &[&[HALL, mall], more].concat(), "")))
    };
    assert_eq!(ways(&[(3, &[61, 91], "highway=footway bridge=yes level=1")]), ["out-way/2"]);
    assert_eq!(ways(&[]), [""; 0]);
}

#[test]
fn the_blank_floor_behind_the_entrance_of_a_mall_is_its_corridor() {
    let mall = (3, &[0, 60, 61, 65, 5, 0][..], "shop=mall");
    let model = text(&map(&[(61, "entrance=main level=0")], &[SHOP, mall], ""));
    assert_eq!(graph(&model), ["out-way/3"]);
    assert!(
        model
            .report()
            .with_code(Code::Unreachable)
            .all(|note| note.advice.contains("--infer-doors"))
    );
    assert_eq!(reported(&model, Code::Unreachable), ["way/2"]);
}

const LEFT: (u32, &[u32], &str) = (1, &[0, 20, 21, 22, 24, 4, 1, 0], "indoor=corridor level=0");
const RIGHT: (u32, &[u32], &str) = (2, &[70, 90, 94, 74, 72, 71, 70], "indoor=corridor level=0");

/// Whether one gets from way 1 to way 2, and back.
fn passes(model: &roomgraph::Model, who: &str) -> [bool; 2] {
    [["way/1", "way/2"], ["way/2", "way/1"]]
        .map(|[from, to]| model.route(from, to, &profile(who)).is_ok())
}

#[test]
fn corridors_and_openings_inherit_the_rules_of_their_footway() {
    for (tags, who, expected) in [
        ("highway=footway", "wheelchair", [true; 2]),
        ("highway=footway access=private", "walk", [false; 2]),
        ("highway=footway access=private", "evacuation", [true; 2]),
        ("highway=footway wheelchair=no", "wheelchair", [false; 2]),
        ("highway=footway width=0.4", "wheelchair", [false; 2]),
        ("highway=footway incline=-12%", "wheelchair", [false; 2]),
        ("highway=footway incline=0.5", "wheelchair", [true; 2]),
        ("highway=footway construction=yes", "walk", [false; 2]),
        ("highway=steps", "walk", [true; 2]),
        ("highway=steps", "wheelchair", [false; 2]),
        ("highway=steps step_count=3 ramp:wheelchair=yes", "wheelchair", [true; 2]),
        ("highway=footway oneway:foot=yes", "walk", [true, false]),
        ("highway=footway oneway:foot=-1", "walk", [false, true]),
        ("highway=footway foot:backward=no", "walk", [true, false]),
        ("highway=footway oneway=yes bicycle=yes", "walk", [true; 2]),
        ("highway=footway oneway=yes oneway:foot=no", "walk", [true; 2]),
        ("highway=footway conveying=backward", "wheelchair", [false, true]),
        ("highway=footway conveying=reversible", "walk", [true; 2]),
    ] {
        let tags = format!("indoor=yes level=0 {tags}");
        let between = text(&map(&[], &[LEFT, RIGHT, (3, &[22, 72], &tags)], ""));
        assert_eq!(passes(&between, who), expected, "corridor: {tags}");
        let through = text(&map(&[], &[WEST, EAST, (3, &[11, 31], &tags)], ""));
        assert_eq!(passes(&through, who), expected, "opening: {tags}");
    }
}

#[test]
fn a_door_inherits_what_all_footways_on_one_side_state() {
    let door = [(21, "door=yes level=0 width=1")];
    let plain = (4, &[21, 30][..], "highway=corridor level=0");
    for (tags, who, expected) in [
        ("highway=steps", "wheelchair", [false; 2]),
        ("highway=corridor access=private", "walk", [false; 2]),
        ("highway=corridor oneway=yes", "walk", [true, false]),
    ] {
        let way = (3, &[21, 31][..], &*format!("level=0 indoor=yes {tags}"));
        assert_eq!(passes(&text(&map(&door, &[WEST, EAST, way], "")), who), expected, "{tags}");
        assert_eq!(
            passes(&text(&map(&door, &[WEST, EAST, way, plain], "")), who),
            [true; 2],
            "{tags}"
        );
    }
}

#[test]
fn an_entrance_at_the_top_of_steps_is_no_exit_for_a_wheelchair() {
    let leaves = |tags| {
        let model =
            text(&map(&[(71, "entrance=main level=0")], &[RIGHT, (3, &[71, 51], tags)], ""));
        model.route("way/2", "exit", &profile("wheelchair")).is_ok()
    };
    assert_eq!(["highway=footway", "highway=steps"].map(leaves), [true, false]);
}

#[test]
fn a_private_branch_does_not_close_the_corridor_that_it_leaves() {
    let store = (5, &[36, 46, 56, 58, 38, 36][..], "indoor=room level=0");
    let main = (3, &[22, 42, 72][..], "highway=corridor level=0");
    let branch = (4, &[42, 46][..], "highway=corridor level=0 access=private");
    let model = text(&map(&[], &[LEFT, RIGHT, branch, main, store], ""));
    assert_eq!(passes(&model, "walk"), [true; 2]);
    assert!(way(&model, ["way/1", "way/5"], &profile("walk")).contains("is restricted"));
}

#[test]
fn kerbs_gates_and_doors_on_a_footway_divide_its_corridor() {
    for (tags, who, expected) in [
        ("barrier=kerb kerb=raised", "wheelchair", false),
        ("barrier=kerb kerb=raised", "walk", true),
        ("barrier=kerb kerb=flush", "wheelchair", true),
        ("barrier=gate access=private", "walk", false),
        ("barrier=turnstile", "wheelchair", false),
        ("barrier=turnstile", "walk", true),
    ] {
        let model = text(&map(
            &[(42, tags)],
            &[LEFT, RIGHT, (3, &[22, 42, 72], "highway=corridor level=0")],
            "",
        ));
        assert_eq!(passes(&model, who), [expected; 2], "{tags}");
    }
}

#[test]
fn steps_within_a_level_lead_to_no_other_and_separate_open_areas() {
    let steps = (3, &[22, 72][..], "highway=steps indoor=yes level=0");
    let above = (4, &[0, 90, 94, 4, 0][..], "indoor=corridor level=1");
    let model = text(&map(&[], &[LEFT, RIGHT, steps, above], ""));
    assert_eq!(graph(&model), ["way/1-way/3", "way/2-way/3"]);
    assert_eq!(cell(&model, "way/3").kind(), CellKind::Stairs);
    let beside = (2, &[20, 40, 44, 24, 20][..], "indoor=corridor level=0");
    let model = text(&map(&[], &[LEFT, beside, (3, &[12, 32], steps.2)], ""));
    assert_eq!(["walk", "wheelchair"].map(|who| passes(&model, who)), [[true; 2], [false; 2]]);
}

#[test]
fn a_way_between_levels_runs_as_its_incline_or_its_ends_say() {
    let upper = (2, RIGHT.1, "indoor=corridor level=1");
    for (nodes, tags, expected) in [
        ([22, 72], "highway=footway", [true; 2]),
        ([22, 72], "highway=steps conveying=forward", [true, false]),
        ([72, 22], "highway=steps conveying=forward", [false, true]),
        ([72, 22], "highway=steps conveying=backward incline=-30°", [true, false]),
        ([72, 22], "highway=steps oneway:foot=yes", [false, true]),
        ([22, 72], "highway=footway conveying=backward", [false, true]),
    ] {
        let tags = format!("indoor=yes level=0;1 {tags}");
        let model = text(&map(&[], &[LEFT, upper, (3, &nodes, &tags)], ""));
        assert_eq!(passes(&model, "walk"), expected, "{tags}");
    }
}

#[test]
fn a_lift_inherits_the_rules_of_its_node() {
    let shaft = (3, &[20, 40, 44, 24, 20][..], "indoor=area highway=elevator level=0;1");
    let ways = [LEFT, (2, LEFT.1, "indoor=corridor level=1"), shaft];
    for (access, expected) in [("yes", true), ("private", false)] {
        let node = format!("highway=elevator level=0;1 access={access}");
        assert_eq!(passes(&text(&map(&[(32, &node)], &ways, "")), "walk"), [expected; 2]);
    }
}

#[test]
fn directions_call_a_level_as_its_signs_do() {
    let ways = [
        (1, LEFT.1, "indoor=corridor level=0 level:ref=G"),
        (2, RIGHT.1, "indoor=corridor level=1"),
        (3, &[22, 72], "highway=steps level=0;1"),
        (4, &[0, 90, 94, 4, 0], "indoor=level level=1 level:ref=2F"),
    ];
    let model = text(&map(&[], &ways, ""));
    let said = model.route("way/1", "way/2", &profile("walk")).unwrap().steps().join(" ");
    assert!(said.contains("on level G.") && said.contains("up to level 2F."), "{said}");
    assert_eq!(cell(&model, "way/2").level(), "1");
}

#[test]
fn steps_without_a_level_are_within_one_only_if_both_ends_are_on_it() {
    let upstairs =
        [(1, LEFT.1, "indoor=corridor level=1"), (2, RIGHT.1, "indoor=corridor level=1")];
    let with_steps = |nodes| {
        graph(&text(&map(
            &[],
            &[upstairs[0], upstairs[1], (3, nodes, "highway=steps indoor=yes")],
            "",
        )))
    };
    assert_eq!(with_steps(&[22, 72][..]), ["way/1-way/3", "way/2-way/3"]);
    assert_eq!(with_steps(&[22, 82][..]), [""; 0]);
}
