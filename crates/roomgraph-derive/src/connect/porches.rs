//! Adds an exit at the open side of a porch or terrace that is drawn as a room.

use super::connections::{Way, derived_source};
use super::outside::{DOORSTEP, Outside};
use crate::classify::TypedSpace;
use crate::shared::doubts::Doubts;
use crate::spaces::SpaceId;
use crate::topology::{Aperture, Door};
use roomgraph_geometry::Segment;
use roomgraph_geometry::primitives::plane::Span;
use roomgraph_geometry::primitives::vector::{least, legs};
use roomgraph_model::dimensions::{DOOR_HEIGHT, DOOR_WIDTH};
use roomgraph_model::indoor::{ConnectionKind, Evidence};
use roomgraph_model::report::remedy::{Remedy, Subject};
use roomgraph_model::source::building::Entry;
use roomgraph_model::{Code, Connection, Fact, Source};
use roomgraph_rules::lexicon::room_names::{self, Outdoor};

/// The open side of a porch has nothing before it for this far (m).
const OPEN_GROUND: f64 = 30.0;

fn outdoor(source: &Source) -> Option<Outdoor> {
    room_names::outdoor(source.name.as_deref()?)
}

impl Outside<'_> {
    /// The exits at the open sides of the porches on the ground that a door leads to; and of the
    /// terraces, where the building has no other.
    pub fn through_porches(&self, doors: &[Door], doubts: &mut Doubts) -> Vec<Way<Aperture>> {
        let (mut has_door, mut has_exit) =
            (vec![false; self.spaces.len()], vec![false; self.spaces.len()]);
        let mut is_served = vec![false; self.grounds.len()];
        for door in doors {
            door.spaces().for_each(|id| has_door[id] = true);
            has_exit[door.space] |= door.other().is_none();
            is_served[self.spaces[door.space].site] |= door.other().is_none();
        }
        let exit = |id: SpaceId| {
            let space = &self.spaces[id];
            let is_open = match outdoor(&space.sources[0])? {
                Outdoor::Porch => true,
                Outdoor::Terrace | Outdoor::Veranda => !is_served[space.site],
                Outdoor::Balcony => false,
            };
            let is_walled =
                matches!(space.origin.entry(), Entry::ByDoors | Entry::Enclosed | Entry::AsStated);
            let is_low = self.grounds[space.site].reaches(space.volume.floor());
            let place = (is_open && is_low && !is_walled).then(|| self.open_side(space))??;
            let message = format!(
                "{space} is taken to be open to the ground, as it has no wall or railing on one side"
            );
            let source = derived_source(space, "open side", true);
            let subject = Subject::new(&source, place.sill().xy(), Some(&space.level.label));
            let subject = subject.of_room(space.subject());
            let note = space.note(Code::ExitDoubtful, message);
            doubts.add_way(place.sill(), note.settled_by(Remedy::Exit(subject, false)));
            let exit = Connection::new([id, id], ConnectionKind::Exit, Evidence::Inferred);
            let assumed = Fact::Door | Fact::Exit | Fact::Width;
            let connection = Connection { other: None, assumed, sources: vec![source], ..exit };
            Some(Way { connection, place })
        };
        let ids = (0..self.spaces.len()).map(SpaceId);
        ids.filter(|&id| has_door[id] && !has_exit[id]).filter_map(exit).collect()
    }

    /// A door's width in the middle of the longest edge with open ground before it.
    fn open_side(&self, space: &TypedSpace) -> Option<Aperture> {
        let floor = space.volume.floor();
        let edges = legs(&space.footprint().exterior().0)
            .flat_map(|edge| self.barriers.free_parts(edge, floor + 1.0));
        let is_open = |edge: &Segment| {
            let from = |start: f64| {
                let [a, b] = [start, OPEN_GROUND].map(|d| edge.middle() + edge.outward() * d);
                self.hits(space, Segment::new(a, b))
            };
            edge.length() >= DOOR_WIDTH && from(0.02)[0].is_none() && from(-DOORSTEP)[1].is_none()
        };
        let edge = least(edges.filter(is_open), |edge| -edge.length())?;
        let face = edge.lengthened((DOOR_WIDTH - edge.length()) / 2.0);
        let head = (floor + DOOR_HEIGHT).min(space.volume.bounds().max.z);
        let span = Span::flat(floor, head);
        Some(Aperture { faces: [face; 2], span, has_reveal: false, is_flush: false })
    }
}
