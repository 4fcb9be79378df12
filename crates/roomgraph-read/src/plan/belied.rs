//! Tells a list of things from a whole plan that is only named like one, as `doors-fixed` is.

use roomgraph_model::Role;

/// What one record says that it is.
#[derive(Clone, Copy)]
pub(super) struct Claim {
    pub is_polygon: bool,
    pub by_type: Option<Role>,
    pub by_name: Option<Role>,
}

/// Whether the records show that not all are of the role in their file's name.
pub(super) fn is_belied(title: Role, claims: impl Iterator<Item = Claim>) -> bool {
    let (mut has_other_space, mut has_room, mut has_doors) = (false, false, false);
    for Claim { is_polygon, by_type, by_name } in claims {
        let stated = by_type.or(by_name.filter(|_| title.is_space())).filter(|_| is_polygon);
        has_other_space |= match (stated, title) {
            (Some(Role::Space(Some(stated_kind))), Role::Space(Some(kind))) => {
                stated_kind != kind && !(stated_kind.is_vertical() && kind.is_vertical())
            }
            (stated, _) => stated.is_some_and(Role::is_space),
        };
        has_room |= stated == Some(Role::Space(None));
        has_doors |= !is_polygon || by_type.is_some_and(Role::is_doorway);
    }
    // In a file of doors that are all polygons, a type such as "office" tells where each leads.
    has_other_space && (!title.is_doorway() || has_room || has_doors)
}

#[test]
fn rooms_among_the_features_belie_a_name() {
    use roomgraph_model::CellKind::*;
    let typed = |is_polygon, role| Claim { is_polygon, by_type: Some(role), by_name: None };
    let [office, lift, stairs] = [Room, Elevator, Stairs].map(|kind| Role::Space(Some(kind)));
    let belies = |title, claims: &[Claim]| is_belied(title, claims.iter().copied());
    assert!(belies(stairs, &[typed(true, office), typed(true, stairs)]));
    assert!(!belies(stairs, &[typed(true, lift), typed(false, Role::Door)]));
    assert!(belies(Role::Door, &[typed(true, office), typed(false, Role::Door)]));
    assert!(belies(Role::Door, &[typed(true, Role::Space(None))]));
    assert!(!belies(Role::Door, &[typed(true, office)]));
    assert!(!belies(Role::Door, &[typed(false, office)]));
}
