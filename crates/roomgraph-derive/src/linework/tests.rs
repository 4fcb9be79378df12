use super::*;
use crate::samples::ring;
use roomgraph_geometry::xy;
use roomgraph_model::source::drawing::{Figure, Layer, Origin};
use roomgraph_model::{Place, Role};

fn interpreted(layer: &str, lines: Vec<Vec<Xy>>) -> Result<Building, Error> {
    let origin = Origin { id: None, place: Place::File, layer: 0, insert: None, attributes: None };
    let figure = |points| Figure {
        origin: origin.clone(),
        points,
        holes: Vec::new(),
        is_fill: false,
        pen: Default::default(),
    };
    let drawing = Drawing {
        layers: vec![Layer { name: layer.to_owned(), is_off: false, is_frozen: false }],
        figures: lines.into_iter().map(figure).collect(),
        ..Drawing::default()
    };
    let input = Building { drawing: Some(Box::new(drawing)), ..Building::default() };
    Ok(interpret(vec![input], &Options::default(), false).buildings?.remove(0))
}

#[test]
fn outlines_become_rooms_in_the_coordinates_of_the_drawing() {
    let outlines = vec![ring([0., 0., 4000., 4000.]), ring([4200., 0., 8000., 4000.])];
    let building = interpreted("Rooms", outlines).unwrap();
    assert!(building.features.iter().all(|feature| feature.role == Role::Space(None)));
    assert_eq!(building.features[1].first_point(), Some(xy(4200., 0.)));
    assert_eq!(building.cad_layers["Rooms"], "room");
}

#[test]
fn a_drawing_of_dimensions_alone_has_no_rooms() {
    let error = interpreted("Dimensions", vec![vec![xy(0., 0.), xy(4., 0.)]]).unwrap_err();
    assert_eq!(error.kind(), roomgraph_model::ErrorKind::NoRooms);
}
