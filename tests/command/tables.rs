//! CSV, as people save it.

use serde_json::json;

use super::{Ran, Scratch, run};

const ARCS: &str =
    "from,to,cost,capacity\nKöln,Depot,1.5,1200\nDepot,Zürich,2,\nKöln,Zürich,2.25,700\n";
const NODES: &str = "node,supply\nKöln,1000\nZürich,-1000\n";
const ANSWER: &str = "from,to,cost,capacity,flow\nKöln,Depot,1.5,1200,300\nDepot,Zürich,2,,300\nKöln,Zürich,2.25,700,700\n";

fn solve(arcs: impl AsRef<[u8]>, nodes: impl AsRef<[u8]>, more: &[&str]) -> Ran {
    run(&[&["solve", "-", "--nodes", &Scratch::new().file("nodes", nodes)], more].concat(), arcs)
}

#[test]
fn every_saving_of_a_table_gives_the_same_answer() {
    type Saving = fn(&str) -> String;
    let savings: [Saving; 17] = [
        |text| text.to_owned(),
        |text| format!("\u{feff}{}", text.replace('\n', "\r\n")),
        |text| text.replace('\n', "\r"),
        |text| text.replace(',', "\t"),
        |text| format!("sep=;\n{}", text.replace(',', ";")),
        |text| text.replace(',', ";").replace('.', ",").replace("1200", "1.200"),
        |text| text.replace("1.5", "\"1,5\"").replace("2.25", "\"2,25\""),
        |text| text.replace("1200", "\"1,200\"").replace("1000", "1\u{a0}000").replace('-', "−"),
        |text| {
            text.replace("from,to,cost,capacity", "Source, TARGET ,Weight,Capacity (t)")
                .replace("node,supply", "Node,SUPPLY")
        },
        |text| {
            text.lines().map(|line| line.rsplit(',').collect::<Vec<_>>().join(",") + "\n").collect()
        },
        |text| text.lines().map(|line| format!("note,{line},\"two\nlines\",,\n")).collect(),
        |text| text.replace(',', " , ").replace('\n', " \n"),
        |text| text.replace('\n', "\n\n,,,\n"),
        |text| format!("Routes from the mills, to be checked\n\n{text}"),
        |text| text.lines().map(|line| format!("\"{}\"\n", line.replace(',', "\", \""))).collect(),
        |text| text.replace('ö', "o\u{308}").trim_end().to_owned(),
        |text| text.replace("2,\n", "2,Inf\n"),
    ];
    for saving in savings {
        for (arcs, nodes) in [(saving(ARCS), NODES.to_owned()), (saving(ARCS), saving(NODES))] {
            let ran = solve(&arcs, &nodes, &[]);
            assert!(
                ran.out == ANSWER && ran.err.contains("objective: 2625"),
                "{arcs}{nodes}{}{}",
                ran.out,
                ran.err
            );
        }
    }
    let utf16: Vec<u8> =
        format!("\u{feff}{ARCS}").encode_utf16().flat_map(u16::to_le_bytes).collect();
    assert_eq!(solve(utf16, NODES, &[]).out, ANSWER);
    let legacy = solve(ARCS.chars().map(|c| c as u8).collect::<Vec<_>>(), NODES, &[]);
    assert!(
        legacy.out == ANSWER && legacy.err.contains("line 2: it is not UTF-8"),
        "{}",
        legacy.err
    );
    assert_eq!(solve(ARCS, "name,demand\nKöln,-1000\nZürich,1000\n", &[]).out, ANSWER);
}

#[test]
fn an_ambiguous_or_bad_table_gets_its_line_and_the_cause() {
    for (arcs, nodes, cause) in [
        (
            "from;to;cost\na;b;1,250\n",
            "",
            "line 2: the comma in `1,250` could mark decimals or thousands",
        ),
        (
            "from;to;cost\na;b;1.5\nb;a;1,5\n",
            "",
            "line 3: `1,5` has a decimal comma, but `1.5` on line 2",
        ),
        ("from,to,cost\na,b,1,5\n", "", "line 2: it has 4 fields, and the header has 3"),
        ("from,to,cost\n\n\"a,b,1\nc,d,2\n", "", "line 3: a quote opens here"),
        ("from,to,km\na,b,1\n", "", "line 1: the header has no `cost` column"),
        ("a,b,1\nc,d,2\n", "", "no header row with the columns `from`, `to`, `cost`"),
        ("from,to,weight,price\na,b,1,2\n", "", "could both be the `cost`"),
        ("from,to,cost\nTotal,,1\na,b,1\n", "", "line 2: the `to` cell is empty"),
        ("from,to,cost\na,b,\n", "", "line 2: the cost is empty"),
        ("from,to,cost\na,b,€3\nb,a,$3\n", "", "line 3: `$3` is in another currency than `€3`"),
        ("from,to,cost,capacity\na,b,1,-1\n", "", "line 2: the capacity `-1` is below"),
        ("from,to,cost,gain\na,b,1,0\n", "", "line 2: the gain `0` is not positive"),
        (
            ARCS,
            "node,supply\nköln,1\n",
            "line 2: `köln` has a supply, but no arc touches it; the arcs have `Köln`",
        ),
        (ARCS, "node,supply\nKöln,1\nKöln,2\n", "line 3: `Köln` already has a supply, on line 2"),
        (ARCS, "node,stock\nKöln,1\n", "no `supply` column"),
        ("p min 0 0\n", NODES, "has its own supplies"),
    ] {
        let ran = solve(arcs, nodes, &[]);
        assert!(ran.code == 2 && ran.err.contains(cause), "{cause}: {}", ran.err);
    }
}

#[test]
fn what_is_assumed_is_said() {
    for (arcs, warning) in [
        ("from,to,cost,capacty\na,b,1,2\n", "these columns are ignored: `capacty`"),
        ("from;to;cost\na;b;1.250\n", "could mark thousands"),
        ("from,to,cost,capacity\na,b,1\n", "line 2: it has fewer fields"),
        ("from,to,cost\nOslo,oslo,1\n", "look alike"),
        ("from,to,cost\nOslo.,Ｏslo,1\n", "look alike"),
        ("from,to,cost\na,b,1\n", "every supply is 0"),
    ] {
        let ran = run(&["solve", "-"], arcs);
        assert!(ran.code == 0 && ran.err.contains(warning), "{warning}: {}", ran.err);
    }
    assert!(
        solve(ARCS, "node,supply\nKöln,\n", &[])
            .err
            .contains("line 2: the supply of `Köln` is empty")
    );
    assert!(
        solve("from,to,cost\nLe\u{a0}Mans,b,1\n", "node,supply\nLe Mans,1\nb,-1\n", &[])
            .out
            .contains("Le Mans,b,1,,1")
    );
    let given =
        run(&["solve", "-", "--decimal", "comma", "--format", "csv"], "from;to;cost\na;b;1,250\n");
    assert!(given.out.contains("a,b,1.25,,0"));
}

#[test]
fn names_stay_text_everywhere() {
    let arcs = "from,to,cost\n=1+1,<b>&\u{9b}\x1b[2J,1\n@x,-5,1\n";
    let nodes = "node,supply\n=1+1,1\n<b>&\u{9b}\x1b[2J,-1\n";
    let table = solve(arcs, nodes, &[]).out;
    assert!(table.contains("'=1+1,<b>&\\u{9b}\\u{1b}[2J,1,,1\n'@x,-5,"), "{table}");
    let answer = solve(arcs, nodes, &["--json"]);
    assert_eq!(answer.json()["nodes"], json!(["=1+1", "<b>&\u{9b}\x1b[2J", "@x", "-5"]));
    let infeasible = solve(arcs, nodes.replace(",1\n", ",-1\n").replace("J,-1", "J,1"), &[]);
    let picture = run(&["draw", "-"], arcs).out;
    assert!(picture.contains("&lt;b&gt;&amp;") && !picture.contains("<b>"));
    for text in [table.clone(), answer.out, infeasible.out, infeasible.err, picture] {
        assert!(!text.contains(['\x1b', '\u{9b}']), "{text:?}");
    }
    let scratch = Scratch::new();
    assert_eq!(
        run(
            &["check", &scratch.file("arcs", arcs), "-", "--nodes", &scratch.file("nodes", nodes)],
            table
        )
        .code,
        0
    );
}

#[test]
fn an_infeasible_table_explains_itself_by_name() {
    let ran = solve(ARCS.replace("1200", "100"), NODES, &[]);
    assert_eq!(ran.code, 3);
    assert!(
        ran.err.contains("demand 1000 at Zürich (row 3 of the nodes)")
            && ran.err.contains("capacity 100 on row 2 (Köln -> Depot), capacity 700 on row 4"),
        "{}",
        ran.err
    );
    let most =
        solve(ARCS.replace("1200", "100"), NODES, &["--supplies", "max-flow", "--json"]).json();
    assert_eq!([&most["shipped"], &most["objective"]], ["800", "1925"]);
    let surplus = NODES.replace("n,1000", "n,5000");
    assert!(solve(ARCS, &surplus, &[]).err.contains("--supplies at-most"));
    assert_eq!(solve(ARCS, &surplus, &["--supplies", "at-most"]).out, ANSWER);
}

#[test]
fn calvin_measures_flow_where_it_arrives() {
    let links = "i,j,k,cost,amplitude,lower_bound,upper_bound\nSOURCE,Lake,0,1,1,0,100\nLake,Town,0,2,0.3,6,9\nTown,SINK,0,0,1,0,100\n";
    let scratch = Scratch::new();
    let path = scratch.file("links", links);
    let answer = run(&["solve", &path, "--json"], "");
    assert_eq!(
        [&answer.json()["objective"], &answer.json()["flow"]],
        [&json!("32"), &json!(["20", "6", "6"])]
    );
    let table = run(&["solve", &path], "").out;
    assert!(table.contains("Lake,Town,2,9,6,0.3,6\n"), "{table}");
    assert_eq!(
        [answer.out, table].map(|solution| run(&["check", &path, "-"], solution).code),
        [0, 0]
    );
    let refused = run(&["solve", &path, "--rule", "dual"], "");
    assert!(
        refused.code == 2
            && refused.err.contains("these do: auto, block, dantzig, dantzig-planar, greedy"),
        "{}",
        refused.err
    );
}
