//! Stable UUIDs, derived from the keys of features.

use roomgraph_model::options::venue::is_uuid;
use std::collections::HashSet;
use uuid::{Builder, Uuid};

pub(super) struct Ids {
    namespace: Uuid,
    taken: HashSet<String>,
}

impl Ids {
    pub fn new(seed: &str) -> Self {
        let namespace = Uuid::new_v5(&Uuid::NAMESPACE_URL, format!("roomgraph:{seed}").as_bytes());
        Self { namespace, taken: HashSet::new() }
    }

    /// IMDF accepts only version 4, so the hash of the key stands in for the random bits.
    pub fn hashed(&self, kind: &str, key: &str) -> String {
        let hash = Uuid::new_v5(&self.namespace, format!("{kind}:{key}").as_bytes());
        Builder::from_random_bytes(hash.into_bytes()).into_uuid().to_string()
    }

    /// A [unique](Self::unique) UUID for each key.
    pub fn all(&mut self, kind: &str, keys: impl Iterator<Item = impl AsRef<str>>) -> Vec<String> {
        keys.map(|key| self.unique(kind, key.as_ref())).collect()
    }

    /// A UUID that no earlier call returned. A unit, opening, amenity or occupant whose key is a
    /// UUID keeps it.
    pub fn unique(&mut self, kind: &str, key: &str) -> String {
        let is_kept = is_uuid(key) && ["unit", "opening", "listing"].contains(&kind);
        let mut id = if is_kept { key.to_lowercase() } else { self.hashed(kind, key) };
        while !self.taken.insert(id.clone()) {
            id = self.hashed(kind, &id);
        }
        id
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn an_id_never_changes_and_a_sources_own_stays() {
        let mut ids = Ids::new("");
        let first = ids.unique("unit", "101");
        assert_eq!(first, "2461a07a-f76e-4964-9ac5-bcdf74030369");
        assert_ne!(ids.unique("unit", "101"), first);
        assert_ne!(Ids::new("annex").unique("unit", "101"), first);
        assert_eq!(Ids::new("annex").unique("unit", &first), first);
    }
}
