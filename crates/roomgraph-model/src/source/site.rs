//! One building among several.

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
    pub storeys_below_ground: Option<usize>,
}
