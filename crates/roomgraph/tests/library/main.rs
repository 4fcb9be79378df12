//! Tests of the library as its users call it. Each builds a small input and states the graph.

mod citygml;
mod diagnostics;
mod generated;
mod models;
mod output;
mod plans;
mod registry;
mod support;
