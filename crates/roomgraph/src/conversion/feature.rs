//! The features of a plan that is built in memory.

use crate::Face;
use geo_types::{Geometry as Geo, Polygon};
use roomgraph_geometry::{Xy, Xyz};
use roomgraph_model::{Geometry, Place};
use roomgraph_read::plan::Record;

/// A shape with attributes, read just as a feature of a GeoJSON plan is.
#[derive(Clone, Debug)]
pub struct Feature {
    /// The error is reported as a diagnostic, as it is for a feature of a file.
    geometry: Result<Geometry, &'static str>,
    attributes: Vec<(String, String)>,
}

fn points(points: impl IntoIterator<Item = [f64; 2]>) -> Vec<Xy> {
    points.into_iter().map(Xy::from).collect()
}

/// Nothing for a collection.
fn plan_geometry(geometry: Geo) -> Option<Geometry> {
    let rings = |polygon: Polygon| {
        let (exterior, holes) = polygon.into_inner();
        std::iter::once(exterior).chain(holes).map(|ring| ring.0).collect()
    };
    Some(match geometry {
        Geo::Point(point) => Geometry::Points(vec![point.0]),
        Geo::MultiPoint(all) => Geometry::Points(all.iter().map(|point| point.0).collect()),
        Geo::Line(line) => Geometry::Lines(vec![vec![line.start, line.end]]),
        Geo::LineString(line) => Geometry::Lines(vec![line.0]),
        Geo::MultiLineString(all) => Geometry::Lines(all.into_iter().map(|line| line.0).collect()),
        Geo::Polygon(polygon) => Geometry::Polygons(vec![rings(polygon)]),
        Geo::MultiPolygon(all) => Geometry::Polygons(all.into_iter().map(rings).collect()),
        Geo::Rect(rectangle) => Geometry::Polygons(vec![rings(rectangle.into())]),
        Geo::Triangle(triangle) => Geometry::Polygons(vec![rings(triangle.into())]),
        Geo::GeometryCollection(_) => return None,
    })
}

impl Feature {
    fn new(geometry: Geometry) -> Self {
        Self { geometry: Ok(geometry), attributes: Vec::new() }
    }

    fn checked(geometry: Result<Geometry, &'static str>) -> Self {
        let is_empty = geometry.as_ref().is_ok_and(|shape| shape.parts().iter().all(Vec::is_empty));
        Self {
            geometry: if is_empty { Err("it is empty") } else { geometry },
            attributes: Vec::new(),
        }
    }

    /// A polygon, closed or not and wound either way. With no kind it is a room.
    pub fn polygon(outline: impl IntoIterator<Item = [f64; 2]>) -> Self {
        Self::new(Geometry::Polygons(vec![vec![points(outline)]]))
    }

    /// An axis-aligned rectangle between two corners.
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

    /// Any `geo` geometry except a collection, which is left out with a warning.
    ///
    /// ```
    /// use roomgraph::{Converter, Feature, geo_types::Rect};
    ///
    /// let hut = Feature::geometry(Rect::new((0., 0.), (4., 3.)));
    /// let model = Converter::new(Default::default()).plan([hut]).convert()?;
    /// assert_eq!(model.cells().next().unwrap().area(), 12.);
    /// # Ok::<(), roomgraph::Error>(())
    /// ```
    pub fn geometry(geometry: impl Into<Geo>) -> Self {
        Self::checked(
            plan_geometry(geometry.into()).ok_or("it is a collection; add each member separately"),
        )
    }

    /// A solid that is bounded by these faces. With no kind it is a room.
    ///
    /// ```
    /// # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/cottage.gml");
    /// use roomgraph::{Converter, Feature};
    ///
    /// let cottage = roomgraph::convert(path)?;
    /// let room = cottage.cells().next().unwrap();
    /// let copy = Converter::new(Default::default()).plan([Feature::solid(room.solid())]).convert()?;
    /// assert!((copy.cells().next().unwrap().volume() - room.volume()).abs() < 0.01);
    /// # Ok::<(), roomgraph::Error>(())
    /// ```
    pub fn solid(faces: impl IntoIterator<Item = Face>) -> Self {
        let ring = |ring: Vec<[f64; 3]>| {
            let mut ring = Vec::from_iter(ring.into_iter().map(|[x, y, z]| Xyz::new(x, y, z)));
            ring.truncate(ring.len() - usize::from(ring.len() > 1 && ring.first() == ring.last()));
            ring
        };
        let face = |face: Face| roomgraph_geometry::Face {
            rings: face.rings.into_iter().map(ring).collect(),
        };
        let mut faces = Vec::from_iter(faces.into_iter().map(face));
        faces.retain(|face| face.rings.first().is_some_and(|exterior| exterior.len() >= 3));
        faces.iter_mut().for_each(|face| face.rings.retain(|ring| ring.len() >= 3));
        Self::checked(Ok(Geometry::solid(&faces)))
    }

    /// Cuts a hole into a polygon, or into the first of several. Other shapes are unchanged.
    pub fn hole(mut self, outline: impl IntoIterator<Item = [f64; 2]>) -> Self {
        if let Ok(Geometry::Polygons(polygons)) = &mut self.geometry
            && let Some(first) = polygons.first_mut()
        {
            first.push(points(outline));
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
        Record {
            attributes,
            ..Record::new(Place::Feature(index), self.geometry.clone().map_err(Into::into))
        }
    }
}
