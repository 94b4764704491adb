//! The checks of a matrix are outside the proof, so they are held against the kernel on the matrix's network.

use clusterflow_invariants::matrix::{self, Counted, Pair};
use clusterflow_invariants::question::{self, Question};
use clusterflow_invariants::{Arc, Exact, Network, Place, Property, Violation};
use dashu_int::IBig;
use dashu_ratio::RBig;
use fastrand::Rng;

use super::matrices::judged;
use super::numbers;

/// Every number drawn is a multiple of 2^−`PLACES`.
const PLACES: usize = 60;

/// A plan whose costs are made to be nearly right for its potentials. Each listed pair carries 1.
struct Drawn {
    costs: Vec<Vec<f64>>,
    pairs: Vec<Pair>,
    potentials: Vec<IBig>,
}

fn value(steps: &IBig) -> RBig {
    RBig::from(steps.clone()) / RBig::from(IBig::ONE << PLACES)
}

impl Drawn {
    fn new(rng: &mut Rng) -> Drawn {
        let [rows, columns] =
            [rng.usize(1..4), [rng.usize(1..4), rng.usize(1..300)][rng.usize(..20) / 19]];
        let unit = IBig::ONE << [0, PLACES, PLACES + 50][rng.usize(..3)];
        let level = (IBig::ONE << (PLACES + 60)) * (rng.i8(..4).max(0) / 3);
        let potentials: Vec<IBig> = (0..rows + columns)
            .map(|_| &unit * [0, 0, 0, 1, -1][rng.usize(..5)] + &level)
            .collect();
        let mut pairs: Vec<Pair> = (0..rows).map(|row| [row, rng.usize(..columns)]).collect();
        pairs.retain(|_| rng.u8(..8) > 0);
        let mut cost = |row: usize, column: usize| {
            let tight = value(&(&potentials[rows + column] - &potentials[row])).to_f64().value();
            match rng.usize(..8 * rows * columns) {
                0 => tight.next_down(),
                1 => tight.next_up(),
                _ if pairs.contains(&[row, column]) => tight,
                _ => [tight, tight.next_up(), f64::INFINITY][rng.usize(..3)],
            }
        };
        let costs =
            (0..rows).map(|row| (0..columns).map(|column| cost(row, column)).collect()).collect();
        Drawn { costs, pairs, potentials }
    }

    fn rows(&self) -> Vec<&[f64]> {
        self.costs.iter().map(Vec::as_slice).collect()
    }

    fn left(&self) -> Vec<bool> {
        (0..self.potentials.len()).map(|node| node < self.costs.len()).collect()
    }

    /// In an assignment the kernel wants 0 on each unmatched node. The matrix's check also takes a potential that is
    /// beyond 0, where that only lowers reduced costs.
    fn levelled(&self) -> Vec<IBig> {
        let rows = self.costs.len();
        let is_matched =
            |node| self.pairs.iter().any(|&[row, column]| node == row || node == rows + column);
        let level =
            |(node, y): (usize, &IBig)| if is_matched(node) { y.clone() } else { IBig::ZERO };
        self.potentials.iter().enumerate().map(level).collect()
    }

    /// The network of all pairs that are allowed, with the supplies that the plan meets, and the plan's flow.
    fn network(&self) -> (Network, Vec<Exact>) {
        let (mut supplies, mut arcs, mut flow) =
            (vec![0; self.potentials.len()], Vec::new(), Vec::new());
        for (row, costs) in self.costs.iter().enumerate() {
            for (column, &cost) in costs.iter().enumerate() {
                let Some(cost) = Exact::binary(cost) else { continue };
                let (head, x) =
                    (self.costs.len() + column, i64::from(self.pairs.contains(&[row, column])));
                supplies[row] += x;
                supplies[head] -= x;
                arcs.push(Arc::new(row, head, Exact::ZERO, None, cost));
                flow.push(x.into());
            }
        }
        (Network::new(numbers(&supplies), arcs), flow)
    }
}

#[test]
fn a_plan_passes_on_its_matrix_just_if_it_passes_the_kernel() {
    let mut verdicts = [[0; 2]; 3];
    for seed in 0..12_000 {
        let rng = &mut Rng::with_seed(seed);
        let (drawn, kind) = (Drawn::new(rng), rng.usize(..3));
        let Drawn { pairs, potentials, .. } = &drawn;
        let plan =
            Counted { pairs, flow: &vec![IBig::ONE; pairs.len()], potentials, places: PLACES };
        let (on_matrix, _) = judged(&drawn.rows(), |costs, _| {
            let doubts = &mut |_, _| ();
            let verdict = match kind {
                0 => matrix::cheapest(costs, plan, doubts),
                _ => matrix::cheapest_matching(costs, plan, kind == 2, doubts),
            };
            // Which fault is named depends on the layout.
            verdict
                .map(drop)
                .map_err(|_| Violation::new(Property::Slackness, Place::Whole, String::new()))
        });

        let ((network, flow), left, greatest) = (drawn.network(), &drawn.left(), false);
        let asked = [
            Question::Balanced,
            Question::Assignment { left, greatest },
            Question::MostMatched { left, greatest },
        ];
        let paid = network
            .arcs
            .iter()
            .zip(&flow)
            .fold(Exact::ZERO, |sum, (arc, x)| &sum + &(&arc.cost * x));
        let passes = |potentials: &[IBig]| {
            let prices: Vec<Exact> = potentials.iter().map(|steps| value(steps).into()).collect();
            question::optimal(&network, asked[kind], &flow, &prices, &paid).is_ok()
        };
        let is_same = passes(potentials) == on_matrix.is_ok();
        assert!(
            is_same || (kind == 1 && on_matrix.is_ok() && passes(&drawn.levelled())),
            "seed {seed}"
        );
        verdicts[kind][usize::from(on_matrix.is_ok())] += 1;
    }
    assert!(verdicts.as_flattened().iter().all(|&count| count > 200), "{verdicts:?}");
}
