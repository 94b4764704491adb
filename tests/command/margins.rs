//! The margins of a transportation table, however they are called and wherever they stand.

use super::Posed;

const MATRIX: &str = "--format matrix";

#[test]
fn margins_are_found() {
    for (table, options, words) in [
        (",A,B,Demand\nX,4,5,20\nY,6,3,30\nCapacity,30,20,\n", "", ""),
        (",X,Y,Plant capacity (t)\nA,4,6,30\nB,5,3,20\nMonthly demand (t),20,30\n", "", ""),
        (",X,Y,Supply total\nA,4,6,30\nB,5,3,20\nTotal demand,20,30\n", "", ""),
        (
            ",X,Y,Supply,Sum\nA,4,6,30,#REF!\nB,5,3,20,#REF!\nDemand,20,30,,\n",
            "",
            "the column `Sum`",
        ),
        (",Supply,X,Y\nDemand,,20,30\nA,30,4,6\nB,20,5,3\n", "", ""),
        (",Weekly demand,,A,B\nMax supply,,,30,20\n\nX,20,,4,5\nY,30,,6,3\n", "", ""),
        (",X,Y,,Supply\nA,4,6,,30\nB,5,3,,20\n\nDemand,20,30,,50\n", "", ""),
        (",Demand 1,Demand 2,Supply\nSupply 1,4,6,30\nSupply 2,5,3,20\nDemand,20,30,\n", "", ""),
        (
            ",A,B,Bedarf\nX,4,5,20\nY,6,3,30\nAngebot,30,20,\n",
            "--column supply=Angebot --column demand=bedarf",
            "",
        ),
        (
            ",X,Y,Total\nA,4,6,30\nB,5,3,20\nTotal,20,30,50\n",
            "--column supply=Total --column demand=Total",
            "",
        ),
        (
            ",X,Y,Total shipped,Supply\nA,4,6,10,30\nB,5,3,8,20\nDemand,20,30,,\nSum,9,9,,\n",
            "",
            "`Total shipped`",
        ),
        (
            ",X,Y,Inventory\nA,4,6,30\nB,5,3,20\nOrders,20,30,\n",
            "",
            "the row `Orders` as the demands",
        ),
        (",X,Y,Supply\nA,4,6,30\nB,5,3,20\nDemand,20,30,7\n", "", "`7` is not read"),
        (",X,Y,Supply,Note\nA,4,6,30,new\nB,5,3,20,\nDemand,20,30,,\n", "", "E (`Note`)"),
        (
            ",To,,Supply\n,X,Y,Supply\nA,4,6,30\nB,5,3,20\nDemand,20,30,\n",
            "",
            "stands above the table",
        ),
        (
            ",X,Y,Supply\nA,4,6,30\nB,5,3,20\nDemand,20,30,\n\nIn euros,,,\n",
            "",
            "line 6: `In euros`",
        ),
    ] {
        println!("{table}");
        Posed::new(table, "", &format!("{MATRIX} {options}")).gives("200", words);
    }
}

#[test]
fn arcs_lead_from_the_suppliers() {
    let turned = Posed::new(",A,B,Demand\nX,4,5,20\nY,6,3,30\nSupply,30,20,\n", "", MATRIX);
    assert_eq!(turned.run("solve", &[]).out, "from,to,cost,flow\nA,X,4,20\nA,Y,6,10\nB,Y,3,20\n");
    assert_eq!(turned.objective(), "200");
    let nodes = "node,supply\nA,30\nB,20\nX,-20\nY,-30\n";
    let with_nodes = Posed::new(",A,B\nX,4,5\nY,6,3\n", nodes, MATRIX);
    with_nodes.says(0, "turned round");
    assert_eq!(with_nodes.run("solve", &[]).out, turned.run("solve", &[]).out);
    assert_eq!(with_nodes.objective(), "200");
}

#[test]
fn what_may_be_margins_is_never_silently_an_assignment() {
    for (table, objective, words) in [
        (
            ",X,Y,Angebot\nA,4,6,30\nB,5,3,20\nBedarf,20,30,\n",
            "46",
            "the row `Bedarf`, the column `Angebot`",
        ),
        (
            ",X,Y,Angebot\nA,4,6,30\nB,5,3,20\nBedarf,20,30,50\n",
            "46",
            "the row `Bedarf`, the column `Angebot`",
        ),
        (
            ",Angebot,X,Y\nBedarf,,20,30\nA,35,4,6\nB,20,5,3\n",
            "46",
            "the row `Bedarf`, the column `Angebot`",
        ),
        (",X,Y,Lager\nA,4,6,35\nB,5,3,20\nBedarf,20,30,50\n", "46", "the column `Lager`"),
        ("4,6,30\n5,3,20\n20,30,\n", "46", "row 3, column C"),
        (",X,Y,Max shifts\nA,4,6,9\nB,5,3,9\n", "7", "the column `Max shifts`"),
        (",X,Y,,Z\nA,4,6,,9\nB,5,3,,9\n", "7", "past an empty column, from the column `Z`"),
        (",X,Y\nA,4,6\nB,5,3\nLate crews,,\n", "7", "no cost in the row `Late crews`"),
        (",X,Y\nA,4,#N/A\nB,5,3\n", "7", "line 2: `#N/A` is a spreadsheet's error"),
        ("Profit,X,Y\nA,4,6\nB,5,3\n", "7", "`--maximize`"),
        (",Oslo,Rome\nOslo,,1\nRome,2,\n", "3", ""),
        (",X,Y\nAnn,4,6\nMax,5,3\n", "7", ""),
    ] {
        println!("{table}");
        Posed::new(table, "", MATRIX).gives(objective, words);
    }
    Posed::new(",X,Y\nA,4,6\nB,5,\n", "", "--format matrix --problem assignment").gives("11", "");
    let (open_corner, nodes) = (",X,Y\nA,4,6\nB,5,\n", "node,supply\nA,1\nB,1\nX,-1\nY,-1\n");
    Posed::new(open_corner, nodes, MATRIX).gives("11", "");
    Posed::new(open_corner, "node,capacity\nA,1\n", MATRIX).gives("11", "looks like supplies");
    for (table, options, cause) in [
        (",X,Y,Demand\nA,4,6,30\nLager,5,3,\n", "", "such as `--column supply=Lager`"),
        (
            ",X,Supply\nA,4,1\nDemand,1,\n",
            "--column supply=Angebot",
            "no margin has the title `Angebot`",
        ),
        (",X,Y,,X,Y\nA,4,6,,1,0\nB,5,3,,0,1\n", "", "if a second block starts here"),
        (
            "#REF!,6\n5,3\n",
            "",
            "line 1: the cost under `column 1`, `#REF!`, is a spreadsheet's error",
        ),
        (",X,#REF!\nA,4,6\n", "", "the name `#REF!` is a spreadsheet's error"),
    ] {
        Posed::new(table, "", &format!("{MATRIX} {options}")).says(2, cause);
    }
}
