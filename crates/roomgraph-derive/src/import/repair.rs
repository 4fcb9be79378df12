//! Repairs imported cells: removes their overlaps, and gives each a floor and a level.

use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::collection::volumes;
use roomgraph_geometry::solid::precedence;
use roomgraph_geometry::solid::relate::relations;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Bounds, BoxIndex, Vector, Volume, Xy, Xyz};
use roomgraph_model::indoor::Described;
use roomgraph_model::source::kind::Purpose;
use roomgraph_model::{
    Cell, CellId, CellKind, Code, Diagnostic, Level, LevelName, Options, SiteId, Source,
};
use roomgraph_rules::storeys::{DATUM, storeys};
use std::collections::BTreeSet;
use std::sync::Arc;

/// A node with no cell is on the floor of a cell within this (m).
const MARK_REACH: f64 = 10.0;

/// A cell as its file states it, which may lack a level.
#[derive(Clone)]
pub(super) struct Draft {
    pub kind: CellKind,
    pub purpose: Option<Purpose>,
    pub sources: Vec<Arc<Source>>,
    pub site: SiteId,
    pub level: Option<LevelName>,
    pub volume: Volume,
    pub part: Option<Xy>,
}

impl AsRef<Volume> for Draft {
    fn as_ref(&self) -> &Volume {
        &self.volume
    }
}

impl AsMut<Volume> for Draft {
    fn as_mut(&mut self) -> &mut Volume {
        &mut self.volume
    }
}

impl Draft {
    fn inner_point(&self) -> Xyz {
        self.part.map_or_else(|| self.volume.inner_point(), |at| at.at(self.volume.floor_at(at)))
    }

    fn note(&self, code: Code, what: &str) -> Diagnostic {
        Diagnostic::new(code, format!("{} {what}", Described(self.kind, &self.sources)))
            .on_level(self.level.as_ref().map(|level| &*level.label))
            .at(self.inner_point())
            .about_first(&self.sources)
    }
}

/// Among cells with shapes, one without stands on the floor of the nearest, not at its node.
pub(super) fn lower_marks(all: &mut [Draft]) {
    let shaped = all.iter().filter(|cell| !cell.volume.is_mark());
    let shaped: Vec<Bounds> = shaped.map(|cell| cell.volume.bounds()).collect();
    let index = BoxIndex::new(shaped.iter().copied());
    for cell in all.iter_mut().filter(|cell| cell.volume.is_mark()) {
        let at = cell.inner_point();
        let near = index.intersecting(Bounds::of([at]).widened(MARK_REACH));
        let floors = near.into_iter().map(|i| shaped[i].min.z);
        if let Some(floor) = least(floors, |floor| (floor - at.z).abs()) {
            cell.volume = Volume::mark(at.xy().at(floor));
        }
    }
}

/// Removes the overlaps among the cells of one layer.
pub(super) fn separate(
    all: &mut [Draft],
    layer: &[CellId],
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) {
    let shaped: Vec<CellId> =
        layer.iter().copied().filter(|&id| !all[id].volume.is_mark()).collect();
    let shapes: Vec<&Volume> = shaped.iter().map(|&id| &all[id].volume).collect();
    let pairs = relations(&shapes, &shapes, options.tolerance.min(SURVEY)).into_iter();
    let mut crowded: Vec<CellId> =
        pairs.filter(|([a, b], _)| a != b).map(|([a, _], _)| shaped[a]).collect();
    crowded.dedup();
    let mut cells: Vec<Draft> = crowded.iter().map(|&id| all[id].clone()).collect();
    precedence::trim(&mut cells, |cell| cell.kind == CellKind::Room);
    // Nothing would be left of a cell that others cover.
    let left = relations(&volumes(&cells), &volumes(&cells), options.tolerance).into_iter();
    let size = |i: usize| ((cells[i].volume.size() * 100.0) as i64, i);
    let covered: BTreeSet<usize> =
        left.filter(|([a, b], _)| size(*a) > size(*b)).map(|([a, _], _)| a).collect();
    for cell in covered.into_iter().map(|i| crowded[i]) {
        let what = "is kept without its shape: other cells of its layer take all its place";
        notes.push(all[cell].note(Code::BadGeometry, what));
        all[cell].volume = Volume::mark(all[cell].inner_point());
    }
    for (id, cell) in crowded.into_iter().zip(cells) {
        let lost = all[id].volume.size() - cell.volume.size();
        if lost > 0.0 && !all[id].volume.is_mark() {
            let lost = if lost < 0.005 { "a sliver".to_owned() } else { format!("{lost:.2} m3") };
            let what = format!("gives up {lost} that it shares with others of its layer");
            let given_up = all[id].volume.without(cell.volume.prisms());
            let at = least(&given_up, |part| -part.size()).unwrap_or(&cell.volume).inner_point();
            notes.push(cell.note(Code::OverlapRemoved, &what).at(at));
            all[id] = cell;
        }
    }
}

/// A cell with no level takes that of others at its height, or else a number by its height.
pub(super) fn on_levels(all: Vec<Draft>) -> Vec<Cell> {
    let heights: Vec<f64> = all.iter().map(|cell| cell.volume.floor()).collect();
    let mut order: Vec<usize> = (0..all.len()).collect();
    order.sort_by(|&a, &b| heights[a].total_cmp(&heights[b]));
    let floors: Vec<&[usize]> = storeys(&order, |&i| heights[i]).collect();
    let ground = floors.iter().position(|floor| heights[floor[0]].abs() < DATUM).unwrap_or(0);
    let mut levels = vec![None; all.len()];
    for (rank, floor) in floors.into_iter().enumerate() {
        let numbered = Level::numbered(rank as f64 - ground as f64);
        let stated = |i: usize| all[i].level.as_ref();
        let named = floor.iter().find_map(|&i| stated(i).filter(|name| !name.label.is_empty()));
        let shared = named.map_or(numbered.clone(), |name| name.or_number(numbered.ordinal));
        for &i in floor {
            let name = stated(i).filter(|name| !name.label.is_empty() || name.ordinal.is_some());
            levels[i] = Some(name.map_or(shared.clone(), |name| name.or_number(shared.ordinal)));
        }
    }
    let cell = |(Draft { kind, purpose, sources, site, volume, part, .. }, level)| Cell {
        purpose,
        site,
        part,
        ..Cell::new(kind, sources, level, volume)
    };
    all.into_iter().zip(levels.into_iter().flatten()).map(cell).collect()
}
