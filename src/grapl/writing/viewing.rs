//! The statements that define a part's views, and put them on the screen as they are.

use super::script::mark;
use super::spelling::{array, quoted};
use crate::common::{Area, ColourModel, Common, HiddenLines, Sequence, View, Viewing};
use crate::text::exact_number;

/// It becomes the work view.
pub fn definition(view: &View) -> String {
    let [eye, up] = [view.frame.z, view.frame.y]
        .map(|axis| axis.iter().map(|it| exact_number(*it)).collect::<Vec<_>>().join(", "));
    format!("VIEW/DEFINE, {}, EYE, {eye}, UP, {up}, NUMBER, {}", quoted(&view.name), view.number)
}

fn areas(areas: &[Area]) -> impl Iterator<Item = String> {
    let add = |area: &Area| {
        format!("AREAS/ADD, {}, {}", area.view, area.sides.map(exact_number).join(", "))
    };
    ["AREAS/SINGLE".to_owned()].into_iter().chain(areas.iter().map(add))
}

/// What is kept for each view. Saying it changes the work view.
fn by_view(common: &Common) -> Vec<String> {
    let (viewing, mut lines) = (&common.modals.viewing, Vec::new());
    for view in common.views() {
        lines.extend(view.clip.map(|depths| {
            format!("VIEW/{}\nZCLIP/{}", view.number, depths.map(exact_number).join(", "))
        }));
    }
    for (view, perspective) in &viewing.perspectives {
        let (target, distance) = (array(&perspective.target), exact_number(perspective.distance));
        lines.push(format!("VIEW/{view}\nVIEW/PERSPECTIVE, {target}, DISTANCE, {distance}"));
    }
    for (name, zoom) in &viewing.zooms {
        let [first, second] = zoom.corners.map(|corner| array(&corner));
        lines.push(format!("VIEW/{}\nZOOM/SAVE, {}, {first}, {second}", zoom.view, quoted(name)));
    }
    for (view, sequences) in &viewing.blanked {
        let pointers =
            sequences.iter().filter_map(|sequence| common.with_sequence(Sequence(*sequence)));
        let marks: Vec<String> = pointers
            .filter(|it| common.entry(*it).is_ok_and(|it| it.in_model()))
            .map(mark)
            .collect();
        lines.extend(
            (!marks.is_empty()).then(|| format!("BLANK/VIEW, {view}, {}", marks.join(", "))),
        );
    }
    for (name, layout) in &viewing.layouts {
        lines.extend(areas(layout).chain([format!("AREAS/SAVE, {}", quoted(name))]));
    }
    lines
}

fn looks(viewing: &Viewing) -> Vec<String> {
    let spell = |viewing: &Viewing| {
        let word = |is_on: bool| if is_on { "ON" } else { "OFF" };
        let switch = |minor: &str, is_on: bool| format!("AREAS/{minor}, {}", word(is_on));
        let model = format!("PALETTE/MODEL, {}", ColourModel::WORDS[viewing.colour_model as usize]);
        [
            switch("BORDERS", viewing.has_borders),
            switch("NAMES", viewing.has_names),
            switch("AXES", viewing.has_axes),
            model,
            format!("HIDDEN/{}", HiddenLines::WORDS[viewing.hidden_lines as usize]),
            format!("HIDDEN/PATHS, {}", word(viewing.keeps_paths)),
            format!("PATHS/SILHOUETTES, {}", word(viewing.has_silhouettes)),
        ]
    };
    let changed = spell(viewing)
        .into_iter()
        .zip(spell(&Viewing::default()))
        .filter(|(own, usual)| own != usual);
    let colour = |(index, rgb): (&u8, &[u8; 3])| {
        let shares =
            ColourModel::Rgb.of_rgb(*rgb).map(|share| exact_number((share * 10.0).round() / 10.0));
        format!("PALETTE/{index}, RGB, {}", shares.join(", "))
    };
    let hiding = |(view, how): (&u32, &HiddenLines)| {
        format!("HIDDEN/VIEW, {view}, {}", HiddenLines::WORDS[*how as usize])
    };
    let by_view = viewing.hidden_lines_by_view.iter().map(hiding);
    changed.map(|(own, _)| own).chain(viewing.colours.iter().map(colour)).chain(by_view).collect()
}

/// For a part whose views have been defined, with the model in hand. If there are any, they end in the work view.
pub fn state(common: &Common) -> Vec<String> {
    let (viewing, mut lines) = (&common.modals.viewing, by_view(common));
    lines.extend(looks(viewing));
    lines.extend(viewing.work_space.map(|space| format!("WSPACE/{space}")));
    if !viewing.areas.is_empty() || !viewing.layouts.is_empty() {
        lines.extend(areas(&viewing.areas));
    }
    lines.extend(
        (!viewing.areas.is_empty()).then(|| format!("AREAS/WORK, {}", viewing.work_area + 1)),
    );
    lines.extend((!lines.is_empty()).then(|| format!("VIEW/{}", common.modals.work_view)));
    lines
}
