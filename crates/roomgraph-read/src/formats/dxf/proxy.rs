//! Reads proxy graphics: the lines and text that an application saves with its own objects, such as
//! walls and room stamps, so that other programs can display them. `acadrust` decodes the metafile.

use super::curves::{STEP, circle_axes, ellipse};
use super::records::Record;
use super::text;
use super::transform::{Transform, is_in_range};
use acadrust::entities::{
    CheckedProxyGraphicRecord as Item, CheckedProxyGraphics, ProxyGraphicCommand as Command,
};
use acadrust::types::Vector3;
use roomgraph_geometry::primitives::curves::circular_string;
use roomgraph_geometry::{Vector, Xy, xy};
use roomgraph_model::source::drawing::{Origin, Text};

/// The records that draw something and are not decoded: meshes, shells, packed polylines and ellipses.
const UNREAD: [u32; 4] = [8, 9, 33, 44];

#[derive(Default)]
pub(super) struct Graphics {
    pub lines: Vec<Vec<Xy>>,
    pub texts: Vec<Text>,
    /// Whether it draws more than those.
    pub is_partial: bool,
}

/// None if the entity has no graphics that can be decoded.
pub(super) fn read(record: &Record, origin: &Origin, to_plan: Transform) -> Option<Graphics> {
    // The chunks of the graphics come first, after their size. Those of the object's own data follow.
    let groups = record.groups.iter().skip_while(|group| group.0 != 310);
    let chunks = groups.take_while(|group| group.0 == 310).map(|group| group.1.trim());
    let bytes = hex::decode(String::from_iter(chunks)).ok()?;
    let (mut graphics, mut stack) = (Graphics::default(), Vec::new());
    let flat = |point: &Vector3| xy(point.x, point.y);
    for item in CheckedProxyGraphics::decode_checked(&bytes).ok()?.records {
        let transform = stack.last().copied().unwrap_or(to_plan);
        let mut write = |content: &str, start: Vector3, along: Vector3, height: f64| {
            let (start, along) = (flat(&start), flat(&along).unit());
            let text = text::on_baseline(content, start, along, height, origin.clone(), transform);
            graphics.texts.push(text);
            Vec::new()
        };
        let line = match item {
            Item::UnicodeText(it) => write(&it.text, it.position, it.direction, it.height),
            Item::Command(Command::StyledUnicodeText(it)) => {
                write(&it.text, it.position, it.direction, it.height)
            }
            Item::Command(Command::LegacyText(it)) => {
                write(&String::from_utf8_lossy(&it.text), it.position, it.direction, it.height)
            }
            Item::Command(
                Command::Polyline(vertices) | Command::PolylineWithNormal { vertices, .. },
            ) => vertices.iter().map(flat).collect(),
            Item::Command(Command::Polygon(ring)) => {
                ring.iter().chain(ring.first()).map(flat).collect()
            }
            Item::Command(Command::Circle { center, radius, .. }) => {
                ellipse(flat(&center), circle_axes(radius), 0.0, 0.0)
            }
            Item::Command(Command::CircularArc {
                center,
                radius,
                normal,
                start_direction,
                sweep_angle,
                ..
            }) => {
                let start = flat(&start_direction).unit() * radius;
                let axes = [start, start.left() * (normal.z * sweep_angle).signum()];
                ellipse(flat(&center), axes, 0.0, sweep_angle.abs())
            }
            Item::Command(Command::CircularArc3 { points, .. }) => {
                circular_string(&points.each_ref().map(flat), STEP)
            }
            Item::Command(Command::PushTransform(matrix)) => {
                stack.push(Transform::of_matrix(matrix.first_chunk()?).then(transform));
                continue;
            }
            Item::Command(Command::PopTransform) => {
                stack.pop();
                continue;
            }
            Item::Unknown { record_type, .. } if UNREAD.contains(&record_type) => {
                graphics.is_partial = true;
                continue;
            }
            _ => continue,
        };
        let mut line = Vec::from_iter(line.into_iter().map(|point| transform.apply(point)));
        line.dedup();
        line.iter().all(|&point| is_in_range(point)).then_some(())?;
        graphics.lines.extend((line.len() > 1).then_some(line));
    }
    (!graphics.lines.is_empty() || !graphics.texts.is_empty()).then_some(graphics)
}

#[test]
fn the_lines_and_text_of_a_proxy_are_read_through_its_transform() {
    use acadrust::entities::ProxyUnicodeText;
    use roomgraph_model::Place;
    let at = |x, y| Vector3::new(x, y, 0.0);
    let shift = [1., 0., 0., 10., 0., 1., 0., 0., 0., 0., 1., 0., 0., 0., 0., 1.];
    let records = vec![
        Item::Command(Command::PushTransform(shift)),
        Item::Command(Command::Polyline(vec![at(0., 0.), at(0., 3.)])),
        Item::Command(Command::PopTransform),
        Item::UnicodeText(ProxyUnicodeText {
            position: at(1., 2.),
            normal: Vector3::new(0., 0., 1.),
            direction: at(1., 0.),
            height: 0.2,
            width_factor: 1.0,
            oblique_angle: 0.0,
            text: "104".to_owned(),
        }),
    ];
    let data = hex::encode(CheckedProxyGraphics { records }.encode_checked().unwrap());
    let (first, rest) = data.split_at(254);
    let groups = vec![(310, first), (310, rest), (93, "8"), (310, "FF")];
    let record = Record { kind: "ACAD_PROXY_ENTITY", place: Place::File, groups };
    let origin = Origin { id: None, place: Place::File, layer: 0, insert: None, attributes: None };
    let graphics = read(&record, &origin, Transform::NONE).unwrap();
    assert_eq!(graphics.lines, [[xy(10., 0.), xy(10., 3.)]]);
    assert_eq!((&*graphics.texts[0].content, graphics.texts[0].spots[1]), ("104", xy(1., 2.)));
}
