//! The page's data on routing profiles and on an analysis. `viewer/model.js` has the types.

use crate::overlay::{egress_classes, finest_layer};
use roomgraph_model::IndoorModel;
use roomgraph_model::answers::analysis::{Analysis, DoorAnalysis, RoomAnalysis};
use roomgraph_model::answers::location::rounded;
use roomgraph_model::indoor::Edge;
use roomgraph_model::source::assumed::{Assumption, by_fact, in_words};
use roomgraph_rules::access::Access;
use roomgraph_rules::access::traveller::Traveller;
use serde_json::{Value, json};

/// What the page's router needs to know of a profile on the finest network: the cells that it may not
/// enter, the edges that depend on an assumed fact, and each edge's seconds, or -1 if it is impassable.
pub(super) fn profile(model: &IndoorModel, name: &str, traveller: &Traveller) -> Value {
    let layer = &model.layers[finest_layer(model)];
    let access = Access::new(&model.cells, &model.boundaries, traveller.clone());
    let cells = layer.nodes.iter().map(|node| node.cell);
    let barred = cells.filter(|&cell| access.bars_cell(cell).is_some()).map(|cell| cell.0);
    let is_assumed = |&edge: &usize| {
        let way = model.boundary(layer.edges[edge].boundary);
        !access.assumed_of_way(way).is_empty()
            || way.bounded().any(|cell| !access.assumed_of_cell(cell).is_empty())
    };
    let usable = access.usable_among(|_| true);
    let seconds = |edge: &Edge| {
        let cost = traveller.pace.on_edge(model, layer, edge).filter(|_| usable[edge.boundary.0]);
        cost.map_or(-1.0, |[_, seconds]| rounded(seconds, 2))
    };
    json!({
        "name": name,
        "roomFactor": traveller.room_factor,
        "barred": Vec::from_iter(barred),
        "unverified": Vec::from_iter((0..layer.edges.len()).filter(is_assumed)),
        "seconds": Vec::from_iter(layer.edges.iter().map(seconds)),
    })
}

/// A sentence for each kind of assumed fact.
pub(super) fn unverified(assumptions: &[Assumption]) -> Vec<String> {
    by_fact(assumptions).into_iter().map(|(fact, keys)| in_words(fact, &keys)).collect()
}

/// The egress classes, and the results for each room and door by its key.
pub(super) fn analysis(analysis: &Analysis) -> Value {
    let width = analysis.class_width();
    let metres = |length: Option<f64>| length.map(|length| format!("{length:.1} m"));
    let room = |room: &RoomAnalysis| {
        let lift = if room.by_elevator { ", by a lift" } else { "" };
        let facts = json!([
            ["Way out", metres(room.egress).map(|egress| egress + lift)],
            ["Exit", room.exit],
            ["Result", room.result],
            ["Common path of travel", metres(room.common_path)],
            ["To an enclosed stair", metres(room.stair_distance)],
            ["Narrowest door", room.narrowest_door.map(|width| format!("{width:.2} m"))],
            ["Unverified", (!room.verified).then(|| unverified(&room.assumes).join("; "))],
            ["Ways out", room.ways_out.to_string()],
            ["Blocked", room.blocked_by],
        ]);
        json!([room.key, {"rank": analysis.class(room, width), "facts": facts}])
    };
    let door = |door: &DoorAnalysis| {
        let rooms = format!("{}, with {:.1} m² in all", door.rooms.len(), door.area);
        json!([door.key, {"facts": [["Rooms that depend on it", rooms]]}])
    };
    json!({
        "classes": egress_classes(analysis),
        "rooms": Vec::from_iter(analysis.rooms.iter().map(room)),
        "doors": Vec::from_iter(analysis.doors.iter().map(door)),
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::two_rooms;
    use roomgraph_model::BoundaryKind;

    #[test]
    fn a_wall_is_impassable() {
        let mut model = two_rooms();
        let (name, traveller) = &Traveller::all(&model.options)[0];
        assert!(profile(&model, name, traveller)["seconds"][0].as_f64().unwrap() > 0.0);
        model.boundaries[0].kind = BoundaryKind::Wall;
        assert_eq!(profile(&model, name, traveller)["seconds"], json!([-1.0]));
    }
}
