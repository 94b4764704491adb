//! The workbooks that we write.

use std::io::Cursor;

use calamine::{Data, Reader, Xlsx};
use rust_xlsxwriter::{ExcelDateTime, Format, Workbook};

use super::Posed;
use super::workbooks::xlsx;

type Book = Xlsx<Cursor<Vec<u8>>>;

/// The workbook, once `check` has accepted it.
fn written(posed: &Posed, options: &[&str]) -> Book {
    let path = posed.scratch.path("plan.XLSX");
    let ran = posed.run("solve", &[options, &["-o", &path]].concat());
    assert_eq!(ran.code, 0, "{}", ran.err);
    let checked = posed.run("check", &[&path]);
    assert_eq!(checked.code, 0, "{}{}", checked.out, checked.err);
    Xlsx::new(Cursor::new(std::fs::read(path).unwrap())).unwrap()
}

/// Text is in quotes, and a date is its serial number after `@`.
fn rows(book: &mut Book, sheet: &str) -> Vec<String> {
    let shown = |cell: &Data| match cell {
        Data::String(text) => format!("'{text}'"),
        Data::DateTime(moment) => format!("@{}", moment.as_f64()),
        other => other.to_string(),
    };
    let cells = book.worksheet_range(sheet).unwrap();
    cells
        .rows()
        .map(|row| row.iter().map(shown).collect::<Vec<_>>().join(" ").trim_end().to_owned())
        .collect()
}

#[test]
fn text_stays_text() {
    let arcs = "id,from,to,cost,phone\n007,=1+1,0012,$2.50,+4912\n";
    let posed = Posed::new(arcs, "node,supply\n=1+1,2\n0012,-2\n", "");
    let book = &mut written(&posed, &["--annotate"]);
    assert_eq!(book.sheet_names(), ["Plan", "Nodes", "Summary"]);
    assert_eq!(rows(book, "Plan")[1], "'007' '=1+1' '0012' 2.5 '+4912' 2 5 0");
    assert_eq!(book.worksheet_formula("Plan").unwrap().used_cells().count(), 0);
}

/// In a narrower column, a spreadsheet shows `###`.
#[test]
fn a_column_of_money_is_wide_enough() {
    let posed = Posed::new("from,to,cost\nA,B,1234567 CHF\n", "node,supply\nA,1\nB,-1\n", "");
    written(&posed, &["--annotate"]);
    let file = std::fs::File::open(posed.scratch.path("plan.XLSX")).unwrap();
    let mut archive = zip::ZipArchive::new(file).unwrap();
    let sheet =
        std::io::read_to_string(archive.by_name("xl/worksheets/sheet1.xml").unwrap()).unwrap();
    let (_, rest) = sheet.split_once(r#"<col min="3" max="3" width=""#).unwrap();
    let width: f64 = rest.split('"').next().unwrap().parse().unwrap();
    assert!(width >= "1,234,567.00 CHF".len() as f64, "{width}");
}

#[test]
fn a_fraction_is_a_number_with_its_exact_value_beside_it() {
    let arcs = "from,to,cost,gain\nMill,Shop,1/3,0.9\nMill,Inn,1,1\n";
    let posed = Posed::new(arcs, "node,supply\nMill,99\nShop,-5\nInn,-2\n", "--supplies at-most");
    let book = &mut written(&posed, &[]);
    let expected = [
        "'from' 'to' 'cost' 'cost_exact' 'capacity' 'gain' 'flow' 'flow_exact'",
        "'Mill' 'Shop' 0.3333333333333333 '1/3'  0.9 5.555555555555555 '50/9'",
        "'Mill' 'Inn' 1 1  1 2 2",
    ];
    assert_eq!(rows(book, "Flows"), expected);
    assert!(rows(book, "Nodes")[2].ends_with("0.37037037037037035 '10/27'"));
    let summary = rows(book, "Summary");
    assert!(summary[1].starts_with("'read as: a flow with gains"), "{summary:#?}");
    assert!(summary.contains(&"'as a decimal: 3.8518518518518516'".to_owned()), "{summary:#?}");
    assert_eq!(summary.last().unwrap(), "'objective' 3.8518518518518516 '104/27'");
    written(&posed, &["--annotate"]);
}

#[test]
fn a_flow_that_was_changed_beside_its_exact_value_is_refused() {
    let posed = Posed::new("from,to,cost\nMill,Shop,1\n", "node,supply\nMill,1/3\nShop,-1/3\n", "");
    // The first two are as this release and an earlier one write it.
    for (columns, code) in [
        ("flow,flow_exact\nMill,Shop,0.333333333333333,1/3", 0),
        ("flow,flow_approx\nMill,Shop,1/3,0.333333333333333", 0),
        ("flow,flow_exact\nMill,Shop,0.5,1/3", 1),
    ] {
        let plan = posed.scratch.file("plan", xlsx(&[("Flows", &format!("from,to,{columns}"))]));
        assert_eq!(posed.run("check", &[&plan]).code, code, "{columns}");
    }
}

#[test]
fn the_users_numbers_and_dates_stay_what_they_were() {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet();
    sheet.write_row(0, 0, ["from", "to", "cost", "since", "share", "code"]).unwrap();
    sheet.write_row(1, 0, [101.0, 102.0, 2.5]).unwrap();
    let day = ExcelDateTime::from_ymd(2024, 3, 1).unwrap();
    sheet.write_with_format(1, 3, day, &Format::new().set_num_format("dd.mm.yyyy")).unwrap();
    sheet.write(1, 4, 1.0 / 7.0).unwrap().write(1, 5, "42").unwrap();
    let nodes = "node,supply\n101,2\n102,-2\n";
    let posed = Posed::new(book.save_to_buffer().unwrap(), nodes, "");
    let plan = rows(&mut written(&posed, &["--annotate"]), "Plan");
    assert_eq!(plan[1], "101 102 2.5 @45352 0.14285714285714285 '42' 2 5 0");
    assert_eq!(rows(&mut written(&posed, &[]), "Flows")[1], "101 102 2.5  2");

    let arcs = "from,to,cost,since,km,when\n101,102,2.5,2024-03-01,\"1,200.50\",03/01/2024\n";
    let plan = rows(&mut written(&Posed::new(arcs, nodes, ""), &["--annotate"]), "Plan");
    assert_eq!(plan[1], "101 102 2.5 @45352 1200.5 '03/01/2024' 2 5 0");
}

#[test]
fn sensitivity_and_paths_get_sheets() {
    let arcs = "from,to,cost,capacity\nMill,Shop,1,5\nMill,Shop,4,\n";
    let posed = Posed::new(arcs, "node,supply\nMill,5\nShop,-5\n", "");
    let book =
        &mut written(&posed, &["--sensitivity", "--paths", &posed.scratch.path("plan.XLSX")]);
    assert_eq!(book.sheet_names(), ["Flows", "Nodes", "Summary", "Sensitivity", "Paths"]);
    let sensitivity = rows(book, "Sensitivity");
    assert_eq!(sensitivity[1], "'Mill' 'Shop' 1 5 5  4 0");
    assert_eq!(
        sensitivity[4..],
        ["'node' 'supply' 'price_up' 'price_down'", "'Mill' 5 0 0", "'Shop' -5 4 1"]
    );
    assert_eq!(rows(book, "Paths")[1], "'Mill' 'Shop' 5 1 'Mill -> Shop'");
}
