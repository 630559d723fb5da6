//! Reading plots back with no help from ddn. Lengths are millimetres from the paper's lower left.

use crate::support::{Folder, numbers_in};

/// One command of an SVG path.
#[derive(Debug)]
pub struct Step {
    pub letter: char,
    pub numbers: Vec<f64>,
    pub end: [f64; 2],
    pub colour: String,
    /// `None` in a path that is filled.
    pub width: Option<f64>,
}

pub struct Svg {
    pub paper: Vec<f64>,
    pub steps: Vec<Step>,
}

fn attribute<'a>(element: &'a str, name: &str) -> Option<&'a str> {
    Some(element.split_once(&format!(" {name}=\""))?.1.split_once('"')?.0)
}

impl Svg {
    pub fn read(folder: &Folder, name: &str) -> Self {
        let text = String::from_utf8(folder.read(name)).unwrap();
        let side = |name| attribute(&text, name).unwrap().strip_suffix("mm").unwrap();
        let paper = numbers_in(&format!("{} {}", side("width"), side("height")));
        assert_eq!(numbers_in(attribute(&text, "viewBox").unwrap())[2..], paper);
        let paths = text.lines().filter(|line| line.starts_with("<path"));
        Self { steps: paths.flat_map(|path| steps(path, paper[1])).collect(), paper }
    }

    pub fn letters(&self) -> String {
        self.steps.iter().map(|step| step.letter).collect()
    }

    pub fn ends(&self) -> Vec<f64> {
        self.steps.iter().flat_map(|step| step.end).collect()
    }

    /// In the order in which they are taken up.
    pub fn widths(&self) -> Vec<f64> {
        let mut widths: Vec<f64> = self.steps.iter().filter_map(|step| step.width).collect();
        widths.dedup();
        widths
    }

    /// Of each straight line that is stroked.
    pub fn lengths(&self) -> Vec<f64> {
        let lines = self.steps.array_windows().filter(|[_, to]| to.letter == 'L');
        lines.map(|[from, to]| (to.end[0] - from.end[0]).hypot(to.end[1] - from.end[1])).collect()
    }
}

fn steps(path: &str, height: f64) -> Vec<Step> {
    let data = attribute(path, "d").unwrap().replace('Z', "");
    let operands = data.split(char::is_alphabetic).skip(1).map(numbers_in);
    let step = |(letter, numbers): (char, Vec<f64>)| Step {
        letter,
        end: [numbers[numbers.len() - 2], height - numbers[numbers.len() - 1]],
        numbers,
        colour: attribute(path, "stroke").or(attribute(path, "fill")).unwrap().to_owned(),
        width: attribute(path, "stroke-width").map(|width| width.parse().unwrap()),
    };
    data.chars().filter(|letter| letter.is_alphabetic()).zip(operands).map(step).collect()
}

pub struct PdfPage {
    pub paper: Vec<f64>,
    content: String,
}

const MILLIMETRES_PER_POINT: f64 = 25.4 / 72.0;

impl PdfPage {
    pub fn read_all(folder: &Folder, name: &str) -> Vec<Self> {
        let bytes = folder.read(name);
        let page = |start: usize| {
            let after = |mark: &[u8]| {
                &bytes[start + memchr::memmem::find(&bytes[start..], mark).unwrap() + mark.len()..]
            };
            let corners = String::from_utf8_lossy(after(b"["));
            let corners = numbers_in(corners.split_once(']').unwrap().0);
            let content = miniz_oxide::inflate::decompress_to_vec_zlib(after(b"stream\n"));
            Self {
                paper: corners[2..].iter().map(|side| side * MILLIMETRES_PER_POINT).collect(),
                content: String::from_utf8(content.unwrap()).unwrap(),
            }
        };
        memchr::memmem::find_iter(&bytes, b"/MediaBox").map(page).collect()
    }

    /// The coordinates that follow every use of an operator of paths.
    pub fn lengths(&self, operator: &str) -> Vec<f64> {
        let scale = self.operands("cm")[0] * MILLIMETRES_PER_POINT;
        self.operands(operator).iter().map(|length| length * scale).collect()
    }

    fn operands(&self, operator: &str) -> Vec<f64> {
        let lines = self.content.lines();
        lines
            .filter_map(|line| line.strip_suffix(&format!(" {operator}")))
            .flat_map(numbers_in)
            .collect()
    }
}

/// The numbers of every use of an HP-GL instruction.
pub fn hpgl(folder: &Folder, name: &str, mnemonic: &str) -> Vec<f64> {
    let text = String::from_utf8(folder.read(name)).unwrap().replace(',', " ");
    text.split(';').filter_map(|it| it.trim().strip_prefix(mnemonic)).flat_map(numbers_in).collect()
}

/// X and Y of each address, as a 4014 would take them.
pub fn tektronix_addresses(bytes: &[u8]) -> Vec<[u16; 2]> {
    let (mut high, mut low_y, mut extra) = ([0; 2], 0, 0);
    let (mut follows_low_y, mut addresses) = (false, Vec::new());
    for byte in bytes {
        let bits = u16::from(byte & 31);
        match byte >> 5 {
            1 => high[usize::from(!follows_low_y)] = bits << 7,
            2 => {
                addresses.push([high[0] | bits << 2 | extra & 3, high[1] | low_y << 2 | extra >> 2])
            }
            3 if follows_low_y => (extra, low_y) = (low_y, bits),
            3 => low_y = bits,
            _ => {}
        }
        follows_low_y = byte >> 5 == 3;
    }
    addresses
}

pub struct Png {
    pub size: [u32; 2],
    pub pixels_per_metre: u32,
    pixels: Vec<u8>,
}

impl Png {
    pub fn read(folder: &Folder, name: &str) -> Self {
        let decoder = png::Decoder::new(std::io::Cursor::new(folder.read(name)));
        let mut reader = decoder.read_info().unwrap();
        let mut pixels = vec![0; reader.output_buffer_size().unwrap()];
        let frame = reader.next_frame(&mut pixels).unwrap();
        let pixels_per_metre = reader.info().pixel_dims.unwrap().xppu;
        Self { size: [frame.width, frame.height], pixels_per_metre, pixels }
    }

    pub fn colour_at(&self, place: [f64; 2]) -> [u8; 3] {
        let [x, y] = place.map(|it| (it * f64::from(self.pixels_per_metre) / 1000.0) as u32);
        self.pixels.as_chunks().0[((self.size[1] - 1 - y) * self.size[0] + x) as usize]
    }
}
