//! Running ddn in a folder of its own, and making and reading DXF with no help from it.

use std::path::{Path, PathBuf};
use std::process::Command;

use serde_json::Value;

pub const DDN: &str = env!("CARGO_BIN_EXE_ddn");
pub const ROOT: &str = env!("CARGO_MANIFEST_DIR");
pub const PLAN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/plan.dxf");

pub struct Folder(tempfile::TempDir);

#[derive(Debug)]
pub struct Ran {
    pub code: Option<i32>,
    pub out: String,
    pub err: String,
}

impl Ran {
    /// Its standard output.
    #[track_caller]
    pub fn succeeds(self) -> String {
        assert_eq!(self.code, Some(0), "{}", self.err);
        self.out
    }

    #[track_caller]
    pub fn fails_with(self, phrase: &str) -> String {
        assert_eq!(self.code, Some(1), "{self:?}");
        assert_has(&self.err, phrase);
        self.err
    }
}

impl Folder {
    pub fn new() -> Self {
        Self(tempfile::tempdir().unwrap())
    }

    fn copy(&self) -> Self {
        let copy = Self::new();
        for name in self.names().iter().filter(|name| self.path(name).is_file()) {
            copy.write(name, self.read(name));
        }
        copy
    }

    pub fn root(&self) -> &Path {
        self.0.path()
    }

    pub fn path(&self, name: &str) -> PathBuf {
        self.root().join(name)
    }

    pub fn write(&self, name: &str, contents: impl AsRef<[u8]>) -> &Self {
        std::fs::write(self.path(name), contents).unwrap();
        self
    }

    pub fn read(&self, name: &str) -> Vec<u8> {
        std::fs::read(self.path(name)).unwrap()
    }

    pub fn names(&self) -> Vec<String> {
        let items = self.root().read_dir().unwrap();
        let mut names: Vec<String> =
            items.map(|item| item.unwrap().file_name().into_string().unwrap()).collect();
        names.sort();
        names
    }

    pub fn command(&self, arguments: &[&str]) -> Command {
        let mut command = Command::new(DDN);
        command
            .args(arguments)
            .current_dir(self.root())
            .env("SOURCE_DATE_EPOCH", "504921600")
            .env("XDG_CONFIG_HOME", self.root())
            .env("TZ", "UTC0");
        command
    }

    /// Every replay is first recorded, in a copy of the folder, and its macro must rebuild its part.
    pub fn ddn(&self, arguments: &[&str]) -> Ran {
        if arguments.first() == Some(&"replay") && !arguments.contains(&"--record") {
            let copy = self.copy();
            let ran = copy.ddn(&[arguments, &["--record", "recorded.grapl"]].concat());
            let recorded = std::fs::read_to_string(copy.path("recorded.grapl")).unwrap_or_default();
            let is_fault =
                |line: &str| line.contains("does not rebuild") || line.contains("stopped:");
            assert!(!ran.err.lines().any(is_fault), "{}\n{recorded}", ran.err);
        }
        let output = self.command(arguments).output().unwrap();
        let text = |bytes| String::from_utf8(bytes).unwrap();
        Ran { code: output.status.code(), out: text(output.stdout), err: text(output.stderr) }
    }

    pub fn run(&self, source: &str, options: &[&str]) -> Ran {
        self.write("test.grapl", source).ddn(&[&["run", "test.grapl"], options].concat())
    }

    /// In `keys`, `|` parts the lines.
    pub fn replay(&self, keys: &str, options: &[&str]) -> Ran {
        self.write("test.keys", keys.replace('|', "\n") + "\n")
            .ddn(&[&["replay", "test.keys"], options].concat())
    }

    #[track_caller]
    pub fn info(&self, name: &str) -> Value {
        serde_json::from_str(&self.ddn(&["info", "--json", name]).succeeds()).unwrap()
    }

    /// The records of an ASCII DXF file.
    pub fn records(&self, name: &str) -> Vec<Record> {
        let text: String = self.read(name).into_iter().map(char::from).collect();
        let lines: Vec<&str> = text.lines().collect();
        let mut records: Vec<Record> = Vec::new();
        for [code, value] in lines.as_chunks().0 {
            match code.trim().parse().unwrap() {
                0 => records.push(Record { name: value.to_string(), groups: Vec::new() }),
                code => records.last_mut().unwrap().groups.push((code, value.to_string())),
            }
        }
        records
    }

    /// The records of its ENTITIES section, but for those of paper space.
    pub fn entities(&self, name: &str) -> Vec<Record> {
        let from_heading =
            self.records(name).into_iter().skip_while(|record| record.text(2) != Some("ENTITIES"));
        from_heading
            .skip(1)
            .take_while(|record| record.name != "ENDSEC")
            .filter(|record| record.text(67).is_none())
            .collect()
    }
}

#[derive(Debug, PartialEq)]
pub struct Record {
    pub name: String,
    pub groups: Vec<(i32, String)>,
}

impl Record {
    pub fn text(&self, code: i32) -> Option<&str> {
        self.groups.iter().find(|(known, _)| *known == code).map(|(_, value)| value.as_str())
    }

    /// A group that is missing counts as 0.
    pub fn numbers(&self, codes: &[i32]) -> Vec<f64> {
        codes
            .iter()
            .map(|code| self.text(*code).map_or(0.0, |value| value.trim().parse().unwrap()))
            .collect()
    }
}

/// DXF from codes and values parted by white space. In a value, `~` stands for a space.
pub fn groups(words: &str) -> String {
    words.split_whitespace().map(|word| word.replace('~', " ") + "\n").collect()
}

pub fn dxf(blocks: &str, entities: &str) -> String {
    groups(&format!(
        "0 SECTION 2 BLOCKS {blocks} 0 ENDSEC 0 SECTION 2 ENTITIES {entities} 0 ENDSEC 0 EOF"
    ))
}

/// The least X, Y and Z, and then the greatest.
pub fn extents(info: &Value) -> Vec<f64> {
    let corner = |name: &str| info["extents"][name].as_array().unwrap().clone();
    corner("min").into_iter().chain(corner("max")).map(|value| value.as_f64().unwrap()).collect()
}

pub fn numbers_in(text: &str) -> Vec<f64> {
    text.split_whitespace().map(|word| word.parse().unwrap()).collect()
}

#[track_caller]
pub fn assert_near(found: &[f64], expected: &[f64]) {
    let is_near = |(a, b): (&f64, &f64)| (a - b).abs() <= 1e-9 * b.abs().max(1.0);
    assert!(
        found.len() == expected.len() && found.iter().zip(expected).all(is_near),
        "{found:?} is not {expected:?}"
    );
}

#[track_caller]
pub fn assert_has(text: &str, phrase: &str) {
    assert!(text.contains(phrase), "no '{phrase}' in:\n{text}");
}

/// The numbers of a line such as `AREA = 12`.
#[track_caller]
pub fn values_of(report: &str, name: &str) -> Vec<f64> {
    let values =
        report.lines().find_map(|line| line.trim().strip_prefix(name)?.strip_prefix(" = "));
    numbers_in(&values.unwrap_or_else(|| panic!("no {name} in:\n{report}")).replace(',', " "))
}
