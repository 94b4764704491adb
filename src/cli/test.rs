//! `test`: another solver on generated problems.

use std::io::Write;

use clusterflow::Error;
use clusterflow::formats::Asked;
use clusterflow::testing::{Fault, Trial};

use crate::arguments::Test;
use crate::child;
use crate::ending::Ending;
use crate::failure::{Exit, Failure};
use crate::output::{Output, print};
use crate::supervisor::phase;

pub fn test(arguments: &Test) -> Result<Exit, Failure> {
    let &Test { problem, cases, seed, tolerance, time_limit, unportable, .. } = arguments;
    let path = arguments.output.as_deref();
    let words = shell_words::split(&arguments.solver)
        .map_err(|error| Failure::usage(format!("--solver: {error}")))?;
    let program = words.first().ok_or_else(|| Failure::usage("--solver names no command"))?;
    Ending::among(path, &[], "`test` writes DIMACS, as in a .min file")?;
    let mut file = Output::open(path)?;

    let name = match problem {
        Asked::MaxFlow => "case.max",
        Asked::ShortestPaths => "case.gr",
        Asked::Assignment => "case.asn",
        _ => "case.min",
    };
    let trial = Trial::new().problem(problem).cases(cases).seed(seed).portable(!unportable);
    let found = phase("testing", || {
        trial.tolerance(tolerance.unwrap_or(0.0)).run(|case| {
            child::run(&words, (name, case.text()), time_limit)
                .map_err(|error| Error::Invalid(format!("{program} cannot be run: {error}")))
        })
    })?;
    let Some(fault @ Fault { family, passed, explanation, .. }) = &found else {
        print(format_args!("passed: all {cases} cases\n"))?;
        return Ok(Exit::Success);
    };
    let failed = format!("failed: case {} of seed {seed}, of the family {family}", passed + 1);
    file.write(|out| write!(out, "c {failed}, shrunk to this problem\n{fault}"));
    file.finish()?;
    if let Some(path) = path.filter(|path| path.as_os_str() != "-") {
        print(format_args!("{failed}, shrunk to {}\n{explanation}\n", path.display()))?;
    }
    Ok(Exit::CheckFailed)
}
