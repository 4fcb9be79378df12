//! One building among several.

use crate::Source;
use std::borrow::Cow;
use std::sync::Arc;

crate::id! {
    /// One building among several. In an input it is a position in [`crate::Building::sites`]; in a scene
    /// or a model, the sites of all inputs follow [`SiteId::SHARED`].
    pub SiteId
}

impl SiteId {
    /// The site of all features that name none.
    pub const SHARED: Self = Self(0);
    /// The site of the first building that an input names separately.
    pub const FIRST: Self = Self(1);
}

/// One building among several, with the evidence for the height of its ground floor.
#[derive(Clone, Debug, Default)]
pub struct Site {
    /// Its name, or else its id.
    pub name: Option<String>,
    /// The lowest and highest point at which it meets the terrain.
    pub terrain: Option<(f64, f64)>,
    /// The floor height of the storey that is named as the ground floor, or is at the project's datum.
    pub ground_storey: Option<f64>,
    pub storeys_below_ground: Option<usize>,
}

impl Site {
    /// Applies a change of unit or datum to its heights.
    pub fn transform_heights(&mut self, change: impl Fn(f64) -> f64) {
        self.terrain = self.terrain.map(|(low, high)| (change(low), change(high)));
        self.ground_storey = self.ground_storey.map(change);
    }

    /// The name of the building of something on this site that is made from these features.
    pub fn building_of(&self, sources: &[Arc<Source>]) -> Option<Cow<'_, str>> {
        let stated = sources.first().and_then(|source| source.building());
        stated.map(Cow::from).or(self.name.as_deref().map(Cow::from))
    }
}
