//! The shape of a basis, and the first basis.

use std::convert::Infallible;

use super::instance::GainInstance;
use crate::cluster::{Dart, Rooted};
use crate::model::{Error, Real, State};
use crate::solver::basis::{BasicSolution, tree_arcs};
use crate::solver::control::Watch;

/// The basic arcs, as a forest and the arcs that close cycles in it.
pub struct Pseudoforest {
    pub forest: Rooted,
    /// Per node: the root of its tree, which is the ground if it can be.
    pub top: Vec<u32>,
    pub closing: Vec<usize>,
}

impl Pseudoforest {
    pub fn new<F: Real>(instance: &GainInstance<F>, state: &[State]) -> Pseudoforest {
        Pseudoforest::with_tops(instance, state, &[])
    }

    /// One in which each cycle has its component's top. In floats, the top is left with all the rounding of the
    /// component's flows, so it should be a node that flow goes through.
    pub fn topped_at_cycles<F: Real>(instance: &GainInstance<F>, state: &[State]) -> Pseudoforest {
        let closing = Pseudoforest::new(instance, state).closing;
        let tops: Vec<u32> = closing.iter().map(|&arc| instance.ends[arc][0]).collect();
        Pseudoforest::with_tops(instance, state, &tops)
    }

    fn with_tops<F: Real>(
        instance: &GainInstance<F>,
        state: &[State],
        tops: &[u32],
    ) -> Pseudoforest {
        let (ends, ground) = (&instance.ends, instance.ground);
        let tops = [ground].into_iter().chain(tops.iter().copied()).chain((0..ground).rev());
        let forest = Rooted::new(instance.nodes(), ends, tree_arcs(state), tops);
        let mut top: Vec<u32> = (0..=instance.ground).collect();
        forest.descending().for_each(|(node, up)| top[node] = top[up.head(ends) as usize]);
        let in_forest =
            |arc: usize| ends[arc].iter().any(|&node| forest.up[node as usize].edge() == arc);
        let closing = tree_arcs(state).filter(|&arc| !in_forest(arc)).collect();
        Pseudoforest { forest, top, closing }
    }
}

/// How the basic arcs are given a shape.
pub type Shape<F> = fn(&GainInstance<F>, &[State]) -> Pseudoforest;

/// A feasible basis with as much of `state` in it as can stay. An arc that is surplus, closes a cycle
/// of gain 1, or would be out of bounds goes to a bound, and artificial arcs fill the gaps.
pub fn settle<F: Real>(
    instance: &mut GainInstance<F>,
    mut state: Vec<State>,
    shape: Shape<F>,
    watch: &Watch,
) -> Result<BasicSolution<F>, Error> {
    for (state, capacity) in state.iter_mut().zip(&instance.capacity) {
        if *state == State::Upper && capacity.is_none() {
            *state = State::Lower;
        }
    }
    // Taking an arc out of a component with a cycle changes the flow on that cycle, so it takes
    // another pass. To bound their number, the last ones allow no cycles.
    for passes in 0.. {
        let Some(mut flow) =
            pass(instance, shape(instance, &state), &mut state, passes < 4, watch)?
        else {
            continue;
        };
        for (flow, ends) in flow.iter_mut().zip(&mut instance.ends).skip(instance.real) {
            if *flow < F::ZERO {
                *flow = flow.negated();
                ends.reverse();
            }
        }
        return Ok(BasicSolution { state, flow });
    }
    unreachable!("a pass with no cycles always ends the search")
}

/// The flow on the basic arcs alone that meets the supplies, whatever their bounds. They must be a basis.
pub fn basic_flow(instance: &GainInstance<f64>, state: &[State]) -> Vec<f64> {
    let shape = Pseudoforest::topped_at_cycles(instance, state);
    let (mut flow, mut excess) = (vec![0.0; instance.arcs()], instance.supply.clone());
    let Ok([worth, total]) = at_tops(instance, &shape, &excess, || Ok::<(), Infallible>(()));
    for &arc in &shape.closing {
        let [from, to] = instance.ends[arc].map(|node| node as usize);
        flow[arc] =
            -total[shape.top[from] as usize] / instance.surplus(arc, &worth[from], &worth[to]);
        instance.carry(&mut excess, arc, &flow[arc]);
    }
    for (node, up) in shape.forest.descending().rev() {
        let arrives;
        (flow[up.edge()], arrives) = instance.send(up, excess[node]);
        excess[up.head(&instance.ends) as usize] += arrives;
    }
    flow
}

/// Per node of a component with a cycle: what a unit there is worth at its top, and if it is a top, what its whole
/// tree has.
fn at_tops<F: Real, E>(
    instance: &GainInstance<F>,
    Pseudoforest { forest, top, closing }: &Pseudoforest,
    excess: &[F],
    poll: impl Fn() -> Result<(), E>,
) -> Result<[Vec<F>; 2], E> {
    let (mut worth, mut total) = (vec![F::ONE; instance.nodes()], vec![F::ZERO; instance.nodes()]);
    let nodes = forest.order.iter().map(|&node| node as usize);
    for node in nodes.filter(|&node| !closing.is_empty() && top[node] != instance.ground) {
        poll()?;
        let (up, top) = (forest.up[node], top[node] as usize);
        if up != Dart::NONE {
            worth[node] = instance.send(up, worth[up.head(&instance.ends) as usize].clone()).1;
        }
        total[top] = total[top].plus(&worth[node].times(&excess[node]));
    }
    Ok([worth, total])
}

/// The flow, with every artificial arc pointing to the ground; `None` if another pass is needed.
fn pass<F: Real>(
    instance: &GainInstance<F>,
    shape: Pseudoforest,
    state: &mut [State],
    cycles: bool,
    watch: &Watch,
) -> Result<Option<Vec<F>>, Error> {
    let poll = || if F::EXACT { watch.poll() } else { Ok(()) };
    let mut flow: Vec<F> =
        (0..instance.arcs()).map(|arc| instance.at_bound(arc, state[arc])).collect();
    let mut excess = instance.supply.clone();
    (0..instance.real)
        .filter(|&arc| state[arc] == State::Upper)
        .for_each(|arc| instance.carry(&mut excess, arc, &flow[arc]));
    // The bound that a real arc's flow is beyond.
    let broken = |arc: usize, flow: &F| match &instance.capacity[arc] {
        _ if arc >= instance.real => None,
        Some(capacity) if capacity.minus(flow) < F::ZERO => Some(State::Upper),
        _ => (*flow < F::ZERO).then_some(State::Lower),
    };

    let [worth, total] = at_tops(instance, &shape, &excess, poll)?;
    let Pseudoforest { forest, top, closing } = shape;
    let floating = |node: usize| top[node] != instance.ground;
    // Each component gets one try, since an arc that goes to its capacity spoils the total.
    let (mut tried, mut closed) = (vec![false; instance.nodes()], vec![false; instance.nodes()]);
    for arc in closing {
        poll()?;
        let [from, to] = instance.ends[arc].map(|node| node as usize);
        let (top, surplus) = (top[from] as usize, instance.surplus(arc, &worth[from], &worth[to]));
        if !cycles
            || !floating(from)
            || surplus == F::ZERO
            || std::mem::replace(&mut tried[top], true)
        {
            state[arc] = State::Lower;
            continue;
        }
        let wanted = total[top].negated().over(&surplus);
        state[arc] = broken(arc, &wanted).unwrap_or(State::Tree);
        closed[top] = state[arc] == State::Tree;
        flow[arc] = if closed[top] { wanted } else { instance.at_bound(arc, state[arc]) };
        instance.carry(&mut excess, arc, &flow[arc]);
    }

    let mut settled = true;
    for node in forest
        .order
        .iter()
        .rev()
        .map(|&node| node as usize)
        .filter(|&node| node != instance.ground as usize)
    {
        poll()?;
        let up = forest.up[node];
        if up != Dart::NONE {
            let (arc, (wanted, arrives)) = (up.edge(), instance.send(up, excess[node].clone()));
            let Some(bound) = broken(arc, &wanted) else {
                let parent = up.head(&instance.ends);
                if parent != instance.ground {
                    excess[parent as usize] = excess[parent as usize].plus(&arrives);
                }
                flow[arc] = wanted;
                continue;
            };
            (state[arc], flow[arc]) = (bound, instance.at_bound(arc, bound));
            instance.carry(&mut excess, arc, &flow[arc]);
            settled &= !closed[top[node] as usize];
        } else if closed[node] {
            continue;
        }
        (state[instance.real + node], flow[instance.real + node]) =
            (State::Tree, excess[node].clone());
    }
    Ok(settled.then_some(flow))
}
