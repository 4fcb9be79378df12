//! What is far beyond any building is refused or reported at once, and so is a file that is cut short.

use crate::support::*;
use roomgraph::{Code, Converter, Options, Subdivide, Units};

#[test]
fn a_plan_in_the_wrong_unit_is_not_subdivided() {
    let plan = [corridor("hall", [0., 0., 3000., 3000.]), door(0., 2.)];
    let converter = Converter::new(options(|o| {
        (o.subdivide, o.units) = (Some(Subdivide::Layer), Some(Units::Metres))
    }));
    assert_fails(converter.plan(plan).convert(), "about 250000 cells, and the limit is 100000");
}

#[test]
fn sensors_that_all_overlap_are_refused() {
    let at = |i: u32| [i % 20, i / 20].map(f64::from);
    let sensors = (0..400).map(|i| sensor(&format!("s{i}"), at(i), 30.));
    let converter = Converter::new(Options::default()).plan([room("a", [0., 0., 20., 20.])]);
    assert_fails(converter.layer("wifi", sensors).convert(), "the limit of 50000 cells");
}

#[test]
fn a_pile_of_nearly_identical_rooms_is_refused() {
    let copy = |i: u32| room(&format!("r{i}"), [f64::from(i) * 1e-5, 0., 5., 4.]).level(0);
    let pile = Converter::new(Options::default()).plan((0..3000).map(copy));
    assert_fails(pile.convert(), "3000 rooms lie in the same place");
}

#[test]
fn a_radius_in_millimetres_is_reported() {
    let sensors = [sensor("near", [2., 2.], 1.), sensor("far", [2., 2.], 8000.)];
    let model = layered(&Options::default(), &[room("a", [0., 0., 4., 4.])], &[("wifi", &sensors)]);
    assert_eq!(reported(&model, Code::BadValue), ["far"]);
}

#[test]
fn a_far_translation_is_doubted_and_one_off_the_earth_refused() {
    let moved = |east: f64| {
        let mut options = Options::default();
        options.placement.reference_point = Some("8.43,49.09".to_owned());
        options.placement.translation = Some([east, 0., 0.]);
        Converter::new(options).plan([room("a", [0., 0., 4., 4.])]).convert()
    };
    let doubts = |east: f64| reported(&moved(east).unwrap(), Code::PlaceDoubtful).len();
    assert_eq!([500., 50_000.].map(doubts), [0, 1]);
    assert_fails(moved(1e9), "translation must be at most");
}

#[test]
fn a_table_that_ends_within_a_row_says_so() {
    let whole = "id,wkt,type,level\na,\"POLYGON ((0 0, 4 0, 4 4, 0 0))\",room,0\n\
        b,\"POLYGON ((5 0, 9 0, 9 4, 5 0))\",room,0";
    let is_cut = |lost: usize| reported(&text(&whole[..whole.len() - lost]), Code::CutShort).len();
    assert_eq!([0, 3].map(is_cut), [0, 1]);
    for lost in [8, 20] {
        let cut = &whole[..whole.len() - lost];
        assert_fails(
            bytes("plan.csv", cut),
            "line 3: the file is cut short: its last row leaves a quote",
        );
        assert_eq!(bytes("plan.csv", cut.replace('"', "")).is_err(), lost == 20);
    }
}

#[cfg(feature = "dxf")]
#[test]
fn a_drawing_without_its_end_says_so() {
    let whole = cad::drawing("", &[&cad::outline("ROOMS", "A1", [0., 0., 4., 4.])]);
    let cuts = |content: &str| reported(&text(content), Code::CutShort).len();
    assert_eq!([&whole, &whole[..whole.rfind("EOF").unwrap()]].map(cuts), [0, 1]);
    let early = &whole[..whole.rfind("ENDSEC").unwrap()];
    assert_fails(bytes("plan.dxf", early), "cut short");
}
