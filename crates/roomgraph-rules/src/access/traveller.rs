//! The built-in profiles, and the traveller that a profile describes.

use super::travel_time::Pace;
use itertools::Itertools;
use roomgraph_model::options::profile::BUILT_IN;
use roomgraph_model::source::rules::Time;
use roomgraph_model::{Error, Options};

/// The chosen profile with every value settled, and the time of travel.
#[derive(Clone, Debug)]
pub struct Traveller {
    pub min_width: f64,
    pub max_slope: f64,
    pub max_step: f64,
    pub stairs: bool,
    pub escalators: bool,
    pub elevators: bool,
    pub restricted: bool,
    pub wheelchair: bool,
    pub emergency: bool,
    pub time: Option<Time>,
    pub pace: Pace,
    pub room_factor: f64,
}

/// The least clear width (m) of a way out. Anything narrower is a hatch.
const EGRESS_WIDTH: f64 = 0.6;

/// A visitor walks up to this many times as far to keep out of other people's rooms.
const VISITOR: f64 = 20.0;

/// A wheelchair's least width (m), greatest slope, and highest step (m). The step allows for a
/// threshold, and for floors that are modelled with and without their finish.
const WHEELCHAIR: [f64; 3] = [0.8, 1.0 / 12.0, 0.06];

impl Traveller {
    /// In an evacuation, an occupant leaves a narrow spot by the gap through which they got there.
    pub fn squeezes(&self) -> bool {
        self.emergency && self.max_step.is_infinite()
    }

    pub fn new(options: &Options) -> Result<Self, Error> {
        Self::named(&options.profile, options)
    }

    /// Every profile with its name, the chosen one first.
    pub fn all(options: &Options) -> Vec<(String, Self)> {
        let defined = BUILT_IN.into_iter().chain(options.profiles.keys().map(String::as_str));
        let names = std::iter::once(&*options.profile).chain(defined).unique();
        names.filter_map(|name| Some((name.to_owned(), Self::named(name, options).ok()?))).collect()
    }

    pub fn named(name: &str, options: &Options) -> Result<Self, Error> {
        let (profile, time) = (options.profile_named(name)?, options.time_of_travel()?);
        let (wheels, escapes) = (name == "wheelchair", name == "evacuation");
        let [width, slope, step] = match wheels {
            true => WHEELCHAIR,
            false => [if escapes { EGRESS_WIDTH } else { 0.0 }, f64::INFINITY, f64::INFINITY],
        };
        Ok(Self {
            min_width: profile.min_width.unwrap_or(width),
            max_slope: profile.max_slope.unwrap_or(slope),
            max_step: profile.max_step.unwrap_or(step),
            stairs: profile.stairs.unwrap_or(!wheels),
            escalators: profile.escalators.unwrap_or(!wheels),
            elevators: profile.elevators.unwrap_or(!escapes),
            restricted: profile.restricted.unwrap_or(escapes),
            emergency: profile.emergency.unwrap_or(escapes),
            wheelchair: profile.wheelchair.unwrap_or(wheels),
            pace: Pace::of(&profile),
            room_factor: profile.room_factor.unwrap_or(if name == "visitor" {
                VISITOR
            } else {
                1.0
            }),
            time,
        })
    }
}
