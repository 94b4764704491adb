//! The forms in which a solution is written.

use std::io::{self, Write};
use std::path::Path;

use clusterflow::formats::{Answer, Document, Report};

use crate::arguments::Solve;
use crate::ending::Ending;
use crate::failure::Failure;

#[derive(Clone)]
pub enum Form {
    /// As the problem came: DIMACS lines, or a table.
    Text,
    Json,
    Table(Report),
    Tabbed(Report),
    Workbook(Vec<Report>),
}

const TABLES: [Ending; 3] = [Ending::Csv, Ending::Tsv, Ending::Xlsx];

impl Form {
    pub fn of_answer(arguments: &Solve) -> Result<Form, Failure> {
        let path = arguments.output.as_deref();
        if arguments.json {
            return Ending::among(path, &[Ending::Json], "`--json` writes JSON")
                .map(|_| Form::Json);
        }
        let (report, ending) = match arguments.annotate {
            true => {
                let forms = "`--annotate` writes .csv, .tsv or .xlsx";
                (Report::Annotated, Ending::among(path, &TABLES, forms)?.or(Some(Ending::Csv)))
            }
            false => {
                let forms =
                    "an answer can be text, .csv, .tsv, .xlsx or .json, and `draw` makes a picture";
                (
                    Report::Flows,
                    Ending::among(path, &[&TABLES[..], &[Ending::Json]].concat(), forms)?,
                )
            }
        };
        Ok(match ending {
            None => Form::Text,
            Some(Ending::Json) => Form::Json,
            Some(Ending::Tsv) => Form::Tabbed(report),
            Some(Ending::Xlsx) => {
                let sensitivity = arguments.sensitivity.then_some(Report::Sensitivity);
                let asked =
                    sensitivity.into_iter().chain(arguments.paths.as_ref().map(|_| Report::Paths));
                Form::Workbook(
                    [report, Report::Nodes, Report::Summary].into_iter().chain(asked).collect(),
                )
            }
            Some(_) => Form::Table(report),
        })
    }

    /// Of a report that has a file of its own.
    pub fn of_report(path: &Path, report: Report) -> Result<Form, Failure> {
        Ok(match Ending::among(Some(path), &TABLES, "a table can be .csv, .tsv or .xlsx")? {
            Some(Ending::Tsv) => Form::Tabbed(report),
            Some(Ending::Xlsx) => Form::Workbook(vec![report]),
            _ => Form::Table(report),
        })
    }

    pub fn is_table(&self, document: &Document) -> bool {
        match self {
            Form::Text => document.is_table(),
            Form::Json => false,
            Form::Table(_) | Form::Tabbed(_) | Form::Workbook(_) => true,
        }
    }

    pub fn write(&self, out: impl Write, answer: &Answer) -> io::Result<()> {
        match self {
            Form::Text => answer.write_text(out),
            Form::Json => answer.write_json(out),
            Form::Table(report) => answer.write_table(out, *report),
            Form::Tabbed(report) => answer.write_tabbed(out, *report),
            Form::Workbook(reports) => answer.write_workbook(out, reports),
        }
    }
}
