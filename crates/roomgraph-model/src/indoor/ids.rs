//! Positions in the lists of a model.

crate::id! {
    /// A position in [`crate::IndoorModel::cells`].
    pub CellId
}

crate::id! {
    /// A position in [`crate::IndoorModel::boundaries`].
    pub BoundaryId
}

crate::id! {
    /// A position in [`crate::IndoorModel::layers`].
    pub LayerId
}

crate::id! {
    /// A position in [`super::Layer::nodes`].
    pub NodeId
}
