//! The multi-layered graph: states, transitions, and the connections between layers.

use super::anchors;
use crate::id::{Id, Ids};
use crate::indoorgml::gml::Gml;
use crate::markup::{
    Element, Href, Markup, Sink, Start, Text, gml_name, put, write_each, write_one,
};
use roomgraph_model::IndoorModel;
use roomgraph_model::indoor::{Flow, LayerLink};
use smallvec::SmallVec;
use std::collections::HashMap;
use std::io;

pub(super) fn write(model: &IndoorModel, gml: &Gml, out: &mut Sink) -> io::Result<()> {
    out.write_all(b"<core:multiLayeredGraph><core:MultiLayeredGraph gml:id=\"graph\"><core:spaceLayers gml:id=\"layers\">\n")?;
    for l in 0..model.layers.len() {
        layer(model, l, gml, out)?;
    }
    out.write_all(b"</core:spaceLayers>\n")?;
    if !model.links.is_empty() {
        out.write_all(b"<core:interEdges gml:id=\"links\">\n")?;
        write_each(out, model.links.len(), |i, out| link(gml.ids, i, &model.links[i], out))?;
        out.write_all(b"</core:interEdges>\n")?;
    }
    out.write_all(b"</core:MultiLayeredGraph></core:multiLayeredGraph>\n")
}

fn layer(model: &IndoorModel, l: usize, gml: &Gml, out: &mut Sink) -> io::Result<()> {
    let (layer, id) = (&model.layers[l], Id::Layer(l));
    let anchors = model.anchors.iter().enumerate().filter(|_| l == 0);
    let anchors: HashMap<usize, usize> = anchors.map(|(i, anchor)| (anchor.node.0, i)).collect();
    let mut connects = vec![SmallVec::<[usize; 2]>::new(); layer.nodes.len()];
    for (i, edge) in layer.edges.iter().enumerate() {
        edge.ends.iter().for_each(|end| connects[end.0].push(i));
    }
    write_one(out, |out| {
        put!(out, "<core:spaceLayerMember>", Start("core:SpaceLayer", id));
        put!(out, gml_name(Some(&layer.name)));
        put!(out, Element("core:class", Text(&layer.class.name().to_uppercase())));
        put!(out, Start("core:nodes", (id, "nodes")), "\n");
    })?;
    write_each(out, layer.nodes.len(), |i, out| {
        let (node, id) = (&layer.nodes[i], gml.ids.node(l, i));
        let anchor = anchors.get(&i);
        let element = if anchor.is_some() { "seam:AnchorState" } else { "core:State" };
        put!(out, "<core:stateMember>", Start(element, id));
        put!(out, gml_name(model.cell(node.cell).title().as_deref()));
        put!(out, Href("core:duality", gml.ids.cell(node.cell.0)));
        let edges = connects[i].iter().map(|&edge| gml.ids.edge(l, edge));
        edges.for_each(|edge| put!(out, Href("core:connects", edge)));
        if !model.is_logical {
            gml.point("core:geometry", id, node.point, out);
        }
        anchor.inspect(|&&anchor| anchors::state(anchor, node, gml, out));
        put!(out, "</", element, "></core:stateMember>\n");
    })?;
    write_one(out, |out| put!(out, "</core:nodes><core:edges gml:id=\"", id, "edges\">\n"))?;
    write_each(out, layer.edges.len(), |i, out| {
        let (edge, id) = (&layer.edges[i], gml.ids.edge(l, i));
        put!(out, "<core:transitionMember>", Start("core:Transition", id));
        if model.boundary(edge.boundary).flow != Flow::Both {
            put!(out, "<gml:description>oneway=\"true\":</gml:description>");
        }
        put!(out, Element("core:weight", edge.weight()));
        edge.ends.iter().for_each(|end| put!(out, Href("core:connects", gml.ids.node(l, end.0))));
        put!(out, Href("core:duality", gml.ids.boundary(edge.boundary.0)));
        if !model.is_logical {
            gml.line("core:geometry", id, &edge.line, out);
        }
        put!(out, "</core:Transition></core:transitionMember>\n");
    })?;
    out.write_all(b"</core:edges></core:SpaceLayer></core:spaceLayerMember>\n")
}

fn link(ids: Ids, i: usize, link: &LayerLink, out: &mut Markup) {
    put!(out, "<core:interLayerConnectionMember>", Start("core:InterLayerConnection", ids.link(i)));
    put!(out, Element("core:typeOfTopoExpression", link.relation.name()));
    let [from, to] = link.ends.map(|(layer, node)| ids.node(layer.0, node.0));
    put!(out, Href("core:interConnects", from), Href("core:interConnects", to));
    let [from, to] = link.ends.map(|(layer, _)| Id::Layer(layer.0));
    put!(out, Href("core:ConnectedLayers", from), Href("core:ConnectedLayers", to));
    put!(out, "</core:InterLayerConnection></core:interLayerConnectionMember>\n");
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{assert_contains, two_rooms, written};

    #[test]
    fn a_transition_links_its_states_and_its_boundary() {
        let model = two_rooms();
        let text = written(|out| write(&model, &Gml::new(&model.frame, Ids::of(&model)), out));
        let transition = concat!(
            "<core:weight>3</core:weight>",
            "<core:connects xlink:href=\"#L1N1\"/><core:connects xlink:href=\"#L1N2\"/>",
            "<core:duality xlink:href=\"#B1\"/>"
        );
        assert_contains(&text, &[transition]);
    }
}
