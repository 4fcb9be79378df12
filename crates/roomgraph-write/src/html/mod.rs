//! Writes one page that shows the model, with its script, style and data inside it.

mod data;

use crate::markup::{Text, put, write_one};
use roomgraph_model::route::Route;
use roomgraph_model::{Diagnostic, IndoorModel};
use std::io::{self, Write};

const PAGE: &str = include_str!("viewer/page.html");
const STYLE: &str = include_str!("viewer/style.css");

/// Each after those that it imports.
const MODULES: [&str; 9] = [
    include_str!("viewer/model.js"),
    include_str!("viewer/camera.js"),
    include_str!("viewer/route.js"),
    include_str!("viewer/state.js"),
    include_str!("viewer/draw.js"),
    include_str!("viewer/dom.js"),
    include_str!("viewer/gestures.js"),
    include_str!("viewer/panels.js"),
    include_str!("viewer/main.js"),
];

pub fn write(
    model: &IndoorModel,
    diagnostics: &[Diagnostic],
    route: Option<&Route>,
    out: &mut (dyn Write + Send),
) -> io::Result<()> {
    let title = model
        .cells
        .iter()
        .find_map(|cell| cell.sources.first())
        .map_or("roomgraph", |source| source.file_name());
    write_one(out, |out| {
        // The page marks each gap as `<!--name-->`.
        for (i, part) in PAGE.split("<!--").flat_map(|part| part.split("-->")).enumerate() {
            match part {
                _ if i % 2 == 0 => put!(out, part),
                "title" => put!(out, Text(title)),
                "style" => put!(out, "<style>\n", STYLE, "</style>"),
                _ => {
                    put!(out, "<script type=\"application/json\" id=\"data\">");
                    data::write(model, diagnostics, route, out);
                    put!(out, "</script>\n<script type=\"module\">\n");
                    script().for_each(|line| put!(out, line, "\n"));
                    put!(out, "</script>");
                }
            }
        }
    })
}

/// The modules as one: a page with no server cannot import. Each import is on one line.
fn script() -> impl Iterator<Item = &'static str> {
    let lines =
        MODULES.into_iter().flat_map(str::lines).filter(|line| !line.starts_with("import "));
    lines.map(|line| line.strip_prefix("export ").unwrap_or(line))
}
