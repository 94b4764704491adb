//! A problem on a matrix, against the exact solve of the same pairs as a network.

use arbitrary::Unstructured;
use clusterflow::formats::Document;
use clusterflow::{
    Cost, Detail, Error, Goal, Matrix, MatrixProblem, NodeId, Number, Options, Outcome, Plan, Rule,
};

use super::twin::Twin;
use crate::{Decode, Hooked};

/// A matrix, and what is asked of it.
#[derive(Clone, Debug)]
pub struct Grid {
    shape: [usize; 2],
    /// Row by row.
    costs: Costs,
    /// Those of the rows, and of the columns. With none it is an assignment.
    masses: Option<[Vec<Number>; 2]>,
    goal: Goal,
    partial: bool,
    gates: Gates,
    tolerance: f64,
    seed: u64,
}

#[derive(Clone, Debug, Default)]
struct Gates {
    mass: Option<Number>,
    cost_limit: Option<f64>,
    capacities: Option<Vec<usize>>,
}

#[derive(Clone, Debug)]
enum Costs {
    Double(Vec<f64>),
    Single(Vec<f32>),
    Long(Vec<i64>),
    Byte(Vec<u8>),
}

impl Decode for Grid {
    fn decode(bytes: &mut Unstructured) -> arbitrary::Result<Grid> {
        let seed: u64 = bytes.arbitrary::<u16>()?.into();
        // Only a long input makes a matrix with a coarser level, or with pairs that are not picked.
        let most = if bytes.len() > 300 { 45 } else { 7 };
        let rows = bytes.int_in_range(0..=most)?;
        let shape = [rows, if bytes.ratio(1, 3)? { rows } else { bytes.int_in_range(0..=most)? }];
        let tolerance = *bytes.choose(&[1e-12, 0.0, 1e-12, 1e-6, 1e-16])?;
        let (task, weights, kind, width): (u8, u8, u8, u8) = bytes.arbitrary()?;
        let forbidden = *bytes.choose(&[0, 0, 20, 128, 230])?;
        let rng = &mut fastrand::Rng::with_seed(seed);
        let mut draw =
            || bytes.arbitrary::<Option<u8>>().ok().flatten().unwrap_or_else(|| rng.u8(..));
        let masses = (task % 8 < 4).then(|| masses(shape, weights, &mut draw));
        let floats = gated(floats(shape, kind, &mut draw), shape, seed).into_iter();
        let mut forbid = |float: f64| if draw() < forbidden { f64::INFINITY } else { float };
        let costs = match width % 6 {
            0..3 => Costs::Double(floats.map(forbid).collect()),
            3 => {
                Costs::Single(floats.map(|float| forbid(float.clamp(-3e38, 3e38)) as f32).collect())
            }
            4 => Costs::Long(floats.map(|float| float as i64).collect()),
            _ => Costs::Byte(floats.map(|float| float as u8).collect()),
        };
        let goal = if task % 2 == 1 && masses.is_none() { Goal::Greatest } else { Goal::Least };
        Ok(Grid {
            shape,
            costs,
            masses,
            goal,
            partial: task % 8 >= 6,
            gates: Gates::default(),
            tolerance,
            seed,
        })
    }
}

fn floats([rows, columns]: [usize; 2], kind: u8, draw: &mut dyn FnMut() -> u8) -> Vec<f64> {
    let points: Vec<f64> = (0..rows + columns).map(|_| f64::from(draw()) / 7.0).collect();
    let entry = |index: usize| {
        let (any, gap) =
            (f64::from(draw()), points[index / columns] - points[rows + index % columns]);
        match kind % 11 {
            // Sums that tie as decimals, and differ in their last bits as floats.
            _ if kind >= 220 => (any % 9.0 + 1.0) / 10.0,
            0 => any % 3.0,
            1 => any / 7.0 - 9.0,
            2 => gap * gap,
            3 => gap.abs(),
            4 if index == rows => 1e15,
            4 => any / 3.0,
            5 if gap.abs() > 5.0 => 1e18,
            5 => gap.abs(),
            6 => -(10_f64.powf(any / 6.0 - 20.0)),
            7 => (any - 100.0) * 5e-324,
            8 => (any - 128.0) / 128.0 * f64::MAX,
            9 => (any - 128.0) * 7.1e16,
            _ => 1e9 + any / 1e4,
        }
    };
    (0..rows * columns).map(entry).collect()
}

/// One matrix in three gets gates: huge costs that stand for "not this pair". They spare the diagonal, so that
/// a matching need pay none, unless they close the first row and column. The largest becomes `i64::MAX` as an integer.
fn gated(mut costs: Vec<f64>, [_, columns]: [usize; 2], seed: u64) -> Vec<f64> {
    let rng = &mut fastrand::Rng::with_seed(!seed);
    if rng.u8(..3) > 0 {
        return costs;
    }
    let gate = [1e18, f64::MAX][rng.usize(..2)];
    let (is_paid, share) = (rng.bool(), [0, 60, 200][rng.usize(..3)]);
    for (index, cost) in costs.iter_mut().enumerate() {
        let (row, column) = (index / columns, index % columns);
        let is_closed = is_paid && (row == 0 || column == 0);
        if is_closed || row != column && rng.u8(..) < share {
            *cost = gate;
        }
    }
    costs
}

/// Their totals are mostly equal, or equal but for rounding.
fn masses(shape: [usize; 2], kind: u8, draw: &mut dyn FnMut() -> u8) -> [Vec<Number>; 2] {
    let mut weight = || match kind % 5 {
        0 => 1.0,
        1 => f64::from(draw() % 3),
        2 => f64::from(draw()) / 7.0,
        3 => 10_f64.powi(i32::from(draw() % 41) - 30),
        _ => f64::from(draw()) * [5e-324, 1e300][usize::from(kind % 2)],
    };
    let weights = shape.map(|count| (0..count).map(|_| binary(weight())).collect::<Vec<_>>());
    let [supply, demand] = weights.each_ref().map(|side| side.iter().cloned().sum::<Number>());
    let [supplies, demands] = weights;
    let scaled =
        demands.iter().map(|mass| (mass * &supply).checked_div(&demand).unwrap_or_default());
    match kind / 5 % 8 {
        0..3 => [supplies, scaled.collect()],
        3..7 => [supplies, scaled.map(|mass| binary(mass.to_f64())).collect()],
        _ => [supplies, demands],
    }
}

fn binary(float: f64) -> Number {
    Number::from_binary(float).expect("it is finite")
}

/// In either layout, from a spoiled start or after a spoiled guess, the answer is one that the checks of a
/// network accept, and an exact optimum but for rounding. Returns the plan of a plain solve.
pub fn matrices_match_their_networks(grid: &Grid) -> Plan {
    match &grid.costs {
        Costs::Double(costs) => grid.check(costs, Number::from_binary),
        Costs::Single(costs) => grid.check(costs, |cost| Number::from_binary(cost.into())),
        Costs::Long(costs) => grid.check(costs, |cost| Some(cost.into())),
        Costs::Byte(costs) => grid.check(costs, |cost| Some(cost.into())),
    }
}

impl Grid {
    /// The same matrix with a mass to move, or with a cost limit, capacities or both.
    pub fn gated(&self) -> Grid {
        let (rng, mut grid) = (&mut fastrand::Rng::with_seed(self.seed + 1), self.clone());
        if let Some(masses) = &self.masses {
            let [supply, demand] =
                masses.each_ref().map(|side| side.iter().cloned().sum::<Number>());
            let share = binary([0.0, 0.125, 0.3, 0.75, 1.0, 1.0, 1.25][rng.usize(..7)]);
            let mass = supply.min(demand) * share;
            grid.gates.mass = Some(if rng.bool() { binary(mass.to_f64()) } else { mass });
            return grid;
        }
        let [rows, columns] = self.shape;
        let has_limit = !self.partial && rng.u8(..3) > 0;
        if has_limit {
            let index = rng.usize(..(rows * columns).max(1));
            let entry = match &self.costs {
                Costs::Double(costs) => costs.get(index).copied(),
                Costs::Single(costs) => costs.get(index).map(|&cost| cost.into()),
                Costs::Long(costs) => costs.get(index).map(|&cost| cost as f64),
                Costs::Byte(costs) => costs.get(index).map(|&cost| cost.into()),
            };
            let other = [0.0, 0.1, 1e18, -1e18, f64::MAX, f64::MIN][rng.usize(..6)];
            grid.gates.cost_limit =
                entry.filter(|entry| entry.is_finite() && rng.u8(..4) > 0).or(Some(other));
        }
        if !has_limit || rng.bool() {
            let choices = [0, 1, 2, 1, 3, rows, usize::MAX];
            let kinds = rng.usize(2..=choices.len());
            grid.gates.capacities =
                Some((0..columns).map(|_| choices[rng.usize(..kinds)]).collect());
        }
        grid
    }

    fn options(&self) -> Options {
        let options = Options::new().tolerance(self.tolerance);
        if self.seed % 3 == 1 { options.as_if_large() } else { options }
    }

    fn document(&self, costs: Vec<(usize, usize, Number)>) -> Result<Document, Error> {
        match (&self.masses, &self.gates.mass) {
            (Some([a, b]), Some(mass)) => {
                return Document::partial_transportation(a, b, mass, costs);
            }
            (Some([a, b]), None) => return Document::transportation(a, b, costs),
            (None, _) => {}
        }
        let mut document = Document::assignment(self.shape, costs)?;
        document.set_goal(self.goal)?;
        document.set_partial(self.partial)?;
        self.gates
            .cost_limit
            .into_iter()
            .try_for_each(|limit| document.set_cost_limit(binary(limit)))?;
        let capacities = self.gates.capacities.iter().flatten().copied();
        document.set_node_capacities((self.shape[0]..).map(NodeId::new).zip(capacities))?;
        Ok(document)
    }

    fn check<T: Cost>(&self, costs: &[T], exact: impl Fn(T) -> Option<Number>) -> Plan {
        let (rng, [rows, columns]) = (&mut fastrand::Rng::with_seed(self.seed), self.shape);
        let allowed = |(index, &cost)| Some((index / columns, index % columns, exact(cost)?));
        let pairs: Vec<_> = costs.iter().enumerate().filter_map(allowed).collect();
        let places = pairs.iter().map(|&(row, column, _)| [row, column]).collect();
        let limit = self.gates.cost_limit.map(binary);
        let network = Twin::new(places, self.document(pairs).expect("it is valid"), limit);

        let flipped: Vec<T> =
            (0..costs.len()).map(|at| costs[at % rows * columns + at / rows]).collect();
        let layouts =
            [Matrix::by_rows(costs, self.shape), Matrix::by_columns(&flipped, self.shape)];
        let mut layouts = layouts.map(|matrix| self.posed(matrix.expect("it has its shape")));
        rng.shuffle(&mut layouts);
        let [problem, other] = layouts;
        let options = self.options();
        let plan = problem.solve(&options).expect("it is valid");
        network.judge(&plan, self.tolerance);
        let pairs = plan.solution.outcome.objective().map(|_| plan.pairs.clone());
        assert_eq!(problem.best_pairs(&options).expect("it is valid"), pairs);

        let again = match rng.u8(..6) {
            // Only a guess can be mended.
            0 => {
                let work = other.solve(&options).expect("it is valid").solution.work;
                other.solve(&options.spoil(spoiled, (work.exact_rounds == 0).into()))
            }
            1 => other.solve(&options.rule(rng.choice(Rule::ALL).copied().unwrap_or_default())),
            2 => other.solve(&options.check_invariants(rows + columns < 20)),
            3 => other.warm_start(&plan.pairs, &plan.prices).and_then(|warm| warm.solve(&options)),
            4 => {
                let stopped =
                    other.solve(&options.clone().max_pivots(rng.u64(..20))).expect("it is valid");
                other
                    .warm_start(&stopped.pairs, &stopped.prices)
                    .and_then(|warm| warm.solve(&options))
            }
            _ => {
                let wild = [0.0, 0.3, -17.0, 1e15, -1e300, f64::MAX, f64::NAN];
                let most = rng.usize(1..=wild.len());
                let prices: Vec<_> = (0..rows + columns).map(|_| wild[rng.usize(..most)]).collect();
                let some = (0..costs.len()).filter(|_| rng.u8(..4) == 0);
                let pairs: Vec<_> = some.map(|index| [index / columns, index % columns]).collect();
                other.warm_start(&pairs, &prices).and_then(|warm| warm.solve(&options))
            }
        };
        network.judge(&again.expect("it is valid"), self.tolerance);
        let stored = if rng.bool() { (costs, false) } else { (&flipped[..], true) };
        network.judge(
            &self.as_sparse(stored, |cost| exact(cost).is_some() || rng.bool()),
            self.tolerance,
        );
        plan
    }

    /// Solves it with just the entries that `is_stored`, and again from that basis.
    fn as_sparse<T: Cost>(
        &self,
        (costs, by_columns): (&[T], bool),
        mut is_stored: impl FnMut(T) -> bool,
    ) -> Plan {
        let [rows, columns] = self.shape;
        let shape @ [lines, length] = if by_columns { [columns, rows] } else { [rows, columns] };
        let (mut entries, mut places, mut starts) = (Vec::new(), Vec::new(), vec![0]);
        for line in 0..lines {
            for (place, &cost) in
                (0..).zip(&costs[line * length..][..length]).filter(|(_, cost)| is_stored(**cost))
            {
                entries.push(cost);
                places.push(place);
            }
            starts.push(entries.len());
        }
        let matrix = Matrix::sparse(&entries, &places, &starts, shape).expect("it has its shape");
        let problem = self.posed(if by_columns { matrix.transposed() } else { matrix });
        let options = self.options();
        let plan = problem.solve(&options).expect("it is valid");
        if let (Some(basis), true) = (plan.solution.outcome.basis(), plan.solution.moved == 0.0) {
            let again =
                problem.solve(&options.warm_start(basis.clone())).expect("its basis fits").solution;
            assert_eq!(again.outcome.objective(), plan.solution.outcome.objective());
        }
        plan
    }

    fn posed<'a>(&self, matrix: Matrix<'a>) -> MatrixProblem<'a> {
        let Gates { mass, cost_limit, capacities } = &self.gates;
        let mut problem = match (&self.masses, mass) {
            (Some([a, b]), Some(mass)) => MatrixProblem::partial_transport(matrix, a, b, mass),
            (Some([a, b]), None) => MatrixProblem::transport(matrix, a, b),
            (None, _) if self.partial => Ok(MatrixProblem::partial_assignment(matrix, self.goal)),
            (None, _) => Ok(MatrixProblem::assignment(matrix, self.goal)),
        };
        if let Some(limit) = cost_limit {
            problem = problem.and_then(|problem| problem.with_cost_limit(*limit));
        }
        if let Some(capacities) = capacities {
            problem = problem.and_then(|problem| problem.with_capacities(capacities.clone()));
        }
        problem.expect("the masses and the gates fit")
    }
}

fn spoiled(outcome: &mut Outcome, _: &mut Detail) {
    if let Outcome::Optimal(best) = outcome {
        best.potentials = best.potentials.iter().map(|potential| -potential).collect();
    }
}
