//! The data types that the other crates exchange. This crate has no algorithms and does no I/O.
//!
//! | Folder | Holds |
//! |---|---|
//! | [`source`] | What the inputs state: the [`Building`] that a reader gives, corrections and joined tables |
//! | [`indoor`] | The [`IndoorModel`] that is derived from them |
//! | [`options`] | The [`Options`] of a conversion |
//! | [`report`] | Errors, diagnostics, faults and trust |
//! | [`answers`] | Routes, analyses, locations, differences and the IMDF view of a model |
//!
//! It depends only on `roomgraph-geometry`.

pub mod answers;
pub mod dimensions;
mod id;
pub mod indoor;
pub mod options;
pub mod report;
pub mod source;

pub use indoor::{Boundary, Cell, CellId, Connection, IndoorModel, Primal};
pub use options::Options;
pub use report::diagnostic::{Code, Diagnostic, Severity};
pub use report::error::{Error, ErrorKind};
pub use source::assumed::{Assumed, Fact};
pub use source::building::{Building, Feature, Geometry};
pub use source::feature_source::{Place, Source};
pub use source::kind::{BoundaryKind, CellKind};
pub use source::level::{Level, LevelName};
pub use source::role::Role;
pub use source::site::SiteId;
