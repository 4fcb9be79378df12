//! Tests of the library as its users call it. Each builds a small input and states the graph.

mod access;
mod citygml;
mod diagnostics;
mod generated;
mod inferred;
mod models;
mod output;
mod plans;
mod registry;
mod routes;
mod subdivision;
mod support;
