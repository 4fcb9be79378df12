//! One instance, with its attributes by position. Whatever is missing, mistyped or out of range
//! is a fault that names the instance and its line.

use super::index::Step;
use super::value::{self, Value};
use crate::formats::ifc::limits::MAX_NUMBER;
use std::fmt::Display;

pub(crate) type Parsed<T> = Result<T, Fault>;

#[derive(Clone, Debug)]
pub(crate) struct Fault {
    pub kind: FaultKind,
    pub line: u64,
    pub cause: String,
}

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub(crate) enum FaultKind {
    Invalid,
    Dangling,
    /// Valid IFC that is not read.
    Unsupported,
}

#[derive(Clone)]
pub(crate) struct Entity<'a> {
    pub step: &'a Step<'a>,
    pub id: u64,
    pub line: u64,
    /// In capitals, without `IFC`.
    pub class: &'a str,
    values: Vec<Value<'a>>,
}

impl<'a> Step<'a> {
    pub fn get(&self, id: u64) -> Option<Entity<'_>> {
        let (line, class, attributes) = self.record(id)?;
        Some(Entity { step: self, id, line, class, values: value::parse(attributes) })
    }

    pub fn all(&self, class: &str) -> impl Iterator<Item = Entity<'_>> + use<'_, 'a> {
        self.instances(class).iter().filter_map(|&id| self.get(id))
    }
}

impl<'a> Entity<'a> {
    pub fn fault(&self, what: impl Display) -> Fault {
        let cause = format!("#{} (IFC{}, line {}) {what}", self.id, self.class, self.line);
        Fault { kind: FaultKind::Invalid, line: self.line, cause }
    }

    pub fn unsupported(&self) -> Fault {
        Fault { kind: FaultKind::Unsupported, ..self.fault("is of a kind that is not read here") }
    }

    pub fn value(&self, position: usize) -> &Value<'a> {
        self.values.get(position).unwrap_or(&Value::Unset)
    }

    pub fn is_set(&self, position: usize) -> bool {
        !matches!(self.value(position), Value::Unset)
    }

    /// The instance that one of its values refers to.
    pub fn resolve(&self, value: &Value) -> Parsed<Self> {
        let id = value.reference().ok_or_else(|| self.fault("lacks a reference that it needs"))?;
        self.step.get(id).ok_or_else(|| Fault {
            kind: FaultKind::Dangling,
            ..self.fault(format!("refers to #{id}, which is not in the file"))
        })
    }

    pub fn child(&self, position: usize) -> Parsed<Self> {
        self.resolve(self.value(position))
    }

    pub fn optional(&self, position: usize) -> Parsed<Option<Self>> {
        self.is_set(position).then(|| self.child(position)).transpose()
    }

    pub fn children(&self, position: usize) -> impl Iterator<Item = Parsed<Self>> {
        self.value(position).items().iter().map(|value| self.resolve(value))
    }

    /// The numbers of the instances that an attribute refers to.
    pub fn references(&self, position: usize) -> impl Iterator<Item = u64> {
        self.value(position).items().iter().filter_map(Value::reference)
    }

    /// One of its values as a number.
    pub fn real(&self, value: &Value) -> Parsed<f64> {
        match value.plain() {
            Value::Number(number) if number.abs() <= MAX_NUMBER => Ok(*number),
            Value::Number(number) => Err(self.fault(format!("has the number {number:e}"))),
            Value::Unreadable(token) => Err(self.fault(format!("has {token:.20} for a number"))),
            _ => Err(self.fault("lacks a number that it needs")),
        }
    }

    pub fn number(&self, position: usize) -> Parsed<f64> {
        self.real(self.value(position))
    }

    pub fn number_or(&self, position: usize, default: f64) -> Parsed<f64> {
        if self.is_set(position) { self.number(position) } else { Ok(default) }
    }

    pub fn numbers(&self, position: usize) -> Parsed<Vec<f64>> {
        self.value(position).items().iter().map(|value| self.real(value)).collect()
    }

    /// Nothing if it is unset or blank.
    pub fn text(&self, position: usize) -> Option<String> {
        self.value(position).text()
    }

    /// Whether an attribute is this enumeration value; `T` and `F` for truth values.
    pub fn is(&self, position: usize, word: &str) -> bool {
        matches!(self.value(position).plain(), Value::Word(stated) if stated.eq_ignore_ascii_case(word))
    }
}
