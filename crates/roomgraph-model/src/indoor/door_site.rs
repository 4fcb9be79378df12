//! The walls in which a correction can put a door.

use super::CellId;
use roomgraph_geometry::Segment;

/// A stretch of wall that is long and high enough for a door. Its cells are those of
/// [`crate::IndoorModel::undivided`].
#[derive(Clone, Copy, Debug)]
pub struct DoorSite {
    pub cell: CellId,
    /// None for an outer wall.
    pub other: Option<CellId>,
    /// The centre line of the wall, or the face of an outer wall, with `cell` on its left.
    pub line: Segment,
    /// Whether the two cells are connected already, here or elsewhere.
    pub is_connected: bool,
}
