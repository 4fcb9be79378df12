//! The ways in which IFC states the shape of a room, and the ways in which that goes wrong.

use crate::support::step::*;
use crate::support::{assert_near, cell, files, gml, options, reported, text, texts};
use roomgraph::{Code, Model, Options};
use std::f64::consts::PI;

const A: [f64; 4] = [0., 0., 4., 4.];

fn room(items: &str) -> String {
    product("SPACE", "a", items, "$")
}

#[track_caller]
fn assert_volume(items: &str, expected: f64) {
    let model = text(&ifc(&[&room(items)]));
    assert_near(cell(&model, "a").volume(), expected, expected / 100.0);
    assert_eq!(reported(&model, Code::SolidClosed), [""; 0]);
}

/// The least and greatest x and y of room `a`, to the centimetre.
fn extent(model: &Model) -> [f64; 4] {
    let ring = &cell(model, "a").outline()[0];
    let pick = |i: usize, f: fn(f64, f64) -> f64| ring.iter().map(|p| p[i]).reduce(f).unwrap();
    [pick(0, f64::min), pick(1, f64::min), pick(0, f64::max), pick(1, f64::max)]
        .map(|v| (v * 100.0).round() / 100.0)
}

fn composite(curves: &[&str]) -> String {
    let segment = |curve: &&str| format!("{{COMPOSITECURVESEGMENT(.CONTINUOUS.,.T.,{curve})}}");
    within(&format!("{{COMPOSITECURVE(({}),.F.)}}", listed(curves.iter().map(segment))))
}

fn arc(from: &str, to: &str, sense: &str) -> String {
    format!("{{TRIMMEDCURVE({{CIRCLE({},2)}},({from}),({to}),{sense},$)}}", at([0.; 3]))
}

#[test]
fn profiles_have_their_areas() {
    let (chord, angle) = (polyline(&[[0., 2.], [0., 0.], [2., 0.]]), "IFCPARAMETERVALUE");
    let list = "{CARTESIANPOINTLIST2D(((-2,0),(2,0),(0,2)))}";
    let spline = format!(
        "{{RATIONALBSPLINECURVEWITHKNOTS(2,({}),$,$,$,(3,3),(0,1),$,(1,0.70711,1))}}",
        listed([[2., 0.], [2., 2.], [0., 2.]].map(|p| point(&p)))
    );
    let holed = format!("{},({})", outline(A), outline([1., 1., 2., 2.]));
    for (profile, area) in [
        ("{RECTANGLEPROFILEDEF(.AREA.,$,$,4,3)}".to_owned(), 12.0),
        ("{CIRCLEPROFILEDEF(.AREA.,$,$,2)}".to_owned(), 4.0 * PI),
        ("{ELLIPSEPROFILEDEF(.AREA.,$,$,3,2)}".to_owned(), 6.0 * PI),
        ("{TRAPEZIUMPROFILEDEF(.AREA.,$,$,4,2,3,1)}".to_owned(), 9.0),
        ("{LSHAPEPROFILEDEF(.AREA.,$,$,5,4,2)}".to_owned(), 14.0),
        (format!("{{ARBITRARYPROFILEDEFWITHVOIDS(.AREA.,$,{holed})}}"), 15.0),
        (
            within(&format!(
                "{{INDEXEDPOLYCURVE({list},(IFCLINEINDEX((1,2)),IFCARCINDEX((2,3,1))))}}"
            )),
            2.0 * PI,
        ),
        (
            composite(&[&chord, &arc(&format!("{angle}(0)"), &format!("{angle}(1.5708)"), ".T.")]),
            PI,
        ),
        (
            composite(&[&chord, &arc(&format!("{angle}(0)"), &format!("{angle}(90)"), ".F.")]),
            3.0 * PI,
        ),
        (composite(&[&chord, &arc(&point(&[0., 2.]), &point(&[2., 0.]), ".F.")]), PI),
        (composite(&[&chord, &spline]), PI),
    ] {
        assert_volume(&extrusion(&profile, 0., 2.), 2.0 * area);
    }
}

#[test]
fn breps_shells_and_face_sets_are_solids() {
    let corners =
        [0, 1, 2, 3, 4, 5, 6, 7].map(|i| [i & 1, i >> 1 & 1, i >> 2].map(|v| 3. * v as f64));
    let quads =
        [[0, 2, 3, 1], [4, 5, 7, 6], [0, 1, 5, 4], [1, 3, 7, 5], [3, 2, 6, 7], [2, 0, 4, 6]];
    let faces = |write: &dyn Fn([usize; 4]) -> String| listed(quads.map(write));
    let flat = faces(&|quad| {
        let points = listed(quad.map(|i| point(&corners[i])));
        format!("{{FACE(({{FACEOUTERBOUND({{POLYLOOP(({points}))}},.T.)}}))}}")
    });
    let advanced = faces(&|quad| {
        let vertex = |k: usize| format!("{{VERTEXPOINT({})}}", point(&corners[quad[k % 4]]));
        let edge = |k| format!("{{EDGECURVE({},{},{{LINE($,$)}},.T.)}}", vertex(k + 1), vertex(k));
        let edges = listed((0..4).map(|k| format!("{{ORIENTEDEDGE(*,*,{},.F.)}}", edge(k))));
        format!("{{ADVANCEDFACE(({{FACEBOUND({{EDGELOOP(({edges}))}},.T.)}}),$,.T.)}}")
    });
    let list = listed(corners.map(|[x, y, z]| format!("({x},{y},{z})")));
    let list = format!("{{CARTESIANPOINTLIST3D(({list}))}}");
    let polygons = faces(&|q| {
        format!("{{INDEXEDPOLYGONALFACE(({}))}}", listed(q.map(|i| (i + 1).to_string())))
    });
    let triangles = faces(&|q| {
        let [a, b, c, d] = q.map(|i| 8 - i);
        format!("({a},{b},{c}),({a},{c},{d})")
    });
    for item in [
        format!("{{FACETEDBREP({{CLOSEDSHELL(({flat}))}})}}"),
        format!("{{SHELLBASEDSURFACEMODEL(({{OPENSHELL(({flat}))}}))}}"),
        format!("{{FACEBASEDSURFACEMODEL(({{CONNECTEDFACESET(({flat}))}}))}}"),
        format!("{{ADVANCEDBREP({{CLOSEDSHELL(({advanced}))}})}}"),
        format!("{{POLYGONALFACESET({list},.T.,({polygons}),$)}}"),
        format!("{{TRIANGULATEDFACESET({list},$,.T.,({triangles}),(8,7,6,5,4,3,2,1))}}"),
    ] {
        assert_volume(&item, 27.0);
    }
}

#[test]
fn cuts_and_unions_are_worked_out() {
    let (body, other) = (cuboid(A, 0., 4.), cuboid([2., 0., 6., 4.], 0., 4.));
    let plane = |normal: &str| {
        format!(
            "{{PLANE({{AXIS2PLACEMENT3D({},{{DIRECTION(({normal}))}},$)}})}}",
            point(&[1., 0., 4.])
        )
    };
    let half = |normal: &str, flag: &str| format!("{{HALFSPACESOLID({},{flag})}}", plane(normal));
    let bound = format!("{},{}", at([0.; 3]), outline([0., -1., 2., 5.]));
    for (operator, operand, volume) in [
        ("DIFFERENCE", half("0,1,2", ".F."), 48.0),
        ("DIFFERENCE", half("0,-1,-2", ".T."), 48.0),
        ("DIFFERENCE", half("1,0,0", ".F."), 16.0),
        (
            "DIFFERENCE",
            format!("{{POLYGONALBOUNDEDHALFSPACE({},.F.,{bound})}}", plane("0,1,2")),
            56.0,
        ),
        ("DIFFERENCE", cuboid([3., 0., 6., 4.], 0., 4.), 48.0),
        ("INTERSECTION", other.clone(), 32.0),
        ("UNION", other.clone(), 96.0),
    ] {
        assert_volume(&format!("{{BOOLEANRESULT(.{operator}.,{body},{operand})}}"), volume);
    }
    assert_volume(&format!("{body},{other}"), 96.0);
}

#[test]
fn units_become_metres() {
    let unit = |name: &str, factor: f64, of: &str| {
        let measure = format!("{{MEASUREWITHUNIT(IFCRATIOMEASURE({factor}),{of})}}");
        format!("{{CONVERSIONBASEDUNIT($,.LENGTHUNIT.,'{name}',{measure})}}")
    };
    let input = |unit: &str, metres: f64| {
        ifc_in(unit, &[&room(&cuboid(A.map(|v| v / metres), 0., 2.5 / metres))])
    };
    for (unit, metres) in [
        ("{SIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)}".to_owned(), 0.001),
        (unit("FOOT", 0.3048, METRE), 0.3048),
        (unit("hand", 4.0, &unit("Zoll", 0.0254, METRE)), 0.1016),
    ] {
        assert_near(cell(&text(&input(&unit, metres)), "a").volume(), 40.0, 0.01);
    }
    let told = options(|o| o.units = "mm".parse().ok());
    assert_eq!(extent(&files(&told, &[("in", input(METRE, 0.001))]).unwrap()), A);
}

#[test]
fn placements_and_mapped_items_add_up() {
    let (x, y) = ("{DIRECTION((1,0,0))}", "{DIRECTION((0,1,0))}");
    let turned =
        format!("{{LOCALPLACEMENT($,{{AXIS2PLACEMENT3D({},{UP},{y})}})}}", point(&[10., 0., 0.]));
    let placement = format!("{{LOCALPLACEMENT({turned},{})}}", at([1., 0., 0.]));
    let map = format!(
        "{{REPRESENTATIONMAP({},{})}}",
        at([0.; 3]),
        representation("Body", &cuboid(A, 0., 2.5))
    );
    let origin = point(&[0., 1., 0.]);
    let mirror = format!(
        "{{CARTESIANTRANSFORMATIONOPERATOR3DNONUNIFORM({x},{{DIRECTION((0,-1,0))}},{origin},2,$,1,1)}}"
    );
    let body = shape("Body", &format!("{{MAPPEDITEM({map},{mirror})}}"));
    let model = text(&ifc(&[&format!("{{SPACE('a',$,$,$,$,{placement},{body})}}")]));
    assert_eq!(extent(&model), [9., 1., 13., 9.]);
}

#[test]
fn the_unset_axes_of_an_operator_follow_the_schema() {
    let (west, north) = ("{DIRECTION((-1,0,0))}", "{DIRECTION((0,1,0))}");
    let (origin, corners) = (point(&[0.; 3]), [0., 0., 4., 3.]);
    let map =
        format!("{{REPRESENTATIONMAP($,{})}}", representation("Body", &cuboid(corners, 0., 2.5)));
    let mapped = |first| {
        format!(
            "{{MAPPEDITEM({map},{{CARTESIANTRANSFORMATIONOPERATOR3D({first},$,{origin},$,$)}})}}"
        )
    };
    let derived = |first, second| {
        let operator =
            format!("{{CARTESIANTRANSFORMATIONOPERATOR2D({first},{second},{origin},$)}}");
        let parent = within(&outline(corners));
        extrusion(&format!("{{DERIVEDPROFILEDEF(.AREA.,$,{parent},{operator},$)}}"), 0., 2.5)
    };
    for (item, expected) in [
        (mapped(west), [-4., 0., 0., 3.]),
        (mapped(north), [-3., 0., 0., 4.]),
        (derived(west, "$"), [-4., -3., 0., 0.]),
        (derived("$", west), [-3., 0., 0., 4.]),
    ] {
        assert_eq!(extent(&text(&ifc(&[&room(&item)]))), expected);
    }
}

#[test]
fn a_trapezium_lies_about_the_middle_of_its_box() {
    for sizes in ["4,8,4,0", "4,2,4,-4", "8,2,4,1"] {
        let item = extrusion(&format!("{{TRAPEZIUMPROFILEDEF(.AREA.,$,$,{sizes})}}"), 0., 2.5);
        assert_eq!(extent(&text(&ifc(&[&room(&item)]))), [-4., -2., 4., 2.]);
    }
}

#[test]
fn a_map_conversion_places_the_building_whichever_way_it_states_its_units() {
    for (unit, east, scale) in
        [(METRE, 5e5, "0.001"), (METRE, 5e5, "$"), ("$", 5e8, "1"), ("$", 5e5, "1")]
    {
        let crs = format!("{{PROJECTEDCRS('EPSG:25832',$,$,$,$,$,{unit})}}");
        let map = format!("{{MAPCONVERSION($,{crs},{east},{},0,0,1,{scale})}}", 10.0 * east);
        let room = room(&cuboid([0., 0., 4000., 3000.], 0., 2500.));
        let model = text(&ifc_in("{SIUNIT(*,.LENGTHUNIT.,.MILLI.,.METRE.)}", &[&map, &room]));
        assert_eq!(extent(&model), [499_997., 5e6, 5e5, 5_000_004.]);
        assert!(gml(&model).contains("25832"));
    }
}

fn placed_in(units: &str, size: f64, placing: &[&str]) -> Model {
    let room = room(&cuboid([0., 0., 8. * size, 5. * size], 0., 2.5 * size));
    text(&ifc_in(units, &[placing, &[&room]].concat()))
}

fn target(code: u32) -> String {
    format!("{{PROJECTEDCRS('EPSG:{code}',$,$,$,$,$,$)}}")
}

#[test]
fn a_building_keeps_its_size_on_a_map_that_stretches() {
    for scale in ["2", "$"] {
        let map = format!("{{MAPCONVERSION($,{},1196000,8400000,0,1,0,{scale})}}", target(3857));
        let model = placed_in(METRE, 1., &[&map]);
        assert_eq!(model.cells().next().unwrap().area().round(), 40.);
        assert_eq!(extent(&model).map(f64::round), [1_196_000., 84e5, 1_196_016., 8_400_010.]);
    }
}

#[test]
fn a_scale_or_the_area_of_use_tells_the_unit_of_a_map_that_states_none() {
    let foot = "{CONVERSIONBASEDUNIT(*,.LENGTHUNIT.,'foot',$)}";
    for scale in ["0.3048", "$"] {
        let map = format!("{{MAPCONVERSION($,{},500000,5000000,0,1,0,{scale})}}", target(25832));
        assert_eq!(
            extent(&placed_in(foot, 1. / 0.3048, &[&map])),
            [5e5, 5e6, 500_008., 5_000_005.]
        );
    }
}

#[test]
fn the_world_coordinate_system_is_the_point_that_a_shift_refers_to_or_else_the_shift() {
    let context =
        format!("{{GEOMETRICREPRESENTATIONCONTEXT($,'Model',3,$,{},$)}}", at([100., 20., 0.]));
    let shift = format!(
        "{{RIGIDOPERATION($,{},IFCLENGTHMEASURE(500000),IFCLENGTHMEASURE(5000000),$)}}",
        target(25832)
    );
    assert_eq!(extent(&placed_in(METRE, 1., &[&shift]))[..2], [5e5, 5e6]);
    assert_eq!(extent(&placed_in(METRE, 1., &[&context, &shift]))[..2], [499_900., 4_999_980.]);
    assert_eq!(extent(&placed_in(METRE, 1., &[&context])), [100., 20., 108., 25.]);
}

#[test]
fn a_product_may_stand_at_a_crossing_of_a_grid() {
    let axis = |id, ends: [[f64; 2]; 2]| format!("#{id}=GRIDAXIS($,{},.T.)", polyline(&ends));
    let (north, east) = (axis(1, [[10., 0.], [10., 1.]]), axis(2, [[0., 20.], [50., 20.]]));
    let grid =
        format!("{{GRID('g',$,$,$,$,{{LOCALPLACEMENT($,{})}},$,(#1),(#2),$)}}", at([100., 0., 0.]));
    let body = shape("Body", &cuboid([0., 0., 8., 5.], 0., 2.5));
    let (crossing, x) = ("{VIRTUALGRIDINTERSECTION((#1,#2),(1,2))}", "{DIRECTION((1,0))}");
    for (attributes, expected) in [
        (format!("{crossing},$"), [104., 22., 109., 30.]),
        (format!("$,{crossing},{x}"), [109., 22., 117., 27.]),
    ] {
        let space = format!("{{SPACE('a',$,$,$,$,{{GRIDPLACEMENT({attributes})}},{body})}}");
        assert_eq!(extent(&text(&ifc(&[&north, &east, &grid, &space]))), expected);
    }
}

#[test]
fn property_sets_stand_in_for_a_map_conversion() {
    let set = |name: &str, values: &[(&str, &str)]| {
        let value =
            |(name, value): &(_, _)| format!("{{PROPERTYSINGLEVALUE('{name}',$,{value},$)}}");
        format!("{{PROPERTYSET('s',$,'{name}',$,({}))}}", listed(values.iter().map(value)))
    };
    for (unit, east, north) in [("METRE", "5.E5", "5.E6"), ("millimeter", "5.E8", "5.E9")] {
        let (east, north) = (format!("IFCLENGTHMEASURE({east})"), format!("IFCREAL({north})"));
        let turn = [("XAxisAbscissa", "IFCREAL(0.)"), ("XAxisOrdinate", "IFCREAL(1.)")];
        let values = [turn, [("Eastings", &east), ("Northings", &north)]].concat();
        let unit = format!("IFCIDENTIFIER('{unit}')");
        let crs =
            set("EPset_ProjectedCRS", &[("Name", "IFCLABEL('EPSG:25832')"), ("MapUnit", &unit)]);
        let room = room(&cuboid([0., 0., 4., 3.], 0., 2.5));
        let model = text(&ifc(&[&set("ePSet_MapConversion", &values), &crs, &room]));
        assert_eq!(extent(&model), [499_997., 5e6, 5e5, 5_000_004.]);
        assert!(gml(&model).contains("25832"));
    }
}

#[test]
fn a_profile_that_turns_about_an_axis_is_a_solid() {
    let upright =
        format!("{{AXIS2PLACEMENT3D({},{{DIRECTION((0,-1,0))}},$)}}", point(&[0., 0., 0.]));
    let axis = format!("{{AXIS1PLACEMENT({},{{DIRECTION((0,1,0))}})}}", point(&[1., 0., 0.]));
    let revolved = |corners: [f64; 4], angle: f64| {
        format!("{{REVOLVEDAREASOLID({},{upright},{axis},{angle})}}", within(&outline(corners)))
    };
    assert_volume(&revolved([1., 0., 6., 3.], 2.0 * PI), 75.0 * PI);
    let bend = revolved([5., 0., 7., 3.], PI / 2.0);
    assert_volume(&bend, 15.0 * PI);
    assert_eq!(extent(&text(&ifc(&[&room(&bend)]))), [1., 0., 7., 6.]);
}

#[test]
fn a_footprint_is_extruded() {
    let curves = format!("{{GEOMETRICCURVESET(({},{}))}}", outline([1., 1., 2., 2.]), outline(A));
    let model = text(&ifc(&[&format!("{{SPACE('a',$,$,$,$,$,{})}}", shape("FootPrint", &curves))]));
    assert_near(cell(&model, "a").area(), 15.0, 0.01);
    assert_eq!(reported(&model, Code::Heights), ["a"]);
}

#[test]
fn a_broken_room_is_reported_with_its_cause_and_the_others_are_kept() {
    let operator = format!("{{CARTESIANTRANSFORMATIONOPERATOR3D($,$,{},$,$)}}", point(&[0.; 3]));
    let mapped = |items: &str| {
        format!("MAPPEDITEM({{REPRESENTATIONMAP($,{})}},{operator})", representation("Body", items))
    };
    let tripling = |item: &str| -> Vec<String> {
        let maps = (1..40).map(|i| format!("#{i}={}", mapped(&format!("#{0},#{0},#{0}", i + 1))));
        maps.chain([numbered(40, item)]).collect()
    };
    let sheet = "{CURVEBOUNDEDPLANE({PLANE($)},{CIRCLE($,200)},())}";
    let placed = format!("{{SPACE('a',$,$,$,$,#1,{})}}", shape("Body", &cuboid(A, 0., 2.)));
    for (room, more, cause) in [
        (room("#99"), vec![], "refers to #99, which is not in the file"),
        (room(&cuboid([0., 0., f64::NAN, 4.], 0., 2.)), vec![], "has the number NaN"),
        (room(&cuboid([0., 0., 1e12, 4.], 0., 2.)), vec![], "far out of range"),
        (room("{SWEPTDISKSOLID($)}"), vec![], "is not read"),
        (room("#1"), vec![format!("#1={}", mapped("#1"))], "holds itself"),
        (room("#1"), vec!["#1=BOOLEANRESULT(.UNION.,#1,#1)".to_owned()], "holds itself"),
        (room("#1"), tripling(sheet), "over 2000000 vertices"),
        (room("#1"), tripling(&cuboid(A, 0., 2.)), "over 500 Boolean operations"),
        (placed, vec!["#1=LOCALPLACEMENT(#1,$)".to_owned()], "placed relative to itself"),
    ] {
        let sound = space("b", [5., 0., 9., 4.], 0.);
        let parts = [&room, &sound].into_iter().chain(&more).map(String::as_str);
        let model = text(&ifc(&Vec::from_iter(parts)));
        assert_eq!(reported(&model, Code::RoomDropped), ["a"]);
        assert_eq!(model.cells().count(), 1);
        assert!(model.report().to_json().contains(cause), "{cause}");
    }
}

#[test]
fn a_file_that_is_cut_short_or_is_no_building_is_refused() {
    let whole = ifc(&[&space("a", A, 0.)]);
    let refusal = |input: &str| files(&Options::default(), &[("in", input)]).err().unwrap();
    for length in 20..whole.rfind("ENDSEC").unwrap() {
        assert!(refusal(&whole[..length]).file.is_some());
    }
    let cut = refusal(&whole[..whole.find("#101").unwrap() + 9]);
    assert_eq!((cut.place.unwrap().as_str(), cut.cause.contains("cut short")), ("line 7", true));
    assert!(refusal(&whole.replacen(".METRE.);", ".METRE.)", 1)).cause.contains("semicolon"));
    assert!(refusal(&whole.replace("IFC4", "AP214")).cause.contains("not IFC"));
    assert!(refusal(&ifc(&[])).cause.contains("no IfcSpace"));
    let door = element("DOOR", "d", [0., 0., 1., 0.1], 0., 2.);
    assert!(refusal(&ifc(&[&door])).cause.contains("with its rooms or spaces"));
}

#[test]
fn spelling_and_layout_make_no_difference() {
    let plain = ifc(&[&product("SPACE", "a", &cuboid(A, 0., 2.5), "'d''ann; (1) /* é */'")]);
    for input in [
        plain.to_lowercase(),
        plain.replace('\n', "\r"),
        plain.replace('\n', ""),
        plain.replace("d''ann", "d'ann").replace('é', r"\X2\00E9\X0\"),
        plain.replace(',', " /* it's #1=; */ ,\r\n").replace("=IFC", " = IFC"),
        format!("\u{feff}{plain}"),
    ] {
        assert!(texts(&gml(&text(&input)), "name").contains(&"d'ann; (1) /* é */".to_owned()));
    }
}
