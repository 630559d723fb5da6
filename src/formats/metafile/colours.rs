//! Diffuse colours: finding them in attribute sets, lists and arrays, and changing them there.

use super::object::{Field, Object, Shared, Width};
use super::vocabulary::{Kind, PACKING};
use crate::common::Colour;

pub type Rgb = [u8; 3];

/// The type of an attribute array of diffuse colours.
const DIFFUSE_ARRAY: u32 = 5;
/// Where the heading of an array says what it is for, and two things that it may say.
const PURPOSE: usize = 2;
const TRIANGLES: u32 = 0;
const EDGES: u32 = 1;
const INCLUDE: u32 = 0;

fn rgb(shares: &[f64]) -> Option<Rgb> {
    Some(shares.first_chunk()?.map(|share| (share * 255.0).round() as u8))
}

fn shares(rgb: Rgb) -> [f64; 3] {
    rgb.map(|level| f64::from(level) / 255.0)
}

pub fn diffuse(rgb: Rgb) -> Shared {
    Object::new(Kind::DiffuseColour, vec![Field::reals(shares(rgb), 3)]).shared()
}

pub fn set_of(rgb: Rgb) -> Shared {
    Object::holding(Kind::AttributeSet, vec![diffuse(rgb)]).shared()
}

/// That of an attribute set, or of the set that something holds.
pub fn of_set(holder: &Object) -> Option<Rgb> {
    match holder.child(Kind::DiffuseColour) {
        Some(colour) => rgb(&colour.reals(0)),
        None => of_set(holder.child(Kind::AttributeSet)?),
    }
}

fn is_colour_array(object: &Object) -> bool {
    object.kind == Kind::AttributeArray && object.wholes(0)[0] == DIFFUSE_ARRAY
}

fn of_array(array: &Object) -> Vec<Option<Rgb>> {
    let is_used = |index: usize| array.wholes(1).get(index) != Some(&0);
    let values = array.reals(2);
    values.chunks(3).enumerate().map(|(index, it)| rgb(it).filter(|_| is_used(index))).collect()
}

/// The colours that a list or an array gives, and whether it gives one to everything.
fn of_parts(child: &Object) -> (Vec<Option<Rgb>>, bool) {
    let (colours, total): (Vec<_>, usize) = match child.kind {
        Kind::FaceList | Kind::SegmentList | Kind::VertexList => {
            (child.children.iter().map(|set| of_set(set)).collect(), child.wholes(0)[0] as usize)
        }
        Kind::FaceCapSet => (vec![of_set(child)], 1),
        _ if is_colour_array(child) && child.wholes(0)[PURPOSE] != EDGES => (of_array(child), 0),
        _ => (Vec::new(), 1),
    };
    let is_complete = colours.len() >= total && colours.iter().all(Option::is_some);
    (colours, is_complete)
}

/// The one colour of a geometric object: that of its first part if its parts hide its own, or it has none.
pub fn of_geometry(object: &Object, set: Option<&Shared>) -> Option<Rgb> {
    let parts: Vec<_> = object.children.iter().map(|child| of_parts(child)).collect();
    let first = |needs_all: bool| {
        let candidates = parts.iter().filter(|(_, is_complete)| *is_complete || !needs_all);
        candidates.flat_map(|(colours, _)| colours).find_map(|colour| *colour)
    };
    first(true).or_else(|| of_set(object)).or_else(|| of_set(set?)).or_else(|| first(false))
}

pub fn of_faces(object: &Object, count: usize) -> Vec<Colour> {
    let mut colours = vec![Colour::ByLevel; count];
    let is_of_triangles = |it: &&Shared| is_colour_array(it) && it.wholes(0)[PURPOSE] == TRIANGLES;
    if let Some(array) = object.children.iter().find(is_of_triangles) {
        let given = of_array(array).into_iter().map(|it| it.map_or(Colour::ByLevel, Colour::Rgb));
        colours.iter_mut().zip(given).for_each(|(colour, given)| *colour = given);
    }
    if let Some(list) = object.child(Kind::FaceList) {
        let mut listed: Vec<usize> = list.wholes(3).iter().map(|index| *index as usize).collect();
        if list.choice(1) != INCLUDE {
            listed.sort_unstable();
            listed = (0..count).filter(|face| listed.binary_search(face).is_err()).collect();
        }
        for (face, set) in listed.into_iter().zip(&list.children).filter(|(face, _)| *face < count)
        {
            colours[face] = of_set(set).map_or(Colour::ByLevel, Colour::Rgb);
        }
    }
    colours
}

/// For the faces of a mesh; `None` if none has a colour.
pub fn face_list(colours: &[Option<Rgb>]) -> Option<Shared> {
    let listed = (0..).zip(colours).filter_map(|(face, colour)| Some((face, set_of((*colour)?))));
    let (values, children): (Vec<u32>, Vec<Shared>) = listed.unzip();
    let fields = vec![
        Field::counts(&[colours.len()]),
        Field::Choice { value: INCLUDE, words: &PACKING },
        Field::counts(&[values.len()]),
        Field::Wholes { values, width: Width::Long, row: 12 },
    ];
    (!children.is_empty())
        .then(|| Object { children, ..Object::new(Kind::FaceList, fields) }.shared())
}

/// For the triangles of a TriMesh.
pub fn triangle_array(colours: &[Rgb]) -> Shared {
    let fields = vec![
        Field::counts(&[DIFFUSE_ARRAY as usize, 0, 0, 0, 0]),
        Field::Wholes { values: Vec::new(), width: Width::Byte, row: 1 },
        Field::reals(colours.iter().copied().flat_map(shares), 3),
    ];
    Object::new(Kind::AttributeArray, fields).shared()
}

/// With every diffuse colour in it changed. With no colour they are removed, and arrays of them are white.
pub fn recoloured(object: &Object, colour: Option<Rgb>) -> Object {
    let child = |child: &Shared| match child.kind {
        Kind::DiffuseColour => colour.map(diffuse),
        _ if child.children.is_empty() && !is_colour_array(child) => Some(child.clone()),
        _ => Some(recoloured(child, colour).shared()),
    };
    let mut changed = object.clone();
    changed.children = object.children.iter().filter_map(child).collect();
    if is_colour_array(object) {
        let values = shares(colour.unwrap_or([255; 3])).into_iter().cycle();
        changed.fields[2] = Field::reals(values.take(object.reals(2).len()), 3);
    }
    changed
}
