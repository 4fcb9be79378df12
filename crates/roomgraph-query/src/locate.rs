//! Describes a location as GB/T 35627 does: by coordinates, by bearings from references, and in
//! words.

use crate::endpoints::require_floors;
use crate::places::{Named, matching, named, unknown_place};
use petgraph::unionfind::UnionFind;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Shape, Vector, Xyz};
use roomgraph_model::answers::location::{
    Absolute, Bearing, InLayer, Location, Relative, Semantic, rounded,
};
use roomgraph_model::indoor::ways_of_cells;
use roomgraph_model::{Boundary, Cell, CellId, Error, IndoorModel, Options, Source};

/// Finds the spaces adjacent to one cell, across walls up to some thickness. The derivation defines
/// adjacency, and queries do not depend on it, so the caller passes this in.
pub type Neighbours = fn(&[Cell], usize, f64) -> Vec<usize>;

/// The location of a point, which is in the output's coordinates or in the input's.
pub fn point(
    model: &IndoorModel,
    [x, y, z]: [f64; 3],
    references: &[&str],
    neighbours_of: Neighbours,
    options: &Options,
) -> Result<Location, Error> {
    require_floors(model)?;
    let readings =
        || model.frame.candidates(Xyz::new(x, y, z)).filter(|point| point.length().is_finite());
    let within = |cells: &[Cell]| {
        readings().find(|&point| cells.iter().any(|cell| cell.volume.contains_point(point, SURVEY)))
    };
    if let Some(point) = within(model.building().0).or_else(|| within(&model.cells)) {
        return describe(model, point, None, references, neighbours_of, options);
    }
    let gap = |(point, cell): &(Xyz, &Cell)| {
        let bounds = cell.volume.bounds();
        let in_plan = (-cell.footprint().depth(point.xy())).max(0.0);
        in_plan.hypot(point.z - point.z.clamp(bounds.min.z, bounds.max.z))
    };
    let spaces = || model.undivided().0.iter().filter(|cell| cell.kind.is_space());
    let pairs = readings().flat_map(|point| spaces().map(move |cell| (point, cell)));
    let mut cause = format!("the point {x},{y},{z} is in no cell");
    if let Some(pair @ (_, cell)) = least(pairs, gap) {
        let (gap, floor) = (gap(&pair), model.frame.to_world(cell.inner_point()).z);
        cause += &format!(
            "; the nearest is {cell}, {gap:.2} m away, with its floor at height {floor:.2}"
        );
    }
    Err(unknown_place(cause))
}

/// The location of the middle of a room. Of a feature on several levels, the first cell counts.
pub fn room(
    model: &IndoorModel,
    name: &str,
    references: &[&str],
    neighbours_of: Neighbours,
    options: &Options,
) -> Result<Location, Error> {
    require_floors(model)?;
    let named = named(model);
    let room = matching(name, &named)?[0];
    describe(model, middle(room), Some(room.cell.0), references, neighbours_of, options)
}

/// The point, in the output's coordinates, that lies at a bearing from the middle of a room.
pub fn resolve(model: &IndoorModel, reference: &str, bearing: Bearing) -> Result<[f64; 3], Error> {
    let ([x, y, z], named) = (bearing.offset(), named(model));
    let cells = matching(reference, &named)?;
    if cells.iter().any(|named| named.door.is_none() && named.cell.0 != cells[0].cell.0) {
        let advice = "add the bearing's offset to its origin instead";
        return Err(unknown_place(format!("{reference:?} is in several places; {advice}")));
    }
    Ok(model.frame.to_world(middle(cells[0]) + Xyz::new(x, y, z)).to_array())
}

/// The centre of the floor at half the height; for a room that its centre is not in, an inner point.
fn middle(named: &Named) -> Xyz {
    let (cell, centre) = (named.cell.1, named.cell.1.footprint().centre());
    let inner =
        || if cell.footprint().contains_point(centre) { centre } else { cell.inner_point().xy() };
    let at = named.door.map_or_else(inner, |(_, at)| at.xy());
    let (low, high) = cell.volume.lowest_span_at(at).heights(at);
    at.at((low + high) / 2.0)
}

/// The cell that holds the point; of two that meet there, the one that has it on its floor.
fn holder<'a>(
    cells: impl Iterator<Item = (usize, &'a Cell)>,
    point: Xyz,
) -> Option<(usize, &'a Cell)> {
    let nudged = point + Xyz::new(0.0, 0.0, SURVEY / 10.0);
    least(cells.filter(|(_, cell)| cell.volume.contains_point(point, SURVEY)), |(_, cell)| {
        f64::from(u8::from(!cell.volume.contains_point(nudged, 0.0)))
    })
}

fn describe(
    model: &IndoorModel,
    point: Xyz,
    room: Option<CellId>,
    references: &[&str],
    neighbours_of: Neighbours,
    options: &Options,
) -> Result<Location, Error> {
    let (cells, named) = (model.undivided().0, named(model));
    let home =
        room.map(|room| room.0).or_else(|| holder(cells.iter().enumerate(), point).map(|(i, _)| i));
    let mut origins: Vec<&Named> = Vec::new();
    for reference in references {
        origins
            .extend(least(matching(reference, &named)?, |named| (middle(named) - point).length()));
    }
    let neighbours =
        home.map(|home| neighbours_of(cells, home, options.max_wall)).unwrap_or_default();
    // The default references are the adjacent rooms for a room, and its room for a point.
    if let Some(home) = home.filter(|_| origins.is_empty()) {
        let mut defaults = neighbours.clone();
        defaults.retain(|&i| room.is_some() && cells[i].level == cells[home].level);
        defaults.extend(defaults.is_empty().then_some(home));
        let named_cell = |i: usize| named.iter().find(|named| named.cell.0 == CellId(i));
        origins.extend(defaults.into_iter().filter_map(named_cell));
    }
    let topology = Topology::new(model, home, neighbours);
    let relative = |origin: &Named| {
        let offset = (point - middle(origin)).to_array().map(|metres| rounded(metres, 6));
        let exact = Bearing::of(offset);
        let [horizontal, vertical] =
            [exact.horizontal_angle, exact.vertical_angle].map(|angle| rounded(angle, 4));
        let bearing = Bearing::new(horizontal % 360.0, vertical, rounded(exact.distance, 4));
        let is_next = home
            .and_then(|home| cells[home].sources.first())
            .is_none_or(|source| rank(source) >= rank(origin.source));
        let words = [direction(exact, options.facing), if is_next { "NEXT" } else { "PREVIOUS" }];
        let position = Absolute::new(&model.frame, middle(origin)).position;
        Relative::new(origin.source, position, bearing, words, topology.to(origin.cell.0))
    };
    let in_layer = |layer: &roomgraph_model::indoor::Layer| {
        let cells = layer.nodes.iter().map(|node| (node.cell.0, model.cell(node.cell)));
        InLayer::new(&layer.name, holder(cells, point))
    };
    let layers = model.layers.iter().map(in_layer).collect();
    let relative = origins.into_iter().map(relative).collect();
    let semantic = home.map(|home| Semantic::new(&cells[home]));
    Ok(Location::new(layers, Absolute::new(&model.frame, point), relative, semantic))
}

/// The axis along which the location lies furthest, for someone at the reference (5.4.3).
fn direction(bearing: Bearing, facing: f64) -> &'static str {
    let turned =
        Bearing::new(bearing.horizontal_angle - facing, bearing.vertical_angle, bearing.distance);
    let [right, ahead, up] = turned.offset().map(|metres| rounded(metres, 6));
    let axes = [(ahead, "FRONT", "BACK"), (right, "RIGHT", "LEFT"), (up, "UP", "DOWN")];
    let (offset, positive, negative) = least(axes, |axis| -axis.0.abs()).unwrap_or(axes[0]);
    if offset >= 0.0 { positive } else { negative }
}

/// Sorts room numbers as people do: 9 before 10.
fn rank(source: &Source) -> Vec<(usize, String)> {
    let number: Vec<char> =
        source.room_number().map_or_else(|| source.key(), str::to_owned).chars().collect();
    let run = |run: &[char]| {
        let text = String::from_iter(run);
        let digits = text.trim_start_matches('0');
        if run[0].is_ascii_digit() { (digits.len(), digits.to_owned()) } else { (0, text) }
    };
    number.chunk_by(|a, b| a.is_ascii_digit() == b.is_ascii_digit()).map(run).collect()
}

/// The topological relations of other cells to `home`, the cell of the location.
struct Topology {
    home: Option<usize>,
    /// The cells one door or passage away, and those a wall or slab away.
    joined: Vec<usize>,
    neighbours: Vec<usize>,
    groups: UnionFind<usize>,
}

impl Topology {
    fn new(model: &IndoorModel, home: Option<usize>, neighbours: Vec<usize>) -> Self {
        let (cells, boundaries) = model.undivided();
        let mut groups = UnionFind::new(cells.len());
        let passable = boundaries.iter().filter(|way| way.kind.is_passable());
        passable.filter_map(Boundary::cells).for_each(|[a, b]| _ = groups.union(a.0, b.0));
        let ways = ways_of_cells(cells.len(), boundaries);
        let beyond = |cell: usize| {
            ways[cell].iter().filter_map(move |&way| Some(boundaries[way].beyond(CellId(cell))?.0))
        };
        let doors = home.into_iter().flat_map(beyond).filter(|&cell| cells[cell].kind.is_doorway());
        let joined = home.into_iter().chain(doors).flat_map(beyond).collect();
        Self { home, joined, neighbours, groups }
    }

    fn to(&self, CellId(other): CellId) -> Option<&'static str> {
        match self.home? {
            home if home == other => Some("CONTAIN"),
            _ if self.neighbours.contains(&other) && !self.joined.contains(&other) => {
                Some("ADJACENCY")
            }
            home => self.groups.equiv(home, other).then_some("CONNECTIVITY"),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn the_direction_is_the_axis_with_the_largest_offset() {
        let of = |offset| direction(Bearing::of(offset), 0.);
        assert_eq!([[1., 3., 0.], [-3., 1., 0.], [1., 1., -3.]].map(of), ["FRONT", "LEFT", "DOWN"]);
    }
}
