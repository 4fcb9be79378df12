use super::names::{Extent, Miss, Names, Thing};
use super::shapes;
use crate::samples::{source, volume};
use roomgraph_geometry::crs::frame::{Frame, SourceCrs};
use roomgraph_geometry::primitives::polygon::rectangle;
use roomgraph_geometry::{Shape, Xyz, xy};
use roomgraph_model::Level;

#[test]
fn a_name_is_an_id_a_key_or_a_point_of_the_source() {
    let millimetres = SourceCrs { unit: Some(0.001), ..SourceCrs::of(None) };
    let frame = Frame::new(None, millimetres, Xyz::new(0., 0., 0.));
    let (west, east) = (rectangle(0., 0., 4., 4.), rectangle(4., 0., 8., 4.));
    let (lift, shop) = ([source("lift")], [source("shop")]);
    let things = [(&lift, 0., &west), (&lift, 1., &west), (&shop, 1., &east)].map(
        |(sources, level, plan)| Thing {
            sources,
            level: Some(Level::numbered(level)),
            extent: Extent::Floor(plan),
        },
    );
    let find = |name| {
        Names { frame: &frame }.find(name, &things).map_err(|miss| matches!(miss, Miss::Several(_)))
    };
    assert_eq!(
        ["LIFT", "lift@1", "6000,2000,1", "@6.0,2.0,1"].map(find),
        [vec![0, 1], vec![1], vec![2], vec![2]].map(Ok)
    );
    assert_eq!(["2000,2000", "4000,2000,1"].map(find), [Err(true), Err(true)]);
    assert_eq!(
        ["shop@0", "6000,2000,0", "lift@6.0,2.0,1", "@", ""].map(find),
        [const { Err(false) }; 5]
    );
}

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
