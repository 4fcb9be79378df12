//! Plans on a coarse grid, where shapes often touch, overlap and nearly coincide.

#![no_main]

use roomgraph::{Converter, Doors, Feature, Graph, Options, Subdivide, Walls};

const KINDS: [&str; 8] =
    ["room", "corridor", "stairs", "elevator", "door", "wall", "obstacle", "void"];

fn feature(bytes: &[u8]) -> Feature {
    let length = |byte: u8| {
        f64::from(byte >> 3) * 0.5 + [0., 0., 0., 0., 0.001, 0.015, 0.1, 0.2][usize::from(byte & 7)]
    };
    let points = [1, 3, 5, 7].map(|i| [length(bytes[i]), length(bytes[i + 1])]);
    let shape = match bytes[0] >> 3 & 3 {
        0 => Feature::rectangle(points[0], points[1]),
        1 => Feature::polygon(points),
        2 => Feature::line([points[0], points[1]]),
        _ => Feature::point(points[0]),
    };
    shape.kind(KINDS[usize::from(bytes[0] & 7)]).level(bytes[0] >> 7)
}

libfuzzer_sys::fuzz_target!(|bytes: &[u8]| {
    roomgraph_fuzz::alone();
    let Some((choice, shapes)) = bytes.split_first() else { return };
    let mut options = Options::default();
    match choice & 3 {
        1 => options.doors = Doors::Thin,
        2 => options.doors = Doors::Thick,
        3 => options.walls = Walls::Thick,
        _ => {}
    }
    options.subdivide = (choice & 4 > 0).then_some(Subdivide::Layer);
    options.graph.extend((choice & 8 > 0).then_some(Graph::Adjacency));
    options.infer_doors = choice & 16 > 0;
    let plan =
        shapes.chunks_exact(9).take(16).map(feature).zip(0..).map(|(shape, id)| shape.id(id));
    if let Ok(model) = Converter::new(options.clone()).plan(plan).convert() {
        roomgraph_fuzz::write(&model);
        let _ = model.route("0", "1", &options);
    }
});
