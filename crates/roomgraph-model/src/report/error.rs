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
    pub(crate) kind: ErrorKind,
}

/// The causes of failure that a program may want to tell apart.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option, or the config file, has a value that cannot be used.
    Options,
    /// A file cannot be opened or read.
    Read,
    /// An input is in no format that this build reads.
    UnknownFormat,
    /// An input is damaged, over a limit, or unfit for what is asked of it.
    Input,
    /// A sound city model has only the outsides of its buildings.
    NoInterior,
    /// The inputs were read, but give no usable room.
    NoRooms,
    /// A coordinate system is unknown, or cannot be projected to another.
    Crs,
    /// There are warnings, and strict mode allows none.
    Strict,
    /// A name or a point stands for no place of the model, or for several.
    UnknownPlace,
    /// The profile has no way between two places.
    NoRoute,
    /// An output cannot be written.
    Write,
}

impl Error {
    /// What kind of failure it is. Unlike the wording of [`Self::cause`], this is stable.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Whether the input is a sound city model that has only the outsides of its buildings.
    pub fn is_lack_of_interior(&self) -> bool {
        self.kind == ErrorKind::NoInterior
    }

    /// A failure of the kind [`ErrorKind::Options`].
    #[doc(hidden)]
    pub fn new(cause: impl fmt::Display) -> Self {
        Self { file: None, place: None, cause: cause.to_string(), kind: ErrorKind::Options }
    }

    /// A failure of the kind [`ErrorKind::Input`].
    #[doc(hidden)]
    pub fn in_file(file: impl fmt::Display, place: Place, cause: impl fmt::Display) -> Self {
        let (file, place) = (Some(file.to_string()), place.describe());
        Self { file, place, cause: cause.to_string(), kind: ErrorKind::Input }
    }

    #[doc(hidden)]
    pub fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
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
