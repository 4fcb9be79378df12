//! Identifies a door under either door model.

use roomgraph_model::indoor::Keys;

#[derive(Clone, Copy, PartialEq, Eq, PartialOrd, Ord, Hash)]
pub(crate) enum Door {
    /// The index of its cell.
    Thick(usize),
    /// The index of its boundary.
    Thin(usize),
}

impl Door {
    pub fn key(self, keys: &Keys) -> &str {
        match self {
            Self::Thick(cell) => &keys.cells[cell],
            Self::Thin(way) => &keys.boundaries[way],
        }
    }
}
