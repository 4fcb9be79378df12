//! Reads the levels of the IndoorOSM scheme, in which a relation of `type=level` lists each floor.

use super::{Element, Node};
use itertools::Itertools;
use rustc_hash::FxHashMap;

/// The value that the tag `level` would have, for each member of a level and each node of those.
pub(super) fn levels(elements: &[Element]) -> FxHashMap<(&str, &str), String> {
    let relations = || elements.iter().filter(|element| element.kind == "relation");
    // A building gives each of its levels a role such as `level_-1`.
    let members = relations().flat_map(|relation| &relation.members);
    let by_role: FxHashMap<&str, &str> = members
        .filter_map(|member| Some((&*member.id, member.role.strip_prefix("level_")?)))
        .collect();
    let mut levels: FxHashMap<(&str, &str), Vec<&str>> = FxHashMap::default();
    for relation in relations().filter(|relation| relation.tag("type") == Some("level")) {
        let level = relation.tag("level").or(by_role.get(&*relation.id).copied());
        for member in &relation.members {
            levels.entry((&member.kind, &member.id)).or_default().extend(level);
        }
    }
    for way in elements.iter().filter(|element| element.kind == "way") {
        let Some(of_way) = levels.get(&("way", &*way.id)).cloned() else { continue };
        for node in &way.nodes {
            if let Node::Id(id) = node {
                levels.entry(("node", id)).or_default().extend(&of_way);
            }
        }
    }
    levels.retain(|_, all| !all.is_empty());
    levels.into_iter().map(|(element, all)| (element, all.into_iter().unique().join(";"))).collect()
}
