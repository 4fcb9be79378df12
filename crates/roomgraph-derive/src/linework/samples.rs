//! Small drawings in metres for the unit tests.

use super::sheet::Sheet;
use crate::samples::ring;
use roomgraph_geometry::{Vector, Xy, xy};
use roomgraph_model::Place;
use roomgraph_model::source::drawing::{Drawing, Figure, Layer, Origin, Pen, Text};
use roomgraph_model::source::layer_meaning::Stated;

#[derive(Clone, Default)]
pub(super) struct Sample(pub Drawing);

impl Sample {
    fn origin(&mut self, name: &str) -> Origin {
        let layers = &mut self.0.layers;
        let layer = layers.iter().position(|layer| layer.name == name).unwrap_or_else(|| {
            layers.push(Layer { name: name.to_owned(), is_off: false, is_frozen: false });
            layers.len() - 1
        });
        Origin { id: None, place: Place::File, layer, insert: None, attributes: None }
    }

    pub fn figure(mut self, layer: &str, points: Vec<Xy>) -> Self {
        let (origin, holes) = (self.origin(layer), Vec::new());
        self.0.figures.push(Figure { origin, points, holes, is_fill: false, pen: Pen::default() });
        self
    }

    pub fn line(self, layer: &str, [x0, y0, x1, y1]: [f64; 4]) -> Self {
        self.figure(layer, vec![xy(x0, y0), xy(x1, y1)])
    }

    pub fn rectangle(self, layer: &str, corners: [f64; 4]) -> Self {
        self.figure(layer, ring(corners))
    }

    /// Centred, in letters of 0.2 m.
    pub fn text(mut self, layer: &str, [x, y]: [f64; 2], content: &str) -> Self {
        let origin = self.origin(layer);
        let half_line = xy(0.07 * content.chars().count() as f64, 0.0);
        let (content, spots) = (content.to_owned(), [xy(x, y); 2]);
        let text =
            Text { origin, content, tag: None, is_visible: true, height: 0.2, half_line, spots };
        self.0.texts.push(text);
        self
    }

    /// Texts at even steps from a point.
    pub fn texts(self, layer: &str, [x, y, right, up]: [f64; 4], all: &[&str]) -> Self {
        let add = |sample: Self, (text, i): (&&str, u32)| {
            sample.text(layer, [x + right * f64::from(i), y + up * f64::from(i)], text)
        };
        all.iter().zip(0..).fold(self, add)
    }

    pub fn sheet(self) -> Sheet {
        Sheet::new(self.0, "plan.dxf".into(), &Stated(Default::default())).in_metres(1.0)
    }

    /// As it is, turned and moved, and mirrored. Mirrored text stays readable, as it does in CAD.
    pub fn poses(self) -> [Sheet; 3] {
        let posed = |x: Xy, mirror: f64| {
            let mut sample = self.clone();
            let place = |point: Xy| x * point.x + x.left() * (mirror * point.y) + xy(70.0, -20.0);
            let points = sample.0.figures.iter_mut().flat_map(|figure| &mut figure.points);
            points.for_each(|point| *point = place(*point));
            for text in &mut sample.0.texts {
                (text.spots, text.half_line) = (text.spots.map(place), x * text.half_line.x);
            }
            sample.sheet()
        };
        [self.clone().sheet(), posed(xy(0.8, 0.6), 1.0), posed(xy(-0.6, 0.8), -1.0)]
    }
}
