//! Every diagnostic has a minimal input here, and a row in the manual.

use crate::support::city::{self, box_room, cuboid, house};
use crate::support::*;
use roomgraph::{Code, Converter, Feature, Model};

fn a() -> Feature {
    room("a", [0., 0., 4., 4.])
}

fn b() -> Feature {
    room("b", [4., 0., 8., 4.])
}

/// An input that gives the code, and the feature that the diagnostic names.
fn example(code: Code) -> (Model, &'static str) {
    let shell = cuboid([0., 0., 4., 4.], 0., 2.7);
    let one_room = |content: String| text(&house(&[city::room("a", &content)]));
    let stairs = || room("s", [0., 0., 2., 4.]).kind("stairs").level(0);
    match code {
        Code::RoomDropped => (plan([a(), room("flat", [5., 0., 9., 0.])]), "flat"),
        Code::RoomExtruded => (one_room(city::surfaces(&shell[..1])), "a"),
        Code::RoomSplit => (plan([room("a", [0., 0., 9., 4.]), room("b", [4., -1., 5., 5.])]), "a"),
        Code::BadGeometry => (plan([a(), b(), door(1e15, 0.).id("d")]), "d"),
        Code::Buildings => {
            (plan([a(), door(2., 0.), room("far", [40., 0., 44., 4.]), door(42., 0.)]), "")
        }
        Code::BuildingMoved => {
            let hut = |id, width: f64| {
                house(&[
                    box_room(id, [0., 0., width, 4.], 0.),
                    city::leaf("d", [1., 0.], [2., 0.], 0.),
                ])
            };
            (
                files(&Default::default(), &[("a.gml", hut("a", 4.)), ("b.gml", hut("b", 7.))])
                    .unwrap(),
                "",
            )
        }
        Code::GroundFloor => {
            let door = |x: f64, z: f64| city::leaf("d", [x, 0.], [x + 0.9, 0.], z);
            let rooms = [50., 53.].map(|z| box_room(&z.to_string(), [0., 0., 9., 4.], z));
            (
                text(&house(
                    &[&rooms[..], &[door(1., 50.), door(3., 53.), door(5., 53.), door(7., 53.)]]
                        .concat(),
                )),
                "53",
            )
        }
        Code::TreadsMerged => (
            plan([0., 0.3, 0.6].map(|x| room(&x.to_string(), [x, 0., x + 0.3, 1.]).kind("stairs"))),
            "0",
        ),
        Code::BadValue => (plan([a().with("height", "tall")]), "a"),
        Code::DanglingLink => {
            let members = city::members(&shell) + "<gml:surfaceMember xlink:href=\"#gone\"/>";
            (one_room(city::solid_of(&members)), "a")
        }
        Code::DuplicateId => (plan([a(), b().id("a")]), "a"),
        Code::LevelMissing => (plan([a().level(0), a().id("over").level(1), b()]), "b"),
        Code::DoorUnused => (plan([a(), door(2., 2.).id("d")]), "d"),
        Code::DoorNotExit => {
            (plan([a().level(0), b().level(1), door(8., 2.).id("d").level(1)]), "d")
        }
        Code::StairsUnused => (plan([stairs(), b().level(1)]), "s"),
        Code::ConnectionLost => {
            // The rooms' floors overlap in plan, but not where the stair runs.
            let (low, high) =
                (box_room("a", [0., 0., 2.4, 1.2], 0.), box_room("b", [2.6, 0., 5., 1.2], 3.));
            (text(&house(&[low, high, city::stair("s", [0., 0., 5., 1.2], 0., 3.)])), "a")
        }
        Code::Unreachable => (plan([a(), b(), door(0., 2.)]), "b"),
        Code::Implausible => (plan(crate::trust::doorless(12)), ""),
        Code::LabelAstray => {
            (plan([a(), Feature::point([9., 2.]).kind("label").name("Shop")]), "Shop")
        }
        #[cfg(feature = "dxf")]
        Code::WallsDoubtful => {
            let walls = cad::row("walls", [&[[1., 1.9]]; 4]);
            (cad::read(&[&walls, &cad::words("t", [1., 3.], "Hall")]), "")
        }
        Code::ExitDoubtful => (plan([a(), b().name("Porch"), door(4., 2.)]), "b"),
        #[cfg(feature = "dxf")]
        Code::FloorsDoubtful | Code::CadViews => {
            let rooms =
                [0., 9.].map(|x| cad::outline("rooms", &x.to_string(), [x, 0., x + 4., 4.]));
            let floors = [("0", [0., 0., 4., 4.]), ("1", [20., 0., 24., 4.])];
            let stated = options(|o| {
                o.cad_floors =
                    floors.map(|(level, window)| roomgraph::CadFloor::new(level, window)).into()
            });
            (files(&stated, &[("a.dxf", cad::drawing("", &[&rooms.concat()]))]).unwrap(), "")
        }
        Code::CorrectionUnmatched => {
            (crate::corrections::corrected(vec![a()], &["remove = 'b'"]), "")
        }
        Code::Corrected => (crate::corrections::corrected(vec![a(), b()], &["remove = 'b'"]), ""),
        Code::JoinUnmatched | Code::Joined => (crate::joins::joined("id,by\na,Ann\nx,Bo\n"), ""),
        Code::CutShort => (text("id,wkt,name\na,\"POLYGON ((0 0, 4 0, 4 4, 0 0))\""), ""),
        #[cfg(all(feature = "pdf", feature = "svg"))]
        Code::NoText => (crate::prints::with_outlined_text(), ""),
        Code::NoExit => (plan([a()]), "a"),
        Code::OutlineRepaired => {
            (plan([Feature::polygon([[0., 0.], [4., 4.], [4., 0.], [0., 4.]]).id("a")]), "a")
        }
        Code::SolidClosed => (one_room(city::solid(&shell[..5])), "a"),
        Code::OverlapRemoved => (plan([a(), room("b", [3.5, 0., 7., 4.])]), "a"),
        Code::OutlinesSnapped => (plan([a(), room("b", [4.01, 0., 8., 4.])]), ""),
        Code::DoorsMerged => (plan([a(), b(), door(4., 2.), door(4., 2.1)]), ""),
        Code::Units => (plan([room("a", [0., 0., 4000., 4000.])]), ""),
        Code::Projected => (plan([room("a", [9., 50., 9.00005, 50.00005])]), ""),
        Code::Heights | Code::DoorModel => (plan([a()]), ""),
        Code::Levels => (
            text(&house(&[
                box_room("a", [0., 0., 4., 4.], 0.),
                box_room("b", [0., 0., 4., 4.], 3.),
            ])),
            "",
        ),
        Code::MissingId => (plan([Feature::rectangle([0., 0.], [4., 4.])]), ""),
        Code::Ignored => (plan([a(), Feature::point([2., 2.]).kind("socket")]), ""),
        Code::PartsAsRooms => {
            let part = house(&[city::room("a", &city::boundary(&shell))]);
            (text(&part.replace("bldg:Room", "bldg:BuildingPart")), "")
        }
        Code::TypeAssumed => {
            let both = Converter::new(Default::default()).plan([a(), b()]);
            let folder = tempfile::tempdir().unwrap();
            std::fs::write(folder.path().join("more"), rectangle([3.9, 1., 4.1, 2.])).unwrap();
            (both.file(folder.path().join("more")).convert().unwrap(), "")
        }
        Code::DoorInferred => {
            (plan_with(&options(|o| o.infer_doors = true), [a(), b().kind("corridor")]), "a")
        }
        Code::LayerMissed => (
            layered(&Default::default(), &[a()], &[("far", &[room("z", [900., 0., 904., 4.])])]),
            "",
        ),
        Code::AllLevels | Code::LayerClass => {
            (layered(&Default::default(), &[a().level("0;1")], &[("zones", &[a()])]), "")
        }
        Code::CadLayers => (text(include_str!("../../../../testdata/studio.dxf")), ""),
        Code::ExitNotAnchored => {
            let street = line(&[[9., 0.], [9., 4.]]);
            (
                anchored(&Default::default(), &[a(), door(0., 2.).id("x")], &[("street", &street)])
                    .unwrap(),
                "x",
            )
        }
        Code::UnknownCrs => (plan_with(&options(|o| o.crs = Some("EPSG:1".into())), [a()]), ""),
        Code::PlaceDoubtful => {
            (plan_with(&options(|o| o.crs = Some("EPSG:25832".into())), [a()]), "")
        }
        Code::AxesSwapped => {
            let north_first = room("a", [6_580_000., 674_000., 6_580_004., 674_004.]);
            (plan_with(&options(|o| o.crs = Some("EPSG:3006".into())), [north_first]), "")
        }
        Code::AxisOrder => {
            let content = city::building(&[box_room("a", [0., 0., 4., 4.], 0.)]);
            (text(&city::document(&(city::envelope("urn:ogc:def:crs:EPSG::6677") + &content))), "")
        }
        Code::MappingUnused | Code::MappingSpare => {
            let keys = ["lobby", if code == Code::MappingSpare { "a" } else { "lobby" }];
            let entries = keys.map(|key| (key.to_owned(), "corridor".to_owned()));
            (plan_with(&options(|o| o.categories = entries.into()), [a()]), "")
        }
        Code::ShaftBroken => {
            let lift = |id, level| room(id, [0., 0., 2., 2.]).kind("elevator").level(level);
            (plan([lift("low", 0), a().level(1), lift("high", 2)]), "low")
        }
        Code::Placed => {
            (plan_with(&options(|o| o.placement.reference_point = Some("9,50".into())), [a()]), "")
        }
        Code::PoorFit => {
            let points = ["0,0=9,50", "4,0=9.001,50"].map(String::from).to_vec();
            (plan_with(&options(|o| o.placement.control_point = points), [a()]), "")
        }
        Code::ObstacleIgnored => {
            (plan([a(), room("bar", [1.5, 0., 2.5, 4.]).kind("obstacle")]), "bar")
        }
        Code::Corridor => {
            let offices = [0., 4., 8.].map(|x| [room("r", [x, 2., x + 4., 6.]), door(x + 2., 2.)]);
            (plan(offices.concat().into_iter().chain([room("c", [0., 0., 12., 2.])])), "c")
        }
        Code::OpenPassage => (plan([a().kind("corridor"), b().kind("corridor")]), "a"),
        Code::Encoding => {
            (bytes("a", &b"name,wkt\nB\xfcro,\"POLYGON ((0 0, 4 0, 4 4, 0 0))\""[..]).unwrap(), "")
        }
        Code::FilesIgnored => {
            (folder(&[("a", rectangle([0., 0., 4., 4.])), ("b", "hello".to_owned())]).unwrap(), "")
        }
        Code::AttributeAssumed => (plan([a().with("art", "corridor")]), ""),
        Code::RoomsEnclosed => {
            (plan([Feature::line(stored::ring([0., 0., 4., 4.])).kind("wall")]), "")
        }
        Code::StairsAssumed => (plan([stairs(), a().kind("corridor").level(1)]), "s"),
        Code::NodeMoved => {
            let node = indoor::node("b", [6., 2., 1.]);
            let bare = indoor::changed(
                &indoor::two_rooms(),
                &indoor::edge("e", ["Na", "Nb"], &[[2., 2., 1.], [6., 2., 1.]]),
                &indoor::edge("e", ["Na", "Nb"], &[]),
            );
            (text(&indoor::changed(&bare, &node, &indoor::node("b", [9., 2., 1.]))), "Nb")
        }
        Code::NotKept => {
            let thick = options(|o| o.doors = roomgraph::Doors::Thick);
            (files(&thick, &[("in", gml(&plan([a(), b(), door(4., 2.)])))]).unwrap(), "")
        }
        #[cfg(feature = "ifc")]
        Code::SpacesMoved => (crate::ifc_exports::raised(), "a"),
        #[cfg(feature = "ifc")]
        Code::PassedOver => {
            let hatch = step::named("BUILDINGELEMENTPROXY", "Door", [4., 1., 4.2, 2.], 0., 0.3);
            (text(&step::ifc(&[&step::space("a", [0., 0., 4., 4.], 0.), &hatch])), "Door")
        }
        Code::SizeImplausible => {
            let hall = room("a", [0., 0., 13., 13.]).with("height", 9);
            (
                plan_with(
                    &options(|o| o.units = Some(roomgraph::Units::Metres)),
                    [hall, door(13., 6.).with("height", 6.9)],
                ),
                "",
            )
        }
        Code::Footways => (crate::osm::with_footway("level=0"), ""),
        _ => panic!("{} has no example", code.name()),
    }
}

#[test]
fn each_code_has_an_input_that_gives_it() {
    for &code in Code::ALL {
        let (model, feature) = example(code);
        assert_eq!(reported(&model, code), [feature], "{}", code.name());
    }
}

#[test]
fn each_code_has_a_row_in_the_manual() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../docs/diagnostics.md");
    let manual = std::fs::read_to_string(path).unwrap();
    for code in Code::ALL {
        assert!(manual.contains(&format!("| `{}` |", code.name())), "{}", code.name());
    }
}

#[test]
fn a_diagnostic_tells_the_place_in_the_file_and_in_the_building() {
    let model = plan([a().level(2), door(2., 2.).id("d").level(2)]);
    let note = model.report().with_code(Code::DoorUnused).next().unwrap();
    assert_eq!((note.place.as_deref(), note.level.as_deref()), (Some("feature 2"), Some("2")));
    assert_eq!(note.position, Some([2., 2., 6.]));
}

#[test]
fn a_place_is_right_far_into_a_long_collection() {
    let window = (r#""type":"window""#, line(&[[1., 0.], [2., 0.]]));
    let mut features = vec![window; 9_000];
    features[0] = (r#""type":"room""#, rectangle([0., 0., 4., 4.]));
    features[8_500] = (r#""type":"door""#, point(2., 2.));
    let model = text(&collection(&features));
    let note = model.report().with_code(Code::DoorUnused).next().unwrap();
    assert_eq!(note.place.as_deref(), Some("feature 8501"));
}

#[test]
fn a_door_into_an_unmodelled_shaft_is_no_exit() {
    let hall = room("hall", [0., 0., 10., 10.]).hole([[4., 4.], [6., 4.], [6., 6.], [4., 6.]]);
    let model = plan([hall, door(4., 5.).id("hatch"), door(0., 5.)]);
    assert_eq!(graph(&model), ["hall-out"]);
    assert_eq!(reported(&model, Code::DoorNotExit), ["hatch"]);
}

#[test]
fn a_faulty_feature_does_not_fail_its_file() {
    let broken = r#"{"type":"Polygon","coordinates":[[[0,0],["x",1]]]}"#.to_owned();
    let model =
        text(&collection(&[(r#""id":"a""#, rectangle([0., 0., 4., 4.])), (r#""id":"b""#, broken)]));
    assert_eq!(model.cells().count(), 1);
    assert_eq!(reported(&model, Code::RoomDropped), ["b"]);
}

#[test]
fn strict_fails_on_a_warning_only() {
    let convert =
        |plan: Vec<Feature>| Converter::new(options(|o| o.strict = true)).plan(plan).convert();
    assert!(convert(vec![a()]).unwrap_err().cause.contains("no-exit"));
    assert_eq!(graph(&convert(vec![a(), door(0., 2.)]).unwrap()), ["a-out"]);
}

#[test]
fn a_door_into_a_closed_yard_is_no_exit_but_one_into_an_open_yard_is() {
    let wings = [[0., 0., 40., 5.], [0., 5.2, 5., 30.], [35., 5.2, 40., 30.], [0., 30.2, 40., 35.]]
        .map(|corners| room("wing", corners));
    let ways = |wings: &[Feature]| graph(&plan([wings, &[door(20., 5.)]].concat()));
    assert_eq!(ways(&wings), [""; 0]);
    assert_eq!(ways(&[&wings[..2], &wings[3..]].concat()), ["out-wing"]);
}

#[test]
fn the_ground_floor_can_be_set() {
    let floor = |id: &str, z: f64| {
        box_room(id, [0., 0., 4., 4.], z) + &city::leaf(&format!("{id}door"), [0., 1.], [0., 2.], z)
    };
    let input = [("in", house(&[floor("garage", 50.), floor("flat", 53.)]))];
    let ways = |height| graph(&files(&options(|o| o.ground_height = height), &input).unwrap());
    assert_eq!(ways(None), ["garage-out"]);
    assert_eq!(ways(Some(53.)), ["flat-out", "garage-out"]);
}
