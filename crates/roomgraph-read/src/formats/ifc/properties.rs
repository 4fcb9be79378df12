//! The properties and quantities of a product, by name or as attributes named `Set.Property`.

use super::project::Project;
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

/// Whether this is the name of a standard set such as `Pset_DoorCommon`.
pub(super) fn is_common(set: &str) -> bool {
    let set = set.to_ascii_lowercase();
    set.starts_with("pset_") && set.ends_with("common")
}

impl<'a> Project<'a> {
    /// The sets of a product, and then those of its type, which they override.
    pub fn sets(&self, product: &Entity) -> impl Iterator<Item = Entity<'a>> {
        let mut ids = self.relations.sets(product.id).to_vec();
        if let Some(kind) = self.type_of(product) {
            ids.extend(kind.references(5));
        }
        ids.into_iter().filter_map(|id| self.step.get(id))
    }

    /// The properties and quantities in those of [`Self::sets`] whose names are wanted.
    pub fn properties(
        &self,
        product: &Entity,
        is_wanted: impl Fn(&str) -> bool,
    ) -> impl Iterator<Item = Entity<'a>> {
        let sets =
            self.sets(product).filter(move |set| is_wanted(&set.text(2).unwrap_or_default()));
        let members =
            sets.filter_map(|set| Some(Vec::from_iter(set.references(members_at(&set)?))));
        members.flatten().filter_map(|id| self.step.get(id))
    }

    /// A property with a value in the product's common set.
    pub fn common(&self, product: &Entity, name: &str) -> Option<Entity<'a>> {
        let is_it =
            |property: &Entity| property.is_set(2) && property.text(0).as_deref() == Some(name);
        self.properties(product, is_common).find(is_it)
    }

    /// Such a property, if it is true or false.
    pub fn flag(&self, product: &Entity, name: &str) -> Option<bool> {
        let property = self.common(product, name)?;
        (property.is(2, "T") || property.is(2, "F")).then(|| property.is(2, "T"))
    }
}

/// The position of the attribute that lists the members of a set.
fn members_at(set: &Entity) -> Option<usize> {
    match set.class {
        "PROPERTYSET" => Some(4),
        "ELEMENTQUANTITY" => Some(5),
        _ => None,
    }
}

fn add_set(set: &Entity, all: &mut Attributes) {
    let Some(members) = members_at(set) else { return };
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
