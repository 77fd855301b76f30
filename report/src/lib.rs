//! Result types and their renderings.
//!
//! The types are the JSON report, field for field. Later releases add fields, so build them with
//! `..Default::default()`; readers ignore the fields that they do not know.

mod atomic;
mod json;
mod model;
mod summary;
mod text;

pub use atomic::write_atomically;
pub use json::ReadError;
pub use model::*;
pub use summary::Summary;
pub use text::printable;
