//! What the names of CAD layers, blocks and attribute tags stand for.

use super::words;
use crate::lexicon::vocabulary;
use roomgraph_model::source::layer_meaning::{Meaning, ROOM};
use roomgraph_model::{CellKind, Role};

/// The first row with a word in the name decides: `A-DOOR-IDEN` holds door numbers, `A-AREA-GROS`
/// no rooms, and `A-FLOR-WDWK` cupboards.
const ROWS: &[(Meaning, &str)] = &[
    (Meaning::Ignore, "layer.ignore"),
    (Meaning::Outline, "layer.outline"),
    (Meaning::Railing, "layer.railing"),
    (Meaning::Label, "layer.label"),
    (Meaning::Door, "layer.door"),
    (Meaning::Window, "layer.window"),
    (Meaning::Swing, "layer.swing"),
    (Meaning::Wall, "layer.wall"),
    (Meaning::Symbol(CellKind::Stairs), "layer.stairs"),
    (Meaning::Symbol(CellKind::Elevator), "layer.elevator"),
    (ROOM, "layer.room"),
];

fn lower(name: &str) -> String {
    // The capital İ keeps its dot as a mark of its own, which would split the word.
    name.to_lowercase().replace('\u{307}', "")
}

/// What a layer or block of this name holds.
pub fn meaning(name: &str) -> Option<Meaning> {
    // The layers of a bound reference begin with the name of its file.
    let name =
        lower(name.rsplit(['|']).next().and_then(|n| n.rsplit("$0$").next()).unwrap_or(name));
    // Revit ends the name of a block with the id of its element and the name of the exported view.
    let is_id = |part: &str| part.len() > 4 && part.bytes().all(|byte| byte.is_ascii_digit());
    let parts = name.split('-').enumerate().take_while(|(i, part)| *i < 2 || !is_id(part));
    let name = Vec::from_iter(parts.map(|(_, part)| part));
    let name = name.join("-").replace("indoor", "").replace("outdoor", "");
    let rows = ROWS.iter().filter(|(_, list)| words(list).occur_in(&name));
    let found: Vec<Meaning> = rows.map(|(meaning, _)| *meaning).collect();
    let has = |meaning| found.contains(&meaning);
    let is_joinery = has(Meaning::Door) || has(Meaning::Window);
    match (found.first().copied(), vocabulary::kind(&name)) {
        (Some(Meaning::Label), _) if is_joinery => Some(Meaning::Ignore),
        (Some(Meaning::Door), _) if has(Meaning::Window) && has(Meaning::Wall) => {
            Some(Meaning::Wall)
        }
        (Some(Meaning::Door), _)
            if has(Meaning::Window)
                || has(Meaning::Swing)
                || words("layer.joinery").occur_in(&name) =>
        {
            Some(Meaning::Swing)
        }
        // Walls and windows that the plan cuts through are named sections too.
        (None | Some(ROOM | Meaning::Label), _) if words("layer.section").occur_in(&name) => {
            Some(Meaning::Ignore)
        }
        // On a layer for both, lifts are recognised by their shape.
        (None, Some(CellKind::Elevator)) if words("space.stairs").occur_in(&name) => {
            Some(Meaning::Symbol(CellKind::Stairs))
        }
        (None, Some(kind @ (CellKind::Stairs | CellKind::Elevator))) => Some(Meaning::Symbol(kind)),
        (Some(Meaning::Symbol(kind)), _) if has(ROOM) => Some(Meaning::Space(Some(kind))),
        (None | Some(ROOM), Some(kind)) => Some(Meaning::Space(Some(kind))),
        (None, None) => match vocabulary::role(&name) {
            Some(Role::Wall) => Some(Meaning::Wall),
            Some(Role::Obstacle) => Some(Meaning::Ignore),
            _ => None,
        },
        (first, _) => first,
    }
}

pub fn is_external(layer: &str) -> bool {
    words("layer.external").occur_in(&lower(layer))
}

pub fn is_name_tag(tag: &str) -> bool {
    words("tag.name").occur_in(&lower(tag))
}

pub fn is_use_tag(tag: &str) -> bool {
    words("tag.use").occur_in(&lower(tag))
}

/// Whether a text is one word that only introduces a number, as "room" does.
pub fn is_designator(text: &str) -> bool {
    words("name.designator").has(lower(text).trim_end_matches(['.', '#']))
}

pub fn is_number_tag(tag: &str) -> bool {
    words("tag.number").occur_in(&lower(tag))
}

pub fn is_remark(word: &str) -> bool {
    // `M.Bedroom` is none, though `m` is.
    let lower = lower(word);
    let mut parts = lower.split(|c: char| !c.is_alphabetic()).filter(|part| !part.is_empty());
    words("name.remark").occur_in(&lower)
        && parts.all(|part| part.chars().count() < 3 || words("name.remark").occur_in(part))
}

#[cfg(test)]
mod tests {
    use super::*;

    #[test]
    fn layer_names_are_read_in_the_common_languages() {
        let names = [
            ("room", "A-AREA Raumpolygone Pièces LOCALES Stanze Ruimten MAHAL Помещения 部屋 房间"),
            (
                "door",
                "A-DOOR INNENTUEREN Portes PUERTAS Binnendeuren KAPI Двери ドア 门 walls|DOOR Door-Single-918203-Furniture",
            ),
            (
                "wall",
                "A-WALL WALL-SECTION S-COLS Außenwände Cloisons MUROS Muri Wanden DUVAR Стены 壁 墙体",
            ),
            ("swing", "Doors_Windows Menuiseries 建具 门窗"),
            ("label", "A-AREA-IDEN Raumstempel 室名"),
            ("outline", "A-AREA-GROS BGF Contour_Facade"),
            ("railing", "A-FLOR-HRAL Geländer"),
            ("stairs-symbol", "A-FLOR-STRS MERDİVEN"),
            ("ignore", "SECTION-A A-DOOR-IDEN A-FURN A-ANNO-DIMS Мебель S-STEM-WALL A-HEADER"),
        ];
        for (expected, layers) in names {
            for layer in layers.split(' ') {
                assert_eq!(meaning(layer).map(Meaning::name), Some(expected), "{layer}");
            }
        }
    }
}
