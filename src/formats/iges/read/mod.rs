//! Reading IGES: which entities stand alone, and how the rest are held by them.

mod curves;
mod dimensions;
mod drafting;
mod faces;
mod looks;
mod shapes;
mod surfaces;

use anyhow::{Context, Result, bail, ensure};
use rustc_hash::{FxHashMap, FxHashSet};

use super::directory::{Directory, Entry};
use super::parameters::Parameters;
use super::vocabulary::{LEVEL_PROPERTY, NAME_PROPERTY, UNITS, kind};
use crate::common::{Common, Flags, Level, Pointer, Symbology, Units};
use crate::entity::levels::Levels;
use crate::entity::{Body, Shape, Sort, templates};
use crate::formats::progress::Meter;
use crate::formats::tree::{Grafter, Node};
use crate::formats::{CodePage, ReadOptions, Report};
use crate::geometry::{Affine, Point2};
use crate::text::number;

/// From so many, the members of a group are measured while the rest of it is read.
const MANY_MEMBERS: usize = 32;

pub fn read(bytes: &[u8], options: &ReadOptions) -> Result<(Common, Report)> {
    let file = Directory::of(bytes)?;
    let mut reader = Reader {
        file: &file,
        common: Common::new(),
        report: Report::default(),
        encoding: options.encoding,
        grafter: Grafter::default(),
        has_names: file
            .entries
            .iter()
            .any(|it| (it.kind, it.form) == (kind::PROPERTY, NAME_PROPERTY)),
        templates: FxHashMap::default(),
        claimed: FxHashSet::default(),
    };
    if !file.sections.is_terminated {
        reader
            .report
            .lost("files cut short, read as far as they were whole", "no terminate section");
    }
    reader.common.modals.units = reader.units().context("global section")?;
    reader.name_levels()?;
    for (entry, node) in reader.roots(options.progress.over(bytes.len()), bytes.len())? {
        reader.grafter.add(&mut reader.common, node).with_context(|| entry.to_string())?;
    }
    for entry in file.entries.iter().filter(|entry| entry.is_dependent && !entry.is_used.get()) {
        if kind::is_constructive_solid(entry.kind) {
            reader.skip(entry);
        } else if !is_only_referred_to(entry) && entry.kind != kind::SUBFIGURE {
            reader.report.lost("parts of entities that were not read, skipped", entry);
        }
    }
    templates::settle(&mut reader.common)?;
    Ok((reader.common, reader.report))
}

fn is_group(entry: &Entry) -> bool {
    entry.kind == kind::ASSOCIATIVITY && matches!(entry.form, 1 | 7 | 14 | 15)
}

/// Whether it has no picture, and is read when another entity needs it.
fn is_only_referred_to(entry: &Entry) -> bool {
    matches!(
        entry.kind,
        kind::NULL
            | kind::DIRECTION
            | kind::TRANSFORM
            | kind::COLOUR
            | kind::VERTICES
            | kind::EDGES
            | kind::LOOP
    ) || entry.kind == kind::PROPERTY && matches!(entry.form, 1 | LEVEL_PROPERTY | NAME_PROPERTY)
}

struct Reader<'a> {
    file: &'a Directory,
    common: Common,
    report: Report,
    encoding: Option<CodePage>,
    grafter: Grafter,
    has_names: bool,
    templates: FxHashMap<i64, Pointer>,
    /// The members of groups so far. An entity of ours can be in only one.
    claimed: FxHashSet<i64>,
}

impl<'a> Reader<'a> {
    /// The entities that stand alone, in order.
    fn roots(&mut self, mut meter: Meter, bytes: usize) -> Result<Vec<(&'a Entry, Node)>> {
        let file = self.file;
        let nodes = Node::measured(|take| {
            for (index, entry) in self.holders_first().into_iter().enumerate() {
                meter.reach(bytes / file.entries.len() * index)?;
                let may_be_root =
                    !entry.is_used.get() && !entry.is_dependent || entry.kind == kind::SUBFIGURE;
                if may_be_root && let Some(node) = self.node(entry, &Affine::IDENTITY) {
                    take(entry.number, node);
                }
                file.check_allowance()?;
            }
            Ok(())
        })?;
        let roots = nodes.into_iter().filter_map(|(number, node)| Some((file.find(number)?, node)));
        // Not every file marks what is only a part of something else.
        let mut roots: Vec<_> = roots.filter(|(entry, _)| !entry.is_used.get()).collect();
        roots.sort_by_cached_key(|(entry, _)| entry.number);
        Ok(roots)
    }

    fn units(&mut self) -> Result<Option<Units>> {
        let mut global = self.file.global()?;
        let (scale, flag, name) =
            (global.skip(12).real_or(1.0)?, global.real_or(1.0)? as i64, global.text(None));
        if scale != 1.0 {
            self.report.repaired("scales of model space, which were not applied", number(scale));
        }
        let is_it = |(_, own_flag, own_name): &&(Units, i64, &str)| {
            if flag == 3 { name == *own_name } else { flag == *own_flag }
        };
        let units = UNITS.iter().find(is_it).map(|(units, ..)| *units).or(Units::named(&name));
        if units.is_none() {
            self.report.lost("units that ddn does not have", crate::text::excerpt(&name));
        }
        Ok(units)
    }

    fn name_levels(&mut self) -> Result<()> {
        let mut levels = Levels::of(&self.common)?;
        for entry in self
            .file
            .entries
            .iter()
            .filter(|it| (it.kind, it.form) == (kind::PROPERTY, LEVEL_PROPERTY))
        {
            let named = self.file.within(entry, |parameters| {
                let (level, name) =
                    (Level(u32::try_from(entry.level)?), parameters.skip(2).text(self.encoding));
                if levels.name(level) == name {
                    Ok(())
                } else {
                    levels.rename(&mut self.common, level, &name)
                }
            });
            named.unwrap_or_else(|why| {
                self.report.lost("names of levels that cannot be used", format_args!("{why:#}"))
            });
        }
        Ok(())
    }

    /// So that little is read alone before it is found to belong to something.
    fn holders_first(&self) -> Vec<&'a Entry> {
        for group in self.file.entries.iter().filter(|entry| is_group(entry)) {
            let members =
                self.file.within(group, |parameters| parameters.counted(Parameters::integer));
            let members = members.iter().flatten().filter_map(|number| self.file.find(*number));
            // Only those that come before their holder, so that a ring of groups still has a first.
            members
                .filter(|member| is_group(member) && member.number < group.number)
                .for_each(|it| it.is_used.set(true));
        }
        let mut entries: Vec<&Entry> = self.file.entries.iter().collect();
        entries.sort_by_key(|entry| match entry.kind {
            kind::SUBFIGURE => 0,
            kind::ASSOCIATIVITY => 1,
            kind::SOLID => 2,
            kind::SHELL => 3,
            kind::TRIMMED | kind::BOUNDED | kind::FACE => 4,
            _ => 5,
        });
        entries
    }

    /// `None` if it has no picture, or is reported as lost.
    fn node(&mut self, entry: &'a Entry, outer: &Affine) -> Option<Node> {
        let nodes = self.contents(entry, outer).unwrap_or_else(|why| {
            let place = if why.chain().len() > 1 { why } else { why.context(entry.to_string()) };
            self.report.lost(
                format!("malformed entities of type {}, skipped", entry.kind),
                format_args!("{place:#}"),
            );
            Vec::new()
        });
        let is_holder = is_group(entry);
        let mut node = if is_holder { Node::group(nodes) } else { Node::one_of(nodes) }?;
        let symbology = self.file.symbology(entry, &mut self.report);
        if is_holder {
            node.entity.symbology = symbology
        } else {
            node.dress(symbology)
        }
        node.entity.flags.set(Flags::BLANKED, entry.is_blanked);
        node.name = self.has_names.then(|| self.file.name(entry, self.encoding)).flatten();
        Some(node)
    }

    fn contents(&mut self, entry: &'a Entry, outer: &Affine) -> Result<Vec<Node>> {
        let (file, by) = (self.file, outer.after(&self.file.placement(entry)?));
        let shapes = match entry.kind {
            _ if is_only_referred_to(entry) => Vec::new(),
            _ if is_group(entry) => return file.within(entry, |it| self.members(it, &by)),
            kind::SUBFIGURE => return self.template(entry).map(|_| Vec::new()),
            kind::INSTANCE => {
                return file.within(entry, |it| self.instance(it, &by)).map(|node| vec![node]);
            }
            kind::TRIMMED | kind::BOUNDED | kind::FACE => {
                file.within(entry, |it| self.face(entry, it, &by))?
            }
            kind::SOLID | kind::SHELL => joined(self.faces(entry, outer)?),
            kind::NOTE | kind::LEADER => self.drafting(entry, outer, None)?,
            kind::ANGULAR_DIMENSION..=kind::SYMBOL if entry.kind % 2 == 0 => {
                file.within(entry, |it| self.dimension(entry, it, &by))?
            }
            _ => file.shapes(entry, outer)?.unwrap_or_else(|| self.skip(entry)),
        };
        Ok(shapes.into_iter().map(Node::of).collect())
    }

    fn skip(&mut self, entry: &Entry) -> Vec<Shape> {
        let what = match entry.kind {
            kind if kind::is_constructive_solid(kind) => {
                "solids and operations of CSG, skipped".to_owned()
            }
            404 | 410 => "drawings and views, skipped".to_owned(),
            kind => format!("entities of type {kind}, which ddn does not read, skipped"),
        };
        self.report.lost(what, entry);
        Vec::new()
    }

    fn members(&mut self, parameters: &mut Parameters<'_>, by: &Affine) -> Result<Vec<Node>> {
        let mut members = Vec::new();
        for number in parameters.counted(Parameters::integer)? {
            match self.file.entry(number) {
                Ok(member) => members.push(member),
                Err(why) => self.report.lost("members that are not in the file", why),
            }
        }
        members.sort_by_key(|member| !is_group(member));
        let is_small = members.len() < MANY_MEMBERS;
        let nodes = members.into_iter().filter_map(|member| self.member(member, by));
        if is_small {
            return Ok(nodes.collect());
        }
        let measured = Node::measured(|take| {
            nodes.for_each(|node| take((), node));
            Ok(())
        })?;
        Ok(measured.into_iter().map(|((), node)| node).collect())
    }

    fn member(&mut self, member: &'a Entry, by: &Affine) -> Option<Node> {
        if !self.claimed.insert(member.number) {
            self.report.repaired("entities in several groups, kept in the first", member);
            return None;
        }
        self.node(member, by)
    }

    fn template(&mut self, entry: &'a Entry) -> Result<Pointer> {
        if let Some(known) = self.templates.get(&entry.number) {
            return Ok(*known);
        }
        let (file, outer_claims) = (self.file, std::mem::take(&mut self.claimed));
        let made = file.within(entry, |parameters| {
            let name = parameters.skip(1).text(self.encoding);
            let members = self.members(parameters, &file.placement(entry)?)?;
            self.grafter.add_template(&mut self.common, &name, members)
        });
        self.claimed = outer_claims;
        made.inspect(|pointer| self.templates.extend([(entry.number, *pointer)]))
    }

    fn instance(&mut self, parameters: &mut Parameters<'_>, by: &Affine) -> Result<Node> {
        let template =
            self.template(self.file.entry_of_kind(parameters.integer()?, kind::SUBFIGURE)?)?;
        let (offset, scale) = (parameters.point()?.coords, parameters.real_or(1.0)?);
        ensure!(scale != 0.0, "its scale is zero");
        Ok(Node::instance(
            template,
            by.after(&Affine::scaling([0.0; 3].into(), scale).moved(offset)),
        ))
    }

    /// One that cannot be cut from its surface still has its edges.
    fn face(
        &mut self,
        entry: &'a Entry,
        parameters: &mut Parameters<'_>,
        by: &Affine,
    ) -> Result<Vec<Shape>> {
        let outlined = self.file.outlined(entry, parameters)?;
        let why = match self.file.face(&outlined) {
            Ok(patch) => {
                return Ok(vec![shapes::shape_of_patch(
                    shapes::placed_patch(patch, by)?,
                    Sort::TRIMMED,
                )]);
            }
            Err(why) => why,
        };
        let edges: Vec<_> =
            outlined.boundaries.iter().flat_map(|it| self.file.edges(it)).flatten().collect();
        if edges.is_empty() {
            return Err(why);
        }
        self.report.lost(
            "faces that cannot be trimmed, read as their edges",
            format_args!("{entry}: {why:#}"),
        );
        Ok(edges.iter().map(|edge| shapes::shape_of(&edge.placed(by))).collect())
    }

    /// Those of a solid or a shell.
    fn faces(&mut self, entry: &'a Entry, outer: &Affine) -> Result<Vec<Shape>> {
        let (file, by) = (self.file, outer.after(&self.file.placement(entry)?));
        let oriented = |parameters: &mut Parameters<'_>| Ok(parameters.reals::<2>()?[0] as i64);
        file.within(entry, |parameters| {
            let mut numbers = parameters.list(usize::from(entry.kind == kind::SOLID), oriented)?;
            numbers.extend(parameters.counted(oriented)?);
            let mut shapes = Vec::new();
            for number in numbers {
                match file.entry(number)? {
                    shell if shell.kind == kind::SHELL => shapes.extend(self.faces(shell, &by)?),
                    face if face.kind == kind::FACE => {
                        shapes.extend(self.node(face, &by).into_iter().flat_map(Node::into_shapes))
                    }
                    other => bail!("it points to {other}, where a shell or a face belongs"),
                }
            }
            Ok(shapes)
        })
    }

    /// One that measures keeps its picture in a template. Any other is only the shapes of that.
    fn dimension(
        &mut self,
        entry: &'a Entry,
        parameters: &mut Parameters<'_>,
        by: &Affine,
    ) -> Result<Vec<Shape>> {
        let (file, parts) = (self.file, drafting::Parts::of(entry.kind, entry.form, parameters)?);
        let vertex = parts.centre.filter(|_| entry.kind == kind::ANGULAR_DIMENSION);
        let shapes = parts.numbers().map(|number| self.drafting(file.entry(number)?, by, vertex));
        let shapes = shapes.collect::<Result<Vec<_>>>()?.concat();
        let Some(definition) = file.definition(entry.kind, &parts) else {
            self.report.repaired(
                "labels, symbols and ordinates, read as groups of lines and notes",
                entry,
            );
            return Ok(shapes);
        };
        let mut members: Vec<Node> = shapes.iter().cloned().map(Node::of).collect();
        members.iter_mut().for_each(|member| member.dress(Symbology::BY_TEMPLATE));
        let name = format!("*D{}", entry.number);
        let picture = self.grafter.add_template(&mut self.common, &name, members)?;
        Ok(vec![definition.placed(by, picture, &shapes).into()])
    }

    fn drafting(
        &mut self,
        entry: &'a Entry,
        outer: &Affine,
        vertex: Option<Point2>,
    ) -> Result<Vec<Shape>> {
        let (file, by) = (self.file, outer.after(&self.file.placement(entry)?));
        let placed = |shapes: Vec<Shape>| {
            ensure!(by.is_similarity(), "its transform would distort it");
            Ok(shapes.into_iter().map(|shape| shape.placed(&by)).collect())
        };
        match entry.kind {
            kind::NOTE => file.within(entry, |it| placed(drafting::notes(it, self.encoding)?)),
            kind::LEADER => {
                file.within(entry, |it| placed(drafting::leader(it, entry.form, vertex)?))
            }
            _ => Ok(file.shapes(entry, outer)?.unwrap_or_else(|| self.skip(entry))),
        }
    }
}

/// One composite surface for all that are surfaces, and then the rest.
fn joined(shapes: Vec<Shape>) -> Vec<Shape> {
    let (surfaces, rest): (Vec<_>, Vec<_>) =
        shapes.into_iter().partition(|it| matches!(it, Shape::Body(_) | Shape::Surface(_)));
    let patches: Vec<_> = surfaces.iter().flat_map(|surface| surface.patches()).collect();
    let body = (!patches.is_empty())
        .then(|| Body { sort: Sort::COMPOSITE, patches, paths: shapes::EDGES_ONLY }.into());
    body.into_iter().chain(rest).collect()
}
