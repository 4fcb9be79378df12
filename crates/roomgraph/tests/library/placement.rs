//! Local plans on the earth.

use crate::support::*;
use proptest::prelude::*;
use roomgraph::{Conversion, Converter, Model, Options};

fn placed(change: impl FnOnce(&mut roomgraph::Placement)) -> Options {
    options(|o| change(&mut o.placement))
}

#[track_caller]
fn assert_has_corner(model: &Model, expected: [f64; 3]) {
    let outline = cell(model, "a").outline().concat();
    assert!(
        outline.iter().any(|p| (0..3).all(|i| (p[i] - expected[i]).abs() < 0.005)),
        "{outline:?}"
    );
}

#[test]
fn yaw_pitch_and_roll_turn_anticlockwise_with_the_roll_first() {
    let turned = |rotation: [f64; 3], point: [f64; 3]| {
        let mut conversion = Conversion::default();
        conversion.rotation = rotation;
        conversion.to_global(point).map(|value| value.round() + 0.0)
    };
    assert_eq!(turned([90., 0., 0.], [1., 0., 0.]), [0., 1., 0.]);
    assert_eq!(turned([0., 90., 0.], [1., 0., 0.]), [0., 0., -1.]);
    assert_eq!(turned([0., 0., 90.], [0., 1., 0.]), [0., 0., 1.]);
    assert_eq!(turned([90., 90., 90.], [0., 1., 0.]), [0., 1., 0.]);
}

proptest! {
    #![proptest_config(building::seeded(64))]

    #[test]
    fn the_conversion_is_the_papers_matrix_and_runs_both_ways(
        rotation in [-180.0..180.0f64, -180.0..180.0, -180.0..180.0], point in [-99.0..99.0f64, -99.0..99.0, -99.0..99.0],
    ) {
        let mut conversion = Conversion::default();
        (conversion.rotation, conversion.scale) = (rotation, [2., 3., 0.5]);
        (conversion.anchor, conversion.reference, conversion.translation) = ([1., 2., 3.], [4e5, 5e6, 100.], [7., 8., 9.]);
        let [(sa, ca), (sb, cb), (sg, cg)] = rotation.map(|angle| angle.to_radians().sin_cos());
        let matrix = [
            [ca * cb, ca * sb * sg - sa * cg, ca * sb * cg + sa * sg],
            [sa * cb, sa * sb * sg + ca * cg, sa * sb * cg - ca * sg],
            [-sb, cb * sg, cb * cg],
        ];
        let global = conversion.to_global(point);
        for (i, row) in matrix.iter().enumerate() {
            let turned: f64 = (0..3).map(|k| row[k] * conversion.scale[k] * (point[k] - conversion.anchor[k])).sum();
            prop_assert!((global[i] - turned - conversion.reference[i] - conversion.translation[i]).abs() < 1e-6);
            prop_assert!((conversion.to_local(global)[i] - point[i]).abs() < 1e-6);
        }
    }
}

#[test]
fn a_plan_is_turned_scaled_and_moved_about_its_reference_point() {
    let options = placed(|p| {
        (p.reference_point, p.earth_crs) =
            (Some("1000,0=458000,5438000,110".into()), Some("EPSG:25832".into()));
        (p.rotation, p.scale, p.translation) = (Some(90.0), Some(2.0), Some([10., 20., 1.]));
    });
    let model = layered(
        &options,
        &[room("a", [1000., 0., 5000., 3000.])],
        &[("wifi", &[sensor("w", [3000., 1500.], 500.)])],
    );
    assert_eq!(model.report().crs.as_deref(), Some("EPSG:25832"));
    assert_has_corner(&model, [458_010., 5_438_020., 111.]);
    assert_has_corner(&model, [458_004., 5_438_028., 111.]);
    assert_eq!(model.links().next().unwrap().relation.name(), "CONTAINS");
}

#[test]
fn in_degrees_the_rotation_is_against_true_north() {
    let model = plan_with(
        &placed(|p| p.reference_point = Some("11.5,60".into())),
        [room("a", [0., 0., 4., 100.]), door(0., 2.).with("width", 1)],
    );
    let [east, north] =
        model.locate([0., 100., 1.], &[], &Options::default()).unwrap().absolute.degrees.unwrap();
    assert_near(east, 11.5, 1e-7);
    assert_near(north, 60.0 + 100.0 / 111_412.0, 1e-6);
}

#[test]
fn control_points_are_fitted_and_the_residual_is_reported() {
    // A quarter turn, with the corners pulled 5 cm along x and y so that no similarity can follow.
    let points = [
        "0,0=500000.05,5000000.05",
        "10,0=500000.05,5000009.95",
        "10,10=499989.95,5000009.95",
        "0,10=499989.95,5000000.05",
    ];
    let options = placed(|p| {
        (p.control_point, p.earth_crs) =
            (points.map(String::from).to_vec(), Some("EPSG:32632".into()))
    });
    let model = plan_with(&options, [room("a", [0., 0., 10., 10.])]);
    let fit = model.report().placement.as_ref().unwrap();
    assert_eq!((fit.rotation, fit.scale, &fit.residuals[..]), (90.0, 1.0, &[0.0707; 4][..]));
    assert_has_corner(&model, [499_990., 5_000_010., 0.]);
    assert!(model.report().to_string().contains("the residual is 0.071 m"));
}

#[test]
fn a_placement_that_cannot_work_is_refused() {
    let error = |options: Options, corners| {
        Converter::new(options).plan([room("a", corners)]).convert().unwrap_err().cause
    };
    let (local, point) =
        ([0., 0., 4., 4.], |text: &str| placed(|p| p.reference_point = Some(text.into())));
    assert!(
        error(point("9,50"), [9., 50., 9.0001, 50.0001])
            .contains("only local coordinates can be placed")
    );
    assert!(error(point("458000,5438000"), local).contains("set --earth-crs"));
    let mixed = ["0,0=9,50,100", "4,0=9.00006,50"].map(String::from).to_vec();
    assert!(error(placed(|p| p.control_point = mixed), local).contains("a height for all"));
    assert!(error(point("here"), local).contains("must be like"));
    assert!(error(placed(|p| p.rotation = Some(9.0)), local).contains("need a reference point"));
    assert!(
        error(placed(|p| p.control_point = vec!["0,0=9,50".into(); 2]), local)
            .contains("all lie in one place")
    );
}

#[test]
fn on_a_placed_plan_degrees_and_heights_are_those_of_the_earth() {
    let options = placed(|p| p.reference_point = Some("9,50,100".into()));
    let floors = [0, 1].map(|n| room(&format!("f{n}"), [-5., -5., 5., 5.]).level(n));
    let model =
        layered(&options, &floors, &[("wifi", &[sensor("w", [9., 50.], 2.).with("z", 102.9)])]);
    assert_eq!(model.locate([9., 50., 101.], &[], &options).unwrap().cells, ["f0", "w"]);
}

#[test]
fn control_points_scale_a_plan_only_if_its_unit_is_guessed() {
    let fitted = |units| {
        let mut options = placed(|p| {
            p.control_point = vec!["0,0=500000,5000000".into(), "10,0=500009.5,5000000".into()];
            p.earth_crs = Some("EPSG:32632".into());
        });
        options.units = units;
        plan_with(&options, [room("a", [0., 0., 10., 4.])])
    };
    let (known, guessed) = (fitted(Some(roomgraph::Units::Metres)), fitted(None));
    let fit = known.report().placement.as_ref().unwrap();
    assert_eq!((fit.scale, &fit.residuals[..]), (1.0, &[0.25; 2][..]));
    assert_has_corner(&known, [500_009.75, 5_000_004., 0.]);
    assert_has_corner(&guessed, [500_009.5, 5_000_003.8, 0.]);
    for (model, words) in [(known, "imply a scale of 0.95000"), (guessed, "scaled by 0.95000")] {
        let note = model.report().with_code(roomgraph::Code::PoorFit).next().unwrap();
        assert!(note.message.contains(words), "{note}");
    }
}
