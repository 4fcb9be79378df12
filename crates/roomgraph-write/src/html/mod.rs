//! Writes the viewer: one HTML page that contains its script, its style sheet and the model.
//!
//! The full page, the visitor's page and that of a difference share most of their script.
//! `viewer/model.js` has the types of their data, whose coordinates are those of the working frame.

mod data;
pub mod difference;
mod findings;
mod mending;
mod notes;
mod plan;
mod routing;
mod visitor;
mod words;

pub use words::check as check_words;

use crate::markup::{Markup, Sink, Text, put, write_one};
use crate::overlay::Overlay;
use crate::palette::put_style;
use roomgraph_model::answers::routing::RoutingGraph;
use roomgraph_model::options::Page;
use roomgraph_model::{Diagnostic, IndoorModel, Options};
use std::io;

/// The modules of every page, each after those that it imports.
const SHARED: [&str; 14] = [
    include_str!("viewer/model.js"),
    include_str!("viewer/dom.js"),
    include_str!("viewer/camera.js"),
    include_str!("viewer/route.js"),
    include_str!("viewer/directions.js"),
    include_str!("viewer/state.js"),
    include_str!("viewer/address.js"),
    include_str!("viewer/pen.js"),
    include_str!("viewer/labels.js"),
    include_str!("viewer/plan.js"),
    include_str!("viewer/gestures.js"),
    include_str!("viewer/map.js"),
    include_str!("viewer/search.js"),
    include_str!("viewer/steps.js"),
];

/// A kind of page. Its markup has each placeholder as `<!--name-->`.
struct Template {
    markup: &'static str,
    style: &'static str,
    modules: &'static [&'static str],
}

const FULL: Template = Template {
    markup: include_str!("viewer/page.html"),
    style: include_str!("viewer/page.css"),
    modules: &[
        include_str!("viewer/corrections.js"),
        include_str!("viewer/snap.js"),
        include_str!("viewer/tools.js"),
        include_str!("viewer/editor.js"),
        include_str!("viewer/notes.js"),
        include_str!("viewer/findings.js"),
        include_str!("viewer/changes.js"),
        include_str!("viewer/key.js"),
        include_str!("viewer/draw.js"),
        include_str!("viewer/print.js"),
        include_str!("viewer/details.js"),
        include_str!("viewer/panels.js"),
        include_str!("viewer/main.js"),
    ],
};

const VISITOR: Template = Template {
    markup: include_str!("viewer/visitor.html"),
    style: include_str!("viewer/visitor.css"),
    modules: &[include_str!("viewer/visitor.js")],
};

/// What a page shows.
#[derive(Clone, Copy)]
pub struct Content<'a> {
    pub model: &'a IndoorModel,
    pub diagnostics: &'a [Diagnostic],
    pub overlay: Overlay<'a>,
    /// None for a model that has no floors.
    pub routing: Option<&'a RoutingGraph>,
    /// Those that the routing graph was built for.
    pub options: &'a Options,
    /// Any other page works without a server, and is safe to pass on.
    pub server: Option<Server<'a>>,
}

/// The server of `roomgraph view`.
#[derive(Clone, Copy)]
pub struct Server<'a> {
    /// The name of the file in which it saves corrections.
    pub file: &'a str,
    /// Counts the times that it has found the source changed.
    pub revision: u64,
}

/// Writes the page that the model's options ask for.
pub fn write(content: Content, out: &mut Sink) -> io::Result<()> {
    let (model, is_served) = (content.model, content.server.is_some());
    match (model.options.page, content.overlay, content.routing) {
        (Page::Full, ..) => {
            FULL.write(title(model), is_served, out, |out| data::write(content, out))
        }
        (_, Overlay::Analysis(_), _) => {
            Err(io::Error::other("an analysis is not for visitors; write it with --page full"))
        }
        (_, _, None) => {
            Err(io::Error::other("a visitor's page needs rooms with floors to find routes on"))
        }
        (_, _, Some(graph)) => VISITOR
            .write(visitor::title(model), false, out, |out| visitor::write(content, graph, out)),
    }
}

impl Template {
    /// `data` writes the members of an object.
    fn write(
        &self,
        title: &str,
        is_served: bool,
        out: &mut Sink,
        data: impl Fn(&mut Markup),
    ) -> io::Result<()> {
        write_one(out, |out| {
            for (i, part) in
                self.markup.split("<!--").flat_map(|part| part.split("-->")).enumerate()
            {
                match part {
                    _ if i % 2 == 0 => put!(out, part),
                    "title" => put!(out, Text(title)),
                    "connect" => put!(out, is_served.then_some("; connect-src 'self'")),
                    "style" => {
                        put_style(include_str!("viewer/style.css"), out);
                        put_style(self.style, out);
                    }
                    _ => {
                        put!(out, "<script type=\"application/json\" id=\"data\">{");
                        data(out);
                        put!(out, "}</script>\n<script type=\"module\">\n");
                        self.script().for_each(|line| put!(out, line, "\n"));
                        put!(out, "</script>");
                    }
                }
            }
        })
    }

    /// The lines of all modules as one script, because a page without a server cannot import modules.
    fn script(&self) -> impl Iterator<Item = &'static str> {
        let mut is_in_import = false;
        let is_code = move |line: &&str| {
            let is_import = is_in_import || line.starts_with("import ");
            is_in_import = is_import && !line.ends_with(';');
            !is_import
        };
        let modules = SHARED.into_iter().chain(self.modules.iter().copied());
        let lines = modules.flat_map(str::lines).filter(is_code);
        lines.map(|line| line.strip_prefix("export ").unwrap_or(line))
    }
}

/// The name of the input file, or the common prefix of the names of several.
fn title(model: &IndoorModel) -> &str {
    let sources = model.building().0.iter().filter_map(|cell| cell.sources.first());
    let is_added = |file: &str| model.correction_files.iter().any(|(name, _)| name == file);
    let sources = sources.filter(|source| !source.is_inferred && !is_added(&source.file));
    let shared = sources.map(|source| source.file_name()).reduce(|a, b| {
        &a[..a.chars().zip(b.chars()).take_while(|(x, y)| x == y).map(|(x, _)| x.len_utf8()).sum()]
    });
    let shared = shared.map(|start| start.trim_end_matches(['_', '-', '.', ' ']));
    shared.filter(|start| start.len() > 2).unwrap_or("Floor plans")
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::two_rooms;

    #[test]
    fn the_title_is_the_common_prefix_of_the_file_names() {
        let mut model = two_rooms();
        assert_eq!(title(&model), "plan.json");
        for (file, expected) in [("plan_2.json", "plan"), ("other.json", "Floor plans")] {
            std::sync::Arc::make_mut(&mut model.cells[1].sources[0]).file = file.into();
            assert_eq!(title(&model), expected);
        }
    }

    #[test]
    fn each_module_comes_after_those_that_it_imports() {
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src/html/viewer");
        for template in [FULL, VISITOR] {
            let modules = [&SHARED[..], template.modules].concat();
            for (i, module) in modules.iter().enumerate() {
                for rest in module.split(" from \"./").skip(1) {
                    let name = rest.split('"').next().unwrap();
                    let text = std::fs::read_to_string(folder.join(name)).unwrap();
                    assert!(modules[..i].contains(&&*text), "{name}");
                }
            }
            assert!(
                !template
                    .script()
                    .any(|line| line.starts_with("import ") || line.starts_with("export "))
            );
        }
    }

    #[test]
    fn the_pages_name_only_colours_that_exist() {
        let folder = std::path::Path::new(env!("CARGO_MANIFEST_DIR")).join("src/html/viewer");
        for file in folder.read_dir().unwrap() {
            let text = std::fs::read_to_string(file.unwrap().path()).unwrap();
            for rest in text.split("COLOURS.").skip(1).chain(text.split("var(--").skip(1)) {
                let name = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
                assert!(crate::palette::colours().any(|(known, _)| known == name), "{name}");
            }
        }
    }
}
