//! A corrections file changes what it says, and nothing else.

use crate::support::building::{Building, recipes, seeded};
use crate::support::city::{self, box_room, house};
use crate::support::*;
use proptest::prelude::*;
use roomgraph::{CellKind, Code, Converter, Evidence, Feature, Model, Options};

/// Two rooms north of a hall with an exit, and a door in each. Its walls have this thickness.
fn wing(wall: f64) -> Vec<Feature> {
    vec![
        corridor("hall", [0., -2. - wall, 10. + wall, -wall]),
        room("a", [0., 0., 4., 4.]).name("Shop"),
        room("b", [4. + wall, 0., 10. + wall, 4.]).name("Shop"),
        door(2., -wall / 2.).id("da"),
        door(8., -wall / 2.).id("db"),
        door(0., -1.).id("front"),
    ]
}

fn entries(fixes: &[impl AsRef<str>]) -> String {
    fixes.iter().map(|fix| format!("[[fix]]\n{}\n", fix.as_ref())).collect()
}

fn convert(converter: Converter, text: &str) -> Model {
    let model = converter.corrections_text("fixes.toml", text).convert().unwrap();
    assert_eq!(validity::faults(&gml(&model)), [""; 0], "after {text}");
    assert_eq!(model.check().unwrap().faults, [], "after {text}");
    model
}

pub fn corrected(plan: Vec<Feature>, fixes: &[&str]) -> Model {
    convert(Converter::new(Options::default()).plan(plan), &entries(fixes))
}

fn warnings(model: &Model) -> Vec<String> {
    let notes = model.report().diagnostics.iter();
    notes
        .filter(|note| note.severity == roomgraph::Severity::Warning)
        .map(ToString::to_string)
        .collect()
}

/// In every model, with thin walls and with thick, the entries give this graph and no warning.
#[track_caller]
fn assert_gives(fixes: &[&str], expected: &str) {
    for (wall, options) in [0., 0.2].into_iter().flat_map(|wall| models().map(|own| (wall, own))) {
        let model = convert(Converter::new(options).plan(wing(wall)), &entries(fixes));
        assert_eq!(graph(&model).join(" "), expected, "walls of {wall}");
        assert_eq!(warnings(&model), [""; 0], "walls of {wall}");
    }
}

#[test]
fn rooms_are_connected_and_disconnected() {
    assert_gives(&["connect = ['a', 'b']", "disconnect = ['hall', 'b']"], "a-b a-hall hall-out");
    assert_gives(
        &["connect = ['OUTSIDE', 'b']", "door = 'front'\nset.exit = false"],
        "a-hall b-hall b-out",
    );
    assert_gives(&["connect = ['b', 'hall']\nat = '5.5,0'"], "a-hall b-hall b-hall hall-out");
}

#[test]
fn a_new_door_has_its_place_its_width_and_its_line() {
    let model =
        corrected(wing(0.), &["remove = 'da'", "connect = ['a', 'b']\nat = '4,3'\nwidth = 1.2"]);
    let way = model.connections().find(|way| way.evidence == Evidence::Stated).unwrap();
    assert_eq!(
        (way.width, way.sources().next().unwrap().place.as_deref()),
        (Some(1.2), Some("line 3"))
    );
    let path = model.route("a", "b", &Options::default()).unwrap();
    assert!(path.length() > 5.05, "it is not in the middle of the wall");
}

#[test]
fn the_door_of_a_removed_room_is_no_exit_unless_that_is_said() {
    assert_gives(&["remove = 'b'"], "a-hall hall-out");
    assert_gives(&["remove = '7,2,0'", "door = 'db'\nset.exit = true"], "a-hall hall-out hall-out");
    assert_gives(
        &["remove = 'b'", "add = 'POLYGON ((6 0, 10 0, 10 3, 6 3, 6 0))'\nset.id = 'c'"],
        "a-hall c-hall hall-out",
    );
}

#[test]
fn a_point_in_a_wall_means_the_door() {
    assert_gives(&["add = 'POINT (4 2)'", "remove = '8,0'"], "a-b a-hall hall-out");
}

#[test]
fn rooms_are_merged_and_split() {
    assert_gives(
        &["connect = ['b', 'OUTSIDE']", "merge = ['a', 'b']"],
        "a-hall a-hall a-out hall-out",
    );
    let split = "split = 'b'\nalong = 'LINESTRING (6 0, 6 4)'";
    assert_gives(&[split], "a-hall b-b-2 b-hall hall-out");
    let walled = [split, "disconnect = ['b', 'b-2']", "connect = ['b-2', 'hall']"];
    assert_gives(&walled, "a-hall b-2-hall b-hall hall-out");
    assert_near(cell(&corrected(wing(0.2), &["merge = ['a', 'b']"]), "a").area(), 40.8, 1e-6);
}

#[test]
fn a_wall_that_is_drawn_as_a_line_goes_with_a_merge() {
    let plan =
        [wing(0.), vec![Feature::line([[4., 0.], [4., 4.]]).kind("wall"), door(4., 3.)]].concat();
    let model = corrected(plan, &["merge = ['a', 'b']"]);
    assert_eq!(warnings(&model), [""; 0]);
    assert_near(model.route("1,1,0", "9,1,0", &Options::default()).unwrap().length(), 8., 0.01);
}

#[test]
fn entries_apply_in_their_order() {
    assert_gives(
        &["connect = ['a', 'b']", "room = 'a'\nset.id = 'x'", "disconnect = ['x', 'hall']"],
        "b-hall b-x hall-out",
    );
    assert_gives(&["connect = ['a', 'b']", "disconnect = ['a', 'b']"], "a-hall b-hall hall-out");
}

#[test]
fn rules_reach_the_routes() {
    let route = |fix, ends| way(&corrected(wing(0.), &[fix]), ends, &Options::default());
    assert_eq!(route("door = 'da'\nset.oneway = 'hall'", ["a", "b"]), "a hall b");
    assert_ne!(route("door = 'da'\nset.oneway = 'hall'", ["b", "a"]), "b hall a");
    assert_ne!(route("door = 'da'\nset.access = 'closed'", ["a", "b"]), "a hall b");
}

#[test]
fn floors_are_joined() {
    let plan = || {
        vec![
            room("a", [0., 0., 4., 4.]).level(0),
            room("b", [0., 0., 4., 4.]).level(1),
            door(0., 2.).level(0),
        ]
    };
    let retyped =
        corrected(plan(), &["room = 'a'\nset.type = 'stairs'", "room = 'b'\nset.type = 'stairs'"]);
    let joined = corrected(plan(), &["connect = ['b', 'a']\nby = 'lift'"]);
    for (model, kind) in [(retyped, "stairs"), (joined, "elevator")] {
        assert_eq!(graph(&model), ["a-b", "a-out"]);
        assert!(model.connections().any(|way| way.kind.name() == kind));
    }
}

#[test]
fn a_room_changes_its_level_and_height() {
    let plan = vec![
        room("a", [0., 0., 4., 4.]).level(0),
        room("b", [9., 0., 12., 4.]).level(0),
        room("c", [0., 0., 4., 4.]).level(1),
    ];
    let model = corrected(
        plan,
        &["room = 'b'\nset = { level = 1, height = 2.5 }", "room = 'a'\nset.level = 1"],
    );
    assert_eq!((cell(&model, "b").level(), cell(&model, "b").heights()), ("1", [3., 5.5]));
    assert!(warnings(&model).iter().any(|text| text.contains("would then overlap")));
}

#[test]
fn a_building_model_is_corrected_like_a_plan() {
    let rooms = [
        box_room("a", [0., 0., 4., 4.], 0.) + &city::leaf("d", [0., 1.], [0., 2.], 0.),
        box_room("b", [4.2, 0., 8., 4.], 0.),
    ];
    let converter = Converter::new(Options::default()).bytes("house.gml", house(&rooms));
    let model = convert(
        converter,
        &entries(&["connect = ['a', 'b']", "room = '6,2'\nset.type = 'corridor'"]),
    );
    assert_eq!(
        (graph(&model).join(" ").as_str(), cell(&model, "b").kind()),
        ("a-b a-out", CellKind::Corridor)
    );
}

#[test]
fn an_entry_that_does_not_apply_is_reported_with_its_line_and_changes_nothing() {
    let cases = [
        ("remove = 'gone'", "there is no room or door \"gone\""),
        ("remove = 'Shop'", "fits more than one room"),
        ("room = '50,50,0'\nset.name = 'x'", "there is no room"),
        ("room = 'hall'\nset.type = 'corridor'", "no longer needed"),
        ("door = 'front'\nset.exit = true", "no longer needed"),
        ("door = 'da'\nset = { exit = true, name = 'x' }", "a room on each side"),
        ("connect = ['a', 'hall']", "no longer needed"),
        ("connect = ['a', 'b']\nat = '9,9'", "share no wall at that point"),
        ("disconnect = ['a', 'b']", "no longer needed"),
        ("merge = ['a', 'a']", "no longer needed"),
        ("split = 'a'\nalong = 'LINESTRING (20 0, 20 4)'", "does not divide"),
        ("add = 'POLYGON ((0 0, 4 0, 4 4, 0 4, 0 0))'", "no longer needed"),
        ("add = 'POINT (2 2)'", "stands in no wall"),
        ("add = 'POINT (1e30 2)'", "nowhere near"),
    ];
    for (fix, words) in cases {
        let model = corrected(wing(0.), &[fix]);
        let [text] = &warnings(&model)[..] else { panic!("{fix}: {:?}", warnings(&model)) };
        assert!(
            text.starts_with("warning[correction-unmatched]: fixes.toml: line 1: ")
                && text.contains(words),
            "{text}"
        );
        assert_eq!(gml(&model), gml(&plan(wing(0.))), "{fix}");
    }
}

#[test]
fn the_correction_that_a_diagnostic_carries_settles_it() {
    let a = || Feature::rectangle([0., 0.], [4., 4.]).level(0);
    let b = || Feature::rectangle([4., 0.], [8., 4.]).level(0);
    let exit = || door(0., 2.).level(0);
    let cases = [
        (Code::Unreachable, vec![a(), b().id("say \"b\""), exit()]),
        (Code::NoExit, vec![a().kind("corridor")]),
        (Code::DoorUnused, vec![a(), exit(), door(2., 2.).level(0)]),
        (Code::DoorNotExit, vec![a(), exit().id("d"), a().level(1), door(0., 2.).id("d").level(1)]),
        (Code::ExitDoubtful, vec![a(), b().name("Porch"), door(4., 2.).level(0)]),
        (Code::OpenPassage, vec![a().kind("corridor"), b().kind("corridor")]),
        (Code::StairsAssumed, vec![a().kind("stairs"), a().kind("corridor").level(1)]),
    ];
    for (code, features) in cases {
        let before = plan(features.clone());
        let text = before.report().with_code(code).next().unwrap().correction.clone().unwrap();
        let after = convert(Converter::new(Options::default()).plan(features), &text);
        let left = [code, Code::CorrectionUnmatched].map(|code| reported(&after, code).len());
        assert_eq!(left, [0, 0], "{code:?}: {text}{:#}", after.report());
    }
}

/// Applies one correction to a graph of pairs, and returns its entry. Nothing if it has no use there.
fn random_fix(
    ways: &mut Vec<[String; 2]>,
    (action, pick): (u8, usize),
    count: usize,
) -> Option<String> {
    let [a, b] = ways.get(pick % ways.len().max(1))?.clone();
    let is_plain =
        |name: &str| name != "out" && ways.iter().flatten().filter(|own| *own == name).count() == 1;
    let (plain, other) = if is_plain(&a) { (a.clone(), b.clone()) } else { (b.clone(), a.clone()) };
    let name = |own: &str| if own == "out" { "OUTSIDE".to_owned() } else { own.to_owned() };
    let rename = |ways: &mut Vec<[String; 2]>, to: &str| {
        ways.iter_mut().flatten().filter(|own| **own == plain).for_each(|own| *own = to.to_owned())
    };
    let is_pair = |way: &[String; 2]| way.contains(&a) && way.contains(&b);
    Some(match action {
        0 => {
            ways.retain(|way| !is_pair(way));
            format!("disconnect = ['{}', '{}']", name(&a), name(&b))
        }
        _ if !is_plain(&plain)
            || plain.starts_with("hall")
            || other == "out"
            || plain.starts_with("stairs") =>
        {
            return None;
        }
        1 => {
            ways.retain(|way| !is_pair(way));
            format!("remove = '{plain}'")
        }
        2 => {
            rename(ways, &format!("new{count}"));
            format!("room = '{plain}'\nset = {{ id = 'new{count}', access = 'staff' }}")
        }
        3 => {
            ways.retain(|way| !is_pair(way));
            format!("merge = ['{other}', '{plain}']")
        }
        _ => format!("disconnect = ['{a}', '{b}']\n[[fix]]\nconnect = ['{a}', '{b}']"),
    })
}

proptest! {
    #![proptest_config(seeded(48))]

    #[test]
    fn random_corrections_change_only_what_they_say(
        recipe in recipes(),
        model in 0..4usize,
        picks in proptest::collection::vec((0..5u8, 0..1000usize), 1..5),
    ) {
        let converter = Converter::new(models()[model].clone()).bytes("plan.geojson", Building::new(recipe).geojson());
        let before = converter.convert().unwrap();
        let ends = |way: roomgraph::Connection| [label(way.from), way.to.map_or("out".to_owned(), label)];
        let (mut ways, mut fixes, mut used) = (Vec::from_iter(before.connections().map(ends)), Vec::new(), Vec::new());
        for pick in picks {
            // A room is named once, so that no entry undoes another.
            let own = ways[pick.1 % ways.len()].clone();
            if !own.iter().any(|name| used.contains(name) || name.starts_with("new")) {
                fixes.extend(random_fix(&mut ways, pick, fixes.len()));
                used.extend(own);
            }
        }
        let after = convert(converter, &entries(&fixes));
        prop_assert_eq!(graph(&after), sorted(ways.iter().map(|[a, b]| pair(a, b))), "{:?}", fixes);
        prop_assert_eq!(reported(&after, Code::CorrectionUnmatched).len(), 0, "{:?}", warnings(&after));
    }
}

#[test]
fn indoorgml_keeps_its_graph_but_for_the_corrections() {
    let upstairs = [
        room("s0", [0., 4.2, 4., 6.]).level(0),
        room("s1", [0., 4.2, 4., 6.]).level(1),
        door(2., 4.1).level(0),
    ];
    let features = Vec::from_iter(wing(0.2).into_iter().map(|own| own.level(0)).chain(upstairs));
    // None of these could be derived from the shapes.
    let stated =
        entries(&["connect = ['s0', 's1']\nby = 'elevator'", "door = 'da'\nset.oneway = 'a'"]);
    let fixes =
        entries(&["connect = ['a', 'b']", "remove = 'db'", "room = 'b'\nset.name = 'Cafe'"]);
    let shapeless = options(|o| o.geometry = roomgraph::GeometryOutput::None);
    for options in models().into_iter().chain([shapeless]) {
        let stored = gml(&convert(Converter::new(options).plan(features.clone()), &stated));
        let model = convert(Converter::new(Options::default()).bytes("in.gml", stored), &fixes);
        assert_eq!(graph(&model).join(" "), "a-b a-hall a-s0 hall-out s0-s1");
        assert_eq!(
            model.connections().filter(|way| !(way.allows_forward && way.allows_backward)).count(),
            1
        );
        assert_eq!(
            (cell(&model, "b").name(), reported(&model, Code::Corrected).len()),
            (Some("Cafe"), 3)
        );
        assert_eq!(reported(&model, Code::ConnectionLost), [""; 0]);
    }
}

#[test]
fn a_pedestrian_network_is_corrected_link_by_link() {
    let node = |i: u8| {
        (
            format!(r#""node_id":"n{i}","in_out":"3","floor":"0""#),
            point(1e3 + 10. * f64::from(i), 0.),
        )
    };
    let link = |i: u8| {
        let ends = [i, i + 1].map(|n| [1e3 + 10. * f64::from(n), 0.]);
        (
            format!(r#""link_id":"L{i}","start_id":"n{i}","end_id":"n{}","route_type":1"#, i + 1),
            line(&ends),
        )
    };
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("node.geojson"), collection(&[0, 1, 2, 3].map(node)))
        .unwrap();
    std::fs::write(folder.path().join("link.geojson"), collection(&[0, 1, 2].map(link))).unwrap();
    let fixes = [
        "remove = 'n0'",
        "remove = 'L1'",
        "connect = ['n1', 'n3']\nset.oneway = 'n1'",
        "merge = ['n2', 'n3']",
    ];
    let model = convert(Converter::new(Options::default()).file(folder.path()), &entries(&fixes));
    assert_eq!(edges(&model, "connectivity"), ["n1-n3", "n2-n3"]);
    let one_way = model.edges("connectivity").find(|edge| edge.is_one_way).unwrap();
    assert_eq!(
        (one_way.cells.map(label), reported(&model, Code::CorrectionUnmatched).len()),
        (["n3", "n1"].map(String::from), 1)
    );
}

#[test]
fn a_curved_open_passage_of_indoorgml_stays_one() {
    let bay = [[4., 0.], [4., 1.], [5., 1.5], [5., 2.5], [4., 3.], [4., 4.]];
    let side = |id: &str, x: f64| {
        Feature::polygon(bay.into_iter().chain([[x, 4.], [x, 0.]])).id(id).kind("corridor")
    };
    let old = plan_with(&models()[2], [side("a", 0.), side("b", 9.), door(0., 2.)]);
    let new = convert(
        Converter::new(Options::default()).bytes("in.gml", gml(&old)),
        &entries(&["room = 'b'\nset.name = 'Bay'"]),
    );
    assert_eq!(
        roomgraph::diff(&old, &new).unwrap().to_string(),
        "changed: room \"b\": name \"\" is now \"Bay\""
    );
}

#[test]
fn an_entry_does_the_same_to_indoorgml_as_to_its_source() {
    let cases = [
        "merge = ['a', 'hall']",
        "remove = 'hall'\n[[fix]]\ndoor = 'da'\nset.exit = true",
        "remove = 'a'\n[[fix]]\ndoor = 'da'\nset.exit = true",
        "split = 'hall'\nalong = 'LINESTRING (6 -3, 6 0)'",
        "add = 'POLYGON ((-3 -2.2, -0.2 -2.2, -0.2 0, -3 0, -3 -2.2))'\nset.id = 'porch'",
        "add = 'POINT (4.1 2)'",
        "connect = ['b', 'OUTSIDE']\n[[fix]]\ndoor = 'front'\nset.exit = false",
        "door = 'db'\nset = { oneway = 'hall', width = 0.7 }",
    ];
    for (fix, options) in cases.iter().flat_map(|fix| models().map(|options| (fix, options))) {
        let (text, stored) = (entries(&[fix]), gml(&plan_with(&options, wing(0.2))));
        let of_source = convert(Converter::new(options).plan(wing(0.2)), &text);
        let of_file = convert(Converter::new(Options::default()).bytes("in.gml", stored), &text);
        let one_way = |model: &Model| {
            model.connections().filter(|way| way.allows_forward != way.allows_backward).count()
        };
        assert_eq!(graph(&of_file), graph(&of_source), "{fix}");
        assert_eq!(one_way(&of_file), one_way(&of_source), "{fix}");
        assert_eq!(reported(&of_file, Code::CorrectionUnmatched), [""; 0], "{fix}");
    }
}

#[test]
fn a_name_means_the_same_room_to_a_route_and_to_a_correction() {
    let text = collection(&[
        (r#""fid":7,"name":"Store""#.to_owned(), rectangle([0., 0., 4., 4.])),
        (r#""fid":8,"name":"7""#.to_owned(), rectangle([4., 0., 8., 4.])),
        (r#""fid":9,"type":"door""#.to_owned(), point(4., 2.)),
    ]);
    let converter = || Converter::new(Options::default()).bytes("plan.geojson", text.clone());
    for name in ["7", "7@0"] {
        let model = converter().convert().unwrap();
        let route = model.route(name, "Store", &Options::default()).unwrap();
        assert_eq!(route.cells().next().unwrap().id(), Some("8"));
        let renamed =
            convert(converter(), &entries(&[format!("room = '{name}'\nset.name = 'Cafe'")]));
        assert_eq!(cell(&renamed, "8").name(), Some("Cafe"));
    }
}

/// Offices with no ids and no doors north of a hall with an exit, given by their names and west walls.
fn offices(rooms: &[(&str, f64)]) -> Vec<Feature> {
    let office = |&(name, x): &(&str, f64)| Feature::rectangle([x, 0.], [x + 4., 4.]).name(name);
    let hall = [corridor("hall", [-4., -2., 12., 0.]), door(-4., -1.).id("front")];
    rooms.iter().map(office).chain(hall).collect()
}

fn suggestions(model: &Model) -> String {
    model.report().diagnostics.iter().filter_map(|note| note.correction.as_deref()).collect()
}

#[test]
fn an_entry_is_stale_once_another_room_lies_at_its_point() {
    let text = suggestions(&plan(offices(&[("Anna", 0.)])));
    let run = |rooms| convert(Converter::new(Options::default()).plan(offices(rooms)), &text);
    assert_eq!(warnings(&run(&[("Anna", 0.2)])), [""; 0]);
    for changed in [&[("Ben", 0.), ("Anna", 4.)][..], &[("Anna", 1.5)]] {
        let model = run(changed);
        let stale = "it is stale, as it was written for \"Anna\", of 16.0 m²";
        assert!(warnings(&model).iter().any(|note| note.contains(stale)), "{changed:?}");
        assert_eq!(model.connections().count(), 1);
    }
}

#[test]
fn an_entry_for_a_door_is_stale_once_the_door_joins_other_rooms() {
    let fix =
        "door = '2,0'\nset.width = 1.5\nwas.'@2,2' = { name = 'Anna', area = 16, centre = '2,2' }";
    let run =
        |name| warnings(&corrected([offices(&[(name, 0.)]), vec![door(2., 0.)]].concat(), &[fix]));
    assert_eq!(run("Anna"), [""; 0]);
    assert!(run("Ben")[0].contains("it is stale"));
}

#[test]
fn suggestions_lead_into_the_corridor_and_apply_together() {
    let rooms = || offices(&[("Anna", 0.), ("Ben", 4.), ("Cleo", 8.)]);
    let text = suggestions(&plan(rooms()));
    assert_eq!(text.matches(", \"hall\"]").count(), 3, "{text}");
    assert_eq!(
        warnings(&convert(Converter::new(Options::default()).plan(rooms()), &text)),
        [""; 0]
    );
}

#[test]
fn a_door_is_moved_to_another_wall() {
    assert_gives(&["move = 'db'\nto = '4.1,2'"], "a-b a-hall hall-out");
    assert_gives(&["move = 'front'\nto = '7,4'"], "a-hall b-hall b-out");
}

#[test]
fn an_inferred_door_stays_a_guess_until_one_is_placed() {
    let guesses = |fixes: &[&str]| {
        let model = corrected(offices(&[("Anna", 0.), ("Ben", 4.)]), fixes);
        assert_eq!((warnings(&model).len(), model.connections().count()), (0, 3));
        model.connections().filter(|way| way.evidence == Evidence::Inferred).count()
    };
    assert_eq!(guesses(&["infer = 'doors'"]), 2);
    assert_eq!(guesses(&["infer = 'doors'", "connect = ['Anna', 'hall']\nat = '0.6,0'"]), 1);
}

#[test]
fn a_later_entry_leaves_no_warning_about_an_earlier_one() {
    assert_gives(&["connect = ['a', 'b']", "remove = 'b'"], "a-hall hall-out");
    assert_gives(&["door = 'db'\nset.width = 1.4", "remove = 'b'"], "a-hall hall-out");
    assert_gives(
        &["connect = ['a', 'b']", "merge = ['a', 'b']", "remove = 'db'"],
        "a-hall hall-out",
    );
}

#[test]
fn rooms_that_an_earlier_entry_has_parted_can_still_be_disconnected() {
    let halls = vec![
        corridor("a", [0., 0., 8., 2.]),
        corridor("b", [8., 0., 16., 2.]),
        door(0., 1.),
        door(16., 1.),
    ];
    let model = corrected(halls, &["room = 'b'\nset.type = 'room'", "disconnect = ['a', 'b']"]);
    assert_eq!((graph(&model).join(" "), warnings(&model)), ("a-out b-out".to_owned(), vec![]));
}

#[test]
fn a_diagnostic_points_at_its_spot_and_not_at_the_middle_of_a_corridor() {
    let rooms = [
        corridor("hall", [0., 0., 60., 2.]),
        room("lab", [54., 1.9, 58., 6.]),
        corridor("spur", [0., 2., 2., 40.]),
    ];
    let model = plan([&rooms[..], &[door(0., 1.), door(56., 2.), door(56.02, 2.)]].concat());
    for (code, [x, y]) in [
        (Code::OverlapRemoved, [56., 2.]),
        (Code::DoorsMerged, [56., 2.]),
        (Code::OpenPassage, [1., 2.]),
    ] {
        let at = model.report().with_code(code).next().and_then(|note| note.position).unwrap();
        assert!((at[0] - x).hypot(at[1] - y) < 1.0, "{code:?} is at {at:?}");
    }
}

#[test]
fn an_entry_about_an_inferred_door_gives_no_warning_once_its_room_is_removed() {
    let fixes = ["infer = 'doors'", "door = '@6,0,0'\nset.width = 1.4", "remove = 'Ben'"];
    let run = |fixes| warnings(&corrected(offices(&[("Anna", 0.), ("Ben", 4.)]), fixes));
    assert_eq!([run(&fixes[..2]), run(&fixes)], [[""; 0]; 2]);
}

#[test]
fn a_door_is_put_across_the_short_facets_of_a_curved_wall() {
    let arc = |radius: f64| {
        (0..=12)
            .map(move |i| f64::from(i) * 0.05)
            .map(move |a| [radius * a.cos(), radius * a.sin()])
    };
    let sector = |id: &str, inner: f64, outer: f64| {
        Feature::polygon(Vec::from_iter(arc(outer).chain(arc(inner).rev()))).id(id)
    };
    for (wall, options) in [0., 0.3].into_iter().flat_map(|wall| models().map(|o| (wall, o))) {
        let plan = [sector("a", 3., 6.), sector("b", 6. + wall, 9.)];
        let model =
            convert(Converter::new(options).plan(plan), &entries(&[r#"connect = ["a", "b"]"#]));
        assert_eq!(graph(&model), ["a-b"], "walls of {wall}");
    }
}
