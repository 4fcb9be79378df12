//! Coordinates in the order of their system's authority, as GML and JSON-FG have them.

use roomgraph_geometry::Xyz;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_rules::descriptions::Notes;

/// Said wherever the northing is first, since format 1 had the easting first under the same name.
pub(super) const NORTHING_FIRST: &str = "northing easting height";

pub(super) struct Coordinates<'a> {
    frame: &'a Frame,
    /// The name of the system.
    pub name: Option<String>,
    pub is_northing_first: bool,
    /// Whether they draw a mirror image of the building.
    is_mirrored: bool,
}

impl<'a> Coordinates<'a> {
    pub fn new(frame: &'a Frame) -> Self {
        let crs = frame.crs.as_ref();
        let swapped = crs.and_then(|crs| crs.northing_first_name());
        let is_northing_first = swapped.is_some();
        let is_mirrored = is_northing_first || crs.is_some_and(|crs| crs.axes().is_mirrored());
        Self {
            frame,
            name: swapped.or(crs.map(|crs| crs.name.clone())),
            is_northing_first,
            is_mirrored,
        }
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

    /// The description of a file whose system no name stands for.
    pub fn definition(&self) -> Option<Notes> {
        let mut notes = Notes::default();
        notes.add("wkt", self.frame.crs.as_ref()?.own_wkt()?);
        Some(notes)
    }
}
