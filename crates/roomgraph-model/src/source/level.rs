//! Levels, as an input names them and as the model orders them.

use std::sync::Arc;

/// A level as the input names it.
#[derive(Clone, Debug, PartialEq)]
pub struct LevelName {
    pub label: Arc<str>,
    /// Its number, if the label gives one: basements are negative.
    pub ordinal: Option<f64>,
}

/// A level of the model.
#[derive(Clone, Debug, PartialEq)]
pub struct Level {
    pub label: Arc<str>,
    /// Levels sort by this.
    pub ordinal: f64,
}

impl Level {
    pub fn numbered(ordinal: f64) -> Self {
        Self { label: (ordinal + 0.0).to_string().into(), ordinal: ordinal + 0.0 }
    }

    /// Such as `Level 2`, whether or not the label has that word.
    pub fn title(label: &str) -> String {
        let word = if says_level(label) { "" } else { "Level " };
        format!("{word}{label}")
    }

    /// Like [`Self::title`], for use within a sentence and with control characters escaped.
    ///
    /// ```
    /// assert_eq!(["2", "Level 2"].map(roomgraph_model::Level::called), ["level 2", "Level 2"]);
    /// ```
    pub fn called(label: &str) -> String {
        let word = if says_level(label) { "" } else { "level " };
        format!("{word}{}", label.escape_debug())
    }
}

fn says_level(label: &str) -> bool {
    let lower = label.to_lowercase();
    lower.starts_with("level") || lower.ends_with(" floor")
}

impl LevelName {
    /// The level of this name, at `ordinal` if the name gives no number.
    pub fn or_number(&self, ordinal: f64) -> Level {
        Level { label: self.label.clone(), ordinal: self.ordinal.unwrap_or(ordinal) }
    }
}
