//! Holds the network that `build.rs` derives from the files in `plan`.

/// The building as IndoorGML.
pub const NETWORK: &str = include_str!(concat!(env!("OUT_DIR"), "/network.gml"));

#[test]
fn the_door_joins_the_two_rooms() {
    assert_eq!(NETWORK.matches("<core:Transition ").count(), 1);
}
