//! Queries on a model. Each file adds its methods to [`crate::Model`] and defines their result.

pub(crate) mod analysis;
pub(crate) mod builder;
pub(crate) mod check;
pub(crate) mod diff;
pub(crate) mod locate;
pub(crate) mod matrix;
pub(crate) mod route;
pub(crate) mod routing;
