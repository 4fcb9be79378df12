//! No output replaces an input, or is taken for one.

use crate::Folder;
use std::fs::File;
use std::process::Command;

const VENUE: &str = "[placement]\nreference-point = '0,0=8.43,49.09'\n[imdf]\nname = 'Clinic'\n\
    category = 'healthcarefacility'\naddress = 'Street 1'\nlocality = 'Town'\nprovince = 'DE-BW'\ncountry = 'DE'\n";

fn with_plans() -> Folder {
    let folder = Folder::new();
    folder.write("plans/a.geojson", &folder.read("clinic.geojson"));
    folder
}

fn command(folder: &Folder, line: &str) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_roomgraph"));
    command.current_dir(folder.0.path()).args(line.split(' '));
    command
}

#[test]
fn no_output_replaces_a_file_that_is_read() {
    let cases = [
        ("convert plans -o new.gml -o", "plans/a.geojson"),
        ("convert plans --explain pictures -o", "plans/a.geojson"),
        ("convert plans -o new.gml --report", "plans/../plans/a.geojson"),
        ("convert clinic.geojson --layer z=plans -o", "plans/a.geojson"),
        ("convert clinic.geojson --previous plans/a.geojson -o", "plans/a.geojson"),
        ("convert clinic.geojson -o new.gml --report", "clinic.corrections.toml"),
        ("analyse plans -o", "plans/a.geojson"),
        ("route plans --from Meeting --to exit -o", "plans/a.geojson"),
        ("matrix plans --report", "plans/a.geojson"),
        ("matrix clinic.geojson --from @places.csv -o", "places.csv"),
        ("info odd -o", "odd/a.svg"),
        ("diff clinic.geojson html -o", "html/a.html"),
        ("locate gml --room Meeting -o", "gml/a.gml"),
    ];
    for (line, target) in cases {
        let folder = with_plans();
        let is_plan = !target.ends_with("toml");
        let content = if is_plan { folder.read("clinic.geojson") } else { "# none yet".to_owned() };
        folder.write(target, &content);
        let (names, run) = (folder.names(), folder.run(&format!("{line} {target}")));
        assert!(run.stderr.contains("it is read as an input"), "{line}: {}", run.stderr);
        assert_eq!(
            (run.status, folder.read(target), folder.names()),
            (2, content, names),
            "{line}"
        );
    }
}

#[test]
fn the_file_behind_stdin_is_not_replaced() {
    let folder = Folder::new();
    let plan = File::open(folder.0.path().join("clinic.geojson")).unwrap();
    let run = command(&folder, "convert - -o clinic.geojson").stdin(plan).output().unwrap();
    assert_eq!(run.status.code(), Some(2));
}

#[test]
fn the_library_saves_over_no_input() {
    let folder = with_plans();
    let (plans, options) = (folder.0.path().join("plans"), Default::default());
    let (model, source) = (roomgraph::convert(&plans).unwrap(), plans.join("a.geojson"));
    let results = [
        model.save(&source),
        model.route("Meeting", "exit", &options).unwrap().save(&source),
        model.analyse(&options).unwrap().save(&source),
    ];
    assert_eq!(
        results.map(|result| result.unwrap_err().kind()),
        [roomgraph::ErrorKind::Options; 3]
    );
    assert_eq!(folder.read("plans/a.geojson"), folder.read("clinic.geojson"));
}

#[test]
fn an_earlier_output_may_be_the_previous_and_be_replaced() {
    let folder = Folder::new();
    folder.run("convert clinic.geojson -o net.gpkg");
    assert_eq!(folder.run("convert clinic.geojson --previous net.gpkg -o net.gpkg").status, 0);
}

#[test]
fn outputs_in_an_input_folder_are_not_read_and_are_replaced() {
    let folder = with_plans();
    folder.write("venue.toml", VENUE);
    let expected = folder.run("convert plans").stdout;
    let lines = [
        "convert plans -o plans/m.gml -o plans/m.json -o plans/m.geojson -o plans/m.csv",
        "convert plans --indoorgml 2.0 -o plans/n.gml.gz -o plans/n.geojson.gz -o plans/n.gpkg -o plans/o.gpkg.gz",
        "convert plans --config venue.toml -o plans/v.imdf.zip --report plans/report.json",
        "analyse plans -o plans/e.geojson -o plans/e.gpkg -o plans/e.json -o plans/e.csv",
        "route plans --from Meeting --to exit -o plans/r.geojson -o plans/r.gml -o plans/r.json",
        "locate plans --room Meeting -o plans/l.gml",
    ];
    for line in lines.iter().chain(&lines) {
        let run = folder.run(line);
        assert_eq!(run.status, 0, "{line}: {}", run.stderr);
    }
    let model = roomgraph::convert(folder.0.path().join("plans")).unwrap();
    assert_eq!(
        model.files_read(),
        ["plans", "plans/a.geojson"].map(|name| folder.0.path().join(name))
    );
    assert_eq!(folder.run("convert plans").stdout, expected);
}

#[test]
fn stdout_may_be_redirected_into_the_input_folder() {
    let folder = with_plans();
    let out = File::create(folder.0.path().join("plans/out.gml")).unwrap();
    assert_eq!(folder.run("convert plans").status, 1);
    assert!(command(&folder, "convert plans -q").stdout(out).status().unwrap().success());
}
