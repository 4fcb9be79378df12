//! What every reading of a drawing starts from, once its unit is chosen.

use super::labels::{self, Label, Rooms};
use super::lifts::{self, Lift};
use super::plan::Plan;
use super::sheet::Sheet;
use super::swings::{self, Swing};
use super::treads::{self, Treads};
use crate::shared::nearby::Nearby;
use itertools::Itertools;

use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::{Segment, Vector};
use roomgraph_model::source::drawing::Figure;

use rustc_hash::FxHashSet;

/// A leaf is drawn within this distance (m) of its swing's radius.
const LEAF_REACH: f64 = 0.075;

/// Arcs about one centre whose radii differ by this much (m) are the faces of a curved wall.
const CURVED_WALL: std::ops::Range<f64> = 0.08..0.5;

/// With this many usual names of rooms, other texts say nothing of where the rooms are. With this
/// many doors, every room has one within this distance (m) of its label.
const ENOUGH: usize = 3;
const DOOR_REACH: f64 = 20.0;

pub(super) struct Clues<'a> {
    pub sheet: &'a Sheet,
    pub labels: Vec<Label<'a>>,
    /// The arcs that look like doors by themselves.
    pub swings: Vec<Swing>,
    /// Those that are doors only if they fit a wall.
    pub loose_swings: Vec<Swing>,
    /// The figures that draw swings and their leaves, which may share a layer with the walls.
    pub door_parts: FxHashSet<usize>,
    pub treads: Treads,
    pub lifts: Vec<Lift<'a>>,

    /// Positions in the labels.
    room_labels: Vec<usize>,
}

impl<'a> Clues<'a> {
    pub fn new(sheet: &'a Sheet) -> Self {
        let possible = swings::find(sheet).into_iter().filter(Swing::is_possible);
        let (swings, mut loose_swings): (Vec<_>, Vec<_>) = possible.partition(Swing::is_plausible);
        let centres = Nearby::spots(loose_swings.iter().map(|arc| (arc.hinge, arc.width())));
        loose_swings.retain(|arc| {
            let mut concentric = centres.within(LEAF_REACH, arc.hinge);
            !concentric.any(|(_, radius)| CURVED_WALL.contains(&(radius - arc.width()).abs()))
        });
        let door_parts = door_parts(
            sheet,
            &Vec::from_iter(swings.iter().chain(&loose_swings).filter(|swing| !swing.is_ruled_out)),
        );
        let (labels, treads) = (labels::read(sheet, &swings, None), treads::find(sheet));
        let lifts = lifts::find(sheet, &swings);
        let room_labels = room_labels(&labels, &swings);

        Self { sheet, labels, swings, loose_swings, door_parts, treads, lifts, room_labels }
    }

    /// Reads the labels again, with the help of the rooms of a plan. Returns whether so many are new
    /// that the plan is worth making again.
    pub fn revise_labels(&mut self, plan: &Plan) -> bool {
        let (floors, before) = (plan.floors(), self.room_labels.len());
        let mut held = vec![Vec::new(); plan.rooms.len()];
        for label in self.labels.iter().filter(|label| label.is_room_name || label.is_room_number) {
            floors.of_label(label).inspect(|&i| held[i].push(label));
        }
        let count = |all: Vec<&Label>| match all
            .iter()
            .filter(|label| label.is_room_number)
            .unique_by(|label| &label.number)
            .count()
        {
            0 => all.len(),
            numbers => numbers,
        };
        let labels = held.into_iter().map(count).collect();
        self.labels = labels::read(self.sheet, &self.swings, Some(&Rooms { floors, labels }));
        self.room_labels = room_labels(&self.labels, &self.swings);
        2 * self.room_labels.len() > 3 * before
    }

    /// The cars of the lifts that need no room to bear them out.
    pub fn cars(&self) -> impl Iterator<Item = RotatedRect> {
        self.lifts.iter().filter(|lift| !lift.is_doubtful).map(|lift| lift.car)
    }

    /// The labels that each stand for a room.
    pub fn room_labels(&self) -> impl Iterator<Item = &Label<'a>> {
        self.room_labels.iter().map(|&i| &self.labels[i])
    }
}

/// Sections, legends and diagrams name rooms too, but far from any door.
fn room_labels(labels: &[Label], swings: &[Swing]) -> Vec<usize> {
    let has_names = labels.iter().filter(|label| label.is_of_room()).count() >= ENOUGH;
    let is_of_room = |label: &Label| {
        label.is_of_room() || !has_names && label.is_in_style && label.outdoor.is_none()
    };
    let all = Vec::from_iter((0..labels.len()).filter(|&i| is_of_room(&labels[i])));
    let hinges = Nearby::spots(swings.iter().map(|swing| (swing.hinge, ())));
    let near = Vec::from_iter(
        all.iter().copied().filter(|&i| hinges.reaches(DOOR_REACH, labels[i].spots[0])),
    );
    if swings.len() >= ENOUGH && near.len() >= ENOUGH { near } else { all }
}

fn door_parts(sheet: &Sheet, swings: &[&Swing]) -> FxHashSet<usize> {
    let figures = &sheet.drawing.figures;
    let radii = swings.iter().flat_map(|swing| &swing.radii).filter(|radius| radius.is_drawn);
    let leaves = Nearby::strokes(radii.map(|radius| (radius.line, ())));
    let is_leaf = |figure: &Figure| {
        leaves.intersecting(figure.bounds().widened(LEAF_REACH)).any(|(leaf, _): &(Segment, ())| {
            // What lies only at the hinge is the jamb.
            figure.points.iter().any(|&point| point.distance(leaf.a) > leaf.length() / 2.0)
                && figure.points.iter().all(|&point| leaf.distance(point) < LEAF_REACH)
        })
    };
    // A wall's own rounded corner is a small part of its line.
    let is_whole_figure = |swing: &&&Swing| {
        figures[swing.figure]
            .points
            .iter()
            .all(|point| point.distance(swing.hinge) < 2.5 * swing.width())
    };
    let arcs = swings.iter().filter(is_whole_figure).map(|swing| swing.figure);
    arcs.chain((0..figures.len()).filter(|&i| is_leaf(&figures[i]))).collect()
}
