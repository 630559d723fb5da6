//! Tests that walk the whole function table, so that no function can be left out of them.

mod bezier;
mod closed_forms;
mod coverage;
mod edits;
mod every_function;
mod hidden;
mod intersections;
mod language;
mod placed;
mod random_walk;
mod reference;
mod replies;
mod surfaces;
mod wild_reals;
mod written;

use std::path::Path;
use std::rc::Rc;

use crate::common::Common;
use crate::device::Grid;
use crate::function::Dispatcher;
use crate::session::{Session, Settings, Start, Workspace, keystrokes};
use crate::tape3::PartId;

const PLAN: &str = concat!(env!("CARGO_MANIFEST_DIR"), "/tests/fixtures/plan.dxf");
const JOURNAL: &str = "recorded.grapl";

/// A session on an empty part, whose part file is in `folder`.
struct Bench {
    session: Session,
    /// Holds the macro that records the session.
    journal: tempfile::TempDir,
}

impl Bench {
    fn new(folder: &Path) -> Self {
        let id = PartId { name: "TEST".to_owned(), sheet: 1 };
        let journal = tempfile::tempdir().unwrap();
        let screen = Grid { columns: 120, rows: 40, cell_aspect: 2.0 };
        let settings = Settings {
            journal: Some(journal.path().join(JOURNAL)),
            ..Settings::unattended(screen, Start::NamedPart)
        };
        let workspace = Workspace::new(id, &folder.join("parts.tape3"));
        Self {
            session: Session::new(workspace, Rc::new(Dispatcher::new(super::TABLE)), settings)
                .unwrap(),
            journal,
        }
    }

    /// Ends the recording, and checks that its macro and the part's own both make the part.
    #[track_caller]
    fn check_macros(&mut self) {
        self.session.stop_journal();
        let recorded = std::fs::read_to_string(self.journal.path().join(JOURNAL)).unwrap();
        let warnings = self.session.take_warnings();
        let faults: Vec<_> = warnings.iter().filter(|it| it.contains("record")).collect();
        assert!(faults.iter().all(|it| it.contains("not the part")), "{faults:?}\n{recorded}");
        written::check(&self.part());
    }

    /// Returns why the line was refused, if it was.
    fn try_line(&mut self, line: &str) -> Option<String> {
        keystrokes::parse_line(line).unwrap().into_iter().find_map(|event| self.session.feed(event))
    }

    #[track_caller]
    fn line(&mut self, line: &str) {
        assert_eq!(self.try_line(line), None, "{line}");
    }

    fn part(&self) -> Common {
        self.session.station().workspace.common.clone()
    }
}
