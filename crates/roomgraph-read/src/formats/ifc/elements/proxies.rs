//! Reads the doors, windows and stairs that are exported as proxies.

use super::doors::hole;
use super::upright_box::UprightBox;
use super::walls::Walls;
use crate::formats::ifc::facts;
use crate::formats::ifc::project::{Notes, Project};
use crate::unclassified;
use roomgraph_model::{Code, Diagnostic, Feature, Role};

pub(crate) fn read(project: &Project, walls: &Walls, notes: &mut Notes) -> Vec<Feature> {
    let found = project.each(&["BUILDINGELEMENTPROXY"], notes, |proxy, notes| {
        let names = [proxy.text(2), proxy.text(4)].into_iter().flatten();
        let words = Vec::from_iter(names.chain(project.type_names(proxy)));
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
        let block = role.is_doorway().then(|| UprightBox::around(&faces)).flatten();
        let width = block.and_then(|b| facts::clear_width(project, proxy, b.plan.length, notes));
        let feature = Feature { words, width, ..project.feature(proxy, role, &faces) };
        Some((facts::stated(project, proxy, feature, notes), mapped.is_none()))
    });
    let guessed = found.iter().filter(|(_, is_guess)| *is_guess).count();
    let message =
        format!("proxies taken for doors, windows or stairs, by name and size: {guessed}");
    let note = Diagnostic::new(Code::TypeAssumed, message).in_file(project.file);
    notes.extend((guessed > 0).then_some(note));
    found.into_iter().map(|(feature, _)| feature).collect()
}
