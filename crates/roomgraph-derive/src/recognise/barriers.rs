//! Finds where a wall or window blocks the line along which two spaces touch.

use roomgraph_geometry::primitives::vector::{legs, range};
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Bounds, BoxIndex, Face, Segment, Vector, Xyz};
use roomgraph_model::{Feature, Role};
use std::sync::OnceLock;

/// A wall or window this near (m) to where two spaces touch stands between them.
const BARRIER_REACH: f64 = 0.1;

/// The walls and windows that are drawn as lines or faces.
#[derive(Default)]
pub(crate) struct Barriers {
    all: Vec<Barrier>,
    /// Built on first use, since most buildings do not need it.
    index: OnceLock<BoxIndex>,
}

enum Barrier {
    /// With the heights between which it bars the way.
    Line(Segment, (f64, f64)),
    Face(Face),
    /// A window: it bars the way below its sill too.
    Glazing(Face),
    /// A column fills a gap in a wall, but does not separate spaces that touch.
    Column(Face),
}

impl Barrier {
    /// Most faces are plain rectangles, which take less memory as lines.
    fn of(face: Face, is_window: bool) -> Self {
        let (low, high) = face.heights();
        let is_plain = |&Segment { a, b }: &Segment| {
            let is_corner = |p: &Xyz| [a, b].contains(&p.xy()) && [low, high].contains(&p.z);
            matches!(&face.rings[..], [ring] if ring.len() == 4 && ring.iter().all(is_corner))
        };
        match face.foot().filter(is_plain) {
            _ if is_window => Self::Glazing(face),
            Some(line) => Self::Line(line, (low, high)),
            None => Self::Face(face),
        }
    }

    fn bounds(&self) -> Bounds {
        match self {
            Self::Line(line, (low, high)) => Bounds::of_segment(*line).with_heights(*low, *high),
            Self::Face(face) | Self::Column(face) => face.bounds(),
            Self::Glazing(face) => {
                face.bounds().with_heights(face.heights().0 - 0.5, face.heights().1)
            }
        }
    }
}

impl Barriers {
    pub(super) fn new(features: &[Feature]) -> Self {
        let mut all = Vec::new();
        for feature in features.iter().filter(|f| matches!(f.role, Role::Wall | Role::Window)) {
            if let Some(mesh) = feature.geometry.mesh() {
                let upright = mesh.faces().filter(Face::is_vertical);
                all.extend(upright.map(|face| Barrier::of(face, feature.role == Role::Window)));
                continue;
            }
            let floor = feature.elevation.unwrap_or(0.0);
            let line = |segment| Barrier::Line(segment, (floor, floor + 2.0));
            all.extend(feature.geometry.parts().iter().flat_map(|part| legs(part)).map(line));
        }
        let columns =
            features.iter().filter(|f| f.role == Role::Column).filter_map(|f| f.geometry.faces());
        all.extend(columns.flatten().map(Barrier::Column));
        Self { all, index: OnceLock::new() }
    }

    /// The base line of each barrier, with its elevation.
    pub fn feet(&self) -> impl Iterator<Item = (Segment, f64)> {
        self.all.iter().filter_map(|barrier| match barrier {
            Barrier::Line(line, (low, _)) => Some((*line, *low)),
            Barrier::Face(face) | Barrier::Glazing(face) => Some((face.foot()?, face.heights().0)),
            Barrier::Column(_) => None,
        })
    }

    pub fn is_empty(&self) -> bool {
        self.all.is_empty()
    }

    /// What is left of `line` where no wall or window runs along it at height `z`.
    pub fn free_parts(&self, line: Segment, z: f64) -> Vec<Segment> {
        self.free(line, z, BARRIER_REACH, false)
    }

    /// The same for the middle of a wall of some thickness, in which a column counts too.
    pub fn free_in_wall(&self, line: Segment, z: f64, thickness: f64) -> Vec<Segment> {
        self.free(line, z, thickness / 2.0 + BARRIER_REACH, true)
    }

    fn free(&self, line: Segment, z: f64, reach: f64, has_columns: bool) -> Vec<Segment> {
        let index = self.index.get_or_init(|| BoxIndex::new(self.all.iter().map(Barrier::bounds)));
        let near = index.intersecting(Bounds::of_segment(line).widened(reach).with_heights(z, z));
        let segments = near.into_iter().flat_map(|i| match &self.all[i] {
            Barrier::Line(segment, _) => vec![*segment],
            Barrier::Column(_) if !has_columns => Vec::new(),
            Barrier::Face(face) | Barrier::Column(face) => face.slice(z),
            Barrier::Glazing(face) => face.slice(face.middle().z),
        });
        let beside = |segment: Segment| {
            let stretch = range([segment.a, segment.b].map(|p| (p - line.a).dot(line.direction())));
            let (from, to) = (stretch.0.max(0.0), stretch.1.min(line.length()));
            let is_near = [from, to].iter().all(|&d| segment.distance(line.along(d)) <= reach);
            (from < to && is_near).then_some((from, to))
        };
        let mut barred: Vec<(f64, f64)> = segments.filter_map(beside).collect();
        barred.sort_by(|a, b| a.0.total_cmp(&b.0));
        let (mut free, mut reached) = (Vec::new(), 0.0);
        for (from, to) in barred.into_iter().chain([(line.length(), line.length())]) {
            if from - reached > SURVEY {
                free.push(Segment::new(line.along(reached), line.along(from)));
            }
            reached = to.max(reached);
        }
        free
    }
}
