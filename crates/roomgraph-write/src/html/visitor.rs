//! The data of the page for the public. It is built from nothing but outlines, signs and the routing
//! graph, so that no id, attribute or diagnostic can reach it.

use super::Content;
use super::plan::{Floors, flat, flat_run, list, rings, write_start};
use super::routing::{self, Numbering};
use super::words::Words;
use crate::markup::{Markup, members};
use crate::overlay::Overlay;
use roomgraph_model::answers::routing::RoutingGraph;
use roomgraph_model::source::feature_source::rules_of;
use roomgraph_model::source::rules::{Restriction, Wheelchair};
use roomgraph_model::{Boundary, BoundaryKind, Cell, CellKind, IndoorModel, Options, Source};
use roomgraph_rules::lexicon::room_names::is_made_up;
use roomgraph_rules::names::keys::number_copies;
use roomgraph_rules::wording::display_name;
use std::sync::Arc;

pub(super) fn title(model: &IndoorModel) -> &str {
    let stated = model.options.page_words.get("title").or(model.venue.name.as_ref());
    stated.map_or(Words::default().get("title"), String::as_str)
}

fn is_public(sources: &[Arc<Source>]) -> bool {
    rules_of(sources)
        .all(|rules| rules.restriction == Restriction::Public && rules.construction.is_none())
}

/// Whether an id reads as the number on a door, such as `3104` or `E023`.
fn is_door_number(id: &str) -> bool {
    id.chars().filter(char::is_ascii_digit).count()
        > id.chars().filter(|c| c.is_alphabetic()).count()
}

/// Exporters name a door by its type or its row, as in `M_Single:0915` or `Door_12`.
fn is_entrance_name(name: &str) -> bool {
    !name.contains(['_', ':'])
}

/// The cell with only what the sign on its door says, and without that if it is not public.
fn redacted(cell: &Cell) -> Cell {
    let (is_public, mut cell) = (is_public(&cell.sources), cell.clone());
    cell.purpose = cell.purpose.filter(|_| is_public);
    for source in cell.sources.iter_mut().map(Arc::make_mut) {
        let is_number = |id: &String| {
            is_door_number(id) && source.room_number() == Some(id) && !source.has_row_id
        };
        source.id = source.id.clone().filter(is_number);
        source.name.take_if(|name| {
            is_made_up(name) || cell.kind == CellKind::Exit && !is_entrance_name(name)
        });
        if !is_public {
            (source.id, source.name, source.number) = (None, None, None);
        }
    }
    cell
}

pub(super) fn write(content: Content, graph: &RoutingGraph, out: &mut Markup) {
    let Content { model, overlay, options, .. } = content;
    let (floors, numbering, words) =
        (&Floors::new(model), &Numbering::undivided(graph), &Words::translated(&model.options));
    let (cells, boundaries) = model.undivided();
    let cells = Vec::from_iter(cells.iter().map(redacted));
    let is_thin = |way: &Boundary| {
        way.kind.is_passable() && way.has_shape() && way.thick_door(&cells).is_none()
    };
    let ways = Vec::from_iter(boundaries.iter().enumerate().filter(|(_, way)| is_thin(way)));

    // A link names a place by its sign, which outlasts changes to the rest of the plan.
    let key = |name: String, cell: &Cell| format!("{name}@{}", cell.level.label);
    let of_cells = cells.iter().map(|cell| {
        key(if cell.kind.is_space() { display_name(cell) } else { cell.kind.name().into() }, cell)
    });
    let of_ways = ways.iter().map(|(_, way)| key(way.kind.name().into(), &cells[way.cell]));
    let mut keys = Vec::from_iter(of_cells.chain(of_ways));
    number_copies(&mut keys);

    write_start(&floors.labels(), cells.len(), out);
    members!(out, {"isVisitor": true, "words": words.table()});
    list("cells", cells.iter().enumerate(), out, |(i, cell), out| {
        let is_place = cell.kind.is_space() || cell.kind == CellKind::Exit;
        members!(out, {
            "kind": cell.kind.name(),
            "level": floors.of(cell),
            "at": flat([cell.inner_point().xy()]),
            "rings": rings(cell.footprint()),
            "key": (is_place && is_public(&cell.sources)).then_some(&keys[i]),
        });
        if is_place {
            write_sign(cell, out);
            numbering.write_place(i, cell, words, out);
        }
    });
    list("ways", ways.iter().zip(&keys[cells.len()..]), out, |(&(i, way), key), out| {
        members!(out, {
            "kind": way.kind.name(),
            "isOpen": true,
            "cells": Vec::from_iter(way.bounded().map(|cell| cell.0)),
            "line": flat_run(way.run()),
        });
        if way.kind == BoundaryKind::Exit && is_public(&way.sources) {
            let name = way
                .sources
                .first()
                .filter(|source| !source.is_inferred)
                .and_then(|source| source.name.as_deref());
            members!(out, {"key": key, "name": name.filter(|name| is_entrance_name(name)), "node": numbering.door_nodes.get(&i)});
        }
    });
    let chosen = Some(&*options.profile).filter(|name| **name != Options::default().profile);
    routing::write(
        content,
        graph,
        floors,
        numbering,
        Some([chosen.unwrap_or("visitor"), "wheelchair"]),
        out,
    );
    if let Overlay::Route(route) = overlay {
        members!(out, {"ends": [route.legs.first(), route.legs.last()].map(|leg| Some(leg?.cell.0))});
    }
}

/// Its name and its number, as far as directions would use them.
fn write_sign(cell: &Cell, out: &mut Markup) {
    let (source, sign) = (cell.sources.first(), display_name(cell));
    let is_on_sign = |text: &&str| sign.contains(text);
    members!(out, {
        "name": cell.name().filter(is_on_sign),
        "number": source.and_then(|source| source.room_number()).filter(is_on_sign),
        "isAccessible": rules_of(&cell.sources).find_map(|rules| rules.wheelchair).map(|fit| fit == Wheelchair::Yes),
    });
}
