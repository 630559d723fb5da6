//! Surfaces, and all that is worked out on them.
//!
//! A [`Sheet`] is a surface by its definition. It answers one question, the manual's ESURF: the point and the
//! two derivatives at a *place*, which is a share from 0 to 1 of U and of V. A [`Patch`] adds trimming, and is
//! smooth on each of its [`Face`]s. Every algorithm here sees only faces, so it works on every type.

mod bicubic;
mod contours;
pub mod crossing;
mod descent;
pub mod developable;
mod domain;
mod face;
pub mod facets;
mod gordon;
mod grid;
mod integrals;
pub mod inversion;
mod lines;
mod marching;
pub mod nearest;
mod pair;
mod patch;
pub mod rolling;
pub mod sewing;
mod sheet;
pub mod solid;
mod sweep;
mod track;
mod trimming;

pub use face::Face;
pub use gordon::Gordon;
pub use lines::{distinct, picture};
pub use patch::{Patch, Skin};
pub use sheet::{Revolution, Sheet, Tangent};
pub use sweep::Sweep;
pub use track::{Knot, Track, Warp};

/// How closely a curve that has no closed form is followed, as a share of its size.
pub const EXACT: f64 = 2e-9;
/// Likewise, for one that is only drawn.
pub const DRAWN: f64 = 1e-5;
