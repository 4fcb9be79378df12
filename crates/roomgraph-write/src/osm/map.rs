//! The nodes, ways and relations of a map, and their XML.

use super::tags::Tags;
use crate::markup::{
    Attribute, DECLARATION, Decimals, Markup, Sink, Text, put, write_each, write_one,
};
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::{Vector, Xy};
use roomgraph_model::answers::imdf::GENERATOR;
use std::io;

/// A tenth of a millimetre. With the usual seven, rooms that touch would be a centimetre apart.
const DECIMALS: Option<usize> = Some(9);

/// Elements refer to each other by their positions.
#[derive(Default)]
pub(super) struct Map {
    pub nodes: Vec<(Xy, Tags)>,
    ways: Vec<(Vec<usize>, Tags)>,
    /// Each with its ways and their roles.
    multipolygons: Vec<(Vec<(usize, &'static str)>, Tags)>,
}

/// A negative id marks an element that is not in the OpenStreetMap database.
fn id(position: usize) -> i64 {
    -1 - position as i64
}

impl Map {
    pub fn add_node(&mut self, at: Xy, tags: Tags) -> usize {
        self.nodes.push((at, tags));
        self.nodes.len() - 1
    }

    pub fn add_way(&mut self, mut nodes: Vec<usize>, tags: Tags) {
        nodes.dedup();
        self.ways.extend((nodes.len() > 1).then_some((nodes, tags)));
    }

    /// Adds a closed way, or else a multipolygon. Each polygon is its open rings, the outer one first.
    pub fn add_area(&mut self, polygons: Vec<Vec<Vec<usize>>>, tags: Tags) {
        let mut members = Vec::new();
        for (i, mut ring) in polygons.into_iter().flat_map(|rings| rings.into_iter().enumerate()) {
            ring.extend(ring.first().copied());
            ring.dedup();
            if ring.len() > 3 {
                members.push((self.ways.len(), if i == 0 { "outer" } else { "inner" }));
                self.ways.push((ring, Tags::default()));
            }
        }
        match members[..] {
            [] => {}
            [(way, _)] => self.ways[way].1 = tags,
            _ => self.multipolygons.push((members, tags.with("type", "multipolygon"))),
        }
    }

    pub fn write(&self, frame: &Frame, out: &mut Sink) -> io::Result<()> {
        let points = Vec::from_iter(self.nodes.iter().map(|(at, _)| at.at(0.0)));
        let unplaced = || io::Error::other("a point has no longitude and latitude");
        let points = frame.to_degrees(&points).ok_or_else(unplaced)?;
        write_one(out, |out| {
            put!(out, DECLARATION, "<osm version=\"0.6\"", Attribute("generator", GENERATOR));
            put!(out, " upload=\"never\">\n");
        })?;
        write_each(out, points.len(), |i, out| {
            put!(out, "<node", Attribute("id", id(i)));
            put!(out, Attribute("lat", Decimals(points[i].y, DECIMALS)));
            put!(out, Attribute("lon", Decimals(points[i].x, DECIMALS)));
            match &self.nodes[i].1 {
                tags if tags.0.is_empty() => put!(out, "/>\n"),
                tags => {
                    put!(out, ">");
                    close("node", tags, out)
                }
            }
        })?;
        write_each(out, self.ways.len(), |i, out| {
            let (nodes, tags) = &self.ways[i];
            put!(out, "<way", Attribute("id", id(i)), ">");
            nodes.iter().for_each(|&node| put!(out, "<nd", Attribute("ref", id(node)), "/>"));
            close("way", tags, out);
        })?;
        write_each(out, self.multipolygons.len(), |i, out| {
            let (members, tags) = &self.multipolygons[i];
            put!(out, "<relation", Attribute("id", id(i)), ">");
            for &(way, role) in members {
                put!(out, "<member type=\"way\"", Attribute("ref", id(way)));
                put!(out, Attribute("role", role), "/>");
            }
            close("relation", tags, out);
        })?;
        out.write_all(b"</osm>\n")
    }
}

fn close(element: &'static str, tags: &Tags, out: &mut Markup) {
    for (key, value) in &tags.0 {
        put!(out, "<tag", Attribute("k", Text(key)), Attribute("v", Text(value)), "/>");
    }
    put!(out, "</", element, ">\n");
}
