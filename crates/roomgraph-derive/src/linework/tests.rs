use super::samples::Sample;
use super::*;
use roomgraph_geometry::xy;

use roomgraph_model::Role;

fn interpreted(sample: Sample) -> Result<Building, Error> {
    let drawing = sample.0;
    let input = Building { drawing: Some(Box::new(drawing)), ..Building::default() };
    Ok(interpret(vec![input], &Options::default(), false).buildings?.remove(0))
}

#[test]
fn outlines_become_rooms_in_the_coordinates_of_the_drawing() {
    let first = Sample::default().rectangle("Rooms", [0., 0., 4000., 4000.]);
    let building = interpreted(first.rectangle("Rooms", [4200., 0., 8000., 4000.])).unwrap();
    assert!(building.features.iter().all(|feature| feature.role == Role::Space(None)));
    assert_eq!(building.features[1].first_point(), Some(xy(4200., 0.)));
    assert_eq!(building.cad_layers["Rooms"], "room");
}

#[test]
fn a_drawing_of_dimensions_alone_has_no_rooms() {
    let error = interpreted(Sample::default().line("Dimensions", [0., 0., 4., 0.])).unwrap_err();
    assert_eq!(error.kind(), roomgraph_model::ErrorKind::NoRooms);
}
