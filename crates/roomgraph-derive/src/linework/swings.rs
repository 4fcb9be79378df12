//! Finds the arcs that may be the swings of doors, whatever entity draws them.
//!
//! An arc is a run of chords that turn evenly. Its hinge is where the normals at its ends meet,
//! which also holds for the quarter ellipse of a block that is stretched one way.

use super::sheet::{Claim, Sheet};
use crate::shared::nearby::Nearby;
use crate::shared::units::USUAL_LEAF;
use roomgraph_geometry::primitives::vector::{legs, range};
use roomgraph_geometry::{Segment, Vector, Xy};
use roomgraph_model::source::drawing::Origin;
use roomgraph_model::source::layer_meaning::Meaning;
use std::ops::Range;

/// The turn (degrees) between two chords of an arc, and the most that one is longer than the next.
const CHORD_TURN: Range<f64> = 0.2..32.0;
const CHORD_RATIO: f64 = 3.0;

/// How much a block may be stretched one way.
const STRETCH: f64 = 1.4;

/// The angle (degrees) and width (m) of a door's leaf where a name vouches for it, and elsewhere.
const ANY_SWEEP: Range<f64> = 15.0..190.0;
const ANY_WIDTH: Range<f64> = 0.25..2.5;
const USUAL_SWEEP: Range<f64> = 70.0..110.0;
const LOOSE_WIDTH: Range<f64> = 0.5..1.6;

/// Each leaf of a double door is at least this wide (m).
const GLASS_LEAF: f64 = 0.7;

/// An arc of more than this (degrees) may be that of a door that opens both ways.
const BOTH_WAYS: f64 = 150.0;

/// The ends of a drawn leaf lie within this share of its width from the hinge and the arc's end.
const LEAF_SLACK: f64 = 0.15;

/// A box that is deeper than this share of a door's width is no leaf.
const THICKEST_LEAF: f64 = 0.09;

/// The sides of a box meet within this share of a door's width.
const CORNER_SLACK: f64 = 0.01;

/// Of the lines at one place, no more than this many are followed, so that a pile of them costs no
/// more than a corner.
pub(super) const PILE: usize = 8;

pub(super) struct Swing {
    /// A position in the drawing's figures.
    pub figure: usize,
    pub claim: Claim,
    /// Whether its layer is named for something else, such as furniture.
    pub is_ruled_out: bool,
    pub hinge: Xy,
    /// Where the leaf may stand when it is closed.
    pub radii: Vec<Radius>,
    /// In degrees.
    sweep: f64,
}

#[derive(Clone, Copy)]
pub(super) struct Radius {
    /// From the hinge.
    pub line: Segment,
    pub is_drawn: bool,
    /// Whether a box along it marks the opening in the wall.
    pub has_sill: bool,
}

impl Swing {
    pub fn width(&self) -> f64 {
        self.radii.first().map_or(0.0, |radius| radius.line.length())
    }

    /// Whether it is a quarter turn with a leaf.
    pub fn has_usual_shape(&self) -> bool {
        self.is_quarter_turn() && self.has_leaf()
    }

    pub fn has_leaf(&self) -> bool {
        self.radii.iter().any(|radius| radius.is_drawn)
    }

    /// Whether it is a door if it fits a gap in a wall, though it may lack a leaf.
    pub fn is_possible(&self) -> bool {
        self.is_plausible() || LOOSE_WIDTH.contains(&self.width())
    }

    pub fn is_quarter_turn(&self) -> bool {
        USUAL_SWEEP.contains(&self.sweep)
    }

    /// Whether it looks enough like a door for what its names say. The drawing must be in metres.
    pub fn is_plausible(&self) -> bool {
        match self.claim {
            _ if self.is_ruled_out => false,
            Claim::Stated | Claim::Named => ANY_WIDTH.contains(&self.width()),
            _ => self.has_usual_shape() && USUAL_LEAF.contains(&self.width()),
        }
    }
}

/// The arcs of every size that nothing speaks against.
pub(super) fn find(sheet: &Sheet) -> Vec<Swing> {
    let claimed = sheet
        .drawing
        .figures
        .iter()
        .enumerate()
        .map(|(i, figure)| (i, figure, claim(sheet, &figure.origin)));
    let figures: Vec<_> = claimed.filter(|(_, _, claim)| *claim > Claim::Denied).collect();
    let leaves = Nearby::strokes(figures.iter().flat_map(|(_, figure, _)| {
        // The chords of curves are many, and none is a leaf or the side of a sill.
        let shortest = figure.bounds().size().xy().length() / 15.0;
        figure.strokes().filter(move |s| s.length() > shortest).map(move |s| (s, *figure))
    }));
    let mut swings = Vec::new();
    for &(i, figure, claim) in figures.iter().filter(|(_, figure, _)| !figure.is_fill) {
        let is_kin = |other: &Origin| {
            let own = &figure.origin;
            // The layers of a print are its pens, and a leaf is often bolder than its swing.
            sheet.drawing.paper_unit.is_some()
                || other.layer == own.layer
                || own.insert.is_some() && other.insert == own.insert
        };
        let chords: Vec<Segment> = legs(&figure.points).collect();
        for (hinge, tips, sweep) in chords.chunk_by(continues).filter_map(arc) {
            let radius = |tip: Xy| {
                let slack = LEAF_SLACK * hinge.distance(tip);
                let spans = |s: Segment| s.a.distance(hinge) < slack && s.b.distance(tip) < slack;
                let near = |reach, point| {
                    let kin = leaves.within(reach, point).filter(|(_, of)| is_kin(&of.origin));
                    Vec::from_iter(kin.flat_map(|&(s, _)| [s, s.reversed()]))
                };
                let mut along = near(slack, hinge.lerp(tip, 0.5));
                along.retain(|&s| spans(s));
                let line = Segment::new(hinge, tip);
                let has_sill =
                    along.iter().take(PILE).any(|&side| is_sill(side, line.length(), near));
                Radius { line, is_drawn: !along.is_empty(), has_sill }
            };
            let radii = tips.into_iter().map(radius).collect();
            swings.push(Swing {
                figure: i,
                claim,
                hinge,
                radii,
                sweep,
                is_ruled_out: is_ruled_out(sheet, &figure.origin),
            });
        }
    }
    // Some offices keep their doors on the layer of the windows. Elsewhere those are casements.
    let is_glazed = |swing: &Swing| is_window(sheet, &sheet.drawing.figures[swing.figure].origin);
    let usual = || swings.iter().filter(|swing| swing.is_quarter_turn() && !swing.is_ruled_out);
    let has_own_doors = usual().any(|swing| swing.claim >= Claim::Named);
    if has_own_doors || 2 * usual().filter(|swing| is_glazed(swing)).count() <= usual().count() {
        // The double doors of a curtain wall lie on its layer, and are wider than a pair of casements.
        let wide = swings.iter().filter(|swing| {
            is_glazed(swing) && swing.is_quarter_turn() && swing.width() >= GLASS_LEAF
        });
        let tips = Nearby::spots(
            wide.flat_map(|swing| &swing.radii).map(|radius| (radius.line.b, radius.line.a)),
        );
        let meets = |line: Segment| {
            let mut near = tips.within(LEAF_SLACK * line.length(), line.b);
            near.any(|(_, hinge)| hinge.distance(line.a) > (2.0 - LEAF_SLACK) * line.length())
        };
        swings.retain(|swing| {
            !is_glazed(swing) || swing.radii.iter().any(|radius| meets(radius.line))
        });
    }
    swings
}

fn is_ruled_out(sheet: &Sheet, origin: &Origin) -> bool {
    sheet.claim(origin, |meaning| {
        matches!(meaning, Meaning::Ignore | Meaning::Label | Meaning::Symbol(_))
    }) == Claim::Named
}

fn is_window(sheet: &Sheet, origin: &Origin) -> bool {
    sheet.claim(origin, |meaning| meaning == Meaning::Window) == Claim::Named
}

/// Whether `side` is one of a box that is too deep for a leaf, be that one entity or four. `near`
/// gives the strokes within a distance of a point, each in both directions.
fn is_sill(side: Segment, width: f64, near: impl Fn(f64, Xy) -> Vec<Segment>) -> bool {
    let slack = CORNER_SLACK * width;
    let leaving =
        |from: Xy| near(slack, from).into_iter().filter(move |s| s.a.distance(from) < slack);
    let is_drawn = |from: Xy, to: Xy| leaving(from).any(|s| s.b.distance(to) < slack);
    leaving(side.a).take(PILE).any(|end| {
        let corner = end.b + (side.b - side.a);
        (end.b - side.a).dot(side.outward()).abs() > THICKEST_LEAF * width
            && is_drawn(end.b, corner)
            && is_drawn(corner, side.b)
    })
}

/// Doors are often drawn on the layer of the walls, or of the rooms.
fn claim(sheet: &Sheet, origin: &Origin) -> Claim {
    let is_host = |meaning: Meaning| meaning == Meaning::Wall || meaning.is_space();
    match sheet.claim(origin, |meaning| matches!(meaning, Meaning::Door | Meaning::Swing)) {
        Claim::Denied if sheet.claim(origin, is_host) == Claim::Named => Claim::Open,
        Claim::Denied if is_window(sheet, origin) || is_ruled_out(sheet, origin) => Claim::Open,
        Claim::Named if sheet.name_of(origin) == Some(Meaning::Swing) => Claim::Open,
        claim => claim,
    }
}

/// In radians, to the left.
pub(super) fn turn(from: &Segment, to: &Segment) -> f64 {
    let (a, b) = (from.b - from.a, to.b - to.a);
    a.cross(b).atan2(a.dot(b))
}

pub(super) fn continues(from: &Segment, to: &Segment) -> bool {
    CHORD_TURN.contains(&turn(from, to).abs().to_degrees())
        && (1.0 / CHORD_RATIO..CHORD_RATIO).contains(&(from.length() / to.length()))
}

pub(super) fn is_arc(chords: &[Segment]) -> bool {
    arc(chords).is_some()
}

/// The hinge, the tips of the leaf and the angle in degrees, if the chords make a swing.
fn arc(chords: &[Segment]) -> Option<(Xy, Vec<Xy>, f64)> {
    let ([first, second, _, ..], [.., before, last]) = (chords, chords) else { return None };
    let (lead, trail) = (turn(first, second) / 2.0, turn(before, last) / 2.0);
    let turns = chords.iter().zip(chords.iter().skip(1)).map(|(a, b)| turn(a, b));
    let sweep = lead + turns.sum::<f64>() + trail;
    let (degrees, mut tips) = (sweep.abs().to_degrees(), vec![first.a, last.b]);
    let normal = |along: Xy, angle: f64| along.left() * angle.cos() - along * angle.sin();
    let hinge = if degrees > BOTH_WAYS {
        let across = (last.b - first.a).left() / 2.0;
        let hinge = first.a.lerp(last.b, 0.5) + across / (sweep / 2.0).tan();
        tips.push(hinge - across.unit() * (hinge.distance(first.a) * sweep.signum()));
        hinge
    } else {
        let (u, v) = (normal(first.direction(), -lead), normal(last.direction(), trail));
        first.a + u * ((last.b - first.a).cross(v) / u.cross(v))
    };
    let (least, most) = range(chords.iter().map(|chord| chord.a.distance(hinge)));
    (ANY_SWEEP.contains(&degrees) && most < STRETCH * least).then_some((hinge, tips, degrees))
}
