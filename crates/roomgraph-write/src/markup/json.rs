//! JSON values, arrays and object members, written straight into markup.

use super::buffer::{Markup, Part, put};
use serde::Serialize;
use serde_json::ser::{CharEscape, CompactFormatter, Formatter, Serializer};
use std::io::{self, Write};

/// A value as JSON. `<` is escaped too, so that it is safe inside an HTML script element.
pub(crate) struct Json<T>(pub T);

impl<T: Serialize> Part for Json<T> {
    fn put(self, out: &mut Markup) {
        // Writing strings and JSON values to memory cannot fail.
        let _ = self.0.serialize(&mut Serializer::with_formatter(&mut out.0, ScriptSafe));
    }
}

/// Compact JSON in which `<`, line breaks and tabs are Unicode escapes.
struct ScriptSafe;

impl Formatter for ScriptSafe {
    fn write_string_fragment<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        text: &str,
    ) -> io::Result<()> {
        match text.contains('<') {
            true => out.write_all(text.replace('<', "\\u003c").as_bytes()),
            false => out.write_all(text.as_bytes()),
        }
    }

    fn write_char_escape<W: ?Sized + Write>(
        &mut self,
        out: &mut W,
        escape: CharEscape,
    ) -> io::Result<()> {
        match escape {
            CharEscape::LineFeed => out.write_all(b"\\u000a"),
            CharEscape::CarriageReturn => out.write_all(b"\\u000d"),
            CharEscape::Tab => out.write_all(b"\\u0009"),
            other => CompactFormatter.write_char_escape(out, other),
        }
    }
}

/// Appends a JSON array, in which `item` writes each element.
pub(crate) fn array<T>(
    items: impl IntoIterator<Item = T>,
    out: &mut Markup,
    mut item: impl FnMut(T, &mut Markup),
) {
    out.push("[");
    for (i, each) in items.into_iter().enumerate() {
        out.push(if i == 0 { "" } else { "," });
        item(each, out);
    }
    out.push("]");
}

/// Appends members to an open JSON object, except those whose value is null. Building each object
/// with `json!` instead makes the conversion of a large plan to a page a third slower.
macro_rules! members {
    ($out:expr, {$($name:literal: $value:expr),+ $(,)?}) => {{
        $($crate::markup::member($name, $value, $out);)+
    }};
}
pub(crate) use members;

pub(crate) fn member(name: &'static str, value: impl Serialize, out: &mut Markup) {
    let (start, is_first) = (out.0.len(), out.0.ends_with(b"{"));
    put!(out, if is_first { "\"" } else { ",\"" }, name, "\":", Json(value));
    if out.0.ends_with(b":null") {
        out.0.truncate(start);
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::markup::text_of;

    #[test]
    fn json_cannot_end_a_script_element() {
        assert_eq!(text_of(Json("</script>\u{1}\"")), r#""\u003c/script>\u0001\"""#);
        assert_eq!(text_of(Json("a\r\n\t\\")), r#""a\u000d\u000a\u0009\\""#);
        assert_eq!(text_of(("<", Json(["<!--"]))), r#"<["\u003c!--"]"#);
    }

    #[test]
    fn null_members_are_left_out() {
        let out = &mut Markup::new();
        put!(out, "{");
        members!(out, {"a": None::<u8>, "b": ":null", "c": [1, 2], "d": None::<u8>});
        assert_eq!(text_of(&*out), r#"{"b":":null","c":[1,2]"#);
    }
}
