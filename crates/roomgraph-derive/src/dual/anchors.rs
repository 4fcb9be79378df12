//! Anchors each exit to an outdoor network, as OGC 19-004 describes.
//!
//! The anchor line runs from the exit's node through its door, and then straight to the nearest
//! node, point on a line or polygon centroid that it can reach without passing through a building.

use crate::georeference::Companion;
use crate::shared::spatial_index::SpatialIndex;
use roomgraph_geometry::primitives::polygon::from_points;
use roomgraph_geometry::primitives::vector::{legs, straightened};
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Bounds, Segment, Shape, Vector, Xy};
use roomgraph_model::indoor::{Anchor, BoundaryId, NodeId};
use roomgraph_model::options::{ANCHORS_NEED_THICK_DOORS, AnchorTo};
use roomgraph_model::source::building::{PathPart, Side};
use roomgraph_model::{
    Boundary, BoundaryKind, Cell, Code, Diagnostic, Error, Feature, Geometry, IndoorModel, Options,
};

/// Where the nearest point of a line is hidden, points this far (m) apart are tried.
const SPACING: f64 = 1.0;

/// A node on another level than the exit counts as this much (m) further for each level.
const PER_LEVEL: f64 = 10.0;

/// A building's point in a road map lies within this (m) of its rooms.
const BUILDING_REACH: f64 = 5.0;

/// A point of the network, as a segment of no length, or a piece of one of its lines.
struct Target<'a> {
    feature: &'a Feature,
    piece: Segment,
}

pub(super) fn add(
    model: &mut IndoorModel,
    files: Vec<Companion>,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<(), Error> {
    if files.is_empty() {
        return Ok(());
    }
    if options.anchors && !model.thick_doors {
        let message = format!(
            "the exits get no anchors, though routes follow the network: {ANCHORS_NEED_THICK_DOORS}"
        );
        notes.push(Diagnostic::new(Code::ExitNotAnchored, message));
    }
    let (cells, boundaries) = model.undivided();
    let mut features = Vec::new();
    for Companion { file: path, features: found } in files {
        match found {
            Ok(read) => features.extend(read),
            Err(cause) => {
                let message = format!("the network misses the building: {cause}");
                notes.push(Diagnostic::new(Code::ExitNotAnchored, message).in_file(&path));
            }
        }
    }
    let targets = targets(&features, options.anchor_to);
    let targets = SpatialIndex::new(targets, |target| Bounds::of_segment(target.piece));
    let anchoring = Anchoring { cells: SpatialIndex::of_solids(cells), targets, options };
    // A thick exit is one cell whether or not corridors are in parts, and lies in the same place.
    let nodes =
        model.layers[0].nodes.iter().zip(0..).filter(|_| options.anchors && model.thick_doors);
    let place = |cell: &Cell| (cell.footprint().centre().key(), cell.volume.floor().to_bits());
    let nodes = nodes.filter(|(node, _)| model.cell(node.cell).kind.is_doorway());
    let nodes = nodes.map(|(node, i)| (place(model.cell(node.cell)), NodeId(i)));
    let nodes = rustc_hash::FxHashMap::from_iter(nodes);
    let (mut anchors, mut ties) = (Vec::new(), Vec::new());
    let exits = boundaries.iter().enumerate().filter(|(_, way)| way.kind == BoundaryKind::Exit);
    for (i, exit) in exits.filter(|_| !features.is_empty()) {
        let cell = &cells[exit.cell.0];
        match anchoring.nearest(exit) {
            Ok((feature, point)) => {
                ties.push((BoundaryId(i), point));
                let Some(&id) = nodes.get(&place(cell)) else { continue };
                let node = model.layers[0].nodes[id.0].point;
                let line =
                    straightened(vec![node, exit.crossing.xy().at(node.z), point.at(node.z)]);
                anchors.push(Anchor { node: id, outdoor: feature.source.clone(), line });
            }
            Err(cause) => notes.push(
                Diagnostic::new(Code::ExitNotAnchored, format!("{cell} is not anchored: {cause}"))
                    .about_cell(cell),
            ),
        }
    }
    (model.anchors, model.outdoors) = (anchors, super::streets::network(&features, &ties));
    Ok(())
}

/// Of a pedestrian network, only the nodes outdoors count; its links only if it came without nodes.
fn targets(features: &[Feature], to: AnchorTo) -> Vec<Target<'_>> {
    let has_nodes = features.iter().any(|f| matches!(f.path.as_deref(), Some(PathPart::Node(_))));
    let is_map = super::streets::is_map(features);
    let is_outdoors = |feature: &&Feature| match feature.path.as_deref() {
        Some(PathPart::Node(side)) => *side == Side::Outdoors,
        Some(PathPart::Link { is_indoors, .. }) => !has_nodes && !is_indoors,
        _ => super::streets::is_for_walking(feature, is_map),
    };
    let spot = |point: Xy| Segment::new(point, point);
    let pieces = |feature: &Feature| match &feature.geometry {
        Geometry::Lines(lines) if to == AnchorTo::Edge => {
            lines.iter().flat_map(|line| legs(line)).collect()
        }
        Geometry::Polygons(_) => {
            let rings = feature.geometry.parts().into_iter();
            rings.map(|ring| spot(from_points(ring).centre())).collect()
        }
        other => other.parts().into_iter().flatten().map(spot).collect::<Vec<Segment>>(),
    };
    let targets = |feature| pieces(feature).into_iter().map(move |piece| Target { feature, piece });
    features.iter().filter(is_outdoors).flat_map(targets).collect()
}

struct Anchoring<'a> {
    cells: SpatialIndex<&'a [Cell]>,
    targets: SpatialIndex<Vec<Target<'a>>>,
    options: &'a Options,
}

impl<'a> Anchoring<'a> {
    fn nearest(&self, exit: &Boundary) -> Result<(&'a Feature, Xy), String> {
        let (door, reach) = (exit.crossing.xy(), self.options.max_anchor_distance);
        let mut choices: Vec<(f64, &Feature, Xy)> = Vec::new();
        for Target { feature, piece } in self.targets.near(Bounds::flat([door]).widened(reach)) {
            let foot = (piece.nearest(door) - piece.a).length();
            let steps = (reach.min(piece.length()) / SPACING).ceil() as i32;
            let points = (-steps..=steps)
                .map(|k| piece.along((foot + f64::from(k) * SPACING).clamp(0.0, piece.length())));
            let near = points.filter(|point| point.distance(door) <= reach);
            let cost = |point: Xy| point.distance(door) + self.bias(feature, piece, exit);
            choices.extend(near.map(|point| (cost(point), *feature, point)));
        }
        choices.sort_by(|a, b| a.0.total_cmp(&b.0));
        let free = choices.iter().find(|(_, _, point)| self.is_clear(exit, *point));
        free.map(|&(_, feature, point)| (feature, point)).ok_or_else(|| match choices.is_empty() {
            true => format!("no part of the outdoor network is within {reach} m"),
            false => {
                format!("the building is in the way to all of the outdoor network within {reach} m")
            }
        })
    }

    /// The penalty or bonus of a target, in metres. A node is preferred to the line that ends in
    /// it.
    fn bias(&self, feature: &Feature, piece: &Segment, exit: &Boundary) -> f64 {
        let level = feature.levels.first().and_then(|level| level.ordinal);
        let levels =
            level.map_or(0.0, |level| (level - self.cells[exit.cell.0].level.ordinal).abs());
        let is_stated = matches!(feature.path.as_deref(), Some(&PathPart::Serves(building)) if {
            let around = Bounds::flat([building]).widened(BUILDING_REACH).with_heights(-1e6, 1e6);
            self.cells.near(around).any(|cell| cell.site == self.cells[exit.cell.0].site)
        });
        PER_LEVEL * levels - if is_stated { self.options.max_anchor_distance } else { 0.0 }
            + if piece.a == piece.b { 0.0 } else { SURVEY }
    }

    /// Whether the way from the door to `point` leads outwards, and meets no cell at the door's
    /// height.
    fn is_clear(&self, exit: &Boundary, point: Xy) -> bool {
        let (door, out) =
            (exit.crossing, exit.run().first().map_or(Xy::zero(), |face| face.outward()));
        let way = Segment::new(door.xy() + out * SURVEY, point);

        (point - door.xy()).dot(out) >= -SURVEY
            && (way.length() < 3.0 * SURVEY
                || self.cells.ray_hits(way, door.z + 1.0).next().is_none())
    }
}
