//! Reading a console that is not a Unix terminal. It gives events and not bytes, so it cannot be asked.

use std::io;

use super::answers::Answers;
use super::input::Input;
use super::storage::Crosshair;

#[derive(Default)]
pub struct Keyboard {}

impl Keyboard {
    pub fn is_in_foreground() -> bool {
        false
    }

    pub fn is_typed_ahead() -> bool {
        false
    }

    pub fn ask(&mut self, _: &str, _: &mut Answers) -> io::Result<()> {
        Ok(())
    }

    pub fn next(&mut self, _: &Crosshair) -> io::Result<Option<Input>> {
        crossterm::event::read().map(Input::of)
    }
}
