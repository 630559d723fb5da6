//! Toolpaths as they are listed, and the CL print.

use super::Program;
use crate::entity::nc::{Toolpath, Totals};
use crate::geometry::Bounds;
use crate::text::{counted, printable};

/// One of its lines, with the number of that.
pub fn line(toolpath: &Toolpath, number: usize) -> String {
    format!("{number:6}  {}", printable(&toolpath.statements[number - 1].to_string()))
}

pub fn summary(Totals { cut, rapid, minutes, hits }: Totals) -> String {
    let seconds = (minutes * 60.0).round() as u64;
    let hits = if hits > 0 { format!(", {}", counted(hits, "HIT", "HITS")) } else { String::new() };
    format!(
        "CUT {cut:.3}, RAPID {rapid:.3}{hits}, TIME {}:{:02}:{:02}",
        seconds / 3600,
        seconds / 60 % 60,
        seconds % 60
    )
}

impl Program {
    pub fn totals(&self) -> Totals {
        self.operations.iter().map(|it| it.toolpath.totals()).fold(Totals::default(), |sum, own| {
            Totals {
                cut: sum.cut + own.cut,
                rapid: sum.rapid + own.rapid,
                minutes: sum.minutes + own.minutes,
                hits: sum.hits + own.hits,
            }
        })
    }

    pub fn cl_print(&self) -> Vec<String> {
        let mut lines = vec![format!(
            "CL PRINT OF {}, IN {}",
            printable(&self.name),
            self.units.name().to_uppercase()
        )];
        for operation in &self.operations {
            let toolpath = &operation.toolpath;
            let tool = toolpath
                .tool
                .as_ref()
                .map(|tool| format!(": {}", tool.summary()))
                .unwrap_or_default();
            lines.extend([String::new(), format!("TOOLPATH {}{tool}", operation.label)]);
            lines.extend((1..=toolpath.statements.len()).map(|number| line(toolpath, number)));
            let Bounds { min, max } = Bounds::around(toolpath.poses().map(|pose| pose.point));
            let range = |axis: usize| {
                format!("{} {:.3} TO {:.3}", ["X", "Y", "Z"][axis], min[axis], max[axis])
            };
            lines.extend([
                format!("GOTO POINTS: {}", [0, 1, 2].map(range).join(", ")),
                summary(toolpath.totals()),
            ]);
        }
        lines.extend([String::new(), format!("IN ALL: {}", summary(self.totals()))]);
        lines
    }
}
