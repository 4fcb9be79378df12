//! Writes a route as JSON and as GeoJSON, and an analysis as JSON.

use itertools::Itertools;
use roomgraph_geometry::Xyz;
use roomgraph_model::IndoorModel;
use roomgraph_model::answers::analysis::Analysis;
use roomgraph_model::answers::location::rounded;
use roomgraph_model::answers::route::Route;
use serde_json::json;
use std::io::{self, Write};

/// The features that the route passes, by their ids, or by their names where they have none.
pub fn cells(model: &IndoorModel, route: &Route) -> Vec<String> {
    let cells = route.legs.iter().map(|leg| &model.undivided().0[leg.cell.0]);
    let sources = cells.filter_map(|cell| cell.sources.first()).dedup();
    sources.filter(|source| !source.is_inferred).map(|source| source.key()).collect()
}

fn positions(points: impl IntoIterator<Item = Xyz>, decimals: i32) -> Vec<[f64; 3]> {
    let position = |p: Xyz| [rounded(p.x, decimals), rounded(p.y, decimals), rounded(p.z, 4)];
    points.into_iter().map(position).collect()
}

fn path(model: &IndoorModel, route: &Route) -> Vec<[f64; 3]> {
    positions(route.path().into_iter().map(|point| model.frame.to_world(point)), 4)
}

/// The route as one line of JSON, in the output CRS.
pub fn route(model: &IndoorModel, route: &Route) -> String {
    let (cells, path) = (json!(cells(model, route)), json!(path(model, route)));
    format!(
        "{{\"length\": {}, \"seconds\": {}, \"cells\": {cells}, \"path\": {path}, \"steps\": {}, \"assumes\": {}, \"verified\": {}}}\n",
        json!(rounded(route.length(), 4)),
        json!(rounded(route.seconds, 1)),
        json!(route.steps),
        json!(route.assumes),
        route.assumes.is_empty()
    )
}

/// Writes the route as one line string, in WGS 84 if the model is georeferenced.
pub fn route_as_geojson(model: &IndoorModel, route: &Route, out: &mut dyn Write) -> io::Result<()> {
    let degrees = model.frame.to_degrees(&route.path());
    let line = degrees.map_or_else(|| path(model, route), |degrees| positions(degrees, 9));
    let feature = json!({
        "type": "Feature",
        "properties": {"length": rounded(route.length(), 4), "seconds": rounded(route.seconds, 1), "cells": cells(model, route), "steps": route.steps, "assumes": route.assumes, "verified": route.assumes.is_empty()},
        "geometry": {"type": "LineString", "coordinates": line},
    });
    writeln!(out, "{{\"type\": \"FeatureCollection\", \"features\": [{feature}]}}")
}

/// Writes an analysis as indented JSON.
pub fn analysis(analysis: &Analysis, out: &mut dyn Write) -> io::Result<()> {
    serde_json::to_writer_pretty(&mut *out, analysis)?;
    writeln!(out)
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{self, assert_contains, two_rooms};

    #[test]
    fn a_route_has_its_length_rooms_and_straightened_path() {
        let text = route(&two_rooms(), &samples::route());
        assert_contains(
            &text,
            &[r#""length": 3.0"#, r#"["a","b"]"#, "[[2.0,1.0,0.0],[5.0,1.0,0.0]]"],
        );
    }
}
