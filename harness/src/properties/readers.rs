//! No bytes make a reader panic, and what is read survives being written.

use clusterflow::{Error, Network, Options, formats};

/// The problem that solutions and bases are read against.
const PROBLEM: &str = "p min 3 6\nn 1 4\nn 3 -4\na 1 2 0 2 1\na 1 2 0 3 2\na 1 2 0 inf 3\na 2 3 1 9 1\na 1 3 0 1 2\na 3 3 0 1 -1\n";

/// Gives the bytes to every reader, and uses whatever one of them accepts.
pub fn readers_survive(bytes: &[u8]) {
    match formats::read_problem(bytes) {
        Ok(document) if document.network.node_count() <= 1000 => round_trip(&document.network),
        Ok(_) => {}
        Err(error) => is_clear(&error),
    }
    let document = formats::read_problem(PROBLEM.as_bytes()).expect("the problem is valid");
    match formats::read_solution(bytes, &document) {
        Ok(claim) => drop(document.network.check(&claim).expect("a claim gets a verdict")),
        Err(error) => is_clear(&error),
    }
    match formats::read_basis(bytes)
        .and_then(|basis| document.network.solve_with(&Options::new().warm_start(basis)))
    {
        Ok(solution) => assert_eq!(solution.outcome.objective(), Some(&8.into())),
        Err(error) => is_clear(&error),
    }
}

fn round_trip(network: &Network) {
    let mut file = Vec::new();
    formats::write_problem(&mut file, network).expect("memory takes every write");
    // Written without exponents, a number can be longer than the reader allows.
    if file.len() <= clusterflow::limits::MAX_DIGITS {
        assert_eq!(
            &formats::read_problem(&file[..]).expect("it was just written").network,
            network
        );
        network.solve().map(drop).unwrap_or_else(|error| is_clear(&error));
    }
}

fn is_clear(error: &Error) {
    let message = error.to_string();
    assert!(!matches!(error, Error::Check(_)), "{message}");
    assert!(message.len() < 1000 && !message.contains(char::is_control), "{message:?}");
}
