//! Menu 7: import and export. The manual reserves the coreload for a user's I/O interface.

use anyhow::Result;

use crate::entity::merge::Rules;
use crate::files;
use crate::formats::{self, ByteOrder, Organisation, ReadOptions, Release, WriteOptions};
use crate::function::{Function, Given, Kind, Needs, Overlay, Parameter, Work};
use crate::tape3::{PartId, Selector};

pub static OVERLAY: Overlay = Overlay {
    coreload: 150,
    name: "USER I/O INTERFACE",
    functions: &[&IMPORT, &EXPORT, &EXPORT_DXF, &EXPORT_STL, &EXPORT_METAFILE],
};

const IMPORT: Function = Function {
    key: "exchange.import",
    major: "IMPORT",
    help: "Adds a drawing, or a part from a part file, to this part. Levels are matched by name, \
           and nothing is scaled.",
    example: "IMPORT/'plan.dxf'",
    parameters: &[
        Parameter::new("file", Kind::InputFile, "FILE TO IMPORT"),
        Parameter::new("part", Kind::Text, "ENTER PART NAME").optional(),
        Parameter::SHEET,
    ],
    core: import,
    ..Function::PLAIN
};

fn import(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let path = work.find_input(&files::typed_path(given.get("file")?));
    let part = Selector {
        name: given.optional::<&str>("part").map(str::to_owned),
        sheet: given.optional("sheet"),
    };
    check_is_one(&part, &formats::parts_in(&path)?)?;
    let opened = formats::open(
        &path,
        &ReadOptions { part, progress: work.dispatcher.progress(), ..ReadOptions::default() },
    )?;
    work.warn_of(&path, &opened.report);
    work.merge(&opened.common, &files::shown(&path), Rules::default())?;
    // A drawing's views are its cameras; those of a part file are only how it was worked on.
    if opened.entry.is_none() {
        work.common.adopt_views(&opened.common)?;
    }
    work.confirm(format!("{} IMPORTED", opened.common.model().count()))
}

fn check_is_one(part: &Selector, held: &[PartId]) -> Result<()> {
    match (held.iter().filter(|id| part.matches(id)).count(), &part.name) {
        (0 | 1, _) => Ok(()),
        (_, None) => {
            Err(Needs { parameter: "part", reason: "the file holds several parts; name one" }
                .into())
        }
        (_, Some(_)) => {
            Err(Needs { parameter: "sheet", reason: "the part has several sheets; give one" }
                .into())
        }
    }
}

const EXPORT: Function = Function {
    key: "exchange.export",
    major: "EXPORT",
    help: "Writes (saves) the part in the format that the file's extension names: .dxf, .dxb, .dgn, .cel, .igs, .stl, \
           .3dmf, .tape3 for another part file, or that of a plot (7.3).",
    example: "POINT/0, 0\nEXPORT/'out.dxf'",
    parameters: &[Parameter::new("file", Kind::OutputFile, "FILE TO WRITE")],
    core: export,
    ..Function::PLAIN
};

const EXPORT_DXF: Function = Function {
    key: "exchange.export-dxf",
    help: "Writes DXF of a chosen kind. R2000 keeps ellipses, splines, hatches, \
           paragraphs and layouts as they are. \
           R12_POLYLINES suits cutters: its ellipses are polylines, not scaled blocks.",
    example: "POINT/0, 0\nEXPORT/R2000, 'out.dxf'",
    parameters: &[
        Parameter::new(
            "kind",
            Kind::Choice(&["R12", "R2000", "R12_BINARY", "R2000_BINARY", "R12_POLYLINES"]),
            "KIND OF DXF =",
        ),
        Parameter::new("file", Kind::OutputFile, "FILE TO WRITE"),
    ],
    ..EXPORT
};

const EXPORT_STL: Function = Function {
    key: "exchange.export-stl",
    help: "Writes the surfaces as STL, binary or text, with facets that are within a chord tolerance of them.",
    example: "SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nEXPORT/STL_TEXT, 'out.stl', TOLERANCE, 0.5",
    parameters: &[
        Parameter::new("form", Kind::Choice(&["STL", "STL_TEXT"]), "KIND OF STL ="),
        Parameter::new("file", Kind::OutputFile, "FILE TO WRITE"),
        Parameter::length("tolerance", "CHORD TOLERANCE =").after("TOLERANCE").defaulting_to(
            |common| crate::text::exact_number(common.modals.length_of_millimetres(0.02)),
        ),
    ],
    ..EXPORT
};

const EXPORT_METAFILE: Function = Function {
    key: "exchange.export-metafile",
    help: "Writes a QuickDraw 3D metafile (3DMF): big-endian, little-endian or text. A normal file refers to \
           what it repeats, a stream writes it out again, and a database lists all that it holds.",
    example: "SPHERE/CENTER, 0, 0, 0, RADIUS, 10\nEXPORT/METAFILE_TEXT, STREAM, 'out.3dmf'",
    parameters: &[
        Parameter::new(
            "form",
            Kind::Choice(&["METAFILE", "METAFILE_TEXT", "METAFILE_LITTLE"]),
            "FORM OF 3DMF =",
        ),
        Parameter::new(
            "organisation",
            Kind::Choice(&["NORMAL", "STREAM", "DATABASE"]),
            "KIND OF 3DMF =",
        ),
        Parameter::new("file", Kind::OutputFile, "FILE TO WRITE"),
    ],
    ..EXPORT
};

fn export(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (path, kind) =
        (files::typed_path(given.get("file")?), given.optional::<usize>("kind").unwrap_or(0));
    let form = given.optional::<usize>("form");
    work.export(
        &path,
        WriteOptions {
            release: [Release::R12, Release::R2000][kind % 2],
            binary: matches!(kind, 2 | 3),
            polylines: kind == 4,
            text: form == Some(1),
            tolerance: given.optional("tolerance"),
            organisation: [Organisation::Normal, Organisation::Stream, Organisation::Database]
                [given.optional::<usize>("organisation").unwrap_or(0)],
            byte_order: if form == Some(2) { ByteOrder::Little } else { ByteOrder::Big },
        },
    )?;
    work.confirm(format!("WROTE {}", files::shown(&path)))
}
