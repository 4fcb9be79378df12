//! GML 3.2 geometry, in the output's coordinates.

use super::coordinates::{Coordinates, NORTHING_FIRST};
use super::shapes::Geometry;
use crate::id::{Id, Ids};
use crate::markup::{Content, Markup, Uri, put};
use rayon::prelude::*;
use roomgraph_geometry::crs::frame::Frame;
use roomgraph_geometry::{Bounds, Face, Xyz};
use roomgraph_model::Cell;

pub(super) struct Gml<'a> {
    coordinates: Coordinates<'a>,
    /// The attributes that name the CRS, such as `srsName`.
    system: Markup,
    /// The name of the CRS, as a URI.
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
            put!(out, (i > 0).then_some(" "), x, " ", y, " ", z);
        }
    }

    /// Opens the outermost element of a feature's geometry.
    #[inline]
    fn open(&self, element: &'static str, owner: Id, out: &mut Markup) {
        put!(out, "<gml:", element, " gml:id=\"", owner, "g\"", &self.system, ">");
    }

    pub fn envelope(&self, cells: &[Cell], out: &mut Markup) {
        let each = cells.par_iter().map(|cell| cell.volume.bounds());
        let all = each.reduce(|| Bounds::EMPTY, Bounds::join);
        put!(out, "<gml:boundedBy><gml:Envelope", &self.system, "><gml:lowerCorner>");
        let Bounds { min, max } = Bounds::of([all.min, all.max].map(|p| self.coordinates.of(p)));
        put!(out, min.x, " ", min.y, " ", min.z, "</gml:lowerCorner><gml:upperCorner>");
        put!(out, max.x, " ", max.y, " ", max.z);
        put!(out, "</gml:upperCorner></gml:Envelope></gml:boundedBy>\n");
    }

    /// Writes a point inside the element `property`.
    pub fn point(&self, property: &'static str, owner: Id, point: Xyz, out: &mut Markup) {
        put!(out, "<", property, ">");
        self.open("Point", owner, out);
        put!(out, "<gml:pos>");
        self.positions([point], out);
        put!(out, "</gml:pos></gml:Point></", property, ">");
    }

    /// Writes a line string inside the element `property`.
    pub fn line(&self, property: &'static str, owner: Id, points: &[Xyz], out: &mut Markup) {
        put!(out, "<", property, ">");
        self.line_string(owner, points, out);
        put!(out, "</", property, ">");
    }

    fn line_string(&self, owner: Id, points: &[Xyz], out: &mut Markup) {
        self.open("LineString", owner, out);
        put!(out, "<gml:posList>");
        self.positions(points.iter().copied(), out);
        put!(out, "</gml:posList></gml:LineString>");
    }

    /// Writes a solid, a surface or a line string inside the element `property`.
    pub fn shape(&self, property: &'static str, owner: Id, shape: &Geometry, out: &mut Markup) {
        put!(out, "<", property, ">");
        match shape {
            Geometry::Solid(faces) => self.solid(owner, faces, out),
            Geometry::Surface(faces) => self.surface(owner, faces, out),
            Geometry::Line(points) => self.line_string(owner, points, out),
        }
        put!(out, "</", property, ">");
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
            let property = if i == 0 { "gml:exterior" } else { "gml:interior" };
            put!(out, "<", property, "><gml:LinearRing><gml:posList>");
            self.positions(self.coordinates.closed(ring), out);
            put!(out, "</gml:posList></gml:LinearRing></", property, ">");
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{assert_contains, at, two_rooms};

    #[test]
    fn the_envelope_and_a_line_have_three_dimensions() {
        let (model, out) = (two_rooms(), &mut Markup::new());
        let gml = Gml::new(&model.frame, Ids::of(&model));
        gml.envelope(&model.cells, out);
        gml.line("p", Id::Cell(7), &[at(1.0, 2.0), at(3.5, 4.0)], out);
        let line =
            "<p><gml:LineString gml:id=\"C7g\" srsDimension=\"3\"><gml:posList>1 2 0 3.5 4 0<";
        assert_contains(&crate::markup::text_of(&*out), &["Corner>0 0 0<", "Corner>6 2 3<", line]);
    }
}
