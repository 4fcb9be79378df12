//! Tests of the library as its users call it. Each builds a small input and states the graph.

mod access;
mod anchors;
mod citygml;
mod diagnostics;
mod generated;
mod inferred;
mod layers;
mod links;
mod locations;
mod models;
mod network;
mod output;
mod placement;
mod plans;
mod registry;
mod routes;
mod subdivision;
mod support;
