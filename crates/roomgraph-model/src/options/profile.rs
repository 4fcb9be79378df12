//! A user's definition of who travels, and what they can pass.

use serde::Deserialize;

/// A user-defined profile. Unset values are taken from the built-in profile of the same name, or
/// otherwise from `walk`.
#[derive(Clone, Debug, Default, PartialEq, Deserialize)]
#[serde(default, deny_unknown_fields, rename_all = "kebab-case")]
#[non_exhaustive]
pub struct Profile {
    /// The least clear width of doors and passages, in metres.
    pub min_width: Option<f64>,
    /// The greatest slope, as rise over run: 0.06 is 6%.
    pub max_slope: Option<f64>,
    /// The highest step between two floors, in metres.
    pub max_step: Option<f64>,
    /// Whether stairs can be taken.
    pub stairs: Option<bool>,
    /// Whether escalators can be taken.
    pub escalators: Option<bool>,
    /// Whether lifts can be taken.
    pub elevators: Option<bool>,
    /// Whether restricted spaces and doors may be passed.
    pub restricted: Option<bool>,
    /// Whether to avoid what the input marks as unfit for wheelchairs.
    pub wheelchair: Option<bool>,
    /// Whether it is an evacuation: emergency doors may be passed, and neither locked doors nor
    /// doubtful exits.
    pub emergency: Option<bool>,
    /// On the level, in metres per second. This and the next three are measured in plan.
    pub speed: Option<f64>,
    /// On stairs.
    pub stairs_speed: Option<f64>,
    /// On ramps.
    pub ramp_speed: Option<f64>,
    /// On escalators.
    pub escalator_speed: Option<f64>,
    /// In a lift, in metres of height per second, with its stops.
    pub elevator_speed: Option<f64>,
    /// The seconds that one waits for a lift.
    pub elevator_wait: Option<f64>,
    /// How many times its length the way through another room counts, when a route is chosen.
    pub room_factor: Option<f64>,
}

/// The names of the profiles that need no definition.
pub const BUILT_IN: [&str; 4] = ["walk", "wheelchair", "visitor", "evacuation"];
