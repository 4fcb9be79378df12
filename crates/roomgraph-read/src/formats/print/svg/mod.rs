//! Reads an SVG drawing with `usvg`. No link is followed, and no image or font is loaded.

mod markup;

use super::canvas::{Canvas, Colour, Element, Paint, flattened, point};
use super::glyphs::{Letter, ShapeName};
use crate::file::text::TextFile;
use crate::inputs::own_output::is_picture;
use kurbo::{Affine, BezPath, Point};
use markup::{Markup, Run};
use roomgraph_geometry::planar::repair::repair;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Bounds, Shape, Xy, xy};
use roomgraph_model::source::drawing::Insert;
use roomgraph_model::{Building, Error, Options};
use usvg::tiny_skia_path::PathSegment;
use usvg::{Group, ImageHrefResolver, Node, Resolvers, Transform, Tree};

/// A CSS pixel, in millimetres.
const PIXEL: f64 = 25.4 / 96.0;

struct Painter<'a> {
    canvas: Canvas,
    markup: &'a Markup,
}

pub(crate) fn read(file: &TextFile, options: &Options) -> Result<Building, Error> {
    if is_picture(&file.start()) {
        return Err(
            file.error("it is a picture that roomgraph drew; read its source or another output")
        );
    }
    let mut notes = Vec::new();
    let (markup, text) = Markup::read(&file.decode(None, options, &mut notes)?)
        .map_err(|(line, cause)| file.error_at(line, cause))?;
    let image_href = ImageHrefResolver {
        resolve_data: Box::new(|_, _, _, _| None),
        resolve_string: Box::new(|_, _, _| None),
    };
    let tree = Tree::from_str(&text, &usvg::Options::default(), &Resolvers { image_href });
    let tree = tree.map_err(|error| file.error(format!("the SVG cannot be read: {error}")))?;
    let [width, height] = [tree.size().width(), tree.size().height()].map(f64::from);
    // The tree fits the view box into the middle of its size. That is undone, and y is turned upwards.
    let [units_wide, units_high] = markup.view_box.unwrap_or([width, height]);
    let pixels = (width / units_wide).min(height / units_high);
    let to_page = Affine::translate((units_wide / 2.0, units_high / 2.0))
        * Affine::scale_non_uniform(1.0 / pixels, -1.0 / pixels)
        * Affine::translate((-width / 2.0, -height / 2.0));
    let mut painter = Painter { canvas: Canvas::default(), markup: &markup };
    painter.canvas.begin_page(Bounds::flat([Xy::zero(), xy(units_wide, units_high)]));
    (0..markup.images).for_each(|_| painter.canvas.image());
    painter
        .group(tree.root(), to_page, Element::default())
        .ok_or_else(|| super::too_many_operations(file))?;
    painter.canvas.end_page(1);
    let mut building = super::building(file, "SVG", painter.canvas, pixels * PIXEL)?;
    building.diagnostics.append(&mut notes);
    Ok(building)
}

fn affine(Transform { sx, ky, kx, sy, tx, ty }: Transform) -> Affine {
    Affine::new([sx, ky, kx, sy, tx, ty].map(f64::from))
}

fn lines(path: &usvg::Path, transform: Affine) -> Vec<Vec<Xy>> {
    let (mut curve, at) = (BezPath::new(), |p: usvg::tiny_skia_path::Point| {
        transform * Point::new(p.x.into(), p.y.into())
    });
    for segment in path.data().segments() {
        match segment {
            PathSegment::MoveTo(to) => curve.move_to(at(to)),
            PathSegment::LineTo(to) => curve.line_to(at(to)),
            PathSegment::QuadTo(a, to) => curve.quad_to(at(a), at(to)),
            PathSegment::CubicTo(a, b, to) => curve.curve_to(at(a), at(b), at(to)),
            PathSegment::Close => curve.close_path(),
        }
    }
    flattened(&curve)
}

/// The outlines of all paths in a group.
fn outlines(group: &Group, transform: Affine) -> Vec<Vec<Xy>> {
    let transform = transform * affine(group.transform());
    let of_node = |node: &Node| match node {
        Node::Group(group) => outlines(group, transform),
        Node::Path(path) => lines(path, transform),
        _ => Vec::new(),
    };
    group.children().iter().flat_map(of_node).collect()
}

fn colour(paint: &usvg::Paint) -> Colour {
    let usvg::Paint::Color(colour) = paint else { return None };
    Some(u32::from_be_bytes([0, colour.red, colour.green, colour.blue]))
}

impl<'a> Painter<'a> {
    /// None if the limit is reached.
    fn group(&mut self, group: &Group, transform: Affine, around: Element<'a>) -> Option<()> {
        let (transform, mut element) =
            (transform * affine(group.transform()), self.element(group.id(), around));
        if let Some(block) =
            self.markup.elements.get(group.id()).and_then(|about| about.symbol.clone())
        {
            let origin = self.canvas.origin("symbols", element);
            element.insert = Some(self.canvas.drawing.inserts.len());
            self.canvas.drawing.inserts.push(Insert { origin, block });
        }
        let clip = group
            .clip_path()
            .map(|clip| outlines(clip.root(), transform * affine(clip.transform())));
        let is_clipped = clip.map(|rings| self.canvas.push_clip(rings)).is_some();
        for node in group.children() {
            match node {
                Node::Group(inner) => self.group(inner, transform, element)?,
                Node::Path(path) if path.is_visible() => {
                    self.canvas.spend(1 + path.data().len() / 8).then_some(())?;
                    self.path(path, transform, element);
                }
                _ => {}
            }
        }
        if is_clipped {
            self.canvas.pop_clip();
        }
        Some(())
    }

    fn element(&self, id: &str, around: Element<'a>) -> Element<'a> {
        let Some(about) = self.markup.elements.get(id) else {
            return Element { id: None, ..around };
        };
        Element {
            id: about.id.as_deref(),
            layer: about.layer.as_deref().or(around.layer),
            line: Some(about.line),
            ..around
        }
    }

    fn path(&mut self, path: &usvg::Path, transform: Affine, around: Element<'a>) {
        let (element, about) =
            (self.element(path.id(), around), self.markup.elements.get(path.id()));
        if let Some(run) = about.and_then(|about| about.run.as_ref()) {
            return self.text(run, path, transform, element);
        }
        let lines = lines(path, transform);
        if let Some(name) = about.and_then(|about| about.name.clone()) {
            let closed =
                lines.iter().filter(|line| path.fill().is_some() || line.first() == line.last());
            let outline =
                least(closed.flat_map(|ring| repair(vec![ring.clone()]).polygons), |outline| {
                    -outline.area()
                });
            let origin = self.canvas.origin("names", Element { layer: None, ..element });
            self.canvas.shape_names.extend(outline.map(|outline| ShapeName {
                origin,
                name,
                outline,
            }));
        }
        if let Some(fill) = path.fill() {
            self.canvas.paint(lines.clone(), Paint::Fill(colour(fill.paint())), element);
        }
        if let Some(stroke) = path.stroke() {
            let width = f64::from(stroke.width().get()) * transform.determinant().abs().sqrt();
            self.canvas.paint(
                lines,
                Paint::Stroke {
                    colour: colour(stroke.paint()),
                    width,
                    is_dashed: stroke.dasharray().is_some(),
                },
                element,
            );
        }
    }

    /// `marker` starts where the text does, and is as wide as its font size.
    fn text(&mut self, run: &Run, marker: &usvg::Path, transform: Affine, element: Element<'a>) {
        let (Some(stroke), Some(at)) = (marker.stroke(), marker.data().points().first()) else {
            return;
        };
        let size = f64::from(stroke.width().get());
        let (width, [dx, dy]) = (run.width(size), run.shift(size));
        let at = |x: f64, y: f64| {
            point(transform * Point::new(f64::from(at.x) + dx + x, f64::from(at.y) + dy + y))
        };
        let (start, origin) = (at(0.0, 0.0), self.canvas.origin("text", element));
        if self.canvas.shows(at(width / 2.0, 0.0)) {
            self.canvas.letters.push(Letter {
                origin,
                text: run.text.clone(),
                start,
                advance: at(width, 0.0) - start,
                up: at(0.0, -size) - start,
            });
        }
    }
}
