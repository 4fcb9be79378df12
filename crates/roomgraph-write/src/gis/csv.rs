//! A table without its geometry, a summary of buildings, or a matrix of trips, as CSV.

use super::tables::{Subject, Tables, Value};
use crate::markup::{CsvField, Markup, Sink, put, write_each, write_in_chunks, write_one};
use roomgraph_model::IndoorModel;
use roomgraph_model::answers::analysis::{BuildingAnalysis, Trip};
use std::io;

/// Writes the first table of the subject: the cells of a model, or the rooms of an analysis.
pub fn write(model: &IndoorModel, subject: Subject, out: &mut Sink) -> io::Result<()> {
    let tables = Tables::of(model);
    let table = tables.all(subject).swap_remove(0);
    let comma = |k: usize| if k == 0 { "" } else { "," };
    write_one(out, |out| {
        for (k, (name, _)) in table.columns.iter().enumerate() {
            put!(out, comma(k), CsvField(name));
        }
        put!(out, "\n");
    })?;
    write_each(out, table.count, |i, out| {
        for (k, value) in (table.row)(i).values.iter().enumerate() {
            put!(out, comma(k));
            value.put(out, |text, out| put!(out, CsvField(text)));
        }
        put!(out, "\n");
    })
}

/// Writes a line for each building of some analyses.
pub fn write_summary(rows: &[BuildingAnalysis], out: &mut Sink) -> io::Result<()> {
    writeln!(
        out,
        "building,input,trust,levels,spaces,area,reachable,with_egress,with_two_ways,longest_egress,failing,unverified"
    )?;
    write_each(out, rows.len(), |i, out| {
        let row = &rows[i];
        put!(out, CsvField(&row.building), ",", CsvField(&row.input), ",", CsvField(&row.trust));
        let count = |count: usize| Value::Integer(count as i64);
        let figures = [
            count(row.levels),
            count(row.spaces),
            Value::Real(row.area),
            count(row.reachable),
            count(row.with_egress),
            count(row.with_two_ways),
            row.longest_egress.map_or(Value::Null, Value::Real),
            row.failing.map_or(Value::Null, count),
            count(row.unverified),
        ];
        for figure in figures {
            put!(out, ",");
            // Zeros would read as the result for a building that has none.
            if row.spaces > 0 {
                figure.put(out, |_, _| ());
            }
        }
        put!(out, "\n");
    })
}

/// Writes a line for each pair of a start and a goal. Only a batch of rows is in memory at a time.
pub fn write_matrix(
    [starts, goals]: &[Vec<String>; 2],
    lists_assumed: bool,
    row: impl Fn(usize) -> Vec<Option<Trip>> + Sync,
    out: &mut Sink,
) -> io::Result<()> {
    let field = |name: &String| {
        let mut field = Markup::new();
        put!(&mut field, CsvField(name), ",");
        field
    };
    let goals = Vec::from_iter(goals.iter().map(field));
    let hundredths = |value: f64, out: &mut Markup| {
        let scaled = (value * 100.0 + 0.5) as u64;
        put!(out, scaled / 100, if scaled % 100 < 10 { ".0" } else { "." }, scaled % 100);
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
                let assumed = trip.map(|trip| trip.assumed.to_string()).unwrap_or_default();
                put!(out, ",", CsvField(&assumed));
            }
            put!(out, "\n");
        }
    })
}

#[cfg(test)]
mod tests {
    use super::*;
    use crate::samples::{assert_contains, two_rooms, written};

    #[test]
    fn a_name_is_no_formula() {
        let text = written(|out| write(&two_rooms(), Subject::Model(&[]), out));
        assert_contains(
            &text,
            &["\n4,C1,connectivity,room,a,Hall,0,0.0,8.0,3.0,", ",b,'=<b>,0,0.0,4.0,"],
        );
    }

    #[test]
    fn a_pair_without_a_route_has_empty_fields() {
        let names = [vec!["a,1".to_owned()], vec!["b".to_owned()]];
        let text = written(|out| write_matrix(&names, false, |_| vec![None], out));
        assert_eq!(text, "from,to,length,seconds\n\"a,1\",b,,\n");
    }
}
