//! Takes the project's coordinates to the map, as its `IfcMapConversion` states. IFC 2X3 has no
//! such class, and holds the same values in two property sets.

use super::step::{Entity, Parsed, Step};
use super::units;
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::{Vector, Xy, Xyz, xy};

/// The scale of a map projection. Any other factor is a change of unit.
const GRID_SCALE: std::ops::Range<f64> = 0.9..1.1;

/// No easting or northing is greater than this (m).
const MAX_OFFSET: f64 = 7e7;

pub(super) struct Georeference {
    pub crs: Option<Crs>,
    origin: Xyz,
    /// Where a metre along the project's x axis leads.
    axis: Xy,
}

/// The numbers of a map conversion, from its third attribute on, each with its default.
const NUMBERS: [(&str, f64); 7] = [
    ("Eastings", 0.0),
    ("Northings", 0.0),
    ("OrthogonalHeight", 0.0),
    ("XAxisAbscissa", 1.0),
    ("XAxisOrdinate", 0.0),
    ("Scale", 1.0),
    ("FactorX", 1.0),
];

/// A map conversion as the file has it.
struct Stated {
    crs: Option<Crs>,
    /// The size of the map's unit.
    unit: Option<f64>,
    numbers: [f64; NUMBERS.len()],
}

impl Stated {
    fn in_class(step: &Step) -> Parsed<Option<Self>> {
        let mut stated = step.all("MAPCONVERSION").chain(step.all("MAPCONVERSIONSCALED"));
        let Some(conversion) = stated.next() else { return Ok(None) };
        let target = conversion.child(1)?;
        let mut numbers = NUMBERS.map(|(_, default)| default);
        for (i, number) in numbers.iter_mut().enumerate() {
            *number = conversion.number_or(i + 2, *number)?;
        }
        let unit = target.optional(6)?.map(units::size).transpose()?;
        Ok(Some(Self { crs: projected(&target, 0)?, unit, numbers }))
    }

    fn in_properties(step: &Step) -> Parsed<Option<Self>> {
        let set = |name: &str| step.all("PROPERTYSET").find(|set| is_named(set, 2, name));
        let Some(conversion) = set("ePSet_MapConversion") else { return Ok(None) };
        let mut numbers = NUMBERS.map(|(_, default)| default);
        for (number, (name, _)) in numbers.iter_mut().zip(NUMBERS) {
            if let Some(stated) = property(&conversion, name) {
                *number = stated.number_or(2, *number)?;
            }
        }
        let target = set("ePSet_ProjectedCRS");
        let of_target = |name: &str| property(target.as_ref()?, name);
        let system = of_target("Name").or_else(|| property(&conversion, "TargetCRS"));
        let crs = system.map(|system| projected(&system, 2)).transpose()?.flatten();
        let unit = of_target("MapUnit").and_then(|unit| units::named(&unit.text(2)?));
        Ok(Some(Self { crs, unit, numbers }))
    }
}

fn is_named(entity: &Entity, position: usize, name: &str) -> bool {
    entity.text(position).is_some_and(|own| own.eq_ignore_ascii_case(name))
}

fn property<'a>(set: &Entity<'a>, name: &str) -> Option<Entity<'a>> {
    set.children(4).flatten().find(|property| is_named(property, 0, name))
}

/// The system that an attribute names.
fn projected(owner: &Entity, position: usize) -> Parsed<Option<Crs>> {
    match owner.text(position).map(|name| Crs::named(&name)) {
        Some(crs) if crs.is_geographic() => {
            Err(owner.fault("names a system in degrees, not a projected one"))
        }
        crs => Ok(crs),
    }
}

impl Georeference {
    /// `metres` is the size of the project's unit.
    pub fn read(step: &Step, metres: f64) -> Parsed<Option<Self>> {
        let stated = match Stated::in_class(step)? {
            None => Stated::in_properties(step)?,
            stated => stated,
        };
        Ok(stated.map(|stated| Self::new(stated, metres)))
    }

    fn new(stated: Stated, metres: f64) -> Self {
        let [east, north, height, abscissa, ordinate, scale, factor] = stated.numbers;
        let origin = Xyz::new(east, north, height);
        let unit = match stated.unit {
            Some(unit) => unit,
            // It should be the project's, but projects in millimetres mostly mean metres.
            None if metres < 0.1 && origin.xy().length() < MAX_OFFSET => 1.0,
            None => metres,
        };
        // The scale should include the change of unit. Many exporters leave that out.
        let scale = [scale * unit / metres, scale].into_iter().find(|s| GRID_SCALE.contains(s));
        let axis = xy(abscissa, ordinate).unit();
        let axis = if axis.length() > 0.0 { axis } else { xy(1.0, 0.0) };
        Self { crs: stated.crs, origin: origin * unit, axis: axis * scale.unwrap_or(1.0) * factor }
    }

    /// From metres to metres.
    pub fn apply(&self, point: Xyz) -> Xyz {
        self.origin + (self.axis * point.x + self.axis.left() * point.y).at(point.z)
    }
}
