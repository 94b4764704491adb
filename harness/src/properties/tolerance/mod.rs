//! An answer in floats, against the exact solve of the floats' values, in the user's terms.

mod cycles;
mod gains;
mod intent;
mod optimum;

use clusterflow::check::Claim;
use clusterflow::{Number, Optimal, Options, Outcome, Precision, Solution};
use fastrand::Rng;

use super::floats::{Draft, Kind, Note, ROUNDING, Reached, Task, nearest, number};
use crate::Case;

/// Puts a case in other units, adds hazards, and rounds it as a user's own arithmetic does. Whatever is then
/// asked of it, by any rule, the answer is the exact one but for what rounding excuses.
pub fn answers_in_floats_keep_the_promise(case: &Case) -> Reached {
    let rng = &mut Rng::with_seed(case.seed);
    let draft = Draft::new(case, rng);
    let (meant, request) = (draft.task(rng), Request::any(rng));
    let given = meant.rounded(|x| request.round_supply(x), |x| nearest(x, request.binary));
    let Some(given) = given.filter(|given| given.problem().is_some()) else { return Vec::new() };

    let shown = case.with(given.graph.clone());
    let rule = if rng.bool() { shown.any_rule(rng) } else { Default::default() };
    let _replay = shown.replay(rule);
    let _note = Note(format!("{:?}, {request:?}, nodes: {:?}", given.kind, given.node_capacities));
    let found = given.solve(&request.apply(case.options(rule)));
    let is_by_default = rule == Default::default() && request.tolerance.is_some() && request.binary;
    let trial =
        Trial { task: &given, request, exact: given.solve(&Options::new()), found, is_by_default };

    trial.moves_are_allowed();
    trial.status_is_exact_or_excused();
    if let Outcome::Optimal(best) = &trial.found.outcome {
        let answer = Answer::new(&trial, best);
        answer.keeps_the_bounds();
        match given.graph.has_gains() {
            true => answer.is_proved_with_gains(),
            false => answer.is_an_exact_optimum_rounded(),
        }
    }
    let mut reached = trial.rounding_spoils_nothing(&meant, &draft.gate);
    trial.check_accepts_it();
    reached.extend(trial.cases(&draft));
    reached
}

/// How floats are asked for.
#[derive(Clone, Copy, Debug)]
struct Request {
    /// `None` takes the defaults.
    tolerance: Option<f64>,
    /// Whether the supplies came as `f32`.
    single: bool,
    binary: bool,
}

impl Request {
    fn any(rng: &mut Rng) -> Request {
        let tolerance =
            rng.bool().then(|| [1e-12, 1e-12, 1e-9, 1e-6, 1e-15, 1e-30][rng.usize(..6)]);
        let single = tolerance.is_none() && rng.u8(..4) == 0;
        Request { tolerance, single, binary: single || rng.bool() }
    }

    fn round_supply(self, supply: &Number) -> Option<Number> {
        match self.single {
            true => Number::from_binary((supply.to_f64() as f32).into()),
            false => nearest(supply, self.binary),
        }
    }

    fn apply(self, options: Options) -> Options {
        let options = options.binary_floats(self.binary);
        match self.tolerance {
            Some(tolerance) => options.tolerance(tolerance),
            None if self.single => options.floats(Precision::Single),
            None => options.floats(Precision::Double),
        }
    }

    /// The largest relative move of any number.
    fn most_moved(self) -> f64 {
        self.tolerance.unwrap_or(if self.single { 1e-5 } else { 1e-9 })
    }
}

/// One problem, solved exactly and in floats.
struct Trial<'a> {
    task: &'a Task,
    request: Request,
    exact: Solution,
    found: Solution,
    /// Whether it was solved just as `check` solves it.
    is_by_default: bool,
}

impl Trial<'_> {
    fn tolerance(&self) -> f64 {
        self.request.tolerance.unwrap_or(if self.task.graph.has_gains() { 1e-9 } else { 1e-12 })
    }

    fn has_moved(&self) -> bool {
        self.found.moved > 0.0
    }

    fn moves_are_allowed(&self) {
        let moved = self.found.moved;
        assert!((0.0..=self.request.most_moved()).contains(&moved), "it moved by {moved:e}");
        let bits = if self.request.single { 24 } else { 53 };
        let is_fixed = |x: Number| x.to_i64().is_some_and(|whole| whole.unsigned_abs() < 1 << bits);
        if self.request.tolerance.is_none() && self.task.numbers().all(is_fixed) {
            assert_eq!(moved, 0.0, "a whole number moved");
        }
        if let Kind::Assignment { .. } = self.task.kind {
            assert_eq!(moved, 0.0, "an assignment has no cycle, and no supply that was rounded");
        }
        let is_in_floats = self.has_moved() || self.found.outcome.objective().is_some();
        assert_eq!(self.found.tolerance.is_some(), is_in_floats, "the tolerance that it states");
    }

    fn status_is_exact_or_excused(&self) {
        let has_gains = self.task.graph.has_gains();
        let (exact, found) = (self.exact.outcome.status(), self.found.outcome.status());
        let is_excused = match (exact, found) {
            _ if matches!(self.task.kind, Kind::MaxFlow { .. }) => false,
            // With gains the balances may be off, by margins that are judged with the flow.
            ("infeasible", "optimal") => self.has_moved() || has_gains,
            ("infeasible", "unbounded") => self.has_moved(),
            ("unbounded", "optimal") => self.has_moved() && !has_gains,
            _ => false,
        };
        assert!(exact == found || is_excused, "it is {exact}, not {found}");
    }

    /// With gains, floats are promised only to be optimal for their own balances, whose optimum may be another.
    /// Under a tolerance of a few roundings, no exactly feasible flow need be as near as those balances are.
    fn may_have_another_optimum(&self) -> bool {
        let (Outcome::Optimal(found), true) = (&self.found.outcome, self.task.graph.has_gains())
        else {
            return false;
        };
        if self.tolerance() < 1e-12 {
            return true;
        }
        let allowed = number(self.tolerance()) * found.objective.abs();
        self.exact
            .outcome
            .objective()
            .is_none_or(|exact| (exact - &found.objective).abs() > allowed)
    }

    fn check_accepts_it(&self) {
        if self.may_have_another_optimum() && !self.is_by_default {
            return;
        }
        // By default, supplies may move by more than the tolerance.
        let is_beyond = self.found.moved > self.tolerance();
        let tolerance = if is_beyond { self.request.most_moved() } else { self.tolerance() };
        let problem = self.task.problem().expect("it has been solved");
        let verdict = problem.check_with_tolerance(&Claim::of(&self.found.outcome), tolerance);
        let is_accepted = verdict.as_ref().is_ok_and(|it| it.is_accepted());
        assert!(is_accepted, "our own answer: {verdict:?}\n{:?}", self.found);
    }

    fn cases(&self, draft: &Draft) -> Reached {
        let (exact, found) = (self.exact.outcome.status(), self.found.outcome.status());
        if found != "optimal" {
            return vec![found];
        }
        let traits = [
            (self.task.kind.name(), true),
            ("gains", self.task.graph.has_gains()),
            ("node capacities", !self.task.node_capacities.is_empty()),
            ("single precision", self.request.single),
            ("nothing moved", !self.has_moved()),
            ("made feasible", exact == "infeasible"),
            ("made bounded", exact == "unbounded"),
            ("a paid gate", intent::gates_paid(self.task, &self.found, &draft.gate) > 0),
        ];
        let seen = traits.into_iter().filter(|(_, is_seen)| *is_seen).map(|(name, _)| name);
        seen.chain(draft.hazards.iter().copied()).collect()
    }
}

/// An optimum in floats, with what may excuse its errors.
struct Answer<'a> {
    trial: &'a Trial<'a>,
    task: &'a Task,
    best: &'a Optimal,
    flow: Vec<Number>,
    /// The relative error that rounding may have left in each of its numbers.
    rounding: Number,
    /// A little above `moved`, which is itself rounded.
    moved: Number,
}

impl<'a> Answer<'a> {
    fn new(trial: &'a Trial, best: &'a Optimal) -> Answer<'a> {
        let stays_exact = trial.tolerance() < 4.0 * f64::EPSILON;
        // Only an answer that floats have proved can be an optimum where there is no exact one.
        let is_of_floats = !trial.has_moved() && trial.exact.outcome.objective().is_none();
        // A second try has two floats for each flow, and is rounded after its proof.
        let stands_as_proved = is_of_floats && trial.found.refusals == 0;
        let rounding = number(if stays_exact || stands_as_proved { 0.0 } else { ROUNDING });
        let moved = number(trial.found.moved) * number(1.001);
        Answer { trial, task: trial.task, best, flow: best.flow.to_vec(), rounding, moved }
    }

    fn keeps_the_bounds(&self) {
        assert_eq!(self.flow.len(), self.task.graph.arc_count());
        for ((id, arc), x) in self.task.graph.arcs().zip(&self.flow) {
            let is_within = arc.lower <= *x && arc.capacity.is_none_or(|most| *x <= most);
            assert!(is_within, "{id:?} is out of bounds, at {x}");
        }
    }
}
