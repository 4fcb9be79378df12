//! The address of the page, and the test that a request comes from somebody who was given it.

use super::http::{Head, Refusal};
use std::fmt;

pub struct Address {
    port: u16,
    /// 128 random bits in hexadecimal. Any user of the machine can reach the port, but not guess this.
    secret: String,
}

impl Address {
    pub fn new(port: u16) -> Result<Self, String> {
        let mut bits = [0; 16];
        getrandom::fill(&mut bits)
            .map_err(|error| format!("cannot make a secret address: {error}"))?;
        Ok(Self { port, secret: format!("{:032x}", u128::from_le_bytes(bits)) })
    }

    /// The rest of the request's path, after the secret.
    pub fn admit<'a>(&self, head: &'a Head) -> Result<&'a str, Refusal> {
        let parts = head.path.strip_prefix('/').and_then(|path| path.split_once('/'));
        let admitted =
            parts.filter(|(secret, _)| self.is_secret(secret) && self.is_same_origin(head));
        let cause = "only roomgraph's own page is answered, at the address that it printed";
        admitted.map(|(_, rest)| rest).ok_or_else(|| Refusal::new(403, cause))
    }

    /// It takes the same time wherever the first difference lies.
    fn is_secret(&self, text: &str) -> bool {
        let differences =
            text.bytes().zip(self.secret.bytes()).fold(0, |all, (a, b)| all | (a ^ b));
        text.len() == self.secret.len() && differences == 0
    }

    fn is_same_origin(&self, head: &Head) -> bool {
        // Another site's name may be made to point here, so the name that the browser used must be ours.
        let is_local = |host: &&str| {
            let (name, port) = host.split_once(':').unwrap_or((host, "80"));
            ["127.0.0.1", "localhost"].contains(&name) && port.parse() == Ok(self.port)
        };
        let origin = head.header("Host").filter(is_local).map(|host| format!("http://{host}"));
        let is_foreign = match head.header("Origin") {
            Some(stated) => Some(stated) != origin.as_deref(),
            None => head.method == "POST",
        };
        let is_embedded = head
            .header("Sec-Fetch-Site")
            .is_some_and(|site| !["same-origin", "none"].contains(&site))
            && head.header("Sec-Fetch-Dest") != Some("document");
        origin.is_some() && !is_foreign && !is_embedded
    }
}

impl fmt::Display for Address {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        write!(f, "http://127.0.0.1:{}/{}/", self.port, self.secret)
    }
}
