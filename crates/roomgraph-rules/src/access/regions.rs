//! Finds where a traveller can move within one cell. Narrow places and steps divide its floor into
//! regions, the connected components of its configuration space.

use super::Access;
use crate::access::traveller::Traveller;
use roomgraph_geometry::Adjacency;
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::paths::configuration_space;
use roomgraph_geometry::primitives::polygon::buffer_segment;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::tolerance::{HEADROOM, SURVEY};
use roomgraph_geometry::{Polygon, Prism, Segment, Shape, Volume, Xy};
use roomgraph_model::dimensions::CONTACT;
use roomgraph_model::{Cell, CellId};

/// The parts of a cell within which the traveller can move, the largest first.
pub struct Regions {
    /// None if the whole cell is one region.
    parts: Option<Vec<Polygon>>,
    width: f64,
    /// The lines of each way that goes round corners, as that of a lift which stands in a hall does.
    bent: Vec<Vec<Segment>>,
}

impl Regions {
    /// The region that can be joined at `point`. A way with several sides joins the largest at any.
    pub fn at(&self, point: Xy) -> Option<usize> {
        let Some(parts) = &self.parts else { return Some(0) };
        let way = self.bent.iter().find(|run| run.iter().any(|side| side.distance(point) < SURVEY));
        let is_beside = |part: &Polygon| {
            let mut sides = way.into_iter().flatten().filter(|side| side.length() >= self.width);
            sides.any(|side| -part.depth(side.middle()) < self.width / 4.0)
        };
        if let Some(largest) = parts.iter().position(is_beside) {
            return Some(largest);
        }
        let distances = parts.iter().map(|part| -part.depth(point)).enumerate();
        least(distances, |(_, distance)| *distance)
            .filter(|(_, distance)| *distance < self.width)
            .map(|(i, _)| i)
    }
}

impl Access<'_> {
    pub fn regions(&self, id: CellId) -> Regions {
        let (cell, width) = (&self.cells[id.0], self.traveller.min_width);
        let floor = cell.walkable();
        let is_wide = || floor.is_convex_shape() && 2.0 * floor.depth(floor.centre()) >= width;
        if self.risers(cell).is_empty() && (width == 0.0 || cell.kind.is_doorway() || is_wide()) {
            return Regions { parts: None, width, bent: Vec::new() };
        }
        let width = width.max(CONTACT);
        let runs = self.ways[id.0].iter().map(|&way| self.boundaries[way].run());
        let gates: Vec<Segment> = runs.clone().flatten().copied().collect();
        // Gates reach out far enough to be no walls, and only so far as to hold no region by
        // themselves.
        let floor = configuration_space::joined(
            &self.terraces(id).iter().collect::<Vec<_>>(),
            &gates,
            0.4 * width,
        );
        let mut parts = configuration_space::within(&floor, (width - SURVEY) / 2.0);
        parts.sort_by(|a, b| b.area().total_cmp(&a.area()));
        // A gate that is just wide enough may still hold a speck, which is no place to be.
        parts.truncate(parts.iter().filter(|part| part.area() > SURVEY * width).count().max(1));
        let bent = runs.filter(|run| run.len() > 1).map(<[Segment]>::to_vec).collect();
        Regions { parts: Some(parts), width, bent }
    }

    /// Why the traveller cannot get from one region of the cell to another.
    pub fn bars_inside(&self, id: CellId) -> String {
        let (cell, Traveller { min_width, max_step, .. }) = (&self.cells[id.0], &self.traveller);
        match self.risers(cell).is_empty() {
            true => format!("{cell} narrows to under {min_width:.2} m"),
            false => format!("{cell} has a step of over {max_step:.2} m in its floor"),
        }
    }

    /// The cell's walkable floor, divided along the steps in it that are too high.
    pub fn terraces(&self, id: CellId) -> Vec<Polygon> {
        let (cell, risers) = (&self.cells[id.0], self.risers(&self.cells[id.0]));
        if risers.is_empty() {
            return vec![cell.walkable().clone()];
        }
        let strip = |line: Segment| {
            Prism::column(buffer_segment(line.lengthened(SURVEY), SURVEY / 2.0, SURVEY / 2.0))
        };
        let (floor, strips): (Volume, Vec<Prism>) = (
            Prism::flat(cell.walkable().clone(), 0.0, 1.0).into(),
            risers.into_iter().map(strip).collect(),
        );
        floor.without(&strips).iter().map(|part| part.footprint().clone()).collect()
    }

    fn risers(&self, cell: &Cell) -> Vec<Segment> {
        let prisms = cell.volume.prisms();
        if prisms.len() < 2 || self.traveller.max_step.is_infinite() || cell.kind.is_vertical() {
            return Vec::new();
        }
        let plans: Vec<Volume> =
            prisms.iter().map(|prism| Prism::flat(prism.plan.clone(), 0.0, 1.0).into()).collect();
        let Adjacency { sides, contacts, .. } = Adjacency::new(&plans, SURVEY);
        let riser = |contact: &Contact| {
            let line = contact.centre_line(&sides);
            let [low, high] = contact.owners().map(|i| prisms[i].span.floor.z(line.middle()));
            let is_on_floor = high - cell.volume.floor() < HEADROOM
                && cell.walkable().depth(line.middle()) > SURVEY;
            (high - low > self.traveller.max_step && is_on_floor).then_some(line)
        };
        contacts.iter().filter_map(riser).collect()
    }
}
