//! Measures and queries. The examples are of the part that the reference shows.

use anyhow::{Context, Result, ensure};

use super::Action::{Measure, Other};
use super::{Arguments, Builtin, builtin};
use crate::common::{Flags, NameSpace, Pointer, Sequence, Symbology};
use crate::entity::fonts::Fonts;
use crate::entity::levels::Levels;
use crate::entity::{Place, Role, Shape, extents};
use crate::geometry::span::Jet;
use crate::geometry::{Point, loops};
use crate::grapl::datum::Datum;
use crate::text::{excerpt, is_same_name};

const PLACED: &str = "a point, or what has a center or an origin";

pub const ALL: &[Builtin] = &[
    builtin(
        "X(entity)",
        "Model X of a point, or of the center or origin of anything that has one.",
        "X(C) == 20",
        Measure(PLACED, |it| Some(it.anchor()?.x)),
    ),
    builtin("Y(entity)", "Likewise.", "Y(C) == 10", Measure(PLACED, |it| Some(it.anchor()?.y))),
    builtin("Z(entity)", "Likewise.", "Z(C) == 0", Measure(PLACED, |it| Some(it.anchor()?.z))),
    builtin(
        "RADIUS(circle)",
        "Of a circle, an arc, a sphere or a cylinder; the base of a cone; the ring of a torus.",
        "RADIUS(C) == 5",
        Measure("a circle or an arc", |it| it.radius()),
    ),
    builtin(
        "LENGTH(curve)",
        "Along a curve.",
        "LENGTH(L) == 50",
        Measure("a curve", |it| it.length()),
    ),
    builtin(
        "AREA(closed curve)",
        "What a closed curve encloses, or the area of a surface or a hatch.",
        "AREA(C) == 25 * PI",
        Measure("a closed curve", |it| it.area()),
    ),
    builtin(
        "VALUE(dimension)",
        "What it measures, unrounded: a length, an angle in degrees, or a taper as a ratio.",
        "VALUE(D) == 30",
        Measure("a dimension", |it| match it {
            Shape::Annotation(dimension) => dimension.value(),
            Shape::Dimension(imported) => imported.value(),
            _ => None,
        }),
    ),
    builtin(
        "START(curve)",
        "Its first point, as an array of X, Y and Z.",
        "START(L) == [0, 0, 0]",
        Other(|it| Datum::point(along(it, 0.0)?.point)),
    ),
    builtin(
        "END(curve)",
        "Its last point.",
        "END(L)[2] == 40",
        Other(|it| Datum::point(along(it, 1.0)?.point)),
    ),
    builtin(
        "ALONG(curve, share)",
        "Its point at a share of its length, from 0 to 1.",
        "ALONG(L, 0.5) == [15, 20, 0]",
        Other(|it| Datum::point(along(it, it.number(1)?)?.point)),
    ),
    builtin(
        "TANGENT(curve, share)",
        "Its unit direction there.",
        "TANGENT(L, 0) == [0.6, 0.8, 0]",
        Other(|it| Datum::point(along(it, it.number(1)?)?.direction().into())),
    ),
    builtin(
        "CURVATURE(curve, share)",
        "One over its radius there.",
        "ROUND(CURVATURE(C, 0), 9) == 0.2",
        Other(|it| Ok(along(it, it.number(1)?)?.bending().norm().into())),
    ),
    builtin(
        "DISTANCE(place, place)",
        "The least between any two of a point, an array of coordinates, a curve and a surface.",
        "DISTANCE([20, 0], C) == 5",
        Other(distance),
    ),
    builtin(
        "EXTENTS(entity or array)",
        "The least X, Y and Z, and then the greatest.",
        "EXTENTS(C) == [15, 5, 0, 25, 15, 0]",
        Other(extents_of),
    ),
    builtin(
        "CLOSED(entity)",
        "Whether it is a closed curve.",
        "CLOSED(C) AND NOT CLOSED(L)",
        Other(|it| {
            Ok(it
                .common
                .path(it.entity(0)?)
                .is_ok_and(|path| loops::is_nearly_closed(&path))
                .into())
        }),
    ),
    builtin(
        "CANON(entity, item)",
        "One of the numbers that 14.4.1 lists without a star.",
        "CANON(L, 'X2') == 30",
        Other(canon),
    ),
    builtin(
        "TYPE(entity)",
        "Its type, as selection knows it.",
        "TYPE(C) == 'CIRCLE'",
        Other(|it| Datum::text(it.common.entity(it.entity(0)?)?.shape.type_name().to_uppercase())),
    ),
    builtin(
        "NAME(entity)",
        "Its name, or an empty text.",
        "NAME(#1) == 'L'",
        Other(|it| Datum::text(it.common.name_of(it.entity(0)?).unwrap_or_default())),
    ),
    builtin(
        "SEQUENCE(entity)",
        "Its sequence number.",
        "SEQUENCE(C) == 2",
        Other(|it| Ok(f64::from(it.common.entry(it.entity(0)?)?.sequence.0).into())),
    ),
    builtin(
        "LEVEL(entity)",
        "The name of its level.",
        "LEVEL(C) == '0'",
        Other(|it| Datum::text(Levels::of(it.common)?.name(symbology(it)?.level))),
    ),
    builtin(
        "PEN(entity)",
        "The number of its pen.",
        "PEN(C) == 0",
        Other(|it| Ok(f64::from(symbology(it)?.pen.0).into())),
    ),
    builtin(
        "COLOR(entity)",
        "Its color, as text.",
        "COLOR(C) == '3'",
        Other(|it| Datum::text(symbology(it)?.colour.to_string())),
    ),
    builtin(
        "FONT(entity)",
        "The name of its line font.",
        "FONT(C) == 'BYLEVEL'",
        Other(|it| Datum::text(Fonts::of(it.common)?.name(symbology(it)?.font))),
    ),
    builtin(
        "BLANKED(entity)",
        "Whether it is blanked.",
        "NOT BLANKED(C)",
        Other(|it| Ok(it.common.entry(it.entity(0)?)?.flags.contains(Flags::BLANKED).into())),
    ),
    builtin(
        "ATTRIBUTE(entity, name [, subattribute])",
        "Whether it has an attribute; or a sub-attribute's text, or an instance's field's; or an empty text.",
        "ATTRIBUTE(C, 'BOLT', 'SIZE') == 'M8'",
        Other(attribute),
    ),
    builtin(
        "MEMBERS(entity)",
        "The array of what a group, an array or a composite curve holds.",
        "MEMBERS(G) == [L, C]",
        Other(|it| entities(it.common.entity(it.entity(0)?)?.shape.owned())),
    ),
    builtin(
        "PARENTS(entity)",
        "The array of the entities that it depends on.",
        "PARENTS(C) == []",
        Other(parents),
    ),
    builtin(
        "MADE(number)",
        "One of the entities that the last statement to make any made; with 0, the array of them all.",
        "MADE(1) == G",
        Other(made),
    ),
    builtin(
        "ENTITY(name or number)",
        "The entity with that name or sequence number.",
        "ENTITY('c') == C",
        Other(|it| entity(it)?.context("there is no such entity")),
    ),
    builtin(
        "EXISTS(name or number)",
        "Whether the part has such an entity or variable; or whether an entity is still there.",
        "NOT EXISTS('W')",
        Other(exists),
    ),
];

fn symbology(arguments: &Arguments<'_>) -> Result<Symbology> {
    Ok(arguments.common.entry(arguments.entity(0)?)?.symbology)
}

fn entities(pointers: &[Pointer]) -> Result<Datum> {
    Datum::list(pointers.iter().copied().map(Datum::Entity))
}

fn along(arguments: &Arguments<'_>, share: f64) -> Result<Jet> {
    ensure!((0.0..=1.0).contains(&share), "the share must be from 0 to 1");
    let path = arguments.common.path(arguments.entity(0)?)?;
    ensure!(!path.is_endless(), "the line has no end");
    let is_end = share.fract() == 0.0;
    Ok(path.jet(if is_end {
        share * path.last_station()
    } else {
        path.stations_at([share * path.length()].into_iter())[0]
    }))
}

fn position(arguments: &Arguments<'_>, index: usize) -> Result<Point> {
    match arguments.list(index).map(|list| list.items()) {
        Ok([Datum::Number(x), Datum::Number(y)]) => Ok(arguments
            .common
            .work_frame()
            .to_model([*x, *y].into(), arguments.common.modals.depth)),
        Ok([Datum::Number(x), Datum::Number(y), Datum::Number(z)]) => Ok(Point::new(*x, *y, *z)),
        _ => match arguments
            .entity(index)
            .and_then(|pointer| arguments.common.entity(pointer))
            .map(|it| it.shape)
        {
            Ok(Shape::Point(point)) => Ok(point),
            _ => arguments.wrong(index, "a point, or an array of two or three numbers,"),
        },
    }
}

fn distance(arguments: &Arguments<'_>) -> Result<Datum> {
    let place = |index: usize| match position(arguments, index) {
        Ok(point) => Ok(Place::Point(point)),
        Err(why) => arguments.common.place(arguments.entity(index).map_err(|_| why)?),
    };
    let [from, to] = place(0)?.nearest(&place(1)?)?;
    Ok((to - from).norm().into())
}

fn extents_of(arguments: &Arguments<'_>) -> Result<Datum> {
    let bounds = extents::of(arguments.common, arguments.entries(0)?)?;
    ensure!(!bounds.is_empty(), "there is nothing to measure");
    Datum::list(bounds.min.iter().chain(bounds.max.iter()).copied().map(Datum::Number))
}

fn canon(arguments: &Arguments<'_>) -> Result<Datum> {
    let (items, name) =
        (arguments.common.entity(arguments.entity(0)?)?.shape.canon(), arguments.text(1)?);
    let item = items.iter().find(|(known, _)| known.eq_ignore_ascii_case(name));
    item.map(|(_, value)| (*value).into())
        .with_context(|| format!("it has no item {}", excerpt(name)))
}

fn attribute(arguments: &Arguments<'_>) -> Result<Datum> {
    let (common, name) = (arguments.common, arguments.text(1)?);
    let entity = common.entity(arguments.entity(0)?)?;
    let own = entity.attributes.iter().find(|it| is_same_name(&it.name, name));
    let is_template =
        entity.shape.placement().is_some_and(|it| is_same_name(&common.label(it.template), name));
    if arguments.values.len() == 2 {
        return Ok((own.is_some() || is_template).into());
    }
    let mut values: Vec<(String, String)> =
        own.iter().flat_map(|it| it.label().values).map(|it| (it.name, it.value)).collect();
    for owned in entity.shape.owned().iter().filter(|_| is_template) {
        if let Shape::Note(note) = common.entity(*owned)?.shape
            && let Role::Field(field) = note.role
        {
            values.push((field.tag, note.text));
        }
    }
    let wanted = arguments.text(2)?;
    Datum::text(
        values.into_iter().find(|(name, _)| is_same_name(name, wanted)).unwrap_or_default().1,
    )
}

fn parents(arguments: &Arguments<'_>) -> Result<Datum> {
    let mut parents = arguments.common.parents(arguments.entity(0)?)?;
    parents.retain(|parent| arguments.common.is_entity(*parent));
    entities(&parents)
}

fn made(arguments: &Arguments<'_>) -> Result<Datum> {
    let mut made = arguments.common.made_among(arguments.made.clone());
    match arguments.count(0)? {
        0 => entities(&made.collect::<Vec<_>>()),
        number => made.nth(number - 1).map(Datum::Entity).with_context(|| {
            format!("the last statement to make anything made fewer than {number}")
        }),
    }
}

fn entity(arguments: &Arguments<'_>) -> Result<Option<Datum>> {
    let pointer = match arguments.text(0) {
        Ok(name) => arguments.common.find(NameSpace::Entity, name),
        Err(_) => u32::try_from(arguments.count(0)?)
            .ok()
            .and_then(|it| arguments.common.with_sequence(Sequence(it))),
    };
    Ok(pointer.map(Datum::Entity))
}

fn exists(arguments: &Arguments<'_>) -> Result<Datum> {
    Ok(match &arguments.values[0] {
        Datum::Entity(pointer) => arguments.common.is_live(*pointer),
        Datum::Text(name) => Datum::named(arguments.common, name).is_some(),
        _ => entity(arguments)?.is_some(),
    }
    .into())
}
