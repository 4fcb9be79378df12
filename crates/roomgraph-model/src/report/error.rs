//! Why a conversion failed.

use crate::{Place, Source};
use std::fmt;
use std::panic::AssertUnwindSafe;
use std::sync::Arc;

/// A failure, with the file and the place in it if they are known.
///
/// [`std::error::Error::source`] gives the underlying I/O or syntax error, if there is one.
#[derive(Clone, Debug, PartialEq, Eq)]
#[non_exhaustive]
pub struct Error {
    /// The path of the faulty file, as it was given.
    pub file: Option<String>,
    /// Such as `line 12` or `feature 3`.
    pub place: Option<String>,
    /// What is wrong, and what to do where that is known.
    pub cause: String,
    kind: ErrorKind,
    source: Underlying,
}

/// The lower-level error, if any. It is shared so that [`Error`] can be cloned, never changed, and
/// ignored when errors are compared.
#[derive(Clone, Debug, Default)]
struct Underlying(Option<Arc<AssertUnwindSafe<Box<dyn std::error::Error + Send + Sync>>>>);

impl PartialEq for Underlying {
    fn eq(&self, _: &Self) -> bool {
        true
    }
}

impl Eq for Underlying {}

/// The causes of failure that a program may want to handle differently.
#[derive(Clone, Copy, Debug, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum ErrorKind {
    /// An option, or the config file, has a value that cannot be used.
    Options,
    /// A file cannot be opened or read.
    Read,
    /// An input is in no format that this build reads.
    UnknownFormat,
    /// An input is damaged, over a limit, or unsuitable for the request.
    Input,
    /// A valid city model has only the exteriors of its buildings.
    NoInterior,
    /// The inputs were read, but give no usable room.
    NoRooms,
    /// A coordinate system is unknown, or cannot be projected to another.
    Crs,
    /// There are warnings, and strict mode allows none.
    Strict,
    /// A name or a point matches no place in the model, or several.
    UnknownPlace,
    /// There is no route between two places for the profile.
    NoRoute,
    /// An output cannot be written.
    Write,
    /// The model has no layer with the given name.
    UnknownLayer,
}

impl Error {
    /// What kind of failure it is. Unlike the wording of [`Self::cause`], this is stable.
    pub fn kind(&self) -> ErrorKind {
        self.kind
    }

    /// Whether the input is a valid city model that has only the exteriors of its buildings.
    pub fn is_lack_of_interior(&self) -> bool {
        self.kind == ErrorKind::NoInterior
    }

    /// A failure of the kind [`ErrorKind::Options`].
    #[doc(hidden)]
    pub fn new(cause: impl fmt::Display) -> Self {
        let (cause, source) = (cause.to_string(), Underlying::default());
        Self { file: None, place: None, cause, kind: ErrorKind::Options, source }
    }

    /// A failure of the kind [`ErrorKind::Input`].
    #[doc(hidden)]
    pub fn in_file(file: impl fmt::Display, place: Place, cause: impl fmt::Display) -> Self {
        let (file, place) = (Some(file.to_string()), place.describe());
        Self { file, place, kind: ErrorKind::Input, ..Self::new(cause) }
    }

    #[doc(hidden)]
    pub fn of_kind(self, kind: ErrorKind) -> Self {
        Self { kind, ..self }
    }

    #[doc(hidden)]
    pub fn caused_by(self, source: impl std::error::Error + Send + Sync + 'static) -> Self {
        Self { source: Underlying(Some(Arc::new(AssertUnwindSafe(Box::new(source))))), ..self }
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

impl std::error::Error for Error {
    fn source(&self) -> Option<&(dyn std::error::Error + 'static)> {
        Some(&*self.source.0.as_ref()?.0)
    }
}
