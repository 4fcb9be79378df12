//! What the page needs to make corrections: the source's lines and coordinates, and the walls that
//! can take a door.

use super::plan::{Floors, flat, list};
use super::routing::Numbering;
use crate::markup::{Markup, members};
use itertools::Itertools;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::{Xy, xy};
use roomgraph_model::dimensions::DOOR_WIDTH;
use roomgraph_model::indoor::{Drawn, Provenance};
use roomgraph_model::source::correction::{Fingerprint, LEAST_AREA, WIDTHS};
use roomgraph_model::source::underlay::Underlay;
use roomgraph_model::{Cell, IndoorModel, Level, LevelName};
use roomgraph_rules::names::fingerprints;
use rustc_hash::FxHashMap;
use serde_json::{Value, json};

pub(super) fn write(model: &IndoorModel, floors: &Floors, numbering: &Numbering, out: &mut Markup) {
    let is_derived = model.provenance == Provenance::Derived && !model.is_network();
    members!(out, {"editing": json!({
        "hasShapes": !model.is_network(),
        "canInfer": is_derived && !model.options.infer_doors,
        "toSource": to_source(&model.frame),
        "decimals": model.frame.input_decimals(),
        "widths": [WIDTHS.start(), WIDTHS.end()],
        "doorWidth": DOOR_WIDTH,
        "leastArea": LEAST_AREA,
    })});
    list("sites", &model.door_sites, out, |site, out| {
        let cells = std::iter::once(site.cell).chain(site.other);
        members!(out, {
            "cells": Vec::from_iter(cells.map(|cell| numbering.cell(cell))),
            "line": flat([site.line.a, site.line.b]),
        })
    });
    let of_files = model
        .building()
        .0
        .iter()
        .filter_map(|cell| Some((&*cell.sources.first()?.file, floors.of(cell))));
    let of_files = of_files.unique().into_group_map();
    let mut groups = FxHashMap::<Vec<usize>, Vec<&[Xy]>>::default();
    for underlay in &model.underlays {
        let levels = levels_of(underlay, floors, of_files.get(&*underlay.file));
        groups.entry(levels).or_default().extend(underlay.lines.iter().map(Vec::as_slice));
    }
    let groups =
        groups.into_iter().filter(|(levels, lines)| !levels.is_empty() && !lines.is_empty());
    list(
        "source",
        groups.sorted_by(|a, b| a.0.cmp(&b.0)),
        out,
        |(levels, lines), out| members!(out, {"levels": levels, "lines": Vec::from_iter(lines.iter().map(|line| flat(line.iter().copied())))}),
    );
}

/// Those that its lines state, or lie at; or else those of the rooms from its file; or else all.
fn levels_of(underlay: &Underlay, floors: &Floors, of_file: Option<&Vec<usize>>) -> Vec<usize> {
    let find = |name: &LevelName| {
        let position =
            |is_it: &dyn Fn(&Level) -> bool| floors.levels.iter().position(|level| is_it(level));
        position(&|level| level.label == name.label)
            .or_else(|| position(&|level| Some(level.ordinal) == name.ordinal))
    };
    let stated = Vec::from_iter(underlay.levels.iter().filter_map(find));
    match underlay.height {
        _ if !stated.is_empty() => stated,
        Some(z) => vec![floors.at_height(z)],
        None if !underlay.levels.is_empty() => Vec::new(),
        None => of_file.cloned().unwrap_or_else(|| Vec::from_iter(0..floors.levels.len())),
    }
}

/// The source's coordinates as a polynomial of the working ones: the factors of 1, x, y, xy, x² and y².
/// Across a campus, a map projection departs from that by less than a millimetre.
fn to_source(frame: &Frame) -> Option<[[f64; 2]; 6]> {
    const STEP: f64 = 100.0;
    let to_input = frame.to_input()?;
    let origin = to_input(xy(0.0, 0.0))?;
    let at = |x: f64, y: f64| Some(to_input(xy(x, y) * STEP)? - origin);
    let [east, west, north, south] = [at(1., 0.)?, at(-1., 0.)?, at(0., 1.)?, at(0., -1.)?];
    let [x, y] = [east - west, north - south].map(|sum| sum / (2.0 * STEP));
    let twice = [(at(1., 1.)? - east - north) * 2.0, east + west, north + south];
    let [mixed, xx, yy] = twice.map(|sum| sum / (2.0 * STEP * STEP));
    Some([origin, x, y, mixed, xx, yy].map(|term| [term.x, term.y]))
}

/// What a correction records of a room that it can name only by a point.
pub(super) fn fingerprint(cell: &Cell, frame: &Frame) -> Option<Value> {
    let has_floor = cell.kind.is_space() && !cell.volume.is_mark();
    let source =
        cell.sources.first().filter(|source| has_floor && source.lasting_id().is_none())?;
    let drawn = cell.drawn.unwrap_or_else(|| Drawn::of(&cell.volume));
    let Fingerprint { name, area, centre } =
        fingerprints::of(source, drawn.centre, drawn.area, frame);
    let mut was = json!({"area": area, "centre": format!("{},{}", centre.x, centre.y)});
    name.inspect(|name| was["name"] = json!(name));
    Some(was)
}

#[test]
fn the_polynomial_follows_a_projection_across_a_campus() {
    use roomgraph_geometry::crs::{Crs, frame::SourceCrs};
    let origin = roomgraph_geometry::Xyz::new(410_000., 5_650_000., 0.);
    let frame = Frame::new(Some(Crs::epsg(32633)), SourceCrs::of(Some(Crs::epsg(4326))), origin);
    let (x, y, terms) = (900.0, -700.0, to_source(&frame).unwrap());
    let sum = |axis: usize| {
        terms
            .iter()
            .zip([1.0, x, y, x * y, x * x, y * y])
            .map(|(term, power)| term[axis] * power)
            .sum()
    };
    let back = roomgraph_rules::names::resolver::from_source(xy(sum(0), sum(1)), &frame).unwrap();
    assert!((back.x - x).hypot(back.y - y) < 0.001);
}
