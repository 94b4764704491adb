//! The one selector: which methods to try, in which order, and why. A method may still decline a problem that lacks
//! the structure that it needs, and the next is then tried.

use arrayvec::ArrayVec;
use clusterflow_invariants::matrix::Norm;

use super::control::{Guess, Monitor, Options, Rule, Run};
use crate::model::{Matrix, Network, Posed, PosedMatrix, Question};

/// With more pairs than this for each that is allowed, a pass over a matrix reads mostly forbidden ones.
const MOST_PAIRS_PER_ARC: usize = 8;

/// With fewer nodes, block search alone is as fast as it is after cost scaling.
const LEAST_NODES_TO_SCALE: usize = 1 << 12;

/// With fewer nodes, or fewer arcs for each, block search gets through costs of many scales as soon as cost scaling does.
const LEAST_NODES_FOR_PHASES: usize = 1 << 13;
const LEAST_ARCS_PER_NODE_FOR_PHASES: usize = 3;

/// With fewer nodes, no cycle is long enough to make pivots slow.
const LEAST_NODES_FOR_LONG_CYCLES: usize = 1 << 8;

/// With this many arcs for each node, block search is faster than cost scaling, since it leaves most of them aside.
const TOO_DENSE_TO_SCALE: usize = 32;

/// With this many arcs for each node, the pivots are too few to pay for setting up on coarse costs first.
const TOO_DENSE_FOR_COARSE_COSTS: usize = 200;

/// With fewer arcs, an exact maximum flow takes little time in any numbers.
const LEAST_ARCS_TO_ROUND: usize = 256;

/// With fewer arcs, a picture is cut soon enough by pseudoflow, which leaves a basis to start from again.
const LEAST_ARCS_FOR_TREES: usize = 1 << 15;

/// Beyond this many dimensions, a search in a tree looks at too many of the points.
const MOST_DIMENSIONS_FOR_TREES: usize = 5;

/// With more pairs, working out the cost of each takes longer than the solve that needs few of them.
const MOST_PAIRS_OF_POINTS_TO_READ: usize = 1 << 14;

/// With more pairs, or more rows or columns, it pays to pick the few pairs that matter.
const MOST_PAIRS_TO_PIVOT_ON: usize = 1 << 14;
const MOST_LINES_TO_PIVOT_ON: usize = 512;

/// Cost scaling takes about as long as this many steps of block search for each arc.
const TRIAL_STEPS: u64 = 200;

/// A stored basis under which there is an improving arc for one node in so many may take longer than cost scaling.
const NODES_PER_IMPROVING_ARC: usize = 5;

/// Under unrelated costs, every other arc outside its tree improves it. With one in so many, any guess is the better start.
const ARCS_PER_IMPROVING_ARC: usize = 3;

/// With fewer arcs outside the tree, that tells nothing.
const LEAST_ARCS_TO_JUDGE: usize = 256;

/// A whole solve takes about as long as so many steps of a repair for each node and arc, and so many more.
const REPAIR_STEPS: u64 = 24;
const FREE_REPAIR_STEPS: u64 = 1 << 12;

/// An edit is taken to need so many steps of a repair.
pub const STEPS_PER_EDIT: usize = 8;

/// With an edit for more than one arc in so many, a repair is not tried. So many edits are always few.
const ARCS_PER_EDIT: usize = 2;
const FREE_EDITS: usize = 256;

#[derive(Clone, Copy)]
pub struct Choice<T> {
    pub chosen: T,
    pub reason: &'static str,
}

pub type Choices<T> = ArrayVec<Choice<T>, 8>;

/// A way to a whole answer on a graph.
#[derive(Clone, Copy, PartialEq)]
pub enum OnGraph {
    Labels,
    Pseudoflow,
    /// With gains: the rule's pivots in floating point.
    Floats,
    /// The same answer, with a second float for each flow.
    SecondFloat,
    /// Exact pivots, from a [first basis](Start) or from what was refused.
    Simplex,
}

/// A way to a whole answer on a matrix.
#[derive(Clone, Copy, PartialEq)]
pub enum OnMatrix {
    /// The guess, with a lesser cost in the place of a huge one.
    UnderLesserGate,
    /// Augmenting paths, and then pivots among the cheapest pairs.
    Guess,
    /// The simplex on a network of pairs, to which the proof adds any that it misses.
    Network,
}

/// A way to a first basis.
#[derive(Clone, Copy)]
pub enum Start {
    MaxFlow {
        return_arc: usize,
    },
    Costless {
        hub: Option<u32>,
    },
    Matrix {
        rows: usize,
        hub: Option<u32>,
    },
    HubForest,
    /// Paths toward the demands, with cost scaling to follow if they prove poor.
    PathsOnTrial,
    CostScaling,
    Stored {
        unless_stale: bool,
    },
    DualFeasible,
    PathsToDemand,
}

/// What a reduction tells the solver of its network.
#[derive(Clone, Copy, Debug, Default)]
pub struct Known {
    /// The node that takes or gives what the others need not.
    pub hub: Option<u32>,
    /// In a maximum flow: the arc from the sink to the source.
    pub return_arc: Option<usize>,
    /// If it came as a matrix: the number of its rows, which are the first nodes.
    pub rows: Option<usize>,
}

fn because<T>(chosen: T, reason: &'static str) -> Choice<T> {
    Choice { chosen, reason }
}

/// Shortest paths and a maximum flow are found sooner than a basis is set up, so a warm start is of no use to them.
pub fn on_graph(problem: Posed, run: &Run) -> Choices<OnGraph> {
    let (options, mut choices) = (run.watch.options, Choices::new());
    let is_free = options.is_free_to_guess() && run.observer.is_none();
    let may_go_straight = is_free && !options.hooks.as_if_gains;
    match problem.question {
        _ if problem.graph.has_gains() && options.tolerance > 0.0 => choices.extend([
            because(OnGraph::Floats, "with gains, an exact optimum can have thousands of digits"),
            because(OnGraph::SecondFloat, "one float for each flow was not enough"),
        ]),
        _ if problem.graph.has_gains() || !may_go_straight => {}
        Question::ShortestPaths { .. } => {
            choices.push(because(OnGraph::Labels, "no length is negative, or there is no cycle"));
        }
        Question::MaxFlow { .. } => {
            choices.push(because(OnGraph::Pseudoflow, "it is a maximum flow in machine numbers"));
        }
        Question::Flow(..) | Question::Assignment { .. } => {}
    }
    choices.push(because(
        OnGraph::Simplex,
        "with gains, pivots in floats cost far less than exact ones",
    ));
    choices
}

pub fn on_matrix(problem: &PosedMatrix, run: &Run) -> Choices<OnMatrix> {
    let (options, mut choices) = (run.watch.options, Choices::new());
    if problem.costs.is_sparse() {
        let is_cold = options.warm_start.is_none();
        if is_cold
            && options.is_free_to_guess()
            && matches!(problem.question, Question::Assignment { .. })
        {
            choices.push(because(OnMatrix::Guess, "it is an assignment on a sparse matrix"));
        }
    } else if options.rule == Rule::Auto && problem.costs.points().is_some() {
        choices.push(because(OnMatrix::Guess, "the costs are those of points"));
    } else if options.rule == Rule::Auto {
        choices.extend([
            because(
                OnMatrix::UnderLesserGate,
                "the matrix is dense, and a huge cost would blind floats",
            ),
            because(OnMatrix::Guess, "the matrix is dense, and few of its pairs matter"),
        ]);
    }
    choices.push(because(OnMatrix::Network, "the pairs are solved as a network"));
    choices
}

/// For a network with no gains. The last choice never declines.
pub fn first_basis(network: &Network, known: Known, monitor: &Monitor) -> Choices<Start> {
    let (options, mut choices) = (monitor.options, Choices::new());
    let is_free = monitor.is_free_to_guess();
    if options.rule == Rule::Auto
        && (is_free || options.warm_start.is_none())
        && let Some(return_arc) = known.return_arc.or_else(|| own_return_arc(network))
    {
        choices.push(because(Start::MaxFlow { return_arc }, "it is a maximum flow"));
    }
    let nodes = network.node_count() + 1;
    if options.warm_start.is_some() {
        let unless_stale = is_free && may_drop_warm_start(options);
        choices.push(because(Start::Stored { unless_stale }, "there is a basis to start from"));
    }
    if is_free {
        choices.push(because(
            Start::Costless { hub: known.hub },
            "every way of shipping costs the same",
        ));
        let is_dense = |&rows: &usize| {
            rows * nodes.saturating_sub(rows + 2) <= MOST_PAIRS_PER_ARC * network.arc_count()
        };
        if let Some(rows) = known.rows.filter(is_dense) {
            choices.push(because(
                Start::Matrix { rows, hub: known.hub },
                "the network is a dense matrix",
            ));
        }
        if nodes > LEAST_NODES_FOR_LONG_CYCLES {
            choices.push(because(Start::HubForest, "but for one node, the network is a forest"));
        }
        if is_large_and_sparse(nodes, network.arc_count()) || options.hooks.as_if_large {
            choices.extend([
                because(Start::PathsOnTrial, "all flow starts or ends at one node"),
                because(Start::CostScaling, "the network is large and sparse"),
            ]);
        }
    }
    choices.push(match options.rule {
        Rule::Dual | Rule::DualScaling => because(Start::DualFeasible, "the rule is a dual one"),
        _ => because(Start::PathsToDemand, "no other guess suits"),
    });
    choices
}

/// Whether cost scaling is worth a phase for each scale of the costs, if the network proves compact.
pub fn scales_in_phases(nodes: usize, arcs: usize, options: &Options) -> bool {
    let is_large = nodes >= LEAST_NODES_FOR_PHASES && arcs > LEAST_ARCS_PER_NODE_FOR_PHASES * nodes;
    is_large || options.hooks.as_if_large
}

/// A solve that may be stopped again has to go on from where it was, or it might never end.
pub fn may_drop_warm_start(options: &Options) -> bool {
    options.time_limit.is_none() && options.max_pivots.is_none()
}

/// Whether a stored basis is of no use, given how many arcs would improve it.
pub fn is_stale(improving: usize, nodes: usize, arcs: usize) -> bool {
    let outside = arcs.saturating_sub(nodes);
    match is_large_and_sparse(nodes, arcs) {
        true => NODES_PER_IMPROVING_ARC * improving > nodes,
        false => outside >= LEAST_ARCS_TO_JUDGE && ARCS_PER_IMPROVING_ARC * improving > outside,
    }
}

/// Cost scaling suits such a network.
fn is_large_and_sparse(nodes: usize, arcs: usize) -> bool {
    nodes >= LEAST_NODES_TO_SCALE && arcs / nodes < TOO_DENSE_TO_SCALE
}

/// Whether points are priced by a tree. It bounds costs from below, and so is of no use where the greatest total is best.
pub fn prices_by_trees(costs: &Matrix) -> bool {
    !costs.is_negated()
        && costs.points().is_some_and(|points| points.dimensions() <= MOST_DIMENSIONS_FOR_TREES)
}

/// Whether they are priced by rough products.
pub fn prices_by_products(costs: &Matrix) -> bool {
    costs.points().is_some_and(|points| {
        points.dimensions() > MOST_DIMENSIONS_FOR_TREES && points.norm() != Norm::Cityblock
    })
}

/// Whether an assignment tries augmenting paths, which read every cost.
pub fn tries_augmenting_paths(costs: &Matrix, options: &Options) -> bool {
    let is_small =
        costs.entry_count() <= MOST_PAIRS_OF_POINTS_TO_READ && !options.hooks.as_if_large;
    costs.points().is_none() || is_small
}

/// Whether a transport with so many rows and columns that have a mass is solved on all of its pairs.
pub fn pivots_on_all_pairs([rows, columns]: [usize; 2], monitor: &Monitor) -> bool {
    let is_small = (1..=MOST_PAIRS_TO_PIVOT_ON).contains(&rows.saturating_mul(columns))
        && rows.max(columns) <= MOST_LINES_TO_PIVOT_ON;
    // It is too quick to be stopped or reported.
    let is_unlimited = monitor.options.max_pivots.is_none() && !monitor.watch.interrupted();
    is_small && is_unlimited && monitor.is_free_to_guess() && !monitor.options.hooks.as_if_large
}

/// Whether a maximum flow may be found in capacities that are rounded.
pub fn rounds_capacities(problem: Posed, options: &Options) -> bool {
    let is_large = problem.graph.arc_count() >= LEAST_ARCS_TO_ROUND || options.hooks.as_if_large;
    is_large && options.may_round() && problem.node_capacities.is_empty()
}

/// Whether a maximum flow tries the method for pictures first.
pub fn tries_trees(arcs: usize, options: &Options) -> bool {
    arcs >= LEAST_ARCS_FOR_TREES || options.hooks.as_if_large
}

/// Users pose a maximum flow as a circulation too: nothing is supplied, and a single unlimited arc earns.
fn own_return_arc(network: &Network) -> Option<usize> {
    let mut paid = (0..network.arc_count()).filter(|&arc| network.cost.at(arc) != 0);
    let arc = paid.next().filter(|_| paid.next().is_none())?;
    let [from, to] = network.ends[arc];
    let earns = network.cost.at(arc) < 0 && network.unlimited[arc] && from != to;
    let is_still =
        network.supply.first_not_zero().is_none() && network.lower.first_not_zero().is_none();
    (earns && is_still).then_some(arc)
}

/// Whether to pivot on coarse costs first, where the true ones are too wide to be priced in vectors.
pub fn wants_coarse_costs(nodes: usize, arcs: usize, path_bits: u32, monitor: &Monitor) -> bool {
    let has_many_pivots =
        monitor.guess != Guess::WarmStart && arcs / nodes < TOO_DENSE_FOR_COARSE_COSTS;
    let is_wanted = path_bits >= i128::BITS || (path_bits >= i64::BITS && has_many_pivots);
    is_wanted && monitor.is_free_to_guess()
}

/// Paths that are on trial get about the time that cost scaling would take, so that neither choice loses much.
pub fn steps_on_trial(arcs: usize) -> u64 {
    TRIAL_STEPS * arcs as u64 + 1
}

/// Whether a live solver may repair its optimum. Not so if pivots are asked for, or a start.
pub fn may_repair(options: &Options) -> bool {
    options.is_free_to_guess() && options.warm_start.is_none()
}

pub fn after_edits() -> Choices<()> {
    Choices::from_iter([because((), "few edits were made since the last optimum")])
}

pub fn are_few_edits(edits: usize, arcs: usize) -> bool {
    edits <= FREE_EDITS + arcs / ARCS_PER_EDIT
}

/// A repair gets about the time of a whole solve, on so many nodes and arcs together.
pub fn steps_to_repair(size: usize) -> u64 {
    FREE_REPAIR_STEPS + REPAIR_STEPS * size as u64
}
