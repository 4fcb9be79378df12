//! Coordinates in the axis order that the CRS's authority defines, as GML and JSON-FG require.

use roomgraph_geometry::Xyz;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_rules::descriptions::Notes;

/// The `axisLabels` of a file with the northing first. They distinguish it from a file of output
/// format 1, which had the easting first under the same CRS name.
pub(super) const NORTHING_FIRST: &str = "northing easting height";

pub(super) struct Coordinates<'a> {
    frame: &'a Frame,
    /// The name of the CRS.
    pub name: Option<String>,
    pub is_northing_first: bool,
    /// Whether the axes are left-handed, so that the coordinates mirror the building.
    is_mirrored: bool,
}

impl<'a> Coordinates<'a> {
    pub fn new(frame: &'a Frame) -> Self {
        let crs = frame.crs.as_ref();
        let swapped = crs.and_then(|crs| crs.northing_first_name());
        let is_northing_first = swapped.is_some();
        let is_mirrored = is_northing_first || crs.is_some_and(|crs| crs.axes().is_mirrored());
        let name = swapped.or(crs.map(|crs| crs.name.clone()));
        Self { frame, name, is_northing_first, is_mirrored }
    }

    #[inline]
    pub fn of(&self, point: Xyz) -> Xyz {
        let world = self.frame.to_world(point);
        if self.is_northing_first { Xyz::new(world.y, world.x, world.z) } else { world }
    }

    /// The points of a ring, and its first again. Validators take coordinates for x, y and z, so
    /// it is wound to face outwards in those.
    pub fn closed<'r>(&self, ring: &'r [Xyz]) -> impl Iterator<Item = Xyz> + use<'r> {
        let (count, is_mirrored) = (ring.len(), self.is_mirrored);
        let position = move |i: usize| match i {
            _ if i == 0 || i == count => 0,
            _ if is_mirrored => count - i,
            _ => i,
        };
        (0..=count).filter_map(move |i| ring.get(position(i)).copied())
    }

    /// The description that holds the WKT of a CRS without a registered name.
    pub fn definition(&self) -> Option<Notes> {
        let mut notes = Notes::default();
        notes.add("wkt", self.frame.crs.as_ref()?.own_wkt()?);
        Some(notes)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{at, two_rooms};

    #[test]
    fn a_ring_is_reversed_where_the_northing_comes_first() {
        let (model, [a, b, c]) = (two_rooms(), [at(0.0, 0.0), at(2.0, 0.0), at(0.0, 1.0)]);
        let plain = Coordinates::new(&model.frame);
        assert_eq!(Vec::from_iter(plain.closed(&[a, b, c])), [a, b, c, a]);
        let swapped = Coordinates { is_northing_first: true, is_mirrored: true, ..plain };
        assert_eq!(Vec::from_iter(swapped.closed(&[a, b, c])), [a, c, b, a]);
        assert_eq!(swapped.of(b), at(0.0, 2.0));
    }
}
