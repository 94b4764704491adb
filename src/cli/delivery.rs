//! Writes the answer of a solve, or of one that ran out of time.

use std::io::{self, BufWriter, Write};
use std::path::Path;
use std::time::Instant;

use clusterflow::formats::{Answer, Document};
use clusterflow::{Network, Options, Solution};

use crate::failure::{Failure, tell};
use crate::form::Form;
use crate::output::Output;
use crate::supervisor::PATIENCE;

/// If the answer is too late to spell out, writes a stop with its basis, and returns that.
pub fn deliver_or_stop(
    mut output: Output,
    form: &Form,
    answer: &Answer,
    options: &Options,
    deadline: Option<Instant>,
) -> Result<Option<Solution>, Failure> {
    if in_time(&mut output, form, answer, deadline) {
        return output.finish().map(|()| None);
    }
    let stopped = answer.solution.clone().into_stopped(options);
    deliver(output, form, &Answer::new(answer.document, &stopped)).map(|()| Some(stopped))
}

/// Numbers of thousands of digits can take longer to spell out than to find. If the deadline does not allow that,
/// nothing is written, and this is false.
fn in_time(output: &mut Output, form: &Form, answer: &Answer, deadline: Option<Instant>) -> bool {
    let Some(deadline) = deadline else {
        output.write(|out| form.write(out, answer));
        return true;
    };
    let mut text = BufWriter::new(Timely { bytes: Vec::new(), deadline });
    match form.write(&mut text, answer).and_then(|()| text.flush()) {
        Err(error) if error.kind() == io::ErrorKind::TimedOut => return false,
        spelled => output.write(|out| spelled.and_then(|()| out.write_all(&text.get_ref().bytes))),
    };
    true
}

/// Writes a whole file.
pub fn deliver(mut output: Output, form: &Form, answer: &Answer) -> Result<(), Failure> {
    output.write(|out| form.write(out, answer));
    output.finish()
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
pub fn stand_in(
    output: Option<&Path>,
    form: &Form,
    options: &Options,
) -> impl FnOnce() + Send + use<> {
    let (path, form, solution) =
        (output.map(Path::to_owned), form.clone(), Solution::not_begun(options));
    move || {
        let nothing = Document::from(Network::new());
        let written = Output::open(path.as_deref())
            .and_then(|output| deliver(output, &form, &Answer::new(&nothing, &solution)));
        written.unwrap_or_else(|failure| tell("error", &failure.message));
    }
}

#[cfg(test)]
mod tests {
    use clusterflow::formats;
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
            let answer = Answer::new(&document, &solution);
            let stop =
                deliver_or_stop(output, &Form::Json, &answer, &Options::new(), Some(deadline));
            assert_eq!(stop.ok().unwrap().as_ref().unwrap_or(&solution).outcome.status(), status);
            let text = std::fs::read_to_string(&path).unwrap();
            assert!(text.contains(status));
            assert_eq!(
                Some(&formats::read_basis(text.as_bytes()).unwrap()),
                solution.outcome.basis()
            );
        }
    }
}
