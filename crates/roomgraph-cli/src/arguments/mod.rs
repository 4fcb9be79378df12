//! The command line. The doc comments of commands and arguments are the text of `--help`.

mod inputs;
mod shard;

pub use inputs::Inputs;
pub use shard::Shard;

use clap::builder::{PossibleValuesParser, TypedValueParser};
use clap::{ArgGroup, Args, Parser, Subcommand};
use inputs::{choice, triple};
use roomgraph::Measure;
use std::path::PathBuf;

/// Turns building models and floor plans into IndoorGML navigation networks.
#[derive(Parser)]
#[command(name = "roomgraph", version, after_help = EXAMPLES)]
pub struct Arguments {
    #[command(subcommand)]
    pub command: Command,
    /// Number of threads [default: one for each core]
    #[arg(short = 'j', long, value_name = "N", global = true, help_heading = "General", value_parser = clap::value_parser!(u16).range(1..=1024))]
    pub jobs: Option<u16>,
    /// Print only errors on stderr
    #[arg(short, long, global = true, help_heading = "General")]
    pub quiet: bool,
    /// Print the result as JSON on stdout
    #[arg(long, global = true, help_heading = "General")]
    pub json: bool,
}

const EXAMPLES: &str = "Examples:
  roomgraph convert building.ifc -o indoor.gml -o look.html
  roomgraph batch plans/ --out-dir networks
  roomgraph info plan.dxf
  roomgraph check indoor.gml
  roomgraph route plan.geojson --from Reception --to exit --profile wheelchair
  roomgraph locate plan.geojson --at 12,3,1";

#[derive(Subcommand)]
pub enum Command {
    /// Convert all the inputs into one model, and write it
    #[command(after_help = "Examples:
  roomgraph convert building.gml -o indoor.gml -o look.html
  roomgraph convert rooms.shp doors.shp --subdivide -o network.gpkg
  roomgraph convert old.gml --indoorgml 2.0 -o new.gml.gz")]
    Convert(Convert),
    /// Convert each input into its own model, skipping those that are up to date
    #[command(after_help = "Examples:
  roomgraph batch plans/ 'scans/**/*.ifc' --out-dir networks --format gml,html
  roomgraph batch estate/ --out-dir networks --analyse --max-egress 45
  roomgraph batch city.gml --split-buildings --out-dir buildings
  roomgraph batch plans/ --out-dir networks --shard 2/8")]
    Batch(Batch),
    /// Show what is recognised in the inputs
    #[command(after_help = "Example:\n  roomgraph info plan.dxf -o reading.svg")]
    Info(Info),
    /// Validate an IndoorGML file or an IMDF archive
    #[command(after_help = "Example:\n  roomgraph check indoor.gml --json")]
    Check(Check),
    /// List the rooms and connections that differ between two sources or outputs
    #[command(
        override_usage = "roomgraph diff [OPTIONS] <OLD> <NEW>",
        after_help = "Example:\n  roomgraph diff published.gml building.ifc -o changes.html"
    )]
    Diff(Diff),
    /// Show the model in a browser, and save the corrections that are made there
    #[command(after_help = "Example:\n  roomgraph view building.ifc")]
    View(View),
    /// Find the shortest or quickest route between two places
    #[command(
        after_help = "Example:\n  roomgraph route plan.geojson --from Reception --to exit -o way.html"
    )]
    Route(Route),
    /// Find the egress route of every room, and the rooms that depend on each door
    #[command(
        alias = "analyze",
        after_help = "Examples:
  roomgraph analyse building.ifc --max-egress 45 -o egress.html -o egress.csv
  roomgraph analyse plan.geojson --profile wheelchair --closed Lift

This is a geometric analysis, not a check of compliance with any building code."
    )]
    Analyse(Analyse),
    /// List the distances and times between many places, as CSV
    #[command(
        after_help = "Example:\n  roomgraph matrix plan.geojson --from type=room --to name=WC -o trips.csv"
    )]
    Matrix(Matrix),
    /// Describe the location of a point or a room
    #[command(
        after_help = "Example:\n  roomgraph locate plan.geojson --layer wifi=routers.geojson --at 12,3,1"
    )]
    Locate(Locate),
    /// Print a script that completes commands and options in a shell
    #[command(after_help = "Example:\n  source <(roomgraph completions bash)")]
    Completions { shell: clap_complete::Shell },
    /// Print the man page, with every command in it
    #[command(after_help = "Example:\n  roomgraph man > roomgraph.1 && man ./roomgraph.1")]
    Man,
}

#[derive(Args)]
pub struct Batch {
    /// Folder to write to. It is created if it is missing
    #[arg(long, value_name = "DIR")]
    pub out_dir: PathBuf,
    /// The extensions of the outputs, separated by commas, such as gml.gz,html
    #[arg(long, value_name = "LIST", value_delimiter = ',', default_value = "gml")]
    pub format: Vec<String>,
    /// Write a model for each building of a CityGML file
    #[arg(long)]
    pub split_buildings: bool,
    /// Convert each named folder into one model, not each file in it
    #[arg(long)]
    pub per_folder: bool,
    /// Divide the inputs into N shares and convert only share K, counted from 1
    #[arg(long, value_name = "K/N")]
    pub shard: Option<Shard>,
    /// Convert every input, even if its outputs are up to date
    #[arg(long)]
    pub force: bool,
    /// Write the full report of each model beside it, as NAME.report.json
    #[arg(long)]
    pub reports: bool,
    /// Also analyse each model, and write a row for each building to summary.csv in the output folder
    #[arg(long, alias = "analyze")]
    pub analyse: bool,
    /// With --analyse, exit with status 1 if a room has no egress route, or a longer one than this
    #[arg(long, value_name = "METRES", requires = "analyse")]
    pub max_egress: Option<f64>,
    /// Check each model as `check` would, and write it only if it is valid
    #[arg(long)]
    pub check: bool,
    #[command(flatten)]
    pub inputs: Inputs,
}

#[derive(Args)]
pub struct Convert {
    /// File to write: .gml, .json, .geojson, .gpkg, .graphml, .csv, .imdf.zip, .osm, .glb, .svg or .html, also with .gz. Repeatable [default: IndoorGML on stdout]
    #[arg(short, long, value_name = "PATH")]
    pub output: Vec<PathBuf>,
    /// Write the full report as JSON, or as text if the name ends in .txt
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// Write a Make rule that lists every file that was read
    #[arg(long, value_name = "FILE", requires = "output")]
    pub depfile: Option<PathBuf>,
    /// Draw the plan after each stage of the derivation, as SVG files in this folder
    #[arg(long, value_name = "DIR")]
    pub explain: Option<PathBuf>,
    /// Check the model as `check` would, and write it only if it is valid
    #[arg(long)]
    pub check: bool,
    #[command(flatten)]
    pub inputs: Inputs,
}

#[derive(Args)]
pub struct Info {
    /// SVG file that shows what is recognised, drawn over the input's linework
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub inputs: Inputs,
}

#[derive(Args)]
pub struct Check {
    /// IndoorGML 1.0, 1.1 or 2.0, IndoorJSON, or an IMDF archive or folder
    pub file: PathBuf,
    /// Ignore geometric errors smaller than this [default: 0.02]
    #[arg(long, value_name = "METRES")]
    pub tolerance: Option<f64>,
    /// Also check solids with no tolerance, using the coordinates exactly as written
    #[arg(long)]
    pub exact: bool,
    /// List every fault, not only the first ten of each rule
    #[arg(long)]
    pub all: bool,
}

#[derive(Args)]
pub struct Diff {
    /// HTML file that shows the differences on a plan
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Exit with status 1 if the two inputs differ
    #[arg(long)]
    pub exit_code: bool,
    #[command(flatten)]
    pub inputs: Inputs,
}

#[derive(Args)]
pub struct View {
    /// The port to listen on, at 127.0.0.1 [default: any free port]
    #[arg(long, value_name = "N")]
    pub port: Option<u16>,
    #[command(flatten)]
    pub inputs: Inputs,
}

#[derive(Args)]
pub struct Route {
    /// Start: the id, name or number of a room or door, a point X,Y,LEVEL, or "exit"
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    pub from: String,
    /// Destination: a place as for --from, "exit", a set such as type=toilet, or @FILE with one on each
    /// line. The route goes to the nearest. Repeatable
    #[arg(long, value_name = "SET", required = true, allow_hyphen_values = true)]
    pub to: Vec<String>,
    /// File to write the route to: .gml, .json, .geojson, .glb, .svg or .html. Repeatable
    #[arg(short, long, value_name = "PATH")]
    pub output: Vec<PathBuf>,
    /// Minimise length or travel time [default: length]
    #[arg(long, value_name = "MEASURE", value_parser = choice!(Measure))]
    pub by: Option<Measure>,
    #[command(flatten)]
    pub walk: Walk,
}

#[derive(Args)]
pub struct Analyse {
    /// Exit with status 1 if a room has no egress route, or a longer one than this. The outputs are still written
    #[arg(long, value_name = "METRES")]
    pub max_egress: Option<f64>,
    /// CSV file to write, with a row for each building
    #[arg(long, value_name = "FILE")]
    pub summary: Option<PathBuf>,
    /// File to write: .json, .csv, .geojson, .gpkg, .svg or .html. Repeatable
    #[arg(short, long, value_name = "PATH")]
    pub output: Vec<PathBuf>,
    #[command(flatten)]
    pub walk: Walk,
}

#[derive(Args)]
pub struct Matrix {
    /// Starts: "all", "exit", ATTRIBUTE=VALUE, a place, or @FILE with one of these on each line. Repeatable
    #[arg(long, value_name = "SET", default_value = "all", allow_hyphen_values = true)]
    pub from: Vec<String>,
    /// Destinations, in the same forms as --from. Repeatable
    #[arg(long, value_name = "SET", default_value = "all", allow_hyphen_values = true)]
    pub to: Vec<String>,
    /// File to write: .csv, also with .gz [default: stdout]
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    /// Minimise length or travel time [default: length]
    #[arg(long, value_name = "MEASURE", value_parser = choice!(Measure))]
    pub by: Option<Measure>,
    #[command(flatten)]
    pub walk: Walk,
}

/// The options that `route`, `analyse` and `matrix` share.
#[derive(Args)]
// For these commands, the traveller is listed first, with their own options.
#[command(mut_arg("profile", |arg| arg.help_heading(None)))]
#[command(mut_arg("time", |arg| arg.help_heading(None)))]
pub struct Walk {
    /// Write the full report on the input as JSON, or as text if the name ends in .txt
    #[arg(long, value_name = "FILE")]
    pub report: Option<PathBuf>,
    /// Treat a door or space as closed. If several share the name, all are closed. Repeatable
    #[arg(long, value_name = "PLACE", allow_hyphen_values = true)]
    pub closed: Vec<String>,
    /// Distance to keep from walls, where there is room [default: 0.3]
    #[arg(long, value_name = "METRES")]
    pub clearance: Option<f64>,
    #[command(flatten)]
    pub inputs: Inputs,
}

#[derive(Args)]
#[command(group = ArgGroup::new("what").required(true))]
pub struct Locate {
    /// A point, in the output's or the input's coordinates, or in WGS 84
    #[arg(long, value_name = "X,Y,Z", group = "what", allow_hyphen_values = true, value_parser = triple)]
    pub at: Option<[f64; 3]>,
    /// The id, name or number of a room
    #[arg(long, group = "what", allow_hyphen_values = true)]
    pub room: Option<String>,
    /// List the rooms where exactly these sensors are received
    #[arg(long, value_name = "A,B", group = "what", value_delimiter = ',', conflicts_with_all = ["reference", "output"])]
    pub seen: Vec<String>,
    /// A room to give the bearing from. Repeatable
    #[arg(long, value_name = "ROOM", allow_hyphen_values = true)]
    pub reference: Vec<String>,
    /// The viewing direction that defines left and right, clockwise from north [default: 0]
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true)]
    pub facing: Option<f64>,
    /// File to write IndoorLocationGML to: .gml or .xml
    #[arg(short, long, value_name = "PATH")]
    pub output: Option<PathBuf>,
    #[command(flatten)]
    pub inputs: Inputs,
}
