//! The data of each kind of object, described once for text and binary.

use anyhow::{Context, Result, bail, ensure};

use crate::formats::metafile::object::{Field, Width};
use crate::formats::metafile::vocabulary::{
    BOOLEAN, ENDIAN, Kind, ORGANISATIONS, PACKING, PIXELS, Part, SUBDIVISION, Words,
};

/// The data of one object. It is a cheap cursor, so that another reading can be tried.
pub trait Source {
    fn real(&mut self) -> Result<f32>;
    fn whole(&mut self, width: Width) -> Result<u32>;
    fn choice(&mut self, words: &Words) -> Result<u32>;
    fn text(&mut self) -> Result<Vec<u8>>;
    fn raw(&mut self, count: usize) -> Result<Vec<u8>>;
    fn pointer(&mut self) -> Result<u64>;
    /// Passes over the type of an object.
    fn skip_type(&mut self) -> Result<()>;
    /// How many more records there is room for, of so many values that take so many bytes in binary.
    fn room(&self, values: usize, bytes: usize) -> usize;
    /// Whether nothing but padding is left.
    fn is_spent(&self) -> bool;
    fn position(&mut self) -> &mut usize;
}

pub type Layout = fn(&mut Reader<'_>) -> Result<()>;

/// Notes each value as a field while it is read.
pub struct Reader<'a> {
    source: &'a mut dyn Source,
    fields: Vec<Field>,
}

pub fn read(kind: Kind, source: &mut dyn Source) -> Result<Vec<Field>> {
    let mut reader = Reader { source, fields: Vec::new() };
    for part in kind.parts() {
        match *part {
            Part::Reals(rows, row) => reader.reals(rows, row)?,
            Part::Wholes(count) => _ = reader.wholes(1, count, Width::Long)?,
            Part::Choice(words) => _ = reader.choice(words)?,
            Part::Text => reader.text()?,
            Part::Preset(least, defaults) => reader.preset(least, defaults)?,
            Part::Special(layout) => layout(&mut reader)?,
        }
    }
    Ok(reader.fields)
}

impl Reader<'_> {
    /// No count sizes an allocation until it has passed this.
    fn check_room(&self, rows: usize, row: usize, bytes: usize) -> Result<usize> {
        let (wanted, room) = (rows.saturating_mul(row), self.source.room(1, bytes));
        ensure!(wanted <= room, "it needs {wanted} more numbers, and holds only {room}");
        Ok(wanted)
    }

    fn reals(&mut self, rows: usize, row: usize) -> Result<()> {
        let count = self.check_room(rows, row, 4)?;
        let values = (0..count).map(|_| self.source.real()).collect::<Result<_>>()?;
        self.fields.push(Field::Reals { values, row });
        Ok(())
    }

    fn wholes(&mut self, rows: usize, row: usize, width: Width) -> Result<&[u32]> {
        let count = self.check_room(rows, row, width.bytes())?;
        let values = (0..count).map(|_| self.source.whole(width)).collect::<Result<_>>()?;
        let field = self.fields.push_mut(Field::Wholes { values, width, row });
        Ok(if let Field::Wholes { values, .. } = field { values } else { &[] })
    }

    fn counts<const COUNT: usize>(&mut self) -> Result<[usize; COUNT]> {
        let values = self.wholes(1, COUNT, Width::Long)?;
        Ok(std::array::from_fn(|index| values[index] as usize))
    }

    fn choice(&mut self, words: &'static Words) -> Result<u32> {
        let value = self.source.choice(words)?;
        self.fields.push(Field::Choice { value, words });
        Ok(value)
    }

    fn text(&mut self) -> Result<()> {
        self.source.text().map(|text| self.fields.push(Field::Text(text)))
    }

    fn raw(&mut self, rows: usize, row: usize) -> Result<()> {
        self.source.raw(rows.saturating_mul(row)).map(|raw| self.fields.push(Field::Raw(raw)))
    }

    fn pointer(&mut self) -> Result<()> {
        self.source.pointer().map(|address| self.fields.push(Field::Pointer(address)))
    }

    fn preset(&mut self, least: usize, defaults: &[f32]) -> Result<()> {
        let (mut values, count) = (defaults.to_vec(), self.source.room(1, 4));
        self.check_room(usize::from(count > 0), least, 4)?;
        for value in values.iter_mut().take(count) {
            *value = self.source.real()?;
        }
        self.fields.push(Field::Reals { values, row: 3 });
        Ok(())
    }

    /// The first layout if that takes up all the data, or else the second.
    fn either(&mut self, first: Layout, second: Layout) -> Result<()> {
        let (position, count) = (*self.source.position(), self.fields.len());
        let outcome = first(self);
        if outcome.is_ok() && self.source.is_spent() {
            return Ok(());
        }
        *self.source.position() = position;
        self.fields.truncate(count);
        second(self).or_else(|why| outcome.and(Err(why)))
    }
}

pub fn header(data: &mut Reader<'_>) -> Result<()> {
    data.wholes(1, 2, Width::Short)?;
    data.choice(&ORGANISATIONS)?;
    if data.source.is_spent() { Ok(()) } else { data.pointer() }
}

/// The pointer to the next table, and then each entry's number and pointer.
pub fn contents(data: &mut Reader<'_>) -> Result<()> {
    // The reference's own listings leave that pointer out.
    let unchained = |data: &mut Reader<'_>| {
        data.fields.push(Field::Pointer(0));
        entries(data)
    };
    data.either(|data| data.pointer().and_then(|()| entries(data)), unchained)
}

fn entries(data: &mut Reader<'_>) -> Result<()> {
    let [_, _, has_types, _, count] = data.counts()?;
    data.fields.pop();
    let room = data.source.room(2, 12);
    ensure!(count <= room, "it counts {count} entries, and has room for {room}");
    for _ in 0..count {
        data.counts::<1>()?;
        data.pointer()?;
        if has_types == 1 {
            data.source.skip_type()?;
        }
    }
    Ok(())
}

pub fn type_number(data: &mut Reader<'_>) -> Result<()> {
    data.wholes(1, 1, Width::Signed).map(drop)
}

pub fn vertices(data: &mut Reader<'_>) -> Result<()> {
    let [count] = data.counts()?;
    data.reals(count, 3)
}

pub fn contours(data: &mut Reader<'_>) -> Result<()> {
    let [count] = data.counts()?;
    data.check_room(count, 1, 4)?;
    (0..count).try_for_each(|_| vertices(data))
}

pub fn trigrid(data: &mut Reader<'_>) -> Result<()> {
    let [rows, columns] = data.counts()?;
    data.reals(rows.saturating_mul(columns), 3)
}

/// A field for each face and hole: its count of corners, which is negative for a hole, and then the corners.
pub fn faces(data: &mut Reader<'_>) -> Result<()> {
    let [faces, holes] = data.counts()?;
    for _ in 0..data.check_room(faces + holes, 1, 4)? {
        let position = *data.source.position();
        let corners = data.source.whole(Width::Signed)?.cast_signed().unsigned_abs();
        *data.source.position() = position;
        data.wholes(1, corners as usize + 1, Width::Signed)?;
    }
    Ok(())
}

/// Its counts, its triangles, two fields for each edge, its points, its box, and whether that is empty.
pub fn trimesh(data: &mut Reader<'_>) -> Result<()> {
    let [triangles, _, edges, _, points, _] = data.counts()?;
    data.wholes(triangles, 3, Width::for_count(points))?;
    data.check_room(edges, 4, 1)?;
    for _ in 0..edges {
        data.wholes(1, 2, Width::for_count(points))?;
        data.wholes(1, 2, Width::for_count(triangles))?;
    }
    data.reals(points, 3)?;
    data.reals(2, 3)?;
    data.choice(&BOOLEAN).map(drop)
}

/// Its heading, whether each value is used (perhaps empty), and its values.
/// Only its size says how many there are.
pub fn attribute_array(data: &mut Reader<'_>) -> Result<()> {
    const HIGHLIGHT_STATE: usize = 10;
    let [attribute, _, _, _, has_uses] = data.counts()?;
    let row = match attribute {
        // Shaders, which follow as its children.
        11 => 0,
        4 | 7 | HIGHLIGHT_STATE => 1,
        1 | 2 => 2,
        3 | 5 | 6 | 8 | 12 => 3,
        9 => 6,
        other => bail!("attribute type {other} is not a known one"),
    };
    let uses = usize::from(has_uses != 0);
    let count = if row + uses == 0 { 0 } else { data.source.room(row + uses, 4 * row + uses) };
    data.wholes(count * uses, 1, Width::Byte)?;
    match attribute {
        HIGHLIGHT_STATE => data.wholes(count, 1, Width::Long).map(drop),
        _ => data.reals(count, row),
    }
}

/// The reference packs the indices as tightly as they allow, and real files do not.
pub fn set_list(data: &mut Reader<'_>) -> Result<()> {
    let [total] = data.counts()?;
    data.choice(&PACKING)?;
    let [count] = data.counts()?;
    let is_implied = count == total && data.source.room(1, 1) == 0;
    let values = if is_implied {
        ensure!(count <= 1 << 24, "it counts {count} indices, and has none");
        (0..count as u32).collect()
    } else {
        let is_packed = data.source.room(1, 4) < count;
        let width = if is_packed { Width::for_count(total) } else { Width::Long };
        data.check_room(count, 1, width.bytes())?;
        (0..count).map(|_| data.source.whole(width)).collect::<Result<_>>()?
    };
    data.fields.push(Field::Wholes { values, width: Width::Long, row: 12 });
    Ok(())
}

pub fn indices(data: &mut Reader<'_>) -> Result<()> {
    data.wholes(1, data.source.room(1, 4), Width::Long).map(drop)
}

pub fn all_reals(data: &mut Reader<'_>) -> Result<()> {
    data.reals(1, data.source.room(1, 4))
}

/// A control point has so many numbers, of which the last is its weight.
pub fn curve<const ROW: usize>(data: &mut Reader<'_>) -> Result<()> {
    let [order, count] = data.counts()?;
    data.reals(count, ROW)?;
    data.reals(1, order + count)
}

/// Real files count the rows, which go with V, before the columns.
pub fn patch(data: &mut Reader<'_>) -> Result<()> {
    let [u_order, v_order, rows, columns] = data.counts()?;
    data.reals(rows.saturating_mul(columns), 4)?;
    data.reals(1, u_order + columns)?;
    data.reals(1, v_order + rows)
}

pub fn offsets(data: &mut Reader<'_>) -> Result<()> {
    data.wholes(1, 2, Width::Signed).map(drop)
}

/// The reference puts a marker's offsets after its size, and gives no bit order.
pub fn bitmap(data: &mut Reader<'_>) -> Result<()> {
    let draft = |data: &mut Reader<'_>| {
        let [_, height, row] = data.counts()?;
        offsets(data)?;
        data.fields[1..].reverse();
        data.fields.push(Field::Choice { value: 0, words: &ENDIAN });
        data.raw(height, row)
    };
    data.either(|data| offsets(data).and_then(|()| image_mask(data)), draft)
}

pub fn image_mask(data: &mut Reader<'_>) -> Result<()> {
    let [_, height, row] = data.counts()?;
    data.choice(&ENDIAN)?;
    data.raw(height, row)
}

fn pixel_format(data: &mut Reader<'_>) -> Result<()> {
    [&PIXELS, &ENDIAN, &ENDIAN].into_iter().try_for_each(|words| data.choice(words).map(drop))
}

pub fn pixmap(data: &mut Reader<'_>) -> Result<()> {
    let [_, height, row, _] = data.counts()?;
    pixel_format(data)?;
    data.raw(height, row)
}

pub fn mipmap(data: &mut Reader<'_>) -> Result<()> {
    ensure!(data.choice(&BOOLEAN)? == 0, "the layout of its smaller images is not known");
    pixel_format(data)?;
    let [_, height, row, _] = data.counts()?;
    data.raw(height, row)
}

pub fn subdivision(data: &mut Reader<'_>) -> Result<()> {
    const CONSTANT: u32 = 0;
    match data.choice(&SUBDIVISION)? {
        CONSTANT => data.counts::<2>().map(drop),
        _ => all_reals(data),
    }
}

/// The reference has three coefficients. QuickDraw 3D has one number, that names a law.
pub fn attenuation(data: &mut Reader<'_>) -> Result<()> {
    const LAWS: Words = Words {
        meanings: &[("None", 0), ("InverseDistance", 1), ("InverseDistanceSquared", 2)],
        are_flags: false,
    };
    // A point light has one more value, and a spot light three.
    match data.source.room(1, 4) {
        left if left == 2 || left == 4 && data.fields.len() > 1 => data.choice(&LAWS).map(drop),
        _ => data.reals(1, 3),
    }
}

pub fn unicode(data: &mut Reader<'_>) -> Result<()> {
    let [length] = data.counts()?;
    data.raw(length, 2)
}

/// Its tag, its size, its byte order and its data; and then ddn adds the name of a registered type.
pub fn unknown_binary(data: &mut Reader<'_>) -> Result<()> {
    type_number(data)?;
    let [size] = data.counts()?;
    data.choice(&ENDIAN)?;
    data.raw(size, 1)?;
    if data.source.is_spent() { Ok(()) } else { data.text().context("after its data") }
}
