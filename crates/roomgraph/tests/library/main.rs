//! Tests of the library as its users call it. Each builds a small input and states the graph.

mod access;
mod analyses;
mod anchors;
mod archives;
mod assumed;
mod attributes;
mod campus;
mod changes;
mod check;
mod citygml;
mod cityjson;
mod connections;
mod corrections;
mod diagnostics;
mod directions;
#[cfg(feature = "dwg")]
mod dwg;
#[cfg(feature = "dxf")]
mod dxf;
#[cfg(feature = "dxf")]
mod dxf_entities;
#[cfg(feature = "dxf")]
mod dxf_public;
mod egress;
mod enclosed;
mod errors;
mod estate;
mod exits;
mod exports;
mod flights;
mod floors;
mod foreign;
mod generated;
#[cfg(feature = "ifc")]
mod ifc;
#[cfg(feature = "ifc")]
mod ifc_exports;
#[cfg(feature = "ifc")]
mod ifc_facts;
#[cfg(feature = "ifc")]
mod ifc_shapes;
mod imdf;
mod imdf_check;
mod imdf_output;
mod inferred;
#[cfg(all(feature = "dxf", feature = "ifc"))]
mod invariance;
mod joins;
mod land_registries;
mod layers;
mod limits;
mod links;
mod locations;
mod misreads;
mod models;
mod network;
mod osm;
mod osm_output;
mod output;
mod passage_facts;
mod placement;
mod plans;
#[cfg(all(feature = "pdf", feature = "svg"))]
mod prints;
mod registry;
#[cfg(all(feature = "dxf", feature = "geopackage", feature = "ifc"))]
mod released;
mod routes;
mod routing;
#[cfg(feature = "dxf")]
mod sheets;
mod subdivision;
mod support;
mod systems;
mod tables;
mod travel;
mod trust;
mod typed;
#[cfg(feature = "ifc")]
mod unspaced;
mod versions;
#[cfg(feature = "dxf")]
mod walls;
