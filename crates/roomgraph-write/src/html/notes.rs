//! The page's data on diagnostics, and on the saved corrections that some of them report.

use super::Content;
use super::plan::{Floors, flat, list};
use crate::markup::{Markup, members};
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Vector, Xyz};
use roomgraph_model::answers::location::rounded;
use roomgraph_model::report::remedy::Remedy;
use roomgraph_model::{Cell, Diagnostic, IndoorModel};
use serde_json::{Value, json};
use std::path::Path;

/// Whether a corrections file may have notes or comments. A written page then holds none of it.
fn has_remarks(corrections: &str) -> bool {
    corrections.contains('#') || corrections.contains("note")
}

/// Cuts a corrections file so that the entry at each of the ascending lines `starts` is every second
/// piece. Comments between entries are in the other pieces, and so outlast the deletion of an entry.
fn pieces(text: &str, starts: &[usize]) -> Vec<String> {
    let lines = Vec::from_iter(text.split_inclusive('\n'));
    let is_comment =
        |line: &str| line.starts_with('#') && !line.contains("\"\"\"") && !line.contains("'''");
    let is_content = |&i: &usize| !lines[i].trim().is_empty() && !is_comment(lines[i].trim());
    let mut cuts = vec![0];
    for (start, next) in starts.iter().copied().chain([lines.len()]).tuple_windows() {
        let last = (start..next).rfind(is_content).unwrap_or(start);
        cuts.extend([
            start,
            (last + 1..next).find(|&i| !lines[i].trim().is_empty()).unwrap_or(next),
        ]);
    }
    cuts.into_iter()
        .chain([lines.len()])
        .tuple_windows()
        .map(|(from, to)| lines[from..to].concat())
        .collect()
}

pub(super) fn write(
    Content { model, diagnostics, server, .. }: Content,
    floors: &Floors,
    out: &mut Markup,
) {
    let is_withheld = server.is_none() && has_remarks(&model.corrections);
    let text = if is_withheld { "" } else { &model.corrections };
    let lines = Vec::from_iter(text.lines());
    // An entry of an inline array has no lines of its own.
    let start = |note: &Diagnostic| {
        let (_, before) =
            model.correction_files.iter().find(|(file, _)| Some(file) == note.file.as_ref())?;
        let line = (before + note.entry.as_ref().and(note.line)? - 1) as usize;
        lines.get(line)?.trim_start().starts_with("[[").then_some(line)
    };
    let starts = diagnostics.iter().filter_map(start).sorted().dedup().collect_vec();
    members!(out, {
        "pieces": pieces(text, &starts),
        "hasEarlierCorrections": is_withheld,
        "savedIn": server.map(|server| server.file),
        "revision": server.map(|server| server.revision),
    });
    let all = diagnostics.iter().flat_map(|note| {
        std::iter::once((note, false)).chain(note.cases.iter().map(|case| (case, true)))
    });
    list("notes", all, out, |(note, is_case), out| {
        // A message about a row of a joined table quotes its cells.
        let is_private = server.is_none()
            && note.file.as_ref().is_some_and(|file| model.joined_files.contains(file));
        let withheld = "This is about a joined table. The report of the run has the details.";
        let file = note
            .entry
            .as_ref()
            .and(note.file.as_deref())
            .and_then(|file| Path::new(file).file_name());
        members!(out, {
            "code": note.code.name(),
            "severity": note.severity.name(),
            "message": if is_private { withheld } else { &note.message },
            "advice": note.advice,
            "feature": &note.feature,
            "correction": &note.correction,
            "action": note.correction.as_ref().and(note.remedy.as_ref()).map(|remedy| remedy.in_words()),
            "spot": spot(note, model, floors).filter(|_| note.cases.is_empty()),
            "outline": Some(flat(note.outline.iter().copied())).filter(|ring| !ring.is_empty()),
            "wall": note.remedy.as_deref().and_then(|remedy| match remedy {
                Remedy::Connect(.., wall) => Some(flat([wall.a, wall.b])),
                _ => None,
            }),
            "isCase": is_case.then_some(true),
            "entry": &note.entry,
            "file": file.map(|name| name.to_string_lossy()),
            "piece": start(note).and_then(|line| starts.binary_search(&line).ok()).map(|rank| 2 * rank + 1),
        })
    });
}

/// Where a diagnostic is: on the level that it names, or else on that of the nearest cell.
fn spot(note: &Diagnostic, model: &IndoorModel, floors: &Floors) -> Option<Value> {
    let at = note.position.map(|[x, y, z]| model.frame.to_local(Xyz::new(x, y, z)))?;
    let named = floors.levels.iter().position(|level| Some(&*level.label) == note.level.as_deref());
    let gap = |cell: &&Cell| {
        (cell.volume.floor() - at.z).abs() * 100.0
            + cell.volume.bounds().centre().xy().distance(at.xy())
    };
    let level = named.or_else(|| Some(floors.of(least(model.building().0, gap)?)))?;
    Some(json!({"level": level, "x": rounded(at.x, 4), "y": rounded(at.y, 4)}))
}

#[test]
fn comments_between_entries_belong_to_none() {
    let text = "# head\n[[fix]]\n# own\nremove = 'a'\n\n# next\n[[fix]]\nremove = 'b'";
    assert_eq!(
        pieces(text, &[1, 6]),
        ["# head\n", "[[fix]]\n# own\nremove = 'a'\n\n", "# next\n", "[[fix]]\nremove = 'b'", ""]
    );
}
