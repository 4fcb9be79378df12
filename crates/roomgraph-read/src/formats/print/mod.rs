//! Reads printed plans: the paths and glyphs of PDF and SVG files.
//!
//! Each format paints on a [`Canvas`](canvas::Canvas). What printing has done to the drawing is then
//! undone: [`strokes`] joins segments, dashes and arcs, [`fills`] joins triangles, and [`glyphs`] joins
//! letters. Nothing here knows what a room is.

mod canvas;
mod fills;
mod glyphs;
#[cfg(feature = "pdf")]
pub(crate) mod pdf;
mod strokes;
#[cfg(feature = "svg")]
pub(crate) mod svg;

use crate::file::text::TextFile;
use crate::plan::layer_name::NameHints;
use canvas::Canvas;
use roomgraph_model::source::drawing::Drawing;
use roomgraph_model::{Building, Code, Error, ErrorKind, Place};

/// The paths and glyphs of one file, with everything that is repeated counted each time.
const MAX_OPERATIONS: usize = 3_000_000;
/// A page with images and fewer lines than this is a scan in a frame.
const FEWEST_LINES: usize = 20;
/// A plan with fewer texts than this has no labels that can be read.
const FEWEST_TEXTS: usize = 3;

fn too_many_operations(file: &TextFile) -> Error {
    file.error(format!("it draws more than the limit of {MAX_OPERATIONS} paths and glyphs"))
}

/// `paper_unit` is the length of one unit in millimetres.
fn building(
    file: &TextFile,
    format: &str,
    canvas: Canvas,
    paper_unit: f64,
) -> Result<Building, Error> {
    let Canvas { mut drawing, scans, letters, shape_names, .. } = canvas;
    let scanned = "an image, such as a scan, and has no lines to read";
    if drawing.figures.is_empty() {
        let cause = match scans.is_empty() {
            true => "it draws no lines".to_owned(),
            false => format!("it is {scanned}; export the plan from its CAD program as vectors"),
        };
        return Err(file.error(cause).of_kind(ErrorKind::NoRooms));
    }
    let left_out = |page: &usize| format!("page {page} is left out: it is {scanned}");
    let mut diagnostics = Vec::from_iter(
        scans.iter().map(|page| file.note(Code::RoomDropped, Place::File, left_out(page))),
    );
    drawing.figures = fills::join(strokes::join(drawing.figures, paper_unit));
    drawing.texts = glyphs::texts(letters);
    drawing.dimensions = glyphs::dimensions(&drawing);
    drawing.texts = glyphs::paragraphs(drawing.texts);
    glyphs::name_shapes(&mut drawing.texts, shape_names);
    if drawing.texts.len() >= FEWEST_TEXTS {
        // Beside real text, small curly shapes are symbols.
        drawing.lettering.clear();
    } else if drawing.lettering.len() >= FEWEST_TEXTS {
        let message =
            "its text is drawn as outlines, which cannot be read, so its rooms have no names";
        diagnostics.push(file.note(Code::NoText, Place::File, message));
    }
    let stem = std::path::Path::new(&*file.name).file_stem().unwrap_or_default().to_string_lossy();
    let drawing =
        Drawing { level: NameHints::read(&stem).level, paper_unit: Some(paper_unit), ..drawing };
    let (drawing, paper_unit) = (Some(Box::new(drawing)), Some(paper_unit));
    Ok(Building {
        file: file.name.clone(),
        format: format.to_owned(),
        drawing,
        paper_unit,
        diagnostics,
        ..Building::default()
    })
}
