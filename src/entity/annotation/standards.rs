//! What differs between the drafting standards. `docs/drafting.md` has the same table in words.

use crate::common::DraftingStandard;
use crate::common::drafting::Arrowhead;

/// Lengths are in capital heights. In a form, `<>` stands for the value.
#[derive(Debug)]
pub struct Rules {
    /// Text lies along its line and above it. Otherwise it is level, in a gap in the line.
    pub is_text_aligned: bool,
    pub arrowhead: Arrowhead,
    pub arrow_length: f64,
    /// The angle at an arrow's tip, in degrees.
    pub arrow_angle: f64,
    /// Between the part and an extension line.
    pub extension_gap: f64,
    /// How far an extension line goes past the dimension line.
    pub extension_past: f64,
    pub decimal_sign: char,
    /// Whether a value in inches that is less than one starts with a zero.
    pub has_zero_before_inches: bool,
    pub diameter: &'static str,
    pub radius: &'static str,
    pub spherical_diameter: &'static str,
    pub spherical_radius: &'static str,
    pub square: &'static str,
    pub reference: &'static str,
    /// A chamfer of 45 degrees.
    pub chamfer: &'static str,
    /// Between a chamfer's size and its angle.
    pub times: &'static str,
    /// A taper is `1:10`, and not `.1:1`.
    pub is_taper_one_in: bool,
    /// A datum's letter is joined to a triangle, and is not between dashes.
    pub has_datum_triangle: bool,
    /// Total runout is one arrow and the word TOTAL.
    pub spells_total_runout: bool,
    pub is_third_angle: bool,
}

const ANSI_1982: Rules = Rules {
    is_text_aligned: false,
    arrowhead: Arrowhead::Filled,
    arrow_length: 1.0,
    arrow_angle: 19.0,
    extension_gap: 0.45,
    extension_past: 0.85,
    decimal_sign: '.',
    has_zero_before_inches: false,
    diameter: "⌀<>",
    radius: "R<>",
    spherical_diameter: "S⌀<>",
    spherical_radius: "SR<>",
    square: "□<>",
    reference: "(<>)",
    chamfer: "<> X 45°",
    times: " X ",
    is_taper_one_in: false,
    has_datum_triangle: false,
    spells_total_runout: false,
    is_third_angle: true,
};

const ANSI_1973: Rules = Rules {
    arrowhead: Arrowhead::Closed,
    diameter: "<> DIA",
    radius: "<> R",
    spherical_diameter: "<> SPHER DIA",
    spherical_radius: "<> SPHER R",
    square: "<> SQ",
    reference: "<> REF",
    spells_total_runout: true,
    ..ANSI_1982
};

const DIN: Rules = Rules {
    is_text_aligned: true,
    arrow_angle: 15.0,
    extension_gap: 0.0,
    extension_past: 0.6,
    decimal_sign: ',',
    has_zero_before_inches: true,
    chamfer: "<>×45°",
    times: "×",
    is_taper_one_in: true,
    has_datum_triangle: true,
    is_third_angle: false,
    ..ANSI_1982
};

const FRENCH: Rules = Rules {
    arrowhead: Arrowhead::Open,
    arrow_angle: 30.0,
    spherical_diameter: "Sphère ⌀<>",
    spherical_radius: "Sphère R<>",
    ..DIN
};

const BRITISH: Rules = Rules { arrow_angle: 19.0, extension_gap: 0.45, decimal_sign: '.', ..DIN };

const SWEDISH: Rules =
    Rules { arrowhead: Arrowhead::Open, arrow_length: 0.8, arrow_angle: 45.0, ..DIN };

const JIS: Rules = Rules {
    arrowhead: Arrowhead::Open,
    arrow_angle: 30.0,
    decimal_sign: '.',
    chamfer: "C<>",
    is_third_angle: true,
    ..DIN
};

impl Rules {
    pub fn of(standard: DraftingStandard) -> &'static Self {
        match standard {
            DraftingStandard::Ansi1982 => &ANSI_1982,
            DraftingStandard::Ansi1973 => &ANSI_1973,
            DraftingStandard::Din => &DIN,
            DraftingStandard::French => &FRENCH,
            DraftingStandard::British => &BRITISH,
            DraftingStandard::Swedish => &SWEDISH,
            DraftingStandard::Jis => &JIS,
        }
    }
}
