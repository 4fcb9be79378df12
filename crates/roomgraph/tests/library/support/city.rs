//! Writes small CityGML files.

/// The ring of a polygon, not closed.
pub type Ring = Vec<[f64; 3]>;

/// The faces of a prism over an anticlockwise outline: floor, ceiling, then the walls.
pub fn prism(outline: &[[f64; 2]], low: f64, high: f64) -> Vec<Ring> {
    let lift = |z: f64| outline.iter().map(move |&[x, y]| [x, y, z]);
    let wall = |i: usize| panel(outline[i], outline[(i + 1) % outline.len()], low, high);
    let lids = [lift(low).rev().collect(), lift(high).collect()];
    lids.into_iter().chain((0..outline.len()).map(wall)).collect()
}

/// The faces of a box: floor, ceiling, south, east, north, west.
pub fn cuboid([x0, y0, x1, y1]: [f64; 4], low: f64, high: f64) -> Vec<Ring> {
    prism(&[[x0, y0], [x1, y0], [x1, y1], [x0, y1]], low, high)
}

/// An upright face from `a` to `b`.
pub fn panel(a: [f64; 2], b: [f64; 2], low: f64, high: f64) -> Ring {
    vec![[a[0], a[1], low], [b[0], b[1], low], [b[0], b[1], high], [a[0], a[1], high]]
}

pub fn polygon(ring: &Ring) -> String {
    let numbers = ring.iter().chain(&ring[..1]).flatten().map(f64::to_string);
    format!(
        "<gml:Polygon><gml:exterior><gml:LinearRing><gml:posList>{}</gml:posList>\
         </gml:LinearRing></gml:exterior></gml:Polygon>",
        numbers.collect::<Vec<_>>().join(" ")
    )
}

pub fn members(faces: &[Ring]) -> String {
    faces
        .iter()
        .map(|face| format!("<gml:surfaceMember>{}</gml:surfaceMember>", polygon(face)))
        .collect()
}

pub fn solid_of(members: &str) -> String {
    format!(
        "<bldg:lod4Solid><gml:Solid><gml:exterior><gml:CompositeSurface>{members}\
         </gml:CompositeSurface></gml:exterior></gml:Solid></bldg:lod4Solid>"
    )
}

pub fn solid(faces: &[Ring]) -> String {
    solid_of(&members(faces))
}

pub fn surfaces(faces: &[Ring]) -> String {
    let members = members(faces);
    format!(
        "<bldg:lod4MultiSurface><gml:MultiSurface>{members}</gml:MultiSurface></bldg:lod4MultiSurface>"
    )
}

/// A boundary surface, such as a `FloorSurface`.
pub fn bounded_by(kind: &str, content: &str) -> String {
    format!("<bldg:boundedBy><bldg:{kind}>{content}</bldg:{kind}></bldg:boundedBy>")
}

/// The faces of a [`prism`] as floor, ceiling and wall surfaces.
pub fn boundary(faces: &[Ring]) -> String {
    bounded_by("FloorSurface", &surfaces(&faces[..1]))
        + &bounded_by("CeilingSurface", &surfaces(&faces[1..2]))
        + &bounded_by("InteriorWallSurface", &surfaces(&faces[2..]))
}

pub fn room(id: &str, content: &str) -> String {
    format!(
        "<bldg:interiorRoom><bldg:Room gml:id=\"{id}\">{content}</bldg:Room></bldg:interiorRoom>\n"
    )
}

/// A room that is a solid box, 2.7 m high.
pub fn box_room(id: &str, corners: [f64; 4], floor: f64) -> String {
    room(id, &solid(&cuboid(corners, floor, floor + 2.7)))
}

/// A `Door` or `Window` in a wall surface with no geometry of its own.
pub fn opening(kind: &str, id: &str, content: &str) -> String {
    let opening = format!(
        "<bldg:opening><bldg:{kind} gml:id=\"{id}\">{content}</bldg:{kind}></bldg:opening>"
    );
    bounded_by("InteriorWallSurface", &opening) + "\n"
}

/// A door that is one upright face, 2 m high.
pub fn leaf(id: &str, a: [f64; 2], b: [f64; 2], floor: f64) -> String {
    opening("Door", id, &surfaces(&[panel(a, b, floor, floor + 2.0)]))
}

/// A straight stair that climbs eastwards over a rectangle.
pub fn stair(id: &str, [x0, y0, x1, y1]: [f64; 4], low: f64, high: f64) -> String {
    let step = |i: u32| {
        let x = |i: u32| x0 + (x1 - x0) * f64::from(i) / 15.0;
        let top = low + (high - low) * f64::from(i + 1) / 15.0;
        cuboid([x(i), y0, x(i + 1), y1], top - 0.2, top)
    };
    let geometry = surfaces(&(0..15).flat_map(step).collect::<Vec<_>>());
    format!(
        "<bldg:interiorBuildingInstallation><bldg:IntBuildingInstallation gml:id=\"{id}\">\
         <bldg:function>8020</bldg:function>{}</bldg:IntBuildingInstallation>\
         </bldg:interiorBuildingInstallation>\n",
        geometry.replace("lod4MultiSurface", "lod4Geometry")
    )
}

pub fn building(parts: &[String]) -> String {
    format!(
        "<cityObjectMember><bldg:Building>\n{}</bldg:Building></cityObjectMember>\n",
        parts.concat()
    )
}

/// A CityGML 2.0 file.
pub fn document(content: &str) -> String {
    format!(
        "<?xml version=\"1.0\" encoding=\"UTF-8\"?>\n\
         <CityModel xmlns=\"http://www.opengis.net/citygml/2.0\" \
         xmlns:bldg=\"http://www.opengis.net/citygml/building/2.0\" \
         xmlns:gml=\"http://www.opengis.net/gml\" xmlns:xlink=\"http://www.w3.org/1999/xlink\">\n\
         {content}</CityModel>\n"
    )
}

/// A file with one building.
pub fn house(parts: &[String]) -> String {
    document(&building(parts))
}

pub fn envelope(crs: &str) -> String {
    format!("<gml:boundedBy><gml:Envelope srsName=\"{crs}\" srsDimension=\"3\"/></gml:boundedBy>")
}
