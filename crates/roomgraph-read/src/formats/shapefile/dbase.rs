//! The attributes in a `.dbf` file.
//!
//! The `dbase` crate refuses a row for one value that it cannot parse, as the test below shows,
//! and rounds long numeric ids to a float.

use crate::file::encoding;
use crate::file::text::TextFile;
use encoding_rs::Encoding;
use roomgraph_model::source::attributes::{Attributes, Type};
use roomgraph_model::{Diagnostic, Error, Options};
use std::borrow::Cow;

/// The attributes that have a value; none for a row that is marked as deleted.
type Row = Option<(Vec<(Cow<'static, str>, Cow<'static, str>)>, Attributes)>;

struct Field<'a> {
    name: &'a [u8],
    kind: Type,
    bytes: std::ops::Range<usize>,
}

pub(super) fn read(
    file: &TextFile,
    declared: Option<&'static Encoding>,
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<Vec<Row>, Error> {
    let bytes = file.bytes()?;
    let (fields, rows) =
        layout(&bytes).ok_or_else(|| file.error("the table is truncated or damaged"))?;
    let texts = rows.iter().flat_map(|row| fields.iter().map(|field| field.text(row)));
    let foreign =
        fields.iter().map(|field| field.name).chain(texts).filter(|text| !text.is_ascii());
    // A value that fills its field may be cut within a character.
    let sample = foreign.map(|text| match std::str::from_utf8(text) {
        Err(error) if error.error_len().is_none() && !text[..error.valid_up_to()].is_ascii() => {
            &text[..error.valid_up_to()]
        }
        _ => text,
    });
    let sample = sample.collect::<Vec<_>>().join(&b' ');
    let encoding =
        encoding::choose(&file.name, &sample, declared.or(language(bytes[29])), options, notes);
    let decode = |bytes: &[u8]| {
        encoding.decode_without_bom_handling(bytes).0.trim_end_matches('\u{fffd}').to_owned()
    };
    let row = |row: &&[u8]| {
        let (mut texts, mut typed) = (Vec::new(), Attributes::default());
        for field in &fields {
            let text = encoding.decode_without_bom_handling(field.text(row)).0;
            let text = match field.kind {
                Type::Integer | Type::Real => shortest(&text),
                _ => text.trim_end_matches('\u{fffd}'),
            };
            let value = match (field.kind, text) {
                (Type::Boolean, "T" | "t" | "Y" | "y") => "true",
                (Type::Boolean, "F" | "f" | "N" | "n") => "false",
                (Type::Boolean, _) => "",
                _ => text,
            };
            let name = decode(field.name);
            typed.push(&name, field.kind, value);
            texts.extend((!text.is_empty()).then(|| (name.into(), text.to_owned().into())));
        }
        (row[0] != b'*').then_some((texts, typed))
    };
    Ok(rows.iter().map(row).collect())
}

/// The fields, and the bytes of each row.
fn layout(bytes: &[u8]) -> Option<(Vec<Field<'_>>, Vec<&[u8]>)> {
    let header: &[u8; 32] = bytes.first_chunk()?;
    let count = u32::from_le_bytes([header[4], header[5], header[6], header[7]]) as usize;
    let [start, size] =
        [8, 10].map(|at| usize::from(u16::from_le_bytes([header[at], header[at + 1]])));
    let (mut fields, mut end) = (Vec::new(), 1);
    for field in bytes.get(32..start)?.chunks_exact(32).take_while(|field| field[0] != b'\r') {
        let length = usize::from(field[16]);
        let name = field[..11].split(|&byte| byte == 0).next()?.trim_ascii();
        let kind = match (field[11], field[17]) {
            (b'N', 0) => Type::Integer,
            (b'N' | b'F', _) => Type::Real,
            (b'L', _) => Type::Boolean,
            _ => Type::Text,
        };
        fields.push(Field { name, kind, bytes: end..end + length });
        end += length;
    }
    let rows = bytes.get(start..start + count.checked_mul(size)?).filter(|_| end <= size)?;
    Some((fields, rows.chunks_exact(size).collect()))
}

impl Field<'_> {
    fn text<'r>(&self, row: &'r [u8]) -> &'r [u8] {
        row[self.bytes.clone()].split(|&byte| byte == 0).next().unwrap_or_default().trim_ascii()
    }
}

/// A number without the zeros that pad it. Stars stand for none.
fn shortest(number: &str) -> &str {
    match number.contains('.') && !number.contains(['e', 'E']) {
        true => number.trim_end_matches('0').trim_end_matches('.'),
        false => number.trim_matches('*'),
    }
}

/// The code page that the header names. Western ones are left to be guessed, as writers state
/// them whatever they write.
fn language(driver: u8) -> Option<&'static Encoding> {
    codepage::to_encoding(match driver {
        0x13 | 0x7b => 932,
        0x4d | 0x7a => 936,
        0x4e | 0x79 => 949,
        0x4f | 0x78 => 950,
        0x26 | 0x65 => 866,
        0xc8 => 1250,
        0xc9 => 1251,
        0xca => 1254,
        0xcb => 1253,
        _ => return None,
    })
}

#[test]
fn the_empty_date_that_gdal_writes_is_read_though_the_dbase_crate_refuses_it() {
    let header = [&[3, 95, 7, 26, 1, 0, 0, 0, 65, 0, 9, 0][..], &[0; 20]].concat();
    let field = [&b"BUILT\0\0\0\0\0\0D\0\0\0\0\x08\0"[..], &[0; 14]].concat();
    let table = |value: &str| [&header, &field, &b"\r "[..], value.as_bytes(), b"\x1a"].concat();
    let by_crate =
        |value| shapefile::dbase::Reader::new(std::io::Cursor::new(table(value)))?.read();
    assert!(by_crate("19990101").is_ok() && by_crate("00000000").is_err());
    let bytes = table("00000000");
    let (fields, rows) = layout(&bytes).unwrap();
    assert_eq!(fields[0].text(rows[0]), b"00000000");
}
