//! What is recognised in the inputs, before anything is derived.

use crate::view::report::{counts, json, list, tally};
use crate::{CadFloor, Diagnostic};
use itertools::Itertools;
use roomgraph_derive::System;
use roomgraph_geometry::primitives::vector::range;
use roomgraph_model::answers::location::rounded;
use roomgraph_model::{Building, LevelName};
use serde::Serialize;
use std::collections::BTreeMap;
use std::fmt;

/// What is recognised in the inputs. It displays as text.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct Info {
    /// In the order given.
    pub inputs: Vec<InputInfo>,
}

/// What is recognised in one input.
#[derive(Clone, Debug, Serialize)]
#[non_exhaustive]
pub struct InputInfo {
    /// The path, as it was given.
    pub file: String,
    /// Such as `CityGML 2.0`.
    pub format: String,
    /// The coordinate system that it is read in; none for local coordinates.
    pub crs: Option<String>,
    /// The unit of its coordinates; none if its projected system gives that.
    pub units: Option<&'static str>,
    /// Whether the unit was inferred from the size of rooms and doors.
    pub units_guessed: bool,
    /// For a drawing at a paper scale, by what factor the building is larger: 200 for 1:200.
    pub drawing_scale: Option<f64>,
    /// The length on the ground of one unit, which includes the paper scale of a drawing.
    pub metres_per_unit: Option<f64>,
    /// The levels that it states, from the lowest up.
    pub levels: Vec<String>,
    /// The lowest and highest floor of its rooms, if they are in three dimensions.
    pub floor_heights: Option<[f64; 2]>,
    /// For each meaning, such as `level`, the attributes that are read for it.
    pub attributes: BTreeMap<String, String>,
    /// For each layer of a CAD drawing that is used, what it is read as.
    pub cad_layers: BTreeMap<String, String>,
    /// The floors that a CAD drawing has side by side, as the config file would state them.
    pub cad_floors: Vec<CadFloor>,
    /// How many features of each type it has.
    pub counts: BTreeMap<&'static str, usize>,
    /// The diagnostics from reading it.
    pub diagnostics: Vec<Diagnostic>,
}

impl Info {
    pub(crate) fn new(inputs: Vec<(Building, System)>) -> Self {
        let used = inputs
            .into_iter()
            .filter(|(input, _)| !input.features.is_empty() || !input.diagnostics.is_empty());
        Self { inputs: used.map(|(input, system)| InputInfo::new(&input, system)).collect() }
    }

    /// The same as JSON.
    pub fn to_json(&self) -> String {
        json(self)
    }
}

impl InputInfo {
    fn new(input: &Building, system: System) -> Self {
        let rank = |level: &LevelName| level.ordinal.unwrap_or(f64::INFINITY);
        let levels = input.features.iter().flat_map(|feature| &feature.levels);
        let levels =
            levels.sorted_by(|a, b| rank(a).total_cmp(&rank(b)).then(a.label.cmp(&b.label)));
        let rooms =
            input.features.iter().filter(|f| f.role.is_space()).filter_map(|f| f.geometry.mesh());
        let (low, high) = range(rooms.map(|mesh| mesh.heights().0).filter(|z| z.is_finite()));
        let mut diagnostics = input.diagnostics.clone();
        diagnostics.sort_by_key(|note| note.code);
        Self {
            file: input.file.to_string(),
            format: input.format.clone(),
            drawing_scale: system
                .drawing_scale
                .map(|scale| rounded(scale / input.paper_unit.unwrap_or(1.0), 3)),
            metres_per_unit: system.metres_per_unit(),
            crs: system.crs.map(|crs| crs.name),
            units: system.units.map(|units| units.name()),
            units_guessed: system.guessed,
            levels: levels.dedup().map(|level| level.label.to_string()).collect(),
            floor_heights: (low <= high).then_some([low, high]),
            attributes: input.attributes.clone(),
            cad_layers: input.cad_layers.clone(),
            cad_floors: input.cad_floors.clone(),
            counts: counts(input.features.iter().map(|feature| feature.role.name())),
            diagnostics,
        }
    }
}

impl fmt::Display for Info {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for input in &self.inputs {
            writeln!(f, "{}\n  format:     {}", input.file, input.format)?;
            let crs = input.crs.as_deref().unwrap_or("local");
            writeln!(f, "  crs:        {}", crs.escape_debug())?;
            if let Some(units) = input.units {
                let basis =
                    if input.units_guessed { " (from the size of rooms and doors)" } else { "" };
                writeln!(f, "  units:      {units}{basis}")?;
            }
            if let Some(scale) = input.drawing_scale {
                writeln!(f, "  scale:      1:{scale}")?;
            }
            let levels = input.levels.join(", ");
            let levels = if input.levels.is_empty() { "none stated" } else { &levels };
            writeln!(f, "  levels:     {}", levels.escape_debug())?;
            if let Some([low, high]) = input.floor_heights {
                writeln!(f, "  floors at:  {low:.2} to {high:.2}")?;
            }
            for (meaning, names) in &input.attributes {
                writeln!(f, "  attribute:  {meaning} from {}", names.escape_debug())?;
            }
            for (layer, meaning) in &input.cad_layers {
                writeln!(f, "  CAD layer:  {} as {meaning}", layer.escape_debug())?;
            }
            for CadFloor { level, window, origin, .. } in &input.cad_floors {
                let origin = origin.map(|at| format!(", origin = {at:?}")).unwrap_or_default();
                writeln!(f, "  CAD floor:  level = {level:?}, window = {window:?}{origin}")?;
            }
            writeln!(f, "  features:   {}", tally(&input.counts))?;
            list(&input.diagnostics, f)?;
        }
        Ok(())
    }
}
