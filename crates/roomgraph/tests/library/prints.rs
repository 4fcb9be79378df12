//! Printed plans: six offices of 4 m by 4 m along a hall of 24 m by 2 m, as PDF and as SVG.

use crate::support::*;
use roomgraph::{Code, Format, Model, Options};

/// At 1:100, the points in a metre.
const METRE: f64 = 720.0 / 25.4;
/// A quarter circle's control points lie this share of its radius from its ends.
const BULGE: f64 = 0.5523;

/// A PDF with a page of 900 by 600 points for each content stream.
fn pdf(contents: &[String], page_entries: &str, trailer_entries: &str) -> Vec<u8> {
    let kids = String::from_iter((0..contents.len()).map(|i| format!("{} 0 R ", 3 + 2 * i)));
    let mut objects = vec![
        "<</Type/Catalog/Pages 2 0 R>>".to_owned(),
        format!("<</Type/Pages/Count {}/Kids[{kids}]>>", contents.len()),
    ];
    for content in contents {
        let font = "/Font<</F<</Type/Font/Subtype/Type1/BaseFont/Helvetica>>>>";
        objects.push(format!(
            "<</Type/Page/Parent 2 0 R/MediaBox[0 0 900 600]{page_entries}/Resources<<{font}>>/Contents {} 0 R>>",
            objects.len() + 2
        ));
        objects.push(format!("<</Length {}>>\nstream\n{content}\nendstream", content.len()));
    }
    let (mut file, mut table) = ("%PDF-1.4\n".to_owned(), "0000000000 65535 f \n".to_owned());
    for (object, number) in objects.iter().zip(1..) {
        table += &format!("{:010} 00000 n \n", file.len());
        file += &format!("{number} 0 obj\n{object}\nendobj\n");
    }
    let (size, start) = (objects.len() + 1, file.len());
    format!("{file}xref\n0 {size}\n{table}trailer\n<</Size {size}/Root 1 0 R{trailer_entries}>>\nstartxref\n{start}\n%%EOF\n")
        .into_bytes()
}

fn words(x: f64, y: f64, text: &str) -> String {
    format!("BT /F 0.4 Tf {x} {y} Td ({text}) Tj ET\n")
}

/// The offices are numbered from `first`. Their doors are 0.82 m wide.
fn page(first: u32, caption: &str) -> String {
    let mut content = format!("{METRE} 0 0 {METRE} 80 200 cm 0.02 w 0 0 24 2 re S\n");
    for i in 0..6 {
        let (x, near) = (4.0 * f64::from(i), 0.82 * BULGE);
        let (hinge, jamb) = (x + 1.0, x + 1.82);
        content += &format!("{x} 2 4 4 re S {hinge} 2 m {hinge} 2.82 l S\n");
        content +=
            &format!("{hinge} 2.82 m {} 2.82 {jamb} {} {jamb} 2 c S\n", hinge + near, 2.0 + near);
        content += &words(x + 1.5, 4.0, &(first + i).to_string());
    }
    content + &words(11.0, 0.8, "Hall") + &words(9.0, -2.0, caption)
}

fn read(content: String) -> Model {
    bytes("plan.pdf", pdf(&[content], "", "")).unwrap()
}

fn names(model: &Model) -> Vec<String> {
    let name =
        |row: &serde_json::Value| Some(row["name"].as_str().or(row["number"].as_str())?.to_owned());
    sorted(rows(model, "cell").iter().filter_map(name))
}

/// Asserts that the model has the six offices and the hall, in square metres, and so many edges.
fn assert_is_plan(model: &Model, edges: usize) {
    let mut areas =
        Vec::from_iter(rows(model, "cell").iter().filter_map(|row| row["area"].as_f64()));
    areas.retain(|&area| area > 2.0);
    areas.sort_by(f64::total_cmp);
    assert_eq!(
        Vec::from_iter(areas.iter().map(|area| area.round())),
        [16., 16., 16., 16., 16., 16., 48.]
    );
    assert_eq!(graph(model).len(), edges);
}

fn is_scale_assumed(model: &Model) -> bool {
    rows(model, "cell")[0]["assumed"].as_str().unwrap().contains("scale")
}

#[test]
fn a_pdf_gives_its_rooms_names_and_doors_at_the_stated_scale() {
    let model = read(page(101, "Scale 1:100"));
    assert_is_plan(&model, 6);
    assert_eq!(names(&model), ["101", "102", "103", "104", "105", "106", "Hall"]);
    assert!(!is_scale_assumed(&model));
}

#[test]
fn a_ratio_for_another_size_of_paper_is_converted() {
    // The page is 317.5 mm long, and A3 is 420 mm.
    let model = read(page(101, "Scale 1:75 @ A3"));
    let hall = rows(&model, "cell").into_iter().find(|row| row["name"] == "Hall").unwrap();
    assert_near(hall["area"].as_f64().unwrap(), 48.0 * (0.75 * 420.0 / 317.5f64).powi(2), 0.1);
    assert!(!is_scale_assumed(&model));
}

#[test]
fn a_number_in_larger_letters_is_still_that_of_its_room() {
    let content = page(101, "").replace("0.4 Tf 21.5 4 Td (106)", "1.2 Tf 21 4 Td (118)");
    assert_eq!(names(&read(content)), ["101", "102", "103", "104", "105", "118", "Hall"]);
}

#[test]
fn door_swings_tell_a_scale_that_is_missing_or_wrong() {
    for caption in ["", "Scale 1:500"] {
        let model = read(page(101, caption));
        assert_is_plan(&model, 6);
        assert!(is_scale_assumed(&model), "{caption}");
    }
}

#[test]
fn a_turned_page_and_what_is_clipped_away_change_nothing() {
    let hidden = "q 0 0 1 1 re W n 2 8 4 4 re S Q";
    let content = page(101, "Scale 1:100") + hidden;
    assert_is_plan(&bytes("plan.pdf", pdf(&[content], "/Rotate 90", "")).unwrap(), 6);
}

#[test]
fn pages_are_floors_in_the_order_of_their_captions() {
    let pages = [page(201, "Level 2 plan"), page(101, "Level 1 plan")];
    let cells = rows(&bytes("plan.pdf", pdf(&pages, "", "")).unwrap(), "cell");
    let ordinal = |name: &str| {
        let row = cells.iter().find(|row| row["name"] == name || row["number"] == name);
        row.unwrap()["ordinal"].as_f64().unwrap()
    };
    assert_eq!(ordinal("203") - ordinal("103"), 1.0);
}

#[test]
fn a_pdf_that_cannot_be_read_is_refused_with_the_cause() {
    let scan = "q 900 0 0 600 0 0 cm BI /W 1 /H 1 /BPC 8 /CS /G ID x EI Q".to_owned();
    let plan = [page(101, "")];
    let key = "x".repeat(32);
    let locked = format!("/ID[(a)(a)]/Encrypt<</Filter/Standard/V 1/R 2/P -4/O({key})/U({key})>>");
    let whole = pdf(&plan, "", "");
    for (content, cause) in [
        (pdf(std::slice::from_ref(&scan), "", ""), "an image, such as a scan"),
        (pdf(&plan, "", &locked), "encrypted"),
        (pdf(&vec![String::new(); 101], "", ""), "101 pages, over the limit of 100"),
        (whole[..whole.len() / 2].to_vec(), "damaged or cut short"),
        (b"\x89PNG\r\n\x1a\n".to_vec(), "this is an image"),
    ] {
        assert_fails(bytes("plan.pdf", content), cause);
    }
    let model = bytes("plan.pdf", pdf(&[page(101, ""), scan], "", "")).unwrap();
    let said = model.report().with_code(Code::RoomDropped).map(ToString::to_string);
    assert_eq!(said.filter(|text| text.contains("page 2 is left out")).count(), 1);
}

/// A web map, in metres, with `inside(i, x)` in each office. At 1:100 it is 240 mm wide.
fn map(inside: impl Fn(u32, f64) -> [String; 2]) -> String {
    let office = |i: u32| {
        let x = 4.0 * f64::from(i);
        let [attributes, after] = inside(i, x);
        format!(r#"<rect x="{x}" y="1" width="4" height="4" fill="pink" {attributes}/>{after}"#)
    };
    format!(
        r#"<svg xmlns="http://www.w3.org/2000/svg" width="260mm" height="80mm" viewBox="-1 0 26 8">{}
        <rect y="5" width="24" height="2" fill="pink" {}/></svg>"#,
        String::from_iter((0..6).map(office)),
        inside(6, 0.0)[0]
    )
}

fn at_scale() -> Options {
    options(|o| o.drawing_scale = Some("1:100".into()))
}

fn named_map() -> String {
    map(|i, x| match i {
        0 => [
            r#"id="a1""#.into(),
            format!(r#"<text x="{}" y="3" font-size=".4">Shop &amp; Bar</text>"#, x + 0.5),
        ],
        1 => [r#"id="rect12" aria-label="Library""#.into(), String::new()],
        _ => [format!(r#"id="B{i}0""#), String::new()],
    })
}

#[test]
fn shapes_are_named_by_their_text_label_or_id() {
    let model = files(&at_scale(), &[("map.svg", named_map())]).unwrap();
    assert_is_plan(&model, 0);
    assert_eq!(names(&model), ["B20", "B30", "B40", "B50", "B60", "Library", "Shop & Bar"]);
    assert_fails(bytes("map.svg", named_map()), "Set --drawing-scale");
}

pub fn with_outlined_text() -> Model {
    let letter = |x: f64, y: f64| format!(r#"<circle cx="{x}" cy="{y}" r="0.15"/>"#);
    // Only some of the shapes have a line round them.
    let line = |i: u32| if i < 5 { r#"stroke="black" stroke-width=".02""# } else { "" }.to_owned();
    let map =
        map(|i, x| [line(i), letter(x + 2.0, 3.0) + &letter(9.0, 6.0).repeat((i == 0).into())]);
    let outline = r#"<rect y="1" width="24" height="6" fill="none" stroke="black" stroke-width=".02"/><rect x="0""#;
    files(&at_scale(), &[("map.svg", map.replacen(r#"<rect x="0""#, outline, 1))]).unwrap()
}

#[test]
fn text_as_outlines_gives_unnamed_rooms_and_one_warning() {
    let model = with_outlined_text();
    assert_is_plan(&model, 0);
    assert_eq!(reported(&model, Code::NoText).len(), 1);
}

#[test]
fn an_svg_that_cannot_be_read_is_refused_with_the_cause() {
    let svg = |content: &str| format!(r#"<svg xmlns="http://www.w3.org/2000/svg">{content}</svg>"#);
    for (content, cause) in [
        (svg(&"<g>".repeat(200)), "nested more than 128 deep"),
        (svg("\n<g>"), "not well formed"),
        (svg(r#"<image href="plan.png" width="9" height="9"/>"#), "an image, such as a scan"),
        (written(&read(page(101, "")), Format::Svg), "a picture that roomgraph drew"),
    ] {
        assert_fails(bytes("plan.svg", content), cause);
    }
}

#[test]
fn a_folder_is_read_for_its_prints_only_if_it_has_no_other_source() {
    let (print, model) = (pdf(&[page(101, "")], "", ""), plan([room("a", [0., 0., 4., 4.])]));
    let [output, picture] = [gml(&model), written(&model, Format::Svg)].map(String::into_bytes);
    let again = folder(&[("a.pdf", &print), ("a.gml", &output), ("a.svg", &picture)]);
    assert_is_plan(&again.unwrap(), 6);
    let source = rectangle([0., 0., 4., 4.]).into_bytes();
    let beside = folder(&[("a.pdf", &print), ("b.geojson", &source)]).unwrap();
    assert_eq!(rows(&beside, "cell").len(), 1);
}
