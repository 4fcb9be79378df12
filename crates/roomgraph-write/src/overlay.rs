//! What a picture or a page shows over the plan.

use roomgraph_model::answers::analysis::Analysis;
use roomgraph_model::answers::route::Route;

#[derive(Clone, Copy)]
pub enum Overlay<'a> {
    Graph,
    Route(&'a Route),
    Analysis(&'a Analysis),
}

/// The colour of each class of [`Analysis::class`]. The first five darken evenly, and so stay apart in
/// grey and for colour-blind readers.
pub(crate) const EGRESS: [&str; 7] =
    ["#f7fbe4", "#d3ecc2", "#9fd6c3", "#69b8cf", "#4f8fc4", "#f08a5d", "#a9a9a9"];

/// The name of each class; none for one that no room can be in.
pub(crate) fn egress_classes(analysis: &Analysis) -> [Option<String>; 7] {
    let metres = |class: usize| {
        roomgraph_model::answers::location::rounded(analysis.class_width() * class as f64, 1)
    };
    std::array::from_fn(|class| match class {
        0..5 => Some(format!("up to {} m", metres(class + 1))),
        5 => analysis.max_egress.map(|most| format!("over {most} m")),
        _ => Some("no way out".to_owned()),
    })
}
