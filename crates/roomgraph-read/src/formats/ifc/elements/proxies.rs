//! Reads the doors, windows and stairs that are exported as proxies.

use super::doors::hole;
use super::upright_box::UprightBox;
use super::walls::Walls;
use crate::formats::ifc::project::{Notes, Project};
use crate::unclassified;
use roomgraph_model::{Code, Diagnostic, Feature, Role};

pub(crate) fn read(project: &Project, walls: &Walls, notes: &mut Notes) -> Vec<Feature> {
    let found = project.each(&["BUILDINGELEMENTPROXY"], notes, |proxy, notes| {
        let type_name = project.type_of(proxy).and_then(|kind| kind.text(2));
        let words = Vec::from_iter([proxy.text(2), proxy.text(4), type_name].into_iter().flatten());
        let mapped = unclassified::mapped(words.iter().chain(&proxy.text(0)), project.options);
        let opening = project.relations.fills.owner(proxy.id).and_then(|id| project.step.get(id));
        let hole = opening.and_then(|opening| hole(project, walls, &opening, notes));
        let (source, hole) = (project.source(proxy), hole.map(|(block, _)| block.faces()));
        let Some(role) = mapped.or_else(|| unclassified::named(words.iter())) else {
            let cause = "it fills an opening of that size, but its name does not tell";
            let is_like = hole.is_some_and(|faces| unclassified::fits(Role::Door, &faces));
            notes.extend(unclassified::skipped(&source, Role::Door, cause).filter(|_| is_like));
            return None;
        };
        let body = hole.or_else(|| project.body(proxy, notes)).unwrap_or_default();
        if mapped.is_none() && !unclassified::fits(role, &body) {
            notes.extend(unclassified::wrong_size(&source, role));
            return None;
        }
        let faces = match role {
            Role::Window => vec![UprightBox::around(&body)?.panel()],
            _ if role.is_doorway() => UprightBox::around(&body)?.faces(),
            _ => body,
        };
        Some((Feature { words, ..project.feature(proxy, role, &faces) }, mapped.is_none()))
    });
    let guessed = found.iter().filter(|(_, is_guess)| *is_guess).count();
    let message =
        format!("proxies taken for doors, windows or stairs, by name and size: {guessed}");
    let note = Diagnostic::new(Code::TypeAssumed, message).in_file(project.file);
    notes.extend((guessed > 0).then_some(note));
    found.into_iter().map(|(feature, _)| feature).collect()
}
