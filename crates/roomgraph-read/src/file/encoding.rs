//! Chooses the character encoding of a text.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use roomgraph_model::{Code, Diagnostic, Options};

/// The encoding with this label, such as `shift_jis`, or this Windows code page, such as `ANSI_932`.
pub fn named(label: &str) -> Option<&'static Encoding> {
    let label = label.trim();
    let number = label.trim_start_matches(|c: char| !c.is_ascii_digit());
    // A `.cpg` file may write ISO 8859-1 as `88591`.
    let iso = |part: &str| format!("iso-8859-{}", part.trim_start_matches(['-', '_']));
    let iso = number.strip_prefix("8859").map(iso).unwrap_or_default();
    Encoding::for_label_no_replacement(label.as_bytes())
        .or_else(|| Encoding::for_label(iso.as_bytes()))
        .or_else(|| codepage::to_encoding_no_replacement(number.parse().ok()?))
}

/// Unicode if the bytes have a byte-order mark or are valid UTF-8. Otherwise the encoding of
/// `--encoding`, the one that the file declares, or a guess, which is reported.
pub(crate) fn choose(
    file: &str,
    bytes: &[u8],
    declared: Option<&'static Encoding>,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> &'static Encoding {
    if let Some((marked, _)) = Encoding::for_bom(bytes).filter(|(marked, _)| *marked != UTF_8) {
        return marked;
    }
    if std::str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    let given = options.encoding.as_deref().and_then(named);
    if let Some(stated) = given.or(declared.filter(|&e| e != UTF_8)) {
        return stated;
    }
    let mut detector = EncodingDetector::new(Iso2022JpDetection::Deny);
    detector.feed(bytes, true);
    let guess = detector.guess(None, Utf8Detection::Deny);
    let text = guess.decode(bytes).0;
    let words = text.split(|c: char| c.is_ascii() && !c.is_ascii_alphanumeric());
    let sample: String =
        words.filter(|word| !word.is_ascii()).take(1).flat_map(str::chars).take(30).collect();
    let message =
        format!("the text is not UTF-8, and is read as {}, which gives {sample:?}", guess.name());
    notes.push(Diagnostic::new(Code::Encoding, message).in_file(file));
    guess
}
