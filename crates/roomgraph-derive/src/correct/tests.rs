use super::shapes;
use crate::samples::volume;
use roomgraph_geometry::{Shape, xy};

#[test]
fn merged_rooms_take_in_their_wall() {
    let [a, b, far] = [0., 4.2, 10.].map(|x| volume([x, 0., x + 4., 5.], 0.));
    let area = |rooms: &[&roomgraph_geometry::Volume]| {
        shapes::merged(rooms, &shapes::walls(rooms, 0.75))
            .map(|whole| whole.footprint().area().round())
    };
    assert_eq!(area(&[&a, &b]), Some(41.));
    assert_eq!(area(&[&a, &far]), None);
}

#[test]
fn a_line_that_stops_just_short_of_the_walls_splits_a_room() {
    let room = volume([0., 0., 10., 5.], 0.);
    let areas = |end: f64| {
        let parts = shapes::parts(&room, &[vec![xy(4., 0.1), xy(4., end)]], 0.75)?;
        Some(Vec::from_iter(parts.iter().map(|part| part.footprint().area().round())))
    };
    assert_eq!([4.9, 3.].map(areas), [Some(vec![30., 20.]), None]);
}
