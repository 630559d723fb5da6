//! Reference attachments. The file is looked for only beside the drawing, by its last name.

use std::path::{Path, PathBuf};

use anyhow::{Context, Result, ensure};
use rustc_hash::FxHashMap;

use super::Reader;
use super::cells::instance;
use super::source::Source;
use crate::common::{Flags, Pointer};
use crate::entity::Shape;
use crate::entity::templates::Template;
use crate::files;
use crate::formats::dgn::details::Details;
use crate::formats::dgn::element::attachment::{
    CLIPPING_AT, DISPLAY_AT, DISPLAY_BIT, LEVELS_AT, TRANSFORM_AT,
};
use crate::formats::dgn::element::{Element, Family, HEADER_BYTES};
use crate::formats::dgn::palette::Palette;
use crate::formats::dgn::settings::{DesignPlane, LevelMask};
use crate::formats::{Format, read_unless_part_file};
use crate::geometry::Affine;
use crate::text::excerpt;

const DEEPEST_ATTACHMENT: usize = 8;
const MOST_FILES: usize = 255;

const LONGEST_NAME: usize = 65;

pub struct Attachments {
    /// The drawing, and then each attached file that is being read.
    open: Vec<PathBuf>,
    folder: PathBuf,
    /// The files of the folder, by their names in lower case. Listed when first needed.
    beside: Option<FxHashMap<String, PathBuf>>,
    loaded: FxHashMap<(PathBuf, LevelMask), (Pointer, DesignPlane)>,
}

impl Attachments {
    pub fn of(drawing: &Path) -> Self {
        let folder = files::folder_of(drawing).to_owned();
        Self { open: vec![drawing.to_owned()], folder, beside: None, loaded: FxHashMap::default() }
    }

    /// Takes the names of VMS, DOS and Unix, in any letter case.
    fn find(&mut self, specification: &str) -> Result<PathBuf> {
        let name = specification.rsplit(['/', '\\', ':', ']']).next().unwrap_or_default();
        let name = name.split(';').next().unwrap_or_default().to_lowercase();
        let beside = self.beside.get_or_insert_with(|| {
            let items = self.folder.read_dir().into_iter().flatten().flatten();
            let mut paths: Vec<PathBuf> = items.map(|item| item.path()).collect();
            paths.sort();
            let named = |path: PathBuf| Some((path.file_name()?.to_str()?.to_lowercase(), path));
            paths.into_iter().filter_map(named).collect()
        });
        let path = beside.get(&name).or_else(|| beside.get(&format!("{name}.dgn")));
        let path = path.filter(|path| path.is_file()).context("it is not beside the drawing")?;
        let is_open = |open: &PathBuf| same_file::is_same_file(open, path).unwrap_or(false);
        ensure!(!self.open.iter().any(is_open), "it is attached to itself");
        ensure!(
            self.open.len() <= DEEPEST_ATTACHMENT,
            "it is nested more than {DEEPEST_ATTACHMENT} deep"
        );
        Ok(path.clone())
    }
}

/// False only for an attachment whose display is off.
pub fn is_displayed(element: &Element<'_>) -> bool {
    !element.is_attachment() || element.word(DISPLAY_AT) & u16::from(DISPLAY_BIT) != 0
}

/// An attachment with no clipping has the whole design plane for its polygon.
fn is_clipped(head: &Element<'_>) -> bool {
    let corners = head.fields_at(CLIPPING_AT, false).points().unwrap_or_default();
    corners.iter().any(|corner| corner.x.abs().min(corner.y.abs()) < 2e9)
}

impl Reader {
    pub(super) fn attachment(
        &mut self,
        family: Family<'_>,
        details: &mut Details,
    ) -> Result<Option<Shape>> {
        let head = &family.head;
        let mut fields = head.fields_at(HEADER_BYTES, false);
        let length = usize::from(fields.word()?).min(LONGEST_NAME);
        let name = String::from_utf8_lossy(fields.bytes(length)?);
        let name = name.trim_matches([' ', '\0']);
        match self.attached(head, name, details) {
            Ok(shape) => {
                if is_clipped(head) {
                    self.report.repaired("clipped references, shown whole", excerpt(name));
                }
                Ok(Some(shape))
            }
            Err(why) => {
                self.report
                    .repaired("references, kept but not drawn", format_args!("{name}: {why}"));
                self.keep(family);
                Ok(None)
            }
        }
    }

    fn attached(&mut self, head: &Element<'_>, name: &str, details: &mut Details) -> Result<Shape> {
        let mut fields = head.fields_at(TRANSFORM_AT, true);
        let (their_origin, matrix) = (fields.point()?, fields.double_matrix()?);
        let (scale, mut our_origin) = (fields.double()?, fields.point()?);
        if !self.space.plane.is_3d {
            our_origin.z = 0.0;
        }
        let key = (self.attachments.find(name)?, LevelMask::at(head, LEVELS_AT));
        let (template, plane) = match self.attachments.loaded.get(&key) {
            Some(loaded) => *loaded,
            None => self.load(&key.0, key.1)?,
        };
        self.attachments.loaded.insert(key, (template, plane));
        let mut anchor = plane.to_master(their_origin);
        if !plane.is_3d {
            anchor.z = 0.0;
        }
        let linear = matrix * scale * self.space.length(plane.resolution);
        let translation = self.space.point(our_origin).coords - linear * anchor.coords;
        let reals = [anchor.x, anchor.y, anchor.z, plane.resolution].to_vec();
        *details = Details { element: head.bytes.to_vec(), reals, ..Details::default() };
        Ok(instance(template, Affine { linear, translation }))
    }

    /// Reads a design file as a template, in its own master units.
    fn load(&mut self, path: &Path, shown: LevelMask) -> Result<(Pointer, DesignPlane)> {
        ensure!(self.attachments.loaded.len() < MOST_FILES, "more than {MOST_FILES} are attached");
        let (format, bytes) = read_unless_part_file(path)?;
        ensure!(format == Format::Dgn, "it is not a design file");
        let elements = self.scan(&bytes)?;

        let source = std::mem::replace(&mut self.source, Source::new(Palette::default()));
        let (space, in_definition, placed) = (self.space, self.in_definition, self.placed.take());
        self.in_definition = true;
        self.attachments.open.push(path.to_owned());
        let members = self.begin_design(&elements).and_then(|()| {
            self.source.shown = shown;
            self.members(&elements, Flags::DORMANT)
        });
        let plane = self.space.plane;
        self.attachments.open.pop();
        (self.source, self.space, self.in_definition, self.placed) =
            (source, space, in_definition, placed);

        let template = Template { members: members?, ..Template::default() };
        let name = self.names.unused(&self.common, &files::stem(path));
        Ok((self.common.put_record(&name, &template)?, plane))
    }
}
