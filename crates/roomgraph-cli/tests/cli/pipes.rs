//! What a shell or a Makefile relies on: pipes, packed files, depfiles, a full disk, and help.

use crate::{CLINIC, Folder};
use std::io::Read;
use std::process::{Command, Stdio};

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_roomgraph"));
    command.args(arguments).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

#[test]
fn it_reads_stdin_and_writes_gzip() {
    let folder = Folder::new();
    let packed = folder.0.path().join("a.gml.gz");
    let run = command(&["convert", "-", "-o", "-", "-o", packed.to_str().unwrap()])
        .stdin(std::fs::File::open(CLINIC).unwrap())
        .output()
        .unwrap();
    let mut unpacked = Vec::new();
    flate2::read::GzDecoder::new(std::fs::File::open(packed).unwrap())
        .read_to_end(&mut unpacked)
        .unwrap();
    assert!(unpacked == run.stdout && unpacked.ends_with(b"</core:IndoorFeatures>\n"));
}

#[test]
fn a_closed_pipe_ends_it_quietly() {
    let mut child = command(&["convert", CLINIC, "--walls", "thick"]).spawn().unwrap();
    drop(child.stdout.take());
    let run = child.wait_with_output().unwrap();
    assert_eq!((run.status.code(), run.stderr), (Some(0), Vec::new()));
}

#[cfg(target_os = "linux")]
#[test]
fn a_full_disk_is_an_error_that_leaves_the_old_output() {
    let folder = Folder::new();
    folder.write("a.gml", "old");
    let run = folder.run("convert clinic.geojson -o a.gml -o /dev/full");
    assert_eq!(
        (run.status, &*run.stderr),
        (1, "error: /dev/full: cannot be written: the disk is full\n")
    );

    // Here the file itself stops growing halfway.
    let script = format!(
        "trap '' XFSZ; ulimit -f 16; exec {} convert clinic.geojson -o a.gml",
        env!("CARGO_BIN_EXE_roomgraph")
    );
    let run =
        Command::new("sh").args(["-c", &script]).current_dir(folder.0.path()).output().unwrap();
    assert!(String::from_utf8(run.stderr).unwrap().starts_with("error: a.gml: cannot be written"));
    assert_eq!((folder.read("a.gml"), folder.names().len()), ("old".to_owned(), 2));
}

#[test]
fn the_depfile_names_every_file_that_was_read() {
    let folder = Folder::new();
    folder.write(
        "my #zones$.json",
        r#"{"type":"Polygon","coordinates":[[[0,0],[4,0],[4,4],[0,4]]]}"#,
    );
    folder.write("c.toml", "layer = ['z=my #zones$.json']");
    folder.run("convert clinic.geojson --config c.toml -o a.gml -o a.svg --depfile a.d");
    let (rule, zones) = (folder.read("a.d"), r"my\ \#zones$$.json");
    assert_eq!(
        rule.replace("\\\n  ", ""),
        format!("a.gml a.svg: clinic.geojson {zones} c.toml\nclinic.geojson:\n{zones}:\nc.toml:\n")
    );
}

#[test]
fn completions_and_the_man_page_know_every_command() {
    let folder = Folder::new();
    assert!(folder.run("completions bash").stdout.contains("--split-buildings"));
    let page = folder.run("man").stdout;
    assert!(page.contains(".SH \"ROOMGRAPH BATCH\"") && page.contains(r"\-\-depfile"));
    assert_eq!(page.matches(r"\-\-max\-wall").count(), 1);
}

#[cfg(unix)]
#[test]
fn no_part_file_outlasts_an_interrupt_or_the_run_after_a_kill() {
    use std::os::unix::process::ExitStatusExt;
    let folder = Folder::new();
    // Nobody reads its stdout, so it waits there with its file begun.
    let begin = || {
        let mut command =
            command(&["convert", CLINIC, "--walls", "thick", "-o", "a.gml", "-o", "-"]);
        let mut child = command.current_dir(folder.0.path()).spawn().unwrap();
        child.stdout.as_mut().unwrap().read_exact(&mut [0]).unwrap();
        child
    };
    let end = |mut child: std::process::Child, signal: &str| {
        Command::new("sh")
            .args(["-c", &format!("kill -{signal} {}", child.id())])
            .status()
            .unwrap();
        (child.wait().unwrap().signal(), folder.names().len())
    };
    assert_eq!(end(begin(), "INT"), (Some(2), 1));
    let running = begin();
    assert_eq!(
        (folder.run("convert clinic.geojson -o a.gml").status, folder.names().len()),
        (0, 3)
    );
    assert_eq!(end(running, "KILL"), (Some(9), 3));
    folder.run("convert clinic.geojson -o a.gml");
    assert_eq!(folder.names(), ["a.gml", "clinic.geojson"]);
}

#[test]
fn help_lists_the_options_of_the_command_before_the_shared_ones() {
    let help = Folder::new().run("route --help").stdout;
    let (first, shared) = help.split_once("\nInput:").unwrap();
    assert!(["--from <", "--closed <", "--profile <"].iter().all(|flag| first.contains(flag)));
    assert!(["--config <", "--jobs <", "--crs <"].iter().all(|flag| shared.contains(flag)));
}
