//! Who is on the way, and what they can pass.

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
    pub time: Option<Time>,
}

const BUILT_IN: [&str; 2] = ["walk", "wheelchair"];

/// A wheelchair's least width (m), greatest slope, and highest step (m). The step allows for a
/// threshold, and for floors that are modelled with and without their finish.
const WHEELCHAIR: [f64; 3] = [0.8, 1.0 / 12.0, 0.06];

impl Traveller {
    pub fn new(options: &Options) -> Result<Self, Error> {
        let name = &options.profile;
        let built_in = || BUILT_IN.contains(&name.as_str()).then(Profile::default);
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
            ("min-width", own.min_width, 5.0),
            ("max-slope", own.max_slope, 1.0),
            ("max-step", own.max_step, 2.0),
        ];
        for (key, value, most) in limits {
            if let Some(value) = value.filter(|value| !(0.0..=most).contains(value)) {
                return Err(Error::new(format!(
                    "{key} of profile {name:?} is {value}, but must be from 0 to {most}"
                )));
            }
        }
        let time = |text: &String| {
            Time::parse(text).ok_or_else(|| {
                Error::new(format!("time is {text:?}, but must be like 2026-03-02T09:30"))
            })
        };
        let wheels = name == "wheelchair";
        let [width, slope, step] =
            if wheels { WHEELCHAIR } else { [0.0, f64::INFINITY, f64::INFINITY] };
        Ok(Self {
            min_width: own.min_width.unwrap_or(width),
            max_slope: own.max_slope.unwrap_or(slope),
            max_step: own.max_step.unwrap_or(step),
            stairs: own.stairs.unwrap_or(!wheels),
            escalators: own.escalators.unwrap_or(!wheels),
            elevators: own.elevators.unwrap_or(true),
            restricted: own.restricted.unwrap_or(false),
            wheelchair: own.wheelchair.unwrap_or(wheels),
            time: options.time.as_ref().map(time).transpose()?,
        })
    }
}
