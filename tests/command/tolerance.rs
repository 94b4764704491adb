//! `--tolerance` in `solve` and `check`.

use serde_json::json;

use super::{Scratch, run};

const THIRDS: &str = "p min 4 3\nn 1 0.3333333333333333\nn 2 0.3333333333333333\nn 3 0.3333333333333333\n\
    n 4 -1\na 1 4 0 inf 1\na 2 4 0 inf 2\na 3 4 0 inf 3\n";

#[test]
fn thirds_balance_as_printed_only_under_a_tolerance() {
    let scratch = Scratch::new();
    let path = scratch.file("thirds.min", THIRDS);
    assert_eq!(run(&["solve", &path], "").code, 3);
    assert_eq!(run(&["solve", &path, "--tolerance", "1e-20"], "").code, 3);
    let [text, answer] = [&[][..], &["--json"]]
        .map(|more| run(&[&["solve", &path, "--tolerance", "1e-12"], more].concat(), ""));
    assert!(text.out.contains("c tolerance: 1e-12\n"), "{}", text.out);
    assert_eq!(answer.json()["tolerance"], "1e-12");
    let objective: f64 = answer.json()["objective"].as_str().unwrap().parse().unwrap();
    assert!((objective - 2.0).abs() < 1e-14);

    for solution in [&text.out, &answer.out] {
        assert_eq!(run(&["check", &path, "-", "--tolerance", "1e-12"], solution).code, 0);
        // What the answer says of its own tolerance counts for nothing.
        assert_eq!(run(&["check", &path, "-"], solution).code, 1);
    }
    let mut boastful = answer.json();
    (boastful["tolerance"], boastful["flow"][0]) = (json!("0.5"), json!("0.3333"));
    let ran = run(&["check", &path, "-", "--tolerance", "1e-12"], boastful.to_string());
    assert!(ran.code == 1 && ran.out.contains("node 1"), "{}", ran.out);
}

#[test]
fn one_huge_cost_hides_no_small_ones() {
    let scratch = Scratch::new();
    let problem = "p min 2 3\nn 1 1\nn 2 -1\na 1 2 0 inf 1e15\na 1 2 0 1 0.9\na 1 2 0 1 0.1\n";
    let path = scratch.file("huge.min", problem);
    assert_eq!(run(&["solve", &path, "--tolerance=1e-9", "--json"], "").json()["objective"], "0.1");
    let check = |flow: [&str; 3]| {
        let solution = json!({"status": "optimal", "flow": flow}).to_string();
        run(&["check", &path, "-", "--tolerance=1e-9"], solution).code
    };
    assert_eq!(check(["0", "1e-11", "0.99999999999"]), 0);
    assert_eq!(check(["0", "1e-8", "0.99999999"]), 1);
    assert_eq!(check(["1e-20", "0", "1"]), 1);
}

#[test]
fn every_kind_of_answer_passes_its_own_check() {
    for (file, more) in [
        ("p max 3 3\nn 3 t\nn 1 s\na 1 2 1/3\na 2 3 0.3\na 1 3 0.1\n", &[][..]),
        ("p sp 4 4\na 1 2 6/7\na 1 3 8/9\na 3 2 -5/11\na 4 1 1\n", &[]),
        ("p asn 5 4\nn 1\nn 2\na 1 3 4/3\na 1 4 5/7\na 2 3 3/11\na 2 5 8\n", &["--maximize"]),
        ("p gmin 2 1\nn 1 2\nn 2 -1\na 1 2 0 inf 1/3 0.7\n", &["--supplies=at-most"]),
        ("p min 2 1\nn 1 2\nn 2 -1\na 1 2 0 0.3 1/7\n", &["--supplies=max-flow"]),
    ] {
        let scratch = Scratch::new();
        let path = scratch.file("problem", file);
        let with = |arguments: &[&str], input: &str| {
            run(&[arguments, more, &["--tolerance=1e-12"]].concat(), input)
        };
        for answer in [with(&["solve", &path, "--json"], ""), with(&["solve", &path], "")] {
            assert!(answer.code == 0 && !answer.out.contains('/'), "{}{}", answer.out, answer.err);
            let verdict = with(&["check", &path, "-"], &answer.out);
            assert_eq!(verdict.code, 0, "{}{}", answer.out, verdict.out);
        }
    }
}

#[test]
fn a_tolerance_out_of_range_is_refused() {
    for tolerance in ["-1e-9", "1", "nan", "inf", "tight"] {
        let ran = run(&["solve", "-", "--tolerance", tolerance], THIRDS);
        assert!(ran.code == 2 && ran.err.contains("--tolerance"), "{tolerance}: {}", ran.err);
    }
}
