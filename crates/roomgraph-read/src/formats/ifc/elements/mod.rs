//! Reads the building elements around the spaces: walls, doors, stairs, slabs and the like.

pub(super) mod closures;
pub(super) mod doors;
pub(super) mod flights;
pub(super) mod proxies;
pub(super) mod structure;
mod upright_box;
pub(super) mod walls;
