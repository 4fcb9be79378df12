//! The inputs and options that all commands share.

use clap::Args;
use clap::builder::{PossibleValuesParser, TypedValueParser};
use roomgraph::{
    AnchorTo, AxisOrder, Doors, Error, GeometryOutput, Graph, Ids, LayerClass, Options, Page,
    Placement, Subdivide, Units, Version, Walls,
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
    /// Files, folders or archives of CityGML, CityJSON, IFC, DXF, DWG, PDF, SVG, IMDF,
    /// OpenStreetMap, GeoJSON, Shapefile, GeoPackage, CSV or IndoorGML; "-" is stdin
    #[arg(required = true, value_name = "INPUT")]
    pub files: Vec<PathBuf>,
    /// TOML file with options and mappings; the command line overrides it
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    pub config: Option<PathBuf>,
    /// TOML file that corrects rooms, doors and connections
    #[arg(long, value_name = "FILE", help_heading = "Input")]
    corrections: Option<PathBuf>,
    /// Do not apply STEM.corrections.toml beside an input
    #[arg(long, help_heading = "Input")]
    no_corrections_beside: bool,
    /// Join the columns of a CSV file or spreadsheet to the rooms, matched by room number or id. Repeatable
    #[arg(long, value_name = "FILE[:COLUMN]", help_heading = "Input")]
    join: Vec<String>,
    /// Number the output ids by position, or make stable ids that survive edits of other features [default: position]
    #[arg(long, value_name = "KIND", value_parser = choice!(Ids), help_heading = "Model")]
    ids: Option<Ids>,
    /// An earlier source or output. Rooms and doors that match it keep their keys
    #[arg(long, value_name = "OLD", help_heading = "Model")]
    previous: Option<PathBuf>,
    /// Fail, and write nothing, if there is a warning
    #[arg(long, help_heading = "Input")]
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
    /// Walls as boundaries (thin) or cells (thick). Thick walls imply thick doors [default: thin]
    #[arg(long, value_name = "MODEL", value_parser = choice!(Walls), help_heading = "Model")]
    walls: Option<Walls>,
    /// Geometry to write: solids (3d), floor surfaces (2d), or only external references (none) [default: 3d]
    #[arg(long, value_name = "KIND", value_parser = choice!(GeometryOutput), help_heading = "Model")]
    geometry: Option<GeometryOutput>,
    /// Subdivide corridors and halls, into a new layer "subspace" (layer, the default) or in place (replace)
    #[arg(long, value_name = "MODE", num_args = 0..=1, require_equals = true, default_missing_value = "layer", value_parser = choice!(Subdivide), help_heading = "Model")]
    subdivide: Option<Subdivide>,
    /// Maximum length of each part of a subdivided corridor [default: 6]
    #[arg(long, value_name = "METRES", help_heading = "Model")]
    max_cell_length: Option<f64>,
    /// Add a door from each doorless room to a neighbouring corridor
    #[arg(long, help_heading = "Model")]
    infer_doors: bool,
    /// Who travels: walk, wheelchair, visitor, evacuation, or a profile from the config file [default: walk; analyse uses evacuation for egress]
    #[arg(long, value_name = "NAME", help_heading = "Model")]
    profile: Option<String>,
    /// Apply opening hours at this local time, such as 2026-03-02T09:30
    #[arg(long, help_heading = "Model")]
    time: Option<String>,

    /// Source and joined attributes to include in HTML output, or "all" [default: none]
    #[arg(long, value_name = "NAME,...", value_delimiter = ',', help_heading = "Model")]
    attributes: Vec<String>,
    /// Who HTML output is for: those who inspect and correct the model (full), or the public (visitor) [default: full]
    #[arg(long, value_name = "KIND", value_parser = choice!(Page), help_heading = "Model")]
    page: Option<Page>,

    /// Add a layer of zones, or of points with a radius. Repeatable
    #[arg(long, value_name = "NAME=FILE", help_heading = "Layers and outdoors")]
    layer: Vec<String>,
    /// Set a layer's class: sensor, logical, tags or topographic. Repeatable
    #[arg(long, value_name = "NAME=CLASS", value_parser = layer_class, help_heading = "Layers and outdoors")]
    layer_class: Vec<(String, LayerClass)>,
    /// Add a layer "objects" with the furniture and obstacles
    #[arg(long, help_heading = "Layers and outdoors")]
    objects: bool,
    /// Link the exits to this street or path network. Repeatable
    #[arg(long, value_name = "FILE", help_heading = "Layers and outdoors")]
    outdoor: Vec<PathBuf>,
    /// Link each exit to the nearest point on a line (edge) or to the nearest vertex (node) [default: edge]
    #[arg(long, value_name = "WHAT", value_parser = choice!(AnchorTo), help_heading = "Layers and outdoors")]
    anchor_to: Option<AnchorTo>,
    /// Maximum distance from an exit to the outdoor network [default: 50]
    #[arg(long, value_name = "METRES", help_heading = "Layers and outdoors")]
    max_anchor_distance: Option<f64>,

    /// The input's coordinate system, such as EPSG:25832
    #[arg(long, help_heading = "Overrides for detected values")]
    crs: Option<String>,
    /// Which coordinate comes first in the input [default: detected from its format and location]
    #[arg(long, value_name = "ORDER", value_parser = choice!(AxisOrder), help_heading = "Overrides for detected values")]
    axis_order: Option<AxisOrder>,
    /// The projected coordinate system of the output
    #[arg(long, value_name = "CRS", help_heading = "Overrides for detected values")]
    to_crs: Option<String>,
    /// The unit of the input's coordinates
    #[arg(long, value_name = "UNIT", value_parser = choice!(Units), help_heading = "Overrides for detected values")]
    units: Option<Units>,
    /// The paper scale of a drawing, such as 1:200 [default: detected]
    #[arg(long, value_name = "SCALE", help_heading = "Overrides for detected values")]
    drawing_scale: Option<String>,
    /// The code page of text that is not Unicode, such as shift_jis [default: guessed]
    #[arg(long, value_name = "NAME", help_heading = "Overrides for detected values")]
    encoding: Option<String>,
    /// Snap together outlines that are closer than this [default: 0.02]
    #[arg(long, value_name = "METRES", help_heading = "Overrides for detected values")]
    tolerance: Option<f64>,
    /// Maximum gap between two rooms that is treated as a wall [default: 0.75]
    #[arg(long, value_name = "METRES", help_heading = "Overrides for detected values")]
    max_wall: Option<f64>,
    /// Thickness of generated walls [default: that of the other walls, or 0.2]
    #[arg(long, value_name = "METRES", help_heading = "Overrides for detected values")]
    wall_thickness: Option<f64>,
    /// Floor-to-floor height for plans with no elevations [default: 3]
    #[arg(long, value_name = "METRES", help_heading = "Overrides for detected values")]
    storey_height: Option<f64>,
    /// Elevation of the ground floor; doors above it are not exits [default: guessed]
    #[arg(
        long,
        value_name = "METRES",
        allow_hyphen_values = true,
        help_heading = "Overrides for detected values"
    )]
    ground_height: Option<f64>,

    #[command(flatten)]
    georeference: Georeference,
}

impl Inputs {
    /// The options of the config file, overridden by the command line and then by `adjust`.
    pub fn options(&self, adjust: impl FnOnce(&mut Options)) -> Result<Options, Error> {
        let mut options =
            self.config.as_ref().map_or_else(|| Ok(Options::default()), roomgraph::read_config)?;
        // An argument that is given replaces the option of the same name.
        macro_rules! replace {
            (values: $($value:ident)*; optional: $($optional:ident)*; lists: $($list:ident)*) => {
                $(options.$value = self.$value.clone().unwrap_or(options.$value);)*
                $(options.$optional = self.$optional.clone().or(options.$optional);)*
                $(if !self.$list.is_empty() { options.$list = self.$list.clone(); })*
            };
        }
        replace! {
            values: page ids indoorgml doors walls geometry max_cell_length profile anchor_to
                max_anchor_distance tolerance max_wall storey_height;
            optional: corrections previous subdivide time crs axis_order to_crs units encoding
                drawing_scale wall_thickness ground_height;
            lists: join graph layer outdoor
        }
        options.strict |= self.strict;
        options.infer_doors |= self.infer_doors;
        options.objects |= self.objects;
        options.corrections_beside &= !self.no_corrections_beside;
        options.egress_profile = self.profile.clone().or(options.egress_profile);
        if !self.attributes.is_empty() {
            options.page_attributes =
                self.attributes.iter().map(|name| name.trim().to_owned()).collect();
        }
        // Only route queries and pages need furniture.
        (options.furniture, options.for_page) = (false, false);
        if !self.layer.is_empty() {
            options.layer_class.retain(|name, _| {
                self.layer.iter().any(|layer| layer.split('=').next() == Some(name))
            });
        }
        options.layer_class.extend(self.layer_class.iter().cloned());
        self.georeference.apply(&mut options.placement);
        adjust(&mut options);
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
    numbers.and_then(|all| all.try_into().ok()).ok_or("expected three numbers, such as 4,-2.5,0")
}

/// Georeferencing for a plan in local coordinates.
#[derive(Args)]
#[command(next_help_heading = "Georeferencing")]
struct Georeference {
    /// A point of the plan and its geographic position. Without "X,Y=", the point is the plan's origin
    #[arg(long, value_name = "X,Y=LON,LAT", allow_hyphen_values = true)]
    reference_point: Option<String>,
    /// Rotate the plan anticlockwise about the reference point
    #[arg(long, value_name = "DEGREES", allow_hyphen_values = true)]
    rotation: Option<f64>,
    /// Scale the plan about the reference point
    #[arg(long, value_name = "FACTOR")]
    scale: Option<f64>,
    /// Move the plan by these metres, after rotating and scaling it
    #[arg(long, value_name = "EAST,NORTH,UP", allow_hyphen_values = true, value_parser = triple)]
    translation: Option<[f64; 3]>,
    /// Fit the plan to two or more points with known positions, in place of --reference-point. Repeatable
    #[arg(long, value_name = "X,Y=LON,LAT", allow_hyphen_values = true)]
    control_point: Vec<String>,
    /// The coordinate system of those positions [default: WGS 84]
    #[arg(long, value_name = "CRS")]
    earth_crs: Option<String>,
}

impl Georeference {
    /// Points on the command line replace those in the config file.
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
