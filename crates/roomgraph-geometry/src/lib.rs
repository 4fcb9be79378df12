//! The geometry of roomgraph. This crate knows shapes, but nothing about rooms or file formats.
//!
//! Lengths are metres. A polygon's exterior runs anticlockwise and its holes clockwise, so the
//! inside is always on the left of an edge.
//!
//! | Topic | Contents |
//! |---|---|
//! | [`primitives`] | Points, segments, chains, bounding boxes, polygons, planes, faces and meshes |
//! | [`crs`] | Coordinate reference systems, the working frame and georeferencing |
//! | [`planar`] | Polygon repair, offsets, overlays, partitions, skeletons, interior points, footprints, and the gaps and spaces between walls |
//! | [`solid`] | Prism solids: decomposition, Boolean operations, relations, snap rounding, shells and validation |
//! | [`contacts`] | Adjacency between solids, and snapping their outlines together |
//! | [`paths`] | Dijkstra's algorithm, geodesic shortest paths and configuration spaces |
//! | [`BoxIndex`] | The spatial index |
//! | [`tolerance`] | The tolerances that several algorithms share |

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
