//! Every cell of a table is used or spoken of, and the account of the reading says which.

use clusterflow::Options;
use clusterflow::formats::{Document, Format, ReadError, Request};

use super::Posed;
use super::workbooks::{ods, xlsx};

const ARCS: &str = "from,to,cost,capacity\nMill,Depot,1,\nDepot,Shop,2,30\nMill,Shop,9,";
const NODES: &str = "node,supply,demand\nMill,20,\nShop,,20";
const PAIRS: &str = ",Roof,Wall,Door\nAnn,4,,8\nBen,2,6,5\nCy,3,2,1";
const BARE: &str = "4,,8\n2,6,5\n3,2,1";
const TABLEAU: &str = ",North,South,Supply\nKiln,4,,30\nMill,6,3,25\nDemand,35,20,";

/// None of them is in a table already, or is what an empty cell means.
const STRAYS: [&str; 6] = ["77", "0.125", "zebra", "ask the night shift first", "#REF!", "Ref: 12"];

type Cells = Vec<Vec<String>>;

#[derive(Clone, Copy, Debug)]
enum Saving {
    Csv,
    Xlsx,
    Ods,
}

/// The table at some place in a larger sheet, perhaps with an empty row and an empty column through it.
fn laid_out(table: &str, random: &mut fastrand::Rng) -> Cells {
    let mut rows: Cells =
        table.lines().map(|row| row.split(',').map(str::to_owned).collect()).collect();
    if random.u8(..4) == 0 {
        let at = random.usize(1..rows[0].len());
        rows.iter_mut().for_each(|row| row.insert(at, String::new()));
    }
    if random.u8(..4) == 0 {
        rows.insert(random.usize(1..rows.len()), vec![String::new(); rows[0].len()]);
    }
    let (top, left) = (random.usize(..3), random.usize(..3));
    let mut sheet = vec![vec![String::new(); left + rows[0].len() + 2]; top + rows.len() + 2];
    for (row, cells) in sheet[top..].iter_mut().zip(rows) {
        row[left..left + cells.len()].clone_from_slice(&cells);
    }
    sheet
}

/// As far as its last cell goes, as a spreadsheet saves it.
fn text_of(cells: &Cells) -> String {
    let last = cells.iter().filter_map(|row| row.iter().rposition(|cell| !cell.is_empty())).max();
    cells.iter().map(|row| row[..=last.unwrap()].join(",") + "\n").collect()
}

/// A matrix, or arcs and nodes.
fn read(tables: &[Cells], saving: Saving) -> Result<Document, ReadError> {
    let texts: Vec<String> = tables.iter().map(text_of).collect();
    let sheets: Vec<(&str, &str)> =
        ["One", "Two"].into_iter().zip(texts.iter().map(String::as_str)).collect();
    let mut request = Request::default();
    request.files.push("0".into());
    request.posing.hints.format = (tables.len() == 1).then_some(Format::Matrix);
    let files = match saving {
        Saving::Csv => texts.iter().map(|text| text.clone().into_bytes()).collect(),
        Saving::Xlsx => vec![xlsx(&sheets)],
        Saving::Ods => vec![ods(&sheets, 1)],
    };
    request.nodes.extend((files.len() > 1).then(|| "1".into()));
    request.read(&Options::new(), |path| Ok(&files[usize::from(path.ends_with("1"))][..]))
}

fn problem_of(document: &Document) -> String {
    let names: Vec<_> =
        document.network.nodes().map(|(node, _)| document.node_name(node)).collect();
    format!("{names:?} {:?}", document.network)
}

#[test]
fn a_cell_added_anywhere_changes_the_problem_or_is_spoken_of() {
    let mut spoken_of = 0;
    for seed in 0..3000 {
        let random = &mut fastrand::Rng::with_seed(seed);
        let texts = random
            .choice([&[ARCS, NODES][..], &[ARCS, NODES], &[PAIRS], &[BARE], &[TABLEAU]])
            .unwrap();
        let saving = random
            .choice([Saving::Csv, Saving::Csv, Saving::Csv, Saving::Ods, Saving::Xlsx])
            .unwrap();
        let mut tables: Vec<Cells> = texts.iter().map(|text| laid_out(text, random)).collect();
        let before = read(&tables, saving).unwrap_or_else(|error| panic!("{seed}: {error}"));

        let which = random.usize(..tables.len());
        let table = &mut tables[which];
        let (row, column) = (random.usize(..table.len()), random.usize(..table[0].len()));
        if !table[row][column].is_empty() {
            continue;
        }
        let stray = random.choice(STRAYS).unwrap();
        table[row][column] = stray.to_owned();
        let case = format!("seed {seed}, {saving:?}:\n{}", text_of(table));
        let after = match read(&tables, saving) {
            Ok(after) => after,
            Err(error) => {
                assert!(error.to_string().contains("line "), "{case}{error}");
                continue;
            }
        };
        if problem_of(&after) != problem_of(&before) {
            continue;
        }
        let sheet = if matches!(saving, Saving::Csv) { "" } else { ["`One`", "`Two`"][which] };
        let names_it = |warning: &String| warning.contains(stray) && warning.contains(sheet);
        // The corner of a matrix is the title of its names.
        let is_a_title = after.reading().concat().contains(&format!("`{stray}` in the corner"));
        assert!(after.warnings.iter().any(names_it) || is_a_title, "{case}{:#?}", after.warnings);
        spoken_of += 1;
    }
    assert!(spoken_of > 1000, "{spoken_of}");
}

fn reading(book: &[u8], change: impl FnOnce(&mut Request)) -> Vec<String> {
    let mut request = Request::default();
    request.files.push("book".into());
    change(&mut request);
    request.read(&Options::new(), |_| Ok(book)).unwrap().reading()
}

#[test]
fn the_account_has_the_roles_the_totals_and_what_was_left_out() {
    let lanes = "Spring\n\nOrigin,To,Price,Carrier\nMill,Shop,2,Acme\nShop,Mill,NA,\n\nSource: ERP";
    let sites = "Name,Supply,Demand\nMill,9,2\nShop,,7";
    let book = xlsx(&[("Lanes", lanes), ("Sites", sites), ("Notes", "Read me")]);
    let expected = [
        "read as: a flow of greatest total; every supply and demand is met exactly",
        "size: 1 arc, 2 nodes",
        "arcs in `Lanes`: rows 4 to 5; from = `Origin`, to = `To`, cost = `Price`",
        "  left out: row 1 (above the header); column `Carrier`; row 7 (notes); row 5 (closed)",
        "nodes in `Sites`: rows 2 to 3; node = `Name`, supply = `Supply`, demand = `Demand`",
        "left out: sheet `Notes`",
        "total supply: 9; total demand: 9",
    ];
    assert_eq!(reading(&book, |request| request.maximize = true), expected);

    let turned = b",A,B,Demand\nX,4,5,20\nY,6,,30\nSupply,35,20,\n";
    let expected = [
        "read as: a transportation plan of least cost; every supply and demand is met exactly",
        "size: 2 by 2, with 3 allowed pairs",
        "costs: from = the columns `A` … `B`, to = the rows `X` … `Y`; supply = the row `Supply`, demand = the column `Demand`",
        "total supply: 55; total demand: 50",
    ];
    assert_eq!(
        reading(turned, |request| request.posing.hints.format = Some(Format::Matrix)),
        expected
    );
    assert_eq!(reading(b"p min 0 0\n", |_| {}), [""; 0]);
}

#[test]
fn a_guess_is_a_warning_with_its_remedy() {
    let nodes = "node,supply\nA,10\nB,-10\n";
    for (arcs, options, objective, words) in [
        ("from,to,price,toll\nA,B,1,2\n", "", "10", "`price` is read as the cost, and not `toll`"),
        ("from,to,weight (t)\nA,B,1\n", "", "10", "`weight (t)` is read as the cost"),
        ("from,to,weight\nA,B,1\n", "", "10", ""),
        ("from,to,Margin\nA,B,1\nA,B,5\n", "--column cost=Margin", "10", "give `--maximize`"),
        ("from,to,Margin\nA,B,1\nA,B,5\n", "--column cost=Margin --maximize", "50", ""),
        ("from,to,cost (profit)\nA,B,1\n", "", "10", "give `--maximize`"),
        (
            "from,to,cost,capacity\nA,B,1,50%\nA,B,3,20\n",
            "",
            "29",
            "`50%` is read as so many hundredths",
        ),
        ("from,to,cost\nA,nan,1\nnan,B,1\n", "", "20", "`nan` looks like a missing value"),
        ("from,to,cost,,id,capacity\nA,B,1,,A,10\n", "", "10", "`capacity` stands apart with `id`"),
        ("from,to,cost\nA,B,1\nA,Yard,1\n", "", "10", "no arc leaves `Yard` (row 3)"),
        (
            "from,to,cost\nA,B,1\nYard,A,1\n",
            "--undirected",
            "10",
            "only one node is joined to `Yard`",
        ),
        ("from,to,cost\n,,EUR\nA,B,1\n", "", "10", "line 2: `EUR` is taken for a note"),
        ("\"from\",to,\"cost\n(EUR)\"\nA,B,1\n", "", "10", ""),
    ] {
        Posed::new(arcs, nodes, options).gives(objective, words);
    }
    let many: String = (0..25).map(|yard| format!("A,Yard {yard},1\n")).collect();
    Posed::new(format!("from,to,cost\nA,B,1\n{many}"), nodes, "")
        .gives("10", "(row 12) and 15 more");
}

#[test]
fn what_cannot_be_meant_is_refused() {
    for (arcs, nodes, cause) in [
        ("from,to,cost\nA,#N/A,1\n", "", "line 2: the `to` cell `#N/A` is a spreadsheet's error"),
        ("from,to,cost\nErr:502,B,1\n", "", "`Err:502` is a spreadsheet's error"),
        ("from,to,cost,capacity\nA,B,1,#N/A\n", "", "capacity `#N/A` is a spreadsheet's error"),
        ("from,to,cost\nA,B,1\n", "node,supply\n#REF!,0\n", "`#REF!` is a spreadsheet's error"),
        ("from,to,cost\nA,B,2024-03-01\n", "", "but a date or a time"),
        ("from,to,cost\nA,B,TRUE\n", "", "but a truth value"),
        ("from,to,cost\nA,B,1\n\nnode,supply\nA,1\n", "", "line 4: a second table starts here"),
        (
            "Minimize\n obj: x + y\nSubject To\n c1: x + y >= 1\nEnd\n",
            "",
            "LP or MPS format, which is not read",
        ),
        ("/* lp_solve */\nmax: 3x + 2y;\nc1: x + y <= 4;\n", "", "LP or MPS format"),
        ("NAME test\nROWS\n N  COST\nCOLUMNS\n x COST 1\nENDATA\n", "", "LP or MPS format"),
    ] {
        Posed::new(arcs, nodes, "").says(2, cause);
    }
    Posed::new("from,to,cost\n#1,#2 dock,1\n", "node,supply\n#1,1\n#2 dock,-1\n", "")
        .gives("1", "");
    let scratch = super::Scratch::new();
    let ran = super::run(&["solve", &scratch.file("model.LP", "x + y >= 1;\n")], "");
    assert!(ran.code == 2 && ran.err.contains("which is not read; these are"), "{}", ran.err);
}
