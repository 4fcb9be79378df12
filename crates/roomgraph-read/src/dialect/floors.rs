//! The levels that one table lists and others refer to by id.

use crate::plan::Record;
use roomgraph_model::{Level, LevelName};
use rustc_hash::FxHashMap;

pub(super) struct Floors(FxHashMap<String, LevelName>);

impl Floors {
    /// Each floor is its id, its record with an `ordinal`, and its label. Labels are kept only if
    /// they name the ordinals one to one, which those of several buildings often do not.
    pub fn new<'r, 'a: 'r>(
        floors: impl Iterator<Item = (&'r str, &'r Record<'a>, Option<String>)>,
    ) -> Self {
        let known = floors.filter_map(|(id, record, label)| {
            let ordinal = record.number("ordinal").filter(|ordinal| ordinal.abs() <= 1e4)?;
            Some((id, Level::numbered(ordinal), label))
        });
        let known: Vec<_> = known.collect();
        let (mut labels, mut numbers) = (FxHashMap::default(), FxHashMap::default());
        let is_one_to_one = known.iter().all(|(_, number, label)| {
            *labels.entry(&number.label).or_insert(label) == label
                && *numbers.entry(label).or_insert(&number.label) == &number.label
        });
        let level = |(id, number, label): &(&str, Level, Option<String>)| {
            let label =
                label.as_deref().filter(|_| is_one_to_one).map_or(number.label.clone(), Into::into);
            ((*id).to_owned(), LevelName { label, ordinal: Some(number.ordinal) })
        };
        Self(known.iter().map(level).collect())
    }

    pub fn get(&self, id: Option<&str>) -> Option<LevelName> {
        self.0.get(id?).cloned()
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }
}
