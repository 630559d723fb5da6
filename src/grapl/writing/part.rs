//! A whole part as the macro that makes it, with its constructions and its variables.

use std::path::Path;

use anyhow::{Context, Result};
use rustc_hash::FxHashMap;

use super::planning::{self, Item, Plan};
use super::script::{Line, Made, Namer};
use super::spelling::{Speller, array, quoted, usable_name};
use super::{modals, plain, viewing};
use crate::common::{Common, Flags, Level, Modals, NameSpace, Pointer, Symbology};
use crate::entity::fonts::Fonts;
use crate::entity::levels::{LevelDefinition, Levels};
use crate::entity::steps::{AS_DEFINED, Step};
use crate::entity::templates::{self, Template};
use crate::entity::{Attribute, Detached, Entity, Layout, Plane, Variable};
use crate::files::{self, Staged};
use crate::formats::Report;
use crate::function::Dispatcher;
use crate::grapl::Program;
use crate::grapl::stored::OWN_FLAGS;
use crate::tape3::PartId;
use crate::text::{exact_number, printable};

/// What a trial gives an entity that would take the current symbology.
pub(super) const UNSET_LEVEL: Level = Level(u32::MAX);

pub fn stage_part(
    common: &Common,
    id: &PartId,
    path: &Path,
    dispatcher: &Dispatcher,
) -> Result<(Staged, Report)> {
    let mut report = Report::default();
    let script = script(common, id, dispatcher, &mut report)?;
    let staged = Staged::write(path, |out| Ok(out.write_all(script.as_bytes())?));
    Ok((staged.with_context(|| format!("cannot write {}", files::shown(path)))?, report))
}

fn script(
    original: &Common,
    id: &PartId,
    dispatcher: &Dispatcher,
    report: &mut Report,
) -> Result<String> {
    let mut part = original.clone();
    part.modals = Modals {
        last_sequence: part.modals.last_sequence,
        chain_tolerance: part.modals.chain_tolerance,
        ..Modals::default()
    };
    part.modals.symbology.level = UNSET_LEVEL;
    let (order, plans) = plan_all(&mut part, dispatcher, report)?;
    let heading = format!("$$ {}, written by ddn.", printable(&id.name));
    let mut writer = Writer {
        part: &part,
        dispatcher,
        modals: Modals::default(),
        scratch: Common::new(),
        lines: vec![heading.into()],
        report,
    };
    let Modals { units, feet_and_inches, drafting_standard, font_scale, chain_tolerance, .. } =
        original.modals;
    writer.set_modals(Modals {
        units,
        feet_and_inches,
        drafting_standard,
        font_scale,
        chain_tolerance,
        ..Modals::default()
    })?;
    writer.views()?;
    writer.records()?;
    writer.templates()?;
    order.into_iter().try_for_each(|item| writer.item(item, &plans))?;
    let on_model = Modals { layout: 0, ..writer.modals.clone() };
    let viewing = viewing::state(original);
    if !viewing.is_empty() {
        writer.set_modals(on_model)?;
        viewing.into_iter().for_each(|line| writer.say(line));
        writer.modals.work_view = original.modals.work_view;
    }
    writer.set_modals(original.modals.clone())?;
    let names =
        [NameSpace::Entity, NameSpace::Variable].into_iter().flat_map(|space| part.names(space));
    let namer = Namer {
        taken: names.map(|name| name.text.to_uppercase()).collect(),
        names_all: false,
        otherwise: &|_| "#0".to_owned(),
    };
    Ok(namer.render(&writer.lines))
}

/// Steps that no statement repeats are dissolved, which may spoil others in turn.
fn plan_all(
    part: &mut Common,
    dispatcher: &Dispatcher,
    report: &mut Report,
) -> Result<(Vec<Item>, FxHashMap<Pointer, Plan>)> {
    loop {
        let ((order, mut unwritable), mut plans) =
            (planning::in_order(part)?, FxHashMap::default());
        for link in part.steps()? {
            let step = part.step(link.step)?;
            if ![Step::ASSIGNMENT, Step::STEERING].contains(&&*step.key) {
                match planning::plan(part, step, dispatcher) {
                    Some(plan) => drop(plans.insert(link.step, plan)),
                    None => unwritable.push(link),
                }
            }
        }
        if unwritable.is_empty() {
            return Ok((order, plans));
        }
        unwritable.sort_unstable();
        for link in unwritable {
            for freed in part.dissolve(link.step)? {
                report.repaired(
                    "entities that no statement would build again, written as plain shapes",
                    part.label(freed),
                );
                part.disband(freed)?;
            }
        }
        part.settle_deletions()?;
    }
}

/// The symbology of an entity and of all that it owns, each with the numbers that lead to it.
fn looks(Detached { entity, owned }: &Detached, route: &str) -> Vec<(String, Symbology)> {
    let inner = (1..).zip(owned.iter().flatten());
    let inner = inner.flat_map(|(number, owned)| looks(owned, &format!("{route}, {number}")));
    std::iter::once((route.to_owned(), entity.symbology)).chain(inner).collect()
}

pub(super) struct Writer<'a> {
    pub part: &'a Common,
    dispatcher: &'a Dispatcher,
    /// As the macro has them so far.
    pub modals: Modals,
    /// Statements are tried on it.
    scratch: Common,
    pub lines: Vec<Line>,
    report: &'a mut Report,
}

impl Writer<'_> {
    pub(super) fn say(&mut self, text: String) {
        self.lines.push(text.into());
    }

    pub(super) fn set_modals(&mut self, wanted: Modals) -> Result<()> {
        if wanted.layout != self.modals.layout {
            let layout =
                self.part.records::<Layout>()?.into_iter().find(|it| it.record.0 == wanted.layout);
            self.say(format!(
                "LAYOUT/{}",
                quoted(&layout.map_or("MODEL".to_owned(), |it| it.name))
            ));
            self.modals.work_view = 1;
        }
        // The usual size need not be said.
        let is_usual =
            self.modals.text_size.is_none() && wanted.text_size == Some(self.modals.text_height());
        let wanted = Modals { text_size: wanted.text_size.filter(|_| !is_usual), ..wanted };
        if wanted != self.modals {
            let mut lines = modals::settings(&self.modals, &wanted);
            if wanted.plot != self.modals.plot {
                lines.extend(modals::plotting(&self.modals.plot, &wanted.plot));
            }
            if wanted.symbology != self.modals.symbology {
                lines.extend(modals::symbology(
                    self.modals.symbology,
                    wanted.symbology,
                    self.part,
                )?);
            }
            lines.into_iter().for_each(|line| self.say(line));
        }
        self.modals = Modals { text_size: wanted.text_size.or(self.modals.text_size), ..wanted };
        Ok(())
    }

    fn views(&mut self) -> Result<()> {
        for view in self.part.views().filter(|view| !view.is_standard()) {
            self.say(viewing::definition(view));
            self.modals.work_view =
                self.scratch.define_view(&view.name, &view.frame, Some(view.number))?;
        }
        Ok(())
    }

    /// Levels are given by their own statements, as far as those come out right.
    fn records(&mut self) -> Result<()> {
        let (mut readable, fonts) = (Vec::new(), Fonts::of(self.part)?);
        for level in self.part.records::<LevelDefinition>()? {
            let (own, plain) = (level.record, LevelDefinition::plain(level.record.level));
            let number = own.level.0;
            let lines = [
                Some(format!("LEVEL/{number}, NAME, {}", quoted(&level.name)))
                    .filter(|_| level.name != number.to_string()),
                Some(format!("LEVEL/{number}, COLOR, {}", quoted(&own.colour.to_string())))
                    .filter(|_| own.colour != plain.colour),
                Some(format!("LEVEL/{number}, PEN, {}", own.pen.0))
                    .filter(|_| own.pen != plain.pen),
                Some(format!("LEVEL/{number}, FONT, {}", quoted(fonts.name(own.font))))
                    .filter(|_| own.font != plain.font),
                Some(format!("BLANK/LEVEL, {number}")).filter(|_| own.off),
            ];
            let text = lines.into_iter().flatten().collect::<Vec<_>>().join("\n");
            let mut trial = self.scratch.clone();
            let ran = Program::parse("", text.clone(), self.dispatcher, &trial).is_ok_and(|it| {
                it.try_on(&mut trial, &PartId::default(), self.dispatcher, &[]).is_ok()
            });
            let levels = Levels::of(&trial)?;
            if ran
                && !text.is_empty()
                && levels.definition(own.level) == own
                && levels.name(own.level) == level.name
            {
                readable.push((level.name, text));
            }
        }
        let readable: FxHashMap<String, String> = readable.into_iter().collect();
        for (name, words) in self.part.plain_records()? {
            match readable.get(&name).filter(|_| (words.kind, words.form) == (50, 80)) {
                Some(text) => self.say(text.clone()),
                None => self.say(format!(
                    "STORED/RECORD, {}, {}, {}, {}",
                    quoted(&name),
                    words.kind,
                    words.form,
                    plain::words(&words)
                )),
            }
        }
        Ok(())
    }

    fn templates(&mut self) -> Result<()> {
        for pointer in templates::survey(self.part)? {
            let Ok(Template { members, base, external }) = self.part.record(pointer) else {
                continue;
            };
            members.iter().try_for_each(|member| self.entity(*member, 0))?;
            let (name, base) = (quoted(&self.part.label(pointer)), array(base.coords.as_slice()));
            self.say(format!(
                "STORED/TEMPLATE, {name}, {base}, {}, {}",
                quoted(&external),
                members.len()
            ));
        }
        Ok(())
    }

    pub(super) fn speller(&self) -> Result<Speller<'static>> {
        Ok(Speller {
            plane: Plane {
                frame: self.part.view(self.modals.work_view)?.frame,
                depth: self.modals.depth,
            },
            name: &|_| None,
        })
    }

    pub(super) fn made(&self, pointer: Pointer) -> Result<Made> {
        let prefix = if self.part.is_entity(pointer) {
            Made::prefix_for(self.part.entity(pointer)?.shape.type_name())
        } else {
            "V"
        };
        Ok(Made { pointer, name: usable_name(self.part, pointer), prefix })
    }

    fn item(&mut self, item: Item, plans: &FxHashMap<Pointer, Plan>) -> Result<()> {
        match item {
            Item::Plain(pointer) if self.part.is_entity(pointer) => {
                self.entity(pointer, self.part.entry(pointer)?.flags.layout())
            }
            Item::Plain(variable) => self.variable(variable, None),
            Item::Step(link) if let Some(plan) = plans.get(&link.step) => self.construction(plan),
            Item::Step(link) => {
                let step = self.part.step(link.step)?;
                step.outputs.iter().try_for_each(|variable| self.variable(*variable, Some(&step)))
            }
        }
    }

    fn variable(&mut self, pointer: Pointer, definition: Option<&Step>) -> Result<()> {
        let numbers = definition
            .iter()
            .flat_map(|step| &step.arguments)
            .flat_map(|(_, value)| value.numbers());
        let text = match (numbers.last(), self.part.record(pointer)?) {
            (Some(quantity), _) => self.speller()?.quantity(&quantity),
            (None, Variable::Number(value)) => exact_number(value),
            (None, Variable::Text(text)) => quoted(&text),
        };
        let (made, readers) = (self.made(pointer)?, self.part.readers_after(pointer, AS_DEFINED));
        let has_steered = readers
            .iter()
            .any(|it| self.part.step(it.step).is_ok_and(|it| it.key == Step::STEERING));
        if made.name.is_some() || !readers.is_empty() {
            let is_parameter =
                made.name.is_some() && definition.is_none() && !readers.is_empty() && !has_steered;
            let remark = if has_steered {
                "  $$ no parameter, as it also steered what is written out below"
            } else {
                ""
            };
            self.lines.push(Line {
                text: text + remark,
                made: vec![Some(made)],
                takes_name: true,
                is_parameter,
            });
        }
        Ok(())
    }

    /// One that has no definition, after all that it owns.
    fn entity(&mut self, pointer: Pointer, layout: u8) -> Result<()> {
        let (entity, shape) =
            (self.part.entity(pointer)?, self.part.shape_before(pointer, AS_DEFINED)?);
        shape.owned().iter().try_for_each(|owned| self.entity(*owned, layout))?;
        let current =
            Modals { layout, symbology: entity.symbology, depth: 0.0, ..self.modals.clone() };
        let readable = plain::readable(&shape, &current, self.dispatcher, &mut self.scratch);
        let (text, modals) =
            readable.unwrap_or_else(|| (plain::stored(&shape, self.part), current));
        self.set_modals(modals)?;
        self.lines.push(Line {
            text,
            made: vec![Some(self.made(pointer)?)],
            takes_name: true,
            is_parameter: false,
        });
        self.dress(pointer, "MADE(1)", &Entity::new(shape, entity.symbology))
    }

    /// Gives what was just made, and the copies that it owns, the symbology of the part's own.
    pub(super) fn restyle(
        &mut self,
        pointer: Pointer,
        reference: &str,
        made: &Detached,
    ) -> Result<()> {
        let (wanted, built) = (looks(&self.part.detach(pointer)?, ""), looks(made, ""));
        let own = wanted[0].1;
        let mut changes = wanted.iter().zip(&built).filter(|(a, b)| a != b).peekable();
        if changes.peek().is_some() && wanted.iter().all(|(_, symbology)| *symbology == own) {
            self.set_modals(Modals { symbology: own, ..self.modals.clone() })?;
            self.say(format!("APPLY/MODALS, {reference}"));
            return Ok(());
        }
        for ((route, symbology), _) in changes {
            self.set_modals(Modals { symbology: *symbology, ..self.modals.clone() })?;
            self.say(format!("STORED/LOOK, {reference}{route}"));
        }
        Ok(())
    }

    /// Gives what was just made, and is as `made` is, the flags and attributes of the part's own.
    pub(super) fn dress(&mut self, pointer: Pointer, reference: &str, made: &Entity) -> Result<()> {
        let entity = self.part.entity(pointer)?;
        if let Some(name) =
            self.part.name_of(pointer).filter(|_| usable_name(self.part, pointer).is_none())
        {
            self.report.lost("names of entities that a macro cannot use, left off", name);
        }
        let (flags, is_bare) = (
            entity.flags & OWN_FLAGS,
            made.attributes.is_empty() && made.thickness == entity.thickness,
        );
        let labels: Option<Vec<String>> =
            entity.attributes.iter().map(Attribute::as_typed).collect();
        match labels.filter(|_| is_bare && !(flags | made.flags).contains(Flags::UNBROKEN_FONT)) {
            _ if (flags, entity.appendix()) == (made.flags & OWN_FLAGS, made.appendix()) => {}
            Some(labels) => {
                labels.iter().for_each(|label| {
                    self.say(format!("ATTRIB/ADD, {reference}, {}", quoted(label)))
                });
                self.lines.extend(
                    flags
                        .contains(Flags::BLANKED)
                        .then(|| Line::from(format!("BLANK/{reference}"))),
                );
            }
            None => self.say(format!(
                "STORED/EXTRAS, {reference}, {}, {}",
                flags.bits(),
                plain::words(&entity.appendix())
            )),
        }
        Ok(())
    }
}
