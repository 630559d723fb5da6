//! The words of a path and of a patch, for the entities that hold their own copies of what defines them.

use anyhow::{Result, bail, ensure};

use super::words::{Reader, Writer};
use crate::geometry::bezier::Bezier;
use crate::geometry::conic::{OpenConic, Opening};
use crate::geometry::nurbs::{HIGHEST_DEGREE, unweighted, weighted};
use crate::geometry::path::Path;
use crate::geometry::span::Span;
use crate::geometry::surface::{Basis, NurbsSurface};
use crate::geometry::surfaces::{Gordon, Knot, Patch, Revolution, Sheet, Sweep, Track, Warp};
use crate::geometry::{EllipticArc, is_full_turn};

const XYZ: [&str; 3] = ["X", "Y", "Z"];

impl Span {
    fn read(words: &mut Reader<'_>) -> Result<Self> {
        Ok(match words.integer("kind of span: line, arc, parabola, hyperbola or Bezier")? {
            1u8 => Self::Line([words.point(XYZ)?, words.point(XYZ)?]),
            kind @ 2..=4 => {
                let (origin, u, v) =
                    (words.point(XYZ)?, words.vector("first axis")?, words.vector("second axis")?);
                let [start, end] =
                    words.point2(["start parameter", "sweep, or end parameter"])?.into();
                ensure!(
                    kind != 2 || !is_full_turn(end / 1.001),
                    "an arc goes round more than once"
                );
                let opening = if kind == 3 { Opening::Parabola } else { Opening::Hyperbola };
                match kind {
                    2 => Self::Arc(EllipticArc { centre: origin, u, v, start, sweep: end }),
                    _ => Self::Conic(OpenConic { opening, origin, u, v, range: [start, end] }),
                }
            }
            5 => Self::Bezier(read_bezier(words)?),
            kind => bail!("{kind} is not a possible kind of span"),
        })
    }

    fn write(&self, words: &mut Writer) {
        match self {
            Self::Line(ends) => {
                words.integer(1);
                words.reals(ends.iter().flat_map(|end| end.iter()));
            }
            Self::Arc(arc) => {
                words.integer(2);
                words.reals(
                    arc.centre.iter().chain(&arc.u).chain(&arc.v).chain(&[arc.start, arc.sweep]),
                );
            }
            Self::Conic(conic) => {
                words.integer(if conic.opening == Opening::Parabola { 3 } else { 4 });
                words
                    .reals(conic.origin.iter().chain(&conic.u).chain(&conic.v).chain(&conic.range));
            }
            Self::Bezier(bezier) => {
                words.integer(5);
                words.count(bezier.controls().len());
                bezier
                    .controls()
                    .iter()
                    .for_each(|it| words.reals(unweighted(it).iter().chain([&it.w])));
            }
        }
    }
}

fn read_bezier(words: &mut Reader<'_>) -> Result<Bezier> {
    let controls = words
        .list("number of poles", |words| Ok(weighted(words.point(XYZ)?, words.real("weight")?)))?;
    ensure!(
        (2..=HIGHEST_DEGREE + 1).contains(&controls.len()),
        "a span has {} poles",
        controls.len()
    );
    ensure!(
        controls.iter().all(|it| (1e-30..=1e30).contains(&it.w)),
        "its weights are not all above zero"
    );
    Ok(Bezier::rational(controls))
}

impl Path {
    pub(super) fn read(words: &mut Reader<'_>) -> Result<Self> {
        let spans = words.list("number of spans", Span::read)?;
        ensure!(!spans.is_empty(), "a curve has no spans");
        Ok(Self::of(spans))
    }

    pub(super) fn write(&self, words: &mut Writer) {
        words.count(self.spans.len());
        self.spans.iter().for_each(|span| span.write(words));
    }
}

impl Track {
    fn read(words: &mut Reader<'_>) -> Result<Self> {
        let knot = |words: &mut Reader<'_>| {
            let [share, value, slope] =
                words.point(["parameter", "parameter of curve", "slope"])?.into();
            Ok(Knot { share, value, slope })
        };
        let track = Self {
            path: Path::read(words)?,
            joints: words.list("number of joints", |words| words.real("parameter at joint"))?,
            warp: Warp(words.list("number of grid parameters", knot)?),
        };
        track.check().map(|()| track)
    }

    fn write(&self, words: &mut Writer) {
        self.path.write(words);
        words.counted_reals(&self.joints);
        words.count(self.warp.0.len());
        self.warp.0.iter().for_each(|knot| words.reals(&[knot.share, knot.value, knot.slope]));
    }
}

impl NurbsSurface {
    pub(super) fn read(words: &mut Reader<'_>) -> Result<Self> {
        let mut basis = || {
            let degree = words.integer::<u8>("degree")?.into();
            let knots = words.list("number of knots", |words| words.real("knot"))?;
            anyhow::Ok(Basis { degree, knots })
        };
        let bases = [basis()?, basis()?];
        let controls = words.points("number of control points")?;
        Self::new(bases, controls, words.list("number of weights", |words| words.real("weight"))?)
    }

    pub(super) fn write(&self, words: &mut Writer) {
        for basis in &self.bases {
            words.count(basis.degree);
            words.counted_reals(&basis.knots);
        }
        words.points(&self.controls);
        words.counted_reals(&self.weights);
    }
}

/// Each kind of sheet is filed under the entity type that has it first.
impl Sheet {
    fn read(words: &mut Reader<'_>, may_be_offset: bool) -> Result<Self> {
        Ok(match words.integer("type of sheet")? {
            19u8 => Self::Revolved(read_revolution(words)?),
            20 => Self::Extruded { curve: Track::read(words)?, offset: words.vector("directrix")? },
            21 => Self::Ruled([Track::read(words)?, Track::read(words)?]),
            22 => {
                let curves = [
                    words.list("number of variable curves", Track::read)?,
                    words.list("number of fixed curves", Track::read)?,
                ];
                Self::Mesh(Gordon::new(curves, words.flag("cubic blend flag")?)?)
            }
            28 if may_be_offset => {
                Self::read(words, false)?.offset(words.real("normal offset distance")?)
            }
            30 => Self::Swept(Sweep::new(Track::read(words)?, Track::read(words)?)),
            81 => Self::Spline(NurbsSurface::read(words)?),
            kind => bail!("{kind} is not a possible type of sheet"),
        })
    }

    fn write(&self, words: &mut Writer) {
        let mut curves = |kind: u8, tracks: &[&Track]| {
            words.integer(kind);
            tracks.iter().for_each(|track| track.write(words));
        };
        match self {
            Self::Revolved(own) => {
                curves(19, &[&own.profile]);
                words.reals(
                    [&own.start, &own.sweep].into_iter().chain(&own.axis).chain(own.origin.iter()),
                );
            }
            Self::Extruded { curve, offset } => {
                curves(20, &[curve]);
                words.reals(offset);
            }
            Self::Ruled([first, second]) => curves(21, &[first, second]),
            Self::Mesh(mesh) => {
                curves(22, &[]);
                for family in &mesh.curves {
                    words.count(family.len());
                    family.iter().for_each(|track| track.write(words));
                }
                words.integer(mesh.is_smooth);
            }
            Self::Offset { base, distance } => {
                curves(28, &[]);
                base.write(words);
                words.real(*distance);
            }
            Self::Swept(sweep) => curves(30, &[&sweep.profile, &sweep.spine]),
            Self::Spline(spline) => {
                curves(81, &[]);
                spline.write(words);
            }
        }
    }
}

fn read_revolution(words: &mut Reader<'_>) -> Result<Revolution> {
    let profile = Track::read(words)?;
    let [start, sweep] = words.point2(["start angle of revolution", "angle of revolution"])?.into();
    let (axis, origin) = (words.vector("axis of revolution")?, words.point(["point on axis"; 3])?);
    ensure!(
        (axis.norm() - 1.0).abs() < 1e-6 && !is_full_turn(sweep / 1.001),
        "its axis or its angle is not possible"
    );
    Ok(Revolution { profile, origin, axis, start, sweep })
}

impl Patch {
    pub(super) fn read(words: &mut Reader<'_>) -> Result<Self> {
        let (sheet, loops) =
            (Sheet::read(words, true)?, words.list("number of trimming loops", Path::read)?);
        ensure!(
            loops.iter().all(|path| path.bounds().reach() <= 100.0),
            "a trimming loop leaves the surface"
        );
        Ok(Self { sheet, loops, is_reversed: words.flag("reversed normal flag")? })
    }

    pub(super) fn write(&self, words: &mut Writer) {
        self.sheet.write(words);
        words.count(self.loops.len());
        self.loops.iter().for_each(|path| path.write(words));
        words.integer(self.is_reversed);
    }
}
