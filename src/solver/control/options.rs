//! The choices that a caller has.

use std::ops::ControlFlow;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use super::hooks::Hooks;
use super::progress::{Progress, Reporter};
use super::rule::Rule;
use crate::model::{Basis, Leeway, Network, Precision, TOLERANCE, Unfit};

/// What limits the moves of a problem's numbers.
#[derive(Clone, Copy, Debug, Default)]
pub enum Moves {
    #[default]
    Tolerance,
    /// The usual limits for such floats, since the caller gave no tolerance.
    Usual(Precision),
    /// Just these, and shortest paths do not round their sums either.
    Only(Leeway),
}

/// The vector instructions that block search may price with. The pivots are the same with all.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, PartialOrd, Ord, Hash)]
#[non_exhaustive]
pub enum Vectors {
    /// None.
    Portable,
    /// At most AVX2.
    Avx2,
    /// The widest that the processor has, up to AVX-512.
    #[default]
    Widest,
}

/// How to solve.
///
/// ```
/// use std::time::Duration;
/// use clusterflow::{Options, Rule};
///
/// let options = Options::new().rule(Rule::Dual).time_limit(Duration::from_secs(10));
/// ```
#[derive(Clone, Debug, Default)]
#[non_exhaustive]
#[must_use]
pub struct Options {
    pub(crate) rule: Rule,
    pub(crate) reference: bool,
    pub(crate) check_invariants: bool,
    pub(crate) cluster_size: Option<usize>,
    pub(crate) candidates: Option<usize>,
    pub(crate) vectors: Vectors,
    pub(crate) threads: Option<usize>,
    pub(crate) max_pivots: Option<u64>,
    pub(crate) time_limit: Option<Duration>,
    pub(crate) interrupt: Option<Arc<AtomicBool>>,
    pub(crate) warm_start: Option<Basis>,
    pub(crate) progress: Option<Reporter>,
    pub(crate) tolerance: f64,
    pub(crate) moves: Moves,
    /// The problem sets it, and not the caller.
    pub(crate) bounds_are_masses: bool,
    pub(crate) binary_floats: bool,
    pub(crate) hooks: Hooks,
}

impl Options {
    /// The defaults: [`Rule::Auto`], no limits, and only the final certificate checked.
    pub fn new() -> Options {
        Options::default()
    }

    /// The pivot rule.
    pub fn rule(self, rule: Rule) -> Options {
        Options { rule, ..self }
    }

    /// Asks for an answer in floats, with this relative tolerance, which is below 1. The default, 0, asks for the
    /// exact answer.
    ///
    /// With no gains, it is an exact optimum that has been checked exactly, and then rounded. Where the problem's
    /// own rounding has spoiled it, any supply, bound or cost may first [move](crate::Solution::moved) by up to the
    /// tolerance times itself. With gains, floats may stand if they pass [this check](crate::invariants::tolerance).
    /// *Floats* in the manual has the whole promise.
    ///
    /// ```
    /// use clusterflow::{Columns, Number, Options};
    ///
    /// let supplies = [1.0 / 3.0, 1.0 / 3.0, 1.0 / 3.0, -1.0].map(Number::try_from);
    /// let network = Columns::new(supplies.into_iter().flatten(), 0..3, [3; 3], [3; 3]).build()?;
    /// assert_eq!(network.solve()?.outcome.status(), "infeasible");
    /// let solution = network.solve_with(&Options::new().tolerance(1e-12))?;
    /// assert!(solution.outcome.objective().is_some_and(|cost| (cost.to_f64() - 3.0).abs() < 1e-14));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    pub fn tolerance(self, tolerance: f64) -> Options {
        Options { tolerance, moves: Moves::Tolerance, ..self }
    }

    /// Asks for an answer in floats with the usual [tolerance](Self::tolerance): 1e-12, or 1e-9 with gains. Supplies
    /// may then move by 1e-9, or by 1e-5 if they came as `f32`. Whole numbers below 2^53 (as `f32`, 2^24) never move.
    ///
    /// ```
    /// use clusterflow::{Columns, Number, Options, Precision};
    ///
    /// let supplies = [0.1_f32, 0.2, -0.3].map(|supply| Number::from_binary(supply.into()));
    /// let network = Columns::new(supplies.into_iter().flatten(), 0..2, [2; 2], [1; 2]).build()?;
    /// let solution = network.solve_with(&Options::new().floats(Precision::Single))?;
    /// assert!(solution.outcome.status() == "optimal" && solution.moved < 1e-7);
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    pub fn floats(self, precision: Precision) -> Options {
        Options { tolerance: TOLERANCE, moves: Moves::Usual(precision), ..self }
    }

    /// Under a tolerance, the answer's floats stand for the binary fractions that they store, as in
    /// [`Number::from_binary`](crate::Number::from_binary), and not for the decimals that they print as. That is for an answer that is
    /// read with `to_f64`.
    pub fn binary_floats(self, binary_floats: bool) -> Options {
        Options { binary_floats, ..self }
    }

    /// Uses the rule's plain twin, which makes the same pivots by scanning: no clusters, no
    /// contraction and no vector instructions.
    pub fn reference(self, reference: bool) -> Options {
        Options { reference, ..self }
    }

    /// After every pivot, checks every invariant and that a scan finds no better choice. That
    /// takes time for the whole network at each pivot.
    pub fn check_invariants(self, check_invariants: bool) -> Options {
        Options { check_invariants, ..self }
    }

    /// The order z of the partition, from 1 up. It changes the time. Under the rules that use hulls (`greedy`,
    /// and any with gains) it may also change which of several equally good pivots is made, and it is part of
    /// what `dantzig-planar` measures. Under the others it never changes a pivot.
    pub fn cluster_size(self, order: usize) -> Options {
        Options { cluster_size: Some(order), ..self }
    }

    /// The length k of the (outermost) candidate list, from 1 up.
    pub fn candidates(self, length: usize) -> Options {
        Options { candidates: Some(length), ..self }
    }

    /// Limits the vector instructions.
    pub fn vectors(self, vectors: Vectors) -> Options {
        Options { vectors, ..self }
    }

    /// The most threads, from 1 up. Only a [batch](crate::solve_batch) and the passes over a [`Matrix`](crate::Matrix) of
    /// millions of entries use more than one, and by default as many as there are cores. The answer is the same with any number.
    pub fn threads(self, most: usize) -> Options {
        Options { threads: Some(most), ..self }
    }

    /// Stops rather than make more pivots than this.
    pub fn max_pivots(self, pivots: u64) -> Options {
        Options { max_pivots: Some(pivots), ..self }
    }

    /// Stops at the first pivot after this much time. Any other long step is given up within a fifth of a
    /// second more.
    pub fn time_limit(self, limit: Duration) -> Options {
        Options { time_limit: Some(limit), ..self }
    }

    /// Stops as at a time limit once `flag` is set, by another thread or a signal handler.
    pub fn interrupt(self, flag: Arc<AtomicBool>) -> Options {
        Options { interrupt: Some(flag), ..self }
    }

    /// Calls `callback` whenever `every` has passed: after a pivot, or within any other step that is long.
    /// It may stop the solve.
    ///
    /// ```
    /// use std::{ops::ControlFlow, time::Duration};
    /// use clusterflow::Options;
    /// use clusterflow::generate::{Family, Recipe};
    ///
    /// let options = Options::new().progress(Duration::ZERO, |progress| match progress.pivots {
    ///     ..10 => ControlFlow::Continue(()),
    ///     _ => ControlFlow::Break(()),
    /// });
    /// let solution = Recipe::new(Family::Netgen).build()?.solve_with(&options)?;
    /// assert_eq!((solution.outcome.status(), solution.pivots), ("stopped", 10));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    pub fn progress(
        self,
        every: Duration,
        callback: impl Fn(&Progress) -> ControlFlow<()> + Send + Sync + 'static,
    ) -> Options {
        Options { progress: Some(Reporter { every, callback: Arc::new(callback) }), ..self }
    }

    /// Starts from the basis of an earlier solve. Costs, bounds and supplies may have changed since,
    /// and arcs may have been added. [`Rule::Auto`] leaves it aside where a cold solve is the quicker.
    ///
    /// ```
    /// use clusterflow::{Arc, Network, Options};
    ///
    /// let mut network = Network::new();
    /// let (a, b) = (network.add_node(4), network.add_node(-4));
    /// network.add_arc(Arc::new(a, b).cost(5))?;
    /// let basis = network.solve()?.outcome.basis().cloned().expect("it is optimal");
    ///
    /// network.add_arc(Arc::new(a, b).cost(1).capacity(3))?;
    /// let again = network.solve_with(&Options::new().warm_start(basis))?;
    /// assert_eq!((again.outcome.objective(), again.pivots), (Some(&8.into()), 1));
    /// # Ok::<(), clusterflow::Error>(())
    /// ```
    pub fn warm_start(self, basis: Basis) -> Options {
        Options { warm_start: (basis != Basis::blank()).then_some(basis), ..self }
    }

    /// Whether pivots may be made on another form of the problem, unless they are shown. Not so if they are named or
    /// checked.
    pub(crate) fn is_free_to_guess(&self) -> bool {
        self.rule == Rule::Auto && !self.check_invariants && !self.reference
    }

    /// How many threads to use for work that could keep this many busy.
    pub(crate) fn threads_for(&self, useful: usize) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        if useful < 2 { 1 } else { useful.min(self.threads.unwrap_or_else(cores)) }
    }

    /// Checks the options that are numbers.
    pub(crate) fn validate(&self) -> Result<(), Unfit> {
        if !(0.0..1.0).contains(&self.tolerance) {
            return Err(Unfit::Tolerance(self.tolerance));
        }
        let counts = [
            (self.cluster_size, "cluster size"),
            (self.candidates, "number of candidates"),
            (self.threads, "number of threads"),
        ];
        counts
            .iter()
            .find(|(count, _)| *count == Some(0))
            .map_or(Ok(()), |(_, what)| Err(Unfit::Zero(what)))
    }

    /// Checks those and the rule.
    pub(crate) fn validate_for(&self, network: &Network) -> Result<(), Unfit> {
        self.validate()?;
        let rules = Rule::all_for(network);
        if rules.contains(&self.rule) {
            return Ok(());
        }
        let names: Vec<_> = rules.iter().map(|rule| rule.name()).collect();
        Err(Unfit::Rule { rule: self.rule.name(), others: names.join(", ") })
    }
}
