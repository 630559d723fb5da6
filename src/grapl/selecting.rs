//! A selection among a statement's arguments.
//!
//! More parameters may follow it, so it ends at the first argument that it cannot make sense of.

use anyhow::{Result, bail};

use super::matching::{Matcher, Misfit};
use crate::common::Pointer;
use crate::display::Among;
use crate::display::fence::Side;
use crate::function::Kind;
use crate::geometry::Point2;
use crate::selection::{Chain, Description, Mode, Pool};

type Fitted<T> = Result<T, Misfit>;

impl Matcher<'_> {
    pub fn selection(&mut self, among: Among) -> Fitted<Vec<Pointer>> {
        let pool = Pool::new(self.common, among);
        let pool = pool.map_err(|reason| Misfit { reason: Some(reason), ..self.misfit() })?;
        let (first, mut mode, mut selection) = (self.next, Mode::Add, Vec::new());
        loop {
            let start = self.next;
            // Before anything is selected, there is nothing to remove or to keep.
            let modes = if start == first { &Mode::WORDS[..1] } else { &Mode::WORDS[..] };
            match self.clause(&pool, modes, &mut mode) {
                Ok(found) => mode.apply(&mut selection, found),
                Err(Misfit { reason: None, .. }) if start > first => {
                    self.next = start;
                    return Ok(selection);
                }
                Err(misfit) => return Err(misfit),
            }
        }
    }

    /// An entity's name wins over a word of selection, so that no word is reserved.
    fn clause(&mut self, pool: &Pool<'_>, modes: &[&str], mode: &mut Mode) -> Fitted<Vec<Pointer>> {
        let mut named = self.entities(pool)?;
        if named.is_empty()
            && let Ok(index) = self.minor(modes)
        {
            *mode = Mode::ALL[index];
            named = self.entities(pool)?;
        }
        if named.is_empty() && !self.empty_array() { self.method(pool) } else { Ok(named) }
    }

    fn entities(&mut self, pool: &Pool<'_>) -> Fitted<Vec<Pointer>> {
        let mut named = Vec::new();
        while let Ok(pointer) = self.entity() {
            self.checked(pool.check(pointer))?;
            named.push(pointer);
        }
        Ok(named)
    }

    fn method(&mut self, pool: &Pool<'_>) -> Fitted<Vec<Pointer>> {
        let found = if self.minor(&["ALL"]).is_ok() {
            pool.all()
        } else if self.minor(&["DISPLAYED"]).is_ok() {
            pool.displayed()
        } else if self.minor(&["CHAIN"]).is_ok() {
            let first = self.entity()?;
            match self.minor(&["THRU"]) {
                Ok(_) => pool.chain_between(first, self.entity()?),
                Err(_) => pool.chain(first).and_then(unbroken),
            }
        } else if let Ok(side) = self.minor(&Side::WORDS) {
            pool.in_region(Side::ALL[side], &self.corners()?)
        } else {
            let description =
                Description::ALL[self.minor(&Description::ALL.map(|it| it.word()))?];
            pool.described(description, &self.word_or_range()?)
        };
        self.checked(found)
    }

    fn word_or_range(&mut self) -> Fitted<String> {
        let first = self.word()?;
        match self.minor(&["THRU"]) {
            Ok(_) => Ok(format!("{first}-{}", self.word()?)),
            Err(_) => Ok(first),
        }
    }

    /// A polygon ends where it comes back to its first corner, or where the corners run out.
    fn corners(&mut self) -> Fitted<Vec<Point2>> {
        if self.minor(&["POLYGON"]).is_err() {
            return Ok(vec![self.corner()?, self.corner()?]);
        }
        let mut corners = vec![self.corner()?, self.corner()?, self.corner()?];
        while corners.last() != corners.first() {
            let start = self.next;
            let Ok(corner) = self.corner() else {
                self.next = start;
                break;
            };
            corners.push(corner);
        }
        Ok(corners)
    }

    /// A point, or two numbers even if the statement's positions have three: a region has no depth.
    fn corner(&mut self) -> Fitted<Point2> {
        match self.number(Kind::Number) {
            Ok(x) => Ok(Point2::new(x, self.number(Kind::Number)?)),
            Err(Misfit { reason: None, .. }) => {
                Ok(self.common.work_frame().to_local(self.position()?.point).xy())
            }
            Err(misfit) => Err(misfit),
        }
    }
}

/// Nobody is watching a macro's chain, so one that may have stopped short is a mistake.
fn unbroken(chain: Chain) -> Result<Vec<Pointer>> {
    match chain.faults.first() {
        Some(fault) => bail!("{fault}; CHAIN, first, THRU, last says where to end"),
        None => Ok(chain.curves),
    }
}
