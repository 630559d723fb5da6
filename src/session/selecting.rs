//! The dialogue of a selection.

use std::collections::HashSet;
use std::sync::Arc;

use super::dialogue::Dialogue;
use super::prompt::{Leave, Outcome, Prompt};
use super::station::Tone;
use crate::common::Pointer;
use crate::function::{Kind, Value};

impl Dialogue {
    /// Gathers entities until `]`. Choosing one again drops it, and `[` drops the last.
    pub(super) async fn select(
        &self,
        prompt: Prompt,
        mut selection: Vec<Pointer>,
    ) -> Outcome<Vec<Pointer>> {
        loop {
            let prompt = Prompt { chosen: Arc::new(selection.clone()), ..prompt.clone() };
            match self.ask(prompt, |station, reply| station.answer(Kind::Selection, reply)).await {
                Ok(Value::Selection(more)) => {
                    let mut seen: HashSet<Pointer> = selection.iter().copied().collect();
                    match more[..] {
                        [again] if seen.contains(&again) => {
                            selection.retain(|pointer| *pointer != again)
                        }
                        _ => selection
                            .extend(more.into_iter().filter(|pointer| seen.insert(*pointer))),
                    }
                }
                Err(Leave::Reject) if selection.pop().is_some() => {}
                Err(Leave::Complete) if !selection.is_empty() => break,
                other => drop(other?),
            }
            let mut station = self.station();
            station.message.clear();
            station.tell(Tone::Plain, &format!("{} SELECTED; ] WHEN DONE", selection.len()));
        }
        let mut station = self.station();
        station.message.clear();
        // Undo may have taken some away meanwhile.
        selection.retain(|pointer| station.workspace.common.entry(*pointer).is_ok());
        Ok(selection)
    }
}
