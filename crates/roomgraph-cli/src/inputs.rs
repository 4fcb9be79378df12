//! The inputs and options that all commands share.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use roomgraph::{
    AnchorTo, AxisOrder, Doors, Error, GeometryOutput, Graph, Ids, LayerClass, Options, Placement,
    Subdivide, Units, Version, Walls,
};
use std::path::PathBuf;

/// Parses one of the library's named choices.
macro_rules! choice {
    ($type:ty) => {
        PossibleValuesParser::new(<$type>::NAMES).try_map(|name| name.parse::<$type>())
    };
}
pub(crate) use choice;

/// The inputs, and the options that say how to read them and what to derive.
#[derive(Args)]
pub struct Inputs {
    /// Files, folders or archives of CityGML, CityJSON, IFC, DXF, IMDF, OpenStreetMap, GeoJSON,
    /// Shapefile, GeoPackage, CSV or IndoorGML; "-" is stdin
    #[arg(required = true, value_name = "INPUT")]
    pub files: Vec<PathBuf>,
    /// TOML file with options and mappings; the command line overrides it
    #[arg(long, value_name = "FILE")]
    pub config: Option<PathBuf>,
    /// TOML file that corrects rooms, doors and connections
    #[arg(long, value_name = "FILE")]
    corrections: Option<PathBuf>,
    /// Do not apply STEM.corrections.toml beside an input
    #[arg(long)]
    no_corrections_beside: bool,
    /// Add the columns of a CSV file or spreadsheet to the rooms, by their numbers or ids. Repeatable
    #[arg(long, value_name = "FILE[:COLUMN]")]
    join: Vec<String>,
    /// Make ids from positions, or from the keys, which edits leave alone [default: position]
    #[arg(long, value_name = "KIND", value_parser = choice!(Ids))]
    ids: Option<Ids>,
    /// An earlier source or output, whose keys the same rooms and doors keep
    #[arg(long, value_name = "OLD")]
    previous: Option<PathBuf>,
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
    /// Who travels: walk, wheelchair, visitor, evacuation, or one from the config file [default: walk; analyse leaves by evacuation]
    #[arg(long, value_name = "NAME", help_heading = "Model")]
    profile: Option<String>,
    /// Apply opening hours as at this local time, such as 2026-03-02T09:30
    #[arg(long, help_heading = "Model")]
    time: Option<String>,

    /// The source and joined attributes that a written page holds, or "all" [default: none]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', help_heading = "Model")]
    attributes: Vec<String>,

    /// Add a layer of zones, or of points with a radius. Repeatable
    #[arg(long, value_name = "NAME=FILE", help_heading = "Layers and outdoors")]
    layer: Vec<String>,
    /// Set a layer's class: sensor, logical, tags or topographic. Repeatable
    #[arg(long, value_name = "NAME=CLASS", value_parser = layer_class, help_heading = "Layers and outdoors")]
    layer_class: Vec<(String, LayerClass)>,
    /// Make a layer "objects" of the furniture and obstacles
    #[arg(long, help_heading = "Layers and outdoors")]
    objects: bool,
    /// Tie the exits to this street or path network. Repeatable
    #[arg(long, value_name = "FILE", help_heading = "Layers and outdoors")]
    outdoor: Vec<PathBuf>,
    /// On a line, take the nearest point or the nearest vertex [default: edge]
    #[arg(long, value_name = "WHAT", value_parser = choice!(AnchorTo), help_heading = "Layers and outdoors")]
    anchor_to: Option<AnchorTo>,
    /// The greatest distance from an exit to the network [default: 50]
    #[arg(long, value_name = "METRES", help_heading = "Layers and outdoors")]
    max_anchor_distance: Option<f64>,

    /// The input's coordinate system, such as EPSG:25832
    #[arg(long, help_heading = "Overrides")]
    crs: Option<String>,
    /// Which coordinate comes first in the input [default: by its format and its place]
    #[arg(long, value_name = "ORDER", value_parser = choice!(AxisOrder), help_heading = "Overrides")]
    axis_order: Option<AxisOrder>,
    /// The projected system to write
    #[arg(long, value_name = "CRS", help_heading = "Overrides")]
    to_crs: Option<String>,
    /// The unit of the input's coordinates
    #[arg(long, value_name = "UNIT", value_parser = choice!(Units), help_heading = "Overrides")]
    units: Option<Units>,
    /// The code page of text that is not Unicode, such as shift_jis [default: guessed]
    #[arg(long, value_name = "NAME", help_heading = "Overrides")]
    encoding: Option<String>,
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
    /// The height of the ground floor; doors above it are no exits [default: guessed]
    #[arg(long, value_name = "METRES", allow_hyphen_values = true, help_heading = "Overrides")]
    ground_height: Option<f64>,

    #[command(flatten)]
    earth: Earth,
}

impl Inputs {
    /// The options of the config file, with those of the command line over them, and then the
    /// command's own.
    pub fn options(&self, own: impl FnOnce(&mut Options)) -> Result<Options, Error> {
        let mut options =
            self.config.as_ref().map_or_else(|| Ok(Options::default()), roomgraph::read_config)?;
        options.strict |= self.strict;
        options.corrections = self.corrections.clone().or(options.corrections);
        options.corrections_beside &= !self.no_corrections_beside;
        if !self.join.is_empty() {
            options.join = self.join.clone();
        }
        options.ids = self.ids.unwrap_or(options.ids);
        options.previous = self.previous.clone().or(options.previous);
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
        options.egress_profile = self.profile.clone().or(options.egress_profile);
        if !self.attributes.is_empty() {
            options.page_attributes =
                self.attributes.iter().map(|name| name.trim().to_owned()).collect();
        }
        // Only the commands that walk need it.
        options.furniture = false;
        options.time = self.time.clone().or(options.time);
        if !self.layer.is_empty() {
            options.layer = self.layer.clone();
            options.layer_class.retain(|name, _| {
                self.layer.iter().any(|layer| layer.split('=').next() == Some(name))
            });
        }
        options.layer_class.extend(self.layer_class.iter().cloned());
        options.objects |= self.objects;
        if !self.outdoor.is_empty() {
            options.outdoor = self.outdoor.clone();
        }
        options.anchor_to = self.anchor_to.unwrap_or(options.anchor_to);
        options.max_anchor_distance =
            self.max_anchor_distance.unwrap_or(options.max_anchor_distance);
        self.earth.apply(&mut options.placement);
        options.crs = self.crs.clone().or(options.crs);
        options.axis_order = self.axis_order.or(options.axis_order);
        options.to_crs = self.to_crs.clone().or(options.to_crs);
        options.units = self.units.or(options.units);
        options.encoding = self.encoding.clone().or(options.encoding);
        options.tolerance = self.tolerance.unwrap_or(options.tolerance);
        options.max_wall = self.max_wall.unwrap_or(options.max_wall);
        options.wall_thickness = self.wall_thickness.or(options.wall_thickness);
        options.storey_height = self.storey_height.unwrap_or(options.storey_height);
        options.ground_height = self.ground_height.or(options.ground_height);
        own(&mut options);
        options.validate()?;
        Ok(options)
    }
}

fn layer_class(text: &str) -> Result<(String, LayerClass), String> {
    let (name, class) = text.split_once('=').ok_or("expected NAME=CLASS")?;
    Ok((name.to_owned(), class.parse().map_err(|error: Error| error.to_string())?))
}

/// Reads `x,y,z`.
pub fn triple(text: &str) -> Result<[f64; 3], &'static str> {
    let number = |part: &str| part.trim().parse().ok().filter(|value: &f64| value.is_finite());
    let numbers: Option<Vec<f64>> = text.split(',').map(number).collect();
    numbers
        .and_then(|numbers| numbers.try_into().ok())
        .ok_or("expected three numbers, such as 4,-2.5,0")
}

/// Where a plan in local coordinates lies.
#[derive(Args)]
#[command(next_help_heading = "Placing on the earth")]
struct Earth {
    /// A point of the plan and its place; without X,Y= the plan's origin
    #[arg(long, value_name = "X,Y=LON,LAT", allow_hyphen_values = true)]
    reference_point: Option<String>,
    /// Turn the plan anticlockwise about the reference point
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true)]
    rotation: Option<f64>,
    /// Scale the plan about the reference point
    #[arg(long, value_name = "FACTOR")]
    scale: Option<f64>,
    /// Then move it by these metres
    #[arg(long, value_name = "EAST,NORTH,UP", allow_hyphen_values = true, value_parser = triple)]
    translation: Option<[f64; 3]>,
    /// Or fit the plan to two or more such points. Repeatable
    #[arg(long, value_name = "X,Y=LON,LAT", allow_hyphen_values = true)]
    control_point: Vec<String>,
    /// The system of the places, if they are not in WGS 84
    #[arg(long, value_name = "CRS")]
    earth_crs: Option<String>,
}

impl Earth {
    /// Points on the command line take the place of those in the config file.
    fn apply(&self, placement: &mut Placement) {
        if self.reference_point.is_some() || !self.control_point.is_empty() {
            *placement = Placement::default();
            (placement.reference_point, placement.control_point) =
                (self.reference_point.clone(), self.control_point.clone());
        }
        placement.rotation = self.rotation.or(placement.rotation);
        placement.scale = self.scale.or(placement.scale);
        placement.translation = self.translation.or(placement.translation);
        placement.earth_crs = self.earth_crs.clone().or(placement.earth_crs.take());
    }
}
