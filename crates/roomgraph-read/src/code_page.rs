//! Chooses the code page of text that carries no byte-order mark.

use chardetng::{EncodingDetector, Iso2022JpDetection, Utf8Detection};
use encoding_rs::{Encoding, UTF_8};
use roomgraph_model::{Code, Diagnostic, Options};

/// The encoding with this name, or with this number among Windows' code pages.
pub fn named(label: &str) -> Option<&'static Encoding> {
    let label = label.trim().to_lowercase();
    let number = label.trim_start_matches(|c: char| !c.is_ascii_digit());
    let by_number = || match number {
        "932" => Some("shift_jis".to_owned()),
        "936" => Some("gbk".to_owned()),
        "949" => Some("euc-kr".to_owned()),
        "950" => Some("big5".to_owned()),
        "866" => Some("ibm866".to_owned()),
        "65001" => Some("utf-8".to_owned()),
        _ => Some(match number.strip_prefix("8859") {
            Some(part) => format!("iso-8859-{}", part.trim_start_matches(['-', '_'])),
            None => format!("windows-{number}"),
        }),
    };
    Encoding::for_label_no_replacement(label.as_bytes())
        .or_else(|| Encoding::for_label(by_number()?.as_bytes()))
}

/// UTF-8 if the bytes are valid as that, which legacy text all but never is. Otherwise the user's
/// choice, the file's own, or a guess, which is noted.
pub(crate) fn choose(
    file: &str,
    bytes: &[u8],
    declared: Option<&'static Encoding>,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> &'static Encoding {
    if std::str::from_utf8(bytes).is_ok() {
        return UTF_8;
    }
    if let Some(stated) =
        options.encoding.as_deref().and_then(named).or(declared.filter(|&e| e != UTF_8))
    {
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
