//! The passage facts: what a feature states about who may pass it, which way and when.
//!
//! This is their one table. A reader only translates its format into [`Rules`] and the feature's clear
//! width. Everything derived from the feature inherits them through its `Source`, the module
//! `access` of `roomgraph-rules` decides what they mean, and a writer translates them back.

use chrono::NaiveDateTime;
use opening_hours::OpeningHours;
use roomgraph_geometry::Xy;

/// A higher step (m) needs its unit, since a bare number may be meant in centimetres.
pub const BARE_STEP: f64 = 2.0;

#[derive(Clone, Debug, Default, PartialEq)]
pub struct Rules {
    pub restriction: Restriction,
    pub wheelchair: Option<Wheelchair>,
    /// The total rise (m) of the steps or the kerb at a door or on a level way; zero if it is stated to have none.
    pub step: Option<f64>,
    /// Whether a door is stated not to lead outside.
    pub is_interior: bool,
    pub door_type: Option<DoorType>,
    /// None for what is built and in use.
    pub construction: Option<Construction>,
    pub one_way: Option<OneWay>,
    /// The ids of the spaces that a space is stated to be joined to.
    pub leads_to: Vec<String>,
    pub hours: Option<Hours>,
    /// The rise for each metre.
    pub slope: Option<f64>,
    /// Whether it is stated to be a point of interest.
    pub is_poi: bool,
    /// One of [`LOCOMOTIONS`].
    pub locomotion: Option<&'static str>,
}

impl Rules {
    /// The stated facts as the attributes of a plan, which a reader takes back to the same facts. The
    /// direction is left out, since the derivation has made a [`Flow`] of it.
    pub fn attributes(&self) -> impl Iterator<Item = (&'static str, String)> {
        let number = |value: f64| ((value * 1e4).round() / 1e4).to_string();
        let restriction = Some(self.restriction).filter(|&stated| stated != Restriction::Public);
        let facts = [
            ("access", restriction.map(|stated| stated.name().to_owned())),
            ("wheelchair", self.wheelchair.map(|stated| stated.name().to_owned())),
            ("step", self.step.map(|step| number(step) + if step > BARE_STEP { " m" } else { "" })),
            ("hours", self.hours.as_ref().map(|hours| hours.text.clone())),
            ("slope", self.slope.map(|slope| number(slope * 100.0) + "%")),
            ("doortype", self.door_type.map(|stated| stated.name().to_owned())),
            ("constructionstatus", self.construction.map(|stated| stated.name().to_owned())),
        ];
        facts.into_iter().filter_map(|(name, value)| Some((name, value?)))
    }

    /// Whether nobody can pass it.
    pub fn is_closed(&self) -> bool {
        self.restriction == Restriction::Closed || self.construction.is_some()
    }
}

/// How a door opens.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum DoorType {
    Swinging,
    Sliding,
    Folding,
    Shutter,
    Revolving,
    Turnstile,
}

impl DoorType {
    /// The value of the attribute `door_type` that states it.
    pub fn name(self) -> &'static str {
        ["swinging", "sliding", "folding", "shutter", "revolving", "turnstile"][self as usize]
    }

    /// Whether it stops a wheelchair, unless the door is stated to be accessible.
    pub fn stops_wheelchairs(self) -> bool {
        matches!(self, Self::Revolving | Self::Turnstile)
    }
}

/// Why a feature is not there to be used.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Construction {
    Planned,
    UnderConstruction,
    Demolished,
}

impl Construction {
    /// The value of the attribute `construction_status` that states it.
    pub fn name(self) -> &'static str {
        ["planned", "under construction", "demolished"][self as usize]
    }
}

/// Who may pass, from the weakest restriction to the strongest.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord)]
pub enum Restriction {
    #[default]
    Public,
    /// Only in an emergency.
    Emergency,
    /// Only staff, or others with a permission.
    Staff,
    /// Locked, or `access=no`: it cannot be relied on for escape.
    Locked,
    /// Out of service for everyone.
    Closed,
}

impl Restriction {
    /// The value of the attribute `access` that states it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Public => "public",
            Self::Emergency => "emergency",
            Self::Staff => "restricted",
            Self::Locked => "no",
            Self::Closed => "closed",
        }
    }

    /// Whether it excludes the public, but not everyone.
    pub fn is_partial(self) -> bool {
        !matches!(self, Self::Public | Self::Closed)
    }
}

/// How fit a feature is stated to be for wheelchairs.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Wheelchair {
    Yes,
    Limited,
    No,
}

impl Wheelchair {
    /// The value of the attribute `wheelchair` that states it.
    pub fn name(self) -> &'static str {
        match self {
            Self::Yes => "yes",
            Self::Limited => "limited",
            Self::No => "no",
        }
    }
}

/// The ways of moving that IndoorGML 2.0 names.
pub const LOCOMOTIONS: [&str; 4] = ["Walking", "Rolling", "Flying", "Unspecified"];

/// The only direction in which a door, a flight or a level space may be passed.
#[derive(Clone, Debug, PartialEq)]
pub enum OneWay {
    Up,
    Down,
    /// Out of the building, or into it.
    Out,
    In,
    /// As a line through the wall is drawn; from left to right of a line along the wall.
    Forward,
    Backward,
    /// Along this line, in the coordinates of the model. The derivation makes it of a line's direction.
    Along(Vec<Xy>),
    /// Into the room with this id or name. A space with this rule is left only towards that room.
    Into(String),
    /// Out of the room with this id or name. A space with this rule is entered only from that room.
    OutOf(String),
    /// Out of the building, if it is an exit; else it is two-way.
    OutIfExit,
}

/// Opening hours in OpenStreetMap's notation.
#[derive(Clone, Debug, PartialEq)]
pub struct Hours {
    pub text: String,
    parsed: OpeningHours,
}

impl Hours {
    pub fn parse(text: &str) -> Option<Self> {
        Some(Self { text: text.to_owned(), parsed: text.parse().ok()? })
    }

    /// Hours that are "unknown", such as by appointment, do not close anything.
    pub fn is_closed(&self, time: Time) -> bool {
        self.parsed.is_closed(time.0)
    }
}

/// A date and time on the building's clock.
#[derive(Clone, Copy, Debug)]
pub struct Time(NaiveDateTime);

impl Time {
    /// Reads `2026-03-02T09:30`, also with a space or with seconds.
    pub fn parse(text: &str) -> Option<Self> {
        let text = text.trim().replace(' ', "T");
        let read = |format| NaiveDateTime::parse_from_str(&text, format).ok();
        ["%Y-%m-%dT%H:%M", "%Y-%m-%dT%H:%M:%S"].into_iter().find_map(read).map(Self)
    }
}

/// The directions in which a boundary may be crossed.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq)]
pub enum Flow {
    #[default]
    Both,
    /// Only from its first cell.
    Forward,
    /// Only into its first cell.
    Backward,
}

impl Flow {
    /// From whether one may pass forwards, and backwards.
    pub fn of(passes: [bool; 2]) -> Self {
        match passes {
            [true, false] => Self::Forward,
            [false, true] => Self::Backward,
            _ => Self::Both,
        }
    }
}
