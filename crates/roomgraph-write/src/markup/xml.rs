//! XML elements and attributes. Element names include their namespace prefix.

use super::buffer::{Markup, Part, put};
use super::escape::Text;

pub(crate) const DECLARATION: &str = "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n";

/// An element without attributes: its name and its content.
pub(crate) struct Element<P>(pub &'static str, pub P);

impl<P: Part> Part for Element<P> {
    #[inline]
    fn put(self, out: &mut Markup) {
        put!(out, "<", self.0, ">", self.1, "</", self.0, ">");
    }
}

/// An attribute's name and value, after a space.
pub(crate) struct Attribute<P>(pub &'static str, pub P);

impl<P: Part> Part for Attribute<P> {
    fn put(self, out: &mut Markup) {
        put!(out, " ", self.0, "=\"", self.1, "\"");
    }
}

/// The start tag of a GML object: its name and its `gml:id`.
pub(crate) struct Start<P>(pub &'static str, pub P);

impl<P: Part> Part for Start<P> {
    #[inline]
    fn put(self, out: &mut Markup) {
        put!(out, "<", self.0, " gml:id=\"", self.1, "\">");
    }
}

/// An empty element with an XLink to a `gml:id` in the same document.
pub(crate) struct Href<P>(pub &'static str, pub P);

impl<P: Part> Part for Href<P> {
    #[inline]
    fn put(self, out: &mut Markup) {
        put!(out, "<", self.0, " xlink:href=\"#", self.1, "\"/>");
    }
}

pub(crate) fn gml_name(name: Option<&str>) -> impl Part {
    name.map(|name| Element("gml:name", Text(name)))
}

#[cfg(test)]
mod tests {
    use super::*;

    use crate::markup::text_of;

    #[test]
    fn objects_are_named_and_linked() {
        let object = (Start("core:State", "N1"), (gml_name(Some("<a>")), gml_name(None)));
        assert_eq!(text_of(object), "<core:State gml:id=\"N1\"><gml:name>&lt;a&gt;</gml:name>");
        assert_eq!(text_of(Href("core:duality", "C2")), "<core:duality xlink:href=\"#C2\"/>");
    }
}
