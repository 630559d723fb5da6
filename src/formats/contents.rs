//! A drawing's file, whole in memory.

use std::fs::File;
use std::ops::Deref;

use anyhow::{Context, Result};
use memmap2::MmapMut;
use rayon::prelude::*;

use crate::files;

/// Some twenty million entities of ASCII DXF.
pub const LARGEST_DRAWING: u64 = 4 << 30;
const HUGE_PAGE: usize = 2 << 20;

pub enum Contents {
    Small(Vec<u8>),
    /// A copy and not a map of the file, which another program could cut short under us.
    Large(MmapMut),
}

impl Contents {
    /// `start` has been read from the file already.
    pub fn of(mut file: File, mut start: Vec<u8>) -> Result<Self> {
        let size = file.metadata()?.len();
        if !(HUGE_PAGE as u64..=LARGEST_DRAWING).contains(&size) {
            files::read_rest(&mut file, &mut start, LARGEST_DRAWING)?;
            return Ok(Self::Small(start));
        }
        let mut memory =
            MmapMut::map_anon(size as usize).context("there is not enough memory to read it")?;
        // Faults on small pages would cost more than the reading does.
        #[cfg(target_os = "linux")]
        let _ = memory.advise(memmap2::Advice::HugePage);
        let pieces = memory.par_chunks_mut(HUGE_PAGE).enumerate();
        pieces.try_for_each(|(index, it)| files::read_at(&file, (index * HUGE_PAGE) as u64, it))?;
        Ok(Self::Large(memory))
    }
}

impl Deref for Contents {
    type Target = [u8];

    fn deref(&self) -> &[u8] {
        match self {
            Self::Small(bytes) => bytes,
            Self::Large(memory) => memory,
        }
    }
}
