//! Decides whether the graph that a file states is kept, and reports the faults of that file.

use roomgraph_model::options::{Doors, GeometryOutput, Walls};
use roomgraph_model::report::fault::{Fault, Rule};
use roomgraph_model::source::document::Document;
use roomgraph_model::{
    BoundaryKind, Building, CellKind, Code, Diagnostic, Error, ErrorKind, Options, Place,
};

/// Leaves a document with its input only if its graph is to be kept. Otherwise the graph is derived from
/// the input's features.
pub(crate) fn choose(
    inputs: &mut [Building],
    options: &Options,
    notes: &mut Vec<Diagnostic>,
) -> Result<(), Error> {
    let is_alone = inputs.len() == 1;
    let documents: Vec<_> = inputs.iter_mut().filter_map(|input| input.document.take()).collect();
    for document in documents {
        if document.cells.is_empty() && document.nodes.is_empty() {
            return Err(Error::in_file(&document.file, Place::File, "this IndoorGML has no cells")
                .of_kind(ErrorKind::NoRooms));
        }
        report_faults(&document, notes);
        let has = |test: fn(CellKind) -> bool| {
            document.cells.iter().any(|cell| cell.kind.is_some_and(test))
        };
        let has_way = |test: fn(BoundaryKind) -> bool| {
            let mut listed = document.cells.iter().flat_map(|cell| &cell.boundaries);
            listed.any(|&i| document.boundaries[i].kind.is_some_and(test))
        };
        let is_thick = has(CellKind::is_doorway);
        let needs_exit_cells = options.requires_anchors && options.wants_anchors();
        let is_reshaped = options.infer_doors
            || (needs_exit_cells && !is_thick)
            || (options.walls == Walls::Thick && !has(|kind| kind == CellKind::Wall))
            || options.doors == if is_thick { Doors::Thin } else { Doors::Thick };
        let has_graph = !document.edges.is_empty()
            || (document.is_own && !document.nodes.is_empty())
            || has_way(|kind| kind.is_passable() && kind != BoundaryKind::Exit);
        if is_alone && (document.geometry() == GeometryOutput::None || (has_graph && !is_reshaped))
        {
            inputs[0].document = Some(document);
            return Ok(());
        }
        if has_graph {
            let message = "the file's own graph and layers are not kept: the graph is derived anew from its cells and doors";
            // Only a door can be found again; an edge by itself cannot.
            let has_doors = is_thick || has_way(BoundaryKind::is_passable);
            let code = if has_doors { Code::NotKept } else { Code::ConnectionLost };
            notes.push(Diagnostic::new(code, message).in_file(&document.file));
        }
    }
    Ok(())
}

fn report_faults(document: &Document, notes: &mut Vec<Diagnostic>) {
    // A writer that gets the structure wrong does so throughout.
    let is_structure = |fault: &&Fault| fault.code == Rule::Structure;
    let mut malformed = document.faults.iter().filter(is_structure);
    let others = document.faults.iter().filter(|fault| !is_structure(fault));
    let (first, more) = (malformed.next(), malformed.count());
    for fault in first.into_iter().chain(others) {
        let code = match fault.code {
            Rule::DanglingLink => Code::DanglingLink,
            Rule::DuplicateId => Code::DuplicateId,
            Rule::BadGeometry => Code::BadGeometry,
            _ => Code::BadValue,
        };
        let mut note = Diagnostic::new(code, &fault.message).in_file(&document.file);
        if is_structure(&fault) && more > 0 {
            note.message += &format!(", and {more} more elements are malformed");
        }
        (note.feature, note.place) = (fault.ids.first().cloned(), fault.place.clone());
        notes.push(note);
    }
}
