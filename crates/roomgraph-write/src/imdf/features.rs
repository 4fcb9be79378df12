//! The features of each type, with every property that the specification lists for it.

use super::ids::Ids;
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

/// Its id, its geometry and its properties.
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

/// One that the source states stays, unless the space has become another kind since.
fn category<'a>(unit: &Unit<'a>) -> &'a str {
    let stated = unit.cell.sources.first().and_then(|own| own.attributes.get("category"));
    let stated =
        stated.and_then(|own| if let Attribute::Text(text) = own { Some(text) } else { None });
    let is_for_passing = |own: &str| imdf_categories::has(PASSED_THROUGH, own);
    let is_for_staying = |own: &str| {
        imdf_categories::has(imdf_categories::UNIT, own)
            && !is_for_passing(own)
            && !imdf_categories::has(NO_ROOM, own)
    };
    match (unit.cell.kind, unit.cell.purpose) {
        (CellKind::Corridor, _) => stated.filter(|own| is_for_passing(own)).unwrap_or("walkway"),
        (CellKind::Void, _) => "opentobelow",
        (kind, _) if kind.is_vertical() => kind.name(),
        (_, purpose) => stated.filter(|own| is_for_staying(own)).unwrap_or(match purpose {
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

const PASSED_THROUGH: &str =
    "footbridge lobby movingwalkway platform unenclosedarea walkway walkway.island";
const NO_ROOM: &str = "brick column concrete drywall elevator escalator glass opentobelow ramp stairs steps structure vegetation wood";

impl<'a> Writer<'a> {
    pub fn new(model: &'a IndoorModel, all: &'a ImdfMapping<'a>) -> io::Result<Self> {
        let degrees = model
            .frame
            .degrees()
            .filter(|own| all.outline.vertices().all(|point| own(point.at(0.0)).is_some()));
        let degrees = Box::new(
            degrees.ok_or_else(|| io::Error::other("the model cannot be projected to WGS 84"))?,
        );
        let mut ids = Ids::new(model.venue.id_seed.as_deref().unwrap_or_default());
        let of_level = |own: &roomgraph_model::answers::imdf::Level| {
            format!("{}@{}", all.buildings[own.building].key, own.label)
        };
        Ok(Self {
            language: model.venue.language.as_deref().unwrap_or("en"),
            buildings: all.buildings.iter().map(|own| ids.unique("building", &own.key)).collect(),
            levels: all.levels.iter().map(|own| ids.unique("level", &of_level(own))).collect(),
            units: all.units.iter().map(|own| ids.unique("unit", &own.key)).collect(),
            openings: all.openings.iter().map(|own| ids.unique("opening", &own.key)).collect(),
            relationships: all
                .relationships
                .iter()
                .map(|own| ids.unique("relationship", &own.key))
                .collect(),
            model,
            all,
            degrees,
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

    /// Nine places of a degree are a tenth of a millimetre.
    fn position(&self, point: Xy) -> Value {
        json!((self.degrees)(point.at(0.0)).map(|own| [own.x, own.y].map(|v| rounded(v, 9))))
    }

    fn point(&self, point: Xy) -> Value {
        json!({"type": "Point", "coordinates": self.position(point)})
    }

    fn polygons(&self, parts: &[Polygon]) -> Value {
        let ring = |points: &[Xy]| {
            let mut ring = Vec::from_iter(
                points.iter().chain(points.first()).map(|&point| self.position(point)),
            );
            ring.dedup();
            ring
        };
        match &Vec::from_iter(parts.iter().map(|part| Vec::from_iter(part.open_rings().map(ring))))
            [..]
        {
            [one] => json!({"type": "Polygon", "coordinates": one}),
            all => json!({"type": "MultiPolygon", "coordinates": all}),
        }
    }

    fn label(&self, text: Option<&str>) -> Value {
        text.filter(|text| !text.trim().is_empty())
            .map_or(Value::Null, |text| json!({self.language: text}))
    }

    /// A number stands in for a missing name, and else is the other name.
    fn names(&self, source: Option<&Source>) -> [Value; 2] {
        let source = source.filter(|own| !own.is_inferred);
        let number = source.and_then(|own| {
            own.room_number().filter(|&number| !own.has_row_id || own.id.as_deref() != Some(number))
        });
        let name = source
            .and_then(|own| own.name.as_deref())
            .filter(|name| !name.trim().is_empty())
            .or(number);
        [name, number.filter(|&number| Some(number) != name)].map(|text| self.label(text))
    }

    fn address(&self) -> Feature {
        let own = &self.model.venue;
        let properties = json!({
            "address": own.address, "unit": null, "locality": own.locality,
            "province": own.province.as_ref().filter(|code| !code.is_empty()), "country": own.country,
            "postal_code": own.postal_code, "postal_code_ext": null, "postal_code_vanity": null,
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
        (
            self.ids.hashed("venue", ""),
            self.polygons(std::slice::from_ref(&self.all.outline)),
            properties,
        )
    }

    fn buildings(&self) -> impl Iterator<Item = Feature> {
        self.all.buildings.iter().zip(&self.buildings).map(|(own, id)| {
            let venue = self.model.venue.name.as_deref().filter(|_| self.buildings.len() == 1);
            let properties = json!({
                "name": self.label(own.name.as_deref().or(venue)), "alt_name": null, "category": "unspecified",
                "restriction": null, "display_point": self.point(own.point), "address_id": null,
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
        self.all.levels.iter().zip(&self.levels).map(|(own, id)| {
            let label = Some(&own.label).filter(|label| !label.trim().is_empty()).cloned().unwrap_or(own.ordinal.to_string());
            let name = if self.language.starts_with("en") { Level::called(&label).replacen("level", "Level", 1) } else { label.clone() };
            let properties = json!({
                "category": "unspecified", "restriction": null, "outdoor": false, "ordinal": own.ordinal,
                "name": self.label(Some(&name)), "short_name": self.label(Some(&label)),
                "display_point": self.point(own.point), "address_id": null, "building_ids": [self.buildings[own.building]],
            });
            (id.clone(), self.polygons(&own.outline), properties)
        })
    }

    fn each_unit(&self) -> impl Iterator<Item = (&Unit<'a>, &String)> {
        self.all.units.iter().zip(&self.units)
    }

    fn units(&self) -> impl Iterator<Item = Feature> {
        self.each_unit().map(|(own, id)| {
            let source = own.cell.sources.first().map(|source| &**source);
            let is_restricted = source.and_then(|own| own.rules.as_deref()).is_some_and(|rules| rules.restriction != Restriction::Public);
            let [name, alt_name] = self.names(source);
            let properties = json!({
                "category": category(own), "restriction": is_restricted.then_some("restricted"), "accessibility": null,
                "name": name, "alt_name": alt_name, "display_point": self.point(own.point), "level_id": self.levels[own.level],
            });
            (id.clone(), self.polygons(&own.outline), properties)
        })
    }

    fn openings(&self) -> impl Iterator<Item = Feature> {
        self.all.openings.iter().zip(&self.openings).map(|(own, id)| {
            let rules = own.source.and_then(|source| source.rules.as_deref());
            let control = rules.and_then(|own| match own.restriction {
                Restriction::Public => None,
                Restriction::Closed => Some(["outofservice"]),
                _ => Some(["keyaccess"]),
            });
            let door = (!own.has_leaf).then(|| json!({"type": "open", "automatic": false, "material": null}));
            let properties = json!({
                "category": own.category, "accessibility": null, "access_control": control, "door": door,
                "name": self.label(own.source.and_then(|source| source.name.as_deref())), "alt_name": null,
                "display_point": null, "level_id": self.levels[own.level],
            });
            let line = Vec::from_iter(own.line.iter().map(|&point| self.position(point)));
            (id.clone(), json!({"type": "LineString", "coordinates": line}), properties)
        })
    }

    /// One in each room, for its occupant to refer to.
    fn anchors(&self) -> impl Iterator<Item = Feature> {
        self.each_unit().filter(|(own, _)| own.cell.kind == CellKind::Room).map(|(own, id)| {
            (
                self.ids.hashed("anchor", id),
                self.point(own.point),
                json!({"address_id": null, "unit_id": id}),
            )
        })
    }

    fn amenities(&self) -> impl Iterator<Item = Feature> {
        let is_sought =
            |own: &Unit| own.cell.kind.is_vertical() || category(own).starts_with("restroom");
        self.each_unit().filter(move |(own, _)| is_sought(own)).map(|(own, id)| {
            let properties = json!({
                "category": category(own), "accessibility": null, "name": null, "alt_name": null, "hours": null,
                "phone": null, "website": null, "unit_ids": [id], "address_id": null, "correlation_id": null,
            });
            (self.ids.hashed("amenity", id), self.point(own.point), properties)
        })
    }

    fn relationships(&self) -> impl Iterator<Item = Feature> {
        self.all.relationships.iter().zip(&self.relationships).map(|(own, id)| {
            let [origin, destination] = own.ends.map(|end| end.map(|unit| json!({"id": self.units[unit], "feature_type": "unit"})));
            let properties = json!({
                "category": own.kind.map_or("traversal", CellKind::name),
                "direction": if own.is_directed { "directed" } else { "undirected" },
                "origin": origin, "destination": destination, "hours": null,
                "intermediary": own.opening.map(|i| [json!({"id": self.openings[i], "feature_type": "opening"})]),
            });
            (id.clone(), Value::Null, properties)
        })
    }
}
