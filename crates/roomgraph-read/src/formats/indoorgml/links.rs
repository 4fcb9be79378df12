//! Resolves the links between elements, and assigns each element to its layer.

use super::elements::{Element, Kind};
use roomgraph_model::report::fault::{Fault, Rule};
use rustc_hash::FxHashMap;

/// Finds elements by id. In IndoorJSON, ids need only differ within a layer, and a link may name
/// the layer first, as in `TL1:DS1:N1`.
pub(super) struct Index<'a> {
    all: &'a [Element],
    ids: FxHashMap<(Option<usize>, &'a str), usize>,
    /// For each element, its position among those of its kind.
    ranks: Vec<usize>,
    pub faults: Vec<Fault>,
}

impl<'a> Index<'a> {
    pub(super) fn new(all: &'a [Element], is_json: bool) -> Self {
        let mut this =
            Self { all, ids: FxHashMap::default(), ranks: Vec::new(), faults: Vec::new() };
        let mut counts = [0; Kind::Outdoors as usize + 1];
        for (i, Element { kind, head, .. }) in all.iter().enumerate() {
            this.ranks.push(counts[*kind as usize]);
            counts[*kind as usize] += 1;
            let mut first = *this.ids.entry((None, &head.id)).or_insert(i);
            if is_json {
                first = *this.ids.entry((head.layer, &head.id)).or_insert(i);
            }
            if first != i {
                let message = format!("is also the id of an earlier {}", all[first].head.class);
                this.faults.push(head.fault(Rule::DuplicateId, message));
            }
        }
        this
    }

    fn find(&self, from: &Element, id: &str) -> Option<usize> {
        let within = |layer: Option<usize>, id: &str| {
            self.ids.get(&(layer, id)).or(self.ids.get(&(None, id))).copied()
        };
        within(from.head.layer, id).or_else(|| {
            let layer = within(None, id.split_once(':')?.0).map(|layer| self.ranks[layer]);
            within(layer, id.rsplit(':').next()?)
        })
    }

    /// The positions of what these properties link to. Links into other files are not followed.
    pub(super) fn targets(&mut self, from: &Element, keys: &[&str], kind: Kind) -> Vec<usize> {
        let mut found = Vec::new();
        for (key, link) in from.links.iter().filter(|(key, _)| keys.contains(&key.as_str())) {
            let Some(id) = link.strip_prefix('#').or((!link.contains('#')).then_some(link)) else {
                continue;
            };
            let fault = |rule, what: &str| {
                from.head.fault(rule, format!("links by {key} to {id:?}, which is {what}")).and(id)
            };
            match self.find(from, id).map(|i| (i, &self.all[i])) {
                Some((i, target)) if target.kind == kind => found.push(self.ranks[i]),
                Some((_, target)) if target.kind == Kind::AnchorLink => {}
                Some((_, target)) => {
                    self.faults.push(fault(Rule::Structure, &format!("a {}", target.head.class)))
                }
                None => self.faults.push(fault(Rule::DanglingLink, "not in the file")),
            }
        }
        found
    }

    pub(super) fn target(&mut self, from: &Element, key: &str, kind: Kind) -> Option<usize> {
        self.targets(from, &[key], kind).first().copied()
    }

    /// The earlier element that this one repeats. The STEMLab tools mark a twin with `-REVERSE`.
    pub(super) fn same(&self, element: &Element, noted: Option<String>) -> Option<usize> {
        let id = noted.or(element.head.id.strip_suffix("-REVERSE").map(str::to_owned))?;
        let found = self.find(element, &id).filter(|&i| self.all[i].kind == element.kind)?;
        Some(self.ranks[found])
    }
}

/// Gives each element the layer that it is written in, or that lists it.
pub(super) fn assign_layers(all: &mut [Element]) {
    let (mut listed, mut count) = (FxHashMap::default(), 0);
    for i in 0..all.len() {
        all[i].head.layer = all[i].parent.and_then(|parent| all[parent].head.layer);
        if all[i].kind == Kind::Layer {
            all[i].head.layer = Some(count);
            let members = all[i].links.iter().filter(|(key, _)| Kind::within(key).is_some());
            listed
                .extend(members.map(|(_, link)| (link.trim_start_matches('#').to_owned(), count)));
            count += 1;
        }
    }
    for element in all.iter_mut().filter(|element| element.head.layer.is_none()) {
        element.head.layer = listed.get(&element.head.id).copied();
    }
}
