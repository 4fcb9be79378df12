//! Builds XML, JSON and CSV text, in such a way that a user's text cannot enter it unescaped.

mod buffer;
mod escape;
mod json;
mod stream;
mod xml;

pub(crate) use buffer::{Decimals, Markup, Part, put, text_of};
pub(crate) use escape::{Content, CsvField, Text, Uri, is_illegal_in_xml};
pub(crate) use json::{Json, array, member, members};
pub(crate) use stream::{Sink, write_each, write_in_chunks, write_one};
pub(crate) use xml::{Attribute, DECLARATION, Element, Href, Start, gml_name};
