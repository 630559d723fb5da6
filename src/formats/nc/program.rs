//! The toolpaths of a part in order, once they have been shown fit to leave it together.

use anyhow::{Context, Result, bail, ensure};

use crate::common::{Common, NameSpace, Pointer, Units};
use crate::entity::nc::{Action, Argument, Command, Machine, Rate, Statement, Toolpath};
use crate::entity::templates::Template;
use crate::entity::{Entity, Shape};
use crate::formats::Report;
use crate::geometry::{Affine, Frame, Point};
use crate::text::{excerpt, number};

/// What starts the PPRINT that names a toolpath.
pub const NAMING: &str = "TOOLPATH ";

pub struct Operation {
    /// Its name, or its number.
    pub label: String,
    pub name: Option<String>,
    pub toolpath: Toolpath,
}

pub struct Program {
    pub name: String,
    /// Millimetres or inches.
    pub units: Units,
    pub operations: Vec<Operation>,
}

impl Program {
    /// All those of the model, blanked or not. The members of a composite come in its order, and in its place.
    pub fn of_part(common: &Common, name: &str, report: &mut Report) -> Result<Self> {
        Self::of(common, &Vec::from_iter(common.model().map(|(pointer, _)| pointer)), name, report)
    }

    pub fn of(
        common: &Common,
        pointers: &[Pointer],
        name: &str,
        report: &mut Report,
    ) -> Result<Self> {
        let mut operations = Vec::new();
        pointers.iter().try_for_each(|pointer| gather(common, *pointer, None, &mut operations))?;
        ensure!(!operations.is_empty(), "there is no toolpath to write; menu 17 makes them");
        if common.modals.units.is_none() {
            report.repaired("parts with no unit, taken to be in millimetres", "");
        }
        let units =
            common.modals.units.filter(|it| *it == Units::Inch).unwrap_or(Units::Millimetre);
        let (own, frame) = (common.modals.millimetres(), operations[0].toolpath.frame);
        for Operation { label, toolpath, .. } in &mut operations {
            check_is_current(toolpath, own, &frame).with_context(|| format!("toolpath {label}"))?;
            if own != units.millimetres() {
                let mut shape = Shape::from(toolpath.clone());
                shape.place(&Affine::scaling(Point::origin(), own / units.millimetres()));
                if let Shape::Toolpath(scaled) = shape {
                    *toolpath = scaled;
                }
            }
        }
        Ok(Self { name: name.to_owned(), units, operations })
    }

    /// Refuses what would break a tool, as far as the toolpaths know of the stock.
    pub fn check_safety(&self) -> Result<()> {
        let toolpaths = || self.operations.iter().map(|operation| &operation.toolpath);
        let highest = toolpaths().filter_map(|toolpath| toolpath.top).reduce(f64::max);
        for (index, Operation { label, toolpath, .. }) in self.operations.iter().enumerate() {
            let check = || {
                if let Some(tool) = &toolpath.tool
                    && let Some(other) = toolpaths()
                        .take(index)
                        .flat_map(|it| &it.tool)
                        .find(|it| it.number == tool.number)
                {
                    ensure!(
                        other.summary() == tool.summary(),
                        "{} has the number of {}",
                        tool.summary(),
                        other.summary()
                    );
                }
                highest
                    .filter(|_| toolpath.top.is_some())
                    .map_or(Ok(()), |top| check_travel(toolpath, top))
            };
            check().with_context(|| format!("toolpath {label}"))?;
        }
        Ok(())
    }

    /// As APT has them, from PARTNO to FINI.
    pub fn statements(&self) -> Vec<Statement> {
        let unit = if self.units == Units::Inch { "INCHES" } else { "MM" };
        let mut all = vec![
            Command::literal("PARTNO", &self.name).into(),
            Statement::command("UNITS", [unit.into()]),
        ];
        for Operation { name, toolpath, .. } in &self.operations {
            let mode = match toolpath.machine {
                Machine::Mill | Machine::Multiaxis => "MILL",
                Machine::Sheet => "PUNCH",
                Machine::Lathe => "TURN",
            };
            let multax = |word: &str| {
                (toolpath.machine == Machine::Multiaxis)
                    .then(|| Statement::command("MULTAX", [Argument::from(word)]))
            };
            all.push(Statement::command("MODE", [mode.into()]));
            all.extend(
                name.iter()
                    .map(|name| Command::literal("PPRINT", &format!("{NAMING}{name}")).into()),
            );
            all.extend(
                multax("ON")
                    .into_iter()
                    .chain(toolpath.statements.iter().cloned())
                    .chain(multax("OFF")),
            );
        }
        all.push(Statement::command("FINI", []));
        all
    }

    /// A part that holds only its toolpaths.
    pub fn into_part(self) -> Result<Common> {
        let mut common = Common::new();
        common.modals.units = Some(self.units);
        for Operation { name, toolpath, .. } in self.operations {
            let pointer = common.add(&Entity::new(toolpath, common.modals.symbology))?;
            if let Some(name) = name {
                common.set_name(
                    NameSpace::Entity,
                    &common.unused_name(NameSpace::Entity, &name),
                    pointer,
                );
            }
        }
        Ok(common)
    }
}

fn gather(
    common: &Common,
    pointer: Pointer,
    by: Option<Affine>,
    found: &mut Vec<Operation>,
) -> Result<()> {
    let entry = common.entry(pointer)?;
    if entry.kind != Toolpath::TYPE_NUMBER && !entry.draws_others() {
        return Ok(());
    }
    let (shape, label) = (common.decode(&entry)?.shape, || excerpt(&common.label(pointer)));
    shape.owned().iter().try_for_each(|owned| gather(common, *owned, by, found))?;
    if let Some(placement) = shape.placement() {
        let members = common.record::<Template>(placement.template)?.members;
        for copy in placement.copies().map(|copy| by.map_or(copy, |outer| outer.after(&copy))) {
            members.iter().try_for_each(|member| gather(common, *member, Some(copy), found))?;
        }
    } else if matches!(shape, Shape::Toolpath(_)) {
        ensure!(
            by.is_none_or(|by| by.is_similarity()),
            "toolpath {} is in an instance that distorts it",
            label()
        );
        if let Shape::Toolpath(toolpath) = by.iter().fold(shape, Shape::placed) {
            found.push(Operation { label: label(), name: common.name_of(pointer), toolpath });
        }
    }
    Ok(())
}

fn check_is_current(toolpath: &Toolpath, millimetres: f64, frame: &Frame) -> Result<()> {
    ensure!(
        !toolpath.is_stale,
        "its geometry has changed, and it could not follow; mend that, or delete it"
    );
    ensure!(
        (toolpath.millimetres / millimetres - 1.0).abs() < 1e-9,
        "it has been scaled, or the part's units changed, and its tool stays the same size; make it again"
    );
    ensure!(
        toolpath.frame == *frame,
        "it was made in another view than the first, and so for another set-up"
    );
    Ok(())
}

/// It must start and end above the highest stock of the program, and travel above it.
fn check_travel(toolpath: &Toolpath, top: f64) -> Result<()> {
    let height = |point: Point| toolpath.machine.upwards().dot(&point.coords);
    let advice =
        format!("the stock reaches {}; set NCMODE/TOP to that for every toolpath", number(top));
    let mut last = None;
    toolpath.perform(&mut |_, action| {
        let Action::Move(step) = action else { return Ok(()) };
        last = Some(step.to.point);
        let lowest = height(step.to.point).min(height(step.from.unwrap_or(step.to.point)));
        let is_across = |from: Point| {
            toolpath.machine == Machine::Mill && (step.to.point - from).xy().norm() > 1e-6
        };
        if step.rate == Rate::Rapid && lowest <= top && step.from.is_none_or(is_across) {
            bail!("this rapid move could run through stock: {advice}");
        }
        Ok(())
    })?;
    ensure!(
        last.is_none_or(|end| height(end) > top),
        "it ends with the tool in the work: {advice}"
    );
    Ok(())
}
