//! What a schematic connects. That is read from where its nets end, so the lists say what the drawing shows.

use std::collections::{BTreeMap, BTreeSet};

use anyhow::{Result, ensure};

use super::elements::{self, Element};
use crate::common::Common;
use crate::entity::Shape;
use crate::files;
use crate::formats::table::csv_of;
use crate::function::{Filter, Function, Given, Kind, Parameter, Work};
use crate::geometry::Bounds;
use crate::geometry::boxes::Boxes;
use crate::text::{counted, listed, numbers};

/// An element and a pin, by their places.
type Node = (usize, usize);

struct Circuit {
    /// In the order of their logical names.
    elements: Vec<Element>,
    /// By signal name, in capitals.
    signals: BTreeMap<String, BTreeSet<Node>>,
    faults: Vec<String>,
}

/// R2 comes before R10.
fn natural_order(name: &str) -> (String, u64) {
    let letters = name.trim_end_matches(|it: char| it.is_ascii_digit());
    (letters.to_uppercase(), name[letters.len()..].parse().unwrap_or(0))
}

impl Circuit {
    fn of(common: &Common) -> Result<Self> {
        let mut elements = elements::all(common)?;
        ensure!(!elements.is_empty(), "the part has no schematic elements; 5.7.2 places one");
        elements.sort_by_key(|it| natural_order(&it.name));
        let mut circuit = Self { elements, signals: BTreeMap::new(), faults: Vec::new() };
        circuit.connect(common)?;
        circuit.check();
        Ok(circuit)
    }

    fn nodes(&self) -> Vec<Node> {
        let nodes =
            |(place, it): (usize, &Element)| (0..it.pins.len()).map(move |pin| (place, pin));
        self.elements.iter().enumerate().flat_map(nodes).collect()
    }

    fn spell(&self, (element, pin): Node) -> String {
        format!("{}.{}", self.elements[element].name, self.elements[element].pins[pin].name)
    }

    fn connect(&mut self, common: &Common) -> Result<()> {
        let (nodes, slack) = (self.nodes(), common.modals.length_of_millimetres(1e-3));
        let place = |(element, pin): &Node| Bounds::around([self.elements[*element].pins[*pin].at]);
        let (index, nets) =
            (Boxes::in_space(nodes.iter().map(place).collect()), Filter::of("a net", &[71]));
        for (pointer, _) in common
            .drawn_entries()
            .filter(|(it, entry)| nets.accepts(entry) && nets.check(common, *it).is_ok())
        {
            let Shape::Net(net) = common.entity(pointer)?.shape else { continue };
            let signal = net.label.text.to_uppercase();
            for end in net.terminals {
                let found = index.meeting(&Bounds::around([end]).grown(slack));
                if found.is_empty() {
                    self.faults
                        .push(format!("NET {signal} ENDS ON NO PIN AT {}", numbers(end.iter())));
                }
                self.signals
                    .entry(signal.clone())
                    .or_default()
                    .extend(found.into_iter().map(|it| nodes[it]));
            }
        }
        Ok(())
    }

    fn check(&mut self) {
        let mut faults = Vec::new();
        for twins in self.elements.chunk_by(|a, b| a.name.to_uppercase() == b.name.to_uppercase()) {
            faults.extend(
                (twins.len() > 1)
                    .then(|| format!("{} ELEMENTS ARE CALLED {}", twins.len(), twins[0].name)),
            );
        }
        let mut on: BTreeMap<Node, Vec<String>> =
            self.nodes().into_iter().map(|it| (it, Vec::new())).collect();
        for (signal, nodes) in &self.signals {
            nodes.iter().for_each(|node| on.entry(*node).or_default().push(signal.clone()));
            faults.extend((nodes.len() == 1).then(|| format!("NET {signal} HAS ONLY ONE PIN")));
        }
        faults.extend(on.into_iter().filter_map(|(node, signals)| match signals.len() {
            0 => Some(format!("PIN {} IS NOT CONNECTED", self.spell(node))),
            1 => None,
            _ => Some(format!("PIN {} JOINS {}", self.spell(node), listed(&signals))),
        }));
        self.faults.append(&mut faults);
    }
}

pub const CHECK: Function = Function {
    key: "schematic.check",
    major: "SCHEMATIC",
    help: "Lists pins that are not connected or that join two signals, nets with a loose end or only one pin, \
           and logical names that are used twice.",
    example: "ELEMENT/'RESISTOR', 'R1', AT, 0, 0\nSCHEMATIC/CHECK",
    parameters: &[Parameter::word("CHECK")],
    core: |work, _| {
        let Circuit { elements, signals, faults } = Circuit::of(work.common)?;
        faults.iter().try_for_each(|fault| work.say(fault))?;
        let counts = [
            counted(elements.len(), "ELEMENT", "ELEMENTS"),
            counted(signals.len(), "SIGNAL", "SIGNALS"),
        ];
        work.say(format!("{}: {}", counts.join(", "), counted(faults.len(), "FAULT", "FAULTS")))
    },
    ..Function::PLAIN
};

const FILE: Parameter = Parameter::new("file", Kind::OutputFile, "CSV FILE TO WRITE");

fn write(
    work: &mut Work<'_>,
    given: &Given,
    circuit: &Circuit,
    rows: Vec<Vec<String>>,
) -> Result<()> {
    if !circuit.faults.is_empty() {
        work.warn(format!(
            "the schematic has {}; 5.7.7 lists them",
            counted(circuit.faults.len(), "fault", "faults")
        ));
    }
    work.confirm(format!("{} WRITTEN", counted(rows.len() - 1, "ROW", "ROWS")))?;
    work.write_file(&files::typed_path(given.get("file")?), &csv_of(rows)?)
}

pub const NET_LIST: Function = Function {
    key: "schematic.net-list",
    help: "Writes the net list as CSV: a row for each pin of each signal.",
    example: "ELEMENT/'RESISTOR', 'R1', AT, 0, 0\nNET/'LOOP', 'R1.1', 'R1.2'\nSCHEMATIC/NETS, 'out.csv'",
    parameters: &[FILE.after("NETS")],
    core: |work, given| {
        let circuit = Circuit::of(work.common)?;
        let mut rows = vec![["SIGNAL", "ELEMENT", "PIN", "SYMBOL"].map(str::to_owned).to_vec()];
        for (signal, nodes) in &circuit.signals {
            rows.extend(nodes.iter().map(|(element, pin)| {
                let element = &circuit.elements[*element];
                [signal, &element.name, &element.pins[*pin].name, &element.symbol]
                    .map(String::clone)
                    .to_vec()
            }));
        }
        write(work, given, &circuit, rows)
    },
    ..CHECK
};

pub const PARTS_LIST: Function = Function {
    key: "schematic.parts-list",
    help: "Writes the parts list as CSV: a row for each symbol and value, with its count and its logical names.",
    example: "ELEMENT/'RESISTOR', 'R1', AT, 0, 0\nNET/'LOOP', 'R1.1', 'R1.2'\nSCHEMATIC/PARTS, 'out.csv'",
    parameters: &[FILE.after("PARTS")],
    core: |work, given| {
        let (circuit, mut kinds) = (Circuit::of(work.common)?, BTreeMap::<_, Vec<&str>>::new());
        circuit
            .elements
            .iter()
            .for_each(|it| kinds.entry((&it.symbol, &it.value)).or_default().push(&it.name));
        let mut rows =
            vec![["ITEM", "COUNT", "SYMBOL", "VALUE", "ELEMENTS"].map(str::to_owned).to_vec()];
        for (item, ((symbol, value), names)) in (1u64..).zip(kinds) {
            rows.push(vec![
                item.to_string(),
                names.len().to_string(),
                symbol.clone(),
                value.clone(),
                names.join(" "),
            ]);
        }
        write(work, given, &circuit, rows)
    },
    ..CHECK
};
