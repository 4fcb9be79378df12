//! Names each kind of fact that the model has and IMDF cannot hold.

use super::features::category;
use super::passage_facts::{of_opening, of_unit};
use super::stated::Stated;
use itertools::Itertools;
use roomgraph_model::answers::imdf::ImdfMapping;
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::{Assumed, Boundary, Cell, CellKind, Code, Diagnostic, Fact, IndoorModel};
use std::collections::HashSet;

pub fn losses(model: &IndoorModel, all: &ImdfMapping) -> Vec<Diagnostic> {
    let lost =
        lost(model, all).into_iter().map(|what| format!("the IMDF archive does not hold {what}"));
    let extended = in_extension(all).into_iter().map(|what| {
        format!("IMDF has no property for {what}; the archive holds this in an extension that only roomgraph reads")
    });
    lost.chain(extended).map(|message| Diagnostic::new(Code::NotKept, message)).collect()
}

fn lost(model: &IndoorModel, all: &ImdfMapping) -> Vec<String> {
    let is_thematic = |cell: &Cell| matches!(cell.kind, CellKind::Zone | CellKind::Object);
    let (cells, boundaries) = model.undivided();
    // The units at the ends of a flight usually hold its rules.
    let has_further_rules = |way: &Boundary| {
        let held = way.bounded().flat_map(|id| rules_of(&cells[id].sources));
        let held = held.flat_map(|rules| rules.attributes()).collect_vec();
        rules_of(&way.sources)
            .flat_map(|rules| rules.attributes())
            .any(|fact| !held.contains(&fact))
    };
    let mut flights =
        boundaries.iter().filter(|way| way.kind.is_passable() && way.run().is_empty());
    let kinds = [
        ("further layers", model.cells.iter().any(is_thematic)),
        (
            "which stairs are assumed to exist",
            model.connections.iter().any(|way| way.assumed.contains(Fact::Stairs)),
        ),
        ("the parts of corridors", model.cells.iter().any(|cell| cell.part.is_some())),
        ("the line of a stair's steps", boundaries.iter().any(|way| way.flight.is_some())),
        ("obstacles within rooms", model.cells.iter().any(|cell| cell.free_floor.is_some())),
        (
            "the rules of a flight that the spaces at its ends do not share",
            flights.any(has_further_rules),
        ),
    ];
    let kinds = kinds.into_iter().filter(|(_, is_lost)| *is_lost).map(|(what, _)| what.to_owned());
    let listed: HashSet<&str> = all.listings.iter().map(|listing| &*listing.stated.id).collect();
    let features = model.venue.features.iter().filter_map(|stated| match stated.kind {
        "venue" | "building" | "level" => None,
        _ if listed.contains(&*stated.id) => None,
        "amenity" => Some("the amenities that are in no space".to_owned()),
        "occupant" => Some("the occupants that are in no space".to_owned()),
        kind => Some(format!("the input's {kind}s")),
    });
    let changed = all.units.iter().filter_map(|unit| {
        let stated = Stated::of(unit.cell.sources.first().map(|source| &**source));
        stated
            .text("level_id")
            .and(stated.text("category"))
            .filter(|stated| stated != category(unit))
    });
    let changed = changed.unique().sorted().map(|category| format!("{category:?}")).join(", ");
    let changed = (!changed.is_empty()).then(|| format!("the unit categories {changed}"));
    kinds.chain(features.unique()).chain(changed).collect()
}

fn in_extension(all: &ImdfMapping) -> Vec<&'static str> {
    let occupants = all.listings.iter().filter(|listing| listing.stated.kind == "occupant");
    let hours: HashSet<(usize, String)> = occupants
        .filter_map(|listing| {
            Some((listing.units[0], Stated(Some(&listing.stated.properties)).text("hours")?))
        })
        .collect();
    let of_units = all.units.iter().enumerate().flat_map(|(i, unit)| {
        let mut facts = of_unit(unit, category(unit));
        facts.retain(|(name, value)| *name != "hours" || !hours.contains(&(i, value.clone())));
        facts
    });
    let facts = of_units.chain(all.openings.iter().flat_map(of_opening));
    let names = facts.flat_map(|(name, value)| match (name, &*value) {
        ("access", "emergency") => vec!["use only in an emergency"],
        ("access", "no") => vec!["a locked door or room"],
        ("access", "closed") => vec!["a room that is out of service"],
        ("wheelchair", "no") => vec!["being unfit for wheelchairs"],
        ("wheelchair", _) => vec!["being of limited use to wheelchairs"],
        ("step", "0") => vec!["step-free access"],
        ("step", _) => vec!["the height of a step"],
        ("slope", _) => vec!["a slope"],
        ("hours", _) => vec!["the opening hours of a room"],
        ("doortype", _) => vec!["a folding door"],
        ("constructionstatus", _) => vec!["the construction status"],
        ("assumed", list) => Vec::from_iter(Assumed::parse(list).iter().map(|fact| match fact {
            Fact::Door => "which doors are assumed to exist",
            Fact::Exit => "which exits are doubtful",
            _ => "which widths are assumed",
        })),
        _ => Vec::new(),
    });
    names.unique().sorted().collect()
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::two_rooms;

    #[test]
    fn only_what_the_model_has_is_reported_as_lost() {
        let (buildings, levels, units, openings, relationships, listings) = Default::default();
        let outline = roomgraph_geometry::Polygon::empty();
        let all =
            ImdfMapping { outline, buildings, levels, units, openings, relationships, listings };
        let mut model = two_rooms();
        assert!(losses(&model, &all).is_empty());
        model.cells[1].kind = CellKind::Zone;
        assert_eq!(
            losses(&model, &all)[0].message,
            "the IMDF archive does not hold further layers"
        );
    }
}
