//! Reads the names of systems, and what their form says of the order of coordinates.

use super::{Crs, registry};
use std::sync::Arc;

/// The order of coordinates that the form of a name promises in GML.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum NamedOrder {
    /// That of the authority, by a URN or a URL of the OGC.
    Authority,
    EastingFirst,
    /// Files that say `EPSG:3006` have either.
    Unstated,
}

/// Numbers under this in a name are versions.
const FIRST_CODE: u32 = 1024;

impl Crs {
    /// Reads `EPSG:25832`, its URN and URL forms, compound names, the German AdV names, the
    /// registry's own titles and well-known text.
    ///
    /// ```
    /// use roomgraph_geometry::crs::Crs;
    /// assert_eq!(Crs::named("urn:ogc:def:crs,crs:EPSG:6.12:31467,crs:EPSG:6.12:5783").code, Some(31467));
    /// assert_eq!(Crs::named("urn:adv:crs:ETRS89_UTM32*DE_DHHN92_NH").code, Some(25832));
    /// assert_eq!(Crs::named("ETRS89 / UTM zone 32N").code, Some(25832));
    /// ```
    pub fn named(name: &str) -> Self {
        let name = name.trim();
        if let Some(crs) = name.contains('"').then(|| Self::from_wkt(name)).flatten() {
            return crs;
        }
        let (code, vertical) = match (name.parse().ok(), codes(name)) {
            (Some(code), _) => return Self::epsg(code),
            (_, [None, _]) if !name.contains(':') => match registry::code_named(name) {
                Some(code) => return Self::epsg(code),
                None => (None, None),
            },
            (_, [code, vertical]) => (code, vertical),
        };
        let mut definition = code.and_then(registry::system);
        let unit = vertical.and_then(registry::height_unit);
        if let Some((definition, unit)) = definition.as_mut().zip(unit) {
            definition.height_unit = unit;
        }
        Self { name: name.to_owned(), code, definition: definition.map(Arc::new) }
    }

    pub fn named_order(&self) -> NamedOrder {
        let upper = self.name.to_ascii_uppercase();
        let is_uri = upper.starts_with("URN:") || upper.contains("/DEF/CRS");
        match upper.contains("EPSG") && !upper.contains("EPSG.XML#") {
            true if is_uri => NamedOrder::Authority,
            true => NamedOrder::Unstated,
            false => NamedOrder::EastingFirst,
        }
    }

    /// The name under which GML has the northing first; none if it has the easting first.
    pub fn northing_first_name(&self) -> Option<String> {
        match (self.named_order(), codes(&self.name)) {
            _ if !self.is_northing_first() => None,
            (NamedOrder::EastingFirst, _) => None,
            (NamedOrder::Authority, _) => Some(self.name.clone()),
            (_, [Some(plan), Some(height)]) => {
                Some(format!("urn:ogc:def:crs,crs:EPSG::{plan},crs:EPSG::{height}"))
            }
            _ => self.code.map(|code| Self::epsg(code).name),
        }
    }
}

/// The code in a name, and that of a vertical system after it.
fn codes(name: &str) -> [Option<u32>; 2] {
    let upper = name.to_ascii_uppercase();
    let after = |mark: &str| {
        let rest = upper.split_once(mark)?.1;
        rest.split(|c: char| !c.is_ascii_digit()).next()?.parse::<u32>().ok()
    };
    let rest = ["EPSG", "ESRI"].iter().find_map(|authority| upper.split_once(authority));
    let parts = rest.map_or("", |(_, rest)| rest).split([':', '/', '#', ',', '+', '&', ' ', '_']);
    let mut stated = parts.filter_map(|part| part.parse().ok()).filter(|code| *code >= FIRST_CODE);
    let code = (stated.next())
        .or(upper.contains("CRS84").then_some(4326))
        .or(after("ETRS89_UTM").map(|zone| 25800 + zone % 100))
        .or(after("DHDN_3GK").map(|zone| 31464 + zone % 100));
    [code, stated.next()]
}
