//! One input file: its name, its bytes and their encoding.

pub(crate) mod encoding;
pub(crate) mod name;
pub(crate) mod text;
