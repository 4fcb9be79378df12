//! Assigns a level to each space.
//!
//! Stated levels are kept. Other spaces are grouped by floor height. They take the level of a
//! stated space in their group, or else a number counted from the ground floor.

use super::classified::Ground;
use crate::spaces::{Space, SpaceId};
use rayon::prelude::*;
use roomgraph_geometry::Shape;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::{Code, Diagnostic, Level};
use roomgraph_rules::storeys::storeys;

/// The spaces at about one height.
pub(super) struct Floor {
    /// The floor height of the lowest space, and that of the largest.
    pub lowest: f64,
    pub height: f64,
    pub spaces: Vec<SpaceId>,
}

/// The floors of each site, ascending.
pub(super) fn floors(spaces: &[Space], sites: usize) -> Vec<Vec<Floor>> {
    let (heights, areas): (Vec<f64>, Vec<f64>) =
        spaces.par_iter().map(|space| (space.volume.floor(), space.footprint().area())).unzip();
    let mut order: Vec<SpaceId> = (0..spaces.len()).map(SpaceId).collect();
    order.par_sort_by(|&a, &b| heights[a].total_cmp(&heights[b]));
    let mut by_site = vec![Vec::new(); sites];
    order.into_iter().for_each(|id| by_site[spaces[id].site].push(id));
    let floor = |members: &[SpaceId]| {
        let largest = least(members, |&&id| -areas[id])?;
        Some(Floor {
            lowest: heights[members[0]],
            height: heights[*largest],
            spaces: members.to_vec(),
        })
    };
    let stack = |ids: &Vec<SpaceId>| storeys(ids, |&id| heights[id]).filter_map(floor).collect();
    by_site.iter().map(stack).collect()
}

/// The level of each space. Those that have no name are numbered so that the ground floor is 0.
pub(super) fn assign(
    spaces: &[Space],
    floors: &[Vec<Floor>],
    grounds: &[Ground],
    notes: &mut Vec<Diagnostic>,
) -> Vec<Level> {
    let (mut levels, mut counted) = (vec![None; spaces.len()], 0);
    for (stack, ground) in floors.iter().zip(grounds) {
        let nearest = |z: f64| least(0..stack.len(), |&i| (stack[i].height - z).abs());
        let ground = ground.height().and_then(nearest).unwrap_or(0);
        for (rank, floor) in stack.iter().enumerate() {
            let numbered = Level::numbered(rank as f64 - ground as f64);
            let shared = floor.spaces.iter().find_map(|&id| spaces[id].level.as_ref());
            counted += usize::from(shared.is_none());
            for &id in &floor.spaces {
                let stated = spaces[id].level.as_ref().or(shared);
                let level = stated.map(|name| name.or_number(numbered.ordinal));
                levels[id] = level.or_else(|| Some(numbered.clone()));
            }
        }
    }
    if counted > 1 {
        let message = format!(
            "{counted} levels are told from the heights of floors, with the ground floor as 0"
        );
        notes.push(Diagnostic::new(Code::Levels, message));
    }
    levels.into_iter().flatten().collect()
}
