//! Finds the floor and ceiling of a region by sampling the slabs and roofs below and above it.

use crate::shared::spatial_index::SpatialIndex;
use roomgraph_geometry::planar::enclosure::difference;
use roomgraph_geometry::planar::interior::inner_point;
use roomgraph_geometry::planar::offset::opened;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::polygon::{RotatedRect, from_rings};
use roomgraph_geometry::primitives::vector::{least, quantile, range};
use roomgraph_geometry::solid::overlap::common;
use roomgraph_geometry::tolerance::{HEADROOM, STEP, SURVEY};
use roomgraph_geometry::{Bounds, Face, Plane, Polygon, Prism, Segment, Shape, Vector, Volume, Xy};
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_model::{Feature, Role};

/// A face that rises less than this for each metre is level.
const LEVEL: f64 = 0.05;

/// A room's floor may lie this far (m) under its doors.
const SUNKEN: f64 = 1.2;

/// No ceiling is higher than this (m).
const HIGHEST: f64 = 30.0;

/// A region is surveyed at the points of a grid with this many rows.
const ROWS: u32 = 9;

/// A roof of more planes than this over one room is curved, and is taken to be level.
const MOST_PLANES: usize = 12;

/// A face smaller than this (m²) is an edge or a detail.
const DETAIL: f64 = 0.02;

#[derive(Clone, Copy, PartialEq)]
enum Kind {
    Top,
    Underside,
    Slope,
    /// An opening through a slab, at its top.
    Well,
}

struct SlabFace {
    face: Face,
    plan: Polygon,
    plane: Plane,
    kind: Kind,
}

pub(super) struct Slabs {
    faces: SpatialIndex<Vec<SlabFace>>,
}

pub(super) struct Sample {
    /// The shares of a region that have a slab under them, and over them.
    pub floored: f64,
    pub covered: f64,
    pub floor: Option<f64>,
    /// Its height if it is level, and else that of its highest point.
    pub ceiling: Option<f64>,
    /// Whether one can stand under most of the ceiling.
    pub is_level: bool,
}

impl Slabs {
    pub fn new(features: &[Feature]) -> Self {
        let mut faces = Vec::new();
        for feature in features.iter().filter(|f| matches!(f.role, Role::Slab | Role::Closure)) {
            let Some(mesh) = feature.geometry.mesh() else { continue };
            let (low, high) = mesh.heights();
            let is_cover =
                |face: &Face| !face.is_vertical() && face.area_vector().length() >= DETAIL;
            for face in mesh.faces().filter(is_cover) {
                let plane = Plane::through(face.middle(), face.area_vector());
                let kind = match () {
                    () if feature.role == Role::Closure => Kind::Well,
                    () if plane.steepness() >= LEVEL => Kind::Slope,
                    () if face.middle().z > low + SURVEY || high - low < SURVEY => Kind::Top,
                    () => Kind::Underside,
                };
                let plan = from_rings(face.plan().open_rings().map(<[Xy]>::to_vec));
                faces.push(SlabFace { face, plan, plane, kind });
            }
        }
        Self { faces: SpatialIndex::new(faces, |slab| slab.face.bounds()) }
    }

    fn of_kind(&self, kind: Kind) -> impl Iterator<Item = &SlabFace> {
        self.faces.iter().filter(move |slab| slab.kind == kind)
    }

    /// The height and the area of each face that can be walked on.
    pub fn tops(&self) -> impl Iterator<Item = (f64, f64)> {
        self.of_kind(Kind::Top).map(|slab| (slab.face.middle().z, slab.plan.area()))
    }

    pub fn has_floor_at(&self, z: f64) -> bool {
        self.tops().any(|(top, _)| (z - SUNKEN..z + STEP).contains(&top))
    }

    /// Where the sloping roofs pass through a height.
    pub fn slice(&self, z: f64) -> Vec<Segment> {
        self.of_kind(Kind::Slope).flat_map(|slab| slab.face.slice(z)).collect()
    }

    /// The level slabs that leave no room to stand on a floor, as the next half storey does.
    pub fn low_slabs(&self, floor: f64) -> Vec<Polygon> {
        let heights = floor + SUNKEN..floor + HEADROOM;
        let level =
            self.faces.iter().filter(|slab| matches!(slab.kind, Kind::Top | Kind::Underside));
        let low = level.filter(|slab| heights.contains(&slab.face.middle().z));
        low.map(|slab| slab.plan.clone()).collect()
    }

    /// Whether a roof leaves no room to stand at a point of a floor.
    pub fn is_under_eaves(&self, point: Xy, floor: f64) -> bool {
        let heights = floor..floor + HEADROOM + STEP;
        let near = self.faces.near(Bounds::flat([point]).with_heights(heights.start, heights.end));
        let mut slopes = near.filter(|slab| slab.kind == Kind::Slope);
        slopes.any(|slab| slab.plan.contains_point(point) && heights.contains(&slab.plane.z(point)))
    }

    pub fn sample(&self, plan: &Polygon, z: f64) -> Sample {
        // The grid is turned with the region.
        let rect = RotatedRect::around(plan.vertices());
        let share = |i: u32| (f64::from(i) + 0.5) / f64::from(ROWS) - 0.5;
        let grid = (0..ROWS * ROWS).filter_map(|i| {
            let RotatedRect { centre, axis, length, width } = rect?;
            Some(
                centre
                    + axis * (length * share(i % ROWS))
                    + axis.left() * (width * share(i / ROWS)),
            )
        });
        let inside = grid.filter(|&point| plan.contains_point(point));
        let points = Vec::from_iter(inside.chain([inner_point(plan)]));
        let (mut floors, mut ceilings) = (Vec::new(), Vec::new());
        for &point in &points {
            let column =
                self.faces.near(Bounds::flat([point]).with_heights(z - SUNKEN, z + HIGHEST));
            let column = column.filter(|slab| slab.plan.contains_point(point));
            let column = Vec::from_iter(column.map(|slab| (slab.plane.z(point), slab.kind)));
            let under = |kind: Kind| {
                let hits = column.iter().filter(|hit| hit.1 == kind && hit.0 <= z + STEP);
                hits.map(|hit| hit.0).reduce(f64::max)
            };
            let is_whole = |&top: &f64| under(Kind::Well).is_none_or(|well| well < top - STEP);
            floors.extend(under(Kind::Top).filter(is_whole));
            let over = column.iter().filter(|hit| hit.0 > z + STEP && hit.1 != Kind::Well);
            ceilings.extend(least(over, |hit| hit.0).copied());
        }
        ceilings.sort_by(|a, b| a.0.total_cmp(&b.0));
        // A room ends under the slab that covers a fair part of it, and not at the top of a well in that.
        let low = ceilings
            .get(ceilings.len() / 8)
            .filter(|hit| hit.1 != Kind::Slope && hit.0 >= z + HEADROOM + STEP / 2.0);
        let middle = low.or(ceilings.get(ceilings.len().saturating_sub(1) / 2)).copied();
        let ceiling = |(height, kind): (f64, Kind)| match kind {
            Kind::Slope => self.ridge(plan, &ceilings),
            _ => height,
        };
        Sample {
            floored: floors.len() as f64 / points.len() as f64,
            covered: ceilings.len() as f64 / points.len() as f64,
            floor: quantile(floors, 0.5).map(|z| (z * 1e4).round() / 1e4),
            ceiling: middle.map(ceiling),
            is_level: middle.is_some_and(|(height, _)| height >= z + HEADROOM + STEP / 2.0),
        }
    }

    /// A level ceiling between the slopes, if the highest of the surveyed points has one.
    fn ridge(&self, plan: &Polygon, ceilings: &[(f64, Kind)]) -> f64 {
        let (highest, kind) = ceilings[ceilings.len() - 1];
        let near = self.faces.near(plan.bounds().with_heights(highest, highest));
        let slopes = near.filter(|slab| kind == Kind::Slope && slab.kind == kind);
        slopes.map(|slab| slab.face.heights().1).fold(highest, f64::max)
    }

    /// The parts of a region with no floor, through which one would fall to another.
    pub fn voids(&self, plan: &Polygon, floor: f64) -> Vec<Polygon> {
        let tops = |bounds: Bounds| self.faces.near(bounds).filter(|slab| slab.kind == Kind::Top);
        let slabs = tops(plan.bounds().with_heights(floor - SUNKEN, floor + SUNKEN));
        let bare = difference(plan, &Vec::from_iter(slabs.map(|slab| slab.plan.clone())));
        let mut voids = opened(&bare, PASSAGE);
        let below = |void: &Polygon| void.bounds().with_heights(floor - HIGHEST, floor - HEADROOM);
        voids.retain(|void| tops(below(void)).any(|slab| !common(&slab.plan, void).is_empty()));
        voids
    }

    /// The room between two heights, less what lies over the roof.
    pub fn under_roof(&self, plan: Polygon, floor: f64, top: f64) -> Option<Volume> {
        let (mut planes, mut cuts) = (Vec::<Plane>::new(), Vec::new());
        let near = self.faces.near(plan.bounds().with_heights(floor + STEP, top - SURVEY));
        for slab in near.filter(|slab| slab.kind == Kind::Slope) {
            let shared = common(&slab.plan, &plan);
            let (low, high) =
                range(shared.iter().flat_map(Shape::vertices).map(|p| slab.plane.z(p)));
            if low < top - SURVEY && high > floor + STEP {
                let fits = |plane: &Plane| {
                    slab.face.exterior().iter().all(|p| (plane.z(p.xy()) - p.z).abs() <= SURVEY)
                };
                let plane = planes.iter().copied().find(fits).unwrap_or(slab.plane);
                planes.extend((!planes.contains(&plane)).then_some(plane));
                let span = Span { floor: plane, ..Span::endless() };
                cuts.push(Prism { plan: slab.plan.clone(), span });
            }
        }
        let whole = Volume::from(Prism::flat(plan, floor, top));
        match planes.len() {
            1..=MOST_PLANES => whole.without(&cuts).into_iter().next(),
            _ => Some(whole),
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn a_room_under_a_pitched_roof_has_its_slope() {
        use roomgraph_geometry::primitives::polygon::rectangle;
        use roomgraph_model::{Geometry, Place, Source};
        let plan = rectangle(0., 0., 4., 4.);
        let slab = |face| {
            Feature::new(
                Source::new("model".into(), Place::File, None, None).into(),
                Role::Slab,
                Geometry::surfaces(&[face]),
            )
        };
        let slabs = Slabs::new(
            &[Face::lifted(&plan, |_| 3.0), Face::lifted(&plan, |p| 4.0 + p.x)].map(slab),
        );
        let Sample { floor, ceiling, .. } = slabs.sample(&plan, 3.1);
        assert_eq!((floor, ceiling), (Some(3.0), Some(8.0)));
        assert_eq!(slabs.under_roof(plan, 3.0, 8.0).map(|room| room.size().round()), Some(48.0));
    }
}
