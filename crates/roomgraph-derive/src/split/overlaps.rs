//! Decides what it means that rooms claim the same place, before any would be dropped for it.
//!
//! | The rooms | Are |
//! |---|---|
//! | Have no level, and cover each other almost completely | Floors. Their levels come from their paths, or else this is an error. |
//! | Come from two complete inputs, and have other outlines | Two buildings with the same origin. One is moved aside. |
//! | Are stated by one input, and enclosed by the walls of another | One building. The stated rooms are kept. |

use super::floors;
use super::rooms::{Room, Rooms};
use itertools::Itertools;
use roomgraph_geometry::{Bounds, Xyz};
use roomgraph_model::source::building::Entry;
use roomgraph_model::{Code, Diagnostic, Error, Feature, Options};
use rustc_hash::FxHashSet;
use std::sync::Arc;

/// Two inputs conflict if this share of the rooms of one lie in rooms of the other, and show the same
/// building if the second share of those have a counterpart there.
const CONFLICT: f64 = 0.25;
const AGREEMENT: f64 = 0.4;
/// The distance (m) at which a moved building stands from the others.
const SPACING: f64 = 10.0;

/// Only local coordinates can be moved.
pub(super) fn resolve(
    features: &mut Vec<Feature>,
    is_local: bool,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<(), Error> {
    floors::separate(features, options, notes)?;
    let files = Vec::from_iter(
        features
            .iter()
            .filter(|f| f.role.is_space())
            .map(|f| f.source.file.clone())
            .dedup()
            .unique(),
    );
    if files.len() < 2 {
        return Ok(());
    }
    if is_local {
        for (file, other) in strangers(features, &files, options) {
            notes.push(move_aside(features, &file, &other));
        }
    }
    drop_restated(features, options);
    Ok(())
}

/// Each file that is another building than an earlier one in its place, with that one.
fn strangers(
    features: &[Feature],
    files: &[Arc<str>],
    options: &Options,
) -> Vec<(Arc<str>, Arc<str>)> {
    let with_doors = FxHashSet::from_iter(
        features.iter().filter(|f| f.role.is_doorway()).map(|f| &f.source.file).dedup(),
    );
    if with_doors.len() < 2 {
        return Vec::new();
    }
    let rooms =
        Rooms::new(features.iter().filter(|f| with_doors.contains(&f.source.file)), options);
    let by_file = rooms.all().iter().into_group_map_by(|room| room.file());
    let conflicts = |file: &Arc<str>| {
        let ours = Vec::from_iter(by_file.get(file).into_iter().flat_map(|all| Rooms::sample(all)));
        let others = |test: fn(&Room, &Room) -> bool| {
            let files = ours.iter().flat_map(|room| {
                rooms
                    .around(room)
                    .filter(move |other| other.file() != file && test(room, other))
                    .map(Room::file)
                    .unique()
            });
            files.counts()
        };
        let (claims, matches) = (others(|a, b| a.shares_storey(b)), others(|a, b| a.coincides(b)));
        let is_conflict = |(other, count): &(&Arc<str>, usize)| {
            *count as f64 >= CONFLICT * ours.len() as f64
                && (matches.get(other).copied().unwrap_or(0) as f64) < AGREEMENT * *count as f64
        };
        let agreeing = matches
            .iter()
            .filter(|(_, count)| **count as f64 >= AGREEMENT * ours.len() as f64)
            .map(|(other, _)| (*other).clone());
        (
            Vec::from_iter(claims.into_iter().filter(is_conflict).map(|(other, _)| other.clone())),
            FxHashSet::from_iter(agreeing),
        )
    };
    let found = Vec::from_iter(files.iter().map(conflicts));
    let (mut staying, mut moved) = (Vec::<usize>::new(), Vec::new());
    for i in 0..files.len() {
        let is_rival = |&j: &usize| {
            let claims = |a: usize, b: usize| {
                found[a].0.contains(&files[b]) && !found[b].1.contains(&files[a])
            };
            claims(i, j) || claims(j, i)
        };
        match staying.iter().copied().find(is_rival) {
            Some(j) => moved.push((files[i].clone(), files[j].clone())),
            None => staying.push(i),
        }
    }
    moved
}

fn move_aside(features: &mut [Feature], file: &Arc<str>, other: &str) -> Diagnostic {
    let extent = |is_moved: bool| {
        let chosen = features.iter().filter(|f| (f.source.file == *file) == is_moved);
        chosen.map(|f| f.geometry.extent()).fold(Bounds::EMPTY, Bounds::join)
    };
    let shift = (extent(false).max.x + SPACING - extent(true).min.x).ceil();
    for feature in features.iter_mut().filter(|f| f.source.file == *file) {
        feature.geometry.transform(|point| point + Xyz::new(shift, 0.0, 0.0));
    }
    let message = format!(
        "it is another building than {other}, with local coordinates in the same place, and is moved by {shift} m along x"
    );
    Diagnostic::new(Code::BuildingMoved, message).in_file(file)
}

/// Drops each room that the walls of a drawing enclose where another input states rooms.
fn drop_restated(features: &mut Vec<Feature>, options: &Options) {
    if !features.iter().any(|f| f.entry == Entry::Enclosed) {
        return;
    }
    let rooms = Rooms::new(features.iter(), options);
    let is_enclosed = |room: &Room| room.feature.entry == Entry::Enclosed;
    let mut restated = FxHashSet::default();
    for room in rooms.all() {
        let rivals = rooms
            .around(room)
            .filter(|other| other.file() != room.file() && room.shares_storey(other));
        for other in rivals.filter(|other| is_enclosed(other) != is_enclosed(room)) {
            let (enclosed, stated) = if is_enclosed(room) { (room, other) } else { (other, room) };
            // A desk or a kiosk that is stated in a hall does not replace the hall.
            if stated.is_comparable(enclosed) || stated.area > enclosed.area {
                restated.insert(Arc::as_ptr(&enclosed.feature.source));
            }
        }
    }
    features.retain(|f| !f.role.is_space() || !restated.contains(&Arc::as_ptr(&f.source)));
}
