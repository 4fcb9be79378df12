//! Who is on the way, and what they can pass.

use crate::pace::Pace;
use crate::rules::Time;
use crate::{Error, Options};
use serde::Deserialize;

/// A profile of one's own. What it leaves unset is as in the built-in profile of the same name,
/// or else as in `walk`.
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

const BUILT_IN: [&str; 4] = ["walk", "wheelchair", "visitor", "evacuation"];
/// The least clear width (m) of a way out. Anything narrower is a hatch.
const EGRESS_WIDTH: f64 = 0.6;

/// A visitor walks up to this many times as far to keep out of other people's rooms.
const VISITOR: f64 = 20.0;

/// A wheelchair's least width (m), greatest slope, and highest step (m). The step allows for a
/// threshold, and for floors that are modelled with and without their finish.
const WHEELCHAIR: [f64; 3] = [0.8, 1.0 / 12.0, 0.06];

impl Traveller {
    pub fn new(options: &Options) -> Result<Self, Error> {
        Self::named(&options.profile, options)
    }

    /// Every profile with its name, the chosen one first.
    pub fn all(options: &Options) -> Vec<(String, Self)> {
        let mut names = vec![&*options.profile];
        for name in BUILT_IN.into_iter().chain(options.profiles.keys().map(String::as_str)) {
            names.extend((!names.contains(&name)).then_some(name));
        }
        names
            .into_iter()
            .filter_map(|name| Some((name.to_owned(), Self::named(name, options).ok()?)))
            .collect()
    }

    pub fn named(name: &str, options: &Options) -> Result<Self, Error> {
        let built_in = || BUILT_IN.contains(&name).then(Profile::default);
        let own = options.profiles.get(name).cloned().or_else(built_in).ok_or_else(|| {
            let known: Vec<&str> = BUILT_IN
                .into_iter()
                .chain(
                    options
                        .profiles
                        .keys()
                        .map(String::as_str)
                        .filter(|name| !BUILT_IN.contains(name)),
                )
                .collect();
            Error::new(format!("profile is {name:?}, which is not one of {}", known.join(", ")))
        })?;
        let limits = [
            ("min-width", own.min_width, 0.0, 5.0),
            ("max-slope", own.max_slope, 0.0, 1.0),
            ("max-step", own.max_step, 0.0, 2.0),
            ("speed", own.speed, 0.05, 10.0),
            ("stairs-speed", own.stairs_speed, 0.05, 10.0),
            ("ramp-speed", own.ramp_speed, 0.05, 10.0),
            ("escalator-speed", own.escalator_speed, 0.05, 10.0),
            ("elevator-speed", own.elevator_speed, 0.05, 20.0),
            ("elevator-wait", own.elevator_wait, 0.0, 3600.0),
            ("room-factor", own.room_factor, 1.0, 100.0),
        ];
        for (key, value, least, most) in limits {
            if let Some(value) = value.filter(|value| !(least..=most).contains(value)) {
                return Err(Error::new(format!(
                    "{key} of profile {name:?} is {value}, but must be from {least} to {most}"
                )));
            }
        }
        let time = |text: &String| {
            Time::parse(text).ok_or_else(|| {
                Error::new(format!("time is {text:?}, but must be like 2026-03-02T09:30"))
            })
        };
        let (wheels, escapes) = (name == "wheelchair", name == "evacuation");
        let [width, slope, step] = match wheels {
            true => WHEELCHAIR,
            false => [if escapes { EGRESS_WIDTH } else { 0.0 }, f64::INFINITY, f64::INFINITY],
        };
        Ok(Self {
            min_width: own.min_width.unwrap_or(width),
            max_slope: own.max_slope.unwrap_or(slope),
            max_step: own.max_step.unwrap_or(step),
            stairs: own.stairs.unwrap_or(!wheels),
            escalators: own.escalators.unwrap_or(!wheels),
            elevators: own.elevators.unwrap_or(!escapes),
            restricted: own.restricted.unwrap_or(escapes),
            emergency: own.emergency.unwrap_or(escapes),
            wheelchair: own.wheelchair.unwrap_or(wheels),
            pace: Pace::of(&own),
            room_factor: own.room_factor.unwrap_or(if name == "visitor" { VISITOR } else { 1.0 }),
            time: options.time.as_ref().map(time).transpose()?,
        })
    }
}
