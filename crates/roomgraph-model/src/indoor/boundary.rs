//! Where two cells meet, or where one meets the outside.

use super::{Cell, CellId, Evidence, Flow};
use crate::BoundaryKind;
use crate::source::feature_source::assumed_step;
use crate::{Assumed, Fact, Source};
use roomgraph_geometry::primitives::chain::{self};
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::{Face, Polygon, Segment, Xy, Xyz};
use std::sync::Arc;

#[derive(Clone, Debug)]
pub enum BoundaryShape {
    /// A chain of upright faces that look from the first cell to the second.
    Upright(Vec<Segment>, Span),
    /// A level face at a height; the first cell is the lower.
    Flat(Polygon, f64),
}

#[derive(Clone, Debug)]
pub struct Boundary {
    pub kind: BoundaryKind,
    pub cell: CellId,
    /// None for the outside.
    pub other: Option<CellId>,
    pub sources: Vec<Arc<Source>>,
    /// Why it is taken to be there.
    pub evidence: Evidence,
    pub shape: BoundaryShape,
    /// Where an edge passes through it, at floor height.
    pub crossing: Xyz,
    pub flow: Flow,
    /// The clear width, if it is not simply the length of the shape.
    pub width: Option<f64>,
    /// Its faces as a file stated them. If the list is empty, its shape is a guess and is not written.
    pub given: Option<Arc<[Face]>>,
    /// The line up a modelled flight, from the lower floor to the upper.
    pub flight: Option<Arc<[Xyz]>>,
    /// As derived or read. [`Self::assumptions`] adds what follows from its rules and its door.
    pub assumed: Assumed,
}

impl Boundary {
    /// A boundary that is made from no feature, and may be crossed both ways.
    pub fn new(
        kind: BoundaryKind,
        cell: CellId,
        other: Option<CellId>,
        shape: BoundaryShape,
        crossing: Xyz,
    ) -> Self {
        let (sources, flow) = (Vec::new(), Flow::Both);
        let evidence = match shape {
            BoundaryShape::Upright(..) => Evidence::Touching,
            BoundaryShape::Flat(..) => Evidence::Stacked,
        };
        let (width, given) = (None, None);
        Self {
            kind,
            cell,
            other,
            sources,
            evidence,
            shape,
            crossing,
            flow,
            width,
            given,
            flight: None,
            assumed: Assumed::NONE,
        }
    }

    pub fn has_shape(&self) -> bool {
        self.given.as_ref().is_none_or(|faces| !faces.is_empty())
    }

    /// Both cells, unless it leads outside.
    pub fn cells(&self) -> Option<[CellId; 2]> {
        Some([self.cell, self.other?])
    }

    /// The thick door that it is a face of.
    pub fn thick_door(&self, cells: &[Cell]) -> Option<CellId> {
        self.bounded().find(|&id| cells[id].kind.is_doorway())
    }

    /// Everything that is assumed of the way through it.
    pub fn assumptions(&self, cells: &[Cell]) -> Assumed {
        match self.thick_door(cells) {
            _ if !self.kind.is_passable() => Assumed::NONE,
            Some(door) => (self.assumed - Fact::Step) | cells[door].assumptions(),
            None if self.other.is_none() => {
                (self.assumed - Fact::Step) | assumed_step(&self.sources)
            }
            None => self.assumed,
        }
    }

    /// The one or two cells that it bounds.
    pub fn bounded(&self) -> impl Iterator<Item = CellId> + use<> {
        std::iter::once(self.cell).chain(self.other.filter(|&other| other != self.cell))
    }

    /// What lies on the far side from `cell`; none for the outside.
    pub fn beyond(&self, cell: CellId) -> Option<CellId> {
        if self.cell == cell { self.other } else { Some(self.cell) }
    }

    /// Its faces: those that a file gave it, or else those of its shape.
    pub fn faces(&self) -> Vec<Face> {
        match (&self.given, &self.shape) {
            (Some(faces), _) => faces.to_vec(),
            (None, BoundaryShape::Upright(run, span)) => run
                .iter()
                .map(|&line| roomgraph_geometry::solid::shell::wall(line, *span))
                .collect(),
            (None, BoundaryShape::Flat(plan, z)) => vec![Face::lifted(plan, |_| *z)],
        }
    }

    /// Its line in plan, or the outline of its opening if it is horizontal.
    pub fn trace(&self) -> Vec<Xy> {
        match &self.shape {
            BoundaryShape::Upright(run, _) => {
                run.iter().map(|line| line.a).chain(run.last().map(|line| line.b)).collect()
            }
            BoundaryShape::Flat(plan, _) => plan.exterior().0.clone(),
        }
    }

    /// Its lines in plan; none if it is level.
    pub fn run(&self) -> &[Segment] {
        match &self.shape {
            BoundaryShape::Upright(run, _) => run,
            BoundaryShape::Flat(..) => &[],
        }
    }

    /// The clear width; none if it is horizontal.
    pub fn clear_width(&self) -> Option<f64> {
        self.width.or_else(|| (!self.run().is_empty()).then(|| chain::length(self.run())))
    }

    /// Whether one may cross it from this cell, or from the outside.
    pub fn lets_out_of(&self, cell: Option<CellId>) -> bool {
        self.flow != if cell == Some(self.cell) { Flow::Backward } else { Flow::Forward }
    }
}

/// For each cell, the positions of its passable boundaries.
pub fn ways_of_cells(cells: usize, boundaries: &[Boundary]) -> Vec<Vec<usize>> {
    let mut ways = vec![Vec::new(); cells];
    for (i, boundary) in boundaries.iter().enumerate().filter(|(_, b)| b.kind.is_passable()) {
        boundary.bounded().for_each(|cell| ways[cell.0].push(i));
    }
    ways
}
