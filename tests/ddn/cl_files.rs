//! CL files and APT source. The expected bits and bytes are those of chapter 1 of the manual.

use crate::gcode::*;
use crate::support::*;

const LAYOUTS: [&str; 5] = ["apt4", "apt3m", "apt3s", "ibm360", "aptac"];

const MILLED: &str = "R = RECT/0, 0, 40, 30\nC = CIRCLE/20, 15, 4\nT = TOOL/MILL, DIA, 6\nNCMODE/COOLANT, MIST\nNCMODE/CYCLES, ON\n\
    CLEARING = POCKET/R, ISLAND, C, TOOL, T, DEPTH, 7, STEP, 5\nBIG = CIRCLE/0, 0, 900\nRIM = PROFIL/BIG, ON, TOOL, T, DEPTH, 1\n\
    D = TOOL/DRILL, DIA, 5\nHOLE = DRILL/C, TOOL, D, DEPTH, 9\nNCEDIT/INSERT, HOLE, AFTER, 0, 'PPRINT MIND THE CLAMPS', 'OPSTOP'";
const TURNED: &str = "UNITS/INCH\nS = STRING/0, 0.2, -1, 0.2, ARC, -1.2, 0.4\nT = TOOL/TURN, NOSE, 1/32\nNCMODE/SURFACE, 400\n\
    LATHE/ROUGH, S, OUTSIDE, TOOL, T, BAR, 1\nL = LINE/0, 0.2, -0.8, 0.2\nU = TOOL/THREAD\nLATHE/THREAD, L, OUTSIDE, TOOL, U, PITCH, 1/20";
const CUT: &str =
    "C = CIRCLE/0, 0, 9\nFLAME/C, INSIDE, KERF, 1\nT = TOOL/PUNCH, DIA, 8\nPUNCH/C, TOOL, T";
const TILTED: &str = "A = LINE/0, 0, 0, 20, 0, 0\nB = LINE/0, 10, 2, 20, 10, 6\nS = RULED/A, B\nT = TOOL/MILL, DIA, 6, CORNER, 3\nMULTAX/S, TOOL, T, STEP, 5";

/// The words of a text, and apart from them its numbers.
fn parted(folder: &Folder, name: &str) -> (Vec<String>, Vec<f64>) {
    let text = String::from_utf8(folder.read(name)).unwrap().replace(" $\n", "");
    let items = text.lines().skip(1).flat_map(|line| line.split(['/', ','])).map(str::trim);
    let (numbers, words): (Vec<_>, Vec<_>) = items.partition(|item| item.parse::<f64>().is_ok());
    (
        words.into_iter().map(str::to_owned).collect(),
        numbers.into_iter().map(|it| it.parse().unwrap()).collect(),
    )
}

#[test]
fn every_kind_of_toolpath_comes_back_from_every_layout_and_from_apt_source() {
    for source in [MILLED, TURNED, CUT, TILTED] {
        let folder = Folder::new();
        folder.run(source, &["-o", "a.tape3", "-o", "a.apt"]).succeeds();
        let (words, numbers) = parted(&folder, "a.apt");
        for layout in LAYOUTS.into_iter().chain([""]) {
            let name = if layout.is_empty() { "a.apt" } else { "a.cl" };
            if !layout.is_empty() {
                folder.ddn(&["convert", "a.tape3", name, "--cl-layout", layout]).succeeds();
            }
            folder.ddn(&["convert", "--strict", name, "b.apt"]).succeeds();
            let (own_words, own_numbers) = parted(&folder, "b.apt");
            assert_eq!(own_words, words, "{layout}");
            assert!(
                own_numbers.len() == numbers.len()
                    && own_numbers.iter().zip(&numbers).all(|(a, b)| (a - b).abs() < 1e-8)
            );
        }
    }
}

/// The records on the tape.
fn written(layout: &str) -> Vec<Vec<u8>> {
    let (folder, mut records) = (Folder::new(), Vec::new());
    folder.run(MILLED, &["-o", "a.cl", "--cl-layout", layout]).succeeds();
    let bytes = folder.read("a.cl");
    let mut rest = &bytes[..];
    while rest != [0; 4] {
        let length = u32::from_le_bytes(rest[..4].try_into().unwrap()) as usize;
        records.push(rest[4..4 + length].to_vec());
        rest = &rest[8 + length + length % 2..];
    }
    records
}

fn words(bytes: &[u8]) -> Vec<u64> {
    let digits: String = bytes.iter().map(|byte| format!("{byte:02x}")).collect();
    digits
        .as_bytes()
        .chunks_exact(15)
        .map(|it| u64::from_str_radix(str::from_utf8(it).unwrap(), 16).unwrap())
        .collect()
}

fn hexadecimal(bytes: &[u8]) -> String {
    bytes.iter().map(|byte| format!("{byte:02X}")).collect()
}

#[test]
fn ibm_files_have_the_manuals_blocks_and_their_first_and_last_records() {
    let cases = [
        ("ibm360", 2980, "C1D7E3C4C1E3C102", "C1D7E3C5"),
        ("aptac", 3228, "D561C3C4C1E3C140", "C5D5C4D6"),
    ];
    for (layout, largest, opening, closing) in cases {
        let blocks = written(layout);
        for block in &blocks {
            assert!(
                block.len() <= largest
                    && block[..4] == [(block.len() >> 8) as u8, block.len() as u8, 0, 0]
            );
        }
        let first = format!("0018 0000 00000001 {opening} 0000000000000000");
        let second = "0020 0000 00000002 0000 03E8 000000 01 0000000000000000 C9C3C5D440C4C4D5";
        // PARTNO: class 2000, subclass 1045, and a name of one letter.
        let third = "0070 0000 00000003 00000000000007D0 0000000000000415 8140404040404040";
        assert_eq!(
            hexadecimal(&blocks[0][4..92]),
            [&first, second, third].concat().replace(' ', "")
        );
        let last = hexadecimal(blocks.last().unwrap().last_chunk::<24>().unwrap());
        assert_eq!(
            [&last[..8], &last[16..]],
            ["00180000", &format!("{closing}C6C9D3C54040404040400000")]
        );
    }
}

#[test]
fn apt_three_has_the_manuals_first_word_in_each_record() {
    let records = Vec::from_iter(written("apt3m").iter().map(|bytes| words(bytes)));
    assert_eq!(words(&written("apt3s").concat()), records.concat());
    assert_eq!(written("apt3s").len(), 1);
    for (index, record) in records.iter().enumerate() {
        let (before, is_last) =
            (index.checked_sub(1).map_or(0, |it| records[it].len()), index + 1 == records.len());
        assert_eq!(
            record[0] as usize,
            record.len() | before << 13 | (index + 1) << 43 | usize::from(is_last) << 59
        );
    }
    assert_eq!(records[0][1..4], [2000, 1045, 0o0155_5555_5555_5555_5555]);
    assert_eq!(records[records.len() - 1][1..], [14000]);
    let circle = records.iter().find(|record| record[1] == 3000).unwrap();
    assert_eq!(
        (circle.len(), &circle[1..8]),
        (15, &[3000, 2, 1, 4, 9, 0o5555_5555_5555_5555_5555, 0][..])
    );
    assert!(
        records.iter().any(|record| record[1..3] == [5000, 6])
            && records.iter().all(|record| record.len() <= 245)
    );
}

#[test]
fn apt_four_has_the_manuals_control_words_with_odd_parity() {
    let all = words(&written("apt4").concat());
    assert_eq!(all[..6], [1 << 42 | 1 << 18 | 1, 1 << 59 | 15, 14, 1, 2000, 1045]);
    assert_eq!(all[17] & !(1 << 59), 16 << 24 | 5);
    assert!(all.len() > 0o2000);
    for (ordinal, block) in (1..).zip(all.chunks(0o1000)) {
        assert_eq!((block[0] & 0o777_777, block[0] >> 42 & 0o7777), (1, ordinal));
        assert!(block[..2].iter().all(|word| word.count_ones() % 2 == 1));
    }
}

#[test]
fn a_file_that_is_cut_short_or_damaged_is_named_so() {
    for layout in LAYOUTS {
        let folder = Folder::new();
        folder.run(MILLED, &["-o", "a.cl", "--cl-layout", layout]).succeeds();
        let bytes = folder.read("a.cl");
        folder
            .write("a.cl", &bytes[..bytes.len() / 2 + 1])
            .ddn(&["convert", "--strict", "a.cl", "a.nc"])
            .fails_with("cut short");
    }
}

#[test]
fn another_programs_apt_source_is_posted() {
    let source = "$$ from elsewhere\r\npartno/LID\r\nTOOLNO/3\r\nspindl/rpm,900,clw\r\nFROM/0,0,20\r\nRAPID\r\nGOTO/10,0,$\r\n 1 $$ above\r\n\
                  FEDRAT/50\r\nGODLTA/-2\r\nCIRCLE/0,0,-1,0,0,-1,10,.01\r\nGOTO/0,-10,-1\r\nCIRCLE/0,0,-1,1,0,0,10\r\nGOTO/0,-6,-9\r\nFINI\r\n";
    let folder = Folder::new();
    folder.write("a.txt", source).ddn(&["convert", "a.txt", "a.nc"]).succeeds();
    let program = String::from_utf8(folder.read("a.nc")).unwrap();
    assert_has(&program, "G1 Z-1.0 F50.0\nG2 X0.0 Y-10.0 I-10.0 J0.0\n");
    let cut: f64 = legs(&program).iter().filter(|leg| !leg.is_rapid).map(Leg::length).sum();
    assert!((cut - 2.0 - 10.0 * (90f64.to_radians() + 0.6f64.acos())).abs() < 1e-2);
    folder
        .write("a.txt", source.replace("-2", "-2x"))
        .ddn(&["info", "a.txt"])
        .fails_with("line 10: '-2X' is not a word or a number");
    folder
        .write("a.txt", source.replace("RAPID", "CUTCOM/LEFT"))
        .ddn(&["convert", "a.txt", "b.nc"])
        .fails_with("CUTCOM/LEFT");
}
