//! Matrices of costs, and the transportation table.

use serde_json::json;

use super::Posed;

const MATRIX: &str = "--format matrix";
const NAMED: &str = ",Roof,Wall,Door\nAnn,4,1.5,\nBen,2,0.25,5\nCy,3,2,2\n";

#[test]
fn every_saving_of_a_matrix_gives_the_same_pairs() {
    type Saving = fn(&str) -> String;
    let savings: [Saving; 13] = [
        |text| text.to_owned(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")),
        |text| text.replace(',', ";").replace('.', ","),
        |text| text.replace(',', "\t"),
        |text| format!("Crews, by job\nMade on Monday, 3 May\nWeek,12\n\n{text}"),
        |text| format!("Crews,,,\n,,,\n{}", text.replace('\n', "\n,,,\n")),
        |text| text.lines().map(|line| format!(",,{line},\n")).collect(),
        |text| format!("Crew{text}"),
        |text| text.replace(",\n", ",NA\n").replace(',', "  "),
        |text| text.replace(",\n", ",inf\n").replace(',', " ").replace('.', ","),
        |text| text.replace(",\n", "\n"),
        |text| text.replace(",1.5", ",$1.50").replace(",2,2", ", \"2\" ,$2"),
        |text| {
            text.replace("Door", "Door,Total")
                .replace("5,\n", "5,,5.5\n")
                .replace(",5\n", ",5,7\n")
                .replace("2,2\n", "2,2,7\n")
        },
    ];
    for saving in savings {
        let ran = Posed::new(saving(NAMED), "", MATRIX).run("solve", &[]);
        let pairs = "from,to,cost,flow\nAnn,Wall,1.5,1\nBen,Roof,2,1\nCy,Door,2,1\n";
        assert_eq!(ran.out, pairs, "{}{}", saving(NAMED), ran.err);
    }
}

#[test]
fn names_are_told_from_costs() {
    let unnamed = ["row 1", "row 2", "column 1", "column 2"];
    for (matrix, names, objective) in [
        ("5,1\n2,7\n", unnamed, "3"),
        ("Costs for week 12\n5 1\n2 7\n", unnamed, "3"),
        ("# saved by numpy\n5.0e+00 1.0e+00\n2.0e+00 inf\n", unnamed, "3"),
        (",1.5\n2.5,7\n", unnamed, "4"),
        ("Ann,5,1\nBen,2,7\n", ["Ann", "Ben", "column 1", "column 2"], "3"),
        ("Roof,Wall\n5,1\n2,7\n", ["row 1", "row 2", "Roof", "Wall"], "3"),
        (",0,1\n0,5,1\n1,2,7\n", ["0", "1", "0", "1"], "3"),
        ("worker,10,20\nAnn,5,1\nBen,2,7\n", ["Ann", "Ben", "10", "20"], "3"),
        ("\"V1\" \"V2\"\n\"1\" 5 1\n\"2\" 2 7\n", ["1", "2", "V1", "V2"], "3"),
        (",Oslo,Rome\nOslo,,1\nRome,2,\n", ["Oslo", "Rome", "Oslo", "Rome"], "3"),
    ] {
        let posed = Posed::new(matrix, "", MATRIX);
        assert_eq!(posed.objective(), objective, "{matrix}");
        assert_eq!(posed.run("solve", &["--json"]).json()["nodes"], json!(names), "{matrix}");
    }
    Posed::new(",7,4\n9,5,1\n3,2,7\n", "", MATRIX)
        .says(0, "the first row and column are read as names");
    Posed::new("0,1,2\n4,5,1\n3,2,7\n1,1,1\n", "", MATRIX).says(0, "this row is read as costs");
}

#[test]
fn supplies_and_demands_make_a_transportation_problem() {
    let table = ",North,South,Supply\nKiln,4,,30\nMill,6,3,25\nDemand,35,10\n";
    assert_eq!(Posed::new(table, "", "--format matrix --supplies at-most").objective(), "180");
    Posed::new(table, "", MATRIX).says(3, "supply exceeds demand by 10");
    let nodes = "node,supply,demand\nOslo,3,1\nRome,1,3\n";
    assert_eq!(Posed::new(",Oslo,Rome\nOslo,0,5\nRome,4,0\n", nodes, MATRIX).objective(), "10");
    let nodes = "node,supply\na,2\nx,-1\ny,-1\n";
    let calipers = Posed::new(",x,y\na,3,Inf\n", nodes, "--format matrix --supplies max-flow");
    assert_eq!(calipers.objective(), "3");
    calipers.says(0, "`y` has no usable arc");
}

#[test]
fn a_fault_is_named_with_its_remedy() {
    let crowded = ",x,y\nAnn,1,\nBen,2,\n";
    Posed::new(crowded, "", MATRIX).says(3, "`--partial` matches as many");
    assert_eq!(Posed::new(crowded, "", "--format matrix --partial").objective(), "1");
    let dimacs = Posed::new("p min 2 9\na 1 2 0 1 1\na 1 2 0 1 1\n", "", "").run("solve", &[]);
    assert!(dimacs.code == 2 && !dimacs.err.contains("matrix"), "{}", dimacs.err);
    for (matrix, options, cause) in [
        (NAMED, "", "give `--format matrix`"),
        ("1 2 3\n4 5 6\n", "", "give `--format matrix`"),
        (",x,y\nAnn,1,2o\nBen,2,3\n", MATRIX, "line 2: the cost under `y`, `2o`, is not a number"),
        ("1 2 3\n4 5\n", MATRIX, "line 2: it has 2 fields, and others have 3"),
        (",x,y\nAnn,1,2\nAnn,2,3\n", MATRIX, "line 3: two rows are called `Ann`"),
        (",x,Supply\nAnn,1,2\n", MATRIX, "no row called `Demand`"),
        (",x,Supply\nAnn,1,\nDemand,2,\n", MATRIX, "line 2: the supply of `Ann` is empty"),
        (";x;y\nAnn;1,250;2\n", MATRIX, "`--decimal point`"),
        (NAMED, "--format matrix --supplies at-most", "this matrix has no supplies"),
        (",x,y\nAnn,-,1\n", MATRIX, "line 2: `-` is not a cost"),
        (",x,y\nCrew A,1,ok\nCrew B,2,-\n", MATRIX, "line 2: `ok` is not a cost"),
        ("", MATRIX, "no row has only costs"),
    ] {
        Posed::new(matrix, "", options).says(2, cause);
    }
}

#[test]
fn the_matrix_solver_makes_the_guess_unless_a_rule_is_named() {
    let table = ",North,South,Supply\nKiln,4,1/3,30\nMill,6,3,25\nDemand,35,20,\n";
    for (text, guess, objective) in
        [(NAMED, "augmenting-paths", "5.5"), (table, "cheapest-pairs", "590/3")]
    {
        let posed = Posed::new(text, "", MATRIX);
        let [answer, named] = [&["--json"][..], &["--json", "--rule", "block"]]
            .map(|more| posed.run("solve", more).json());
        assert_eq!(
            [&answer["guess"], &answer["objective"], &answer["pivots"]],
            [&json!(guess), &json!(objective), &json!(0)]
        );
        assert_eq!(
            [&named["guess"], &named["objective"]],
            [&json!("paths-to-demand"), &json!(objective)]
        );
        assert!(answer["basis"].is_object());
    }
}
