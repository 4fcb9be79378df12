//! CityJSON.

use crate::support::*;
use roomgraph::Code;

const KIOSK: &str = include_str!("../../../../testdata/kiosk.city.json");

#[test]
fn rooms_have_their_storeys_and_the_doors_of_their_semantic_surfaces() {
    for version in ["\"1.1\"", "\"2.0\""] {
        let model = text(&KIOSK.replace("\"2.0\"", version));
        assert_eq!(graph(&model), ["out-shop", "shop-store"]);
        let shop = cell(&model, "shop");
        assert_eq!((shop.level(), shop.name(), shop.heights()[0]), ("EG", Some("Shop"), 110.0));
        assert_near(shop.volume(), 43.2, 0.001);
    }
}

#[test]
fn a_sequence_has_the_transform_in_its_first_line() {
    let (head, objects) = KIOSK.split_once("\"CityObjects\"").unwrap();
    let sequence = format!(
        "{head}\"CityObjects\":{{}},\"vertices\":[]}}\n{{\"type\":\"CityJSONFeature\",\"CityObjects\"{objects}"
    );
    assert_eq!(gml(&text(&sequence)).len(), gml(&text(KIOSK)).len());
    assert_eq!(graph(&text(&sequence)), ["out-shop", "shop-store"]);
}

#[test]
fn an_index_may_have_a_decimal_point() {
    assert_eq!(gml(&text(&KIOSK.replace("[8,11,10,9]", "[8.0,11.0,1e1,9]"))), gml(&text(KIOSK)));
    let model = text(&KIOSK.replace("[8,11,10,9]", "[8.5,11,10,9]"));
    assert_eq!(reported(&model, Code::RoomDropped), ["store"]);
}

#[test]
fn faults_are_reported_and_cycles_end() {
    let model = text(
        &KIOSK
            .replace("[8,11,10,9]", "[8,11,10,99]")
            .replace("[\"kiosk\"]", "[\"kiosk\", \"shop\"]"),
    );
    assert_eq!(reported(&model, Code::RoomDropped), ["store"]);
    assert_fails(bytes("a.json", KIOSK.replace("BuildingRoom", "BuildingPart")), "has no interior");
}
