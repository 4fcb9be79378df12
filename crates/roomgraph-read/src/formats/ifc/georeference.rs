//! Transforms project coordinates to map coordinates, according to `IfcMapConversion` or
//! `IfcRigidOperation`. IFC 2X3 has neither class, and holds the same values in two property sets.
//!
//! Exporters disagree on the unit of the map and on what `Scale` includes. The building always keeps its
//! true size, and the area of use of the coordinate system decides the unit.

use super::shape::Placement;
use super::step::{Entity, Parsed, Step};
use super::units;
use crate::axes::{self, Convention};
use roomgraph_geometry::crs::Crs;
use roomgraph_geometry::{Vector, Xy, Xyz, xy};
use roomgraph_model::options::AxisOrder;
use roomgraph_model::{Code, Diagnostic, Options};

/// The scale of a survey grid. Any other factor is a change of unit.
const GRID_SCALE: std::ops::Range<f64> = 0.9..1.1;

/// No easting or northing is greater than this (m).
const MAX_OFFSET: f64 = 7e7;

/// An origin this near (km) to the area of use is in the right unit.
const NEAR: f64 = 100.0;

pub(super) struct Georeference {
    pub crs: Option<Crs>,
    /// From the project's coordinates to the map's, both in metres.
    pub map: Placement,
}

/// The numbers of a map conversion, from its third attribute on, each with its default. A rigid
/// operation has the first three.
const NUMBERS: [(&str, f64); 8] = [
    ("Eastings", 0.0),
    ("Northings", 0.0),
    ("OrthogonalHeight", 0.0),
    ("XAxisAbscissa", 1.0),
    ("XAxisOrdinate", 0.0),
    ("Scale", 1.0),
    ("FactorX", 1.0),
    ("FactorY", 1.0),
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
        let classes = ["MAPCONVERSION", "MAPCONVERSIONSCALED", "RIGIDOPERATION"].into_iter();
        let Some(conversion) = classes.flat_map(|class| step.all(class)).next() else {
            return Ok(None);
        };
        let target = conversion.child(1)?;
        let mut numbers = NUMBERS.map(|(_, default)| default);
        for (i, number) in numbers.iter_mut().enumerate() {
            *number = conversion.number_or(i + 2, *number)?;
        }
        if target.class == "GEOGRAPHICCRS" {
            return Err(target.fault("is a system in degrees, not a projected one"));
        }
        let unit = target.optional(6)?.map(units::size).transpose()?;
        let text =
            step.all("WELLKNOWNTEXT").find(|text| text.references(1).any(|id| id == target.id));
        let defined = text.map(|text| projected(&text, 0)).transpose()?.flatten();
        let named = projected(&target, 0)?.filter(|crs| crs.is_known() || defined.is_none());
        Ok(Some(Self { crs: named.or(defined), unit, numbers }))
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
    entity.text(position).is_some_and(|text| text.eq_ignore_ascii_case(name))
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

/// The `WorldCoordinateSystem` of the model, in metres, unless it changes nothing.
fn world(step: &Step, metres: f64) -> Parsed<Option<Placement>> {
    let contexts = || step.all("GEOMETRICREPRESENTATIONCONTEXT");
    let model = contexts().find(|context| is_named(context, 1, "Model"));
    let Some(context) = model.or_else(|| contexts().next()) else { return Ok(None) };
    let world = Placement::at(&context, 4)?;
    let is_plain = world.origin.length() == 0.0
        && (0..3).all(|i| (world.axes[i] - Placement::IDENTITY.axes[i]).length() < 1e-9);
    Ok((!is_plain).then_some(Placement { origin: world.origin * metres, ..world }))
}

impl Georeference {
    /// `metres` is the size of the project's unit. With a map conversion, the world coordinate
    /// system is the point of the project that this refers to; without, it places the project.
    pub fn read(
        step: &Step,
        metres: f64,
        options: &Options,
        notes: &mut Vec<Diagnostic>,
    ) -> Parsed<Option<Self>> {
        let stated = match Stated::in_class(step)? {
            None => Stated::in_properties(step)?,
            stated => stated,
        };
        let world = world(step, metres)?;
        let Some(stated) = stated else {
            let message = "the model is moved as its WorldCoordinateSystem states";
            notes.extend(world.map(|_| Diagnostic::new(Code::Placed, message)));
            return Ok(world.map(|map| Self { crs: None, map }));
        };
        let map = stated.map(metres, options, notes);
        let map = world.map_or(map, |world| map.then(world.inverse()));
        Ok(Some(Self { crs: stated.crs, map }))
    }
}

impl Stated {
    fn map(&self, metres: f64, options: &Options, notes: &mut Vec<Diagnostic>) -> Placement {
        let [east, north, height, abscissa, ordinate, scale, along, across] = self.numbers;
        let crs = options.crs.as_deref().map(Crs::named).or(self.crs.clone());
        let crs = crs.filter(Crs::is_known);
        let crs_unit = crs.as_ref().map_or(1.0, |crs| crs.units().0);
        let unit = self.unit.unwrap_or_else(|| self.likeliest_unit(crs.as_ref(), metres));
        let mut origin = Xyz::new(east, north, height) * unit;
        let (order, note) =
            axes::order(Some(origin.xy() / crs_unit), crs.as_ref(), Convention::Plan, options);
        notes.extend(note);
        if order == AxisOrder::NorthingFirst {
            origin = axes::swapped(origin);
        }
        let stretch = stretch(crs.as_ref(), origin.xy());
        // The scale should include the change of unit. Many exporters leave that out, or invert it.
        let scales = [scale * unit / metres, scale, scale * metres / unit];
        let fitting =
            |stretch: f64| scales.into_iter().find(|scale| GRID_SCALE.contains(&(scale / stretch)));
        if fitting(1.0).or(fitting(stretch)).is_none() {
            let message = format!(
                "the map conversion's scale of {scale} fits neither its units nor its system, and is not used"
            );
            notes.push(Diagnostic::new(Code::BadValue, message));
        }
        let [along, across] = [along, across].map(|factor| match fitting(1.0) {
            Some(scale) if stretch == 1.0 && GRID_SCALE.contains(&factor) => scale * factor,
            _ => stretch,
        });
        let axis = Some(xy(abscissa, ordinate).unit()).filter(|axis| axis.length() > 0.0);
        let axis = axis.unwrap_or(xy(1.0, 0.0));
        let axes =
            [(axis * along).at(0.0), (axis.left() * across).at(0.0), Xyz::new(0.0, 0.0, 1.0)];
        Placement { origin, axes }
    }

    /// The unit of a map that states none: that which the scale leads to, or else the project's.
    fn likeliest_unit(&self, crs: Option<&Crs>, metres: f64) -> f64 {
        let [east, north, _, _, _, scale, ..] = self.numbers;
        let (origin, crs_unit) = (xy(east, north), crs.map_or(1.0, |crs| crs.units().0));
        let is_led_to = |unit: &f64| {
            let change = scale * unit / metres / stretch(crs, origin * *unit);
            !GRID_SCALE.contains(&scale) && GRID_SCALE.contains(&change)
        };
        // Projects in millimetres mostly mean the map's own unit, and a foot has two sizes.
        let is_crs_unit = (metres < 0.1 && origin.length() < MAX_OFFSET)
            || GRID_SCALE.contains(&(metres / crs_unit));
        let led_to = [crs_unit, 1.0, metres].into_iter().find(is_led_to);
        let first = led_to.unwrap_or(if is_crs_unit { crs_unit } else { metres });
        let overreach = |unit: f64| crs?.overreach(origin * (unit / crs_unit));
        let is_in_area = |unit: &f64| overreach(*unit).is_some_and(|km| km < NEAR);
        [first, crs_unit, 1.0, metres].into_iter().find(is_in_area).unwrap_or(first)
    }
}

/// By what factor the map stretches lengths at a point that is given in metres.
fn stretch(crs: Option<&Crs>, point: Xy) -> f64 {
    crs.map_or(1.0, |crs| crs.units().0 / crs.scale(point / crs.units().0).0)
}
