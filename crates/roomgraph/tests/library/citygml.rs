//! The ways in which CityGML states one and the same interior.

use crate::support::city::*;
use crate::support::{assert_near, cell, files, graph, models, reported, text};
use roomgraph::{CellKind, Code, Options};

const A: [f64; 4] = [0., 0., 4., 4.];
const B: [f64; 4] = [4.25, 0., 8., 4.];

fn inner_door() -> String {
    leaf("d", [4., 1.], [4., 2.], 0.)
}

/// Room `a` with the given content, room `b`, and a door between them.
fn with_a(content: &str) -> String {
    house(&[room("a", content), box_room("b", B, 0.), inner_door()])
}

fn plain() -> String {
    with_a(&solid(&cuboid(A, 0., 2.7)))
}

#[track_caller]
fn assert_plain(input: &str) {
    let model = text(input);
    assert_eq!(graph(&model), ["a-b"]);
    assert_near(cell(&model, "a").volume(), 16.0 * 2.7, 0.1);
}

/// Rewrites the numbers of each `posList`.
fn relisted(input: &str, write: impl Fn(&[f64]) -> String) -> String {
    let (start, rest) = input.split_once("<gml:posList>").unwrap();
    let rewrite = |part: &str| {
        let (list, after) = part.split_once("</gml:posList>").unwrap();
        write(&list.split(' ').map(|n| n.parse().unwrap()).collect::<Vec<f64>>()) + after
    };
    start.to_owned() + &rest.split("<gml:posList>").map(rewrite).collect::<String>()
}

#[test]
fn a_room_is_a_solid_a_multi_surface_or_its_boundary() {
    let faces = cuboid(A, 0., 2.7);
    for content in [solid(&faces), surfaces(&faces), boundary(&faces)] {
        assert_plain(&with_a(&content));
    }
}

#[test]
fn faces_may_look_either_way() {
    let mut faces = cuboid(A, 0., 2.7);
    faces[..3].iter_mut().for_each(|face| face.reverse());
    assert_plain(&with_a(&solid(&faces)));
}

#[test]
fn points_come_as_pos_or_coordinates() {
    let each = |numbers: &[f64], write: fn(&[f64]) -> String| {
        numbers.chunks(3).map(write).collect::<String>()
    };
    assert_plain(&relisted(&plain(), |n| {
        each(n, |p| format!("<gml:pos>{} {} {}</gml:pos>", p[0], p[1], p[2]))
    }));
    let tuples = |n: &[f64]| each(n, |p| format!("{},{},{} ", p[0], p[1], p[2]));
    assert_plain(&relisted(&plain(), |n| {
        format!("<gml:coordinates>{}</gml:coordinates>", tuples(n))
    }));
}

#[test]
fn any_prefix_will_do() {
    let renamed = plain().replace("bldg:", "ns2:").replace(":bldg", ":ns2");
    assert_plain(&renamed.replace("gml:", "g:").replace("xmlns:gml", "xmlns:g"));
}

#[test]
fn version_1_is_read() {
    assert_plain(&plain().replace("/2.0", "/1.0"));
}

#[test]
fn version_3_is_read_with_its_storeys() {
    let storey = "<bldg:buildingSubdivision><bldg:Storey><gml:name>EG</gml:name>\
        <bldg:buildingRoom xlink:href=\"#a\"/></bldg:Storey></bldg:buildingSubdivision></bldg:Building>";
    let names = [
        ("/2.0", "/3.0"),
        ("interiorRoom", "buildingRoom"),
        ("bldg:Room", "bldg:BuildingRoom"),
        ("bldg:lod4", "lod3"),
        ("CompositeSurface", "Shell"),
        ("bldg:boundedBy", "boundary"),
        ("bldg:opening", "bldg:fillingSurface"),
        ("bldg:Door", "bldg:DoorSurface"),
        ("</bldg:Building>", storey),
    ];
    let input = names.iter().fold(plain(), |input, (old, new)| input.replace(old, new));
    assert_plain(&input);
    assert_eq!(text(&input).report().levels, ["EG"]);
}

/// The outer wall of the building holds room `a`'s polygons, and the room's solid links to them.
fn linked(links: impl Fn(usize) -> String) -> [String; 2] {
    let mut held = surfaces(&cuboid(A, 0., 2.7));
    (0..6).for_each(|i| {
        held = held.replacen("<gml:Polygon>", &format!("<gml:Polygon gml:id=\"p{i}\">"), 1)
    });
    [bounded_by("WallSurface", &held), room("a", &solid_of(&(0..6).map(links).collect::<String>()))]
}

fn link(i: usize) -> String {
    format!("<gml:surfaceMember xlink:href=\"#p{i}\"/>")
}

#[test]
fn xlinks_run_in_either_direction() {
    let [wall, a] = linked(link);
    assert_plain(&house(&[wall.clone(), a.clone(), box_room("b", B, 0.), inner_door()]));
    assert_plain(&house(&[a, box_room("b", B, 0.), inner_door(), wall]));
}

#[test]
fn xlinks_pass_through_orientable_surfaces() {
    let [wall, a] = linked(|i| {
        format!(
            "<gml:surfaceMember><gml:OrientableSurface orientation=\"-\">\
             <gml:baseSurface xlink:href=\"#p{i}\"/></gml:OrientableSurface></gml:surfaceMember>"
        )
    });
    assert_plain(&house(&[wall, a, box_room("b", B, 0.), inner_door()]));
}

#[test]
fn a_dangling_xlink_is_reported_and_the_room_is_kept() {
    let [wall, a] = linked(|i| link(if i == 3 { 99 } else { i }));
    let input = house(&[wall, a, box_room("b", B, 0.), inner_door()]);
    assert_plain(&input);
    let model = text(&input);
    let note = model.report().with_code(Code::DanglingLink).next().unwrap();
    assert_eq!((note.feature.as_deref(), note.place.as_deref()), (Some("a"), Some("line 4")));
    assert!(note.message.contains("p99"));
}

#[test]
fn an_xlink_to_itself_ends() {
    let circle = "<gml:surfaceMember><gml:CompositeSurface gml:id=\"c\">\
        <gml:surfaceMember xlink:href=\"#c\"/></gml:CompositeSurface></gml:surfaceMember>";
    assert_plain(&with_a(&solid_of(&(members(&cuboid(A, 0., 2.7)) + circle))));
}

#[test]
fn implicit_geometry_is_turned_and_moved() {
    let implicit = format!(
        "<bldg:lod4ImplicitRepresentation><ImplicitGeometry>\
         <transformationMatrix>0 -1 0 0 1 0 0 0 0 0 1 0 0 0 0 1</transformationMatrix>\
         <relativeGMLGeometry><gml:MultiSurface>{}</gml:MultiSurface></relativeGMLGeometry>\
         <referencePoint><gml:Point><gml:pos>4.1 1 0</gml:pos></gml:Point></referencePoint>\
         </ImplicitGeometry></bldg:lod4ImplicitRepresentation>",
        members(&[panel([0., 0.], [1., 0.], 0., 2.)])
    );
    let model = text(&house(&[
        box_room("a", A, 0.),
        box_room("b", B, 0.),
        opening("Door", "d", &implicit),
    ]));
    assert_eq!(graph(&model), ["a-b"]);
    let mut corners = cell(&model, "d").outline().concat();
    corners.sort_by(|p, q| p.partial_cmp(q).unwrap());
    assert_eq!(corners, [[4., 1., 0.], [4., 2., 0.], [4.25, 1., 0.], [4.25, 2., 0.]]);
}

#[test]
fn degrees_are_latitude_first_and_are_projected() {
    let degrees =
        |p: &[f64]| format!("{} {} {} ", 35.0 + p[1] / 110_941.0, 135.0 + p[0] / 91_288.0, p[2]);
    let input = relisted(&plain(), |n| {
        format!("<gml:posList>{}</gml:posList>", n.chunks(3).map(degrees).collect::<String>())
    });
    let input = input.replacen(
        "<cityObj",
        &(envelope("http://www.opengis.net/def/crs/EPSG/0/6697") + "<cityObj"),
        1,
    );
    assert_plain(&input);
    let model = text(&input);
    assert_eq!(model.report().crs.as_deref(), Some("urn:ogc:def:crs:EPSG::32653"));
    assert_near(cell(&model, "a").outline()[0][0][0], 500_002.0, 2.1);
}

#[test]
fn each_building_has_its_own_ground_floor() {
    let hut = |id, x: f64, z| {
        building(&[
            box_room(id, [x, 0., x + 4., 4.], z),
            leaf(&format!("{id}door"), [x, 1.], [x, 2.], z),
        ])
    };
    let model = text(&document(&(hut("low", 0., 100.) + &hut("high", 50., 112.))));
    assert_eq!(graph(&model), ["high-out", "low-out"]);
    assert_eq!(model.report().levels, ["0"]);
}

#[test]
fn a_sloped_ceiling_is_kept() {
    let mut faces = cuboid(A, 0., 2.7);
    faces.iter_mut().flatten().filter(|p| p[2] > 0.).for_each(|p| p[2] = 1.0 + p[0] / 2.0);
    assert_near(cell(&text(&with_a(&solid(&faces))), "a").volume(), 32.0, 1e-6);
}

#[test]
fn a_window_is_no_way_through() {
    let window = opening("Window", "w", &surfaces(&[panel([4., 1.], [4., 2.], 0., 2.)]));
    let a = room("a", &(solid(&cuboid(A, 0., 2.7)) + &window));
    assert_eq!(graph(&text(&house(&[a, box_room("b", B, 0.)]))), [""; 0]);
}

#[test]
fn closure_surfaces_connect_and_wall_surfaces_do_not() {
    for (kind, expected) in [("ClosureSurface", &["a-b"][..]), ("InteriorWallSurface", &[])] {
        let side = |id, corners, shared: usize| {
            let mut faces = cuboid(corners, 0., 2.7);
            let between = bounded_by(kind, &surfaces(&[faces.remove(shared)]));
            room(id, &(boundary(&faces) + &between))
        };
        let input = house(&[side("a", A, 3), side("b", [4.0006, 0., 8., 4.], 5)]);
        for options in models() {
            assert_eq!(graph(&files(&options, &[("in.gml", &input)]).unwrap()), expected);
        }
    }
}

#[test]
fn a_door_across_two_wall_faces_is_one_door() {
    let halves = [leaf("left", [4., 1.], [4., 1.5], 0.), leaf("right", [4., 1.5], [4., 2.], 0.)];
    let model = text(&house(&[box_room("a", A, 0.), box_room("b", B, 0.), halves.concat()]));
    assert_eq!(graph(&model), ["a-b"]);
    assert_near(cell(&model, "left").area(), 0.25, 1e-6);
}

fn two_storeys(more: &[String]) -> String {
    let halls = [box_room("down", [0., 0., 9., 5.], 0.), box_room("up", [0., 0., 9., 5.], 3.)];
    house(&[&halls[..], more].concat())
}

#[test]
fn stacked_rooms_with_no_stair_are_not_connected() {
    assert_eq!(graph(&text(&two_storeys(&[]))), [""; 0]);
}

#[test]
fn a_stair_installation_gets_a_cell_on_each_floor() {
    let input = two_storeys(&[stair("s", [2., 0., 6., 1.2], 0., 3.)]);
    for options in models() {
        let model = files(&options, &[("in.gml", &input)]).unwrap();
        assert_eq!(graph(&model), ["down-s", "s-s", "s-up"]);
        assert_eq!(cell(&model, "s").kind(), CellKind::Stairs);
    }
}

#[test]
fn a_closure_at_the_foot_of_a_stair_does_not_cut_it_off() {
    let closure =
        bounded_by("ClosureSurface", &surfaces(&[panel([2.05, 0.], [1.95, 2.], 0., 2.7)]));
    let model = text(&two_storeys(&[stair("s", [2., 0., 6., 1.2], 0., 3.), closure]));
    assert_eq!(graph(&model), ["down-s", "s-s", "s-up"]);
    assert_eq!(reported(&model, Code::ConnectionLost), [""; 0]);
}

#[test]
fn legacy_encodings_and_utf16_are_decoded() {
    let named = with_a(&("<gml:name>Küche</gml:name>".to_owned() + &solid(&cuboid(A, 0., 2.7))));
    let latin: Vec<u8> = named.replace("UTF-8", "ISO-8859-1").chars().map(|c| c as u8).collect();
    let wide: Vec<u8> =
        format!("\u{feff}{named}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    for bytes in [latin, wide] {
        let model = files(&Options::default(), &[("in.gml", bytes)]).unwrap();
        assert_eq!(cell(&model, "a").name(), Some("Küche"));
    }
}

#[test]
fn a_room_of_walls_alone_is_extruded() {
    let input = with_a(&bounded_by("InteriorWallSurface", &surfaces(&cuboid(A, 0., 2.7)[2..])));
    assert_plain(&input);
    assert_eq!(reported(&text(&input), Code::RoomExtruded), ["a"]);
}
