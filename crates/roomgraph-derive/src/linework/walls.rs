//! Reads a drawing by its walls: hands its lines, doors and labels to the solver in
//! `enclose`, and makes a plan of the answer.

use super::clues::Clues;
use super::door_symbols;
use super::doors::{self, Setting};
use super::labels::Label as Text;
use super::outlined::DOOR_REACH;
use super::pens::Pen;
use super::plan::{Floors, Plan, Room, Way};
use super::sheet::Claim;
use super::swings::Swing;
use crate::enclose::evidence::{Line, Mark, Origin, SLIT, Sign, THICKEST_WALL};
use crate::enclose::from_drawing::{Basis, Stroke, Strokes, Symbol, Walls, pairs};
use crate::enclose::{Decision, Label, enclose};
use crate::shared::nearby::Nearby;
use roomgraph_geometry::planar::enclosure::{HAIR, closing};
use roomgraph_geometry::planar::offset::buffered;

use roomgraph_geometry::{Polygon, Segment, Shape, Vector, Xy};
use roomgraph_model::dimensions::PASSAGE;
use roomgraph_model::source::layer_meaning::Meaning;
use roomgraph_model::{CellKind, Feature, Geometry, Place, Role, Source};
use roomgraph_rules::lexicon::room_names;
use roomgraph_rules::lexicon::vocabulary;

/// Where only outlines are drawn, their walls are taken to be this thick (m).
const UNDRAWN_WALL: f64 = 0.1;

/// The word "entrance", or the steps up to one, are within this distance (m) of it.
const APPROACH: f64 = 1.5;

/// Which lines are taken for the walls.
#[derive(Clone, Debug, Default, PartialEq)]
pub(super) struct Choice {
    /// Positions in the pens, ascending.
    pub pens: Vec<usize>,
    /// Whether only those count that run in pairs, as the two faces of a wall do.
    pub are_paired: bool,
}

/// The lines that may fill gaps or close rooms, each with what its name makes of it.
pub(super) fn strokes(clues: &Clues) -> Strokes {
    use Meaning::{Door, Ignore, Railing, Swing, Wall, Window};
    let sheet = clues.sheet;
    let figures = sheet.drawing.figures.iter().enumerate().filter_map(|(i, figure)| {
        let claim = |wanted: Meaning| sheet.claim(&figure.origin, |meaning| meaning == wanted);
        let is_plain = !figure.pen.is_dashed && !figure.is_fill;
        let meaning =
            [Door, Window, Swing, Railing].into_iter().find(|&it| claim(it) >= Claim::Named);
        let meaning = match (meaning, claim(Wall)) {
            _ if clues.door_parts.contains(&i) || clues.treads.figures.contains(&i) => return None,
            (Some(_), _) => meaning,
            _ if !is_plain => return None,
            (None, Claim::Denied) if claim(Ignore) == Claim::Named => Some(Ignore),
            (None, Claim::Denied) => return None,
            (None, claim) => (claim > Claim::Open).then_some(Wall),
        };
        Some(figure.strokes().map(move |line| (line, Stroke { figure: i, meaning })))
    });
    Strokes::new(figures.flatten())
}

/// `plan` has the rooms that are outlined, which stay, and the candidates for their doors.
pub(super) fn read(
    clues: &Clues,
    strokes: &Strokes,
    pens: &[Pen],
    choice: &Choice,
    mut plan: Plan,
) -> Plan {
    let pens = Vec::from_iter(choice.pens.iter().map(|&i| &pens[i]));
    let all = Vec::from_iter(pens.iter().flat_map(|pen| &pen.lines).copied());
    let (lines, others) = if choice.are_paired { pairs::split(&all) } else { (all, Vec::new()) };
    let marks = marks(clues);
    let walls = Walls::new(&lines, &others, strokes, &marks);
    let outlined = Vec::from_iter(plan.rooms.iter().map(|room| room.floor.clone()));
    let mut doors =
        Vec::from_iter(plan.ways.drain(..).map(|way| (Door::Drawn(way), Basis::Outline)));
    if !pens.is_empty() {
        let placed = if doors.is_empty() { &[][..] } else { &outlined };
        doors.extend(door_symbols(clues, &walls, placed));
    }
    let faces = Nearby::strokes(lines.iter().map(|&line| (line, ())));
    let symbols = Vec::from_iter(doors.iter().map(|(door, basis)| door.symbol(*basis, &faces)));
    let mut evidence = walls.evidence(&symbols, strokes);

    // A single line beside a stair is its first step.
    let is_step = |line: Segment| {
        clues.treads.stairs.iter().any(|stair| stair.covers(line.middle(), PASSAGE))
    };
    evidence.lines.retain(|_| !pens.is_empty());
    for (_, kind) in
        evidence.lines.iter_mut().filter(|(line, kind)| *kind == Line::Partition && is_step(*line))
    {
        *kind = Line::Screen;
    }
    if !outlined.is_empty() {
        let has_walls = pens.iter().any(|pen| !pen.is_edge && pen.wall_length > 0.0);
        let (margin, gap) = if has_walls { (HAIR, SLIT) } else { (UNDRAWN_WALL, THICKEST_WALL) };
        evidence.masonry =
            closing(&[], &[evidence.masonry, buffered(&outlined, margin)].concat(), gap);
    }
    // Where the rooms are outlined, a number outside them belongs to an area of another kind.
    let is_outlined =
        2 * outlined.len() > marks.iter().filter(|(_, mark)| *mark == Mark::Number).count();
    let weakened =
        |(spot, mark)| (spot, if is_outlined && mark == Mark::Number { Mark::Use } else { mark });
    evidence.marks = marks.into_iter().map(weakened).collect();
    // A booth within an open area comes before it.
    evidence.rooms = outlined;
    evidence.rooms.sort_by_cached_key(|floor| floor.area().ceil() as i64);
    let entrances = clues.labels.iter().filter(|label| label.is_entrance());
    let entrances = Nearby::spots(entrances.map(|label| (label.spots[0], ())));
    for opening in &mut evidence.openings {
        let is_approached = entrances.reaches(APPROACH, opening.gap.line.middle());
        opening.signs.extend(is_approached.then_some(Sign::Approach));
    }
    // A drawing with neither labels nor doors has a room wherever its walls leave space for one.
    if evidence.marks.is_empty() && evidence.rooms.is_empty() && clues.swings.is_empty() {
        evidence.survey = Some(&|_| 1.0);
    }

    let enclosure = enclose(&evidence);
    let (first, source) =
        (plan.rooms.len(), Source::new(clues.sheet.file.clone(), Place::File, None, None));
    let room = |floor| Room { floor, outline: None, source: source.clone(), kind: None };
    plan.rooms.extend(enclosure.rooms.into_iter().map(room));
    plan.solid = enclosure.solids;
    let mut is_decided = vec![false; doors.len()];
    for decision in &enclosure.decisions {
        let door = if let Origin::Symbol(i) = decision.opening.origin { Some(i) } else { None };
        door.inspect(|&i| is_decided[i] = true);
        add_opening(clues, decision, door.map(|i| &doors[i].0), &mut plan);
    }
    // A door that stands far from every outline marks a room that has none, and is reported later.
    let floors = Floors::new(&evidence.rooms);
    for ((door, basis), is_decided) in doors.into_iter().zip(is_decided) {
        if let (Door::Drawn(way), Basis::Outline, false) = (door, basis, is_decided) {
            let is_astray =
                !way.is_doubtful && floors.nearest(way.line.middle(), APPROACH).is_none();
            plan.ways.extend(is_astray.then_some(way));
        }
    }
    let single =
        lines.into_iter().filter(|line| !is_step(*line) || enclosure.partitions.is_empty());
    add_partitions(single.chain(enclosure.partitions.iter().copied()), first, &source, &mut plan);
    for pen in pens {
        plan.used_layer(pen.layer, if pen.is_edge { Meaning::Outline } else { Meaning::Wall });
    }
    plan
}

enum Door<'a> {
    /// With the line of its closed leaf.
    Swing(&'a Swing, Segment),
    Drawn(Way),
}

impl Door<'_> {
    fn symbol(&self, basis: Basis, faces: &Nearby<()>) -> Symbol {
        let (line, has_swing, is_whole, is_loose) = match self {
            Self::Swing(swing, line) => {
                (*line, true, doors::is_whole(faces, *line), !swing.is_plausible())
            }
            Self::Drawn(way) if basis == Basis::Outline => {
                (way.line, way.has_swing, way.is_doubtful, false)
            }
            Self::Drawn(way) => (way.line, false, doors::is_whole(faces, way.line), false),
        };
        let signs = [
            (Sign::Swing, has_swing),
            (Sign::Door, !has_swing),
            (Sign::WholeWall, is_whole),
            (Sign::Loose, is_loose),
        ];
        Symbol {
            line,
            basis,
            signs: signs.into_iter().filter_map(|(sign, has)| has.then_some(sign)).collect(),
        }
    }
}

/// The swings and the symbols that are named doors, but for those at the outlines in `placed`.
fn door_symbols<'a>(clues: &'a Clues, walls: &Walls, placed: &[Polygon]) -> Vec<(Door<'a>, Basis)> {
    let placed = Floors::new(placed);
    let is_new = |point: Xy| placed.nearest(point, DOOR_REACH).is_none();
    let swings = Vec::from_iter(
        clues.swings.iter().chain(&clues.loose_swings).filter(|swing| is_new(swing.hinge)),
    );
    let basis = |swing: &Swing| match () {
        () if swing.is_plausible() && swing.claim >= Claim::Named => Basis::Name,
        () if !swing.is_ruled_out && (swing.has_leaf() || swing.is_quarter_turn()) => Basis::Shape,
        () => Basis::Arc,
    };
    let swings = doors::closed(&swings, |leaf| walls.misfit(leaf)).into_iter();
    let swings = swings.map(|(line, swing)| (Door::Swing(swing, line), basis(swing)));
    let setting = Setting::new([].into_iter(), false, [].into_iter());
    let others = door_symbols::find(clues.sheet, &clues.swings, &setting).0.into_iter();
    let others = others.filter(|(way, _)| is_new(way.line.middle()));
    swings.chain(others.map(|(way, _)| (Door::Drawn(way), Basis::Name))).collect()
}

/// What the labels and stairs say of the places where they stand.
fn marks(clues: &Clues) -> Vec<(Xy, Mark)> {
    let spot = |label: &Text| label.spots[0];
    let mut marks = Vec::from_iter(
        clues
            .treads
            .stairs
            .iter()
            .copied()
            .chain(clues.cars())
            .map(|symbol| (symbol.centre, Mark::Use)),
    );
    for label in &clues.labels {
        let is_open = label.outdoor.is_some();
        let has_use = is_open || label.is_in_style && !label.is_entrance();
        marks.extend(
            has_use.then(|| (spot(label), if is_open { Mark::Outdoors } else { Mark::Use })),
        );
    }
    for label in clues.room_labels() {
        let name = label.name.as_deref().unwrap_or_default();
        let kind = vocabulary::kind(name);
        // Steps and an entrance may lie outside.
        let is_room = !name.is_empty() && !label.may_be_fitting() && !label.is_entrance();
        let found = [
            (Mark::Name, is_room),
            (Mark::Number, label.number.is_some()),
            (Mark::Hall, kind == Some(CellKind::Corridor)),
            (Mark::Private, room_names::is_private(name)),
            (Mark::Garage, room_names::is_garage(name)),
        ];
        marks.extend(found.into_iter().filter(|(_, is)| *is).map(|(mark, _)| (spot(label), mark)));
    }
    marks
}

/// Adds a way, or else a window or the swing of a cupboard.
fn add_opening(clues: &Clues, decision: &Decision, door: Option<&Door>, plan: &mut Plan) {
    let (sheet, opening) = (clues.sheet, &decision.opening);
    let line = opening.gap.line;
    let mut way = match (door, opening.origin) {
        (Some(Door::Swing(swing, _)), _) => doors::swinging(sheet, swing, line, plan),
        (Some(Door::Drawn(way)), _) => Way { line, ..way.clone() },
        (None, Origin::Figure(i)) => {
            let origin = &sheet.drawing.figures[i].origin;
            let is_door = decision.is_way && opening.has_leaf();
            if is_door || opening.has(Sign::Panes) {
                plan.used(origin, if is_door { Meaning::Door } else { Meaning::Window });
            }
            doors::door(sheet, origin, line)
        }
        (None, _) => doors::plain(
            Source::new(sheet.file.clone(), Place::File, None, Some("gap".to_owned())),
            line,
        ),
    };
    if !opening.has_leaf() && (opening.is_bare() || !opening.has(Sign::Panes)) {
        way.role = Role::Opening;
    }
    // Beside an outline, a door with nothing behind it marks a missing room, and is reported later.
    let is_astray = decision.beyond == Label::Solid
        && matches!(door, Some(Door::Drawn(way)) if way.has_swing && !way.is_doubtful);
    if decision.is_way || is_astray {
        let (is_doubtful, is_assumed) =
            (decision.is_way && decision.margin < 0.0, decision.is_way && !decision.is_sure());
        plan.ways.push(Way {
            is_doubtful,
            is_assumed,
            leads_out: decision.beyond == Label::Outside,
            ..way
        });
    } else if way.has_swing || decision.beyond != Label::Solid {
        let role = if way.has_swing { Role::Other } else { Role::Window };
        plan.others.push(Feature::new(
            way.source.into(),
            role,
            Geometry::Lines(vec![vec![line.a, line.b]]),
        ));
    }
}

/// Rooms touch where their wall is a single line, which has to keep them apart.
fn add_partitions(
    lines: impl Iterator<Item = Segment>,
    first: usize,
    source: &Source,
    plan: &mut Plan,
) {
    let floors = plan.floors();
    let divides = |line: &Segment| {
        let steps = (line.length() / PASSAGE).ceil().max(1.0);
        (0..steps as usize).any(|step| {
            let point = line.a.lerp(line.b, (step as f64 + 0.5) / steps);
            let [a, b] = [-1.0, 1.0]
                .map(|side| floors.at(point + line.outward() * (side * UNDRAWN_WALL / 2.0)));
            a.zip(b).is_some_and(|(a, b)| a != b && a.max(b) >= first)
        })
    };
    let lines = Vec::from_iter(lines.filter(divides).map(|line| vec![line.a, line.b]));
    let wall = |line| Feature::new(source.clone().into(), Role::Wall, Geometry::Lines(vec![line]));
    plan.others.extend(lines.into_iter().map(wall));
}
