//! Why a conversion failed.

use crate::{Place, Source};
use std::fmt;

/// A failure, with the file and the place in it where there is one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The file at fault, as it was given.
    pub file: Option<String>,
    /// Such as `line 12` or `feature 3`.
    pub place: Option<String>,
    /// What is wrong, and what to do where that is known.
    pub cause: String,
}

/// The words by which a city model's reader says that it found only the outsides of buildings.
pub const NO_INTERIOR: &str = "has no interior";

impl Error {
    /// Whether the input is a sound city model that has only the outsides of its buildings.
    pub fn is_lack_of_interior(&self) -> bool {
        self.cause.contains(NO_INTERIOR)
    }

    #[doc(hidden)]
    pub fn new(cause: impl fmt::Display) -> Self {
        Self { file: None, place: None, cause: cause.to_string() }
    }

    #[doc(hidden)]
    pub fn in_file(file: impl fmt::Display, place: Place, cause: impl fmt::Display) -> Self {
        Self { file: Some(file.to_string()), place: place.describe(), cause: cause.to_string() }
    }

    #[doc(hidden)]
    pub fn at(source: &Source, cause: impl fmt::Display) -> Self {
        Self::in_file(&source.file, source.place, cause)
    }
}

impl fmt::Display for Error {
    fn fmt(&self, f: &mut fmt::Formatter) -> fmt::Result {
        for part in [&self.file, &self.place].into_iter().flatten() {
            write!(f, "{part}: ")?;
        }
        f.write_str(&self.cause)
    }
}

impl std::error::Error for Error {}
