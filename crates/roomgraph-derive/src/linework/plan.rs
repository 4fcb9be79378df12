//! What one reading makes of a drawing, in metres.

use super::account::Uses;
use super::labels::Label;

use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Segment, Shape, Xy};
use roomgraph_model::source::drawing::Origin;
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_model::{CellKind, Diagnostic, Feature, Role, Source};

/// How far (m) to step out of a doorway, until one is in a room. The last passes the thickest wall.
const STEPS: [f64; 3] = [0.1, 0.35, 0.7];

/// A label that runs over a wall names the room that is within this distance (m) of its middle.
const LABEL_REACH: f64 = 0.2;

#[derive(Clone, Default)]
pub(super) struct Plan {
    pub rooms: Vec<Room>,
    pub ways: Vec<Way>,
    /// Walls, windows and the like.
    pub others: Vec<Feature>,
    /// What is closed in, but has neither a name nor a way in.
    pub solid: Vec<Polygon>,
    pub uses: Uses,
    pub notes: Vec<Diagnostic>,
}

impl Plan {
    pub fn used(&mut self, origin: &Origin, meaning: Meaning) {
        self.used_layer(origin.layer, meaning);
    }

    pub fn used_layer(&mut self, layer: usize, meaning: Meaning) {
        let meanings = self.uses.entry(layer).or_default();
        if !meanings.contains(&meaning) {
            meanings.push(meaning);
        }
    }

    pub fn floors(&self) -> Floors<'_> {
        Floors::new(self.rooms.iter().map(|room| &room.floor))
    }
}

#[derive(Clone)]
pub(super) struct Room {
    pub floor: Polygon,
    /// Its rings as they are drawn, faults and all. None if it is made of what walls enclose.
    pub outline: Option<Vec<Vec<Xy>>>,
    pub source: Source,
    pub kind: Option<CellKind>,
}

/// A door or a doorway.
#[derive(Clone)]
pub(super) struct Way {
    /// From jamb to jamb.
    pub line: Segment,
    pub role: Role,
    pub source: Source,
    pub has_swing: bool,
    /// Whether more speaks against it than for it, so that it is a way only if there is no other.
    pub is_doubtful: bool,
    /// Whether another reading of it is nearly as good.
    pub is_assumed: bool,
    /// Whether it is known to have the open air on one side.
    pub leads_out: bool,
}

/// Finds the room at a place.
pub(super) struct Floors<'a> {
    all: Vec<&'a Polygon>,
    sizes: Vec<f64>,
    index: BoxIndex,
}

impl<'a> Floors<'a> {
    pub fn new(floors: impl IntoIterator<Item = &'a Polygon>) -> Self {
        let all = Vec::from_iter(floors);
        let sizes = all.iter().map(|floor| floor.area()).collect();
        Self { sizes, index: BoxIndex::new(all.iter().map(|floor| floor.bounds())), all }
    }

    pub fn near(&self, bounds: Bounds) -> Vec<usize> {
        self.index.intersecting(bounds)
    }

    pub fn area(&self, room: usize) -> f64 {
        self.sizes[room]
    }

    /// How far a point lies inside a room.
    pub fn depth(&self, room: usize, point: Xy) -> f64 {
        self.all[room].depth(point)
    }

    /// The smallest that holds the point.
    pub fn at(&self, point: Xy) -> Option<usize> {
        let near = self.near(Bounds::flat([point])).into_iter();
        let size = |&i: &usize| self.sizes[i];
        least(near.filter(|&i| self.all[i].contains_point(point)), size)
    }

    /// The nearest, if any is within `reach`.
    pub fn nearest(&self, point: Xy, reach: f64) -> Option<usize> {
        let near = self.near(Bounds::flat([point]).widened(reach)).into_iter();
        let distances = near.map(|i| (i, -self.all[i].depth(point)));
        least(distances.filter(|pair| pair.1 <= reach), |pair| pair.1).map(|(i, _)| i)
    }

    pub fn of_label(&self, label: &Label) -> Option<usize> {
        let [middle, anchor] = label.spots;
        self.at(middle).or_else(|| self.at(anchor)).or_else(|| {
            (label.is_room_name || label.is_room_number)
                .then(|| self.nearest(middle, LABEL_REACH))?
        })
    }

    /// Those on the two sides of a doorway.
    pub fn beside(&self, line: Segment) -> [Option<usize>; 2] {
        let step = |distance: f64| self.at(line.middle() + line.outward() * distance);
        let sides = [1.0, -1.0].map(|sign| STEPS.map(|distance| step(sign * distance)));
        let first = sides.map(|side| side.into_iter().flatten().next());
        if first[0] != first[1] {
            return first;
        }
        // A door may be drawn a little inside its room.
        sides
            .map(|side| side.into_iter().take(2).find(|room| *room != first[0]).unwrap_or(first[0]))
    }
}
