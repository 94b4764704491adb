//! The options and outputs of `solve`.

use std::fs;

use serde_json::{Value, json};

use super::{BAKERY, Scratch, netgen, run};

#[test]
fn the_readme_shows_what_its_example_prints() {
    let ran = run(&["solve", BAKERY], "");
    let head: String = ran.out.split_inclusive('\n').take(6).collect();
    assert!(fs::read_to_string("README.md").unwrap().contains(&head), "{head}");
}

#[test]
fn each_status_has_its_fields() {
    let always = [
        "format_version",
        "status",
        "rule",
        "guess",
        "pivots",
        "degenerate_pivots",
        "refusals",
        "solve_seconds",
        "pivot_seconds",
    ];
    for (arcs, limit, code, fields) in [
        (
            "a 1 2 0 1 1/3\na 2 2 0 1 -1",
            "9",
            0,
            &["objective", "objective_approx", "flow", "potentials", "basis"][..],
        ),
        ("a 1 2 0 0.25 1\na 2 2 0 inf -1", "9", 3, &["multipliers", "shortfall"]),
        ("a 1 2 0 1 1\na 2 2 0 inf -1", "9", 4, &["flow", "ray"]),
        ("a 1 2 0 1 1\na 2 2 0 1 -1", "0", 5, &["basis"]),
    ] {
        let ran = run(
            &["solve", "-", "--json", "--max-pivots", limit],
            format!("p min 2 2\nn 1 0.5\nn 2 -0.5\n{arcs}"),
        );
        let answer = ran.json();
        let mut expected: Vec<_> = always.iter().chain(fields).collect();
        expected.sort();
        assert!(answer.as_object().unwrap().keys().eq(expected), "{answer}");
        assert_eq!((ran.code, &answer["format_version"]), (code, &json!(1)));
        match code {
            0 => assert_eq!(
                [
                    &answer["objective"],
                    &answer["objective_approx"],
                    &answer["flow"],
                    &answer["potentials"]
                ],
                [&json!("-5/6"), &json!(-5.0 / 6.0), &json!(["0.5", "1"]), &json!(["-1/3", "0"])]
            ),
            3 => assert_eq!(
                [&answer["multipliers"], &answer["shortfall"]],
                [&json!(["1", "0"]), &json!("0.25")]
            ),
            4 => assert_eq!(answer["ray"], json!(["0", "1"])),
            _ => {}
        }
    }
}

#[test]
fn an_infeasible_answer_explains_itself() {
    let ran =
        run(&["solve", "-"], "p min 3 3\nn 1 9\nn 3 -9\na 1 2 0 inf 1\na 2 3 0 6 1\na 3 1 1 4 1\n");
    let expected = "c these nodes must receive a net 9: 3\n\
        c these arcs can bring in at most 5: arc 2 (2 -> 3), arc 3 (3 -> 1)\nc the shortfall is 4\n";
    assert!(ran.out.ends_with(expected), "{}", ran.out);
    assert!(
        run(&["solve", "tests/cases/supply-exceeds-demand.min"], "")
            .out
            .contains("supply exceeds demand by 3")
    );
}

#[test]
fn a_trace_has_a_line_per_pivot_and_is_the_twins() {
    let scratch = Scratch::new();
    let (problem, trace) = (netgen(&scratch, "100"), scratch.path("trace"));
    let traces = ["--cluster-size=7", "--reference"].map(|extra| {
        let answer =
            run(&["solve", &problem, "--json", "--rule", "dantzig", "--trace", &trace, extra], "")
                .json();
        let lines: Vec<Value> =
            fs::read_to_string(&trace).unwrap().lines().map(|line| line.parse().unwrap()).collect();
        assert_eq!(answer["pivots"], lines.len());
        assert_eq!(
            answer["degenerate_pivots"],
            lines.iter().filter(|line| line["amount"] == "0").count()
        );
        for (index, line) in lines.iter().enumerate() {
            assert!(line["pivot"] == index + 1 && line["score"].as_str().unwrap().starts_with('-'));
            assert!((1..=800).contains(&line["entering"].as_u64().unwrap()));
            assert!((1..=900).contains(&line["leaving"].as_u64().unwrap()));
        }
        fs::read(&trace).unwrap()
    });
    assert!(traces[0] == traces[1] && traces[0].len() > 1000);
}

#[test]
fn limits_stop_every_rule_and_the_basis_resumes() {
    let scratch = Scratch::new();
    let (problem, saved) = (netgen(&scratch, "100"), scratch.path("saved.json"));
    for rule in clusterflow::Rule::ALL {
        let solve = |more: &[&str]| {
            run(&[&["solve", &problem, "--json", "--rule", rule.name()], more].concat(), "")
        };
        let whole = solve(&[]).json();
        assert_eq!(
            solve(&["--max-pivots", &whole["pivots"].to_string()]).code,
            0,
            "{rule} needs no more"
        );
        for limit in ["--max-pivots=20", "--time-limit=0"] {
            assert_eq!(solve(&[limit, "-o", &saved]).code, 5, "{rule} {limit}");
            assert_eq!(solve(&["--warm-start", &saved]).json()["objective"], whole["objective"]);
        }
    }
}

#[test]
fn a_spoiled_basis_gets_a_clear_error() {
    let good = run(&["solve", BAKERY, "--json"], "").json();
    for (field, value, cause) in [
        ("nodes", json!(7), "it has 7 nodes"),
        ("arcs", json!("TTTTTTTTT"), "not a spanning forest"),
        ("arcs", json!("LLLLLLLLL"), "not a spanning forest"),
        ("arcs", json!("LLLLXLLLL"), "a letter other than"),
        ("roots", json!([99]), "not a node"),
        ("roots", json!([1, 2, 3, 4, 5, 6]), "not a spanning forest"),
        ("roots", json!([0]), "nonzero"),
        ("fingerprint", json!("0"), "other ends"),
    ] {
        let mut answer = good.clone();
        answer["basis"][field] = value;
        let ran = run(&["solve", BAKERY, "--warm-start", "-"], answer.to_string());
        assert!(ran.code == 2 && ran.err.contains(cause), "{}", ran.err);
    }
    assert!(run(&["solve", BAKERY, "--warm-start", BAKERY], "").err.contains("not a JSON answer"));
}

#[test]
fn bad_usage_exits_with_2() {
    for extra in [
        "--rule=best",
        "--cluster-size=0",
        "--candidates=0",
        "--time-limit=-1",
        "--time-limit=nan",
        "--max-pivots=x",
    ] {
        assert_eq!(run(&["solve", BAKERY, extra], "").code, 2, "{extra}");
    }
    assert!(run(&["solve", "no-such-file"], "").err.starts_with("error: no-such-file: "));
    assert_eq!(run(&["solve", BAKERY, "--time-limit=1e300"], "").code, 0);
}
