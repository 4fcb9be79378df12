//! What the data of all pages share: levels, lines and lists.

use crate::markup::{Markup, array, members, put};
use crate::palette;
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::{least, quantile};
use roomgraph_geometry::{Polygon, Segment, Shape, Xy};
use roomgraph_model::answers::location::rounded;
use roomgraph_model::answers::route::Route;
use roomgraph_model::{Cell, IndoorModel, Level};
use roomgraph_rules::level_label;
use serde_json::{Value, json};

/// A line as x, y, x, y and so on, to the millimetre.
pub(super) fn flat(points: impl IntoIterator<Item = Xy>) -> Vec<f64> {
    points.into_iter().flat_map(|point| [rounded(point.x, 3), rounded(point.y, 3)]).collect()
}

pub(super) fn flat_run(run: &[Segment]) -> Vec<f64> {
    flat(run.iter().map(|line| line.a).chain(run.last().map(|line| line.b)))
}

pub(super) fn rings(plan: &Polygon) -> Vec<Vec<f64>> {
    plan.open_rings().map(|ring| flat(ring.iter().copied())).collect()
}

/// Appends a member with an array of objects, one on each line. `item` writes the members of each.
pub(super) fn list<T>(
    name: &'static str,
    items: impl IntoIterator<Item = T>,
    out: &mut Markup,
    item: impl Fn(T, &mut Markup),
) {
    put!(out, ",\"", name, "\":");
    array(items, out, |each, out| {
        put!(out, "\n{");
        item(each, out);
        put!(out, "}");
    });
}

/// The members that every page starts with. `building` counts the cells that are drawn.
pub(super) fn write_start(labels: &[&str], building: usize, out: &mut Markup) {
    members!(out, {
        "building": building,
        "palette": Value::from_iter(palette::colours()),
        "levels": labels,
        "ground": labels.iter().position(|label| level_label::parse(label).ordinal == Some(0.0)),
    });
}

/// A model's levels, which a page refers to by their positions.
pub(super) struct Floors<'a> {
    pub levels: Vec<&'a Level>,
    /// The median elevation of the spaces of each.
    heights: Vec<f64>,
}

impl<'a> Floors<'a> {
    pub fn new(model: &'a IndoorModel) -> Self {
        let mut floors = Self { levels: model.levels(), heights: Vec::new() };
        let spaces = model.building().0.iter().filter(|cell| cell.kind.is_space());
        let spaces = spaces.into_group_map_by(|cell| floors.of(cell));
        let height =
            |level| quantile(spaces.get(&level)?.iter().map(|cell| cell.volume.floor()), 0.5);
        floors.heights =
            (0..floors.levels.len()).map(|level| height(level).unwrap_or(f64::MAX)).collect();
        floors
    }

    pub fn labels(&self) -> Vec<&'a str> {
        self.levels.iter().map(|level| &*level.label).collect()
    }

    /// The cell's level, or the next one above if it is between levels.
    pub fn of(&self, cell: &Cell) -> usize {
        let exact = self.levels.iter().position(|level| **level == cell.level);
        let above = || self.levels.iter().position(|level| level.ordinal >= cell.level.ordinal);
        exact.or_else(above).unwrap_or(0)
    }

    pub fn at_height(&self, z: f64) -> usize {
        least(0..self.heights.len(), |&level| (self.heights[level] - z).abs()).unwrap_or(0)
    }

    /// The lines of a route, each on its level.
    pub fn stretches(&self, route: &Route, model: &IndoorModel) -> Vec<Value> {
        let legs = route.legs.iter().map(|leg| (&model.undivided().0[leg.cell], &leg.line));
        legs.map(|(cell, line)| json!({"level": self.of(cell), "line": flat(line.iter().map(|point| point.xy()))})).collect()
    }
}
