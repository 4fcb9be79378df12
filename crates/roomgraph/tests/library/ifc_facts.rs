//! What IFC products and their types state about who may pass.

use crate::support::step::*;
use crate::support::{assert_near, files, graph, options, profile, reported, text, way};
use roomgraph::{Code, Model};

/// Rooms `a` and `b`, which are #1 and #2, and the door `d` of 1 m between them, which is #3.
/// `door` holds its attributes after the width.
pub fn pair(door: &str, more: &[&str]) -> String {
    let a = numbered(1, &space("a", [0., 0., 4., 4.], 0.));
    let b = numbered(2, &space("b", [4.2, 0., 8., 4.], 0.));
    let body = cuboid([4., 1., 4.2, 2.], 0., 2.1);
    let door = numbered(3, &product("DOOR", "d", &body, &format!("$,2.1,1,{door}")));
    ifc(&[&[&*a, &b, &door], more].concat())
}

fn with(more: &[&str]) -> Model {
    text(&pair("$", more))
}

fn set(name: &str, properties: &[(&str, &str)]) -> String {
    let property = |(name, value): &(_, _)| format!("{{PROPERTYSINGLEVALUE('{name}',$,{value})}}");
    format!("{{PROPERTYSET('s',$,'{name}',$,({}))}}", listed(properties.iter().map(property)))
}

pub fn has(product: &str, name: &str, properties: &[(&str, &str)]) -> String {
    relation("DEFINESBYPROPERTIES", &format!("({product})"), &set(name, properties))
}

/// `rest` holds the type's attributes after its tag.
pub fn typed(product: &str, class: &str, sets: &str, rest: &str) -> String {
    let kind = format!("{{{class}('t',$,$,$,$,({sets}),$,$,{rest})}}");
    relation("DEFINESBYTYPE", &format!("({product})"), &kind)
}

fn by_wheelchair(model: &Model) -> String {
    way(model, ["a", "b"], &profile("wheelchair"))
}

#[track_caller]
fn assert_bars_wheelchairs(model: &Model, cause: &str) {
    assert!(by_wheelchair(model).contains(cause), "{}", by_wheelchair(model));
    assert_eq!(way(model, ["a", "b"], &profile("walk")), "a d b");
}

#[test]
fn a_type_states_accessibility_unless_its_occurrence_does() {
    let [no, yes] = [".F.", ".T."].map(|value| [("HandicapAccessible", value)]);
    let kind = typed("#3", "DOORTYPE", &set("Pset_DoorCommon", &no), "$");
    assert_bars_wheelchairs(&with(&[&kind]), "unfit");
    assert_bars_wheelchairs(&with(&[&has("#2", "Pset_SpaceCommon", &no)]), "unfit");
    assert_eq!(by_wheelchair(&with(&[&kind, &has("#3", "Pset_DoorCommon", &yes)])), "a d b");
}

#[test]
fn a_revolving_door_or_a_turnstile_stops_a_wheelchair_wherever_that_is_stated() {
    let panel = "{DOORPANELPROPERTIES('p',$,$,$,$,.REVOLVING.,1,.MIDDLE.)}";
    for model in [
        text(&pair("$,.REVOLVING.", &[])),
        text(&pair(".TURNSTILE.", &[])),
        text(&pair("$,.USERDEFINED.,'Tripod turnstile'", &[])),
        with(&[&typed("#3", "DOORTYPE", "", "$,.DOOR.,.REVOLVING.")]),
        with(&[&typed("#3", "DOORTYPE", "", "$,.TURNSTILE.")]),
        with(&[&typed("#3", "DOORSTYLE", "", ".REVOLVING.")]),
        with(&[&typed("#3", "DOORTYPE", panel, "$")]),
    ] {
        assert_bars_wheelchairs(&model, "revolving door or a turnstile");
    }
    assert_eq!(by_wheelchair(&text(&pair("$,.SLIDING_TO_LEFT.", &[]))), "a d b");
}

#[test]
fn the_clear_width_is_stated_or_is_what_the_lining_and_fixed_panels_leave() {
    let lining = "{DOORLININGPROPERTIES('l',$,$,$,0.2,0.05)}";
    let fixed = format!("{lining},{{DOORPANELPROPERTIES('p',$,$,$,$,.FIXEDPANEL.,0.3,.LEFT.)}}");
    let [lined, fixed] = [lining, &fixed].map(|sets| typed("#3", "DOORTYPE", sets, "$"));
    let stated = |value: &str| has("#3", "Door data", &[("Clear Width", value)]);
    for (model, width, mistakes) in [
        (with(&[]), 1., 0),
        (with(&[&lined]), 0.9, 0),
        (with(&[&fixed]), 0.63, 0),
        (with(&[&lined, &stated("IFCLENGTHMEASURE(0.7)")]), 0.7, 0),
        (with(&[&stated("700,{SIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)}")]), 0.7, 0),
        (with(&[&lined, &stated("0")]), 0.9, 0),
        (with(&[&lined, &stated("700")]), 0.9, 1),
    ] {
        assert_near(model.connections().next().unwrap().width.unwrap(), width, 1e-6);
        assert_eq!(reported(&model, Code::BadValue).len(), mistakes);
    }
}

#[test]
fn a_high_threshold_is_a_step() {
    let lining = "{DOORLININGPROPERTIES('l',$,$,$,$,$,0.2,0.12)}";
    assert_bars_wheelchairs(&with(&[&typed("#3", "DOORTYPE", lining, "$")]), "step of 0.12 m");
}

#[test]
fn a_space_that_is_not_public_is_restricted_unless_all_are() {
    let private = |spaces| has(spaces, "Pset_SpaceCommon", &[("PubliclyAccessible", ".F.")]);
    let walk = |spaces| way(&with(&[&private(spaces)]), ["a", "b"], &profile("walk"));
    assert!(walk("#2").contains("is restricted"));
    assert_eq!(walk("#1,#2"), "a d b");
}

#[test]
fn a_mapped_property_states_any_fact() {
    let mapped = options(|o| o.attributes = [("access".into(), "Security.Use".into())].into());
    let input = pair("$", &[&has("#3", "Security", &[("Use", "'staff'")])]);
    let model = files(&mapped, &[("a.ifc", input)]).unwrap();
    assert!(way(&model, ["a", "b"], &profile("walk")).contains("is restricted"));
}

#[test]
fn an_outer_fire_exit_is_an_exit_on_any_floor() {
    let floor = |name, z| storey(name, z, &[&space(name, [0., 0., 4., 4.], z)]);
    let exits = |properties: &[(&str, &str)]| {
        let door = has(&door("d", 4., 3.), "Pset_DoorCommon", properties);
        graph(&text(&ifc(&[&floor("Ground", 0.), &floor("Loft", 3.), &door])))
    };
    let marks = [("IsExternal", ".T."), ("FireExit", ".T.")];
    assert_eq!(exits(&marks), ["Loft-out"]);
    assert!(exits(&marks[..1]).is_empty() && exits(&marks[1..]).is_empty());
}

#[test]
fn a_space_whose_type_is_external_is_outdoors() {
    let kind = typed("#2", "SPACETYPE", &set("Pset_SpaceCommon", &[("IsExternal", ".T.")]), "$");
    assert_eq!(graph(&with(&[&kind])), ["a-out"]);
    let indoors = has("#2", "Pset_SpaceCommon", &[("IsExternal", ".F.")]);
    assert_eq!(graph(&with(&[&kind, &indoors])), ["a-b"]);
}

#[test]
fn what_is_to_be_demolished_is_left_out_with_what_it_holds() {
    let status = |product, set, value| has(product, set, &[("Status", value)]);
    let model = with(&[&status("#3", "Pset_DoorCommon", "(IFCLABEL('DEMOLISH'))")]);
    assert_eq!((graph(&model).len(), reported(&model, Code::Ignored)), (0, vec!["d".to_owned()]));
    assert_eq!(graph(&with(&[&status("#3", "Pset_DoorCommon", "'NEW'")])), ["a-b"]);

    let wall = numbered(4, &element("WALL", "w", [4., 0., 4.2, 4.], 0., 2.5));
    let opening = numbered(5, &element("OPENINGELEMENT", "o", [4., 1., 4.2, 2.], 0., 2.1));
    let [voids, fills] =
        [relation("VOIDSELEMENT", "#4", "#5"), relation("FILLSELEMENT", "#5", "#3")];
    let gone = status("#4", "Pset_WallCommon", "'DEMOLISH'");
    assert_eq!(
        reported(&with(&[&wall, &opening, &voids, &fills, &gone]), Code::Ignored),
        ["d", ""]
    );
}

#[test]
fn a_low_space_above_a_ceiling_is_a_plenum_but_a_plenary_hall_is_a_room() {
    let skipped = |name, corners, low, high| {
        reported(&with(&[&named("SPACE", name, corners, low, high)]), Code::Ignored)
    };
    assert_eq!(skipped("Plenum", [0., 0., 4., 4.], 2.5, 4.), ["Plenum"]);
    assert_eq!(skipped("101a", [0., 0., 4., 4.], 2.55, 3.4), ["101a"]);
    assert_eq!(skipped("Plenum", [0., 4.2, 8., 12.], 0., 5.), [""; 0]);
}

#[test]
fn a_parking_bay_is_open_to_its_garage_but_not_to_the_room_beside_it() {
    let bay = product("SPACE", "bay", &cuboid([0., 0., 2.5, 5.], 0., 2.5), "$,$,.PARKING.");
    let rooms = [space("garage", [0., 0., 10., 11.], 0.), space("store", [-3., 0., 0., 5.], 0.)];
    assert_eq!(graph(&text(&ifc(&[&rooms[0], &rooms[1], &bay]))), ["bay-garage"]);
}

#[test]
fn the_slope_of_a_ramp_is_that_of_its_steepest_flight() {
    let rooms = [("a", 0.), ("b", 3.)].map(|(id, z)| space(id, [-2., -2., 6., 4.], z));
    let sloped = has("#2", "Pset_RampFlightCommon", &[("Slope", "0.2")]);
    let parts = [
        numbered(1, &flight("RAMP", 0.)),
        "#2=RAMPFLIGHT('f',$,$,$,$,$,$)".to_owned(),
        relation("AGGREGATES", "#1", "(#2)"),
        sloped,
    ];
    let cause = by_wheelchair(&text(&model(&[&rooms, &parts])));
    assert!(cause.contains("slope of 20.3%"), "{cause}");
}
