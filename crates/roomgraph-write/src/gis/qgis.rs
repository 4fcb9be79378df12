//! The style of each table for QGIS, in the colours of the palette.
//!
//! Floors overlap in plan, so one is drawn at a time: that of the project's variable
//! `roomgraph_level`, or else the ground floor. A layer that is filtered is drawn whole.

use super::tables::{Subject, Table};
use crate::markup::{Text, text_of};
use crate::overlay::{egress_classes, finest_layer};
use crate::palette::colour;
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::IndoorModel;
use roomgraph_model::indoor::Layer;

/// The cell types of each rule. The first one gives the colour.
const CELLS: [&str; 7] =
    ["room", "corridor", "stairs, escalator, ramp", "elevator", "door, opening", "exit", "wall"];

/// A symbol's type, the class of its one layer, and that layer's options. Sizes are in millimetres.
struct Symbol(&'static str, &'static str, String);

impl Symbol {
    fn fill(fill: &str) -> Self {
        let outline = colour("outline");
        let options = format!("color={fill} outline_color={outline} outline_width=0.2");
        Self("fill", "SimpleFill", options)
    }

    fn outline(colour: &str) -> Self {
        Self("fill", "SimpleFill", format!("style=no outline_color={colour} outline_width=0.2"))
    }

    fn line(colour: &str, width: f64) -> Self {
        Self("line", "SimpleLine", format!("line_color={colour} line_width={width} capstyle=flat"))
    }

    fn marker(shape: &str, colour: &str, size: f64) -> Self {
        let options = format!("name={shape} color={colour} size={size} outline_color=#ffffff");
        Self("marker", "SimpleMarker", options)
    }

    fn xml(&self, name: usize) -> String {
        let Self(kind, class, options) = self;
        let option =
            |(name, value)| format!("<Option type=\"QString\" name=\"{name}\" value=\"{value}\"/>");
        let options: String =
            options.split(' ').filter_map(|pair| pair.split_once('=')).map(option).collect();
        format!(
            "<symbol type=\"{kind}\" name=\"{name}\"><layer class=\"{class}\" enabled=\"1\"><Option type=\"Map\">{options}</Option></layer></symbol>"
        )
    }
}

struct Rule {
    label: String,
    filter: String,
    symbol: Symbol,
    is_on: bool,
}

impl Rule {
    fn new(label: &str, filter: String, symbol: Symbol) -> Self {
        Self { label: label.to_owned(), filter, symbol, is_on: true }
    }

    /// Matches the rows that have one of these comma-separated values in a column.
    fn matching(column: &str, values: &str, symbol: Symbol) -> Self {
        let list = values.split(", ").map(literal).join(", ");
        Self::new(values, format!("\"{column}\" IN ({list})"), symbol)
    }

    fn shown_if(self, is_on: bool) -> Self {
        Self { is_on, ..self }
    }
}

/// The expression and the colour of a table's labels.
type Label = (String, &'static str);

/// A string literal of the QGIS expression language.
fn literal(text: &str) -> String {
    format!("'{}'", text.replace('\\', "\\\\").replace('\'', "''"))
}

/// The rules of a table, and its labels.
fn rules(
    model: &IndoorModel,
    subject: Subject,
    table: &Table,
) -> Option<(Vec<Rule>, Option<Label>)> {
    let finest = model.layers.get(finest_layer(model))?;
    let in_layer = |layer: &Layer| format!("\"layer\" = {}", literal(&layer.name));
    let of_layer = |layer: &Layer, symbol| {
        Rule::new(&layer.name, in_layer(layer), symbol).shown_if(layer.name == finest.name)
    };
    let each_layer = |symbol: fn() -> Symbol| {
        model.layers.iter().map(|layer| of_layer(layer, symbol())).collect()
    };
    let all_rows = |symbol| Rule::new(table.name, "TRUE".to_owned(), symbol);
    let name = "coalesce(\"name\", \"number\")";
    Some(match (table.name, subject) {
        ("cell", _) => {
            let first = in_layer(&model.layers[0]);
            let kinds = CELLS.map(|kinds| {
                let fill = colour(kinds.split(',').next().unwrap_or(kinds));
                let rule = Rule::matching("type", kinds, Symbol::fill(fill));
                Rule { filter: format!("{first} AND {}", rule.filter), ..rule }
            });
            let outlined = |layer| of_layer(layer, Symbol::outline(colour("subdivision")));
            let rules = kinds.into_iter().chain(model.layers[1..].iter().map(outlined));
            let is_space = "\"type\" NOT IN ('door', 'opening', 'exit', 'wall')";
            let label = format!("if({first} AND {is_space}, {name}, NULL)");
            (rules.collect(), Some((label, colour("ink"))))
        }
        ("room", Subject::Analysis(analysis)) => {
            let over =
                analysis.max_egress.map(|limit| format!("WHEN \"egress\" > {limit} THEN 5 "));
            let class = format!(
                "CASE WHEN \"egress\" IS NULL THEN 6 {}WHEN NOT \"reachable\" THEN 7 ELSE min(4, floor(\"egress\" / {})) END",
                over.unwrap_or_default(),
                analysis.class_width()
            );
            let rules = egress_classes(analysis).into_iter().map(|(index, label, fill)| {
                Rule::new(&label, format!("{class} = {index}"), Symbol::fill(fill))
            });
            let label = format!("concat({name} || '\\n', round(\"egress\") || ' m')");
            (rules.collect(), Some((label, colour("ink"))))
        }
        ("door", _) => {
            let symbol = |kind| match table.geometry {
                "Point" => Symbol::marker("square", colour(kind), 2.0),
                _ => Symbol::line(colour(kind), 1.2),
            };
            let doors = Rule::matching("type", "door, opening", symbol("door"));
            (vec![doors, Rule::matching("type", "exit", symbol("exit"))], None)
        }
        ("edge", _) => (each_layer(|| Symbol::line(colour("network"), 0.35)), None),
        ("node", _) => (each_layer(|| Symbol::marker("circle", colour("network"), 1.4)), None),
        ("anchor", _) => (vec![all_rows(Symbol::line(colour("exit"), 0.5))], None),
        ("link", _) => (vec![all_rows(Symbol::line(colour("outline"), 0.2)).shown_if(false)], None),
        ("diagnostic", _) => {
            let diamond = Symbol::marker("diamond", colour("warning"), 4.5);
            let dot = Symbol::marker("circle", colour("outline"), 2.0);
            let warnings = Rule::matching("severity", "warning", diamond);
            let others = Rule::matching("severity", "repair, assumption", dot).shown_if(false);
            (vec![warnings, others], Some(("\"code\"".to_owned(), colour("warning"))))
        }
        _ => return None,
    })
}

/// The table's style as QML, if it has one.
pub(super) fn style(model: &IndoorModel, subject: Subject, table: &Table) -> Option<String> {
    let escaped = |text: &str| text_of(Text(text));
    let (rules, label) = rules(model, subject, table)?;
    let ground = literal(&least(model.levels(), |level| level.ordinal.abs())?.label);
    let floor = format!(
        "\"level\" = coalesce(@roomgraph_level, {ground}) OR aggregate(@layer_id, 'count', 1) < {}",
        table.count
    );
    let rule = |(i, Rule { label, filter, is_on, .. }): (usize, &Rule)| {
        let (label, filter, state) = (escaped(label), escaped(filter), u8::from(*is_on));
        format!(
            "<rule key=\"r{i}\" symbol=\"{i}\" label=\"{label}\" filter=\"{filter}\" checkstate=\"{state}\"/>"
        )
    };
    let children: String = rules.iter().enumerate().map(rule).collect();
    let symbols: String = rules.iter().enumerate().map(|(i, rule)| rule.symbol.xml(i)).collect();
    // A label is horizontal inside a polygon. Beside a point it goes wherever there is room.
    let placement = match table.geometry {
        "Polygon" => "placement=\"4\"",
        _ => "placement=\"0\" dist=\"2\" priority=\"10\"",
    };
    let labels = label.as_ref().map_or(String::new(), |(expression, colour)| {
        format!(
            "<labeling type=\"simple\"><settings>\
             <text-style fieldName=\"{}\" isExpression=\"1\" fontSize=\"8\" fontSizeUnit=\"Point\" textColor=\"{colour}\" textOpacity=\"1\">\
             <text-buffer bufferDraw=\"1\" bufferSize=\"0.6\" bufferSizeUnits=\"MM\" bufferColor=\"#ffffff\" bufferOpacity=\"1\"/></text-style>\
             <text-format multilineAlign=\"1\"/><placement {placement} distUnits=\"MM\"/><rendering drawLabels=\"1\" obstacle=\"0\"/></settings></labeling>",
            escaped(expression)
        )
    });
    Some(format!(
        "<!DOCTYPE qgis><qgis version=\"3.22.0\" styleCategories=\"Symbology|Labeling\" labelsEnabled=\"{}\">\
         <renderer-v2 type=\"RuleRenderer\"><rules key=\"all\">\
         <rule key=\"floor\" label=\"One floor; filter by level for another\" filter=\"{}\">{children}</rule>\
         </rules><symbols>{symbols}</symbols></renderer-v2>{labels}</qgis>",
        u8::from(label.is_some()),
        escaped(&floor)
    ))
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::gis::tables::Tables;
    use crate::samples::{assert_contains, two_rooms};

    #[test]
    fn a_literal_cannot_end_early() {
        assert_eq!(literal(r"it's \"), r"'it''s \\'");
    }

    #[test]
    fn cells_have_the_colours_of_the_palette() {
        let (model, subject) = (two_rooms(), Subject::Model(&[]));
        let qml = style(&model, subject, &Tables::of(&model).all(subject)[0]).unwrap();
        assert_contains(&qml, &["#f1ede3", "#f6e27f", "&quot;type&quot; IN ('door', 'opening')"]);
        assert!(!qml.contains(colour("other")));
    }
}
