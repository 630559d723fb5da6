//! Tools (type 49) and toolpaths (type 46), with the statements that type 14 form 1 lays out.

mod actions;
mod hole;
mod image;
mod statement;
mod tool;
mod toolpath;

pub use actions::{Action, Coolant, Move, Rate, Spin, Totals};
pub use hole::{Cycle, Hole, Stage};
pub use statement::{Argument, Command, Pose, Statement, Turn};
pub use tool::{Size, Tool, ToolForm};
pub use toolpath::{Machine, Toolpath};
