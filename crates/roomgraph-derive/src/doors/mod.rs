//! Stage 5: finds the rooms of each door, opening and closure surface.
//!
//! A door's rooms are those that one reaches by stepping out of each side along its normal.
//! Copies of one door are merged. A door with one room is an exit only where someone could leave
//! by it. Every door is used or reported; a window is never a way through.

mod exits;
mod heading;
pub(crate) mod infer;
pub(crate) mod leaf;
mod merge;
mod probe;

use crate::adjacency::Adjacency;
use crate::levels::Grounds;
use crate::spaces::Spaces;
use rayon::prelude::*;
use roomgraph_geometry::plane::Span;
use roomgraph_geometry::polygon::from_points;
use roomgraph_geometry::{Polygon, Segment, Vector, Xy, Xyz};
use roomgraph_model::indoor::Flow;
use roomgraph_model::{Code, Diagnostic, Feature, Options, Role, Source};
use std::sync::Arc;

/// A way through a wall.
#[derive(Clone, Debug)]
pub(crate) struct Door {
    pub sources: Vec<Arc<Source>>,
    pub role: Role,
    pub room: usize,
    /// None if there is no room behind it.
    pub other: Option<usize>,
    /// Where it leaves `room` and where it reaches the other side. Both have `room` on their left.
    pub faces: [Segment; 2],
    pub span: Span,
    /// Whether a room's own shape reaches into the doorway.
    pub has_reveal: bool,
    /// Whether its two rooms touch, so that its wall has no thickness.
    pub is_flush: bool,
    /// The clear width that it states.
    pub width: Option<f64>,
    /// The only direction in which it may be passed.
    pub heading: Option<Xy>,
}

impl Door {
    pub fn rooms(&self) -> Option<[usize; 2]> {
        Some([self.room, self.other?])
    }

    pub fn centre_line(&self) -> Segment {
        let [near, far] = self.faces;
        Segment::new(near.a.lerp(far.a, 0.5), near.b.lerp(far.b, 0.5))
    }

    /// The thickness of its wall.
    pub fn depth(&self) -> f64 {
        (self.faces[1].middle() - self.faces[0].middle()).dot(self.faces[0].outward())
    }

    pub fn sill(&self) -> Xyz {
        let middle = self.centre_line().middle();
        middle.at(self.span.floor.z(middle))
    }

    /// With `room` as the first cell.
    pub fn flow(&self) -> Flow {
        match self.heading {
            Some(heading) if heading.dot(self.faces[0].outward()) > 0.0 => Flow::Forward,
            Some(_) => Flow::Backward,
            None => Flow::Both,
        }
    }

    /// The same door, seen from the other room.
    fn reversed(self) -> Option<Self> {
        let faces = [self.faces[1].reversed(), self.faces[0].reversed()];
        Some(Self { room: self.other?, other: Some(self.room), faces, ..self })
    }
}

/// The floor between two lines that run the same way.
pub(crate) fn threshold([near, far]: [Segment; 2]) -> Polygon {
    from_points([near.b, near.a, far.a, far.b])
}

pub(crate) fn find(
    spaces: &Spaces,
    features: &[Feature],
    leaves: leaf::Leaves,
    adjacency: &Adjacency,
    grounds: &mut Grounds,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Door> {
    let walled = adjacency.walled_shares(spaces, grounds.len(), options.tolerance);
    let prober =
        probe::Prober { cells: &spaces.cells, sides: &adjacency.sides, walled: &walled, options };
    let locate =
        |(i, leaves): (usize, Box<[_]>)| (&features[i], locate(&features[i], &leaves, &prober));
    let found: Vec<_> = leaves.into_par_iter().map(locate).collect();
    let mut doors = Vec::with_capacity(found.len());
    for (feature, result) in found {
        match result {
            Ok(located) => doors.extend(
                located.into_iter().map(|door| heading::set(door, feature, &spaces.cells, notes)),
            ),
            // Closure surfaces also close shafts, voids and the building's outer shell.
            Err(_) if feature.role == Role::Closure => {}
            Err((cause, spot)) => {
                let message =
                    format!("{} {} is not used: {cause}", feature.role.name(), feature.source);
                let mut note = Diagnostic::new(Code::DoorUnused, message).about(&feature.source);
                note.level = feature.levels.first().map(|level| level.label.to_string());
                note.position = spot.map(Xyz::to_array);
                notes.push(note);
            }
        }
    }
    let doors = merge::merge(doors, options, notes);
    exits::keep_real(doors, &spaces.cells, grounds, options, notes)
}

/// The doors that a feature makes, or why it makes none and where.
fn locate(
    feature: &Feature,
    leaves: &[leaf::Leaf],
    prober: &probe::Prober,
) -> Result<Vec<Door>, (String, Option<Xyz>)> {
    let (mut doors, mut failure) = (Vec::with_capacity(leaves.len()), None);
    for leaf in leaves {
        match prober.doors(feature, leaf) {
            Ok(mut found) => {
                doors.reserve_exact(found.len());
                doors.append(&mut found);
            }
            Err(cause) => failure = Some((cause, Some(leaf.outline.centre.at(leaf.sill)))),
        }
    }
    if doors.is_empty() {
        Err(failure.unwrap_or_else(|| ("it has no geometry".to_owned(), None)))
    } else {
        Ok(doors)
    }
}
