//! Makes features of the records of a plan, in whatever format it came.

pub mod attributes;
mod pedestrian;
pub(crate) mod rules;
mod title;

use attributes::{Meaning, mapped_role, meaning};
use rayon::prelude::*;
use roomgraph_model::{
    Building, Code, Diagnostic, Feature, Geometry, LevelName, Options, Place, Role, Source,
    vocabulary,
};
use rustc_hash::FxHashMap;
use std::borrow::Cow;
use std::collections::BTreeMap;
use std::sync::Arc;
use title::Title;

/// A shape with its attributes as text.
pub struct Record<'a> {
    /// An id that the format keeps apart from the attributes.
    pub id: Option<Cow<'a, str>>,
    pub attributes: Vec<(Cow<'a, str>, Cow<'a, str>)>,
    /// Or what is wrong with it.
    pub geometry: Result<Geometry, String>,
    /// The lowest height in the coordinates, if they have any.
    pub z: Option<f64>,
}

struct Interpreter<'a> {
    file: &'a Arc<str>,
    title: Title,
    meanings: FxHashMap<&'a str, Option<(Meaning, usize)>>,
    options: &'a Options,
}

/// The building that the records describe. The name of their layer, or else of their file,
/// stands in for a missing type or level.
pub fn building(
    file: Arc<str>,
    layer: Option<&str>,
    mut records: Vec<Record>,
    options: &Options,
) -> Building {
    if pedestrian::is_network(&records) {
        return pedestrian::building(file, records);
    }
    let stem = std::path::Path::new(&*file).file_stem().unwrap_or_default().to_string_lossy();
    let title = Title::read(&stem).or(layer.map(Title::read).unwrap_or_default());
    let geometries: Vec<_> = records
        .iter_mut()
        .map(|r| std::mem::replace(&mut r.geometry, Err(String::new())))
        .collect();
    let mut meanings = FxHashMap::default();
    for (key, _) in records.iter().flat_map(|record| &record.attributes) {
        meanings.entry(&**key).or_insert_with(|| meaning(key, options));
    }
    let interpreter = Interpreter { file: &file, title, meanings, options };
    let made: Vec<_> = (records.par_iter().zip(geometries).enumerate())
        .map_init(FxHashMap::default, |roles, (i, (record, geometry))| {
            interpreter.feature(i, record, geometry, roles)
        })
        .collect();

    let mut building = Building {
        file: file.clone(),
        attributes: interpreter.attributes_used(),
        ..Building::default()
    };
    for (feature, mut notes) in made {
        building.features.extend(feature);
        building.diagnostics.append(&mut notes);
    }
    building.diagnostics.extend(ignored(&building));
    let is_titled = |f: &&Feature| f.words.is_empty() && Some(f.role) == interpreter.title.role;
    let titled: Vec<&Feature> = building.features.iter().filter(is_titled).collect();
    if let Some(first) = titled.first() {
        let message = format!(
            "features given the type {} by the name of the file or layer: {}",
            first.role.name(),
            titled.len()
        );
        building.diagnostics.push(Diagnostic::new(Code::TypeAssumed, message).in_file(&file));
    }
    building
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

    fn feature(
        &self,
        index: usize,
        record: &'a Record,
        geometry: Result<Geometry, String>,
        roles: &mut FxHashMap<&'a str, Option<Role>>,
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
            (Source::new(self.file.clone(), Place::Feature(index), id, name), Vec::new());
        let number = values.iter().find(|((meaning, rank), _)| {
            *meaning == Meaning::Name && attributes::is_room_number(*rank)
        });
        let source = Source { number: number.map(|(_, number)| (*number).to_owned()), ..source };
        let source = Arc::new(rules::apply(source, values.iter().copied(), &mut notes));
        let role_of = |word: &'a str| {
            *roles.entry(word).or_insert_with(|| {
                mapped_role(word.trim(), self.options).or_else(|| vocabulary::role(word))
            })
        };
        let stated: Vec<Role> = all(Meaning::Type).filter_map(role_of).collect();
        let words: Vec<String> = all(Meaning::Type).map(str::to_owned).collect();
        let geometry = match geometry {
            Ok(geometry) => geometry,
            Err(cause) => {
                return (None, vec![self.unusable(&source, stated.first().copied(), &cause)]);
            }
        };
        let (role, geometry) = self.role(&stated, !words.is_empty(), &source, geometry);

        if role == Role::Other {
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
            if value.is_none() && role != Role::Other {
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
        let levels = first(Meaning::Level)
            .map_or_else(|| Vec::from_iter(self.title.level.clone()), LevelName::parse_list);
        (
            Some(Feature {
                words,
                levels,
                elevation,
                height,
                width,
                radius,
                ..Feature::new(source, role, geometry)
            }),
            notes,
        )
    }

    fn unusable(&self, source: &Source, stated: Option<Role>, cause: &str) -> Diagnostic {
        let role = stated.or(self.title.role).unwrap_or(Role::Space(None));
        let code = if role.is_space() { Code::RoomDropped } else { Code::BadGeometry };
        Diagnostic::new(code, format!("{} {source} is left out: {cause}", role.name()))
            .about(source)
    }

    /// The role from the types, the file's name or the feature's own. With none of those, a
    /// polygon is a room and a point or line is a door.
    fn role(
        &self,
        stated: &[Role],
        has_type: bool,
        source: &Source,
        geometry: Geometry,
    ) -> (Role, Geometry) {
        let is_ring = |line: &Vec<_>| line.len() > 3 && line.first() == line.last();
        let specific = stated.iter().find(|role| !matches!(role, Role::Space(None) | Role::Other));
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
            self.title.role.filter(|role| role.is_doorway() && stated.is_none_or(Role::is_space));
        let role = of_file
            .or(stated)
            .or(self
                .title
                .role
                .filter(|role| !role.is_space() || !matches!(geometry, Geometry::Points(_))))
            .or_else(|| if has_type { None } else { by_name() });
        match (role, geometry) {
            (None | Some(Role::Space(_)), Geometry::Lines(lines)) if lines.iter().all(is_ring) => (
                role.unwrap_or(Role::Space(None)),
                Geometry::Polygons(lines.into_iter().map(|ring| vec![ring]).collect()),
            ),
            (Some(role), geometry) => (role, geometry),
            (None, geometry @ Geometry::Polygons(_)) => (Role::Space(None), geometry),
            (None, geometry) => (if has_type { Role::Other } else { Role::Door }, geometry),
        }
    }
}
