//! A table, its rows and their values.

use crate::markup::{Decimals, Markup, put};
use roomgraph_geometry::Xyz;
use roomgraph_model::answers::location::rounded;
use roomgraph_model::source::attributes::Type;
use roomgraph_model::{Assumed, Source};
use std::borrow::Cow;
use std::sync::Arc;

#[derive(Clone)]
pub(crate) enum Value<'a> {
    Integer(i64),
    Real(f64),
    Boolean(bool),
    Text(Cow<'a, str>),
    Null,
}

impl Value<'_> {
    /// Appends the value, or nothing for null. A real number always has its decimal point, so that
    /// readers infer the right type for the column.
    pub fn put(&self, out: &mut Markup, put_text: impl Fn(&str, &mut Markup)) {
        match self {
            Self::Integer(number) => put!(out, *number),
            Self::Real(number) => put!(out, Decimals(*number, None)),
            Self::Boolean(truth) => put!(out, *truth),
            Self::Text(text) => put_text(text, out),
            Self::Null => {}
        }
    }
}

pub(crate) struct Row<'a> {
    pub values: Vec<Value<'a>>,
    /// A point, a line, or closed rings; or nothing.
    pub geometry: Vec<Vec<Xyz>>,
}

pub(crate) struct Table<'a> {
    /// What each row is, such as `node`.
    pub name: &'static str,
    /// `Point`, `LineString` or `Polygon`.
    pub geometry: &'static str,
    pub columns: Vec<(Cow<'a, str>, Type)>,
    /// The number of roomgraph's columns. The attributes of the sources follow them.
    pub built_in: usize,
    pub count: usize,
    pub row: Box<dyn Fn(usize) -> Row<'a> + Sync + 'a>,
}

pub(crate) fn sql_type(kind: Type) -> &'static str {
    match kind {
        Type::Integer => "INTEGER",
        Type::Real => "REAL",
        Type::Boolean => "BOOLEAN",
        Type::Text => "TEXT",
    }
}

pub(super) fn text<'a>(text: impl Into<Cow<'a, str>>) -> Value<'a> {
    Value::Text(text.into())
}

pub(super) fn optional<'a>(value: Option<impl Into<Cow<'a, str>>>) -> Value<'a> {
    value.map_or(Value::Null, text)
}

pub(super) fn real<'a>(value: f64) -> Value<'a> {
    Value::Real(rounded(value, 4))
}

pub(super) fn optional_real<'a>(value: Option<f64>) -> Value<'a> {
    value.map_or(Value::Null, real)
}

pub(super) fn assumed<'a>(facts: Assumed) -> Value<'a> {
    text(if facts.is_empty() { String::new() } else { facts.to_string() })
}

pub(super) fn reference(sources: &[Arc<Source>]) -> Value<'_> {
    optional(sources.first().and_then(|source| source.id.as_deref()))
}
