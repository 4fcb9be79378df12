//! Builds a plan in memory, and prints its connections and its IndoorGML.
//!
//!     cargo run --example floor_plan

use roomgraph::{Converter, Feature, Format, Options};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let plan = [
        Feature::rectangle([0., 0.], [8.2, 2.]).id("hall").kind("corridor"),
        Feature::rectangle([0., 2.2], [4., 6.]).id("101").name("Office"),
        Feature::rectangle([4.2, 2.2], [8.2, 6.]).id("102").name("Kitchen"),
        Feature::point([3., 2.1]).kind("door"),
        Feature::point([5., 2.1]).kind("door"),
        Feature::line([[0., 0.5], [0., 1.5]]).kind("door"),
    ];
    let model = Converter::new(Options::default()).plan(plan).convert()?;
    for way in model.connections() {
        let to = way.to.and_then(|cell| cell.id());
        eprintln!("{} - {}", way.from.id().unwrap_or_default(), to.unwrap_or("outside"));
    }
    Ok(model.write(Format::IndoorGml, std::io::stdout())?)
}
