//! Measures the rooms, doors, storeys and stairs of an input, in its own unit.

use crate::shared::units::{HumanSizes, KnownSizes};
use itertools::Itertools;
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::quantile;
use roomgraph_geometry::{Bounds, Vector, Xy};
use roomgraph_model::options::Units;
use roomgraph_model::{CellKind, Feature, Role};

/// About this many features are measured.
const SAMPLE: usize = 2000;
/// A body with fewer steps than this may be a plain slope or box.
const LEAST_STEPS: usize = 5;

pub(super) fn sizes(features: &[&Feature]) -> KnownSizes {
    let door = diagonal(features, Role::is_doorway, 0.5);
    // Each file is measured by itself, as one may hold doors that are not yet known for doors.
    let files = features.chunk_by(|a, b| a.source.file == b.source.file);
    let rooms = files.filter_map(|file| diagonal(file, Role::is_space, 0.25));
    let walls = || diagonal(features, |role| role == Role::Wall, 0.75);
    KnownSizes { door, room: rooms.reduce(f64::max).or_else(walls) }
}

/// The unit that comes nearest to the usual sizes.
pub(super) fn units_by_size(features: &[&Feature], geographic: bool) -> Units {
    let on_earth = |p: Xy| p.x.abs() <= 360.0 && p.y.abs() <= 360.0;
    let could_be_degrees = sample(features).filter_map(Feature::first_point).all(on_earth);
    let is_map = || geographic || features.iter().all(|f| f.role == Role::Path);
    let unmeasured = || if could_be_degrees && is_map() { Units::Degrees } else { Units::Metres };
    sizes(features).unit(could_be_degrees).unwrap_or_else(unmeasured)
}

pub(super) fn sample<'a>(features: &[&'a Feature]) -> impl Iterator<Item = &'a Feature> {
    features.iter().copied().step_by(features.len() / SAMPLE + 1)
}

/// The quantile `share` of the bounding-box diagonals of the wanted features.
fn diagonal(features: &[&Feature], wanted: fn(Role) -> bool, share: f64) -> Option<f64> {
    let parts = sample(features).filter(|f| wanted(f.role)).flat_map(|f| f.geometry.parts());
    let sizes = parts.map(|part| Bounds::flat(part).size().xy().length());
    quantile(sizes.filter(|size| *size > 0.0), share)
}

pub(super) fn human_sizes(features: &[&Feature]) -> HumanSizes {
    let of = |wanted: fn(Role) -> bool| {
        Vec::from_iter(features.iter().copied().filter(|f| wanted(f.role)))
    };
    let door = |feature: &Feature| {
        let width = RotatedRect::around(feature.geometry.parts().into_iter().next()?)?.length;
        let height = feature.geometry.mesh().map(|mesh| mesh.bounds().size().z);
        (width > 0.0).then_some((width, height))
    };
    let doors = Vec::from_iter(sample(&of(|role| role == Role::Door)).filter_map(door));
    if !doors.is_empty() {
        return HumanSizes { doors, ..HumanSizes::default() };
    }
    let flights = of(|role| role == Role::Flight(CellKind::Stairs));
    let riser = quantile(sample(&flights).filter_map(riser), 0.5);
    HumanSizes { doors, storey: storey_height(&of(Role::is_space)), riser }
}

/// The usual rise from the floor of a modelled room to that of the next one over it.
fn storey_height(rooms: &[&Feature]) -> Option<f64> {
    let boxes = Vec::from_iter(
        rooms.iter().take(SAMPLE).filter_map(|room| Some(room.geometry.mesh()?.bounds())),
    );
    let rise = |lower: &Bounds| {
        let over = boxes
            .iter()
            .filter(|upper| upper.min.z > lower.centre().z && upper.covers(lower.centre().xy()));
        over.map(|upper| upper.min.z - lower.min.z).reduce(f64::min)
    };
    let rises = Vec::from_iter(boxes.iter().filter_map(rise));
    // One room over one hall says little.
    quantile(rises.iter().copied(), 0.5).filter(|_| rises.len() > 1)
}

/// The undersides of treads add smaller differences of height, so the upper quartile is taken.
fn riser(flight: &Feature) -> Option<f64> {
    let faces = flight.geometry.faces()?;
    let heights = faces.iter().flat_map(|face| face.exterior()).map(|corner| corner.z);
    let rises = heights.sorted_by(f64::total_cmp).tuple_windows().map(|(low, high)| high - low);
    let noise = flight.geometry.mesh()?.bounds().size().z / 1000.0;
    let rises = Vec::from_iter(rises.filter(|&rise| rise > noise));
    quantile(rises.iter().copied(), 0.75).filter(|_| rises.len() >= LEAST_STEPS)
}
