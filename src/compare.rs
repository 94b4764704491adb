//! Runs every rule and both LP solvers on one problem.
//!
//! The rules are exact and certified, so they must agree. The LP solvers work in floating point:
//! where one differs, the certificate decides, and the fault is the oracle's.

use std::fmt;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use clusterflow_oracle::{self as oracle, Backend, Verdict};

use crate::driver::{Run, restated};
use crate::model::{Error, Network, Number, Outcome};
use crate::problems::{Problem, Supplies};
use crate::solver::{Options, Rule, Solution, Stage, Watch};

/// The LP solvers are skipped on problems with more arcs or nodes than this.
pub const ORACLE_LIMIT: usize = 5_000;

/// The name of the threads that run the LP solvers, for a panic hook that wants to ignore them.
pub const ORACLE_THREAD: &str = "clusterflow-oracle";

/// How far an LP solver's objective may be off, relative to the exact one or to 1.
const TOLERANCE: f64 = 1e-6;

/// The results of [`Network::compare`]. It displays as a table.
#[derive(Debug)]
#[non_exhaustive]
pub struct Comparison {
    /// Each rule's solution, or the check that it failed.
    pub rules: Vec<(Rule, Result<Solution, Error>)>,
    /// Each LP solver's opinion.
    pub oracles: Vec<Opinion>,
}

/// What an LP solver made of the problem.
#[derive(Clone, Debug)]
#[non_exhaustive]
pub struct Opinion {
    /// The LP solver.
    pub solver: &'static str,
    /// `optimal`, `infeasible` or `unbounded`; or `failed`, `stopped` or `skipped`.
    pub status: &'static str,
    /// Its optimum.
    pub objective: Option<f64>,
    /// Whether that is the certified answer; `None` if either is missing.
    pub agrees: Option<bool>,
    /// Why it has no answer, or that its answer is wrong.
    pub note: String,
    /// The time that it took.
    pub time: Duration,
}

impl Network {
    /// Solves the problem by every rule that applies, and as a linear program. `options` apply to each rule, and
    /// their time limit, interrupt and progress to each LP solver too. One that is stopped is left running in
    /// a thread of its own, since nothing can end it.
    ///
    /// ```
    /// use clusterflow::{Options, formats};
    ///
    /// let network = formats::read_problem("p min 1 1\na 1 1 0 4 -1\n".as_bytes())?.network;
    /// let comparison = network.compare(&Options::new())?;
    /// assert!(comparison.rules_agree());
    /// assert!(comparison.oracles.iter().all(|opinion| opinion.agrees == Some(true)));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    ///
    /// # Errors
    /// As for [`solve_with`](Self::solve_with). A rule's failed check is a result, not an error.
    pub fn compare(&self, options: &Options) -> Result<Comparison, Error> {
        Problem::min_cost_flow(self, Supplies::Exact)?.compare(options)
    }
}

impl Problem<'_> {
    /// The same as [`Network::compare`], for any kind of problem.
    ///
    /// # Errors
    /// As for that.
    pub fn compare(&self, options: &Options) -> Result<Comparison, Error> {
        if let Some(wide) = self.widening() {
            let Comparison { rules, mut oracles } = self.wider(wide)?.compare(options)?;
            let found = oracles.iter_mut().flat_map(|opinion| &mut opinion.objective);
            found.filter(|_| wide.negates()).for_each(|found| *found = -*found);
            let narrowed = |result: Result<_, _>| self.narrowed(wide, result?);
            let rules = rules.into_iter().map(|(rule, result)| (rule, narrowed(result))).collect();
            return Ok(Comparison { rules, oracles });
        }
        let (reduced, options) = (self.reduced(), &options.clone().tolerance(0.0));
        let mut comparison = Comparison { rules: Vec::new(), oracles: Vec::new() };
        for rule in Rule::all_for(reduced) {
            // Each rule would take a while to find out.
            if is_dismissed(options) {
                comparison.rules.push((rule, Ok(Solution::not_begun(&options.clone().rule(rule)))));
                continue;
            }
            match reduced.solve_with(&options.clone().rule(rule)) {
                result @ (Ok(_) | Err(Error::Check(_))) => comparison.rules.push((rule, result)),
                Err(error) => return Err(error),
            }
        }
        let certified = comparison.finished().next();
        let mut oracles: Vec<_> =
            Backend::ALL.iter().map(|&backend| reduced.ask(backend, options, certified)).collect();

        // The table shows the problem's own objective, which differs by a sign and a constant.
        let objective =
            |comparison: &Comparison| comparison.finished().next()?.objective().map(Number::to_f64);
        let before = objective(&comparison);
        for (_, result) in comparison.rules.iter_mut().filter(|_| !self.is_its_own_reduction()) {
            if let Ok(solution) = result {
                let (watch, time) = (Watch::start(options, Stage::Checking), solution.solve_time);
                let restated = restated(self, solution.clone(), &Run::new(&watch, None));
                let restated = restated.map(|certified| certified.into_answer(options));
                *result = restated.map(|new| Solution { solve_time: time + new.solve_time, ..new });
            }
        }
        let sign = if self.maximizes() { -1.0 } else { 1.0 };
        let offset = before
            .zip(objective(&comparison))
            .map(|(before, after)| after - sign * before)
            .filter(|offset| offset.is_finite());
        oracles
            .iter_mut()
            .flat_map(|opinion| &mut opinion.objective)
            .for_each(|found| *found = sign * *found + offset.unwrap_or(0.0));
        Ok(Comparison { oracles, ..comparison })
    }
}

impl Network {
    fn ask(&self, backend: Backend, options: &Options, certified: Option<&Outcome>) -> Opinion {
        let started = Instant::now();
        let (status, objective, mut note) = if self.arc_count().max(self.node_count())
            > ORACLE_LIMIT
        {
            ("skipped", None, format!("the oracle is skipped above {ORACLE_LIMIT} arcs or nodes"))
        } else {
            match in_thread(self.as_lp(), backend, options) {
                Some(Verdict::Optimal(objective)) => ("optimal", Some(objective), String::new()),
                Some(Verdict::Infeasible) => ("infeasible", None, String::new()),
                Some(Verdict::Unbounded) => ("unbounded", None, String::new()),
                Some(Verdict::Failed(reason)) => {
                    ("failed", None, format!("the oracle failed: {reason}"))
                }
                _ => ("stopped", None, "the oracle ran out of time, or was interrupted".to_owned()),
            }
        };
        let agrees = certified.filter(|_| note.is_empty()).map(|certified| {
            let both = certified.objective().map(Number::to_f64).zip(objective);
            status == certified.status()
                && both.is_none_or(|(exact, found)| {
                    exact.is_finite() && (exact - found).abs() <= TOLERANCE * exact.abs().max(1.0)
                })
        });
        if agrees == Some(false) {
            note = "the oracle is wrong: the certificate decides".to_owned();
        }
        Opinion { solver: backend.name(), status, objective, agrees, note, time: started.elapsed() }
    }

    fn as_lp(&self) -> oracle::Problem {
        let arcs = self.arcs().map(|(_, arc)| {
            let capacity = arc.capacity.map_or(f64::INFINITY, |capacity| capacity.to_f64());
            let mut made = oracle::Arc::new(
                arc.from.index(),
                arc.to.index(),
                arc.lower.to_f64(),
                capacity,
                arc.cost.to_f64(),
            );
            made.gain = arc.gain.to_f64();
            made
        });
        oracle::Problem {
            supplies: self
                .nodes()
                .map(|(node, supply)| (!self.is_free(node)).then(|| supply.to_f64()))
                .collect(),
            arcs: arcs.collect(),
        }
    }
}

fn is_dismissed(options: &Options) -> bool {
    options.interrupt.as_ref().is_some_and(|flag| flag.load(Ordering::Relaxed))
}

/// `None` if it was stopped.
fn in_thread(problem: oracle::Problem, backend: Backend, options: &Options) -> Option<Verdict> {
    let (watch, (sender, receiver)) = (Watch::start(options, Stage::Pivoting), mpsc::channel());
    if is_dismissed(options) {
        return None;
    }
    let thread = std::thread::Builder::new().name(ORACLE_THREAD.to_owned());
    if let Err(error) = thread.spawn(move || sender.send(oracle::solve(&problem, backend))) {
        return Some(Verdict::Failed(error.to_string()));
    }
    while !watch.interrupted() {
        match receiver.recv_timeout(Duration::from_millis(10)) {
            Err(RecvTimeoutError::Timeout) => watch.report(),
            ended => return ended.ok(),
        }
    }
    None
}

impl Comparison {
    /// Whether no rule failed a check, and all that finished have the same status and objective.
    pub fn rules_agree(&self) -> bool {
        let answers: Vec<_> =
            self.finished().map(|outcome| (outcome.status(), outcome.objective())).collect();
        self.rules.iter().all(|(_, result)| result.is_ok())
            && answers.windows(2).all(|pair| pair[0] == pair[1])
    }

    /// The outcomes of the rules that were not stopped.
    pub fn finished(&self) -> impl Iterator<Item = &Outcome> {
        let outcomes =
            self.rules.iter().filter_map(|(_, result)| Some(&result.as_ref().ok()?.outcome));
        outcomes.filter(|outcome| !matches!(outcome, Outcome::Stopped(_)))
    }
}

impl fmt::Display for Comparison {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        let or_dash = |text: Option<String>| text.unwrap_or_else(|| "-".to_owned());
        let seconds = |time: Duration| format!("{:.6}", time.as_secs_f64());
        let mut rows =
            vec![["solver", "status", "objective", "pivots", "seconds", ""].map(str::to_owned)];
        rows.extend(self.rules.iter().map(|(rule, result)| match result {
            Ok(Solution { outcome, pivots, solve_time, .. }) => {
                let objective = or_dash(outcome.objective().map(Number::to_string));
                [
                    rule.to_string(),
                    outcome.status().into(),
                    objective,
                    pivots.to_string(),
                    seconds(*solve_time),
                    String::new(),
                ]
            }
            Err(error) => {
                [rule.name(), "failed", "-", "-", "-", &error.to_string()].map(str::to_owned)
            }
        }));
        rows.extend(self.oracles.iter().map(|opinion| {
            let objective = or_dash(opinion.objective.map(|objective| objective.to_string()));
            [opinion.solver, opinion.status, &objective, "-", &seconds(opinion.time), &opinion.note]
                .map(str::to_owned)
        }));
        // A very long objective sticks out rather than widen every row.
        let width =
            |column: usize| rows.iter().map(|row| row[column].len().min(60)).max().unwrap_or(0);
        for row in &rows {
            let cells: Vec<_> = row
                .iter()
                .enumerate()
                .map(|(column, cell)| format!("{cell:0$}", width(column)))
                .collect();
            writeln!(f, "{}", cells.join("  ").trim_end())?;
        }
        let verdict = match self.finished().count() {
            _ if !self.rules_agree() => "The rules DISAGREE.".to_owned(),
            0 => "No rule finished.".to_owned(),
            count if count == self.rules.len() => "All rules agree.".to_owned(),
            count => format!("The {count} rules that finished agree."),
        };
        writeln!(f, "{verdict}")
    }
}
