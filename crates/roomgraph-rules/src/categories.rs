//! The user's mapping from the input's categories to types: `[categories]` in the config file.

use roomgraph_model::{CellKind, Options, Role};

/// The types that a category can be mapped to.
pub const TYPES: [Role; 14] = [
    Role::Space(Some(CellKind::Room)),
    Role::Space(Some(CellKind::Corridor)),
    Role::Space(Some(CellKind::Stairs)),
    Role::Space(Some(CellKind::Elevator)),
    Role::Space(Some(CellKind::Escalator)),
    Role::Space(Some(CellKind::Ramp)),
    Role::Space(Some(CellKind::Void)),
    Role::Door,
    Role::Entrance,
    Role::Opening,
    Role::Window,
    Role::Wall,
    Role::Obstacle,
    Role::Other,
];

/// The role that the user has mapped a category to.
pub fn mapped_role(category: &str, options: &Options) -> Option<Role> {
    let (_, name) =
        options.categories.iter().find(|(key, _)| key.to_lowercase() == category.to_lowercase())?;
    TYPES.into_iter().find(|role| role.name() == name)
}
