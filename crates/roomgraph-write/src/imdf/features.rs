//! The IMDF features of each type, with every property that the specification lists for it.

use super::ids::Ids;
use itertools::Itertools;
use roomgraph_geometry::{Polygon, Shape, Vector, Xy, Xyz};
use roomgraph_model::answers::imdf::{ImdfMapping, Unit};
use roomgraph_model::answers::imdf_categories;
use roomgraph_model::answers::location::rounded;
use roomgraph_model::source::attributes::Value as Attribute;
use roomgraph_model::source::kind::Purpose;
use roomgraph_model::source::rules::Restriction;
use roomgraph_model::{CellKind, IndoorModel, Level, Source};
use serde_json::{Value, json};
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
}

/// A unit's category. One that the source states is kept, unless it contradicts the cell's kind.
fn category<'a>(unit: &Unit<'a>) -> &'a str {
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
        Ok(Self {
            language: model.venue.language.as_deref().unwrap_or("en"),
            buildings: ids.all("building", all.buildings.iter().map(|building| &building.key)),
            levels: ids.all("level", all.levels.iter().map(of_level)),
            units: ids.all("unit", all.units.iter().map(|unit| &unit.key)),
            openings: ids.all("opening", all.openings.iter().map(|opening| &opening.key)),
            relationships: ids.all("relationship", all.relationships.iter().map(|way| &way.key)),
            model,
            all,
            degrees: Box::new(degrees),
            ids,
        })
    }

    pub fn files(&self) -> [(&'static str, Features<'_>); 10] {
        [
            ("address", Box::new([self.address()].into_iter())),
            ("venue", Box::new([self.venue()].into_iter())),
            ("building", Box::new(self.buildings())),
            ("footprint", Box::new(self.footprints())),
            ("level", Box::new(self.levels())),
            ("unit", Box::new(self.units())),
            ("opening", Box::new(self.openings())),
            ("anchor", Box::new(self.anchors())),
            ("amenity", Box::new(self.amenities())),
            ("relationship", Box::new(self.relationships())),
        ]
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

    /// The `name` and `alt_name`. The room number is the `name` if there is no other, or else the `alt_name`.
    fn names(&self, source: Option<&Source>) -> [Value; 2] {
        let Some(source) = source.filter(|source| !source.is_inferred) else {
            return [Value::Null, Value::Null];
        };
        let is_row_id = |number| source.has_row_id && source.id.as_deref() == Some(number);
        let number = source.room_number().filter(|&number| !is_row_id(number));
        let name = source.name.as_deref().filter(|name| !name.trim().is_empty()).or(number);
        [name, number.filter(|&number| Some(number) != name)].map(|text| self.label(text))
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
        let properties = json!({
            "category": self.model.venue.category, "restriction": null,
            "name": self.label(self.model.venue.name.as_deref()), "alt_name": null,
            "hours": null, "phone": null, "website": null,
            "display_point": self.point(self.all.outline.centre()), "address_id": self.ids.hashed("address", ""),
        });
        let outline = self.polygons(std::slice::from_ref(&self.all.outline));
        (self.ids.hashed("venue", ""), outline, properties)
    }

    fn buildings(&self) -> impl Iterator<Item = Feature> {
        self.all.buildings.iter().zip(&self.buildings).map(|(building, id)| {
            let venue = self.model.venue.name.as_deref().filter(|_| self.buildings.len() == 1);
            let properties = json!({
                "name": self.label(building.name.as_deref().or(venue)), "alt_name": null, "category": "unspecified",
                "restriction": null, "display_point": self.point(building.point), "address_id": null,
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
        self.all.levels.iter().zip(&self.levels).map(|(level, id)| {
            let label = Some(&level.label).filter(|label| !label.trim().is_empty()).cloned().unwrap_or(level.ordinal.to_string());
            let name = if self.language.starts_with("en") { Level::called(&label).replacen("level", "Level", 1) } else { label.clone() };
            let properties = json!({
                "category": "unspecified", "restriction": null, "outdoor": false, "ordinal": level.ordinal,
                "name": self.label(Some(&name)), "short_name": self.label(Some(&label)),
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
            let is_restricted = source.and_then(|source| source.rules.as_deref()).is_some_and(|rules| rules.restriction != Restriction::Public);
            let [name, alt_name] = self.names(source);
            let properties = json!({
                "category": category(unit), "restriction": is_restricted.then_some("restricted"), "accessibility": null,
                "name": name, "alt_name": alt_name, "display_point": self.point(unit.point), "level_id": self.levels[unit.level],
            });
            (id.clone(), self.polygons(&unit.outline), properties)
        })
    }

    fn openings(&self) -> impl Iterator<Item = Feature> {
        self.all.openings.iter().zip(&self.openings).map(|(opening, id)| {
            let rules = opening.source.and_then(|source| source.rules.as_deref());
            let control = rules.and_then(|rules| match rules.restriction {
                Restriction::Public => None,
                Restriction::Closed => Some(["outofservice"]),
                _ => Some(["keyaccess"]),
            });
            let door = (!opening.has_leaf).then(|| json!({"type": "open", "automatic": false, "material": null}));
            let properties = json!({
                "category": opening.category, "accessibility": null, "access_control": control, "door": door,
                "name": self.label(opening.source.and_then(|source| source.name.as_deref())), "alt_name": null,
                "display_point": null, "level_id": self.levels[opening.level],
            });
            let line = Vec::from_iter(opening.line.iter().map(|&point| self.position(point)));
            (id.clone(), json!({"type": "LineString", "coordinates": line}), properties)
        })
    }

    /// One in each room, for its occupant to refer to.
    fn anchors(&self) -> impl Iterator<Item = Feature> {
        self.each_unit().filter(|(unit, _)| unit.cell.kind == CellKind::Room).map(|(unit, id)| {
            let properties = json!({"address_id": null, "unit_id": id});
            (self.ids.hashed("anchor", id), self.point(unit.point), properties)
        })
    }

    fn amenities(&self) -> impl Iterator<Item = Feature> {
        let is_sought =
            |unit: &Unit| unit.cell.kind.is_vertical() || category(unit).starts_with("restroom");
        self.each_unit().filter(move |(unit, _)| is_sought(unit)).map(|(unit, id)| {
            let properties = json!({
                "category": category(unit), "accessibility": null, "name": null, "alt_name": null, "hours": null,
                "phone": null, "website": null, "unit_ids": [id], "address_id": null, "correlation_id": null,
            });
            (self.ids.hashed("amenity", id), self.point(unit.point), properties)
        })
    }

    fn relationships(&self) -> impl Iterator<Item = Feature> {
        self.all.relationships.iter().zip(&self.relationships).map(|(relationship, id)| {
            let [origin, destination] = relationship.ends.map(|end| end.map(|unit| json!({"id": self.units[unit], "feature_type": "unit"})));
            let properties = json!({
                "category": relationship.kind.map_or("traversal", CellKind::name),
                "direction": if relationship.is_directed { "directed" } else { "undirected" },
                "origin": origin, "destination": destination, "hours": null,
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
