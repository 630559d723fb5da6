//! GRAPL, the macro language. `docs/grapl.md` is its manual.

mod builtins;
mod evaluator;
mod expression;
pub mod feet;
mod interpreter;
mod lexer;
mod matching;
mod mistake;
mod parser;
mod selecting;
mod tracing;
mod variables;

pub use builtins::measure;
pub use evaluator::{Datum, evaluate, evaluate_traced, is_name};
pub use interpreter::Definition;
pub use mistake::Mistakes;
pub use parser::Program;
