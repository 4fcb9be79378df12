//! Parses the attributes of an instance. What cannot be parsed is kept as it is written, and
//! becomes a fault only if it is needed.

use super::strings::unescaped;
use crate::formats::ifc::limits::MAX_DEPTH;

#[derive(Clone, Debug)]
pub(crate) enum Value<'a> {
    /// `$`, or `*` for one that is derived.
    Unset,
    Number(f64),
    /// Without its quotes, but with its escapes.
    Text(&'a str),
    /// An enumeration or a truth value, without its dots.
    Word(&'a str),
    Reference(u64),
    List(Vec<Value<'a>>),
    /// Such as `IFCLABEL('x')`.
    Typed(&'a str, Box<Value<'a>>),
    Unreadable(&'a str),
}

impl<'a> Value<'a> {
    /// Without the name of its type.
    pub fn plain(&self) -> &Self {
        match self {
            Self::Typed(_, inner) => inner.plain(),
            other => other,
        }
    }

    /// The members of a list. Any other value that is set is a list of one.
    pub fn items(&self) -> &[Self] {
        match self.plain() {
            Self::List(items) => items,
            Self::Unset => &[],
            one => std::slice::from_ref(one),
        }
    }

    /// Nothing if it is no text, or blank.
    pub fn text(&self) -> Option<String> {
        let Self::Text(raw) = self.plain() else { return None };
        Some(unescaped(raw).trim().to_owned()).filter(|text| !text.is_empty())
    }

    pub fn reference(&self) -> Option<u64> {
        match self {
            Self::Reference(id) => Some(*id),
            _ => None,
        }
    }
}

/// The values in a text that starts just after an opening bracket.
pub(super) fn parse(text: &str) -> Vec<Value<'_>> {
    list(text, &mut 0, 0)
}

fn list<'a>(text: &'a str, at: &mut usize, depth: usize) -> Vec<Value<'a>> {
    let (bytes, mut values) = (text.as_bytes(), Vec::new());
    // An attribute that is left out altogether must not shift those after it.
    let mut is_due = false;
    loop {
        *at = blanks_end(bytes, *at);
        match bytes.get(*at) {
            None | Some(b')') => break,
            Some(b',') => {
                values.extend((is_due || values.is_empty()).then_some(Value::Unset));
                (*at, is_due) = (*at + 1, true);
            }
            Some(_) if depth > MAX_DEPTH => {
                *at = bytes.len();
                values.push(Value::Unreadable("lists nested too deep"));
            }
            Some(&first) => {
                values.push(value(text, at, first, depth));
                is_due = false;
            }
        }
    }
    *at += 1;
    values
}

fn value<'a>(text: &'a str, at: &mut usize, first: u8, depth: usize) -> Value<'a> {
    let (bytes, start) = (text.as_bytes(), *at);
    *at += 1;
    match first {
        b'(' => return Value::List(list(text, at, depth + 1)),
        b'\'' => {
            *at = string_end(bytes, start);
            return Value::Text(text.get(start + 1..*at - 1).unwrap_or_default());
        }
        _ => {}
    }
    while bytes.get(*at).is_some_and(|b| !matches!(b, b',' | b'(' | b')' | b'/' | ..=b' ')) {
        *at += 1;
    }
    let token = text.get(start..*at).unwrap_or_default();
    let next = blanks_end(bytes, *at);
    if bytes.get(next) == Some(&b'(') {
        *at = next + 1;
        let inner = list(text, at, depth + 1).pop().unwrap_or(Value::Unset);
        return Value::Typed(token, Box::new(inner));
    }
    let known = match first {
        b'$' | b'*' => Some(Value::Unset),
        b'#' => token.get(1..).and_then(|digits| digits.parse().ok()).map(Value::Reference),
        b'.' if token.ends_with('.') => Some(Value::Word(token.trim_matches('.'))),
        _ => fast_float2::parse(token).ok().map(Value::Number),
    };
    known.unwrap_or(Value::Unreadable(token))
}

/// The first position from `at` that is neither white space nor in a comment.
pub(super) fn blanks_end(bytes: &[u8], mut at: usize) -> usize {
    loop {
        match bytes.get(at..) {
            Some([..=b' ', ..]) => at += 1,
            Some([b'/', b'*', rest @ ..]) => {
                at += rest.windows(2).position(|w| w == b"*/").map_or(rest.len() + 2, |n| n + 4);
            }
            _ => return at,
        }
    }
}

/// The position after the string that opens at `start`. Some exporters do not double their
/// apostrophes, so one closes the string only where a value may end.
pub(super) fn string_end(bytes: &[u8], start: usize) -> usize {
    let mut at = start + 1;
    loop {
        at += match bytes.get(at..) {
            Some([b'\\', b'\\', ..] | [b'\'', b'\'', ..]) => 2,
            Some([b'\\', b'S', b'\\', b'\'', b'\'', b',' | b')', ..]) => 4,
            Some([b'\'', rest @ ..]) => match rest.trim_ascii_start() {
                [b',' | b')', ..] | [b'/', b'*', ..] => return at + 1,
                _ => 1,
            },
            Some([_, ..]) => 1,
            _ => return bytes.len(),
        };
    }
}
