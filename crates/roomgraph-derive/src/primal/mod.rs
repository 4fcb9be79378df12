//! Builds the primal space: cells and their boundaries, in the chosen door and wall model.
//!
//! [`shape`] takes the spaces and connections, and gives [`Cells`]. A thin door is a boundary on
//! the centre line of its wall; a thick door is a cell. Stairs and lifts are extended through the
//! slabs, and obstacles are subtracted from the walkable floor. No connection is added, and one
//! that cannot be kept is reported. [`complete`] takes derived or imported cells, subdivides
//! corridors and adds impassable boundaries if the options ask for them, and gives a
//! [`PrimalSpace`].
//!
//! Invariant: connected cells touch at their boundary.

mod boundaries;
mod door_alignment;
mod door_model;
mod free_floor;
mod portal;
mod sizes;
mod subdivide;
#[cfg(test)]
mod tests;

pub(crate) use free_floor::keep_off;
pub(crate) use subdivide::Divided;

use crate::classify::TypedSpace;
use crate::connect::Connections;
use crate::recognise::Obstacle;
use crate::shared::adjacency;
use crate::topology::Contacts;
use rayon::prelude::*;
use roomgraph_geometry::tolerance::{STEP, SURVEY};
use roomgraph_geometry::{Adjacency, Bounds, Prism, Shape, Xyz};
use roomgraph_model::dimensions::CONTACT;
use roomgraph_model::indoor::Drawn;
use roomgraph_model::options::{Graph, Subdivide, Walls};
use roomgraph_model::{Cell, Diagnostic, Error, Options, Primal};

/// The cells of a building with their passable boundaries.
pub(crate) struct Cells {
    pub primal: Primal,
    /// Whether doors are cells; otherwise they are boundaries.
    pub thick_doors: bool,
}

pub(crate) struct PrimalSpace {
    /// With the boundaries of walls and slabs, as far as the options call for them.
    pub building: Primal,
    pub thick_doors: bool,
    /// The building as it was before parts replaced its corridors, if they did.
    pub replaced: Option<Primal>,
    /// The building with its corridors in parts, if that is to be a further layer.
    pub subspace: Option<Divided>,
}

pub(crate) fn shape(
    spaces: Vec<TypedSpace>,
    contacts: Contacts,
    connections: Connections,
    obstacles: &[Obstacle],
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Cells {
    let cell = |TypedSpace { kind, purpose, level, sources, site, volume, .. }| Cell {
        purpose,
        site,
        drawn: sources[0].lasting_id().is_none().then(|| Drawn::of(&volume)),
        ..Cell::new(kind, sources, level, volume)
    };
    let cells = spaces.into_par_iter().map(cell).collect();
    let mut shaped = door_model::apply(cells, contacts.adjacency, connections, options, notes);
    free_floor::keep_off(&mut shaped.cells, obstacles, notes);
    let boundaries =
        boundaries::passable(&mut shaped.cells, shaped.portals, shaped.shafts, options, notes);
    let primal = Primal { cells: shaped.cells, boundaries };
    if cfg!(debug_assertions) {
        check(&primal);
    }
    notes.extend(sizes::report(&primal));

    Cells { primal, thick_doors: shaped.thick_doors }
}

pub(crate) fn complete(
    Cells { primal, thick_doors }: Cells,
    options: &Options,
) -> Result<PrimalSpace, Error> {
    let divided = options.subdivide.map(|_| subdivide::divide(&primal, options)).transpose()?;
    let (mut building, replaced, subspace) = match (divided, options.subdivide) {
        (Some(divided), Some(Subdivide::Replace)) => (divided.primal, Some(primal), None),
        (subspace, _) => (primal, None, subspace),
    };
    let wants_all = options.graph.contains(&Graph::Adjacency);
    if wants_all || options.walls == Walls::Thick {
        let max_gap = if options.walls == Walls::Thick { SURVEY } else { options.max_wall };
        let Primal { cells, boundaries } = &mut building;
        let closed =
            adjacency::closed(cells, &Adjacency::new(cells, max_gap), boundaries, wants_all);
        boundaries.extend(closed);
    }
    Ok(PrimalSpace { building, thick_doors, replaced, subspace })
}

/// The place where a boundary is crossed lies at each of its cells.
fn check(Primal { cells, boundaries }: &Primal) {
    for boundary in boundaries {
        for cell in boundary.bounded().map(|id| &cells[id]) {
            let (at, margin) = (boundary.crossing, Xyz::new(CONTACT, CONTACT, STEP));
            let near = Bounds { min: at - margin, max: at + margin };
            let is_at = |prism: &Prism| {
                prism.bounds().intersects(near) && prism.plan.depth(at.xy()) > -CONTACT
            };
            assert!(cell.volume.prisms().iter().any(is_at), "{cell} is not at {boundary:?}");
        }
    }
}
