//! No bytes make a reader panic, and what is read survives being written.

use clusterflow::check::Verdict;
use clusterflow::formats::{self, Document};
use clusterflow::{Error, Options};

/// The problem that solutions and bases are read against.
const PROBLEM: &str = "p min 3 6\nn 1 4\nn 3 -4\na 1 2 0 2 1\na 1 2 0 3 2\na 1 2 0 inf 3\na 2 3 1 9 1\na 1 3 0 1 2\na 3 3 0 1 -1\n";

/// Gives the bytes to every reader, and uses whatever one of them accepts.
pub fn readers_survive(bytes: &[u8]) {
    fast_lines_change_nothing(bytes);
    match formats::read_problem(bytes) {
        Ok(document) if document.network.node_count() <= 1000 => round_trip(&document),
        Ok(_) => {}
        Err(error) => is_clear(&error),
    }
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

fn round_trip(document: &Document) {
    let mut file = Vec::new();
    formats::write_problem(&mut file, &document.network).expect("memory takes every write");
    // Written without exponents, a number can be longer than the reader allows.
    if file.len() > clusterflow::limits::MAX_DIGITS {
        return;
    }
    let again = formats::read_problem(&file[..]).expect("it was just written").network;
    assert!(
        again.arcs().zip(document.network.arcs()).all(|(a, b)| a == b)
            && again.nodes().eq(document.network.nodes())
    );
    let solution = match document.problem().and_then(|problem| problem.solve(&Options::new())) {
        Ok(solution) => solution,
        Err(error) => return is_clear(&error),
    };
    let (mut json, mut text) = (Vec::new(), Vec::new());
    formats::write_json(&mut json, document, &solution).expect("memory takes every write");
    formats::write_text(&mut text, document, &solution).expect("memory takes every write");
    for answer in [Some(json), solution.outcome.objective().map(|_| text)].into_iter().flatten() {
        assert!(
            formats::check_solution(&answer[..], document)
                .expect("it was just written")
                .is_accepted()
        );
    }
    for drawn in [
        formats::draw_flow(std::io::sink(), document, &solution),
        formats::draw_basis(std::io::sink(), document, &Options::new()),
    ] {
        drawn.unwrap_or_else(|error| is_clear(&error));
    }
}

fn is_clear(error: &Error) {
    let message = error.to_string();
    assert!(!matches!(error, Error::Check(_)), "{message}");
    assert!(message.len() < 2000 && !message.contains(char::is_control), "{message:?}");
}
