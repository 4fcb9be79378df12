//! Tells which views are the floors of the building, and in which order.

use super::align::{Match, Pattern};
use super::marks;
use super::view::{View, distance};
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::{Level, LevelName};
use roomgraph_rules::lexicon::captions::Caption;
use roomgraph_rules::lexicon::room_names;
use rustc_hash::FxHashSet;

/// Two views show one floor if this share of their walls meet, and no more than this share of
/// their names differ.
const SAME_WALLS: f64 = 0.8;
const OWN_NAMES: f64 = 0.2;

/// Views with no captions are floors of one building if this share of their outer walls meet; or
/// the second, and their stairs.
const SAME_OUTLINE: f64 = 0.6;
const LIKE_OUTLINE: f64 = 0.2;

/// A view is a scrap, or an outbuilding, if it has less than this share of the weight of the best.
const MINOR: f64 = 0.2;

/// An outbuilding lies within this distance (m) of its floor.
const GROUNDS: f64 = 6.0;

pub(super) enum Verdict {
    Floor,
    /// It lies on the floor of this view.
    PartOf(usize),
    /// The same, but so far from it that it may be another floor.
    FarFrom(usize),
    /// With the reason, and whether that is only a guess.
    LeftOut(&'static str, bool),
}

pub(super) fn judge(views: &[View], patterns: &[Pattern]) -> Vec<Verdict> {
    let is_trade =
        |view: &View| matches!(view.caption, Some((_, Caption::Trade | Caption::Upright)));
    let most = views.iter().map(View::weight).max().unwrap_or(0) as f64;
    let has_swings = views.iter().any(|view| view.swings > 1);
    let captions = views.iter().filter(|view| view.caption.is_some()).count();
    let is_minor = |view: &View| (view.weight() as f64) < MINOR * most;
    // The floors that have a caption come first, and then the views with most names.
    let mut order = Vec::from_iter(0..views.len());
    order.sort_by_key(|&i| {
        let view = &views[i];
        let rank = (
            has_swings && view.swings == 0,
            is_minor(view),
            is_trade(view),
            view.level().is_none(),
        );
        let is_plan = matches!(view.caption, Some((_, Caption::Floor(_))));
        (rank, !is_plan, std::cmp::Reverse(view.names.len()), (view.bounds.min.x * 10.0) as i64)
    });
    let mut verdicts = Vec::from_iter(views.iter().map(|_| Verdict::Floor));
    let mut floors: Vec<usize> = Vec::new();
    for i in order {
        let view = &views[i];
        let apart = |&&j: &&usize| {
            view.bounds
                .corners()
                .map(|c| distance(views[j].bounds, c))
                .into_iter()
                .fold(f64::MAX, f64::min)
        };
        let Some(&nearest) = least(&floors, apart) else {
            floors.push(i);
            continue;
        };
        let is_near = apart(&&nearest) <= GROUNDS || view.bounds.intersects(views[nearest].bounds);
        let fits = || floors.iter().filter_map(|&j| Some((j, patterns[j].fit(&patterns[i])?)));
        let is_copy = |(j, fit): (usize, Match)| {
            let own = own_names(view, &views[j]);
            fit.walls >= SAME_WALLS && own as f64 <= OWN_NAMES * view.names.len() as f64
                || fit.outer >= SAME_OUTLINE && own < 2 && !view.has_stair && !views[j].has_stair
        };
        // Sections are constructed from a copy that is turned.
        let is_turned_copy = |&j: &usize| {
            view.names.len() > 1
                && own_names(view, &views[j]) as f64 <= OWN_NAMES * view.names.len() as f64
                && patterns[j].walls_when_turned(&patterns[i]) >= SAME_WALLS
        };
        let is_storey = |(_, fit): (usize, Match)| {
            fit.outer >= SAME_OUTLINE || fit.outer >= LIKE_OUTLINE && fit.stairs > 0.5
        };
        let is_taken = |level: &LevelName| {
            let mut taken = floors.iter().filter_map(|&j| views[j].level());
            taken.any(|other| {
                other.label == level.label
                    || other.ordinal.is_some() && other.ordinal == level.ordinal
            })
        };
        let is_bare = view.weight() == 0 || has_swings && view.swings == 0;
        verdicts[i] = match (&view.caption, view.level()) {
            _ if most == 0.0 => Verdict::PartOf(nearest),
            (Some((_, Caption::Upright)), _) => {
                Verdict::LeftOut("a section or an elevation", false)
            }
            (_, Some(level)) if !is_taken(level) && (view.weight() > 0 || view.has_stair) => {
                Verdict::Floor
            }
            (_, Some(_)) if view.weight() > 0 => {
                Verdict::LeftOut("a second plan of its floor", true)
            }
            (Some((_, Caption::Trade)), _) if !(is_near && is_minor(view)) => {
                Verdict::LeftOut("no floor plan", false)
            }
            // A wing continues the numbering of its floor.
            _ if is_near
                && view.numbered_floor.is_some()
                && view.numbered_floor == views[nearest].numbered_floor
                && own_names(view, &views[nearest]) as f64
                    > OWN_NAMES * view.names.len() as f64 =>
            {
                Verdict::PartOf(nearest)
            }
            _ if is_near && view.weight() > 0 && is_minor(view) => Verdict::PartOf(nearest),
            // An open floor needs no door that swings.
            _ if is_bare
                && view.names.len() > 1
                && view.has_stair
                && !fits().any(is_copy)
                && fits().any(is_storey) =>
            {
                Verdict::Floor
            }
            _ if is_bare && has_swings => {
                Verdict::LeftOut("no floor plan, as it has no doors", view.has_stair)
            }
            _ if is_bare => Verdict::PartOf(nearest),
            _ if is_minor(view) && (view.names.is_empty() || captions > 1) => {
                Verdict::LeftOut("a detail", true)
            }
            _ if fits().any(is_copy) => Verdict::LeftOut("a copy of another plan", true),
            _ if floors.iter().any(is_turned_copy) => {
                Verdict::LeftOut("a turned copy of another plan", true)
            }
            // A lobby or a hall has few names and doors beside a floor of flats.
            _ if (!is_minor(view) || view.has_stair) && fits().any(is_storey) => Verdict::Floor,
            _ if is_near => Verdict::PartOf(nearest),
            _ if view.names.is_empty() && views[nearest].names.len() > 1 => {
                Verdict::LeftOut("a working copy, as it names no room", true)
            }
            _ => Verdict::FarFrom(nearest),
        };
        floors.extend(matches!(verdicts[i], Verdict::Floor).then_some(i));
    }
    verdicts
}

/// How many of the names in a view another lacks.
fn own_names(view: &View, other: &View) -> usize {
    let known = FxHashSet::from_iter(other.names.iter().map(|name| name.to_lowercase()));
    view.names.iter().filter(|name| !known.contains(&name.to_lowercase())).count()
}

/// The level of each floor, and whether any is only a guess. Those that no caption places are taken
/// by their level marks; else in the order of their room numbers or of reading, from the one with clearly most outer doors, and
/// else from the first.
pub(super) fn levels(floors: &[&View]) -> (Vec<LevelName>, bool) {
    let mut order = Vec::from_iter(0..floors.len());
    order.sort_by(|&a, &b| floors[b].bounds.max.y.total_cmp(&floors[a].bounds.max.y));
    let in_row = |&a: &usize, &b: &usize| floors[b].bounds.max.y > floors[a].bounds.min.y;
    for row in order.chunk_by_mut(in_row) {
        row.sort_by(|&a, &b| floors[a].bounds.min.x.total_cmp(&floors[b].bounds.min.x));
    }
    if floors.iter().all(|floor| floor.numbered_floor.is_some()) {
        order.sort_by_key(|&i| floors[i].numbered_floor);
    }
    let stated = |i: usize| floors[i].level()?.ordinal;
    let mut ordinals = Vec::from_iter((0..floors.len()).map(stated));
    let is_guess = floors.iter().any(|floor| floor.level().is_none());
    if !floors.is_empty() && ordinals.iter().all(Option::is_none) {
        let marked = marks::sort(&mut order, |i| floors[i].height);
        let ground = marked.unwrap_or_else(|| ground_by_doors(floors, &mut order));
        order
            .iter()
            .enumerate()
            .for_each(|(rank, &i)| ordinals[i] = Some(rank as f64 - ground as f64));
    }
    // What stands before the lowest floor of a rising row lies under it.
    let known = Vec::from_iter(order.iter().filter_map(|&i| ordinals[i]));
    if let [lowest, _, ..] = known[..]
        && known.is_sorted()
    {
        let before = order
            .iter()
            .take_while(|&&i| floors[i].level().is_none() && ordinals[i].is_none())
            .count();
        (0..before)
            .for_each(|rank| ordinals[order[rank]] = Some(lowest.ceil() - (before - rank) as f64));
    }
    for &i in &order {
        let known = || ordinals.iter().flatten().copied();
        let lacks_ground = floors[i].level().is_none() && known().all(|ordinal| ordinal != 0.0);
        let free = if lacks_ground { 0.0 } else { known().fold(0.0, f64::max).floor() + 1.0 };
        ordinals[i] = ordinals[i].or(Some(free));
    }
    let level = |(floor, ordinal): (&&View, Option<f64>)| {
        let counted = || Level::numbered(ordinal.unwrap_or(0.0)).label;
        LevelName {
            label: floor.level().map_or_else(counted, |level| level.label.clone()),
            ordinal,
        }
    };
    (floors.iter().zip(ordinals).map(level).collect(), is_guess)
}

/// The place of the ground floor in `order`. That is reversed if it would end there, as few buildings
/// are all basement.
fn ground_by_doors(floors: &[&View], order: &mut [usize]) -> usize {
    let doors = |rank: usize| {
        let View { outer_doors, names, .. } = floors[order[rank]];
        outer_doors + 2 * usize::from(names.iter().any(|name| room_names::is_garage(name)))
    };
    let best = least(0..order.len(), |&rank| -(doors(rank) as f64)).unwrap_or(0);
    let ground = if doors(best) > 2 * doors(0) { best } else { 0 };
    if ground + 1 < order.len() {
        return ground;
    }
    order.reverse();
    0
}
