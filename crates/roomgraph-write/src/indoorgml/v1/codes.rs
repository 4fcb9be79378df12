//! The classes of the navigation module, and the code lists of Annex D.

use roomgraph_model::source::kind::Purpose;
use roomgraph_model::{BoundaryKind, Cell, CellKind};

/// The lists have no entry for a room whose use is not known, and may be extended.
const UNKNOWN: &str = "unknown";

/// A cell's element and, if it is navigable, its class and function. Its usage is its function.
pub(super) fn cell(cell: &Cell) -> (&'static str, Option<[&'static str; 2]>) {
    let (element, codes) = match cell.kind {
        CellKind::Room => ("navi:GeneralSpace", cell.purpose.map_or([UNKNOWN; 2], Purpose::codes)),
        CellKind::Corridor => ("navi:TransitionSpace", ["1000", "1000"]),
        CellKind::Stairs | CellKind::Escalator => ("navi:TransitionSpace", ["1010", "1120"]),
        CellKind::Elevator => ("navi:TransitionSpace", ["1010", "1110"]),
        CellKind::Ramp => ("navi:TransitionSpace", ["1010", "1060"]),
        CellKind::Door | CellKind::Opening => ("navi:ConnectionSpace", ["1000", "1000"]),
        CellKind::Exit => ("navi:AnchorSpace", ["1020", "1010"]),
        _ => return ("core:CellSpace", None),
    };
    (element, Some(codes))
}

/// A boundary's element. ConnectionBoundary and AnchorBoundary are thin doors, and never stand
/// beside thick ones. The schema has no NonNavigableBoundary, so its parent class stands for it.
pub(super) fn boundary(kind: BoundaryKind, thick_doors: bool) -> &'static str {
    match kind {
        BoundaryKind::Door if !thick_doors => "navi:ConnectionBoundary",
        BoundaryKind::Exit if !thick_doors => "navi:AnchorBoundary",
        _ if kind.is_passable() => "navi:NavigableBoundary",
        _ => "core:CellSpaceBoundary",
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn only_a_thin_door_is_a_connection_boundary() {
        assert_eq!(boundary(BoundaryKind::Door, false), "navi:ConnectionBoundary");
        assert_eq!(boundary(BoundaryKind::Door, true), "navi:NavigableBoundary");
        assert_eq!(boundary(BoundaryKind::Wall, false), "core:CellSpaceBoundary");
    }
}
