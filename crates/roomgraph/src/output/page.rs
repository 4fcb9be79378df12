//! Writes the web page, which finds routes of its own on the routing graph.

use crate::Options;
use crate::query::routing::graph_of;
use roomgraph_model::{Diagnostic, IndoorModel};
use roomgraph_write::Overlay;
use roomgraph_write::html::{self, Content, Server};
use std::io::{self, Write};

/// With the options of a `query`, the page's routes follow those instead of the model's.
pub(crate) fn write(
    (model, diagnostics): (&IndoorModel, &[Diagnostic]),
    overlay: Overlay,
    query: Option<&Options>,
    server: Option<Server>,
    out: &mut (dyn Write + Send),
) -> io::Result<()> {
    let own;
    let routing = match query {
        _ if model.is_network() => None,
        Some(options) => {
            own = roomgraph_query::routing_graph_for(model, options).map_err(io::Error::other)?;
            Some(&own)
        }
        None => Some(graph_of(model).map_err(io::Error::other)?),
    };
    let options = query.unwrap_or(&model.options);
    html::write(Content { model, diagnostics, overlay, routing, options, server }, out)?;
    out.flush()
}
