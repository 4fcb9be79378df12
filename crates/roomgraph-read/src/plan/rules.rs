//! Reads the attributes that say who may pass a feature, which way and when.

use super::attributes::Meaning;
use super::table::Stated;
use roomgraph_model::source::rules::{
    BARE_STEP, Construction, DoorType, Hours, LOCOMOTIONS, OneWay, Restriction, Rules, Wheelchair,
};
use roomgraph_model::{Code, Diagnostic, Source};

/// The rise (m) of a step that is only counted.
const RISER: f64 = 0.17;

const STAFF: &str = "private restricted staff employees employeesonly permit delivery";
const PUBLIC: &str = "public open all unrestricted customers visitors permissive designated \
    destination official unknown";

/// The meanings of the facts that roomgraph's own outputs hold, under the names of those meanings.
pub(crate) const MEANINGS: [Meaning; 9] = {
    use Meaning::*;
    [Access, Hours, Wheelchair, StepHeight, Slope, DoorType, Construction, Poi, Locomotion]
};

/// An attribute's meaning, its name's rank among the names for that, and its value.
pub(crate) type Value<'a> = ((Meaning, usize), &'a str);

/// The source with the rules that the values state. Those that cannot be read are reported.
pub(crate) fn apply<'a>(
    mut source: Source,
    values: impl IntoIterator<Item = Value<'a>>,
    notes: &mut Vec<Diagnostic>,
) -> Source {
    let mut rules = Rules::default();
    let of_rules = values.into_iter().filter(|((meaning, _), _)| *meaning >= Meaning::Access);
    for ((meaning, rank), text) in of_rules {
        if let Err(expected) = read(&mut rules, meaning, rank == 0, text.trim()) {
            let name = meaning.name();
            let message = format!("the {name} of {source} is not used: {text:?} is not {expected}");
            notes.push(Diagnostic::new(Code::BadValue, message).about(&source));
        }
    }
    source.rules = (rules != Rules::default()).then(|| Box::new(rules));
    source
}

/// The source with the rules that its specification states in no attribute.
pub(super) fn with_stated(mut source: Source, stated: Option<&Stated>) -> Source {
    let Some(stated) = stated else { return source };
    if stated.one_way.is_some() || !stated.leads_to.is_empty() {
        let rules = source.rules.get_or_insert_default();
        rules.one_way = rules.one_way.take().or(stated.one_way.clone());
        rules.leads_to.clone_from(&stated.leads_to);
    }
    source.assumed |= stated.assumed;
    source.level_signs.clone_from(&stated.level_signs);
    source
}

/// Applies one attribute to `rules`; an error names the expected values. `is_primary_name` is false for
/// a synonym, which may also be used for other things.
pub(crate) fn read(
    rules: &mut Rules,
    meaning: Meaning,
    is_primary_name: bool,
    text: &str,
) -> Result<(), &'static str> {
    let lower = text.to_lowercase();
    let is = |words: &str| words.split(' ').any(|word| word == lower);
    let (yes, no) = (is("yes true 1 y ja wahr oui vrai"), is("no false 0 n nein falsch non faux"));
    match meaning {
        Meaning::Access => {
            let stated = match () {
                () if is("closed outofservice") => Restriction::Closed,
                () if is("locked") || no && is_primary_name => Restriction::Locked,
                () if is("emergency") => Restriction::Emergency,
                // Under the other names, such as `restricted`, `no` lets everyone pass.
                () if !is_primary_name && (no || is("none public unrestricted")) => {
                    Restriction::Public
                }
                () if !is_primary_name || is(STAFF) => Restriction::Staff,
                () if yes || is(PUBLIC) => Restriction::Public,
                () => return Err("public, staff, private, emergency, no or closed"),
            };
            rules.restriction = rules.restriction.max(stated);
        }
        Meaning::Wheelchair => {
            rules.wheelchair = match () {
                () if no => Some(Wheelchair::No),
                () if is("limited bad") => Some(Wheelchair::Limited),
                () if yes || is("designated") => Some(Wheelchair::Yes),
                () if is("unknown") => None,
                () => return Err("yes, limited or no"),
            }
        }
        Meaning::StepHeight if no => rules.step = Some(rules.step.unwrap_or(0.0)),
        Meaning::StepHeight => {
            let height = lower.trim_end_matches(" m").replace(',', ".").parse().ok();
            let most = if lower.ends_with(" m") { f64::MAX } else { BARE_STEP };
            let height =
                height.filter(|height| (0.0..=most).contains(height)).or(yes.then_some(RISER));
            rules.step = Some(height.ok_or("a height of up to 2 m, such as 0.15")?);
        }
        Meaning::StepCount => {
            let count = text.parse::<u16>().ok().or(no.then_some(0)).or(yes.then_some(1));
            let rise = f64::from(count.ok_or("a number of steps")?) * RISER;
            rules.step = rules.step.or(Some(rise));
        }
        // Schedules also use these two for their own codes, so other values are no mistake.
        Meaning::DoorType => rules.door_type = door_type(&lower).or(rules.door_type),
        Meaning::Construction => {
            rules.construction = match lower.replace([' ', '_', '-'], "").as_str() {
                "planned" | "proposed" => Some(Construction::Planned),
                "underconstruction" | "construction" => Some(Construction::UnderConstruction),
                "demolished" | "demolish" | "razed" | "removed" => Some(Construction::Demolished),
                _ => None,
            }
        }
        Meaning::Poi => rules.is_poi |= !no,
        Meaning::Locomotion => {
            let known = LOCOMOTIONS.into_iter().find(|name| name.eq_ignore_ascii_case(text));
            rules.locomotion = Some(known.ok_or("walking, rolling, flying or unspecified")?);
        }
        Meaning::Hours => {
            rules.hours = Some(Hours::parse(text).ok_or("like \"Mo-Fr 08:00-18:00\"")?)
        }
        Meaning::Slope if is("up down") => {}
        Meaning::Slope => rules.slope = Some(slope(&lower).ok_or("like 6%, 1:12 or 0.06")?),
        Meaning::OneWay if rules.one_way.is_none() => {
            rules.one_way = match lower.as_str() {
                "up" => Some(OneWay::Up),
                "down" => Some(OneWay::Down),
                _ if !is_primary_name || no || is("both reversible") => None,
                "out" | "exit" | "outside" => Some(OneWay::Out),
                "in" | "entry" | "inside" => Some(OneWay::In),
                "backward" | "reverse" | "-1" => Some(OneWay::Backward),
                _ if yes || is("forward") => Some(OneWay::Forward),
                _ => Some(OneWay::Into(text.to_owned())),
            }
        }
        _ => {}
    }
    Ok(())
}

/// Reads our own names, and those of IMDF, OpenStreetMap and IFC, in lower case.
fn door_type(text: &str) -> Option<DoorType> {
    const STEMS: [(&str, DoorType); 9] = [
        ("turnstile", DoorType::Turnstile),
        ("revolving", DoorType::Revolving),
        ("slid", DoorType::Sliding),
        ("fold", DoorType::Folding),
        ("shutter", DoorType::Shutter),
        ("rolling", DoorType::Shutter),
        ("overhead", DoorType::Shutter),
        ("swing", DoorType::Swinging),
        ("hinged", DoorType::Swinging),
    ];
    STEMS.into_iter().find(|(stem, _)| text.contains(stem)).map(|(_, kind)| kind)
}

/// Rise over run. A bare number of 1 or more is a percentage, as no ramp is as steep as 45 degrees.
fn slope(text: &str) -> Option<f64> {
    let number = |text: &str| text.trim().replace(',', ".").parse::<f64>().ok().map(f64::abs);
    let value = if let Some((rise, run)) = text.split_once([':', '/']) {
        number(rise)? / number(run)?
    } else if let Some(degrees) = text.strip_suffix('°') {
        number(degrees)?.to_radians().tan()
    } else {
        let value = number(text.trim_end_matches('%'))?;
        if value >= 1.0 || text.ends_with('%') { value / 100.0 } else { value }
    };
    value.is_finite().then_some(value)
}

#[test]
fn slopes_are_read_in_every_notation() {
    assert_eq!(["5%", "-5 %", "1:20", "0,05", "5"].map(slope), [Some(0.05); 5]);
    assert_eq!(slope("45°").map(f64::round), Some(1.0));
    assert_eq!(["steep", "1:0"].map(slope), [None; 2]);
}
