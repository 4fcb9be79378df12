//! A read-only view of one layer: its cells, and the graph that joins them.

use crate::{Boundary, Cell, Error, ErrorKind, Model};
use roomgraph_model::indoor::{self, Flow};
use roomgraph_rules::access::travel_time::Pace;
use roomgraph_rules::names::keys;

/// One layer of a model, from [`Model::layer`].
#[derive(Clone, Copy, Debug)]
pub struct Layer<'a> {
    model: &'a Model,
    inner: &'a indoor::Layer,
}

/// A node of one of the graphs.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Node<'a> {
    /// The cell that it represents.
    pub cell: Cell<'a>,
    /// In the output's coordinates.
    pub point: [f64; 3],
}

/// An edge of one of the graphs.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Edge<'a> {
    /// The cells that it joins.
    pub cells: [Cell<'a>; 2],
    /// From node to node, in the output's coordinates.
    pub line: Vec<[f64; 3]>,
    /// The distance walked in metres, with flights and landings.
    pub length: f64,
    /// The travel time for the model's profile, including any flight of stairs; none through a wall.
    /// Each edge into or out of a lift includes half of the wait for it.
    pub seconds: Option<f64>,
    /// Whether it may be passed only from its first cell to its second.
    pub is_one_way: bool,
    /// The boundary that it passes through.
    pub boundary: Boundary<'a>,
}

impl Model {
    /// The layer with this name. An unknown name is an [`ErrorKind::UnknownLayer`].
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/clinic.geojson");
    /// let model = roomgraph::convert(path)?;
    /// assert!(model.layer("connectivity")?.edges().count() > 0);
    /// assert!(model.layer("conectivity").is_err());
    /// # Ok::<(), roomgraph::Error>(())
    /// ```
    pub fn layer(&self, name: &str) -> Result<Layer<'_>, Error> {
        let layers = &self.inner.layers;
        let inner = layers.iter().find(|layer| layer.name == name).ok_or_else(|| {
            let known = Vec::from_iter(layers.iter().map(|layer| &*layer.name)).join(", ");
            Error::new(format!("there is no layer {name:?}; the model has {known}"))
                .of_kind(ErrorKind::UnknownLayer)
        })?;
        Ok(Layer { model: self, inner })
    }

    /// The cells of a layer that may be absent. Use [`Self::layer`] to get an error in that case.
    pub fn cells_of<'a>(&'a self, layer: &str) -> impl Iterator<Item = Cell<'a>> + use<'a> {
        self.layer(layer).into_iter().flat_map(Layer::cells)
    }

    /// The nodes of a layer that may be absent. Use [`Self::layer`] to get an error in that case.
    pub fn nodes<'a>(&'a self, layer: &str) -> impl Iterator<Item = Node<'a>> + use<'a> {
        self.layer(layer).into_iter().flat_map(Layer::nodes)
    }

    /// The edges of a layer that may be absent. Use [`Self::layer`] to get an error in that case.
    pub fn edges<'a>(&'a self, layer: &str) -> impl Iterator<Item = Edge<'a>> + use<'a> {
        self.layer(layer).into_iter().flat_map(Layer::edges)
    }

    /// The key of each of [`Self::edges`].
    pub fn edge_keys(&self, layer: &str) -> Vec<String> {
        self.layer(layer).map(Layer::edge_keys).unwrap_or_default()
    }
}

impl<'a> Layer<'a> {
    /// The cell of each of [`Self::nodes`].
    pub fn cells(self) -> impl Iterator<Item = Cell<'a>> {
        self.nodes().map(|node| node.cell)
    }

    /// The nodes of its graph.
    pub fn nodes(self) -> impl Iterator<Item = Node<'a>> {
        let model = &self.model.inner;
        self.inner.nodes.iter().map(|node| Node {
            cell: Cell::of(model, node.cell),
            point: model.frame.to_world(node.point).to_array(),
        })
    }

    /// The edges of its graph.
    pub fn edges(self) -> impl Iterator<Item = Edge<'a>> {
        let (model, layer) = (&self.model.inner, self.inner);
        layer.edges.iter().map(|edge| Edge {
            cells: edge.ends.map(|end| Cell::of(model, layer.nodes[end.0].cell)),
            line: edge.line.iter().map(|&point| model.frame.to_world(point).to_array()).collect(),
            length: edge.length(),
            seconds: Pace::of_model(model).on_edge(model, layer, edge).map(|[_, seconds]| seconds),
            boundary: Boundary { model, id: edge.boundary },
            is_one_way: model.boundary(edge.boundary).flow != Flow::Both,
        })
    }

    /// The key of each of [`Self::edges`]. A key does not change when other features are edited.
    pub fn edge_keys(self) -> Vec<String> {
        let key = |edge| keys::of_edge(self.model.keys(), &self.model.inner, self.inner, edge);
        self.inner.edges.iter().map(key).collect()
    }
}
