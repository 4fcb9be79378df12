//! The geometry of roomgraph. This crate knows shapes, but nothing about rooms or file formats.
//!
//! Lengths are metres. A polygon's exterior runs anticlockwise and its holes clockwise, so the
//! inside is always on the left of an edge.
//!
//! | Topic | Contents |
//! |---|---|
//! | [`primitives`] | Points, segments, bounding boxes, polygons, planes, faces and meshes |
//! | [`crs`] | Coordinate reference systems, the working frame and georeferencing |
//! | [`planar`] | Arrangements, polygon repair, offsets, overlays, partitions and skeletons |
//! | [`solid`] | Prism solids: decomposition, Boolean operations, shells and validation |
//! | [`contacts`] | Adjacency between solids, and snapping their outlines together |
//! | [`paths`] | Geodesic shortest paths and configuration spaces |
//! | [`BoxIndex`] | The spatial index |
//! | [`tolerance`] | The fixed tolerances |

pub mod contacts;
pub mod crs;
mod index;
pub mod paths;
pub mod planar;
pub mod primitives;
pub mod solid;
pub mod tolerance;

pub use contacts::adjacency::Adjacency;
pub use index::{BoxIndex, map_by_place};
pub use planar::locator::Locator;
pub use primitives::bounds::Bounds;
pub use primitives::face::Face;
pub use primitives::mesh::Mesh;
pub use primitives::plane::Plane;
pub use primitives::polygon::{Polygon, Shape};
pub use primitives::vector::{Segment, Vector, Xy, Xyz, xy};
pub use solid::volume::{Prism, Volume};
