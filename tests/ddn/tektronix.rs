//! Reading 4014 plot streams. The bytes are spelt out from the protocol.

use serde_json::json;

use crate::support::*;

/// GS, and a move to (128, 256) in ten bits.
const MOVE: &str = "\x1d\"`!@";

fn read(stream: impl AsRef<[u8]>) -> (Vec<Record>, String) {
    let folder = Folder::new();
    let ran = folder.write("a.plt", stream).ddn(&["convert", "a.plt", "a.dxf"]);
    assert_eq!(ran.code, Some(0), "{}", ran.err);
    (folder.entities("a.dxf"), ran.err)
}

fn places(records: &[Record], name: &str, codes: &[i32]) -> Vec<f64> {
    records.iter().filter(|it| it.name == name).flat_map(|it| it.numbers(codes)).collect()
}

#[test]
fn addresses_may_be_short_padded_in_twelve_bits_and_hold_del() {
    // Low X alone; low Y as DEL, padded; high X; an extra byte; and ESC ? for DEL.
    let stream = format!("{MOVE}A\x7f\x16\x16A\x7f\"A#g`A\x1b?A\x1f");
    let expected = [128, 256, 132, 256, 132, 380, 260, 380, 263, 385, 263, 509].map(f64::from);
    let with_parity =
        stream.bytes().map(|byte| byte | (byte.count_ones() as u8 % 2) << 7).collect();
    for bytes in [stream.clone().into_bytes(), with_parity] {
        let (records, warnings) = read(bytes);
        assert_eq!((places(&records, "VERTEX", &[10, 20]), &*warnings), (expected.to_vec(), ""));
    }
}

#[test]
fn points_steps_and_line_styles() {
    let steps = "\x1e AAPDDD\x1f";
    let (records, _) = read(format!("\x1c\"`!@B\x1b\x1cZ#@{steps}\x1ba{MOVE}H\x1bdP\x1b`X"));
    assert_near(&places(&records, "POINT", &[10, 20]), &[128.0, 256.0, 136.0, 256.0, 128.0, 384.0]);
    let ends = [130, 384, 130, 387, 128, 256, 160, 256, 160, 256, 192, 256, 192, 256, 224, 256];
    assert_near(&places(&records, "LINE", &[10, 20, 11, 21]), &ends.map(f64::from));
    let fonts: Vec<_> = records[4..6].iter().map(|line| line.text(6)).collect();
    assert_eq!(fonts, [Some("DOTTED"), Some("LONGDASH")]);
}

#[test]
fn text_has_four_sizes_and_follows_the_cursor() {
    let (records, _) = read(format!("{MOVE}\x1fA B  C\r\n\x1b9D\x1b:E\x1b;F\x08\x0bG"));
    let texts: Vec<_> = records.iter().filter_map(|it| it.text(1)).collect();
    assert_eq!(texts, ["A B", "C", "D", "E", "F", "G"]);
    let expected = [128, 256, 56, 408, 256, 56, 0, 168, 51, 51, 168, 34, 85, 168, 31, 85, 216, 31];
    assert_near(&places(&records, "TEXT", &[10, 20, 40]), &expected.map(f64::from));
}

#[test]
fn each_page_has_a_level_and_the_fullest_is_shown() {
    let folder = Folder::new();
    let page = |words: &str| format!("\x1b\x0c\x1b\x0c{MOVE}\x1f{words}");
    folder.write("a.tek", [page("FIRST"), page("SECOND  PAGE"), page("THIRD")].concat());
    let info = folder.info("a.tek");
    assert_eq!(
        (&info["format"], &info["entities"], &info["units"]),
        (&json!("tek"), &json!(4), &json!(null))
    );
    assert_has(&info["warnings"].to_string(), "pages other than page 2");
    folder.ddn(&["convert", "a.tek", "a.dxf"]).succeeds();
    let is_off = |it: &Record| it.name == "LAYER" && it.numbers(&[62])[0] < 0.0;
    let layers = folder.records("a.dxf");
    let off: Vec<_> = layers.iter().filter(|it| is_off(it)).filter_map(|it| it.text(2)).collect();
    assert_eq!(off, ["1", "3"]);
}

#[test]
fn what_is_skipped_is_reported() {
    let stream =
        format!("\x1b[?38h\x1b[31m{MOVE}A\x1bpB\x1b`\x1bZ\x1eX\x1b\x1aecho\x1d\"`\x1b\x03$ ");
    let (records, warnings) = read(stream);
    assert_eq!(records.len(), 1);
    for kind in ["ANSI", "write-through", "does not have", "no step", "cut short", "text window"] {
        assert_has(&warnings, kind);
    }
}

#[test]
fn noise_is_survived_after_a_sound_start_and_is_not_taken_for_a_plot_by_itself() {
    let folder = Folder::new();
    let noise =
        (0..4000u64).flat_map(|seed| xxhash_rust::xxh3::xxh3_64(&seed.to_le_bytes()).to_le_bytes());
    let noise: Vec<u8> = noise.collect();
    folder.write("a.tek", &noise).ddn(&["info", "a.tek"]).fails_with("not in a format");
    folder
        .write("b.plt", "IN;SP1;PU0,0;PD10,10;")
        .ddn(&["info", "b.plt"])
        .fails_with("not in a format");
    folder.write("c.tek", [MOVE.as_bytes(), &[0x16; 16 << 10], &noise].concat());
    assert!(folder.info("c.tek")["entities"].as_u64() > Some(100));
}
