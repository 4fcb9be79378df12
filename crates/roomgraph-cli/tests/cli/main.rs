//! Tests of the `roomgraph` command as a shell or a Makefile meets it.

mod analyse;
mod batch;
mod changes;
mod check;
mod convert;
mod corrections_beside;
mod data_loss;
mod failures;
mod locate;
mod pipes;
#[cfg(unix)]
mod released;
mod route;
mod view;

use assert_cmd::Command;
use std::fs;
use tempfile::TempDir;

const CLINIC: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/../../testdata/clinic.geojson");

/// A folder to run in, with the sample as `clinic.geojson`.
struct Folder(TempDir);

struct Run {
    status: i32,
    stdout: String,
    stderr: String,
}

impl Folder {
    fn new() -> Self {
        let folder = Self(TempDir::new().unwrap());
        folder.write("clinic.geojson", &fs::read_to_string(CLINIC).unwrap());
        folder
    }

    fn write(&self, name: &str, content: &str) {
        let path = self.0.path().join(name);
        fs::create_dir_all(path.parent().unwrap()).unwrap();
        fs::write(path, content).unwrap();
    }

    fn read(&self, name: &str) -> String {
        fs::read_to_string(self.0.path().join(name)).unwrap()
    }

    fn names(&self) -> Vec<String> {
        self.names_in(".")
    }

    fn names_in(&self, folder: &str) -> Vec<String> {
        let entries = fs::read_dir(self.0.path().join(folder)).unwrap();
        let mut names: Vec<_> =
            entries.map(|e| e.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    /// Runs the command with the words of `line` as its arguments.
    fn run(&self, line: &str) -> Run {
        let mut command = Command::new(env!("CARGO_BIN_EXE_roomgraph"));
        let output = command.current_dir(self.0.path()).args(line.split(' ')).output().unwrap();
        let [stdout, stderr] =
            [output.stdout, output.stderr].map(|s| String::from_utf8(s).unwrap());
        Run { status: output.status.code().unwrap(), stdout, stderr }
    }

    fn json(&self, line: &str) -> serde_json::Value {
        serde_json::from_str(&self.run(line).stdout).unwrap()
    }
}
