//! A table of the user's, whose rows are to be added to rooms and doors.

use crate::source::attributes::Attributes;
use crate::source::correction::Settings;
use crate::{Diagnostic, Place};
use std::collections::BTreeMap;
use std::sync::Arc;

#[derive(Debug)]
pub struct Join {
    pub file: Arc<str>,
    pub columns: Vec<String>,
    /// The column to match by, if the user names one.
    pub key: Option<usize>,
    pub rows: Vec<Row>,
    /// For each meaning, such as `name`, the column that was read for it.
    pub meanings: BTreeMap<String, String>,
    pub diagnostics: Vec<Diagnostic>,
}

#[derive(Debug)]
pub struct Row {
    /// The name of its sheet, if several of a workbook are joined.
    pub sheet: Option<Arc<str>>,
    pub place: Place,
    /// One for each column, without blanks at its ends.
    pub cells: Vec<String>,
    pub attributes: Attributes,
    /// What its columns mean. The level only tells rooms with one number apart.
    pub set: Settings,
}
