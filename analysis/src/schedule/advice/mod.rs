//! Results in the source's own words.

mod balance;
mod directive;
mod requirements;
mod sharing;
mod words;

pub use directive::Directive;
pub use requirements::{Requirement, requirements};
pub use words::Words;
