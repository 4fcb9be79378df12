//! The SeamlessNavigation module of OGC 19-004, in the form of its Annex B.
//!
//! The building and the network are written in one system, so the reference point of an anchor is
//! its own position, and it needs no rotation, scale or translation.

use super::primal;
use crate::id::Id;
use crate::indoorgml::gml::Gml;
use crate::markup::{Href, Markup, Start, put};
use itertools::Itertools;
use roomgraph_model::indoor::{Anchor, Node};

pub(super) const NAMESPACE: &str =
    " xmlns:seam=\"http://www.opengis.net/indoorgml/1.0/seamlessNavi\"";

/// Writes the properties that an AnchorState adds to a State.
pub(super) fn state(anchor: usize, node: &Node, gml: &Gml, out: &mut Markup) {
    let local = if gml.name.as_bytes().is_empty() { "local" } else { "" };
    put!(out, "<seam:transformReferencePoint srsName=\"", local, &gml.name, "\">");
    gml.point("seam:geometry", Id::Reference(gml.ids.anchor(anchor).number()), node.point, out);
    put!(out, "</seam:transformReferencePoint>");
    put!(out, Href("seam:duality", gml.ids.cell(node.cell.0)));
    put!(out, Href("seam:connects", gml.ids.anchor(anchor)));
}

/// Writes the external anchor states, which several exits may share, and the links to them.
pub(super) fn outdoors(anchors: &[Anchor], gml: &Gml, out: &mut Markup) {
    let end = |anchor: &Anchor| anchor.line[anchor.line.len() - 1];
    let key = |i: usize| end(&anchors[i]).to_array().map(f64::to_bits);
    let order = (0..anchors.len()).sorted_by_key(|&i| key(i)).collect_vec();
    let outdoor = |i: usize| &anchors[i].outdoor;
    for same in order.chunk_by(|&a, &b| key(a) == key(b) && outdoor(a) == outdoor(b)) {
        let state = Id::Outdoors(gml.ids.anchor(same[0]).number());
        put!(out, Start("seam:ExternalAnchorState", state));
        primal::reference("seam:externalNetworkReference", outdoor(same[0]), out);
        gml.point("seam:geometry", state, end(&anchors[same[0]]), out);
        same.iter().for_each(|&i| put!(out, Href("seam:connects", gml.ids.anchor(i))));
        put!(out, "</seam:ExternalAnchorState>\n");
        for &i in same {
            put!(out, Start("seam:AnchorLink", gml.ids.anchor(i)));
            put!(out, Href("seam:connectToIndoor", gml.ids.node(0, anchors[i].node.0)));
            put!(out, Href("seam:connectToOutdoor", state));
            gml.line("seam:geometry", gml.ids.anchor(i), &anchors[i].line, out);
            put!(out, "</seam:AnchorLink>\n");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::id::Ids;
    use crate::markup::text_of;
    use crate::samples::{at, two_rooms};
    use roomgraph_model::indoor::NodeId;

    #[test]
    fn exits_that_end_at_one_point_share_a_state() {
        let (model, out) = (two_rooms(), &mut Markup::new());
        let anchor = |node| Anchor {
            node: NodeId(node),
            outdoor: model.cells[0].sources[0].clone(),
            line: vec![model.layers[0].nodes[node].point, at(9.0, 9.0)],
        };
        outdoors(&[anchor(0), anchor(1)], &Gml::new(&model.frame, Ids::of(&model)), out);
        let count = |element| text_of(&*out).matches(element).count();
        assert_eq!(["<seam:ExternalAnchorState", "<seam:AnchorLink"].map(count), [1, 2]);
    }
}
