//! The routing graph, for use with a search of one's own.

use crate::{Assumed, Cell, Error, Model};
use roomgraph_model::answers::routing::{self, Role};
use roomgraph_model::{CellId, IndoorModel};

/// A sparse network of walkable paths from door to door, from [`Model::routing_graph`].
#[derive(Clone, Copy, Debug)]
pub struct RoutingGraph<'a> {
    model: &'a IndoorModel,
    inner: &'a routing::RoutingGraph,
}

/// A node of the [`RoutingGraph`].
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct RoutingNode<'a> {
    /// The kind of its space, or `door`, `exit`, `opening`, `waypoint` or `street`.
    pub kind: &'static str,
    /// The id of its feature in the input.
    pub id: Option<&'a str>,
    /// The name of that feature.
    pub name: Option<&'a str>,
    /// The space or thick door that it stands for.
    pub cell: Option<Cell<'a>>,
    /// On the floor, in the output's coordinates.
    pub point: [f64; 3],
}

/// An edge of the [`RoutingGraph`], as one profile finds it.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct RoutingEdge<'a> {
    /// The positions of its nodes in [`RoutingGraph::nodes`].
    pub ends: [usize; 2],
    /// `floor`, `stairs`, `elevator`, `escalator`, `ramp`, `link` or `street`.
    pub kind: &'static str,
    /// From the first node to the second, in the output's coordinates.
    pub line: Vec<[f64; 3]>,
    /// The distance walked, in metres.
    pub length: f64,
    /// The travel time. Each edge into or out of a lift includes half of the wait for it.
    pub seconds: f64,
    /// Why the profile cannot pass it forwards, and backwards. `None` is an open direction.
    pub obstacles: [Option<&'a str>; 2],
    /// Whether it is of limited use to the profile's wheelchair. Routes avoid such edges where they can.
    pub is_limited: bool,
    /// The least clear width of the doors and passages at its ends, in metres.
    pub width: Option<f64>,
    /// The assumed facts that the profile depends on here.
    pub assumed: Assumed,
}

/// The routing graph of a model, which is built only once.
pub(crate) fn graph_of(model: &IndoorModel) -> Result<&routing::RoutingGraph, Error> {
    roomgraph_derive::furnish(model);
    roomgraph_query::routing_graph(model)
}

impl Model {
    /// The network on which a plain shortest-path search gives nearly the lengths of [`Self::route`].
    /// It does not need [`crate::Graph::Routing`], which adds it to the tables and to GraphML.
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/clinic.geojson");
    /// let model = roomgraph::convert(path)?;
    /// let graph = model.routing_graph()?;
    /// assert!(graph.nodes().any(|node| node.kind == "exit"));
    /// let mut stairs = graph.edges("wheelchair")?.filter(|edge| edge.kind == "stairs");
    /// assert!(stairs.all(|edge| edge.obstacles[0].is_some()));
    /// # Ok::<(), roomgraph::Error>(())
    /// ```
    pub fn routing_graph(&self) -> Result<RoutingGraph<'_>, Error> {
        Ok(RoutingGraph { model: &self.inner, inner: graph_of(&self.inner)? })
    }
}

impl<'a> RoutingGraph<'a> {
    /// One for each space, door and exit, and the waypoints at which paths join.
    pub fn nodes(self) -> impl ExactSizeIterator<Item = RoutingNode<'a>> {
        let model = self.model;
        let cell = move |id: CellId| Cell { model, inner: &model.undivided().0[id], id };
        self.inner.nodes.iter().map(move |node| {
            let source = node.sources(model).first();
            RoutingNode {
                kind: node.kind(model),
                id: source.and_then(|source| source.id.as_deref()),
                name: source.and_then(|source| source.name.as_deref()),
                cell: node.cell.filter(|_| node.role == Role::Cell).map(cell),
                point: model.frame.to_world(node.point).to_array(),
            }
        })
    }

    /// All edges, with what they mean to a built-in profile or one of [`crate::Options::profiles`].
    pub fn edges(
        self,
        profile: &str,
    ) -> Result<impl ExactSizeIterator<Item = RoutingEdge<'a>> + use<'a>, Error> {
        let (profiles, frame) = (&self.inner.profiles, &self.model.frame);
        let rank = profiles.iter().position(|name| name == profile).ok_or_else(|| {
            Error::new(format!(
                "profile is {profile:?}, which is not one of {}",
                profiles.join(", ")
            ))
        })?;
        Ok(self.inner.edges.iter().map(move |edge| {
            let travel = &edge.travel[rank];
            RoutingEdge {
                ends: edge.ends,
                kind: edge.kind(),
                line: edge.line.iter().map(|&point| frame.to_world(point).to_array()).collect(),
                length: edge.length,
                seconds: travel.seconds,
                obstacles: travel.obstacles.each_ref().map(Option::as_deref),
                is_limited: travel.is_limited,
                width: edge.width,
                assumed: travel.assumed,
            }
        }))
    }
}
