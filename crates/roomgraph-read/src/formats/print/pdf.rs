//! Reads the pages of a vector PDF with `hayro-interpret`, side by side on one sheet.

use super::canvas::{self, Canvas, Colour, Element, flattened, point};
use super::glyphs::Letter;
use crate::file::text::TextFile;
use crate::limits;
use flate2::read::ZlibDecoder;
use hayro_interpret::font::{Glyph, GlyphRun};
use hayro_interpret::hayro_cmap::BfString;
use hayro_interpret::hayro_syntax::object::{self, Array, Dict};
use hayro_interpret::hayro_syntax::page::Page;
use hayro_interpret::hayro_syntax::{Filter, LoadPdfError, Pdf};
use hayro_interpret::{
    BlendMode, ClipPath, Context, Device, DrawMode, DrawProps, Image, ImageDrawProps,
    InterpreterCache, InterpreterSettings, Paint, RectExt, RenderContent, SoftMask, TransformExt,
    interpret_page,
};
use kurbo::{Affine, BezPath, Point, Rect};
use roomgraph_geometry::{Bounds, Vector, xy};
use roomgraph_model::{Building, Error};
use std::io::Read;
use std::panic::{AssertUnwindSafe, catch_unwind, resume_unwind};

const MAX_PAGES: usize = 100;
/// A point, in millimetres.
const POINT: f64 = 25.4 / 72.0;
/// Glyphs are measured in thousandths of their font size. This is the width of one that states none.
const EM: f64 = 1000.0;
const USUAL_ADVANCE: f32 = 550.0;
/// Pages lie apart by this share of their width.
const PAGE_GAP: f64 = 0.5;

/// The interpreter has no way to stop, so the device unwinds with this when the limit is reached.
struct OverLimit;

#[derive(Default)]
struct Printer {
    canvas: Canvas,
    /// For each open marked-content sequence, the name of its optional content group.
    groups: Vec<Option<String>>,
}

pub(crate) fn read(file: &TextFile) -> Result<Building, Error> {
    let (bytes, mut printer) = (file.bytes()?.to_vec(), Printer::default());
    let damaged = "the PDF is damaged or cut short";
    match catch_unwind(AssertUnwindSafe(|| printer.print(bytes))) {
        Ok(Ok(())) => super::building(file, "PDF", printer.canvas, POINT),
        Ok(Err(cause)) => Err(file.error(cause.unwrap_or(damaged.to_owned()))),
        Err(cause) if cause.is::<OverLimit>() => Err(super::too_many_operations(file)),
        Err(_) => Err(file.error(damaged)),
    }
}

/// A text string is in UTF-16 or UTF-8 after a byte-order mark, and otherwise nearly in Windows-1252.
fn text(dictionary: &Dict, key: &[u8]) -> Option<String> {
    let string = dictionary.get::<object::String>(key)?;
    Some(encoding_rs::WINDOWS_1252.decode(string.as_bytes()).0.into_owned())
}

/// The interpreter unpacks each stream whole, so their sizes are measured first. Images are never unpacked.
fn unpacks_beyond(pdf: &Pdf, limit: u64) -> bool {
    let streams = pdf.objects().into_iter().filter_map(|object| object.into_stream());
    let mut size = 0;
    streams.filter(|stream| !stream.dict().contains_key(b"Width")).any(|stream| {
        let packed = stream.raw_data();
        let filters =
            stream.filters().into_iter().take_while(|filter| *filter == Filter::FlateDecode);
        let plain: Box<dyn Read> = Box::new(&packed[..]);
        let mut plain =
            filters.fold(plain, |inner, _| Box::new(ZlibDecoder::new(inner))).take(limit + 1);
        // What a damaged stream gives before its fault counts too.
        let _ = std::io::copy(&mut plain, &mut std::io::sink());
        size += limit + 1 - plain.limit();
        size > limit
    })
}

fn colour(paint: &Paint) -> Colour {
    let Paint::Color(colour) = paint else { return None };
    let [red, green, blue, _] = colour.to_rgba().to_rgba8();
    Some(u32::from_be_bytes([0, red, green, blue]))
}

impl Printer {
    /// The error has a cause unless the file is damaged.
    fn print(&mut self, bytes: Vec<u8>) -> Result<(), Option<String>> {
        let is_whole =
            bytes.rchunks(2048).take(2).any(|tail| tail.windows(4).any(|word| word == b"%EOF"));
        let pdf = Pdf::new(bytes).map_err(|error| {
            let cause = "the PDF is encrypted; save a copy without a password";
            matches!(error, LoadPdfError::Decryption(_)).then(|| cause.to_owned())
        })?;
        if pdf.pages().len() > MAX_PAGES {
            return Err(Some(format!(
                "it has {} pages, over the limit of {MAX_PAGES}",
                pdf.pages().len()
            )));
        }
        let limit = limits::unpacked(pdf.data().as_ref().len() as u64);
        if unpacks_beyond(&pdf, limit) {
            return Err(Some(format!(
                "its streams unpack to more than the limit of {} MiB",
                limit >> 20
            )));
        }
        // The parser repairs a file that is cut short, and would then drop its last pages in silence.
        is_whole.then_some(()).ok_or(None)?;
        let (cache, mut left) = (InterpreterCache::new(), 0.0);
        for (page, number) in pdf.pages().iter().zip(1..) {
            let (width, height) = page.render_dimensions();
            let extent = Rect::new(left, 0.0, left + f64::from(width), f64::from(height));
            let transform =
                Affine::translate((left, 0.0)) * page.initial_transform(false).to_kurbo();
            let settings = InterpreterSettings {
                render_content: RenderContent::PAGE,
                ..InterpreterSettings::default()
            };
            self.canvas
                .begin_page(Bounds::flat([xy(extent.x0, extent.y0), xy(extent.x1, extent.y1)]));
            interpret_page(
                page,
                &mut Context::new(transform, extent, &cache, pdf.xref(), settings),
                self,
            );
            self.stroke_texts(page, transform);
            self.canvas.end_page(number);
            self.groups.clear();
            left += (1.0 + PAGE_GAP) * extent.width();
        }
        Ok(())
    }

    /// AutoCAD prints its own fonts as lines, and attaches each such text to the page as an annotation.
    fn stroke_texts(&mut self, page: &Page, transform: Affine) {
        let annotations = page
            .raw()
            .get::<Array>(b"Annots")
            .into_iter()
            .flat_map(|all| Vec::from_iter(all.filter_iter::<Dict>()));
        for annotation in
            annotations.filter(|each| text(each, b"T").as_deref() == Some("AutoCAD SHX Text"))
        {
            let (Some(text), Some(extent)) =
                (text(&annotation, b"Contents"), annotation.get::<object::Rect>(b"Rect"))
            else {
                continue;
            };
            self.spend(1);
            let extent = transform.transform_rect_bbox(extent.to_kurbo());
            let (corner, [across, up]) =
                (xy(extent.x0, extent.y0), [xy(extent.width(), 0.0), xy(0.0, extent.height())]);
            let is_turned = text.chars().count() > 2 && extent.height() > extent.width();
            let (start, advance, up) =
                if is_turned { (corner + across, up, -across) } else { (corner, across, up) };
            let origin = self.canvas.origin("text", Element::default());
            self.canvas.letters.push(Letter { origin, text, start, advance, up });
        }
    }

    fn spend(&mut self, operations: usize) {
        if !self.canvas.spend(operations) {
            resume_unwind(Box::new(OverLimit));
        }
    }
}

fn element(groups: &[Option<String>]) -> Element<'_> {
    Element { layer: groups.iter().rev().find_map(Option::as_deref), ..Element::default() }
}

impl<'a> Device<'a> for Printer {
    fn draw_path(&mut self, path: &BezPath, props: DrawProps<'a>, mode: &DrawMode) {
        self.spend(1 + path.elements().len() / 8);
        let (lines, colour) = (flattened(&(props.transform * path)), colour(&props.paint));
        if let DrawMode::Fill(_) | DrawMode::FillAndStroke(..) = mode {
            self.canvas.paint(lines.clone(), canvas::Paint::Fill(colour), element(&self.groups));
        }
        if let DrawMode::Stroke(stroke) | DrawMode::FillAndStroke(_, stroke) = mode {
            let width = f64::from(stroke.line_width) * props.transform.determinant().abs().sqrt();
            let is_dashed = stroke.dash_array.iter().any(|&length| length > 0.0);
            self.canvas.paint(
                lines,
                canvas::Paint::Stroke { colour, width, is_dashed },
                element(&self.groups),
            );
        }
    }

    fn draw_glyph_run(&mut self, run: &GlyphRun<'_, 'a>, props: DrawProps<'a>, _: &DrawMode) {
        self.spend(run.glyphs().len());
        let origin = self.canvas.origin("text", element(&self.groups));
        for glyph in run.glyphs() {
            let width = match &**glyph {
                Glyph::Outline(glyph) => glyph.advance_width(),
                Glyph::Type3(glyph) => glyph.advance_width(),
            };
            let at = |x: f64, y: f64| point(props.transform * glyph.transform() * Point::new(x, y));
            let start = at(0.0, 0.0);
            let (advance, up) =
                (at(width.unwrap_or(USUAL_ADVANCE).into(), 0.0) - start, at(0.0, EM) - start);
            let text = match glyph.as_unicode() {
                _ if !up.length().is_normal()
                    || !self.canvas.shows(start + (advance + up / 2.0) / 2.0) =>
                {
                    continue;
                }
                Some(BfString::Char(letter)) => letter.to_string(),
                Some(BfString::String(letters)) => letters,
                None => {
                    self.canvas.drawing.lettering.push(start);
                    continue;
                }
            };
            self.canvas.letters.push(Letter { origin: origin.clone(), text, start, advance, up });
        }
    }

    fn draw_image(&mut self, _: Image<'a, '_>, _: ImageDrawProps<'a>) {
        self.spend(1);
        self.canvas.image();
    }

    fn push_clip_path(&mut self, clip: &ClipPath) {
        self.spend(1);
        self.canvas.push_clip(flattened(&clip.path));
    }

    fn pop_clip(&mut self) {
        self.canvas.pop_clip();
    }

    fn begin_marked_content(&mut self, tag: &[u8], properties: Option<&Dict<'_>>) {
        self.groups
            .push(properties.filter(|_| tag == b"OC").and_then(|group| text(group, b"Name")));
    }

    fn end_marked_content(&mut self) {
        self.groups.pop();
    }

    fn push_transparency_group(
        &mut self,
        _: f32,
        _: Option<SoftMask<'a>>,
        _: BlendMode,
        _: bool,
        _: bool,
    ) {
    }

    fn pop_transparency_group(&mut self) {}
}

#[test]
fn the_size_of_a_stream_is_measured_through_all_its_compressions() {
    let pack = |plain: &[u8]| {
        let mut packed = Vec::new();
        flate2::read::ZlibEncoder::new(plain, flate2::Compression::fast())
            .read_to_end(&mut packed)
            .unwrap();
        packed
    };
    let stream = pack(&pack(&[b' '; 50_000]));
    let head = format!(
        "%PDF-1.4\n1 0 obj <</Type/Catalog/Pages 2 0 R>> endobj\n2 0 obj <</Type/Pages/Count 1/Kids[3 0 R]>> endobj\n\
        3 0 obj <</Type/Page/Parent 2 0 R/Contents 4 0 R>> endobj\n\
        4 0 obj <</Length {}/Filter[/FlateDecode/FlateDecode]>>\nstream\n",
        stream.len()
    );
    let tail = b"\nendstream endobj\ntrailer <</Root 1 0 R>>\n%%EOF";
    let pdf = Pdf::new([head.as_bytes(), &stream, tail].concat()).unwrap();
    assert_eq!([49_999, 50_000].map(|limit| unpacks_beyond(&pdf, limit)), [true, false]);
}
