//! The colours of the SVG pictures, the page and the QGIS styles.

use crate::markup::{Markup, put};

/// The names of each colour, and its value. Every cell kind has one. The hues follow Okabe and Ito's
/// palette, which colour-blind readers can distinguish.
const PALETTE: [(&str, &str); 27] = [
    ("room zone", "#f1ede3"),
    ("corridor", "#d6ebf7"),
    ("stairs escalator ramp", "#f6e27f"),
    ("elevator", "#e6bcd3"),
    ("door opening", "#e69f00"),
    ("exit", "#009e73"),
    ("wall closed", "#777777"),
    ("void background", "#fbfbfa"),
    ("object", "#bbbbbb"),
    ("blocked", "#dddddd"),
    ("paper", "#ffffff"),
    ("ink", "#1d2329"),
    ("outline", "#59626b"),
    ("subdivision", "#9cc3dc"),
    ("passage", "#56b4e9"),
    ("window", "#0072b2"),
    ("network", "#0059a0"),
    ("route", "#8e1a6b"),
    ("climb warning", "#d55e00"),
    ("alert", "#c1121f"),
    ("added", "#00753f"),
    ("other", OTHER),
    // The thematic layers take these in turn.
    ("tint1", "#b0508a"),
    ("tint2", "#7a5c00"),
    ("tint3", "#00858a"),
    ("tint4", "#5b3fbf"),
    ("tint5", "#4d7c0f"),
];

const OTHER: &str = "#999999";

/// The colour of each egress class. The first five darken evenly, so they also differ in greyscale.
pub(crate) const EGRESS: [&str; 8] =
    ["#f7fbe4", "#d3ecc2", "#9fd6c3", "#69b8cf", "#4f8fc4", "#f08a5d", "#a9a9a9", "#c79ad1"];

/// The colours that a CAD drawing's layers take in turn.
pub(crate) const DRAWING_LAYERS: [&str; 12] = [
    "#000", "#a6761d", "#7570b3", "#e7298a", "#66a61e", "#1f78b4", "#b15928", "#6a3d9a", "#17becf",
    "#888", "#800000", "#808000",
];

/// Each name with its colour.
pub(crate) fn colours() -> impl Iterator<Item = (&'static str, &'static str)> {
    PALETTE.into_iter().flat_map(|(names, colour)| names.split(' ').map(move |name| (name, colour)))
}

/// The colour of this name, or grey for an unknown name.
pub(crate) fn colour(name: &str) -> &'static str {
    colours().find(|(known, _)| *known == name).map_or(OTHER, |(_, colour)| colour)
}

/// Appends a style sheet with each `var(--name)` replaced by its colour, because many SVG viewers do
/// not support CSS variables.
pub(crate) fn put_style(css: &'static str, out: &mut Markup) {
    let mut pieces = css.split("var(--");
    put!(out, pieces.next());
    for (name, rest) in pieces.filter_map(|piece| piece.split_once(')')) {
        put!(out, colour(name), rest);
    }
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn variables_become_colours() {
        let out = &mut Markup::new();
        put_style(".a{fill:var(--ramp);stroke:var(--exit)}", out);
        assert_eq!(out.as_bytes(), b".a{fill:#f6e27f;stroke:#009e73}");
    }

    #[test]
    fn the_style_sheet_names_only_colours_that_exist() {
        for rest in include_str!("svg/sheet.rs").split("var(--").skip(1) {
            let name = rest.split(|c: char| !c.is_alphanumeric()).next().unwrap();
            assert_eq!(colours().filter(|(known, _)| *known == name).count(), 1, "{name}");
        }
    }
}
