//! Writing objects as text.

use super::sharing::Sink;
use super::tokens::closing;
use crate::formats::metafile::object::{Field, Object, Shared, Width};
use crate::formats::metafile::vocabulary::{Kind, ORGANISATIONS, Words};

const LONGEST_LINE: usize = 72;
const BYTES_IN_A_ROW: usize = 32;

#[derive(Default)]
pub struct Speller {
    pub out: Vec<u8>,
    depth: usize,
}

impl Speller {
    fn line(&mut self, pieces: &[&[u8]]) {
        self.out.extend(std::iter::repeat_n(b'\t', self.depth));
        pieces.iter().for_each(|piece| self.out.extend(*piece));
        self.out.push(b'\n');
    }

    fn rows(&mut self, name: &[u8], rows: &[Vec<u8>]) {
        if rows.iter().map(|row| row.len() + 1).sum::<usize>() <= LONGEST_LINE {
            let data = rows.join(&b"  "[..]);
            return self.line(&[name, b" ( ", &data, if rows.is_empty() { b")" } else { b" )" }]);
        }
        self.line(&[name, b" ("]);
        rows.iter().for_each(|row| self.line(&[b"\t", row]));
        self.line(&[b")"]);
    }
}

impl Sink for Speller {
    fn header(&mut self, flags: u32, _: &[Shared]) {
        let flags = worded(flags, &ORGANISATIONS);
        self.line(&[format!("3DMetafile ( 1 6 {flags} tableofcontents0> )").as_bytes()]);
    }

    fn label(&mut self, number: u32, kind: Kind) {
        self.line(&[label(number, kind).as_bytes(), b":"]);
    }

    fn open(&mut self, kind: Kind) {
        self.line(&[kind.name().as_bytes(), b" ("]);
        self.indent(1);
    }

    fn close(&mut self) {
        self.indent(-1);
        self.line(&[b")"]);
    }

    /// What was unknown in a text file goes back as it was, if it can be read again so.
    fn object(&mut self, object: &Object) {
        let (name, data) = (object.text(0), object.text(1));
        match object.kind {
            Kind::Element | Kind::UnknownText if can_stand_alone(name, data) => {
                if data.is_empty() {
                    return self.rows(name, &[]);
                }
                self.line(&[name, b" ("]);
                self.line(&[b"\t", data]);
                self.line(&[b")"]);
            }
            Kind::Element => self.rows(b"UnknownText", &[quoted(name), quoted(b"")]),
            kind => {
                let rows: Vec<Vec<u8>> = object.fields.iter().flat_map(rows).collect();
                self.rows(kind.name().as_bytes(), &rows);
            }
        }
    }

    fn indent(&mut self, steps: isize) {
        self.depth = self.depth.saturating_add_signed(steps);
    }

    fn contents(&mut self, kinds: &[Kind]) {
        let heading = format!("tableofcontents1> {} -1 1 16 {}", kinds.len() + 1, kinds.len());
        let entry = |(number, kind): (u32, &Kind)| {
            format!("{number} {}> {}", label(number, *kind), kind.name())
        };
        let rows = [heading].into_iter().chain((1..).zip(kinds).map(entry));
        self.line(&[b"tableofcontents0:"]);
        self.rows(b"TableOfContents", &rows.map(String::into_bytes).collect::<Vec<_>>());
    }
}

fn label(number: u32, kind: Kind) -> String {
    format!("{}{number}", kind.name().to_lowercase())
}

fn can_stand_alone(name: &[u8], data: &[u8]) -> bool {
    let is_plain = |byte: &u8| *byte >= b' ' && !b"()#\"".contains(byte);
    let first_word = name.split(|byte| *byte == b' ').next().unwrap_or_default();
    let last_part = first_word.rsplit(|byte| *byte == b':').next().unwrap_or_default();
    let is_like_label =
        first_word.contains(&b':') && (last_part.is_empty() || Kind::named(last_part).is_some());
    name.first().is_some_and(u8::is_ascii_alphabetic)
        && name.iter().all(is_plain)
        && !is_like_label
        && Kind::named(name.trim_ascii()).is_none()
        && closing(&[data, b"\n)"].concat(), 0) == Some(data.len() + 1)
}

fn rows(field: &Field) -> Vec<Vec<u8>> {
    fn of<T>(values: &[T], row: usize, spell: impl Fn(&T) -> String) -> Vec<Vec<u8>> {
        let line = |row: &[T]| row.iter().map(&spell).collect::<Vec<_>>().join(" ").into_bytes();
        values.chunks(row.clamp(1, 12)).map(line).collect()
    }
    match field {
        Field::Reals { values, row } => of(values, *row, |value| {
            let mut buffer = zmij::Buffer::new();
            let spelled = buffer.format(*value);
            spelled.strip_suffix(".0").unwrap_or(spelled).to_owned()
        }),
        Field::Wholes { values, width: Width::Signed, row } => {
            of(values, *row, |value| value.cast_signed().to_string())
        }
        Field::Wholes { values, row, .. } => of(values, *row, u32::to_string),
        Field::Choice { value, words } => vec![worded(*value, words).into_bytes()],
        Field::Text(text) => vec![quoted(text)],
        Field::Raw(bytes) => bytes.chunks(BYTES_IN_A_ROW).map(hexadecimal).collect(),
        Field::Pointer(_) => Vec::new(),
    }
}

fn hexadecimal(bytes: &[u8]) -> Vec<u8> {
    let digits = bytes.iter().flat_map(|byte| [byte >> 4, byte & 15]);
    b"0x".iter().copied().chain(digits.map(|it| b"0123456789ABCDEF"[usize::from(it)])).collect()
}

fn worded(value: u32, words: &Words) -> String {
    let word = |value: u32| match words.meanings.iter().find(|meaning| meaning.1 == value) {
        Some((word, _)) => (*word).to_owned(),
        None => value.to_string(),
    };
    if !words.are_flags || value == 0 {
        return word(value);
    }
    let flags = (0..u32::BITS).map(|bit| 1 << bit).filter(|flag| value & flag != 0);
    flags.map(word).collect::<Vec<_>>().join(" | ")
}

fn quoted(text: &[u8]) -> Vec<u8> {
    let mut quoted = vec![b'"'];
    for byte in text {
        match byte {
            b'\n' => quoted.extend(b"\\n"),
            b'\r' => quoted.extend(b"\\r"),
            b'\t' => quoted.extend(b"\\t"),
            b'"' | b'\\' => quoted.extend([b'\\', *byte]),
            _ => quoted.push(*byte),
        }
    }
    quoted.push(b'"');
    quoted
}
