//! Writes IndoorGML 1.0 as other tools do.

use super::city::cuboid;

pub fn positions(points: &[[f64; 3]]) -> String {
    points.iter().map(|[x, y, z]| format!("<gml:pos>{x} {y} {z}</gml:pos>")).collect()
}

pub fn polygon(ring: &[[f64; 3]]) -> String {
    let ring = positions(&[ring, &ring[..1]].concat());
    format!(
        "<gml:Polygon><gml:exterior><gml:LinearRing>{ring}</gml:LinearRing></gml:exterior></gml:Polygon>"
    )
}

pub fn shell(faces: &[Vec<[f64; 3]>]) -> String {
    let member =
        |ring: &Vec<_>| format!("<gml:surfaceMember>{}</gml:surfaceMember>", polygon(ring));
    format!("<gml:Shell>{}</gml:Shell>", faces.iter().map(member).collect::<String>())
}

pub fn solid(faces: &[Vec<[f64; 3]>]) -> String {
    let solid = format!("<gml:Solid><gml:exterior>{}</gml:exterior></gml:Solid>", shell(faces));
    format!("<cellSpaceGeometry><Geometry3D>{solid}</Geometry3D></cellSpaceGeometry>")
}

/// A box three metres high.
pub fn block(corners: [f64; 4]) -> String {
    solid(&cuboid(corners, 0., 3.))
}

pub fn link(property: &str, id: &str) -> String {
    format!("<{property} xlink:href=\"#{id}\"/>")
}

pub fn element(class: &str, id: &str, content: &str) -> String {
    format!("<{class} gml:id=\"{id}\">{content}</{class}>\n")
}

/// The node of cell `a` is `Na`.
pub fn cell(id: &str, corners: [f64; 4]) -> String {
    element("CellSpace", id, &(block(corners) + &link("duality", &format!("N{id}"))))
}

pub fn node(cell: &str, at: [f64; 3]) -> String {
    let point = format!("<geometry><gml:Point>{}</gml:Point></geometry>", positions(&[at]));
    element("State", &format!("N{cell}"), &(link("duality", cell) + &point))
}

pub fn edge(id: &str, ends: [&str; 2], line: &[[f64; 3]]) -> String {
    let geometry =
        format!("<geometry><gml:LineString>{}</gml:LineString></geometry>", positions(line));
    let ends = ends.map(|end| link("connects", end)).concat();
    element(
        "Transition",
        id,
        &format!("<weight>7</weight>{ends}{}", if line.is_empty() { "" } else { &geometry }),
    )
}

/// The cells and boundaries, and the nodes and edges of each layer.
pub fn document(primal: &[String], layers: &[&[String]]) -> String {
    let layer = |(i, members): (usize, &&[String])| {
        element("SpaceLayer", &format!("layer{i}"), &members.concat())
    };
    format!(
        "<IndoorFeatures xmlns=\"http://www.opengis.net/indoorgml/1.0/core\" xmlns:gml=\"http://www.opengis.net/gml/3.2\" \
         xmlns:xlink=\"http://www.w3.org/1999/xlink\">\n{}{}</IndoorFeatures>",
        primal.concat(),
        layers.iter().enumerate().map(layer).collect::<String>()
    )
}

/// Two rooms, `a` and `b`, that meet at x = 4, with an edge `e` between them.
pub fn two_rooms() -> String {
    let graph = [
        node("a", [2., 2., 1.]),
        node("b", [6., 2., 1.]),
        edge("e", ["Na", "Nb"], &[[2., 2., 1.], [6., 2., 1.]]),
    ];
    document(&[cell("a", [0., 0., 4., 4.]), cell("b", [4., 0., 8., 4.])], &[&graph])
}

/// The text with `from`, which it must have, changed to `to`.
#[track_caller]
pub fn changed(text: &str, from: &str, to: &str) -> String {
    assert!(text.contains(from), "there is no {from}");
    text.replace(from, to)
}
