//! A read-only view of one connection.

use crate::{Assumed, Cell, ConnectionKind, Evidence, Value};
use roomgraph_model::indoor::Flow;
use roomgraph_model::{IndoorModel, Source};
use std::sync::Arc;

/// A connection between two spaces, or an exit. It is the same whether doors are thin or thick.
#[derive(Clone, Copy, Debug)]
#[non_exhaustive]
pub struct Connection<'a> {
    /// The space that comes first in [`Model::cells`](crate::Model::cells).
    pub from: Cell<'a>,
    /// The other; none for an exit.
    pub to: Option<Cell<'a>>,
    /// What one passes through.
    pub kind: ConnectionKind,
    /// The clear width in metres; none between floors. It is a default if [`Self::assumed`] has the width.
    pub width: Option<f64>,
    /// The facts about it that are neither stated nor measured.
    pub assumed: Assumed,
    /// The evidence from which it was derived.
    pub evidence: Evidence,
    /// Whether it may be passed from `from` to `to`.
    pub allows_forward: bool,
    /// Whether it may be passed the other way.
    pub allows_backward: bool,
    sources: &'a [Arc<Source>],
}

/// A feature of an input.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct SourceFeature<'a> {
    /// The path of its file, as it was given.
    pub file: &'a str,
    /// Its place in the file, such as `line 12`.
    pub place: Option<String>,
    /// Its id.
    pub id: Option<&'a str>,
    /// Its name.
    pub name: Option<&'a str>,
}

impl<'a> Connection<'a> {
    pub(crate) fn of(model: &'a IndoorModel, inner: &'a roomgraph_model::Connection) -> Self {
        Self {
            from: Cell::of(model, inner.space),
            to: inner.other.map(|other| Cell::of(model, other)),
            kind: inner.kind,
            width: inner.width,
            assumed: inner.assumed,
            evidence: inner.evidence,
            allows_forward: inner.flow != Flow::Backward,
            allows_backward: inner.flow != Flow::Forward,
            sources: &inner.sources,
        }
    }

    /// The attributes of the feature that it was made from, and of its rows in joined tables.
    pub fn attributes(&self) -> impl Iterator<Item = (&'a str, Value<'a>)> + use<'a> {
        self.sources.first().into_iter().flat_map(|source| source.attributes.iter())
    }

    /// The attribute with this name.
    pub fn attribute(&self, name: &str) -> Option<Value<'a>> {
        self.sources.first()?.attributes.get(name)
    }

    /// The doors, openings or flights of the input that make it. There are none where the spaces
    /// only touch or are stacked, or where it is inferred.
    pub fn sources(&self) -> impl Iterator<Item = SourceFeature<'a>> + use<'a> {
        self.sources.iter().filter(|source| !source.is_inferred).map(|source| SourceFeature {
            file: &source.file,
            place: source.place.describe(),
            id: source.id.as_deref(),
            name: source.name.as_deref(),
        })
    }
}
