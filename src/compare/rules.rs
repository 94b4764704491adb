//! Every rule and both LP solvers on one problem.

use std::fmt;
use std::sync::atomic::Ordering;
use std::sync::mpsc::{self, RecvTimeoutError};
use std::time::{Duration, Instant};

use clusterflow_oracle::{self as oracle, Backend, Verdict};

use super::growth::counted;
use super::table::write_table;
use crate::calls::Problem;
use crate::model::{Error, Network, Number, Outcome, Supplies};
use crate::prove::Solution;
use crate::solver::{Options, Rule, Stage, Watch};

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
    /// Per rule: the counted [steps](crate::Pivot::steps) of its mean pivot, if it made any.
    pub steps: Vec<Option<f64>>,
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
        let (reduced, options) = (self.reduced(), &options.clone().tolerance(0.0));
        let mut comparison = Comparison { rules: vec![], steps: vec![], oracles: vec![] };
        for rule in Rule::all_for(reduced) {
            let options = &options.clone().rule(rule);
            // Each rule would take a while to find out.
            let solved = match is_dismissed(options) {
                true => Ok((Solution::not_begun(options), None)),
                false => counted(self, options),
            };
            let (result, steps) = match solved {
                Ok((solution, steps)) => (Ok(solution), steps),
                Err(error @ Error::Check(_)) => (Err(error), None),
                Err(error) => return Err(error),
            };
            comparison.rules.push((rule, result));
            comparison.steps.push(steps);
        }
        let certified = comparison.finished().next();
        let optimum = match certified {
            Some(Outcome::Optimal(best)) => {
                let flow = self.reductions.extended(self.posed(), &best.flow, false);
                Some((&best.objective, reduced.cost_of(&flow)))
            }
            _ => None,
        };
        let answer = certified
            .map(|outcome| (outcome.status(), optimum.as_ref().map(|(_, cost)| cost.to_f64())));
        let mut oracles: Vec<_> =
            Backend::ALL.iter().map(|&backend| ask(reduced, backend, options, answer)).collect();

        // The table shows the problem's own objective, which differs from that cost by a sign and a constant.
        let sign = if self.posed().question.maximizes() { -1 } else { 1 };
        let offset = optimum.map(|(objective, cost)| (objective - &(cost * sign.into())).to_f64());
        for found in oracles.iter_mut().flat_map(|opinion| &mut opinion.objective) {
            *found = f64::from(sign) * *found
                + offset.filter(|offset| offset.is_finite()).unwrap_or(0.0);
        }
        Ok(Comparison { oracles, ..comparison })
    }
}

/// `certified` is our own status and least cost.
fn ask(
    network: &Network,
    backend: Backend,
    options: &Options,
    certified: Option<(&str, Option<f64>)>,
) -> Opinion {
    let started = Instant::now();
    let (status, objective, mut note) =
        if network.arc_count().max(network.node_count()) > ORACLE_LIMIT {
            ("skipped", None, format!("the oracle is skipped above {ORACLE_LIMIT} arcs or nodes"))
        } else {
            match in_thread(as_lp(network), backend, options) {
                Some(Verdict::Optimal(objective)) => ("optimal", Some(objective), String::new()),
                Some(Verdict::Infeasible) => ("infeasible", None, String::new()),
                Some(Verdict::Unbounded) => ("unbounded", None, String::new()),
                Some(Verdict::Failed(reason)) => {
                    ("failed", None, format!("the oracle failed: {reason}"))
                }
                _ => ("stopped", None, "the oracle ran out of time, or was interrupted".to_owned()),
            }
        };
    let agrees = certified.filter(|_| note.is_empty()).map(|(our_status, our_cost)| {
        let both = our_cost.zip(objective);
        status == our_status
            && both.is_none_or(|(exact, found)| {
                exact.is_finite() && (exact - found).abs() <= TOLERANCE * exact.abs().max(1.0)
            })
    });
    if agrees == Some(false) {
        note = "the oracle is wrong: the certificate decides".to_owned();
    }
    Opinion { solver: backend.name(), status, objective, agrees, note, time: started.elapsed() }
}

fn as_lp(network: &Network) -> oracle::Problem {
    let arcs = network.arcs().map(|(_, arc)| {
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
        supplies: network
            .nodes()
            .map(|(node, supply)| (!network.is_free(node)).then(|| supply.to_f64()))
            .collect(),
        arcs: arcs.collect(),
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
        let mut rows = vec![
            ["solver", "status", "objective", "pivots", "seconds", "steps/pivot", ""]
                .map(str::to_owned),
        ];
        rows.extend(self.rules.iter().zip(&self.steps).map(
            |((rule, result), steps)| {
                match result {
                    Ok(Solution { outcome, pivots, solve_time, .. }) => {
                        let objective = or_dash(outcome.objective().map(Number::to_string));
                        [
                            rule.to_string(),
                            outcome.status().into(),
                            objective,
                            pivots.to_string(),
                            seconds(*solve_time),
                            or_dash(steps.map(|steps| format!("{steps:.0}"))),
                            String::new(),
                        ]
                    }
                    Err(error) => [rule.name(), "failed", "-", "-", "-", "-", &error.to_string()]
                        .map(str::to_owned),
                }
            },
        ));
        rows.extend(self.oracles.iter().map(|opinion| {
            let objective = or_dash(opinion.objective.map(|objective| objective.to_string()));
            [
                opinion.solver,
                opinion.status,
                &objective,
                "-",
                &seconds(opinion.time),
                "-",
                &opinion.note,
            ]
            .map(str::to_owned)
        }));
        write_table(f, &rows)?;
        let verdict = match self.finished().count() {
            _ if !self.rules_agree() => "The rules DISAGREE.".to_owned(),
            0 => "No rule finished.".to_owned(),
            count if count == self.rules.len() => "All rules agree.".to_owned(),
            count => format!("The {count} rules that finished agree."),
        };
        writeln!(f, "{verdict}")
    }
}
