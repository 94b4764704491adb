//! What only a workbook can hide: merged cells, hidden rows and sheets, formats and formulas.

use rust_xlsxwriter::{Format, Formula, Workbook, Worksheet};

use super::Posed;
use super::workbooks::{xlsx, zipped};

const NODES: &str = "node,supply\nA,10\nB,-10\n";
const TITLES: [&str; 4] = ["from", "to", "cost", "capacity"];

/// Three lanes from A to B that cost 1, 2 and 3, of which the first takes 4.
fn lanes(change: impl FnOnce(&mut Worksheet)) -> Posed {
    let mut book = Workbook::new();
    let sheet = book.add_worksheet().set_name("Lanes").unwrap();
    sheet.write_row(0, 0, TITLES).unwrap();
    for row in 1..=3 {
        sheet.write_row(row, 0, ["A", "B"]).unwrap().write(row, 2, row).unwrap();
    }
    change(sheet.write(1, 3, 4).unwrap());
    Posed::new(book.save_to_buffer().unwrap(), NODES, "")
}

/// The same as `.ods`, with the attributes of the first lane's row and of its capacity, and the program that saved it.
fn ods_lanes(row: &str, capacity: &str, generator: &str) -> Posed {
    let text = |text| {
        format!(
            r#"<table:table-cell office:value-type="string"><text:p>{text}</text:p></table:table-cell>"#
        )
    };
    let lane =
        |cost| format!(r#"{}{}<table:table-cell office:value="{cost}"/>"#, text("A"), text("B"));
    let rows = [
        ("", TITLES.map(text).concat()),
        (row, format!("{}<table:table-cell {capacity}/>", lane(1))),
        ("", lane(2) + "<table:covered-table-cell/>"),
        ("", lane(3)),
    ];
    let rows = rows.map(|(attributes, cells)| {
        format!("<table:table-row {attributes}>{cells}</table:table-row>")
    });
    let content = format!(
        r#"<office:body><table:table table:name="Lanes">{}</table:table></office:body>"#,
        rows.concat()
    );
    let book = zipped(&[
        ("mimetype", "application/vnd.oasis.opendocument.spreadsheet"),
        ("META-INF/manifest.xml", "<manifest:manifest/>"),
        ("meta.xml", &format!("<meta:generator>{generator}</meta:generator>")),
        ("content.xml", &content),
    ]);
    Posed::new(book, NODES, "")
}

#[test]
fn a_merged_value_is_for_each_row() {
    let words = "in the sheet `Lanes`, row 2: the cells D2:D3 are merged";
    let merged = lanes(|sheet| {
        sheet.merge_range(1, 3, 2, 3, "", &Format::new()).unwrap().write(1, 3, 4).unwrap();
    });
    merged.gives("18", words);
    assert_eq!(merged.objective(), "18");
    ods_lanes("", r#"office:value="4" table:number-rows-spanned="2""#, "").gives("18", words);
}

#[test]
fn what_is_hidden_counts_and_what_is_unread_is_named() {
    lanes(|_| {}).gives("16", "");
    lanes(|sheet| _ = sheet.set_row_hidden(1).unwrap().set_row_hidden(9))
        .gives("16", "counts: row 2;");
    lanes(|sheet| _ = sheet.set_column_hidden(3)).gives("16", "counts: column D;");
    ods_lanes(r#"table:visibility="filter""#, r#"office:value="4""#, "")
        .gives("16", "counts: row 2;");

    let mut book = Workbook::new();
    for (name, is_hidden) in [("Road", false), ("Rail", true)] {
        let sheet = book.add_worksheet().set_name(name).unwrap().set_hidden(is_hidden);
        sheet.write_row(0, 0, TITLES).unwrap().write_row(1, 0, ["A", "B", "1"]).unwrap();
    }
    let words = "sheet `Rail` (hidden), though the titles are those of arcs";
    Posed::new(book.save_to_buffer().unwrap(), NODES, "").gives("10", words);
    let book = xlsx(&[("Lanes", "from,to,cost\nA,B,1"), ("Sites", NODES)]);
    Posed::new(book, NODES, "").gives("10", "sheet `Sites`, though the titles are those of nodes");
}

#[test]
fn only_a_format_that_shows_hundredths_is_a_percentage() {
    for (value, format) in [
        (0.5, "0.0%"),
        (0.5, "[<1]0%;0"),
        (50.0, "[<1]0%;0"),
        (50.0, "0.0_%"),
        (50.0, "0*%"),
        (50.0, "[$%-409]0"),
        (50.0, "0\"%\""),
        (50.0, "0;0%"),
    ] {
        let posed = lanes(|sheet| {
            sheet.write(0, 3, "cost (%)").unwrap().write(0, 2, "lower").unwrap();
            for row in 1..=3 {
                sheet
                    .write_with_format(row, 3, value, &Format::new().set_num_format(format))
                    .unwrap();
            }
        });
        println!("{format}");
        posed.gives("5", "");
    }
}

/// The writer of these `.xlsx` files computes nothing, and asks for that to be done when they are opened.
#[test]
fn a_formula_counts_only_if_it_was_computed() {
    let never = "is a formula with no value, since it was never computed";
    let with_formulas = |capacity: Formula, cost: Formula| {
        lanes(|sheet| _ = sheet.write(1, 3, capacity).unwrap().write(2, 2, cost))
    };
    let computed = |formula, value| Formula::new(formula).set_result(value);
    with_formulas(Formula::new("=9-5"), Formula::new("=3-1")).says(2, never);
    with_formulas(computed("=9-5", "4"), computed("=3-1", "2")).gives("16", "");
    with_formulas(computed("=9-9", "0"), computed("=3-1", "2"))
        .gives("20", "the 0 that it stores: cell D2");
    with_formulas(Formula::new("=(C2+1)*2"), computed("=3-1", "2")).says(2, never);

    let saved = "LibreOffice/24.2";
    ods_lanes("", r#"table:formula="of:=9-5""#, "ODFPY").says(2, never);
    ods_lanes("", r#"table:formula="of:=9-5" office:value="0""#, "ODFPY").says(2, never);
    ods_lanes("", r#"table:formula="of:=9-5" office:value="4""#, "ODFPY").gives("16", "");
    ods_lanes("", r#"table:formula="of:=9-9" office:value="0""#, saved)
        .gives("20", "the 0 that it stores");
    ods_lanes("", r#"table:formula="of:=[.C2]*4" office:value="0""#, saved).says(2, never);
    ods_lanes("", r#"table:formula="of:=&quot;&quot;""#, saved).gives("10", "");
    ods_lanes("", r#"table:formula="of:=TRUE()" office:value="1""#, saved).says(2, "a truth value");
}

#[test]
fn every_warning_about_a_workbook_names_a_sheet() {
    let lanes =
        "Spring\nfrom,to,price,capacity (t),gain,note\nA,B,1,,95\na,B,1\nA,nan,1\nA,B,NA\nTotal";
    for sites in ["node,supply (kg)\nA,5\nB,-1\nC,2\nD,0\na,", "node,supply\nA,5"] {
        let book = xlsx(&[("Lanes", lanes), ("Sites", sites)]);
        let warnings = Posed::new(book, "", "--supplies at-most").warnings();
        let names_one =
            |warning: &String| warning.contains("`Lanes`") || warning.contains("`Sites`");
        assert!(warnings.len() >= 10 && warnings.iter().all(names_one), "{warnings:#?}");
    }
}

#[test]
fn a_workbook_with_no_nodes_is_told_where_they_may_be() {
    let book = xlsx(&[("Lanes", "from,to,cost\nA,B,1")]);
    Posed::new(book, "", "").gives("0", "there is no `--nodes` file, and no sheet");
}
