//! The forms in which a solution is written.

use std::io::{self, Write};
use std::path::Path;

use clusterflow::Solution;
use clusterflow::formats::{self, Document, Report};

#[derive(Clone, Copy)]
pub enum Form {
    /// As the problem came: DIMACS lines, or a table.
    Text,
    Json,
    Table(Report),
    Workbook(&'static [Report]),
}

fn is_workbook(path: Option<&Path>) -> bool {
    path.and_then(Path::extension).is_some_and(|end| end.eq_ignore_ascii_case("xlsx"))
}

impl Form {
    pub fn of_answer(path: Option<&Path>, json: bool, annotate: bool) -> Form {
        match (is_workbook(path), annotate) {
            _ if json => Form::Json,
            (true, true) => Form::Workbook(&[Report::Annotated, Report::Nodes, Report::Summary]),
            (true, false) => Form::Workbook(&[Report::Flows, Report::Nodes, Report::Summary]),
            (false, true) => Form::Table(Report::Annotated),
            (false, false) => Form::Text,
        }
    }

    pub fn of_nodes(path: Option<&Path>) -> Form {
        if is_workbook(path) {
            Form::Workbook(&[Report::Nodes])
        } else {
            Form::Table(Report::Nodes)
        }
    }

    pub fn is_table(self, document: &Document) -> bool {
        match self {
            Form::Text => document.is_table(),
            Form::Json => false,
            Form::Table(_) | Form::Workbook(_) => true,
        }
    }

    pub fn write(
        self,
        out: impl Write,
        document: &Document,
        solution: &Solution,
    ) -> io::Result<()> {
        match self {
            Form::Text => formats::write_text(out, document, solution),
            Form::Json => formats::write_json(out, document, solution),
            Form::Table(report) => formats::write_table(out, document, solution, report),
            Form::Workbook(reports) => formats::write_workbook(out, document, solution, reports),
        }
    }
}
