//! Reads well-known text (WKT) and well-known binary (WKB), including PostGIS's EWKT and EWKB.

mod builder;
mod curves;

use crate::limits::MAX_NESTING;
use builder::{Builder, Parsed, TOO_DEEP};
use geozero::GeozeroGeometry;
use geozero::error::GeozeroError;
use geozero::wkb::{Ewkb, Wkb};
use geozero::wkt::Wkt;

const EMPTY: &str = "its geometry is empty";

/// Reads WKT, or WKB in hexadecimal.
pub(crate) fn text(text: &str) -> Result<Parsed, String> {
    let (mut text, mut builder) = (text.trim().to_ascii_uppercase(), Builder::default());
    if text.starts_with('0') {
        return binary(&hex::decode(text).or(Err("its geometry is not hexadecimal"))?);
    }
    if let Some((srid, rest)) = text.strip_prefix("SRID=").and_then(|rest| rest.split_once(';')) {
        (builder.srid, text) = (srid.parse().ok(), rest.to_owned());
    }
    // The WKT parser is recursive, and finishes before the builder can count the depth.
    if text.matches("COLLECTION").count() > MAX_NESTING {
        return Err(TOO_DEEP.to_owned());
    }
    let outcome = match curves::WORDS.iter().any(|word| text.contains(word)) {
        true => curves::parse(&text, &mut builder),
        // EWKT has heights without the `Z` that announces them.
        false => Wkt(&text).process_geom(&mut builder).or_else(|error| {
            Wkt(text.replacen('(', " Z (", 1)).process_geom(&mut builder).or(Err(error))
        }),
    };
    match outcome {
        Ok(()) => builder.finish().ok_or(EMPTY.to_owned()),
        Err(GeozeroError::Geometry(cause)) => Err(format!("its WKT is not well formed: {cause}")),
        Err(error) => Err(error.to_string()),
    }
}

pub(crate) fn binary(bytes: &[u8]) -> Result<Parsed, String> {
    let mut builder = Builder::default();
    // EWKB has flags in the highest byte of the type code.
    let outcome = match bytes {
        [0, 1..=255, ..] | [1, _, _, _, 1..=255, ..] => Ewkb(bytes).process_geom(&mut builder),
        _ => Wkb(bytes).process_geom(&mut builder),
    };
    match outcome {
        Ok(()) => builder.finish().ok_or(EMPTY.to_owned()),
        Err(GeozeroError::Geometry(cause)) => Err(cause),
        Err(GeozeroError::IoError(_)) => Err("its geometry is truncated".to_owned()),
        Err(_) => Err("its geometry is of a type that is not supported".to_owned()),
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use roomgraph_geometry::primitives::polygon::ring_area;
    use roomgraph_geometry::xy;

    #[test]
    fn curves_enclose_their_true_area() {
        let area = |wkt: &str| {
            let parts = text(wkt).unwrap().geometry.parts();
            parts.iter().map(|ring| ring_area(ring).abs()).sum::<f64>().round()
        };
        assert_eq!(area("CURVEPOLYGON (CIRCULARSTRING (0 0, 10 0, 0 0))"), 78.0);
        let half =
            "CURVEPOLYGON Z (COMPOUNDCURVE (CIRCULARSTRING (0 0 1, 4 4 1, 0 8 1), (0 8 1, 0 0 1)))";
        assert_eq!(area(half), 25.0);
        assert_eq!(area(&format!("MULTISURFACE ({half}, ((5 0, 7 0, 7 2, 5 2, 5 0)))")), 29.0);
        for faulty in ["CIRCULARSTRING (0 0, 1 1)", "CURVEPOLYGON ((0 0, 1 1)", "MULTICURVE ((0))"]
        {
            assert!(text(faulty).is_err(), "{faulty}");
        }
    }

    #[test]
    fn every_dialect_gives_the_height_and_the_system() {
        let little = "000000000000F03F00000000000000400000000000000840";
        let big = "3FF000000000000040000000000000004008000000000000";
        for (point, srid) in [
            ("SRID=4326;POINT(1 2 3)".to_owned(), Some(4326)),
            (format!("01E9030000{little}"), None),
            (format!("00000003E9{big}"), None),
            (format!("01010000A0E6100000{little}"), Some(4326)),
            (format!("0080000001{big}"), None),
        ] {
            let parsed = text(&point).unwrap();
            assert_eq!(parsed.geometry.parts(), [[xy(1.0, 2.0)]], "{point}");
            assert_eq!((parsed.z, parsed.srid), (Some(3.0), srid), "{point}");
        }
    }

    #[test]
    fn damaged_binary_names_its_fault() {
        let fault = |hex: &str| text(hex).err().unwrap();
        assert_eq!(fault("0102000000FFFFFFFF00"), "its geometry is truncated");
        assert_eq!(fault(&"010700000001000000".repeat(100)), TOO_DEEP);
        assert_eq!(fault("010300000000000000"), EMPTY);
    }
}
