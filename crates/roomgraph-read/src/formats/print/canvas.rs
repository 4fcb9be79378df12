//! Collects what a page paints, cut to its clipping paths and sorted into layers.

use super::glyphs::{Letter, ShapeName};
use super::{FEWEST_LINES, MAX_OPERATIONS};
use crate::formats::clip::Clip;
use crate::plan::nested_rings;
use kurbo::{BezPath, CubicBez, ParamCurve, PathEl, Point, QuadBez};
use roomgraph_geometry::primitives::polygon::from_rings;
use roomgraph_geometry::{Bounds, Shape, Vector, Xy, xy};
use roomgraph_model::Place;
use roomgraph_model::source::drawing::{Drawing, Figure, Layer, Origin, Pen};
use rustc_hash::FxHashMap;

/// A curve gets a chord for each turn of this many degrees.
const CHORD_TURN: f64 = 9.0;
/// As shares of the page's diagonal: a stroke wider than the first is the body of a wall, and letters
/// are lower than the second.
const WIDE_STROKE: f64 = 0.0025;
const LETTER: f64 = 0.025;
/// A fill that covers this share of the page is its background.
const BACKGROUND: f64 = 0.95;
/// A line is upright if it strays from an axis by less than this share of its length.
const UPRIGHT: f64 = 0.05;
/// No coordinate of a page is larger than this.
const MAX_COORDINATE: f64 = 1e9;

/// A colour as `0xRRGGBB`. None for a pattern or a gradient.
pub(super) type Colour = Option<u32>;

#[derive(Clone, Copy)]
pub(super) enum Paint {
    Fill(Colour),
    Stroke { colour: Colour, width: f64, is_dashed: bool },
}

/// What the file says of the element that paints.
#[derive(Clone, Copy, Default)]
pub(super) struct Element<'a> {
    pub id: Option<&'a str>,
    /// Its optional content group, or its SVG group or class.
    pub layer: Option<&'a str>,
    pub line: Option<u64>,
    pub insert: Option<usize>,
}

struct ClipScope {
    regions: Vec<Clip>,
    /// Its extent, if it is an upright rectangle, as most are.
    rectangle: Option<Bounds>,
    /// The number of figures before it.
    first: usize,
    /// Whether all that it has shown are straight lines that run right across it.
    is_hatch: bool,
}

#[derive(Default)]
pub(super) struct Canvas {
    pub drawing: Drawing,
    pub letters: Vec<Letter>,
    pub shape_names: Vec<ShapeName>,
    /// The numbers of the pages that are only an image.
    pub scans: Vec<usize>,
    operations: usize,
    layers: FxHashMap<String, usize>,
    clips: Vec<ClipScope>,
    page: Option<Bounds>,
    /// The figures and letters before the page.
    before: (usize, usize),
    images: usize,
}

pub(super) fn point(Point { x, y }: Point) -> Xy {
    xy(x, y)
}

/// Each subpath as a line. One that is closed ends at its start.
pub(super) fn flattened(path: &BezPath) -> Vec<Vec<Xy>> {
    let mut lines: Vec<Vec<Xy>> = Vec::new();
    for element in path.elements() {
        let (Some(line), false) = (lines.last_mut(), matches!(element, PathEl::MoveTo(_))) else {
            lines.push(Vec::from_iter(element.end_point().map(point)));
            continue;
        };
        let Some(from) = line.last().map(|last| Point::new(last.x, last.y)) else { continue };
        match *element {
            PathEl::QuadTo(a, to) => line.extend(chords(QuadBez::new(from, a, to).raise())),
            PathEl::CurveTo(a, b, to) => line.extend(chords(CubicBez::new(from, a, b, to))),
            _ => line.push(element.end_point().map_or(line[0], point)),
        }
    }
    lines.iter_mut().for_each(Vec::dedup);
    let is_sound = |p: &Xy| p.x.abs() < MAX_COORDINATE && p.y.abs() < MAX_COORDINATE;
    lines.retain(|line| line.len() > 1 && line.iter().all(is_sound));
    lines
}

fn chords(curve: CubicBez) -> impl Iterator<Item = Xy> {
    let legs = [curve.p1 - curve.p0, curve.p2 - curve.p1, curve.p3 - curve.p2];
    let legs = Vec::from_iter(legs.into_iter().filter(|leg| leg.length() > 0.0));
    let turn: f64 =
        legs.windows(2).map(|pair| pair[0].cross(pair[1]).atan2(pair[0].dot(pair[1])).abs()).sum();
    let count = (turn.to_degrees() / CHORD_TURN).round().max(1.0) as u32;
    (1..=count).map(move |i| point(curve.eval(f64::from(i) / f64::from(count))))
}

/// The closed rings of a fill, as polygons with their holes.
fn patches(mut rings: Vec<Vec<Xy>>) -> Vec<Vec<Vec<Xy>>> {
    rings.iter_mut().filter(|ring| ring.first() != ring.last()).for_each(|ring| ring.push(ring[0]));
    rings.retain(|ring| ring.len() > 3);
    if rings.is_empty() { Vec::new() } else { nested_rings(rings) }
}

impl Paint {
    fn colour(self) -> Colour {
        let (Self::Fill(colour) | Self::Stroke { colour, .. }) = self;
        colour
    }

    /// The name of the layer of everything that is painted so and is in no named group.
    fn layer(self) -> String {
        let colour = self.colour().map_or("pattern".to_owned(), |rgb| format!("#{rgb:06x}"));
        match self {
            Self::Fill(_) => format!("fill {colour}"),
            Self::Stroke { width, is_dashed, .. } => {
                format!("line {colour} {width:.2}{}", if is_dashed { " dashed" } else { "" })
            }
        }
    }
}

impl Canvas {
    /// Counts some work, and returns whether that is still within the limit.
    pub fn spend(&mut self, operations: usize) -> bool {
        self.operations += operations;
        self.operations <= MAX_OPERATIONS
    }

    pub fn begin_page(&mut self, page: Bounds) {
        (self.page, self.images) = (Some(page), 0);
        self.before = (self.drawing.figures.len(), self.letters.len());
        self.drawing.page_length = page.size().x.max(page.size().y);
        self.clips.clear();
        self.push_clip(vec![page.corners().to_vec()]);
    }

    /// `number` counts from 1.
    pub fn end_page(&mut self, number: usize) {
        let lines: usize = self.drawing.figures[self.before.0..]
            .iter()
            .map(|figure| figure.points.len() - 1)
            .sum();
        if self.images > 0 && lines < FEWEST_LINES {
            self.drawing.figures.truncate(self.before.0);
            self.letters.truncate(self.before.1);
            self.scans.push(number);
        }
    }

    pub fn image(&mut self) {
        self.images += 1;
    }

    pub fn push_clip(&mut self, rings: Vec<Vec<Xy>>) {
        let regions =
            Vec::from_iter(patches(rings).into_iter().map(|rings| Clip::new(from_rings(rings))));
        let extent = |region: &Clip| {
            let (bounds, area) = (region.boundary().bounds(), region.boundary().area().abs());
            (regions.len() == 1 && area >= bounds.size().x * bounds.size().y * (1.0 - 1e-9))
                .then_some(bounds)
        };
        let rectangle = regions.first().and_then(extent);
        self.clips.push(ClipScope {
            regions,
            rectangle,
            first: self.drawing.figures.len(),
            is_hatch: true,
        });
    }

    /// Printers draw a hatch as long lines under a clipping path. It becomes a fill of that path.
    pub fn pop_clip(&mut self) {
        let Some(scope) = self.clips.pop().filter(|scope| scope.is_hatch) else { return };
        // One or two upright lines are walls that run out of a view.
        let shown = self.drawing.figures.get(scope.first..).unwrap_or_default();
        let is_upright = |line: &Figure| {
            let size = Bounds::flat(line.points.iter().copied()).size();
            size.x.min(size.y) < UPRIGHT * size.length()
        };
        if shown.len() < 3 && shown.iter().all(is_upright) {
            return;
        }
        let Some(first) = self.drawing.figures.drain(scope.first..).next() else { return };
        let named = Some(self.drawing.layers[first.origin.layer].name.clone())
            .filter(|name| !name.starts_with("line "));
        let element = Element {
            id: first.origin.id.as_deref(),
            layer: named.as_deref(),
            line: None,
            insert: first.origin.insert,
        };
        let rings = scope
            .regions
            .iter()
            .flat_map(|region| region.boundary().open_rings().map(<[Xy]>::to_vec));
        self.paint(rings.collect(), Paint::Fill(None), element);
    }

    pub fn origin(&mut self, layer: &str, element: Element) -> Origin {
        let layers = &mut self.drawing.layers;
        let layer = *self
            .layers
            .entry(element.layer.unwrap_or(layer).to_owned())
            .or_insert_with_key(|name| {
                layers.push(Layer { name: name.clone(), is_off: false, is_frozen: false });
                layers.len() - 1
            });
        let place = element.line.map_or(Place::File, Place::Line);
        Origin {
            id: element.id.map(str::to_owned),
            place,
            layer,
            insert: element.insert,
            attributes: None,
        }
    }

    pub fn shows(&self, point: Xy) -> bool {
        self.clips.iter().all(|scope| scope.regions.iter().any(|region| region.shows(point)))
    }

    pub fn paint(&mut self, lines: Vec<Vec<Xy>>, paint: Paint, element: Element) {
        let (extent, page) = (
            Bounds::flat(lines.iter().flatten().copied()).size(),
            self.page.unwrap_or(Bounds::EMPTY).size(),
        );
        let is_fill = matches!(paint, Paint::Fill(_));
        if is_fill
            && extent.x * extent.y >= BACKGROUND * page.x * page.y
            && lines.concat().len() <= 5
        {
            return;
        }
        if is_fill && is_lettering(&lines, LETTER * page.length()) {
            let middle = Bounds::flat(lines.concat()).min.xy() + extent.xy() / 2.0;
            self.drawing.lettering.push(middle);
            return;
        }
        let parts = if is_fill {
            patches(lines)
        } else {
            lines.into_iter().map(|line| vec![line]).collect()
        };
        let (origin, mut pen) = (
            self.origin(&paint.layer(), element),
            Pen { colour: paint.colour().map(i64::from), ..Pen::default() },
        );
        if let Paint::Stroke { width, is_dashed, .. } = paint {
            // Within a named layer, lines differ by their widths as well as their colours.
            pen.colour = Some(pen.colour.unwrap_or(0) | ((width * 100.0) as i64 & 0xffff) << 24);
            (pen.is_dashed, pen.width) =
                (is_dashed, if width > WIDE_STROKE * page.length() { width } else { 0.0 });
        }
        for part in parts {
            for mut rings in
                self.clipped(part, is_fill).into_iter().filter(|rings| !rings.is_empty())
            {
                let holes = rings.split_off(1);
                self.drawing.figures.push(Figure {
                    origin: origin.clone(),
                    points: rings.concat(),
                    holes,
                    is_fill,
                    pen,
                });
            }
        }
    }

    fn clipped(&mut self, part: Vec<Vec<Xy>>, is_fill: bool) -> Vec<Vec<Vec<Xy>>> {
        let extent = Bounds::flat(part.iter().flatten().copied());
        let ends = <[Xy; 2]>::try_from(&part[0][..]).ok().filter(|_| !is_fill);
        let mut parts = vec![part];
        for scope in &mut self.clips {
            let is_outside = |&end: &Xy| !scope.regions.iter().any(|region| region.shows(end));
            scope.is_hatch = scope.is_hatch && ends.is_some_and(|ends| ends.iter().any(is_outside));
            if !scope.rectangle.is_some_and(|bounds| {
                bounds.covers(extent.min.xy()) && bounds.covers(extent.max.xy())
            }) {
                let cut = |part: &Vec<Vec<Xy>>| {
                    Vec::from_iter(
                        scope.regions.iter().flat_map(|region| region.cut(part.clone(), is_fill)),
                    )
                };
                parts = parts.iter().flat_map(cut).collect();
            }
        }
        parts
    }
}

/// Whether a fill is a word or a letter: low, and with many corners that its size does not explain.
fn is_lettering(rings: &[Vec<Xy>], tallest: f64) -> bool {
    let size = |ring: &Vec<Xy>| Bounds::flat(ring.iter().copied()).size().xy();
    let is_curly = |ring: &Vec<Xy>| ring.len() > 10 && size(ring).length() < tallest;
    rings.iter().all(|ring| size(ring).length() < tallest) && rings.iter().any(is_curly)
}
