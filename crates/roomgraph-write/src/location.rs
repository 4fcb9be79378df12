//! Writes a location as IndoorLocationGML (GB/T 35627), following its schema where its examples
//! differ.

use crate::markup::{DECLARATION, Element, Markup, Part, Text, gml_name, put, text_of};
use roomgraph_geometry::crs::Crs;
use roomgraph_model::answers::location::{Location, Relative, Semantic};

const START: &str = concat!(
    "<IndoorLocation xmlns=\"http://vrlab.org.cn/indoorlocationgml/1.0/IndoorLocationGML\"",
    " xmlns:gml=\"http://www.opengis.net/gml/3.2\" gml:id=\"location\">\n",
);

/// Gives each element that needs one a `gml:id`.
struct Writer<'a> {
    out: Markup,
    count: usize,
    /// The name of the CRS.
    crs: &'a str,
    is_northing_first: bool,
}

/// The schema allows a relative location only together with a complete semantic one. So it is
/// written only for a location inside a room, and only with references that have a topology.
pub fn indoor_location_gml(location: &Location) -> String {
    let name = location.absolute.crs.as_deref();
    let swapped = name.and_then(|name| Crs::named(name).northing_first_name());
    let crs = swapped.as_deref().or(name).unwrap_or("local metres");
    let mut this =
        Writer { out: Markup::new(), count: 0, crs, is_northing_first: swapped.is_some() };
    put!(&mut this.out, DECLARATION, START, "<absoluteLocation>");
    this.absolute("IndoorAbsoluteLocation", location.absolute.position);
    put!(&mut this.out, "</absoluteLocation>\n");
    let joined: Vec<&Relative> =
        location.relative.iter().filter(|relative| relative.topology.is_some()).collect();
    if let Some(semantic) = location.semantic.as_ref().filter(|_| !joined.is_empty()) {
        this.open("relativeLocation><IndoorRelativeLocation");
        this.systems();
        this.open("geometricLocation><RelativeGeometricLocation");
        put!(&mut this.out, "<geometricDescription>\n");
        location.relative.iter().for_each(|relative| this.bearing(relative));
        put!(&mut this.out, "</geometricDescription>");
        put!(&mut this.out, "</RelativeGeometricLocation></geometricLocation>\n");
        this.semantic(semantic, &joined);
        put!(&mut this.out, "</IndoorRelativeLocation></relativeLocation>\n");
    }
    put!(&mut this.out, "</IndoorLocation>\n");
    text_of(&this.out)
}

fn metres(distance: f64) -> impl Part {
    ("<distance uom=\"m\">", (distance, "</distance>"))
}

impl Writer<'_> {
    fn open(&mut self, element: &'static str) {
        self.count += 1;
        put!(&mut self.out, "<", element, " gml:id=\"E", self.count, "\">");
    }

    /// The lifetime and the reference systems that every location must have. The input has no times.
    fn systems(&mut self) {
        let scope = "</gml:identifier><gml:scope>indoor location</gml:scope>";
        put!(&mut self.out, "<life nilReason=\"unknown\"/>");
        self.open("trs");
        put!(&mut self.out, "<gml:identifier codeSpace=\"ISO\">8601", scope);
        put!(&mut self.out, "<gml:timeCS nilReason=\"unknown\"/>");
        put!(&mut self.out, "<gml:temporalDatum nilReason=\"unknown\"/></trs>");
        self.open("crs");
        put!(&mut self.out, "<gml:identifier codeSpace=\"roomgraph\">", Text(self.crs), scope);
        put!(&mut self.out, "</crs>");
    }

    fn absolute(&mut self, element: &'static str, [x, y, z]: [f64; 3]) {
        self.open(element);
        self.systems();
        let [x, y] = if self.is_northing_first { [y, x] } else { [x, y] };
        put!(&mut self.out, "<coordinate><coordinate srsDimension=\"3\">", x, " ", y, " ", z);
        put!(&mut self.out, "</coordinate></coordinate></", element, ">");
    }

    fn reference(&mut self, relative: &Relative) {
        self.open("reference><ReferenceObject");
        put!(&mut self.out, gml_name(Some(&relative.reference)));
        self.open("geometricDescription><geometricDescription");
        let name = relative.name.as_ref().unwrap_or(&relative.reference);
        put!(&mut self.out, "<description>", Text(name), "</description>");
        self.absolute("location", relative.origin);
        put!(&mut self.out, "</geometricDescription></geometricDescription>");
        put!(&mut self.out, "</ReferenceObject></reference>\n");
    }

    fn bearing(&mut self, relative: &Relative) {
        self.open("GeometricLocationDescription");
        self.reference(relative);
        let (out, bearing) = (&mut self.out, relative.bearing);
        put!(out, "<direction>");
        for (element, degrees, from) in [
            ("horizontalAngle>", bearing.horizontal_angle, "North"),
            ("verticalAngle>", bearing.vertical_angle, "Up"),
        ] {
            put!(out, "<", element, "<Degree uom=\"deg\">", degrees, "</Degree>");
            put!(out, "<ReferenceDirection>", from, "</ReferenceDirection></", element);
        }
        put!(out, "</direction>", metres(bearing.distance), "</GeometricLocationDescription>\n");
    }

    fn semantic(&mut self, semantic: &Semantic, relatives: &[&Relative]) {
        self.open("semanticLocation><SemanticLocation");
        put!(&mut self.out, "<semanticDescription>\n");
        for relative in relatives {
            self.open("SemanticLocationDescription");
            self.reference(relative);
            let (out, distance) = (&mut self.out, relative.bearing.distance);
            let name = || Text(relative.name.as_ref().unwrap_or(&relative.reference));
            put!(out, Element("description", ("as seen from ", name())));
            put!(out, Element("direction", relative.direction), Element("order", relative.order));
            let in_words = Element("description", (distance, (" m from ", name())));
            put!(out, Element("distance", (in_words, metres(distance))));
            put!(out, Element("topology", relative.topology), "</SemanticLocationDescription>\n");
        }
        // The schema allows only letters and digits in a room number.
        let letters = semantic.room_number.iter().flat_map(|text| text.chars());
        let number = String::from_iter(letters.filter(char::is_ascii_alphanumeric).take(255));
        let out = &mut self.out;
        put!(out, "</semanticDescription>", Element("floor", semantic.floor_number.floor()));
        put!(out, Element("function", semantic.function));
        put!(out, Element("name", semantic.name.as_deref().map(Text)));
        put!(out, Element("roomNumber", Text(&number)), "</SemanticLocation></semanticLocation>\n");
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::assert_contains;

    #[test]
    fn the_northing_can_come_first() {
        let mut writer =
            Writer { out: Markup::new(), count: 0, crs: "a&b", is_northing_first: true };
        writer.absolute("location", [1.0, 2.5, 3.0]);
        assert_contains(
            &text_of(&writer.out),
            &[">2.5 1 3</coordinate>", ">a&amp;b<", "<crs gml:id=\"E3\">"],
        );
    }
}
