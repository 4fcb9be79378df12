//! The options that take one of a few named values.

use crate::Error;
use serde::Deserialize;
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
        /// Walkable paths from door to door. It is added to the other graphs, in the tables and GraphML.
        Routing "routing",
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
        /// Walls are not cells.
        Thin "thin",
        /// Walls and doors are cells.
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
    /// Which coordinate of a point comes first in an input.
    AxisOrder {
        /// The easting or longitude.
        EastingFirst "easting-first",
        /// The northing or latitude.
        NorthingFirst "northing-first",
    }
}

choice! {
    /// The version of IndoorGML to write.
    Version {
        /// IndoorGML 1.0.3.
        V1_0 "1.0",
        /// IndoorGML 1.1, which adds levels.
        V1_1 "1.1",
        /// IndoorGML 2.0, in its draft XML encoding.
        V2_0 "2.0",
    }
}

choice! {
    /// What a layer is about.
    LayerClass {
        /// The physical structure of the building.
        Topographic "topographic",
        /// The coverage of Wi-Fi, beacons and the like.
        Sensor "sensor",
        /// Zones that people have agreed on, such as tenancies.
        Logical "logical",
        /// The reach of RFID or other tags.
        Tags "tags",
    }
}

choice! {
    /// What an exit is tied to on a line of the outdoor network.
    AnchorTo {
        /// Its nearest point.
        Edge "edge",
        /// Its nearest vertex.
        Node "node",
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

choice! {
    /// What the ids of IndoorGML and of the tables are made from.
    Ids {
        /// The position in the model, counted from 1.
        Position "position",
        /// The key, so that they do not change when other features are edited.
        Stable "stable",
    }
}

choice! {
    /// Who a web page is for.
    Page {
        /// Those who inspect and correct the model.
        Full "full",
        /// The public: read-only, with routes and without diagnostics or ids.
        Visitor "visitor",
    }
}

choice! {
    /// What a route minimises.
    Measure {
        /// Metres.
        Length "length",
        /// Seconds.
        Time "time",
    }
}
