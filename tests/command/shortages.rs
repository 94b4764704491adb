//! What is said of an infeasible table.

use super::Posed;

/// The notes from the first that speaks of a shortage, or of the totals.
fn said(arcs: &str, nodes: &str, options: &str) -> Vec<String> {
    let ran = Posed::new(arcs, nodes, options).run("solve", &[]);
    assert_eq!(ran.code, 3, "{}", ran.err);
    let notes = ran.err.lines().filter_map(|line| line.strip_prefix("note: "));
    let lines: Vec<String> =
        notes.skip_while(|line| !line.starts_with("guess:")).skip(1).map(str::to_owned).collect();
    assert!(
        lines.iter().all(|line| !line.replace(" -> ", "").replace("`--", "").contains(" -")
            && !line.contains("weight")),
        "{lines:#?}"
    );
    lines
}

#[test]
fn each_shortage_stands_alone_with_its_rows() {
    let arcs = "from,to,cost,capacity\nMill,Shop,1,4\nMill,Inn,1,1\nMill,Cafe,1,\n";
    let nodes = "node,supply\nMill,15\nShop,-7\nInn,-6\nCafe,-2\n";
    let expected = [
        "shortage 1 of 2: 6 is needed and at most 1 can be had, so 5 is lacking",
        "  needed: demand 6 at Inn (row 4 of the nodes)",
        "  to be had: capacity 1 on row 3 (Mill -> Inn)",
        "shortage 2 of 2: 7 is needed and at most 4 can be had, so 3 is lacking",
        "  needed: demand 7 at Shop (row 3 of the nodes)",
        "  to be had: capacity 4 on row 2 (Mill -> Shop)",
        "the least change that would mend it:",
        "  raise the capacity of row 2 (Mill -> Shop) by 3, to 7",
        "  raise the capacity of row 3 (Mill -> Inn) by 5, to 6",
        "or `--supplies max-flow` ships what can be shipped",
    ];
    assert_eq!(said(arcs, nodes, ""), expected);
    assert_eq!(said(arcs, nodes, "--supplies at-most"), expected);
}

#[test]
fn each_cause_has_its_words() {
    let (ten, open) = ("node,supply\nMill,10\nShop,-10\n", "from,to,cost\nMill,Shop,1\n");
    for (arcs, nodes, options, line) in [
        (
            open,
            "node,supply\nMill,7\nShop,-9\n",
            "",
            "  raise the supply of Mill (row 2 of the nodes) by 2, to 9",
        ),
        (
            open,
            "node,supply\nMill,9\nShop,-7\n",
            "",
            "or `--supplies at-most` lets the sources ship less",
        ),
        (
            "from,to,cost,lower\nMill,Shop,1,12\n",
            ten,
            "",
            "  cut the lower bound of row 2 (Mill -> Shop) by 2, to 10",
        ),
        (
            "from,to,cost,lower\nMill,Shop,1,\nMill,Dump,1,3\n",
            ten,
            "--supplies max-flow",
            "  must go: lower bound 3 on row 3 (Mill -> Dump)",
        ),
        (
            "from,to,cost\nShop,Mill,1\n",
            ten,
            "--supplies at-most",
            "  cut the demand of Shop (row 3 of the nodes) by 10, to 0",
        ),
        (
            "from,to,cost,gain\nMill,Shop,1,0.8\n",
            ten,
            "--supplies at-most",
            "shortage: after gains and losses, 2 of what is needed is lacking",
        ),
        (
            "from,to,cost\nAnn,X,1\nBo,X,1\nCy,Y,1\nCy,Z,1\nCy,W,1\n",
            "",
            "--problem assignment",
            "  to be matched: Ann, Bo",
        ),
    ] {
        let lines = said(arcs, nodes, options);
        assert!(lines.iter().any(|said| said == line), "{line}: {lines:#?}");
    }
}
