//! One module for each subcommand.

pub mod analyse;
pub mod batch;
pub mod check;
pub mod convert;
mod depfile;
pub mod diff;
pub mod info;
pub mod locate;
pub mod manual;
pub mod matrix;
mod place_lists;
pub mod route;
pub mod view;
