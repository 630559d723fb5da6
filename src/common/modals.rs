//! Modals: the settings that belong to a part and hold until they are changed.

use serde::{Deserialize, Serialize};

use super::drafting::Drafting;
use super::{ConstraintSet, Machining, Overwriting, PatternModals, PlotModals, Symbology, Viewing};

/// Filed by field name, so a new field needs only a default. Never rename one, nor a variant of
/// a type used here.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Modals {
    /// IMODE(2). `None` when the source of the part does not say.
    pub units: Option<Units>,
    /// IMODE(2) = 3: whether a part in inches shows its lengths in feet and inches.
    pub feet_and_inches: bool,
    pub drafting_standard: DraftingStandard,
    pub drafting: Drafting,
    /// Whether the part has ever had a magnified detail, which a dimension must then look for.
    pub has_details: bool,
    /// For new entities: the level and pen, the colour, and the curve font of IMODE(7).
    pub symbology: Symbology,
    /// Multiplies the dashes and gaps of every line font.
    pub font_scale: f64,
    /// The number of the view that is worked in.
    pub work_view: u32,
    /// The number of the paper layout that is shown and drawn on; 0 for the model.
    pub layout: u8,
    /// ZT of the work plane, in the work view.
    pub depth: f64,
    /// In degrees; turns new notes and instances (IGDS `AA=`).
    pub active_angle: f64,
    /// Scales new instances (IGDS `AS=`).
    pub active_scale: f64,
    /// The path of the cell library that is attached (IGDS `RC=`).
    pub cell_library: Option<String>,
    /// The capital height of new notes (IGDS `TX=`); `None` for a size that suits the units.
    pub text_size: Option<f64>,
    pub snapping: bool,
    /// The grid's DX; `None` for a round number that suits the zoom.
    pub grid: Option<f64>,
    /// Its DY; `None` for the same as DX.
    pub grid_dy: Option<f64>,
    /// XT and YT of one of its nodes.
    pub grid_origin: [f64; 2],
    pub grid_shown: bool,
    /// ISMOD(9).
    pub colour_mode: ColourMode,
    /// ENTSEL(3) to ENTSEL(75): what may be selected.
    pub constraints: ConstraintSet,
    /// How far apart the ends of curves may be, and still meet in a chain.
    pub chain_tolerance: f64,
    /// The last sequence number given out.
    pub last_sequence: u32,
    /// IMODE(20).
    pub trim_mode: TrimMode,
    /// Whether offsets keep their convex corners sharp, and do not round them.
    pub sharp_corners: bool,
    /// IMODE(47) and (46): how many paths of constant U, and of constant V, show a new surface.
    pub surface_paths: [u16; 2],
    pub plot: PlotModals,
    pub viewing: Viewing,
    pub machining: Machining,
    pub patterns: PatternModals,
    /// For parts, and for the items of the user technology file.
    pub overwriting: Overwriting,
}

impl Default for Modals {
    fn default() -> Self {
        Self {
            units: Some(Units::Millimetre),
            feet_and_inches: false,
            drafting_standard: DraftingStandard::default(),
            drafting: Drafting::default(),
            has_details: false,
            symbology: Symbology::default(),
            font_scale: 1.0,
            work_view: 1,
            layout: 0,
            depth: 0.0,
            active_angle: 0.0,
            active_scale: 1.0,
            cell_library: None,
            text_size: None,
            snapping: true,
            grid: None,
            grid_dy: None,
            grid_origin: [0.0; 2],
            grid_shown: false,
            colour_mode: ColourMode::default(),
            constraints: ConstraintSet::default(),
            chain_tolerance: 1e-4,
            last_sequence: 0,
            trim_mode: TrimMode::default(),
            sharp_corners: false,
            surface_paths: [5, 5],
            plot: PlotModals::default(),
            viewing: Viewing::default(),
            machining: Machining::default(),
            patterns: PatternModals::default(),
            overwriting: Overwriting::Ask,
        }
    }
}

impl Modals {
    /// For new notes: 3.5 mm, or an eighth of an inch, unless a size has been set.
    pub fn text_height(&self) -> f64 {
        let usual =
            if self.units == Some(Units::Inch) { 0.125 } else { self.length_of_millimetres(3.5) };
        self.text_size.unwrap_or(usual)
    }

    /// A length given in millimetres, in the part's units.
    pub fn length_of_millimetres(&self, millimetres: f64) -> f64 {
        millimetres / self.units.map_or(1.0, Units::millimetres)
    }
}

#[derive(Clone, Copy, Debug, PartialEq, Eq, Serialize, Deserialize)]
pub enum Units {
    Millimetre,
    Inch,
    Foot,
    Centimetre,
    Metre,
    Kilometre,
    Micrometre,
    Mil,
    Yard,
    Mile,
}

impl Units {
    pub const ALL: [Self; 10] = [
        Self::Millimetre,
        Self::Inch,
        Self::Foot,
        Self::Centimetre,
        Self::Metre,
        Self::Kilometre,
        Self::Micrometre,
        Self::Mil,
        Self::Yard,
        Self::Mile,
    ];

    /// As minor words, in the order of [`Self::ALL`].
    pub const WORDS: [&str; 10] =
        ["MM", "INCH", "FOOT", "CM", "M", "KM", "UM", "MIL", "YARD", "MILE"];

    /// The name that is shown, typed, and written in JSON.
    pub fn name(self) -> &'static str {
        self.facts().0
    }

    pub fn millimetres(self) -> f64 {
        self.facts().1
    }

    pub fn named(name: &str) -> Option<Self> {
        let name = name.to_ascii_lowercase();
        let name = match name.as_str() {
            "in" | "inches" => "inch",
            "ft" | "feet" => "foot",
            other => other,
        };
        Self::ALL.into_iter().find(|units| units.name() == name)
    }

    fn facts(self) -> (&'static str, f64) {
        match self {
            Self::Millimetre => ("mm", 1.0),
            Self::Inch => ("inch", 25.4),
            Self::Foot => ("foot", 304.8),
            Self::Centimetre => ("cm", 10.0),
            Self::Metre => ("m", 1e3),
            Self::Kilometre => ("km", 1e6),
            Self::Micrometre => ("um", 1e-3),
            Self::Mil => ("mil", 0.0254),
            Self::Yard => ("yard", 914.4),
            Self::Mile => ("mile", 1_609_344.0),
        }
    }
}

#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum DraftingStandard {
    #[default]
    Ansi1982,
    Ansi1973,
    Din,
    French,
    British,
    Swedish,
    Jis,
}

impl DraftingStandard {
    pub const ALL: [Self; 7] = [
        Self::Ansi1982,
        Self::Ansi1973,
        Self::Din,
        Self::French,
        Self::British,
        Self::Swedish,
        Self::Jis,
    ];

    /// In the order of [`Self::ALL`].
    pub const NAMES: [&str; 7] = ["ANSI82", "ANSI73", "DIN", "FRENCH", "BRITISH", "SWEDISH", "JIS"];

    pub fn word(self) -> &'static str {
        Self::NAMES[self as usize]
    }
}

/// What the colours on the screen stand for.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum ColourMode {
    #[default]
    Entity,
    Pen,
    Level,
    Type,
}

impl ColourMode {
    pub const ALL: [Self; 4] = [Self::Entity, Self::Pen, Self::Level, Self::Type];
    /// In the order of [`Self::ALL`].
    pub const WORDS: [&str; 4] = ["ENTITY", "PEN", "LEVEL", "TYPE"];
}

/// What a fillet or a chamfer does to its two curves.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
pub enum TrimMode {
    #[default]
    Auto,
    Selective,
    None,
    /// The first curve stays as it is.
    FixedLine,
}

impl TrimMode {
    pub const ALL: [Self; 4] = [Self::Auto, Self::Selective, Self::None, Self::FixedLine];
    /// In the order of [`Self::ALL`].
    pub const WORDS: [&str; 4] = ["AUTO", "SELECT", "NONE", "FIXED"];
}
