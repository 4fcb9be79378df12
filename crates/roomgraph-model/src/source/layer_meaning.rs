//! What a layer can hold, and what the user states of the layers.

use crate::{CellKind, Error, Options};
use std::collections::BTreeMap;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Meaning {
    /// Outlines of spaces, with their kind if the layer gives one.
    Space(Option<CellKind>),
    /// The treads of a stair or the car of a lift, drawn in a space.
    Symbol(CellKind),
    Door,
    /// Swing arcs that are doors, among lines that are not.
    Swing,
    Wall,
    Window,
    Railing,
    Label,
    /// Gross areas, which take in the walls.
    Outline,
    Ignore,
}

pub const ROOM: Meaning = Meaning::Space(None);

const NAMES: [(&str, Meaning); 17] = [
    ("room", ROOM),
    ("corridor", Meaning::Space(Some(CellKind::Corridor))),
    ("stairs", Meaning::Space(Some(CellKind::Stairs))),
    ("elevator", Meaning::Space(Some(CellKind::Elevator))),
    ("escalator", Meaning::Space(Some(CellKind::Escalator))),
    ("ramp", Meaning::Space(Some(CellKind::Ramp))),
    ("void", Meaning::Space(Some(CellKind::Void))),
    ("stairs-symbol", Meaning::Symbol(CellKind::Stairs)),
    ("elevator-symbol", Meaning::Symbol(CellKind::Elevator)),
    ("door", Meaning::Door),
    ("swing", Meaning::Swing),
    ("wall", Meaning::Wall),
    ("window", Meaning::Window),
    ("railing", Meaning::Railing),
    ("label", Meaning::Label),
    ("outline", Meaning::Outline),
    ("ignore", Meaning::Ignore),
];

impl Meaning {
    pub fn name(self) -> &'static str {
        NAMES.iter().find(|(_, meaning)| *meaning == self).map_or("room", |(name, _)| name)
    }

    pub fn is_space(self) -> bool {
        matches!(self, Self::Space(_))
    }
}

/// The meanings in the options, by the layer's name in lower case.
pub struct Stated(pub BTreeMap<String, Vec<Meaning>>);

impl Stated {
    pub fn new(options: &Options) -> Result<Self, Error> {
        let mut layers = BTreeMap::new();
        for (layer, list) in &options.cad_layers {
            let meaning = |word: &str| {
                let known = NAMES.iter().find(|(name, _)| name.eq_ignore_ascii_case(word.trim()));
                known.map(|(_, meaning)| *meaning).ok_or_else(|| {
                    let names = NAMES.map(|(name, _)| name).join(", ");
                    Error::new(format!(
                        "cad-layers gives the layer {layer:?} the meaning {word:?}; expected one of {names}"
                    ))
                })
            };
            let meanings = list.split(',').map(meaning).collect::<Result<_, _>>()?;
            layers.insert(layer.trim().to_lowercase(), meanings);
        }
        Ok(Self(layers))
    }
}
