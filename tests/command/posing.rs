//! Lists of arcs as people keep them, for each kind of problem.

use serde_json::json;

use super::Posed;

const NODES: &str = "node,supply\nMill,8\nShop,-8\n";
const DEPOT: &str = "from,to,cost\nMill,Depot,1\nDepot,Shop,2\nMill,Shop,7\n";

#[test]
fn each_list_has_its_objective() {
    let max_flow = "--problem max-flow --source A --sink Z";
    for (arcs, nodes, options, objective) in [
        (
            "Site,Client,Rate,cost\nMill,Shop,2,99\n",
            NODES,
            "--column from=site --column to=Client --column cost=Rate",
            "16",
        ),
        (
            "from,to,cost\nMill,Shop,2\n",
            "Place,Stock level\nMill,3\nShop,-3\n",
            "--column node=Place --column supply=Stock_level",
            "6",
        ),
        (
            "from,to,cost,capacity\nMill,Shop,$1.50,5\nMill,Shop,\"$1,200.00\",\nTotal,,$9,5\n",
            NODES,
            "",
            "3607.5",
        ),
        ("from;to;cost\nMill;Shop;4,50 €\n", "node;supply\nMill;2\nShop;-2\nTotal;0\n", "", "9"),
        ("from,to,cost,capacity\nMill,Shop,-$1,5\nMill,Shop,($2.25),3\n", NODES, "", "-11.75"),
        (
            "from,to,cost,gain (%)\nMill,Shop,1,80%\n",
            "node,supply\nMill,99\nShop,-8\n",
            "--supplies at-most",
            "10",
        ),
        (
            "from,to,cost\nMill,Shop,NA\nMill,Shop,3\nShop,Mill,#N/A\nMill,Shop,inf\n",
            NODES,
            "",
            "24",
        ),
        ("from,to,cost\n7,9,2\n", "name,id,supply\nMill,7,4\nShop,9,-4\n", "", "8"),
        (DEPOT, "id,name,supply\n1,Mill,4\n2,Shop,-4\n", "", "12"),
        (DEPOT, "node,supply,capacity\nMill,8,\nDepot,,5\nShop,-8,\n", "", "36"),
        (
            DEPOT,
            "node,supply,Room\nMill,8,\nDepot,-2,5\nShop,-6,\n",
            "--column capacity=Room",
            "32",
        ),
        (DEPOT, "node,supply\nMill,8\nKiln,5\nShop,-8\n", "--supplies at-most", "24"),
        (DEPOT, "node,supply\nMill,8\nStall,-5\nShop,-3\n", "--supplies max-flow", "9"),
        ("from,to,cost,reverse cost\nShop,Mill,1,3\n", NODES, "", "24"),
        ("from,to,cost,capacity,reverse cost\nShop,Mill,1,5,3\nMill,Shop,4,,\n", NODES, "", "27"),
        (
            "from,to,cost,capacity,reverse_capacity\nShop,Mill,2,-1,6\nMill,Shop,5,9,-1\n",
            NODES,
            "",
            "22",
        ),
        ("from,to,cost\nShop,Mill,2\n", NODES, "--undirected", "16"),
        (
            "from,to,capacity,cost\nA,m,5,9\nZ,m,3,9\nA,Z,1,9\n",
            "",
            &format!("{max_flow} --undirected"),
            "4",
        ),
        (
            "from,to,capacity\nA,Z,5\nB,Z,3\nB,Y,2\nA,B,9\n",
            "",
            &format!("{max_flow} --source B --sink Y"),
            "10",
        ),
        ("from,to,capacity\nA,m,5\nm,Z,5\nA,Z,1\n", "node,capacity\nm,2\n", max_flow, "3"),
        ("from,to,capacity,gain\nA,m,10,0.5\nm,Z,4,0.9\nA,Z,1,1/3\n", "", max_flow, "59/15"),
        (
            "from,to,time,capacity\nA,B,2.5,0\nC,B,1,0\nD,A,1,\n",
            "",
            "--problem shortest-paths --source B --undirected",
            "7",
        ),
        (
            "from,to,km,back\nA,B,2,5\n",
            "",
            "--problem shortest-paths --source B --column length=km --column reverse-length=back",
            "5",
        ),
        ("from,to,cost\n1,1,4\n1,2,1\n2,1,2\n2,2,8\n", "", "--problem assignment", "3"),
        ("from,to,cost\n1,1,4\n1,2,1\n2,1,2\n2,2,8\n", "", "--problem assignment --maximize", "12"),
        ("from,to,cost\nAnn,x,4\nBen,x,3\nCy,y,NA\n", "", "--problem assignment --partial", "3"),
    ] {
        let posed = Posed::new(arcs, nodes, options);
        assert_eq!(posed.objective(), objective, "{arcs}");
        let compared = posed.run("compare", &[]);
        assert!(compared.code == 0 && !compared.out.contains("oracle"), "{arcs}{}", compared.out);
        assert_eq!(posed.run("draw", &[]).code, 0, "{arcs}");
    }
}

#[test]
fn what_is_not_applied_is_said() {
    let paths = "--problem shortest-paths --source a";
    for (arcs, nodes, options, warning) in [
        (
            "from,to,cost,oneway\na,b,1,no\n",
            "",
            "",
            "`oneway` looks like a direction, but is ignored",
        ),
        ("from,to,cost,Weekly limit\na,b,1,5\n", "", "", "`Weekly limit` looks like a limit"),
        ("from,to,cost,fixed cost\na,b,1,5\n", "", "", "looks like a fixed charge"),
        ("from,to,length,capacity\na,b,1,5\n", "", paths, "`capacity` looks like a limit"),
        ("from,to,cost,reverse_cost\na,b,1,-1\n", "", paths, "`-1` is read as a negative length"),
        ("from,to,cost\na,b,NA\na,c,1\nc,b,missing\n", "", "", "2 rows have a cost such as `NA`"),
        ("cost,to,from\n1,b,a\n1,,Total\n", "", "", "line 3: the row of totals"),
        (DEPOT, "node,supply,minimum\nMill,1,1\nShop,-1,\n", "", "`minimum` looks like a limit"),
        (DEPOT, "node,supply,capacity\nMill,8,5\nShop,-8,\n", "", "no arc enters `Mill`"),
        (
            DEPOT,
            "node,supply\nMill,8\nDepto,2\nShop,-8\n",
            "--supplies at-most",
            "`Depto` has no usable arc, so it can ship nothing; the arcs have `Depot`",
        ),
        (
            "from,to,cost\nAnn,x,4\nCy,x,NA\n",
            "",
            "--problem assignment --partial",
            "`Cy` has no usable arc",
        ),
    ] {
        Posed::new(arcs, nodes, options).says(0, warning);
    }
}

#[test]
fn a_refusal_names_the_remedy() {
    let pipes = "from,to,capacity\nDam,Town,3\n";
    for (arcs, nodes, options, cause) in [
        (pipes, "", "", "give `--problem`"),
        (pipes, "", "--problem max-flow --source Dam", "needs `--source NAME` and `--sink NAME`"),
        (
            pipes,
            "",
            "--problem max-flow --source Dam --sink town",
            "the sink `town` is not a node; the arcs have `Town`",
        ),
        (pipes, "", "--problem max-flow --source Dam --sink Dam", "`Dam` is both"),
        (DEPOT, "", "--source Mill", "needs `--problem max-flow` or"),
        (DEPOT, "", "--problem shortest-paths", "need `--source NAME`"),
        (DEPOT, NODES, "--problem assignment", "an assignment has no supplies"),
        (
            DEPOT,
            "",
            "--column cost=Rate",
            "no column has the title `Rate`, to be the `cost`; these are: `from`",
        ),
        (DEPOT, "", "--column capacity=Trucks", "`Trucks`, and there is no table of nodes"),
        (DEPOT, NODES, "--column capacity=Trucks", "no column has the title `Trucks`"),
        (DEPOT, "", "--column rate=cost", "`rate` is not a role"),
        ("Plant,Customer,Rate\na,b,1\n", "", "", "`--column ROLE=TITLE`"),
        ("from,to,length,time\na,b,1,2\n", "", "--problem shortest-paths", "`--column cost=TITLE`"),
        ("from,to,cost,lower\na,b,1,2\n", "", "--undirected", "line 2: an undirected row cannot"),
        ("from,to,cost,lower\na,b,NA,2\n", "", "", "line 2: no flow may go here"),
        (
            "from,to,cost,lower\na,b,1,2\n",
            "node,capacity\nb,1\n",
            "",
            "`b` is below what the lower bounds",
        ),
        ("p min 0 0\n", "", "--undirected", "is for tables"),
        ("p min 0 0\n", "", "--problem max-flow", "asks for another problem"),
    ] {
        Posed::new(arcs, nodes, options).says(2, cause);
    }
}

#[test]
fn a_capacity_on_a_node_is_spoken_of_by_that_node() {
    let nodes = "node,supply,capacity\nMill,8,\nDepot,0,5\nShop,-8,\n";
    let posed = Posed::new(DEPOT, nodes, "");
    let answer = posed.run("solve", &["--json"]).json();
    assert_eq!(
        [&answer["nodes"], &answer["flow"]],
        [&json!(["Mill", "Depot", "Shop"]), &json!(["5", "5", "3"])]
    );
    assert_eq!(answer["potentials"].as_array().unwrap().len(), 3);
    let plan = posed.scratch.file("plan", "from,to,flow\nMill,Depot,8\nDepot,Shop,8\n");
    let refused = posed.run("check", &[&plan]);
    assert!(
        refused.code == 1 && refused.out.contains("node Depot: for what enters it"),
        "{}",
        refused.out
    );

    let narrow = Posed::new(DEPOT.replace("Mill,Shop,7\n", ""), nodes, "");
    narrow.says(3, "capacity 5 at Depot");
    let proof = narrow.scratch.file("proof", narrow.run("solve", &["--json"]).out);
    assert_eq!(narrow.run("check", &[&proof]).code, 0);
    let pipes = "from,to,capacity\nA,m,5\nm,Z,5\nA,Z,1\n";
    let cut = Posed::new(pipes, "node,capacity\nm,2\n", "--problem max-flow --source A --sink Z");
    cut.says(0, "minimum cut: row 4 (A -> Z)\n");
    cut.says(0, "the capacities of: m\n");
}

#[test]
fn a_summary_says_what_the_rows_do_not_and_in_the_users_terms() {
    let paths =
        Posed::new("from,to,length\nA,B,2\nC,A,1\n", "", "--problem shortest-paths --source A");
    paths.says(0, "no path reaches: C\n");
    paths.says(0, "the objective is the sum of the distances");
    let pairs = "from,to,cost\nAda,Oven,2\nBo,Oven,1\n";
    Posed::new(pairs, "", "--problem assignment --partial").says(0, "unmatched: Ada\n");
    let max_flow = "--problem max-flow --source A --sink Z";
    Posed::new("from,to,capacity,gain\nA,Z,4,0.5\n", "", max_flow)
        .says(0, "the objective is what arrives");
    let both_ways =
        Posed::new("from,to,capacity\nA,m,5\n\nZ,m,3\n", "", &format!("{max_flow} --undirected"));
    both_ways.says(0, "minimum cut: row 4 (m -> Z)\n");
    let named = "id,name,supply\n7,Mill,8\n9,Shop,-8\n";
    Posed::new("from,to,cost,capacity\n7,9,1,5\n", named, "")
        .says(3, "row 2 (Mill [7] -> Shop [9])");
}
