//! What filing needs of a disk, as a trait so that tests can make it fail at any moment.

use std::fs::File;
use std::io::{Result, Seek, SeekFrom, Write};

pub trait Disk: Sync {
    fn read_at(&self, offset: u64, bytes: &mut [u8]) -> Result<()>;
    fn write_at(&mut self, offset: u64, bytes: &[u8]) -> Result<()>;
    /// Returns only when all that was written would survive a loss of power.
    fn sync(&mut self) -> Result<()>;
    fn size(&self) -> Result<u64>;
    fn truncate(&mut self, size: u64) -> Result<()>;
}

impl Disk for File {
    fn read_at(&self, offset: u64, bytes: &mut [u8]) -> Result<()> {
        crate::files::read_at(self, offset, bytes)
    }

    fn write_at(&mut self, offset: u64, bytes: &[u8]) -> Result<()> {
        self.seek(SeekFrom::Start(offset))?;
        self.write_all(bytes)
    }

    fn sync(&mut self) -> Result<()> {
        self.sync_data()
    }

    fn size(&self) -> Result<u64> {
        Ok(self.metadata()?.len())
    }

    fn truncate(&mut self, size: u64) -> Result<()> {
        self.set_len(size)
    }
}
