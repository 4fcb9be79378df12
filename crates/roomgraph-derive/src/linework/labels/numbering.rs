//! Tells the numbers of rooms from the other numbers on a plan.
//!
//! Room numbers are lettered alike, count upwards, occur once and stand a room apart. Areas, heights
//! and dimensions do not count upwards, type marks are repeated, treads and seats stand close
//! together, door numbers stand at doors, and the numbers of axes at the ends of long lines.

use super::{Label, Style, stamp};
use crate::linework::sheet::{Claim, Sheet};
use crate::linework::swings::Swing;
use crate::shared::nearby::Nearby;
use itertools::Itertools;
use roomgraph_geometry::primitives::vector::{least, quantile};
use roomgraph_geometry::{Segment, Vector};
use roomgraph_rules::lexicon::room_names;
use rustc_hash::FxHashSet;
use std::collections::BTreeMap;

/// A numbering has at least this many numbers.
const FEWEST: usize = 3;

/// Fewer numbers than this say nothing by their statistics.
const MANY: usize = 12;

/// The labels of two rooms are at least this far (m) apart. A door's is this near to its swing.
const APART: f64 = 1.2;

/// A name stands within this many letter heights of its number.
const STAMP_REACH: f64 = 4.0;

/// Letters are alike if their heights differ by less than this factor.
const LIKE_HEIGHT: f64 = 1.6;

/// The line of an axis is at least this long (m).
const AXIS: f64 = 2.0;

/// The numbers of one layer, attribute and height that count upwards.
struct Series<'l, 'a> {
    members: Vec<&'l Label<'a>>,
    /// How often a member may occur. A sheet may have several copies of its plan.
    copies: usize,
}

/// The runs of digits in a number.
fn digits<'l>(label: &'l Label) -> impl Iterator<Item = &'l str> {
    let number = label.number.as_deref().unwrap_or_default();
    number.split(|c: char| !c.is_ascii_digit()).filter(|run| !run.is_empty())
}

pub(super) fn kind<'a>(label: &Label<'a>) -> (usize, Option<&'a str>) {
    (label.text.origin.layer, label.text.tag.as_deref())
}

/// Letters of one class are alike.
pub(super) fn height_class(label: &Label) -> i64 {
    label.text.height.log(LIKE_HEIGHT.sqrt()).round() as i64
}

/// Marks the numbers of rooms.
pub(super) fn mark(sheet: &Sheet, swings: &[Swing], labels: &mut [Label]) {
    let mut groups = BTreeMap::<_, Vec<&Label>>::new();
    for label in labels.iter().filter(|label| digits(label).next().is_some()) {
        groups.entry((kind(label), height_class(label))).or_default().push(label);
    }
    let all = Vec::from_iter(groups.values().filter_map(|group| Series::of(group)));
    let context = Context::new(sheet, swings, labels, !all.is_empty());
    let all = Vec::from_iter(
        all.into_iter().filter_map(|series| Some((context.merit(&series)?, series))),
    );
    let best = least(&all, |(merit, _)| -merit).map(|(_, series)| series);
    // Wings and floors may have a layer each.
    let chosen = all.iter().map(|(_, series)| series);
    let chosen = Vec::from_iter(
        chosen.filter(|series| best.is_some_and(|best| best.resembles(series.members[0]))),
    );
    let counts = labels.iter().map(|label| (kind(label), &label.number)).counts();
    let belongs = |label: &Label| {
        chosen.iter().any(|series| {
            kind(series.members[0]) == kind(label)
                && (series.resembles(label) || series.shares_hundred(label))
                && (counts[&(kind(label), &label.number)] <= series.copies
                    || counts[&(kind(label), &label.number)] <= FEWEST * series.copies
                        && series.is_next_to_member(label))
        })
    };
    let marks = Vec::from_iter(labels.iter().map(belongs));
    let styles = chosen.iter().map(|series| series.members[0].style()).collect_vec();
    labels.iter_mut().zip(marks).for_each(|(label, mark)| label.is_room_number = mark);
    styles.into_iter().for_each(|style| adopt_codes(labels, style));
}

/// Where many texts of a style are room numbers, so are the codes among them that do not count upwards.
fn adopt_codes(labels: &mut [Label], style: Style) {
    let mut alike = Vec::from_iter(labels.iter_mut().filter(|label| label.style() == style));
    let numbers =
        Vec::from_iter(alike.iter().filter(|label| label.is_room_number && label.name.is_none()));
    if 4 * numbers.len() < alike.len() {
        return;
    }
    let letters = |label: &Label| {
        String::from_iter(label.text.content.trim().chars().take_while(|c| c.is_alphabetic()))
    };
    let prefixes = FxHashSet::from_iter(
        numbers.iter().map(|label| letters(label)).filter(|prefix| prefix.len() > 1),
    );
    let counts = alike.iter().map(|label| label.text.content.trim()).counts();
    for label in alike.iter_mut().filter(|label| !label.is_room_name && label.outdoor.is_none()) {
        let text = label.text.content.trim();
        let is_code = prefixes.iter().any(|prefix| text.starts_with(prefix))
            || label.name.is_none() && stamp::parse(text).1.is_some();
        if is_code && counts[text] == 1 && !text.contains(char::is_whitespace) {
            (label.name, label.number, label.is_room_number) = (None, Some(text.to_owned()), true);
        }
    }
}

/// Removes the numbers that stand alone and are not those of rooms. If there is no numbering, one is kept
/// if it occurs once, and is not one of a multitude.
pub(super) fn remove_others(labels: &mut Vec<Label>) {
    if labels.iter().any(|label| label.is_room_number) {
        return labels
            .retain(|label| label.is_room_number || label.name.is_some() || label.is_tagged);
    }
    let (alone, names): (Vec<_>, Vec<_>) = labels.iter().partition(|label| label.name.is_none());
    let (most, sizes) = (names.len().max(MANY), alone.iter().map(|label| label.style()).counts());
    let counts = alone.iter().map(|label| label.text.content.as_str()).counts();
    labels.retain(|label| {
        let text = label.text.content.as_str();
        label.name.is_some()
            || label.is_tagged
            || sizes[&label.style()] <= most && counts[text] == 1 && stamp::parse(text).1.is_some()
    });
}

impl<'l, 'a> Series<'l, 'a> {
    fn of(group: &[&'l Label<'a>]) -> Option<Self> {
        // The last run counts the rooms, and those before it name a wing or a floor.
        let key = |label: &Label| {
            let mut runs = Vec::from_iter(digits(label).map(|run| run.parse::<i64>().unwrap_or(0)));
            let last = runs.pop().unwrap_or(0);
            (runs, last)
        };
        let keys = FxHashSet::from_iter(group.iter().map(|label| key(label)));
        // Odd and even numbers may face each other, and some owners count in tens.
        let has_neighbour = |(prefix, last): (Vec<i64>, i64)| {
            [-10, -2, -1, 1, 2, 10]
                .iter()
                .any(|step| keys.contains(&(prefix.clone(), last.saturating_add(*step))))
        };
        // Dimensions are mostly round, and often repeated.
        let figures = Vec::from_iter(
            group.iter().filter_map(|label| label.number.as_ref()?.parse::<u32>().ok()),
        );
        if 2 * figures.iter().filter(|&figure| figure % 5 == 0).count() > figures.len().max(MANY)
            && 3 * figures.iter().unique().count() < 2 * figures.len()
        {
            return None;
        }
        let mut members =
            Vec::from_iter(group.iter().copied().filter(|label| has_neighbour(key(label))));
        let counts = members.iter().map(|label| &label.number).counts();
        let copies = 2 * quantile(counts.values().map(|&count| count as f64), 0.4)? as usize;
        members.retain(|label| counts[&label.number] <= copies);
        let distinct = members.iter().map(|label| key(label)).unique().collect_vec();
        let prefixes = distinct.iter().map(|key| &key.0).unique().count();
        let is_counted = distinct.len() >= FEWEST * prefixes && 2 * distinct.len() > keys.len();
        (is_counted && !members.is_empty()).then_some(Self { members, copies })
    }

    /// Whether a number has the letters of the series, and begins with as many digits as a member.
    fn resembles(&self, label: &Label) -> bool {
        let length = |label| digits(label).next().map(str::len);
        (1.0 / LIKE_HEIGHT..LIKE_HEIGHT)
            .contains(&(label.text.height / self.members[0].text.height))
            && self.members.iter().any(|member| length(member) == length(label))
    }

    /// Whether a number begins with the hundred of a member. Its letters may be sized to fit its room.
    fn shares_hundred(&self, label: &Label) -> bool {
        let hundred = |label: &Label| {
            let run = digits(label).next().filter(|run| run.len() > 2)?;
            label.number.as_deref()?.starts_with(run).then(|| run[..run.len() - 2].to_owned())
        };
        let wanted = hundred(label);
        wanted.is_some() && self.members.iter().any(|member| hundred(member) == wanted)
    }

    /// Whether only its last digit keeps a number from being a member. That of a long corridor is repeated.
    fn is_next_to_member(&self, label: &Label) -> bool {
        let stem = |label: &Label| {
            Some(label.number.as_deref()?.strip_suffix(|c: char| c.is_ascii_digit())?.to_owned())
        };
        let wanted = stem(label).filter(|stem| stem.len() > 1);
        wanted.is_some() && self.members.iter().any(|member| stem(member) == wanted)
    }

    fn share(&self, test: impl Fn(&Label) -> bool) -> f64 {
        self.members.iter().filter(|label| test(label)).count() as f64 / self.members.len() as f64
    }
}

/// What stands near the numbers.
struct Context {
    names: Nearby<()>,
    doors: Nearby<()>,
    axes: Nearby<()>,
}

impl Context {
    fn new(sheet: &Sheet, swings: &[Swing], labels: &[Label], is_needed: bool) -> Self {
        let names = labels.iter().filter(|label| label.is_room_name);
        let radii = swings.iter().flat_map(|swing| &swing.radii);
        let figures = sheet.drawing.figures.iter().filter(|_| is_needed);
        let lines =
            figures.filter(|figure| figure.points.len() == 2).flat_map(|figure| figure.strokes());
        Self {
            names: Nearby::strokes(names.map(|label| (label.middle_line(), ()))),
            doors: Nearby::spots(radii.map(|radius| (radius.line.middle(), ()))),
            axes: Nearby::strokes(lines.filter(|line| line.length() > AXIS).map(|line| (line, ()))),
        }
    }

    /// How much speaks for a series; none if it numbers something else.
    fn merit(&self, series: &Series) -> Option<f64> {
        let spots =
            Nearby::spots(series.members.iter().map(|label| (label.spots[0], &label.number)));
        let crowded = series.share(|label| {
            spots.within(APART, label.spots[0]).any(|(_, other)| **other != label.number)
        });
        let on_axes = series.share(|label| {
            let (spot, height) = (label.spots[0], label.text.height);
            self.axes.within(2.0 * height, spot).any(|(line, ()): &(Segment, ())| {
                (spot - line.a).cross(line.direction()).abs() < height / 2.0
                    && line.distance(spot) > height / 2.0
            })
        });
        let at_doors = series.share(|label| self.doors.reaches(APART / 1.5, label.spots[0]));
        let named = series.share(|label| {
            label.name.is_some()
                || self.names.reaches(STAMP_REACH * label.text.height, label.spots[0])
        });
        let first = series.members[0];
        let is_vouched = first.is_tagged || first.claim >= Claim::Named;
        // Beside names that they do not go with, short numbers are keynotes, windows or parking bays.
        let is_long = series.share(|label| digits(label).map(str::len).sum::<usize>() > 2) > 0.5;
        let is_plausible = named > 0.3
            || at_doors < 0.6
                && (is_long
                    || first.is_tagged
                    || self.names.all().count() < series.members.len() / 2);
        let factors = [
            1.0 + f64::from(is_vouched),
            1.0 + 2.0 * named,
            1.2 - at_doors,
            first.text.height.sqrt(),
        ];
        let merit = series.members.len() as f64 * factors.iter().product::<f64>();
        (is_plausible && crowded < 0.5 && on_axes < 0.5).then_some(merit)
    }
}

/// The name that is nearest to a room number is that of its room, whatever it says. But if some names
/// are known, it must be lettered like one of those, or it may be a finish or an occupant.
pub(super) fn pair_with_names(labels: &mut [Label]) {
    let is_free = |label: &Label| {
        label.number.is_none()
            && label.name.as_deref().is_some_and(|name| !room_names::is_note(name))
    };
    let names = labels.iter().enumerate().filter(|(_, label)| is_free(label));
    let names = Nearby::strokes(names.map(|(i, label)| (label.middle_line(), i)));
    let styles = Vec::from_iter(labels.iter().filter(|label| label.is_room_name).map(Label::style));
    for i in 0..labels.len() {
        if !labels[i].is_room_number || labels[i].name.is_some() {
            continue;
        }
        let (spot, height) = (labels[i].spots[0], labels[i].text.height);
        let reach = STAMP_REACH * height + labels[i].text.half_line.length() / 2.0;
        let is_known = |j: usize| labels[j].is_room_name || labels[j].outdoor.is_some();
        let is_legible = |j: usize| {
            is_known(j)
                || styles.contains(&labels[j].style())
                || styles.len() < FEWEST && labels[j].text.height * LIKE_HEIGHT > height
        };
        let cost = |&&(line, j): &&(Segment, usize)| {
            line.distance(spot) + if is_known(j) { 0.0 } else { reach }
        };
        if let Some(&(_, j)) =
            least(names.within(reach, spot).filter(|(_, j)| is_legible(*j)), cost)
        {
            labels[i].is_beside_name = true;
            labels[j].is_room_name = labels[j].outdoor.is_none();
        }
    }
}
