//! The renderings that need the source text. Plain text and JSON are in `looprank-report`.

mod html;
mod loopbound;
mod sarif;
mod termcomp;
mod terminal;

pub use html::html;
pub use loopbound::loopbound;
pub use sarif::sarif;
pub use termcomp::termcomp;
pub use terminal::{Style, terminal};
