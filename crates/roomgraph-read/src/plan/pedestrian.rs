//! Reads the nodes and links of Japan's pedestrian network specification.

use super::{Record, Table};
use roomgraph_model::building::{PathPart, Side};
use roomgraph_model::indoor::Flow;
use roomgraph_model::{Building, CellKind, Code, Diagnostic, Feature, LevelName, Role, Source};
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
    for record in records {
        let id = record.get("node_id").or(record.get("link_id")).map(str::to_owned);
        let source = Arc::new(Source::new(
            file.clone(),
            record.place,
            id,
            record.get("name").map(str::to_owned),
        ));
        match record.geometry.clone().and_then(|geometry| Ok((geometry, part(record)?))) {
            Ok((geometry, part)) => building.features.push(Feature {
                levels: record
                    .get("ordinal")
                    .or(record.get("floor"))
                    .map(LevelName::parse)
                    .into_iter()
                    .collect(),
                path: Some(Box::new(part)),
                ..Feature::new(source, Role::Path, geometry)
            }),
            Err(cause) => {
                let message = format!("{source} of the network is left out: {cause}");
                building.diagnostics.push(
                    Diagnostic::new(
                        if record.geometry.is_ok() { Code::BadValue } else { Code::BadGeometry },
                        message,
                    )
                    .about(&source),
                );
            }
        }
    }
    building
}

fn part(record: &Record) -> Result<PathPart, String> {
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
    let kind = match (code(record, "route_type"), code(record, "vtcl_slope")) {
        (Some(4), _) => CellKind::Elevator,
        (Some(5), _) => CellKind::Escalator,
        (Some(6), _) => CellKind::Stairs,
        (Some(7), _) | (_, Some(2..99)) => CellKind::Ramp,
        _ => CellKind::Corridor,
    };
    let flow = match code(record, "direction") {
        Some(2) => Flow::Forward,
        Some(3) => Flow::Backward,
        _ => Flow::Both,
    };
    let (has_step, is_indoors) =
        (matches!(code(record, "lev_diff"), Some(2..99)), code(record, "rt_struct") == Some(7));
    Ok(PathPart::Link { ends: [start, end].map(str::to_owned), kind, has_step, flow, is_indoors })
}
