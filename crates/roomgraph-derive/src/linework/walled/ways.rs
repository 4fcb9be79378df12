//! Makes a door, a doorway or a window of each closer, by what is drawn in it and what lies on its
//! two sides.

use super::closers::Closer;
use super::joinery::Filling;
use crate::linework::clues::Clues;
use crate::linework::door_symbols;
use crate::linework::doors::{self, Setting, is_parallel};
use crate::linework::nearby::Nearby;
use crate::linework::outlined::DOOR_REACH;
use crate::linework::plan::{Doubt, Floors, Plan, Way};
use roomgraph_geometry::Segment;
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_model::{CellKind, Feature, Geometry, Place, Role, Source};
use roomgraph_rules::lexicon::room_names::{self, Outdoor};
use roomgraph_rules::lexicon::vocabulary;

/// The width (m) of a bare gap in an outer wall that is a doorway as it stands.
const OUTER_DOORWAY: std::ops::Range<f64> = 0.7..2.5;

/// Cars need at least this width (m).
const GARAGE_DOOR: f64 = 2.1;

/// What the labels in a room say of its gaps to the outside.
#[derive(Clone, Copy, Default)]
struct Use {
    is_garage: bool,
    is_hall: bool,
    is_balcony: bool,
}

pub(super) fn add(clues: &Clues, closers: &[Closer], plan: &mut Plan) {
    let polygons = Vec::from_iter(plan.rooms.iter().map(|room| room.floor.clone()));
    let (sheet, floors) = (clues.sheet, Floors::new(&polygons));
    let mut uses = vec![Use::default(); polygons.len()];
    for label in &clues.labels {
        let Some((name, i)) = label.name.as_deref().zip(floors.of_label(label)) else { continue };
        uses[i].is_garage |= label.is_room_name && room_names::is_garage(name);
        uses[i].is_hall |= label.is_room_name && vocabulary::kind(name) == Some(CellKind::Corridor);
        uses[i].is_balcony |= label.outdoor == Some(Outdoor::Balcony);
    }
    let known = Nearby::strokes(plan.ways.iter().map(|way| (way.line, ())));
    let has_own_doors = !plan.ways.is_empty();
    let shows_doors = closers.iter().any(|closer| closer.swing.is_some());
    let shows_windows = closers.iter().any(|closer| closer.filling == Filling::Window);
    for &Closer { gap, filling, figure, swing, is_whole } in closers {
        let (line, [a, b]) = (gap.line, floors.beside(gap.line));
        let mut near = known.within(DOOR_REACH + gap.depth / 2.0, line.middle());
        let Some(room) =
            a.or(b).filter(|_| a != b && !near.any(|(other, _)| is_parallel(*other, line)))
        else {
            continue;
        };
        let (is_inner, own) = (a.is_some() && b.is_some(), uses[room]);
        // The swings at outlines have been judged by those, which tell a casement better.
        if swing.is_some() && !is_inner && plan.rooms[room].outline.is_some() && has_own_doors {
            continue;
        }
        let is_for_cars = own.is_garage && line.length() >= GARAGE_DOOR;
        let is_doorway = gap.is_mutual && OUTER_DOORWAY.contains(&line.length());
        // None if it is no way at all.
        let doubt = match filling {
            Filling::Door => Some(is_whole.then_some(Doubt::WholeWall)),
            Filling::Barred => None,
            Filling::Window if is_inner && swing.is_some() => Some(None),
            Filling::Window
                if is_inner || swing.is_some() && plan.rooms[room].outline.is_none() =>
            {
                Some(Some(Doubt::Glazed))
            }
            Filling::Bare | Filling::Crossed | Filling::Either if is_inner => Some(None),
            _ if own.is_balcony => None,
            Filling::Bare | Filling::Crossed | Filling::Either if is_for_cars => Some(None),
            Filling::Bare if is_doorway && shows_windows && (own.is_hall || !shows_doors) => {
                Some(None)
            }
            Filling::Bare => Some(Some(Doubt::Bare)),
            Filling::Crossed | Filling::Either => Some(Some(Doubt::Crossed)),
            Filling::Window => None,
        };
        let origin = figure.map(|figure| &sheet.drawing.figures[figure].origin);
        let unnamed = || Source::new(sheet.file.clone(), Place::File, None, Some("gap".to_owned()));
        let source =
            origin.filter(|_| filling != Filling::Bare).map_or_else(unnamed, |o| sheet.source(o));
        match (doubt, swing) {
            (Some(doubt), Some(swing)) => {
                let door = doors::swinging(sheet, swing, line, plan);
                plan.ways.push(Way { doubt, ..door });
            }
            (Some(doubt), None) => {
                let role = if filling <= Filling::Window { Role::Door } else { Role::Opening };
                origin
                    .filter(|_| filling == Filling::Door)
                    .inspect(|o| plan.used(o, Meaning::Door));
                plan.ways.push(Way {
                    line,
                    role,
                    source,
                    has_swing: false,
                    doubt,
                    leads_out: false,
                });
            }
            (None, _) => {
                origin
                    .filter(|_| filling == Filling::Window)
                    .inspect(|o| plan.used(o, Meaning::Window));
                let pane = Geometry::Lines(vec![vec![line.a, line.b]]);
                plan.others.push(Feature::new(source.into(), Role::Window, pane));
            }
        }
    }
}

/// The doors that names vouch for, where no gap is left for them in the wall.
pub(super) fn add_symbols(clues: &Clues, walls: &[Segment], plan: &mut Plan) {
    if clues.sheet.figures_of(Meaning::Door).next().is_none() {
        return;
    }
    let setting =
        Setting::new(plan.rooms.iter().map(|room| &room.floor), true, walls.iter().copied());
    let panes = plan.others.iter().flat_map(|pane| pane.geometry.parts());
    let panes = panes.filter_map(|line| Some(Segment::new(*line.first()?, *line.last()?)));
    let known =
        Nearby::strokes(plan.ways.iter().map(|way| way.line).chain(panes).map(|line| (line, ())));
    let (mut symbols, floors) =
        (door_symbols::find(clues.sheet, &clues.swings, &setting).0, plan.floors());
    symbols.retain(|(door, _)| {
        let [a, b] = floors.beside(door.line);
        a != b
            && floors.at(door.line.middle()).is_none()
            && !known.reaches(door.line.length() / 2.0, door.line.middle())
    });
    for (door, origin) in symbols {
        plan.used(origin, Meaning::Door);
        plan.ways.push(Way { doubt: Some(Doubt::WholeWall), ..door });
    }
}
