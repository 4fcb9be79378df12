//! `roomgraph view`: serves the page to this machine alone, at an address with a secret in it.
//!
//! `GET /SECRET/` gives the page. `POST /SECRET/corrections` takes a [`Change`] as JSON.
//!
//! Each connection has a thread, so a slow client delays no other. Only whole requests that are
//! admitted reach the editor, one at a time.

mod address;
mod editor;
mod http;

use crate::arguments::View;
use crate::run::{self, Console, Failure};
use address::Address;
use editor::{Change, Editor};
use http::{Connection, Head, Refusal};
use serde_json::json;
use std::net::{Ipv4Addr, TcpListener};
use std::sync::mpsc::{self, Sender};
use std::thread;
use std::time::Duration;

/// The pause after a connection could not be accepted, as when no file descriptor is free.
const ACCEPT_RETRY: Duration = Duration::from_millis(50);

/// A request for the editor: a change to save, or else the page.
struct Task {
    change: Option<Change>,
    reply: Sender<Result<Vec<u8>, Refusal>>,
}

pub fn run(arguments: &View, console: Console) -> Result<(), Failure> {
    let (inputs, mut options) =
        (&arguments.inputs, run::options_for(&arguments.inputs, &[roomgraph::Format::Html])?);
    if inputs.files.iter().any(|path| path.as_os_str() == "-") {
        return Err(Failure::usage(
            "view reads its input again at each change, so it needs a file",
        ));
    }
    let first = inputs.files.first().filter(|_| options.corrections_beside);
    let file = options.corrections.take().or_else(|| roomgraph::corrections_beside(first?, None));
    let file = file.ok_or_else(|| Failure::usage("name the file to save in with --corrections"))?;
    run::check_targets(inputs, &options, [&file])?;
    // The viewer exists to show warnings, so they must not fail the conversion.
    options.strict = false;
    let mut editor = Editor::open(run::converter(inputs, options), file.clone())?;
    let port = arguments.port.unwrap_or(0);
    let cannot_listen = |error| format!("cannot listen on port {port}: {error}");
    let listener = TcpListener::bind((Ipv4Addr::LOCALHOST, port)).map_err(cannot_listen)?;
    let address = Address::new(listener.local_addr().map_err(cannot_listen)?.port())?;
    let url = address.to_string();
    let line = if console.json { json!({ "url": url }).to_string() } else { url };
    console.print(&format!("{line}\n"))?;
    let saving = format!("Corrections are saved in {}.", file.display());
    console.say(format!("Open that address. {saving} Press Ctrl+C to stop."));
    let (tasks, queue) = mpsc::channel();
    thread::Builder::new()
        .spawn(move || accept(&listener, &address, &tasks))
        .map_err(cannot_listen)?;
    // The editor stays on this thread, which may be the only one of the pool that derives models.
    for Task { change, reply } in queue {
        _ = reply.send(match change {
            Some(change) => editor.change(change).map(|()| Vec::new()),
            None => editor.page(),
        });
    }
    Ok(())
}

fn accept(listener: &TcpListener, address: &Address, tasks: &Sender<Task>) {
    thread::scope(|scope| {
        for stream in listener.incoming() {
            let started = stream.and_then(|stream| {
                let connection = Connection::new(stream);
                thread::Builder::new().spawn_scoped(scope, || serve(connection, address, tasks))
            });
            if started.is_err() {
                thread::sleep(ACCEPT_RETRY);
            }
        }
    });
}

fn serve(mut connection: Connection, address: &Address, tasks: &Sender<Task>) {
    let Some(head) = connection.head() else { return };
    let change = head.and_then(|head| requested_change(&mut connection, &head, address));
    let answer = change.and_then(|change| {
        let (reply, answer) = mpsc::channel();
        _ = tasks.send(Task { change, reply });
        answer.recv().unwrap_or_else(|_| Err(Refusal::new(500, "roomgraph is ending")))
    });
    // A browser that has gone away is no failure.
    _ = connection.respond(answer);
}

/// None if the page is requested. A body is read only once the request is admitted.
fn requested_change(
    connection: &mut Connection,
    head: &Head,
    address: &Address,
) -> Result<Option<Change>, Refusal> {
    match (head.method.as_str(), address.admit(head)?) {
        ("GET", "") => Ok(None),
        ("POST", "corrections") => {
            serde_json::from_slice(&connection.body(head)?).map(Some).map_err(Refusal::unreadable)
        }
        _ => Err(Refusal::new(404, "there is only the page at the printed address")),
    }
}
