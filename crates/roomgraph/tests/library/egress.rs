//! Escape distances, the common path of travel, and the exits that count.

use crate::support::*;
use roomgraph::{Code, Converter, Feature, Format, Model, Options, RoomAnalysis};

fn analysed(model: &Model, key: &str, options: &Options) -> RoomAnalysis {
    model.analyse(options).unwrap().rooms().iter().find(|room| room.key == key).unwrap().clone()
}

fn of(model: &Model, key: &str) -> RoomAnalysis {
    analysed(model, key, &Options::default())
}

/// A corridor with its front door 40 m from a lab, and a further door beside that.
fn with_side_door(side: impl Fn(Feature) -> Feature) -> Model {
    let doors = [door(0., 1.).id("front"), door(38., 2.), side(door(40., 1.).id("side"))];
    plan(
        [corridor("hall", [0., 0., 40., 2.]), room("lab", [36., 2., 40., 6.])]
            .into_iter()
            .chain(doors),
    )
}

#[test]
fn an_evacuation_passes_emergency_and_staff_doors_but_no_locked_door_or_hatch() {
    for (name, value, exit) in [
        ("access", "emergency", "side"),
        ("access", "staff", "side"),
        ("access", "no", "front"),
        ("access", "locked", "front"),
        ("access", "closed", "front"),
        ("width", "0.4", "front"),
    ] {
        let model = with_side_door(|side| side.with(name, value));
        let again = bytes("again", gml(&model)).unwrap();
        assert_eq!(
            [&model, &again].map(|model| of(model, "lab").exit.unwrap()),
            [exit; 2],
            "{value}"
        );
    }
}

/// Two floors, each with a corridor, an office at its west end, and a shaft at its east end.
fn two_floors(shaft: &str, has_doors: bool) -> Model {
    let floor = |level: i32| {
        let mut parts = vec![
            corridor(&format!("hall{level}"), [0., 0., 20., 2.]),
            room(&format!("office{level}"), [0., 2., 4., 5.]).with("number", format!("{level}01")),
            room(&format!("shaft{level}"), [20., 0., 24., 2.]).kind(shaft),
            door(2., 2.).with("width", 0.8),
        ];
        parts.extend(has_doors.then(|| door(20., 1.).with("width", 1.1)));
        parts.into_iter().map(move |part| part.level(level))
    };
    plan(floor(0).chain(floor(1)).chain([door(10., 0.).id("front").level(0)]))
}

#[test]
fn nobody_escapes_by_lift_unless_a_profile_is_named() {
    let (model, limit) = (two_floors("elevator", true), options(|o| o.max_egress = Some(60.)));
    let [ground, upper] = ["office0", "office1"].map(|key| analysed(&model, key, &limit));
    assert_eq!(
        (upper.reachable, upper.egress, upper.result, ground.result),
        (true, None, Some("fail"), Some("pass"))
    );
    assert!(upper.blocked_by.unwrap().contains("cannot be taken"));
    assert!(
        analysed(&model, "office1", &options(|o| o.egress_profile = Some("walk".to_owned())))
            .by_elevator
    );
    assert!(analysed(&model, "office1", &profile("wheelchair")).by_elevator);
}

#[test]
fn the_distance_to_a_stair_counts_only_one_that_doors_enclose() {
    let office = of(&two_floors("stairs", true), "office1");
    assert_near(office.stair_distance.unwrap(), 3.6 + 18.0, 0.4);
    assert_eq!(
        (office.stair.as_deref(), office.narrowest_door, office.number.as_deref()),
        (Some("shaft1"), Some(0.8), Some("101"))
    );
    let open = of(&two_floors("stairs", false), "office1");
    assert!(open.egress.is_some() && open.stair_distance.is_none());
}

#[test]
fn the_longest_path_of_each_level_is_drawn_and_is_as_long_as_its_distance() {
    let model = two_floors("stairs", true);
    let (analysis, mut bytes) = (model.analyse(&Options::default()).unwrap(), Vec::new());
    analysis.write(Format::GeoJson, &mut bytes).unwrap();
    let all: serde_json::Value = serde_json::from_slice(&bytes).unwrap();
    let paths = all["features"]
        .as_array()
        .unwrap()
        .iter()
        .filter(|row| row["properties"]["feature"] == "path");
    let mut keys = Vec::new();
    for path in paths {
        let line: Vec<[f64; 3]> =
            serde_json::from_value(path["geometry"]["coordinates"].clone()).unwrap();
        let length = line
            .windows(2)
            .map(|leg| (0..3).map(|k| (leg[0][k] - leg[1][k]).powi(2)).sum::<f64>().sqrt());
        assert_near(length.sum(), path["properties"]["egress"].as_f64().unwrap(), 0.8);
        keys.push(&path["properties"]["key"]);
    }
    assert_eq!(keys, ["office1", "office0"]);
}

/// A corridor with an exit at each end, and a branch that runs 20 m north from its middle.
fn dead_end(is_one_space: bool) -> Vec<Feature> {
    let whole =
        [[0., 0.], [30., 0.], [30., 2.], [16., 2.], [16., 22.], [14., 22.], [14., 2.], [0., 2.]];
    let mut all = match is_one_space {
        true => vec![Feature::polygon(whole).id("branch").kind("corridor")],
        false => vec![corridor("main", [0., 0., 30., 2.]), corridor("branch", [14., 2., 16., 22.])],
    };
    all.extend([room("office", [16., 16., 20., 22.]), door(16., 17.), door(16., 21.)]);
    all.extend([
        room("shop", [2., 2., 12., 6.]),
        door(3., 2.),
        door(11., 2.),
        door(0., 1.),
        door(30., 1.),
    ]);
    all
}

#[test]
fn two_doors_onto_one_dead_end_do_not_end_the_common_path() {
    for (options, is_one_space) in
        models().iter().flat_map(|options| [(options, true), (options, false)])
    {
        let model = plan_with(options, dead_end(is_one_space));
        let [office, branch, shop] = ["office", "branch", "shop"].map(|key| of(&model, key));
        assert_near(office.common_path.unwrap(), 5.7 + 15.0, 1.3);
        assert_near(branch.common_path.unwrap(), 20.0, 1.3);
        assert_eq!((office.ways_out, shop.ways_out, shop.common_path), (1, 2, Some(0.0)));
    }
}

#[test]
fn two_exits_at_one_end_of_a_long_room_leave_a_common_path() {
    let model = plan([room("r", [0., 0., 30., 6.]), door(30., 1.), door(30., 5.)]);
    assert_near(of(&model, "r").common_path.unwrap(), 26.0, 0.5);
}

#[test]
fn an_analysis_has_the_joined_columns_and_no_other_attributes() {
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("t.csv"), "room,seats,result\nr,12,good\n").unwrap();
    let options = options(|o| o.join = vec![folder.path().join("t.csv").display().to_string()]);
    let model =
        plan_with(&options, [room("r", [0., 0., 4., 4.]).with("colour", "red"), door(4., 2.)]);
    assert_eq!(of(&model, "r").attributes["seats"], "12");
    let mut csv = Vec::new();
    model.analyse(&options).unwrap().write(Format::Csv, &mut csv).unwrap();
    let csv = String::from_utf8(csv).unwrap();
    assert!(
        csv.contains(",key,source_result,room,seats\n") && csv.ends_with(",r,good,r,12\n"),
        "{csv}"
    );
}

fn terrace() -> Vec<Feature> {
    vec![
        room("hall", [0., 0., 4., 4.]),
        door(4., 2.).id("d"),
        Feature::point([6., 2.]).kind("label").name("Terrace"),
    ]
}

#[test]
fn a_doubtful_exit_is_no_way_out_until_a_correction_confirms_it() {
    for options in models() {
        let model = plan_with(&options, terrace());
        let imdf = archive::archive(&plan_with(&archive::placed(options.clone()), terrace()));
        let again =
            [bytes("again", gml(&model)), bytes("again.imdf.zip", imdf)].map(Result::unwrap);
        assert_eq!(again[1].report().trust.reach_doubtful_exit, 1);
        for model in [&model, &again[0]] {
            let (trust, hall) = (&model.report().trust, of(model, "hall"));
            assert_eq!(
                (trust.verdict, trust.reach_exit, trust.reach_doubtful_exit),
                ("doubtful", 0, 1)
            );
            assert!(
                hall.egress.is_none() && hall.blocked_by.unwrap().contains("is a doubtful exit")
            );
            assert_eq!(model.route("hall", "exit", &options).unwrap().assumes()[0].key, "d");
        }
        let converter = Converter::new(options).plan(terrace());
        let confirmed = converter
            .corrections_text("f", "[[fix]]\ndoor = 'd'\nset = { exit = true }")
            .convert()
            .unwrap();
        assert!(confirmed.report().trust.verdict == "sound" && of(&confirmed, "hall").verified);
    }
}

#[test]
fn a_rejected_outer_door_on_the_ground_floor_is_not_sound_and_a_balcony_upstairs_is() {
    let with_balcony_on = |level: i32| {
        let stairs = [0, 1]
            .map(|level| room(&format!("s{level}"), [0., 0., 4., 4.]).kind("stairs").level(level));
        let doors = [door(0., 2.).level(0), door(4., 2.).name("Balcony door").level(level)];
        plan(stairs.into_iter().chain(doors)).report().trust.verdict
    };
    assert_eq!([0, 1].map(with_balcony_on), ["doubtful", "sound"]);
}

#[test]
fn a_basement_door_that_is_an_inner_door_above_is_no_exit() {
    let building = |kind: &str| {
        let halls = [-1, 0]
            .map(|level| room(&format!("s{level}"), [0., 0., 6., 4.]).kind("stairs").level(level));
        let ground = [room("office", [6., 0., 10., 4.]), door(6., 2.), door(0., 2.)]
            .map(|part| part.level(0));
        plan(
            halls
                .into_iter()
                .chain(ground)
                .chain([Feature::point([6., 2.]).kind(kind).id("b").level(-1)]),
        )
    };
    assert_eq!(graph(&building("door")), ["office-s0", "out-s0", "s-1-s0"]);
    assert_eq!(reported(&building("door"), Code::DoorNotExit), ["b"]);
    assert!(graph(&building("entrance")).contains(&"out-s-1".to_owned()));
}

#[test]
fn a_lift_door_with_no_shaft_is_no_exit_and_an_unnamed_one_is_doubted() {
    let building = |name: &str| {
        let floor = |level: i32| {
            let hall = room(&format!("s{level}"), [0., 0., 6., 4.]).kind("stairs");
            [hall, door(6., 2.).id(format!("lift{level}")).name(name)].map(|part| part.level(level))
        };
        plan([floor(0), floor(1)].concat().into_iter().chain([door(0., 2.).id("front").level(0)]))
    };
    assert_eq!(
        (building("Lift door").report().exits, building("Lift door").report().trust.verdict),
        (1, "sound")
    );
    assert_eq!(reported(&building("D7"), Code::ExitDoubtful), ["lift0"]);
}

#[cfg(feature = "ifc")]
mod ifc {
    use crate::support::step::*;
    use crate::support::{reported, text};
    use roomgraph::Code;

    fn external(door: &str, value: &str) -> String {
        let property = format!("{{PROPERTYSINGLEVALUE('IsExternal',$,IFCBOOLEAN(.{value}.),$)}}");
        relation(
            "DEFINESBYPROPERTIES",
            &format!("({door})"),
            &format!("{{PROPERTYSET('p',$,'Pset_DoorCommon',$,({property}))}}"),
        )
    }

    #[test]
    fn an_interior_door_is_no_exit_unless_the_exporter_calls_every_door_that() {
        let model = |front: &str| {
            let doors = [numbered(1, &door("front", -0.2, 0.)), numbered(2, &door("back", 4., 0.))];
            text(&ifc(&[
                &space("r", [0., 0., 4., 4.], 0.),
                &doors[0],
                &doors[1],
                &external("#1", front),
                &external("#2", "F"),
            ]))
        };
        assert_eq!(reported(&model("T"), Code::DoorNotExit), ["back"]);
        assert_eq!([model("T").report().exits, model("F").report().exits], [1, 2]);
    }

    #[test]
    fn doors_of_an_absurd_height_are_not_sound() {
        let (room, door) = (
            cuboid([0., 0., 13., 13.], 0., 9.),
            // In feet it would still be too wide.
            element("DOOR", "d", [13., 3., 13.3, 9.], 0., 6.9),
        );
        let model = text(&ifc(&[&product("SPACE", "r", &room, "$"), &door]));
        let trust = &model.report().trust;
        assert_eq!((trust.verdict, trust.look_at[0].code), ("doubtful", Code::SizeImplausible));
    }
}

#[test]
fn an_occupant_behind_a_narrow_gap_has_a_way_out_but_no_one_passes_through_it() {
    let model = plan([
        room("back", [10., 0., 14., 4.]),
        room("a", [0., 0., 10., 4.]),
        room("counter", [2., 0.4, 3., 4.]).kind("obstacle"),
        door(0., 0.6),
        door(10., 2.),
    ]);
    let egress = |key: &str| of(&model, key).egress;
    // Through the gap at (3, 0.4), to the corner at (10, 4).
    assert_near(egress("a").unwrap(), 3. + 7_f64.hypot(3.6), 0.4);
    assert_eq!((of(&model, "a").ways_out, egress("back")), (1, None));
}
