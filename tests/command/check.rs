//! `check` on other solvers' files.

use super::{Scratch, run};

/// Three parallel arcs, and a dear way round. The optimum fills the two cheap ones: 3 + 4 = 7.
const PROBLEM: &str =
    "p min 3 5\nn 1 5\nn 2 -5\na 1 2 0 9 6\na 1 2 0 3 1\na 1 2 0 2 2\na 1 3 0 9 4\na 3 2 0 9 4\n";

fn verdict(solution: &str) -> (i32, String) {
    let ran = run(&["check", &Scratch::new().file("problem", PROBLEM), "-"], solution);
    (ran.code, ran.out + &ran.err)
}

#[test]
fn real_forms_of_a_solution_are_accepted() {
    for solution in [
        "s 7\nf 1 2 0\nf 1 2 3\nf 1 2 2\nf 1 3 0\nf 3 2 0\n",
        "c zeros left out\r\nf 1 2 3\r\nf 1 2 2\r\ns 7.0",
        "f 1 2 2\nf 1 2 3\n",
        "s 7\nf 1 2 5\n",
        r#" {"status": "optimal", "flow": [0, "3", 2.0, 0, 0]}"#,
    ] {
        assert_eq!(
            verdict(solution),
            (0, "accepted: the flow is optimal, with objective 7\n".to_owned()),
            "{solution}"
        );
    }
}

#[test]
fn a_refusal_names_the_place_or_shows_a_cycle() {
    for (solution, words) in [
        ("s 7\nf 1 2 3\nf 1 2 1\n", "node 1: net outflow 4 is not its supply 5"),
        ("f 1 2 0\nf 1 2 2\nf 1 2 3\n", "arc 3 (1 -> 2): flow 3 is above the capacity 2"),
        ("s 8\nf 1 2 5\n", "costs 7, not 8"),
        ("f 1 2 5\nf 2 1 0\n", "line 2: the problem has no arc 2 -> 1"),
        ("f 1 2 4\nf 1 2 4\n", "do not fit"),
        ("f 1 2 4\nf 1 3 1\nf 3 2 1\n", "lower arc 5 (3 -> 2), lower arc 4 (1 -> 3)"),
        ("f 1 2 4\nf 1 2 1\n", "lowers the cost by"),
        (
            r#"{"status": "optimal", "flow": [0, 3, 2, 0, 0], "potentials": [0, 1, 0]}"#,
            "arc 3 (1 -> 2): reduced cost 1",
        ),
        (r#"{"status": "optimal", "flow": [0, 3, 2]}"#, "3 flows where 5 belong"),
        (r#"{"status": "infeasible", "multipliers": [1, 0, 0]}"#, "not positive"),
        (r#"{"status": "unbounded"}"#, "missing"),
        (r#"{"status": "stopped"}"#, "only a finished solve"),
    ] {
        let (code, text) = verdict(solution);
        assert!(
            code == 1 && text.starts_with("refused: ") && text.contains(words),
            "{solution}: {text}"
        );
    }
}

#[test]
fn a_malformed_solution_is_bad_input() {
    for (solution, words) in [
        ("", "no `s` line"),
        ("s 7\nf 1 2\n", "line 2: wrong number of fields"),
        ("s 7\ns 7\n", "line 2: a second `s` line"),
        ("{\n\"status\": ", "line 2"),
        (r#"{"format_version": 2, "status": "optimal"}"#, "format_version is 2"),
    ] {
        let (code, text) = verdict(solution);
        assert!(code == 2 && text.contains(words), "{solution}: {text}");
    }
}
