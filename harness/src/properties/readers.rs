//! No bytes make a reader panic, and what is read survives being written.

use clusterflow::check::Verdict;
use clusterflow::formats::{self, Document};
use clusterflow::{Error, Options, Supplies};

/// The problem that solutions and bases are read against.
const PROBLEM: &str = "p min 3 6\nn 1 4\nn 3 -4\na 1 2 0 2 1\na 1 2 0 3 2\na 1 2 0 inf 3\na 2 3 1 9 1\na 1 3 0 1 2\na 3 3 0 1 -1\n";

/// Gives the bytes to every reader, and uses whatever one of them accepts.
pub fn readers_survive(bytes: &[u8]) {
    fast_lines_change_nothing(bytes);
    match formats::read_problem(bytes) {
        Ok(document) if document.network.node_count() <= 1000 => drop(round_trip(&document)),
        Ok(_) => {}
        Err(error) => is_clear(&error),
    }
    tables_go_together(bytes);
    let mut table = formats::read_problem("from,to,cost\na,b,1\nb,c,2\n".as_bytes())
        .expect("the table is valid");
    table.read_supplies(bytes).unwrap_or_else(|error| is_clear(&error));
    let [document, paths] = [PROBLEM, "p sp 3 2\na 1 2 4\na 2 3 -1\n"]
        .map(|file| formats::read_problem(file.as_bytes()).expect("it is valid"));
    for document in [&document, &paths, &table] {
        match formats::check_solution(bytes, document) {
            Ok(Verdict::Refused(refusal)) => {
                assert!(!document.explain_refusal(&refusal).contains(char::is_control))
            }
            Ok(_) => {}
            Err(error) => is_clear(&error),
        }
    }
    match formats::read_basis(bytes)
        .and_then(|basis| document.network.solve_with(&Options::new().warm_start(basis)))
    {
        Ok(solution) => assert_eq!(solution.outcome.objective(), Some(&8.into())),
        Err(error) => is_clear(&error),
    }
}

/// A table of arcs, a line `=`, and a table of supplies. Whatever they pose is solved, and its plan is
/// accepted as it is, backward, and without its rows of no flow.
fn tables_go_together(bytes: &[u8]) {
    let Some(at) = bytes.windows(3).position(|window| window == b"\n=\n") else { return };
    let read = formats::read_problem(&bytes[..at]).and_then(|mut document| {
        document.read_supplies(&bytes[at + 3..])?;
        Ok(document)
    });
    let Ok(mut document) = read.inspect_err(is_clear) else { return };
    for warning in &document.warnings {
        assert!(warning.len() < 8000 && !warning.contains(char::is_control), "{warning:?}");
    }
    for supplies in [Supplies::Exact, Supplies::AtMost, Supplies::MaxFlow] {
        document.set_supplies(supplies).expect("a table has supplies");
        let Some(plan) = round_trip(&document) else { continue };
        let mut lines: Vec<&str> = plan.lines().collect();
        lines[1..].reverse();
        let thinned = lines
            .iter()
            .copied()
            .filter(|line| !line.ends_with(",0") || plan.contains("flow_approx"));
        for lines in [thinned.collect(), lines.clone()] {
            // Names that are written alike are told apart by their order alone.
            if !plan.contains(['\'', '\\']) {
                accepts(lines.join("\n").as_bytes(), &document);
            }
        }
    }
}

pub fn accepts(answer: &[u8], document: &Document) {
    match formats::check_solution(answer, document).expect("it was just written") {
        Verdict::Refused(refusal) => panic!("{}", document.explain_refusal(&refusal)),
        verdict => assert!(verdict.is_accepted()),
    }
}

/// A DIMACS file reads the same with `A` and `N` for `a` and `n`, which only the general reader takes.
/// Returns whether it is valid.
pub fn fast_lines_change_nothing(bytes: &[u8]) -> bool {
    // The fast reader leaves the first and the last few lines alone.
    let lower = [b"c so that no line is first\n", bytes, b"\n", &[b'c'; 80]].concat();
    let mut upper = lower.clone();
    for (place, window) in lower.windows(3).enumerate() {
        if let [b'\n', b'a' | b'n', b' ' | b'\t'] = window {
            upper[place + 1].make_ascii_uppercase();
        }
    }
    let mut hints = formats::Hints::default();
    hints.format = Some(formats::Format::Dimacs);
    let [fast, general] = [lower, upper].map(|file| formats::read_problem_with(&file[..], hints));
    assert_eq!(format!("{fast:?}"), format!("{general:?}"));
    fast.is_ok()
}

/// Returns the text of an optimal answer.
fn round_trip(document: &Document) -> Option<String> {
    let mut file = Vec::new();
    formats::write_problem(&mut file, &document.network).expect("memory takes every write");
    // Written without exponents, a number can be longer than the reader allows.
    if file.len() > clusterflow::limits::MAX_DIGITS {
        return None;
    }
    let again = formats::read_problem(&file[..]).expect("it was just written").network;
    assert!(
        again.arcs().zip(document.network.arcs()).all(|(a, b)| a == b)
            && again.nodes().eq(document.network.nodes())
    );
    let solved = document.problem().and_then(|problem| problem.solve(&Options::new()));
    let solution = solved.inspect_err(is_clear).ok()?;
    let (mut json, mut text) = (Vec::new(), Vec::new());
    formats::write_json(&mut json, document, &solution).expect("memory takes every write");
    formats::write_text(&mut text, document, &solution).expect("memory takes every write");
    let text = solution.outcome.objective().map(|_| String::from_utf8(text).expect("it is text"));
    accepts(&json, document);
    text.iter().for_each(|text| accepts(text.as_bytes(), document));
    for drawn in [
        formats::draw_flow(std::io::sink(), document, &solution),
        formats::draw_basis(std::io::sink(), document, &Options::new()),
    ] {
        drawn.unwrap_or_else(|error| is_clear(&error));
    }
    text
}

pub fn is_clear(error: &Error) {
    let message = error.to_string();
    assert!(!matches!(error, Error::Check(_)), "{message}");
    assert!(message.len() < 2000 && !message.contains(char::is_control), "{message:?}");
}
