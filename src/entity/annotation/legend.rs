//! The text of a dimension: its value, with its symbol, its tolerance and its second units.

use super::numerals::Numerals;
use super::picture::Block;
use super::{Annotation, Kind, unit};
use crate::common::drafting::{AddedSymbol, Drafting, Dual, Presentation};
use crate::geometry::Vector2;

/// The size of a deviation's digits, RMODE(29).
const DEVIATION_SIZE: f64 = 0.7;

/// Puts a block in place of the first `<>` of a form.
fn set_in(form: &str, value: Block) -> Block {
    let line = |line: &str| match line.split_once(Drafting::VALUE) {
        Some((before, after)) => Block::text(before).then(value.clone()).then(Block::text(after)),
        None => Block::text(line),
    };
    form.split('\n').map(line).reduce(|above, below| above.over(below, 0.5)).unwrap_or_default()
}

fn bracketed(block: Block) -> Block {
    let (size, wording) = (block.size + Vector2::new(1.0, 0.5), format!("[{}]", block.wording));
    let mut block = block.in_box(size, [0.5; 2]);
    for (side, lip) in [(0.15, 0.45), (size.x - 0.15, size.x - 0.45)] {
        block = block
            .ruled([lip, 0.0], [side, 0.0])
            .ruled([side, 0.0], [side, size.y])
            .ruled([side, size.y], [lip, size.y]);
    }
    block.wording = wording;
    block
}

impl Annotation {
    fn numerals(&self) -> Numerals<'_> {
        Numerals::of(&self.style, self.kind == Kind::Angular)
    }

    /// The decimal places of its value, and whether zeros at the end are shown.
    pub fn precision(&self) -> (u8, bool) {
        (self.numerals().decimals(), self.numerals().keeps_zeros())
    }

    /// How far its text reaches, across a dimension line whose outer side is towards a unit vector.
    pub fn text_depth(&self, outwards: Vector2) -> f64 {
        let across = if self.style.rules().is_text_aligned { Vector2::y() } else { outwards.abs() };
        across.dot(&self.upright().legend().size) * self.style.size
    }

    /// What goes before and after the number, for which `<>` stands.
    pub fn symbol_form(&self) -> String {
        let rules = self.style.rules();
        let form = match (self.style.drafting.symbol, self.kind) {
            (_, Kind::Angular) => Drafting::VALUE,
            (_, Kind::Chamfer) => return self.chamfer_form(),
            (_, Kind::ConicalTaper) => "⌲ <>",
            (_, Kind::FlatTaper) => "⌳ <>",
            (AddedSymbol::Spherical, Kind::Radius) => rules.spherical_radius,
            (AddedSymbol::Spherical, _) => rules.spherical_diameter,
            (_, Kind::Radius) => rules.radius,
            (_, Kind::Diameter) | (AddedSymbol::Diameter, _) => rules.diameter,
            (AddedSymbol::Radius, _) => rules.radius,
            (AddedSymbol::Square, _) => rules.square,
            (AddedSymbol::None, _) => Drafting::VALUE,
        };
        form.to_owned()
    }

    fn chamfer_form(&self) -> String {
        let (slope, axis) =
            (self.points[2] - self.points[1], unit(self.points[3] - self.points[1]));
        let angle = axis.perp(&slope).abs().atan2(axis.dot(&slope).abs()).to_degrees();
        let mut style = self.style.clone();
        style.drafting.decimals = None;
        match Numerals::of(&style, true).spell(angle) {
            _ if (angle - 45.0).abs() < 5e-3 => style.rules().chamfer.to_owned(),
            angle => format!("<>{}{angle}", style.rules().times),
        }
    }

    pub(super) fn legend(&self) -> Block {
        let (drafting, numerals) = (&self.style.drafting, self.numerals());
        let Some(value) = self.value() else {
            return set_in(&drafting.text, Block::text(&self.texts[0]));
        };
        let stated = |numerals| set_in(&self.symbol_form(), self.toleranced(value, numerals));
        let first = stated(numerals.showing(drafting.deviations));
        let is_length = !matches!(self.kind, Kind::Angular | Kind::ConicalTaper | Kind::FlatTaper);
        let both = match drafting.dual {
            _ if !is_length => first,
            Dual::Off => first,
            Dual::Brackets => first.then(Block::text(" ")).then(bracketed(stated(numerals.dual()))),
            Dual::BracketsBelow => first.over(bracketed(stated(numerals.dual())), 0.5),
            Dual::Below => {
                let below = stated(numerals.dual());
                let level = below.size.y + 0.45;
                let both = first.stacked(below, 0.5, 0.9);
                let width = both.size.x;
                both.ruled([0.0, level], [width, level])
            }
        };
        set_in(&drafting.text, self.presented(both))
    }

    fn toleranced(&self, value: f64, numerals: Numerals<'_>) -> Block {
        let Drafting { deviations, presentation, .. } = self.style.drafting;
        let [upper, lower] = numerals.inwards(deviations);
        if matches!(self.kind, Kind::ConicalTaper | Kind::FlatTaper) {
            return Block::text(&match self.style.rules().is_taper_one_in {
                true => format!("1:{}", numerals.decimal(value.recip())),
                false => format!("{}:1", numerals.showing([0.001; 2]).decimal(value)),
            });
        }
        let plain = Block::text(&numerals.spell(value));
        match presentation {
            _ if deviations == [0.0; 2] => plain,
            Presentation::Basic | Presentation::Reference => plain,
            Presentation::Limits => {
                let numerals = numerals.for_limits_of(value);
                let limits = numerals.inwards(deviations.map(|deviation| value + deviation));
                let spelt = |limit: f64| {
                    if limit < 0.0 {
                        numerals.signed(limit, '+')
                    } else {
                        numerals.alike(limits).spell(limit)
                    }
                };
                Block::text(&spelt(limits[0])).stacked(Block::text(&spelt(limits[1])), 1.0, 0.45)
            }
            _ if upper == -lower => plain.then(Block::text(&format!("±{}", numerals.spell(upper)))),
            _ => {
                let [above, below] = [(upper, '+'), (lower, '-')].map(|(it, sign)| {
                    Block::text(&numerals.alike([upper, lower]).signed(it, sign))
                });
                plain
                    .then(Block::text(" ").scaled(0.2))
                    .then(above.stacked(below, 0.0, 0.4).scaled(DEVIATION_SIZE))
            }
        }
    }

    fn presented(&self, mut block: Block) -> Block {
        if self.kind == Kind::ArcLength {
            let wording = format!("⌒{}", block.wording);
            block = Block::text("⌒").scaled(0.7).stacked(block, 0.5, 0.25);
            block.wording = wording;
        }
        match self.style.drafting.presentation {
            Presentation::Plain | Presentation::Limits => block,
            Presentation::Basic => block.padded(0.35, 0.45).framed(),
            Presentation::Reference => set_in(self.style.rules().reference, block),
            Presentation::NotToScale => {
                let width = block.size.x;
                block.padded(0.0, 0.3).ruled([0.0, 0.0], [width, 0.0])
            }
        }
    }
}
