//! What is reported about a conversion: errors, diagnostics and the trust in its result.

pub mod diagnostic;
pub mod error;
pub mod fault;
pub mod remedy;
pub mod sketch;
pub mod trust;
