//! Sorts the lines that may be walls by their layer and colour, and ranks these pens.

use super::clues::Clues;
use super::clutter;
use super::outlined::{has_room_size, thinned};
use super::sheet::Claim;
use crate::enclose::from_drawing::pairs;
use crate::shared::nearby::Nearby;
use rayon::prelude::*;
use roomgraph_geometry::primitives::polygon::{buffer_segment, from_rings};
use roomgraph_geometry::primitives::vector::{legs, quantile};
use roomgraph_geometry::{Bounds, Segment, Shape, Vector, Xy, xy};
use roomgraph_model::source::drawing::Figure;
use roomgraph_model::source::layer_meaning::Meaning;

use std::collections::BTreeMap;

/// A polyline that is wider than this (m) is a wall's body, and not a bold line.
const BODY: f64 = 0.05;

/// A pen is ranked by its lines within this distance (m) of a label or a door.
const NEAR: f64 = 5.0;

/// Lines further than this (m) from the middle of the labels and doors are strays, which would
/// only cost precision.
const FAR: f64 = 3000.0;

/// The lines of one layer that have one colour.
pub(super) struct Pen {
    pub layer: usize,
    /// How strongly it is held to draw walls.
    pub claim: Claim,
    /// Whether it draws the edge of the floor, or of rooms, by its name.
    pub is_edge: bool,
    pub lines: Vec<Segment>,
    /// The length of its lines that are near rooms, and of those that are the faces of walls.
    pub length: f64,
    pub wall_length: f64,
}

/// The likeliest first.
pub(super) fn sort(clues: &Clues, is_taken: impl Fn(usize) -> bool) -> Vec<Pen> {
    let sheet = clues.sheet;
    let spots = clues.room_labels().map(|label| label.spots[0]);
    let mut spots: Vec<Xy> = spots.chain(clues.swings.iter().map(|swing| swing.hinge)).collect();
    let has_spots = !spots.is_empty();
    if !has_spots {
        spots.extend(sheet.drawing.figures.iter().filter_map(|figure| figure.points.first()));
    }
    let median = |of: fn(&Xy) -> f64| quantile(spots.iter().map(of), 0.5).unwrap_or(0.0);
    let window = Bounds::flat([xy(median(|p| p.x), median(|p| p.y))]).widened(FAR);
    // Walls are drawn on whatever layer was current, too.
    let is_misnamed = |figure: &Figure| {
        sheet.claim(&figure.origin, |meaning| {
            matches!(meaning, Meaning::Ignore | Meaning::Label | Meaning::Symbol(_))
        }) == Claim::Named
    };
    let stairs = Nearby::spots(
        clues.treads.stairs[..clues.treads.counted].iter().map(|stair| (stair.centre, *stair)),
    );
    let is_in_stair = |figure: &Figure| {
        let mut near = stairs.intersecting(figure.bounds().widened(NEAR));
        near.any(|(_, stair)| {
            figure.points.iter().all(|&p| stair.covers(p, BODY))
                && stair.covers(figure.bounds().centre().xy(), -BODY)
        })
    };
    let lettering = clutter::lettering(&sheet.drawing.texts);
    let mut pens: BTreeMap<_, Vec<Segment>> = BTreeMap::new();
    for (i, figure) in sheet.drawing.figures.iter().enumerate() {
        let claim = sheet.claim(&figure.origin, |meaning| meaning == Meaning::Wall);
        let is_edge = claim == Claim::Denied
            && sheet.claim(&figure.origin, |m| m == Meaning::Outline || m.is_space())
                >= Claim::Named;
        let is_area = || figure.is_fill && has_room_size(&from_rings(figure.lines().cloned()));
        let is_other = match claim {
            Claim::Stated => false,
            Claim::Named => figure.pen.is_dashed || is_in_stair(figure),
            _ => {
                claim == Claim::Denied && !is_edge && !is_misnamed(figure)
                    || figure.pen.is_dashed
                    || sheet.small_insert(&figure.origin).is_some()
                    || is_taken(figure.origin.layer)
                    || is_area()
                    || clutter::is_frame(&figure.points, &lettering)
                    || is_in_stair(figure)
            }
        };
        let is_part = clues.door_parts.contains(&i) || clues.treads.figures.contains(&i);
        if !is_other && !is_part && figure.points.iter().all(|&point| window.covers(point)) {
            let key = (figure.origin.layer, figure.pen.colour, figure.is_fill, claim, is_edge);
            pens.entry(key).or_default().extend(lines(figure));
        }
    }
    let spots = Nearby::spots(spots.into_iter().map(|spot| (spot, ())));
    let pen = |((layer, _, _, claim, is_edge), lines): ((_, _, _, _, _), Vec<Segment>)| {
        let lines = if claim >= Claim::Named { lines } else { clutter::without_clutter(lines) };
        let is_near = |line: &Segment| {
            let mut near = spots.intersecting(Bounds::of_segment(*line).widened(NEAR));
            !has_spots || near.next().is_some()
        };
        let near: Vec<Segment> = lines.iter().copied().filter(is_near).collect();
        let length = near.iter().map(|line| line.length()).sum();
        Pen { layer, claim, is_edge, length, wall_length: pairs::paired_length(&near), lines }
    };
    let mut pens: Vec<Pen> = pens.into_par_iter().map(pen).collect();
    // Against its name, a pen is tried only if it has a good part of the walls.
    let is_denied = |pen: &Pen| pen.claim == Claim::Denied && !pen.is_edge;
    let most =
        pens.iter().filter(|pen| !is_denied(pen)).map(|pen| pen.wall_length).fold(0.0, f64::max);
    pens.retain(|pen| !pen.lines.is_empty() && (!is_denied(pen) || 4.0 * pen.wall_length > most));
    pens.sort_by(|a, b| {
        b.wall_length.total_cmp(&a.wall_length).then(b.length.total_cmp(&a.length))
    });
    pens
}

/// A wide polyline gives the faces of its body.
fn lines(figure: &Figure) -> Vec<Segment> {
    let thin: Vec<Vec<Xy>> = figure.lines().map(|line| thinned(line)).collect();
    let all = thin.iter().flat_map(|line| legs(line)).filter(|leg| leg.length() > 0.0);
    let (half, all) = (figure.pen.width / 2.0, Vec::from_iter(all));
    if figure.pen.width <= BODY {
        return all;
    }
    let is_closed = figure.points.first() == figure.points.last();
    let body = |(i, leg): (usize, &Segment)| {
        // At a joint it reaches to the outer face of the next leg.
        let mitre = |other: Option<&Segment>| {
            other.map_or(0.0, |other| half * other.direction().cross(leg.direction()).abs())
        };
        let before = all[..i].last().or(all.last().filter(|_| is_closed));
        let after = all.get(i + 1).or(all.first().filter(|_| is_closed));
        let long = Segment::new(leg.along(-mitre(before)), leg.along(leg.length() + mitre(after)));
        Vec::from_iter(buffer_segment(long, half, half).edges())
    };
    all.iter().enumerate().flat_map(body).collect()
}
