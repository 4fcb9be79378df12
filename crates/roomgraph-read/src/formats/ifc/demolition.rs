//! Finds the products that a renovation removes. The network is that of the building after the work.

use super::limits::MAX_DEPTH;
use super::project::{Notes, Project};
use super::properties::is_common;
use super::step::Entity;
use roomgraph_model::{Code, Diagnostic};
use rustc_hash::FxHashSet;

/// Each of these is reported by name.
const PASSABLE: [&str; 7] =
    ["SPACE", "DOOR", "STAIR", "STAIRFLIGHT", "RAMP", "RAMPFLIGHT", "TRANSPORTELEMENT"];
/// These are only counted, and so is furniture.
const OTHERS: [&str; 9] = [
    "WALL",
    "CURTAINWALL",
    "PLATE",
    "MEMBER",
    "WINDOW",
    "SLAB",
    "ROOF",
    "OPENINGELEMENT",
    "BUILDINGELEMENTPROXY",
];
/// IFC's property and value, and then Archicad's in English and German.
const STATUS: [(&str, &str); 3] = [
    ("Status", "DEMOLISH"),
    ("Renovation Status", "To Be Demolished"),
    ("Umbau-Status", "Abbruch"),
];

pub(super) fn find(project: &Project, notes: &mut Notes) -> FxHashSet<u64> {
    let passable = project.each(&PASSABLE, notes, |product, notes| {
        let source = is_demolished(project, product).then(|| project.source(product))?;
        let message = format!("{source} is left out: it is to be demolished");
        notes.push(Diagnostic::new(Code::Ignored, message).about(&source));
        Some(product.id)
    });
    let classes = [&OTHERS[..], &super::FURNITURE].concat();
    let others = project
        .each(&classes, notes, |product, _| is_demolished(project, product).then_some(product.id));
    if !others.is_empty() {
        let count = others.len();
        let message = format!("walls and other elements left out as to be demolished: {count}");
        notes.push(Diagnostic::new(Code::Ignored, message).in_file(project.file));
    }
    passable.into_iter().chain(others).collect()
}

/// A product with no status has that of its whole, of the opening that it fills, or of that one's wall.
fn is_demolished(project: &Project, product: &Entity) -> bool {
    let relations = &project.relations;
    let hosts = [&relations.parts, &relations.fills, &relations.voids];
    let host = |part: &Entity| project.step.get(hosts.iter().find_map(|r| r.owner(part.id))?);
    let status = |product: Entity| {
        let is_read = |set: &str| is_common(set) || set == "AC_Pset_RenovationAndPhasing";
        project.properties(&product, is_read).find_map(|property| {
            let name = property.text(0)?;
            let (_, demolish) = STATUS.iter().find(|(known, _)| *known == name)?;
            let value = property.value(2).items().first()?.text()?.to_uppercase();
            let is_stated = !["UNSET", "NOTKNOWN"].contains(&value.as_str());
            is_stated.then(|| value.starts_with(&demolish.to_uppercase()))
        })
    };
    let mut chain = std::iter::successors(Some(product.clone()), host).take(MAX_DEPTH);
    chain.find_map(status) == Some(true)
}
