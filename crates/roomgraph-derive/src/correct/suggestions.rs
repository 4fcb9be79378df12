//! Writes the correction that would settle a diagnostic.

use itertools::Itertools;
use roomgraph_geometry::Xy;
use roomgraph_model::answers::location::rounded;
use roomgraph_model::report::remedy::{Remedy, Subject};
use roomgraph_model::source::correction::{Fingerprint, OUTSIDE};
use roomgraph_model::{Diagnostic, IndoorModel};
use roomgraph_rules::names::fingerprints;
use roomgraph_rules::names::handles::Handles;
use rustc_hash::FxHashSet;
use std::cell::LazyCell;

/// Gives each diagnostic that has a remedy the entry of a corrections file that applies it. Where one
/// entry settles several diagnostics, only the first has it, so that all can be applied together.
pub(crate) fn suggest(model: &IndoorModel, notes: &mut [Diagnostic]) {
    let (handles, mut known) = (LazyCell::new(|| Handles::of(model)), FxHashSet::default());
    let mut write = |note: &mut Diagnostic| {
        let remedy = note.remedy.as_deref();
        let entry =
            remedy.and_then(|remedy| Writer { model, handles: &handles }.entry(remedy, note));
        note.correction = entry.filter(|entry| known.insert(entry.clone()));
    };
    for note in notes {
        write(note);
        note.cases.iter_mut().for_each(&mut write);
    }
}

struct Writer<'a> {
    model: &'a IndoorModel,
    handles: &'a Handles<'a>,
}

impl Writer<'_> {
    fn name(&self, Subject { id, at, level, .. }: &Subject) -> String {
        quoted(&self.handles.of_feature(id.as_deref(), || *at, level.as_deref()))
    }

    fn entry(&self, remedy: &Remedy, note: &Diagnostic) -> Option<String> {
        let name = |subject| self.name(subject);
        let (entry, subjects) = match remedy {
            Remedy::Exit(door, is) => {
                (format!("door = {}\nset = {{ exit = {is} }}", name(door)), vec![door])
            }
            Remedy::Remove(door) => (format!("remove = {}", name(door)), vec![door]),
            Remedy::Room(room) => {
                (format!("room = {}\nset = {{ type = \"room\" }}", name(room)), vec![room])
            }
            Remedy::Connect(a, None, _) => {
                (format!("connect = [{}, {}]", name(a), quoted(OUTSIDE)), vec![a])
            }
            Remedy::Connect(a, Some(b), _) => {
                (format!("connect = [{}, {}]", name(a), name(b)), vec![a, b])
            }
            Remedy::Disconnect(a, b) => {
                let both = [a, b].into_iter().sorted_by_key(|room| name(room)).collect_vec();
                (format!("disconnect = [{}, {}]", name(both[0]), name(both[1])), both)
            }
            Remedy::AddRoom => {
                let level = note
                    .level
                    .as_deref()
                    .map(|level| format!("\nset = {{ level = {} }}", quoted(level)));
                (
                    format!(
                        "add = \"POLYGON (({}))\"{}",
                        self.ring(&note.outline)?,
                        level.unwrap_or_default()
                    ),
                    Vec::new(),
                )
            }
        };
        Some(format!("[[fix]]\n{entry}\n{}", self.was(&subjects)))
    }

    /// In the source's coordinates.
    fn ring(&self, points: &[Xy]) -> Option<String> {
        let (to_input, decimals) =
            (self.model.frame.to_input()?, self.model.frame.input_decimals());
        let text = |&point: &Xy| {
            to_input(point)
                .map(|Xy { x, y }| format!("{} {}", rounded(x, decimals), rounded(y, decimals)))
        };
        Some(points.iter().chain(points.first()).map(text).collect::<Option<Vec<_>>>()?.join(", "))
    }

    /// The line that records what the subjects without an id were, if there are any.
    fn was(&self, subjects: &[&Subject]) -> String {
        let rooms = subjects.iter().filter(|subject| subject.id.is_none()).flat_map(|&subject| {
            subject.rooms.iter().chain(subject.drawn.as_ref().map(|_| subject))
        });
        let describe = |room: &Subject| {
            let Some((source, drawn)) = &room.drawn else { return "{}".to_owned() };
            let Fingerprint { name, area, centre } =
                fingerprints::of(source, drawn.centre, drawn.area, &self.model.frame);
            let name = name.map(|name| format!("name = {}, ", quoted(&name))).unwrap_or_default();
            format!("{{ {name}area = {area}, centre = \"{},{}\" }}", centre.x, centre.y)
        };
        rooms
            .map(|room| format!("was.{} = {}\n", self.name(room), describe(room)))
            .unique()
            .collect()
    }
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
