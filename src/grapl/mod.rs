//! GRAPL, the macro language. `docs/grapl.md` is its manual.

mod blocks;
pub mod builtins;
mod calling;
mod datum;
mod evaluator;
mod expression;
pub mod feet;
mod flow;
mod interpreter;
mod lexer;
mod matching;
mod mistake;
mod parser;
mod program;
mod questions;
mod selecting;
mod stored;
mod tables;
mod tracing;
mod variables;
pub mod words;
mod writing;

pub use builtins::measure;
pub use datum::Datum;
pub use evaluator::{evaluate, evaluate_traced, is_name};
pub use interpreter::{Limits, Shared};
pub use mistake::Mistakes;
pub use program::{Definition, Program};
pub use questions::{Interview, Question, Wanted};
pub use writing::{Deed, Journal, stage_part};
