//! What a reader or writer skipped or repaired, counted by kind.

use std::fmt::Display;

use crate::text::printable;

/// A file with a new fault on every line must not bury the user.
const MOST_KINDS: usize = 200;

#[derive(Clone, Debug)]
struct Kind {
    what: String,
    count: usize,
    first_place: String,
}

#[derive(Clone, Debug, Default)]
pub struct Report {
    kinds: Vec<Kind>,
    has_losses: bool,
}

impl Report {
    /// Something that is not in the result. `place` may be empty.
    pub fn lost(&mut self, what: impl AsRef<str>, place: impl Display) {
        self.has_losses = true;
        self.repaired(what, place);
    }

    /// Something that was mended, assumed or changed in form, and is still there.
    pub fn repaired(&mut self, what: impl AsRef<str>, place: impl Display) {
        self.count(what.as_ref(), 1, place);
    }

    /// Adds a report on what came later.
    pub fn merge(&mut self, later: Self) {
        self.has_losses |= later.has_losses;
        later.kinds.iter().for_each(|kind| self.count(&kind.what, kind.count, &kind.first_place));
    }

    fn count(&mut self, mut what: &str, count: usize, place: impl Display) {
        if self.kinds.len() >= MOST_KINDS && self.kinds.iter().all(|kind| kind.what != what) {
            what = "faults of still other kinds";
        }
        match self.kinds.iter_mut().find(|kind| kind.what == what) {
            Some(kind) => kind.count += count,
            None => self.kinds.push(Kind {
                what: what.to_owned(),
                count,
                first_place: place.to_string(),
            }),
        }
    }

    pub fn has_losses(&self) -> bool {
        self.has_losses
    }

    /// A line for each kind, safe to show on a terminal.
    pub fn warnings(&self) -> Vec<String> {
        let line = |Kind { what, count, first_place }: &Kind| match (count, first_place.as_str()) {
            (_, "") => format!("{what}: {count}"),
            (1, place) => format!("{what}: 1 ({place})"),
            (_, place) => format!("{what}: {count} (first: {place})"),
        };
        self.kinds.iter().map(|kind| printable(&line(kind)).into_owned()).collect()
    }
}
