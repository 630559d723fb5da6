//! What a machine cycle does at a hole, as a CYCLE statement and as plain moves.

use anyhow::{Context, Result, ensure};

use super::{Argument, Command, Rate};

/// Of a cycle's pecks in one hole.
const MOST_PECKS: f64 = 10_000.0;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Cycle {
    Drill,
    /// Out of the hole after each peck.
    Deep,
    /// Back a little after each peck, or with a dwell only a pause.
    BreakChip,
    /// Out again at the feed.
    Bore,
    Tap,
}

/// Its lengths are along the tool's axis, from the top of the hole.
#[derive(Clone, Copy, Debug, PartialEq)]
pub struct Hole {
    pub cycle: Cycle,
    pub depth: f64,
    /// Where the feed begins.
    pub clearance: f64,
    /// Where the tool travels.
    pub retract: f64,
    pub peck: f64,
    /// In seconds.
    pub dwell: f64,
    /// For a tap, its pitch.
    pub rate: Rate,
}

#[derive(Clone, Copy, Debug)]
pub enum Stage {
    /// To a height above the top of the hole.
    Rapid(f64),
    Feed(f64),
    Dwell(f64),
}

impl Cycle {
    const ALL: [Self; 5] = [Self::Drill, Self::Deep, Self::BreakChip, Self::Bore, Self::Tap];

    pub fn word(self) -> &'static str {
        ["DRILL", "DEEP", "BRKCHP", "BORE", "TAP"][self as usize]
    }
}

impl Hole {
    /// `millimetres` are in one of its units.
    pub fn of(command: &Command, millimetres: f64) -> Result<Self> {
        let cycle = Cycle::ALL.into_iter().find(|cycle| command.has(cycle.word()));
        let known = |word: &str| {
            ["FEDTO", "RAPTO", "RTRCTO", "STEP", "DWELL"].contains(&word)
                || Rate::WORDS.contains(&word)
        };
        ensure!(
            command.words().filter(|word| !known(word)).count() == 1,
            "it has a word that no cycle takes"
        );
        let rate = Rate::WORDS
            .into_iter()
            .find_map(|word| Rate::of(command.after(word)?, word, millimetres));
        let clearance = command.after("RAPTO").context("it needs RAPTO and the clearance")?;
        let hole = Self {
            cycle: cycle.context("it is not DRILL, DEEP, BRKCHP, BORE or TAP")?,
            depth: command.after("FEDTO").context("it needs FEDTO and the depth")?.abs(),
            clearance,
            retract: command.after("RTRCTO").unwrap_or(clearance).max(clearance),
            peck: command.after("STEP").unwrap_or(0.0),
            dwell: command.after("DWELL").unwrap_or(0.0),
            rate: rate.context("it has no feed")?,
        };
        hole.check().map(|()| hole)
    }

    pub fn check(&self) -> Result<()> {
        ensure!(
            self.clearance >= 0.0 && self.dwell >= 0.0,
            "a clearance or a dwell cannot be negative"
        );
        ensure!(
            self.cycle != Cycle::Tap || matches!(self.rate, Rate::PerTurn(_)),
            "a tap's feed is its pitch"
        );
        let pecks = matches!(self.cycle, Cycle::Deep | Cycle::BreakChip);
        ensure!(
            !pecks || self.peck * MOST_PECKS > self.depth,
            "a hole may have at most {MOST_PECKS} pecks"
        );
        Ok(())
    }

    pub fn command(&self, millimetres: f64) -> Command {
        let lengths = [("FEDTO", self.depth), ("RAPTO", self.clearance), ("RTRCTO", self.retract)];
        let stated =
            [("STEP", self.peck), ("DWELL", self.dwell)].into_iter().filter(|it| it.1 > 0.0);
        let pairs = lengths.into_iter().chain(stated).chain(self.rate.stated(millimetres));
        let arguments = pairs.flat_map(|(word, value)| [Argument::from(word), value.into()]);
        Command {
            major: "CYCLE".to_owned(),
            arguments: [self.cycle.word().into()].into_iter().chain(arguments).collect(),
        }
    }

    /// From above the hole at the height of travel, and back to there.
    pub fn stages(&self) -> Vec<Stage> {
        let mut stages = vec![Stage::Rapid(self.clearance)];
        // Short of the bottom so far, where the chips lie.
        let lift = self.clearance.min(self.peck) / 4.0;
        let pecks = if self.peck > 0.0 { (self.depth / self.peck - 1e-9).ceil() as u32 } else { 1 };
        for height in (1..pecks).map(|peck| -f64::from(peck) * self.peck) {
            stages.extend(match self.cycle {
                Cycle::Deep => vec![
                    Stage::Feed(height),
                    Stage::Rapid(self.clearance),
                    Stage::Rapid(height + lift),
                ],
                Cycle::BreakChip if self.dwell > 0.0 => {
                    vec![Stage::Feed(height), Stage::Dwell(self.dwell)]
                }
                Cycle::BreakChip => vec![Stage::Feed(height), Stage::Rapid(height + lift)],
                _ => break,
            });
        }
        stages.push(Stage::Feed(-self.depth));
        stages.extend((self.dwell > 0.0).then_some(Stage::Dwell(self.dwell)));
        stages.extend(
            matches!(self.cycle, Cycle::Bore | Cycle::Tap).then_some(Stage::Feed(self.clearance)),
        );
        stages.push(Stage::Rapid(self.retract));
        stages
    }
}
