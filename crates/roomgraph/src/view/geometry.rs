//! Converts shapes to the output's coordinates.

use geo_types::{Coord, LineString};
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::{Vector, Xy};

/// A flat face of a solid or of a boundary.
#[derive(Clone, Debug, PartialEq)]
#[non_exhaustive]
pub struct Face {
    /// The exterior ring and then any holes, not closed. Seen from outside its cell, the exterior
    /// runs anticlockwise.
    pub rings: Vec<Vec<[f64; 3]>>,
}

impl Face {
    /// A face with no holes, for [`crate::Feature::solid`]. The ring may be closed or not.
    pub fn new(exterior: impl IntoIterator<Item = [f64; 3]>) -> Self {
        Self { rings: vec![exterior.into_iter().collect()] }
    }
}

pub(crate) fn faces(frame: &Frame, faces: Vec<roomgraph_geometry::Face>) -> Vec<Face> {
    let ring = |ring: Vec<_>| ring.into_iter().map(|p| frame.to_world(p).to_array()).collect();
    let faces = faces.into_iter().map(|face| face.rings.into_iter().map(ring).collect());
    faces.map(|rings| Face { rings }).collect()
}

pub(crate) fn line(frame: &Frame, points: &[Xy]) -> LineString {
    points.iter().map(|point| -> Coord { frame.to_world(point.at(0.0)).xy() }).collect()
}
