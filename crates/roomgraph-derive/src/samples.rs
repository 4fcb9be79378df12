//! Small inputs for the stages' own tests, made by hand and not by the stage before.

use crate::classify::TypedSpace;
use crate::recognise::{DoorwayKind, RoomId};
use crate::spaces::{Origin, Space, SpaceId};
use crate::topology::{Aperture, Door, Side};
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::polygon::rectangle;
use roomgraph_geometry::{Prism, Segment, Volume, Xy, xy};
use roomgraph_model::source::building::Entry;
use roomgraph_model::{
    CellKind, Code, Diagnostic, Feature, Geometry, Level, Place, Role, SiteId, Source,
};
use std::sync::Arc;

pub fn source(id: &str) -> Arc<Source> {
    Arc::new(Source::new("plan".into(), Place::File, Some(id.to_owned()), None))
}

pub fn ring([x0, y0, x1, y1]: [f64; 4]) -> Vec<Xy> {
    vec![xy(x0, y0), xy(x1, y0), xy(x1, y1), xy(x0, y1), xy(x0, y0)]
}

pub fn feature(id: &str, role: Role, corners: [f64; 4]) -> Feature {
    Feature::new(source(id), role, Geometry::Polygons(vec![vec![ring(corners)]]))
}

pub fn volume([x0, y0, x1, y1]: [f64; 4], floor: f64) -> Volume {
    Prism::flat(rectangle(x0, y0, x1, y1), floor, floor + 2.7).into()
}

pub fn space(id: &str, kind: Option<CellKind>, corners: [f64; 4], floor: f64) -> Space {
    let origin = Origin::Room { room: RoomId(0), entry: Entry::Unstated, nested_in: None };
    let (sources, volume) = (vec![source(id)], volume(corners, floor));
    Space { sources, kind, purpose: None, site: SiteId::SHARED, level: None, volume, origin }
}

/// Levels are 3 m apart.
pub fn typed(id: &str, kind: CellKind, corners: [f64; 4], level: f64) -> TypedSpace {
    let Space { sources, site, volume, origin, .. } = space(id, None, corners, 3.0 * level);
    TypedSpace { kind, purpose: None, level: Level::numbered(level), sources, site, volume, origin }
}

/// One metre wide, from `at` northwards, in a wall that runs east to `x`.
pub fn aperture(at: Xy, x: f64, sill: f64) -> Aperture {
    let face = |x: f64| Segment::new(xy(x, at.y), xy(x, at.y + 1.0));
    let span = Span::flat(sill, sill + 2.1);
    Aperture { faces: [face(at.x), face(x)], span, has_reveal: false, is_flush: x == at.x }
}

/// In the east wall of its space, with no thickness.
pub fn door(id: &str, space: usize, behind: Side, at: Xy, sill: f64) -> Door {
    let (sources, aperture) = (vec![source(id)], aperture(at, at.x, sill));
    let (kind, space) = (DoorwayKind::Door, SpaceId(space));
    Door {
        sources,
        kind,
        space,
        behind,
        aperture,
        width: None,
        has_default_width: false,
        heading: None,
    }
}

/// The features that the diagnostics with this code name.
pub fn reported(notes: &[Diagnostic], code: Code) -> Vec<&str> {
    let matching = notes.iter().filter(|note| note.code == code);
    matching.map(|note| note.feature.as_deref().unwrap_or_default()).collect()
}
