//! The command, run as a user runs it.

mod check;
mod claims;
mod corpus;
mod kinds;
mod misreads;
mod reading;
mod solve;
mod tables;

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

#[test]
fn generate_is_seeded_and_every_family_solves() {
    for family in clusterflow::generate::Family::ALL {
        let make =
            |seed| run(&["generate", family.name(), "--nodes", "64", "--seed", seed], "").out;
        let file = make("3");
        assert_eq!(file, make("3"));
        assert!(!file.lines().skip(1).eq(make("4").lines().skip(1)), "{family}");
        let codes: &[i32] = match family.name() {
            "infeasible" => &[3],
            "unbounded" => &[4],
            "gains" | "gain-chains" => &[0, 3, 4],
            _ if family.is_awkward() => &[0, 4],
            _ => &[0],
        };
        assert!(codes.contains(&run(&["solve", "-"], file).code), "{family}");
    }
}

#[test]
fn generate_refuses_what_it_cannot_make() {
    for (arguments, cause) in [
        ("netgen --nodes 3", "from 16"),
        ("netgen --nodes 20 --arcs 1000", "at most"),
        ("netgen --seed 0", "seed"),
        ("grid --arcs 9", "follows from"),
        ("ties --nodes 0", "from 1"),
        ("dense --nodes 1000000", "arcs"),
        ("nonsense", "possible values"),
    ] {
        let ran =
            run(&["generate"].into_iter().chain(arguments.split(' ')).collect::<Vec<_>>(), "");
        assert!(ran.code == 2 && ran.err.contains(cause), "{arguments}: {}", ran.err);
    }
}

#[test]
fn generate_keeps_making_the_same_netgen_instance() {
    let file = run(&["generate", "netgen", "--nodes", "4096", "--seed", "13502460"], "").out;
    assert_eq!(run(&["solve", "-", "--json"], file).json()["objective"], "783715427");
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
