//! Turns what a one-way door states into the direction in which it may be passed.

use super::Door;
use roomgraph_geometry::{Vector, Xy};
use roomgraph_model::rules::OneWay;
use roomgraph_model::{Cell, Code, Diagnostic, Feature, Geometry};

pub(super) fn set(
    door: Door,
    feature: &Feature,
    cells: &[Cell],
    notes: &mut Vec<Diagnostic>,
) -> Door {
    let Some(one_way) = feature.source.rules.as_ref().and_then(|rules| rules.one_way.as_ref())
    else {
        return door;
    };
    let heading = heading(one_way, &door, feature, cells);
    if heading.is_none() {
        let message = format!(
            "door {} is left two-way: set its oneway to the id of the room that it leads into",
            feature.source
        );
        notes.push(Diagnostic::new(Code::BadValue, message).about(&feature.source).at(door.sill()));
    }
    Door { heading, ..door }
}

fn heading(one_way: &OneWay, door: &Door, feature: &Feature, cells: &[Cell]) -> Option<Xy> {
    let out = door.faces[0].outward();
    let drawn = || {
        let Geometry::Lines(lines) = &feature.geometry else { return None };
        let along = (*lines.first()?.last()? - *lines.first()?.first()?).unit();
        Some(if along.dot(out).abs() > along.cross(out).abs() { along } else { -along.left() })
    };
    let is_called = |room: usize, name: &String| {
        cells[room]
            .sources
            .iter()
            .any(|source| [&source.id, &source.name].contains(&&Some(name.clone())))
    };
    match one_way {
        OneWay::Forward => drawn(),
        OneWay::Backward => drawn().map(|heading| -heading),
        OneWay::Out => door.other.is_none().then_some(out),
        OneWay::In => door.other.is_none().then_some(-out),
        OneWay::Into(name) if is_called(door.room, name) => Some(-out),
        OneWay::Into(name) => door.other.filter(|&other| is_called(other, name)).map(|_| out),
        OneWay::Up | OneWay::Down => None,
    }
}
