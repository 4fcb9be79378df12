//! Tells how the layers were read, and what on them could not be.

use super::clues::Clues;
use super::plan::{Plan, Room, Way};
use super::sheet::{Claim, Sheet};
use super::views::Layout;
use crate::shared::nearby::Nearby;
use roomgraph_geometry::{Polygon, Shape};
use roomgraph_model::dimensions::WIDEST_WALL;
use roomgraph_model::source::drawing::Origin;
use roomgraph_model::source::layer_meaning::{Meaning, Stated};
use roomgraph_model::{Building, Code, Diagnostic, Error, ErrorKind, Place, Role};
use std::collections::{BTreeMap, BTreeSet};

/// For each layer that gave a feature, what it was read as.
pub(super) type Uses = BTreeMap<usize, Vec<Meaning>>;

/// No chimney or shaft is larger than this (m²).
const MASONRY: f64 = 8.0;

/// A reading is doubtful if more than this share of its rooms rest on a guess.
const GUESSES: f64 = 0.1;

/// How many layers a message lists.
const LISTED: usize = 20;

pub(super) fn layers(sheet: &Sheet, stated: &Stated, uses: &Uses, building: &mut Building) {
    let mut guesses = Vec::new();
    for (layer, about) in sheet.drawing.layers.iter().enumerate() {
        let Some(names) = meanings(sheet, uses, layer) else { continue };
        if sheet.stated[layer].is_none() {
            guesses.push(format!("{:?} as {names}", about.name));
        }
        building.cad_layers.insert(about.name.clone(), names);
    }
    let known: Vec<String> = sheet.drawing.layers.iter().map(|l| l.name.to_lowercase()).collect();
    let absent =
        stated.0.keys().filter(|name| !known.contains(name)).map(|name| format!("{name:?}"));
    let lists = [
        ("layers are read by a guess", guesses),
        ("layers in cad-layers that the drawing lacks", absent.collect()),
    ];
    for (what, items) in lists.into_iter().filter(|(_, items)| !items.is_empty()) {
        let note = Diagnostic::new(Code::CadLayers, format!("{what}: {}", list(items)));
        building.diagnostics.push(note.in_file(&sheet.file));
    }
}

/// What a layer is read as, in words.
pub(super) fn meanings(sheet: &Sheet, uses: &Uses, layer: usize) -> Option<String> {
    let meanings = sheet.stated[layer].as_ref().or(uses.get(&layer))?;
    Some(meanings.iter().map(|meaning| meaning.name()).collect::<Vec<_>>().join(", "))
}

/// A warning if many of the rooms that walls enclose rest on a guess: they lack the label that
/// others have, or have a way that is assumed or too wide for a door. A swing that has become no
/// door counts as such a room.
pub(super) fn guesses(clues: &Clues, plan: &Plan, layout: &Layout) -> Option<Diagnostic> {
    let (floors, has_labels) = (plan.floors(), clues.room_labels().next().is_some());
    let is_bare = |room: &Room| {
        room.kind.is_none() && room.source.name.is_none() && room.source.number.is_none()
    };
    let mut is_guess = Vec::from_iter(plan.rooms.iter().map(|room| has_labels && is_bare(room)));
    let is_vague =
        |way: &&Way| way.is_assumed || way.role == Role::Opening && way.line.length() > WIDEST_WALL;
    plan.ways
        .iter()
        .filter(is_vague)
        .flat_map(|way| floors.beside(way.line))
        .flatten()
        .for_each(|i| is_guess[i] = true);
    let rooms = Vec::from_iter(layout.floors.iter().flat_map(|floor| &floor.rooms).copied());
    let doors = Nearby::strokes(plan.ways.iter().map(|way| (way.line, ())));
    let unused = clues.swings.iter().filter(|swing| {
        layout.floor_at(swing.hinge, 0.0).is_some()
            && !doors.reaches(WIDEST_WALL / 2.0, swing.hinge)
    });
    let (guesses, unused) = (
        rooms.iter().filter(|&&i| is_guess[i] && plan.rooms[i].outline.is_none()).count(),
        unused.count(),
    );
    let has_walls = rooms.iter().any(|&i| plan.rooms[i].outline.is_none());
    (has_walls && guesses + unused > 1 && (guesses + unused) as f64 > GUESSES * rooms.len() as f64).then(|| {
        let message = format!(
            "{guesses} of {} rooms have no label, or a way that is a guess; swings that are no door: {unused}",
            rooms.len()
        );
        Diagnostic::new(Code::WallsDoubtful, message)
    })
}

/// What was made of the walls, and what was not.
pub(super) fn enclosures(plan: &Plan, layout: &Layout) -> Vec<Diagnostic> {
    let rooms = layout.floors.iter().flat_map(|floor| &floor.rooms);
    let enclosed = rooms.filter(|&&i| plan.rooms[i].outline.is_none()).count();
    let is_kept = |point| layout.floor_at(point, 0.0).is_some();
    let solid = plan.solid.iter().filter(|solid| is_kept(solid.centre()));
    let small = solid.filter(|solid| !is_roomy(solid)).count();
    let swings = plan.others.iter().filter(|feature| feature.role == Role::Other).count();
    let counts = [
        (Code::RoomsEnclosed, "rooms made of what walls and doors enclose", enclosed),
        (
            Code::CadLayers,
            "closed areas with no label and no way in are taken for masonry or shafts",
            small,
        ),
        (
            Code::CadLayers,
            "swings where the wall is whole are taken for cupboards, gates or casements",
            swings,
        ),
    ];
    let counts = counts.into_iter().filter(|(.., count)| *count > 0);
    counts.map(|(code, what, count)| Diagnostic::new(code, format!("{what}: {count}"))).collect()
}

/// Whether a closed area that has become no room is as large as one.
pub(super) fn is_roomy(solid: &Polygon) -> bool {
    solid.area() > MASONRY && solid.mean_width() > WIDEST_WALL / 2.0
}

fn list(items: Vec<String>) -> String {
    let more = if items.len() > LISTED { " and others" } else { "" };
    items.into_iter().take(LISTED).collect::<Vec<_>>().join("; ") + more
}

/// Warnings of the entities that are faulty or cannot be read, where they may matter.
pub(super) fn losses(sheet: &Sheet, uses: &Uses) -> Vec<Diagnostic> {
    let is_room = |origin: &Origin| {
        sheet.claim(origin, Meaning::is_space) >= Claim::Named
            || uses.get(&origin.layer).is_some_and(|all| all.iter().any(|m| m.is_space()))
    };
    let matters = |(origin, _): &&(Origin, String)| {
        is_room(origin) || sheet.claim(origin, |meaning| meaning != Meaning::Ignore) > Claim::Denied
    };
    let (mut notes, mut faults) = (Vec::new(), BTreeSet::new());
    // A fault in a block is told once, however often the block is placed.
    for (origin, cause) in sheet.drawing.faults.iter().filter(matters) {
        if faults.insert(origin.place.describe()) {
            let (source, layer) = (sheet.source(origin), sheet.layer_name(origin));
            let code = if is_room(origin) { Code::RoomDropped } else { Code::BadGeometry };
            let message =
                format!("the entity {source} on the layer {layer:?} is left out: {cause}");
            notes.push(Diagnostic::new(code, message).about(&source));
        }
    }
    let mut unread: BTreeMap<(bool, &str), (usize, &Origin)> = BTreeMap::new();
    for (origin, kind) in sheet.drawing.unread.iter().filter(matters) {
        unread.entry((is_room(origin), kind)).or_insert((0, origin)).0 += 1;
    }
    for ((is_room, kind), (count, first)) in unread {
        let message = format!(
            "entities of the type {kind} are not read, unless exploded before export: {count}, the first on the layer {:?}",
            sheet.layer_name(first)
        );
        let code = if is_room { Code::RoomDropped } else { Code::CadLayers };
        notes.push(Diagnostic::new(code, message).about(&sheet.source(first)));
    }
    notes
}

/// Why a drawing gives neither rooms nor walls.
pub(super) fn failure(sheet: &Sheet, notes: &[Diagnostic]) -> Error {
    let mut layers: Vec<String> = sheet
        .drawing
        .figures
        .iter()
        .map(|f| &f.origin)
        .map(|o| format!("{:?}", sheet.layer_name(o)))
        .collect();
    layers.sort();
    layers.dedup();
    let cause = match layers.is_empty() {
        true => "the drawing has no lines that can be read".to_owned(),
        false => format!(
            "no layer holds outlines of rooms or walls; state them under [cad-layers] in the config file. \
            The layers are {}",
            list(layers)
        ),
    };
    match notes.iter().min_by_key(|note| note.severity).filter(|note| note.place.is_some()) {
        Some(note) => note.to_error(&cause),
        None => Error::in_file(&sheet.file, Place::File, cause).of_kind(ErrorKind::NoRooms),
    }
}
