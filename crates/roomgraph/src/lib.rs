//! Turns building models and floor plans into navigation networks, and writes them as IndoorGML.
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

mod conversion;
mod output;
mod place;
mod query;
mod view;

/// The date and time types used by [`Query::time`].
pub use chrono;
pub use conversion::config::{options_from_json, read_config};
pub use conversion::converter::{Converter, convert, split_buildings};
pub use conversion::correction::Correction;
pub use conversion::corrections_file::corrections_beside;
pub use conversion::explain::StagePicture;
pub use conversion::feature::Feature;
pub use conversion::info::{Info, InputInfo};
/// The geometry types of `geo`, used by [`Feature::geometry`] and [`Cell::footprint`].
pub use geo_types;
pub use output::format::Format;
pub use output::outputs::Outputs;
pub use place::Place;
pub use query::analysis::{Analysis, write_summary};
pub use query::builder::{Query, Traveller};
pub use query::check::{Verdict, check, check_exactly, check_with};
pub use query::diff::{diff, write_difference};
pub use query::locate::Location;
pub use query::matrix::Matrix;
pub use query::route::Route;
pub use query::routing::{RoutingEdge, RoutingGraph, RoutingNode};
pub use roomgraph_geometry::crs::placement::Conversion;
pub use roomgraph_geometry::solid::relate::Relation;
pub use roomgraph_model::answers::analysis::{
    BuildingAnalysis, DoorAnalysis, RoomAnalysis, Trip, Unverified,
};
pub use roomgraph_model::answers::difference::{Changes, Difference};
pub use roomgraph_model::answers::location::{
    Absolute, Bearing, Candidate, InLayer, Location as LocationFields, Relative, Semantic,
};
pub use roomgraph_model::indoor::{BoundaryKind, ConnectionKind, Evidence};
pub use roomgraph_model::options::placement::{Fit, Placement};
pub use roomgraph_model::options::profile::Profile;
pub use roomgraph_model::options::venue::Venue;
pub use roomgraph_model::options::{
    AnchorTo, AxisOrder, CadFloor, Doors, GeometryOutput, Graph, Ids, LayerClass, Measure, Page,
    Subdivide, Units, Version, Walls,
};
pub use roomgraph_model::report::fault::{Fault, Rule};
pub use roomgraph_model::report::trust::Trust;
pub use roomgraph_model::source::assumed::{Assumed, Assumption, Fact};
pub use roomgraph_model::source::attributes::Value;
pub use roomgraph_model::{CellKind, Code, Diagnostic, Error, ErrorKind, Options, Severity};
pub use roomgraph_read::CityBuilding;
#[doc(hidden)]
pub use roomgraph_write::gis::columns;
pub use view::boundary::Boundary;
pub use view::cell::Cell;
pub use view::connection::{Connection, SourceFeature};
pub use view::geometry::Face;
pub use view::layer::{Edge, Layer, Node};
pub use view::model::{Anchor, Link, Model};
pub use view::report::{BuildingSummary, LayerSummary, Report};
