//! The page's data on an analysis.

use crate::overlay::egress_classes;
use roomgraph_model::answers::analysis::{Analysis, DoorAnalysis, RoomAnalysis};
use roomgraph_model::answers::route::Route;
use roomgraph_model::source::assumed::{Assumption, by_fact, in_words};
use serde_json::{Value, json};

/// A sentence for each kind of assumed fact.
pub(super) fn unverified(assumptions: &[Assumption]) -> Vec<String> {
    by_fact(assumptions).into_iter().map(|(fact, keys)| in_words(fact, &keys)).collect()
}

/// The egress classes, and the results for each room and door by its key.
pub(super) fn analysis(analysis: &Analysis, stretches: impl Fn(&Route) -> Vec<Value>) -> Value {
    let width = analysis.class_width();
    let metres = |length: Option<f64>| length.map(|length| format!("{length:.1} m"));
    let room = |(i, room): (usize, &RoomAnalysis)| {
        let lift = if room.by_elevator { ", by a lift" } else { "" };
        let facts = json!([
            ["Blocked", room.blocked_by],
            ["Way out", metres(room.egress).map(|egress| egress + lift)],
            ["Exit", room.exit],
            ["Result", room.result],
            ["Common path of travel", metres(room.common_path)],
            ["To an enclosed stair", metres(room.stair_distance)],
            ["Narrowest door", room.narrowest_door.map(|width| format!("{width:.2} m"))],
            ["Unverified", (!room.verified).then(|| unverified(&room.assumes).join("; "))],
            ["Ways out", room.ways_out.to_string()],
        ]);
        let path = analysis.worst_paths.iter().find(|(room, _)| *room == i);
        json!([room.key, {
            "rank": analysis.class(room, width),
            "egress": room.egress,
            "isReachable": room.reachable,
            "isVerified": room.verified,
            "fails": room.fails(),
            "cause": room.blocked_by,
            "path": path.map(|(_, path)| stretches(path)),
            "facts": facts,
        }])
    };
    let door = |door: &DoorAnalysis| {
        let rooms = format!("{}, with {:.1} m² in all", door.rooms.len(), door.area);
        json!([door.key, {"facts": [["Rooms that depend on it", rooms]]}])
    };
    json!({
        "profile": analysis.profile,
        "egressProfile": analysis.egress_profile,
        "limit": analysis.max_egress,
        "classes": egress_classes(analysis),
        "rooms": Vec::from_iter(analysis.rooms.iter().enumerate().map(room)),
        "doors": Vec::from_iter(analysis.doors.iter().map(door)),
        "paths": Vec::from_iter(analysis.paths.iter().flat_map(|(_, path)| stretches(path))),
    })
}
