//! Making and reading design files from the reference's layout, with no help from ddn.

use crate::support::Folder;

pub const HOLE: u16 = 0x8000;
/// UORs to the master unit in [`design`].
pub const RESOLUTION: f64 = 100.0;
/// What stands for 1 in a knot, a weight or a quaternion.
pub const WHOLE: f64 = 2_147_483_647.0;

pub fn words(values: &[u16]) -> Vec<u8> {
    values.iter().flat_map(|value| value.to_le_bytes()).collect()
}

pub fn longs(values: &[i32]) -> Vec<u8> {
    values.iter().flat_map(|value| words(&[(value >> 16) as u16, *value as u16])).collect()
}

pub fn fractions(values: &[f64]) -> Vec<u8> {
    values.iter().flat_map(|value| longs(&[(value * WHOLE).round() as i32])).collect()
}

/// A D-float is a fraction from a half up to one, times two to an exponent in excess 128.
pub fn doubles(values: &[f64]) -> Vec<u8> {
    let double = |value: &f64| {
        if *value == 0.0 {
            return vec![0; 8];
        }
        let exponent = value.abs().log2().floor() as i32 + 1;
        let fraction = (value.abs() * 2f64.powi(56 - exponent)) as u64 - (1 << 55);
        let bits = u64::from(*value < 0.0) << 63 | ((exponent + 128) as u64) << 55 | fraction;
        words(&[48, 32, 16, 0].map(|shift| (bits >> shift) as u16))
    };
    values.iter().flat_map(double).collect()
}

pub fn degrees(angle: i32) -> i32 {
    angle * 360_000
}

pub fn radix_50(name: &str) -> Vec<u8> {
    let code = |byte: u8| if byte == b' ' { 0 } else { u16::from(byte - b'A' + 1) };
    let triple = |letters: &[u8]| letters.iter().fold(0, |word, byte| word * 40 + code(*byte));
    words(&format!("{name:6}").as_bytes().chunks(3).map(triple).collect::<Vec<_>>())
}

/// One element, and its components if it has any.
#[derive(Clone, Debug, PartialEq)]
pub struct Element(pub Vec<u8>);

/// On level 1, with the whole design plane for its range.
pub fn element(kind: u8, fields: &[Vec<u8>]) -> Element {
    let mut body = fields.concat();
    body.resize(body.len().next_multiple_of(2), 0);
    let length = body.len() as u16 / 2;
    let range = longs(&[0, 0, 0, -1, -1, -1]);
    Element(
        [vec![1, kind], words(&[16 + length]), range, words(&[0, 2 + length, 0, 0]), body].concat(),
    )
}

impl Element {
    pub fn kind(&self) -> u8 {
        self.0[1]
    }

    pub fn word(&self, at: usize) -> u16 {
        u16::from_le_bytes([self.0[at], self.0[at + 1]])
    }

    pub fn longs(&self, at: usize, count: usize) -> Vec<i32> {
        let long = |at| i32::from(self.word(at)) << 16 | i32::from(self.word(at + 2));
        (0..count).map(|index| long(at + 4 * index)).collect()
    }

    /// All that follows its range, but for the mark of a new element.
    pub fn contents(&self) -> Vec<u8> {
        self.clone().with(32, words(&[self.word(32) & !0x200])).0[28..].to_vec()
    }

    pub fn with(mut self, at: usize, bytes: Vec<u8>) -> Self {
        self.0[at..at + bytes.len()].copy_from_slice(&bytes);
        self
    }

    pub fn on_level(self, level: u8) -> Self {
        self.with(0, vec![level])
    }

    pub fn flagged(self, properties: u16) -> Self {
        let all = self.word(32) | properties;
        self.with(32, words(&[all]))
    }

    pub fn ranged(self, range: [i32; 6]) -> Self {
        self.with(4, longs(&range.map(|value| value ^ i32::MIN)))
    }

    pub fn linked(mut self, linkage: &[u16]) -> Self {
        self.0.extend(words(linkage));
        let to_follow = self.0.len() as u16 / 2 - 2;
        self.with(2, words(&[to_follow])).flagged(0x800)
    }

    pub fn filled(self, colour: u16) -> Self {
        self.linked(&[0x1007, 0x41, 0x802, 1, colour, 0, 0, 0])
    }

    pub fn owning(mut self, components: &[Element]) -> Self {
        for component in components {
            self.0.push(component.0[0] | 0x80);
            self.0.extend(&component.0[1..]);
        }
        let length = self.0.len() / 2;
        match self.kind() {
            24 | 27 | 87 => self.with(36, longs(&[length as i32 - 20])),
            _ => self.with(36, words(&[length as u16 - 19])),
        }
    }
}

pub fn line(coordinates: &[i32]) -> Element {
    element(3, &[longs(coordinates)])
}

/// A line string, a shape, a curve or a row of poles.
pub fn vertices<const N: usize>(kind: u8, points: &[[i32; N]]) -> Element {
    element(kind, &[words(&[points.len() as u16]), longs(points.as_flattened())])
}

pub fn square(low: i32, high: i32) -> Element {
    vertices(6, &[[low, low], [high, low], [high, high], [low, high], [low, low]])
}

/// A circular arc in the plane.
pub fn arc(start: i32, sweep: i32, radius: f64, centre: [f64; 2]) -> Element {
    element(16, &[longs(&[start, sweep]), doubles(&[radius; 2]), longs(&[0]), doubles(&centre)])
}

/// In the plane, with characters that are `size` UORs each way.
pub fn text(characters: &[u8], size: i32, origin: [i32; 2]) -> Element {
    let geometry = longs(&[size * 1000 / 6, size * 1000 / 6, 0, origin[0], origin[1]]);
    element(17, &[vec![0, 2], geometry, vec![characters.len() as u8, 0], characters.to_vec()])
}

pub fn chain(kind: u8, links: &[Element]) -> Element {
    element(kind, &[words(&[0, links.len() as u16])]).linked(&[0; 4]).owning(links)
}

/// In the plane.
pub fn cell(name: &str, matrix: [f64; 4], origin: [i32; 2], components: &[Element]) -> Element {
    let matrix = longs(&matrix.map(|value| (value * 214_748.364_8).round() as i32));
    let header = element(2, &[words(&[0]), radix_50(name), vec![0; 26], matrix, longs(&origin)]);
    header.on_level(0).owning(components)
}

fn file(header: Vec<u8>, elements: &[Element]) -> Vec<u8> {
    let all = elements.iter().flat_map(|element| element.0.clone());
    header.into_iter().chain(all).chain([0xFF; 2]).collect()
}

/// In feet, of 10 tenths of 10 UORs.
pub fn settings(dimensions: u8) -> Element {
    let first = vec![if dimensions == 3 { 0xC8 } else { 0x08 }, 9, 0xFE, 2];
    Element(vec![0; 1536]).with(0, first).with(1112, [longs(&[10, 10]), b"FTTH".to_vec()].concat())
}

pub fn design_with(settings: Element, elements: &[Element]) -> Vec<u8> {
    file(settings.0, elements)
}

pub fn design(dimensions: u8, elements: &[Element]) -> Vec<u8> {
    design_with(settings(dimensions), elements)
}

pub fn library(cells: &[(&str, Vec<Element>)]) -> Vec<u8> {
    let described = |(name, components): &(&str, Vec<Element>)| {
        let header = element(1, &[vec![0; 16], radix_50("OAK"), vec![0; 14]]);
        header.with(32, radix_50(name)).owning(components)
    };
    file(
        [vec![8, 5, 23, 0], vec![0; 46]].concat(),
        &cells.iter().map(described).collect::<Vec<_>>(),
    )
}

impl Folder {
    /// Every element of a file, each checked against the format's limits.
    pub fn elements(&self, name: &str) -> Vec<Element> {
        let (bytes, mut all, mut at) = (self.read(name), Vec::new(), 0);
        while bytes[at..at + 2] != [0xFF; 2] {
            let length = 4 + 2 * usize::from(u16::from_le_bytes([bytes[at + 2], bytes[at + 3]]));
            assert!(length <= 2 * 768);
            all.push(Element(bytes[at..at + length].to_vec()));
            at += length;
        }
        all
    }

    /// Those after the settings and the tables.
    pub fn graphics(&self, name: &str) -> Vec<Element> {
        self.elements(name).into_iter().filter(|it| ![5, 8, 9, 10].contains(&it.kind())).collect()
    }

    pub fn kinds(&self, name: &str) -> Vec<u8> {
        self.graphics(name).iter().map(Element::kind).collect()
    }

    /// Writes `in.dgn`, and sends it through a part file to `out.dgn`. Gives the writer's warnings.
    #[track_caller]
    pub fn round_trip(&self, bytes: Vec<u8>) -> String {
        self.write("in.dgn", bytes).ddn(&["convert", "in.dgn", "part.tape3"]).succeeds();
        let ran = self.ddn(&["convert", "part.tape3", "out.dgn"]);
        assert_eq!(ran.code, Some(0), "{}", ran.err);
        self.ddn(&["check", "out.dgn"]).succeeds();
        ran.err
    }

    /// What menu 14.1 says of the last entity of a file, which is the last element's.
    pub fn last_entity(&self, name: &str) -> String {
        let dump = self.ddn(&["dump", name]).succeeds();
        let numbers = dump.split('#').skip(1).filter_map(|rest| {
            rest.split(|character: char| !character.is_ascii_digit()).next()?.parse::<u32>().ok()
        });
        self.run(&format!("VERIFY/#{}", numbers.max().unwrap()), &["--open", name]).succeeds()
    }
}

/// The number after `LABEL = `.
#[track_caller]
pub fn fact(description: &str, label: &str) -> f64 {
    let (_, rest) = description.split_once(&format!("{label} = ")).expect(description);
    rest.lines().next().unwrap().parse().unwrap()
}

#[track_caller]
pub fn assert_within(found: &[f64], expected: &[f64], tolerance: f64) {
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= tolerance;
    let all_near = found.len() == expected.len() && found.iter().zip(expected).all(is_near);
    assert!(all_near, "{found:?} is not {expected:?}");
}
