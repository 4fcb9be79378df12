//! The units of a project.

use super::limits::MAX_DEPTH;
use super::step::{Entity, Parsed, Step};

const PREFIXES: [(&str, f64); 8] = [
    ("KILO", 1e3),
    ("HECTO", 1e2),
    ("DECA", 1e1),
    ("DECI", 1e-1),
    ("CENTI", 1e-2),
    ("MILLI", 1e-3),
    ("MICRO", 1e-6),
    ("NANO", 1e-9),
];

/// Exporters round the factors of these, or state them in the wrong unit. Their names are sure.
const NAMED: [(&str, f64); 4] =
    [("inch", 0.0254), ("foot", 0.3048), ("yard", 0.9144), ("degree", std::f64::consts::PI / 180.)];

/// The size of the project's `LENGTHUNIT` in metres, or of its `PLANEANGLEUNIT` in radians.
pub(super) fn stated(step: &Step, quantity: &str) -> Parsed<Option<f64>> {
    let of_project = step.all("PROJECT").next().map(|project| project.optional(8)).transpose()?;
    let Some(assignment) = of_project.flatten().or_else(|| step.all("UNITASSIGNMENT").next())
    else {
        return Ok(None);
    };
    let unit = assignment.children(0).flatten().find(|unit| unit.is(1, quantity));
    unit.map(size).transpose()
}

/// A unit of length that is given by its name alone, such as `MILLIMETRE`, in metres.
pub(super) fn named(name: &str) -> Option<f64> {
    let name = name.to_uppercase().replace("METER", "METRE");
    let (table, word) = match name.strip_suffix("METRE") {
        Some("") => return Some(1.0),
        Some(prefix) => (&PREFIXES[..], prefix.trim_end()),
        None => (&NAMED[..], name.as_str()),
    };
    table.iter().find(|(known, _)| known.eq_ignore_ascii_case(word)).map(|(_, size)| *size)
}

/// A unit in SI's own.
pub(super) fn size(mut unit: Entity) -> Parsed<f64> {
    let mut factor = 1.0;
    for _ in 0..MAX_DEPTH {
        if unit.class == "SIUNIT" {
            return match PREFIXES.iter().find(|(prefix, _)| unit.is(2, prefix)) {
                Some((_, prefix)) => Ok(factor * prefix),
                None if unit.is_set(2) => Err(unit.fault("has a prefix that suits no building")),
                None => Ok(factor),
            };
        }
        let name = unit.text(2).unwrap_or_default().to_lowercase();
        if let Some((_, size)) = NAMED.iter().find(|(known, _)| *known == name) {
            return Ok(factor * size);
        }
        let measure = unit.child(3)?;
        factor *= measure.number(0)?;
        if !factor.is_normal() || factor < 0.0 {
            return Err(measure.fault("gives a unit no size"));
        }
        unit = measure.child(1)?;
    }
    Err(unit.fault("is defined by itself"))
}
