//! Adds thematic layers of zones, sensors and objects, and links each to all earlier layers.
//!
//! The shapes of a layer are overlaid on each level, so that its cells never overlap: where A and B
//! intersect, there is one cell that refers to both.

mod bands;
mod limit;
mod links;
mod shapes;

use super::graph::graph;
use crate::georeference::Companion;
use crate::recognise::Obstacle;
use crate::shared::adjacency;
use bands::Bands;
use itertools::Itertools;
use rayon::prelude::*;
use roomgraph_geometry::planar::overlay::overlay;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_geometry::{Polygon, Prism, Shape};
use roomgraph_model::indoor::Layer;
use roomgraph_model::options::LayerClass;
use roomgraph_model::{
    Boundary, BoundaryKind, Cell, CellId, CellKind, Code, Diagnostic, Error, IndoorModel, Options,
    Primal, Source,
};
use shapes::Patch;
use std::sync::Arc;

pub(super) fn add(
    model: &mut IndoorModel,
    files: Vec<(String, Companion)>,
    obstacles: &[Obstacle],
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<(), Error> {
    if files.is_empty() && !options.objects {
        return Ok(());
    }
    let bands = Bands::new(model.building().0);
    let names = files.iter().map(|(name, _)| name.clone()).unique().collect_vec();
    let mut groups = files.into_iter().into_group_map();
    if options.objects {
        let cells =
            cells(&shapes::of_obstacles(obstacles, &bands), CellKind::Object, &bands, options);
        append(model, Layer::OBJECTS, LayerClass::Topographic, cells, options);
    }
    for (name, files) in names.iter().filter_map(|name| groups.remove_entry(name)) {
        let (mut patches, mut features, first) = (Vec::new(), Vec::new(), files[0].file.clone());
        for Companion { file: path, features: found } in files {
            match found.and_then(|read| Ok((shapes::of_features(&read, &bands, notes)?, read))) {
                Ok((more, read)) => {
                    patches.extend(more);
                    features.extend(read);
                }
                Err(cause) => notes.push(missed(&name, &path, &cause)),
            }
        }
        limit::check(&patches, &name, &first)?;
        let stated_class = options.layer_class.get(&name).copied();
        let class = stated_class.unwrap_or_else(|| shapes::class(&name, &features));
        let (links, cells) = (model.links.len(), cells(&patches, CellKind::Zone, &bands, options));
        append(model, &name, class, cells, options);
        let touches = model.links[links..].iter().any(|link| link.ends[0].0.0 == 0);
        if !patches.is_empty() && !touches {
            let cause = "it lies beside the rooms, but in none; is its origin or CRS another?";
            notes.push(missed(&name, &first, cause));
        } else if !patches.is_empty() && stated_class.is_none() {
            let message =
                format!("the layer {name:?} is taken to be of the class {}", class.name());
            notes.push(Diagnostic::new(Code::LayerClass, message).in_file(&first));
        }
    }
    Ok(())
}

fn missed(name: &str, file: &str, cause: &str) -> Diagnostic {
    Diagnostic::new(Code::LayerMissed, format!("the layer {name:?} misses the building: {cause}"))
        .in_file(file)
}

fn cells(patches: &[Patch], kind: CellKind, bands: &Bands, options: &Options) -> Vec<Cell> {
    let of_level = |level: usize| {
        let patches: Vec<&Patch> = patches.iter().filter(|patch| patch.level == level).collect();
        let plans: Vec<&Polygon> = patches.iter().map(|patch| &patch.plan).collect();
        overlay(&plans, options.tolerance).into_iter().map(move |(plan, cover)| {
            let band = bands.at(level, plan.centre());
            let stated =
                range(cover.iter().filter_map(|&i| patches[i].heights).flat_map(<[f64; 2]>::from));
            let (low, high) = if stated.0 < stated.1 { stated } else { band.heights };
            let mut sources: Vec<Arc<Source>> =
                cover.iter().map(|&i| patches[i].source.clone()).collect();
            sources.dedup();
            let (level, volume) =
                (bands.levels[level].clone(), Prism::flat(plan, low, high).into());
            Cell { site: band.site, ..Cell::new(kind, sources, level, volume) }
        })
    };
    let mut cells: Vec<Cell> =
        (0..bands.levels.len()).into_par_iter().flat_map_iter(of_level).collect();
    // Levels of different buildings may lie at one height, and an object may reach into the next.
    if kind == CellKind::Object || cells.iter().any(|cell| cell.site != cells[0].site) {
        crate::shared::cells::trim(&mut cells);
    }
    cells
}

/// Adds a layer of these cells, with their adjacency graph and its links. No cells make no layer.
fn append(
    model: &mut IndoorModel,
    name: &str,
    class: LayerClass,
    cells: Vec<Cell>,
    options: &Options,
) {
    if cells.is_empty() {
        return;
    }
    // Zones may be drawn to the faces of their walls; coverage takes no notice of walls.
    let gap = if class == LayerClass::Logical { options.max_wall } else { SURVEY };
    let primal = Primal { boundaries: adjacency::between_all(&cells, gap), cells };
    let (mut nodes, mut edges) = graph(&primal, true, options);
    let shifted = |cell: CellId| CellId(cell.0 + model.cells.len());
    nodes.iter_mut().for_each(|node| node.cell = shifted(node.cell));
    edges.iter_mut().for_each(|edge| edge.boundary.0 += model.boundaries.len());
    let border = |way: Boundary| Boundary {
        kind: BoundaryKind::Border,
        cell: shifted(way.cell),
        other: way.other.map(shifted),
        ..way
    };
    let borders: Vec<Boundary> = primal.boundaries.into_iter().map(border).collect();
    let links = links::to_new_layer(model, &primal.cells, options.tolerance);
    model.boundaries.extend(borders);
    model.cells.extend(primal.cells);
    model.links.extend(links);
    model.layers.push(Layer { name: name.to_owned(), class, nodes, edges });
}
