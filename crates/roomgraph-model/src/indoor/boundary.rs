//! Where two cells meet, or where one meets the outside.

use super::{Cell, CellId, Evidence};
use crate::dimensions::PASSAGE;
use crate::{Assumed, CellKind, Fact, Source, rules};
use roomgraph_geometry::chain::{self, chains};
use roomgraph_geometry::interior::inner_point;
use roomgraph_geometry::plane::Span;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::vector::least;
use roomgraph_geometry::{Face, Polygon, Segment, Vector, Xy, Xyz};
use std::sync::Arc;

/// What a boundary is.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub enum BoundaryKind {
    /// A thin door between two spaces.
    Door,
    /// A thin door to the outside, or the outer face of a thick one.
    Exit,
    /// Nothing is built here: an open passage, or the face of a thick door.
    Open,
    /// Between two parts of one space.
    Virtual,
    /// Where a stair, lift, escalator or ramp passes from one floor to the next.
    Vertical(CellKind),
    /// Between cells side by side, with no way through.
    Wall,
    /// Between a cell and the one over it, with no way through.
    Slab,
    /// Between two cells of a further layer.
    Border,
}

impl BoundaryKind {
    #[doc(hidden)]
    pub fn named(name: &str) -> Option<Self> {
        let vertical = CellKind::named(name).filter(|kind| kind.is_vertical()).map(Self::Vertical);
        let others = [
            Self::Door,
            Self::Exit,
            Self::Open,
            Self::Virtual,
            Self::Wall,
            Self::Slab,
            Self::Border,
        ];
        vertical.or(others.into_iter().find(|kind| kind.name() == name))
    }

    /// Whether people can cross it.
    pub fn is_passable(self) -> bool {
        !matches!(self, Self::Wall | Self::Slab | Self::Border)
    }

    /// The name in tables, such as `door`.
    pub fn name(self) -> &'static str {
        match self {
            Self::Door => "door",
            Self::Exit => "exit",
            Self::Open => "open",
            Self::Virtual => "virtual",
            Self::Vertical(kind) => kind.name(),
            Self::Wall => "wall",
            Self::Slab => "slab",
            Self::Border => "border",
        }
    }
}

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
    /// Its faces as a file gave them. With none, its shape is only a guess, and is not written.
    pub given: Option<Arc<[Face]>>,
    /// The line up a modelled flight, from the lower floor to the upper.
    pub flight: Option<Arc<[Xyz]>>,
    /// As derived or read. [`Self::assumptions`] adds what follows from its rules and its door.
    pub assumed: Assumed,
}

/// The directions in which a boundary may be crossed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flow {
    #[default]
    Both,
    /// Only from its first cell.
    Forward,
    /// Only into its first cell.
    Backward,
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

    /// The boundary along the longest chain of `faces`. With `access`, it is only the face nearest
    /// to that, and is crossed there.
    pub fn upright(
        kind: BoundaryKind,
        cell: CellId,
        other: Option<CellId>,
        faces: &[(Segment, Span)],
        access: Option<Xy>,
    ) -> Option<Self> {
        let lines: Vec<Segment> = faces.iter().map(|(line, _)| *line).collect();
        let mut run = least(chains(&lines, 2.0 * SURVEY), |run| -chain::length(run))?;
        let wide = run.iter().copied().filter(|line| line.length() > PASSAGE);
        let at = match access
            .and_then(|access| Some((access, least(wide, |line| line.distance(access))?)))
        {
            Some((access, line)) => {
                run = vec![line];
                let margin = (line.length() / 2.0).min(PASSAGE);
                Segment::new(line.along(margin), line.along(line.length() - margin)).nearest(access)
            }
            // Halfway along a chain that turns may be a corner; the middle of a straight never is.
            None if run[0].direction().dot(run[run.len() - 1].direction()) < 0.5 => {
                least(&run, |line| -line.length())?.middle()
            }
            None => chain::halfway(&run),
        };
        let (_, span) = least(faces, |(line, _)| line.distance(at))?;
        let crossing = at.at(span.floor.z(at));
        Some(Self::new(kind, cell, other, BoundaryShape::Upright(run, *span), crossing))
    }

    /// A level face between a cell and the one over it.
    pub fn flat(kind: BoundaryKind, [lower, upper]: [CellId; 2], plan: Polygon, z: f64) -> Self {
        let crossing = inner_point(&plan).at(z);
        Self::new(kind, lower, Some(upper), BoundaryShape::Flat(plan, z), crossing)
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
                (self.assumed - Fact::Step) | rules::assumed_step(&self.sources)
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
            (None, BoundaryShape::Upright(run, span)) => {
                run.iter().map(|&line| roomgraph_geometry::shell::wall(line, *span)).collect()
            }
            (None, BoundaryShape::Flat(plan, z)) => vec![Face::lifted(plan, |_| *z)],
        }
    }

    /// The line that it stands on; the outline of its opening if it is level.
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

    /// None if it is level.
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
