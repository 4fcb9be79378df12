//! Plain data: the [`Building`] that a reader gives, the [`IndoorModel`] that is derived from
//! it, and what is said about either. Beside the data stands what several stages, or a stage and a
//! query, have to work out from it alike.

pub mod access;
pub mod adjacency;
pub mod analysis;
pub mod assumed;
pub mod attributes;
pub mod building;
mod choice;
pub mod correction;
pub mod diagnostic;
pub mod difference;
pub mod dimensions;
pub mod document;
pub mod drawing;
pub mod error;
pub mod fault;
pub mod flight;
mod id;
pub mod imdf;
pub mod indoor;
pub mod join;
pub mod key;
pub mod kind;
pub mod level;
pub mod location;
pub mod mapping;
pub mod notes;
pub mod options;
pub mod outdoors;
pub mod pace;
pub mod placement;
pub mod profile;
pub mod reach;
pub mod remedy;
pub mod room_names;
pub mod route;
pub mod rules;
pub mod sketch;
pub mod source;
pub mod stable_ids;
pub mod trust;
pub mod units;
pub mod vocabulary;
pub mod waypoints;

pub use assumed::{Assumed, Fact};
pub use building::{Building, Feature, Geometry, Role, SiteId};
pub use diagnostic::{Code, Diagnostic, Severity};
pub use error::{Error, ErrorKind};
pub use indoor::{Boundary, BoundaryKind, Cell, CellId, Connection, IndoorModel, Primal};
pub use kind::CellKind;
pub use level::{Level, LevelName};
pub use options::Options;
pub use source::{Place, Source};
