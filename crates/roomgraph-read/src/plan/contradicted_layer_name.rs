//! Detects a complete plan whose name suggests a layer of one feature type, such as `doors-fixed`.

use roomgraph_model::Role;

/// The type that one record states, in its type attribute or in its name.
#[derive(Clone, Copy)]
pub(super) struct StatedType {
    pub is_polygon: bool,
    pub by_type: Option<Role>,
    pub by_name: Option<Role>,
}

/// Whether the records contradict the role that the name of their file or layer suggests.
pub(super) fn is_contradicted(hints: Role, stated_types: impl Iterator<Item = StatedType>) -> bool {
    let (mut has_other_space, mut has_room, mut has_doors) = (false, false, false);
    for StatedType { is_polygon, by_type, by_name } in stated_types {
        let stated = by_type.or(by_name.filter(|_| hints.is_space())).filter(|_| is_polygon);
        has_other_space |= match (stated, hints) {
            (Some(Role::Space(Some(stated_kind))), Role::Space(Some(kind))) => {
                stated_kind != kind && !(stated_kind.is_vertical() && kind.is_vertical())
            }
            (stated, _) => stated.is_some_and(Role::is_space),
        };
        has_room |= stated == Some(Role::Space(None));
        has_doors |= !is_polygon || by_type.is_some_and(Role::is_doorway);
    }
    // In a file of doors that are all polygons, a type such as "office" tells where each leads.
    has_other_space && (!hints.is_doorway() || has_room || has_doors)
}

#[test]
fn rooms_among_the_features_contradict_a_name() {
    use roomgraph_model::CellKind::*;
    let typed = |is_polygon, role| StatedType { is_polygon, by_type: Some(role), by_name: None };
    let [office, lift, stairs] = [Room, Elevator, Stairs].map(|kind| Role::Space(Some(kind)));
    let contradicts =
        |hints, stated_types: &[StatedType]| is_contradicted(hints, stated_types.iter().copied());
    assert!(contradicts(stairs, &[typed(true, office), typed(true, stairs)]));
    assert!(!contradicts(stairs, &[typed(true, lift), typed(false, Role::Door)]));
    assert!(contradicts(Role::Door, &[typed(true, office), typed(false, Role::Door)]));
    assert!(contradicts(Role::Door, &[typed(true, Role::Space(None))]));
    assert!(!contradicts(Role::Door, &[typed(true, office)]));
    assert!(!contradicts(Role::Door, &[typed(false, office)]));
}
