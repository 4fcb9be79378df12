//! The page of a difference: the new model's plan, with each change marked on it.

use super::FULL;
use super::plan::{flat, flat_run, list, rings, write_start};
use crate::markup::{Markup, Sink, members};
use roomgraph_geometry::Shape;
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_model::answers::difference::{Difference, Mark, Status};
use roomgraph_model::answers::location::rounded;
use std::io;

pub fn write(difference: &Difference, out: &mut Sink) -> io::Result<()> {
    FULL.write("Differences", false, out, |out| data(difference, out))
}

fn data(Difference { plans, changes, .. }: &Difference, out: &mut Markup) {
    let labels = Vec::from_iter(plans.iter().map(|plan| plan.level.as_str()));
    let rooms = || {
        plans
            .iter()
            .zip(0..)
            .flat_map(|(plan, level)| plan.rooms.iter().map(move |room| (room, level)))
    };
    write_start(&labels, rooms().count(), out);
    list("cells", rooms(), out, |(room, level), out| {
        members!(out, {
            "kind": room.kind.name(),
            "level": level,
            "name": &room.name,
            "ref": &room.id,
            "area": rounded(room.plan.area(), 2),
            "at": flat([inner_point(&room.plan)]),
            "rings": rings(&room.plan),
        })
    });
    list("doors", plans.iter().enumerate(), out, |(level, plan), out| {
        let lines = |is_exit| {
            Vec::from_iter(
                plan.doors.iter().filter(|door| door.1 == is_exit).map(|door| flat_run(&door.0)),
            )
        };
        members!(out, {"level": level, "door": lines(false), "exit": lines(true)})
    });
    list("changes", changes, out, |change, out| {
        let status = match change.status {
            Status::Changed => "changed",
            Status::Added => "added",
            Status::CutOff => "cut off",
            Status::Removed => "removed",
        };
        members!(out, {"status": status, "title": &change.title, "values": &change.values});
        list("marks", &change.marks, out, |Mark { level, is_old, outlines, link }, out| {
            members!(out, {
                "level": labels.iter().position(|label| label == level),
                "style": if *is_old && change.status != Status::Removed { "old" } else { status },
                "rings": Vec::from_iter(outlines.iter().flat_map(rings)),
                "link": link.map(|line| flat([line.a, line.b])),
            })
        });
    });
}
