//! Finds doorways that are only a gap between two walls, or a hole through two facing wall
//! surfaces.
//!
//! A gap is evidence only if walls are modelled. So most walls of the building must be present in
//! the input, and at least one wall must end at the gap.

use super::connections::{Layout, Way, derived_source};
use crate::classify::TypedSpace;
use crate::recognise::Barriers;
use crate::shared::doubts::Doubts;
use crate::shared::spatial_index::SpatialIndex;
use crate::topology::{Aperture, Contacts, Door};
use rayon::prelude::*;
use roomgraph_geometry::contacts::contact::Contact;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::tolerance::{HEADROOM, STEP, SURVEY};
use roomgraph_geometry::{Bounds, Segment};
use roomgraph_model::dimensions::DOOR_HEIGHT;
use roomgraph_model::indoor::{ConnectionKind, Evidence};
use roomgraph_model::{Code, Connection};

/// The share of the length of a building's walls that has to be given.
const GIVEN: f64 = 0.6;

/// The narrowest doorway (m), and the widest that has a wall at only one of its ends.
const NARROWEST: f64 = 0.6;
const WIDEST: f64 = 2.5;

/// A jamb is looked for this far (m) beyond a gap.
const JAMB: f64 = 0.1;

pub(super) fn find(layout: &Layout, doors: &[Door], doubts: &mut Doubts) -> Vec<Way<Aperture>> {
    let Layout { spaces, contacts, barriers, options } = *layout;
    if barriers.is_empty() {
        return Vec::new();
    }
    let is_wall = |contact: &&Contact| {
        let [a, b] = contacts.spaces(contact);
        let is_room = |space: &TypedSpace| space.kind.is_space() && space.origin.host().is_none();
        let has_size = contact.gap() > options.tolerance && contact.length() >= NARROWEST;
        a < b && has_size && is_room(&spaces[a]) && is_room(&spaces[b])
    };
    let walls = contacts.all().par_iter().filter(is_wall);
    let walls: Vec<_> = walls.filter_map(|wall| Wall::of(wall, contacts, barriers)).collect();
    let mut lengths = vec![[0.0; 2]; contacts.walled_shares.len()];
    for wall in &walls {
        let [free, all] = &mut lengths[spaces[contacts.spaces(wall.contact)[0]].site];
        *free += wall.free.iter().map(|part| part.length()).sum::<f64>();
        *all += wall.contact.length();
    }
    let sill = |door: &Door| {
        Bounds::of_segment(door.aperture.centre_line())
            .with_heights(door.aperture.sill().z - HEADROOM, door.aperture.sill().z + STEP)
    };
    let (doors, mut ways) = (SpatialIndex::new(doors, sill), Vec::new());
    for wall in &walls {
        let pair @ [a, b] = contacts.spaces(wall.contact);
        let [free, all] = lengths[spaces[a].site];
        for &gap in wall.free.iter().filter(|_| free <= (1.0 - GIVEN) * all) {
            let reach = wall.contact.gap() + JAMB;
            let around =
                Bounds::of_segment(gap).widened(reach).with_heights(wall.floor, wall.floor);
            let has_door = doors.near(around).any(|door| {
                let line = door.aperture.centre_line();
                gap.distance(line.middle()).min(line.distance(gap.middle())) <= reach
            });
            if has_door || !wall.is_doorway(gap, barriers) {
                continue;
            }
            let place = wall.aperture(gap, contacts);
            let (space, other, width) = (&spaces[a], &spaces[b], gap.length());
            let message =
                format!("{space} is open to {other}: their wall has a gap of {width:.1} m");
            doubts.add_way(place.sill(), space.note(Code::OpenPassage, message));
            let sources = vec![derived_source(space, "gap", false)];
            let open = Connection::new(pair, ConnectionKind::Passage, Evidence::Opening);
            ways.push(Way { connection: Connection { sources, ..open }, place });
        }
    }
    ways
}

/// The strip between two spaces.
struct Wall<'a> {
    contact: &'a Contact,
    floor: f64,
    ceiling: f64,
    /// The parts of its middle line where nothing stands at the height of the waist.
    free: Vec<Segment>,
}

impl<'a> Wall<'a> {
    fn of(contact: &'a Contact, contacts: &Contacts, barriers: &Barriers) -> Option<Self> {
        let line = contacts.centre_line(contact);
        let (floor, ceiling) = contacts.clearance(contact, line.middle())?;
        let free = || barriers.free_in_wall(line, floor + HEADROOM / 2.0, contact.gap());
        (ceiling - floor >= HEADROOM).then(|| Self { contact, floor, ceiling, free: free() })
    }

    fn is_doorway(&self, gap: Segment, barriers: &Barriers) -> bool {
        let free = |line: Segment, height: f64| {
            let parts = barriers.free_in_wall(line, self.floor + height, self.contact.gap());
            parts.iter().map(|part| part.length()).fold(0.0, f64::max)
        };
        let before = Segment::new(gap.along(-JAMB), gap.a);
        let after = Segment::new(gap.b, gap.along(gap.length() + JAMB));
        let is_jamb = |&end: &Segment| free(end, HEADROOM / 2.0) < JAMB - SURVEY;
        let jambs = [before, after].into_iter().filter(is_jamb).count();
        [STEP, HEADROOM - JAMB].iter().all(|&height| free(gap, height) >= NARROWEST)
            && (jambs == 2 || jambs == 1 && gap.length() <= WIDEST)
    }

    fn aperture(&self, gap: Segment, contacts: &Contacts) -> Aperture {
        let face = |side: Segment| Segment::new(side.nearest(gap.a), side.nearest(gap.b));
        let faces = contacts.sides(self.contact).map(|side| face(side.segment));
        let span = Span::flat(self.floor, self.ceiling.min(self.floor + DOOR_HEIGHT));
        Aperture { faces, span, has_reveal: false, is_flush: false }
    }
}
