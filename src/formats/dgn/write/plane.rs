//! Choosing a resolution and a global origin that put a part on the 32-bit design plane.

use anyhow::{Result, ensure};

use crate::common::{Common, Pointer, Symbology, Units};
use crate::entity::walk::{Visit, Visitor, Walk};
use crate::entity::{Shape, Stroke};
use crate::formats::dgn::details::Details;
use crate::formats::dgn::element::Element;
use crate::formats::dgn::numbers::{PER_MULTIPLIER, WHOLE};
use crate::formats::dgn::settings::DesignPlane;
use crate::geometry::{Affine, Bounds, Point, Vector};
use crate::text::number;

/// The plane is at least this many times as wide as the drawing, to leave room to draw in.
const ROOM: f64 = 2.0;
/// UORs to a unit. More are used only for a drawing that is smaller than a unit.
const FINE_ENOUGH: f64 = 1e6;
const FINEST: f64 = 1e15;
/// The entity types that exist only in a 3-D file: the cone and the B-spline surfaces.
const TYPES_IN_SPACE: [u8; 3] = [19, 81, 82];

/// What a design plane has to hold.
pub struct Survey {
    pub bounds: Bounds,
    largest_character: f64,
    needs_space: bool,
}

impl Visitor for Survey {
    fn enter(&mut self, visit: &Visit<'_>) -> bool {
        self.needs_space |= TYPES_IN_SPACE.contains(&visit.entry.kind);
        true
    }

    fn stroke(&mut self, stroke: Stroke, _: &Symbology) {
        match &stroke {
            // Its poles are stored, and may lie far from it.
            Stroke::Spline(curve) => {
                return self.bounds.merge(&Bounds::around(curve.controls.clone()));
            }
            Stroke::Text { placement, .. } => {
                let sizes = [0, 1].map(|axis| placement.linear.column(axis).norm());
                self.largest_character = self.largest_character.max(sizes[0]).max(sizes[1]);
            }
            _ => {}
        }
        stroke.extend(&mut self.bounds);
    }
}

fn plane_of(settings: Option<&Element<'_>>) -> Option<DesignPlane> {
    DesignPlane::read(settings?).ok()
}

/// Whether a plane gives every UOR the meaning that it had in the file of these settings.
pub fn is_same(plane: &DesignPlane, settings: Option<&Element<'_>>) -> bool {
    plane_of(settings).is_some_and(|theirs| DesignPlane { units: plane.units, ..theirs } == *plane)
}

impl Survey {
    pub fn new() -> Self {
        Self { bounds: Bounds::EMPTY, largest_character: 0.0, needs_space: false }
    }

    pub fn of_design(common: &Common, model: &[Pointer]) -> Result<Self> {
        let mut survey = Self::new();
        survey.include(common, model, None)?;
        Ok(survey)
    }

    pub fn include(
        &mut self,
        common: &Common,
        entities: &[Pointer],
        by: Option<Affine>,
    ) -> Result<()> {
        for pointer in entities {
            let entry = common.entry(*pointer)?;
            if entry.draws_others() {
                let entity = common.decode(&entry)?;
                // What a reference shows stays in its own file.
                if matches!(entity.shape, Shape::Instance(_))
                    && !Details::of(&entity).element.is_empty()
                {
                    continue;
                }
            }
            Walk::new(common, by).entity(&entry, self)?;
        }
        Ok(())
    }

    fn box_or_origin(&self) -> Bounds {
        if self.bounds.is_empty() { Bounds::around([Point::origin()]) } else { self.bounds }
    }

    fn is_3d(&self) -> bool {
        let bounds = self.box_or_origin();
        self.needs_space || bounds.min.z.abs().max(bounds.max.z.abs()) > 1e-12 * bounds.reach()
    }

    fn finest_for_text(&self) -> f64 {
        WHOLE * PER_MULTIPLIER / self.largest_character
    }

    fn fits(&self, plane: &DesignPlane) -> bool {
        let in_file = self.bounds.placed(&plane.placement());
        (1.0..=self.finest_for_text()).contains(&plane.resolution)
            && (in_file.is_empty() || in_file.reach() <= WHOLE + 1.0)
    }

    /// The finest power of ten at which the part fits about a point.
    fn resolution_about(&self, centre: Vector) -> f64 {
        let bounds = self.box_or_origin();
        let reach = bounds.placed(&Affine::IDENTITY.moved(-centre)).reach();
        let size = Some(bounds.size().amax()).filter(|size| *size > 0.0).unwrap_or(1.0);
        let wanted = (FINE_ENOUGH / size).clamp(FINE_ENOUGH, FINEST);
        let finest = (WHOLE / ROOM / reach).min(self.finest_for_text()).min(wanted);
        10f64.powi(finest.log10().floor().max(0.0) as i32)
    }

    fn about(&self, centre: Vector, units: Option<Units>) -> Result<DesignPlane> {
        let resolution = self.resolution_about(centre);
        let plane =
            DesignPlane { is_3d: self.is_3d(), resolution, origin: centre * -resolution, units };
        ensure!(
            self.fits(&plane),
            "the part is {} across, with text {} high, which a design plane cannot hold even at 1 UOR \
             to the unit; delete what is far away or vast",
            number(self.box_or_origin().size().amax()),
            number(self.largest_character)
        );
        Ok(plane)
    }

    /// The plane of the file that the part came from, if the part still fits it.
    fn kept(&self, kept: Option<DesignPlane>, units: Option<Units>) -> Option<DesignPlane> {
        let kept = kept.filter(|kept| self.fits(kept))?;
        Some(DesignPlane { is_3d: kept.is_3d || self.is_3d(), units, ..kept })
    }

    /// For cells, whose origin is their own.
    pub fn plane_about_zero(
        &self,
        settings: Option<&Element<'_>>,
        units: Option<Units>,
    ) -> Result<DesignPlane> {
        let kept = self.kept(plane_of(settings).map(DesignPlane::about_zero), units);
        kept.map_or_else(|| self.about(Vector::zeros(), units), Ok)
    }

    pub fn plane(
        &self,
        settings: Option<&Element<'_>>,
        units: Option<Units>,
    ) -> Result<DesignPlane> {
        if let Some(kept) = self.kept(plane_of(settings), units) {
            return Ok(kept);
        }
        let centre = self.box_or_origin().centre().coords.map(f64::round);
        // Most programs expect the origin in the middle, so it moves only for a real gain.
        let is_worth_it =
            self.resolution_about(centre) > 10.0 * self.resolution_about(Vector::zeros());
        let about_zero = self.about(Vector::zeros(), units).ok().filter(|_| !is_worth_it);
        about_zero.map_or_else(|| self.about(centre, units), Ok)
    }
}
