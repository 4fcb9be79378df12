//! Short ways to write IFC. An instance in braces, such as `{DIRECTION((0,0,1))}`, is written out
//! with a number of its own, and a reference takes its place.

pub const METRE: &str = "{SIUNIT(*,.LENGTHUNIT.,$,.METRE.)}";
pub const UP: &str = "{DIRECTION((0,0,1))}";

pub fn ifc(parts: &[&str]) -> String {
    ifc_in(METRE, parts)
}

/// A part is an instance in braces, or one with a number below 100, such as `#1=WALL(...)`.
pub fn ifc_in(units: &str, parts: &[&str]) -> String {
    let mut lines = Vec::new();
    let project = format!("{{PROJECT('p',$,$,$,$,$,$,$,{{UNITASSIGNMENT(({units}))}})}}");
    for part in [project.as_str()].iter().chain(parts) {
        let mut rest = part.to_string();
        while let Some(end) = rest.find('}') {
            let (start, id) = (rest[..end].rfind('{').unwrap(), 100 + lines.len());
            lines.push(format!("#{id}=IFC{};", &rest[start + 1..end]));
            rest.replace_range(start..=end, &format!("#{id}"));
        }
        lines.extend(rest.split_once('=').map(|(id, own)| format!("{id}=IFC{own};")));
    }
    let head = "ISO-10303-21;\nHEADER;\nFILE_SCHEMA(('IFC4'));\nENDSEC;\nDATA;";
    format!("{head}\n{}\nENDSEC;\nEND-ISO-10303-21;\n", lines.join("\n"))
}

pub fn numbered(id: u32, instance: &str) -> String {
    format!("#{id}={}", &instance[1..instance.len() - 1])
}

pub fn point(coordinates: &[f64]) -> String {
    format!("{{CARTESIANPOINT(({}))}}", listed(coordinates.iter().map(f64::to_string)))
}

pub fn listed(items: impl IntoIterator<Item = String>) -> String {
    Vec::from_iter(items).join(",")
}

pub fn at(origin: [f64; 3]) -> String {
    format!("{{AXIS2PLACEMENT3D({},$,$)}}", point(&origin))
}

pub fn polyline(points: &[[f64; 2]]) -> String {
    format!("{{POLYLINE(({}))}}", listed(points.iter().map(|p| point(p))))
}

pub fn outline([x0, y0, x1, y1]: [f64; 4]) -> String {
    polyline(&[[x0, y0], [x1, y0], [x1, y1], [x0, y1], [x0, y0]])
}

pub fn within(curve: &str) -> String {
    format!("{{ARBITRARYCLOSEDPROFILEDEF(.AREA.,$,{curve})}}")
}

pub fn extrusion(profile: &str, low: f64, high: f64) -> String {
    format!("{{EXTRUDEDAREASOLID({profile},{},{UP},{})}}", at([0., 0., low]), high - low)
}

pub fn cuboid(corners: [f64; 4], low: f64, high: f64) -> String {
    extrusion(&within(&outline(corners)), low, high)
}

pub fn representation(purpose: &str, items: &str) -> String {
    format!("{{SHAPEREPRESENTATION($,'{purpose}',$,({items}))}}")
}

pub fn shape(purpose: &str, items: &str) -> String {
    format!("{{PRODUCTDEFINITIONSHAPE($,$,({}))}}", representation(purpose, items))
}

/// `rest` holds the attributes after the representation.
pub fn product(class: &str, id: &str, items: &str, rest: &str) -> String {
    format!("{{{class}('{id}',$,$,$,$,$,{},{rest})}}", shape("Body", items))
}

pub fn space(id: &str, corners: [f64; 4], floor: f64) -> String {
    product("SPACE", id, &cuboid(corners, floor, floor + 2.5), "$")
}

pub fn element(class: &str, id: &str, corners: [f64; 4], low: f64, high: f64) -> String {
    product(class, id, &cuboid(corners, low, high), "$")
}

pub fn relation(class: &str, first: &str, second: &str) -> String {
    format!("{{REL{class}('r',$,$,$,{first},{second})}}")
}

pub fn storey(name: &str, elevation: f64, spaces: &[&str]) -> String {
    let storey = format!("{{BUILDINGSTOREY('s',$,'{name}',$,$,$,$,$,$,{elevation})}}");
    relation("AGGREGATES", &storey, &format!("({})", spaces.join(",")))
}
