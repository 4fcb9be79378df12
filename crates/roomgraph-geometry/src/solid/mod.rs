//! Solids, held as prisms, and the operations on them.

pub mod collection;
pub(crate) mod combine;
pub mod conform;
pub mod decompose;
pub(crate) mod floor;
pub(crate) mod levelling;
pub mod overlap;
pub mod polyhedron;
pub mod precedence;
pub mod relate;
pub mod shell;
pub mod validation;
pub mod volume;
