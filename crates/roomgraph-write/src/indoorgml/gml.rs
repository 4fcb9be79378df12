//! GML 3.2 geometry, in the output's coordinates.

use super::shapes::Drawn;
use crate::id::Id;
use crate::markup::{Markup, Uri, put};
use roomgraph_geometry::frame::Frame;
use roomgraph_geometry::{Bounds, Face, Xyz};

pub(super) struct Gml<'a> {
    frame: &'a Frame,
    /// The attributes that name the system.
    system: Markup,
    /// Its name as a URI.
    pub name: Markup,
}

impl<'a> Gml<'a> {
    pub fn new(frame: &'a Frame) -> Self {
        let (mut system, mut name) = (Markup::new(), Markup::new());
        if let Some(crs) = &frame.crs {
            // A name that is no URI could fail the schema with a colon or slash in the wrong place.
            let is_uri = ["urn:", "http://", "https://", "EPSG:"]
                .iter()
                .any(|start| crs.name.starts_with(start));
            put!(&mut name, Uri(&crs.name, if is_uri { ":/,*+#" } else { "" }));
            put!(&mut system, " srsName=\"", name.as_str(), "\"");
        }
        put!(&mut system, " srsDimension=\"3\"");
        Self { frame, system, name }
    }

    fn positions(&self, points: impl IntoIterator<Item = Xyz>, out: &mut Markup) {
        for (i, point) in points.into_iter().enumerate() {
            let Xyz { x, y, z } = self.frame.to_world(point);
            put!(out, if i == 0 { "" } else { " " }, x, " ", y, " ", z);
        }
    }

    /// Opens the outermost element of a feature's geometry.
    fn open(&self, element: &str, owner: Id, out: &mut Markup) {
        put!(out, "<gml:", element, " gml:id=\"", owner, "g\"", self.system.as_str(), ">");
    }

    pub fn envelope(&self, boxes: impl Iterator<Item = Bounds>, out: &mut Markup) {
        let all = boxes.fold(Bounds::EMPTY, Bounds::join);
        put!(out, "<gml:boundedBy><gml:Envelope", self.system.as_str(), "><gml:lowerCorner>");
        self.positions([all.min], out);
        put!(out, "</gml:lowerCorner><gml:upperCorner>");
        self.positions([all.max], out);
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
            self.rings(face, out);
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
        for (i, face) in faces.iter().enumerate() {
            put!(out, "\n<gml:surfaceMember><gml:Polygon gml:id=\"", owner, "f", i + 1, "\">");
            self.rings(face, out);
            put!(out, "</gml:Polygon></gml:surfaceMember>");
        }
    }

    fn rings(&self, face: &Face, out: &mut Markup) {
        for (i, ring) in face.rings.iter().enumerate() {
            let side = if i == 0 { "exterior>" } else { "interior>" };
            put!(out, "<gml:", side, "<gml:LinearRing><gml:posList>");
            self.positions(ring.iter().chain(ring.first()).copied(), out);
            put!(out, "</gml:posList></gml:LinearRing></gml:", side);
        }
    }
}
