//! CAD drawings. Entities are written as `code=value` groups, in metres unless a test says otherwise.

use super::text;
use roomgraph::{Code, Model};

/// The lines of a file, from groups that are set apart by spaces. `~` is a space in a value.
pub fn spelled(groups: &str) -> String {
    let lines = groups.split_whitespace().map(|group| group.replacen('=', "\n", 1) + "\n");
    lines.collect::<String>().replace('~', " ")
}

pub fn section(name: &str, content: &str) -> String {
    format!("0=SECTION 2={name} {content} 0=ENDSEC ")
}

pub fn drawing(sections: &str, entities: &[&str]) -> String {
    spelled(&format!("{sections} {} 0=EOF", section("ENTITIES", &entities.join(" "))))
}

pub fn blocks(all: &[(&str, &str)]) -> String {
    let block = |(name, content): &(&str, &str)| format!("0=BLOCK 2={name} {content} 0=ENDBLK ");
    section("BLOCKS", &all.iter().map(block).collect::<String>())
}

pub fn outline(layer: &str, id: &str, [x0, y0, x1, y1]: [f64; 4]) -> String {
    format!(
        "0=LWPOLYLINE 5={id} 8={layer} 70=1 10={x0} 20={y0} 10={x1} 20={y0} 10={x1} 20={y1} 10={x0} 20={y1} "
    )
}

/// A leaf that stands open to the east of its hinge, and closes to the north.
pub fn swing(layer: &str, [x, y]: [f64; 2], width: f64) -> String {
    let tip = x + width;
    format!(
        "0=ARC 8={layer} 10={x} 20={y} 40={width} 50=0 51=90 0=LINE 8={layer} 10={x} 20={y} 11={tip} 21={y} "
    )
}

pub fn line(layer: &str, [x0, y0]: [f64; 2], [x1, y1]: [f64; 2]) -> String {
    format!("0=LINE 8={layer} 10={x0:.6} 20={y0:.6} 11={x1:.6} 21={y1:.6} ")
}

pub fn words(layer: &str, [x, y]: [f64; 2], content: &str) -> String {
    format!("0=TEXT 8={layer} 10={x} 20={y} 40=0.2 1={content} ")
}

/// The messages with a code.
pub fn said(model: &Model, code: Code) -> String {
    model.report().with_code(code).map(|note| note.message.as_str()).collect()
}

pub fn read(entities: &[&str]) -> Model {
    text(&drawing("", entities))
}

/// A wall as its two faces and its jambs, from `[x0, y0, x1, y1]`, with gaps between some
/// coordinates along it.
pub fn wall(layer: &str, [x0, y0, x1, y1]: [f64; 4], gaps: &[[f64; 2]]) -> String {
    let is_level = x1 - x0 > y1 - y0;
    let (from, to) = if is_level { (x0, x1) } else { (y0, y1) };
    let ends = [&[from], gaps.as_flattened(), &[to]].concat();
    let piece = |span: &[f64]| {
        let [a, b, c, d] =
            if is_level { [span[0], y0, span[1], y1] } else { [x0, span[0], x1, span[1]] };
        let corners = [[a, b], [c, b], [c, d], [a, d], [a, b]];
        corners.windows(2).map(|side| line(layer, side[0], side[1])).collect::<String>()
    };
    ends.chunks(2).map(piece).collect()
}

/// The walls of three rooms in a row, each 4 m square, with `gaps` in the west wall, the two inner
/// ones and the east one. The rooms start at x = 0, 4.2 and 8.4.
pub fn row(layer: &str, gaps: [&[[f64; 2]]; 4]) -> String {
    let across = gaps.iter().zip([-0.2, 4., 8.2, 12.4]);
    let across = across.map(|(gaps, x)| wall(layer, [x, 0., x + 0.2, 4.], gaps));
    across.chain([-0.2, 4.].map(|y| wall(layer, [-0.2, y, 12.6, y + 0.2], &[]))).collect()
}

/// The names of the rooms of a [`row`].
pub fn names(layer: &str, all: [&str; 3]) -> String {
    all.iter().zip([1., 5.2, 9.4]).map(|(name, x)| words(layer, [x, 3.], name)).collect()
}
