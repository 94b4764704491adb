//! `solve`: from the files to the answer, within the time limit.

use std::io::{self, BufWriter, Write};
use std::ops::ControlFlow;
use std::path::Path;
use std::time::Instant;

use clusterflow::formats::{self, Document};
use clusterflow::{Error, Network, Options, Outcome, Problem, Solution};

use crate::arguments::Solve;
use crate::failure::{Exit, Failure, tell};
use crate::form::Form;
use crate::input::read;
use crate::output::{Output, keep_apart};
use crate::supervisor::{self, CtrlC, PATIENCE, phase, writing};

pub fn solve(arguments: &Solve) -> Result<Exit, Failure> {
    let Solve { input, rule, pivoting, tolerance, time_limit, json, annotate, .. } = arguments;
    let Solve { output, nodes_output, trace, warm_start, .. } = arguments;
    let [output, nodes_output, trace, warm_start] =
        [output, nodes_output, trace, warm_start].map(Option::as_deref);
    let form = Form::of_answer(output, *json, *annotate);
    input.share_standard_input(warm_start)?;
    input.keep_from(output)?;
    input.keep_from(trace)?;
    keep_apart(trace, output, "the answer")?;
    keep_apart(trace, warm_start, "the warm start")?;
    input.keep_from(nodes_output)?;
    for (other, what) in
        [(output, "the answer"), (trace, "the trace"), (warm_start, "the warm start")]
    {
        keep_apart(nodes_output, other, what)?;
    }

    let deadline = time_limit.and_then(|limit| Instant::now().checked_add(limit));
    let mut options = pivoting.options().rule(*rule).tolerance(tolerance.unwrap_or(0.0));
    supervisor::on_ctrl_c(CtrlC::Stops);
    if let Some(path) = warm_start {
        // The answer may be meant to replace this file, so none is written until its basis is in hand.
        supervisor::limit(deadline, || ());
        options = options.warm_start(read(path, |input| formats::read_basis(input))?);
    }
    supervisor::limit(deadline, stand_in(output, form, &options));
    let mut posing = input.posing();
    posing.keeps_cells = *annotate;
    let document = input.read_as(posing)?;
    let problem = document.problem()?;

    // All are opened first, so that a bad path is not found out after a long solve.
    let answer = Output::open(output)?;
    let trace = trace.map(|path| Output::open(Some(path))).transpose()?;
    let nodes = nodes_output.map(|path| Output::open(Some(path))).transpose()?;
    let time_left = deadline.map(|deadline| deadline.saturating_duration_since(Instant::now()));
    let options = supervisor::attend(time_left.into_iter().fold(options, Options::time_limit));
    let solution = phase("solving", || solve_and_trace(&problem, &options, trace))?;
    supervisor::lift_limit();
    supervisor::on_ctrl_c(CtrlC::Stops);
    let solution =
        writing(output, || deliver(answer, form, &document, solution, &options, deadline))?;
    if let Some(mut nodes) = nodes {
        writing(nodes_output, || {
            nodes.write(|out| Form::of_nodes(nodes_output).write(out, &document, &solution));
            nodes.finish()
        })?;
    }
    // A table has no room for a summary, and JSON none for words.
    if form.is_table(&document) || (*json && matches!(solution.outcome, Outcome::Infeasible(_))) {
        let objective = solution.outcome.objective().map(|objective| match objective.to_string() {
            long if long.len() > 60 => format!("objective: about {:?}", objective.to_f64()),
            exact => format!("objective: {exact}"),
        });
        document.summary(&solution).iter().chain(&objective).for_each(|line| tell("note", line));
    }
    Ok(Exit::of(&solution.outcome))
}

fn solve_and_trace(
    problem: &Problem,
    options: &Options,
    trace: Option<Output>,
) -> Result<Solution, Failure> {
    let Some(mut trace) = trace else { return Ok(problem.solve(options)?) };
    let solution = problem.solve_observed(options, |pivot| {
        let well = trace.write(|out| formats::write_pivot(out, pivot));
        if well { ControlFlow::Continue(()) } else { ControlFlow::Break(()) }
    });
    // The trace that leads up to a failed check is worth keeping.
    if matches!(solution, Ok(_) | Err(Error::Check(_))) {
        trace.finish()?;
    }
    Ok(solution?)
}

/// Writes the answer, and returns it. Numbers of thousands of digits can take longer to spell out than
/// to find, and if the deadline does not allow that, the answer is a stop.
fn deliver(
    mut output: Output,
    form: Form,
    document: &Document,
    mut solution: Solution,
    options: &Options,
    deadline: Option<Instant>,
) -> Result<Solution, Failure> {
    if let Some(deadline) = deadline.filter(|_| !matches!(solution.outcome, Outcome::Stopped(_))) {
        let mut text = BufWriter::new(Timely { bytes: Vec::new(), deadline });
        if form.write(&mut text, document, &solution).and_then(|()| text.flush()).is_ok() {
            output.write(|out| out.write_all(&text.get_ref().bytes));
            return output.finish().map(|()| solution);
        }
        solution = solution.into_stopped(options);
    }
    output.write(|out| form.write(out, document, &solution));
    output.finish().map(|()| solution)
}

/// Takes text until it is well past a deadline.
struct Timely {
    bytes: Vec<u8>,
    deadline: Instant,
}

impl Write for Timely {
    fn write(&mut self, more: &[u8]) -> io::Result<usize> {
        // A short answer is never held back, however late it is.
        if self.deadline.elapsed() > PATIENCE && !self.bytes.is_empty() {
            return Err(io::ErrorKind::TimedOut.into());
        }
        self.bytes.write(more)
    }

    fn flush(&mut self) -> io::Result<()> {
        Ok(())
    }
}

/// Writes the answer of a solve that is stopped before its first pivot.
fn stand_in(output: Option<&Path>, form: Form, options: &Options) -> impl FnOnce() + Send + use<> {
    let (path, solution) = (output.map(Path::to_owned), Solution::not_begun(options));
    move || {
        let written = Output::open(path.as_deref()).and_then(|mut output| {
            output.write(|out| form.write(out, &Network::new().into(), &solution));
            output.finish()
        });
        written.unwrap_or_else(|failure| tell("error", &failure.message));
    }
}

#[cfg(test)]
mod tests {
    use clusterflow::generate::{Family, Recipe};

    use super::*;

    #[test]
    fn an_answer_that_is_too_late_to_spell_out_is_a_stop_with_its_basis() {
        let document = Document::from(Recipe::new(Family::Netgen).build().unwrap());
        let solution = document.network.solve().unwrap();
        let (folder, now) = (tempfile::tempdir().unwrap(), Instant::now());
        let path = folder.path().join("answer");
        for (deadline, status) in
            [(now - 2 * PATIENCE, "stopped"), (now + 1000 * PATIENCE, "optimal")]
        {
            let output = Output::open(Some(&path)).ok().unwrap();
            let given = deliver(
                output,
                Form::Json,
                &document,
                solution.clone(),
                &Options::new(),
                Some(deadline),
            );
            assert_eq!(given.ok().unwrap().outcome.status(), status);
            let text = std::fs::read_to_string(&path).unwrap();
            assert!(text.contains(status));
            assert_eq!(
                Some(&formats::read_basis(text.as_bytes()).unwrap()),
                solution.outcome.basis()
            );
        }
    }
}
