//! Crashes, full disks and flipped bits, on a disk that is held in memory.

use std::io::{Error, ErrorKind, Result};

use super::Refusal;
use super::disk::Disk;
use super::filing::Filing;
use super::layout::{PartId, SECTOR_BYTES, SectorZero};
use super::tape::Tape;
use crate::common::{Common, Pointer, Symbology};
use crate::entity::{Entity, Line};
use crate::geometry::{Point, Vector};

#[derive(Clone, Default)]
struct Memory {
    bytes: Vec<u8>,
    synced: Vec<u8>,
    unsynced: Vec<(u64, Vec<u8>)>,
    /// Writes and syncs left before the power fails.
    fuse: Option<usize>,
    capacity: Option<usize>,
    written: usize,
}

fn put(bytes: &mut Vec<u8>, offset: u64, new: &[u8]) {
    let end = offset as usize + new.len();
    bytes.resize(bytes.len().max(end), 0);
    bytes[offset as usize..end].copy_from_slice(new);
}

impl Memory {
    fn holding(bytes: &[u8]) -> Self {
        Self { bytes: bytes.to_vec(), synced: bytes.to_vec(), ..Self::default() }
    }

    fn burn(&mut self) -> Result<()> {
        match &mut self.fuse {
            Some(0) => return Err(Error::other("power cut")),
            Some(left) => *left -= 1,
            None => {}
        }
        Ok(())
    }

    /// What the platter might hold: each unsynced write is lost, torn or whole, in any mix.
    fn after_crash(&self) -> Vec<Vec<u8>> {
        let mixes = 3usize.pow(self.unsynced.len().min(4) as u32);
        let image = |mix: usize| {
            let mut bytes = self.synced.clone();
            for (index, (offset, new)) in self.unsynced.iter().enumerate() {
                let halves = mix / 3usize.pow(index as u32 % 4) % 3;
                put(&mut bytes, *offset, &new[..new.len() * halves / 2]);
            }
            bytes
        };
        (0..mixes).map(image).collect()
    }
}

impl Disk for Memory {
    fn read_at(&self, offset: u64, bytes: &mut [u8]) -> Result<()> {
        let held = self.bytes.get(offset as usize..offset as usize + bytes.len());
        bytes.copy_from_slice(held.ok_or(ErrorKind::UnexpectedEof)?);
        Ok(())
    }

    fn write_at(&mut self, offset: u64, bytes: &[u8]) -> Result<()> {
        let room = self.capacity.map_or(bytes.len(), |most| most.saturating_sub(offset as usize));
        let fitting = &bytes[..room.min(bytes.len())];
        self.unsynced.push((offset, fitting.to_vec()));
        self.burn()?;
        put(&mut self.bytes, offset, fitting);
        self.written += fitting.len();
        if room < bytes.len() { Err(ErrorKind::StorageFull.into()) } else { Ok(()) }
    }

    fn sync(&mut self) -> Result<()> {
        self.burn()?;
        self.synced = self.bytes.clone();
        self.unsynced.clear();
        Ok(())
    }

    fn size(&self) -> Result<u64> {
        Ok(self.bytes.len() as u64)
    }

    fn truncate(&mut self, size: u64) -> Result<()> {
        self.bytes.truncate(size as usize);
        Ok(())
    }
}

fn lines(count: u32, height: f64) -> Common {
    let mut common = Common::new();
    for x in (0..count).map(f64::from) {
        let line = Line { start: Point::new(x, 0.0, 0.0), end: Point::new(x, height, 0.0) };
        common.add(&Entity::new(line, Symbology::default())).unwrap();
    }
    common
}

fn file_on(disk: Memory, name: &str, common: &Common) -> (Memory, bool) {
    let id = PartId { name: name.to_owned(), sheet: 1 };
    let mut tape = Tape::new(disk);
    let outcome = tape.file(Filing { id: &id, common, date: 0, notes: Default::default() });
    (tape.disk, outcome.is_ok())
}

fn filed(bytes: &[u8], name: &str, common: &Common) -> Vec<u8> {
    let (disk, succeeded) = file_on(Memory::holding(bytes), name, common);
    assert!(succeeded);
    disk.bytes
}

fn parts(bytes: &[u8]) -> anyhow::Result<Vec<Common>> {
    let tape = Tape::new(Memory::holding(bytes));
    tape.contents()?.parts.iter().map(|part| tape.load(part)).collect()
}

/// Every image that a crash at some write or sync of one filing could leave.
fn crashes(bytes: &[u8], common: &Common) -> Vec<Vec<u8>> {
    let cut_at = |fuse| file_on(Memory { fuse: Some(fuse), ..Memory::holding(bytes) }, "A", common);
    let cut_short = (0..).map(cut_at).take_while(|(_, succeeded)| !succeeded);
    cut_short.flat_map(|(disk, _)| disk.after_crash()).collect()
}

#[test]
fn a_crash_at_any_write_or_sync_leaves_the_old_part_or_the_new_and_its_neighbour() {
    let (neighbour, old, new) = (lines(3, 9.0), lines(100, 1.0), lines(150, 2.0));
    let with_holes = filed(&filed(&filed(&[], "A", &lines(70, 5.0)), "B", &neighbour), "A", &old);
    let survivors: Vec<_> =
        crashes(&with_holes, &new).iter().map(|image| parts(image).unwrap()).collect();
    assert!(
        survivors.iter().all(|parts| (parts[0] == old || parts[0] == new) && parts[1] == neighbour)
    );
    assert!(
        survivors.iter().any(|parts| parts[0] == old)
            && survivors.iter().any(|parts| parts[0] == new)
    );
}

#[test]
fn a_second_crash_on_top_of_the_first_is_survived_too() {
    let last = lines(9, 3.0);
    for once in crashes(&filed(&[], "A", &lines(5, 1.0)), &lines(7, 2.0)) {
        let before = parts(&once).unwrap().remove(0);
        for twice in crashes(&once, &last) {
            let after = parts(&twice).unwrap().remove(0);
            assert!(after == before || after == last);
        }
    }
}

#[test]
fn a_full_disk_leaves_the_file_as_it_was() {
    let old = filed(&[], "A", &lines(10, 1.0));
    for spare in [0, 100, SECTOR_BYTES, 5 * SECTOR_BYTES] {
        let full = Memory { capacity: Some(old.len() + spare), ..Memory::holding(&old) };
        let (disk, succeeded) = file_on(full, "A", &lines(500, 2.0));
        assert!(!succeeded && disk.bytes == old);
    }
}

#[test]
fn a_flipped_bit_gives_the_part_as_last_filed_or_says_that_the_file_is_damaged() {
    let new = lines(80, 2.0);
    let sound = filed(&filed(&[], "A", &lines(5, 1.0)), "A", &new);
    let mut refusals = 0;
    for offset in (0..sound.len()).filter(|offset| offset % SECTOR_BYTES < 64 || offset % 251 == 0)
    {
        let mut bytes = sound.clone();
        bytes[offset] ^= 1 << (offset % 8);
        match parts(&bytes) {
            Ok(parts) => assert!(parts == [new.clone()], "byte {offset}"),
            Err(error) => {
                assert!(matches!(error.downcast_ref(), Some(Refusal::Damaged(_))), "{error}");
                let (disk, succeeded) = file_on(Memory::holding(&bytes), "B", &new);
                assert!(!succeeded && disk.written == 0);
                refusals += 1;
            }
        }
    }
    assert!(refusals > 100);
}

#[test]
fn a_file_cut_short_is_refused() {
    let sound = filed(&[], "A", &lines(80, 2.0));
    for length in (8..sound.len() - SECTOR_BYTES).step_by(1999) {
        assert!(parts(&sound[..length]).unwrap_err().to_string().contains("damaged"));
    }
}

#[test]
fn a_newer_format_is_named_and_not_written_to() {
    let mut bytes = filed(&[], "A", &lines(1, 1.0));
    let zero = SectorZero { version: 99, ..SectorZero::unpack(&bytes[..SECTOR_BYTES]).unwrap() };
    put(&mut bytes, 0, &zero.pack().unwrap());
    assert!(parts(&bytes).unwrap_err().to_string().contains("format 99"));
    assert_eq!(file_on(Memory::holding(&bytes), "A", &lines(2, 1.0)).0.written, 0);
}

#[test]
fn one_edit_writes_a_few_sectors_and_free_space_is_reused() {
    let mut common = lines(20_000, 1.0);
    let mut bytes = filed(&[], "A", &common);
    let first_size = bytes.len();
    for _ in 0..20 {
        common
            .move_entities(&[Pointer(7)], &crate::geometry::Affine::IDENTITY.moved(Vector::x()))
            .unwrap();
        let (disk, _) = file_on(Memory::holding(&bytes), "A", &common);
        // Two pages, their two directories, the root, the index and both copies of sector zero.
        assert_eq!(disk.written, 8 * SECTOR_BYTES);
        bytes = disk.bytes;
    }
    assert!(bytes.len() <= first_size + 6 * SECTOR_BYTES);
    assert!(parts(&bytes).unwrap() == [common]);
}

#[test]
fn one_open_file_keeps_its_sectors_straight_over_many_filings() {
    // They start with the same pages, and each has more than one directory of them.
    let mut filed = [lines(12_000, 1.0), lines(12_000, 1.0)];
    let mut tape = Tape::new(Memory::holding(&[]));
    for round in 0..24 {
        let (name, common) = (["A", "B"][round % 2], &mut filed[round % 2]);
        // A later round moves the same line back, which asks for pages that were freed.
        let by = Vector::x() * if round < 12 { 1.0 } else { -1.0 };
        let line = Pointer(1 + (round as u32 % 12) * 997);
        common.move_entities(&[line], &crate::geometry::Affine::IDENTITY.moved(by)).unwrap();
        let id = PartId { name: name.to_owned(), sheet: 1 };
        tape.file(Filing { id: &id, common, date: 0, notes: Default::default() }).unwrap();
        assert!(round == 0 || parts(&tape.disk.bytes).unwrap() == filed, "round {round}");
    }
}
