//! Folders of problems with known answers, under every rule.

use std::path::Path;

use clusterflow::Rule;

use super::{Scratch, run};

#[test]
fn every_case_under_every_rule() {
    let table = std::fs::read_to_string("tests/cases/expected.tsv").unwrap();
    let rows: Vec<Vec<&str>> = table.lines().skip(1).map(|row| row.split('\t').collect()).collect();
    let scratch = Scratch::new();
    assert!(rows.len() >= 29);
    for row in &rows {
        let path = Path::new("tests/cases").join(row[0]);
        let path = path.to_str().unwrap();
        let document =
            clusterflow::formats::read_problem(std::fs::File::open(path).unwrap()).unwrap();
        for rule in Rule::all_for(&document.network) {
            // The last runs unchecked, which with gains starts in floating point.
            for extra in
                ["--reference", "--cluster-size=1", "--cluster-size=1000", "--candidates=2"]
            {
                let ran = run(
                    &["solve", path, "--json", "--rule", rule.name(), extra, "--check-invariants"]
                        [..6 + usize::from(extra != "--candidates=2")],
                    "",
                );
                let answer = ran.json();
                let found = [&answer["status"], &answer["objective"]]
                    .map(|field| field.as_str().unwrap_or(""));
                assert_eq!(found, row[1..], "{path}, {rule}, {extra}");
                assert_eq!(
                    ran.code,
                    ["optimal", "", "", "infeasible", "unbounded"]
                        .iter()
                        .position(|&s| s == row[1])
                        .unwrap() as i32
                );
                assert_eq!(
                    run(&["check", path, &scratch.file("answer.json", ran.out)], "").code,
                    0
                );
            }
        }
    }
}

/// These files were written by earlier releases, and are never regenerated.
#[test]
fn stored_answers_still_open() {
    let (problem, answer) = ("tests/stored/v1-problem.min", "tests/stored/v1-optimal.json");
    assert_eq!(run(&["check", problem, answer], "").code, 0);
    assert_eq!(run(&["solve", problem, "--json", "--warm-start", answer], "").json()["pivots"], 0);
    let resumed =
        run(&["solve", problem, "--json", "--warm-start", "tests/stored/v1-stopped.json"], "");
    assert_eq!(resumed.json()["objective"], "129.25");
    for (case, answer) in [
        ("infeasible-with-negative-cycle", "infeasible"),
        ("uncapacitated-negative-cycle", "unbounded"),
    ] {
        let ran = run(
            &[
                "check",
                &format!("tests/cases/{case}.min"),
                &format!("tests/stored/v1-{answer}.json"),
            ],
            "",
        );
        assert_eq!(ran.out, format!("accepted: the problem is {answer}\n"));
    }
}
