//! The classes and code lists of IndoorGML 2.0.

use roomgraph_model::indoor::Relation;
use roomgraph_model::options::LayerClass;
use roomgraph_model::source::kind::Purpose;
use roomgraph_model::{BoundaryKind, Cell, CellKind};

pub(super) enum Class {
    Plain,
    NonNavigable,
    Object,
    /// With its function, if the code list has one for it.
    General(Option<&'static str>),
    Transfer(&'static str),
}

impl Class {
    pub fn of(cell: &Cell) -> Self {
        match cell.kind {
            CellKind::Zone => Self::Plain,
            CellKind::Wall | CellKind::Void => Self::NonNavigable,
            CellKind::Object => Self::Object,
            CellKind::Door | CellKind::Opening => Self::Transfer("ConnectionSpace"),
            CellKind::Exit => Self::Transfer("AnchorSpace"),
            kind => {
                Self::General(cell.purpose.filter(|_| kind == CellKind::Room).and_then(function))
            }
        }
    }

    pub fn name(&self) -> &'static str {
        match self {
            Self::Plain => "CellSpace",
            Self::NonNavigable => "NonNavigableSpace",
            Self::Object => "ObjectSpace",
            Self::General(_) => "GeneralSpace",
            Self::Transfer(_) => "TransferSpace",
        }
    }
}

fn function(purpose: Purpose) -> Option<&'static str> {
    match purpose {
        Purpose::Office | Purpose::Meeting => Some("Administration"),
        Purpose::Shop => Some("Business, trade"),
        Purpose::Classroom | Purpose::Library => Some("Education, training"),
        Purpose::Laboratory => Some("Laboratory"),
        Purpose::Storage => Some("Storage"),
        _ => None,
    }
}

pub(super) fn boundary(kind: BoundaryKind) -> &'static str {
    match kind {
        BoundaryKind::Border => "CellBoundary",
        _ if kind.is_passable() => "NavigableBoundary",
        _ => "NonNavigableBoundary",
    }
}

/// A navigable boundary's function in XML and in JSON. `AncorBoundary` is the XML schema's spelling.
pub(super) fn boundary_function(kind: BoundaryKind) -> Option<[&'static str; 2]> {
    match kind {
        BoundaryKind::Exit => Some(["AncorBoundary", "AnchorBoundary"]),
        _ => kind.is_passable().then_some(["ConnectionBoundary"; 2]),
    }
}

/// Whether the boundary is no physical element.
pub(super) fn is_virtual(kind: BoundaryKind) -> bool {
    use BoundaryKind::*;
    matches!(kind, Open | Virtual | Vertical(_) | Border)
}

pub(super) fn theme(class: LayerClass) -> &'static str {
    match class {
        LayerClass::Topographic => "Physical",
        LayerClass::Tags => "Tags",
        _ => "Virtual",
    }
}

/// The name of a topological relation in XML and in JSON.
pub(super) fn relation(relation: Relation) -> [&'static str; 2] {
    let name = match relation {
        Relation::Equals => "Equals",
        Relation::Contains => "Contains",
        Relation::Within => "Within",
        Relation::Overlaps => "Overlaps",
        Relation::Crosses => "Crosses",
        _ => return ["Other", "OTHERS"],
    };
    [name, relation.name()]
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn each_encoding_has_its_own_spelling() {
        assert_eq!(
            boundary_function(BoundaryKind::Exit),
            Some(["AncorBoundary", "AnchorBoundary"])
        );
        assert_eq!(boundary_function(BoundaryKind::Wall), None);
        assert_eq!(relation(Relation::Within), ["Within", "WITHIN"]);
    }
}
