//! The result of the `connect` stage: each [`Connection`] with its location.

use crate::classify::TypedSpace;
use crate::recognise::Barriers;
use crate::spaces::SpaceId;
use crate::topology::{Aperture, Contacts};
use roomgraph_geometry::{Polygon, Segment, Xy};
use roomgraph_model::{Connection, Options, Source};
use std::sync::Arc;

/// The spaces and what stands between them, in which connections are sought.
pub(super) struct Layout<'a> {
    pub spaces: &'a [TypedSpace],
    pub contacts: &'a Contacts,
    pub barriers: &'a Barriers,
    pub options: &'a Options,
}

pub(crate) struct Connections {
    /// Doors, doorways and exits.
    pub doors: Vec<Way<Aperture>>,
    pub passages: Vec<Way<Frontage>>,
    /// From a lower space to an upper one.
    pub vertical: Vec<Way<Well>>,
    /// Whether the walls have thickness, on the whole.
    pub has_thick_walls: bool,
}

impl Connections {
    pub(crate) fn all(&self) -> impl Iterator<Item = &Connection<SpaceId>> {
        let doors = self.doors.iter().map(|way| &way.connection);
        let level = doors.chain(self.passages.iter().map(|way| &way.connection));
        level.chain(self.vertical.iter().map(|way| &way.connection))
    }
}

pub(crate) struct Way<Place> {
    pub connection: Connection<SpaceId>,
    pub place: Place,
}

/// Where two spaces are open to each other.
pub(crate) struct Frontage {
    /// With the first space on its left.
    pub line: Vec<Segment>,
    /// Where one steps onto a flight, if the second space is one.
    pub access: Option<Xy>,
}

/// Where a vertical connection passes through a slab.
pub(crate) enum Well {
    /// Wherever the one space lies over the other.
    Shared,
    /// Only within this outline.
    Within(Polygon),
    /// Within this outline, which lies up to [`Well::LAP`] beyond the lower space.
    Lapped(Polygon),
}

impl Well {
    /// A flight reaches this far (m) under the one that continues it on the next floor.
    pub const LAP: f64 = 0.2;
}

/// The source of a connection that has no feature in the input. It points to the space's record.
pub(super) fn derived_source(space: &TypedSpace, name: &str, is_inferred: bool) -> Arc<Source> {
    let Source { file, place, .. } = &*space.sources[0];
    let source = Source::new(file.clone(), *place, None, Some(name.to_owned()));
    Arc::new(Source { is_inferred, ..source })
}
