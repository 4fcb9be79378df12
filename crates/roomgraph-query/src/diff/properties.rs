//! Compares the properties of two matching rooms or connections.

use super::side::{MergedSpace, Side, Way, extends_beyond};
use itertools::Itertools;
use roomgraph_geometry::Vector;
use roomgraph_model::Source;
use roomgraph_model::indoor::{ConnectionKind, Flow};
use roomgraph_model::source::rules::{Restriction, Rules, Wheelchair};
use std::sync::Arc;

/// A door has changed if it moves, or its width changes, by more than these distances (m). Its
/// position depends on the door model: on the face of a wall or in its middle.
const DOOR_SLACK: f64 = 0.3;
const WIDTH_SLACK: f64 = 0.05;

/// What both models record.
#[derive(Clone, Copy)]
pub(super) struct Known {
    pub has_rules: bool,
    /// Whether they distinguish doors from openings.
    pub has_openings: bool,
}

/// A property that differs.
pub(super) struct Altered {
    /// For a line of text.
    pub text: String,
    /// Its name, and its old and its new value.
    pub values: [String; 3],
}

fn altered(what: &str, [old, new]: [impl ToString; 2], text: impl ToString) -> Altered {
    Altered { text: text.to_string(), values: [what.to_owned(), old.to_string(), new.to_string()] }
}

/// Who may pass, and when.
fn access(sources: &[Arc<Source>]) -> String {
    let none = Rules::default();
    let rules = sources.first().and_then(|source| source.rules.as_deref()).unwrap_or(&none);
    let who = match rules.restriction {
        Restriction::Closed => "closed",
        some if some.is_partial() => "restricted",
        _ => "public",
    };
    let wheels = (rules.wheelchair == Some(Wheelchair::No)).then_some("no wheelchairs");
    std::iter::once(who)
        .chain(wheels)
        .chain(rules.hours.as_ref().map(|hours| &*hours.text))
        .join(", ")
}

fn direction((side, way): (&Side, &Way)) -> String {
    let into = |end: usize| {
        way.rooms[end]
            .map_or("only out".to_owned(), |i| format!("only into {}", side.rooms[i].title()))
    };
    match way.connection.flow {
        Flow::Both => "both ways".to_owned(),
        Flow::Forward => into(1),
        Flow::Backward => into(0),
    }
}

impl Known {
    fn of_access(self, both: [&[Arc<Source>]; 2], text: &str) -> Option<Altered> {
        let both = both.map(access);
        (self.has_rules && both[0] != both[1]).then(|| altered("access", both, text))
    }

    pub fn of_room(self, rooms @ [old, new]: [&MergedSpace; 2]) -> Vec<Altered> {
        let mut all = Vec::new();
        let mut compare = |what: &str, both: [Option<&str>; 2]| {
            let [a, b] = both.map(Option::unwrap_or_default);
            all.extend(
                (a != b).then(|| altered(what, [a, b], format!("{what} {a:?} is now {b:?}"))),
            );
        };
        if let ids @ [Some(_), Some(_)] = rooms.map(MergedSpace::id) {
            compare("id", ids);
        }
        compare("name", rooms.map(|room| room.cell.name()));
        compare("type", rooms.map(|room| Some(room.cell.kind.name())));
        compare("level", rooms.map(|room| Some(&*room.cell.level.label)));
        // Not every output holds the number.
        if let numbers @ [Some(_), Some(_)] = rooms.map(|room| room.source()?.number.as_deref()) {
            compare("number", numbers);
        }
        all.extend(self.of_access(rooms.map(|room| &room.cell.sources[..]), "who may enter"));
        if extends_beyond(old, new) || extends_beyond(new, old) {
            let text = format!("redrawn, from {:.1} to {:.1} m²", old.area(), new.area());
            all.push(altered("outline", rooms.map(|room| format!("{:.1} m²", room.area())), text));
        }
        all
    }

    /// `is_turned` says that the two name their rooms in opposite orders.
    pub fn of_way(
        self,
        both @ [(_, old), (_, new)]: [(&Side, &Way); 2],
        is_turned: bool,
    ) -> Vec<Altered> {
        let (a, b) = (old.connection, new.connection);
        let flow = match b.flow {
            Flow::Forward if is_turned => Flow::Backward,
            Flow::Backward if is_turned => Flow::Forward,
            flow => flow,
        };
        let widths = old.width.zip(new.width).filter(|(a, b)| (a - b).abs() > WIDTH_SLACK);
        let shift =
            old.at.zip(new.at).map(|(a, b)| a.distance(b)).filter(|&shift| shift > DOOR_SLACK);
        let is_level = |kind| matches!(kind, ConnectionKind::Door | ConnectionKind::Passage);
        let kinds = [a, b].map(|way| way.kind.name());
        let all = [
            (a.kind != b.kind && (self.has_openings || !(is_level(a.kind) && is_level(b.kind))))
                .then(|| altered("type", kinds, kinds.join(" is now "))),
            shift.map(|shift| {
                altered("position", ["", &format!("moved by {shift:.1} m")], "its door has moved")
            }),
            widths.map(|(a, b)| {
                altered(
                    "width",
                    [a, b].map(|width| format!("{width:.2} m")),
                    format!("width {a:.2} is now {b:.2} m"),
                )
            }),
            (a.flow != flow && (self.has_rules || a.other.is_some()))
                .then(|| altered("direction", both.map(direction), "its direction")),
            self.of_access([&a.sources, &b.sources], "who may pass"),
        ];
        all.into_iter().flatten().collect()
    }
}
