//! The LLVM-free program model, its loops, and its paths as linear constraints.

mod cut_points;
mod flow;
mod forest;
mod graph;
mod normal_form;
pub mod numbers;
pub mod program;
mod slice;
mod summary;
pub mod transition_system;
mod walk;

pub use flow::Flow;
pub use forest::{Forest, Loop, LoopId, LoopVariable};
pub use graph::Cfg;
pub use slice::{Breadth, Slice};
pub use summary::{Summaries, Summary};
pub use walk::{Case, Claim, Pass, Site, State, Walker};
