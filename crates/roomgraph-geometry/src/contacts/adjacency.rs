//! An index of the contacts between many volumes, for look-up by side or by pair of volumes.
//! Contacts are stored in compressed sparse row form, in a deterministic order.

use crate::Volume;
use crate::contacts::contact::{Contact, contacts};
use crate::contacts::side::Sides;
use crate::index::GRAIN;
use rayon::prelude::*;

pub struct Adjacency {
    pub sides: Sides,
    /// In order of side, and so of volume.
    pub contacts: Vec<Contact>,
    /// Where each side's contacts start, and where the last one's end.
    starts: Vec<u32>,
}

impl Adjacency {
    /// The contacts across at most `max_gap`.
    pub fn new(solids: &[impl AsRef<Volume>], max_gap: f64) -> Self {
        let sides = Sides::new(&crate::solid::collection::volumes(solids));
        let (contacts, mut starts) = (contacts(&sides, max_gap), Vec::new());
        for (i, contact) in contacts.iter().enumerate() {
            starts.resize(contact.side + 1, i as u32);
        }
        starts.resize(sides.all.len() + 1, contacts.len() as u32);
        Self { sides, contacts, starts }
    }

    /// The contacts of one side, in order along it.
    pub fn of_side(&self, side: usize) -> &[Contact] {
        &self.contacts[self.starts[side] as usize..self.starts[side + 1] as usize]
    }

    /// The contacts that pass `chosen`, grouped by pair of volumes and seen from the first of the
    /// pair.
    pub fn pairs(
        &self,
        chosen: impl Fn(&Contact) -> bool + Sync,
    ) -> Vec<([usize; 2], Vec<Contact>)> {
        let is_wanted = |contact: &&Contact| contact.owners().is_sorted() && chosen(contact);
        let all = self.contacts.par_iter().with_min_len(GRAIN).filter(is_wanted);
        let mut all: Vec<Contact> = all.copied().collect();
        all.par_sort_by_key(Contact::owners);
        let groups = all.chunk_by(|a, b| a.owners() == b.owners());
        groups.map(|same| (same[0].owners(), same.to_vec())).collect()
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::Prism;
    use crate::primitives::polygon::rectangle;

    #[test]
    fn rooms_are_adjacent_across_a_gap_up_to_the_limit() {
        let rooms = [(0., 4.), (4.25, 8.), (9., 12.)]
            .map(|(from, to)| Volume::from(Prism::flat(rectangle(from, 0., to, 4.), 0., 3.)));
        let pairs = |gap: f64| {
            Vec::from_iter(
                Adjacency::new(&rooms, gap).pairs(|_| true).into_iter().map(|(pair, _)| pair),
            )
        };
        assert_eq!(pairs(0.5), [[0, 1]]);
        assert_eq!(pairs(1.5), [[0, 1], [1, 2]]);
    }
}
