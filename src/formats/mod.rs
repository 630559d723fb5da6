//! Other programs' files. Input is recognised by content, and output by extension.

pub mod archive;
mod code_page;
mod contents;
mod cyber;
mod dgn;
mod dxb;
mod dxf;
mod iges;
mod metafile;
mod nc;
mod patterns;
mod plot;
mod progress;
mod report;
mod stl;
pub mod table;
mod tektronix;
mod tree;

use std::fs::File;
use std::io::Read;
use std::path::Path;

use anyhow::{Context, Result, bail};

pub use code_page::CodePage;
pub use dgn::{CellLibrary, check_ranges, named_views};
pub use dxf::Release;
pub use metafile::{ByteOrder, Organisation};
pub use nc::{Program, library, macros, post, print, statements_of};
pub use patterns::PatternSource;
pub use plot::PlotFormat;
pub use progress::{Progress, Watcher};
pub use report::Report;

use self::archive::{Archive, Layout};
use self::contents::Contents;
use crate::common::{Common, Units};
use crate::files::{self, Staged};
use crate::tape3::{self, Library, PartEntry, PartId, Selector};

/// As much of a file as it takes to know its format.
const SIGNATURE_BYTES: u64 = 16 << 10;

#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Format {
    Tape3,
    Dxf,
    Dxb,
    Dgn,
    Cel,
    Iges,
    Stl,
    Metafile,
    GCode,
    Apt,
    Cl,
    /// One of ICEM DDN's files of many parts.
    Archive(Layout),
    /// Written by the macro language, and read by running it.
    Grapl,
    Plot(PlotFormat),
}

impl Format {
    const ALL: [Self; 20] = [
        Self::Tape3,
        Self::Dxf,
        Self::Dxb,
        Self::Dgn,
        Self::Cel,
        Self::Iges,
        Self::Stl,
        Self::Metafile,
        Self::GCode,
        Self::Apt,
        Self::Cl,
        Self::Archive(Layout::Independent),
        Self::Archive(Layout::Global),
        Self::Archive(Layout::Patterns),
        Self::Grapl,
        Self::Plot(PlotFormat::Svg),
        Self::Plot(PlotFormat::Pdf),
        Self::Plot(PlotFormat::Png),
        Self::Plot(PlotFormat::Hpgl),
        Self::Plot(PlotFormat::Tektronix),
    ];

    /// Its extension, which is also its name in JSON.
    pub fn name(self) -> &'static str {
        match self {
            Self::Tape3 => "tape3",
            Self::Dxf => "dxf",
            Self::Dxb => "dxb",
            Self::Dgn => "dgn",
            Self::Cel => "cel",
            Self::Iges => "igs",
            Self::Stl => "stl",
            Self::Metafile => "3dmf",
            Self::GCode => "nc",
            Self::Apt => "apt",
            Self::Cl => "cl",
            Self::Archive(Layout::Independent) => "ipartd",
            Self::Archive(Layout::Global) => "gparts",
            Self::Archive(Layout::Patterns) => "patlib",
            Self::Grapl => "grapl",
            Self::Plot(PlotFormat::Svg) => "svg",
            Self::Plot(PlotFormat::Pdf) => "pdf",
            Self::Plot(PlotFormat::Png) => "png",
            Self::Plot(PlotFormat::Hpgl) => "hpgl",
            Self::Plot(PlotFormat::Tektronix) => "tek",
        }
    }

    pub fn is_plot(self) -> bool {
        matches!(self, Self::Plot(_))
    }

    /// Whether it holds only toolpaths.
    pub fn is_for_machines(self) -> bool {
        matches!(self, Self::GCode | Self::Apt | Self::Cl)
    }

    pub fn for_extension(extension: &str) -> Result<Self> {
        if ["hpg", "plt"].iter().any(|other| other.eq_ignore_ascii_case(extension)) {
            return Ok(Self::Plot(PlotFormat::Hpgl));
        }
        if ["ngc", "gcode"].iter().any(|other| other.eq_ignore_ascii_case(extension)) {
            return Ok(Self::GCode);
        }
        if extension.eq_ignore_ascii_case("iges") {
            return Ok(Self::Iges);
        }
        let found =
            Self::ALL.into_iter().find(|format| format.name().eq_ignore_ascii_case(extension));
        found.with_context(|| {
            let known = Self::ALL.map(|format| format!(".{}", format.name())).join(", ");
            format!("the extension says what to write, and must be one of {known}")
        })
    }

    pub fn for_output(path: &Path) -> Result<Self> {
        Self::for_extension(&files::extension(path)).with_context(|| files::shown(path))
    }

    /// `None` for what is in no format, cannot be read, or is a pipe that looking would empty.
    pub fn of_file(path: &Path) -> Option<Self> {
        let mut file = File::open(Some(path).filter(|path| path.is_file())?).ok()?;
        Self::of_content(&read_start(&mut file).ok()?).ok()
    }

    fn of_content(start: &[u8]) -> Result<Self> {
        const COMPOUND_FILE: &[u8] = b"\xD0\xCF\x11\xE0";
        match start {
            [] => bail!("it is empty"),
            _ if tape3::has_signature(start) => Ok(Self::Tape3),
            _ if metafile::is_metafile(start) => Ok(Self::Metafile),
            _ if dgn::is_design(start) => Ok(Self::Dgn),
            _ if dgn::is_library(start) => Ok(Self::Cel),
            _ if dxb::is_dxb(start) => Ok(Self::Dxb),
            _ if iges::is_iges(start) => Ok(Self::Iges),
            _ if let Some(layout) = Layout::of_content(start) => Ok(Self::Archive(layout)),
            _ if dxf::is_dxf(start) => Ok(Self::Dxf),
            _ if nc::cl::is_cl_file(start) => Ok(Self::Cl),
            _ if tektronix::is_stream(start) => Ok(Self::Plot(PlotFormat::Tektronix)),
            [b'A', b'C', b'1' | b'2', ..] => bail!(
                "it is an AutoCAD DWG file, which ddn does not read; save it as DXF, \
                 or convert it with LibreDWG's dwg2dxf or the ODA File Converter"
            ),
            _ if start.starts_with(COMPOUND_FILE) => bail!(
                "it is an OLE compound file, such as DGN V8, which ddn does not read; \
                 save it from MicroStation as DGN V7 or DXF"
            ),
            _ if stl::is_stl(start) => Ok(Self::Stl),
            _ if nc::apt::is_source(start) => Ok(Self::Apt),
            _ => bail!(
                "it is not in a format that ddn reads: DXF, DXB, DGN V7, CEL, IGES, STL, 3DMF, APT, CL, IPARTD, TAPE3 or Tektronix 4014"
            ),
        }
    }
}

/// What the user says in place of what a file declares.
#[derive(Clone, Default)]
pub struct ReadOptions {
    /// Chooses the part of a part file, and names the part that a drawing becomes.
    pub part: Selector,
    pub encoding: Option<CodePage>,
    pub units: Option<Units>,
    pub progress: Progress,
}

/// What the user chooses of a file that is written. Each format heeds its own.
#[derive(Clone, Copy, Debug, Default)]
pub struct WriteOptions {
    pub release: Release,
    /// Of DXF, which is otherwise text.
    pub binary: bool,
    /// In Release 12, ellipses as polylines and not as scaled blocks.
    pub polylines: bool,
    /// Of STL and 3DMF, which are otherwise binary.
    pub text: bool,
    /// How far the facets of STL may be from the surfaces.
    pub tolerance: Option<f64>,
    /// Of 3DMF.
    pub organisation: Organisation,
    pub byte_order: ByteOrder,
}

/// A part, and what is known of where it came from.
pub struct Opened {
    pub common: Common,
    pub id: PartId,
    /// As in JSON.
    pub format_name: &'static str,
    pub report: Report,
    /// Its line of the part index, if it came from a part file.
    pub entry: Option<PartEntry>,
    /// The first lines that it printed, if it came from a macro.
    pub printed: Vec<String>,
}

/// Reads a drawing, or the chosen part of a part file.
pub fn open(path: &Path, options: &ReadOptions) -> Result<Opened> {
    let (format, bytes) = read_unless_part_file(path).with_context(|| files::shown(path))?;
    let mut id = options.part.or(&PartId::after(path));
    let mut entry = None;
    let (mut common, report) = match format {
        Format::Archive(_) => {
            let mut read = || {
                let (archive, mut report) = (Archive::parse(&bytes)?, Report::default());
                let member = archive.choose(&options.part)?;
                id = member.id.clone();
                anyhow::Ok((member.part(&mut report)?, report))
            };
            read().with_context(|| files::shown(path))?
        }
        Format::Tape3 => {
            let (mut library, mut report) = (Library::at(path), Report::default());
            let (listed, common) = library.load(&options.part)?;
            if library.list()?.running_on_spare {
                report
                    .repaired("damaged copies of sector zero, which the next filing will mend", "");
            }
            id = listed.id.clone();
            entry = Some(listed);
            (common, report)
        }
        _ => read_drawing(format, &bytes, path, options).with_context(|| files::shown(path))?,
    };
    common.modals.units = options.units.or(common.modals.units);
    Ok(Opened { common, id, format_name: format.name(), report, entry, printed: Vec::new() })
}

fn read_drawing(
    format: Format,
    bytes: &[u8],
    path: &Path,
    options: &ReadOptions,
) -> Result<(Common, Report)> {
    match format {
        Format::Dxf => dxf::read(bytes, options),
        Format::Dxb => dxb::read(bytes, options),
        Format::Dgn | Format::Cel => dgn::read(bytes, path, options),
        Format::Iges => iges::read(bytes, options),
        Format::Stl => stl::read(bytes, options),
        Format::Metafile => metafile::read(bytes, options),
        Format::Apt => nc::apt::read(bytes, options),
        Format::Cl => nc::cl::read(bytes, options),
        Format::Plot(PlotFormat::Tektronix) => tektronix::read(bytes, options),
        _ => bail!("it is not a drawing that can be read"),
    }
}

/// What a file of many parts holds; nothing for any other file.
pub fn parts_in(path: &Path) -> Result<Vec<PartId>> {
    Ok(match Format::of_file(path) {
        Some(Format::Tape3) => {
            Library::at(path).list()?.parts.into_iter().map(|it| it.id).collect()
        }
        Some(Format::Archive(layout)) => {
            Archive::open(path, layout)?.members.into_iter().map(|it| it.id).collect()
        }
        _ => Vec::new(),
    })
}

fn read_start(file: &mut File) -> Result<Vec<u8>> {
    let mut bytes = Vec::new();
    file.take(SIGNATURE_BYTES).read_to_end(&mut bytes)?;
    Ok(bytes)
}

fn read_unless_part_file(path: &Path) -> Result<(Format, Contents)> {
    let mut file = File::open(path)?;
    let start = read_start(&mut file)?;
    Ok(match Format::of_content(&start)? {
        Format::Tape3 => (Format::Tape3, Contents::Small(start)),
        format => (format, Contents::of(file, start)?),
    })
}

/// Writes a drawing beside `path`, ready to be put in its place.
pub fn stage(
    common: &Common,
    format: Format,
    path: &Path,
    options: WriteOptions,
) -> Result<(Staged, Report)> {
    let mut report = Report::default();
    let staged = Staged::write(path, |out| match format {
        Format::Dxf => dxf::write(common, options, out, &mut report),
        Format::Dxb => dxb::write(common, out, &mut report),
        Format::Dgn => dgn::write_design(common, out, &mut report),
        Format::Cel => dgn::write_library(common, &files::stem(path), out, &mut report),
        Format::Iges => iges::write(common, &files::stem(path), out, &mut report),
        Format::Stl => stl::write(common, options, out, &mut report),
        Format::Metafile => metafile::write(common, options, out, &mut report),
        Format::GCode | Format::Apt | Format::Cl => {
            nc::write(common, format, &files::stem(path), out, &mut report)
        }
        Format::Plot(format) => plot::write(std::slice::from_ref(common), format, out, &mut report),
        Format::Tape3 | Format::Archive(_) | Format::Grapl => {
            bail!("it is not a format of drawings")
        }
    });
    Ok((staged.with_context(|| format!("cannot write {}", files::shown(path)))?, report))
}

/// Likewise, a PDF plot of several sheets of a part.
pub fn stage_sheets(sheets: &[Common], path: &Path) -> Result<(Staged, Report)> {
    let mut report = Report::default();
    let staged = Staged::write(path, |out| plot::write(sheets, PlotFormat::Pdf, out, &mut report));
    Ok((staged.with_context(|| format!("cannot write {}", files::shown(path)))?, report))
}
