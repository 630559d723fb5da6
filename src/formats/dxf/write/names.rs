//! Names for layers, line types, blocks and applications that other programs will accept.

use std::collections::HashSet;

use crate::formats::Report;
use crate::text::excerpt;

const LONGEST_NAME: usize = 240;

/// Gives out the names of one table, each once.
#[derive(Default)]
pub struct NameTable {
    taken: HashSet<String>,
    last_number: usize,
}

pub fn legal(name: &str) -> String {
    let is_forbidden = |c: char| c.is_control() || "<>/\\\":;?*|,=`".contains(c);
    let name: String =
        name.chars().take(LONGEST_NAME).map(|c| if is_forbidden(c) { '_' } else { c }).collect();
    if name.trim().is_empty() { "_".to_owned() } else { name }
}

impl NameTable {
    pub fn claim(&mut self, wanted: &str, report: &mut Report) -> String {
        let stem = legal(wanted);
        let name = self.first_free(stem.clone(), |number| format!("{stem}_{number}"));
        if name != wanted {
            report.repaired(
                "names that DXF does not allow, changed",
                format!("{} to {}", excerpt(wanted), excerpt(&name)),
            );
        }
        name
    }

    /// An anonymous block is a star, a letter and a number, and nobody minds which number.
    pub fn claim_block(&mut self, wanted: &str, report: &mut Report) -> String {
        let [b'*', letter @ (b'A'..=b'Z' | b'a'..=b'z'), rest @ ..] = wanted.as_bytes() else {
            return self.claim(wanted, report);
        };
        let numbered = |number| format!("*{}{number}", char::from(*letter));
        let is_regular = !rest.is_empty() && rest.iter().all(u8::is_ascii_digit);
        self.first_free(if is_regular { wanted.to_owned() } else { numbered(0) }, numbered)
    }

    fn first_free(&mut self, mut name: String, numbered: impl Fn(usize) -> String) -> String {
        while !self.taken.insert(name.to_uppercase()) {
            self.last_number += 1;
            name = numbered(self.last_number);
        }
        name
    }
}
