//! Checks the values of the options.

use super::profile::{BUILT_IN, Profile};
use super::{CadFloor, Doors, Graph, Options, Walls};
use crate::Error;
use crate::indoor::Layer;
use crate::source::rules::Time;
use itertools::Itertools;

impl Options {
    /// By what factor the building is larger than its drawing, if that is stated.
    #[doc(hidden)]
    pub fn scale_factor(&self) -> Result<Option<f64>, Error> {
        let factor = |text: &String| {
            let sides = text.split(':').map(|side| side.trim().parse::<f64>().ok()).collect_tuple();
            let factor = sides.and_then(|(paper, ground)| Some(ground? / paper?));
            factor.filter(|factor| (1e-3..=1e6).contains(factor)).ok_or_else(|| {
                Error::new(format!("drawing-scale is {text:?}, but must be like 1:200"))
            })
        };
        self.drawing_scale.as_ref().map(factor).transpose()
    }

    /// Checks that the values make sense, alone and together.
    pub fn validate(&self) -> Result<(), Error> {
        self.imdf.validate()?;
        self.scale_factor()?;
        let lengths = [
            ("tolerance", Some(self.tolerance), 0.002, 0.5),
            ("max-wall", Some(self.max_wall), self.tolerance, 5.0),
            ("wall-thickness", self.wall_thickness, 0.02, self.max_wall),
            ("storey-height", Some(self.storey_height), 2.0, 50.0),
            ("ground-height", self.ground_height, -10_000.0, 10_000.0),
            ("max-cell-length", Some(self.max_cell_length), 1.5, 1000.0),
            ("max-egress", self.max_egress, 0.1, 100_000.0),
            ("clearance", Some(self.clearance), 0.0, 5.0),
            ("max-anchor-distance", Some(self.max_anchor_distance), 0.1, 5000.0),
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

        if self.requires_anchors && self.wants_anchors() && self.doors == Doors::Thin {
            return Err(Error::new(ANCHORS_NEED_THICK_DOORS));
        }
        if !self.facing.is_finite() {
            return Err(Error::new("facing must be a number of degrees"));
        }
        for (i, CadFloor { level, window, origin }) in self.cad_floors.iter().enumerate() {
            let is_finite = window.iter().chain(origin.iter().flatten()).all(|v| v.is_finite());
            let fault = match () {
                () if !is_finite => "has a coordinate that is no number",
                () if window[0] == window[2] || window[1] == window[3] => "has an empty window",
                () if self.cad_floors[..i].iter().any(|other| other.level == *level) => {
                    "comes twice"
                }
                () => continue,
            };
            return Err(Error::new(format!("in cad-floors, the level {level:?} {fault}")));
        }
        self.layer_files()?;
        self.placement.validate()?;
        for (name, placement) in &self.placements {
            let in_it = |cause: &dyn std::fmt::Display| {
                Error::new(format!("in the placement of {name:?}: {cause}"))
            };
            placement.validate().map_err(|error| in_it(&error))?;
            placement
                .pairs()?
                .first()
                .ok_or_else(|| in_it(&"give a reference point or control points"))?;
        }
        self.profile_named(&self.profile)?;
        self.profile_named(self.profile_for_egress())?;
        self.time_of_travel().map(drop)
    }

    /// The definition of a profile. That of a built-in one is empty unless the user has changed it.
    #[doc(hidden)]
    pub fn profile_named(&self, name: &str) -> Result<Profile, Error> {
        let built_in = || BUILT_IN.contains(&name).then(Profile::default);
        let profile = self.profiles.get(name).cloned().or_else(built_in).ok_or_else(|| {
            let known = BUILT_IN
                .into_iter()
                .chain(self.profiles.keys().map(String::as_str))
                .unique()
                .join(", ");
            Error::new(format!("profile is {name:?}, which is not one of {known}"))
        })?;
        let limits = [
            ("min-width", profile.min_width, 0.0, 5.0),
            ("max-slope", profile.max_slope, 0.0, 1.0),
            ("max-step", profile.max_step, 0.0, 2.0),
            ("speed", profile.speed, 0.05, 10.0),
            ("stairs-speed", profile.stairs_speed, 0.05, 10.0),
            ("ramp-speed", profile.ramp_speed, 0.05, 10.0),
            ("escalator-speed", profile.escalator_speed, 0.05, 10.0),
            ("elevator-speed", profile.elevator_speed, 0.05, 20.0),
            ("elevator-wait", profile.elevator_wait, 0.0, 3600.0),
            ("room-factor", profile.room_factor, 1.0, 100.0),
        ];
        for (key, value, least, most) in limits {
            if let Some(value) = value.filter(|value| !(least..=most).contains(value)) {
                return Err(Error::new(format!(
                    "{key} of profile {name:?} is {value}, but must be from {least} to {most}"
                )));
            }
        }
        Ok(profile)
    }

    /// [`Self::time`], parsed.
    #[doc(hidden)]
    pub fn time_of_travel(&self) -> Result<Option<Time>, Error> {
        let unreadable =
            |text| Error::new(format!("time is {text:?}, but must be like 2026-03-02T09:30"));
        self.time.as_ref().map(|text| Time::parse(text).ok_or_else(|| unreadable(text))).transpose()
    }

    /// The name and the file of each entry of [`Self::layer`].
    #[doc(hidden)]
    pub fn layer_files(&self) -> Result<Vec<(&str, &str)>, Error> {
        let mut files = Vec::new();
        for entry in &self.layer {
            let parts =
                entry.split_once('=').filter(|(name, file)| !name.is_empty() && !file.is_empty());
            let (name, file) = parts
                .ok_or_else(|| Error::new(format!("layer is {entry:?}, but must be NAME=FILE")))?;
            check_layer_name(name)?;
            files.push((name, file));
        }
        Ok(files)
    }
}

pub const ANCHORS_NEED_THICK_DOORS: &str = "an outdoor network needs thick doors: an anchor is the node of an \
    exit's own cell, and a thin door has none (OGC 19-004, 5.2). Set --doors thick";

pub fn check_layer_name(name: &str) -> Result<(), Error> {
    match Graph::NAMES.contains(&name) || [Layer::SUBSPACE, Layer::OBJECTS].contains(&name) {
        true => Err(Error::new(format!(
            "the layer name {name:?} is that of a derived layer; choose another"
        ))),
        false => Ok(()),
    }
}
