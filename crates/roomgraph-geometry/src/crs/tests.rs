use super::*;
use crate::Xy;
use crate::{Vector, xy};

/// Metres from a longitude and latitude to where a point of a system lands.
fn miss(crs: &Crs, point: Xy, degrees: Xy) -> f64 {
    let found = Projection::new(crs, &Crs::epsg(4326), degrees).unwrap().apply(point).unwrap();
    found.distance(degrees) * 111_200.0
}

#[test]
fn points_land_where_proj_puts_them() {
    for (code, [x, y], [east, north]) in [
        (26745, [1_924_538.3, 200_246.4], [-118.25, 34.05]),
        (5174, [198_163.3, 450_858.4], [126.98, 37.56]),
        (27200, [2_658_232.5, 5_989_251.9], [174.77, -41.29]),
        (9377, [4_880_248.5, 2_066_385.8], [-74.08, 4.6]),
        (6247, [99_727.1, 100_417.4], [-74.08, 4.6]),
        (2046, [51_299.4, 2_533_550.3], [14.5, -22.9]),
        (5513, [1_043_823.2, 743_011.7], [14.42, 50.08]),
        (27572, [600_990.9, 2_427_961.5], [2.35, 48.85]),
        (2056, [2_600_104.1, 1_199_879.6], [7.44, 46.95]),
    ] {
        let crs = Crs::epsg(code);
        assert!(miss(&crs, xy(x, y), xy(east, north)) < 0.2, "{code}");
        assert_eq!(crs.doubt(xy(x, y)), None, "{code}");
    }
}

#[test]
fn a_map_that_stretches_is_scaled_back_and_a_survey_grid_is_not() {
    let scale = |code, x, y| (Crs::epsg(code).scale(xy(x, y)).0 * 1000.0).round();
    assert_eq!(scale(3857, 0.0, 8_400_000.0), 500.0);
    assert_eq!(scale(3994, 6_290_787.8, -3_799_409.4), 1000.0);
    assert_eq!(scale(3395, 0.0, 8_362_698.5), 501.0);
    assert_eq!([scale(25832, 5e5, 5e6), scale(31467, 0.0, 0.0)], [1000.0; 2]);
}

#[test]
fn heights_may_have_a_unit_of_their_own() {
    let heights = |name| (Crs::named(name).units().1 * 1e4).round();
    assert_eq!(
        ["EPSG:2263", "EPSG:2263+5703", "EPSG:26918+6360"].map(heights),
        [3048., 1e4, 3048.]
    );
}

#[test]
fn what_cannot_be_placed_is_doubted() {
    let doubt = |name, x, y| Crs::named(name).doubt(xy(x, y));
    assert_eq!(
        ["foo", "EPSG:258322"].map(|name| doubt(name, 0.0, 0.0)),
        [const { Some(Doubt::Unknown) }; 2]
    );
    assert_eq!(doubt("EPSG:29701", 5e5, 8e5), Some(Doubt::NoProjection));
    assert!(matches!(doubt("EPSG:25832", 4.0, 4.0), Some(Doubt::Outside(Some(3500.0..)))));
    assert_eq!(doubt("EPSG:2436", 5e5, 44e5), Some(Doubt::NoShift("Beijing 1954".to_owned())));
    assert_eq!(doubt("EPSG:4548", 5e5, 44e5), None);
}

fn transverse(datum: &str, meridian: f64, easting: f64, unit: f64, more: &str) -> Crs {
    let text = format!(
        r#"PROJCS["Grid",GEOGCS["G",DATUM[{datum}],PRIMEM["Greenwich",0],UNIT["Degree",0.0174532925199433]],
        PROJECTION["Transverse_Mercator"],PARAMETER["False_Easting",{easting}],
        PARAMETER["Central_Meridian",{meridian}],PARAMETER["Scale_Factor",0.9996],UNIT["U",{unit}]{more}]"#
    );
    Crs::from_wkt(&text).unwrap()
}

const NAD83: &str = r#""D_North_American_1983",SPHEROID["GRS_1980",6378137.0,298.257222101]"#;

#[test]
fn a_text_gets_the_code_of_its_own_datum_and_none_that_it_contradicts() {
    assert_eq!(transverse(NAD83, -81.0, 5e5, 1.0, "").code, Some(26917));
    let edited = transverse(NAD83, -81.0, 1e5, 0.3048, r#",AUTHORITY["EPSG","26917"]"#);
    assert_eq!((edited.code, edited.units().0), (None, 0.3048));
    assert!(miss(&edited, xy(1e5, 0.0), xy(-81.0, 0.0)) < 0.01);
}

#[test]
fn a_datum_that_is_not_known_needs_its_shift() {
    let old = r#""Ours",SPHEROID["Bessel",6377397.155,299.1528128]"#;
    let doubt = transverse(old, 0.0, 0.0, 1.0, "").doubt(Xy::zero());
    assert_eq!(doubt, Some(Doubt::NoShift("Ours".to_owned())));
    let shifted = transverse(&format!("{old},TOWGS84[0,100,0]"), 0.0, 0.0, 1.0, "");
    assert_eq!(shifted.doubt(Xy::zero()), None);
    assert_eq!(miss(&shifted, Xy::zero(), Xy::zero()).round(), 100.0);
}

#[test]
fn version_two_has_a_unit_for_each_parameter() {
    let text = r#"PROJCRS["Ours",BASEGEOGCRS["WGS 84",DATUM["World Geodetic System 1984",
        ELLIPSOID["WGS 84",6378137,298.257223563,LENGTHUNIT["metre",1]]]],
        CONVERSION["C",METHOD["Transverse Mercator"],
        PARAMETER["Longitude of natural origin",10,ANGLEUNIT["grad",0.015707963267949]],
        PARAMETER["False easting",1,LENGTHUNIT["kilometre",1000]]],
        CS[Cartesian,2],AXIS["x",east,LENGTHUNIT["foot",0.3048]],AXIS["y",north,LENGTHUNIT["foot",0.3048]]]"#;
    assert!(miss(&Crs::named(text), xy(1000.0 / 0.3048, 0.0), xy(9.0, 0.0)) < 0.01);
}

#[test]
fn text_that_is_no_system_is_unknown_and_local_text_is_none() {
    for faulty in ["PROJCS[\"cut", "]]", &"A[".repeat(999), "PROJCS[\"bare\"]"] {
        assert!(!Crs::from_wkt(faulty).unwrap().is_known(), "{faulty}");
    }
    let local = r#"LOCAL_CS["Site",LOCAL_DATUM["Site",0],UNIT["Foot",0.3048]]"#;
    assert_eq!((Crs::from_wkt(local), local_unit(local)), (None, Some(0.3048)));
}

#[test]
fn a_system_for_the_sea_is_doubted_where_the_land_has_another_shift() {
    let doubt = |code| Crs::epsg(code).doubt(xy(600_000.0, 445_000.0));
    assert_eq!([doubt(26331), doubt(32631)], [Some(Doubt::LandOrSea("Minna".to_owned())), None]);
}
