//! Indexes the relationships between products in both directions.

use super::limits::MAX_DEPTH;
use super::step::{Entity, Step};
use rustc_hash::FxHashMap;

/// One relationship class, in both directions.
#[derive(Default)]
pub(super) struct Relation {
    owners: FxHashMap<u64, u64>,
    members: FxHashMap<u64, Vec<u64>>,
}

impl Relation {
    /// `owner` and `members` are the positions of those attributes.
    fn new(step: &Step, class: &str, owner: usize, members: usize) -> Self {
        let mut this = Self::default();
        for relation in step.all(class) {
            let Some(owner) = relation.references(owner).next() else { continue };
            for member in relation.references(members) {
                this.owners.entry(member).or_insert(owner);
                this.members.entry(owner).or_default().push(member);
            }
        }
        this
    }

    pub fn owner(&self, member: u64) -> Option<u64> {
        self.owners.get(&member).copied()
    }

    pub fn members(&self, owner: u64) -> &[u64] {
        self.members.get(&owner).map_or(&[], Vec::as_slice)
    }
}

pub(super) struct Relations {
    /// A whole and its parts.
    pub parts: Relation,
    /// A storey or other place and what it contains.
    pub contents: Relation,
    /// A wall or slab and its openings.
    pub voids: Relation,
    /// An opening and its doors or windows.
    pub fills: Relation,
    /// A type and its occurrences.
    pub types: Relation,
    /// The space boundaries of each space and of each element.
    boundaries: FxHashMap<u64, Vec<u64>>,
    /// The sets of properties and quantities of each product.
    sets: FxHashMap<u64, Vec<u64>>,
}

const BOUNDARIES: [&str; 3] =
    ["RELSPACEBOUNDARY", "RELSPACEBOUNDARY1STLEVEL", "RELSPACEBOUNDARY2NDLEVEL"];

impl Relations {
    pub fn new(step: &Step) -> Self {
        let mut boundaries: FxHashMap<u64, Vec<u64>> = FxHashMap::default();
        for boundary in BOUNDARIES.into_iter().flat_map(|class| step.all(class)) {
            for bounded in boundary.references(4).chain(boundary.references(5)) {
                boundaries.entry(bounded).or_default().push(boundary.id);
            }
        }
        let mut sets: FxHashMap<u64, Vec<u64>> = FxHashMap::default();
        for relation in step.all("RELDEFINESBYPROPERTIES") {
            for product in relation.references(4) {
                sets.entry(product).or_default().extend(relation.references(5));
            }
        }
        Self {
            sets,
            parts: Relation::new(step, "RELAGGREGATES", 4, 5),
            contents: Relation::new(step, "RELCONTAINEDINSPATIALSTRUCTURE", 5, 4),
            voids: Relation::new(step, "RELVOIDSELEMENT", 4, 5),
            fills: Relation::new(step, "RELFILLSELEMENT", 4, 5),
            types: Relation::new(step, "RELDEFINESBYTYPE", 5, 4),
            boundaries,
        }
    }

    pub fn sets(&self, product: u64) -> &[u64] {
        self.sets.get(&product).map_or(&[], Vec::as_slice)
    }

    /// What a product is part of or stands in, from the nearest outwards.
    pub fn ancestors(&self, id: u64) -> impl Iterator<Item = u64> {
        let parent = |&id: &u64| self.parts.owner(id).or(self.contents.owner(id));
        std::iter::successors(parent(&id), parent).take(MAX_DEPTH)
    }

    pub fn boundaries<'a>(&self, product: &Entity<'a>) -> impl Iterator<Item = Entity<'a>> {
        let step = product.step;
        self.boundaries.get(&product.id).into_iter().flatten().filter_map(|&id| step.get(id))
    }
}
