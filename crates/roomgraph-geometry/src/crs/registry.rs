//! The systems of the EPSG data set and of Esri, from tables that `scripts/registry.py` writes.
//!
//! A row of `systems.tsv` starts with its code, by which the rows are sorted, and its kind:
//!
//! | Kind | Further columns |
//! |---|---|
//! | `p` projected, `g` geographic | Datum, unit, initials of the axes, method and [`Parameters`], area of use, name |
//! | The same with `-`: deprecated, or with heights | The same |
//! | `v` vertical | Unit |
//! | `c` compound | Horizontal system, vertical system |
//!
//! A row of `datums.tsv` has a key, semi-major axis, inverse flattening, prime meridian, names, and
//! shifts, each as `accuracy/area/parameters`, with `/sea` if it is for offshore use.

use super::area::Area;
use super::datum::{Datum, Ellipsoid, Shift, helmert};
use super::definition::{Axes, Conversion, Definition, Method, Parameters};
use crate::primitives::vector::least;

const SYSTEMS: &str = include_str!("systems.tsv");
const DATUMS: &str = include_str!("datums.tsv");

/// Higher codes are Esri's, but for the one that web maps made up.
const LAST_EPSG: u32 = 32767;
const WEB: u32 = 900_913;

pub(super) fn authority(code: u32) -> &'static str {
    if code > LAST_EPSG && code != WEB && row(code).is_some() { "ESRI" } else { "EPSG" }
}

fn columns<const N: usize>(row: &'static str) -> [&'static str; N] {
    let mut columns = row.split('\t');
    std::array::from_fn(|_| columns.next().unwrap_or_default())
}

/// The row of a code, by bisection.
fn row(code: u32) -> Option<&'static str> {
    let mut rest = SYSTEMS;
    while !rest.is_empty() {
        let half = &rest.as_bytes()[..rest.len() / 2];
        let start = half.iter().rposition(|&byte| byte == b'\n').map_or(0, |end| end + 1);
        let (row, after) = rest[start..].split_once('\n')?;
        match columns::<1>(row)[0].parse::<u32>().ok()?.cmp(&code) {
            std::cmp::Ordering::Equal => return Some(row),
            std::cmp::Ordering::Less => rest = after,
            std::cmp::Ordering::Greater => rest = &rest[..start],
        }
    }
    None
}

pub(super) fn system(code: u32) -> Option<Definition> {
    match columns::<7>(row(code)?) {
        [_, "c", horizontal, vertical, ..] => {
            let plan = system(horizontal.parse().ok()?)?;
            Some(Definition { height_unit: height_unit(vertical.parse().ok()?)?, ..plan })
        }
        [_, _, key, unit, initials, conversion, area] => {
            let (unit, (axes, is_northing_first)) = (unit.parse().ok()?, Axes::of(initials)?);
            let (conversion, area) = (projection(conversion), Area::parse(area));
            let (datum, height_unit) = (datum(key)?, conversion.map_or(1.0, |_| unit));
            let text = None;
            Some(Definition {
                datum,
                conversion,
                unit,
                height_unit,
                axes,
                is_northing_first,
                area,
                text,
            })
        }
    }
}

/// The metres in the unit of a vertical system.
pub(super) fn height_unit(code: u32) -> Option<f64> {
    let [_, "v", unit] = columns(row(code)?) else { return None };
    unit.parse().ok()
}

/// The code of the horizontal part of a compound system, and any other code as it is.
pub(super) fn horizontal(code: u32) -> u32 {
    match row(code).map(columns) {
        Some([_, "c", part]) => part.parse().unwrap_or(code),
        _ => code,
    }
}

fn projection(text: &str) -> Option<Conversion> {
    let mut parts = text.split(',');
    let method = Method::of_code(parts.next()?.parse().ok()?);
    let values: Parameters = std::array::from_fn(|_| parts.next()?.parse().ok());
    Some(Conversion::new(method, values))
}

pub(super) fn datum(key: &str) -> Option<Datum> {
    let is_it = |row: &&str| row.strip_prefix(key).is_some_and(|rest| rest.starts_with('\t'));
    datum_of(DATUMS.lines().find(is_it)?)
}

fn datum_of(row: &'static str) -> Option<Datum> {
    let [key, radius, flattening, meridian, names, shifts] = columns(row);
    let shift = |text: &str| {
        let mut parts = text.split('/');
        let (accuracy, area) = (parts.next()?.parse().ok()?, Area::parse(parts.next()?)?);
        let helmert = helmert(parts.next()?.split(',').filter_map(|value| value.parse().ok()));
        Some(Shift { accuracy, area, helmert, is_offshore: parts.next().is_some() })
    };
    let (radius, inverse_flattening) = (radius.parse().ok()?, flattening.parse().ok()?);
    Some(Datum {
        key: Some(key),
        name: names.split('|').next()?.to_owned(),
        ellipsoid: Ellipsoid { radius, inverse_flattening },
        meridian: meridian.parse().ok()?,
        shifts: shifts.split(';').filter_map(shift).collect(),
    })
}

/// A name without case, punctuation or Esri's prefixes.
pub(super) fn plain(name: &str) -> String {
    let name = name.trim_start_matches("GCS_").trim_start_matches("D_");
    name.chars().filter(|c| c.is_alphanumeric()).flat_map(char::to_lowercase).collect()
}

/// The datums that go by a name.
pub(super) fn datums_named(name: &str) -> impl Iterator<Item = Datum> {
    let name = plain(name);
    let is_it =
        move |row: &&'static str| columns::<5>(row)[4].split('|').any(|alias| plain(alias) == name);
    DATUMS.lines().filter(is_it).filter_map(datum_of)
}

/// The code of a system by its name, such as `ETRS89 / UTM zone 32N`.
pub(super) fn code_named(name: &str) -> Option<u32> {
    let name = Some(plain(name)).filter(|name| !name.is_empty())?;
    let rows = SYSTEMS.lines().map(columns::<8>).filter(|row| plain(row[7]) == name);
    rows.min_by_key(|row| row[1].len())?[0].parse().ok()
}

/// The EPSG code of the system with this definition. Of several, a current one, and then the one
/// whose name is most like `name`.
pub(super) fn identify(definition: &Definition, name: &str) -> Option<u32> {
    let key = definition.datum.key?;
    let rows = SYSTEMS.lines().filter(|&row| columns::<3>(row)[2] == key).map(columns::<8>);
    let same = rows.filter_map(|row| {
        let code = row[0].parse().ok().filter(|code| *code <= LAST_EPSG)?;
        system(code)?.is_same_grid(definition).then_some((code, row))
    });
    let unlike = |alias: &str| -strsim::sorensen_dice(&plain(alias), &plain(name));
    let rank = |row: &[&str; 8]| 2.0 * row[1].len() as f64 + unlike(row[7]);
    least(same, |(_, row)| rank(row)).map(|(code, _)| code)
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn every_row_is_found_and_read() {
        for [code, kind] in SYSTEMS.lines().map(columns) {
            let code = code.parse().unwrap();
            assert!(row(code).is_some(), "{code}");
            // Some of Esri's systems are for other planets, and have their axes the other way.
            if kind == "p" && code <= LAST_EPSG {
                assert!(
                    system(code).is_some_and(|definition| definition.conversion.is_some()),
                    "{code}"
                );
            }
        }
        assert!([0, 1999, 258_322, u32::MAX].into_iter().all(|code| row(code).is_none()));
    }
}
