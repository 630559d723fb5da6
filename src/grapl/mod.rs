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

pub use evaluator::{Datum, evaluate};
pub use interpreter::Definition;
pub use mistake::Mistakes;
pub use parser::Program;
