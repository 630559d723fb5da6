//! The kinds of drafting entity, with their types and forms and the meaning of their points.

/// The numbers are the manual's.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Orientation {
    Horizontal = 1,
    Vertical = 2,
    Parallel = 3,
    Thickness = 5,
}

/// What a surface texture symbol says of the removal of material.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Texture {
    Any,
    Machined,
    Unmachined,
}

/// A direction is kept as a second point, so that it moves as the others do. An arc is its centre,
/// its start, its middle and its end.
#[derive(Clone, Copy, Debug, PartialEq, Eq)]
pub enum Kind {
    /// The two points, and the direction from the first in which they are measured. In a chain, a
    /// fourth is beside its line, by a capital height for each row that text too wide for it stands off.
    Linear(Orientation),
    /// The point, the origin, and the axis from the origin.
    Coordinate,
    /// An arc.
    Radius,
    /// An arc.
    Diameter,
    /// An arc that spans the angle, and then the ends of the line that is on each side of it.
    Angular,
    /// An arc.
    ArcLength,
    /// The leader's tip, the ends of the chamfer, and the axis from the first of those.
    Chamfer,
    /// The leader's tip, and the directions of the two lines from there.
    ConicalTaper,
    /// Likewise.
    FlatTaper,
    /// The leader's tip and, if that is on a curve, the normal there. So too for the next six.
    Label,
    Balloon,
    /// Its texts are its name and the size of its area.
    DatumTarget,
    DatumFeature,
    /// Its texts are the characteristic and a row of cells. With no points it has no leader.
    FeatureFrame,
    /// Likewise, with two rows.
    CompositeFrame,
    /// Its texts are the roughness and the process.
    SurfaceTexture(Texture),
    /// The centre of the arc.
    ArcNote,
    /// The points that it goes through.
    Centreline,
    /// The centre of each circle, and a point on it.
    HoleCentres,
    /// Its own centre, and then likewise.
    BoltCircle,
    /// The corners of the cutting plane. The arrows point to the side that `at` is on.
    SectionArrows,
    /// The centre of what is magnified, a point on its circle, and one on the circle about `at`.
    Detail,
    /// The corner that is opposite `at`. Its texts are the fields of the title block.
    Sheet,
}

/// The type, the form, and a number that tells apart the kinds of one form. These are filed.
type Code = (u8, u8, u8);

/// Types and forms from 80 up are ours.
const KINDS: [(Kind, Code, &str); 28] = [
    (Kind::Linear(Orientation::Horizontal), (32, 0, 1), "horizontal"),
    (Kind::Linear(Orientation::Vertical), (32, 0, 2), "vertical"),
    (Kind::Linear(Orientation::Parallel), (32, 0, 3), "parallel"),
    (Kind::Linear(Orientation::Thickness), (32, 0, 5), "thickness"),
    (Kind::Coordinate, (32, 2, 0), "coordinate"),
    (Kind::Radius, (33, 1, 0), "radius"),
    (Kind::Label, (34, 1, 0), "label"),
    (Kind::ConicalTaper, (34, 3, 0), "conical taper"),
    (Kind::FlatTaper, (34, 4, 0), "flat taper"),
    (Kind::Chamfer, (34, 5, 0), "chamfer"),
    (Kind::Diameter, (35, 1, 0), "diameter"),
    (Kind::Angular, (36, 1, 0), "angular"),
    (Kind::ArcLength, (36, 3, 0), "arc length"),
    (Kind::ArcNote, (37, 3, 0), "parallel to an arc"),
    (Kind::Centreline, (38, 1, 0), "through points"),
    (Kind::HoleCentres, (38, 2, 1), "through circles"),
    (Kind::BoltCircle, (38, 2, 2), "bolt circle"),
    (Kind::FeatureFrame, (40, 1, 0), "geometric tolerance"),
    (Kind::DatumFeature, (40, 2, 0), "datum feature"),
    (Kind::CompositeFrame, (40, 3, 0), "composite geometric tolerance"),
    (Kind::Balloon, (15, 2, 0), "balloon"),
    (Kind::SurfaceTexture(Texture::Any), (15, 3, 0), "any process"),
    (Kind::SurfaceTexture(Texture::Machined), (15, 3, 1), "material removed"),
    (Kind::SurfaceTexture(Texture::Unmachined), (15, 3, 2), "no material removed"),
    (Kind::DatumTarget, (15, 4, 0), "datum target"),
    (Kind::SectionArrows, (38, 80, 0), "section arrows"),
    (Kind::Detail, (38, 81, 0), "detail magnification"),
    (Kind::Sheet, (91, 1, 0), "sheet"),
];

impl Kind {
    fn row(self) -> (Self, Code, &'static str) {
        KINDS.into_iter().find(|row| row.0 == self).unwrap_or(KINDS[0])
    }

    pub fn code(self) -> Code {
        self.row().1
    }

    pub fn name(self) -> &'static str {
        self.row().2
    }

    pub fn of_code(code: Code) -> Option<Self> {
        KINDS.into_iter().find(|row| row.1 == code).map(|row| row.0)
    }

    pub fn is_for(type_number: u8, form: u8) -> bool {
        matches!((type_number, form), (32..=36 | 38 | 40 | 91, _) | (15, 2..=4) | (37, 3))
    }

    pub fn is_dimension(self) -> bool {
        (32..=36).contains(&self.code().0) && self != Self::Label
    }

    pub fn type_name(self) -> &'static str {
        match self {
            Self::Label => "label",
            Self::Balloon => "balloon",
            Self::DatumTarget => "datum_target",
            Self::DatumFeature => "datum_feature",
            Self::FeatureFrame | Self::CompositeFrame => "feature_frame",
            Self::SurfaceTexture(_) => "surface_texture",
            Self::ArcNote => "note",
            Self::Centreline | Self::HoleCentres | Self::BoltCircle => "centerline",
            Self::SectionArrows => "section_arrows",
            Self::Detail => "detail",
            Self::Sheet => "sheet",
            _ => "dimension",
        }
    }

    /// Of its points, and of its texts.
    pub(super) fn least_counts(self) -> [usize; 2] {
        match self {
            Self::Linear(_)
            | Self::Coordinate
            | Self::ConicalTaper
            | Self::FlatTaper
            | Self::BoltCircle => [3, 0],
            Self::Radius | Self::Diameter | Self::ArcLength | Self::Chamfer => [4, 0],
            Self::Angular => [8, 0],
            Self::Label | Self::Balloon | Self::ArcNote => [1, 1],
            Self::DatumTarget => [1, 2],
            Self::DatumFeature | Self::SectionArrows => [2, 1],
            Self::FeatureFrame | Self::CompositeFrame => [0, 2],
            Self::SurfaceTexture(_) => [2, 2],
            Self::Centreline | Self::HoleCentres => [2, 0],
            Self::Detail => [3, 1],
            Self::Sheet => [1, 0],
        }
    }
}
