//! What a picture, a page or a QGIS style shows on top of the plan.

use crate::palette::EGRESS;
use roomgraph_model::IndoorModel;
use roomgraph_model::answers::analysis::Analysis;
use roomgraph_model::answers::location::rounded;
use roomgraph_model::answers::route::Route;
use roomgraph_model::indoor::Layer;

/// What is drawn on top of the plan.
#[derive(Clone, Copy)]
pub enum Overlay<'a> {
    Graph,
    Route(&'a Route),
    Analysis(&'a Analysis),
}

/// The index of the network that is shown: the subspace layer if there is one, or else the first.
pub(crate) fn finest_layer(model: &IndoorModel) -> usize {
    model.layers.iter().position(|layer| layer.name == Layer::SUBSPACE).unwrap_or(0)
}

/// The index, label and colour of each [`Analysis::class`] that a room can be in.
pub(crate) fn egress_classes(analysis: &Analysis) -> Vec<(usize, String, &'static str)> {
    let label = |class: usize| match class {
        0..5 => {
            Some(format!("up to {} m", rounded(analysis.class_width() * (class + 1) as f64, 1)))
        }
        5 => analysis.max_egress.map(|limit| format!("over {limit} m")),
        6 => Some("no way out".to_owned()),
        _ => Some(format!("no way in ({})", analysis.profile)),
    };
    (0..EGRESS.len()).filter_map(|class| Some((class, label(class)?, EGRESS[class]))).collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::two_rooms;

    #[test]
    fn the_subspace_layer_is_preferred() {
        let mut model = two_rooms();
        assert_eq!(finest_layer(&model), 0);
        model.layers.push(Layer { name: Layer::SUBSPACE.into(), ..model.layers[0].clone() });
        assert_eq!(finest_layer(&model), 1);
    }
}
