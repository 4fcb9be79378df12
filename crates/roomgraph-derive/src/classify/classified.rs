//! The result of the `classify` stage.

use crate::spaces::Origin;
use roomgraph_geometry::{Polygon, Volume};
use roomgraph_model::indoor::{Described, Drawn};
use roomgraph_model::report::remedy::Subject;
use roomgraph_model::source::kind::Purpose;
use roomgraph_model::{CellKind, Code, Diagnostic, Level, SiteId, Source};
use std::fmt;
use std::sync::Arc;

/// A sill up to this far (m) above the ground floor is a few steps from the ground.
const STEPS_TO_GROUND: f64 = 1.8;

pub(crate) struct Classified {
    /// In the order of their ids.
    pub spaces: Vec<TypedSpace>,
    /// For each site.
    pub grounds: Vec<Ground>,
}

/// A space with its kind and its level.
pub(crate) struct TypedSpace {
    pub kind: CellKind,
    pub purpose: Option<Purpose>,
    pub level: Level,
    pub sources: Vec<Arc<Source>>,
    pub site: SiteId,
    pub volume: Volume,
    pub origin: Origin,
}

/// The highest floor of a building that has direct access to the ground.
#[derive(Clone, Copy, Debug, PartialEq)]
pub(crate) enum Ground {
    At(f64),
    /// The first is the likelier of two floors. On a sloping site both are right.
    Either(f64, f64),
    /// The input has only upper floors.
    Below,
    /// There is no evidence, and no door faces the open air.
    Unknown,
}

impl Ground {
    pub fn height(self) -> Option<f64> {
        match self {
            Self::At(floor) | Self::Either(floor, _) => Some(floor),
            Self::Below | Self::Unknown => None,
        }
    }

    /// Whether a door with its sill at this height is on the ground for only one of two likely floors.
    pub fn is_uncertain(self, sill: f64) -> bool {
        matches!(self, Self::Either(a, b) if Self::At(a).reaches(sill) != Self::At(b).reaches(sill))
    }

    /// Whether a door with its sill at this height is on the ground floor, or under it.
    pub fn reaches(self, sill: f64) -> bool {
        match self {
            Self::At(ground) | Self::Either(ground, _) => sill <= ground + STEPS_TO_GROUND,
            Self::Below => false,
            Self::Unknown => true,
        }
    }

    /// Whether a door with its sill at this height is in a basement.
    pub fn is_over(self, sill: f64) -> bool {
        self.height().is_some_and(|ground| sill < ground - STEPS_TO_GROUND)
    }
}

impl TypedSpace {
    pub fn footprint(&self) -> &Polygon {
        self.volume.footprint()
    }

    /// How a correction refers to this space.
    pub fn subject(&self) -> Subject {
        let (source, drawn) = (&self.sources[0], Drawn::of(&self.volume));
        let subject = Subject::new(source, drawn.at, Some(&self.level.label));
        Subject { drawn: subject.id.is_none().then(|| (source.clone(), drawn)), ..subject }
    }

    /// A diagnostic about it.
    pub fn note(&self, code: Code, message: String) -> Diagnostic {
        let note = Diagnostic::new(code, message).on_level(Some(&self.level.label));
        note.at(self.volume.inner_point()).about_first(&self.sources)
    }
}

impl AsRef<Volume> for TypedSpace {
    fn as_ref(&self) -> &Volume {
        &self.volume
    }
}

impl fmt::Display for TypedSpace {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        Described(self.kind, &self.sources).fmt(f)
    }
}
