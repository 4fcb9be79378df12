//! A feature's own attributes, which outputs pass on.

use std::fmt;

/// The value of an attribute, with the type that its source gives it.
#[derive(Clone, Copy, Debug, PartialEq)]
#[non_exhaustive]
pub enum Value<'a> {
    /// Also dates, lists, and whatever has no other type.
    Text(&'a str),
    /// A whole number.
    Integer(i64),
    /// A finite number.
    Real(f64),
    /// True or false.
    Boolean(bool),
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Type {
    Text,
    Integer,
    Real,
    Boolean,
}

impl Type {
    const ALL: [Self; 4] = [Self::Text, Self::Integer, Self::Real, Self::Boolean];

    /// The type of a column that has values of both types.
    pub fn join(self, other: Self) -> Self {
        match (self, other) {
            _ if self == other => self,
            (Self::Integer, Self::Real) | (Self::Real, Self::Integer) => Self::Real,
            _ => Self::Text,
        }
    }

    /// Text that is not a value of this type stays text.
    fn read(self, text: &str) -> Value<'_> {
        let value = match self {
            Self::Text => None,
            Self::Integer => text.parse().ok().map(Value::Integer),
            Self::Real => text.parse().ok().filter(|v: &f64| v.is_finite()).map(Value::Real),
            Self::Boolean => text.to_ascii_lowercase().parse().ok().map(Value::Boolean),
        };
        value.unwrap_or(Value::Text(text))
    }
}

impl Value<'_> {
    #[doc(hidden)]
    pub fn kind(self) -> Type {
        match self {
            Self::Text(_) => Type::Text,
            Self::Integer(_) => Type::Integer,
            Self::Real(_) => Type::Real,
            Self::Boolean(_) => Type::Boolean,
        }
    }
}

impl fmt::Display for Value<'_> {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        match self {
            Self::Text(text) => text.fmt(f),
            Self::Integer(number) => number.fmt(f),
            Self::Real(number) => number.fmt(f),
            Self::Boolean(truth) => truth.fmt(f),
        }
    }
}

/// Whether the tables of cells, doors, nodes and edges use this name, in any of their formats.
pub fn is_reserved_column(name: &str) -> bool {
    const RESERVED: &str = "id gml_id layer type ref name level ordinal key building number evidence assumed rules area height \
        width cell to_level source target cost reverse_cost seconds feature fid geom geometry x y z weight";
    RESERVED.split(' ').any(|column| column.eq_ignore_ascii_case(name))
}

/// Names with values. All lie in one string, as a large plan has millions: each is the digit of its
/// type, its name, a NUL, its value and a NUL.
#[derive(Clone, Debug, Default, PartialEq, Eq)]
pub struct Attributes(String);

impl Attributes {
    pub fn with_capacity(bytes: usize) -> Self {
        Self(String::with_capacity(bytes))
    }

    /// One with no name or no value is left out.
    pub fn push(&mut self, name: &str, kind: Type, value: &str) {
        if name.is_empty() || value.is_empty() {
            return;
        }
        self.0.push(char::from(b'0' + kind as u8));
        for text in [name, value] {
            match text.contains('\0') {
                true => self.0.push_str(&text.replace('\0', "\u{fffd}")),
                false => self.0.push_str(text),
            }
            self.0.push('\0');
        }
    }

    fn entries(&self) -> impl Iterator<Item = (&str, Type, &str)> {
        let mut parts = self.0.split('\0');
        std::iter::from_fn(move || {
            let (head, value) = (parts.next()?, parts.next()?);
            Some((&head[1..], Type::ALL[usize::from(head.as_bytes()[0] - b'0')], value))
        })
    }

    pub fn iter(&self) -> impl Iterator<Item = (&str, Value<'_>)> {
        self.entries().map(|(name, kind, value)| (name, kind.read(value)))
    }

    pub fn get(&self, name: &str) -> Option<Value<'_>> {
        self.entries().find(|entry| entry.0 == name).map(|(_, kind, value)| kind.read(value))
    }

    pub fn is_empty(&self) -> bool {
        self.0.is_empty()
    }

    /// These attributes, with the newer ones replacing any of the same name.
    pub fn updated(&self, newer: &Self) -> Self {
        let mut all = Self::with_capacity(self.0.len() + newer.0.len());
        let kept = self.entries().filter(|(name, ..)| newer.get(name).is_none());
        kept.for_each(|(name, kind, value)| all.push(name, kind, value));
        all.0.push_str(&newer.0);
        all
    }
}

#[test]
fn values_come_back_with_their_types() {
    let (mut old, mut new) = (Attributes::default(), Attributes::default());
    old.push("seats", Type::Integer, "4");
    old.push("階\0", Type::Real, "n/a");
    new.push("seats", Type::Boolean, "TRUE");
    let all = old.updated(&new);
    let expected = [("階\u{fffd}", Value::Text("n/a")), ("seats", Value::Boolean(true))];
    assert_eq!(Vec::from_iter(all.iter()), expected);
}
