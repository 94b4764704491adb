//! `solve --points`.

use crate::{Ran, Scratch, run};

const BEFORE: &str = "name,x,y,mass\nA,0,0,2\nB,4,0,1\n";
const AFTER: &str = "Y;X;Mass;Name\n3;4;1,5;C\n1;0;1,5;=D\n";

fn solve(before: &str, after: &str, options: &[&str]) -> Ran {
    let scratch = Scratch::new();
    let after = scratch.file("after.csv", after);
    run(&[&["solve", "-", "--points", &after], options].concat(), before)
}

#[test]
fn the_plan_has_the_names_and_each_table_its_own_dialect() {
    let ran = solve(BEFORE, AFTER, &["--metric", "euclidean"]);
    assert_eq!(ran.out, "from,to,cost,flow\nA,C,5,0.5\nA,'=D,1,1.5\nB,C,3,1\n", "{}", ran.err);
    assert!(
        ran.err.contains("to: 2 points, with the coordinates `X`")
            && ran.err.contains("objective: 7")
    );
    let answer = solve(BEFORE, AFTER, &["--json", "--mass", "2"]).json();
    assert_eq!(
        (&answer["objective"], &answer["pairs"]),
        (&"6".into(), &serde_json::json!([[1, 4], [2, 3]]))
    );
}

#[test]
fn bare_coordinates_have_equal_masses_or_are_matched() {
    let (before, after) = ("0 0\n4 0\n9 9\n", "4,3\n0,1\n");
    for (options, objective) in [
        (&[][..], "25"),
        (&["--problem=assignment"], "10"),
        (&["--problem=assignment", "--cost-limit=5"], "1"),
        (&["--problem=assignment", "--maximize"], "170"),
    ] {
        assert_eq!(
            solve(before, after, &[options, &["--json"]].concat()).json()["objective"],
            objective
        );
    }
    assert_eq!(solve(BEFORE, after, &["--json"]).json()["objective"], "23");
}

#[test]
fn an_answer_starts_the_next_solve_and_is_kept_if_that_is_stopped() {
    let scratch = Scratch::new();
    let table = |step: usize| {
        (0..200).map(|i| format!("{},{}\n", i * step % 199, i * i % 101)).collect::<String>()
    };
    let (before, after, answer) =
        (table(7), table(31).replace('\n', ".5\n"), &scratch.path("answer.json"));
    assert_eq!(solve(&before, &after, &["-o", answer]).code, 0);
    let cold = std::fs::read_to_string(answer).unwrap();
    let stopped = solve(&before, &after, &["--warm-start", answer, "-o", answer, "--time-limit=0"]);
    assert_eq!((stopped.code, &std::fs::read_to_string(answer).unwrap()), (5, &cold));
    let (warm, cold): (_, serde_json::Value) =
        (solve(&before, &after, &["--warm-start", answer, "--json"]).json(), cold.parse().unwrap());
    assert_eq!(warm["objective"], cold["objective"]);
    assert!(warm["pivots"].as_u64() < cold["pivots"].as_u64());
}

#[test]
fn headings_totals_and_words_are_left_out_with_a_warning() {
    let before = "Mills,,,,\nname,x,y,mass,owner\nA,0,0,2,us\nB,4,0,1,\nTotal,4,0,3,\n";
    let ran = solve(before, AFTER, &[]);
    assert_eq!(ran.out, solve(BEFORE, AFTER, &[]).out, "{}", ran.err);
    assert_eq!(ran.err.matches("is left out").count(), 3, "{}", ran.err);
}

#[test]
fn each_fault_is_named() {
    for (after, options, code, words) in [
        ("name,x,y\nC,1,NaN\n", &[][..], 2, "line 2: the point `C` has `NaN` as its `y`"),
        ("x,y\n", &[], 2, "no points"),
        ("name,x,y\nC,1\nD,2,3\n", &[], 2, "line 2: the point `C` has no `y`"),
        ("1,2\n3,4,5\n", &[], 2, "line 2: `5` is beyond the 2 columns"),
        ("x,y,mass\n1,2,-1\n", &[], 2, "which is negative"),
        ("name,x,y,z\nC,1,2,3\n", &[], 2, "the point `C` has 3 coordinates"),
        ("inf,2\n1,1\n", &[], 2, "neither titles nor a point"),
        ("", &[], 2, "is empty"),
        (AFTER, &["--metric=cosine"], 2, "line 2: the point `A` is zero"),
        (AFTER, &["--problem=assignment"], 2, "have no `mass`"),
        (AFTER, &["--maximize"], 2, "need `--problem assignment`"),
        (AFTER, &["--sensitivity"], 2, "cannot be used with"),
        ("x,y,mass\n1,2,1\n", &[], 3, "2 is lacking"),
    ] {
        let ran = solve(BEFORE, after, options);
        assert!(ran.code == code && ran.err.contains(words), "{words}: {}", ran.err);
    }
}
