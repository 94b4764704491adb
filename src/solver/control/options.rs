//! The choices that a caller has.

use std::fmt;
use std::ops::ControlFlow;
use std::str::FromStr;
use std::sync::Arc;
use std::sync::atomic::AtomicBool;
use std::time::Duration;

use clusterflow_invariants::Exact;

use super::progress::{Progress, Reporter};
use crate::cluster::Asking;
use crate::model::{
    Basis, Error, Leeway, Network, Number, Outcome, Precision, TOLERANCE, TOLERANCE_WITH_GAINS,
};

/// A pivot rule. All give the same status and objective.
#[derive(Clone, Copy, Debug, Default, PartialEq, Eq, Hash)]
#[non_exhaustive]
pub enum Rule {
    /// The fastest there is: block search, or dual pivots where a warm start calls for them.
    #[default]
    Auto,
    /// Block search: the best arc of the next block, or of those kept from earlier blocks.
    Block,
    /// The arc of most negative reduced cost: in O(√m) time per pivot by Theorem 1, or with gains in
    /// about m^(2/3) by Theorem 4.
    Dantzig,
    /// The end of section 6: Dantzig's rule with flow measured at the clusters' reference points,
    /// which needs only planar hulls. With no gains it is Dantzig's rule.
    DantzigPlanar,
    /// Theorem 2: Dantzig's rule among k candidates, in O(√k) time per minor cycle.
    CandidateList,
    /// The end of section 4: candidate lists within candidate lists.
    Multilevel,
    /// Theorem 3: the dual simplex on the most infeasible arc, in O(√m) time per pivot.
    Dual,
    /// Plotkin and Tardos's dual simplex, whose number of pivots is strongly polynomial.
    DualScaling,
    /// Theorem 5: the pivot that lowers the cost most.
    Greedy,
}

impl Rule {
    /// Every rule. `compare`, the properties and the fuzz targets all run this list.
    pub const ALL: &[Rule] = &[
        Rule::Auto,
        Rule::Block,
        Rule::Dantzig,
        Rule::DantzigPlanar,
        Rule::CandidateList,
        Rule::Multilevel,
        Rule::Dual,
        Rule::DualScaling,
        Rule::Greedy,
    ];

    /// The name on the command line and in answers.
    pub fn name(self) -> &'static str {
        match self {
            Rule::Auto => "auto",
            Rule::Block => "block",
            Rule::Dantzig => "dantzig",
            Rule::CandidateList => "candidate-list",
            Rule::Multilevel => "multilevel",
            Rule::Dual => "dual",
            Rule::DualScaling => "dual-scaling",
            Rule::DantzigPlanar => "dantzig-planar",
            Rule::Greedy => "greedy",
        }
    }

    /// The rules that can solve `network`: all of them, unless it [has gains](Network::has_gains).
    pub fn all_for(network: &Network) -> Vec<Rule> {
        let general = |rule: &Rule| {
            !matches!(rule, Rule::CandidateList | Rule::Multilevel | Rule::Dual | Rule::DualScaling)
        };
        let gains = network.has_gains();
        Rule::ALL.iter().copied().filter(|rule| !gains || general(rule)).collect()
    }
}

impl fmt::Display for Rule {
    fn fmt(&self, f: &mut fmt::Formatter<'_>) -> fmt::Result {
        f.pad(self.name())
    }
}

impl FromStr for Rule {
    type Err = Error;

    fn from_str(name: &str) -> Result<Rule, Error> {
        Rule::ALL.iter().copied().find(|rule| rule.name() == name).ok_or_else(|| {
            let names: Vec<_> = Rule::ALL.iter().map(|rule| rule.name()).collect();
            Error::Invalid(format!("no rule is called {name:?}; there are {}", names.join(", ")))
        })
    }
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
    /// Set if the tolerance is the usual one for such floats, and not the caller's.
    pub(crate) precision: Option<Precision>,
    pub(crate) binary_floats: bool,
    /// Shortest paths may not round their sums, though there is a tolerance.
    pub(crate) exact_paths: bool,
    /// The objective is minus the cost.
    pub(crate) maximizing: bool,
    /// With gains, an optimum in floating point is given as it stands, for the caller to prove.
    pub(crate) trusts_floats: bool,
    pub(crate) keep_clusters: bool,
    pub(crate) always_bland: bool,
    pub(crate) asking: Asking,
    pub(crate) as_if_gains: bool,
    pub(crate) twin_in_floats: bool,
    pub(crate) always_scales: bool,
    pub(crate) partitions: Option<bool>,
    pub(crate) tamper: Option<fn(Outcome) -> Outcome>,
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
        Options { tolerance, precision: None, ..self }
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
        Options { tolerance: TOLERANCE, precision: Some(precision), ..self }
    }

    /// Under a tolerance, the answer's floats stand for the binary fractions that they store, as in
    /// [`Number::from_binary`], and not for the decimals that they print as. That is for an answer that is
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

    /// The most threads, from 1 up. Only the passes over a [`Matrix`](crate::Matrix) of millions of entries
    /// use more than one, and by default as many as there are cores. The answer is the same with any number.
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
    /// and arcs may have been added.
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

    /// Uses Bland's rule throughout, where it is otherwise used only once a cycle has been met.
    #[cfg(feature = "unstable-internals")]
    #[doc(hidden)]
    pub fn always_bland(self) -> Options {
        Options { always_bland: true, ..self }
    }

    /// How a rule that uses hulls asks a pair of clusters for its best arc.
    #[cfg(feature = "unstable-internals")]
    #[doc(hidden)]
    pub fn asking(self, asking: Asking) -> Options {
        Options { asking, ..self }
    }

    /// Uses the generalized method even if all gains are 1.
    #[cfg(feature = "unstable-internals")]
    #[doc(hidden)]
    pub fn as_if_gains(self) -> Options {
        Options { as_if_gains: true, ..self }
    }

    /// With gains, a twin pivots in floating point first, as its rule does.
    #[cfg(feature = "unstable-internals")]
    #[doc(hidden)]
    pub fn twin_in_floats(self) -> Options {
        Options { twin_in_floats: true, ..self }
    }

    /// Lets `auto` guess by cost scaling on a network of any size.
    #[cfg(feature = "unstable-internals")]
    #[doc(hidden)]
    pub fn always_scales(self) -> Options {
        Options { always_scales: true, ..self }
    }

    /// Keeps block search's potentials under the partition, or out of it, whether or not that pays.
    #[cfg(feature = "unstable-internals")]
    #[doc(hidden)]
    pub fn partitions(self, partitions: bool) -> Options {
        Options { partitions: Some(partitions), ..self }
    }

    /// Changes the outcome between the pivots and the proof, as a defect would.
    #[cfg(feature = "unstable-internals")]
    #[doc(hidden)]
    pub fn tamper(self, tamper: fn(Outcome) -> Outcome) -> Options {
        Options { tamper: Some(tamper), ..self }
    }

    /// These options, with the usual tolerance for this network if the caller gave none.
    pub(crate) fn for_network(&self, network: &Network) -> Options {
        let is_wider = self.precision.is_some() && network.has_gains();
        Options {
            tolerance: if is_wider { TOLERANCE_WITH_GAINS } else { self.tolerance },
            ..self.clone()
        }
    }

    pub(crate) fn leeway(&self) -> Leeway {
        self.precision.map_or(Leeway::given(self.tolerance), |precision| {
            Leeway::usual(self.tolerance, precision)
        })
    }

    /// Within which a distance may be off. The half that is not checked must cover its last rounding.
    pub(crate) fn tolerance_of_paths(&self) -> f64 {
        if self.exact_paths || self.tolerance < 4.0 * f64::EPSILON { 0.0 } else { self.tolerance }
    }

    pub(crate) fn validate(&self, network: &Network) -> Result<(), Error> {
        network.within_limits()?;
        self.validate_numbers()?;
        let rules = Rule::all_for(network);
        if !rules.contains(&self.rule) {
            let names: Vec<_> = rules.iter().map(|rule| rule.name()).collect();
            let (rule, names) = (self.rule, names.join(", "));
            return Err(Error::Invalid(format!(
                "the rule {rule} does not apply to a problem with gains; these do: {names}"
            )));
        }
        Ok(())
    }

    pub(crate) fn validate_for_matrix(&self) -> Result<(), Error> {
        if self.warm_start.is_some() {
            let cause = "a matrix starts from an earlier plan, and not from a basis";
            return Err(Error::Invalid(cause.to_owned()));
        }
        self.validate_numbers()
    }

    /// How many threads to use for work that could keep this many busy.
    pub(crate) fn threads_for(&self, useful: usize) -> usize {
        let cores = || std::thread::available_parallelism().map_or(1, usize::from);
        if useful < 2 { 1 } else { useful.min(self.threads.unwrap_or_else(cores)) }
    }

    fn validate_numbers(&self) -> Result<(), Error> {
        validate_tolerance(self.tolerance)?;
        for (value, what) in [
            (self.cluster_size, "cluster size"),
            (self.candidates, "number of candidates"),
            (self.threads, "number of threads"),
        ] {
            if value == Some(0) {
                return Err(Error::Invalid(format!("the {what} must be at least 1")));
            }
        }
        Ok(())
    }
}

/// A tolerance as the checks take it; `None` if it is 0.
pub fn exact_tolerance(tolerance: f64) -> Result<Option<Exact>, Error> {
    validate_tolerance(tolerance)?;
    Ok(Number::try_from(tolerance)
        .ok()
        .filter(|number| *number > 0)
        .map(|number| number.to_exact()))
}

fn validate_tolerance(tolerance: f64) -> Result<(), Error> {
    if (0.0..1.0).contains(&tolerance) {
        return Ok(());
    }
    Err(Error::Invalid(format!("the tolerance must be from 0 to below 1, not {tolerance}")))
}
