//! `--annotate` and `--nodes-output`.

use super::Posed;

/// The annotated table, and that of the nodes.
fn tables(posed: &Posed) -> [String; 2] {
    let path = posed.scratch.path("nodes-out");
    let ran = posed.run("solve", &["--annotate", "--nodes-output", &path]);
    [ran.out, std::fs::read_to_string(path).unwrap()]
}

#[test]
fn the_users_columns_come_back_as_they_were_saved() {
    let arcs = "Lanes\nNo;From;To;Cost;Capacity;flow\n007;Mill;Shop;1,5 €;3;=A1\n8;Mill;Shop;4 €;;\n9;Shop;Mill;NA;;\nTotal;;;;3\n";
    let posed = Posed::new(arcs, "node;supply\nMill;4,5\nShop;-4,5\n", "");
    let plan = "No;From;To;Cost;Capacity;input flow;flow;flow_cost;reduced_cost\n\
        007;Mill;Shop;1,5 €;3;'=A1;3;4,5;-2,5\n8;Mill;Shop;4 €;;;1,5;6;0\n9;Shop;Mill;NA;;;0;0;\n";
    let nodes = "node;supply;shipped;price\nMill;4,5;4,5;0\nShop;-4,5;-4,5;4\n";
    assert_eq!(tables(&posed), [plan, nodes]);
    assert_eq!(posed.objective(), "10.5");
    let changed =
        posed.scratch.file("changed", plan.replace("9;Shop;Mill;NA;;;0", "9;Shop;Mill;NA;;;1"));
    assert_eq!(posed.run("check", &[&changed]).code, 1);
}

#[test]
fn calvin_keeps_its_k_and_its_measure() {
    let links = "i,j,k,cost,amplitude,lower_bound,upper_bound\nSOURCE,Lake,0,1,1,0,99\nLake,SINK,4,2,0.5,6,9\n";
    let [plan, _] = tables(&Posed::new(links, "", ""));
    assert!(plan.ends_with("flow,flow_cost,reduced_cost\nSOURCE,Lake,0,1,1,0,99,12,12,0\nLake,SINK,4,2,0.5,6,9,6,12,4\n"), "{plan}");
}

#[test]
fn each_kind_of_problem_has_its_own_columns() {
    let pipes = Posed::new(
        "from,to,capacity\nm,A,5\nm,Z,3\n",
        "",
        "--problem max-flow --source A --sink Z --undirected",
    );
    let plan = "from,to,capacity,flow,reverse_flow,flow_cost,reduced_cost,reverse_reduced_cost\nm,A,5,0,3,0,0,0\nm,Z,3,3,0,0,1,-1\n";
    assert_eq!(tables(&pipes), [plan, "node,shipped,side\nm,0,source\nA,3,source\nZ,-3,sink\n"]);

    let roads = Posed::new(
        "from,to,length\nA,B,2\nB,C,1\nD,A,1\n",
        "",
        "--problem shortest-paths --source A",
    );
    assert_eq!(tables(&roads)[1], "node,distance,parent\nA,0,\nB,2,A\nC,3,B\nD,,\n");
    assert_eq!(roads.run("solve", &[]).out, "from,to,cost,flow,distance\nA,B,2,2,2\nB,C,1,1,3\n");

    let short = Posed::new(
        "from,to,cost,capacity\n1,2,1,1\n2,3,1,\n",
        "id,name,supply\n1,Mill,2\n3,Shop,-2\n",
        "",
    );
    assert_eq!(
        tables(&short)[1],
        "node,name,supply,side\n1,Mill,2,inside\n2,,0,outside\n3,Shop,-2,outside\n"
    );

    let [plan, _] = tables(&Posed::new("p min 2 1\nn 1 2\nn 2 -2\na 1 2 0 5 3\n", "", ""));
    assert_eq!(plan, "from,to,cost,capacity,flow,flow_cost,reduced_cost\n1,2,3,5,2,6,0\n");
}

#[test]
fn the_table_of_nodes_replaces_no_other_file() {
    let posed = Posed::new("from,to,cost\na,b,1\n", "", "");
    let (problem, answer) = (posed.scratch.path("problem"), posed.scratch.path("answer"));
    for more in [&["--nodes-output", &problem][..], &["--nodes-output", &answer, "-o", &answer]] {
        let ran = posed.run("solve", more);
        assert!(ran.code == 2 && ran.err.contains("would replace"), "{}", ran.err);
    }
}

#[test]
fn under_a_cost_limit_a_pair_is_measured_against_that() {
    let posed = Posed::new(
        "from,to,cost\nA,X,20\nB,Y,3\n",
        "",
        "--problem assignment --maximize --cost-limit 5",
    );
    let [plan, _] = tables(&posed);
    assert!(plan.ends_with("A,X,20,1,20,0\nB,Y,3,0,0,-2\n"), "{plan}");
}
