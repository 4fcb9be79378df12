//! GML 3.2 geometry, in the output's coordinates.

use super::coordinates::{Coordinates, NORTHING_FIRST};
use super::shapes::Drawn;
use crate::id::{Id, Ids};
use crate::markup::{Content, Markup, Uri, put};
use rayon::prelude::*;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::{Bounds, Face, Xyz};
use roomgraph_model::Cell;
use std::ops::Range;

pub(super) struct Gml<'a> {
    coordinates: Coordinates<'a>,
    /// The attributes that name the system.
    system: Markup,
    /// Its name as a URI.
    pub name: Markup,
    pub ids: Ids<'a>,
}

impl<'a> Gml<'a> {
    pub fn new(frame: &'a Frame, ids: Ids<'a>) -> Self {
        let (mut system, mut name) = (Markup::new(), Markup::new());
        let coordinates = Coordinates::new(frame);
        if let Some(crs) = &coordinates.name {
            // A name that is no URI could fail the schema with a colon or slash in the wrong place.
            let is_uri =
                ["urn:", "http://", "https://", "EPSG:"].iter().any(|start| crs.starts_with(start));
            put!(&mut name, Uri(crs, if is_uri { ":/,*+#" } else { "" }));
            put!(&mut system, " srsName=\"", &name, "\"");
        }
        put!(&mut system, " srsDimension=\"3\"");
        if coordinates.is_northing_first {
            put!(&mut system, " axisLabels=\"", NORTHING_FIRST, "\"");
        }
        Self { coordinates, system, name, ids }
    }

    /// The description of the root element, if it has one.
    pub fn description(&self, out: &mut Markup) {
        if let Some(notes) = self.coordinates.definition() {
            put!(out, "<gml:description>", Content(&notes.0), "</gml:description>\n");
        }
    }

    fn positions(&self, points: impl IntoIterator<Item = Xyz>, out: &mut Markup) {
        for (i, point) in points.into_iter().enumerate() {
            let Xyz { x, y, z } = self.coordinates.of(point);
            if i > 0 {
                put!(out, " ");
            }
            put!(out, x, " ", y, " ", z);
        }
    }

    /// Opens the outermost element of a feature's geometry.
    #[inline]
    fn open(&self, element: &'static str, owner: Id, out: &mut Markup) {
        put!(out, "<gml:", element, " gml:id=\"", owner, "g\"", &self.system, ">");
    }

    pub fn envelope(&self, cells: &[Cell], out: &mut Markup) {
        let all = cells
            .par_iter()
            .map(|cell| cell.volume.bounds())
            .reduce(|| Bounds::EMPTY, Bounds::join);
        put!(out, "<gml:boundedBy><gml:Envelope", &self.system, "><gml:lowerCorner>");
        let Bounds { min, max } = Bounds::of([all.min, all.max].map(|p| self.coordinates.of(p)));
        put!(out, min.x, " ", min.y, " ", min.z, "</gml:lowerCorner><gml:upperCorner>");
        put!(out, max.x, " ", max.y, " ", max.z);
        put!(out, "</gml:upperCorner></gml:Envelope></gml:boundedBy>\n");
    }

    pub fn point(&self, owner: Id, point: Xyz, out: &mut Markup) {
        self.open("Point", owner, out);
        put!(out, "<gml:pos>");
        self.positions([point], out);
        put!(out, "</gml:pos></gml:Point>");
    }

    pub fn line(&self, owner: Id, points: impl IntoIterator<Item = Xyz>, out: &mut Markup) {
        self.open("LineString", owner, out);
        put!(out, "<gml:posList>");
        self.positions(points, out);
        put!(out, "</gml:posList></gml:LineString>");
    }

    /// The geometry property of a node.
    pub fn node(&self, owner: Id, point: Xyz, out: &mut Markup) {
        put!(out, "<core:geometry>");
        self.point(owner, point, out);
        put!(out, "</core:geometry>");
    }

    /// The geometry property of an edge.
    pub fn edge(&self, owner: Id, line: &[Xyz], out: &mut Markup) {
        put!(out, "<core:geometry>");
        self.line(owner, line.iter().copied(), out);
        put!(out, "</core:geometry>");
    }

    pub fn shape(&self, owner: Id, shape: &Drawn, out: &mut Markup) {
        match shape {
            Drawn::Solid(faces) => self.solid(owner, faces, out),
            Drawn::Surface(faces) => self.surface(owner, faces, out),
            Drawn::Line(points) => self.line(owner, points.iter().copied(), out),
        }
    }

    /// A polygon, or a composite surface of several.
    fn surface(&self, owner: Id, faces: &[Face], out: &mut Markup) {
        if let [face] = faces {
            self.open("Polygon", owner, out);
            self.rings(face, &mut Known::default(), out);
            put!(out, "</gml:Polygon>");
        } else {
            self.open("CompositeSurface", owner, out);
            self.members(owner, faces, out);
            put!(out, "</gml:CompositeSurface>");
        }
    }

    fn solid(&self, owner: Id, faces: &[Face], out: &mut Markup) {
        self.open("Solid", owner, out);
        put!(out, "<gml:exterior><gml:Shell>");
        self.members(owner, faces, out);
        put!(out, "</gml:Shell></gml:exterior></gml:Solid>");
    }

    fn members(&self, owner: Id, faces: &[Face], out: &mut Markup) {
        let known = &mut Known::default();
        for (i, face) in faces.iter().enumerate() {
            put!(out, "\n<gml:surfaceMember><gml:Polygon gml:id=\"", owner, "f", i + 1, "\">");
            self.rings(face, known, out);
            put!(out, "</gml:Polygon></gml:surfaceMember>");
        }
    }

    fn rings(&self, face: &Face, known: &mut Known, out: &mut Markup) {
        for (i, ring) in face.rings.iter().enumerate() {
            match i {
                0 => put!(out, "<gml:exterior><gml:LinearRing><gml:posList>"),
                _ => put!(out, "<gml:interior><gml:LinearRing><gml:posList>"),
            }
            for (k, point) in self.coordinates.closed(ring).enumerate() {
                if k > 0 {
                    put!(out, " ");
                }
                known.put(point, out, |out| self.positions([point], out));
            }
            match i {
                0 => put!(out, "</gml:posList></gml:LinearRing></gml:exterior>"),
                _ => put!(out, "</gml:posList></gml:LinearRing></gml:interior>"),
            }
        }
    }
}

/// The last points that were written, and where. Each corner of a solid is in several faces, and
/// copying its text is quicker than making it again.
#[derive(Default)]
struct Known {
    points: [(Xyz, Range<usize>); 8],
    count: usize,
}

impl Known {
    fn put(&mut self, point: Xyz, out: &mut Markup, make: impl FnOnce(&mut Markup)) {
        if let Some((_, text)) =
            self.points.iter().take(self.count).find(|(known, _)| *known == point)
        {
            return out.repeat(text.clone());
        }
        let start = out.as_bytes().len();
        make(out);
        self.points[self.count % self.points.len()] = (point, start..out.as_bytes().len());
        self.count += 1;
    }
}
