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
use attributes::{Meaning, meaning};
use contradicted_layer_name::{StatedType, is_contradicted};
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
    let mut building = Building {
        format: table.format,
        crs: table.crs,
        units: table.units,
        venue: table.venue,
        ..building
    };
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
    let geometries: Vec<_> = records
        .par_iter_mut()
        .map(|r| std::mem::replace(&mut r.geometry, Err(String::new())))
        .collect();
    let typed_attributes: Vec<_> =
        records.iter_mut().map(|record| std::mem::take(&mut record.typed_attributes)).collect();
    let keys = keys(records);
    let options = &*attributes::left_by_joins(options, &keys);
    let mut meanings = keys.into_iter().map(|key| (key, meaning(key, options))).collect();
    if !table.is_translated {
        table.notes.extend(
            guess::meanings(records, &mut meanings, &hints, options)
                .map(|note| note.in_file(&file)),
        );
    }
    let mut interpreter = Interpreter { file: &file, hints, meanings, options };
    let contradicted = interpreter.hints.role.filter(|&role| {
        !table.is_translated
            && is_contradicted(role, interpreter.stated_types(records, &geometries))
    });
    if let Some(role) = contradicted {
        let message = format!(
            "the name of the file or layer does not give its features the type {}, as they state others",
            role.name()
        );
        table.notes.push(Diagnostic::new(Code::TypeAssumed, message).in_file(&file));
        interpreter.hints.role = None;
    }
    let (features, notes): (Vec<Option<Feature>>, Vec<Vec<Diagnostic>>) = (records
        .par_iter()
        .zip(typed_attributes)
        .zip(geometries))
    .map_init(Known::default, |known, ((record, typed_attributes), geometry)| {
        interpreter.feature(record, typed_attributes, geometry.and_then(within_limits), known)
    })
    .unzip();

    let mut building = Building {
        file: file.clone(),
        attributes: interpreter.attributes_used(),
        ..Building::default()
    };
    // Unlike `flatten`, this keeps the features where they are.
    #[allow(clippy::filter_map_identity)]
    let features = features.into_iter().filter_map(|feature| feature).collect();
    (building.features, building.diagnostics) = (features, notes.into_iter().flatten().collect());
    let sites = building.features.iter().filter_map(|feature| feature.site).max();
    building.sites.resize(sites.map_or(0, |last| last.0 + 1), Default::default());
    building.diagnostics.extend(ignored(&building));
    let is_typed_by_name = |f: &&Feature| {
        let is_stated = |word: &String| interpreter.role_of(word) == Some(f.role);
        !table.is_translated
            && Some(f.role) == interpreter.hints.role
            && !f.words.iter().any(is_stated)
    };
    let typed_by_name: Vec<&Feature> = building.features.iter().filter(is_typed_by_name).collect();
    if let Some(first) = typed_by_name.first() {
        let message = format!(
            "features given the type {} by the name of the file or layer: {}",
            first.role.name(),
            typed_by_name.len()
        );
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
    let mut counts: BTreeMap<&str, usize> = BTreeMap::new();
    for feature in building.features.iter().filter(|f| f.role == Role::Other) {
        *counts.entry(feature.words.first().map_or("no type", String::as_str)).or_default() += 1;
    }
    let list: Vec<String> =
        counts.iter().take(10).map(|(word, count)| format!("{count} {word:?}")).collect();
    let more = if counts.len() > list.len() { " and others" } else { "" };
    let message = format!(
        "features that are no space, door, window, wall or obstacle are left out: {}{more}",
        list.join(", ")
    );
    (!counts.is_empty()).then(|| Diagnostic::new(Code::Ignored, message).in_file(&building.file))
}

impl<'a> Interpreter<'a> {
    fn attributes_used(&self) -> BTreeMap<String, String> {
        let mut used: Vec<_> =
            self.meanings.iter().filter_map(|(key, meaning)| Some(((*meaning)?, *key))).collect();
        used.sort_unstable();
        let names = |same: &[((Meaning, usize), &str)]| {
            same.iter().map(|(_, key)| *key).collect::<Vec<_>>().join(", ")
        };
        used.chunk_by(|a, b| a.0.0 == b.0.0)
            .map(|same| (same[0].0.0.name().to_owned(), names(same)))
            .collect()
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
                let is_it = move |key: &str| {
                    self.meanings
                        .get(key)
                        .copied()
                        .flatten()
                        .is_some_and(|meaning| meaning.0 == wanted)
                };
                record
                    .attributes
                    .iter()
                    .filter(move |(key, _)| is_it(key))
                    .map(|(_, value)| &**value)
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
        let known = record
            .attributes
            .iter()
            .filter_map(|(key, value)| Some(((*self.meanings.get(&**key)?)?, &**value)));
        let mut values: Vec<((Meaning, usize), &str)> =
            known.filter(|(_, value)| !value.trim().is_empty()).collect();
        values.sort_by_key(|(rank, _)| *rank);
        let all = |wanted: Meaning| {
            values
                .iter()
                .filter(move |((meaning, _), _)| *meaning == wanted)
                .map(|(_, value)| *value)
        };
        let first = |wanted: Meaning| all(wanted).next();

        // A column such as `fid` only counts rows: the format's own id is the better one.
        let stated_id =
            values.first().filter(|(rank, _)| *rank == (Meaning::Id, 0)).map(|(_, id)| *id);
        let id = stated_id.or(record.id.as_deref()).or(first(Meaning::Id)).map(str::to_owned);
        let name = first(Meaning::Name).map(str::to_owned);
        let (source, mut notes) =
            (Source::new(self.file.clone(), record.place, id, name), Vec::new());
        let number = values.iter().find(|((meaning, rank), _)| {
            *meaning == Meaning::Name && attributes::is_room_number(*rank)
        });
        let is_counter = |((meaning, rank), _): &(_, &str)| {
            *meaning == Meaning::Id && attributes::is_row_number(*rank)
        };
        let has_row_id = stated_id.is_none()
            && match &record.id {
                Some(id) => id.parse::<u32>().is_ok(),
                None => values.first().is_some_and(is_counter),
            };
        let source = Source {
            number: number.map(|(_, number)| (*number).to_owned()),
            has_row_id,
            attributes: typed_attributes,
            ..source
        };
        let source = rules::apply(source, values.iter().copied(), &mut notes);
        let source = Arc::new(rules::with_stated(source, record.stated.as_deref()));
        let role_of = |word: &'a str| *roles.entry(word).or_insert_with(|| self.role_of(word));
        let stated: Vec<Role> = match &record.stated {
            Some(stated) => vec![
                all(Meaning::Type)
                    .find_map(|word| mapped_role(word, self.options))
                    .unwrap_or(stated.role),
            ],
            None => all(Meaning::Type).filter_map(role_of).collect(),
        };
        let mut words = Vec::with_capacity(all(Meaning::Type).count());
        words.extend(all(Meaning::Type).map(str::to_owned));
        let geometry = match geometry {
            Ok(geometry) => geometry,
            Err(cause) => {
                return (None, vec![self.unusable(&source, stated.first().copied(), &cause)]);
            }
        };
        let (role, geometry) = match &record.stated {
            Some(_) => (stated[0], geometry),
            None => self.role(&stated, !words.is_empty(), &source, geometry),
        };

        let is_used =
            !matches!(role, Role::Other | Role::Outline | Role::Label | Role::Footway { .. });
        if !is_used {
            notes.clear();
        }
        let mut length = |meaning: Meaning| {
            let text = first(meaning)?;
            let value = text
                .trim()
                .trim_end_matches(" m")
                .replace(',', ".")
                .parse()
                .ok()
                .filter(|v: &f64| v.is_finite());
            if value.is_none() && is_used {
                let message = format!(
                    "the {} of {source} is not used: {text:?} is no number",
                    meaning.name()
                );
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
        let levels = (first(Meaning::Level).map(parsed))
            .or(specified.map(|stated| stated.levels.clone()).filter(|levels| !levels.is_empty()))
            .unwrap_or_else(|| Vec::from_iter(self.hints.level.clone()));
        (
            Some(Feature {
                words,
                levels,
                elevation,
                height,
                width,
                radius,
                entry: specified.map(|stated| stated.entry).unwrap_or_default(),
                site: specified.and_then(|stated| stated.site),
                ..Feature::new(source, role, geometry)
            }),
            notes,
        )
    }

    fn unusable(&self, source: &Source, stated: Option<Role>, cause: &str) -> Diagnostic {
        let role = stated.or(self.hints.role).unwrap_or(Role::Space(None));
        let code = if role.is_space() { Code::RoomDropped } else { Code::BadGeometry };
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
        let role = of_file
            .or(stated)
            .or(self
                .hints
                .role
                .filter(|role| !role.is_space() || !matches!(geometry, Geometry::Points(_))))
            .or_else(|| if has_type { None } else { by_name() });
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
