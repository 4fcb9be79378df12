//! The result of an egress analysis.

use crate::answers::route::Route;
use crate::source::assumed::Assumption;
use crate::{Assumed, Fact};
use serde::{Deserialize, Serialize};
use std::collections::BTreeMap;

/// The way out of one room, corridor, stair or lift. Lengths are metres.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct RoomAnalysis {
    /// The id of its feature.
    #[serde(rename = "ref")]
    pub id: Option<String>,
    /// Its key.
    pub key: String,
    /// Its name.
    pub name: Option<String>,
    /// Its room number.
    pub number: Option<String>,
    /// The label of its level.
    pub level: String,
    /// Such as `corridor`.
    #[serde(rename = "type")]
    pub kind: &'static str,
    /// Whether the profile gets into it from outside.
    pub reachable: bool,
    /// The smallest set of obstacles that stops the profile from leaving it or reaching it.
    pub blocked_by: Option<String>,
    /// The walk from its farthest point to the nearest exit.
    pub egress: Option<f64>,
    /// That exit, by its id, or else its name or place.
    pub exit: Option<String>,
    /// The common path of travel: the walk from its most remote point to where two separate ways to
    /// two exits begin.
    pub common_path: Option<f64>,
    /// How many ways lead outside that share no door, passage, flight or stretch of corridor.
    pub ways_out: usize,
    /// The farthest point, in the output's coordinates.
    pub farthest: Option<[f64; 3]>,
    /// Whether that walk takes a lift.
    pub by_elevator: bool,
    /// Whether it is one of the places that are closed.
    pub closed: bool,
    /// The walk from its farthest point to the door of the nearest enclosed stair that leads outside.
    pub stair_distance: Option<f64>,
    /// That stair, by its id, or else its name or place.
    pub stair: Option<String>,
    /// The least clear width of the doors on its way out, leaving out those whose width is assumed.
    pub narrowest_door: Option<f64>,
    /// `pass` or `fail` against the greatest distance allowed. Stairs, lifts and closed spaces have
    /// none, and no space has without such a limit.
    pub result: Option<&'static str>,
    /// Whether these answers depend on no assumed fact.
    pub verified: bool,
    /// The assumed facts that they depend on.
    pub assumes: Vec<Assumption>,
    /// Its values in the columns of joined tables, as text.
    pub attributes: BTreeMap<String, String>,
    #[doc(hidden)]
    #[serde(skip)]
    pub cell: usize,
}

/// What depends on one door or exit.
#[derive(Clone, Debug, Default, Serialize)]
#[non_exhaustive]
pub struct DoorAnalysis {
    /// The id of its feature.
    #[serde(rename = "ref")]
    pub id: Option<String>,
    /// Its key.
    pub key: String,
    /// Its name.
    pub name: Option<String>,
    /// The label of its level.
    pub level: String,
    /// `door`, `opening` or `exit`.
    #[serde(rename = "type")]
    pub kind: &'static str,
    /// The rooms that have no way out without it, by their ids, or else their names or places.
    pub rooms: Vec<String>,
    /// Their floor area in square metres.
    pub area: f64,
    /// Its clear width. It is a default if `assumed` says so.
    pub width: Option<f64>,
    /// What is assumed of it.
    pub assumed: Assumed,
    /// A thin door, or a face of a thick one.
    #[doc(hidden)]
    #[serde(skip)]
    pub boundary: usize,
}

/// The figures of one building. Lengths are metres.
#[derive(Clone, Debug, Default, PartialEq, Serialize, Deserialize)]
#[non_exhaustive]
pub struct BuildingAnalysis {
    /// Its name. Empty if the model is one building that has none.
    pub building: String,
    /// The input with its first room.
    pub input: String,
    /// Its trust verdict: `sound`, `doubtful` or `implausible`. In a batch, `failed` if there is no result.
    pub trust: String,
    /// The number of its levels.
    pub levels: usize,
    /// The number of its rooms, corridors, stairs and lifts.
    pub spaces: usize,
    /// Their floor area in square metres.
    pub area: f64,
    /// How many of them the profile can reach from outside.
    pub reachable: usize,
    /// How many have an egress route.
    pub with_egress: usize,
    /// How many have two or more independent ones.
    pub with_two_ways: usize,
    /// The longest egress route.
    pub longest_egress: Option<f64>,
    /// How many rooms fail the egress limit, if there is one.
    pub failing: Option<usize>,
    /// For how many spaces the answers depend on assumed facts.
    pub unverified: usize,
}

/// An assumed fact that is worth checking on site.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Unverified {
    /// The key of the door or space.
    pub key: String,
    /// What is assumed of it.
    pub fact: Fact,
    /// Its kind, id, name and level, in words.
    pub description: String,
    /// The number of spaces whose answers depend on it.
    pub rooms: usize,
}

impl Unverified {
    #[doc(hidden)]
    pub fn new(Assumption { key, fact }: Assumption, description: String, rooms: usize) -> Self {
        Self { key, fact, description, rooms }
    }
}

/// Its cells and boundaries are those of [`crate::IndoorModel::undivided`].
#[derive(Clone, Debug, Serialize)]
pub struct Analysis {
    /// The profile that comes in, and the one that leaves.
    pub profile: String,
    pub egress_profile: String,
    pub max_egress: Option<f64>,
    pub buildings: Vec<BuildingAnalysis>,
    pub rooms: Vec<RoomAnalysis>,
    pub doors: Vec<DoorAnalysis>,
    /// Those that most spaces depend on come first.
    pub to_verify: Vec<Unverified>,
    /// The longest ways out, each with the position of its room.
    #[serde(skip)]
    pub paths: Vec<(usize, Route)>,
    /// With [`crate::Options::for_page`], those of the rooms that the page lists.
    #[serde(skip)]
    pub worst_paths: Vec<(usize, Route)>,
}

impl RoomAnalysis {
    /// Whether its way out is longer than the limit, or it has none.
    pub fn fails(&self) -> bool {
        self.result == Some("fail")
    }

    /// The kinds of fact in [`Self::assumes`].
    pub fn assumed(&self) -> Assumed {
        self.assumes.iter().fold(Assumed::NONE, |all, assumption| all | assumption.fact)
    }
}

impl Analysis {
    /// The width (m) of each of the five classes that a plan is coloured by: a round number.
    pub fn class_width(&self) -> f64 {
        let longest = self.rooms.iter().filter_map(|room| room.egress).fold(1.0, f64::max);
        let rough = self.max_egress.unwrap_or(longest) / 5.0;
        let round = 10f64.powf(rough.log10().floor());
        let width = [1.0, 2.0, 2.5, 5.0, 10.0]
            .into_iter()
            .map(|step| step * round)
            .find(|width| *width >= rough);
        if self.max_egress.is_some() { rough } else { width.unwrap_or(rough) }
    }

    /// From 0 to 4; 5 if it is over the limit, 6 if it has no way out, and 7 if the profile cannot get in.
    pub fn class(&self, room: &RoomAnalysis, width: f64) -> usize {
        match room.egress {
            None => 6,
            Some(egress) if self.max_egress.is_some_and(|most| egress > most) => 5,
            Some(_) if !room.reachable => 7,
            Some(egress) => ((egress / width) as usize).min(4),
        }
    }
}

/// The shortest or quickest way between two places.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub struct Trip {
    /// In metres.
    pub length: f64,
    /// With any waits for lifts.
    pub seconds: f64,
    /// The kinds of assumed fact that it depends on.
    pub assumed: Assumed,
}

impl Trip {
    #[doc(hidden)]
    pub fn new(length: f64, seconds: f64, assumed: Assumed) -> Self {
        Self { length, seconds, assumed }
    }
}
