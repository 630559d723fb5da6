//! Each kind of item as the small part that holds it, and back.

use anyhow::{Context, Result, bail, ensure};

use crate::common::{Common, NameSpace, Pointer};
use crate::entity::fonts::Fonts;
use crate::entity::levels::{LevelDefinition, Levels};
use crate::entity::merge::{Clash, Rules, merge_by};
use crate::entity::{Shape, Variable, templates};
use crate::files;
use crate::function::Work;
use crate::grapl::Program;
use crate::tape3::PartId;
use crate::text::excerpt;

/// The variable that holds a macro's text.
const SOURCE: &str = "SOURCE";

/// The numbers are the manual's, and are filed.
#[derive(Clone, Copy, Debug, PartialEq)]
pub enum Sort {
    Tool = 1,
    Characters = 2,
    Variables = 3,
    Macro = 4,
    Levels = 6,
    Pens = 11,
    Template = 12,
}

impl Sort {
    pub const ALL: [Self; 7] = [
        Self::Macro,
        Self::Variables,
        Self::Levels,
        Self::Pens,
        Self::Characters,
        Self::Tool,
        Self::Template,
    ];
    /// In the order of [`Self::ALL`].
    pub const WORDS: [&str; 7] =
        ["MACRO", "VARIABLES", "LEVELS", "PENS", "CHARSET", "TOOL", "TEMPLATE"];

    pub fn id(self, name: &str) -> PartId {
        PartId { name: name.trim().to_owned(), sheet: self as u32 }
    }

    pub fn word_for(id: &PartId) -> &'static str {
        Self::ALL
            .iter()
            .position(|it| *it as u32 == id.sheet)
            .map_or("UNKNOWN", |place| Self::WORDS[place])
    }

    pub fn gather(self, work: &Work<'_>, name: &str) -> Result<(PartId, Common)> {
        let (part, mut item) = (&*work.common, work.common.blank_like());
        match self {
            Self::Macro => return gather_macro(work, name),
            Self::Variables => {
                let variables = part.records::<Variable>()?;
                ensure!(!variables.is_empty(), "the part has no variables");
                variables
                    .iter()
                    .try_for_each(|it| item.put_record(&it.name, &it.record).map(drop))?;
            }
            Self::Levels => {
                ensure!(!part.names(NameSpace::Level).is_empty(), "the part has defined no levels");
                copy_levels(part, &mut item)?;
            }
            Self::Pens => item.modals.plot.pen_widths = part.modals.plot.pen_widths.clone(),
            Self::Characters | Self::Tool | Self::Template => {
                item = part.excerpt(&self.roots(part, name)?)?
            }
        }
        Ok((self.id(name), item))
    }

    fn roots(self, part: &Common, name: &str) -> Result<Vec<Pointer>> {
        let is_tool = |pointer: &Pointer| {
            part.entity(*pointer).is_ok_and(|it| matches!(it.shape, Shape::Tool(_)))
        };
        let (noun, roots): (_, Vec<Pointer>) = match self {
            Self::Tool => {
                ("tool", part.find(NameSpace::Entity, name).into_iter().filter(is_tool).collect())
            }
            Self::Template => {
                ("template", part.find(NameSpace::Template, name).into_iter().collect())
            }
            _ => ("character set", templates::character_set(part, name).into_values().collect()),
        };
        ensure!(!roots.is_empty(), "the part has no {noun} named {}", excerpt(name));
        Ok(roots)
    }

    pub fn apply(self, work: &mut Work<'_>, item: &Common) -> Result<()> {
        match self {
            Self::Macro => bail!("a macro is run, by 6.5.4 or UTF/RUN"),
            Self::Variables => {
                item.records()?.into_iter().try_for_each(|it| assign(work, &it.name, it.record))
            }
            Self::Levels => copy_levels(item, work.common),
            Self::Pens => {
                work.common.modals.plot.pen_widths = item.modals.plot.pen_widths.clone();
                Ok(())
            }
            Self::Tool => apply_tool(work, item),
            Self::Characters | Self::Template => {
                if self == Self::Template {
                    work.warn_of_units(item, "the template");
                }
                merge_by(work.common, item, Rules { names: Clash::Replace, ..Rules::SHARING })
                    .map(drop)
            }
        }
    }
}

/// It is named after its file.
fn gather_macro(work: &Work<'_>, file: &str) -> Result<(PartId, Common)> {
    let (path, mut item) = (work.find_macro(file), Common::new());
    let source = files::read_script(&path)?;
    Program::parse(&files::shown(&path), source.clone(), work.dispatcher, work.common)?;
    item.put_record(SOURCE, &Variable::Text(source))?;
    Ok((Sort::Macro.id(&files::stem(&path).to_uppercase()), item))
}

pub fn source_of(item: &Common) -> Result<String> {
    let Some(Variable::Text(source)) = item.find_record(SOURCE) else {
        bail!("the item holds no macro")
    };
    Ok(source)
}

fn assign(work: &mut Work<'_>, name: &str, variable: Variable) -> Result<()> {
    match variable {
        Variable::Number(value) => work.set_variable(name, value.into()),
        text => {
            let holder = work.common.find(NameSpace::Entity, name).is_some()
                || matches!(work.common.find_record(name), Some(Variable::Number(_)));
            ensure!(
                !holder,
                "{} is a text in the item, and something else in the part",
                excerpt(name)
            );
            work.effects.has_changed_variables = true;
            work.common.put_record(name, &text).map(drop)
        }
    }
}

/// A level is matched by its name, or else by its number if the target has not named that.
fn copy_levels(source: &Common, target: &mut Common) -> Result<()> {
    let (mut levels, mut fonts, their_fonts) =
        (Levels::of(target)?, Fonts::of(target)?, Fonts::of(source)?);
    for theirs in source.records::<LevelDefinition>()? {
        let (name, number) = (&theirs.name, theirs.record.level);
        if levels.find(target, name).is_err() && levels.name(number) == number.0.to_string() {
            levels.rename(target, number, name)?;
        }
        let (level, mut font) = (levels.find_or_make(target, name)?, theirs.record.font);
        if let Some(it) = their_fonts.all().find(|it| it.is_defined && it.definition.font == font) {
            font = fonts.define(
                target,
                &it.name,
                it.definition.description.clone(),
                it.definition.pattern.clone(),
            )?;
        }
        levels.define(target, LevelDefinition { level, font, ..theirs.record })?;
    }
    Ok(())
}

/// In the part's units. A tool of that name takes its sizes, and the toolpaths that use it follow.
fn apply_tool(work: &mut Work<'_>, item: &Common) -> Result<()> {
    let name = item.names(NameSpace::Entity).pop().context("the item holds no tool")?;
    let Shape::Tool(mut tool) = item.entity(name.pointer)?.shape else {
        bail!("the item holds no tool")
    };
    tool.scale(
        work.common.modals.length_of_millimetres(1.0) / item.modals.length_of_millimetres(1.0),
    );
    tool.place = None;
    let is_free = work.common.find(NameSpace::Variable, &name.text).is_none();
    match work.common.find(NameSpace::Entity, &name.text) {
        Some(old) if matches!(work.common.entity(old)?.shape, Shape::Tool(_)) => {
            work.reshape(vec![(old, Shape::Tool(tool))])
        }
        None if is_free => {
            work.create(Shape::Tool(tool))?;
            work.effects
                .created
                .into_iter()
                .for_each(|it| work.common.set_name(NameSpace::Entity, &name.text, it));
            Ok(())
        }
        _ => bail!("{} is the name of something that is no tool", excerpt(&name.text)),
    }
}
