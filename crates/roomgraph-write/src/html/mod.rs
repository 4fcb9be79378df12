//! Writes the viewer: one HTML page that contains its script, its style sheet and the model.

mod data;
pub mod difference;
mod findings;

use crate::markup::{Sink, Text, put, write_one};
use crate::overlay::Overlay;
use crate::palette::put_style;
use roomgraph_model::{Diagnostic, IndoorModel};
use std::io;

const PAGE: &str = include_str!("viewer/page.html");
const STYLE: &str = include_str!("viewer/style.css");

/// The JavaScript modules, each after those that it imports.
const MODULES: [&str; 17] = [
    include_str!("viewer/model.js"),
    include_str!("viewer/camera.js"),
    include_str!("viewer/route.js"),
    include_str!("viewer/state.js"),
    include_str!("viewer/address.js"),
    include_str!("viewer/corrections.js"),
    include_str!("viewer/pen.js"),
    include_str!("viewer/key.js"),
    include_str!("viewer/labels.js"),
    include_str!("viewer/draw.js"),
    include_str!("viewer/dom.js"),
    include_str!("viewer/gestures.js"),
    include_str!("viewer/editor.js"),
    include_str!("viewer/details.js"),
    include_str!("viewer/panels.js"),
    include_str!("viewer/search.js"),
    include_str!("viewer/main.js"),
];

/// Writes the page. For `roomgraph view`, `saved_in` names the file in which its server saves
/// corrections. Any other page works without a server, and is safe to pass on.
pub fn write(
    model: &IndoorModel,
    diagnostics: &[Diagnostic],
    overlay: Overlay,
    saved_in: Option<&str>,
    out: &mut Sink,
) -> io::Result<()> {
    let title = title(model);
    write_one(out, |out| {
        // The template marks each placeholder as `<!--name-->`.
        for (i, part) in PAGE.split("<!--").flat_map(|part| part.split("-->")).enumerate() {
            match part {
                _ if i % 2 == 0 => put!(out, part),
                "title" => put!(out, Text(title)),
                "connect" => put!(out, saved_in.map(|_| "; connect-src 'self'")),
                "style" => put_style(STYLE, out),
                _ => {
                    put!(out, "<script type=\"application/json\" id=\"data\">");
                    data::write(model, diagnostics, overlay, saved_in, out);
                    put!(out, "</script>\n<script type=\"module\">\n");
                    script().for_each(|line| put!(out, line, "\n"));
                    put!(out, "</script>");
                }
            }
        }
    })
}

/// The name of the input file, or the common prefix of the names of several.
fn title(model: &IndoorModel) -> &str {
    let sources = model.building().0.iter().filter_map(|cell| cell.sources.first());
    let names = sources.filter(|source| !source.is_inferred).map(|source| source.file_name());
    let shared = names.reduce(|a, b| {
        &a[..a.chars().zip(b.chars()).take_while(|(x, y)| x == y).map(|(x, _)| x.len_utf8()).sum()]
    });
    let shared = shared.map(|start| start.trim_end_matches(['_', '-', '.', ' ']));
    shared.filter(|start| start.len() > 2).unwrap_or("Floor plans")
}

/// The lines of all modules as one script, because a page without a server cannot import modules.
fn script() -> impl Iterator<Item = &'static str> {
    let mut is_in_import = false;
    let is_code = move |line: &&str| {
        let is_import = is_in_import || line.starts_with("import ");
        is_in_import = is_import && !line.ends_with(';');
        !is_import
    };
    let lines = MODULES.into_iter().flat_map(str::lines).filter(is_code);
    lines.map(|line| line.strip_prefix("export ").unwrap_or(line))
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
        for (i, module) in MODULES.iter().enumerate() {
            for rest in module.split(" from \"./").skip(1) {
                let name = rest.split('"').next().unwrap();
                assert!(
                    MODULES[..i].contains(&&*std::fs::read_to_string(folder.join(name)).unwrap()),
                    "{name}"
                );
            }
        }
        assert!(!script().any(|line| line.starts_with("import ") || line.starts_with("export ")));
    }
}
