//! The properties and quantities of a product, as attributes named `Set.Property`.

use super::relations::Relations;
use super::step::{Entity, Value};
use roomgraph_model::source::attributes::{Attributes, Type};

/// The classes that may become a cell or a door. The properties of others never reach an output.
const SHOWN: [&str; 10] = [
    "SPACE",
    "DOOR",
    "STAIR",
    "STAIRFLIGHT",
    "RAMP",
    "RAMPFLIGHT",
    "TRANSPORTELEMENT",
    "BUILDINGELEMENTPROXY",
    "FURNISHINGELEMENT",
    "FURNITURE",
];

/// The product's property sets override those of its type.
pub(super) fn of(relations: &Relations, product: &Entity) -> Attributes {
    let (mut direct, mut shared) = (Attributes::default(), Attributes::default());
    if !SHOWN.contains(&product.class) {
        return direct;
    }
    for (name, position) in [("Description", 3), ("ObjectType", 4)] {
        direct.push(name, Type::Text, &product.text(position).unwrap_or_default());
    }
    let add = |id: u64, all: &mut Attributes| product.step.get(id).map(|set| add_set(&set, all));
    relations.sets(product.id).iter().for_each(|&id| _ = add(id, &mut direct));
    if let Some(kind) = relations.types.owner(product.id).and_then(|id| product.step.get(id)) {
        kind.references(5).for_each(|id| _ = add(id, &mut shared));
    }
    shared.updated(&direct)
}

fn add_set(set: &Entity, all: &mut Attributes) {
    let members = match set.class {
        "PROPERTYSET" => 4,
        "ELEMENTQUANTITY" => 5,
        _ => return,
    };
    let name = set.text(2).unwrap_or_default();
    for member in set.children(members).flatten() {
        match member.class {
            "COMPLEXPROPERTY" => {
                let name = format!("{name}.{}", member.text(0).unwrap_or_default());
                member.children(3).flatten().for_each(|part| add_property(&name, &part, all));
            }
            _ => add_property(&name, &member, all),
        }
    }
}

/// Several values become one text, with semicolons between.
fn add_property(set: &str, property: &Entity, all: &mut Attributes) {
    let position = match property.class {
        "PROPERTYSINGLEVALUE" | "PROPERTYENUMERATEDVALUE" | "PROPERTYLISTVALUE" => 2,
        class if class.starts_with("QUANTITY") => 3,
        _ => return,
    };
    let whole = property.value(position);
    let values = if let Value::List(items) = whole { items } else { std::slice::from_ref(whole) };
    let (types, texts): (Vec<Type>, Vec<String>) = values.iter().filter_map(typed).unzip();
    let kind = if let [only] = types[..] { only } else { Type::Text };
    all.push(&format!("{set}.{}", property.text(0).unwrap_or_default()), kind, &texts.join(";"));
}

fn typed(value: &Value) -> Option<(Type, String)> {
    let is_whole =
        matches!(value, Value::Typed(name, _) if name.to_ascii_uppercase().ends_with("INTEGER"));
    match value.plain() {
        Value::Number(number) => {
            Some((if is_whole { Type::Integer } else { Type::Real }, number.to_string()))
        }
        Value::Word(word) => match word.to_ascii_uppercase().as_str() {
            "T" => Some((Type::Boolean, "true".to_owned())),
            "F" => Some((Type::Boolean, "false".to_owned())),
            "U" => None,
            _ => Some((Type::Text, (*word).to_owned())),
        },
        other => Some((Type::Text, other.text()?)),
    }
}
