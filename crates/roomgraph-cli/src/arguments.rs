//! The command line.

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{Args, Parser, Subcommand};
use roomgraph::{Doors, Error, GeometryOutput, Graph, Options, Subdivide, Units, Version, Walls};
use std::path::PathBuf;

/// Turns CityGML interiors and floor plans into IndoorGML navigation networks.
#[derive(Parser)]
#[command(name = "roomgraph", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Number of threads [default: one for each core]
    #[arg(short = 'j', long, value_name = "N", global = true, value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
    /// Print only errors on stderr
    #[arg(short, long, global = true)]
    pub quiet: bool,
    /// Print the result as JSON on stdout
    #[arg(long, global = true)]
    pub json: bool,
}

const EXAMPLES: &str = "Examples:
  roomgraph convert building.gml -o indoor.gml -o floors.svg
  roomgraph convert rooms.geojson doors.geojson --doors thin -o indoor.gml
  roomgraph info plan.geojson
  roomgraph route plan.geojson --from Reception --to exit --profile wheelchair";

#[derive(Subcommand)]
pub enum Command {
    /// Make one model of all the inputs, and write it
    Convert(Convert),
    /// Show what is recognised in the inputs
    Info(Inputs),
    /// Find the shortest way between two places
    Route(Route),
}

#[derive(Args)]
pub struct Convert {
    /// File to write: .gml, .igml, .xml or .svg. Repeatable [default: IndoorGML on stdout]
    #[arg(short, long, value_name = "PATH")]
    pub output: Vec<PathBuf>,
    /// Write the full report as JSON, or as text if the name ends in .txt
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    #[command(flatten)]
    pub inputs: Inputs,
}

#[derive(Args)]
pub struct Route {
    /// The id or name of a room or door, or X,Y,LEVEL, or "exit"
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    pub from: String,
    /// The same; "exit" is the nearest exit
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    pub to: String,
    /// File to write the route to: .gml, .igml, .xml, .geojson or .svg. Repeatable
    #[arg(short, long, value_name = "PATH")]
    pub output: Vec<PathBuf>,
    /// How far to keep from walls, where there is room [default: 0.3]
    #[arg(long, value_name = "METRES")]
    pub clearance: Option<f64>,
    #[command(flatten)]
    pub inputs: Inputs,
}

/// Parses one of the library's named choices.
macro_rules! choice {
    ($type:ty) => {
        PossibleValuesParser::new(<$type>::NAMES).try_map(|name| name.parse::<$type>())
    };
}

/// The inputs, and the options that say how to read them and what to derive.
#[derive(Args)]
pub struct Inputs {
    /// CityGML or GeoJSON files
    #[arg(required = true, value_name = "INPUT")]
    pub files: Vec<PathBuf>,
    /// TOML file with options and mappings; the command line overrides it
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// Fail, and write nothing, if there is a warning
    #[arg(long)]
    strict: bool,

    /// IndoorGML version [default: 1.0]
    #[arg(long, value_name = "VERSION", value_parser = choice!(Version), help_heading = "Model")]
    indoorgml: Option<Version>,
    /// Graphs to derive, separated by commas [default: connectivity]
    #[arg(long, value_name = "LIST", value_delimiter = ',', value_parser = choice!(Graph), help_heading = "Model")]
    graph: Vec<Graph>,
    /// Doors as boundaries (thin) or cells (thick) [default: auto]
    #[arg(long, value_name = "MODEL", value_parser = choice!(Doors), help_heading = "Model")]
    doors: Option<Doors>,
    /// Thick makes cells of the walls, and implies thick doors [default: thin]
    #[arg(long, value_name = "MODEL", value_parser = choice!(Walls), help_heading = "Model")]
    walls: Option<Walls>,
    /// Solids, surfaces at floor height, or external references only [default: 3d]
    #[arg(long, value_name = "KIND", value_parser = choice!(GeometryOutput), help_heading = "Model")]
    geometry: Option<GeometryOutput>,
    /// Split corridors and halls: into a layer "subspace" (the default), or in place
    #[arg(long, value_name = "MODE", num_args = 0..=1, require_equals = true, default_missing_value = "layer", value_parser = choice!(Subdivide), help_heading = "Model")]
    subdivide: Option<Subdivide>,
    /// The greatest length of a part of a corridor [default: 6]
    #[arg(long, value_name = "METRES", help_heading = "Model")]
    max_cell_length: Option<f64>,
    /// Give each room with no door one to a neighbouring corridor
    #[arg(long, help_heading = "Model")]
    infer_doors: bool,
    /// For accessibility and routes: walk, wheelchair, or one from the config file [default: walk]
    #[arg(long, value_name = "NAME", help_heading = "Model")]
    profile: Option<String>,
    /// Apply opening hours as at this local time, such as 2026-03-02T09:30
    #[arg(long, help_heading = "Model")]
    time: Option<String>,

    /// The input's coordinate system, such as EPSG:25832
    #[arg(long, help_heading = "Overrides")]
    crs: Option<String>,
    /// The projected system to write
    #[arg(long, value_name = "CRS", help_heading = "Overrides")]
    to_crs: Option<String>,
    /// The unit of the input's coordinates
    #[arg(long, value_name = "UNIT", value_parser = choice!(Units), help_heading = "Overrides")]
    units: Option<Units>,
    /// Outlines this close are meant to meet [default: 0.02]
    #[arg(long, value_name = "METRES", help_heading = "Overrides")]
    tolerance: Option<f64>,
    /// The widest gap between rooms that is a wall [default: 0.75]
    #[arg(long, value_name = "METRES", help_heading = "Overrides")]
    max_wall: Option<f64>,
    /// The thickness of walls that have to be made [default: as the others, or 0.2]
    #[arg(long, value_name = "METRES", help_heading = "Overrides")]
    wall_thickness: Option<f64>,
    /// From floor to floor, where a plan gives no elevations [default: 3]
    #[arg(long, value_name = "METRES", help_heading = "Overrides")]
    storey_height: Option<f64>,
}

impl Inputs {
    /// The options of the config file, with those of the command line over them.
    pub fn options(&self) -> Result<Options, Error> {
        let mut options =
            self.config.as_ref().map_or_else(|| Ok(Options::default()), roomgraph::read_config)?;
        options.strict |= self.strict;
        options.indoorgml = self.indoorgml.unwrap_or(options.indoorgml);
        if !self.graph.is_empty() {
            options.graph = self.graph.clone();
        }
        options.doors = self.doors.unwrap_or(options.doors);
        options.walls = self.walls.unwrap_or(options.walls);
        options.geometry = self.geometry.unwrap_or(options.geometry);
        options.subdivide = self.subdivide.or(options.subdivide);
        options.max_cell_length = self.max_cell_length.unwrap_or(options.max_cell_length);
        options.infer_doors |= self.infer_doors;
        options.profile = self.profile.clone().unwrap_or(options.profile);
        options.time = self.time.clone().or(options.time);
        options.crs = self.crs.clone().or(options.crs);
        options.to_crs = self.to_crs.clone().or(options.to_crs);
        options.units = self.units.or(options.units);
        options.tolerance = self.tolerance.unwrap_or(options.tolerance);
        options.max_wall = self.max_wall.unwrap_or(options.max_wall);
        options.wall_thickness = self.wall_thickness.or(options.wall_thickness);
        options.storey_height = self.storey_height.unwrap_or(options.storey_height);
        options.validate()?;
        Ok(options)
    }
}
