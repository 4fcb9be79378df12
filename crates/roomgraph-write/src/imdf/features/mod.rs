//! The IMDF features of each type, with every property that the specification lists for it.

mod listings;

use super::ids::Ids;
use super::passage_facts::{self, Extension, accessibility};
use super::stated::Stated;
use itertools::Itertools;
use roomgraph_geometry::{Polygon, Shape, Vector, Xy, Xyz};
use roomgraph_model::answers::imdf::{EXTENSION_PROPERTY, ImdfMapping, Unit};
use roomgraph_model::answers::imdf_categories::{self, BUILDING, LEVEL, RESTRICTION};
use roomgraph_model::answers::location::rounded;
use roomgraph_model::source::attributes::Value as Attribute;
use roomgraph_model::source::kind::Purpose;
use roomgraph_model::{CellKind, IndoorModel, Level, Source};
use serde_json::{Value, json};
use std::collections::HashMap;
use std::io;

/// A feature's id, its geometry and its properties.
type Feature = (String, Value, Value);
type Features<'w> = Box<dyn Iterator<Item = Feature> + 'w>;

pub(super) struct Writer<'a> {
    model: &'a IndoorModel,
    all: &'a ImdfMapping<'a>,
    pub language: &'a str,
    degrees: Box<dyn Fn(Xyz) -> Option<Xyz> + 'a>,
    ids: Ids,
    buildings: Vec<String>,
    levels: Vec<String>,
    units: Vec<String>,
    openings: Vec<String>,
    relationships: Vec<String>,
    listings: Vec<String>,
    /// For each level, the levels of an IMDF input that its units are on.
    stated_levels: Vec<Vec<Stated<'a>>>,
}

/// A unit's category. One that the source states is kept, unless it contradicts the cell's kind.
pub(super) fn category<'a>(unit: &Unit<'a>) -> &'a str {
    let stated =
        match unit.cell.sources.first().and_then(|source| source.attributes.get("category")) {
            Some(Attribute::Text(text)) => Some(text),
            _ => None,
        };
    let is_circulation = |category: &&str| imdf_categories::has(CIRCULATION, category);
    let is_room = |category: &&str| {
        imdf_categories::has(imdf_categories::UNIT, category)
            && !is_circulation(category)
            && !imdf_categories::has(NOT_ROOMS, category)
    };
    match (unit.cell.kind, unit.cell.purpose) {
        (CellKind::Corridor, _) => stated.filter(is_circulation).unwrap_or("walkway"),
        (CellKind::Void, _) => "opentobelow",
        (CellKind::Stairs, _) if stated == Some("steps") => "steps",
        (kind, _) if kind.is_vertical() => kind.name(),
        (_, purpose) => stated.filter(is_room).unwrap_or(match purpose {
            Some(Purpose::Office) => "office",
            Some(Purpose::Meeting) => "conferenceroom",
            Some(Purpose::Classroom) => "classroom",
            Some(Purpose::Laboratory) => "laboratory",
            Some(Purpose::Library) => "library",
            Some(Purpose::Kitchen) => "kitchen",
            Some(Purpose::Dining) => "foodservice",
            Some(Purpose::Toilet) => "restroom",
            Some(Purpose::Storage) => "storage",
            _ => "room",
        }),
    }
}

/// The value that all features agree on, if there are any.
fn agreed<T: PartialEq>(all: &[Stated], value: impl Fn(Stated) -> Option<T>) -> Option<T> {
    all.iter().map(|stated| value(*stated)).all_equal_value().ok()?
}

fn extended(mut properties: Value, facts: Extension) -> Value {
    if !facts.is_empty() {
        properties[EXTENSION_PROPERTY] = facts.into_iter().collect();
    }
    properties
}

const CIRCULATION: &str =
    "footbridge lobby movingwalkway platform unenclosedarea walkway walkway.island";
const NOT_ROOMS: &str = "brick column concrete drywall elevator escalator glass opentobelow ramp stairs steps structure vegetation wood";

impl<'a> Writer<'a> {
    pub fn new(model: &'a IndoorModel, all: &'a ImdfMapping<'a>) -> io::Result<Self> {
        let degrees = model
            .frame
            .degrees()
            .filter(|project| all.outline.vertices().all(|point| project(point.at(0.0)).is_some()));
        let degrees =
            degrees.ok_or_else(|| io::Error::other("the model cannot be projected to WGS 84"))?;
        let mut ids = Ids::new(model.venue.id_seed.as_deref().unwrap_or_default());
        let of_level = |level: &roomgraph_model::answers::imdf::Level| {
            format!("{}@{}", all.buildings[level.building].key, level.label)
        };
        let features = model.venue.features.iter().filter(|stated| stated.kind == "level");
        let by_id: HashMap<&str, _> =
            features.map(|level| (&*level.id, &level.properties)).collect();
        let mut stated_levels = vec![Vec::new(); all.levels.len()];
        let on_levels = all.units.iter().filter(|_| !by_id.is_empty()).filter_map(|unit| {
            Some((
                unit.level,
                Stated::of(unit.cell.sources.first().map(|source| &**source)).text("level_id")?,
            ))
        });
        for (level, id) in on_levels.unique() {
            stated_levels[level].push(Stated(by_id.get(&*id).copied()));
        }
        Ok(Self {
            stated_levels,
            language: model.venue.language.as_deref().unwrap_or("en"),
            buildings: ids.all("building", all.buildings.iter().map(|building| &building.key)),
            levels: ids.all("level", all.levels.iter().map(of_level)),
            units: ids.all("unit", all.units.iter().map(|unit| &unit.key)),
            openings: ids.all("opening", all.openings.iter().map(|opening| &opening.key)),
            relationships: ids.all("relationship", all.relationships.iter().map(|way| &way.key)),
            listings: ids.all("listing", all.listings.iter().map(|listing| &listing.stated.id)),
            model,
            all,
            degrees: Box::new(degrees),
            ids,
        })
    }

    pub fn files(&self) -> Vec<(&'static str, Features<'_>)> {
        let mut files: Vec<(_, Features)> = vec![
            ("address", Box::new([self.address()].into_iter())),
            ("venue", Box::new([self.venue()].into_iter())),
            ("building", Box::new(self.buildings())),
            ("footprint", Box::new(self.footprints())),
            ("level", Box::new(self.levels())),
            ("unit", Box::new(self.units().chain(self.structures()))),
            ("opening", Box::new(self.openings())),
            ("anchor", Box::new(self.anchors())),
            ("amenity", Box::new(self.amenities().chain(self.stated_amenities()))),
            ("relationship", Box::new(self.relationships())),
        ];
        if self.listed("occupant").next().is_some() {
            files.push(("occupant", Box::new(self.occupants())));
        }
        files
    }

    /// Nine decimals of a degree are a tenth of a millimetre.
    fn position(&self, point: Xy) -> Value {
        let degrees = (self.degrees)(point.at(0.0));
        json!(degrees.map(|degrees| [degrees.x, degrees.y].map(|v| rounded(v, 9))))
    }

    fn point(&self, point: Xy) -> Value {
        json!({"type": "Point", "coordinates": self.position(point)})
    }

    fn polygons(&self, parts: &[Polygon]) -> Value {
        let ring = |points: &[Xy]| {
            let closed = points.iter().chain(points.first());
            closed.map(|&point| self.position(point)).dedup().collect_vec()
        };
        match &parts.iter().map(|part| part.open_rings().map(ring).collect_vec()).collect_vec()[..]
        {
            [one] => json!({"type": "Polygon", "coordinates": one}),
            all => json!({"type": "MultiPolygon", "coordinates": all}),
        }
    }

    fn label(&self, text: Option<&str>) -> Value {
        text.filter(|text| !text.trim().is_empty())
            .map_or(Value::Null, |text| json!({self.language: text}))
    }

    /// A name in every language that the input states it in.
    fn translated(&self, stated: Stated, text: Option<&str>) -> Value {
        text.and_then(|text| stated.labels_with("name", text)).unwrap_or_else(|| self.label(text))
    }

    /// The labels that an input states, also as plain text.
    fn stated_label(&self, stated: Stated, name: &str) -> Value {
        let plain = || stated.text(name).filter(|_| stated.json(name).is_null());
        stated.labels(name).unwrap_or_else(|| self.label(plain().as_deref()))
    }

    fn stated(&self, kind: &str, id: Option<&str>) -> Stated<'a> {
        let mut all = self.model.venue.features.iter().filter(|stated| stated.kind == kind);
        Stated(
            all.find(|stated| id.is_none_or(|id| id == stated.id)).map(|stated| &stated.properties),
        )
    }

    /// The `name` and `alt_name`. The room number is the `name` if there is no other, or else the `alt_name`.
    fn names(&self, source: Option<&Source>) -> [Value; 2] {
        let Some(source) = source.filter(|source| !source.is_inferred) else {
            return [Value::Null, Value::Null];
        };
        let is_row_id = |number| source.has_row_id && source.id.as_deref() == Some(number);
        let number = source.room_number().filter(|&number| !is_row_id(number));
        let name = source.name.as_deref().filter(|name| !name.trim().is_empty()).or(number);
        let stated = Stated::of(Some(source));
        let stated_number =
            source.number.as_deref().and_then(|number| stated.labels_with("alt_name", number));
        let alt_name =
            stated_number.or(stated.labels("alt_name").filter(|_| source.number.is_none()));
        // The name of an occupant is written there, and is not the unit's.
        let occupants = stated.text("level_id").and(stated.text("occupant")).unwrap_or_default();
        if stated.text("name").is_none()
            && occupants.split(';').any(|occupant| Some(occupant) == name)
        {
            return [Value::Null, alt_name.into()];
        }
        let alt_name =
            alt_name.unwrap_or_else(|| self.label(number.filter(|&number| Some(number) != name)));
        [self.translated(stated, name), alt_name]
    }

    fn address(&self) -> Feature {
        let venue = &self.model.venue;
        let properties = json!({
            "address": venue.address, "unit": null, "locality": venue.locality,
            "province": venue.province.as_ref().filter(|code| !code.is_empty()), "country": venue.country,
            "postal_code": venue.postal_code, "postal_code_ext": null, "postal_code_vanity": null,
        });
        (self.ids.hashed("address", ""), Value::Null, properties)
    }

    fn venue(&self) -> Feature {
        let stated = self.stated("venue", None);
        let properties = json!({
            "category": self.model.venue.category, "restriction": stated.one_of("restriction", RESTRICTION),
            "name": self.translated(stated, self.model.venue.name.as_deref()), "alt_name": stated.labels("alt_name"),
            "hours": stated.text("hours"), "phone": stated.phone(), "website": stated.website(),
            "display_point": self.point(self.all.outline.centre()), "address_id": self.ids.hashed("address", ""),
        });
        let outline = self.polygons(std::slice::from_ref(&self.all.outline));
        (self.ids.hashed("venue", ""), outline, properties)
    }

    fn buildings(&self) -> impl Iterator<Item = Feature> {
        self.all.buildings.iter().zip(&self.buildings).enumerate().map(|(i, (building, id))| {
            let levels = self.all.levels.iter().zip(&self.stated_levels).filter(|(level, _)| level.building == i);
            let levels = levels.flat_map(|(_, stated)| stated).copied().collect_vec();
            let stated_id = agreed(&levels, |level| level.json("building_ids")[0].as_str().map(str::to_owned));
            let stated = stated_id.map(|id| self.stated("building", Some(&id))).unwrap_or_default();
            let venue = self.model.venue.name.as_deref().filter(|_| self.buildings.len() == 1);
            let name = stated.labels("name").unwrap_or_else(|| self.translated(self.stated("venue", None), building.name.as_deref().or(venue)));
            let properties = json!({
                "name": name, "alt_name": stated.labels("alt_name"),
                "category": stated.one_of("category", BUILDING).as_deref().unwrap_or("unspecified"),
                "restriction": stated.one_of("restriction", RESTRICTION), "display_point": self.point(building.point), "address_id": null,
            });
            (id.clone(), Value::Null, properties)
        })
    }

    fn footprints(&self) -> impl Iterator<Item = Feature> {
        self.all.buildings.iter().zip(&self.buildings).flat_map(move |(building, id)| {
            building.footprints.iter().map(move |(category, outline)| {
                let properties = json!({"category": category, "name": null, "building_ids": [id]});
                (self.ids.hashed(category, id), self.polygons(outline), properties)
            })
        })
    }

    fn levels(&self) -> impl Iterator<Item = Feature> {
        self.all.levels.iter().zip(&self.levels).zip(&self.stated_levels).map(|((level, id), stated)| {
            let label = Some(&level.label).filter(|label| !label.trim().is_empty()).cloned().unwrap_or(level.ordinal.to_string());
            let name = if self.language.starts_with("en") { Level::called(&label).replacen("level", "Level", 1) } else { label.clone() };
            let labels = |property: &str, text: &str| agreed(stated, |level| level.labels(property)).unwrap_or_else(|| self.label(Some(text)));
            let properties = json!({
                "category": agreed(stated, |level| level.one_of("category", LEVEL)).as_deref().unwrap_or("unspecified"),
                "restriction": agreed(stated, |level| level.one_of("restriction", RESTRICTION)),
                "outdoor": agreed(stated, |level| level.one_of("outdoor", "true")).is_some(), "ordinal": level.ordinal,
                "name": labels("name", &name), "short_name": labels("short_name", &label),
                "display_point": self.point(level.point), "address_id": null, "building_ids": [self.buildings[level.building]],
            });
            (id.clone(), self.polygons(&level.outline), properties)
        })
    }

    fn each_unit(&self) -> impl Iterator<Item = (&Unit<'a>, &String)> {
        self.all.units.iter().zip(&self.units)
    }

    fn units(&self) -> impl Iterator<Item = Feature> {
        self.each_unit().map(|(unit, id)| {
            let source = unit.cell.sources.first().map(|source| &**source);
            let (stated, [name, alt_name]) = (Stated::of(source), self.names(source));
            let properties = json!({
                "category": category(unit), "restriction": passage_facts::restriction(&unit.rules, stated),
                "accessibility": accessibility(&unit.rules, stated),
                "name": name, "alt_name": alt_name, "display_point": self.point(unit.point), "level_id": self.levels[unit.level],
            });
            let properties = extended(properties, passage_facts::of_unit(unit, category(unit)));
            (id.clone(), self.polygons(&unit.outline), properties)
        })
    }

    /// One unit for the walls of each level, so that the units cover it.
    fn structures(&self) -> impl Iterator<Item = Feature> {
        let levels = self.all.levels.iter().zip(&self.levels);
        levels.filter(|(level, _)| !level.structure.is_empty()).map(|(level, id)| {
            let properties = json!({
                "category": "structure", "restriction": null, "accessibility": null, "name": null, "alt_name": null,
                "display_point": null, "level_id": id,
            });
            (self.ids.hashed("structure", id), self.polygons(&level.structure), properties)
        })
    }

    fn openings(&self) -> impl Iterator<Item = Feature> {
        self.all.openings.iter().zip(&self.openings).map(|(opening, id)| {
            let (rules, stated) = (&opening.rules, Stated::of(opening.source));
            let name = opening.source.and_then(|source| source.name.as_deref());
            let properties = json!({
                "category": passage_facts::opening_category(opening), "accessibility": accessibility(rules, stated),
                "access_control": passage_facts::access_control(opening), "door": passage_facts::door(opening),
                "name": self.translated(stated, name), "alt_name": stated.labels("alt_name"),
                "display_point": null, "level_id": self.levels[opening.level],
            });
            let properties = extended(properties, passage_facts::of_opening(opening));
            let line = Vec::from_iter(opening.line.iter().map(|&point| self.position(point)));
            (id.clone(), json!({"type": "LineString", "coordinates": line}), properties)
        })
    }

    fn relationships(&self) -> impl Iterator<Item = Feature> {
        self.all.relationships.iter().zip(&self.relationships).map(|(relationship, id)| {
            let [origin, destination] = relationship.ends.map(|end| end.map(|unit| json!({"id": self.units[unit], "feature_type": "unit"})));
            let properties = json!({
                "category": relationship.kind.map_or("traversal", CellKind::name),
                "direction": if relationship.is_directed { "directed" } else { "undirected" },
                "origin": origin, "destination": destination, "hours": relationship.hours,
                "intermediary": relationship.opening.map(|i| [json!({"id": self.openings[i], "feature_type": "opening"})]),
            });
            (id.clone(), Value::Null, properties)
        })
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::two_rooms;
    use roomgraph_model::source::attributes::Type;

    #[test]
    fn a_stated_category_is_kept_unless_the_kind_contradicts_it() {
        let of = |kind, stated| {
            let mut cell = two_rooms().cells.remove(0);
            cell.kind = kind;
            std::sync::Arc::make_mut(&mut cell.sources[0]).attributes.push(
                "category",
                Type::Text,
                stated,
            );
            let unit = Unit {
                key: String::new(),
                cell: &cell,
                rules: Default::default(),
                level: 0,
                outline: vec![],
                point: Xy::zero(),
            };
            category(&unit).to_owned()
        };
        assert_eq!([of(CellKind::Room, "office"), of(CellKind::Room, "lobby")], ["office", "room"]);
        assert_eq!(
            [of(CellKind::Corridor, "office"), of(CellKind::Corridor, "lobby")],
            ["walkway", "lobby"]
        );
    }
}
