//! Finds the ground floor of each building.
//!
//! The first of these that is available decides: the user's option, the terrain, the level numbers,
//! the number of storeys below ground, a floor at height zero, and the outer doors.

use super::classified::Ground;
use super::levels::Floor;
use crate::spaces::Space;
use crate::topology::{Door, Side};
use roomgraph_geometry::primitives::vector::{least, range};
use roomgraph_model::source::site::Site;
use roomgraph_model::{CellKind, Options};
use roomgraph_rules::lexicon::captions::is_upper_floor;
use roomgraph_rules::storeys::DATUM;

/// Doors whose sills are within this (m) of each other serve one floor, and the next floor's are at
/// least this much higher.
const SAME_SILL: f64 = 1.2;
const NEXT_SILL: f64 = 1.8;

/// A front door is no higher than this (m) over the garden door of a basement.
const RAISED: f64 = 4.5;

pub(super) fn find(
    spaces: &[Space],
    floors: &[Vec<Floor>],
    doors: &[Door],
    sites: &[Site],
    is_local: bool,
    options: &Options,
) -> Vec<Ground> {
    let mut outer = vec![Vec::new(); sites.len()];
    for door in doors.iter().filter(|door| door.behind == Side::OpenAir) {
        outer[spaces[door.space].site].push(door);
    }
    let ground = |((stack, site), doors): ((&Vec<Floor>, &Site), Vec<&Door>)| {
        (options.ground_height.or_else(|| by_terrain(stack, site)).map(Ground::At))
            .or_else(|| by_ordinals(stack, spaces))
            .or_else(|| by_count(stack, site, is_local).map(Ground::At))
            .or_else(|| by_doors(&doors, spaces).map(Ground::At))
            .unwrap_or(Ground::Unknown)
    };
    floors.iter().zip(sites).zip(outer).map(ground).collect()
}

fn by_terrain(stack: &[Floor], site: &Site) -> Option<f64> {
    let (_, high) = site.terrain?;
    least(stack, |floor| (floor.height - high).abs()).map(|floor| floor.height)
}

/// The ground floor is level 0, or level 1 where counting starts there and its label
/// does not say that it is an upper floor. A plan of basements alone
/// is left from its top.
fn by_ordinals(stack: &[Floor], spaces: &[Space]) -> Option<Ground> {
    let all = stack.iter().flat_map(|floor| &floor.spaces).map(|&id| &spaces[id]);
    let numbered = |space: &Space| Some((space.level.as_ref()?.ordinal?, space.volume.floor()));
    let levels = Vec::from_iter(all.clone().filter_map(numbered));
    let lowest_above =
        range(levels.iter().map(|level| level.0).filter(|&ordinal| ordinal >= 0.0)).0;
    let first =
        all.filter_map(|space| space.level.as_ref()).find(|level| level.ordinal == Some(1.0));
    let highest = if first.is_some_and(|level| is_upper_floor(&level.label)) { 0.0 } else { 1.0 };
    let below = levels.iter().filter(|(ordinal, _)| *ordinal <= lowest_above.min(highest));
    let top = below.map(|level| level.1).reduce(f64::max);
    (!levels.is_empty()).then(|| top.map_or(Ground::Below, Ground::At))
}

fn by_count(stack: &[Floor], site: &Site, is_local: bool) -> Option<f64> {
    if let Some(below) = site.storeys_below_ground.filter(|&below| below > 0) {
        return stack.get(below).or(stack.last()).map(|floor| floor.height);
    }
    stack.iter().map(|floor| floor.height).find(|height| is_local && height.abs() < DATUM)
}

/// The lowest floor with a door to the open; or the one above, if that has a front door and the
/// next has none.
fn by_doors(doors: &[&Door], spaces: &[Space]) -> Option<f64> {
    let sills = || doors.iter().map(|door| door.aperture.sill().z);
    let next_floor = |floor: f64| sills().filter(|&z| z > floor + NEXT_SILL).reduce(f64::min);
    let has_front_door = |floor: f64| {
        doors.iter().zip(sills()).any(|(door, sill)| {
            (sill - floor).abs() < SAME_SILL
                && spaces[door.space].kind.is_some_and(CellKind::is_circulation)
        })
    };
    let lowest = sills().reduce(f64::min)?;
    // Over a basement with a garden door comes the floor with the front door. Balconies repeat.
    let raised = next_floor(lowest).filter(|&second| {
        second - lowest < RAISED
            && has_front_door(second)
            && !has_front_door(lowest)
            && !next_floor(second).is_some_and(has_front_door)
    });
    Some(raised.unwrap_or(lowest))
}
