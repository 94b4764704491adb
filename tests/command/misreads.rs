//! Ordinary tables that could be taken for another problem than the one that was meant.

use super::{Ran, Scratch, run};

fn solve(arcs: &str, nodes: &str, more: &[&str]) -> Ran {
    let scratch = Scratch::new();
    run(&[&["solve", "-", "--json", "--nodes", &scratch.file("nodes", nodes)], more].concat(), arcs)
}

fn warnings(ran: &Ran) -> Vec<&str> {
    ran.err.lines().filter(|line| line.starts_with("warning")).collect()
}

/// The objective, and either no warning or just one with these words.
#[track_caller]
fn holds(ran: &Ran, objective: &str, words: &str) {
    assert_eq!(ran.json()["objective"], objective, "{}", ran.err);
    match warnings(ran)[..] {
        [] => assert_eq!(words, ""),
        [only] => assert!(!words.is_empty() && only.contains(words), "{only}"),
        _ => panic!("{}", ran.err),
    }
}

#[test]
fn the_stored_tables_give_their_answers() {
    let table = std::fs::read_to_string("tests/tables/expected.tsv").unwrap();
    let rows: Vec<Vec<&str>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    assert!(rows.len() >= 32);
    for row in rows {
        let [_, arguments, statuses, objective, says, _] = row[..] else { panic!("{row:?}") };
        let arguments: Vec<String> = (arguments.split(' '))
            .map(|word| {
                if word.ends_with(".csv") || word.ends_with(".xlsx") {
                    format!("tests/tables/{word}")
                } else {
                    word.into()
                }
            })
            .collect();
        let arguments = arguments.iter().map(String::as_str);
        let ran = run(&["solve", "--json"].into_iter().chain(arguments).collect::<Vec<_>>(), "");
        let status = if ran.code == 2 { "malformed".into() } else { ran.json()["status"].clone() };
        assert!(statuses.split('|').any(|allowed| status == allowed), "{row:?}: {status}");
        assert!(
            objective.is_empty() || ran.json()["objective"] == objective,
            "{row:?}: {}",
            ran.out
        );
        let told = if ran.code == 2 { ran.err.clone() } else { warnings(&ran).concat() };
        assert!(says.split('+').all(|word| told.contains(word)), "{row:?}: {}", ran.err);
        assert_eq!(told.is_empty(), says.is_empty(), "{row:?}: {}", ran.err);
    }
}

#[test]
fn each_file_has_its_own_decimal_mark() {
    let table = |separator: &str, rows: &[&[&str]]| -> String {
        let cell = |cell: &&str| {
            if cell.contains(separator) { format!("\"{cell}\"") } else { cell.to_string() }
        };
        rows.iter()
            .map(|row| row.iter().map(cell).collect::<Vec<_>>().join(separator) + "\n")
            .collect()
    };
    let both = |(first, cost): (&str, &str), (second, supply): (&str, &str), more: &[&str]| {
        let arcs = table(first, &[&["from", "to", "cost"], &["a", "b", cost]]);
        let nodes =
            table(second, &[&["node", "supply"], &["a", supply], &["b", &format!("-{supply}")]]);
        solve(&arcs, &nodes, more)
    };
    let comma = &["--decimal", "comma"][..];
    for (arcs, nodes, more, objective, words) in [
        ((";", "2,5"), (",", "1.250"), &[][..], "3.125", ""),
        ((";", "2,5"), (",", "1.5"), &[], "3.75", ""),
        ((",", "2.5"), (";", "1,5"), &[], "3.75", ""),
        ((";", "2,5"), (";", "1.250"), &[], "3125", ""),
        ((";", "2,5"), (";", "1,250"), &[], "3.125", ""),
        ((",", "2.5"), (",", "1,250"), &[], "3125", ""),
        (("\t", "2,5"), ("\t", "1,250"), &[], "3.125", ""),
        (("\t", "2.5"), ("\t", "1.250"), &[], "3.125", ""),
        (("\t", "2,5"), ("\t", "1.250"), &[], "3125", "`1.250` is read as 1250"),
        ((";", "2,5"), ("\t", "1.250"), &[], "3.125", "could mark thousands"),
        ((",", "2,5"), (",", "1.250"), &[], "3.125", "could mark thousands"),
        ((",", "1.5"), (";", "20.000"), &[], "30", "`20.000`"),
        ((",", "1.5"), (";", "20.000"), comma, "30000", ""),
        ((";", "2,500"), (",", "1.250"), comma, "3.125", "`1.250` is read as 1.250"),
        ((",", "2.500"), (";", "2"), comma, "5000", "`2.500` is read as 2500"),
    ] {
        println!("{arcs:?} {nodes:?} {more:?}");
        holds(&both(arcs, nodes, more), objective, words);
    }
    for (arcs, nodes) in [((",", "2.5"), (";", "1,250")), ((";", "2,5"), (",", "1,250"))] {
        assert!(both(arcs, nodes, &[]).err.contains("could mark decimals or thousands"));
    }
    let overruled =
        solve("from;to;cost;capacity\na;b;1.5;1,000\n", "node;supply\na;2\nb;-2\n", comma);
    holds(&overruled, "3", "`1,000` is read as 1000, since `1.5` has a decimal point");
}

#[test]
fn a_note_in_a_title_counts() {
    let (at_most, nodes) = (&["--supplies", "at-most"][..], "node,supply\na,200\nb,-19\n");
    for (titles, cells, objective, words) in [
        ("cost,gain (%)", "2,95", "40", ""),
        ("cost,Gain %", "2,95", "40", ""),
        ("cost,gain in %", "2,95", "40", ""),
        ("cost,gain [per cent]", "2,95", "40", ""),
        ("cost,gain (‰)", "2,950", "40", ""),
        ("cost (%),gain (%)", "200,", "38", ""),
        ("cost,gain (%)", "2,10", "380", "only 0.1 of each unit arrives"),
        ("cost,gain (loss)", "2,0.95", "40", "the share of the flow that arrives"),
        ("cost (min),capacity (t/min)", "2,19", "38", ""),
        ("cost ($/t),capacity (t per day)", "2,19", "38", ""),
        ("cost (€/km),capacity", "2,19", "38", "each unit of flow over the whole arc"),
        ("cost (total),capacity", "2,19", "38", "each unit of flow over the whole arc"),
        ("cost,capacity (both ways)", "2,19", "38", "only from `from` to `to`"),
        ("cost,capacity (thousands)", "2,19", "38", "different units"),
        ("cost,capacity (minimum)", "2,3", "38", ""),
        ("cost,capacity (min),capacity", "2,3,19", "38", ""),
        ("cost,Min capacity,Max capacity", "2,3,19", "38", ""),
    ] {
        println!("{titles}");
        holds(
            &solve(&format!("from,to,{titles}\na,b,{cells}\n"), nodes, at_most),
            objective,
            words,
        );
    }
    for (arc_titles, supply, words) in [
        ("cost,capacity (t)", "supply (tonnes/day)", ""),
        ("cost,capacity (units)", "supply (pcs)", ""),
        ("cost,capacity (t)", "supply (kg)", "`capacity (t)` and `supply (kg)`"),
        ("cost,capacity (t/day)", "supply (t/week)", "different units"),
        ("cost (€/kg),capacity", "supply (t)", "different units"),
        ("cost,capacity", "supply (max)", "`--supplies at-most`"),
    ] {
        let arcs = format!("from,to,{arc_titles}\na,b,2,9\n");
        holds(&solve(&arcs, &format!("node,{supply}\na,3\nb,-3\n"), &[]), "6", words);
    }
}

#[test]
fn a_slip_in_a_name_is_pointed_out_and_a_numbered_name_is_not() {
    for (end, start, is_slip) in [
        ("Depot", "Depto", true),
        ("Depot", "Deot", true),
        ("Depot 12", "Depor-12", true),
        ("Zürich", "Zurich", true),
        ("007", "7", true),
        ("12", "12.0", true),
        ("Depot 1", "Depot 2", false),
        ("Depot A", "Depot B", false),
        ("DepotA", "DepotB", false),
        ("North", "South", false),
        ("SFO", "SFX", false),
        ("1234", "1243", false),
    ] {
        let arcs = format!("from,to,cost\nMill,{end},1\n{start},Shop,1\nMill,Shop,9\n");
        let nodes = "node,supply\nMill,4\nShop,-4\n";
        holds(
            &solve(&arcs, nodes, &[]),
            "36",
            if is_slip { "spell them alike" } else { "check their names" },
        );
        holds(&solve(&arcs, &format!("{nodes}{end},0\n{start},0\n"), &[]), "36", "no arc leaves");
    }
    let idle = "node,supply\nMill,1\nShop,-1\nStall,0\n";
    holds(&solve("from,to,cost\nMill,Shop,1\nMill,Stall,1\n", idle, &[]), "1", "");
    let one_row = "from,to,cost\nMill,Depot,1\nDepot,Shop,5\nDepto,Shop,1\n";
    holds(&solve(one_row, "node,supply\nMill,1\nShop,-1\n", &[]), "6", "no arc enters `Depto`");
}

#[test]
fn supplies_that_ask_for_nothing_get_one_warning() {
    let (arcs, at_most) = ("from,to,cost\na,b,1\nb,a,1\n", &["--supplies", "at-most"][..]);
    for (nodes, objective, words) in [
        ("node,supply\na,5\nb,5\n", "0", "no node has a demand"),
        ("node,supply\na,0\n", "0", "nothing to ship"),
        ("node,supply,demand\na,5,\nb,,-5\n", "0", "line 3: the demand of `b` is negative"),
        ("node,demand\nb,-5\n", "0", "the demand of `b` is negative"),
        ("node,supply,demand\na,9,\nb,-2,2\n", "4", "the supply of `b` is negative"),
        ("node,demand\na,-5\nb,5\n", "5", ""),
        ("node,supply,demand\na,5,0\nb,0,5\n", "5", ""),
    ] {
        holds(&solve(arcs, nodes, at_most), objective, words);
    }
    holds(&solve("from,to,cost,lower\na,b,1,2\nb,a,1,0\n", "node,supply\na,0\n", &[]), "4", "");
    let dimacs = run(
        &["solve", "-", "--json", "--supplies", "at-most"],
        "p min 2 1\nn 1 5\nn 2 5\na 1 2 0 9 1\n",
    );
    holds(&dimacs, "0", "no node has a demand");
}

#[test]
fn a_row_that_does_not_fit_its_header_is_pointed_out() {
    let nodes = "node,supply\na,1\nb,-1\n";
    holds(
        &solve("from,to,cost,capacity\na,b,9,\na,b,1,5,\n", nodes, &[]),
        "1",
        "line 3: it has more fields",
    );
    holds(&solve("from,to,cost,\na,b,1,5\n", nodes, &[]), "1", "field 4 is ignored");
    holds(&solve(",from,to,cost\n0,a,b,1,\n1,a,b,2,\n", nodes, &[]), "1", "");
}

#[test]
fn an_error_names_the_real_cause_and_a_remedy_that_keeps_the_problem() {
    for (arcs, cause) in [
        (
            &b"from,to,cost\na,b,\n"[..],
            "fill it in, or if nothing may go that way, leave the row out",
        ),
        (b"from,to,cost\na,b,-\n", "leave the row out"),
        (
            b"from,to,cost,capacity\na,b,1,-1\n",
            "an empty cell means no limit, and 0 closes the arc",
        ),
        (
            b"from,to,cost,capacity,lower\na,b,1,2,3\n",
            "the capacity `2` is below the lower bound `3`",
        ),
        (b"from;to;cost\na;b;1,5/0\n", "cost `1,5/0` divides by zero"),
        (b"Routes\nfrom,customer,cost\na,b,1\n", "line 2: the header has no `to` column"),
        (b"from to cost\na b 1\n", "the titles are all in one field"),
        (b"\"from,to,cost\"\n\"a,b,1\"\n", "the titles are all in one field"),
        (b"\xd0\xcf\x11\xe0", "save the sheet as CSV"),
        (b"\x1f\x8b\x08\x00", "the gzip file is cut short"),
        (b"p min 2 1\ne 1 2\n", "starts with `p`, `n` or `a`"),
    ] {
        let ran = run(&["solve", "-"], arcs);
        assert!(ran.code == 2 && ran.err.contains(cause), "{cause}: {}", ran.err);
    }
    for (nodes, cause) in [
        ("", "the file is empty"),
        (
            "node,supply\nShpo,-1\n",
            "`Shpo` has a demand, but no arc touches it; the arcs have `Shop`",
        ),
        ("node,supply\nMill,inf\n", "use `--supplies at-most`"),
        ("plant,supply\nMill,1\n", "the header has no `node` column"),
    ] {
        let ran = solve("from,to,cost\nMill,Shop,1\n", nodes, &[]);
        assert!(ran.code == 2 && ran.err.contains(cause), "{cause}: {}", ran.err);
    }
}
