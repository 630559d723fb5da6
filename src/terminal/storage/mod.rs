//! The workstation on a Tektronix 4014. A storage tube can be added to, or erased whole.

mod column;
mod crosshair;
mod dialogue;
mod furniture;
mod line;
mod places;
mod plot;

use std::rc::Rc;
use std::time::Duration;

use anyhow::Result;

pub use crosshair::{Crosshair, Press};
pub use plot::{print, whole_tube};

use self::dialogue::{Dialogue, Echo, Reply};
use self::furniture::Furniture;
use self::line::Line;
use super::Screen;
use super::input::{self, Input};
use super::look::{Look, Scheme};
use super::picture::{self, Medium, Picture};
use super::tty::{self, Modes};
use crate::device::tektronix::{Address, SHOW_CROSSHAIR, Tektronix};
use crate::device::{Grid, Sketch};
use crate::entity::Stroke;
use crate::session::{Aids, Event, Expecting, Key, Mouse, Session, Station};

const ENTER_WINDOW: &str = "\x1b[?38h";
/// US ends any address that was cut short; then ESC ETX.
const LEAVE_WINDOW: &str = "\x1f\x1b\x03";
const ERASE: &str = "\x1f\x1b\x0c";
/// xterm's colours for its Tektronix window.
const GREEN_WINDOW: &str = "\x1b]15;#41ff70\x07\x1b]16;#04120a\x07";
const USUAL_WINDOW: &str = "\x1b]115\x07\x1b]116\x07";

pub fn modes(is_window: bool, look: Look) -> Modes {
    let (colours, usual) = match look.scheme {
        Scheme::Phosphor => (GREEN_WINDOW, USUAL_WINDOW),
        Scheme::Terminal => ("", ""),
    };
    match is_window {
        true => Modes {
            enter: [ENTER_WINDOW, colours].concat(),
            leave: [ERASE, LEAVE_WINDOW, usual].concat(),
        },
        false => Modes { enter: String::new(), leave: ERASE.to_owned() },
    }
}

pub struct Storage {
    line: Line,
    crosshair: Crosshair,
    wants_crosshair: bool,
    dialogue: Dialogue,
    /// What the tube holds. There is no furniture before the first page.
    furniture: Option<Furniture>,
    picture: Option<Rc<Picture>>,
    anchors: Sketch,
}

impl Storage {
    pub fn new(baud: Option<u32>, crosshair: Crosshair) -> Self {
        Self {
            line: Line::new(baud),
            crosshair,
            wants_crosshair: false,
            dialogue: Dialogue::default(),
            furniture: None,
            picture: None,
            anchors: Sketch::default(),
        }
    }

    fn report(&self, press: Press, at: Address, station: &Station) -> Vec<Event> {
        let spot = places::spot(at.point(), &station.layout);
        let choice = || self.dialogue.choice_on(places::line_at(at.point())?);
        let action = match (press, spot) {
            (Press::Pick, Some(spot)) => vec![Event::Mouse(Mouse::Click, spot)],
            (Press::Pick, None) => Vec::from_iter(choice().map(|it| Event::Line(it.to_owned()))),
            (Press::RightButton, _) => vec![Event::Key(Key::Character(']'))],
            (Press::Key(byte), _) => Vec::from_iter(input::key_of(byte).map(Event::Key)),
        };
        spot.map(|spot| Event::Mouse(Mouse::Move, spot)).into_iter().chain(action).collect()
    }

    /// Whether the tube holds a vector that is not in this picture.
    fn holds_more_than(&self, picture: Option<&Rc<Picture>>) -> bool {
        let (stored, new) = (sketch_of(self.picture.as_ref()), sketch_of(picture));
        let is_lost = |vector| !new.is_some_and(|new| new.has(vector));
        !picture::is_same(self.picture.as_ref(), picture)
            && stored.is_some_and(|stored| stored.vectors().any(is_lost))
    }

    /// Whatever was still waiting to be sent would only be erased.
    fn begin_page(&mut self, session: &Session, furniture: &Furniture) -> Result<()> {
        let mut beam = Tektronix::default();
        beam.erase();
        beam.pad(self.line.padding_for_erasing());
        beam.choose_small_and_solid();
        furniture.draw(&mut beam);
        self.line.backlog = beam.take_bytes().into();
        let length = places::column_length(&session.station().layout);
        self.dialogue = Dialogue::on_new_page(length, session)?;
        (self.picture, self.anchors) = (None, Sketch::default());
        Ok(())
    }

    /// Draws those of its vectors that the tube does not hold yet.
    fn add_picture(&mut self, picture: Option<&Rc<Picture>>, furniture: &Furniture) {
        let stored = std::mem::replace(&mut self.picture, picture.cloned());
        let fresh = sketch_of(picture).filter(|_| !picture::is_same(stored.as_ref(), picture));
        let (stored, beam) = (sketch_of(stored.as_ref()), &mut self.dialogue.column.beam);
        fresh
            .into_iter()
            .flat_map(Sketch::vectors)
            .filter(|vector| !stored.is_some_and(|stored| stored.has(*vector)))
            .filter_map(|vector| furniture.uncovered(vector))
            .for_each(|[from, to]| beam.vector(from, to));
    }

    /// Leaves the terminal's cursor after the reply.
    fn queue_frame(&mut self) {
        let column = &mut self.dialogue.column;
        let bytes = column.beam.take_bytes();
        if !bytes.is_empty() {
            column.beam.text(places::address(column.caret()), "");
            self.line.backlog.extend(bytes.into_iter().chain(column.beam.take_bytes()));
            self.crosshair.withdraw();
        }
    }

    /// A cross at each position that has been given, in place of the rubber band.
    fn mark_anchors(&mut self, station: &Station) -> Result<()> {
        let strokes = station.prompt.anchors.iter().copied().map(Stroke::Dot).collect();
        let mut anchors = Sketch::at(places::drawing_corner(&station.layout).coords);
        station.paint_aids(&Aids { strokes, ..Aids::default() }, &mut anchors, places::FINENESS)?;
        let fresh = anchors.vectors().filter(|vector| !self.anchors.has(*vector));
        fresh.for_each(|[from, to]| self.dialogue.column.beam.vector(from, to));
        self.anchors = anchors;
        Ok(())
    }
}

fn sketch_of(picture: Option<&Rc<Picture>>) -> Option<&Sketch> {
    picture?.sketch()
}

/// How a reply is shown after its prompt, should this event turn out to give one.
fn echo_of(event: &Event, session: &Session) -> Result<Echo> {
    let (station, typed) = (session.station(), &session.editor.text);
    let points = typed.is_empty() && station.prompt.default.is_none() && is_pointing(&station);
    Ok(match event {
        Event::Line(line) => Echo::Typed(format!("{typed}{line}")),
        Event::Key(Key::Character(character)) => Echo::Typed(character.to_string()),
        Event::Key(Key::Escape) => Echo::Typed("[".to_owned()),
        Event::Key(Key::Enter) if points => Echo::Pointed(station.aids()?.readout),
        Event::Mouse(Mouse::Click, spot) if station.layout.in_drawing(*spot).is_some() => {
            Echo::Pointed(station.aids()?.readout)
        }
        _ => Echo::Typed(typed.clone()),
    })
}

fn is_pointing(station: &Station) -> bool {
    station.prompt.is_pointed_at() && station.prompt.expecting != Expecting::MenuChoice
}

impl Screen for Storage {
    fn grid(&self) -> Grid {
        places::SCREEN
    }

    fn medium(&self, session: &Session) -> Medium {
        let corner = places::drawing_corner(&session.station().layout).coords;
        Medium::Vectors { corner, fineness: places::FINENESS }
    }

    fn events(&mut self, input: Input, session: &Session) -> Vec<Event> {
        match input {
            Input::Keys(keys) => keys.into_iter().map(Event::Key).collect(),
            Input::Crosshair { key, at } => self.report(key, at, &session.station()),
            Input::Mouse(_) | Input::Resized => Vec::new(),
        }
    }

    /// Every reply is written down, however many are typed ahead of the next frame.
    fn feed(&mut self, event: Event, session: &mut Session) -> Result<Option<String>> {
        let (echo, replies) = (echo_of(&event, session)?, session.replies);
        let refusal = session.feed(event);
        let reply = Reply { echo, is_accepted: refusal.is_none() };
        self.dialogue.follow(session, (session.replies != replies).then_some(reply))?;
        Ok(refusal)
    }

    fn draw(
        &mut self,
        session: &Session,
        picture: Option<&Rc<Picture>>,
        is_afresh: bool,
    ) -> Result<()> {
        self.dialogue.follow(session, None)?;
        let station = session.station();
        let (picture, furniture) =
            (picture.filter(|_| station.has_started), Furniture::of(&station));
        let must_erase = is_afresh
            || self.dialogue.is_full()
            || self.furniture.as_ref() != Some(&furniture)
            || self.holds_more_than(picture);
        if must_erase {
            self.begin_page(session, &furniture)?;
        }
        self.add_picture(picture, &furniture);
        self.mark_anchors(&station)?;
        self.queue_frame();
        self.wants_crosshair =
            session.editor.is_empty() && (is_pointing(&station) || furniture.has_tablet());
        self.furniture = Some(furniture);
        Ok(())
    }

    fn send_more(&mut self) -> Result<Option<Duration>> {
        let pause = self.line.send_some()?;
        if pause.is_none() && self.wants_crosshair && !self.crosshair.is_shown() {
            self.crosshair.show();
            tty::send(&SHOW_CROSSHAIR)?;
        }
        Ok(pause)
    }
}
