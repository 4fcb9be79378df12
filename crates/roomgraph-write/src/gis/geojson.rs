//! All tables as one GeoJSON feature collection, in WGS 84 if the model is georeferenced.

use super::tables::{Subject, Tables, Value};
use crate::markup::{Decimals, Json, Markup, Sink, array, put, write_each, write_one};
use roomgraph_geometry::Xyz;
use roomgraph_model::IndoorModel;
use std::io;

pub fn write(model: &IndoorModel, subject: Subject, out: &mut Sink) -> io::Result<()> {
    let degrees = model.frame.degrees();
    let in_degrees = |point: Xyz| degrees.as_ref()?(point);
    let position = |point: &Xyz, out: &mut Markup| match in_degrees(*point) {
        Some(Xyz { x, y, z }) => {
            put!(out, "[", Decimals(x, Some(9)), ",", Decimals(y, Some(9)), ",", z, "]");
        }
        None => {
            let Xyz { x, y, z } = model.frame.to_world(*point);
            put!(out, "[", x, ",", y, ",", z, "]");
        }
    };
    write_one(out, |out| {
        put!(out, "{\"type\":\"FeatureCollection\",");
        // Without this member from GeoJSON 2008, readers would take the numbers for degrees.
        if let Some(crs) = model.frame.crs.as_ref().filter(|_| degrees.is_none()) {
            let name = Json(crs.own_wkt().unwrap_or(&crs.name));
            put!(out, "\"crs\":{\"type\":\"name\",\"properties\":{\"name\":", name, "}},");
        }
        put!(out, "\"features\":[");
    })?;
    // Many readers reject a feature without a geometry.
    let mut placed = Vec::new();
    let subject = match subject {
        Subject::Model(all) => {
            placed.extend(all.iter().filter(|note| note.position.is_some()).cloned());
            Subject::Model(&placed)
        }
        other => other,
    };
    let (tables, mut before) = (Tables::of(model), 0);
    for table in tables.all(subject) {
        write_each(out, table.count, |i, out| {
            let row = (table.row)(i);
            put!(out, if before + i == 0 { "\n" } else { ",\n" });
            put!(out, "{\"type\":\"Feature\",\"properties\":{\"feature\":\"", table.name, "\"");
            for (k, ((name, _), value)) in table.columns.iter().zip(&row.values).enumerate() {
                if k >= table.built_in && matches!(value, Value::Null) {
                    continue;
                }
                put!(out, ",", Json(name), ":");
                put!(out, matches!(value, Value::Null).then_some("null"));
                value.put(out, |text, out| put!(out, Json(text)));
            }
            put!(out, "},\"geometry\":{\"type\":\"", table.geometry, "\",\"coordinates\":");
            match table.geometry {
                "Point" => position(&row.geometry[0][0], out),
                "LineString" => array(&row.geometry[0], out, position),
                _ => array(&row.geometry, out, |ring, out| array(ring, out, position)),
            }
            put!(out, "}}");
        })?;
        before += table.count;
    }
    out.write_all(b"\n]}\n")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{two_rooms, written};

    #[test]
    fn every_row_is_a_feature() {
        let text = written(|out| write(&two_rooms(), Subject::Model(&[]), out));
        let all: serde_json::Value = serde_json::from_str(&text).unwrap();
        let features = all["features"].as_array().unwrap();
        let tables = Vec::from_iter(features.iter().map(|row| &row["properties"]["feature"]));
        assert_eq!(tables, ["cell", "cell", "door", "edge", "node", "node"]);
        assert_eq!(features[1]["properties"]["name"], "=<b>");
        assert_eq!(features[3]["geometry"]["coordinates"].to_string(), "[[2,1,0],[5,1,0]]");
    }
}
