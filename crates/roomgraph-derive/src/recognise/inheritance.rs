//! Combines the rules of the features that one element stands for.

use roomgraph_model::source::rules::{Rules, Wheelchair};
use roomgraph_model::{Assumed, Source};
use std::sync::Arc;

pub(super) fn stated(source: &Source) -> Rules {
    source.rules.as_deref().cloned().unwrap_or_default()
}

/// The rules of ways that lie side by side. One can choose among them, so a fact holds only as far as
/// all of them state it.
pub(super) fn in_parallel(ways: impl Iterator<Item = Rules>) -> Rules {
    fn agreed<T: PartialEq>(a: Option<T>, b: Option<T>) -> Option<T> {
        if a == b { a } else { None }
    }
    let lesser = |a: Option<f64>, b: Option<f64>| Some(a?.min(b?));
    let either = |a: Rules, b: Rules| Rules {
        restriction: a.restriction.min(b.restriction),
        wheelchair: agreed(a.wheelchair, b.wheelchair),
        step: lesser(a.step, b.step),
        slope: lesser(a.slope, b.slope),
        door_type: agreed(a.door_type, b.door_type),
        construction: a.construction.and(b.construction),
        one_way: agreed(a.one_way, b.one_way),
        hours: agreed(a.hours, b.hours),
        ..Rules::default()
    };
    ways.reduce(either).unwrap_or_default()
}

/// The rules of an element that can only be passed along with a way: the stricter of each fact. If the
/// element is stated to suit wheelchairs, it has an access that the way does not show.
pub(super) fn in_series(element: Rules, way: Rules) -> Rules {
    let greater = |a: Option<f64>, b: Option<f64>| a.into_iter().chain(b).reduce(f64::max);
    let way = match element.wheelchair {
        Some(Wheelchair::Yes) => Rules { step: None, slope: None, wheelchair: None, ..way },
        _ => way,
    };
    let unfit = way.wheelchair.filter(|&stated| stated == Wheelchair::No);
    Rules {
        restriction: element.restriction.max(way.restriction),
        wheelchair: unfit.or(element.wheelchair).or(way.wheelchair),
        step: greater(element.step, way.step),
        slope: greater(element.slope, way.slope),
        door_type: element.door_type.or(way.door_type),
        construction: element.construction.or(way.construction),
        one_way: element.one_way.or(way.one_way),
        hours: element.hours.or(way.hours),
        ..element
    }
}

/// Only the facts that keep someone out. That a way is step-free says nothing of a door on it.
pub(super) fn barring(rules: Rules) -> Rules {
    Rules {
        wheelchair: rules.wheelchair.filter(|&stated| stated != Wheelchair::Yes),
        step: rules.step.filter(|&rise| rise > 0.0),
        slope: rules.slope.filter(|&slope| slope > 0.0),
        ..rules
    }
}

/// The source with other rules, and with further assumptions.
pub(super) fn with_rules(source: &Arc<Source>, rules: Rules, assumed: Assumed) -> Arc<Source> {
    if rules == stated(source) && source.assumed.contains(assumed) {
        return source.clone();
    }
    let rules = (rules != Rules::default()).then(|| Box::new(rules));
    Arc::new(Source { rules, assumed: source.assumed | assumed, ..(**source).clone() })
}
