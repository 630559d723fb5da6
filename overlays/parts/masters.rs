//! Menu 6.3: making and editing masters, and what can be done to an instance.

use anyhow::{Context, Result, bail, ensure};

use crate::common::{Common, Flags, NameSpace, Pointer};
use crate::entity::templates::{self, Template};
use crate::entity::{Attribute, Instance, Placement, Shape};
use crate::function::{Filter, Function, Given, Kind, Parameter, Pick, Work, masters};
use crate::geometry::{Affine, Point, Vector};
use crate::text::{counted, excerpt, listed};

/// The attribute of the instance that is open, and of the blanked point after which its master's entities come.
const OPEN: &str = "OPEN_MASTER";

const NAME: Parameter = Parameter::new("name", Kind::Text, "MASTER NAME =");
const INSTANCE: Parameter = Parameter::pick(
    "instance",
    Filter { takes_members: false, ..Filter::of("an instance", &[41, 70]) },
    "INDICATE INSTANCE",
);

fn instance_at(common: &Common, pointer: Pointer) -> Result<Instance> {
    let Shape::Instance(instance) = common.entity(pointer)?.shape else {
        bail!("expected an instance")
    };
    Ok(instance)
}

fn picked(work: &Work<'_>, given: &Given) -> Result<(Pointer, Instance)> {
    let pointer = given.get::<Pick>("instance")?.pointer;
    Ok((pointer, instance_at(work.common, pointer)?))
}

pub const CREATE: Function = Function {
    key: "templates.create",
    major: "MASTER",
    help: "Makes a master of entities, and leaves an instance of it in their place.",
    example: "T1 = TRIANG/0, 0, 6, 0, 3, 5\nI1 = MASTER/'FLAG', T1, AT, 3, 0",
    parameters: &[
        NAME.checked_by(|common, name| masters::check_new_name(common, name.trim(), "master")),
        Parameter::selection("SELECT ENTITIES OF MASTER"),
        Parameter::position("origin", "INDICATE ITS ORIGIN").after("AT"),
    ],
    core: create,
    creates: true,
    ..Function::PLAIN
};

fn create(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (name, to_own) = (given.get::<&str>("name")?.trim(), work.about(given.get("origin")?));
    masters::check_new_name(work.common, name, "master")?;
    let template = work.define_template(name, given.selection()?, &to_own)?;
    given.selection()?.iter().try_for_each(|it| work.common.delete(*it))?;
    work.create(Instance::of(
        work.common.work_frame(),
        Placement::single(template, to_own.undone()),
    ))
}

pub const EDIT: Function = Function {
    key: "templates.edit",
    help: "Opens a master where one of its instances stands. Its entities can then be changed, deleted and added to \
           by any function, and all that is made from now on belongs to it. 6.3.10 ends the edit.",
    example: "T1 = TRIANG/0, 0, 6, 0, 3, 5\nI1 = MASTER/'FLAG', T1, AT, 3, 0\nMASTER/EDIT, I1",
    parameters: &[INSTANCE.after("EDIT")],
    core: open,
    creates: false,
    ..CREATE
};

fn open(work: &mut Work<'_>, given: &Given) -> Result<()> {
    ensure!(marked(work.common)?.is_empty(), "a master is open already; 6.3.10 ends that edit");
    let (pointer, Instance { placement, .. }) = picked(work, given)?;
    ensure!(
        placement.matrix.is_similarity(),
        "that instance is scaled unevenly; choose or place another"
    );
    work.create(Point::from(placement.matrix.translation))?;
    for it in work.effects.created.take().into_iter().chain([pointer]) {
        set_mark(work.common, it, true)?;
    }
    let flags = Flags::on_layout(work.common.modals.layout);
    for member in work.common.record::<Template>(placement.template)?.members {
        let mut copy = work.common.detach(member)?.placed(&placement.matrix);
        copy.entity.flags |= flags;
        work.attach(copy)?;
    }
    work.confirm(format!(
        "{} IS OPEN; 6.3.10 ENDS THE EDIT",
        excerpt(&work.common.label(placement.template))
    ))
}

fn set_mark(common: &mut Common, pointer: Pointer, is_open: bool) -> Result<()> {
    common.edit_attributes(pointer, |attributes| {
        attributes.retain(|it| it.name != OPEN);
        attributes.extend(is_open.then(|| Attribute { name: OPEN.to_owned(), values: Vec::new() }));
        Ok(())
    })?;
    common.update(pointer, |entry| entry.flags.set(Flags::BLANKED, is_open))
}

fn marked(common: &Common) -> Result<Vec<Pointer>> {
    let mut marked = Vec::new();
    for (pointer, entry) in
        common.drawn_entries().filter(|(_, it)| it.flags.contains(Flags::APPENDIX))
    {
        marked.extend(
            common.decode(&entry)?.attributes.iter().any(|it| it.name == OPEN).then_some(pointer),
        );
    }
    Ok(marked)
}

pub const END: Function = Function {
    key: "templates.end",
    help: "Ends the edit of a master. KEEP makes the changes to it, and so to every instance; DROP forgets them.",
    example: "T1 = TRIANG/0, 0, 6, 0, 3, 5\nI1 = MASTER/'FLAG', T1, AT, 3, 0\nMASTER/EDIT, I1\nCIRCLE/3, 2, 1\nMASTER/END, KEEP",
    parameters: &[Parameter::choice("changes", &["KEEP", "DROP"], "THE CHANGES =").after("END")],
    core: end,
    ..EDIT
};

fn end(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let marks = marked(work.common)?;
    ensure!(!marks.is_empty(), "no master is open; 6.3.5 opens one");
    let [instance, start] = marks[..] else {
        work.warn("the edit's blanked instance or point was deleted or copied, so the master stays as it was");
        return marks.iter().try_for_each(|it| set_mark(work.common, *it, false));
    };
    let Instance { placement, .. } = instance_at(work.common, instance)?;
    let name = work.common.label(placement.template);
    let made: Vec<Pointer> =
        work.common.made_among(start.0 as usize..work.common.entry_count()).collect();
    if given.get::<usize>("changes")? == 0 {
        ensure!(!made.is_empty(), "the master would be empty");
        let old = work.common.record::<Template>(placement.template)?.members;
        work.define_template(&name, &made, &placement.matrix.undone())?;
        old.into_iter().try_for_each(|it| work.common.delete(it))?;
    }
    made.into_iter().chain([start]).try_for_each(|it| work.common.delete(it))?;
    set_mark(work.common, instance, false)?;
    templates::settle(work.common)?;
    let instances = instances_of(work.common, placement.template)?;
    work.common.settle_deletions()?;
    work.regenerate_readers(&instances)?;
    work.confirm(format!(
        "{} HAS {}",
        excerpt(&name),
        counted(instances.len(), "INSTANCE", "INSTANCES")
    ))
}

/// Those within other masters too.
fn instances_of(common: &Common, template: Pointer) -> Result<Vec<Pointer>> {
    let mut found = Vec::new();
    for (pointer, entry) in common.drawn_entries().filter(|(_, entry)| entry.draws_template()) {
        let placement = common.decode(&entry)?.shape.placement();
        found.extend(placement.filter(|it| it.template == template).map(|_| pointer));
    }
    Ok(found)
}

pub const MIRROR: Function = Function {
    key: "templates.mirror",
    help: "Turns an instance over where it stands, about its master's own X or Y axis. It goes on following its master.",
    example: "T1 = TRIANG/0, 0, 6, 0, 1, 5\nI1 = MASTER/'FLAG', T1, AT, 0, 0\nMASTER/MIRROR, I1, YAXIS",
    parameters: &[
        INSTANCE.after("MIRROR"),
        Parameter::choice("axis", &["XAXIS", "YAXIS"], "ABOUT WHICH AXIS?"),
    ],
    core: |work, given| {
        let (pointer, mut instance) = picked(work, given)?;
        let base = work.common.record::<Template>(instance.placement.template)?.base;
        let normal = if given.get::<usize>("axis")? == 0 { Vector::y() } else { Vector::x() };
        instance.placement.matrix =
            instance.placement.matrix.after(&Affine::mirroring(base, normal));
        work.reshape(vec![(pointer, instance.into())])
    },
    ..EDIT
};

pub const UNLINK: Function = Function {
    key: "templates.unlink",
    help: "Gives an instance a master of its own, so that it and the others no longer change together.",
    example: "T1 = TRIANG/0, 0, 6, 0, 3, 5\nI1 = MASTER/'FLAG', T1, AT, 3, 0\nMASTER/UNLINK, I1",
    parameters: &[INSTANCE.after("UNLINK")],
    core: unlink,
    ..EDIT
};

fn unlink(work: &mut Work<'_>, given: &Given) -> Result<()> {
    let (pointer, mut instance) = picked(work, given)?;
    let (old, master) =
        (instance.placement.template, work.common.record::<Template>(instance.placement.template)?);
    let name = work.common.unused_name(NameSpace::Template, &work.common.label(old));
    work.common.put_record(&name, &Template { members: Vec::new(), ..master.clone() })?;
    instance.placement.template =
        work.define_template(&name, &master.members, &Affine::IDENTITY)?;
    work.reshape(vec![(pointer, instance.into())])?;
    work.confirm(format!("ITS MASTER IS NOW {}", excerpt(&name)))
}

pub const EXPLODE: Function = Function {
    key: "templates.explode",
    help: "Puts copies of a master's entities in the place of an instance, as EXPLODE does.",
    example: "T1 = TRIANG/0, 0, 6, 0, 3, 5\nI1 = MASTER/'FLAG', T1, AT, 3, 0\nMASTER/EXPLODE, I1",
    parameters: &[INSTANCE.after("EXPLODE")],
    core: |work, given| {
        ensure!(work.take_apart(picked(work, given)?.0)?, "its master is empty");
        Ok(())
    },
    ..EDIT
};

pub const DELETE: Function = Function {
    key: "templates.delete",
    help: "Deletes a master that has no instances.",
    example: "T1 = TRIANG/0, 0, 6, 0, 3, 5\nSYMBOL/DEFINE, 'FLAG', T1, AT, 3, 0\nMASTER/DELETE, 'FLAG'",
    parameters: &[NAME.after("DELETE")],
    core: |work, given| {
        let name = given.get::<&str>("name")?.trim();
        let template = work.common.find(NameSpace::Template, name);
        let template = template.with_context(|| {
            format!("the part has no master {} (6.3.2 lists them)", excerpt(name))
        })?;
        let users: Vec<String> = instances_of(work.common, template)?
            .into_iter()
            .map(|it| work.common.label(it))
            .collect();
        ensure!(users.is_empty(), "{} has instances: {}", excerpt(name), listed(&users));
        work.common
            .record::<Template>(template)?
            .members
            .into_iter()
            .try_for_each(|it| work.common.delete(it))?;
        work.common.remove(template)
    },
    ..EDIT
};
