//! Escapes a user's text for XML, HTML, CSV and URIs.

use super::buffer::{Markup, Part, put};
use percent_encoding::{AsciiSet, NON_ALPHANUMERIC, utf8_percent_encode};
use quick_xml::escape::partial_escape;

/// Whether XML 1.0 forbids a character, even as a character reference.
pub(crate) fn is_illegal_in_xml(character: char) -> bool {
    matches!(character, '\0'..='\u{1f}' | '\u{fffe}' | '\u{ffff}')
        && !matches!(character, '\t' | '\n' | '\r')
}

/// Text between XML tags. Characters that XML forbids become U+FFFD, and quotes are kept.
pub(crate) struct Content<'a>(pub &'a str);

impl Part for Content<'_> {
    fn put(self, out: &mut Markup) {
        for (i, legal) in self.0.split(is_illegal_in_xml).enumerate() {
            put!(out, (i > 0).then_some("\u{fffd}"));
            out.push(&partial_escape(legal));
        }
    }
}

/// Text for XML or HTML, which is also safe in an attribute between double quotes.
pub(crate) struct Text<'a>(pub &'a str);

impl Part for Text<'_> {
    fn put(self, out: &mut Markup) {
        for (i, unquoted) in self.0.split('"').enumerate() {
            put!(out, (i > 0).then_some("&quot;"), Content(unquoted));
        }
    }
}

/// A CSV field. A leading apostrophe keeps a spreadsheet from evaluating it as a formula. It is also
/// quoted for a semicolon or a tab, at which some spreadsheets would start another cell.
pub(crate) struct CsvField<'a>(pub &'a str);

impl Part for CsvField<'_> {
    fn put(self, out: &mut Markup) {
        let is_number = self.0.starts_with('-')
            && self.0[1..].bytes().all(|byte| byte.is_ascii_digit() || byte == b'.');
        let is_formula =
            self.0.trim_start_matches(' ').starts_with(['=', '+', '-', '@', '\t', '\r'])
                && !is_number;
        let quote = self.0.contains([',', ';', '"', '\n', '\r', '\t']).then_some("\"");
        put!(out, quote, is_formula.then_some("'"));
        out.push(&self.0.replace('"', "\"\""));
        put!(out, quote);
    }
}

/// All but the unreserved characters of RFC 3986.
const RESERVED: &AsciiSet = &NON_ALPHANUMERIC.remove(b'-').remove(b'.').remove(b'_').remove(b'~');

/// Percent-encoded text. The second field lists the reserved characters that are kept.
pub(crate) struct Uri<'a>(pub &'a str, pub &'static str);

impl Part for Uri<'_> {
    fn put(self, out: &mut Markup) {
        let is_kept = |character| self.1.contains(character);
        for piece in self.0.split_inclusive(is_kept) {
            let encoded = piece.strip_suffix(is_kept).unwrap_or(piece);
            utf8_percent_encode(encoded, RESERVED).for_each(|text| out.push(text));
            out.push(&piece[encoded.len()..]);
        }
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    use crate::markup::text_of;

    #[test]
    fn text_is_escaped_whether_or_not_it_is_ascii() {
        assert_eq!(text_of(Text("a\"b")), "a&quot;b");
        assert_eq!(text_of(Content("a\"b")), "a\"b");
        assert_eq!(text_of(Content("階\"<\u{ffff}\0\t")), "階\"&lt;\u{fffd}\u{fffd}\t");
        assert_eq!(text_of(Text("Women's & men's\r\n")), "Women's &amp; men's&#13;\n");
    }

    #[test]
    fn a_formula_stays_text_and_a_negative_number_stays_a_number() {
        let fields =
            ["=1+1", " @a", "-1.5", "-a", "a;=b", "a\"b"].map(|text| text_of(CsvField(text)));
        assert_eq!(fields, ["'=1+1", "' @a", "-1.5", "'-a", "\"a;=b\"", "\"a\"\"b\""]);
    }

    #[test]
    fn a_uri_keeps_only_the_listed_delimiters() {
        assert_eq!(text_of(Uri("a b//ü#-._~/", "/")), "a%20b//%C3%BC%23-._~/");
        assert_eq!(text_of(Uri("way/7", "")), "way%2F7");
    }
}
