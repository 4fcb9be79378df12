//! The style of each table for QGIS, in the colours of the picture.
//!
//! Floors lie over each other, so one is drawn at a time: that of the project's variable
//! `roomgraph_level`, or else the ground floor. A layer that is filtered is drawn whole.

use super::Subject;
use super::tables::Table;
use crate::markup::{Text, text_of};
use crate::overlay::{EGRESS, egress_classes};
use roomgraph_geometry::primitives::vector::least;
use roomgraph_model::IndoorModel;
use roomgraph_model::indoor::Layer;

const INK: &str = "#555555";
const NETWORK: &str = "#0059a0";
const DOOR: &str = "#e69f00";
const EXIT: &str = "#009e73";
const WARNING: &str = "#d55e00";

const CELLS: [(&str, &str); 7] = [
    ("room", "#f4f1ea"),
    ("corridor", "#d6ebf7"),
    ("stairs, escalator, ramp", "#f6e27f"),
    ("elevator", "#e6bcd3"),
    ("door, opening", DOOR),
    ("exit", EXIT),
    ("wall", "#777777"),
];

/// Sizes are millimetres.
enum Symbol {
    Fill(&'static str),
    Outline(&'static str),
    Line(&'static str, f64),
    Marker(&'static str, &'static str, f64),
}

struct Rule {
    label: String,
    filter: String,
    symbol: Symbol,
    is_on: bool,
}

/// Its expression and its colour.
type Label = (String, &'static str);

fn literal(text: &str) -> String {
    format!("'{}'", text.replace('\\', "\\\\").replace('\'', "''"))
}

fn escaped(text: &str) -> String {
    text_of(Text(text)).replace('"', "&quot;")
}

/// For the rows with one of these values in a column.
fn by(column: &str, values: &str, symbol: Symbol) -> Rule {
    let filter =
        format!("\"{column}\" IN ({})", Vec::from_iter(values.split(", ").map(literal)).join(", "));
    Rule { label: values.to_owned(), filter, symbol, is_on: true }
}

impl Symbol {
    fn xml(&self, name: usize) -> String {
        let (kind, class, options) = match *self {
            Self::Fill(colour) => (
                "fill",
                "SimpleFill",
                format!("color={colour} outline_color={INK} outline_width=0.2"),
            ),
            Self::Outline(colour) => {
                ("fill", "SimpleFill", format!("style=no outline_color={colour} outline_width=0.2"))
            }
            Self::Line(colour, width) => (
                "line",
                "SimpleLine",
                format!("line_color={colour} line_width={width} capstyle=flat"),
            ),
            Self::Marker(shape, colour, size) => (
                "marker",
                "SimpleMarker",
                format!("name={shape} color={colour} size={size} outline_color=#ffffff"),
            ),
        };
        let option =
            |(name, value)| format!("<Option type=\"QString\" name=\"{name}\" value=\"{value}\"/>");
        let options: String =
            options.split(' ').filter_map(|own| own.split_once('=')).map(option).collect();
        format!(
            "<symbol type=\"{kind}\" name=\"{name}\"><layer class=\"{class}\" enabled=\"1\"><Option type=\"Map\">{options}</Option></layer></symbol>"
        )
    }
}

/// The rules of a table, and its labels.
fn rules(
    model: &IndoorModel,
    subject: Subject,
    table: &Table,
) -> Option<(Vec<Rule>, Option<Label>)> {
    let finest =
        model.layers.iter().find(|layer| layer.name == Layer::SUBSPACE).or(model.layers.first())?;
    let of_layer = |layer: &Layer, symbol| Rule {
        label: layer.name.clone(),
        filter: format!("\"layer\" = {}", literal(&layer.name)),
        symbol,
        is_on: layer.name == finest.name,
    };
    let each_layer = |symbol: fn() -> Symbol| {
        model.layers.iter().map(|layer| of_layer(layer, symbol())).collect()
    };
    let first = of_layer(&model.layers[0], Symbol::Fill(INK)).filter;
    let name = "coalesce(\"name\", \"number\")";
    Some(match (table.name, subject) {
        ("cell", _) => {
            let kinds = CELLS.map(|(kinds, colour)| by("type", kinds, Symbol::Fill(colour)));
            let kinds =
                kinds.map(|rule| Rule { filter: format!("{first} AND {}", rule.filter), ..rule });
            let further =
                model.layers[1..].iter().map(|layer| of_layer(layer, Symbol::Outline("#9cc3dc")));
            let label = format!(
                "if({first} AND \"type\" NOT IN ('door', 'opening', 'exit', 'wall'), {name}, NULL)"
            );
            (kinds.into_iter().chain(further).collect(), Some((label, "#222222")))
        }
        ("room", Subject::Analysis(analysis)) => {
            let over = analysis
                .max_egress
                .map(|most| format!("WHEN \"egress\" > {most} THEN 5 "))
                .unwrap_or_default();
            let class = format!(
                "CASE WHEN \"egress\" IS NULL THEN 6 {over}ELSE min(4, floor(\"egress\" / {})) END",
                analysis.class_width()
            );
            let rule = |(rank, label): (usize, Option<String>)| {
                Some(Rule {
                    label: label?,
                    filter: format!("{class} = {rank}"),
                    symbol: Symbol::Fill(EGRESS[rank]),
                    is_on: true,
                })
            };
            let label = format!("concat({name} || '\\n', round(\"egress\") || ' m')");
            (
                egress_classes(analysis).into_iter().enumerate().filter_map(rule).collect(),
                Some((label, "#222222")),
            )
        }
        ("door", _) => {
            let symbol = |colour| {
                if table.geometry == "Point" {
                    Symbol::Marker("square", colour, 2.0)
                } else {
                    Symbol::Line(colour, 1.2)
                }
            };
            (
                vec![by("type", "door, opening", symbol(DOOR)), by("type", "exit", symbol(EXIT))],
                None,
            )
        }
        ("edge", _) => (each_layer(|| Symbol::Line(NETWORK, 0.35)), None),
        ("node", _) => (each_layer(|| Symbol::Marker("circle", NETWORK, 1.4)), None),
        ("anchor", _) => (
            vec![Rule {
                label: "anchor".to_owned(),
                filter: "TRUE".to_owned(),
                symbol: Symbol::Line(EXIT, 0.5),
                is_on: true,
            }],
            None,
        ),
        ("link", _) => (
            vec![Rule {
                label: "link".to_owned(),
                filter: "TRUE".to_owned(),
                symbol: Symbol::Line(INK, 0.2),
                is_on: false,
            }],
            None,
        ),
        ("diagnostic", _) => {
            let quiet = Rule {
                is_on: false,
                ..by("severity", "repair, assumption", Symbol::Marker("circle", INK, 2.0))
            };
            (
                vec![by("severity", "warning", Symbol::Marker("diamond", WARNING, 4.5)), quiet],
                Some(("\"code\"".to_owned(), WARNING)),
            )
        }
        _ => return None,
    })
}

pub(super) fn style(model: &IndoorModel, subject: Subject, table: &Table) -> Option<String> {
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
    // Within a polygon a label is level; beside a point it goes where there is room.
    let placement = if table.geometry == "Polygon" {
        "placement=\"4\""
    } else {
        "placement=\"0\" dist=\"2\" priority=\"10\""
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
