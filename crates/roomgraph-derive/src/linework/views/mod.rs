//! Makes levels of the floors that a sheet has side by side, and leaves its other views out.

mod align;
mod marks;
mod select;
mod view;

pub(super) use align::shifted;

use super::clues::Clues;
use super::plan::Plan;
use align::Pattern;
use roomgraph_geometry::primitives::vector::least;
use roomgraph_geometry::{Bounds, Shape, Xy, xy};
use roomgraph_model::options::CadFloor;
use roomgraph_model::{Code, Diagnostic, Level, LevelName};
use roomgraph_rules::level_label;
use roomgraph_rules::lexicon::captions::Caption;
use select::Verdict;
use view::View;

/// Floors that are laid over each other by less than this share of their outer walls, and by no
/// stair, may be misplaced.
const WELL_LAID: f64 = 0.25;

/// How many views a message lists.
const LISTED: usize = 12;

pub(super) struct Floor {
    /// Positions in the plan's rooms.
    pub rooms: Vec<usize>,
    /// Where it lies on the sheet.
    pub bounds: Bounds,
    pub level: Option<LevelName>,
    /// From the sheet to its place over the others. The ground floor stays where it is.
    pub shift: Xy,
}

pub(super) struct Layout {
    /// From the lowest up.
    pub floors: Vec<Floor>,
    /// The views that are left out, each with what it is taken for.
    pub left_out: Vec<(Bounds, &'static str)>,
    pub notes: Vec<Diagnostic>,
    /// Whether the order of the floors is a guess.
    pub is_order_assumed: bool,
}

impl Layout {
    /// The floors as the config file would state them, if there are several.
    pub fn as_stated(&self, unit: f64) -> Vec<CadFloor> {
        let drawn = |value: f64| (value / unit * 1000.0).round() / 1000.0 + 0.0;
        let stated = |Floor { bounds: Bounds { min, max }, level, shift, .. }: &Floor| {
            let mut floor =
                CadFloor::new(&level.as_ref()?.label, [min.x, min.y, max.x, max.y].map(drawn));
            floor.origin = Some([-shift.x, -shift.y].map(drawn));
            Some(floor)
        };
        self.floors.iter().filter(|_| self.floors.len() > 1).filter_map(stated).collect()
    }

    /// The nearest floor, if one is within `reach`.
    pub fn floor_at(&self, point: Xy, reach: f64) -> Option<usize> {
        let distances =
            self.floors.iter().map(|floor| view::distance(floor.bounds, point)).zip(0..);
        least(distances.filter(|pair| pair.0 <= reach), |pair| pair.0).map(|(_, i)| i)
    }
}

/// `unit` is that of the stated floors' coordinates, in metres.
pub(super) fn lay_out(clues: &Clues, plan: &Plan, stated: &[CadFloor], unit: f64) -> Layout {
    let mut layout = Layout {
        floors: Vec::new(),
        left_out: Vec::new(),
        notes: Vec::new(),
        is_order_assumed: false,
    };
    let origins = match stated {
        [] => guess(clues, plan, &mut layout),
        _ => take_stated(plan, stated, unit, &mut layout),
    };
    stack(plan, &origins, &mut layout);
    layout
}

fn pattern(plan: &Plan, rooms: &[usize]) -> Pattern {
    Pattern::new(rooms.iter().map(|&i| &plan.rooms[i]))
}

fn take_stated(
    plan: &Plan,
    stated: &[CadFloor],
    unit: f64,
    layout: &mut Layout,
) -> Vec<Option<Xy>> {
    let names = Vec::from_iter(stated.iter().map(|floor| level_label::parse(&floor.level)));
    // The order of the list stands, where the labels tell none or another.
    let is_ordered =
        names.windows(2).all(|pair| pair[0].ordinal.is_some() && pair[0].ordinal < pair[1].ordinal);
    let ground = names.iter().position(|name| name.ordinal == Some(0.0)).unwrap_or(0) as f64;
    let (mut origins, mut is_taken) = (Vec::new(), vec![false; plan.rooms.len()]);
    for ((floor, name), rank) in stated.iter().zip(names).zip(0..) {
        let [x0, y0, x1, y1] = floor.window.map(|value| value * unit);
        let bounds = Bounds::flat([xy(x0, y0), xy(x1, y1)]);
        let mut rooms = Vec::from_iter(0..plan.rooms.len());
        rooms.retain(|&i| {
            bounds.covers(plan.rooms[i].floor.centre())
                && !std::mem::replace(&mut is_taken[i], true)
        });
        if rooms.is_empty() {
            let message =
                format!("the window of {} in cad-floors holds no room", Level::called(&name.label));
            layout.notes.push(Diagnostic::new(Code::FloorsDoubtful, message));
            continue;
        }
        let ordinal = name.ordinal.filter(|_| is_ordered).or(Some(f64::from(rank) - ground));
        layout.floors.push(Floor {
            rooms,
            bounds,
            level: Some(LevelName { ordinal, ..name }),
            shift: Xy::zero(),
        });
        origins.push(floor.origin.map(|[x, y]| xy(x, y) * unit));
    }
    let others = plan.rooms.iter().zip(is_taken).filter(|(_, is_taken)| !is_taken);
    layout.left_out.extend(others.map(|(room, _)| (room.floor.bounds(), "outside cad-floors")));
    if !layout.left_out.is_empty() {
        let message =
            format!("rooms in no window of cad-floors are left out: {}", layout.left_out.len());
        layout.notes.push(Diagnostic::new(Code::CadViews, message));
    }
    origins
}

fn guess(clues: &Clues, plan: &Plan, layout: &mut Layout) -> Vec<Option<Xy>> {
    let views = view::describe(clues, plan, view::groups(plan));
    let is_matched = |view: &View| views.len() > 1 && view.weight() > 0;
    let patterns = Vec::from_iter(
        views.iter().map(|v| pattern(plan, if is_matched(v) { &v.rooms } else { &[] })),
    );
    let verdicts = select::judge(&views, &patterns);
    let mains = Vec::from_iter((0..views.len()).filter(|&i| matches!(verdicts[i], Verdict::Floor)));
    let (levels, is_guess) = select::levels(&Vec::from_iter(mains.iter().map(|&i| &views[i])));
    for (&main, level) in mains.iter().zip(levels) {
        let is_own = |i: &usize| {
            *i == main
                || matches!(verdicts[*i], Verdict::PartOf(of) | Verdict::FarFrom(of) if of == main)
        };
        let parts = Vec::from_iter((0..views.len()).filter(is_own).map(|i| &views[i]));
        let mut rooms = Vec::from_iter(parts.iter().flat_map(|view| &view.rooms).copied());
        rooms.sort_unstable();
        let level = match mains.len() {
            1 => clues.sheet.drawing.level.clone().or(views[main].level().cloned()),
            _ => Some(level),
        };
        let bounds = parts.iter().map(|view| view.bounds).fold(Bounds::EMPTY, Bounds::join);
        layout.floors.push(Floor { rooms, bounds, level, shift: Xy::zero() });
    }
    let ordinal =
        |floor: &Floor| floor.level.as_ref().and_then(|level| level.ordinal).unwrap_or(0.0);
    layout.floors.sort_by(|a, b| ordinal(a).total_cmp(&ordinal(b)));
    if mains.len() > 1 {
        let labels = layout
            .floors
            .iter()
            .filter_map(|floor| Some(format!("{:?}", floor.level.as_ref()?.label)));
        layout.is_order_assumed = is_guess;
        let (code, by) = match is_guess {
            true => (Code::FloorsDoubtful, "not all have a caption, so their order is a guess"),
            false => (Code::CadViews, "their captions order them"),
        };
        let message = format!(
            "the sheet has {} floors side by side, and {by}: {}",
            mains.len(),
            list(labels.collect())
        );
        layout.notes.push(Diagnostic::new(code, message));
    }
    report_others(clues, plan, &views, &verdicts, layout);
    vec![None; layout.floors.len()]
}

fn list(mut items: Vec<String>) -> String {
    items.dedup();
    let more = if items.len() > LISTED { " and others" } else { "" };
    items[..items.len().min(LISTED)].join(", ") + more
}

/// Names the views that are left out, whether or not their lines close any room.
fn report_others(
    clues: &Clues,
    plan: &Plan,
    views: &[View],
    verdicts: &[Verdict],
    layout: &mut Layout,
) {
    let title = |text: &roomgraph_model::source::drawing::Text| {
        format!("{:?}", text.content.trim().lines().next().unwrap_or_default())
    };
    let is_kept = |text| {
        let kept =
            views.iter().zip(verdicts).filter(|(_, own)| !matches!(own, Verdict::LeftOut(..)));
        kept.filter_map(|(view, _)| view.caption.as_ref()).any(|(own, _)| std::ptr::eq(*own, text))
    };
    let captions = view::captions(clues, &plan.floors()).into_iter();
    let others =
        captions.filter(|(text, caption)| !matches!(caption, Caption::Floor(_)) && !is_kept(*text));
    let mut sure = Vec::from_iter(others.map(|(text, _)| title(text)));
    let mut untitled = 0;
    for (view, verdict) in views.iter().zip(verdicts) {
        if let (Verdict::FarFrom(_), [name, _, ..]) = (verdict, &view.names[..]) {
            let message = format!(
                "the view with {} rooms, such as {name:?}, fits over no other, and is taken for another building on the same floor",
                view.rooms.len()
            );
            layout.notes.push(Diagnostic::new(Code::FloorsDoubtful, message));
        }
        let Verdict::LeftOut(reason, is_guess) = *verdict else { continue };
        layout.left_out.push((view.bounds, reason));
        if is_guess && view.weight() > 1 {
            let name = view
                .caption
                .as_ref()
                .map(|(text, _)| format!(" {}", title(text)))
                .unwrap_or_default();
            let (count, first) = (
                view.rooms.len(),
                view.names.first().map(|name| format!(", such as {name:?},")).unwrap_or_default(),
            );
            let message =
                format!("the view{name} with {count} rooms{first} is left out as {reason}");
            layout.notes.push(Diagnostic::new(Code::FloorsDoubtful, message));
        } else if view
            .caption
            .as_ref()
            .is_none_or(|(_, caption)| matches!(caption, Caption::Floor(_)))
        {
            untitled += 1;
        }
    }
    sure.sort();
    sure.extend(
        (untitled > 0)
            .then(|| format!("{untitled} with no caption, such as frames and title blocks")),
    );
    if !sure.is_empty() {
        let message = format!("views that are no floor plans are left out: {}", list(sure));
        layout.notes.push(Diagnostic::new(Code::CadViews, message));
    }
}

/// Lays each floor over the one before it, and then moves all so that the ground floor stays.
fn stack(plan: &Plan, origins: &[Option<Xy>], layout: &mut Layout) {
    let floors = &mut layout.floors;
    for i in 1..floors.len() {
        let stated = origins[i - 1].zip(origins[i]).map(|(below, own)| below - own);
        let shift = stated.unwrap_or_else(|| {
            let fit = pattern(plan, &floors[i - 1].rooms).fit(&pattern(plan, &floors[i].rooms));
            if fit.as_ref().is_none_or(|fit| fit.outer < WELL_LAID && fit.stairs < 0.5) {
                let label = floors[i].level.as_ref().map_or("", |level| &level.label);
                let message = format!(
                    "{} has few walls in common with the floor below, and may be misplaced",
                    Level::called(label)
                );
                layout.notes.push(Diagnostic::new(Code::FloorsDoubtful, message));
            }
            fit.map_or((floors[i - 1].bounds.centre() - floors[i].bounds.centre()).xy(), |fit| {
                fit.shift
            })
        });
        floors[i].shift = floors[i - 1].shift + shift;
    }
    let height =
        |floor: &&Floor| floor.level.as_ref().and_then(|level| level.ordinal).unwrap_or(0.0).abs();
    let ground = least(floors.iter(), height).map_or(Xy::zero(), |floor| floor.shift);
    floors.iter_mut().for_each(|floor| floor.shift = floor.shift - ground);
}
