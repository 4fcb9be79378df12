//! Turns the bodies of stairs, lifts, escalators and ramps into spaces.
//!
//! On each floor that a flight reaches, it gets a space that is cut out of the room that it stands
//! in, or that fills the well beside that room. So from here on it is like a stair that was drawn
//! in plan. Where cutting would divide the room or take a door from it, the room stands in for it.

mod placer;
mod walking_line;
mod wells;

use super::space::{Origin, Run, Space, SpaceId, Spaces};
use crate::recognise::{Doorway, DoorwayKind, Flight};
use crate::shared::spatial_index::SpatialIndex;
use itertools::Itertools;
use petgraph::unionfind::UnionFind;
use placer::{FILLS, FlightPlacer, LANDING_SPREAD, Landing, MARGIN, REACH, widened};
use roomgraph_geometry::primitives::polygon::RotatedRect;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::solid::collection::{drop_scraps, index};
use roomgraph_geometry::solid::overlap::common_area;
use roomgraph_geometry::tolerance::STEP;
use roomgraph_geometry::{Bounds, BoxIndex, Polygon, Prism, Shape, Vector, Volume, Xy};
use roomgraph_model::{Code, Diagnostic};
use rustc_hash::FxHashMap;

/// A flight stands in a room that covers this share of it; otherwise it stands in a well.
const STANDS_IN: f64 = 0.3;

/// A storey is at least this high (m). A lower flight is only some steps, and need join no floors.
const LOWEST_STOREY: f64 = 2.4;

pub(super) fn place(
    spaces: Vec<Space>,
    mut flights: Vec<Flight>,
    doorways: &[Doorway],
    notes: &mut Vec<Diagnostic>,
) -> Spaces {
    if flights.is_empty() {
        return Spaces { all: spaces, runs: Vec::new() };
    }
    flights.sort_by(|a, b| a.bounds.min.z.total_cmp(&b.bounds.min.z));
    let is_body = |doorway: &&Doorway| doorway.kind != DoorwayKind::Closure && !doorway.is_plan;
    let doors = doorways.iter().filter(is_body).flat_map(|doorway| &doorway.leaves);
    let centres = doors.map(|leaf| leaf.outline.centre.at((leaf.sill + leaf.head) / 2.0));
    let door_centres = SpatialIndex::new(Vec::from_iter(centres), |&centre| Bounds::of([centre]));
    let (rooms, made) = (index(&spaces), FxHashMap::default());
    let mut placer = FlightPlacer { rooms, runs: Vec::new(), spaces, door_centres, made };
    flights.retain(|flight| !placer.place(flight));
    for flight in assembled(flights) {
        if !placer.place(&flight) && flight.bounds.size().z > LOWEST_STOREY {
            let (kind, source) = (flight.kind.name(), &flight.sources[0]);
            let message = format!("{kind} {source} does not lead from one room to another");
            let note = Diagnostic::new(Code::StairsUnused, message).about(source);
            notes.push(note.at(flight.bounds.centre()));
        }
    }
    Spaces { all: placer.spaces, runs: placer.runs }
}

/// Joins the runs and landings of stairs that were modelled in pieces.
fn assembled(pieces: Vec<Flight>) -> Vec<Flight> {
    let index = BoxIndex::new(pieces.iter().map(|piece| piece.bounds));
    let mut joined = UnionFind::<usize>::new(pieces.len());
    for (i, Flight { bounds, kind, .. }) in pieces.iter().enumerate() {
        let reach = bounds.widened(MARGIN).with_heights(bounds.min.z - STEP, bounds.max.z + STEP);
        for j in index.intersecting(reach).into_iter().filter(|&j| pieces[j].kind == *kind) {
            joined.union(i, j);
        }
    }
    let mut wholes: std::collections::BTreeMap<usize, Flight> = Default::default();
    for (i, piece) in pieces.into_iter().enumerate() {
        if let Some(whole) = wholes.get_mut(&joined.find(i)) {
            whole.sources.extend(piece.sources);
            whole.faces.extend(piece.faces);
            whole.bounds = whole.bounds.join(piece.bounds);
        } else {
            wholes.insert(joined.find(i), piece);
        }
    }
    wholes.into_values().collect()
}

/// The middle of the treads between two heights.
fn treads(flight: &Flight, low: f64, high: f64) -> Option<Xy> {
    let treads =
        flight.faces.iter().filter(|f| !f.is_vertical() && (low..=high).contains(&f.middle().z));
    let weighed = treads.map(|face| (face.middle().xy(), face.area_vector().z.abs()));
    let (sum, area) =
        weighed.fold((Xy::zero(), 0.0), |(sum, area), (p, a)| (sum + p * a, area + a));
    let vertices = flight.faces.iter().flat_map(|face| face.exterior());
    let near = Bounds::of(vertices.copied().filter(|p| (low..=high).contains(&p.z)));
    if area > 0.0 { Some(sum / area) } else { (!near.is_empty()).then(|| near.centre().xy()) }
}

impl FlightPlacer {
    /// Returns whether the flight joins any floors.
    fn place(&mut self, flight: &Flight) -> bool {
        let points = flight.faces.iter().flat_map(|f| f.exterior()).map(|p| p.xy()).collect_vec();
        let outline = RotatedRect::around(points.iter().copied());
        let Some(outline) = outline.filter(|o| o.width > MARGIN / 2.0) else { return false };
        let landings = self.landings(flight, outline);
        // An outside stair passes rooms on every floor, but stands in none.
        let plan = widened(outline, |_| 0.0);
        let middle = flight.bounds.centre();
        let holds_middle = |id: SpaceId| self.spaces[id].volume.contains_point(middle, 0.0);
        let is_indoors = landings.iter().any(|landing| self.stands_in(landing.host, &plan))
            || self.spaces_near(Bounds::of([middle])).any(holds_middle);
        if landings.len() < 2 || !is_indoors {
            return false;
        }
        // A spiral fits a rectangle at any angle about as well: it gets that of its room's walls.
        let wall = least(self.spaces[landings[0].host].footprint().edges(), |edge| -edge.length());
        let aligned = wall.map(|wall| RotatedRect::along(&points, wall.direction()));
        let outline = aligned
            .filter(|o| o.length < 1.5 * outline.width && o.length * o.width < 1.25 * plan.area())
            .unwrap_or(outline);

        let spaces: Vec<SpaceId> =
            landings.iter().map(|landing| self.space(flight, outline, landing)).collect();
        for (pair, floors) in spaces.windows(2).zip(landings.windows(2)) {
            let are_stairs = pair.iter().all(|&id| self.spaces[id].is_vertical());
            let within = (!are_stairs).then(|| plan.clone());
            let line = walking_line::between(flight, [floors[0].height, floors[1].height]);
            let Flight { kind, ref sources, .. } = *flight;
            let spaces = [pair[0], pair[1]];
            self.runs.push(Run { kind, spaces, sources: sources.clone(), within, line });
        }
        true
    }

    /// On each floor within the flight's heights, the room nearest to where one steps on or off.
    fn landings(&self, flight: &Flight, outline: RotatedRect) -> Vec<Landing> {
        let (low, high) = (flight.bounds.min.z - REACH, flight.bounds.max.z + REACH);
        let (plan, reach) = (widened(outline, |_| 0.0), widened(outline, |_| REACH));
        let spaces = &self.spaces;
        let near = self
            .spaces_near(reach.bounds().with_heights(low, high))
            .filter(|&i| spaces[i].has_floor() && common_area(spaces[i].footprint(), &reach) > 0.01)
            .map(|i| (spaces[i].volume.floor(), i))
            .filter(|(floor, _)| (low..=high).contains(floor));
        let near = near.sorted_by(|a, b| a.0.total_cmp(&b.0)).collect_vec();
        let floors = near.chunk_by(|a, b| b.0 - a.0 < LANDING_SPREAD).enumerate();
        let landing = |(rank, floor): (usize, &[(f64, SpaceId)])| {
            let z = floor[0].0;
            let (low, high) = if rank == 0 { (z + 0.05, z + STEP) } else { (z - STEP, z + 0.05) };
            let access = treads(flight, low, high).unwrap_or(outline.centre);
            let cost = |&&(_, i): &&(f64, SpaceId)| {
                let share = common_area(spaces[i].footprint(), &plan) / plan.area();
                let is_same_kind = spaces[i].kind == Some(flight.kind) && share >= STANDS_IN;
                let distance = (-spaces[i].footprint().depth(access)).max(0.0);
                if is_same_kind { -1.0 - share } else { distance - share * REACH }
            };
            least(floor, cost).map(|&(height, host)| Landing { host, height, access })
        };
        floors.filter_map(landing).collect()
    }

    fn stands_in(&self, space: SpaceId, plan: &Polygon) -> bool {
        common_area(self.spaces[space].footprint(), plan) >= STANDS_IN * plan.area()
    }

    /// Whether the flight nearly fills an untyped space.
    fn is_filled(&self, id: SpaceId, outline: RotatedRect) -> bool {
        let (space, plan) = (&self.spaces[id], self.spaces[id].footprint());
        space.kind.is_none()
            && space.purpose.is_none()
            && common_area(plan, &widened(outline, |_| MARGIN / 2.0)) >= FILLS * plan.area()
    }

    /// The space through which the flight passes on one floor.
    fn space(&mut self, flight: &Flight, outline: RotatedRect, landing: &Landing) -> SpaceId {
        let mut sources = flight.sources.clone();
        let volume = if !self.stands_in(landing.host, &widened(outline, |_| 0.0)) {
            let upper = self.divide_stairwell(outline, landing, &mut sources);
            upper.or_else(|| self.fill_well(outline, landing))
        } else if self.spaces[landing.host].is_vertical() || self.is_filled(landing.host, outline) {
            self.spaces[landing.host].kind.get_or_insert(flight.kind);
            self.spaces[landing.host].sources.extend(flight.sources.iter().cloned());
            None
        } else {
            self.cut_out(outline, landing)
        };
        let Some(volume) = volume else { return landing.host };
        let Space { site, origin, .. } = self.spaces[landing.host];
        let (room, made) = (origin.host().unwrap_or(landing.host), SpaceId(self.spaces.len()));
        let origin = Origin::Flight { host: landing.host, access: landing.access };
        let (kind, purpose, level) = (Some(flight.kind), None, None);
        self.spaces.push(Space { sources, kind, purpose, site, level, volume, origin });
        self.made.entry(room).or_default().push(made);
        made
    }

    fn cut_out(&mut self, outline: RotatedRect, landing: &Landing) -> Option<Volume> {
        let host = &self.spaces[landing.host];
        let margin = |beyond| if host.footprint().contains_point(beyond) { 0.0 } else { MARGIN };
        let plan = widened(outline, margin);
        let around = widened(outline, |_| MARGIN + REACH);
        let doors = around.bounds().with_heights(landing.height, landing.height + LOWEST_STOREY);
        if self.door_near(doors, &plan) {
            return None;
        }
        let host = &mut self.spaces[landing.host];
        let mut inside = host.volume.within(&plan);
        let mut rest = host.volume.without(&[Prism::column(plan)]);
        drop_scraps(&mut rest, 0);
        drop_scraps(&mut inside, 0);
        if rest.len() != 1 || inside.len() != 1 || inside[0].size() > FILLS * host.volume.size() {
            return None;
        }
        host.volume = rest.pop()?;
        inside.pop()
    }
}
