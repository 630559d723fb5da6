//! The guided first drawing. It only watches the part, so the user is free to do anything meanwhile.

use super::station::{Station, Tone};

struct Lesson {
    words: &'static str,
    is_done: fn(&Station, &Guide) -> bool,
}

const LESSONS: [Lesson; 7] = [
    Lesson {
        words: "A plate. Type each of these, then Enter: `F.12.12` (the path to RECTANGLE), `0,0` and `80,50`.",
        is_done: |station, guide| guide.count(station, 8) > 0,
    },
    Lesson {
        words: "A hole. `F.11.2` asks for a center, `30,25`, and then a radius, `10`.",
        is_done: |station, guide| guide.count(station, 3) > 0,
    },
    Lesson {
        words: "A line. After `F.10.1`, click at two places, or use the arrows and Enter. The crosshair snaps to corners and centers.",
        is_done: |station, guide| guide.count(station, 2) > 0,
    },
    Lesson {
        words: "That line was a mistake. Undo it with `U`.",
        is_done: |station, guide| guide.count(station, 2) == 0,
    },
    Lesson {
        words: "A dimension. After `F.16.3.7`, click on the hole or type a place on it, `40,25`. Put the text at `55,40`.",
        is_done: |station, guide| guide.count(station, 35) > 0,
    },
    Lesson {
        words: "Look closer: PgUp and PgDn zoom, and Home fits. `Z` then `3` and `2` zooms as well.",
        is_done: |station, _| !station.viewport.work().is_automatic,
    },
    Lesson {
        words: "Keep it. `F.4.1` files the part.",
        is_done: |station, _| !station.workspace.has_unfiled_changes(),
    },
];

const FAREWELL: &str = "That is a filed drawing. F is the main menu, ? explains any prompt, /word finds a function, \
                        Ctrl-T shows the tablet, and F.4.3 quits.";
const INVITATION: &str = "New here? Type 5.9 and Enter for a guided first drawing.";

#[derive(Clone, Copy)]
pub struct Guide {
    lesson: usize,
    /// The last sequence number that was given out before it began.
    before: u32,
}

impl Guide {
    /// Of the entities of one type that have been made since it began.
    fn count(&self, station: &Station, kind: u8) -> usize {
        let entries = station.workspace.common.in_hand();
        entries.filter(|(_, entry)| entry.kind == kind && entry.sequence.0 > self.before).count()
    }
}

impl Station {
    /// Starts it, or stops it if it is running.
    pub(super) fn switch_guide(&mut self) {
        let fresh = Guide { lesson: 0, before: self.workspace.common.modals.last_sequence };
        self.guide = self.guide.xor(Some(fresh));
    }

    pub(super) fn advance_guide(&mut self) {
        while let Some(guide) =
            self.guide.filter(|guide| (LESSONS[guide.lesson].is_done)(self, guide))
        {
            self.guide = Some(Guide { lesson: guide.lesson + 1, ..guide })
                .filter(|next| next.lesson < LESSONS.len());
            if self.guide.is_none() {
                self.tell(Tone::Title, FAREWELL);
            }
        }
    }

    /// What goes under any message.
    pub fn guidance(&self) -> Option<(Tone, String)> {
        let Some(Guide { lesson, .. }) = self.guide else {
            let is_idle = self.has_started
                && self.menu.is_empty()
                && self.prompt.title.is_empty()
                && self.message.is_empty();
            let is_new =
                self.is_attended && is_idle && self.workspace.common.modals.last_sequence == 0;
            return is_new.then(|| (Tone::Plain, INVITATION.to_owned()));
        };
        let words = LESSONS[lesson].words;
        Some((
            Tone::Title,
            format!("GUIDE {} OF {} (F.5.9 STOPS). {words}", lesson + 1, LESSONS.len()),
        ))
    }
}
