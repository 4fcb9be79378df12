//! The options of a conversion.

use crate::Error;
use crate::profile::{Profile, Traveller};
use serde::Deserialize;
use std::collections::BTreeMap;
use std::str::FromStr;

/// An enum that is read from its lower-case names, on the command line and in config files.
macro_rules! choice {
    ($(#[$doc:meta])* $type:ident { $($(#[$attr:meta])* $variant:ident $name:literal,)* }) => {
        $(#[$doc])*
        #[derive(Clone, Copy, Debug, PartialEq, Eq, Deserialize)]
        #[non_exhaustive]
        pub enum $type {
            $($(#[$attr])* #[serde(rename = $name)] $variant,)*
        }

        impl $type {
            /// The names that [`FromStr`] reads.
            pub const NAMES: &[&str] = &[$($name),*];

            /// The name on the command line.
            pub fn name(self) -> &'static str {
                match self { $(Self::$variant => $name,)* }
            }
        }

        impl FromStr for $type {
            type Err = Error;
            fn from_str(name: &str) -> Result<Self, Error> {
                match name {
                    $($name => Ok(Self::$variant),)*
                    _ => Err(Error::new(format!("{name:?} is not one of {}", Self::NAMES.join(", ")))),
                }
            }
        }
    };
}

choice! {
    /// A graph to derive. Each is a layer with this name.
    Graph {
        /// Cells between which one can pass.
        Connectivity "connectivity",
        /// Cells that lie side by side, or one above the other.
        Adjacency "adjacency",
        /// Cells between which the chosen profile can pass.
        Accessibility "accessibility",
    }
}

choice! {
    /// Where the parts of subdivided corridors go.
    Subdivide {
        /// Into a further layer, named `subspace`.
        Layer "layer",
        /// Into the place of their corridors.
        Replace "replace",
    }
}

choice! {
    /// Whether doors are boundaries or cells.
    Doors {
        /// Thick where walls have thickness, thin where rooms touch.
        Auto "auto",
        /// Boundaries; rooms grow to the centre line of their walls.
        Thin "thin",
        /// Cells; rooms that touch are drawn back.
        Thick "thick",
    }
}

choice! {
    /// Whether walls are cells.
    Walls {
        /// They are not.
        Thin "thin",
        /// They are, and so are doors.
        Thick "thick",
    }
}

choice! {
    /// The geometry that cells and boundaries are written with.
    GeometryOutput {
        /// Solids.
        Solids "3d",
        /// Surfaces at floor height.
        Surfaces "2d",
        /// External references only.
        None "none",
    }
}

choice! {
    /// The unit of a plan's coordinates.
    Units {
        /// Longitude and latitude.
        Degrees "degrees",
        /// Metres.
        Metres "m",
        /// Centimetres.
        Centimetres "cm",
        /// Millimetres.
        Millimetres "mm",
        /// International feet.
        Feet "ft",
        /// Inches.
        Inches "in",
    }
}

choice! {
    /// The version of IndoorGML to write.
    Version {
        /// IndoorGML 1.0.3.
        V1_0 "1.0",
    }
}

impl Units {
    /// The unit's length in metres; degrees have none.
    pub fn metres(self) -> Option<f64> {
        match self {
            Self::Degrees => None,
            Self::Metres => Some(1.0),
            Self::Centimetres => Some(0.01),
            Self::Millimetres => Some(0.001),
            Self::Feet => Some(0.3048),
            Self::Inches => Some(0.0254),
        }
    }
}

/// How to convert. Start from [`Options::default`]; lengths are metres.
#[derive(Clone, Debug, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Options {
    /// The version to write.
    pub indoorgml: Version,
    /// The graphs to derive.
    pub graph: Vec<Graph>,
    /// The door model.
    pub doors: Doors,
    /// The wall model.
    pub walls: Walls,
    /// The geometry to write.
    pub geometry: GeometryOutput,
    /// Whether and how to split corridors.
    pub subdivide: Option<Subdivide>,
    /// The greatest length of a part of a corridor.
    pub max_cell_length: f64,
    /// Whether to give a room with no door one to a neighbouring corridor.
    pub infer_doors: bool,
    /// For the accessibility graph and routes: `walk`, `wheelchair`, or one of [`Self::profiles`].
    pub profile: String,
    /// Profiles of one's own, by name.
    pub profiles: BTreeMap<String, Profile>,
    /// When one travels, such as `2026-03-02T09:30`. Without it, opening hours close nothing.
    pub time: Option<String>,
    /// How far a route keeps from walls, where there is room.
    pub clearance: f64,
    /// The input's coordinate system, such as `EPSG:25832`, in place of the one that it states.
    pub crs: Option<String>,
    /// The projected system to write.
    pub to_crs: Option<String>,
    /// The unit of the input's coordinates, in place of a guess.
    pub units: Option<Units>,
    /// Outlines this close are meant to meet. The default is below any real partition.
    pub tolerance: f64,
    /// The widest gap between rooms that is still a wall.
    pub max_wall: f64,
    /// The thickness of walls that have to be made. By default, that of the building's other
    /// walls, or 0.2.
    pub wall_thickness: Option<f64>,
    /// From floor to floor, where a plan gives no elevations.
    pub storey_height: f64,
    /// Whether a warning fails the conversion.
    pub strict: bool,
    /// For each of `id`, `name`, `type`, `level` and the other meanings, the attribute that holds it.
    pub attributes: BTreeMap<String, String>,
    /// For each of the input's own categories, the type that it means, such as `corridor`.
    pub categories: BTreeMap<String, String>,
}

impl Default for Options {
    fn default() -> Self {
        Self {
            indoorgml: Version::V1_0,
            graph: vec![Graph::Connectivity],
            doors: Doors::Auto,
            walls: Walls::Thin,
            geometry: GeometryOutput::Solids,
            subdivide: None,
            max_cell_length: 6.0,
            infer_doors: false,
            profile: "walk".to_owned(),
            profiles: BTreeMap::new(),
            time: None,
            clearance: 0.3,
            crs: None,
            to_crs: None,
            units: None,
            tolerance: 0.02,
            max_wall: 0.75,
            wall_thickness: None,
            storey_height: 3.0,
            strict: false,
            attributes: BTreeMap::new(),
            categories: BTreeMap::new(),
        }
    }
}

impl Options {
    /// Checks that the values make sense, alone and together.
    pub fn validate(&self) -> Result<(), Error> {
        let lengths = [
            ("tolerance", Some(self.tolerance), 0.002, 0.5),
            ("max-wall", Some(self.max_wall), self.tolerance, 5.0),
            ("wall-thickness", self.wall_thickness, 0.02, self.max_wall),
            ("storey-height", Some(self.storey_height), 2.0, 50.0),
            ("max-cell-length", Some(self.max_cell_length), 1.5, 1000.0),
            ("clearance", Some(self.clearance), 0.0, 5.0),
        ];
        for (name, value, least, most) in lengths {
            if let Some(value) = value.filter(|value| !(least..=most).contains(value)) {
                return Err(Error::new(format!(
                    "{name} is {value}, but must be from {least} to {most} metres"
                )));
            }
        }
        if self.walls == Walls::Thick && self.doors == Doors::Thin {
            return Err(Error::new(
                "thick walls need thick doors: IndoorGML does not mix the two models",
            ));
        }
        if self.graph.is_empty() {
            return Err(Error::new("graph is empty: name at least one"));
        }
        Traveller::new(self).map(drop)
    }
}
