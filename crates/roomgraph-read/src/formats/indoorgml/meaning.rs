//! What the classes, codes and descriptions of IndoorGML elements mean.

use super::elements::{Element, Reference};
use crate::plan::attributes::Meaning;
use crate::plan::rules;
use roomgraph_model::indoor::Relation;
use roomgraph_model::options::LayerClass;
use roomgraph_model::source::kind::Purpose;
use roomgraph_model::{Assumed, BoundaryKind, CellKind, Fact, LevelName, Place, Source};
use roomgraph_rules::descriptions::{Notes, percent_decoded};
use roomgraph_rules::level_label;
use roomgraph_rules::lexicon::vocabulary;
use std::sync::Arc;

/// What the description says that it is: in roomgraph's words, or in those of the STEMLab tools.
fn noted(notes: &Notes) -> Option<String> {
    notes.get("type").or_else(|| notes.get("indoor")).map(|word| word.to_lowercase())
}

pub(super) fn cell_kind(element: &Element, notes: &Notes) -> Option<CellKind> {
    let function = element.text(&["function"]).unwrap_or_default();
    let by_class = match (element.head.class.as_str(), function) {
        ("AnchorSpace", _) | ("TransferSpace", "AnchorSpace") => Some(CellKind::Exit),
        ("TransferSpace", _) if element.text(&["type", "category"]) == Some("Window") => {
            Some(CellKind::Wall)
        }
        ("ConnectionSpace" | "TransferSpace", _) => Some(CellKind::Door),
        ("TransitionSpace", "1120") => Some(CellKind::Stairs),
        ("TransitionSpace", "1110") => Some(CellKind::Elevator),
        ("TransitionSpace", "1060") => Some(CellKind::Ramp),
        ("TransitionSpace", _) if element.text(&["class"]) == Some("1010") => {
            Some(CellKind::Stairs)
        }
        ("TransitionSpace", _) => Some(CellKind::Corridor),
        ("NonNavigableSpace", _) => Some(CellKind::Wall),
        ("ObjectSpace", _) => Some(CellKind::Object),
        _ => vocabulary::kind(function),
    };
    let stated =
        noted(notes).and_then(|word| CellKind::named(&word).or_else(|| vocabulary::kind(&word)));
    // The STEMLab tools call any space a room, and an exit a door.
    let tells_more = |kind: &CellKind| match kind {
        CellKind::Room => by_class.is_none(),
        CellKind::Door => by_class != Some(CellKind::Exit),
        _ => true,
    };
    stated.filter(tells_more).or(by_class)
}

pub(super) fn purpose(element: &Element, notes: &Notes) -> Option<Purpose> {
    let function = element.text(&["function"]).filter(|_| element.head.class == "GeneralSpace");
    let name = notes.get("use").unwrap_or_default();
    let is_it = |purpose: &Purpose| purpose.name() == name || Some(purpose.codes()[1]) == function;
    let by_code = Purpose::ALL.into_iter().find(is_it);
    by_code.or(match function {
        Some("Administration") => Some(Purpose::Office),
        Some("Business, trade") => Some(Purpose::Shop),
        Some("Education, training") => Some(Purpose::Classroom),
        other => other.and_then(vocabulary::purpose),
    })
}

pub(super) fn boundary_kind(element: &Element, notes: &Notes) -> Option<BoundaryKind> {
    let function = element.text(&["navigableboundaryfunction"]).unwrap_or(&element.head.class);
    noted(notes).and_then(|word| BoundaryKind::named(&word)).or(match function {
        "AnchorBoundary" | "AncorBoundary" => Some(BoundaryKind::Exit),
        "NonNavigableBoundary" => Some(BoundaryKind::Wall),
        _ if element.truth("isvirtual") == Some(true) => Some(BoundaryKind::Open),
        "ConnectionBoundary" => Some(BoundaryKind::Door),
        _ => element.head.is_navigable().then_some(BoundaryKind::Open),
    })
}

pub(super) fn level(element: &Element, notes: &Notes) -> Option<LevelName> {
    let stated = element.text(&["level", "storey"]).map(str::to_owned);
    let label = notes.get("storey").or(stated).or_else(|| notes.get("level"))?;
    let ordinal = number(notes, "ordinal").or(level_label::parse(&label).ordinal);
    Some(LevelName { label: label.into(), ordinal })
}

/// What is inferred is assumed, also in a file that has no list of its assumed facts.
pub(super) fn assumed(element: &Element, notes: &Notes) -> Assumed {
    let inferred = || {
        let is_flight = noted(notes).and_then(|word| CellKind::named(&word));
        let is_flight = is_flight.or(cell_kind(element, notes)).is_some_and(CellKind::is_vertical);
        let facts = if is_flight { Fact::Stairs.into() } else { Fact::Door | Fact::Width };
        Assumed::when(notes.get("inferred").is_some(), facts)
    };
    notes.get("assumed").map_or_else(inferred, |list| Assumed::parse(&list))
}

pub(super) fn number(notes: &Notes, key: &str) -> Option<f64> {
    notes.get(key)?.parse().ok().filter(|value: &f64| value.is_finite())
}

pub(super) fn layer_class(element: &Element) -> Option<LayerClass> {
    let stated = element.text(&["class", "theme"]).map(str::to_lowercase);
    let word = element.notes().get("class").or(stated)?;
    match word.as_str() {
        "physical" => Some(LayerClass::Topographic),
        "virtual" => Some(LayerClass::Logical),
        other => other.parse().ok(),
    }
}

pub(super) fn relation(element: &Element) -> Option<Relation> {
    use Relation::*;
    let word = element.text(&["typeoftopoexpression"])?;
    let mut known = [Equals, Contains, Within, Overlaps, Crosses].into_iter();
    Some(known.find(|known| known.name().eq_ignore_ascii_case(word)).unwrap_or(Intersects))
}

/// The feature that an external reference names: by its id, or by its place in its file.
pub(super) fn referred(reference: &Reference) -> Source {
    let Reference { system, name, uri } = reference;
    let file = percent_decoded(system.strip_prefix("file:").unwrap_or(system)).into();
    let pointer = uri.strip_prefix(system.as_str()).filter(|_| name.is_empty());
    let after = |start: &str| pointer?.strip_prefix(start)?.parse::<u32>().ok();
    let line = after("#line=").map(|line| Place::Line(u64::from(line) + 1));
    let place = line.or(after("#/features/").map(|i| Place::Feature(i as usize)));
    let has_id = place.is_none() && pointer != Some("");
    let id = has_id.then(|| if name.is_empty() { uri } else { name }.clone());
    Source::new(file, place.unwrap_or(Place::File), id, None)
}

/// The features that a cell or boundary was made from. Notes on the second end in `.2`, and so on.
/// If `file` is given, the element itself is the last.
pub(super) fn sources(
    element: &Element,
    notes: &Notes,
    file: Option<&Arc<str>>,
) -> Vec<Arc<Source>> {
    let noted = |key: &str, i: usize| {
        if i == 0 { notes.get(key) } else { notes.get(&format!("{key}.{}", i + 1)) }
    };
    let further = (1..).map_while(|i| {
        let (name, uri) = (noted("id", i).unwrap_or_default(), noted("uri", i).unwrap_or_default());
        Some(referred(&Reference { system: noted("file", i)?, name, uri }))
    });
    let mut sources: Vec<Source> = element.references.iter().map(referred).chain(further).collect();
    if notes.get("inferred").is_some() {
        let source = Source::new(Arc::default(), Place::File, None, None);
        sources.push(Source { is_inferred: true, ..source });
    }
    sources.extend(file.map(|file| element.head.source(file, None)));
    let complete = |(i, source): (usize, Source)| {
        let property = |keys: &[&str]| element.text(keys).filter(|_| i == 0).map(str::to_owned);
        let name = noted("name", i)
            .or_else(|| property(&["cellspacename", "name"]))
            .filter(|name| !name.is_empty());
        let stated = |meaning: Meaning| {
            let of_element = || match meaning {
                Meaning::Poi => property(&["poi"]),
                Meaning::Locomotion => property(&["locomotiontype"]),
                _ => None,
            };
            Some(((meaning, 0), noted(meaning.name(), i).or_else(of_element)?))
        };
        let values = rules::MEANINGS.map(stated);
        let values = values.iter().flatten().map(|(meaning, text)| (*meaning, text.as_str()));
        let source = Source {
            name,
            number: noted("number", i),
            stored_key: noted("key", i).map(Into::into),
            assumed: Assumed::when(i == 0, assumed(element, notes)),
            ..source
        };
        Arc::new(rules::apply(source, values, &mut Vec::new()))
    };
    sources.into_iter().enumerate().map(complete).collect()
}
