//! The drafting modals. A drafting entity keeps a copy of them, as they were when it was made.

use serde::{Deserialize, Serialize};

use crate::text::exact_number;

/// An enumeration whose cases have minor words. Their names and their order are filed.
macro_rules! worded {
    ($(#[$comment:meta])* $name:ident { $first:ident = $first_word:literal, $($case:ident = $word:literal),* }) => {
        $(#[$comment])*
        #[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Serialize, Deserialize)]
        pub enum $name {
            #[default]
            $first,
            $($case),*
        }

        impl $name {
            pub const ALL: &[Self] = &[Self::$first, $(Self::$case),*];
            pub const WORDS: &[&str] = &[$first_word, $($word),*];

            /// By its place among the words.
            pub fn at(place: f64) -> Self {
                Self::ALL.get(place as usize).copied().unwrap_or_default()
            }

            pub fn word(self) -> &'static str {
                Self::WORDS[self as usize]
            }
        }
    };
}

pub(super) use worded;

worded! {
    /// IMODE(26). `Automatic` is decimal, unless the part is in feet and inches.
    Notation { Automatic = "AUTO", Decimal = "DECIMAL", Fraction = "FRACTION", FeetAndInches = "FTIN" }
}
worded! {
    /// At the end of a decimal. `Automatic` keeps them in inches, and where the places have been set.
    Zeros { Automatic = "AUTO", Keep = "KEEP", Drop = "DROP" }
}
worded! {
    /// ISMOD(21), bits 10 and 11.
    AngleNotation { Decimal = "DECIMAL", Degrees = "DEGREES", Minutes = "MINUTES", Seconds = "SECONDS" }
}
worded! {
    /// How a dimension's value is set out.
    Presentation { Plain = "PLAIN", Limits = "LIMITS", Basic = "BASIC", Reference = "REFERENCE", NotToScale = "NTS" }
}
worded! {
    /// ISMOD(21), bits 6 and 7: where the value is given again, in inches or in millimetres.
    Dual { Off = "OFF", Brackets = "BRACKETS", Below = "BELOW", BracketsBelow = "BOTH" }
}
worded! {
    /// Which of a pair is drawn.
    Drawn { Both = "BOTH", First = "FIRST", Second = "SECOND", Neither = "NONE" }
}
worded! {
    /// IMODE(23).
    Arrows { Automatic = "AUTO", In = "IN", Out = "OUT" }
}
worded! {
    Arrowhead { Standard = "STANDARD", Filled = "FILLED", Open = "OPEN", Closed = "CLOSED", Tick = "TICK", Dot = "DOT" }
}
worded! {
    /// ISMOD(30).
    AddedSymbol { None = "NONE", Diameter = "DIA", Radius = "RADIUS", Square = "SQUARE", Spherical = "SPHERE" }
}
worded! {
    /// ISMOD(21), bits 0 to 2.
    Alignment { Left = "LEFT", Centre = "CENTER", Right = "RIGHT" }
}
worded! {
    /// ISMOD(23): the face of an isometric drawing that is being drafted on.
    IsometricFace { Off = "OFF", Left = "LEFT", Top = "TOP", Right = "RIGHT" }
}

impl Drawn {
    pub fn ends(self) -> [bool; 2] {
        [matches!(self, Self::Both | Self::First), matches!(self, Self::Both | Self::Second)]
    }
}

/// Filed by field name, as the other modals are.
#[derive(Clone, Debug, PartialEq, Serialize, Deserialize)]
#[serde(default)]
pub struct Drafting {
    /// IMODE(25). `None` for as many as suit the units.
    pub decimals: Option<u8>,
    pub zeros: Zeros,
    pub notation: Notation,
    /// Of the finest fraction.
    pub denominator: u8,
    pub angles: AngleNotation,
    /// RSMOD(18) and RSMOD(19): the upper and the lower deviation, each with its sign.
    pub deviations: [f64; 2],
    pub presentation: Presentation,
    pub dual: Dual,
    pub extension_lines: Drawn,
    /// Each half of the dimension line, with its arrowhead.
    pub dimension_lines: Drawn,
    pub arrows: Arrows,
    pub arrowhead: Arrowhead,
    pub symbol: AddedSymbol,
    /// `<>` stands for the value.
    pub text: String,
    /// RMODE(1): multiplies each length that is measured.
    pub scale: f64,
    /// In degrees, clockwise from upright.
    pub slant: f64,
    pub alignment: Alignment,
    pub isometric: IsometricFace,
}

impl Drafting {
    pub const VALUE: &str = "<>";
    pub const MOST_DECIMALS: u8 = 8;

    /// Each by its minor word, with its value as that would be typed, but for the text's quotes.
    pub fn settings(&self) -> [(&'static str, String); 18] {
        let word = str::to_owned;
        [
            ("DECIMALS", self.decimals.map_or(word("AUTO"), |places| places.to_string())),
            ("ZEROS", word(self.zeros.word())),
            ("NOTATION", word(self.notation.word())),
            ("FRACTION", self.denominator.to_string()),
            ("ANGLES", word(self.angles.word())),
            ("TOLERANCE", self.deviations.map(exact_number).join(", ")),
            ("SHOW", word(self.presentation.word())),
            ("DUAL", word(self.dual.word())),
            ("EXTENSION", word(self.extension_lines.word())),
            ("ENDS", word(self.dimension_lines.word())),
            ("ARROWS", word(self.arrows.word())),
            ("HEAD", word(self.arrowhead.word())),
            ("SYMBOL", word(self.symbol.word())),
            ("TEXT", self.text.clone()),
            ("SCALE", exact_number(self.scale)),
            ("SLANT", exact_number(self.slant)),
            ("JUSTIFY", word(self.alignment.word())),
            ("ISOMETRIC", word(self.isometric.word())),
        ]
    }
}

impl Default for Drafting {
    fn default() -> Self {
        Self {
            decimals: None,
            zeros: Zeros::default(),
            notation: Notation::default(),
            denominator: 64,
            angles: AngleNotation::default(),
            deviations: [0.0; 2],
            presentation: Presentation::default(),
            dual: Dual::default(),
            extension_lines: Drawn::default(),
            dimension_lines: Drawn::default(),
            arrows: Arrows::default(),
            arrowhead: Arrowhead::default(),
            symbol: AddedSymbol::default(),
            text: Self::VALUE.to_owned(),
            scale: 1.0,
            slant: 0.0,
            alignment: Alignment::default(),
            isometric: IsometricFace::default(),
        }
    }
}
