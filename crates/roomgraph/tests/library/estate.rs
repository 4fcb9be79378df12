//! Several buildings in one conversion.

use crate::support::building::{Building, Recipe, recipes, seeded};
use crate::support::*;
use proptest::prelude::*;
use roomgraph::{Code, Converter, Feature, Model, Options};

/// The connections in one building, with the kinds and levels of their rooms.
fn graph_of(model: &Model, building: usize) -> Vec<String> {
    let place = |cell: roomgraph::Cell| {
        format!("{} ({}) on {}", label(cell), cell.kind().name(), cell.level())
    };
    let name = model.report().buildings.get(building).map(|building| building.name.clone());
    let is_ours = |way: &roomgraph::Connection| name.is_none() || way.from.building() == name;
    let text = |way: roomgraph::Connection| {
        pair(&place(way.from), &way.to.map_or("out".to_owned(), place))
    };
    sorted(model.connections().filter(is_ours).map(text))
}

/// A house of three rooms as a drawing of its walls.
#[cfg(feature = "dxf")]
fn drawing([x, y]: [f64; 2], scale: f64) -> String {
    let gap: &[[f64; 2]] = &[[1., 1.9]];
    let doors = [0., 4.2, 8.4].map(|x| cad::swing("DOOR", [x, 1.], 0.9)).concat();
    let house = cad::row("WALL", [gap, gap, gap, &[]])
        + &doors
        + &cad::names("TEXT", ["Hall", "Kitchen", "Lounge"]);
    let insert =
        format!("0=INSERT 2=house 10={} 20={} 41={scale} 42={scale}", x * scale, y * scale);
    cad::drawing(&cad::blocks(&[("house", &house)]), &[&insert])
}

/// Two floors of two rooms each, with a stair.
#[cfg(feature = "ifc")]
fn ifc([x, y]: [f64; 2]) -> String {
    let at = |[x0, y0, x1, y1]: [f64; 4]| [x0 + x, y0 + y, x1 + x, y1 + y];
    let storey = |name: &str, z: f64| {
        let stairs = step::named("SPACE", "Stairs", at([0., 0., 3., 5.]), z, z + 2.7).replacen(
            "'Stairs'",
            &format!("'stairs{z}'"),
            1,
        );
        let door = step::element("DOOR", "door", at([3., 1., 3.2, 1.9]), z, z + 2.1);
        [
            step::storey(
                name,
                z,
                &[&stairs, &step::space(&format!("office{z}"), at([3.2, 0., 12., 5.]), z)],
            ),
            door,
        ]
    };
    let front = [step::element("DOOR", "front", at([-0.2, 1., 0., 1.9]), 0., 2.1)];
    step::model(&[&storey("EG", 0.), &storey("1.OG", 3.), &front])
}

/// A building in one of five formats, within 40 m of a point.
#[cfg(all(feature = "dxf", feature = "ifc"))]
fn building(format: usize, recipe: Recipe, offset: [f64; 2]) -> (&'static str, String) {
    let mut generated = Building::new(Recipe { offset, ..recipe });
    match format {
        0 => ("plan.geojson", generated.geojson()),
        1 => ("model.gml", generated.citygml()),
        2 => ("model.ifc", ifc(offset)),
        3 => ("metres.dxf", drawing(offset, 1.)),
        _ => ("millimetres.dxf", drawing(offset, 1000.)),
    }
}

#[cfg(all(feature = "dxf", feature = "ifc"))]
proptest! {
    #![proptest_config(seeded(30))]

    #[test]
    fn each_of_two_buildings_has_the_graph_that_it_has_alone(
        recipes in [recipes(), recipes()],
        (first, step) in (0..5usize, 1..5usize),
        bearing in 0.0..std::f64::consts::TAU,
    ) {
        let apart = [75. * bearing.cos(), 75. * bearing.sin()].map(f64::round);
        let pair = [building(first, recipes[0], [0., 0.]), building((first + step) % 5, recipes[1], apart)];
        let both = files(&Options::default(), &pair).unwrap();
        prop_assert_eq!(both.report().buildings.len(), 2);
        for (i, building) in pair.iter().enumerate() {
            let alone = files(&Options::default(), std::slice::from_ref(building)).unwrap();
            prop_assert!(alone.connections().count() > 2);
            prop_assert_eq!(graph_of(&both, i), graph_of(&alone, 0));
            prop_assert_eq!(both.report().buildings[i].trust.verdict, alone.report().trust.verdict);
        }
    }
}

#[test]
#[cfg(all(feature = "dxf", feature = "ifc"))]
fn of_two_buildings_with_the_same_origin_one_is_moved_aside() {
    let pair = [("office.ifc", ifc([0., 1.5])), ("house.dxf", drawing([0., 0.], 1.))];
    let both = files(&Options::default(), &pair).unwrap();
    assert_eq!(reported(&both, Code::BuildingMoved).len(), 1);
    for (i, building) in pair.iter().enumerate() {
        let alone = files(&Options::default(), std::slice::from_ref(building)).unwrap();
        assert_eq!(graph_of(&both, i), graph_of(&alone, 0));
    }
}

#[test]
#[cfg(feature = "ifc")]
fn local_coordinates_beside_a_building_on_the_earth_are_refused() {
    let placed = collection(&[("", rectangle([500_000., 5_400_000., 500_004., 5_400_004.]))]);
    let placed =
        placed.replacen('{', r#"{"crs":{"type":"name","properties":{"name":"EPSG:25832"}},"#, 1);
    let result =
        files(&Options::default(), &[("placed.geojson", placed), ("local.ifc", ifc([0., 0.]))]);
    assert_fails(result, "local.ifc: it has local coordinates");
}

/// A hall with an exit and an office, and a store with no door.
fn house(name: &str, x: f64, level: &str) -> Vec<Feature> {
    let rooms = [
        corridor("hall", [x, 0., x + 4., 4.]),
        room("101", [x + 4., 0., x + 8., 4.]),
        room(&format!("store{x}"), [x + 8., 0., x + 10., 4.]),
    ];
    let all = rooms.into_iter().chain([door(x + 2., 0.), door(x + 4., 2.)]);
    all.map(|feature| feature.with("building", name).with("level", level)).collect()
}

fn campus() -> Converter {
    Converter::new(Options::default())
        .plan([house("Library", 0., "EG"), house("Gym", 50., "Ground")].concat())
}

#[test]
fn each_building_keeps_its_level_names_and_has_its_own_verdict() {
    let model = campus()
        .corrections_text("fixes", "[[fix]]\nconnect = ['Gym/101', 'store50']")
        .convert()
        .unwrap();
    assert_eq!(model.report().levels, ["EG", "Ground"]);
    let verdicts =
        model.report().buildings.iter().map(|b| (&*b.name, b.trust.verdict, b.trust.reach_exit));
    assert_eq!(Vec::from_iter(verdicts), [("Library", "doubtful", 2), ("Gym", "sound", 3)]);
    assert_eq!(
        model.report().with_code(Code::Unreachable).next().unwrap().building.as_deref(),
        Some("Library")
    );
    let analysis = model.analyse(&Options::default()).unwrap();
    let rows = analysis
        .buildings()
        .iter()
        .map(|row| (&*row.building, &*row.trust, row.with_egress, row.area));
    assert_eq!(Vec::from_iter(rows), [("Library", "doubtful", 2, 40.), ("Gym", "sound", 3, 40.)]);
}

#[test]
fn a_place_can_name_its_building() {
    let (model, options) = (campus().convert().unwrap(), Options::default());
    assert_eq!(
        model
            .route("gym/101", "exit", &options)
            .unwrap()
            .cells()
            .next()
            .unwrap()
            .building()
            .as_deref(),
        Some("Gym")
    );
    assert!(
        model
            .route("101", "exit", &options)
            .unwrap_err()
            .cause
            .contains("in the building \"Gym\" (write BUILDING/NAME")
    );
}

#[test]
fn a_correction_goes_to_its_building_or_says_why_it_cannot() {
    let outcome = |fixes: &str| {
        let model = campus().corrections_text("fixes", fixes).convert().unwrap();
        Vec::from_iter(
            model.report().with_code(Code::CorrectionUnmatched).map(|note| note.message.clone()),
        )
        .join("; ")
    };
    assert!(outcome("[[fix]]\nremove = '101'").contains("fits more than one"));
    assert!(
        outcome("[[fix]]\nconnect = ['store0', 'store50']").contains("buildings that stand apart")
    );
    assert_eq!(
        outcome(
            "[[fix]]\nroom = '55,2,Ground'\nset = { name = 'Weights' }\n[[fix]]\nconnect = ['Weights', 'store50']"
        ),
        ""
    );
}

#[test]
fn a_corridor_that_a_correction_adds_joins_two_buildings() {
    let fixes = "[[fix]]\nadd = 'POLYGON((10 1, 50 1, 50 3, 10 3, 10 1))'\nset = { id = 'link', type = 'corridor' }\n[[fix]]\nconnect = ['link', 'store0']";
    let plan = [house("Library", 0., "0"), house("Gym", 50., "0")].concat();
    let model = Converter::new(Options::default())
        .plan(plan)
        .corrections_text("fixes", fixes)
        .convert()
        .unwrap();
    assert_eq!(
        graph(&model).into_iter().filter(|way| way.contains("link")).collect::<Vec<_>>(),
        ["hall-link", "link-store0"]
    );
}

#[test]
#[cfg(feature = "ifc")]
fn linked_models_share_one_ground_floor() {
    let part = |name: &str, z: f64| {
        let storey = format!("#{}=BUILDINGSTOREY('s',$,'{name}',$,$,$,$,$,$,0.)", z + 1.);
        let building = format!("{{BUILDING('b',$,'{name}',$,$,$,$,$,$)}}");
        let spaces = format!("({})", step::space(name, [0., 0., 4., 4.], z));
        let id = format!("#{}", z + 1.);
        [
            storey,
            step::relation("AGGREGATES", &id, &spaces),
            step::relation("AGGREGATES", &building, &format!("({id})")),
            step::door("door", -0.2, z),
        ]
    };
    let model = text(&step::model(&[&part("Base", 0.), &part("Tower", 3.)]));
    assert_eq!((graph(&model), model.report().buildings.len()), (vec!["Base-out".to_owned()], 0));
    assert_eq!(model.report().levels, ["Base", "Tower"]);
}

#[test]
#[cfg(feature = "ifc")]
fn a_federated_model_may_have_its_stairs_and_its_services_in_other_files() {
    let rooms =
        [step::space("hall", [0., 0., 5., 4.], 0.), step::space("gallery", [0., 0., 5., 4.], 3.)];
    let parts = [
        ("rooms.ifc", step::model(&[&rooms])),
        ("structure.ifc", step::model(&[&[step::flight("STAIR", 0.)]])),
        ("pipes.ifc", step::ifc(&[])),
    ];
    let model = files(&Options::default(), &parts).unwrap();
    assert!(model.route("hall", "gallery", &Options::default()).is_ok());
    assert_eq!(reported(&model, Code::FilesIgnored).len(), 1);
}

#[test]
fn corrections_beside_an_input_apply_to_its_building_alone() {
    let folder = tempfile::tempdir().unwrap();
    let hut = |x: f64| {
        collection(&[
            (r#""id":"a""#, rectangle([x, 0., x + 4., 4.])),
            (r#""type":"door""#, point(x, 2.)),
        ])
    };
    for (name, text) in [
        ("west.json", hut(0.)),
        ("east.json", hut(30.)),
        ("east.corrections.toml", "[[fix]]\nroom = 'a'\nset = { name = 'Shop' }".to_owned()),
    ] {
        std::fs::write(folder.path().join(name), text).unwrap();
    }
    let inputs = ["west.json", "east.json"].map(|name| folder.path().join(name));
    let model =
        inputs.iter().fold(Converter::new(Options::default()), Converter::file).convert().unwrap();
    let names = model
        .cells()
        .filter(|cell| cell.id() == Some("a"))
        .map(|cell| (cell.building().unwrap(), cell.name()));
    assert_eq!(
        Vec::from_iter(names),
        [("west".to_owned(), None), ("east".to_owned(), Some("Shop"))]
    );
}

#[test]
fn outputs_keep_the_names_of_the_buildings() {
    let model = campus().convert().unwrap();
    for format in [roomgraph::Format::IndoorGml, roomgraph::Format::GeoJson] {
        let again = text(&written(&model, format));
        assert_eq!(
            Vec::from_iter(again.report().buildings.iter().map(|building| &building.name)),
            ["Library", "Gym"]
        );
        assert!(again.route("Gym/101", "exit", &Options::default()).is_ok());
    }
    assert_eq!(gml(&text(&gml(&model))), gml(&model));
}
