//! An output is in the format that its name promises, or is refused.

use std::path::Path;

use super::{BAKERY, Scratch, run};

#[test]
fn a_name_gets_the_format_that_it_promises() {
    let scratch = Scratch::new();
    for (name, start) in [
        ("a.json", "{\"format_version\":1"),
        ("a.CSV", "from,to,cost"),
        ("a.tsv", "from\tto\tcost"),
        ("a.xlsx", "PK"),
        ("a.sol", "c status"),
    ] {
        let path = scratch.path(name);
        assert_eq!(run(&["solve", BAKERY, "-o", &path], "").code, 0);
        assert!(std::fs::read(path).unwrap().starts_with(start.as_bytes()), "{name}");
    }
}

#[test]
fn a_format_that_is_not_written_is_refused_and_leaves_no_file() {
    let scratch = Scratch::new();
    for (command, name) in [
        (&["solve", BAKERY, "-o"][..], "a.ods"),
        (&["solve", BAKERY, "-o"], "a.lp"),
        (&["solve", BAKERY, "-o"], "a.PNG"),
        (&["solve", BAKERY, "-o"], "a.svg"),
        (&["solve", BAKERY, "--json", "-o"], "a.xlsx"),
        (&["solve", BAKERY, "--annotate", "-o"], "a.json"),
        (&["solve", BAKERY, "--nodes-output"], "a.json"),
        (&["solve", BAKERY, "--paths"], "a.ods"),
        (&["solve", BAKERY, "--trace"], "a.xlsx"),
        (&["draw", BAKERY, "-o"], "a.png"),
        (&["generate", "ties", "-o"], "a.mps"),
    ] {
        let path = scratch.path(name);
        let ran = run(&[command, &[&path]].concat(), "");
        assert!(
            ran.code == 2 && ran.err.contains(&format!("cannot be written as {}", &name[1..])),
            "{}",
            ran.err
        );
        assert!(!Path::new(&path).exists());
    }
}
