//! Writes the binary formats: archives, Shapefiles and well-known binary.

use std::io::{Cursor, Write};

pub fn zip(files: &[(&str, impl AsRef<[u8]>)]) -> Vec<u8> {
    let mut archive = zip::ZipWriter::new(Cursor::new(Vec::new()));
    for (name, content) in files {
        archive.start_file(*name, zip::write::SimpleFileOptions::default()).unwrap();
        archive.write_all(content.as_ref()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

pub fn gzip(content: &[u8]) -> Vec<u8> {
    let mut packer = flate2::write::GzEncoder::new(Vec::new(), flate2::Compression::new(3));
    packer.write_all(content).unwrap();
    packer.finish().unwrap()
}

pub fn ring([x0, y0, x1, y1]: [f64; 4]) -> Vec<[f64; 2]> {
    vec![[x0, y0], [x0, y1], [x1, y1], [x1, y0], [x0, y0]]
}

pub fn reals(points: &[[f64; 2]]) -> Vec<u8> {
    points.iter().flatten().flat_map(|value| value.to_le_bytes()).collect()
}

pub fn integers(values: impl IntoIterator<Item = usize>) -> Vec<u8> {
    values.into_iter().flat_map(|value| (value as u32).to_le_bytes()).collect()
}

/// A `.shp` of lines (kind 3) or polygons (kind 5), each given by its parts.
pub fn shp(kind: usize, shapes: &[Vec<Vec<[f64; 2]>>]) -> Vec<u8> {
    let mut bytes = [&9994u32.to_be_bytes()[..], &[0; 96]].concat();
    for (parts, number) in shapes.iter().zip(1u32..) {
        let (points, starts) =
            (parts.concat(), (0..parts.len()).map(|i| parts[..i].concat().len()));
        let counts = integers([parts.len(), points.len()].into_iter().chain(starts));
        let content = [integers([kind]), vec![0; 32], counts, reals(&points)].concat();
        bytes.extend([number, content.len() as u32 / 2].map(u32::to_be_bytes).concat());
        bytes.extend(content);
    }
    let words = bytes.len() as u32 / 2;
    bytes[24..28].copy_from_slice(&words.to_be_bytes());
    bytes
}

/// A `.dbf` from lines of values between bars, the first with the names.
pub fn dbf(text: impl AsRef<[u8]>) -> Vec<u8> {
    const WIDTH: usize = 60;
    let lines = text.as_ref().split(|&byte| byte == b'\n');
    let rows: Vec<Vec<&[u8]>> =
        lines.map(|line| line.split(|&byte| byte == b'|').collect()).collect();
    let padded =
        |text: &[u8], size: usize, fill: u8| [text, &vec![fill; size - text.len()]].concat();
    let sizes = [33 + 32 * rows[0].len(), 1 + WIDTH * rows[0].len()]
        .map(|size| (size as u16).to_le_bytes());
    let mut bytes =
        padded(&[vec![3, 0, 0, 0], integers([rows.len() - 1]), sizes.concat()].concat(), 32, 0);
    for name in &rows[0] {
        bytes.extend(
            [padded(name, 11, 0), padded(&[b'C', 0, 0, 0, 0, WIDTH as u8], 21, 0)].concat(),
        );
    }
    bytes.push(b'\r');
    for row in &rows[1..] {
        bytes.push(b' ');
        bytes.extend(row.iter().flat_map(|value| padded(value, WIDTH, b' ')));
    }
    bytes
}
