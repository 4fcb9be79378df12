//! Tells whether the room at a correction's point is still the one that it was written for.

use crate::lexicon::room_names;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::{Vector, Xy, xy};
use roomgraph_model::Source;
use roomgraph_model::answers::location::rounded;
use roomgraph_model::source::correction::Fingerprint;

/// A room stays the same while its area changes by less than this share, and its centroid moves by
/// less than this share of the root of its area. That allows for a wall that is moved a little.
const DRIFT: f64 = 0.25;

/// `centre` is in the working frame.
pub fn of(source: &Source, centre: Xy, area: f64, frame: &Frame) -> Fingerprint {
    let name = source.original_name().filter(|name| !room_names::is_made_up(name));
    let centre = frame.to_world(centre.at(0.0));
    Fingerprint {
        name: name.map(str::to_owned),
        area: rounded(area, 2),
        centre: xy(rounded(centre.x, 2), rounded(centre.y, 2)),
    }
}

pub fn is_same_room(old: &Fingerprint, new: &Fingerprint, frame: &Frame) -> bool {
    let [a, b] = [old, new].map(|room| frame.to_local(room.centre.at(0.0)).xy());
    let area = old.area.max(new.area);
    old.name == new.name
        && (old.area - new.area).abs() <= DRIFT * area
        && a.distance(b) <= DRIFT * area.sqrt()
}

/// Such as `"Office", of 12.0 m²`.
pub fn describe(Fingerprint { name, area, .. }: &Fingerprint) -> String {
    let name = name.as_ref().map_or("a room".to_owned(), |name| format!("{name:?},"));
    format!("{name} of {area:.1} m²")
}
