//! Converts the one-way attribute of a door to the direction in which it may be passed.

use super::door::Door;
use crate::recognise::Doorway;
use crate::spaces::{Space, SpaceId};
use roomgraph_geometry::{Vector, Xy};
use roomgraph_model::source::rules::OneWay;
use roomgraph_model::{Code, Diagnostic};

/// Returns a warning if the attribute gives no direction.
pub(super) fn set(door: &mut Door, doorway: &Doorway, spaces: &[Space]) -> Option<Diagnostic> {
    let source = &doorway.source;
    let one_way = source.rules.as_ref()?.one_way.as_ref()?;
    door.heading = heading(one_way, door, doorway, spaces);
    (door.heading.is_none() && *one_way != OneWay::OutIfExit).then(|| {
        let advice = "set its oneway to the id of the room that it leads into";
        let message = format!("door {source} is left two-way: {advice}");
        Diagnostic::new(Code::BadValue, message).about(source).at(door.aperture.sill())
    })
}

fn heading(one_way: &OneWay, door: &Door, doorway: &Doorway, spaces: &[Space]) -> Option<Xy> {
    let out = door.aperture.faces[0].outward();
    let drawn = || {
        let along = doorway.drawn_along?.unit();
        Some(if along.dot(out).abs() > along.cross(out).abs() { along } else { -along.left() })
    };
    let is_called = |room: SpaceId, name: &String| {
        let mut sources = spaces[room].sources.iter();
        sources.any(|source| [&source.id, &source.name].contains(&&Some(name.clone())))
    };
    match one_way {
        OneWay::Along(line) => Some(*line.last()? - *line.first()?),
        OneWay::Forward => drawn(),
        OneWay::Backward => drawn().map(|heading| -heading),
        OneWay::Out | OneWay::OutIfExit => door.other().is_none().then_some(out),
        OneWay::In => door.other().is_none().then_some(-out),
        OneWay::Into(name) if is_called(door.space, name) => Some(-out),
        OneWay::Into(name) => door.other().filter(|&other| is_called(other, name)).map(|_| out),
        OneWay::OutOf(name) if is_called(door.space, name) => Some(out),
        OneWay::OutOf(name) => door.other().filter(|&other| is_called(other, name)).map(|_| -out),
        OneWay::Up | OneWay::Down => None,
    }
}
