//! A plain picture of what a stage of the derivation has made.

use roomgraph_geometry::{Polygon, Xy};

#[derive(Clone, Debug, Default)]
pub struct Sketch {
    /// From the lowest up.
    pub panels: Vec<Panel>,
}

/// One level, or one input.
#[derive(Clone, Debug)]
pub struct Panel {
    pub title: String,
    pub marks: Vec<Mark>,
    /// The source's own lines, which lie under the marks.
    pub underlays: Vec<Underlay>,
}

/// One layer of a drawing.
#[derive(Clone, Debug)]
pub struct Underlay {
    /// Its name, and what it is read as.
    pub title: String,
    pub lines: Vec<Vec<Xy>>,
}

#[derive(Clone, Debug)]
pub struct Mark {
    pub figure: Figure,
    /// What it stands for, such as `corridor` or `contact`. The key lists these.
    pub class: &'static str,
    /// The name to write on it.
    pub name: Option<String>,
}

#[derive(Clone, Debug)]
pub enum Figure {
    Area(Polygon),
    Line(Vec<Xy>),
    Dot(Xy),
}
