//! A partial transport, as the flow that it is. The mass leaves a *start* for the rows, crosses the pairs, and goes from
//! the columns to an *end*. The arc of each row and column has the mass of that node as its capacity.
//!
//! The start's potential is the least of any row, and the end's is 0.

use dashu_int::IBig;
use dashu_ratio::RBig;

use super::costs::Costs;
use super::counted::Counted;
use super::plan::paid;
use crate::question::{self, Question};
use crate::shown::on_nodes;
use crate::violation::require;
use crate::{Arc, Exact, Network, Place, Values, Violation};

/// Checks that a plan is the cheapest on the network of its own pairs, once some masses have moved. Returns what those
/// have moved to, in the plan's unit. `given` has the mass of each node and then the whole, and `carried` is per node.
pub fn moved_masses(
    costs: &dyn Costs,
    (plan, [above, below]): (Counted, [&IBig; 2]),
    given: &[Exact],
    mut carried: Vec<IBig>,
) -> Result<Vec<Option<IBig>>, Violation> {
    let is_positive = *above > IBig::ZERO && *below > IBig::ZERO;
    require!(is_positive, Shape, Place::Whole, "the unit is not positive");
    let (rows, per_unit) =
        (costs.shape()[0], RBig::from_parts_signed(below.clone(), above.clone()));
    let start = plan.potentials[..rows].iter().min().cloned().unwrap_or_default();
    carried.push(plan.flow.iter().sum());

    let (mut masses, mut moved) = (Vec::new(), Vec::new());
    for (index, (mass, count)) in given.iter().zip(&carried).enumerate() {
        let must_be_full = match plan.potentials.get(index) {
            Some(potential) if index < rows => *potential > start,
            Some(potential) => *potential < IBig::ZERO,
            None => true,
        };
        let mass = Exact::from(&*mass.big() * &per_unit);
        let moves = must_be_full || exact(count) > mass;
        masses.push(if moves { exact(count) } else { mass });
        moved.push(moves.then(|| count.clone()));
    }

    let (mut graph, (paid, _)) = (network(rows, masses), paid(costs, plan)?);
    for (&[row, column], cost) in plan.pairs.iter().zip(&paid) {
        graph.arcs.push(Arc::new(row, rows + column, Exact::ZERO, None, exact(cost)));
    }
    let of_nodes = &carried[..plan.potentials.len()];
    let flow: Vec<Exact> = of_nodes.iter().chain(plan.flow).map(exact).collect();
    let potentials: Vec<Exact> =
        plan.potentials.iter().chain([&start, &IBig::ZERO]).map(exact).collect();
    let cost = exact(&paid.iter().zip(plan.flow).map(|(cost, count)| cost * count).sum());
    question::optimal(&graph, Question::Balanced, &flow, &potentials, &cost)?;
    Ok(moved)
}

/// Checks that the `multipliers` of the rows and columns show this `shortfall` on the network with no pairs.
pub fn falls_short(
    [rows, columns]: [usize; 2],
    supplies: &[Exact],
    mass: &Exact,
    multipliers: &impl Values,
    shortfall: &Exact,
) -> Result<(), Violation> {
    require!(supplies.len() == rows + columns, Shape, Place::Whole, "a node has no supply");
    let (of_rows, of_columns) = supplies.split_at(rows);
    let masses = of_rows.iter().cloned().chain(of_columns.iter().map(|supply| -supply));
    let graph = network(rows, masses.chain([mass.clone()]).collect());
    let multipliers = [on_nodes(multipliers), vec![Exact::ONE, Exact::ZERO]].concat();
    question::infeasible(&graph, Question::Balanced, &multipliers, Some(shortfall))
}

/// It has no pairs yet. The last of the `masses` is the whole.
fn network(rows: usize, mut masses: Vec<Exact>) -> Network {
    let whole = masses.pop().unwrap_or(Exact::ZERO);
    let (start, end) = (masses.len(), masses.len() + 1);
    let mut supplies = vec![Exact::ZERO; masses.len()];
    supplies.extend([whole.clone(), -&whole]);
    let arc = |(node, mass): (usize, Exact)| {
        let (from, to) = if node < rows { (start, node) } else { (node, end) };
        Arc::new(from, to, Exact::ZERO, Some(mass), Exact::ZERO)
    };
    Network::new(supplies, masses.into_iter().enumerate().map(arc).collect())
}

fn exact(count: &IBig) -> Exact {
    RBig::from(count.clone()).into()
}
