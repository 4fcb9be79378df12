//! Recognises doors, windows and stairs that a model stores as generic objects, such as IFC proxies.
//!
//! The name makes an object a candidate, and its dimensions must confirm that.

use roomgraph_geometry::Face;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::tolerance::STEP;
use roomgraph_model::dimensions::{PASSAGE, WIDEST_WALL};
use roomgraph_model::{Code, Diagnostic, Role, Source};
use roomgraph_rules::lexicon::vocabulary;
use roomgraph_rules::lexicon::words;
use std::ops::Range;

/// In metres. The upper ends allow for a lorry gate.
const DOOR_HEIGHTS: Range<f64> = 1.6..6.0;
const DOOR_WIDTHS: Range<f64> = PASSAGE..8.0;

/// The role that the config file maps an object to. It applies regardless of the object's size.
#[cfg(feature = "ifc")]
pub(crate) fn mapped<'a>(
    mut texts: impl Iterator<Item = &'a String>,
    options: &roomgraph_model::Options,
) -> Option<Role> {
    Some(match texts.find_map(|text| roomgraph_rules::categories::mapped_role(text, options))? {
        Role::Space(Some(kind)) if kind.is_vertical() => Role::Flight(kind),
        Role::Space(_) => Role::Other,
        role => role,
    })
}

/// The role that an object's classes and names suggest. The most reliable text comes first.
pub(crate) fn named<'a>(texts: impl Iterator<Item = &'a String> + Clone) -> Option<Role> {
    let class = texts.clone().find_map(|text| match text.to_lowercase().strip_prefix("ifc")? {
        "door" | "doorstandardcase" => Some(Role::Door),
        "window" | "windowstandardcase" => Some(Role::Window),
        _ => None,
    });
    let role = |text: &String| match vocabulary::role(text)? {
        Role::Space(Some(kind)) if kind.is_vertical() => Some(Role::Flight(kind)),
        // An "entrance door" is a door, and an "entrance canopy" is not. Its place tells where it leads.
        Role::Entrance => {
            words("element.door").occur_in(&text.to_lowercase()).then_some(Role::Door)
        }
        role => matches!(role, Role::Door | Role::Window).then_some(role),
    };
    let is_fitting =
        || texts.clone().any(|text| words("element.fitting").occur_in(&text.to_lowercase()));
    class.or_else(|| texts.clone().find_map(role).filter(|_| !is_fitting()))
}

/// Whether a body has plausible dimensions for this role.
pub(crate) fn fits(role: Role, faces: &[Face]) -> bool {
    let points = || faces.iter().flat_map(Face::exterior);
    let (low, high) = range(points().map(|point| point.z));
    RotatedRect::around(points().map(|point| point.xy())).is_some_and(|plan| match role {
        Role::Door => {
            DOOR_HEIGHTS.contains(&(high - low))
                && DOOR_WIDTHS.contains(&plan.length)
                && plan.width < WIDEST_WALL
        }
        Role::Flight(_) => plan.width >= PASSAGE && high - low > STEP,
        _ => plan.width < WIDEST_WALL,
    })
}

/// The diagnostic for a rejected candidate. A window gets none, since no route depends on it.
pub(crate) fn skipped(source: &Source, role: Role, cause: &str) -> Option<Diagnostic> {
    let what = if let Role::Flight(kind) = role { kind.name() } else { role.name() };
    let message = format!("{source} may be of the type {what}, and is passed over: {cause}");
    (role != Role::Window).then(|| Diagnostic::new(Code::PassedOver, message).about(source))
}

pub(crate) fn wrong_size(source: &Source, role: Role) -> Option<Diagnostic> {
    skipped(source, role, "it is named so, but has not the size of one")
}

#[test]
fn a_class_stands_and_a_fitting_is_not_what_it_is_named_after() {
    let role = |texts: &[&str]| named(Vec::from_iter(texts.iter().map(|t| t.to_string())).iter());
    assert_eq!(role(&["IfcDoor", "Frame B"]), Some(Role::Door));
    assert_eq!([role(&["Entrance door"]), role(&["Entrance canopy"])], [Some(Role::Door), None]);
    assert_eq!(role(&["Stair 2"]), Some(Role::Flight(roomgraph_model::CellKind::Stairs)));
    assert_eq!([role(&["Door handle"]), role(&["Stair railing"]), role(&["Desk"])], [None; 3]);
}
