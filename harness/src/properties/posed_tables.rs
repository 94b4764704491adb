//! Tables of every kind of problem, matrices and workbooks: no bytes cause a panic, and every answer is read back.

use std::io::{Cursor, Write};

use clusterflow::formats::{self, Asked, Document, Format, Posing, Report};
use clusterflow::{Error, NodeId, Options, Supplies};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::readers::{accepts, is_clear};

const KINDS: [Option<Asked>; 5] =
    [None, Some(Asked::MaxFlow), Some(Asked::ShortestPaths), Some(Asked::Assignment), None];

/// The first byte chooses the kind of problem, and the second what the rest is: text, or the rows of a workbook. Any
/// table of nodes follows a line `=`. Returns whether it was solved.
pub fn posed_tables_survive(bytes: &[u8]) -> bool {
    let [kind, form, rest @ ..] = bytes else { return false };
    let split = rest.windows(3).position(|window| window == b"\n=\n");
    let (table, nodes) = split.map_or((rest, None), |at| (&rest[..at], Some(&rest[at + 3..])));
    let file = match form % 4 {
        2 => xlsx(table),
        3 => ods(table),
        _ => table.to_vec(),
    };
    let mut posing = Posing::default();
    posing.problem = KINDS[usize::from(kind % 5)];
    posing.hints.format = (kind % 5 == 4).then_some(Format::Matrix);
    posing.supplies =
        [Supplies::Exact, Supplies::AtMost, Supplies::MaxFlow][usize::from(kind / 5 % 3)];
    (posing.undirected, posing.has_nodes_file, posing.keeps_cells) =
        (form % 4 == 1, nodes.is_some(), true);
    let read =
        formats::read_problem_as(&file[..], &posing, &Options::new()).and_then(|mut document| {
            nodes.iter().try_for_each(|nodes| document.read_supplies(*nodes))?;
            with_terminals(document, posing.problem)
        });
    read.and_then(|document| is_read_back(&document)).inspect_err(is_clear).is_ok()
}

fn with_terminals(mut document: Document, asked: Option<Asked>) -> Result<Document, Error> {
    let [first, second, third] =
        [0, 1, 2].map(|node| document.node_name(NodeId::new(node)).into_owned());
    match asked {
        Some(Asked::MaxFlow) if document.network.node_count() > 3 => {
            document.set_terminals(&[first, second], &[third])?
        }
        Some(Asked::MaxFlow) => document.set_terminals(&[first], &[second])?,
        Some(Asked::ShortestPaths) => document.set_source(&first)?,
        _ => {}
    }
    Ok(document)
}

fn is_read_back(document: &Document) -> Result<(), Error> {
    for line in document.warnings.iter().chain(&document.reading()) {
        assert!(line.len() < 8000 && !line.contains(char::is_control), "{line:?}");
    }
    let network = &document.network;
    // Written without exponents, a number can be longer than the reader allows.
    let has_exponents = format!("{network:?}").len() > 20_000;
    if has_exponents || !document.is_table() {
        return Ok(());
    }
    let solution = document.problem()?.solve(&Options::new())?;
    let mut json = Vec::new();
    formats::write_json(&mut json, document, &solution)?;
    accepts(&json, document);
    for report in [Report::Flows, Report::Annotated, Report::Nodes] {
        let mut table = Vec::new();
        formats::write_table(&mut table, document, &solution, report)?;
        // Names that are written alike are told apart by their order alone.
        let is_plain = !table.iter().any(|byte| b"'\\".contains(byte));
        if solution.outcome.objective().is_some() && report == Report::Flows && is_plain {
            accepts(&table, document);
        }
    }
    formats::draw_flow(std::io::sink(), document, &solution)
}

fn zipped(parts: &[(&str, &[&[u8]])]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    let stored = SimpleFileOptions::default().compression_method(zip::CompressionMethod::Stored);
    for (name, pieces) in parts {
        archive.start_file(*name, stored).expect("memory takes every write");
        archive.write_all(&pieces.concat()).expect("memory takes every write");
    }
    archive.finish().expect("memory takes every write").into_inner()
}

fn xlsx(rows: &[u8]) -> Vec<u8> {
    let relation = |kind: &str, target: &str| {
        let kind =
            format!("http://schemas.openxmlformats.org/officeDocument/2006/relationships/{kind}");
        format!(
            r#"<Relationships><Relationship Id="a" Type="{kind}" Target="{target}"/></Relationships>"#
        )
    };
    zipped(&[
        ("_rels/.rels", &[relation("officeDocument", "xl/workbook.xml").as_bytes()]),
        (
            "xl/workbook.xml",
            &[br#"<workbook xmlns:r="r"><sheets><sheet name="A" r:id="a"/></sheets></workbook>"#],
        ),
        ("xl/_rels/workbook.xml.rels", &[relation("worksheet", "worksheets/a.xml").as_bytes()]),
        ("xl/worksheets/a.xml", &[b"<worksheet><sheetData>", rows, b"</sheetData></worksheet>"]),
    ])
}

fn ods(rows: &[u8]) -> Vec<u8> {
    zipped(&[
        ("mimetype", &[b"application/vnd.oasis.opendocument.spreadsheet"]),
        ("META-INF/manifest.xml", &[b"<manifest:manifest/>"]),
        (
            "content.xml",
            &[
                br#"<office:body><table:table table:name="A">"#,
                rows,
                b"</table:table></office:body>",
            ],
        ),
    ])
}
