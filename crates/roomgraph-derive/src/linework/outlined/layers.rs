//! Guesses which layers hold the outlines of rooms.
//!
//! A room holds a text and has a door at its edge; a gross area has doors far inside it, and
//! walls and furniture are thin or small. The layer with most rooms is taken, and a name counts
//! for it. Further layers are taken if their rooms fill the gaps.

use super::outlines::{Evidence, Outline, without_copies};
use crate::linework::sheet::{Claim, Sheet};
use crate::linework::swings::Swing;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{BoxIndex, Shape};
use roomgraph_model::source::layer_meaning::{Meaning, ROOM};
use roomgraph_rules::lexicon::cad_layers;
use roomgraph_rules::lexicon::vocabulary;

/// How much a layer counts whose name says rooms, and one that is frozen or off.
const NAMED: f64 = 3.0;
const HIDDEN: f64 = 0.5;

/// What an outline counts for without a text or a door, each of which adds 1.
const BARE: f64 = 0.25;

/// Outlines below this area (m²) count in proportion to it, as they may be furniture.
const FULL_AREA: f64 = 8.0;

pub(in crate::linework) struct RoomLayer<'a> {
    pub layer: usize,
    pub meaning: Meaning,
    pub claim: Claim,
    pub outlines: Vec<Outline<'a>>,
}

impl RoomLayer<'_> {
    fn rooms(&self) -> impl Iterator<Item = &Outline<'_>> {
        let is_room = |o: &&Outline| o.is_roomy && !o.is_crowded();
        self.outlines.iter().filter(is_room)
    }

    /// Its rooms, without an outline that runs round most of the others.
    fn rooms_within(&self) -> Vec<&Outline<'_>> {
        let mut rooms = Vec::from_iter(self.rooms());
        if let Some(largest) = least(0..rooms.len(), |&i| -rooms[i].area)
            && 2 * rooms.iter().filter(|room| rooms[largest].contains_point(room)).count()
                > rooms.len()
        {
            rooms.remove(largest);
        }
        rooms
    }

    fn score(&self, sheet: &Sheet) -> f64 {
        let worth = |room: &Outline| {
            (BARE + (room.labels.min(1) + room.doors.min(1)) as f64)
                * (room.area / FULL_AREA).min(1.0)
        };
        self.rooms().map(worth).sum::<f64>()
            * if self.claim == Claim::Named && self.meaning == ROOM { NAMED } else { 1.0 }
            * if sheet.drawing.layers[self.layer].is_hidden() { HIDDEN } else { 1.0 }
    }
}

/// The layers of rooms. None if the drawing has only walls.
pub(in crate::linework) fn choose<'a>(
    sheet: &'a Sheet,
    evidence: &Evidence,
    swings: &[Swing],
) -> Vec<RoomLayer<'a>> {
    let (mut chosen, guessed): (Vec<_>, Vec<_>) =
        candidates(sheet, evidence).into_iter().partition(|layer| layer.claim == Claim::Stated);
    if sheet.stated.iter().flatten().any(|meanings| meanings.contains(&ROOM)) {
        return chosen;
    }
    let mut guessed: Vec<(f64, RoomLayer)> =
        guessed.into_iter().map(|layer| (layer.score(sheet), layer)).collect();
    guessed.retain(|(score, _)| *score > 0.0);
    guessed.sort_by(|a, b| b.0.total_cmp(&a.0));
    let (stated, mut guessed) = (chosen.len(), guessed.into_iter().map(|(_, layer)| layer));
    let Some(best) = guessed.next() else { return chosen };
    let is_named = best.claim == Claim::Named && best.meaning == ROOM;
    chosen.push(best);
    for layer in guessed {
        let about = &sheet.drawing.layers[layer.layer];
        let is_fit = layer.claim == Claim::Named || vocabulary::purpose(&about.name).is_some();
        let is_apart = about.is_hidden() && !is_fit || cad_layers::is_external(&about.name);
        if (is_fit || !is_named) && !is_apart && fills_gaps(&layer, &chosen) {
            chosen.push(layer);
        }
    }
    if !is_named && !explains_drawing(sheet, &chosen, swings) {
        chosen.truncate(stated);
    }
    chosen
}

fn candidates<'a>(sheet: &'a Sheet, evidence: &Evidence) -> Vec<RoomLayer<'a>> {
    let candidate = |layer: usize| {
        let (meaning, claim) = match (&sheet.stated[layer], sheet.named[layer]) {
            (Some(stated), _) => (*stated.iter().find(|m| m.is_space())?, Claim::Stated),
            (None, Some(named @ Meaning::Space(_))) => (named, Claim::Named),
            (None, Some(Meaning::Symbol(kind))) => (Meaning::Space(Some(kind)), Claim::Open),
            // Outlines and their stamps often share a layer.
            (None, None | Some(Meaning::Label)) => (ROOM, Claim::Open),
            (None, Some(_)) => return None,
        };
        Some(RoomLayer { layer, meaning, claim, outlines: Vec::new() })
    };
    let mut layers: Vec<_> = (0..sheet.drawing.layers.len()).map(candidate).collect();
    for figure in &sheet.drawing.figures {
        if let Some(layer) = &mut layers[figure.origin.layer]
            && (layer.claim == Claim::Stated || sheet.symbol(&figure.origin).is_none())
        {
            layer.outlines.extend(evidence.outline(figure));
        }
    }
    let single =
        |layer: RoomLayer<'a>| RoomLayer { outlines: without_copies(layer.outlines), ..layer };
    layers.into_iter().flatten().map(single).collect()
}

/// Whether most of a layer's rooms are borne out, and lie where no room is yet. Those that repeat a
/// chosen room, as its colour fill does, count neither way.
fn fills_gaps(layer: &RoomLayer, chosen: &[RoomLayer]) -> bool {
    let taken = Vec::from_iter(chosen.iter().flat_map(RoomLayer::rooms_within));
    let index = BoxIndex::new(taken.iter().map(|room| room.plan.bounds()));
    let near =
        |room: &Outline| index.intersecting(room.plan.bounds()).into_iter().map(|i| taken[i]);
    let is_free = |room: &Outline| {
        !near(room).any(|o| o.plan.contains_point(room.spot) || room.plan.contains_point(o.spot))
    };
    let others = layer.rooms().filter(|room| !near(room).any(|o| o.is_same(room))).count();
    // The boxes of a title block hold text too, but no door leads to them.
    let has_doors = |layer: &RoomLayer| layer.rooms().any(|room| room.doors > 0);
    let is_named = layer.claim == Claim::Named;
    let new = layer.rooms().filter(|room| (is_named || room.is_borne_out()) && is_free(room));
    2 * new.count() > others && (is_named || has_doors(layer) || !chosen.iter().any(has_doors))
}

/// Whether outlines that no name vouches for are the rooms, and not some boxes among the walls:
/// most doors are at one, or with no doors, most hold a text.
fn explains_drawing(sheet: &Sheet, chosen: &[RoomLayer], swings: &[Swing]) -> bool {
    let rooms = || chosen.iter().flat_map(RoomLayer::rooms);
    if !swings.is_empty() {
        return 2 * rooms().map(|room| room.doors).sum::<usize>() > swings.len();
    }
    let labelled = rooms().filter(|room| room.labels > 0).count();
    sheet.figures_of(Meaning::Wall).next().is_none()
        || labelled > 1 && 2 * labelled > rooms().count()
}
