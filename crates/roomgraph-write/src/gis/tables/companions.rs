//! The tables of links between layers, of anchors, and of diagnostics.

use super::builder::Tables;
use super::table::{Row, Table, Value, optional, optional_real, real, reference, text};
use roomgraph_geometry::Xyz;
use roomgraph_geometry::primitives::vector::line_length;
use roomgraph_model::indoor::{Anchor, LayerLink};
use roomgraph_model::source::attributes::Type;
use roomgraph_model::{Diagnostic, Place, Source};
use roomgraph_rules::names::keys::{self, number_copies, place_key};
use roomgraph_rules::names::stable_ids;

impl Tables<'_> {
    /// A row has the layer, name and level of its first cell.
    pub(super) fn links(&self, before: usize) -> Table<'_> {
        let columns = [
            ("to_layer", Type::Text),
            ("to_ref", Type::Text),
            ("to_name", Type::Text),
            ("source", Type::Integer),
            ("target", Type::Integer),
        ];
        let model = self.model;
        let row = move |i, link: &LayerLink| {
            let layers = link.ends.map(|(layer, _)| &model.layers[layer.0]);
            let nodes = link.ends.map(|(layer, node)| model.layers[layer.0].nodes[node.0]);
            let [from, to] = nodes.map(|node| model.cell(node.cell));
            let mut values = self.of_cell(before + i, self.ids.link(i), &layers[0].name, from);
            values[3] = text(link.relation.name().to_lowercase());
            values.extend([text(&layers[1].name), reference(&to.sources), optional(to.title())]);
            values.extend(link.ends.map(|(layer, node)| self.node_id(layer.0, node.0)));
            values.push(text(keys::of_link(&self.keys, model, link)));
            Row { values, geometry: vec![nodes.map(|node| node.point).to_vec()] }
        };
        self.table(["link", "LineString"], &columns, model.links.clone(), |_| &[], row)
    }

    /// A row has the name and level of its exit.
    pub(super) fn anchors<'t>(&'t self, before: usize) -> Table<'t> {
        let columns = [("to_ref", Type::Text), ("source", Type::Integer), ("cost", Type::Real)];
        let (model, layer) = (self.model, &self.model.layers[0]);
        let row = move |i, &anchor: &&'t Anchor| {
            let exit = model.cell(layer.nodes[anchor.node.0].cell);
            let mut values = self.of_cell(before + i, self.ids.anchor(i), &layer.name, exit);
            values.extend([optional(anchor.outdoor.id.as_deref()), self.node_id(0, anchor.node.0)]);
            values.push(real(line_length(&anchor.line)));
            values.push(text(keys::of_anchor(&self.keys, model, anchor)));
            Row { values, geometry: vec![anchor.line.clone()] }
        };
        self.table(["anchor", "LineString"], &columns, model.anchors.iter().collect(), |_| &[], row)
    }

    pub(super) fn diagnostics<'t>(&'t self, all: &'t [Diagnostic], before: usize) -> Table<'t> {
        let columns = ["code", "severity", "message", "advice", "file", "place", "correction"]
            .map(|name| (name, Type::Text));
        let (frame, levels) = (&self.model.frame, self.model.levels());
        let spot = move |note: &Diagnostic| {
            note.position.map(|[x, y, z]| frame.to_local(Xyz::new(x, y, z)))
        };
        let key = |note: &Diagnostic| {
            let place = spot(note).map(|at| place_key(frame, at.xy(), note.level.as_deref()));
            let feature = note.feature.as_deref().unwrap_or_default();
            format!("{}:{feature}{}", note.code.name(), place.unwrap_or_default())
        };
        let mut keys = Vec::from_iter(all.iter().map(key));
        number_copies(&mut keys);
        let row = move |i, &(note, ref key): &(&'t Diagnostic, String)| {
            let id = self.id(before + i, stable_ids::number(&["diagnostic", "", key]));
            let level = levels.iter().find(|level| Some(&*level.label) == note.level.as_deref());
            // Without its folders, so that the output does not depend on where the input is.
            let file =
                note.file.as_deref().map(|path| Source::new(path.into(), Place::File, None, None));
            let (code, feature) = (note.code.name(), optional(note.feature.as_deref()));
            let mut values = vec![id, Value::Null, Value::Null, text(code), feature, Value::Null];
            values.push(optional(note.level.as_deref()));
            values.push(optional_real(level.map(|level| level.ordinal)));
            values.extend([code, note.severity.name(), &note.message, note.advice].map(text));
            values.push(optional(file.map(|source| source.file_name().to_owned())));
            values.extend([note.place.as_deref(), note.correction.as_deref()].map(optional));
            values.push(text(key.clone()));
            Row { values, geometry: Vec::from_iter(spot(note).map(|at| vec![at])) }
        };
        self.table(["diagnostic", "Point"], &columns, all.iter().zip(keys).collect(), |_| &[], row)
    }
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::two_rooms;
    use roomgraph_model::Code;

    #[test]
    fn a_diagnostic_names_its_file_without_folders() {
        let (model, mut note) = (two_rooms(), Diagnostic::new(Code::NotKept, "lost"));
        note.file = Some("secret/plan.json".into());
        let (tables, notes) = (Tables::of(&model), [note]);
        let table = tables.diagnostics(&notes, 0);
        let (row, file) =
            ((table.row)(0), table.columns.iter().position(|(name, _)| name == "file"));
        assert!(matches!(&row.values[file.unwrap()], Value::Text(name) if name == "plan.json"));
        assert!(row.geometry.is_empty());
    }
}
