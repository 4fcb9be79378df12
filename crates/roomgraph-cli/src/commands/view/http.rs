//! One HTTP request and its response on a connection, within limits of size and time.

use std::io::{self, Read, Write};
use std::net::{Shutdown, TcpStream};
use std::time::{Duration, Instant};

/// Browsers send the cookies of every program that has served this host, so a head may be long.
const MAX_HEAD: usize = 64 << 10;
const MAX_HEADERS: usize = 100;

/// No corrections file comes near this many bytes.
const MAX_BODY: u64 = 16 << 20;

/// The time for the whole of a request to arrive, and for each write of a response to be taken.
const TIMEOUT: Duration = Duration::from_secs(30);

/// Closing a socket with unread data resets it, and the client may then lose the response. So what
/// still arrives is discarded for this long.
const LINGER: Duration = Duration::from_secs(1);

const RESPONSE_HEADERS: &str = "Cache-Control: no-store\r\n\
    Connection: close\r\n\
    Cross-Origin-Resource-Policy: same-origin\r\n\
    Referrer-Policy: same-origin\r\n\
    X-Content-Type-Options: nosniff\r\n\
    X-Frame-Options: DENY\r\n";

/// An HTTP status, and the cause in words.
pub struct Refusal(pub u16, pub String);

impl Refusal {
    pub fn new(status: u16, cause: impl ToString) -> Self {
        Self(status, cause.to_string())
    }

    pub fn unreadable(cause: impl std::fmt::Display) -> Self {
        Self(400, format!("the request cannot be read: {cause}"))
    }
}

/// A request without its body.
pub struct Head {
    pub method: String,
    pub path: String,
    headers: Vec<(String, String)>,
}

impl Head {
    pub fn header(&self, name: &str) -> Option<&str> {
        let found = self.headers.iter().find(|(field, _)| field.eq_ignore_ascii_case(name));
        found.map(|(_, value)| value.as_str())
    }
}

pub struct Connection {
    stream: TcpStream,
    deadline: Instant,
    /// What has arrived and is not yet taken.
    received: Vec<u8>,
}

impl Read for Connection {
    fn read(&mut self, buffer: &mut [u8]) -> io::Result<usize> {
        let left = self.deadline.checked_duration_since(Instant::now());
        self.stream.set_read_timeout(Some(left.ok_or(io::ErrorKind::TimedOut)?))?;
        self.stream.read(buffer)
    }
}

impl Connection {
    pub fn new(stream: TcpStream) -> Self {
        Self { stream, deadline: Instant::now() + TIMEOUT, received: Vec::new() }
    }

    /// None if the client sends no whole head, as when a browser opens a connection in reserve.
    pub fn head(&mut self) -> Option<Result<Head, Refusal>> {
        let mut buffer = [0; 4096];
        while self.received.len() < MAX_HEAD {
            let count = self.read(&mut buffer).ok().filter(|&count| count > 0)?;
            self.received.extend(&buffer[..count]);
            let mut headers = [httparse::EMPTY_HEADER; MAX_HEADERS];
            let mut request = httparse::Request::new(&mut headers);
            let length = match request.parse(&self.received) {
                Ok(httparse::Status::Complete(length)) => length,
                Ok(httparse::Status::Partial) => continue,
                Err(error) => return Some(Err(Refusal::unreadable(error))),
            };
            let owned = |header: &httparse::Header| {
                (header.name.to_owned(), String::from_utf8_lossy(header.value).into_owned())
            };
            let head = Head {
                method: request.method?.to_owned(),
                path: request.path?.to_owned(),
                headers: request.headers.iter().map(owned).collect(),
            };
            self.received.drain(..length);
            return Some(Ok(head));
        }
        Some(Err(Refusal::new(431, "the request's headers are too long")))
    }

    pub fn body(&mut self, head: &Head) -> Result<Vec<u8>, Refusal> {
        let length = head.header("Content-Length").and_then(|text| text.parse::<u64>().ok());
        let length = length.ok_or_else(|| Refusal::new(411, "the request states no length"))?;
        if length > MAX_BODY {
            return Err(Refusal(413, format!("the request is over {} MiB", MAX_BODY >> 20)));
        }
        let (start, mut body) = (io::Cursor::new(std::mem::take(&mut self.received)), Vec::new());
        start.chain(self).take(length).read_to_end(&mut body).map_err(Refusal::unreadable)?;
        match body.len() as u64 == length {
            true => Ok(body),
            false => Err(Refusal::unreadable("it is shorter than it states")),
        }
    }

    pub fn respond(mut self, answer: Result<Vec<u8>, Refusal>) -> io::Result<()> {
        let (status, reason, kind, body) = match answer {
            Ok(page) => (200, "OK", "html", page),
            Err(Refusal(status, cause)) => (status, "Refused", "plain", cause.into_bytes()),
        };
        let head = format!(
            "HTTP/1.1 {status} {reason}\r\nContent-Type: text/{kind}; charset=utf-8\r\n\
             Content-Length: {}\r\n{RESPONSE_HEADERS}\r\n",
            body.len()
        );
        self.stream.set_write_timeout(Some(TIMEOUT))?;
        self.stream.write_all(head.as_bytes())?;
        self.stream.write_all(&body)?;
        self.stream.shutdown(Shutdown::Write)?;
        self.deadline = Instant::now() + LINGER;
        io::copy(&mut self, &mut io::sink()).map(drop)
    }
}
