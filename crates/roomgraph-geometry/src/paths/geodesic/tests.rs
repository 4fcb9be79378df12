use super::*;
use crate::primitives::polygon::{from_points, from_rings, rectangle};
use crate::primitives::vector::{least, legs};
use crate::xy;

fn length(path: &[Xy]) -> f64 {
    legs(path).map(Segment::length).sum()
}

/// The distance to each target, by Dijkstra's search over all lines of sight.
fn by_sight(floor: &Floor, source: Xy, targets: &[Xy]) -> Vec<f64> {
    let off = |[a, b, c]: [Xy; 3]| b + ((b - a).unit().left() + (c - b).unit().left()) * 1e-6;
    let points = Vec::from_iter(std::iter::once(source).chain(floor.polygon().corners().map(off)));
    let (mut open, mut known) =
        (Vec::from_iter(0..points.len()), vec![f64::INFINITY; points.len()]);
    known[0] = 0.0;
    while let Some(k) = least(0..open.len(), |&k| known[open[k]]) {
        let i = open.swap_remove(k);
        for &j in open.iter().filter(|&&j| floor.sees(points[i], points[j])) {
            known[j] = known[j].min(known[i] + points[i].distance(points[j]));
        }
    }
    let distance = |&target: &Xy| {
        let seen = points.iter().zip(&known).filter(|(point, _)| floor.sees(**point, target));
        seen.map(|(point, known)| known + point.distance(target)).fold(f64::INFINITY, f64::min)
    };
    targets.iter().map(distance).collect()
}

/// Six by six columns, each turned and moved by up to `disorder`.
fn hall(disorder: f64) -> Polygon {
    let column = |i: u32| {
        let noise = |factor: u32| (f64::from((i + 3) * factor % 101) / 50.0 - 1.0) * disorder;
        let centre =
            xy(f64::from(i % 6) * 4. + 3. + noise(37), f64::from(i / 6) * 4. + 3. + noise(59));
        let arm = xy(0.5 + noise(71) / 2.0, 0.5);
        vec![centre + arm, centre + arm.left(), centre - arm, centre - arm.left()]
    };
    let outline = rectangle(0., 0., 26., 26.).vertices().collect();
    from_rings(std::iter::once(outline).chain((0..36).map(column)))
}

#[test]
fn paths_are_as_short_as_those_of_a_visibility_graph() {
    let teeth = (0..6).map(f64::from).flat_map(|k| {
        [(0., 3.), (0., 26.), (2., 26.), (2., 3.)].map(|(x, y)| xy(4. * k + x + 1., y - k % 2.))
    });
    let comb = from_points([xy(26., 0.), xy(0., 0.)].into_iter().chain(teeth));
    for polygon in [hall(0.0), hall(0.3), hall(0.9), comb] {
        // Many of these lie in line with corners, and on the edges of triangles.
        let grid = (0..625).map(|i| xy(f64::from(i % 25) + 1.0, f64::from(i / 25) + 1.5));
        let targets = Vec::from_iter(grid.map(|p| p + xy(0.5, 0.) * (p.y.floor() % 2.)));
        let targets = Vec::from_iter(targets.into_iter().filter(|&p| polygon.depth(p) > 0.01));
        let floor = Floor::new(polygon);
        for &source in targets.iter().step_by(41) {
            let paths = floor.from(source);
            for (&target, shortest) in targets.iter().zip(by_sight(&floor, source, &targets)) {
                let path = paths.to(target).unwrap();
                assert!((length(&path) - shortest).abs() < 0.003, "{path:?} for {shortest}");
                let whole = paths.bends(target).unwrap().map_or(source.distance(target), |bends| {
                    source.distance(bends.first) + bends.length + bends.last.distance(target)
                });
                assert!((whole - shortest).abs() < 0.003, "{whole} for {shortest}");
            }
        }
    }
}

#[test]
fn no_path_squeezes_through_a_point_where_rings_touch() {
    let pier = vec![xy(5., 0.), xy(6., 4.), xy(4., 4.)];
    let floor = Floor::new(from_rings([rectangle(0., 0., 10., 6.).vertices().collect(), pier]));
    assert_eq!(floor.from(xy(4., 0.5)).to(xy(6., 0.5)).unwrap().len(), 4);
}

#[test]
fn easing_leaves_the_step_off_the_floor_where_it_is() {
    let outline = [(0., 0.), (6., 0.), (6., 6.), (4., 6.), (4., 2.), (0., 2.)];
    let floor = Floor::new(from_points(outline.map(|(x, y)| xy(x, y))));
    let mut path = floor.from(xy(1., 1.)).to(xy(2., 2.5)).unwrap();
    floor.ease(&mut path, 0.5);
    assert!(path.len() == 3 && path[1].distance(xy(2., 2.)) < 0.001, "{path:?}");
}

#[test]
fn a_kept_wavefront_serves_only_its_own_source() {
    let column = |i: u32| {
        let (x, y) = (f64::from(i % 10) * 3. + 2., f64::from(i / 10) * 3. + 2.);
        rectangle(x, y, x + 1., y + 1.)
    };
    let rings = [rectangle(0., 0., 33., 33.)].into_iter().chain((0..100).map(column));
    let hall = from_rings(rings.map(|ring| ring.vertices().collect()));
    let (floor, [a, b], target) =
        (Floor::new(hall.clone()), [xy(1., 1.), xy(1., 32.)], xy(32., 17.5));
    for source in [a, a, b, a] {
        assert_eq!(floor.from(source).to(target), Floor::new(hall.clone()).from(source).to(target));
    }
    assert!(Arc::ptr_eq(&floor.wavefront(a).unwrap(), &floor.wavefront(a).unwrap()));
}
