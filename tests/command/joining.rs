//! Several tables as one problem, and what the nodes and the options may ask of an assignment.

use clusterflow::formats;

use super::workbooks::{ods, xlsx};
use super::{Posed, run};

const DEPOT: &str = "from,to,cost\nMill,Depot,1\nDepot,Shop,2\nMill,Shop,7\n";

/// With one more file after this option.
fn with(mut posed: Posed, option: &str, content: impl AsRef<[u8]>) -> Posed {
    let path = posed.scratch.file(&format!("more{}", posed.arguments.len()), content);
    posed.arguments.extend([option.to_owned(), path]);
    posed
}

#[test]
fn sheets_are_joined_whatever_their_columns() {
    let sheets = [
        ("In", "Plant,Depot,Rate\nMill,Hub,1.5"),
        ("Out", "Customer,Depot,cost,Trucks,gain (%)\nShop,Hub,2,30,50"),
        ("Plants", "Plant,Capacity\nMill,50"),
        ("Customers", "Customer,Demand\nShop,10"),
    ];
    let options = "--sheet In --sheet Out --nodes-sheet Plants --nodes-sheet Customers --supplies at-most \
        --column from=Plant --column from=Depot --column to=Depot --column to=Customer --column cost=Rate \
        --column capacity=Trucks --column node=Plant --column node=Customer --column supply=Capacity";
    for book in [xlsx(&sheets), ods(&sheets, 1)] {
        let posed = Posed::new(&book, "", options);
        assert_eq!(posed.objective(), "70");
        posed.gives("70", "");
        Posed::new(&book, "", &format!("{options} --column lower=Least"))
            .says(2, "no table has a column `Least`");
    }
    let narrow = xlsx(&[("Road", "from,to,cost\na,b,1"), ("Rail", "\nfrom,to,cost,cap\nb,c,1,2")]);
    Posed::new(narrow, "node,supply\na,3\nc,-3\n", "--sheet Road --sheet Rail")
        .says(3, "row 3 of `Rail` (b -> c)");
}

#[test]
fn files_are_joined_and_annotated_in_the_first_ones_terms() {
    let road = "From;To;Cost;Gain (%);Note\nMill;Shop;2,5;50;old\n";
    let rail = "capacity,gain,weight,cost,to,from\n4,0.75,9,1.25,Shop,Mill\n";
    let posed = Posed::new(road, "node,supply\nMill,99\nShop,-8\n", "--supplies at-most");
    let posed = with(posed, "--arcs", rail);
    assert_eq!(posed.objective(), "30");
    let plan = posed.run("solve", &["--annotate"]).out;
    let starts = [
        "from;to;cost;gain;Note;capacity;input weight;table;flow",
        "Mill;Shop;2,5;0,5;old;;;",
        "Mill;Shop;1,25;0,75;;4;9;",
    ];
    assert!(plan.lines().zip(starts).all(|(line, start)| line.starts_with(start)), "{plan}");
    assert_eq!([posed.run("compare", &[]).code, posed.run("draw", &[]).code], [0, 0]);

    let more = posed.arguments.last().unwrap();
    assert!(posed.run("solve", &["-o", more]).err.contains("would replace"));
    assert!(posed.run("solve", &["--arcs", more]).err.contains("given twice"));
    with(Posed::new("from,to,cost\na,b,$1\n", "", ""), "--arcs", "from,to,cost\na,b,€1\n")
        .says(2, "another currency");
    with(Posed::new(",x\na,1\n", "", "--format matrix"), "--arcs", DEPOT)
        .says(2, "only lists of arcs can be joined");
}

#[test]
fn a_node_on_two_tables_keeps_what_each_says() {
    let both =
        |first, second| with(Posed::new(DEPOT, first, "--supplies at-most"), "--nodes", second);
    both("node,supply,demand\nMill,9,0\nShop,2,0\n", "name,demand\nShop,8\n").gives("18", "");
    both("node,supply\nMill,9\nShop,-8\n", "node,capacity\nDepot,5\n").gives("36", "");
    both("node,supply\nMill,9\nShop,-8\n", "node,demand\nShop,8\n").gives("24", "it counts once");
    let conflict = both("node,supply\nMill,9\nShop,-8\n", "node,supply\n\n\nMill,7\n");
    conflict.says(2, "line 4: `Mill` has the supply 7 here, but 9 in row 2 of `");

    let book = xlsx(&[("Lanes", DEPOT), ("Plants", "node,supply\nMill,8")]);
    Posed::new(&book, "node,demand\nShop,8\n", "--nodes-sheet Plants").gives("24", "");
    let book = xlsx(&[("Lanes", DEPOT), ("Sites", "node,supply\nMill,8\nShop,-8")]);
    with(Posed::new(&book, "", ""), "--nodes", &book).gives("24", "");
}

#[test]
fn a_second_reading_of_supplies_changes_those_that_it_lists() {
    let mut document = formats::read_problem(DEPOT.as_bytes()).unwrap();
    document
        .read_supplies("node,supply,demand,capacity\nMill,8,,\nDepot,1,1,2\nShop,,8,\n".as_bytes())
        .unwrap();
    document.read_supplies("node,supply\nMill,5\nDepot,3\n".as_bytes()).unwrap();
    let solution = document.problem().unwrap().solve(&Default::default()).unwrap();
    assert_eq!(solution.outcome.objective(), Some(&21.into()));
    assert_eq!(document.reading().last().unwrap(), "total supply: 8; total demand: 8");
}

#[test]
fn an_assignment_takes_capacities_and_a_cost_limit() {
    let (matrix, list) =
        (",Ann,Bo\nj1,1,6\nj2,2,9\nj3,3,4\n", "from,to,cost\nA,X,-3\nA,Y,2\nB,Y,-1\n");
    let capacities = "node,capacity\nAnn,2\nBo,2\n";
    assert_eq!(Posed::new(matrix, capacities, "--format matrix").objective(), "7");
    Posed::new(xlsx(&[("Costs", matrix), ("Crew", capacities)]), "", "--format matrix")
        .gives("7", "");
    Posed::new(matrix, "", "--format matrix --cost-limit 3.5").gives("1", "");
    Posed::new(list, "", "--problem assignment --cost-limit -1.5").gives("-3", "");
    Posed::new("p asn 4 2\nn 1\nn 2\na 1 3 7\na 2 4 9\n", "", "--cost-limit 8").gives("7", "");

    let square = "from,to,cost\n1,1,1\n1,2,2\n2,1,3\n2,2,9\n";
    Posed::new(square, "node,capacity\n1,2\n", "--problem assignment")
        .gives("6", "`1` is on both sides");
    for capacity in ["1.5", "inf"] {
        Posed::new(list, &format!("node,capacity\nA,{capacity}\n"), "--problem assignment")
            .says(2, "a whole number");
    }
    assert_eq!(run(&["solve", "-", "--cost-limit", "much"], list).code, 2);
}
