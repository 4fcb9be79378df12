//! Writes the correction that would settle a diagnostic.

use roomgraph_model::IndoorModel;
use roomgraph_model::report::remedy::{Remedy, Subject};
use roomgraph_model::source::correction::OUTSIDE;
use roomgraph_rules::names::keys::place_key;

/// As an entry of a corrections file. `is_shared` tells the ids that several features have.
pub fn text(remedy: &Remedy, model: &IndoorModel, is_shared: impl Fn(&str) -> bool) -> String {
    let name = |Subject { id, at, level }: &Subject| {
        let place = || place_key(&model.frame, *at, level.as_deref());
        quoted(&match id {
            Some(id) if is_shared(id) || id == OUTSIDE => format!("{id}{}", place()),
            Some(id) => id.clone(),
            None => place(),
        })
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
