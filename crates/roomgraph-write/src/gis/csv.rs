//! A table without its geometry, or a matrix of trips, as CSV.

use super::Subject;
use super::tables::{Tables, Value};
use crate::markup::{Decimals, Field, Markup, put, write_each, write_in_chunks, write_one};
use roomgraph_model::IndoorModel;
use roomgraph_model::answers::analysis::Trip;
use std::io::{self, Write};

/// The first table of the subject: the cells of a model, or the rooms of an analysis.
pub fn write(
    model: &IndoorModel,
    subject: Subject,
    out: &mut (dyn Write + Send),
) -> io::Result<()> {
    let tables = Tables::of(model);
    let table = tables.all(subject).swap_remove(0);
    let comma = |k: usize| if k == 0 { "" } else { "," };
    write_one(out, |out| {
        table
            .columns
            .iter()
            .enumerate()
            .for_each(|(k, (name, _))| put!(out, comma(k), Field(name)));
        put!(out, "\n");
    })?;
    write_each(out, table.count, |i, out| {
        for (k, value) in (table.row)(i).values.iter().enumerate() {
            put!(out, comma(k));
            match value {
                Value::Integer(number) => put!(out, *number),
                Value::Real(number) => put!(out, Decimals(*number, None)),
                Value::Boolean(truth) => put!(out, *truth),
                Value::Text(text) => put!(out, Field(text)),
                Value::Null => {}
            }
        }
        put!(out, "\n");
    })
}

/// A line for each start and goal. Only some rows are held at a time.
pub fn write_matrix(
    [starts, goals]: &[Vec<String>; 2],
    lists_assumed: bool,
    row: impl Fn(usize) -> Vec<Option<Trip>> + Sync,
    out: &mut (dyn Write + Send),
) -> io::Result<()> {
    let field = |name: &String| {
        let mut own = Markup::new();
        put!(&mut own, Field(name), ",");
        own
    };
    let goals = Vec::from_iter(goals.iter().map(field));
    let hundredths = |value: f64, out: &mut Markup| {
        let own = (value * 100.0 + 0.5) as u64;
        put!(out, own / 100, if own % 100 < 10 { ".0" } else { "." }, own % 100);
    };
    writeln!(out, "from,to,length,seconds{}", if lists_assumed { ",assumed" } else { "" })?;
    write_in_chunks(out, starts.len(), (4096 / goals.len().max(1)).clamp(1, 16), |i, out| {
        let start = field(&starts[i]);
        for (goal, trip) in goals.iter().zip(row(i)) {
            put!(out, &start, goal);
            trip.inspect(|trip| hundredths(trip.length, out));
            put!(out, ",");
            trip.inspect(|trip| hundredths(trip.seconds, out));
            if lists_assumed {
                put!(
                    out,
                    ",",
                    Field(&trip.map(|trip| trip.assumed.to_string()).unwrap_or_default())
                );
            }
            put!(out, "\n");
        }
    })
}
