//! The command, run as a user runs it.

mod accounting;
mod annotated;
mod check;
mod claims;
mod corpus;
mod endings;
mod generate;
mod joining;
mod kinds;
#[cfg(unix)]
mod limits;
mod manual;
mod margins;
mod matrices;
mod misreads;
mod output;
mod pictures;
mod points;
mod posing;
mod reading;
mod sensitivity;
mod sheets;
mod shortages;
mod solve;
mod steps;
mod tables;
mod tolerance;
mod trials;
mod workbooks;
mod written_workbooks;

use std::io::Write;
use std::process::{Command, Stdio};

use serde_json::Value;

const BAKERY: &str = "examples/bakery.min";

struct Ran {
    code: i32,
    out: String,
    err: String,
}

impl Ran {
    fn json(&self) -> Value {
        serde_json::from_str(&self.out)
            .unwrap_or_else(|error| panic!("{error}: {}{}", self.out, self.err))
    }
}

fn command(arguments: &[&str]) -> Command {
    let mut command = Command::new(env!("CARGO_BIN_EXE_clusterflow"));
    command.args(arguments).stdin(Stdio::piped()).stdout(Stdio::piped()).stderr(Stdio::piped());
    command
}

fn run(arguments: &[&str], input: impl AsRef<[u8]>) -> Ran {
    let mut child = command(arguments).spawn().unwrap();
    // The command may refuse the input before it has read all of it.
    let _ = child.stdin.take().unwrap().write_all(input.as_ref());
    let output = child.wait_with_output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { code: output.status.code().unwrap(), out, err }
}

/// A folder that is removed at the end of the test.
struct Scratch(tempfile::TempDir);

impl Scratch {
    fn new() -> Scratch {
        Scratch(tempfile::tempdir().unwrap())
    }

    fn path(&self, name: &str) -> String {
        self.0.path().join(name).to_str().unwrap().to_owned()
    }

    fn file(&self, name: &str, content: impl AsRef<[u8]>) -> String {
        std::fs::write(self.path(name), content).unwrap();
        self.path(name)
    }
}

/// A problem's files, and the options that pose it.
struct Posed {
    scratch: Scratch,
    arguments: Vec<String>,
}

impl Posed {
    /// `nodes` may be empty. In `options`, `_` stands for a space within one.
    fn new(problem: impl AsRef<[u8]>, nodes: &str, options: &str) -> Posed {
        let scratch = Scratch::new();
        let mut arguments = vec![scratch.file("problem", problem)];
        arguments.extend(options.split_whitespace().map(|word| word.replace('_', " ")));
        if !nodes.is_empty() {
            arguments.extend(["--nodes".to_owned(), scratch.file("nodes", nodes)]);
        }
        Posed { scratch, arguments }
    }

    fn run(&self, command: &str, more: &[&str]) -> Ran {
        let own = self.arguments.iter().map(String::as_str);
        run(&[command].into_iter().chain(own).chain(more.iter().copied()).collect::<Vec<_>>(), "")
    }

    /// The objective, once `check` has accepted the answer in every form.
    #[track_caller]
    fn objective(&self) -> String {
        for (name, form) in [
            ("a.csv", "--rule=auto"),
            ("a.xlsx", "--rule=block"),
            ("b.csv", "--annotate"),
            ("b.xlsx", "--annotate"),
            ("a.json", "--json"),
        ] {
            let path = self.scratch.path(name);
            let solved = self.run("solve", &[form, "-o", &path]);
            assert_eq!(solved.code, 0, "{:?}: {}", self.arguments, solved.err);
            let checked = self.run("check", &[&path]);
            assert_eq!(
                checked.code, 0,
                "{:?}, {name}: {}{}",
                self.arguments, checked.out, checked.err
            );
        }
        self.run("solve", &["--json"]).json()["objective"].as_str().unwrap().to_owned()
    }

    /// The warnings of a solve that succeeds.
    #[track_caller]
    fn warnings(&self) -> Vec<String> {
        let ran = self.run("solve", &[]);
        assert_eq!(ran.code, 0, "{}", ran.err);
        ran.err.lines().filter(|line| line.starts_with("warning")).map(str::to_owned).collect()
    }

    /// The objective, and either no warning or one with these words.
    #[track_caller]
    fn gives(&self, objective: &str, words: &str) {
        let (warnings, answer) = (self.warnings(), self.run("solve", &["--json"]).json());
        assert_eq!(answer["objective"], objective, "{warnings:#?}");
        assert_eq!(warnings.is_empty(), words.is_empty(), "{words}: {warnings:#?}");
        assert!(warnings.concat().contains(words), "{words}: {warnings:#?}");
    }

    #[track_caller]
    fn says(&self, code: i32, words: &str) {
        let ran = self.run("solve", &[]);
        assert!(ran.code == code && ran.err.contains(words), "{words}: {}: {}", ran.code, ran.err);
    }
}

fn netgen(scratch: &Scratch, nodes: &str) -> String {
    scratch.file("netgen.min", run(&["generate", "netgen", "--nodes", nodes], "").out)
}

/// Runs a shell script in the scratch folder, with the command as `$0`.
#[cfg(unix)]
fn shell(scratch: &Scratch, script: &str) -> Ran {
    let mut shell = Command::new("sh");
    shell.args(["-c", script, env!("CARGO_BIN_EXE_clusterflow")]).current_dir(scratch.path(""));
    let output = shell.output().unwrap();
    let [out, err] = [output.stdout, output.stderr].map(|bytes| String::from_utf8(bytes).unwrap());
    Ran { code: output.status.code().unwrap(), out, err }
}

#[test]
fn compare_has_a_row_for_every_solver() {
    let ran = run(&["compare", BAKERY], "");
    let names = clusterflow::Rule::ALL.iter().map(|rule| rule.name()).chain(["good_lp", "minilp"]);
    for (name, row) in names.zip(ran.out.lines().skip(1)) {
        assert_eq!(row.split_whitespace().take(3).collect::<Vec<_>>(), [name, "optimal", "129.25"]);
    }
    assert!(ran.code == 0 && ran.out.ends_with("All rules agree.\n"));
}

#[test]
fn compare_blames_the_oracle_when_the_certificate_holds() {
    // Short by 1e-20, which floating point cannot see.
    let ran =
        run(&["compare", "-"], "p min 2 1\nn 1 1\nn 2 -1\na 1 2 0 0.99999999999999999999 1\n");
    assert_eq!((ran.code, ran.out.matches("the oracle is wrong").count()), (0, 2), "{}", ran.out);
    let ran = run(&["compare", "-"], "p min 1 1\na 1 1 0 1 -1e400\n");
    assert_eq!((ran.code, ran.out.matches("the oracle failed").count()), (0, 2), "{}", ran.out);
}

#[test]
fn compare_says_when_it_skips_the_oracle_or_stops() {
    let ran = run(&["compare", "-", "--max-pivots", "3"], run(&["generate", "netgen"], "").out);
    assert!(
        ran.out.contains("skipped above 5000 arcs") && ran.out.ends_with("No rule finished.\n")
    );
    assert_eq!(ran.code, 5);
}
