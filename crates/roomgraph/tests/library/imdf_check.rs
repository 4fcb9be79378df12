//! A sound archive is changed in one place, and `check` has to name the rule that this breaks.

use crate::support::archive::{Files, checked, placed, unpacked};
use crate::support::*;
use serde_json::{Value, json};

fn sound() -> Files {
    let rooms = [
        room("a", [0., 0., 4., 4.]).name("WC"),
        room("b", [4., 0., 8., 4.]),
        door(4., 2.).with("oneway", "b"),
        door(0., 2.),
    ];
    let mut files = unpacked(&plan_with(&placed(Default::default()), rooms));
    let address = files["address"]["features"][0]["id"].clone();
    for (path, value) in [
        ("address/properties/postal_code", json!("76131")),
        ("building/properties/address_id", address),
        ("venue/properties/hours", json!("24/7")),
        ("venue/properties/phone", json!("+49 721 1234567")),
        ("venue/properties/website", json!("https://example.org/")),
    ] {
        set(&mut files, path, value);
    }
    files
}

/// The names of the rules that are broken, and of those that warn.
fn broken(files: &Files) -> [String; 2] {
    let verdict = checked(files);
    [verdict.faults, verdict.warnings].map(|all| {
        let mut names = sorted(all.into_iter().map(|fault| fault.rule.unwrap_or("unnamed".into())));
        names.dedup();
        names.join(" ")
    })
}

/// `path` is the name of a file, and a pointer within its first feature.
fn set(files: &mut Files, path: &str, value: Value) {
    let (file, pointer) = path.split_at(path.find('/').unwrap());
    *files.get_mut(file).unwrap()["features"][0].pointer_mut(pointer).unwrap() = value;
}

fn with(path: &str, value: Value) -> Files {
    let mut files = sound();
    set(&mut files, path, value);
    files
}

/// Adds a feature with the id of that number.
fn add(files: &mut Files, number: usize, kind: &str, geometry: Value, properties: Value) {
    let empty = json!({"type": "FeatureCollection", "features": []});
    files.entry(kind.into()).or_insert(empty)["features"].as_array_mut().unwrap().push(json!({
        "id": id(number), "type": "Feature", "feature_type": kind, "geometry": geometry, "properties": properties,
    }));
}

fn id(number: usize) -> String {
    format!("00000000-0000-4000-8000-{number:012}")
}

/// Positions from pairs of numbers. A step of 1 is 0.56 m east or 0.85 m north, and exact in binary.
fn line(numbers: &[i32]) -> Value {
    let degrees = |steps: i32| f64::from(steps) / 131072.;
    numbers.chunks(2).map(|xy| json!([8.5 + degrees(xy[0]), 49. + degrees(xy[1])])).collect()
}

fn ring([x0, y0, x1, y1]: [i32; 4]) -> Value {
    line(&[x0, y0, x1, y0, x1, y1, x0, y1, x0, y0])
}

fn shape(kind: &str, coordinates: Value) -> Value {
    json!({"type": kind, "coordinates": coordinates})
}

fn rectangle(corners: [i32; 4]) -> Value {
    shape("Polygon", json!([ring(corners)]))
}

fn point(x: i32, y: i32) -> Value {
    shape("Point", line(&[x, y])[0].clone())
}

const HALL: [i32; 4] = [0, 0, 20, 20];

/// A building (2) with a level (3), which is one unit (4) with an anchor (5).
fn hall() -> Files {
    let (sound, mut files) = (sound(), Files::new());
    for name in ["manifest", "address", "venue"] {
        files.insert(name.into(), sound[name].clone());
    }
    set(&mut files, "venue/geometry", rectangle([-10, -10, 50, 50]));
    set(&mut files, "venue/properties/display_point", point(1, 1));
    let (address, name) = (&sound["address"]["features"][0]["id"], json!({"en": "Hall"}));
    let building = json!({"category": "unspecified", "name": name, "display_point": point(1, 1), "address_id": address});
    add(&mut files, 2, "building", Value::Null, building);
    let level = json!({"category": "unspecified", "name": name, "short_name": name, "ordinal": 0, "outdoor": false, "building_ids": [id(2)]});
    add(&mut files, 3, "level", rectangle(HALL), level);
    add(&mut files, 4, "unit", rectangle(HALL), json!({"category": "room", "level_id": id(3)}));
    add(&mut files, 5, "anchor", point(1, 1), json!({"unit_id": id(4)}));
    let opening = json!({"category": "pedestrian", "level_id": id(3)});
    add(&mut files, 6, "opening", shape("LineString", line(&[0, 1, 0, 3])), opening);
    for (number, category) in [(7, "ground"), (8, "aerial")] {
        let footprint = json!({"category": category, "building_ids": [id(2)]});
        add(&mut files, number, "footprint", rectangle(HALL), footprint);
    }
    files
}

fn hall_with(path: &str, value: Value) -> Files {
    let mut files = hall();
    set(&mut files, path, value);
    files
}

fn and(mut files: Files, kind: &str, geometry: Value, properties: Value) -> Files {
    let count = files.values().filter_map(|file| file["features"].as_array()).flatten().count();
    add(&mut files, 100 + count, kind, geometry, properties);
    files
}

#[test]
fn each_wrong_value_breaks_its_rule() {
    let nobody = json!("11111111-1111-4111-8111-111111111111");
    let cases = [
        ("anchor/id", json!(7), "FeatureIdMustBeString"),
        ("anchor/id", json!("7"), "InvalidFeatureID"),
        ("anchor/feature_type", Value::Null, "FeatureMustHaveFeatureType"),
        ("anchor/properties/unit_id", nobody.clone(), "ReferencedFeatureIDMustBeResolvable"),
        ("anchor/geometry", Value::Null, "AnchorMustHavePointGeometry"),
        (
            "anchor/geometry/coordinates",
            json!([8.4, 49.]),
            "AnchorMustBeCoveredByReferencedUnit VenueMustCoverAllChildFeatures",
        ),
        (
            "address/properties/country",
            json!("XY"),
            "InvalidCountryCode InvalidISOCountryAndISOProvinceCodeCombination",
        ),
        ("address/properties/locality", json!(" "), "AddressMustHaveLocality"),
        ("amenity/properties/correlation_id", nobody.clone(), "CorrelationIdMustBeMatched"),
        ("level/properties/ordinal", json!(0.5), "LevelOrdinalMustBeInteger"),
        ("level/properties/short_name", Value::Null, "LevelMustHaveShortName"),
        ("opening/properties/door", json!({"type": "trap"}), "OpeningDoorTypeMustBeValid"),
        ("relationship/properties/origin/id", nobody, "InvalidRelationshipOriginReference"),
        ("unit/properties/category", json!("shop"), "UnitCategoryMustBeValid"),
        ("unit/properties/name", json!("WC"), "NameMustBeString"),
        ("unit/properties/name", json!({"english!": "WC"}), "InvalidLanguageTag"),
        ("unit/geometry/coordinates/0/0", json!([8.5, 49.]), "FileMustBeValidGeoJSON"),
        ("unit/geometry/coordinates/0/1", json!([458000, 5438000]), "FileMustBeValidGeoJSON"),
        ("venue/properties/address_id", Value::Null, "VenueMustHaveAddress"),
        ("venue/properties/phone", json!("call us"), "PhoneMustBeValid"),
        ("venue/properties/phone", json!("+49 721 1234567 or ask"), "PhoneMustBeValid"),
        ("venue/properties/website", json!("https://"), "WebsiteMustBeValid"),
        ("anchor/id", Value::Null, "FeatureMustHaveId"),
        ("anchor/type", Value::Null, "FileMustBeValidGeoJSON"),
        ("anchor/feature_type", json!(7), "FeatureTypeMustBeString"),
        ("anchor/feature_type", json!(""), "FeatureTypeMustNotBeEmpty"),
        ("anchor/geometry/coordinates", json!([8.4301, 49.0952, "high"]), "FileMustBeValidGeoJSON"),
        ("address/properties/province", Value::Null, "AddressMustHaveProvinceCode"),
        ("address/properties/province", json!("DE-XX"), "InvalidIsoProvinceCode"),
        ("address/properties/locality", json!(["Town"]), "AddressMustHaveLocality"),
        ("footprint/properties/category", Value::Null, "FootprintCategoryMustBeValid"),
        ("unit/properties/category", json!(["room"]), "UnitCategoryMustBeValid"),
        ("unit/properties/restriction", json!([]), "RestrictionCategoryMustBeValid"),
        ("unit/properties/accessibility", json!("wheelchair"), "AccessibilityMustBeValid"),
        ("opening/properties/door", json!("sliding"), "OpeningDoorTypeMustBeValid"),
        ("level/properties/outdoor", json!("no"), "unnamed"),
        ("building/geometry", point(0, 0), "unnamed"),
    ];
    assert_eq!(broken(&sound()), ["", ""]);
    for (path, value, rules) in cases {
        assert_eq!(broken(&with(path, value))[0], rules, "{path}");
    }
}

#[test]
fn missing_and_damaged_files_are_named() {
    let without = |name: &str| {
        broken(&Files::from_iter(sound().into_iter().filter(|(file, _)| file != name)))[0].clone()
    };
    assert_eq!(without("manifest"), "ManifestFileMustBePresent");
    assert_eq!(without("footprint"), "BuildingMustHaveAtLeastOneFootprint");
    let mut files = sound();
    files.insert("anchor".into(), json!("{\"type\": \"FeatureCollection\", \"features\": ["));
    assert!(checked(&files).to_string().starts_with("fault[structure]: anchor.geojson: line 1: "));
}

#[test]
fn a_unit_beyond_its_level_is_a_fault_and_an_overlap_only_a_warning() {
    let outline = |name: &str| sound()[name]["features"][0]["geometry"].clone();
    let [faults, warnings] = broken(&with("unit/geometry", outline("level")));
    assert_eq!((&*faults, warnings.contains("UnitsMustNotOverlap")), ("", true));
    assert_eq!(
        broken(&with("unit/geometry", outline("venue")))[0],
        "UnitMustBeCoveredByReferencedLevel"
    );
}

#[test]
fn an_address_must_be_referenced() {
    let mut files = with("venue/properties/address_id", Value::Null);
    set(&mut files, "building/properties/address_id", Value::Null);
    assert_eq!(broken(&files)[0], "AddressMustBeReferenced VenueMustHaveAddress");
}

#[test]
fn language_tags_follow_rfc_5646() {
    let valid =
        "de zh-Hant-TW x-staff en-x-a i-klingon en-GB-oed qaa de-CH-1996 EN-us en-u-nu-latn";
    let invalid = "english zz en_US en- en-x en-US-US de-1996-1996 x ü";
    for (tags, rules) in [(valid, ""), (invalid, "InvalidLanguageTag")] {
        for tag in tags.split(' ') {
            assert_eq!(
                broken(&with("unit/properties/name", json!({tag: "WC"})))[0],
                rules,
                "{tag}"
            );
        }
    }
}

#[test]
fn the_manifest_has_a_version_a_time_and_a_language() {
    for (name, value, rules) in [
        ("version", "1.0.01", "ManifestVersionMustBeValid"),
        ("created", "yesterday", "unnamed"),
        ("created", "2020-09-09T12:34:56", ""),
        ("language", "english", "InvalidLanguageTag"),
    ] {
        let mut files = sound();
        files.get_mut("manifest").unwrap()[name] = json!(value);
        assert_eq!(broken(&files)[0], rules, "{value}");
    }
}

#[test]
fn polygons_are_valid_as_simple_features() {
    let (shell, inner, innermost) = (ring(HALL), ring([2, 2, 18, 18]), ring([4, 4, 8, 8]));
    let cases = [
        (json!([[shell, ring([30, 30, 32, 32])]]), "a hole outside its shell"),
        (json!([[shell, ring([18, 2, 22, 4])]]), "rings that cross"),
        (json!([[shell, ring([0, 2, 2, 4])]]), "share an edge"),
        (json!([[shell, line(&[20, 2, 22, 4, 20, 6, 18, 4, 20, 2])]]), "a hole outside its shell"),
        (json!([[shell, inner, innermost]]), "within a hole"),
        (json!([[shell, line(&[0, 10, 10, 8, 20, 10, 10, 12, 0, 10])]]), "cut its interior"),
        (json!([[line(&[0, 0, 4, 4, 8, 8, 0, 0])]]), "crosses or touches itself"),
        (
            json!([[[
                [8.50001, 49.00001],
                [8.50002, 49.00003],
                [8.50004, 49.00007],
                [8.50001, 49.00001]
            ]]]),
            "ring",
        ),
        (json!([[line(&[0, 0, 8, 0, 8, 0, 8, 8, 0, 0])]]), "a repeated vertex"),
        (json!([[line(&[0, 0, 8, 0, 4, 4, 8, 8, 0, 8, 4, 4, 0, 0])]]), "touches itself"),
        (json!([[shell], [inner]]), "polygons that overlap"),
        (json!([[shell], [shell]]), "share an edge"),
        (json!([[]]), "no ring"),
        (json!([]), "an empty one"),
        (json!([[shell, inner], [innermost]]), ""),
        (json!([[shell, line(&[0, 10, 4, 8, 4, 12, 0, 10])]]), ""),
        (json!([[ring([0, 0, 4, 4])], [innermost]]), ""),
    ];
    for (coordinates, message) in cases {
        let section = json!({"category": "seating", "level_id": id(3)});
        let faults =
            checked(&and(hall(), "section", shape("MultiPolygon", coordinates), section)).faults;
        assert_eq!(faults.len(), usize::from(!message.is_empty()), "{message}: {faults:?}");
        assert!(
            faults.iter().all(|fault| fault.message.contains(message)),
            "{message}: {faults:?}"
        );
    }
}

#[test]
fn features_are_judged_against_each_other() {
    let on_level = |category: &str| json!({"category": category, "level_id": id(3)});
    let desk = |files, corners| and(files, "fixture", rectangle(corners), on_level("desk"));
    let amenity = |unit: &str, category: &str| {
        let files = hall_with("unit/properties/category", json!(unit));
        and(files, "amenity", point(5, 5), json!({"category": category, "unit_ids": [id(4)]}))
    };
    let way = |geometry| {
        and(
            hall(),
            "relationship",
            geometry,
            json!({"category": "traversal", "direction": "directed"}),
        )
    };
    let court = || {
        let ring_shaped = shape("Polygon", json!([ring(HALL), ring([4, 4, 8, 8])]));
        let mut files = hall_with("level/geometry", ring_shaped.clone());
        set(&mut files, "unit/geometry", ring_shaped);
        files
    };
    let of_court = "IndoorLevelNotEqualToAerialFootprint IndoorLevelNotEqualToGroundFootprint LevelHasInteriorRing";
    let cases = [
        (hall(), "", ""),
        (
            hall_with("unit/properties/level_id", json!([id(3)])),
            "ReferencedFeatureIDMustBeResolvable",
            "",
        ),
        (
            hall_with("level/properties/building_ids", json!(id(2))),
            "ReferencedFeatureIDMustBeResolvable",
            "",
        ),
        (
            hall_with(
                "unit/properties",
                json!({"category": "room", "level_id": id(3), "direction": 90}),
            ),
            "",
            "",
        ),
        (
            hall_with("building/properties/display_point", point(30, 30)),
            "",
            "BuildingFootprintGeometryMustContainDisplayPoint",
        ),
        (
            hall_with("venue/properties/display_point", point(60, 60)),
            "VenueGeometryMustContainDisplayPoint",
            "",
        ),
        (hall_with("venue/properties/hours", Value::Null), "", "VenueShouldHaveHours"),
        (
            hall_with("level/properties/ordinal", json!(1)),
            "",
            "BuildingLevelOrdinalZeroShouldBePresent",
        ),
        (
            hall_with("level/properties/ordinal", json!(-1)),
            "",
            "BuildingHasNoSubterraneanFootprint BuildingLevelOrdinalZeroShouldBePresent",
        ),
        (
            hall_with("level/properties/outdoor", json!(true)),
            "",
            "OutdoorLevelShouldNotOverlapGroundFootprint",
        ),
        (
            hall_with("unit/geometry", rectangle([0, 0, 10, 20])),
            "",
            "LevelMustBeFullyCoveredByUnits",
        ),
        (
            hall_with("unit/properties/category", json!("column")),
            "",
            "StructuralUnitMustNotContainAnchor",
        ),
        (
            hall_with("unit/properties/category", json!("parking")),
            "",
            "ParkingUnitShouldBeContainedByParkingLevel",
        ),
        (
            hall_with("footprint/geometry", rectangle([0, 0, 30, 20])),
            "",
            "AerialFootprintShouldCoverGroundFootprint IndoorLevelNotEqualToGroundFootprint",
        ),
        (way(shape("LineString", line(&[0, 0, 9, 9]))), "", ""),
        (way(shape("LineString", line(&[0, 0, 90, 9]))), "VenueMustCoverAllChildFeatures", ""),
        (way(shape("Circle", line(&[0, 0]))), "FileMustBeValidGeoJSON", ""),
        (
            and(court(), "section", rectangle([4, 4, 8, 8]), on_level("seating")),
            "SectionMustBeCoveredByReferencedLevel",
            of_court,
        ),
        (
            and(court(), "detail", shape("LineString", line(&[1, 6, 19, 6])), on_level("")),
            "DetailMustBeCoveredByReferencedLevel",
            of_court,
        ),
        (desk(desk(hall(), [2, 2, 4, 4]), [4, 2, 6, 4]), "", ""),
        (
            desk(desk(hall(), [2, 2, 4, 4]), [2, 2, 4, 4]),
            "FixtureMustNotEqualFixture FixturesMustNotOverlap",
            "",
        ),
        (
            and(desk(hall(), [2, 2, 4, 4]), "kiosk", rectangle([3, 3, 5, 5]), on_level("")),
            "",
            "FixtureMustNotOverlapKiosk KioskShouldHaveAnchorOrContainAmenity",
        ),
        (
            and(hall(), "opening", shape("LineString", line(&[0, 4, 0, 2])), on_level("service")),
            "",
            "OpeningsMustNotCrossOrOverlap",
        ),
        (
            and(hall(), "opening", shape("LineString", line(&[0, 3, 0, 5])), on_level("service")),
            "",
            "",
        ),
        (
            and(hall(), "anchor", point(1, 1), json!({"unit_id": id(4)})),
            "",
            "AnchorShouldNotEqualAnchor",
        ),
        (
            and(
                hall(),
                "geofence",
                rectangle([0, 0, 30, 20]),
                json!({"category": "geofence", "level_ids": [id(3)]}),
            ),
            "",
            "GeofenceNotCoveredByReferencedLevel",
        ),
        (amenity("restroom.male", "restroom.male.wheelchair"), "", ""),
        (
            amenity("restroom.male", "restroom.female"),
            "",
            "MaleRestroomUnitMustNotContainRestroomAmenityCategory",
        ),
        (amenity("elevator", "atm"), "", "ElevatorUnitMayOnlyContainElevatorAmenity"),
        (amenity("room", "arrivalgate"), "", "ArrivalGateAmenityShouldHaveName"),
    ];
    for (i, (files, faults, warnings)) in cases.into_iter().enumerate() {
        assert_eq!(broken(&files), [faults, warnings], "case {i}");
    }
}

#[test]
fn an_occupant_has_a_valid_period_and_one_feature_on_each_level() {
    let shop = |files, name: &str, value: Value| {
        and(
            files,
            "occupant",
            Value::Null,
            json!({"category": "bakedgoods", "name": {"en": "Crumbs"}, "anchor_id": id(5), name: value}),
        )
    };
    for (validity, rules) in [
        (json!({"start": "2900-01-01T12:00:00+05:00", "end": "2900-01-01T10:00:00Z"}), ""),
        (
            json!({"start": "2900-01-01T10:00:00Z", "end": "2900-01-01T12:00:00+05:00"}),
            "StartDateTimeIsAfterEndDateTime",
        ),
        (json!({"end": "2000-01-01T00:00:00Z"}), "EndDateTimeIsBeforeCurrentDateTime"),
        (json!({"modified": "2900-01-01T00:00:00Z"}), "ModifiedDateTimeIsAfterCurrentDateTime"),
        (json!({"start": "soon"}), "unnamed"),
    ] {
        assert_eq!(broken(&shop(hall(), "validity", validity))[0], rules);
    }
    let once = shop(hall(), "correlation_id", json!(id(50)));
    let [faults, warnings] = broken(&shop(once, "correlation_id", json!(id(50))));
    assert_eq!(faults, "LevelIDsMustBeDissimilarForCorrelationID");
    assert!(warnings.contains("SimilarOccupantsShouldNotRefSameAnchor"), "{warnings}");
}
