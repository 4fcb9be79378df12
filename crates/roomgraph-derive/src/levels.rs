//! Stage 3: puts each cell on a level, and finds the ground floor of each building.
//!
//! Stated levels stand. Other cells are grouped by the height of their floors, and take the
//! level of stated ones in their group, or else a number counted from the ground floor.

use crate::frame::Scene;
use crate::limits::SAME_FLOOR;
use crate::spaces::Spaces;
use rayon::prelude::*;
use roomgraph_geometry::Shape;
use roomgraph_geometry::vector::{least, range};
use roomgraph_model::building::Site;
use roomgraph_model::{Code, Diagnostic, Feature, Level, LevelName};

/// For each site, the height of the highest floor that one can leave from, if it is known.
pub(crate) type Grounds = Vec<Option<f64>>;

/// The cells at about one height.
struct Floor {
    height: f64,
    cells: Vec<usize>,
}

/// The floors of each site, ascending.
fn floors(spaces: &Spaces, sites: usize) -> Vec<Vec<Floor>> {
    let measures: Vec<[f64; 2]> = spaces
        .cells
        .par_iter()
        .map(|cell| [cell.volume.floor(), cell.footprint().area()])
        .collect();
    let height = |i: usize| measures[i][0];
    let mut order: Vec<usize> = (0..spaces.cells.len()).collect();
    order.par_sort_by(|&a, &b| height(a).total_cmp(&height(b)));
    let mut floors: Vec<Vec<Floor>> = (0..sites).map(|_| Vec::new()).collect();
    for i in order {
        let stack = &mut floors[spaces.cells[i].site];
        match stack.last_mut() {
            // A half landing stays with the floor below it.
            Some(floor) if height(i) - floor.height < 1.5 * SAME_FLOOR => floor.cells.push(i),
            _ => stack.push(Floor { height: height(i), cells: vec![i] }),
        }
    }
    for floor in floors.iter_mut().flatten() {
        let largest = least(&floor.cells, |&&i| -measures[i][1]);
        floor.height = largest.map_or(floor.height, |&i| height(i));
    }
    floors
}

fn stated<'a>(spaces: &Spaces, features: &'a [Feature], cell: usize) -> Option<&'a LevelName> {
    features[spaces.origins[cell].feature].levels.first()
}

pub(crate) fn assign(spaces: &mut Spaces, scene: &Scene, stated_ground: Option<f64>) -> Grounds {
    let floors = floors(spaces, scene.sites.len());
    for stack in &floors {
        label(spaces, &scene.features, stack, 0);
    }
    let is_local = scene.frame.input.crs.is_none();
    let ground = |(stack, site): (&Vec<Floor>, &Site)| {
        let all = stack.iter().flat_map(|floor| &floor.cells);
        let ordinals: Vec<(f64, f64)> = all
            .filter_map(|&i| {
                Some((stated(spaces, &scene.features, i)?.ordinal?, spaces.cells[i].volume.floor()))
            })
            .collect();
        stated_ground
            .or_else(|| by_terrain(stack, site))
            .or_else(|| by_ordinals(&ordinals))
            .or_else(|| by_count(stack, site, is_local))
    };
    floors.iter().zip(&scene.sites).map(ground).collect()
}

fn by_terrain(stack: &[Floor], site: &Site) -> Option<f64> {
    let (_, high) = site.terrain?;
    least(stack, |floor| (floor.height - high).abs()).map(|floor| floor.height)
}

/// The ground floor is level 0, or level 1 where counting starts there. A plan of upper floors
/// alone has its ground far below; one of basements alone is left from its top.
fn by_ordinals(levels: &[(f64, f64)]) -> Option<f64> {
    let lowest_above =
        range(levels.iter().map(|level| level.0).filter(|&ordinal| ordinal >= 0.0)).0;
    let below = levels.iter().filter(|(ordinal, _)| *ordinal <= lowest_above.min(1.0));
    (!levels.is_empty()).then(|| range(below.map(|level| level.1)).1)
}

fn by_count(stack: &[Floor], site: &Site, is_local: bool) -> Option<f64> {
    if let Some(below) = site.storeys_below_ground.filter(|&below| below > 0) {
        return stack.get(below).or(stack.last()).map(|floor| floor.height);
    }
    // Architects put the ground floor at zero.
    stack.iter().map(|floor| floor.height).find(|height| is_local && height.abs() < SAME_FLOOR)
}

/// Numbers the levels that have no name so that the ground floor is 0.
pub(crate) fn number_from_ground(
    spaces: &mut Spaces,
    features: &[Feature],
    grounds: &Grounds,
    notes: &mut Vec<Diagnostic>,
) {
    let mut counted = 0;
    for (stack, ground) in floors(spaces, grounds.len()).iter().zip(grounds) {
        let ground = ground.and_then(|z| least(0..stack.len(), |&i| (stack[i].height - z).abs()));
        counted += label(spaces, features, stack, ground.unwrap_or(0));
    }
    if counted > 1 {
        let message = format!(
            "{counted} levels are told from the heights of floors, with the ground floor as 0"
        );
        notes.push(Diagnostic::new(Code::Levels, message));
    }
}

/// Returns how many floors had to be given a number.
fn label(spaces: &mut Spaces, features: &[Feature], stack: &[Floor], ground: usize) -> usize {
    let mut counted = 0;
    for (rank, floor) in stack.iter().enumerate() {
        let numbered = Level::numbered(rank as f64 - ground as f64);
        let shared = floor.cells.iter().find_map(|&i| stated(spaces, features, i));
        counted += usize::from(shared.is_none());
        for &i in &floor.cells {
            spaces.cells[i].level = match stated(spaces, features, i).or(shared) {
                Some(name) => Level {
                    label: name.label.clone(),
                    ordinal: name.ordinal.unwrap_or(numbered.ordinal),
                },
                None => numbered.clone(),
            };
        }
    }
    counted
}
