//! `roomgraph view` answers its own page alone, and writes only the corrections file.

use crate::Folder;
use serde_json::json;
use std::io::{BufRead, BufReader, Read, Write};
use std::net::TcpStream;
use std::process::{Child, Command, Stdio};
use std::time::Duration;

/// The process, its host and port, and its secret.
struct Server(Child, String, String);

impl Server {
    fn start(folder: &Folder) -> Self {
        Self::start_with(folder, &[])
    }

    fn start_with(folder: &Folder, more: &[&str]) -> Self {
        let mut command = Command::new(env!("CARGO_BIN_EXE_roomgraph"));
        command
            .current_dir(folder.0.path())
            .args(["view", "-q", "-j1", "clinic.geojson"])
            .args(more);
        let (mut child, mut url) = (command.stdout(Stdio::piped()).spawn().unwrap(), String::new());
        BufReader::new(child.stdout.take().unwrap()).read_line(&mut url).unwrap();
        let ["http:", "", host, secret, "\n"] = Vec::from_iter(url.split('/'))[..] else {
            panic!("{url}")
        };
        Self(child, host.to_owned(), secret.to_owned())
    }

    /// `OWN` stands for its host and port, and `SECRET` for its secret.
    fn send(&self, text: &str) -> TcpStream {
        let mut stream = TcpStream::connect(&self.1).unwrap();
        stream.set_read_timeout(Some(Duration::from_secs(20))).unwrap();
        stream
            .write_all(text.replace("OWN", &self.1).replace("SECRET", &self.2).as_bytes())
            .unwrap();
        stream
    }

    /// The path of the request is taken to lie under the secret.
    fn ask(&self, request: &str, headers: &str, body: &str) -> (u16, String) {
        let (request, length) = (request.replacen('/', "/SECRET/", 1), body.len());
        answer(&self.send(&format!(
            "{request} HTTP/1.0\r\n{headers}\r\nContent-Length: {length}\r\n\r\n{body}"
        )))
    }

    fn change(&self, old: &str, new: &str) -> u16 {
        let body = json!({ "old": old, "new": new }).to_string();
        self.ask("POST /corrections", "Host: OWN\r\nOrigin: http://OWN", &body).0
    }
}

fn answer(mut stream: &TcpStream) -> (u16, String) {
    let mut answer = String::new();
    stream.read_to_string(&mut answer).unwrap();
    (answer[9..12].parse().unwrap(), answer)
}

impl Drop for Server {
    fn drop(&mut self) {
        _ = self.0.kill().and_then(|()| self.0.wait());
    }
}

const FIX: &str = "[[fix]]\nroom = 'Meeting'\nset.name = 'Board room'\n";

#[test]
fn another_origin_gets_no_answer() {
    let folder = Folder::new();
    let (server, body) = (Server::start(&folder), json!({ "old": "", "new": FIX }).to_string());
    assert!(server.1.starts_with("127.0.0.1:"));
    let foreign = [
        ("GET /", "Host: rooms.example"),
        ("GET /", "Host: OWN\r\nOrigin: http://rooms.example"),
        ("GET /", "Host: OWN\r\nSec-Fetch-Site: cross-site\r\nSec-Fetch-Dest: script"),
        ("POST /corrections", "Host: OWN"),
        ("POST /corrections", "Host: OWN\r\nOrigin: null"),
        ("POST /corrections", "Host: OWN\r\nOrigin: http://127.0.0.1:1"),
    ];
    assert_eq!(foreign.map(|(request, headers)| server.ask(request, headers, &body).0), [403; 6]);
    assert_eq!(server.ask("GET /clinic.geojson", "Host: OWN", "").0, 404);
    assert_eq!(folder.names(), ["clinic.geojson"]);
}

#[test]
fn only_a_change_that_applies_is_saved() {
    let folder = Folder::new();
    let server = Server::start(&folder);
    assert_eq!([server.change("", "[[fix]"), server.change("", "[[fix]]\nremove = 'x'")], [422; 2]);
    assert_eq!([server.change("", FIX), server.change("", FIX)], [200, 409]);
    assert_eq!(folder.names(), ["clinic.corrections.toml", "clinic.geojson"]);
    assert_eq!(folder.read("clinic.corrections.toml"), FIX);
    folder.write("clinic.corrections.toml", &FIX.replace("Board", "Band"));
    assert!(server.ask("GET /", "Host: OWN", "").1.contains(r#""name":"Band room""#));
}

#[test]
fn nothing_is_answered_without_the_secret() {
    let folder = Folder::new();
    let (server, other) = (Server::start(&folder), Server::start(&folder));
    assert!(server.2.len() == 32 && server.2 != other.2);
    let requests =
        ["GET /", "POST /corrections", "GET //", &format!("GET /{}/", other.2), "GET /SECRET0/"];
    let status = |request| {
        answer(
            &server.send(&format!("{request} HTTP/1.1\r\nHost: OWN\r\nOrigin: http://OWN\r\n\r\n")),
        )
        .0
    };
    assert_eq!(requests.map(status), [403; 5]);
    assert!(server.ask("GET /", "Host: OWN", "").1.contains("Referrer-Policy: same-origin\r\n"));
}

#[test]
fn an_unfinished_request_delays_no_other() {
    let folder = Folder::new();
    let server = Server::start(&folder);
    let post = |path: &str, length: u64| {
        server.send(&format!("POST {path} HTTP/1.1\r\nHost: OWN\r\nOrigin: http://OWN\r\nContent-Length: {length}\r\n\r\n{{"))
    };
    let _waiting = [server.send(""), server.send("GET /"), post("/SECRET/corrections", 5000)];
    let refused = [
        post("/corrections", 5000),
        post("/corrections", 1 << 62),
        post("/SECRET/corrections", 1 << 62),
    ];
    assert_eq!(refused.each_ref().map(|stream| answer(stream).0), [403, 403, 413]);
    assert_eq!(server.change("", FIX), 200);
}

#[test]
fn the_page_edits_only_the_named_file_and_shows_the_one_beside_too() {
    let folder = Folder::new();
    folder.write(
        "clinic.corrections.toml",
        "\n\n[[fix]]\nremove = 'x'\n[[fix]]\nroom = 'Triage'\nset.name = 'Intake'\n",
    );
    let server = Server::start_with(&folder, &["--corrections", "mine.toml"]);
    let page = server.ask("GET /", "Host: OWN", "").1;
    assert!(page.contains(r#""name":"Intake""#) && page.contains(r#""pieces":[""]"#));
    assert_eq!((server.change("", FIX), folder.read("mine.toml")), (200, FIX.to_owned()));
}

#[test]
fn a_change_that_was_made_on_an_earlier_source_is_refused() {
    let folder = Folder::new();
    let server = Server::start(&folder);
    let change = |revision: u64| {
        let body = json!({ "old": "", "new": FIX, "revision": revision }).to_string();
        server.ask("POST /corrections", "Host: OWN\r\nOrigin: http://OWN", &body).0
    };
    folder.write("clinic.geojson", &folder.read("clinic.geojson").replace("Triage", "Intake"));
    assert_eq!(change(0), 409);
    // Another tab loads the new source, while the first still shows the old.
    assert!(server.ask("GET /", "Host: OWN", "").1.contains(r#""revision":1"#));
    assert_eq!([change(0), change(1)], [409, 200]);
}
