//! Chooses the edges of an IndoorGML file that are kept.

use super::cells::Cells;
use roomgraph_geometry::tolerance::SURVEY;
use roomgraph_model::source::document::{self, Document};
use roomgraph_model::{CellId, Code, Diagnostic};
use rustc_hash::FxHashMap;

/// An edge that is kept.
#[derive(Clone, Copy)]
pub(super) struct Kept<'a> {
    pub edge: &'a document::Edge,
    pub cells: [CellId; 2],
    pub is_one_way: bool,
}

/// Leaves out the edges that join no two nodes of a layer, and those that only lead back along another.
pub(super) fn kept<'a>(
    document: &'a Document,
    cells: &Cells,
    notes: &mut Vec<Diagnostic>,
) -> Vec<Option<Kept<'a>>> {
    let (mut kept, mut waiting) =
        (Vec::<Option<Kept>>::new(), FxHashMap::<[usize; 2], Vec<usize>>::default());
    for (i, edge) in document.edges.iter().enumerate() {
        let ends = <[usize; 2]>::try_from(&edge.ends[..]).ok();
        let Some([a, b]) = ends.filter(|&[a, b]| {
            a != b && document.nodes[a].head.layer == document.nodes[b].head.layer
        }) else {
            let source = edge.head.source(&document.file, None);
            let message =
                format!("edge {source} is left out: it does not join two nodes of one layer");
            notes.push(Diagnostic::new(Code::ConnectionLost, message).about(&source));
            kept.push(None);
            continue;
        };
        let is_twin = |j: &usize| {
            let other = &document.edges[*j];
            let mut pairs = edge.line.iter().zip(other.line.iter().rev());
            let is_same_line = other.line.len() == edge.line.len()
                && pairs.all(|(&p, &q)| (p - q).length() < SURVEY);
            edge.same == Some(*j)
                || (is_same_line
                    && edge.weight == other.weight
                    && (edge.is_directed || !document.is_own))
        };
        let back = waiting.entry([b, a]).or_default();
        if let Some(twin) = back.iter().position(is_twin).map(|k| back.remove(k)) {
            kept[twin].iter_mut().for_each(|twin| twin.is_one_way = false);
            kept.push(None);
        } else {
            waiting.entry([a, b]).or_default().push(i);
            let cells = [a, b].map(|node| cells.of_node[node]);
            kept.push(Some(Kept { edge, cells, is_one_way: edge.is_directed }));
        }
    }
    kept
}
