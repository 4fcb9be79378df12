//! Translates the passage facts to IMDF's properties. Those that it has no property for go into
//! roomgraph's extension.

use super::stated::{Stated, list};
use roomgraph_model::answers::imdf::{Opening, Unit};
use roomgraph_model::answers::imdf_categories::{
    ACCESS_CONTROL, ACCESSIBILITY, CREDENTIAL, DOOR_MATERIAL, DOOR_TYPE, OPENING, RESTRICTION, has,
};
use roomgraph_model::source::rules::{DoorType, Restriction, Rules, Wheelchair};
use serde_json::{Value, json};

/// The names and values of attributes of a plan.
pub(super) type Extension = Vec<(&'static str, String)>;

pub(super) fn accessibility(rules: &Rules, stated: Stated) -> Value {
    let mut all = stated.some_of("accessibility", ACCESSIBILITY);
    all.retain(|category| category != "wheelchair");
    all.extend((rules.wheelchair == Some(Wheelchair::Yes)).then(|| "wheelchair".to_owned()));
    list(all)
}

pub(super) fn restriction(rules: &Rules, stated: Stated) -> Option<String> {
    (rules.restriction != Restriction::Public || rules.is_closed())
        .then(|| stated.one_of("restriction", RESTRICTION).unwrap_or("restricted".to_owned()))
}

pub(super) fn access_control(opening: &Opening) -> Value {
    let (rules, stated) = (&opening.rules, Stated::of(opening.source));
    let is_for_escape =
        rules.restriction == Restriction::Emergency && opening_category(opening) == "emergencyexit";
    let mut all = stated.some_of("access_control", ACCESS_CONTROL);
    let is_public = rules.restriction == Restriction::Public;
    all.retain(|category| category != "outofservice" && !(is_public && has(CREDENTIAL, category)));
    if rules.is_closed() {
        all.push("outofservice".to_owned());
    } else if !is_public && !is_for_escape && !all.iter().any(|category| has(CREDENTIAL, category))
    {
        all.push("keyaccess".to_owned());
    }
    list(all)
}

/// The stated category, unless it says that an exit which leads both ways leads only out.
pub(super) fn opening_category(opening: &Opening) -> String {
    let is_two_way_exit = opening.is_exit && !opening.is_one_way;
    let stated = Stated::of(opening.source).one_of("category", OPENING);
    stated
        .filter(|stated| stated != "emergencyexit" || !is_two_way_exit)
        .unwrap_or(opening.category.to_owned())
}

pub(super) fn door(opening: &Opening) -> Value {
    let stated = Stated::of(opening.source).json("door");
    let allowed = |name: &str, all: &str| stated[name].as_str().filter(|text| has(all, text));
    let stated_type = allowed("type", DOOR_TYPE);
    let kind = match opening.rules.door_type {
        _ if !opening.has_leaf => Some("open"),
        Some(DoorType::Folding) => Some("door"),
        Some(kind) => {
            stated_type.filter(|text| text.starts_with(kind.name())).or(Some(kind.name()))
        }
        None => stated_type,
    };
    let (material, is_automatic) =
        (allowed("material", DOOR_MATERIAL), stated["automatic"] == true);
    match kind.is_some() || material.is_some() || is_automatic {
        true => json!({"type": kind, "automatic": is_automatic, "material": material}),
        false => Value::Null,
    }
}

/// The facts that the standard properties do not give back. `held` is the restriction that they do.
fn beyond_standard(rules: &Rules, held: Restriction) -> Extension {
    let is_standard = |name: &str| match name {
        "access" => true,
        "wheelchair" => rules.wheelchair == Some(Wheelchair::Yes),
        "doortype" => rules.door_type != Some(DoorType::Folding),
        _ => false,
    };
    let access =
        (rules.restriction != held).then(|| ("access", rules.restriction.name().to_owned()));
    rules.attributes().filter(|(name, _)| !is_standard(name)).chain(access).collect()
}

pub(super) fn of_unit(unit: &Unit, category: &str) -> Extension {
    let is_restricted = category == "nonpublic" || restriction(&unit.rules, Stated(None)).is_some();
    beyond_standard(
        &unit.rules,
        if is_restricted { Restriction::Staff } else { Restriction::Public },
    )
}

/// An opening's hours are those of its relationship.
pub(super) fn of_opening(opening: &Opening) -> Extension {
    let held = match opening.rules.restriction {
        _ if opening.rules.is_closed() => Restriction::Closed,
        Restriction::Public => Restriction::Public,
        _ => Restriction::Staff,
    };
    let mut all = beyond_standard(&opening.rules, held);
    all.retain(|(name, _)| *name != "hours");
    all.extend((!opening.assumed.is_empty()).then(|| ("assumed", opening.assumed.to_string())));
    let is_marked = matches!(&*opening_category(opening), "pedestrian.principal" | "emergencyexit");
    all.extend((opening.is_exit && !is_marked).then(|| ("exit", "yes".to_owned())));
    all
}
