//! The guess for shortest paths, in floats. Its tree is the optimal basis, or nearly so.
//!
//! With no negative length it is found by `dijkstra`, and otherwise by one pass, if the graph is `acyclic`.

mod acyclic;
mod dijkstra;
mod labels;
mod links;

use crate::cluster::NONE;
use crate::model::{
    ArcId, Basis, Candidate, Column, Detail, Digits, Error, Network, Number, Optimal, Outcome,
    State, Values, accurate_sum, binary, memory,
};
use crate::solver::control::{Guess, Monitor};
use labels::{Labels, Step};
use links::{Link, Links};

/// `None` if a length is no float, a distance may be too great for one, or there is a negative length and a cycle.
pub fn paths_from(
    graph: &Network,
    source: usize,
    monitor: &mut Monitor,
) -> Result<Option<Candidate>, Error> {
    let (is_whole, may_round) = (graph.cost.listed().is_some(), monitor.options.may_round());
    if !is_whole && !may_round {
        return Ok(None);
    }
    let (nodes, arcs) = (graph.node_count(), graph.arc_count());
    let bytes = 2 * size_of::<Link>() * arcs + 160 * nodes;
    memory::ensure(bytes as u64, || format!("the shortest paths over {arcs} arcs"))?;
    let are_short = |links: &Links| links.longest * (nodes as f64).powi(2) < f64::MAX / 4.0;
    let Some(links) = Links::of(graph).filter(are_short) else { return Ok(None) };

    let mut labels = Labels::new(nodes, source);
    monitor.guess = if !links.has_negative {
        dijkstra::search(&links, &mut labels, source as u32, monitor)?;
        Guess::Dijkstra
    } else if acyclic::search(&links, &mut labels, source as u32, monitor)? {
        Guess::TopologicalOrder
    } else {
        return Ok(None);
    };
    drop(links);
    let is_exact = is_whole && (!may_round || labels.are_machine_integers());
    Ok(Some(if is_exact { exactly(graph, &labels) } else { rounded(graph, labels) }))
}

/// Two floats hold every sum of whole lengths.
fn exactly(graph: &Network, labels: &Labels) -> Candidate {
    let distance = |(&nearest, step): (&f64, &Step)| match step.rest == 0.0 {
        true => Number::from_binary(nearest),
        false => Some((nearest as i128 + step.rest as i128).into()),
    };
    let distances: Vec<_> = labels.nearest.iter().zip(&labels.steps).map(distance).collect();
    let potentials: Column =
        distances.iter().map(|known| known.clone().unwrap_or_default()).collect();
    answer(graph, &labels.steps, potentials.sum(), potentials, distances)
}

fn rounded(graph: &Network, Labels { mut nearest, steps }: Labels) -> Candidate {
    let distances = nearest.iter().map(|&distance| Number::from_binary(distance)).collect();
    nearest.iter_mut().for_each(|label| *label = if label.is_finite() { *label } else { 0.0 });
    let rests: Vec<f64> = steps.iter().map(|step| step.rest).collect();
    let sum = accurate_sum(nearest.iter().copied().chain([rests.iter().sum()]));
    let objective = Number::from_binary(sum).unwrap_or_default();
    let candidate = answer(graph, &steps, objective, Column::Floats(nearest), distances);
    Candidate { digits: Digits::Rests(rests), ..candidate }
}

impl Labels {
    fn are_machine_integers(&self) -> bool {
        let is_small = |&label: &f64| label.is_infinite() || label.abs() < binary::WHOLE;
        self.nearest.iter().all(is_small)
    }
}

/// Each arc of the tree carries a unit for each node below it.
fn answer(
    graph: &Network,
    steps: &[Step],
    objective: Number,
    potentials: Column,
    distances: Vec<Option<Number>>,
) -> Candidate {
    let (mut flow, mut roots) = (vec![0; graph.arc_count()], Vec::new());
    let mut states = vec![State::Lower; graph.arc_count()];
    for ((node, step), [size, _]) in (0..).zip(steps).zip(subtree_sizes(steps)) {
        match step.arc {
            NONE => roots.push(node),
            arc => (states[arc as usize], flow[arc as usize]) = (State::Tree, size.into()),
        }
    }
    let best = Optimal {
        objective,
        flow: Values::from_column(Column::Small(flow)),
        potentials: Values::from_column(potentials),
        basis: Basis::with_roots(graph, states, roots),
    };
    let parent = |step: &Step| (step.arc != NONE).then(|| ArcId::new(step.arc as usize));
    let detail = Detail::ShortestPaths { distances, parents: steps.iter().map(parent).collect() };
    Candidate { detail, ..Outcome::Optimal(best).into() }
}

/// Per node: first, how many have their paths through it, itself included.
fn subtree_sizes(steps: &[Step]) -> Vec<[u32; 2]> {
    // Besides its size, a node has a count of its children that are not yet in that, and of itself until it is visited.
    let mut counts = vec![[1_u32; 2]; steps.len()];
    for step in steps.iter().filter(|step| step.parent != NONE) {
        counts[step.parent as usize][1] += 1;
    }
    for start in (0..steps.len() as u32).rev() {
        let (mut node, mut joining) = (start, 0);
        while let Some([size, awaited]) = counts.get_mut(node as usize) {
            (*size, *awaited) = (*size + joining, *awaited - 1);
            if *awaited > 0 {
                break;
            }
            (node, joining) = (steps[node as usize].parent, *size);
        }
    }
    counts
}
