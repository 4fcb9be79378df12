//! A picture of the plan after one stage of the derivation.

use roomgraph_model::report::sketch::Sketch;
use std::io::{self, Write};

/// A picture from [`crate::Converter::explain`]. The stages, and what their pictures show, are for
/// people to look at, and may change.
#[derive(Clone, Debug)]
pub struct StagePicture {
    pub(crate) number: usize,
    pub(crate) stage: &'static str,
    pub(crate) sketch: Sketch,
}

impl StagePicture {
    /// The name of the stage, such as `topology`.
    pub fn stage(&self) -> &str {
        self.stage
    }

    /// Such as `5-topology.svg`. The names sort in the order of the stages.
    pub fn file_name(&self) -> String {
        format!("{}-{}.svg", self.number, self.stage)
    }

    /// Writes it as SVG.
    pub fn write(&self, mut out: impl Write) -> io::Result<()> {
        roomgraph_write::svg::write_sketch(&self.sketch, &mut out)
    }
}
