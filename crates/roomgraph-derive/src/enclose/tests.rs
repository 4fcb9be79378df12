//! The solver and each detector, on two rooms of 4 by 4 m with walls 0.2 m thick.

use super::evidence::{Mark, Opening, Origin, Sign, wall_gaps, without_crossings};
use super::from_drawing::{Basis, Stroke, Strokes, Symbol, Walls};
use super::from_section::Section;
use super::*;
use crate::samples::feature;
use roomgraph_geometry::primitives::polygon::{RotatedRect, rectangle};
use roomgraph_geometry::xy;
use roomgraph_model::Role;
use roomgraph_model::source::layer_meaning::Meaning;

/// The middle wall and the east wall each have a gap from y = 1 to 2.
const WALLS: [[f64; 4]; 7] = [
    [-0.2, -0.2, 8.4, 0.],
    [-0.2, 4., 8.4, 4.2],
    [-0.2, 0., 0., 4.],
    [4., 0., 4.2, 1.],
    [4., 2., 4.2, 4.],
    [8.2, 0., 8.4, 1.],
    [8.2, 2., 8.4, 4.],
];

fn faces(walls: &[[f64; 4]]) -> Vec<Segment> {
    walls
        .iter()
        .flat_map(|&[x0, y0, x1, y1]| Vec::from_iter(rectangle(x0, y0, x1, y1).edges()))
        .collect()
}

fn upright(x: f64, from: f64, to: f64) -> Segment {
    Segment::new(xy(x, from), xy(x, to))
}

/// The evidence of the walls, of some more lines with one meaning, and of some doors.
fn drawn(lines: &[Segment], meaning: Option<Meaning>, symbols: &[Symbol]) -> Evidence<'static> {
    let strokes = Strokes::new(lines.iter().map(|&line| (line, Stroke { figure: 0, meaning })));
    let evidence = Walls::new(&faces(&WALLS), &[], &strokes, &[]).evidence(symbols, &strokes);
    Evidence { marks: vec![(xy(2., 2.), Mark::Name), (xy(6., 2.), Mark::Name)], ..evidence }
}

fn swing(line: Segment, basis: Basis) -> Symbol {
    Symbol { line, signs: vec![Sign::Swing], basis }
}

fn is_east(opening: &Opening) -> bool {
    opening.gap.line.middle().x > 8.
}

/// The signs of the east opening, but for those that every bare gap here has.
fn east_signs(evidence: &Evidence) -> Vec<Sign> {
    let signs = evidence
        .openings
        .iter()
        .filter(|opening| is_east(opening))
        .flat_map(|opening| &opening.signs);
    signs.copied().filter(|sign| !matches!(sign, Sign::Jambs | Sign::Customary)).collect()
}

fn areas(evidence: &Evidence) -> Vec<f64> {
    enclose(evidence).rooms.iter().map(|room| room.area().round()).collect()
}

#[test]
fn a_gap_is_found_from_both_its_jambs_and_kept_once() {
    let found = wall_gaps(&[rectangle(0., 0., 3., 0.25), rectangle(4., 0., 7., 0.25)]);
    assert_eq!(found.len(), 2);
    let [kept] = &without_crossings(found)[..] else { panic!("not one opening") };
    assert_eq!((kept.gap.line.length(), &kept.signs[..]), (1.0, &[Sign::Jambs][..]));
}

#[test]
fn the_filling_of_a_gap_is_told_by_its_shape_and_its_name() {
    let across = |places: &[f64]| Vec::from_iter(places.iter().map(|&x| upright(x, 1., 2.)));
    let ajar = [8.24, 8.28].map(|x| upright(x, 1., 1.5));
    let cases: [(&[Segment], _, &[Sign]); 8] = [
        (&[], None, &[]),
        (&across(&[8.3]), None, &[Sign::Crossed]),
        (&across(&[8.2, 8.3, 8.4]), None, &[Sign::Panes]),
        (&across(&[8.3]), Some(Meaning::Window), &[Sign::Panes]),
        (&across(&[8.3]), Some(Meaning::Door), &[Sign::Door]),
        (&across(&[8.3]), Some(Meaning::Railing), &[Sign::Barred]),
        (&ajar, None, &[Sign::Sliding]),
        (&[upright(8.3, -9., 9.)], None, &[]),
    ];
    for (lines, meaning, signs) in cases {
        assert_eq!(east_signs(&drawn(lines, meaning, &[])), signs, "{lines:?} {meaning:?}");
    }
}

#[test]
fn a_leaf_without_its_swing_is_a_door_if_it_hangs_at_a_jamb() {
    let leaf = |y: f64| [Segment::new(xy(8.4, y), xy(9.4, y))];
    assert_eq!(east_signs(&drawn(&leaf(1.), Some(Meaning::Door), &[])), [Sign::Door]);
    assert_eq!(east_signs(&drawn(&leaf(3.), Some(Meaning::Door), &[])), []);
}

#[test]
fn a_swing_takes_the_place_of_its_gap_and_a_bare_arc_needs_one() {
    let symbols =
        [swing(upright(8.2, 1.05, 1.95), Basis::Arc), swing(upright(6., 1., 2.), Basis::Arc)];
    let evidence = drawn(&[], None, &symbols);
    let doors = Vec::from_iter(evidence.openings.iter().filter(|opening| !opening.is_bare()));
    assert_eq!(
        (doors.len(), doors[0].origin, east_signs(&evidence)),
        (1, Origin::Symbol(0), vec![Sign::Swing])
    );
    assert!((doors[0].gap.depth - 0.2).abs() < HAIR);
}

#[test]
fn a_pair_of_lines_is_a_screen_and_a_hatching_is_none() {
    let screens = |count: u8| {
        let lines = Vec::from_iter((0..count).map(|i| upright(1. + 0.1 * f64::from(i), 1., 3.)));
        let is_in_the_middle = |(line, _): &&(Segment, Line)| {
            (line.a.x - 1. - 0.1 * f64::from(count / 2)).abs() < HAIR
        };
        drawn(&lines, None, &[]).lines.iter().filter(is_in_the_middle).count()
    };
    assert_eq!([1, 2, 15].map(screens), [0, 1, 0]);
}

#[test]
fn a_screen_parts_two_names_but_not_a_name_and_a_number() {
    for (mark, expected) in [(Mark::Name, 3), (Mark::Number, 2)] {
        let mut evidence = drawn(&[], None, &[]);
        // It stops short of the north wall, by less than a person needs.
        evidence.lines.push((upright(1.5, 0., 3.7), Line::Screen));
        evidence.marks.push((xy(0.7, 2.), mark));
        assert_eq!(areas(&evidence).len(), expected, "{mark:?}");
    }
}

#[test]
fn the_margin_tells_a_door_from_a_guess_and_a_window_is_never_an_exit() {
    let exit = |evidence: Evidence| {
        let decision =
            enclose(&evidence).decisions.into_iter().find(|it| is_east(&it.opening)).unwrap();
        assert_eq!(decision.beyond, Label::Outside);
        (decision.is_way, decision.is_sure())
    };
    let panes = [8.2, 8.3, 8.4].map(|x| upright(x, 1., 2.));
    assert_eq!(exit(drawn(&[], None, &[swing(upright(8.2, 1., 2.), Basis::Name)])), (true, true));
    assert_eq!(exit(drawn(&panes[..1], None, &[])), (true, false));
    assert_eq!(exit(drawn(&panes, None, &[])), (false, true));
}

#[test]
fn a_walled_plot_is_outside() {
    let fence = [
        [-9., -9., 20., -8.8],
        [-9., 12., 20., 12.2],
        [-9., -9., -8.8, 12.],
        [19.8, -9., 20., 12.],
    ];
    let strokes = Strokes::new([].into_iter());
    let walls = Walls::new(&faces(&[&WALLS[..], &fence].concat()), &[], &strokes, &[]);
    let doors = [4.2, 8.4].map(|x| swing(upright(x, 1., 2.), Basis::Name));
    assert_eq!(areas(&walls.evidence(&doors, &strokes)), [16., 16.]);
}

#[test]
fn a_door_point_of_a_plan_fills_its_gap() {
    let walls = WALLS.map(|corners| feature("wall", Role::Wall, corners));
    let doors = Vec::from_iter(RotatedRect::around([xy(8.3, 1.4)]));
    let evidence = from_plan::evidence(&Vec::from_iter(&walls), &doors, Vec::new());
    assert_eq!((east_signs(&evidence), areas(&evidence)), (vec![Sign::Door], vec![16., 16.]));
}

#[test]
fn a_section_tells_a_parapet_from_a_doorway() {
    let signs = |low_lines| {
        east_signs(&from_section::evidence(Section {
            lines: faces(&WALLS),
            low_lines,
            ..Section::default()
        }))
    };
    assert_eq!(
        [signs(Vec::new()), signs(vec![upright(8.2, 0., 4.)])],
        [[Sign::Clear], [Sign::Barred]]
    );
}
