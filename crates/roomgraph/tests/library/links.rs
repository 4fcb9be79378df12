//! Links between layers, against a check of every pair of cells.

use crate::support::building::{Building, Recipe, recipes, seeded};
use crate::support::*;
use geo::{Area, BooleanOps, Buffer, LineString, MultiPolygon, Polygon};
use geo_booleanop::boolean::BooleanOp;
use proptest::collection::vec;
use proptest::prelude::*;
use roomgraph::{Cell, Converter, Feature, Model, Subdivide};
use std::collections::BTreeMap;

const TOLERANCE: f64 = 0.02;

fn rings(cell: Cell) -> Vec<Vec<(f64, f64)>> {
    cell.outline().iter().map(|ring| ring.iter().map(|p| (p[0], p[1])).collect()).collect()
}

fn plan_of(cell: Cell) -> Polygon {
    let mut rings = rings(cell).into_iter().map(LineString::from);
    Polygon::new(rings.next().unwrap(), rings.collect())
}

/// The relation by its definition, with no index and no shortcut.
fn relation(a: Cell, b: Cell, tolerance: f64) -> Option<&'static str> {
    let is_thick = |plan: MultiPolygon| {
        plan.unsigned_area() > 0.0 && plan.buffer(-tolerance / 2.0).unsigned_area() > 0.0
    };
    let is_within = |a: Cell, b: Cell| {
        let ([a0, a1], [b0, b1]) = (a.heights(), b.heights());
        a0 >= b0 - tolerance
            && a1 <= b1 + tolerance
            && !is_thick(plan_of(a).difference(&plan_of(b)))
    };
    let height = a.heights()[1].min(b.heights()[1]) - a.heights()[0].max(b.heights()[0]);
    (height > tolerance && is_thick(BooleanOps::intersection(&plan_of(a), &plan_of(b)))).then(
        || match (is_within(a, b), is_within(b, a)) {
            (true, true) => "EQUALS",
            (true, false) => "WITHIN",
            (false, true) => "CONTAINS",
            (false, false) => "OVERLAPS",
        },
    )
}

/// The area that two cells share, by a second engine.
fn shared_area(a: Cell, b: Cell) -> f64 {
    let plan = |cell| {
        let mut rings = rings(cell).into_iter().map(geo_types_06::LineString::from);
        geo_types_06::Polygon::new(rings.next().unwrap(), rings.collect())
    };
    let area = |ring: &geo_types_06::LineString<f64>| {
        ring.lines().map(|line| line.determinant()).sum::<f64>().abs() / 2.0
    };
    let pieces = BooleanOp::intersection(&plan(a), &plan(b));
    pieces
        .0
        .iter()
        .map(|piece| area(piece.exterior()) - piece.interiors().iter().map(area).sum::<f64>())
        .sum()
}

/// A middle, a size, an angle and a level.
type Shape = ([f64; 2], f64, f64, u32);

fn shapes() -> impl Strategy<Value = Vec<Shape>> {
    vec(([0.0..20.0, -3.0..9.0], 0.4..9.0, 0.01..1.5, 0..2u32), 1..5)
}

/// A building with a layer of discs, one of turned squares, and one of squares on its walls' centre
/// lines.
fn model(recipe: Recipe, sensors: &[Shape], zones: &[Shape], subdivide: bool) -> Model {
    let folder = tempfile::tempdir().unwrap();
    let recipe = Recipe { angle: 0.0, offset: [0.0; 2], storeys: 2, ..recipe };
    std::fs::write(folder.path().join("plan"), Building::new(recipe).geojson()).unwrap();
    let square = |&([x, y], size, angle, level): &Shape| {
        let corner = |k: u32| (angle + f64::from(k) * std::f64::consts::FRAC_PI_2).sin_cos();
        Feature::polygon((0..4).map(corner).map(|(sin, cos)| [x + size * cos, y + size * sin]))
            .level(level)
    };
    Converter::new(options(|o| o.subdivide = subdivide.then_some(Subdivide::Layer)))
        .file(folder.path().join("plan"))
        .layer(
            "wifi",
            sensors.iter().map(|&(at, radius, _, level)| sensor("w", at, radius).level(level)),
        )
        .layer("zones", zones.iter().map(square))
        .layer("wings", [room("stairs", [0., -4., 3., 0.]), room("south", [3., -4., 40., 0.])])
        .convert()
        .unwrap()
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn links_are_those_of_every_pair(recipe in recipes(), sensors in shapes(), zones in shapes(), subdivide: bool) {
        let model = model(recipe, &sensors, &zones, subdivide);
        prop_assert_eq!(validity::faults(&gml(&model)), [""; 0]);
        let found: BTreeMap<_, _> = model.links().map(|link| ((link.layers, link.cells.map(|cell| cell.index())), link.relation.name())).collect();
        prop_assert_eq!(found.len(), model.report().links);
        let names: Vec<&str> = model.report().layers.iter().map(|layer| &*layer.name).collect();
        for layers in (0..names.len()).flat_map(|b| (0..b).map(move |a| [a, b])).map(|pair| pair.map(|i| names[i])) {
            for (a, b) in model.cells_of(layers[0]).flat_map(|a| model.cells_of(layers[1]).map(move |b| (a, b))) {
                // Right at the tolerance, either answer is true.
                let expected = [1.0, 0.8, 1.25].map(|share| relation(a, b, TOLERANCE * share));
                let link = found.get(&(layers, [a.index(), b.index()])).copied();
                prop_assert!(expected.contains(&link), "{layers:?} {a:?} {b:?}: {link:?}, not {expected:?}");
            }
        }
    }

    #[test]
    fn a_second_engine_agrees_on_the_areas(recipe in recipes(), sensors in shapes(), zones in shapes()) {
        let model = model(recipe, &sensors, &zones, false);
        for zone in model.cells_of("zones") {
            for room in model.cells_of("connectivity").filter(|room| room.level() == zone.level()) {
                let area = shared_area(room, zone);
                prop_assert!((BooleanOps::intersection(&plan_of(room), &plan_of(zone)).unsigned_area() - area).abs() < 1e-4);
                let link = model.links().find(|link| link.cells.map(|cell| cell.index()) == [room.index(), zone.index()]);
                match link.map(|link| link.relation.name()) {
                    None => prop_assert!(area < 0.1),
                    Some("WITHIN") => prop_assert!(room.area() - area < 0.1),
                    Some("CONTAINS") => prop_assert!(zone.area() - area < 0.1),
                    Some(_) => prop_assert!(area > 3e-4),
                }
            }
        }
    }
}
