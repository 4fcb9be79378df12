//! Layers of zones, sensors and objects.

use crate::support::*;
use roomgraph::{Cell, Code, Feature, LayerClass, Model, Options, Subdivide};

fn flat() -> Vec<Feature> {
    vec![room("a", [0., 0., 4., 4.]), room("b", [4., 0., 8., 4.]), door(4., 2.)]
}

fn with_layer(plan: &[Feature], features: &[Feature]) -> Model {
    layered(&Options::default(), plan, &[("extra", features)])
}

fn ids(cell: Cell) -> String {
    cell.ids().collect()
}

fn links(model: &Model, layers: [&str; 2]) -> Vec<String> {
    let between = model.links().filter(|link| link.layers == layers);
    sorted(between.map(|link| {
        format!("{} {} {}", ids(link.cells[0]), link.relation.name(), ids(link.cells[1]))
    }))
}

#[test]
fn overlapping_coverages_become_three_cells_with_their_own_graph() {
    let model = with_layer(&flat(), &[sensor("A", [2., 2.], 3.), sensor("B", [6., 2.], 3.)]);
    assert_eq!(model.cells_of("extra").map(ids).collect::<Vec<_>>(), ["A", "AB", "B"]);
    assert_eq!(
        sorted(model.edges("extra").map(|edge| edge.cells.map(ids).join("-"))),
        ["A-AB", "AB-B"]
    );
    // The lens of two circles of radius 3, 4 m apart.
    assert_near(model.cells_of("extra").nth(1).unwrap().area(), 6.195, 0.06);
    assert_eq!(texts(&gml(&model), "externalObject")[2..6], ["A", "A", "B", "B"]);
    assert!(texts(&gml(&model), "name").contains(&"A + B".to_owned()));
}

#[test]
fn a_link_has_its_true_relation_from_the_first_cell_to_the_second() {
    let zone =
        |corners| links(&with_layer(&flat(), &[room("Z", corners)]), ["connectivity", "extra"]);
    assert_eq!(zone([0., 0., 4., 4.]), ["a EQUALS Z"]);
    assert_eq!(zone([1., 1., 3., 3.]), ["a CONTAINS Z"]);
    assert_eq!(zone([-1., -1., 6., 5.]), ["a WITHIN Z", "b OVERLAPS Z"]);
    assert_eq!(zone([0.015, 0., 4.015, 4.]), ["a EQUALS Z"]);
    assert_eq!(zone([0., 0., 4.03, 4.]), ["a WITHIN Z", "b OVERLAPS Z"]);
}

#[test]
fn zones_that_nearly_meet_leave_no_sliver() {
    let model = with_layer(&flat(), &[room("Y", [0., 0., 4.01, 4.]), room("Z", [4., 0., 8., 4.])]);
    assert_eq!(model.cells_of("extra").map(ids).collect::<Vec<_>>(), ["Y", "Z"]);
}

#[test]
fn every_pair_of_layers_is_linked() {
    let (zones, wifi) = ([room("Z", [0., 0., 10., 2.])], [sensor("W", [2., 1.], 0.5)]);
    let subdivided = options(|o| o.subdivide = Some(Subdivide::Layer));
    let model = layered(
        &subdivided,
        &[corridor("hall", [0., 0., 10., 2.])],
        &[("zones", &zones), ("wifi", &wifi)],
    );
    assert_eq!(links(&model, ["connectivity", "zones"]), ["hall EQUALS Z"]);
    assert_eq!(links(&model, ["subspace", "zones"]), ["hall WITHIN Z"; 2]);
    assert_eq!(links(&model, ["subspace", "wifi"]), ["hall CONTAINS W"]);
    assert_eq!(links(&model, ["zones", "wifi"]), ["Z CONTAINS W"]);
}

#[test]
fn a_feature_is_on_its_levels_at_its_height_or_on_all() {
    let tower = ["EG", "1.OG", "2.OG"].map(|level| room(level, [0., 0., 4., 4.]).level(level));
    let levels = |zone: Feature| {
        with_layer(&tower, &[zone]).links().map(|link| label(link.cells[0])).collect::<Vec<_>>()
    };
    let zone = || room("Z", [1., 1., 3., 3.]);
    assert_eq!(levels(zone().level(1)), ["1.OG"]);
    assert_eq!(levels(zone().level("eg;2")), ["EG", "2.OG"]);
    assert_eq!(levels(sensor("W", [2., 2.], 1.).with("z", 5.5)), ["1.OG"]);
    assert_eq!(levels(zone().with("elevation", 3).with("height", 6)), ["1.OG", "2.OG"]);
    assert_eq!(levels(zone()), ["EG", "1.OG", "2.OG"]);
    assert_eq!(with_layer(&tower, &[zone()]).edges("extra").count(), 2);
}

#[test]
fn a_zone_is_linked_to_the_true_solid_of_a_room() {
    let mut attic = city::cuboid([0., 0., 4., 4.], 0., 3.);
    attic.iter_mut().flatten().filter(|p| p[2] > 0. && p[0] == 0.).for_each(|p| p[2] = 1.);
    let folder = tempfile::tempdir().unwrap();
    std::fs::write(folder.path().join("in"), city::house(&[city::room("a", &city::solid(&attic))]))
        .unwrap();
    let relation = |corners| {
        let converter =
            roomgraph::Converter::new(Options::default()).file(folder.path().join("in"));
        links(
            &converter.layer("extra", [room("Z", corners)]).convert().unwrap(),
            ["connectivity", "extra"],
        )
    };
    assert_eq!(relation([0., 0., 4., 4.]), ["a WITHIN Z"]);
    assert_eq!(relation([1., 1., 3., 3.]), ["a OVERLAPS Z"]);
}

#[test]
fn the_class_is_inferred_or_set() {
    let class = |options: &Options, name: &str, feature: Feature| {
        layered(options, &flat(), &[(name, &[feature])]).report().layers[1].class
    };
    let (plain, point, zone) =
        (Options::default(), || sensor("A", [2., 2.], 1.), || room("Z", [0., 0., 4., 4.]));
    assert_eq!(class(&plain, "extra", point()), "sensor");
    assert_eq!(class(&plain, "extra", point().kind("RFID reader")), "tags");
    assert_eq!(class(&plain, "tenants", zone()), "logical");
    assert_eq!(class(&plain, "Wi-Fi", zone()), "sensor");
    assert_eq!(
        class(
            &options(|o| _ = o.layer_class.insert("extra".into(), LayerClass::Tags)),
            "extra",
            zone()
        ),
        "tags"
    );
    assert!(gml(&with_layer(&flat(), &[point()])).contains("<core:class>SENSOR</core:class>"));
}

#[test]
fn a_layer_is_in_the_buildings_coordinates_or_in_degrees() {
    let in_mm = [room("a", [0., 0., 4000., 4000.])];
    for radius in [1.0, 1000.0] {
        assert_near(
            with_layer(&in_mm, &[sensor("A", [2000., 2000.], radius)])
                .cells_of("extra")
                .next()
                .unwrap()
                .area(),
            std::f64::consts::PI,
            0.02,
        );
    }
    let utm = options(|o| o.crs = Some("EPSG:32632".into()));
    let model = layered(
        &utm,
        &[room("a", [499_995., 5_538_625., 500_005., 5_538_635.])],
        &[("extra", &[sensor("A", [9., 50.], 2.)])],
    );
    assert_eq!(links(&model, ["connectivity", "extra"]), ["a CONTAINS A"]);
}

#[test]
fn a_layer_that_misses_the_building_names_the_likely_cause() {
    let local = [room("a", [10., 20., 30., 28.]).level(0)];
    let degrees = [room("a", [9., 50., 9.0002, 50.0001]).level(0)];
    for (plan, layer, cause) in [
        (
            &local[..],
            room("Z", [10_000., 20_000., 30_000., 28_000.]),
            "units seem not to be the building's: its coordinates are about 1000 times too large",
        ),
        (&local, sensor("A", [15_000., 24_000.], 5000.), "1000 times too large"),
        (
            &local,
            room("Z", [9., 50., 9.0002, 50.0001]),
            "its CRS is not the building's: it is in degrees",
        ),
        (
            &local,
            room("Z", [458_000., 5_438_000., 458_020., 5_438_008.]),
            "km away, read in local coordinates; is its CRS another?",
        ),
        (
            &local,
            room("Z", [10., 20., 30., 28.]).level("Attic"),
            "its level names, [\"Attic\"], are not the building's, [\"0\"]",
        ),
        (&local, Feature::point([15., 24.]).id("A"), "a point needs a radius"),
        (&degrees, room("Z", [9.005, 50., 9.0052, 50.0001]), "it lies 358 m away"),
        (&degrees, room("Z", [50., 9., 50.0001, 9.0002]), "x and y seem to be swapped"),
        (&degrees, room("Z", [1000., 2000., 1020., 2008.]), "is its CRS another?"),
        (
            &[room("a", [0., 0., 4000., 4000.]), room("b", [4000., 0., 8000., 4000.])],
            room("Z", [0., 0., 8., 4.]),
            "1000 times too small",
        ),
    ] {
        let model = with_layer(plan, &[layer]);
        let notes: Vec<_> =
            model.report().with_code(Code::LayerMissed).map(|note| &note.message).collect();
        assert!(notes.len() == 1 && notes[0].contains(cause), "{cause}: {notes:?}");
        assert_eq!(model.report().layers.len(), 1);
    }
}

#[test]
fn a_feature_on_an_unknown_level_is_reported() {
    let model = with_layer(
        &flat(),
        &[sensor("A", [2., 2.], 1.).level(0), sensor("B", [6., 2.], 1.).level(7)],
    );
    assert_eq!(reported(&model, Code::BadValue), ["B"]);
}

#[test]
fn obstacles_become_a_layer_of_objects() {
    let desk = room("desk", [1., 1., 3., 2.]).kind("obstacle").with("height", 0.75);
    let model = plan_with(&options(|o| o.objects = true), flat().into_iter().chain([desk]));
    assert_eq!(links(&model, ["connectivity", "objects"]), ["a CONTAINS desk"]);
    assert_near(cell(&model, "desk").volume(), 1.5, 1e-9);
}

#[test]
fn routes_go_round_citygml_furniture_but_over_a_rug() {
    let piece = |id: &str, faces: Vec<city::Ring>| {
        let geometry = city::surfaces(&faces).replace("lod4MultiSurface", "lod4Geometry");
        format!(
            "<bldg:interiorFurniture><bldg:BuildingFurniture gml:id=\"{id}\">{geometry}</bldg:BuildingFurniture></bldg:interiorFurniture>"
        )
    };
    let table = piece(
        "table",
        [city::cuboid([4., 2., 6., 9.], 0.7, 0.75), city::cuboid([4.9, 5., 5.1, 5.2], 0., 0.7)]
            .concat(),
    );
    let rug = piece("rug", city::cuboid([1., 0.5, 3., 9.], 0., 0.01));
    let input = [(
        "in",
        city::house(&[city::room(
            "a",
            &(city::solid(&city::cuboid([0., 0., 10., 10.], 0., 3.)) + &table + &rug),
        )]),
    )];
    let length = |objects: bool| {
        let options = options(|o| (o.objects, o.clearance) = (objects, 0.0));
        let model = files(&options, &input).unwrap();
        assert_eq!(
            model.cells_of("objects").map(ids).collect::<String>(),
            if objects { "tablerug" } else { "" }
        );
        model.route("0,5", "10,5", &options).unwrap().length()
    };
    assert_near(length(false), 12.0, 0.03);
    assert_near(length(true), 12.0, 0.03);
}

#[test]
fn a_mesh_of_slivers_is_its_hull() {
    let sliver = |i: u32| {
        let (x, lean) = (1.0 + f64::from(i) * 1e-3, f64::from(i % 7) * 1e-4);
        vec![
            [x, 1.0 + lean, 0.],
            [x + 0.5, 1.5, 0.],
            [x + 0.25, 1.25 + lean, 0.01 + f64::from(i % 2)],
        ]
    };
    let geometry = city::surfaces(&(0..500).map(sliver).collect::<Vec<_>>());
    let chair = format!(
        "<bldg:interiorFurniture><bldg:BuildingFurniture>{geometry}</bldg:BuildingFurniture></bldg:interiorFurniture>"
    );
    let input = city::house(&[city::room(
        "a",
        &(city::solid(&city::cuboid([0., 0., 4., 4.], 0., 3.)) + &chair),
    )]);
    let model = files(&options(|o| o.objects = true), &[("in", input)]).unwrap();
    assert_near(model.cells_of("objects").map(|cell| cell.area()).sum(), 0.25, 0.01);
}

#[test]
fn a_layer_that_dwarfs_the_building_is_kept_with_a_warning() {
    let model = with_layer(&flat(), &[room("Z", [0., 0., 400., 400.])]);
    assert!(
        model
            .report()
            .with_code(Code::BadValue)
            .next()
            .unwrap()
            .message
            .ends_with("100 times too large")
    );
    assert_eq!(links(&model, ["connectivity", "extra"]), ["a WITHIN Z", "b WITHIN Z"]);
}

#[test]
fn levels_a_few_steps_apart_get_cells_that_do_not_overlap() {
    let split = [
        room("a", [0., 0., 4., 4.]).level(0).with("z", 0),
        room("b", [4., 0., 8., 4.]).level(1).with("z", 0.3),
    ];
    let model = with_layer(&split, &[room("Z", [0., 0., 8., 4.])]);
    assert_eq!(
        model.cells_of("extra").map(|cell| cell.heights()).collect::<Vec<_>>(),
        [[0., 0.3], [0.3, 3.]]
    );
}

#[test]
fn a_lamp_hangs_at_its_height_and_is_no_obstacle() {
    let lamp =
        room("lamp", [1., 0., 3., 4.]).kind("obstacle").with("elevation", 2).with("height", 0.25);
    let model = plan_with(
        &options(|o| o.objects = true),
        [room("a", [0., 0., 4., 4.]), lamp].map(|f| f.level(1)),
    );
    assert_eq!(cell(&model, "lamp").heights(), [5.0, 5.25]);
    assert_eq!(reported(&model, Code::ObstacleIgnored), [""; 0]);
}

#[test]
fn of_a_citygml_layer_the_rooms_are_the_zones() {
    let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/cottage.gml");
    let strict = options(|o| (o.strict, o.layer) = (true, vec![format!("zones={path}")]));
    let model = roomgraph::Converter::new(strict).file(path).convert().unwrap();
    assert_eq!(
        sorted(model.cells_of("zones").map(ids)),
        ["bedroom", "hall", "kitchen", "landing", "living"]
    );
}
