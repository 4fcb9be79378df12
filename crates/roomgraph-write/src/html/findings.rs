//! What the page is told of each profile, and of an analysis; `viewer/model.js` has the types.

use crate::markup::{Markup, Quoted, array, put};
use crate::overlay::{EGRESS, egress_classes};
use roomgraph_model::answers::analysis::Analysis;
use roomgraph_model::answers::location::rounded;
use roomgraph_model::indoor::Layer;
use roomgraph_model::source::assumed::{Assumption, by_fact, in_words};
use roomgraph_model::{CellId, IndoorModel};
use roomgraph_rules::access::Access;
use roomgraph_rules::access::traveller::Traveller;

/// For each, the cells that it may not enter, the edges of the finest network that depend on an assumed
/// fact, and the seconds for each edge: -1 for one that it cannot pass.
pub(super) fn profiles(model: &IndoorModel, out: &mut Markup) {
    let layer =
        model.layers.iter().find(|layer| layer.name == Layer::SUBSPACE).unwrap_or(&model.layers[0]);
    put!(out, ",\n\"profiles\":");
    array(&Traveller::all(&model.options), out, |(name, traveller), out| {
        let access = Access::new(&model.cells, &model.boundaries, traveller.clone());
        put!(
            out,
            "\n{\"name\":",
            Quoted(name),
            ",\"roomFactor\":",
            traveller.room_factor,
            ",\"barred\":"
        );
        let cells = layer.nodes.iter().map(|node| node.cell.0);
        array(cells.filter(|&cell| access.bars_cell(CellId(cell)).is_some()), out, |cell, out| {
            put!(out, cell)
        });
        put!(out, ",\"unverified\":");
        let is_assumed = |&rank: &usize| {
            let way = model.boundary(layer.edges[rank].boundary);
            !access.assumed_of_way(way).is_empty()
                || way.bounded().any(|cell| !access.assumed_of_cell(cell).is_empty())
        };
        array((0..layer.edges.len()).filter(is_assumed), out, |rank, out| put!(out, rank));
        put!(out, ",\"seconds\":");
        let usable = access.usable_among(|_| true);
        array(&layer.edges, out, |edge, out| {
            let own =
                traveller.pace.on_edge(model, layer, edge).filter(|_| usable[edge.boundary.0]);
            put!(out, own.map_or(-1.0, |[_, seconds]| rounded(seconds, 2)));
        });
        put!(out, "}");
    });
}

/// A sentence for each kind of assumed fact.
pub(super) fn unverified(assumptions: &[Assumption]) -> Vec<String> {
    by_fact(assumptions).into_iter().map(|(fact, keys)| in_words(fact, &keys)).collect()
}

/// Rooms and doors go by their keys, each with what is said of it.
pub(super) fn analysis(analysis: &Analysis, out: &mut Markup) {
    let finding =
        |key: &str, class: Option<usize>, facts: &[(&str, Option<String>)], out: &mut Markup| {
            put!(out, "\n[", Quoted(key), ",{");
            class.inspect(|&class| put!(out, "\"rank\":", class, ","));
            put!(out, "\"facts\":");
            let facts = facts.iter().filter_map(|(name, value)| Some((name, value.as_ref()?)));
            array(facts, out, |(name, value), out| {
                put!(out, "[", Quoted(name), ",", Quoted(value), "]")
            });
            put!(out, "}]");
        };
    put!(out, ",\n\"analysis\":{\"classes\":");
    array(egress_classes(analysis).into_iter().zip(EGRESS), out, |(name, colour), out| {
        put!(out, "[", Quoted(&name.unwrap_or_default()), ",\"", colour, "\"]")
    });
    put!(out, ",\"rooms\":");
    let (width, metres) =
        (analysis.class_width(), |own: Option<f64>| own.map(|own| format!("{own:.1} m")));
    array(&analysis.rooms, out, |room, out| {
        let facts = [
            (
                "Way out",
                metres(room.egress)
                    .map(|own| own + if room.by_elevator { ", by a lift" } else { "" }),
            ),
            ("Exit", room.exit.clone()),
            ("Result", room.result.map(str::to_owned)),
            ("Common path of travel", metres(room.common_path)),
            ("To an enclosed stair", metres(room.stair_distance)),
            ("Narrowest door", room.narrowest_door.map(|width| format!("{width:.2} m"))),
            ("Unverified", (!room.verified).then(|| unverified(&room.assumes).join("; "))),
            ("Ways out", Some(room.ways_out.to_string())),
            ("Blocked", room.blocked_by.clone()),
        ];
        finding(&room.key, Some(analysis.class(room, width)), &facts, out);
    });
    put!(out, ",\"doors\":");
    array(&analysis.doors, out, |door, out| {
        let dependent = format!("{} of {:.1} m²", door.rooms.len(), door.area);
        finding(&door.key, None, &[("Rooms that need it", Some(dependent))], out);
    });
    put!(out, "}");
}
