//! Times the linking of two layers, and of ten times their cells: `cargo bench --bench links`.
//!
//! One layer is rooms on ten floors. The other is the overlaid coverage of a sensor to every
//! 25 rooms. The time is the least of five runs, and includes building the R-tree.

use roomgraph_geometry::planar::overlay::overlay;
use roomgraph_geometry::primitives::polygon::{disc, rectangle};
use roomgraph_geometry::solid::relate::relations;
use roomgraph_geometry::{Polygon, Prism, Volume, xy};
use std::time::Instant;

const TOLERANCE: f64 = 0.02;

/// The points of a grid with `rows` rows of `columns`.
fn grid(columns: u32, rows: u32, step: f64) -> impl Iterator<Item = (f64, f64)> {
    (0..columns * rows).map(move |i| (f64::from(i % columns) * step, f64::from(i / columns) * step))
}

fn stacked(plans: Vec<Polygon>) -> Vec<Volume> {
    let floor = |n: u32| {
        plans.iter().map(move |plan| {
            Prism::flat(plan.clone(), 3.0 * f64::from(n), 3.0 * f64::from(n) + 2.7)
        })
    };
    (0..10).flat_map(floor).map(Volume::from).collect()
}

fn main() {
    let mut before = None;
    for rows in [20, 200] {
        let rooms =
            stacked(grid(50, rows, 4.0).map(|(x, y)| rectangle(x, y, x + 3.8, y + 3.8)).collect());
        let discs: Vec<Polygon> =
            grid(10, rows / 5, 20.0).map(|(x, y)| disc(xy(x + 9.3, y + 10.4), 15.0)).collect();
        let pieces = overlay(&discs.iter().collect::<Vec<_>>(), TOLERANCE);
        let zones = stacked(pieces.into_iter().map(|(plan, _)| plan).collect());
        let [first, second] = [&rooms, &zones].map(|layer| layer.iter().collect::<Vec<_>>());
        let run = |_| {
            let start = Instant::now();
            let links = relations(&first, &second, TOLERANCE).len();
            (start.elapsed(), links)
        };
        let (took, links) = (0..5).map(run).min().unwrap_or_default();
        print!("{} rooms, {} coverage cells, {links} links: {took:.3?}", rooms.len(), zones.len());
        println!(
            "{}",
            before
                .map(|before| format!(", {:.1} times the last", took.div_duration_f64(before)))
                .unwrap_or_default()
        );
        before = Some(took);
    }
}
