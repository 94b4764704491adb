//! The checks that take one pass, against the general ones, on answers so small that chance makes many right.

use clusterflow_invariants::question::{self, Question};
use clusterflow_invariants::quick::{self, Arcs, Cut, Paths, Tree};
use clusterflow_invariants::{Arc, Exact, Network, applications, certificate, tolerance};
use fastrand::Rng;

use super::numbers;

const NODES: usize = 3;
const ROUNDS: usize = 150_000;

struct Drawn {
    ends: Vec<[u32; 2]>,
    lower: Vec<i64>,
    capacity: Vec<i64>,
    unlimited: Vec<bool>,
    cost: Vec<i64>,
    flow: Vec<i64>,
    potentials: Vec<i64>,
}

fn list<T>(count: usize, draw: impl FnMut() -> T) -> Vec<T> {
    std::iter::repeat_with(draw).take(count).collect()
}

/// Nearly always 0.
fn slip(rng: &mut Rng) -> i64 {
    if rng.u8(..12) == 0 { rng.i64(-1..=1) } else { 0 }
}

impl Drawn {
    fn new(rng: &mut Rng) -> Drawn {
        let arcs = rng.usize(..4);
        Drawn {
            ends: list(arcs, || [0; 2].map(|_| rng.u32(..NODES as u32))),
            lower: list(arcs, || -i64::from(rng.bool())),
            capacity: list(arcs, || rng.i64(0..2)),
            unlimited: list(arcs, || rng.u8(..4) == 0),
            cost: list(arcs, || rng.i64(-1..2)),
            flow: list(arcs, || rng.i64(0..2) + slip(rng)),
            potentials: list(NODES, || rng.i64(0..2)),
        }
    }

    fn arcs(&self) -> Arcs<'_> {
        let Drawn { ends, lower, capacity, unlimited, cost, .. } = self;
        Arcs { nodes: NODES, ends, lower, capacity, unlimited, cost }
    }

    fn nets(&self) -> [i64; NODES] {
        let mut nets = [0; NODES];
        for (&[from, to], flow) in self.ends.iter().zip(&self.flow) {
            nets[from as usize] += flow;
            nets[to as usize] -= flow;
        }
        nets
    }

    fn network(&self, supplies: &[i64]) -> Network {
        let arc = |arc: usize| {
            let [from, to] = self.ends[arc].map(|node| node as usize);
            let capacity = (!self.unlimited[arc]).then(|| self.capacity[arc].into());
            Arc::new(from, to, self.lower[arc].into(), capacity, self.cost[arc].into())
        };
        Network::new(numbers(supplies), (0..self.ends.len()).map(arc).collect())
    }
}

/// Runs rounds that give both verdicts, and expects many of each.
fn agree(mut round: impl FnMut(&mut Rng) -> [bool; 2]) {
    let mut passed = 0;
    for seed in 0..ROUNDS {
        let [quick, general] = round(&mut Rng::with_seed(seed as u64));
        assert_eq!(quick, general, "seed {seed}");
        passed += usize::from(quick);
    }
    assert!((1000..ROUNDS - 1000).contains(&passed), "{passed}");
}

#[test]
fn an_optimum_and_its_bounds() {
    agree(|rng| {
        let drawn = Drawn::new(rng);
        let Drawn { flow, potentials, cost, .. } = &drawn;
        let supplies = drawn.nets().map(|net| net + slip(rng));
        let objective = flow.iter().zip(cost).map(|(x, cost)| x * cost).sum::<i64>() + slip(rng);
        let (network, prices) = (drawn.network(&supplies), numbers(potentials));
        [
            quick::optimal(drawn.arcs(), &supplies, flow, potentials, objective.into()),
            certificate::optimal(&network, &numbers(flow), &prices, &objective.into()).is_ok(),
        ]
    });
    agree(|rng| {
        let drawn = Drawn::new(rng);
        let named = list(drawn.ends.len(), || [None, Some(false), Some(true)][rng.usize(..3)]);
        let (network, flow) = (drawn.network(&[0; NODES]), numbers(&drawn.flow));
        [
            quick::at_bounds(drawn.arcs(), &drawn.flow, |arc| named[arc]),
            certificate::at_bounds(&network, &flow, |arc| named[arc]).is_ok(),
        ]
    });
}

#[test]
fn a_maximum_flow_and_its_cut() {
    agree(|rng| {
        let drawn = Drawn::new(rng);
        let side = [slip(rng) == 0, rng.bool(), slip(rng) != 0];
        let leaves = |&arc: &usize| drawn.ends[arc].map(|v| side[v as usize]) == [true, false];
        let arcs: Vec<_> =
            (0..drawn.ends.len()).filter(|arc| leaves(arc) == (slip(rng) == 0)).collect();
        let (value, cut) = (drawn.nets()[0] + slip(rng), Cut { source_side: &side, arcs: &arcs });
        let (graph, stated) = (&drawn.network(&[0; NODES]), &value.into());
        let (flow, potentials) = (&numbers(&drawn.flow), &numbers(&drawn.potentials));
        let general = question::optimal(graph, Question::MaxFlow([0, 2]), flow, potentials, stated)
            .and(applications::max_flow(graph, [0, 2], flow, &side, stated))
            .and(applications::cut_arcs(graph, &side, &arcs));
        [
            quick::max_flow(drawn.arcs(), [0, 2], &drawn.flow, &drawn.potentials, cut, value),
            general.is_ok(),
        ]
    });
}

#[test]
fn a_maximum_flow_whose_value_is_beyond_64_bits() {
    let (ends, full) = (&[[0, 1]; 3], &[i64::MAX; 3]);
    let arcs = quick::Arcs {
        nodes: 2,
        ends,
        lower: &[],
        capacity: full,
        unlimited: &[false; 3],
        cost: &[],
    };
    let cut = Cut { source_side: &[true, false], arcs: &[0, 1, 2] };
    let passes = |value: i128| quick::max_flow(arcs, [0, 1], full, &[0, 1], cut, value);
    let value = 3 * i128::from(i64::MAX);
    assert_eq!([value, value - 1, value - (1 << 64)].map(passes), [true, false, false]);
}

#[test]
fn shortest_paths_in_integers() {
    agree(|rng| {
        let mut drawn = Drawn::new(rng);
        let (mut distances, mut parents) = ([Some(0), None, None], [None; NODES]);
        let arcs = drawn.ends.len();
        for arc in (0..arcs).chain(0..arcs) {
            let [from, to] = drawn.ends[arc].map(|node| node as usize);
            let Some(offer) = distances[from].map(|before| before + drawn.cost[arc]) else {
                continue;
            };
            if distances[to].is_none_or(|known| offer < known) == (slip(rng) == 0) {
                (distances[to], parents[to]) = (Some(offer), Some(arc));
            }
        }
        drawn.flow = list(arcs, || slip(rng));
        for node in 0..NODES {
            let onward = |&arc: &usize| parents[drawn.ends[arc][0] as usize];
            std::iter::successors(parents[node], onward)
                .take(NODES)
                .for_each(|arc| drawn.flow[arc] += 1);
        }
        let potentials = distances.map(|known| known.unwrap_or(0) + slip(rng));
        let sum = distances.iter().flatten().sum::<i64>() + slip(rng);
        let distances = distances.map(|known| known.map(|known| known + slip(rng)));

        let (graph, asked) = (&drawn.network(&[0; NODES]), Question::ShortestPaths(0));
        let general = question::optimal(
            graph,
            asked,
            &numbers(&drawn.flow),
            &numbers(&potentials),
            &sum.into(),
        )
        .and(applications::shortest_paths(
            graph,
            0,
            &distances.map(|known| known.map(Exact::from)),
            &parents,
        ));
        let tree = Tree { source: 0, distances: &distances, parents: &parents };
        let is_quick = quick::exact_paths(drawn.arcs(), tree, &drawn.flow, &potentials, sum.into());
        // Where paths tie, the flow may take other arcs than the parents, and the quick check then says nothing.
        let takes_parents =
            (0..arcs).all(|arc| drawn.flow[arc] == 0 || parents.contains(&Some(arc)));
        [is_quick, general.is_ok() && (is_quick || takes_parents)]
    });
}

#[test]
fn sums_beyond_64_bits_are_judged_in_128() {
    let (ends, unlimited, most) = (&[[0, 1], [0, 1], [1, 0], [1, 0]][..], &[true; 4][..], i64::MAX);
    let arcs = Arcs { nodes: 2, ends, lower: &[], capacity: &[], unlimited, cost: &[3, 3, -3, -3] };
    assert!(quick::optimal(arcs, &[], &[most; 4], &[0, 3], 0));
    assert!(!quick::optimal(arcs, &[], &[most; 4], &[0, 3], 1));
    assert!(quick::optimal(arcs, &[most, -most], &[most, 0, 0, 0], &[0, 3], 3 * i128::from(most)));
}

#[test]
fn an_overflow_says_nothing() {
    let (ends, unlimited) = (&[[0, 1]; 3][..], &[true; 3][..]);
    let arcs = Arcs { nodes: 2, ends, lower: &[], capacity: &[], unlimited, cost: &[] };
    assert!(quick::optimal(arcs, &[5, -5], &[1, 2, 2], &[0, 0], 0));
    assert!(!quick::optimal(arcs, &[], &[i64::MAX, i64::MAX, 2], &[0, 0], 0));
    assert!(!quick::optimal(arcs, &[], &[0; 3], &[i64::MIN, i64::MAX], 0));
}

#[test]
fn a_list_of_the_wrong_length_says_nothing() {
    let with = |unlimited: &[bool], flow: &[i64], potentials: &[i64]| {
        let arcs =
            Arcs { nodes: 2, ends: &[[0, 1]], lower: &[], capacity: &[], unlimited, cost: &[-1] };
        quick::optimal(arcs, &[], flow, potentials, 0)
    };
    assert!(with(&[true], &[0], &[1, 0]));
    assert!(!with(&[true], &[0], &[1, 0, 0]));
    // The arc that these would leave out is a cheaper way.
    assert!(!with(&[true], &[], &[0, 0]));
    assert!(!with(&[], &[0], &[0, 0]));
}

/// Lengths whose sums are exact, and some whose sums round.
#[test]
#[allow(deprecated)]
fn shortest_paths_that_pass_quickly_pass_the_general_checks() {
    let exact = |float: f64| Exact::binary(float).unwrap();
    let mut passed = [0; 3];
    for seed in 0..ROUNDS {
        let rng = &mut Rng::with_seed(seed as u64);
        let ends = list(rng.usize(..5), || [0; 2].map(|_| rng.u32(..NODES as u32)));
        let lengths =
            list(ends.len(), || [0.0, 1.0, 2.0, -1.0, 0.1, 0.7, 1e17, -1e17][rng.usize(..8)]);
        let (mut distances, mut parents) = ([0.0, f64::INFINITY, f64::INFINITY], [None; NODES]);
        for arc in (0..ends.len()).chain(0..ends.len()) {
            let [from, to] = ends[arc].map(|node| node as usize);
            if (distances[from] + lengths[arc] < distances[to]) == (slip(rng) == 0) {
                (distances[to], parents[to]) = (distances[from] + lengths[arc], Some(arc as u32));
            }
        }
        let mut flow = list(ends.len(), || slip(rng));
        for node in 0..NODES {
            let onward = |&arc: &u32| parents[ends[arc as usize][0] as usize];
            let path = std::iter::successors(parents[node], onward).take(NODES);
            path.for_each(|arc| flow[arc as usize] += 1);
        }
        let distances = distances.map(|distance| distance + slip(rng) as f64);
        let finite = distances.map(|distance| if distance.is_finite() { distance } else { 0.0 });
        let potentials = &finite.map(|distance| exact(distance + slip(rng) as f64)).to_vec();
        let objective = &exact(finite.iter().sum::<f64>() + slip(rng) as f64);
        let kind = rng.usize(..3);
        let within = [None, Some(exact(1e-9)), Some(exact(f64::EPSILON))][kind].clone();

        let floats = lengths.clone().into_iter().map(Some);
        let lengths: Vec<_> = lengths.into_iter().map(exact).collect();
        let paths = Paths {
            source: 0,
            distances: &distances,
            parents: &parents,
            flow: &flow,
            potentials,
            objective,
        };
        if !quick::shortest_paths(NODES, &ends, floats, &paths, within.as_ref()) {
            continue;
        }
        passed[kind] += 1;
        let arc = |(&[from, to], length): (&[u32; 2], Exact)| {
            Arc::new(from as usize, to as usize, Exact::ZERO, None, length)
        };
        let graph =
            &Network::new(numbers(&[0; NODES]), ends.iter().zip(lengths).map(arc).collect());
        let (question, flow) = (Question::ShortestPaths(0), &numbers(&flow));
        let (distances, parents) =
            (&distances.map(Exact::binary), &parents.map(|arc| Some(arc? as usize)));
        let general = match &within {
            None => question::optimal(graph, question, flow, potentials, objective)
                .and(applications::shortest_paths(graph, 0, distances, parents)),
            Some(within) => {
                tolerance::optimal(graph, question, flow, potentials, objective, within)
                    .and(tolerance::distances(graph, 0, distances, parents, within))
            }
        };
        assert!(general.is_ok(), "seed {seed}: {general:?}");
    }
    assert!(passed.iter().all(|&count| count > 5000), "{passed:?}");
}
