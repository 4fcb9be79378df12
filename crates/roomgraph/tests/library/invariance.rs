//! The rooms that walls enclose do not depend on where a building lies, or on which way it faces.

use crate::support::building::seeded;
use crate::support::{cad, pair, plan, sorted, step, text};
use proptest::prelude::*;
use roomgraph::{Cell, Feature, Model};

type Rectangle = [f64; 4];

const WALL: f64 = 0.2;

/// Offices north of a corridor, which has the only exit at its west end.
#[derive(Clone, Debug)]
struct Wing {
    /// For each office: how far its door is from its west wall, and whether that has a leaf.
    offices: Vec<(f64, bool)>,
    degrees: f64,
    is_mirrored: bool,
    shift: [f64; 2],
}

fn wings() -> impl Strategy<Value = Wing> {
    let offices = prop::collection::vec((0.1..1.8, any::<bool>()), 2..6);
    (offices, 0.0..360.0, any::<bool>(), [-5e4..5e4, -5e4..5e4]).prop_map(
        |(offices, degrees, is_mirrored, shift)| Wing { offices, degrees, is_mirrored, shift },
    )
}

#[derive(Default)]
struct Parts {
    walls: Vec<Rectangle>,
    windows: Vec<Rectangle>,
    /// The exit comes last.
    doors: Vec<Rectangle>,
    /// A point in each office, and its area.
    offices: Vec<([f64; 2], f64)>,
    length: f64,
}

impl Wing {
    /// The corridor runs from y = 0 to 2, and the offices are 4 m deep. No two have the same area.
    fn parts(&self) -> Parts {
        let (mut parts, mut west) = (Parts::default(), 0.0);
        for (i, &(offset, has_leaf)) in self.offices.iter().enumerate() {
            let (east, door) = (west + 3.0 + 0.5 * i as f64, west + offset);
            parts.walls.extend([
                [west, 2., door, 2.2],
                [door + 0.9, 2., east, 2.2],
                [west, 6.2, west + 0.7, 6.4],
                [east - 0.7, 6.2, east, 6.4],
                [east, 2., east + WALL, 6.4],
            ]);
            parts.windows.push([west + 0.7, 6.2, east - 0.7, 6.4]);
            parts.doors.extend(has_leaf.then_some([door, 2., door + 0.9, 2.2]));
            parts.offices.push(([west + 1., 5.], 4.0 * (east - west)));
            (parts.length, west) = (east, east + WALL);
        }
        parts.walls.extend([[-WALL, -WALL, west, 0.], [parts.length, 0., west, 2.]]);
        parts.walls.extend([[-WALL, 0., 0., 0.5], [-WALL, 1.5, 0., 6.4]]);
        parts.doors.push([-WALL, 0.5, 0., 1.5]);
        parts
    }

    fn placed(&self, [x, y]: [f64; 2]) -> [f64; 2] {
        let ((sin, cos), x) =
            (self.degrees.to_radians().sin_cos(), if self.is_mirrored { -x } else { x });
        [x * cos - y * sin + self.shift[0], x * sin + y * cos + self.shift[1]]
    }

    fn ring(&self, [x0, y0, x1, y1]: Rectangle) -> [[f64; 2]; 5] {
        [[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]].map(|corner| self.placed(corner))
    }

    /// With rooms called by their areas, which the formats have in common.
    fn graph(&self) -> Vec<String> {
        let parts = self.parts();
        let corridor = format!("{:.0}", 2.0 * parts.length);
        let doors = parts.offices.iter().map(|(_, area)| pair(&corridor, &format!("{area:.0}")));
        sorted(doors.chain([pair(&corridor, "out")]))
    }

    /// Its windows are drawn in turn with three lines, with one, and with two leaves that slide.
    fn drawing(&self, [walls, doors, windows]: [&str; 3]) -> Model {
        let (parts, mut all) = (self.parts(), String::new());
        for &corners in &parts.walls {
            all += &cad::outline(walls, "", corners).replace("5= ", "");
        }
        for (i, &[x0, y0, x1, y1]) in parts.windows.iter().enumerate() {
            let (middle, line) =
                (x0.midpoint(x1), |y, from, to| cad::line(windows, [from, y], [to, y]));
            all += &match i % 3 {
                0 => [y0, y0 + 0.1, y1].map(|y| line(y, x0, x1)).concat(),
                1 => line(y0 + 0.1, x0, x1),
                _ => line(y0 + 0.07, x0, middle + 0.1) + &line(y0 + 0.13, middle - 0.1, x1),
            };
        }
        for &[x0, y0, x1, y1] in &parts.doors {
            all += &if x0 < 0.0 {
                cad::swing(doors, [x1, y0], y1 - y0)
            } else {
                format!("0=ARC 8={doors} 10={x0} 20={y1} 40=0.9 50=0 51=90 ")
                    + &cad::line(doors, [x0, y1], [x0, y1 + 0.9])
            };
        }
        parts.offices.iter().for_each(|&(at, _)| all += &cad::words("t", at, "Office"));
        let ([x, y], scale) = (self.shift, if self.is_mirrored { -1 } else { 1 });
        let placed = format!("0=INSERT 2=wing 10={x} 20={y} 41={scale} 50={}", self.degrees);
        text(&cad::drawing(&cad::blocks(&[("wing", &all)]), &[&placed]))
    }
}

fn graph(model: &Model) -> Vec<String> {
    let area = |cell: Cell| format!("{:.0}", cell.area());
    sorted(
        model
            .connections()
            .map(|way| pair(&area(way.from), &way.to.map_or("out".to_owned(), area))),
    )
}

proptest! {
    #![proptest_config(seeded(24))]

    #[test]
    fn a_drawing_gives_its_graph_at_any_angle_and_with_any_layer_names(wing in wings()) {
        for layers in [["walls", "doors", "windows"], ["1", "2", "3"], ["0"; 3]] {
            prop_assert_eq!(graph(&wing.drawing(layers)), wing.graph(), "{:?}", layers);
        }
    }

    #[test]
    fn a_wall_layer_gives_its_graph_at_any_angle(wing in wings()) {
        let Parts { walls, windows, doors, .. } = wing.parts();
        let layers = [("wall", walls), ("window", windows), ("door", doors)].into_iter();
        let features = layers.flat_map(|(kind, all)| all.into_iter().map(move |corners| (kind, corners)));
        let model = plan(features.map(|(kind, corners)| Feature::polygon(wing.ring(corners)).kind(kind)));
        prop_assert_eq!(graph(&model), wing.graph());
    }

    #[test]
    fn a_model_gives_its_graph_at_any_angle(wing in wings()) {
        let parts = wing.parts();
        let body = |class: &str, corners: Rectangle, low: f64, high: f64| {
            let profile = step::within(&step::polyline(&wing.ring(corners)));
            step::product(class, class, &step::extrusion(&profile, low, high), "$")
        };
        let whole = [-WALL, -WALL, parts.length + WALL, 6.4];
        let mut all = vec![body("SLAB", whole, -0.2, 0.), body("SLAB", whole, 2.8, 3.)];
        all.extend(parts.walls.iter().map(|&corners| body("WALL", corners, 0., 2.8)));
        all.extend(parts.windows.iter().map(|&corners| body("WALL", corners, 0., 0.9)));
        all.extend(parts.doors.iter().map(|&corners| body("DOOR", corners, 0., 2.1)));
        prop_assert_eq!(graph(&text(&step::model(&[&all]))), wing.graph());
    }
}
