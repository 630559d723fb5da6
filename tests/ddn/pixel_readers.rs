//! Decoding sixels and kitty's pictures with no help from ddn, and comparing ink with a known figure.

use std::collections::{HashMap, HashSet};
use std::f64::consts::TAU;

use base64::Engine;

pub type Rgb = [u8; 3];
/// Across and down.
pub type Pixel = [i32; 2];

/// The pixels that pictures have been put on.
#[derive(Default)]
pub struct Glass(pub HashMap<Pixel, Rgb>);

struct Picture {
    width: usize,
    rgba: Vec<[u8; 4]>,
}

fn sixel(sequence: &str) -> Picture {
    let image = icy_sixel::SixelImage::decode(format!("\x1b{sequence}\x1b\\").as_bytes()).unwrap();
    Picture { width: image.width, rgba: image.pixels.as_chunks().0.to_vec() }
}

fn kitty(keys: &HashMap<&str, &str>, text: &str) -> Picture {
    assert_eq!((keys["a"], keys["o"], keys["q"]), ("T", "z", "2"));
    let packed = base64::engine::general_purpose::STANDARD.decode(text).unwrap();
    let bytes = miniz_oxide::inflate::decompress_to_vec_zlib(&packed).unwrap();
    let [width, height, bits] = ["s", "v", "f"].map(|key| keys[key].parse::<usize>().unwrap());
    assert_eq!(bytes.len(), width * height * bits / 8);
    let rgba = |it: &[u8]| [it[0], it[1], it[2], it.get(3).copied().unwrap_or(u8::MAX)];
    Picture { width, rgba: bytes.chunks(bits / 8).map(rgba).collect() }
}

impl Glass {
    /// Follows the cursor, which puts each picture at the corner of a cell.
    pub fn after(bytes: &[u8], cell: [u16; 2]) -> Self {
        let (mut glass, mut corner) = (Self::default(), [0; 2]);
        let (mut keys, mut chunks) = (HashMap::new(), String::new());
        for sequence in std::str::from_utf8(bytes).unwrap().split('\x1b') {
            if let Some([row, column]) = cursor_move(sequence) {
                corner = [(column - 1) * i32::from(cell[0]), (row - 1) * i32::from(cell[1])];
            } else if sequence.starts_with('P') {
                glass.put(&sixel(sequence), corner);
            } else if let Some((head, chunk)) = sequence.split_once(';')
                && let Some(head) = head.strip_prefix("_G").filter(|head| !head.contains("a=q"))
            {
                assert!(chunk.len() <= 4096);
                keys.extend(head.split(',').map(|pair| pair.split_once('=').unwrap()));
                chunks += chunk;
                if keys["m"] == "0" {
                    glass.put(&kitty(&keys, &std::mem::take(&mut chunks)), corner);
                }
            }
        }
        glass
    }

    /// The terminal is black where a picture is clear.
    fn put(&mut self, picture: &Picture, [left, top]: Pixel) {
        for (row, y) in picture.rgba.chunks(picture.width).zip(top..) {
            for (&[red, green, blue, alpha], x) in row.iter().zip(left..) {
                self.0.insert([x, y], if alpha == 0 { [0; 3] } else { [red, green, blue] });
            }
        }
    }

    pub fn ink(&self, is_ink: impl Fn(Rgb) -> bool) -> HashSet<Pixel> {
        self.0.iter().filter(|(_, colour)| is_ink(**colour)).map(|(pixel, _)| *pixel).collect()
    }
}

fn cursor_move(sequence: &str) -> Option<[i32; 2]> {
    let (row, column) = sequence.strip_prefix('[')?.split_once('H')?.0.split_once(';')?;
    Some([row.parse().ok()?, column.parse().ok()?])
}

/// The least and the greatest of each coordinate.
pub fn bounds(ink: &HashSet<Pixel>) -> [Pixel; 2] {
    let along = |axis: usize| ink.iter().map(move |pixel| pixel[axis]);
    [[0, 1].map(|axis| along(axis).min().unwrap()), [0, 1].map(|axis| along(axis).max().unwrap())]
}

/// A frame of 80 by 50, with a slope and a circle that would show any mirroring.
pub const FIGURE: &str = "COLOR/RED\nLINE/0,0,80,0\nLINE/80,0,80,50\nLINE/80,50,0,50\nLINE/0,50,0,0\n\
                          LINE/0,50,30,10\nCIRCLE/60,15,8\n";

fn figure() -> impl Iterator<Item = [f64; 2]> {
    (0..=4000).map(|step| f64::from(step) / 4000.0).flat_map(|share| {
        let (sine, cosine) = (share * TAU).sin_cos();
        let frame =
            [[80.0 * share, 0.0], [80.0 * share, 50.0], [0.0, 50.0 * share], [80.0, 50.0 * share]];
        let inside =
            [[30.0 * share, 50.0 - 40.0 * share], [60.0 + 8.0 * cosine, 15.0 + 8.0 * sine]];
        frame.into_iter().chain(inside)
    })
}

/// The frame's width gives the scale. All of the ink and all of the figure must be within a pixel
/// of each other.
#[track_caller]
pub fn assert_is_figure(ink: &HashSet<Pixel>) {
    let [[left, _], [right, bottom]] = bounds(ink);
    let scale = f64::from(right - left) / 80.0;
    assert!(scale > 4.0, "it is too small to judge");
    let place =
        |[x, y]: [f64; 2]| [left + (x * scale).round() as i32, bottom - (y * scale).round() as i32];
    let expected: HashSet<Pixel> = figure().map(place).collect();
    for (these, those) in [(ink, &expected), (&expected, ink)] {
        let is_near = |[x, y]: &Pixel| {
            (-1..=1).any(|across| (-1..=1).any(|down| those.contains(&[x + across, y + down])))
        };
        assert_eq!(these.iter().find(|pixel| !is_near(pixel)), None);
    }
}
