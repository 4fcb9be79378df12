//! Questions to a model: the way from one place to another, or between many; the ways out; where a
//! place is; how it differs from another; and whether a file is valid.

mod analyse;
pub mod check;
pub mod diff;
pub mod fingerprint_lookup;
mod imdf_mapping;
pub mod locate;
mod matrix;
mod places;
mod route;
mod walk;

pub use analyse::analyse;
pub use imdf_mapping::imdf_mapping;
pub use matrix::Matrix;
pub use route::route;

use roomgraph_model::{Error, ErrorKind, IndoorModel};

fn needs_floors(model: &IndoorModel) -> Result<(), Error> {
    match model.is_network() {
        true => Err(Error::new(
            "a pedestrian network, or a file with no cell geometry, has no floors to find routes or locations on",
        ).of_kind(ErrorKind::Input)),
        false => Ok(()),
    }
}
