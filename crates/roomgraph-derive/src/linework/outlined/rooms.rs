//! Sorts the outlines on the layers of rooms into rooms, gross areas, columns and furniture.

use super::layers::RoomLayer;
use super::outlines::{self, DOOR_REACH, Outline, without_copies};
use crate::linework::sheet::{Claim, Sheet};
use crate::linework::swings::Swing;
use roomgraph_geometry::primitives::polygon::{from_rings, ring_area};
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Shape, Xy};
use roomgraph_model::source::drawing::Figure;
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_model::{CellKind, Code, Diagnostic};
use rustc_hash::FxHashMap;

/// What a gross area leaves round its rooms is wall, with at most this mean width (m).
const WALL_WIDTH: f64 = 0.5;

/// An outline in a room with no text or door of its own is a column below this area (m²).
const COLUMN_AREA: f64 = 2.0;

/// Among other things, an outline with a text but no door may be furniture below this area (m²).
const FURNITURE_AREA: f64 = 5.0;

/// A layer is given over to rooms if this share of its outlines have a text or a door.
const DEDICATED: f64 = 0.7;

/// If more than this share of the doors stand at no outline, rooms are missing.
const ASTRAY: f64 = 0.25;

pub(in crate::linework) struct Room<'a> {
    pub outline: Outline<'a>,
    pub kind: Option<CellKind>,
    /// With its holes.
    pub floor: Polygon,
}

pub(in crate::linework) struct Rooms<'a> {
    pub all: Vec<Room<'a>>,
    index: BoxIndex,
}

impl Rooms<'_> {
    /// The smallest room that holds the point.
    pub fn at(&self, point: Xy) -> Option<usize> {
        let near = self.index.intersecting(Bounds::flat([point])).into_iter();
        let holding = near.filter(|&i| self.all[i].floor.contains_point(point));
        least(holding, |&i| self.all[i].outline.area)
    }

    /// Whether the drawing outlines its rooms, and not just a few, as for a colour fill.
    pub fn are_all(&self, swings: &[Swing]) -> bool {
        let is_astray = |swing: &&Swing| {
            let near = self.index.intersecting(Bounds::flat([swing.hinge]).widened(DOOR_REACH));
            near.into_iter().all(|i| self.all[i].floor.depth(swing.hinge) < -DOOR_REACH)
        };
        let astray = swings.iter().filter(is_astray).count();
        !self.all.is_empty() && astray as f64 <= ASTRAY * swings.len() as f64
    }
}

pub(in crate::linework) fn sort<'a>(
    sheet: &'a Sheet,
    layers: Vec<RoomLayer<'a>>,
    notes: &mut Vec<Diagnostic>,
) -> Rooms<'a> {
    let about: FxHashMap<usize, (Meaning, bool)> =
        layers.iter().map(|l| (l.layer, (l.meaning, is_dedicated(l)))).collect();
    let of = |outline: &Outline| about[&outline.figure.origin.layer];
    let mut outlines = without_copies(layers.into_iter().flat_map(|l| l.outlines).collect());
    let index = outlines::index(&outlines);
    let inner: Vec<Vec<usize>> = (outlines.iter())
        .map(|outer| {
            let near = index.intersecting(outer.plan.bounds()).into_iter();
            near.filter(|&j| outer.is_roomy && outer.contains_point(&outlines[j])).collect()
        })
        .collect();
    let mut left_out: Vec<Option<&str>> = (outlines.iter().zip(&inner))
        .map(|(outline, inner)| match of(outline) {
            _ if is_gross(outline, inner.iter().map(|&j| &outlines[j]).collect()) => {
                Some("gross areas")
            }
            (_, false) if !outline.is_roomy => Some("walls or furniture"),
            _ => None,
        })
        .collect();
    for (i, &j) in inner.iter().enumerate().flat_map(|(i, all)| all.iter().map(move |j| (i, j))) {
        let nested = &outlines[j];
        if left_out[i].or(left_out[j]).is_some() || nested.is_roomy && nested.doors > 0 {
            continue;
        }
        if !of(nested).1 && (nested.labels == 0 || nested.area < FURNITURE_AREA) {
            left_out[j] = Some("walls or furniture");
        } else if nested.labels == 0 && nested.area < COLUMN_AREA {
            left_out[j] = Some("columns");
            if from_rings(outlines[i].rings.clone()).contains_point(nested.spot) {
                let ring = nested.rings.first().cloned();
                outlines[i].rings.extend(ring);
            }
        }
    }
    notes.extend(account(sheet, &outlines, &left_out));
    let kept = outlines.into_iter().zip(left_out).filter(|(_, why)| why.is_none());
    let room = |(outline, _): (Outline<'a>, _)| {
        let kind = if let Meaning::Space(kind) = of(&outline).0 { kind } else { None };
        Room { floor: from_rings(outline.rings.clone()), outline, kind }
    };
    let all: Vec<Room> = kept.map(room).collect();
    let rooms = Rooms { index: BoxIndex::new(all.iter().map(|room| room.floor.bounds())), all };
    let is_dedicated = |layer: usize| about.get(&layer).is_some_and(|about| about.1);
    notes.extend(unclosed(sheet, &rooms, is_dedicated));
    rooms
}

fn is_dedicated(layer: &RoomLayer) -> bool {
    let borne_out = layer.outlines.iter().filter(|outline| outline.is_borne_out()).count();
    layer.claim >= Claim::Named || borne_out as f64 >= DEDICATED * layer.outlines.len() as f64
}

/// Whether an outline runs round several rooms and is none itself, unlike a hall round its kiosks.
fn is_gross(outline: &Outline, mut inner: Vec<&Outline>) -> bool {
    inner.retain(|room| room.is_roomy);
    let sum = |measure: fn(&Outline) -> f64| inner.iter().map(|room| measure(room)).sum::<f64>();
    let edge = outline.plan.perimeter() + sum(|room| room.plan.perimeter());
    let is_filled = 2.0 * (outline.area - sum(|room| room.area)) < WALL_WIDTH * edge
        && 2.0 * sum(|room| room.area) > outline.area;
    let is_frame = outline.doors == 0 && outline.inner_doors > 1;
    inner.len() > 1 && (is_filled || is_frame)
}

/// One note for each reason why outlines are left out.
fn account(sheet: &Sheet, outlines: &[Outline], left_out: &[Option<&str>]) -> Vec<Diagnostic> {
    let mut all: Vec<(&str, &Outline)> = left_out
        .iter()
        .zip(outlines)
        .filter_map(|(why, outline)| Some(((*why)?, outline)))
        .collect();
    all.sort_by_key(|(why, _)| *why);
    let note = |same: &[(&str, &Outline)]| {
        let (why, first) = same.first()?;
        let source = sheet.source(&first.figure.origin);
        let message = format!(
            "outlines among the rooms that are taken for {why}: {}, such as {source}",
            same.len()
        );
        Some(Diagnostic::new(Code::CadLayers, message).about(&source))
    };
    all.chunk_by(|a, b| a.0 == b.0).filter_map(note).collect()
}

/// A warning for each line that goes round a room's worth of free floor and is not closed.
fn unclosed(sheet: &Sheet, rooms: &Rooms, is_dedicated: impl Fn(usize) -> bool) -> Vec<Diagnostic> {
    let figures = sheet.drawing.figures.iter().filter(|figure| is_dedicated(figure.origin.layer));
    let note = |figure: &Figure| {
        let gap = outlines::gap(&figure.points).filter(|&gap| gap > outlines::GAP)?;
        let plan = from_rings([figure.points.clone()]);
        let is_lost = ring_area(&figure.points).abs() > outlines::ROOM_AREA
            && rooms.at(plan.centre()).is_none();
        is_lost.then(|| {
            let (source, layer) = (sheet.source(&figure.origin), sheet.layer_name(&figure.origin));
            let message = format!(
                "the outline {source} on the layer {layer:?} is left out: its ends are {gap:.2} m apart"
            );
            Diagnostic::new(Code::RoomDropped, message).about(&source)
        })
    };
    figures.filter_map(note).collect()
}
