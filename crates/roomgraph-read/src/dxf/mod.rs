//! Reads a floor from a DXF drawing, ASCII or binary.
//!
//! A drawing states lines and text, and no meanings. [`format`] turns the file into a flat
//! [`drawing::Drawing`]; [`plan`] tells which of its lines are rooms, doors and walls.
//!
//! The parser is our own: the `dxf` crate reads no hatches, and `acadrust` is a whole CAD database
//! under another licence, of which a dozen entities are needed.

mod drawing;
mod format;
mod plan;

use crate::text::TextFile;
use roomgraph_model::{Building, Error, Options};

pub(crate) fn read(file: &TextFile, options: &Options) -> Result<Building, Error> {
    let stated = plan::Stated::new(options)?;
    let mut building = Building { file: file.name.clone(), ..Building::default() };
    let drawing = format::read(file, options, &mut building.diagnostics)?;
    building.format.clone_from(&drawing.format);
    plan::interpret(drawing, &stated, options, &mut building)?;
    Ok(building)
}
