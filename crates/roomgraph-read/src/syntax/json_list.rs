//! Splits a long JSON array into its objects without parsing them, so that they can be parsed in
//! parallel.
//!
//! Only brackets, strings and the commas between the objects are scanned. Together with the one-pass
//! parsing of features, this saves about a quarter of the time to convert a large GeoJSON plan.

/// The objects in a list that is a member of the outermost object. It ends early where the text is
/// not of that form, and [`Self::rest`] then gives nothing.
#[derive(Default)]
pub(crate) struct List<'a> {
    text: &'a str,
    quoted_key: &'a str,
    /// The next byte to look at, and how many brackets are open there.
    at: usize,
    depth: usize,
    /// The last string in the outermost object.
    key: &'a str,
    /// Where the list's content starts and ends, as far as that is known.
    start: Option<usize>,
    end: Option<usize>,
    /// Where the current object starts, or else where the last one ended.
    from: usize,
}

impl<'a> List<'a> {
    pub fn new(text: &'a str, quoted_key: &'a str) -> Self {
        Self { text, quoted_key, ..Self::default() }
    }

    /// The text without the objects, once they are all taken. There was at least one.
    pub fn rest(&self) -> Option<String> {
        Some([&self.text[..self.start?], &self.text[self.end?..]].concat())
    }
}

impl<'a> Iterator for List<'a> {
    type Item = &'a str;

    fn next(&mut self) -> Option<&'a str> {
        let (text, bytes, mut at) = (self.text, self.text.as_bytes(), self.at);
        // Unless an object is found, nothing is left to look at.
        self.at = text.len();
        loop {
            let is_mark = |&byte: &u8| byte == b'"' || matches!(byte | 0x20, b'{' | b'}');
            at += bytes.get(at..)?.iter().position(is_mark)?;
            let (is_within, is_first) = (self.start.is_some(), self.start == Some(self.from));
            let follows = |gap: &str| text[self.from..at].trim_ascii() == gap;
            match (bytes[at], self.depth) {
                (b'"', _) => {
                    let quote = at;
                    while *bytes.get(at + 1)? != b'"' {
                        at += if bytes[at + 1] == b'\\' { 2 } else { 1 };
                    }
                    at += 1;
                    self.key = if self.depth == 1 { &text[quote..=at] } else { self.key };
                }
                (b'[', 1) if self.key == self.quoted_key => {
                    (self.start, self.from) = (Some(at + 1), at + 1)
                }
                (b'{', 2) if is_within => {
                    self.from = follows(if is_first { "" } else { "," }).then_some(at)?
                }
                (b'}', 3) if is_within => {
                    let object = &text[self.from..=at];
                    (self.at, self.from, self.depth) = (at + 1, at + 1, 2);
                    return Some(object);
                }
                (b']', 2) if is_within => {
                    self.end = (follows("") && !is_first).then_some(at);
                    return None;
                }
                _ => {}
            }
            match bytes[at] {
                b'{' | b'[' => self.depth += 1,
                b'}' | b']' => self.depth = self.depth.checked_sub(1)?,
                _ => {}
            }
            at += 1;
        }
    }
}

#[test]
fn a_list_is_cut_out_only_if_its_commas_are_right() {
    let cut = |text| {
        let mut list = List::new(text, "\"k\"");
        Some((Vec::from_iter(&mut list), list.rest()?))
    };
    let (items, rest) = cut(r#"{"a": {"k": [{}]}, "k": [{"]\"}": []}, {}], "b": 1}"#).unwrap();
    assert_eq!(
        (items, &*rest),
        (vec![r#"{"]\"}": []}"#, "{}"], r#"{"a": {"k": [{}]}, "k": [], "b": 1}"#)
    );
    assert_eq!(
        [r#"{"k": [{} {}]}"#, r#"{"k": [{},]}"#, r#"{"k": [{}, 5]}"#, r#"{"k": [{"#].map(cut),
        [None, None, None, None]
    );
}
