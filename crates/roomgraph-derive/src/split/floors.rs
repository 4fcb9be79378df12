//! Keeps the floors of a plan that states no levels from being merged into one.

use super::rooms::{Room, Rooms};
use crate::shared::features::assume;
use itertools::Itertools;
use roomgraph_model::source::attributes::Value;
use roomgraph_model::{Assumed, Code, Diagnostic, Error, Fact, Feature, LevelName, Options};
use roomgraph_rules::level_label;
use rustc_hash::{FxHashMap, FxHashSet};
use std::sync::Arc;

/// Floors cover at least this share of each other's rooms, and at least so many.
const COVERED: f64 = 0.6;
const LEAST_ROOMS: usize = 2;

/// Gives overlapping files the levels that their paths suggest, such as `1/rooms.shp` or `plan_2.dxf`.
pub(super) fn separate(
    features: &mut [Feature],
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<(), Error> {
    let has_no_level = |f: &&Feature| f.levels.is_empty() && f.geometry.is_plan();
    let rooms = Rooms::new(features.iter().filter(has_no_level), options);
    let with_doors = FxHashSet::from_iter(
        features.iter().filter(|f| f.role.is_doorway()).map(|f| &f.source.file).dedup(),
    );
    // Without doors, a file of much larger or smaller areas holds zones or desks.
    let is_rival = |room: &Room, other: &Room| {
        let are_whole = room.file() != other.file()
            && [room, other].iter().all(|each| with_doors.contains(each.file()));
        room.shares_storey(other)
            && (are_whole || room.is_comparable(other))
            && !is_copy(room, other)
    };
    let mut overlapping = Vec::new();
    for all in rooms.all().chunk_by(|a, b| a.file() == b.file()) {
        // A room may be drawn within a hall, but seldom within three larger ones.
        let nested = |room| {
            rooms
                .around(room)
                .filter(|other| room.shares_storey(other) && !is_copy(room, other))
                .nth(2)
        };
        let pair = |room| {
            Some([
                room,
                rooms.around(room).find(|other| is_rival(room, other)).or_else(|| nested(room))?,
            ])
        };
        let pairs = Vec::from_iter(Rooms::sample(all).filter_map(pair));
        // One outline round several rooms is no floor.
        let rivals = pairs.iter().unique_by(|[_, rival]| std::ptr::from_ref(*rival)).count();
        if rivals >= LEAST_ROOMS
            && pairs.len() as f64 >= COVERED * Rooms::sample(all).count() as f64
        {
            overlapping.push(pairs);
        }
    }
    let Some(pairs) = overlapping.first() else { return Ok(()) };
    let files = Vec::from_iter(
        overlapping.iter().flatten().flatten().map(|room| room.file().clone()).unique(),
    );
    let is_in_one_file = |[a, b]: &[&Room; 2]| a.file() == b.file();
    let within = overlapping
        .iter()
        .find(|pairs| 2 * pairs.iter().filter(|pair| is_in_one_file(pair)).count() > pairs.len());
    if let Some(pairs) = within {
        return Err(unlevelled(pairs));
    }
    let all_files = Vec::from_iter(
        features.iter().filter(has_no_level).map(|f| f.source.file.clone()).dedup().unique(),
    );
    match levels_in_paths(&files, &all_files) {
        Some(levels) => {
            let level = |f: &Feature| levels.get(&f.source.file).filter(|_| has_no_level(&f));
            assume(features, |f| Assumed::when(level(f).is_some(), Fact::Level));
            features.iter_mut().for_each(|f| f.levels.extend(level(f).cloned()));
            let list =
                files.iter().map(|file| format!("{file} as {}", levels[file].label)).join(", ");
            notes.push(Diagnostic::new(
                Code::Levels,
                format!("plans that lie over one another are taken for floors: {list}"),
            ));
            Ok(())
        }
        // One small plan within a large one is no floor of it.
        None if overlapping.len() == 1 => Ok(()),
        None => Err(unlevelled(pairs)),
    }
}

/// The same room twice, as in two exports of one plan.
fn is_copy(a: &Room, b: &Room) -> bool {
    let [ours, theirs] = [a, b].map(|room| &room.feature.source);
    let folder =
        |room: &Room| room.file().rsplit_once(['/', '\\']).map(|(folder, _)| folder.to_owned());
    let is_named = ours.lasting_id().is_some()
        || ours.name.is_some() && (a.file() != b.file() || ours.attributes == theirs.attributes);
    is_named
        && (ours.lasting_id(), &ours.name) == (theirs.lasting_id(), &theirs.name)
        && a.coincides(b)
        && folder(a) == folder(b)
        && level_in(a.file()) == level_in(b.file())
}

fn words(path: &str) -> Vec<&str> {
    let path = path.trim_end_matches(".gz");
    path.rsplit_once('.').map_or(path, |(stem, _)| stem).split(['/', '\\', '_', ' ']).collect()
}

/// The level that the last word of a file's name would be.
fn level_in(path: &str) -> Option<LevelName> {
    words(path).pop().and_then(level_label::bare)
}

/// The levels of `all` files, if one word of their paths gives each of `files` another level.
fn levels_in_paths(files: &[Arc<str>], all: &[Arc<str>]) -> Option<FxHashMap<Arc<str>, LevelName>> {
    let longest = files.iter().map(|file| words(file).len()).max()?;
    (0..longest).find_map(|position| {
        let level =
            |file: &Arc<str>| level_label::bare(words(file).into_iter().nth_back(position)?);
        let ordinals: Vec<u64> = files
            .iter()
            .map(|file| Some(level(file)?.ordinal?.to_bits()))
            .collect::<Option<_>>()?;
        ordinals
            .iter()
            .all_unique()
            .then(|| all.iter().filter_map(|file| Some((file.clone(), level(file)?))).collect())
    })
}

fn unlevelled(pairs: &[[&Room; 2]]) -> Error {
    let [a, b] = pairs[0].map(|room| &room.feature.source);
    let value = |room: &Room, name: &str| {
        room.feature.source.attributes.get(name).as_ref().map(Value::to_string)
    };
    let tells_apart = |name: &&str| {
        let values = pairs.iter().flatten().map(|room| value(room, name)).unique();
        pairs.iter().all(|[a, b]| value(a, name) != value(b, name))
            && 2 * values.count() <= pairs.len()
    };
    let remedy = match a.attributes.iter().map(|(name, _)| name).find(tells_apart) {
        Some(name) => format!("If {name:?} holds the level, write level = {name:?} under [attributes] in the config file"),
        None if a.file == b.file => "Add an attribute \"level\" to each feature".to_owned(),
        None => "Add an attribute \"level\", or put the level in the name of each file or folder, as in floor_2. If they are separate buildings, use `batch`".to_owned(),
    };
    let other = if a.file == b.file { String::new() } else { format!(" of {}", b.file) };
    let cause = format!(
        "most rooms lie over other rooms, as {a} does over {b}{other}, and nothing tells their levels. {remedy}"
    );
    Error::in_file(&a.file, a.place, cause)
}
