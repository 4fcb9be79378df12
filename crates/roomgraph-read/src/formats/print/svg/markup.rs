//! Reads what `usvg` drops: text, titles, labels, classes and line numbers.
//!
//! `usvg` lays out text only with fonts, which differ between machines. So each run of text is replaced
//! by a marker: a line at its position whose stroke is `1em` wide. `usvg` then applies the transforms
//! and style sheets to that. Every element also gets an id, by which its facts are found again.

use itertools::Itertools;
use quick_xml::events::Event;
use rustc_hash::FxHashMap;
use std::fmt::Write;
use usvg::roxmltree::{Document, Node, ParsingOptions};

const MAX_DEPTH: usize = 128;
/// The mean width of a character, in font sizes.
const CHARACTER: f64 = 0.55;
/// A group with fewer children than this names its shape, and is no layer.
const LAYER_SIZE: usize = 4;
const SHAPES: [&str; 7] = ["path", "rect", "polygon", "polyline", "line", "circle", "ellipse"];
/// Editors and CAD exports make up ids from these words and a number.
const MADE_UP: &str = "path rect rectangle polygon polyline line circle ellipse g group svg layer vector \
    shape page surface use text clip xmlid st cls hatch lwpolyline spline arc solid insert mtext";

#[derive(Default)]
pub(super) struct Markup {
    pub elements: FxHashMap<String, About>,
    /// Its width and height.
    pub view_box: Option<[f64; 2]>,
    pub images: usize,
}

#[derive(Default)]
pub(super) struct About {
    pub line: u64,
    /// Its id, unless an editor made that up.
    pub id: Option<String>,
    pub name: Option<String>,
    pub layer: Option<String>,
    /// What a `use` element shows.
    pub symbol: Option<String>,
    pub run: Option<Run>,
}

/// Text with a position of its own.
pub(super) struct Run {
    pub text: String,
    /// The share of its width that lies before its position.
    anchor: f64,
    /// From its first to its last character, if the file places each.
    span: Option<f64>,
    /// How far it is moved down, in user units and in font sizes.
    drop: [f64; 2],
}

impl Run {
    pub fn width(&self, size: f64) -> f64 {
        self.span.map_or(self.text.chars().count() as f64 * CHARACTER * size, |span| {
            span + CHARACTER * size
        })
    }

    pub fn shift(&self, size: f64) -> [f64; 2] {
        [-self.anchor * self.width(size), self.drop[0] + self.drop[1] * size]
    }
}

impl Markup {
    /// Also gives the text for `usvg`. An error has its line.
    pub fn read(text: &str) -> Result<(Self, String), (u64, String)> {
        let line_of = |at: usize| {
            1 + text.as_bytes()[..at.min(text.len())].iter().filter(|&&byte| byte == b'\n').count()
                as u64
        };
        if let Some(at) = too_deep(text) {
            return Err((
                line_of(at),
                format!("its elements are nested more than {MAX_DEPTH} deep"),
            ));
        }
        let document = Document::parse_with_options(
            text,
            ParsingOptions { allow_dtd: true, ..ParsingOptions::default() },
        );
        let document = document.map_err(|error| {
            (error.pos().row.into(), format!("the XML is not well formed: {error}"))
        })?;
        let view_box = numbers(document.root_element().attribute("viewBox"))
            .get(2..)
            .and_then(|size| size.try_into().ok());
        let mut markup = Self {
            view_box: view_box.filter(|size: &[f64; 2]| size.iter().all(|&v| v > 0.0)),
            ..Self::default()
        };
        let (mut rewritten, mut copied, mut line) = (String::with_capacity(text.len()), 0, 1);
        for (node, count) in document.descendants().filter(Node::is_element).zip(0..) {
            let (tag, range) = (node.tag_name().name(), node.range());
            markup.images += usize::from(tag == "image");
            let name_end =
                text[range.clone()].find(|c: char| c.is_whitespace() || c == '>' || c == '/');
            // What an entity or a replaced text holds lies before the place that has been reached.
            let Some(name_end) = name_end.filter(|_| {
                range.start >= copied
                    && (SHAPES.contains(&tag) || ["g", "use", "text", "a"].contains(&tag))
            }) else {
                continue;
            };
            line += text[copied..range.start].matches('\n').count() as u64;
            let id = node.attribute("id").map_or(format!("roomgraph-{count}"), str::to_owned);
            let about = about(node, line);
            rewritten += &text[copied..range.start];
            if tag == "text" {
                markup.replace_text(node, count, &about, &mut rewritten);
                (copied, line) = (range.end, line + text[range].matches('\n').count() as u64);
                continue;
            }
            copied = range.start + name_end;
            rewritten += &text[range.start..copied];
            if !node.has_attribute("id") {
                _ = write!(rewritten, r#" id="{id}""#);
            }
            markup.elements.entry(id).or_insert(about);
        }
        Ok((markup, rewritten + &text[copied..]))
    }

    fn replace_text(&mut self, text: Node, count: usize, about: &About, out: &mut String) {
        let style = |node: Node| {
            let kept =
                ["class", "style", "transform", "font-size", "font", "display", "visibility"];
            let escaped = |name: &&str| {
                Some(format!(r#" {name}="{}""#, quick_xml::escape::escape(node.attribute(*name)?)))
            };
            String::from_iter(kept.iter().filter_map(escaped))
        };
        let (mut runs, mut at, mut drop) =
            (Vec::<(Node, [f64; 2], Run)>::new(), [0.0; 2], [0.0; 2]);
        for node in text.descendants().filter(|node| {
            node.parent()
                .is_none_or(|parent| !["title", "desc"].contains(&parent.tag_name().name()))
        }) {
            let [xs, ys] = ["x", "y"].map(|name| numbers(node.attribute(name)));
            let dy = node.attribute("dy").map(str::trim);
            if node == text || !xs.is_empty() || !ys.is_empty() || dy.is_some() {
                at = [xs.first().map_or(at[0], |x| *x), ys.first().map_or(at[1], |y| *y)];
                drop = if ys.is_empty() { drop } else { [0.0; 2] };
                drop[usize::from(dy.is_some_and(|dy| dy.ends_with("em")))] +=
                    numbers(dy).first().unwrap_or(&0.0);
                let anchor = match property(node, "text-anchor") {
                    Some("middle") => 0.5,
                    Some("end") => 1.0,
                    _ => 0.0,
                };
                let span = xs.last().filter(|_| xs.len() > 1).map(|last| last - xs[0]);
                runs.push((node, at, Run { text: String::new(), anchor, span, drop }));
            }
            if let (true, Some((.., run))) = (node.is_text(), runs.last_mut()) {
                run.text += node.text().unwrap_or_default();
            }
        }
        _ = write!(out, r#"<g xmlns="http://www.w3.org/2000/svg"{}>"#, style(text));
        for ((node, [x, y], mut run), rank) in runs.into_iter().zip(0..) {
            run.text = run.text.split_whitespace().join(" ");
            let (id, inner) = (
                format!("roomgraph-{count}-{rank}"),
                if node == text { String::new() } else { style(node) },
            );
            let stroke = "stroke:black;stroke-width:1em;stroke-opacity:1;fill:none";
            _ = write!(out, r#"<g{inner}><path id="{id}" d="M{x} {y}h1" style="{stroke}"/></g>"#);
            self.elements.insert(
                id,
                About {
                    line: about.line,
                    layer: about.layer.clone(),
                    run: Some(run),
                    ..About::default()
                },
            );
        }
        *out += "</g>";
    }
}

/// The position of the first element that is nested too deep. The parser would overflow its stack.
fn too_deep(text: &str) -> Option<usize> {
    let (mut reader, mut depth) = (quick_xml::Reader::from_str(text), 0usize);
    while depth <= MAX_DEPTH {
        match reader.read_event().ok()? {
            Event::Start(_) => depth += 1,
            Event::End(_) => depth = depth.saturating_sub(1),
            Event::Eof => return None,
            _ => {}
        }
    }
    Some(reader.buffer_position() as usize)
}

fn numbers(list: Option<&str>) -> Vec<f64> {
    let words = list.unwrap_or_default().split([' ', ',', '\n', '\t']);
    words
        .filter_map(|word| word.trim_end_matches(char::is_alphabetic).parse().ok())
        .filter(|number: &f64| number.is_finite())
        .collect()
}

/// An inherited property, from an attribute or a `style` attribute.
fn property<'a>(node: Node<'a, '_>, name: &str) -> Option<&'a str> {
    node.ancestors().find_map(|node| {
        let mut styles = node
            .attribute("style")
            .unwrap_or_default()
            .split(';')
            .filter_map(|style| style.split_once(':'));
        styles
            .find(|(key, _)| key.trim() == name)
            .map(|(_, value)| value.trim())
            .or(node.attribute(name))
    })
}

fn is_made_up(name: &str) -> bool {
    let stem = name.trim_end_matches(|c: char| !c.is_alphabetic()).to_lowercase();
    MADE_UP.split_whitespace().any(|word| word == stem.trim_start_matches("svg_"))
        || stem.len() > 30 && !stem.contains(' ')
}

/// Its title, its label in an editor, or else its id.
fn name_of(node: Node) -> Option<String> {
    let title = node
        .children()
        .find(|child| child.tag_name().name() == "title")
        .and_then(|title| title.text());
    let is_label = |name: &str| {
        ["label", "aria-label", "data-name", "data-label", "data-room", "name", "title"]
            .contains(&name)
    };
    let label = node
        .attributes()
        .find(|attribute| is_label(attribute.name()))
        .map(|attribute| attribute.value());
    let names = [title, label, node.attribute("id")].into_iter().flatten().map(str::trim);
    names.filter(|name| !name.is_empty()).find(|name| !is_made_up(name)).map(str::to_owned)
}

fn about(node: Node, line: u64) -> About {
    let is_layer =
        |node: Node| node.children().filter(Node::is_element).nth(LAYER_SIZE - 1).is_some();
    let class = node
        .attribute("class")
        .and_then(|classes| classes.split_whitespace().find(|class| !is_made_up(class)));
    let (tag, mut about) = (
        node.tag_name().name(),
        About { line, layer: class.map(str::to_owned), ..About::default() },
    );
    about.id = node.attribute("id").filter(|id| !is_made_up(id)).map(str::to_owned);
    if SHAPES.contains(&tag) {
        let parent = node
            .parent_element()
            .filter(|parent| parent.tag_name().name() != "svg" && !is_layer(*parent));
        about.name = name_of(node).or_else(|| name_of(parent?));
    } else if tag == "use" {
        let link = node.attributes().find(|attribute| attribute.name() == "href");
        about.symbol = link.map(|link| link.value().trim_start_matches('#').to_owned());
    } else if tag != "text" && is_layer(node) {
        about.layer = name_of(node).or(about.layer);
    }
    about
}

#[test]
fn ids_that_an_editor_made_up_name_nothing() {
    assert!(
        ["path1234", "rect12-7", "Layer_1", "XMLID_12_", "svg_3", "Rectangle 4", "HATCH-58"]
            .into_iter()
            .all(is_made_up)
    );
    assert!(!["H-801", "room-12", "101", "walls"].into_iter().any(is_made_up));
}
