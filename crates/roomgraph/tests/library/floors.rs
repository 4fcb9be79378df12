//! The unit, the levels and the ground floor of a building, and its stairs.

use crate::support::city::{self, box_room, cuboid, leaf};
use crate::support::*;
use roomgraph::{CellKind, Code, Converter, Error, Fact, Feature, Model, Options};

fn named_room(id: &str, name: &str, corners: [f64; 4], floor: f64) -> String {
    city::room(
        id,
        &format!(
            "<gml:name>{name}</gml:name>{}",
            city::solid(&cuboid(corners, floor, floor + 2.7))
        ),
    )
}

#[test]
fn a_model_in_feet_under_a_metric_system_has_its_true_size() {
    let door = city::opening(
        "Door",
        "front",
        &city::surfaces(&[city::panel([3., 0.], [6., 0.], 0., 6.9)]),
    );
    let hall = city::room("hall", &city::solid(&cuboid([0., 0., 20., 10.], 0., 9.)));
    let model =
        text(&city::document(&(city::envelope("EPSG:25832") + &city::building(&[hall, door]))));
    assert_near(cell(&model, "hall").area(), 18.58, 0.01);
    assert_eq!((graph(&model), &model.report().crs), (vec!["hall-out".to_owned()], &None));
    assert!(model.report().trust.assumed.contains_key(&Fact::Scale));
}

#[test]
fn a_plan_whose_doors_are_three_units_wide_is_in_feet() {
    let rooms = [0., 12., 24.].map(|x| room(&x.to_string(), [x, 0., x + 12., 10.]));
    let doors = [0., 12., 24.].map(|x| Feature::line([[x, 3.], [x, 6.]]).kind("door"));
    assert_near(cell(&plan(rooms.into_iter().chain(doors)), "12").area(), 11.15, 0.01);
}

#[test]
fn a_lobby_beats_a_basement_with_service_doors() {
    let doors = |count: u32, z: f64| {
        (0..count)
            .map(move |i| 1. + 2. * f64::from(i))
            .map(move |x| leaf("d", [x, 16.], [x + 1., 16.], z))
    };
    let rooms = [
        named_room("plant", "Plant", [0., 8., 12., 16.], 100.),
        named_room("lobby", "Lobby", [0., 0., 12., 8.], 104.),
    ];
    let fronts =
        (0..4).map(|i| 1. + 2. * f64::from(i)).map(|x| leaf("d", [x, 0.], [x + 1., 0.], 104.));
    let model =
        text(&city::house(&Vec::from_iter(rooms.into_iter().chain(doors(2, 100.)).chain(fronts))));
    assert_eq!(graph(&model).iter().filter(|way| *way == "lobby-out").count(), 4);
    assert_eq!(
        (cell(&model, "plant").level(), reported(&model, Code::GroundFloor)),
        ("-1", vec!["lobby".to_owned()])
    );
    assert_eq!(model.report().trust.assumed.get(&Fact::Exit), None);
}

#[test]
fn the_balcony_doors_of_several_rooms_do_not_beat_one_front_door() {
    let upper = [0., 4., 8.].into_iter().flat_map(|x| {
        [box_room("upper", [x, 0., x + 4., 4.], 103.), leaf("d", [x + 1., 4.], [x + 2., 4.], 103.)]
    });
    let lower = [
        named_room("hall", "Hall", [0., 0., 12., 4.], 100.),
        leaf("front", [1., 0.], [2., 0.], 100.),
    ];
    assert_eq!(graph(&text(&city::house(&Vec::from_iter(upper.chain(lower))))), ["hall-out"]);
}

#[test]
fn the_uphill_lobby_of_a_sloping_site_has_doubtful_exits() {
    let wide = |y: f64, level: i32| Feature::line([[1., y], [2.8, y]]).kind("door").level(level);
    let halls = [0, 1].map(|level| {
        room(&format!("hall{level}"), [0., 0., 8., 8.]).with("name", "Entrance hall").level(level)
    });
    let model = plan(halls.into_iter().chain([wide(0., 0), wide(8., 1)]));
    assert_eq!(graph(&model), ["hall0-out", "hall1-out"]);
    assert_eq!(model.report().trust.assumed[&Fact::Exit], 1);
}

/// A hall with a door to a room, and a stair.
fn floor(suffix: &str, properties: &str) -> Vec<(String, String)> {
    let typed =
        |id: &str, kind: &str| format!(r#""id":"{id}{suffix}","type":"{kind}"{properties}"#);
    vec![
        (typed("hall", "corridor"), rectangle([0., 0., 8., 2.])),
        (typed("office", "room"), rectangle([0., 2., 8., 6.])),
        (typed("stairs", "stairs"), rectangle([8., 0., 12., 2.])),
        (typed("door", "door"), point(4., 2.)),
    ]
}

fn in_folders(paths: [&str; 2]) -> Result<Model, Error> {
    let converter = paths
        .iter()
        .zip(["a", "b"])
        .fold(Converter::new(Options::default()), |all, (path, suffix)| {
            all.bytes(path, collection(&floor(suffix, "")))
        });
    converter.convert()
}

#[test]
fn the_names_of_folders_and_files_tell_the_floors() {
    let root = tempfile::tempdir().unwrap();
    for (name, suffix) in [("Floor 1", "a"), ("Floor 2", "b")] {
        std::fs::create_dir(root.path().join(name)).unwrap();
        std::fs::write(
            root.path().join(name).join("units.geojson"),
            collection(&floor(suffix, "")),
        )
        .unwrap();
    }
    let stated = roomgraph::convert(root.path()).unwrap();
    assert!(graph(&stated).contains(&"stairsa-stairsb".to_owned()));
    assert_eq!(stated.report().trust.assumed.get(&Fact::Level), None);
    for paths in [["x/0/plan.json", "x/1/plan.json"], ["plan_0.json", "plan_1.json"]] {
        let guessed = in_folders(paths).unwrap();
        assert_eq!(graph(&guessed), graph(&stated));
        assert_eq!(guessed.report().trust.assumed[&Fact::Level], 6 + 2);
    }
}

#[test]
fn floors_that_nothing_tells_apart_are_refused() {
    assert_fails(in_folders(["north.json", "south.json"]), "Add an attribute \"level\"");
    let both = [floor("a", r#","deck":"lower""#), floor("b", r#","deck":"higher""#)].concat();
    assert_fails(
        bytes("plan.json", collection(&both)),
        "write level = \"deck\" under [attributes]",
    );
}

#[test]
fn a_table_of_levels_gives_the_order_of_the_floors() {
    let units = collection(
        &[floor("a", r#","LEVEL_ID":"k7""#), floor("b", r#","LEVEL_ID":"k3""#)].concat(),
    );
    let details = collection(&[
        (r#""USE_TYPE":"A-DOOR","LEVEL_ID":"k3""#, line(&[[1., 0.], [2., 0.]])),
        (r#""USE_TYPE":"A-FLOR-STRS","LEVEL_ID":"k3""#, line(&[[9., 0.], [9., 2.]])),
    ]);
    let level = |id: &str, name: &str, order: i32| {
        (
            format!(r#""LEVEL_ID":"{id}","NAME":"{name}","VERTICAL_ORDER":{order}"#),
            rectangle([0., 0., 12., 6.]),
        )
    };
    let outlines = collection(&[level("k7", "Garden", -1), level("k3", "Street", 0)]);
    let list =
        "Levels of the house\nlevel_id;name;vertical_order\nk7;Garden;-1\nk3;Street;0\n".to_owned();
    for levels in [("Levels.geojson", outlines), ("levels.csv", list)] {
        let model = folder(&[
            ("Units.geojson", units.clone()),
            ("Details.geojson", details.clone()),
            levels,
        ])
        .unwrap();
        assert_eq!(model.report().levels, ["Garden", "Street"]);
        assert_eq!(
            graph(&model),
            [
                "halla-officea",
                "halla-stairsa",
                "hallb-officeb",
                "hallb-out",
                "hallb-stairsb",
                "stairsa-stairsb"
            ]
        );
    }
}

#[test]
fn parking_levels_lie_under_the_lobby() {
    let levels =
        ["2", "L", "P1", "P2"].map(|label| floor(label, &format!(r#","level":"{label}""#)));
    let model = text(&collection(
        &[levels.concat(), vec![(r#""type":"door","level":"L""#.to_owned(), point(1., 0.))]]
            .concat(),
    ));
    assert_eq!(model.report().levels, ["P2", "P1", "L", "2"]);
    assert_eq!(model.report().trust.reach_exit, 12);
}

#[test]
fn level_relations_give_the_floors_of_a_map() {
    let corners = [(0, 0), (1, 0), (1, 1), (0, 1)];
    let nodes = corners
        .iter()
        .zip(1..)
        .map(|((x, y), id)| format!(r#"<node id="{id}" lon="9.000{x}" lat="48.000{y}"/>"#));
    let way = |id: u32| {
        format!(
            r#"<way id="{id}"><nd ref="1"/><nd ref="2"/><nd ref="3"/><nd ref="4"/><nd ref="1"/><tag k="buildingpart" v="verticalpassage"/><tag k="buildingpart:verticalpassage" v="elevator"/></way>"#
        )
    };
    let level = |id: u32, tag: &str| {
        format!(
            r#"<relation id="{id}"><member type="way" ref="{id}" role="buildingpart"/><tag k="type" v="level"/>{tag}</relation>"#
        )
    };
    let building = r#"<relation id="9"><member type="relation" ref="8" role="level_1"/><tag k="type" v="building"/></relation>"#;
    let parts = [
        String::from_iter(nodes),
        way(7),
        way(8),
        level(7, r#"<tag k="level" v="0"/>"#),
        level(8, ""),
        building.to_owned(),
    ];
    let model = text(&format!("<osm>{}</osm>", parts.concat()));
    assert_eq!(
        (graph(&model), cell(&model, "way/8").level()),
        (vec!["way/7-way/8".to_owned()], "1")
    );
    assert_eq!(cell(&model, "way/8").kind(), CellKind::Elevator);
}

#[test]
fn a_geojson_export_keeps_its_level_relations() {
    let part = |id: u32| {
        let tags = r#""tags":{"buildingpart":"room","indoor":"yes"}"#;
        (
            format!(
                r#""id":"way/{id}",{tags},"relations":[{{"reltags":{{"type":"level","level":"{id}"}}}}]"#
            ),
            rectangle([9., 48., 9.0001, 48.0001]),
        )
    };
    assert_eq!(text(&collection(&[part(0), part(1)])).report().levels, ["0", "1"]);
}

#[test]
fn a_room_and_a_door_without_a_level_take_that_of_their_surroundings() {
    let halls = [
        corridor("lower", [0., 0., 20., 10.]).level(0),
        corridor("upper", [0., 0., 20., 10.]).level(1),
    ];
    let shop = [
        room("shop", [5., 2., 9., 6.]),
        door(7., 2.).level(1),
        room("store", [20., 0., 24., 4.]).level(1),
        room("wc", [24., 0., 26., 4.]).level(1),
        door(24., 2.),
    ];
    let model = plan(halls.into_iter().chain(shop));
    assert_eq!(graph(&model), ["shop-upper", "store-wc"]);
    assert_near(cell(&model, "lower").area(), 200., 0.01);
}

#[test]
fn a_stair_that_is_drawn_tread_by_tread_is_one_stair() {
    let treads = |level: i32| {
        (0..12)
            .map(move |i| 4. + 0.25 * f64::from(i))
            .map(move |x| room("tread", [x, 0., x + 0.25, 1.4]).kind("stairs").level(level))
    };
    let halls =
        [0, 1].map(|level| corridor(&format!("hall{level}"), [0., 0., 4., 4.]).level(level));
    let model = plan(halls.into_iter().chain(treads(0)).chain(treads(1)));
    assert_eq!(graph(&model), ["hall0-tread", "hall1-tread", "tread-tread"]);
    assert_near(cell(&model, "tread").area(), 4.2, 0.01);
}

#[test]
fn a_flight_is_entered_at_its_ends() {
    let flights = [
        room("up", [4., 0., 12., 1.]).kind("escalator"),
        room("stairs", [4., 1., 12., 3.]).kind("stairs"),
    ];
    let halls = [
        corridor("west", [0., 0., 4., 6.]),
        corridor("side", [4., 3., 12., 6.]),
        corridor("east", [12., 0., 16., 6.]),
    ];
    assert_eq!(
        graph(&plan(flights.into_iter().chain(halls))),
        ["east-side", "east-stairs", "east-up", "side-west", "stairs-west", "up-west"]
    );
    // Where a side is the only way to a corridor, the outline may be that of a few wide steps.
    let steps = [
        corridor("a", [0., 0., 4., 2.]),
        room("steps", [4., 0., 10., 2.]).kind("stairs"),
        corridor("b", [4., 2., 10., 6.]),
    ];
    let ways =
        Vec::from_iter(plan(steps).connections().map(|way| way.assumed.contains(Fact::Door)));
    assert_eq!(ways, [false, true]);
    let stairwell =
        [room("stairs", [0., 0., 6., 2.5]).kind("stairs"), corridor("hall", [0., 2.5, 6., 5.])];
    assert_eq!(graph(&plan(stairwell)), ["hall-stairs"]);
}

#[test]
fn a_stairwell_that_is_modelled_at_its_top_and_bottom_serves_the_doors_between() {
    let stairs = [0., 6.].map(|z| named_room(&format!("stairs{z}"), "Stairs", [0., 0., 3., 5.], z));
    let floors = [0., 3., 6.].into_iter().flat_map(|z| {
        [box_room(&format!("office{z}"), [3.2, 0., 9., 5.], z), leaf("d", [3.1, 1.], [3.1, 2.], z)]
    });
    let model = text(&city::house(&Vec::from_iter(stairs.into_iter().chain(floors))));
    let route = model.route("office3", "office0", &Options::default()).unwrap();
    assert!(route.assumes().iter().any(|assumption| assumption.fact == Fact::Stairs));
}

/// The cause that is named for a building of these floors, each a row of twelve rooms along a corridor.
fn cause(levels: i32, has_doors: bool, has_stairs: bool, has_corridor: bool) -> String {
    let floor = |level: i32| {
        let rooms = (0..24).map(|i| (4. * f64::from(i / 2), 7. * f64::from(i % 2)));
        let rooms = rooms.flat_map(|(x, y)| {
            [
                Some(room("r", [x, y, x + 3., y + 4.])),
                has_doors.then(|| door(x + 2., if y > 0. { 7. } else { 4. })),
            ]
        });
        let others = [
            has_corridor.then(|| corridor("c", [0., 4., 48., 7.])),
            has_stairs.then(|| room("s", [48., 4., 54., 7.]).kind("stairs")),
            (level == 0).then(|| door(1., 0.)),
        ];
        rooms.chain(others).flatten().map(move |feature| feature.level(level))
    };
    let model = plan((0..levels).flat_map(floor));
    let message = &model.report().with_code(Code::Implausible).next().unwrap().message;
    message.split_once("most likely ").unwrap().1.split(':').next().unwrap().to_owned()
}

#[test]
fn the_cause_that_mends_a_senseless_result_is_named() {
    assert_eq!(cause(3, false, true, true), "doors are missing");
    assert_eq!(cause(6, true, false, true), "no stair or lift joins the levels");
    assert_eq!(cause(1, false, false, false), "the corridors that join them are missing");
}
