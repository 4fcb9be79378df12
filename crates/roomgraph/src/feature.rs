//! The features of a plan that is built in memory.

use roomgraph_geometry::Xy;
use roomgraph_model::{Geometry, Place};
use roomgraph_read::plan::Record;

/// A shape with attributes, read just as a feature of a GeoJSON plan is.
#[derive(Clone, Debug)]
pub struct Feature {
    geometry: Geometry,
    attributes: Vec<(String, String)>,
}

fn points(points: impl IntoIterator<Item = [f64; 2]>) -> Vec<Xy> {
    points.into_iter().map(Xy::from).collect()
}

impl Feature {
    fn new(geometry: Geometry) -> Self {
        Self { geometry, attributes: Vec::new() }
    }

    /// A polygon, closed or not and wound either way. With no kind it is a room.
    pub fn polygon(outline: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self::new(Geometry::Polygons(vec![vec![points(outline)]]))
    }

    /// An upright rectangle between two corners.
    pub fn rectangle([x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> Self {
        Self::polygon([[x0, y0], [x1, y0], [x1, y1], [x0, y1]])
    }

    /// A line. With no kind it is a door.
    pub fn line(line: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self::new(Geometry::Lines(vec![points(line)]))
    }

    /// A point. With no kind it is a door.
    pub fn point(point: [f64; 2]) -> Self {
        Self::new(Geometry::Points(points([point])))
    }

    /// Cuts a hole into a polygon. Lines and points stay as they are.
    pub fn hole(mut self, outline: impl IntoIterator<Item = [f64; 2]>) -> Self {
        if let Geometry::Polygons(polygons) = &mut self.geometry {
            polygons[0].push(points(outline));
        }
        self
    }

    /// Sets any attribute, such as `elevation`, `height` or `width`.
    pub fn with(mut self, attribute: &str, value: impl ToString) -> Self {
        self.attributes.retain(|(name, _)| name != attribute);
        self.attributes.push((attribute.to_owned(), value.to_string()));
        self
    }

    /// Sets the id by which the output refers to the feature.
    pub fn id(self, id: impl ToString) -> Self {
        self.with("id", id)
    }

    /// Sets the name.
    pub fn name(self, name: impl ToString) -> Self {
        self.with("name", name)
    }

    /// Sets the `type` attribute, such as `corridor`, `stairs` or `door`.
    pub fn kind(self, kind: &str) -> Self {
        self.with("type", kind)
    }

    /// Sets the level: a number, or a label such as `B1` or `0;1`.
    pub fn level(self, level: impl ToString) -> Self {
        self.with("level", level)
    }

    pub(crate) fn record(&self, index: usize) -> Record<'_> {
        let attributes =
            self.attributes.iter().map(|(name, value)| (name.into(), value.into())).collect();
        Record { attributes, ..Record::new(Place::Feature(index), Ok(self.geometry.clone())) }
    }
}
