//! Reads CityJSON 1.1 and 2.0, also as a sequence of features.

mod geometry;

use crate::axes::{self, Convention};
use crate::file::text::{TextFile, count_lines};
use crate::formats::citygml::codes::{Class, flight_kind, room_kind};
use crate::plan::attributes::{Meaning, Values, mapped, meaning};
use crate::plan::rules;
use crate::syntax::json::{self, Object, parse};
use crate::unclassified;
use geometry::{Shape, Space};
use roomgraph_geometry::crs::Crs;
use roomgraph_model::source::attributes::Attributes;
use roomgraph_model::source::site::{Site, SiteId};
use roomgraph_model::{
    Building, Code, Diagnostic, Error, ErrorKind, Feature, Geometry, LevelName, Options, Place,
    Role, Source,
};
use roomgraph_rules::categories::mapped_role;
use roomgraph_rules::level_label;
use rustc_hash::{FxHashMap, FxHashSet};
use serde_json::value::RawValue;
use std::borrow::Cow;
use std::sync::Arc;

/// Real objects have a handful of ancestors.
const MAX_ANCESTORS: usize = 64;

struct CityObject<'a> {
    id: Cow<'a, str>,
    class: Option<Class>,
    line: u64,
    parents: Vec<String>,
    attributes: Vec<(Cow<'a, str>, Cow<'a, str>)>,
    typed_attributes: Attributes,
    geometry: Option<&'a RawValue>,
    /// The position of the vertices that its geometry refers to.
    space: usize,
}

impl CityObject<'_> {
    fn get(&self, name: &str) -> Option<&str> {
        let (_, value) = self.attributes.iter().find(|(key, _)| key.eq_ignore_ascii_case(name))?;
        Some(value)
    }
}

pub(crate) fn read(file: &TextFile, options: &Options) -> Result<Building, Error> {
    let mut building = Building { file: file.name.clone(), ..Building::default() };
    let text = file.decode(None, options, &mut building.diagnostics)?;
    let (mut objects, mut spaces, mut head) = (Vec::new(), Vec::new(), None);
    let (mut line, mut counted) = (1, 0);
    for value in serde_json::Deserializer::from_str(&text).into_iter::<&RawValue>() {
        let value = value.map_err(|error| json::malformed(file, &error))?;
        let document = Object::of(value).unwrap_or_default();
        let head = head.get_or_insert_with(|| Object::of(value).unwrap_or_default());
        spaces.push(Space::new(head, &document).map_err(|cause| file.error(cause))?);
        for (id, value) in document.object("CityObjects").0 {
            let start = value.get().as_ptr().addr() - text.as_ptr().addr();
            (line, counted) = (line + count_lines(&text.as_bytes()[counted..start]), start);
            objects.push(object(id, value, line, spaces.len() - 1));
        }
    }
    let head = head.unwrap_or_default();
    let version = head.scalar("version").unwrap_or_default();
    building.format = format!("CityJSON {version}").trim_end().to_owned();
    let system = head.object("metadata").scalar("referenceSystem");
    building.crs = system.map(|name| Crs::named(&name));

    let keys = objects.iter().flat_map(|object| &object.attributes);
    building.attributes.extend(keys.filter_map(|(key, _)| mapped(key, options)));

    let named = objects.iter().map(|object| (&*object.id, object)).collect();
    let mut assembler = Assembler { named, sites: FxHashMap::default(), building, options };
    let has_rooms = objects.iter().any(|object| object.class == Some(Class::Room));
    for object in &objects {
        assembler.add(object, &spaces[object.space], has_rooms);
    }
    let mut building = assembler.building;
    if !building.features.iter().any(|feature| feature.role.is_space()) {
        let cause = "this CityJSON has no interior: it has no BuildingRoom";
        return Err(file.error(cause).of_kind(ErrorKind::NoInterior));
    }
    if !has_rooms {
        let message = "the file has no rooms, so its building units are taken for rooms";
        building.diagnostics.push(Diagnostic::new(Code::PartsAsRooms, message).in_file(&file.name));
    }
    axes::normalise(&mut building, Convention::CityJson, options);
    Ok(building)
}

fn object<'a>(id: Cow<'a, str>, value: &'a RawValue, line: u64, space: usize) -> CityObject<'a> {
    let object = Object::of(value).unwrap_or_default();
    let kind = object.scalar("type").unwrap_or_default();
    let attributes = object.object("attributes").0;
    let mut typed_attributes = Attributes::default();
    attributes.iter().for_each(|(key, value)| json::keep(key, value, &mut typed_attributes));
    let texts = attributes.into_iter().filter_map(|(key, value)| Some((key, json::text(value)?)));
    CityObject {
        id,
        typed_attributes,
        class: match kind.trim_start_matches('+') {
            "BuildingStorey" => Some(Class::Storey),
            "TunnelHollowSpace" => Some(Class::Room),
            kind => Class::of(kind),
        },
        line,
        parents: object.get("parents").and_then(|parents| parse(parents).ok()).unwrap_or_default(),
        attributes: texts.collect(),
        geometry: object.get("geometry"),
        space,
    }
}

struct Assembler<'a> {
    named: FxHashMap<&'a str, &'a CityObject<'a>>,
    sites: FxHashMap<&'a str, SiteId>,
    building: Building,
    options: &'a Options,
}

impl<'a> Assembler<'a> {
    /// The object and its ancestors, the nearest first.
    fn lineage(&self, object: &'a CityObject) -> Vec<&'a CityObject<'a>> {
        let (mut all, mut seen, mut done) = (vec![object], FxHashSet::default(), 0);
        while let Some(next) = all.get(done).filter(|_| done < MAX_ANCESTORS) {
            let parents = next.parents.iter().filter(|id| seen.insert(*id));
            all.extend(parents.filter_map(|id| self.named.get(id.as_str())).collect::<Vec<_>>());
            done += 1;
        }
        all
    }

    fn site(&mut self, lineage: &[&'a CityObject]) -> Option<SiteId> {
        let whole = lineage.iter().rfind(|object| object.class == Some(Class::Building))?;
        Some(*self.sites.entry(&whole.id).or_insert_with(|| {
            let below = whole.get("storeysBelowGround").and_then(|count| count.parse().ok());
            self.building.sites.push(Site {
                name: Some(whole.get("name").unwrap_or(&whole.id).to_owned()),
                terrain: None,
                ground_storey: None,
                storeys_below_ground: below.filter(|&n| n < 100),
            });
            SiteId(self.building.sites.len() - 1)
        }))
    }

    fn add(&mut self, object: &'a CityObject, space: &Space, has_rooms: bool) {
        let options = self.options;
        let texts = || object.attributes.iter().map(|(key, value)| (key, &**value));
        let known = texts().filter_map(|(key, text)| Some((meaning(key, options)?, text)));
        let values = Values::new(known);
        let types = values.all(Meaning::Type).flat_map(|words| words.split(';'));
        let words: Vec<String> = types.map(str::to_owned).collect();
        let name = values.first(Meaning::Name).map(str::to_owned);
        let role = match object.class {
            Some(class) if class == if has_rooms { Class::Room } else { Class::Unit } => {
                let mapped = words.iter().find_map(|word| mapped_role(word, options));
                Some(mapped.unwrap_or(Role::Space(words.iter().find_map(|code| room_kind(code)))))
            }
            Some(Class::Door) => Some(Role::Door),
            Some(Class::Installation) => {
                let classes = texts().filter(|(_, text)| text.starts_with("Ifc"));
                let classes = classes.map(|(_, text)| text.to_owned());
                let texts = Vec::from_iter(classes.chain(words.clone()).chain(name.clone()));
                let opening = unclassified::named(texts.iter())
                    .filter(|role| !matches!(role, Role::Flight(_)));
                opening.or(flight_kind(&words, texts.iter()).map(Role::Flight))
            }
            Some(Class::Furniture) => options.furniture_role(),
            _ => None,
        };
        // Of all else only the doors count, so its geometry is parsed only if it names one.
        let names_door = |geometry: &RawValue| geometry.get().contains("\"Door\"");
        if role.is_none() && !object.geometry.is_some_and(names_door) {
            return;
        }
        let lineage = self.lineage(object);
        let site = self.site(&lineage);
        let notes = &mut self.building.diagnostics;
        let source_of =
            |id, name| Source::new(self.building.file.clone(), Place::Line(object.line), id, name);
        let source = source_of(Some(object.id.to_string()), name);
        let source = Source { attributes: object.typed_attributes.clone(), ..source };
        let source = Arc::new(rules::apply(source, values.0.iter().copied(), notes));
        let shape = object.geometry.map_or(Ok(Shape::default()), |geometry| space.shape(geometry));
        let shape = shape.unwrap_or_else(|cause| {
            let message = format!("the geometry of {source} is left out: {cause}");
            notes.push(Diagnostic::new(Code::BadGeometry, message).about(&source));
            Shape::default()
        });
        if let Some(role @ (Role::Door | Role::Window)) = role
            && object.class == Some(Class::Installation)
            && !unclassified::fits(role, &shape.faces)
        {
            notes.extend(unclassified::wrong_size(&source, role));
            return;
        }
        let features = &mut self.building.features;
        for (surface, faces) in shape.surfaces.into_iter().filter(|(_, faces)| !faces.is_empty()) {
            let surface_source = || Arc::new(source_of(surface.id.clone(), surface.name.clone()));
            let is_of_room = role.is_some_and(Role::is_space);
            let (role, source) = match Class::of(&surface.kind) {
                Some(Class::Door) if role != Some(Role::Door) => (Role::Door, surface_source()),
                Some(Class::Closure) if is_of_room => (Role::Closure, surface_source()),
                Some(Class::Window) if is_of_room => (Role::Window, surface_source()),
                Some(Class::Wall) if is_of_room => (Role::Wall, source.clone()),
                _ => continue,
            };
            // One semantic surface may stand for all the doors of a room.
            let parts = if role == Role::Door { geometry::connected(faces) } else { vec![faces] };
            features.extend(parts.into_iter().map(|faces| Feature {
                site,
                ..Feature::new(source.clone(), role, Geometry::surfaces(&faces))
            }));
        }
        let storey = lineage.iter().find(|object| object.class == Some(Class::Storey));
        let Some(role) = role else { return };
        let stated = values.first(Meaning::Level).map(level_label::parse);
        let level = storey.map(|storey| level(storey)).or(stated).filter(|_| role.is_space());
        let geometry = if shape.is_solid { Geometry::solid } else { Geometry::surfaces };
        let feature = Feature::new(source, role, geometry(&shape.faces));
        features.push(Feature { words, site, levels: Vec::from_iter(level), ..feature });
    }
}

fn level(storey: &CityObject) -> LevelName {
    let number = ["sortKey", "level", "storeyNumber"].into_iter().find_map(|name| storey.get(name));
    let name = level_label::parse(storey.get("name").or(number).unwrap_or(&storey.id));
    // The digits of an id say nothing.
    let by_name = name.ordinal.filter(|_| storey.get("name").is_some());
    let by_number = number.and_then(|number| level_label::parse(number).ordinal);
    LevelName { ordinal: by_name.or(by_number), ..name }
}
