//! Records in a file that has no marks of its own: the tape image of the SIMH emulators.
//!
//! A record is its length in four little-endian bytes, its bytes padded to an even number, and its length again. A length
//! of zero is the end of the file.

use std::io::Write;

use anyhow::{Context, Result, ensure};

pub fn write_record(out: &mut dyn Write, bytes: &[u8]) -> Result<()> {
    let length =
        u32::try_from(bytes.len()).context("a record would be longer than 4 GB")?.to_le_bytes();
    let padding = &[0][..bytes.len() % 2];
    Ok([&length, bytes, padding, &length].into_iter().try_for_each(|part| out.write_all(part))?)
}

pub fn write_end(out: &mut dyn Write) -> Result<()> {
    Ok(out.write_all(&[0; 4])?)
}

/// As much of the first record as is in the start of a file.
pub fn first_record(start: &[u8]) -> Option<&[u8]> {
    let (length, rest) = start.split_first_chunk()?;
    Some(&rest[..rest.len().min(u32::from_le_bytes(*length) as usize)])
}

pub fn records(bytes: &[u8]) -> Result<Vec<&[u8]>> {
    let (mut records, mut rest) = (Vec::new(), bytes);
    while let Some((mark, after)) =
        rest.split_first_chunk::<4>().filter(|(mark, _)| **mark != [0; 4])
    {
        let (place, length) = (bytes.len() - rest.len(), u32::from_le_bytes(*mark) as usize);
        let whole = after.split_at_checked(length.next_multiple_of(2) + 4);
        let (record, next) =
            whole.with_context(|| format!("the record at byte {place} is cut short"))?;
        ensure!(record.ends_with(mark), "the two lengths of the record at byte {place} differ");
        records.push(&record[..length]);
        rest = next;
    }
    Ok(records)
}
