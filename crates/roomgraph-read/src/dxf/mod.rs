//! Reads the model space of a DXF drawing, ASCII or binary, as lines and text.
//!
//! The parser is our own: the `dxf` crate reads no hatches, and `acadrust` is a whole CAD database
//! under another licence, of which a dozen entities are needed.

mod format;

use crate::plan::title::Title;
use crate::text::TextFile;
use roomgraph_model::source::drawing::Drawing;
use roomgraph_model::{Building, Error, ErrorKind, Options};
use std::path::Path;

pub(crate) fn read(file: &TextFile, options: &Options) -> Result<Building, Error> {
    let mut diagnostics = Vec::new();
    let (drawing, format) = format::read(file, options, &mut diagnostics)?;
    if drawing.figures.is_empty() && drawing.faults.is_empty() && drawing.unread.is_empty() {
        let cause = "the model space of the drawing has no lines; paper space is not read";
        return Err(match diagnostics.iter().find(|note| note.place.is_some()) {
            Some(note) => note.to_error(cause),
            None => file.error(cause).of_kind(ErrorKind::NoRooms),
        });
    }
    let stem = Path::new(&*file.name).file_stem().unwrap_or_default().to_string_lossy();
    let drawing = Some(Box::new(Drawing { level: Title::read(&stem).level, ..drawing }));
    Ok(Building { file: file.name.clone(), format, drawing, diagnostics, ..Building::default() })
}
