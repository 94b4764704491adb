//! `--sensitivity` and `--paths`.

use serde_json::json;

use super::{Posed, Scratch, netgen, run};

/// The cheap route is exactly full, so no one basis has the prices.
const FULL: &str = "from,to,cost,capacity\nMill,Shop,1,5\nMill,Shop,4,\n";
const FIVE: &str = "node,supply\nMill,5\nShop,-5\n";

fn table(posed: &Posed, option: &str, more: &[&str]) -> String {
    let path = posed.scratch.path("table");
    let ran = posed.run("solve", &[&[option, &path], more].concat());
    assert_eq!(ran.code, 0, "{}", ran.err);
    std::fs::read_to_string(path).unwrap()
}

#[test]
fn the_values_are_in_json_and_in_the_columns() {
    let posed = Posed::new(FULL, FIVE, "");
    let expected = json!({
        "cost_min": [null, "1"],
        "cost_max": ["4", null],
        "capacity_value": ["0", "0"],
        "node_capacity_value": [null, null],
        "price_up": ["0", "4"],
        "price_down": ["0", "1"],
        "unique": true,
    });
    assert_eq!(posed.run("solve", &["--sensitivity", "--json"]).json()["sensitivity"], expected);
    assert_eq!(posed.run("solve", &["--json"]).json().get("sensitivity"), None);

    let ran = posed.run("solve", &["--sensitivity"]);
    let arcs = "from,to,cost,capacity,flow,cost_min,cost_max,capacity_value\n\
        Mill,Shop,1,5,5,,4,0\nMill,Shop,4,,0,1,,0\n";
    assert!(ran.out == arcs && ran.err.contains("unique: yes"), "{}{}", ran.out, ran.err);
    let annotated = table(&posed, "-o", &["--sensitivity", "--annotate"]);
    assert!(annotated.contains("reduced_cost,cost_min,cost_max,capacity_value\n"), "{annotated}");
    let nodes = table(&posed, "--nodes-output", &["--sensitivity"]);
    assert!(nodes.contains("price,price_up,price_down\n") && nodes.ends_with(",4,1\n"), "{nodes}");
}

#[test]
fn each_kind_of_problem_has_its_values() {
    let depot = "from,to,cost\nMill,Depot,1\nDepot,Shop,2\nMill,Shop,7\n";
    let lake = "i,j,k,cost,amplitude,lower_bound,upper_bound\n\
        SOURCE,Lake,0,1,1,0,99\nLake,SINK,0,-6,0.5,0,9\n";
    for (arcs, nodes, options, field, values) in [
        (
            depot,
            "node,supply,capacity\nMill,8,\nDepot,,5\nShop,-8,\n",
            "",
            "node_capacity_value",
            json!([null, "4", null]),
        ),
        (
            FULL,
            "node,supply\nMill,9\nShop,-5\n",
            "--supplies at-most",
            "price_up",
            json!(["0", "4"]),
        ),
        (FULL, FIVE, "--supplies at-most", "price_up", json!([null, null])),
        (FULL, FIVE, "--maximize", "cost_max", json!(["4", null])),
        ("from,to,cost\nMill,Shop,2\nMill,Shop,2\n", FIVE, "", "unique", json!(false)),
        (
            "from,to,capacity\nA,m,3\nm,Z,5\n",
            "",
            "--problem max-flow --source A --sink Z",
            "capacity_value",
            json!(["1", "0"]),
        ),
        (
            "from,to,capacity\nA,m,3\nm,Z,3\n",
            "",
            "--problem max-flow --source A --sink Z",
            "capacity_value",
            json!(["0", "0"]),
        ),
        (depot, "", "--problem shortest-paths --source Mill", "cost_max", json!(["5", "6", null])),
        (
            ",X,Y\nA,1,5\nB,4,2\n",
            "",
            "--format matrix",
            "cost_min",
            json!([null, "-1", "-2", null]),
        ),
        // CALVIN measures what arrives: a unit of that takes two, which cost 2.
        (lake, "", "", "capacity_value", json!(["0", "4"])),
        (lake, "", "", "cost_max", json!(["3", "-2"])),
    ] {
        let ran = Posed::new(arcs, nodes, options).run("solve", &["--sensitivity", "--json"]);
        assert_eq!(ran.json()["sensitivity"][field], values, "{arcs} {options}");
    }
}

#[test]
fn check_reads_an_answer_with_its_sensitivity_and_judges_that() {
    let posed = Posed::new(FULL, FIVE, "");
    for name in ["a.csv", "a.xlsx", "a.json"] {
        let (path, paths) = (posed.scratch.path(name), posed.scratch.path("paths.csv"));
        assert_eq!(posed.run("solve", &["--sensitivity", "--paths", &paths, "-o", &path]).code, 0);
        assert_eq!(posed.run("check", &[&path]).code, 0, "{name}");
    }
    let answer = posed.run("solve", &["--sensitivity", "--json"]).json();
    for (field, value, cause) in [
        ("price_up", json!(["0", "1"]), "entry 2 of `price_up` should be 4"),
        ("cost_max", json!(["4"]), "has 1 entries"),
        ("unique", json!(false), "`unique` should be true"),
    ] {
        let mut spoiled = answer.clone();
        spoiled["sensitivity"][field] = value;
        let ran = posed.run("check", &[&posed.scratch.file("spoiled", spoiled.to_string())]);
        assert!(ran.code == 1 && ran.out.contains(cause), "{}", ran.out);
    }
}

#[test]
fn dimacs_lines_have_it_in_comments() {
    let problem = "p min 2 2\nn 1 5\nn 2 -5\na 1 2 0 5 1\na 1 2 0 9 4\n";
    let ran = run(&["solve", "-", "--sensitivity"], problem);
    assert!(
        ran.out.ends_with("c node,supply,price_up,price_down\nc 1,5,0,0\nc 2,-5,4,1\n"),
        "{}",
        ran.out
    );
    assert!(ran.out.contains("f 1 2 0\nc from,to,cost,capacity,flow,cost_min,"), "{}", ran.out);
}

#[test]
fn the_plan_is_kept_when_time_runs_out_for_its_sensitivity() {
    let scratch = Scratch::new();
    let (problem, answer) = (netgen(&scratch, "16384"), scratch.path("answer.json"));
    assert_eq!(run(&["solve", &problem, "-o", &answer], "").code, 0);
    // Each try starts from the optimum. The first with time enough for that has not enough for the rest.
    let ran = ["0.5", "1", "2", "4", "8", "16", "32"].into_iter().find_map(|limit| {
        let options = ["--sensitivity", "--json", "--warm-start", &answer, "--time-limit", limit];
        Some(run(&[&["solve", &problem], &options[..]].concat(), ""))
            .filter(|ran| ran.out.contains("\"optimal\""))
    });
    let ran = ran.unwrap();
    assert!(ran.code == 5 && ran.err.contains("without the sensitivity"), "{}", ran.err);
    assert!(ran.json().get("sensitivity").is_none() && ran.json()["flow"].is_array());
}

#[test]
fn paths_say_who_serves_whom() {
    let arcs = "from;to;cost\nMill;Depot;1,5\nFarm;Depot;1\nDepot;Shop;2\nDepot;Inn;3\n";
    let posed = Posed::new(arcs, "node;supply\nMill;4\nShop;-3\nInn;-1\n", "");
    let paths = "from;to;flow;cost;path\nMill;Shop;3;3,5;Mill -> Depot -> Shop\nMill;Inn;1;4,5;Mill -> Depot -> Inn\n";
    assert_eq!(table(&posed, "--paths", &[]), paths);

    let circling = Posed::new("from,to,cost,capacity\nA,B,-3,2\nB,A,1,\n", "", "");
    assert_eq!(table(&circling, "--paths", &[]), "from,to,flow,cost,path\nA,A,2,-2,A -> B -> A\n");

    let lossy = "from,to,cost,gain\nMill,Depot,1,0.5\nDepot,Shop,2,0.6\n";
    let posed = Posed::new(lossy, "node,supply\nMill,9\nShop,-1\n", "--supplies at-most");
    let paths = "from,to,flow,flow_approx,cost,path,arrives\nMill,Shop,10/3,3.3333333333333335,2,Mill -> Depot -> Shop,1\n";
    assert_eq!(table(&posed, "--paths", &[]), paths);
}

#[test]
fn paths_replace_no_other_file() {
    let posed = Posed::new(FULL, FIVE, "");
    let (problem, same) = (posed.scratch.path("problem"), posed.scratch.path("same.csv"));
    for options in [
        vec!["--paths", &problem],
        vec!["--paths", &same, "-o", &same],
        vec!["--paths", &same, "--nodes-output", &same],
    ] {
        let ran = posed.run("solve", &options);
        assert!(ran.code == 2 && ran.err.contains("would replace"), "{}", ran.err);
    }
}
