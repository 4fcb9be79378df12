//! Travel times on floors, flights and lifts.

use roomgraph_geometry::Xyz;
use roomgraph_geometry::primitives::vector::plan_length;
use roomgraph_model::indoor::{Climb, Edge, Layer};
use roomgraph_model::options::profile::Profile;
use roomgraph_model::{BoundaryKind, CellKind, IndoorModel};

/// The run for each metre of rise: steps of 0.17 by 0.29 m, 30 degrees, and 1 in 12.
const STAIRS: f64 = 0.29 / 0.17;
const ESCALATOR: f64 = 1.732;
const RAMP: f64 = 12.0;

/// The length in plan of a flight that has the usual pitch.
pub fn usual_run(kind: CellKind, rise: f64) -> f64 {
    rise * match kind {
        CellKind::Elevator => 0.0,
        CellKind::Escalator => ESCALATOR,
        CellKind::Ramp => RAMP,
        _ => STAIRS,
    }
}

/// Speeds are metres per second in plan; a lift's speed is vertical.
#[derive(Clone, Copy, Debug)]
pub struct Pace {
    pub level: f64,
    stairs: f64,
    ramp: f64,
    escalator: f64,
    elevator: f64,
    /// In seconds.
    pub wait: f64,
}

impl Pace {
    /// What the profile leaves unset is a default of OpenTripPlanner 2, as `docs/routes.md` tells.
    pub fn of(profile: &Profile) -> Self {
        let level = profile.speed.unwrap_or(1.33);
        Self {
            level,
            stairs: profile.stairs_speed.unwrap_or(level / 3.0),
            ramp: profile.ramp_speed.unwrap_or(level),
            escalator: profile.escalator_speed.unwrap_or(0.45),
            elevator: profile.elevator_speed.unwrap_or(3.0 / 20.0),
            wait: profile.elevator_wait.unwrap_or(90.0),
        }
    }

    /// The speeds of the profile that the model was derived for.
    pub fn of_model(model: &IndoorModel) -> Self {
        Self::of(model.options.profiles.get(&model.options.profile).unwrap_or(&Profile::default()))
    }

    /// The speed across a cell of this kind. A stair that leads to no other floor is all steps. In one
    /// that does, the flight is timed separately, and the rest is a landing.
    pub fn across(&self, kind: CellKind, has_flight: bool) -> f64 {
        match kind {
            CellKind::Ramp => self.ramp,
            CellKind::Stairs if !has_flight => self.stairs,
            CellKind::Escalator if !has_flight => self.escalator,
            _ => self.level,
        }
    }

    fn climbing(&self, kind: CellKind, run: f64, rise: f64) -> f64 {
        match kind {
            CellKind::Elevator => rise / self.elevator,
            _ => run / self.across(kind, false),
        }
    }

    /// The seconds up or down a flight or a shaft, with no wait.
    pub fn on_flight(&self, kind: CellKind, line: &[Xyz]) -> f64 {
        let rise = line.first().zip(line.last()).map_or(0.0, |(a, b)| (b.z - a.z).abs());
        self.climbing(kind, plan_length(line), rise)
    }

    /// The metres and the seconds along an edge, with its flight. Half the wait for a lift lies on
    /// the edge into it, and half on that out of it. Nothing for an edge through a wall.
    pub fn on_edge(&self, model: &IndoorModel, layer: &Layer, edge: &Edge) -> Option<[f64; 2]> {
        let way = Some(model.boundary(edge.boundary)).filter(|way| way.kind.is_passable())?;
        let [a, b] = edge.ends.map(|end| layer.nodes[end.0]);
        let cells = [a, b].map(|node| model.cell(node.cell));
        let boards = (cells[0].kind == CellKind::Elevator) != (cells[1].kind == CellKind::Elevator);
        let is_flight = matches!(way.kind, BoundaryKind::Vertical(_));
        let wait = if boards && !is_flight { self.wait / 2.0 } else { 0.0 };
        if let Some(&Climb { kind, length, run, rise, level }) = edge.climb.as_deref() {
            return Some([length, self.climbing(kind, run, rise) + level / self.level + wait]);
        }
        let level = if model.is_logical { edge.weight() } else { plan_length(&edge.line) };
        let BoundaryKind::Vertical(kind) = way.kind else {
            return Some([edge.length(), level / self.level + wait]);
        };
        // A network has no floors on which to measure its flights.
        let rise = (cells[0].volume.floor() - cells[1].volume.floor()).abs();
        let run = usual_run(kind, rise);
        // Where the nodes lie apart, the flight covers that distance.
        let rest = (level - run).max(0.0);
        Some([run.hypot(rise) + rest, self.climbing(kind, run, rise) + rest / self.level])
    }
}
