//! CL files, in the five layouts of chapter 1 of the manual.

mod cdc;
mod ibm;
mod records;
mod vocabulary;

use std::io::Write;

use anyhow::{Context, Result};

use super::Program;
use super::assembler::Assembler;
use crate::common::{ClLayout, Common};
use crate::formats::cyber::tape;
use crate::formats::{ReadOptions, Report};

/// A word of a record, as it is to be written.
#[derive(Clone, Debug, PartialEq)]
enum Word {
    Integer(u32),
    Real(f64),
    /// Up to six characters.
    Text(String),
}

/// A word as it is read. Only its place in its record says whether it is text.
#[derive(Clone, Copy)]
enum Raw {
    Cdc(u64),
    Ibm([u8; 8]),
}

fn layout_of(start: &[u8]) -> Option<ClLayout> {
    ibm::layout_of(start).or_else(|| {
        let record = tape::first_record(start)?;
        ibm::layout_of(record).or_else(|| cdc::layout_of(record))
    })
}

pub fn is_cl_file(start: &[u8]) -> bool {
    layout_of(start).is_some()
}

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<(Common, Report)> {
    let layout = layout_of(bytes).context("it is not a CL file")?;
    let records = match layout {
        // IBM's blocks give their own lengths, and so need no container.
        _ if ibm::layout_of(bytes).is_some() => ibm::read(&[bytes])?,
        ClLayout::Ibm360 | ClLayout::AptAc => ibm::read(&tape::records(bytes)?)?,
        _ => cdc::read(layout, &tape::records(bytes)?)?,
    };
    let (mut assembler, mut report) = (Assembler::default(), Report::default());
    records::read(&records, &mut assembler, &mut report)?;
    let mut common = assembler.finish(options.units, &mut report)?;
    common.modals.machining.cl_layout = layout;
    Ok((common, report))
}

pub fn write(
    program: &Program,
    layout: ClLayout,
    out: &mut dyn Write,
    report: &mut Report,
) -> Result<()> {
    program.check_safety()?;
    let is_ibm = matches!(layout, ClLayout::Ibm360 | ClLayout::AptAc);
    let records =
        records::write(program, if is_ibm { ibm::can_spell } else { cdc::can_spell }, report)?;
    let blocks = if is_ibm { ibm::write(layout, &records) } else { cdc::write(layout, &records) };
    blocks.iter().try_for_each(|block| tape::write_record(out, block))?;
    tape::write_end(out)
}
