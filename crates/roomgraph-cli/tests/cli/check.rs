//! `roomgraph check`, and `convert --check`.

use crate::Folder;

#[test]
fn the_status_tells_the_verdict() {
    let folder = Folder::new();
    assert_eq!(folder.run("convert clinic.geojson --check -o a.gml -o a.json.gz").status, 0);
    let run = folder.run("check a.json.gz");
    assert_eq!(
        (run.status, &*run.stdout),
        (0, "a.json.gz: IndoorJSON with 47 cells, 47 nodes and 47 edges: valid\n")
    );

    folder.write("b.gml", &folder.read("a.gml").replacen("#L1N1\"", "#gone\"", 1));
    let run = folder.run("check b.gml");
    assert!(
        run.status == 1 && run.stdout.starts_with("fault[dangling-link]: line 5: C1 links"),
        "{}",
        run.stdout
    );
    assert_eq!(
        folder.json("check b.gml --json")["faults"][0]["ids"],
        serde_json::json!(["C1", "gone"])
    );
    assert!(folder.run("check clinic.geojson").stderr.contains("neither IndoorGML nor IndoorJSON"));
}

#[test]
fn a_model_with_a_fault_is_not_written() {
    let folder = Folder::new();
    folder.run("convert clinic.geojson -o a.gml");
    let (file, ends) = (folder.read("a.gml"), "<core:connects xlink:href=\"#L1N2\"/>");
    // The edge now leaps to a room on the floor above.
    folder.write("leap.gml", &file.replacen(ends, &ends.replace("N2", "N20"), 1));
    let run = folder.run("convert leap.gml --check -o b.gml");
    assert!(run.status == 1 && run.stderr.contains("fault[cells-apart]"), "{}", run.stderr);
    assert!(!folder.names().contains(&"b.gml".to_owned()));
}
