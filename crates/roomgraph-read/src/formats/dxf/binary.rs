//! Converts a binary DXF file to ASCII, so that one parser reads both.

pub(super) const SENTINEL: &[u8] = b"AutoCAD Binary DXF\r\n\x1a\0";

/// The same groups as lines. Strings keep their code page.
pub(super) fn to_ascii(bytes: &[u8]) -> Result<Vec<u8>, String> {
    let mut rest = Bytes(bytes.get(SENTINEL.len()..).unwrap_or_default());
    // Up to R12 a group code is one byte, so the second byte is already a letter of `SECTION`.
    let has_short_codes = rest.0.starts_with(b"\0S");
    let mut ascii = Vec::new();
    while !rest.0.is_empty() {
        let offset = bytes.len() - rest.0.len();
        let group = rest.code(has_short_codes).and_then(|code| Some((code, rest.value(code)?)));
        let (code, value) = group.ok_or_else(|| {
            format!("byte {offset}: the file is cut short or damaged; export the drawing again")
        })?;
        ascii.extend(format!("{code}\n").bytes());
        ascii.extend(value.iter().map(|&byte| if b"\r\n".contains(&byte) { b' ' } else { byte }));
        ascii.push(b'\n');
        if code == 0 && value == b"EOF" {
            break;
        }
    }
    Ok(ascii)
}

struct Bytes<'a>(&'a [u8]);

impl Bytes<'_> {
    fn take<const N: usize>(&mut self) -> Option<[u8; N]> {
        let (first, rest) = self.0.split_first_chunk()?;
        self.0 = rest;
        Some(*first)
    }

    fn code(&mut self, is_short: bool) -> Option<u16> {
        if is_short && let [code @ ..=254] = self.take()? {
            return Some(code.into());
        }
        self.take().map(u16::from_le_bytes)
    }

    fn value(&mut self, code: u16) -> Option<Vec<u8>> {
        let number = match code {
            10..=59 | 110..=149 | 210..=239 | 460..=469 | 1010..=1059 => {
                format!("{:?}", f64::from_le_bytes(self.take()?))
            }
            60..=79 | 170..=179 | 270..=289 | 370..=389 | 400..=409 | 1060..=1070 => {
                i16::from_le_bytes(self.take()?).to_string()
            }
            90..=99 | 420..=429 | 440..=459 | 1071 => i32::from_le_bytes(self.take()?).to_string(),
            160..=169 => i64::from_le_bytes(self.take()?).to_string(),
            290..=299 => u8::from_le_bytes(self.take()?).to_string(),
            // A chunk of bytes, after its length.
            310..=319 | 1004 => {
                let [length] = self.take()?;
                hex::encode(self.0.split_off(..usize::from(length))?)
            }
            _ => {
                let (string, rest) = self.0.split_at(self.0.iter().position(|&byte| byte == 0)?);
                self.0 = rest.get(1..)?;
                return Some(string.to_vec());
            }
        };
        Some(number.into_bytes())
    }
}
