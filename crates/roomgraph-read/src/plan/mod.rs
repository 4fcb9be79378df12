//! Turns the records of a plan into features, independently of the file format.

pub mod attributes;
pub(crate) mod column_types;
mod contradicted_layer_name;
mod guess;
pub(crate) mod layer_name;
mod pedestrian;
mod rings;
pub(crate) mod rules;
mod table;

use crate::axes::{self, Convention};
use crate::limits::MAX_PLAN_VERTICES;
use attributes::{Meaning, Values, meaning};
use contradicted_layer_name::{StatedType, is_contradicted};
use itertools::Itertools;
use rayon::prelude::*;
use roomgraph_model::source::attributes::Attributes;
use roomgraph_model::{
    Building, CellKind, Code, Diagnostic, Feature, Geometry, LevelName, Options, Role, Source,
};
use roomgraph_rules::categories::mapped_role;
use roomgraph_rules::level_label;
use roomgraph_rules::lexicon::vocabulary;
use rustc_hash::{FxHashMap, FxHashSet};

use layer_name::NameHints;
pub(crate) use rings::nested_rings;
use std::collections::BTreeMap;
use std::sync::Arc;
pub use table::{Record, Stated, Table};

/// The number of records that one parallel task handles.
const RUN: usize = 4096;

struct Interpreter<'a> {
    file: &'a Arc<str>,
    hints: NameHints,
    meanings: FxHashMap<&'a str, Option<(Meaning, usize)>>,
    is_outdoor: bool,
    options: &'a Options,
}

/// A cache of the meaning of attribute values that many records share.
#[derive(Default)]
struct Known<'a> {
    roles: FxHashMap<&'a str, Option<Role>>,
    levels: FxHashMap<&'a str, Vec<LevelName>>,
}

/// The building that the records describe. If a record has no type or level, the name of its layer or
/// file supplies it.
pub fn building(mut table: Table, options: &Options) -> Building {
    let mut building = match pedestrian::is_network(&table) {
        true => pedestrian::building(&table),
        false => interpret(&mut table, options),
    };
    table.records.into_par_iter().for_each(drop);
    building.diagnostics.splice(..0, table.notes);
    let Table { format, crs, units, venue, .. } = table;
    let mut building = Building { format, crs, units, venue, ..building };
    axes::normalise(&mut building, Convention::Plan, options);
    building
}

fn interpret(table: &mut Table, options: &Options) -> Building {
    let [of_file, of_layer] =
        [table.stem(), table.layer.as_deref().unwrap_or_default()].map(NameHints::read);
    let hints = match table.format.as_str() {
        "GeoPackage" => NameHints { level: of_layer.level.or(of_file.level), role: of_layer.role },
        _ => of_file.or(of_layer),
    };
    let (file, records) = (table.file.clone(), &mut table.records);
    let take_geometry = |r: &mut Record| std::mem::replace(&mut r.geometry, Err(String::new()));
    let geometries: Vec<_> = records.par_iter_mut().map(take_geometry).collect();
    let typed_attributes: Vec<_> =
        records.iter_mut().map(|record| std::mem::take(&mut record.typed_attributes)).collect();
    let keys = keys(records);
    let options = &*attributes::left_by_joins(options, &keys);
    let mut meanings = keys.into_iter().map(|key| (key, meaning(key, options))).collect();
    if !table.is_translated {
        let note = guess::meanings(records, &mut meanings, &hints, options);
        table.notes.extend(note.map(|note| note.in_file(&file)));
    }
    let mut interpreter =
        Interpreter { file: &file, hints, meanings, is_outdoor: table.is_outdoor, options };
    let contradicted = interpreter.hints.role.filter(|&role| {
        !table.is_translated
            && is_contradicted(role, interpreter.stated_types(records, &geometries))
    });
    if let Some(role) = contradicted {
        let message = format!(
            "the name of the file or layer does not give its features the type {}, as they state others",
            role.name()
        );
        let note = Diagnostic::new(Code::TypeAssumed, message).in_file(&file);
        table.notes.extend((!options.is_companion).then_some(note));
        interpreter.hints.role = None;
    }
    let parts = records.par_iter().zip(typed_attributes).zip(geometries);
    let made = parts.map_init(Known::default, |known, ((record, typed_attributes), geometry)| {
        interpreter.feature(record, typed_attributes, geometry.and_then(within_limits), known)
    });
    let (features, notes): (Vec<Option<Feature>>, Vec<Vec<Diagnostic>>) = made.unzip();

    let attributes = interpreter.attributes_used();
    let mut building = Building { file: file.clone(), attributes, ..Building::default() };
    // Unlike `flatten`, this keeps the features where they are.
    #[allow(clippy::filter_map_identity)]
    let features = features.into_iter().filter_map(|feature| feature).collect();
    (building.features, building.diagnostics) = (features, notes.into_iter().flatten().collect());
    let sites = building.features.iter().filter_map(|feature| feature.site).max();
    building.sites.resize(sites.map_or(0, |last| last.0 + 1), Default::default());
    if options.is_companion {
        return building;
    }
    building.diagnostics.extend(ignored(&building));
    let is_typed_by_name = |f: &&Feature| {
        let is_stated = |word: &String| interpreter.role_of(word) == Some(f.role);
        !table.is_translated
            && Some(f.role) == interpreter.hints.role
            && !f.words.iter().any(is_stated)
    };
    let typed_by_name: Vec<&Feature> = building.features.iter().filter(is_typed_by_name).collect();
    if let Some(first) = typed_by_name.first() {
        let (role, count) = (first.role.name(), typed_by_name.len());
        let message =
            format!("features given the type {role} by the name of the file or layer: {count}");
        building.diagnostics.push(Diagnostic::new(Code::TypeAssumed, message).in_file(&file));
    }
    building
}

/// The names of all attributes.
fn keys<'a>(records: &'a [Record]) -> FxHashSet<&'a str> {
    let of_run = |run: &'a [Record]| -> FxHashSet<&str> {
        run.iter().flat_map(|record| &record.attributes).map(|(key, _)| &**key).collect()
    };
    records.par_chunks(RUN).flat_map_iter(of_run).collect()
}

fn within_limits(geometry: Geometry) -> Result<Geometry, String> {
    let count: usize = match &geometry {
        Geometry::Points(points) => points.len(),
        Geometry::Lines(lines) => lines.iter().map(Vec::len).sum(),
        Geometry::Polygons(polygons) => polygons.iter().flatten().map(Vec::len).sum(),
        _ => 0,
    };
    match count > MAX_PLAN_VERTICES {
        true => Err(format!("it has {count} vertices, over the limit of {MAX_PLAN_VERTICES}")),
        false => Ok(geometry),
    }
}

fn ignored(building: &Building) -> Option<Diagnostic> {
    let others = building.features.iter().filter(|f| f.role == Role::Other);
    let counts = others.counts_by(|f| f.words.first().map_or("no type", String::as_str));
    let list = counts.iter().sorted().take(10).map(|(word, n)| format!("{n} {word:?}")).join(", ");
    let more = if counts.len() > 10 { " and others" } else { "" };
    let message = format!(
        "features that are no space, door, window, wall or obstacle are left out: {list}{more}"
    );
    (!counts.is_empty()).then(|| Diagnostic::new(Code::Ignored, message).in_file(&building.file))
}

impl<'a> Interpreter<'a> {
    fn attributes_used(&self) -> BTreeMap<String, String> {
        let used = self.meanings.iter().filter_map(|(key, meaning)| Some(((*meaning)?, *key)));
        let names = used.sorted().map(|((meaning, _), key)| (meaning.name(), key)).into_group_map();
        names.into_iter().map(|(meaning, keys)| (meaning.to_owned(), keys.join(", "))).collect()
    }

    /// The record's values that have a meaning, in the order of the file.
    fn known(&self, record: &'a Record) -> impl Iterator<Item = rules::Value<'a>> {
        let attributes = record.attributes.iter();
        attributes.filter_map(|(key, value)| Some(((*self.meanings.get(&**key)?)?, &**value)))
    }

    fn role_of(&self, word: &str) -> Option<Role> {
        mapped_role(word.trim(), self.options).or_else(|| vocabulary::role(word))
    }

    /// The type that each record states for itself.
    fn stated_types(
        &self,
        records: &'a [Record],
        geometries: &[Result<Geometry, String>],
    ) -> impl Iterator<Item = StatedType> {
        records.iter().zip(geometries).map(move |(record, geometry)| {
            let texts = |wanted: Meaning| {
                let known = self.known(record).filter(move |((meaning, _), _)| *meaning == wanted);
                known.map(|(_, value)| value)
            };
            let room = |text| vocabulary::purpose(text).map(|_| Role::Space(Some(CellKind::Room)));
            let space =
                |text| vocabulary::kind(text).map(|kind| Role::Space(Some(kind))).or(room(text));
            StatedType {
                is_polygon: matches!(geometry, Ok(Geometry::Polygons(_))),
                by_type: texts(Meaning::Type).find_map(|word| self.role_of(word).or(room(word))),
                by_name: texts(Meaning::Name).find_map(space),
            }
        })
    }

    fn feature(
        &self,
        record: &'a Record,
        typed_attributes: Attributes,
        geometry: Result<Geometry, String>,
        Known { roles, levels }: &mut Known<'a>,
    ) -> (Option<Feature>, Vec<Diagnostic>) {
        let values = Values::new(self.known(record).filter(|(_, value)| !value.trim().is_empty()));

        // A column such as `fid` only counts rows: the format's own id is the better one.
        let stated_id =
            values.0.first().filter(|(rank, _)| *rank == (Meaning::Id, 0)).map(|(_, id)| *id);
        let id =
            stated_id.or(record.id.as_deref()).or(values.first(Meaning::Id)).map(str::to_owned);
        let name = values.first(Meaning::Name).map(str::to_owned);
        let (source, mut notes) =
            (Source::new(self.file.clone(), record.place, id, name), Vec::new());
        let number = values.0.iter().find(|((meaning, rank), _)| {
            *meaning == Meaning::Name && attributes::is_room_number(*rank)
        });
        let is_counter = |((meaning, rank), _): &(_, &str)| {
            *meaning == Meaning::Id && attributes::is_row_number(*rank)
        };
        let has_row_id = stated_id.is_none()
            && match &record.id {
                Some(id) => id.parse::<u32>().is_ok(),
                None => values.0.first().is_some_and(is_counter),
            };
        let number = number.map(|(_, number)| (*number).to_owned());
        let source = Source { number, has_row_id, attributes: typed_attributes, ..source };
        let source = rules::apply(source, values.0.iter().copied(), &mut notes);
        let source = Arc::new(rules::with_stated(source, record.stated.as_deref()));
        let role_of = |word: &'a str| *roles.entry(word).or_insert_with(|| self.role_of(word));
        let types = || values.all(Meaning::Type);
        let mapped = |word| mapped_role(word, self.options);
        let stated: Vec<Role> = match &record.stated {
            Some(stated) => vec![types().find_map(mapped).unwrap_or(stated.role)],
            None => types().filter_map(role_of).collect(),
        };
        let mut words = Vec::with_capacity(types().count());
        words.extend(types().map(str::to_owned));
        let geometry = match geometry {
            Ok(geometry) => geometry,
            Err(cause) => {
                return (None, vec![self.unusable(&source, stated.first().copied(), &cause)]);
            }
        };
        let (role, geometry) = match &record.stated {
            Some(_) => (stated[0], geometry),
            None if self.is_outdoor
                && matches!(geometry, Geometry::Lines(_))
                && !record.is_set("area") =>
            {
                (Role::Other, geometry)
            }
            None => self.role(&stated, !words.is_empty(), &source, geometry),
        };

        let is_used = !matches!(
            role,
            Role::Other | Role::Outline | Role::Label | Role::Footway { is_indoors: false, .. }
        );
        if !is_used {
            notes.clear();
        }
        let mut length = |meaning: Meaning| {
            let text = values.first(meaning)?;
            let value = text.trim().trim_end_matches(" m").replace(',', ".").parse().ok();
            let value = value.filter(|value: &f64| value.is_finite());
            if value.is_none() && is_used {
                let name = meaning.name();
                let message = format!("the {name} of {source} is not used: {text:?} is no number");
                notes.push(Diagnostic::new(Code::BadValue, message).about(&source));
            }
            value
        };
        let [elevation, height, width, radius] =
            [Meaning::Elevation, Meaning::Height, Meaning::Width, Meaning::Radius].map(&mut length);
        let elevation = elevation.or(record.z);
        let specified = record.stated.as_deref();
        let parsed =
            |text| levels.entry(text).or_insert_with(|| level_label::parse_list(text)).clone();
        let listed =
            record.level.clone().filter(|_| !self.options.attributes.contains_key("level"));
        let levels = (listed.map(|level| vec![level]))
            .or_else(|| values.first(Meaning::Level).map(parsed))
            .or(specified.map(|stated| stated.levels.clone()).filter(|levels| !levels.is_empty()))
            .unwrap_or_else(|| Vec::from_iter(self.hints.level.clone()));
        let entry = specified.map(|stated| stated.entry).unwrap_or_default();
        let site = specified.and_then(|stated| stated.site);
        let feature =
            Feature { words, levels, entry, site, ..Feature::new(source, role, geometry) };
        (Some(Feature { elevation, height, width, radius, ..feature }), notes)
    }

    fn unusable(&self, source: &Source, stated: Option<Role>, cause: &str) -> Diagnostic {
        let role = stated.or(self.hints.role).unwrap_or(Role::Space(None));
        let is_room = role.is_space() && !self.options.is_companion;
        let code = if is_room { Code::RoomDropped } else { Code::BadGeometry };
        Diagnostic::new(code, format!("{} {source} is left out: {cause}", role.name()))
            .about(source)
    }

    /// The role according to the type attributes, the layer name or the feature's name. Without any of
    /// these, a polygon is a room and a point or line is a door.
    fn role(
        &self,
        stated: &[Role],
        has_type: bool,
        source: &Source,
        geometry: Geometry,
    ) -> (Role, Geometry) {
        let is_ring = |line: &Vec<_>| line.len() > 3 && line.first() == line.last();
        let specific = stated.iter().find(|role| {
            !matches!(role, Role::Space(None) | Role::Other | Role::Outline | Role::Label)
        });
        let stated = specific.or(stated.first()).copied();
        let numbered = |name: &str| {
            let word = name.trim_matches(|c: char| !c.is_alphabetic());
            (word.len() > 1 && word.chars().all(char::is_alphabetic))
                .then(|| vocabulary::role(word))?
        };
        let by_name = || {
            let roles =
                [&source.name, &source.id].into_iter().flatten().filter_map(|name| numbered(name));
            roles.into_iter().find(|role| matches!(role, Role::Door | Role::Window | Role::Wall))
        };
        // In a file of doors, a type such as "office" tells where the door leads.
        let of_file =
            self.hints.role.filter(|role| role.is_doorway() && stated.is_none_or(Role::is_space));
        let is_points = matches!(geometry, Geometry::Points(_));
        let hinted = self.hints.role.filter(|role| !role.is_space() || !is_points);
        let role =
            of_file.or(stated).or(hinted).or_else(|| if has_type { None } else { by_name() });
        match (role, geometry) {
            (None | Some(Role::Space(_)), Geometry::Lines(lines)) if lines.iter().all(is_ring) => (
                role.unwrap_or(Role::Space(None)),
                Geometry::Polygons(lines.into_iter().map(|ring| vec![ring]).collect()),
            ),
            (Some(role), geometry) => (role, geometry),
            (None, geometry @ (Geometry::Polygons(_) | Geometry::Solid(_))) => {
                (Role::Space(None), geometry)
            }
            (None, geometry) => (if has_type { Role::Other } else { Role::Door }, geometry),
        }
    }
}
