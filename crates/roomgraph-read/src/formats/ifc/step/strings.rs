//! Undoes the escapes of a STEP string. A backslash that begins none stays as it is.

use crate::file::encoding;
use encoding_rs::{Encoding, WINDOWS_1252};

pub(super) fn unescaped(raw: &str) -> String {
    // A line may be broken anywhere, even in an escape.
    let joined = raw.replace(['\r', '\n'], "").replace("''", "'");
    let (mut text, mut rest, mut page) = (String::new(), joined.as_str(), WINDOWS_1252);
    while let Some((before, escape)) = rest.split_once('\\') {
        text.push_str(before);
        let (meant, after) = read(escape, &mut page).unwrap_or(("\\".to_owned(), escape));
        text.push_str(&meant);
        rest = after;
    }
    text + rest
}

/// What the escape after a backslash stands for, and the text after it.
fn read<'a>(escape: &'a str, page: &mut &'static Encoding) -> Option<(String, &'a str)> {
    let decoded = |page: &'static Encoding, byte: u8| page.decode(&[byte]).0.into_owned();
    let (mark, rest) = escape.split_once('\\')?;
    match mark.to_ascii_uppercase().as_bytes() {
        b"" => Some(("\\".to_owned(), rest)),
        b"S" => Some((decoded(page, rest.bytes().next()? | 0x80), rest.get(1..)?)),
        b"X" => {
            let byte = u8::from_str_radix(rest.get(..2)?, 16).ok()?;
            Some((decoded(WINDOWS_1252, byte), rest.get(2..)?))
        }
        [b'X', width @ (b'2' | b'4')] => {
            let (digits, after) = rest.split_once('\\')?;
            let groups = digits.as_bytes().chunks(2 * usize::from(width - b'0'));
            let code = |group| u32::from_str_radix(std::str::from_utf8(group).ok()?, 16).ok();
            let codes: Vec<u32> = groups.map(code).collect::<Option<_>>()?;
            let text = match width {
                b'2' => String::from_utf16_lossy(&Vec::from_iter(codes.iter().map(|&c| c as u16))),
                _ => codes.into_iter().filter_map(char::from_u32).collect(),
            };
            Some((text, after.strip_prefix("X0\\").or(after.strip_prefix("x0\\"))?))
        }
        [b'P', part @ b'A'..=b'I'] => {
            *page = encoding::named(&format!("iso-8859-{}", part - b'A' + 1))?;
            Some((String::new(), rest))
        }
        _ => None,
    }
}

#[cfg(test)]
mod tests {
    #[test]
    fn every_escape_is_undone() {
        for (raw, meant) in [
            (r"K\X2\00FC\X0\che", "Küche"),
            (r"K\X\FCche K\S\|che", "Küche Küche"),
            (r"\X2\968E6BB5D83DDEAA\X0\\X4\0001F6AA\X0\", "階段🚪🚪"),
            (r"\PE\\S\7\S\P\S\[", "Зал"),
            ("Ann''s\r\n room", "Ann's room"),
            (r"a\\b C:\plans\X2\zz", r"a\b C:\plans\X2\zz"),
        ] {
            assert_eq!(super::unescaped(raw), meant);
        }
    }
}
