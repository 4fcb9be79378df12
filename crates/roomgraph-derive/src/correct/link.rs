//! A connection of any kind, as corrections see it.

use crate::classify::TypedSpace;
use crate::connect::{Frontage, Way, Well};
use crate::spaces::SpaceId;
use crate::topology::Aperture;
use roomgraph_geometry::primitives::chain;
use roomgraph_geometry::{Segment, Vector, Xyz};
use roomgraph_model::indoor::{ConnectionKind, Evidence, Flow};
use roomgraph_model::source::correction::Correction;
use roomgraph_model::source::rules::OneWay;
use roomgraph_model::{Connection, Role};
use std::sync::Arc;

pub(crate) struct Link {
    pub connection: Connection<SpaceId>,
    pub location: Location,
    /// Whether it is a door with one room that is no exit, and so not a part of the graph.
    pub is_rejected: bool,
}

pub(crate) enum Location {
    Door(Aperture),
    Passage(Frontage),
    Vertical(Well),
    /// It has no shape, but only a point. If the input states it, `index` counts its stated connections.
    Logical {
        at: Xyz,
        index: Option<usize>,
    },
}

impl Link {
    pub fn new(connection: Connection<SpaceId>, location: Location) -> Self {
        Self { connection, location, is_rejected: false }
    }

    pub(super) fn of<T>(Way { connection, place }: Way<T>, location: fn(T) -> Location) -> Self {
        Self::new(connection, location(place))
    }

    /// The point by which doubts refer to it.
    pub(super) fn point(&self, spaces: &[TypedSpace]) -> Xyz {
        let volume = &spaces[self.connection.space].volume;
        match &self.location {
            Location::Door(aperture) => aperture.sill(),
            Location::Passage(frontage) => chain::halfway(&frontage.line).at(volume.floor()),
            Location::Vertical(_) => volume.inner_point(),
            Location::Logical { at, .. } => *at,
        }
    }

    /// Where it lies in plan. A way between floors has no lines.
    pub(super) fn lines(&self) -> Vec<Segment> {
        match &self.location {
            Location::Door(aperture) => [&aperture.faces[..], &[aperture.centre_line()]].concat(),
            Location::Passage(frontage) => frontage.line.clone(),
            Location::Vertical(_) => Vec::new(),
            Location::Logical { at, .. } => vec![Segment::new(at.xy(), at.xy())],
        }
    }

    /// Such as `door "D1" between room "a" and the outside`.
    pub(super) fn describe(&self, spaces: &[TypedSpace]) -> String {
        let Connection { kind, sources, space, other, .. } = &self.connection;
        let source = sources.first().filter(|source| source.id.is_some() || source.name.is_some());
        let name = source
            .map_or(format!("the {}", kind.name()), |source| format!("{} {source}", kind.name()));
        let other = other.map_or("the outside".to_owned(), |id| spaces[id].to_string());
        format!("{name} between {} and {other}", spaces[*space])
    }
}

/// A connection with the attributes that an entry sets. `into` are the spaces that its `oneway` names.
pub(super) fn with_settings(
    mut way: Connection<SpaceId>,
    entry: &Correction,
    into: Option<&Vec<SpaceId>>,
) -> Result<Connection<SpaceId>, String> {
    let set = &entry.set;

    let is_vertical = matches!(way.kind, ConnectionKind::Vertical(_));
    let leads_into = |id: Option<SpaceId>| id.zip(into).is_some_and(|(id, all)| all.contains(&id));
    way.flow = match &set.one_way {
        None => way.flow,
        Some(None) => Flow::Both,
        Some(Some(OneWay::Out)) if way.other.is_none() => Flow::Forward,
        Some(Some(OneWay::In)) if way.other.is_none() => Flow::Backward,
        Some(Some(OneWay::Up)) if is_vertical => Flow::Forward,
        Some(Some(OneWay::Down)) if is_vertical => Flow::Backward,
        _ if leads_into(way.other) => Flow::Forward,
        _ if leads_into(Some(way.space)) => Flow::Backward,
        _ => return Err("its oneway names neither side of the way".to_owned()),
    };
    way.width = set.width.or(way.width);
    way.assumed = set.remaining(way.assumed);
    if let Some(role) = set.role.filter(|_| !is_vertical) {
        let (kind, evidence) = match role {
            Role::Opening => (ConnectionKind::Passage, Evidence::Opening),
            _ => (ConnectionKind::Door, Evidence::Door),
        };
        (way.kind, way.evidence) = (if way.other.is_some() { kind } else { way.kind }, evidence);
    }
    match way.sources.first_mut() {
        Some(source) => *source = Arc::new(set.over(source)),
        None => way.sources.push(entry.source.clone()),
    }
    Ok(way)
}
