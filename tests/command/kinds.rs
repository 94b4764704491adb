//! Maximum flow, shortest paths and assignment, from file to answer and back through `check`.

use serde_json::{Value, json};

use super::{BAKERY, Scratch, run};

const MAX: &str = "p max 3 3\nn 3 t\nn 1 s\na 1 2 5\na 2 3 3\na 1 3 0.5\n";
const PATHS: &str = "p sp 4 4\na 1 2 6\na 1 3 8\na 3 2 -5\na 4 1 1\n";
const ASSIGNMENT: &str = "p asn 5 4\nn 1\nn 2\na 1 3 4\na 1 4 5\na 2 3 3\na 2 5 8\n";

#[test]
fn each_kind_has_its_natural_answer() {
    let crowded = "p asn 4 2\nn 1\nn 2\na 1 3 1\na 2 3 1\n";
    for (file, more, fields, words) in [
        (
            MAX,
            &[][..],
            json!({"objective": "3.5", "cut": [1, 2], "cut_arcs": [2, 3], "flow": ["3", "3", "0.5"]}),
            "minimum cut: arc 2 (2 -> 3), arc 3",
        ),
        (
            PATHS,
            &[],
            json!({"objective": "11", "distances": ["0", "3", "8", null], "parents": [null, 3, 1, null]}),
            "d 1 0 -\nd 2 3 3\nd 3 8 1\n",
        ),
        (
            PATHS,
            &["--source", "3"],
            json!({"objective": "-5", "parent_arcs": [null, 3, null, null]}),
            "s -5\n",
        ),
        (
            "p sp 3 3\na 1 2 1\na 3 2 -2\na 2 3 1\n",
            &[],
            json!({"status": "unbounded", "negative_cycle": [2, 3]}),
            "negative cycle: arc 2",
        ),
        (
            ASSIGNMENT,
            &[],
            json!({"objective": "8", "matching": [[1, 4], [2, 3]]}),
            "s 8\nf 1 4 1\nf 2 3 1\n",
        ),
        (ASSIGNMENT, &["--maximize"], json!({"objective": "13"}), "f 2 5 1\n"),
        (
            crowded,
            &[],
            json!({"status": "infeasible", "crowded": [1, 2], "partners": [3]}),
            "only 1 partners: 3",
        ),
        (
            "p asn 4 2\nn 1\nn 2\na 1 3 7\na 2 3 9\n",
            &["--partial", "--maximize"],
            json!({"objective": "9", "matching": [[2, 3]]}),
            "s 9\nf 2 3 1\n",
        ),
    ] {
        let scratch = Scratch::new();
        let path = scratch.file("problem", file);
        let with = |arguments: &[&str], input: &str| run(&[arguments, more].concat(), input);
        let (answer, text) = (with(&["solve", &path, "--json"], ""), with(&["solve", &path], ""));
        fields.as_object().unwrap().iter().for_each(|(field, value)| {
            assert_eq!(&answer.json()[field], value, "{field} of {file}")
        });
        assert!(text.out.contains(words), "{}", text.out);
        assert_eq!(with(&["check", &path, "-"], &answer.out).code, 0);
        assert!(
            text.code != 0 || with(&["check", &path, "-"], &text.out).code == 0,
            "{}",
            text.out
        );
        let table = with(&["compare", &path], "");
        let objective = answer.json()["objective"].as_str().unwrap_or("-").to_owned();
        let rows =
            table.out.lines().filter(|row| row.starts_with("auto") || row.starts_with("good_lp"));
        assert!(
            rows.map(|row| row.split_whitespace().nth(2)).eq([Some(&objective[..]); 2]),
            "{}",
            table.out
        );
    }
}

#[test]
fn check_refuses_wrong_answers_of_each_kind() {
    let spoiled = |file: &str, field: &str, value: Value| {
        let mut answer = run(&["solve", "-", "--json"], file).json();
        answer[field] = value;
        answer.to_string()
    };
    for (file, solution, words) in [
        (MAX, "f 1 2 2\nf 2 3 2\n".to_owned(), "not optimal"),
        (MAX, spoiled(MAX, "cut", json!([1])), "of the cut"),
        (PATHS, "d 1 0\nd 2 6\nd 3 8\n".to_owned(), "entry 2 of the distances"),
        (PATHS, spoiled(PATHS, "parents", json!([null, 1, 1, null])), "of the parents"),
        (ASSIGNMENT, "f 1 3 1\nf 2 3 1\n".to_owned(), "node 3"),
        (ASSIGNMENT, "f 1 3 1\nf 2 5 1\n".to_owned(), "not optimal"),
        (ASSIGNMENT, spoiled(ASSIGNMENT, "objective", json!("7")), "8"),
        (
            "p gmin 1 2\nn 1 -2\na 1 1 0 9 1 2\na 1 1 0 9 1 3\n",
            "f 1 1 2\nf 1 1 0\n".to_owned(),
            "-1 on arc 1 (1 -> 1), 0.5 on arc 2",
        ),
    ] {
        let ran = run(&["check", &Scratch::new().file("problem", file), "-"], &solution);
        assert!(ran.code == 1 && ran.out.contains(words), "{solution}: {}{}", ran.out, ran.err);
    }
    assert_eq!(
        run(&["check", &Scratch::new().file("problem", PATHS), "-"], "d 1 0\nd 2 3\nd 3 8\n").code,
        0
    );
}

#[test]
fn bad_files_and_options_of_each_kind_are_refused() {
    for (file, more, cause) in [
        ("p max 2 0\nn 1 s\nn 2 s\n", "--json", "line 3: two sources"),
        ("p max 2 0\nn 1 s\nn 1 t\n", "--json", "line 3: the source is also the sink"),
        ("p max 2 0\nn 1 s\n", "--json", "line 1: the problem has no sink"),
        ("p asn 2 1\na 2 1 1\nn 1\n", "--json", "line 2: the arc does not lead from a left node"),
        ("p sp 2 0\nn 1\n", "--json", "line 2: a `p sp` file has no `n` lines"),
        ("p gmin 1 1\na 1 1 0 1 1 0\n", "--json", "line 2: gain `0` is not positive"),
        (PATHS, "--source=9", "the source `9` is not a node"),
        (MAX, "--source=1", "only a `p sp` problem"),
        (MAX, "--maximize", "only a `p asn` problem"),
        (MAX, "--partial", "only an assignment"),
        (MAX, "--supplies=at-most", "only a minimum cost flow problem"),
    ] {
        let ran = run(&["solve", "-", more], file);
        assert!(ran.code == 2 && ran.err.contains(cause), "{cause}: {}", ran.err);
    }
}

#[test]
fn the_pictures_in_the_docs_are_what_draw_makes() {
    let flow = run(&["draw", "examples/routes.csv", "--nodes", "examples/stock.csv"], "").out;
    let basis = run(&["draw", BAKERY, "--pivot", "3"], "").out;
    assert!(
        [flow, basis]
            == ["flow", "basis"]
                .map(|name| std::fs::read_to_string(format!("docs/{name}.svg")).unwrap())
    );
    let large = run(&["generate", "netgen", "--nodes", "2000"], "").out;
    for more in [&[][..], &["--pivot", "1"]] {
        assert!(run(&[&["draw", "-"], more].concat(), &large).err.contains("too large to draw"));
    }
}

#[test]
fn completions_name_the_options() {
    assert!(run(&["completions", "bash"], "").out.contains("--warm-start"));
}
