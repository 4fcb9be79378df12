//! The names and numbers of cells and boundaries that outlast an edit of the source.

/// No two cells have the same key, and no two boundaries.
#[derive(Clone, Debug)]
pub struct Keys {
    pub cells: Vec<String>,
    pub boundaries: Vec<String>,
}

/// One for each part of a model, in its order. No two are alike.
#[derive(Debug)]
pub struct StableIds {
    pub cells: Vec<u64>,
    pub boundaries: Vec<u64>,
    /// For each layer.
    pub nodes: Vec<Vec<u64>>,
    pub edges: Vec<Vec<u64>>,
    pub links: Vec<u64>,
    pub anchors: Vec<u64>,
}
