//! What a corrections file states. Rooms and doors are named by text, and coordinates are the source's.

use crate::source::kind::Purpose;
use crate::source::rules::{Hours, OneWay, Restriction, Rules, Wheelchair};
use crate::{Assumed, CellKind, Code, Diagnostic, Fact, Role, Source};
use roomgraph_geometry::Xy;
use std::sync::Arc;

/// What stands for the open air in `connect` and `disconnect`.
pub const OUTSIDE: &str = "OUTSIDE";

/// One entry.
#[derive(Clone, Debug)]
pub struct Correction {
    /// Its file and line, with the id and name that it gives to what it makes.
    pub source: Arc<Source>,
    pub fix: Fix,
    pub set: Settings,
    /// Its `set` in words.
    pub set_text: String,
    /// The rooms that it names, or those at its door, as they were when it was written.
    pub was: Vec<(String, Option<Fingerprint>)>,
}

/// The widths (m) that an entry can give a door.
pub const WIDTHS: std::ops::RangeInclusive<f64> = 0.3..=100.0;

/// No room that an entry adds is smaller than this (m²).
pub const LEAST_AREA: f64 = 0.25;

/// What tells a room without an id from another that later lies at the same point.
#[derive(Clone, Debug, PartialEq)]
pub struct Fingerprint {
    pub name: Option<String>,
    /// In square metres.
    pub area: f64,
    /// The centroid, in the output's coordinates.
    pub centre: Xy,
}

#[derive(Clone, Debug)]
pub enum Fix {
    Room(String),
    Door(String),
    Remove(String),
    /// A door, and its new place.
    Move(String, Xy),
    Connect(Between, Option<CellKind>),
    Disconnect(Between),
    Merge(Vec<String>),
    Split(String, Vec<Vec<Xy>>),
    /// The exterior ring, then the holes.
    AddRoom(Vec<Vec<Xy>>),
    /// A point, or the points of its outline.
    AddDoor(Vec<Xy>),
    /// What [`crate::Options::infer_doors`] does.
    InferDoors,
}

/// Two rooms, or one and the outside.
#[derive(Clone, Debug)]
pub struct Between {
    pub room: String,
    pub other: Option<String>,
    pub at: Option<Xy>,
}

/// The attributes that an entry sets. Lengths are metres.
#[derive(Clone, Debug, Default)]
pub struct Settings {
    pub id: Option<String>,
    pub name: Option<String>,
    pub number: Option<String>,
    pub role: Option<Role>,
    pub purpose: Option<Purpose>,
    pub level: Option<String>,
    pub elevation: Option<f64>,
    pub height: Option<f64>,
    pub width: Option<f64>,
    pub exit: Option<bool>,
    pub restriction: Option<Restriction>,
    pub wheelchair: Option<Wheelchair>,
    pub step: Option<f64>,
    pub is_poi: Option<bool>,
    pub one_way: Option<Option<OneWay>>,
    pub hours: Option<Hours>,
    pub slope: Option<f64>,
    pub locomotion: Option<&'static str>,
}

impl Settings {
    /// A feature with these attributes in place of its own.
    pub fn over(&self, old: &Source) -> Source {
        let stated = old.rules.as_deref().cloned().unwrap_or_default();
        let rules = Rules {
            restriction: self.restriction.unwrap_or(stated.restriction),
            wheelchair: self.wheelchair.or(stated.wheelchair),
            step: self.step.or(stated.step),

            is_poi: self.is_poi.unwrap_or(stated.is_poi),
            one_way: self.one_way.clone().unwrap_or(stated.one_way),
            hours: self.hours.clone().or(stated.hours),
            slope: self.slope.or(stated.slope),
            locomotion: self.locomotion.or(stated.locomotion),
            ..stated
        };
        let is_renamed = self.name.is_some() && self.name != old.name;
        Source {
            id: self.id.clone().or(old.id.clone()),
            name: self.name.clone().or(old.name.clone()),
            former_name: (old.former_name.clone())
                .or(is_renamed.then(|| old.name.as_deref().unwrap_or_default().into())),
            number: self.number.clone().or(old.number.clone()),
            rules: (rules != Rules::default()).then(|| Box::new(rules)),
            has_row_id: old.has_row_id && self.id.is_none(),
            stored_key: old.stored_key.clone().filter(|_| self.id.is_none()),
            assumed: self.remaining(old.assumed),
            ..old.clone()
        }
    }

    /// The facts that are still assumed once these attributes are stated.
    pub fn remaining(&self, assumed: Assumed) -> Assumed {
        let floor = Assumed::when(self.elevation.is_some(), Assumed::ELEVATION - Fact::Height);
        let assumed = assumed - floor;
        let has_heights = self.height.is_some() && !assumed.contains(Assumed::ELEVATION);
        assumed
            - Assumed::when(has_heights, Fact::Height)
            - Assumed::when(self.width.is_some(), Fact::Width)
            - Assumed::when(self.level.is_some(), Fact::Level)
            - Assumed::when(self.role.is_some(), Fact::Stairs)
            - Assumed::when(self.exit == Some(true), Fact::Exit | Fact::Door)
    }
}

impl Correction {
    /// What it did, or why it does not apply.
    pub fn account(&self, outcome: Result<String, String>) -> Diagnostic {
        let mut note = match outcome {
            Ok(done) => Diagnostic::new(Code::Corrected, done),
            Err(cause) => Diagnostic::new(
                Code::CorrectionUnmatched,
                format!("this correction does not apply: {cause}"),
            ),
        };
        // The words are added once the model is complete.
        note.entry = Some(String::new());
        note.about(&Source::new(self.source.file.clone(), self.source.place, None, None))
    }
}
