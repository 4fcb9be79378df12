//! Turns what a one-way door states into the direction in which it may be passed.

use super::Located;
use crate::recognise::Doorway;
use crate::spaces::{Space, SpaceId};
use roomgraph_geometry::{Vector, Xy};
use roomgraph_model::source::rules::OneWay;
use roomgraph_model::{Code, Diagnostic};

pub(super) fn set(
    door: Located,
    doorway: &Doorway,
    spaces: &[Space],
    notes: &mut Vec<Diagnostic>,
) -> Located {
    let Some(one_way) = doorway.source.rules.as_ref().and_then(|rules| rules.one_way.as_ref())
    else {
        return door;
    };
    let heading = heading(one_way, &door, doorway, spaces);
    if heading.is_none() && *one_way != OneWay::OutIfExit {
        let message = format!(
            "door {} is left two-way: set its oneway to the id of the room that it leads into",
            doorway.source
        );
        notes.push(
            Diagnostic::new(Code::BadValue, message)
                .about(&doorway.source)
                .at(door.aperture.sill()),
        );
    }
    Located { heading, ..door }
}

fn heading(one_way: &OneWay, door: &Located, doorway: &Doorway, spaces: &[Space]) -> Option<Xy> {
    let out = door.aperture.faces[0].outward();
    let drawn = || {
        let along = doorway.drawn_along?.unit();
        Some(if along.dot(out).abs() > along.cross(out).abs() { along } else { -along.left() })
    };
    let is_called = |room: SpaceId, name: &String| {
        spaces[room]
            .sources
            .iter()
            .any(|source| [&source.id, &source.name].contains(&&Some(name.clone())))
    };
    match one_way {
        OneWay::Forward => drawn(),
        OneWay::Backward => drawn().map(|heading| -heading),
        OneWay::Out | OneWay::OutIfExit => door.behind.is_none().then_some(out),
        OneWay::In => door.behind.is_none().then_some(-out),
        OneWay::Into(name) if is_called(door.space, name) => Some(-out),
        OneWay::Into(name) => door.behind.filter(|&other| is_called(other, name)).map(|_| out),
        OneWay::OutOf(name) if is_called(door.space, name) => Some(out),
        OneWay::OutOf(name) => door.behind.filter(|&other| is_called(other, name)).map(|_| -out),
        OneWay::Up | OneWay::Down => None,
    }
}
