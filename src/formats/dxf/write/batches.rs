//! Writing a large model on all cores. Only Release 12 allows it, as its entities have no handles to count.

use std::io::{self, Write};

use anyhow::Result;
use rayon::prelude::*;

use super::Writer;
use super::output::Output;
use super::plan::Plan;
use crate::common::{Common, Pointer};
use crate::formats::{Report, WriteOptions};

const IN_BATCH: usize = 1024;
const IN_ROUND: usize = 16 * IN_BATCH;
/// One hatch or array can become a vast text, which must go to the file as it is made.
const MOST_HELD_BYTES: usize = 4 << 20;

struct Held(Vec<u8>);

impl Write for Held {
    fn write(&mut self, bytes: &[u8]) -> io::Result<usize> {
        match self.0.len() + bytes.len() <= MOST_HELD_BYTES {
            true => self.0.write(bytes),
            false => Err(io::ErrorKind::StorageFull.into()),
        }
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// `None` if the batch must be written in its turn, which also brings out any error.
fn written_apart(
    common: &Common,
    plan: &Plan,
    options: WriteOptions,
    batch: &[Pointer],
) -> Option<(Held, Report)> {
    let (mut held, mut report) = (Held(Vec::new()), Report::default());
    let mut writer = Writer::new(common, plan, Output::new(&mut held, options), &mut report);
    writer.in_turn(batch).ok()?;
    writer.out.flush().ok()?;
    // Viewports are numbered.
    (writer.viewports == 0).then_some((held, report))
}

impl Writer<'_> {
    pub(super) fn many(&mut self, pointers: &[Pointer]) -> Result<()> {
        if self.out.is_2000() || pointers.len() <= 2 * IN_BATCH {
            return self.in_turn(pointers);
        }
        let (common, plan, options) = (self.common, self.plan, self.out.options);
        for round in pointers.chunks(IN_ROUND) {
            let apart = |batch| (batch, written_apart(common, plan, options, batch));
            for (batch, written) in round.par_chunks(IN_BATCH).map(apart).collect::<Vec<_>>() {
                match written {
                    Some((Held(bytes), report)) => {
                        self.out.append(&bytes)?;
                        self.report.merge(report);
                    }
                    None => self.in_turn(batch)?,
                }
            }
        }
        Ok(())
    }

    fn in_turn(&mut self, pointers: &[Pointer]) -> Result<()> {
        pointers.iter().try_for_each(|pointer| self.entity(*pointer))
    }
}
