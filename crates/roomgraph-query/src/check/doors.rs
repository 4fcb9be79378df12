//! Requirements 5 to 8 of 1.0.3, on doors. A door is known by its class or by its description.

use roomgraph_model::options::Version;
use roomgraph_model::report::fault::{Fault, Rule};
use roomgraph_model::source::document::{Document, Head};
use roomgraph_model::{BoundaryKind, CellKind};

fn is_door(head: &Head) -> bool {
    head.class.starts_with("Connection") || head.class.starts_with("Anchor")
}

pub(super) fn check(document: &Document, faults: &mut Vec<Fault>) {
    for (boundary, cells) in document.boundaries.iter().zip(document.cells_of_boundaries()) {
        let find = |test: fn(CellKind) -> bool| {
            cells.iter().map(|&i| &document.cells[i]).find(|cell| cell.kind.is_some_and(test))
        };
        if let Some((door, wall)) =
            find(CellKind::is_doorway).zip(find(|kind| kind == CellKind::Wall))
            && boundary.head.is_navigable()
        {
            let (door, wall) = (&door.head.id, &wall.head.id);
            let message =
                format!("is navigable, but lies between the door {door:?} and the wall {wall:?}");
            faults.push(boundary.head.fault(Rule::DoorWallBoundary, message).and(door).and(wall));
        }
    }
    let cells = || document.cells.iter().map(|cell| &cell.head);
    let boundaries = || document.boundaries.iter().map(|boundary| &boundary.head);
    // The others are requirements of the navigation module of 1.x.
    if document.version == Version::V2_0 || !cells().chain(boundaries()).any(Head::is_navigable) {
        return;
    }
    let thick = cells().find(|head| is_door(head));
    if let Some((thick, thin)) = thick.zip(boundaries().find(|head| is_door(head))) {
        let message = format!("is a thin door, and {:?} a thick one", thick.id);
        faults.push(thin.fault(Rule::MixedDoors, message).and(&thick.id));
    }
    let misclassed = |head: &Head, rule| {
        (!is_door(head)).then(|| head.fault(rule, format!("is a door, but a {}", head.class)))
    };
    let cells = document.cells.iter().filter(|cell| cell.kind.is_some_and(CellKind::is_doorway));
    faults.extend(cells.filter_map(|cell| misclassed(&cell.head, Rule::ThickDoorClass)));
    let is_thin_door =
        |kind| thick.is_none() && matches!(kind, BoundaryKind::Door | BoundaryKind::Exit);
    let thin = document.boundaries.iter().filter(|way| way.kind.is_some_and(is_thin_door));
    faults.extend(thin.filter_map(|way| misclassed(&way.head, Rule::ThinDoorClass)));
}
