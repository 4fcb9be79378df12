//! Turns CityGML interiors and floor plans into navigation networks, and writes them as IndoorGML.
//!
//! From a file:
//!
//! ```
//! # let path = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/clinic.geojson");
//! # let folder = tempfile::tempdir()?;
//! # let output = folder.path().join("clinic.gml");
//! let model = roomgraph::convert(path)?;
//! model.save(output)?;
//! println!("{}", model.report());
//! # Ok::<(), Box<dyn std::error::Error>>(())
//! ```
//!
//! From polygons in memory:
//!
//! ```
//! use roomgraph::{Converter, Feature, Options};
//!
//! let plan = [
//!     Feature::rectangle([0., 0.], [4., 4.]).id("office"),
//!     Feature::rectangle([4.2, 0.], [6., 4.]).id("hall").kind("corridor"),
//!     Feature::point([4.1, 2.]).kind("door"),
//! ];
//! let model = Converter::new(Options::default()).plan(plan).convert()?;
//! let way = model.connections().next().unwrap();
//! assert_eq!((way.from.id(), way.to.and_then(|cell| cell.id())), (Some("office"), Some("hall")));
//! # Ok::<(), roomgraph::Error>(())
//! ```
//!
//! The library prints nothing and never exits. It works on rayon's current thread pool.

#![warn(missing_docs)]

mod analysis;
mod boundary;
mod cell;
mod check;
mod config;
mod connection;
mod converter;
mod corrections_file;
mod diff;
mod explain;
mod feature;
mod format;
mod geometry;
mod info;
mod keys;
mod locate;
mod matrix;
mod model;
mod output;
mod part_file;
mod report;
mod route;

pub use analysis::Analysis;
pub use boundary::Boundary;
pub use cell::Cell;
pub use check::{Verdict, check, check_exactly, check_with};
pub use config::{options_from_json, read_config};
pub use connection::{Connection, SourceFeature};
pub use converter::{Converter, convert, split_buildings};
pub use corrections_file::corrections_beside;
pub use diff::{diff, write_difference};
pub use explain::StagePicture;
pub use feature::Feature;
pub use format::Format;
/// The types of [`Cell::footprint`] and [`Boundary::line`], which are those of `geo`.
pub use geo_types;
pub use geometry::Face;
pub use info::{Info, InputInfo};
pub use locate::Location;
pub use matrix::Matrix;
pub use model::{Anchor, Edge, Link, Model, Node};
pub use output::Outputs;
pub use report::{LayerSummary, Report};
pub use roomgraph_geometry::crs::placement::Conversion;
pub use roomgraph_geometry::solid::relate::Relation;
pub use roomgraph_model::answers::analysis::{DoorAnalysis, RoomAnalysis, Trip, Unverified};
pub use roomgraph_model::answers::difference::{Changes, Difference};
pub use roomgraph_model::answers::location::{
    Absolute, Bearing, Candidate, InLayer, Location as LocationFields, Relative, Semantic,
};
pub use roomgraph_model::indoor::{BoundaryKind, ConnectionKind, Evidence};
pub use roomgraph_model::options::placement::{Fit, Placement};
pub use roomgraph_model::options::profile::Profile;
pub use roomgraph_model::options::venue::Venue;
pub use roomgraph_model::options::{
    AnchorTo, AxisOrder, CadFloor, Doors, GeometryOutput, Graph, Ids, LayerClass, Measure,
    Subdivide, Units, Version, Walls,
};
pub use roomgraph_model::report::fault::{Fault, Rule};
pub use roomgraph_model::report::trust::Trust;
pub use roomgraph_model::source::assumed::{Assumed, Assumption, Fact};
pub use roomgraph_model::source::attributes::Value;
pub use roomgraph_model::{CellKind, Code, Diagnostic, Error, ErrorKind, Options, Severity};
pub use roomgraph_read::CityBuilding;
pub use route::Route;
