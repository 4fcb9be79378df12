//! Writes the correction that would settle a diagnostic.

use roomgraph_model::Diagnostic;
use roomgraph_model::IndoorModel;
use roomgraph_model::report::remedy::{Remedy, Subject};
use roomgraph_model::source::correction::OUTSIDE;
use roomgraph_rules::names::handles::Handles;
use std::cell::LazyCell;

/// Gives each diagnostic that has a remedy the entry of a corrections file that applies it.
pub(crate) fn suggest(model: &IndoorModel, notes: &mut [Diagnostic]) {
    let handles = LazyCell::new(|| Handles::of(model));
    for note in notes {
        note.correction = note.remedy.take().map(|remedy| entry(&remedy, &handles));
    }
}

fn entry(remedy: &Remedy, handles: &Handles) -> String {
    let name = |Subject { id, at, level }: &Subject| {
        quoted(&handles.of_feature(id.as_deref(), || *at, level.as_deref()))
    };
    let entry = match remedy {
        Remedy::Exit(door, is) => format!("door = {}\nset = {{ exit = {is} }}", name(door)),
        Remedy::Remove(door) => format!("remove = {}", name(door)),
        Remedy::Room(room) => format!("room = {}\nset = {{ type = \"room\" }}", name(room)),
        Remedy::Connect(a, b) => {
            format!("connect = [{}, {}]", name(a), b.as_ref().map_or(quoted(OUTSIDE), name))
        }
        Remedy::Disconnect(a, b) => format!("disconnect = [{}, {}]", name(a), name(b)),
    };
    format!("[[fix]]\n{entry}\n")
}

/// As a TOML string.
fn quoted(text: &str) -> String {
    let escaped = |c: char| match c {
        '"' | '\\' => format!("\\{c}"),
        _ if c.is_control() => format!("\\u{:04X}", c as u32),
        _ => c.to_string(),
    };
    format!("\"{}\"", text.chars().map(escaped).collect::<String>())
}

#[test]
fn an_id_cannot_end_its_string() {
    assert_eq!(quoted("a\"\n\\階"), r#""a\"\u000A\\階""#);
}
