//! Reads the nodes and links of Japan's pedestrian network specification.
//!
//! Its edition of July 2024 has finer classes of slope and step, under the same codes:
//!
//! | | Before | Since |
//! |---|---|---|
//! | `vtcl_slope` | 1: up to 5%; 2, 3: more | 1: level; 2: up to 5%; 3, 4: up to 8%; 5 to 8: more |
//! | `lev_diff` | 1: up to 2 cm; 2: more | 1: none; 2: up to 2 cm; 3: up to 5 cm; 4, 5: more |

use super::table::{Record, Table};
use roomgraph_model::indoor::Flow;
use roomgraph_model::source::building::{PathPart, Side};
use roomgraph_model::source::rules::{Rules, Wheelchair};
use roomgraph_model::{Building, CellKind, Code, Diagnostic, Feature, Role, Source};
use roomgraph_rules::level_label;
use std::sync::Arc;

/// Codes come as numbers or as text.
fn code(record: &Record, name: &str) -> Option<u32> {
    record.number(name).map(|code| code as u32)
}

pub(super) fn is_network(table: &Table) -> bool {
    table.has(&["node_id", "in_out"]) || table.has(&["link_id", "start_id", "end_id"])
}

pub(super) fn building(Table { file, records, .. }: &Table) -> Building {
    let mut building = Building { file: file.clone(), ..Building::default() };
    let is_of_2024 = records.iter().any(is_of_2024);
    for record in records {
        let id = record.get("node_id").or(record.get("link_id")).map(str::to_owned);
        let name = record.get("name").map(str::to_owned);
        let barred = || Box::new(Rules { wheelchair: Some(Wheelchair::No), ..Rules::default() });
        let rules = (is_of_2024 && bars_wheelchairs(record)).then(barred);
        let level = record.get("ordinal").or(record.get("floor"));
        let source = Arc::new(Source {
            rules,
            attributes: record.typed_attributes.clone(),
            ..Source::new(file.clone(), record.place, id, name)
        });
        match record.geometry.clone().and_then(|geometry| Ok((geometry, part(record, is_of_2024)?)))
        {
            Ok((geometry, part)) => building.features.push(Feature {
                levels: Vec::from_iter(level.map(level_label::parse)),
                path: Some(Box::new(part)),
                ..Feature::new(source, Role::Path, geometry)
            }),
            Err(cause) => {
                let message = format!("{source} of the network is left out: {cause}");
                let code = if record.geometry.is_ok() { Code::BadValue } else { Code::BadGeometry };
                building.diagnostics.push(Diagnostic::new(code, message).about(&source));
            }
        }
    }
    building
}

/// Only that edition has a rank, and the higher codes.
fn is_of_2024(link: &Record) -> bool {
    ["rank", "r_method", "maint_date"].iter().any(|name| link.get(name).is_some())
        || matches!(code(link, "vtcl_slope"), Some(4..=8))
        || matches!(code(link, "lev_diff"), Some(3..=5))
}

/// By a slope over 8% or a step over 5 cm, in the codes of 2024.
fn bars_wheelchairs(link: &Record) -> bool {
    code(link, "route_type") != Some(4)
        && (matches!(code(link, "vtcl_slope"), Some(5..=8))
            || matches!(code(link, "lev_diff"), Some(4 | 5)))
}

fn part(record: &Record, is_of_2024: bool) -> Result<PathPart, String> {
    let Some((start, end)) = record.get("start_id").zip(record.get("end_id")) else {
        return Ok(PathPart::Node(match code(record, "in_out") {
            Some(1) => Side::Outdoors,
            Some(2) => Side::Entrance,
            Some(3) => Side::Indoors,
            _ if record.get("link_id").is_some() => {
                return Err("it lacks its start_id or end_id".to_owned());
            }
            _ => return Err("its in_out is not 1, 2 or 3".to_owned()),
        }));
    };
    // A slope over 5%, or a step over 2 cm.
    let is_marked = |name| {
        code(record, name).is_some_and(|class| (2 + u32::from(is_of_2024)..99).contains(&class))
    };
    let kind = match code(record, "route_type") {
        Some(4) => CellKind::Elevator,
        Some(5) => CellKind::Escalator,
        Some(6) => CellKind::Stairs,
        kind if kind == Some(7) || is_marked("vtcl_slope") => CellKind::Ramp,
        _ => CellKind::Corridor,
    };
    let flow = match code(record, "direction") {
        Some(2) => Flow::Forward,
        Some(3) => Flow::Backward,
        _ => Flow::Both,
    };
    let (has_step, is_indoors) = (is_marked("lev_diff"), code(record, "rt_struct") == Some(7));
    Ok(PathPart::Link { ends: [start, end].map(str::to_owned), kind, has_step, flow, is_indoors })
}
