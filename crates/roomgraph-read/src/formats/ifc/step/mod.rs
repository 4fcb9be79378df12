//! The STEP physical file (ISO 10303-21), in which IFC is written.
//!
//! One pass notes where each instance stands and of which class it is. An instance's attributes
//! are parsed only when it is asked for, so properties and structure cost next to nothing.

mod entity;
mod index;
mod strings;
mod value;

pub(super) use entity::{Entity, Fault, FaultKind, Parsed};
pub(super) use index::Step;
pub(super) use value::Value;
