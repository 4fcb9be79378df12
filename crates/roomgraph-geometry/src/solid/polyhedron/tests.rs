use super::*;
use crate::primitives::polygon::{from_points, from_rings, rectangle};
use crate::solid::shell::shell_of;
use crate::{Polygon, Prism, Shape, xy};

fn solid(plan: Polygon, low: f64, high: f64) -> Polyhedron {
    Polyhedron::new(&shell_of(&[Prism::flat(plan, low, high)]))
}

/// On a coarse grid, faces, edges and diagonals coincide in every way.
#[test]
fn boxes_touch_and_overlap_as_their_intervals_do() {
    let spans = [[0., 1.], [0., 2.], [1., 2.], [1., 3.], [2., 4.], [3., 4.], [4., 5.], [0., 5.]];
    let middle = solid(rectangle(1., 1., 3., 3.), 1., 3.);
    for i in 0..spans.len().pow(3) {
        let all @ [x, y, z] = [1, 8, 64].map(|step| spans[i / step % 8]);
        if all == [[0., 5.]; 3] {
            continue;
        }
        let shared = all.map(|[from, to]: [f64; 2]| to.min(3.) - from.max(1.));
        let other = solid(rectangle(x[0], y[0], x[1], y[1]), z[0], z[1]);

        assert_eq!(middle.touches(&other), shared.iter().all(|&v| v >= 0.), "{all:?}");
        assert_eq!(middle.overlap(&other).is_some(), shared.iter().all(|&v| v > 0.), "{all:?}");
    }
}

#[test]
fn a_corner_that_is_rounded_into_a_slanted_wall_overlaps() {
    let room = solid(from_points([xy(0., 0.), xy(3., 1.), xy(0., 4.)]), 0., 3.);
    let door = |y: f64| solid(from_points([xy(1., y), xy(1., -1.), xy(2., -1.)]), 1., 2.);
    assert!(room.overlap(&door(0.3334)).is_some());
    assert!(!room.touches(&door(0.3333)));
}

#[test]
fn a_shell_may_neither_cross_nor_touch_itself() {
    let square = || rectangle(0., 0., 9., 9.).vertices().collect();
    let holed =
        |x: f64| solid(from_rings([square(), vec![xy(x, 4.), xy(3., 3.), xy(3., 5.)]]), 0., 3.);
    let found = |solid: Polyhedron| {
        [solid.self_contact(), solid.self_crossing(0.02)].map(|at| at.is_some())
    };
    assert_eq!(found(holed(0.001)), [false, false]);
    assert_eq!(found(holed(0.0)), [true, false]);
    assert_eq!(found(holed(-0.01)), [true, false]);
    assert_eq!(found(holed(-0.5)), [true, true]);
}
