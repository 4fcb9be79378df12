//! Finds the ground floor of each building, by weighing all the evidence for each of its floors.
//!
//! `--ground-height` decides alone. Otherwise each statement of the input adds its weight to one floor,
//! the outer doors add to every floor that has any, and the floor with the highest sum wins.

use super::classified::Ground;
use super::entrances;
use super::levels::Floor;
use crate::spaces::Space;
use crate::topology::Door;
use roomgraph_geometry::primitives::vector::{least, range};
use roomgraph_model::source::site::Site;
use roomgraph_model::{Code, Diagnostic, Options};
use roomgraph_rules::level_label;
use roomgraph_rules::lexicon::captions::is_upper_floor;
use roomgraph_rules::storeys::DATUM;

/// The weight of each kind of evidence.
const TERRAIN: f64 = 16.0;
const GROUND_STOREY: f64 = 7.0;
const BASEMENT_COUNT: f64 = 8.0;
const LEVEL_NUMBER: f64 = 5.0;
const GROUND_LABEL: f64 = 3.0;
const HEIGHT_ZERO: f64 = 2.0;
/// Outer doors weigh at most this, and half of it if they are worth [`ENTRANCE`] plain front doors.
const DOORS: f64 = 8.0;
const ENTRANCE: f64 = 4.0;
/// The doors of each further floor count this many times less, since a false exit is the worse error.
const HANDICAP: f64 = 1.5;
/// A lower floor with this share of the winner's weight leaves the ground floor in doubt.
const CLOSE: f64 = 0.75;
/// The uphill entrance of a sloping site is no higher than this (m) above the ground floor.
const UPHILL: f64 = 6.0;

pub(super) fn find(
    spaces: &[Space],
    floors: &[Vec<Floor>],
    doors: &[Door],
    sites: &[Site],
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Ground> {
    if let Some(height) = options.ground_height {
        return vec![Ground::At(height); sites.len()];
    }
    let strengths = entrances::strengths(spaces, floors, doors);
    let ground = |((stack, site), strengths): ((&Vec<Floor>, &Site), Vec<f64>)| {
        let Some(votes) = statements(stack, site, spaces) else { return Ground::Below };
        let (ground, by_doors) = weigh(stack, &votes, &strengths);
        if let Some(floor) = by_doors {
            let space = &spaces[stack[floor].spaces[0]];
            let message =
                format!("the floor of {space} is taken for the ground floor, by its outer doors");
            notes.push(
                Diagnostic::new(Code::GroundFloor, message)
                    .about(&space.sources[0])
                    .at(space.volume.inner_point()),
            );
        }
        ground
    };
    floors.iter().zip(sites).zip(strengths).map(ground).collect()
}

/// A floor height, and the weight of one statement for it.
type Vote = (f64, f64);

/// None if the input has only upper floors.
fn statements(stack: &[Floor], site: &Site, spaces: &[Space]) -> Option<Vec<Vote>> {
    let nearest = |z: f64| least(stack, |floor| (floor.height - z).abs()).map(|floor| floor.height);
    let mut votes =
        Vec::from_iter(site.terrain.and_then(|(_, high)| nearest(high)).map(|z| (z, TERRAIN)));
    let basements = site.storeys_below_ground.filter(|&count| count > 0);
    let over_basements = basements.and_then(|count| stack.get(count).or(stack.last()));
    votes.extend(over_basements.map(|floor| (floor.height, BASEMENT_COUNT)));

    let all = || stack.iter().flat_map(|floor| &floor.spaces).map(|&id| &spaces[id]);
    let numbered = || all().filter_map(|space| Some((space.level.as_ref()?.ordinal?, space)));
    // The levels of a model are numbered from its ground storey, and so are no further evidence.
    if let Some(z) = site.ground_storey.and_then(nearest) {
        votes.push((z, GROUND_STOREY));
    } else if numbered().next().is_some() {
        // Level 1 is the ground floor where counting starts there, unless its label means an upper floor.
        let lowest =
            range(numbered().map(|(ordinal, _)| ordinal).filter(|&ordinal| ordinal >= 0.0)).0;
        let first =
            all().filter_map(|space| space.level.as_ref()).find(|level| level.ordinal == Some(1.0));
        let highest =
            if first.is_some_and(|level| is_upper_floor(&level.label)) { 0.0 } else { 1.0 };
        let low = numbered().filter(|(ordinal, _)| *ordinal <= lowest.min(highest));
        match low.map(|(_, space)| space.volume.floor()).reduce(f64::max) {
            Some(z) => votes.push((z, LEVEL_NUMBER)),
            None if votes.is_empty() => return None,
            None => {}
        }
    } else {
        let at_zero = stack.iter().map(|floor| floor.height).find(|height| height.abs() < DATUM);
        votes.extend(at_zero.map(|z| (z, HEIGHT_ZERO)));
    }
    let is_labelled = |floor: &&Floor| {
        spaces[floor.spaces[0]]
            .level
            .as_ref()
            .is_some_and(|level| level_label::is_ground(&level.label))
    };
    votes.extend(stack.iter().find(is_labelled).map(|floor| (floor.height, GROUND_LABEL)));
    Some(votes)
}

/// The ground, and its position among the floors if the doors decided against another likely floor.
fn weigh(stack: &[Floor], votes: &[Vote], strengths: &[f64]) -> (Ground, Option<usize>) {
    let floor_of = |z: f64| stack.partition_point(|floor| floor.lowest <= z).saturating_sub(1);
    let votes_for = |i: usize| votes.iter().filter(move |(z, _)| floor_of(*z) == i);
    let stated = |i: usize| votes_for(i).map(|(_, weight)| weight).sum::<f64>();
    let lowest_door = strengths.iter().position(|&strength| strength > 0.0);
    let score = |i: usize| {
        let strength =
            strengths[i] / HANDICAP.powi(i.saturating_sub(lowest_door.unwrap_or(0)) as i32);
        stated(i) + DOORS * strength / (strength + ENTRANCE)
    };
    let Some(best) = least(0..stack.len(), |&i| -score(i)).filter(|&i| score(i) > 0.0) else {
        return (Ground::Unknown, None);
    };
    let height =
        |i: usize| least(votes_for(i), |(_, weight)| -weight).map_or(stack[i].height, |(z, _)| *z);
    let lower = least(0..best, |&i| -score(i)).filter(|&i| score(i) >= CLOSE * score(best));
    let is_uphill = |&i: &usize| {
        stack.get(i).is_some_and(|floor| floor.height - height(best) <= UPHILL)
            && strengths[i] >= ENTRANCE.max(strengths[best] / HANDICAP)
    };
    let ground = match lower.or(Some(best + 1).filter(is_uphill)) {
        Some(other) => Ground::Either(height(best), height(other)),
        None => Ground::At(height(best)),
    };
    let is_overruled = (0..stack.len()).any(|i| stated(i) > stated(best));
    (
        ground,
        Some(best).filter(|_| {
            is_overruled
                || stated(best) <= HEIGHT_ZERO && lowest_door < Some(best) && lowest_door.is_some()
        }),
    )
}

#[cfg(test)]
mod tests {
    use super::*;

    fn ground(votes: &[Vote], strengths: &[f64]) -> Ground {
        let floor =
            |i: usize| Floor { lowest: 3.0 * i as f64, height: 3.0 * i as f64, spaces: Vec::new() };
        weigh(&Vec::from_iter((0..strengths.len()).map(floor)), votes, strengths).0
    }

    #[test]
    fn a_lobby_beats_service_doors_and_a_front_door_beats_balconies() {
        assert_eq!(ground(&[], &[0.8, 12.0, 0.0]), Ground::At(3.0));
        assert_eq!(ground(&[], &[1.0, 0.6, 0.2]), Ground::At(0.0));
        assert_eq!(ground(&[], &[0.0, 0.0]), Ground::Unknown);
    }

    #[test]
    fn a_narrow_lead_and_an_uphill_lobby_leave_a_doubt() {
        assert_eq!(ground(&[], &[1.0, 1.8]), Ground::Either(3.0, 0.0));
        assert_eq!(ground(&[(0.0, LEVEL_NUMBER)], &[2.0, 6.0]), Ground::Either(0.0, 3.0));
    }

    #[test]
    fn no_doors_beat_the_terrain() {
        assert_eq!(ground(&[(3.0, TERRAIN)], &[50.0, 0.0]), Ground::At(3.0));
    }
}
