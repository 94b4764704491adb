//! Workbooks, read and written.

use std::io::{Cursor, Write};

use rust_xlsxwriter::{Format, Workbook};
use zip::ZipWriter;
use zip::write::SimpleFileOptions;

use super::Posed;

const LANES: &str = "Spring lanes\n\nFrom,To,Cost,Gain (%)\nMill,Shop,1.1,80%";
const SITES: &str = "Node,Supply\nMill,99\nShop,-8";
const AT_MOST: &str = "--supplies at-most";

/// Each sheet's cells are separated by commas. Those that look like numbers or percentages become those.
pub fn xlsx(sheets: &[(&str, &str)]) -> Vec<u8> {
    let mut book = Workbook::new();
    for (name, text) in sheets {
        let sheet = book.add_worksheet().set_name(*name).unwrap();
        for (row, line) in (0..).zip(text.lines()) {
            for (column, cell) in (1..).zip(line.split(',')) {
                match (cell.trim_end_matches('%').parse::<f64>(), cell.ends_with('%')) {
                    (Ok(number), true) => sheet.write_with_format(
                        row,
                        column,
                        number / 100.0,
                        &Format::new().set_num_format("0%"),
                    ),
                    (Ok(number), false) => sheet.write(row, column, number),
                    _ => sheet.write(row, column, cell),
                }
                .unwrap();
            }
        }
    }
    book.save_to_buffer().unwrap()
}

pub fn zipped(parts: &[(&str, &str)]) -> Vec<u8> {
    let mut archive = ZipWriter::new(Cursor::new(Vec::new()));
    for (name, text) in parts {
        archive.start_file(*name, SimpleFileOptions::default()).unwrap();
        archive.write_all(text.as_bytes()).unwrap();
    }
    archive.finish().unwrap().into_inner()
}

/// The same as an `.ods` file, with each row so many times.
pub fn ods(sheets: &[(&str, &str)], repeats: u32) -> Vec<u8> {
    let cell = |cell: &str| match (cell.trim_end_matches('%').parse::<f64>(), cell.ends_with('%')) {
        (Ok(number), true) => format!(
            r#"<table:table-cell office:value-type="percentage" office:value="{}"/>"#,
            number / 100.0
        ),
        (Ok(number), false) => {
            format!(r#"<table:table-cell office:value-type="float" office:value="{number}"/>"#)
        }
        _ => format!(
            r#"<table:table-cell office:value-type="string"><text:p>{cell}</text:p></table:table-cell>"#
        ),
    };
    let row = |line: &str| {
        let cells: String = line.split(',').map(cell).collect();
        let margin = r#"<table:table-cell table:number-columns-repeated="2"/>"#;
        format!(
            r#"<table:table-row table:number-rows-repeated="{repeats}">{margin}{cells}</table:table-row>"#
        )
    };
    let table = |(name, text): &(&str, &str)| {
        format!(
            r#"<table:table table:name="{name}">{}</table:table>"#,
            text.lines().map(row).collect::<String>()
        )
    };
    let content =
        format!("<office:body>{}</office:body>", sheets.iter().map(table).collect::<String>());
    zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("content.xml", &content),
    ])
}

#[test]
fn the_sheets_are_found_by_their_titles_and_cells_are_what_they_show() {
    let sheets = [("Notes", "Read me"), ("Sites", SITES), ("Lanes", LANES)];
    for book in [xlsx(&sheets), ods(&sheets, 1)] {
        assert_eq!(Posed::new(&book, "", AT_MOST).objective(), "11");
        assert_eq!(Posed::new(&book, "node,supply\nMill,9\nShop,-4\n", AT_MOST).objective(), "5.5");
    }
    let sums = xlsx(&[
        ("A", "from,to,cost\na,b,1.234"),
        ("B", "node,supply\na,0.30000000000000004\nb,-0.3"),
    ]);
    assert_eq!(Posed::new(sums, "", "").objective(), "0.3702");
    let matrix = xlsx(&[("Notes", "Read me"), ("Costs", "Crews\n,Roof,Wall\nAnn,4,1\nBen,,3")]);
    assert_eq!(Posed::new(&matrix, "", "--format matrix").objective(), "7");
    Posed::new(&matrix, "", "").says(2, "give `--format matrix`");
}

#[test]
fn a_doubt_names_the_sheets_and_a_fault_its_row() {
    let dearer = LANES.replace("1.1", "2");
    let book = xlsx(&[("Spring", LANES), ("Autumn", &dearer), ("Sites", SITES), ("Old", SITES)]);
    Posed::new(&book, "", "")
        .says(2, "`Spring`, `Autumn` could be meant; say which with `--sheet`");
    Posed::new(&book, "", "--sheet Autumn").says(2, "say which with `--nodes-sheet`");
    Posed::new(&book, "", "--sheet Winter")
        .says(2, "there is no sheet `Winter`; there are `Spring`");
    assert_eq!(
        Posed::new(&book, "", "--sheet autumn --nodes-sheet Old --supplies at-most").objective(),
        "20"
    );
    let slip = xlsx(&[("Lanes", &LANES.replace("1.1", "l.1"))]);
    Posed::new(slip, "", "").says(2, "line 4: in the sheet `Lanes`, cost `l.1` is not a number");
    Posed::new(&book[..book.len() / 2], "", "").says(2, "cut short or damaged");
    Posed::new(zipped(&[("a.csv", "")]), "", "").says(2, "a zip archive, but no .xlsx");
}

#[test]
fn a_workbook_that_unpacks_beyond_the_limit_is_refused() {
    Posed::new(ods(&[("A", &"1,".repeat(99))], 1_000_000), "", "")
        .says(2, "unpacks to more than 512 MB");
    let book = xlsx(&[("Lanes", LANES)]);
    let directory = book.windows(4).position(|window| window == b"PK\x01\x02").unwrap();
    for (size, cause) in [(1_u32 << 30, "unpacks to more than 512 MB"), (3, "damaged")] {
        let mut book = book.clone();
        book[directory + 24..directory + 28].copy_from_slice(&size.to_le_bytes());
        Posed::new(book, "", "").says(2, cause);
    }
}
