//! Block search: the tuned primal rule behind `auto`.
//!
//! Each pivot prices one block of the arcs outside the tree, together with a few good arcs kept from
//! earlier blocks (`pricing`), walks the cycle at most once (`cycle`), and shifts the potentials on
//! the smaller side of the cut (`threaded`). Where those shifts grow long, the paper's `partition` takes them
//! over (`potentials`). On a dense graph most arcs wait outside the blocks (`reserve`).
//! Trees stay strongly feasible, as in `dantzig`.

mod cycle;
mod kernel;
mod nonbasic;
mod numbers;
mod partition;
mod potentials;
mod pricing;
mod reserve;
mod threaded;
#[cfg(target_arch = "x86_64")]
mod x86;

use crate::model::{Error, Int, State};
use crate::solver::basis::{Audit, BasicSolution, End, Instance, Method, Promise, saturated};
use crate::solver::control::{Monitor, Move, Vectors};
use nonbasic::Nonbasic;
use potentials::Potentials;
use pricing::{Found, Pricing};
use reserve::Reserve;
use threaded::Threaded;

pub use numbers::{Price, convert};

/// Between two reviews of the partition lies this many times the work of renumbering.
const REVIEWS: u64 = 4;

pub fn block<N: Price>(
    instance: &Instance<N>,
    solution: &mut BasicSolution<N>,
    monitor: &mut Monitor,
) -> Result<End, Error> {
    // Narrower costs halve the memory that pricing reads, and double the arcs per instruction.
    if instance.longest_path.to_number() <= N::NARROW {
        run::<N, N::Narrow>(instance, solution, monitor)
    } else {
        run::<N, N>(instance, solution, monitor)
    }
}

/// Flows are `N`s, and costs and potentials are `C`s.
fn run<N: Int, C: Price>(
    instance: &Instance<N>,
    solution: &mut BasicSolution<N>,
    monitor: &mut Monitor,
) -> Result<End, Error> {
    let vectors =
        if monitor.options.reference { Vectors::Portable } else { monitor.options.vectors };
    let rooted = instance.tree(&solution.state);
    let (mut tree, mut position) = Threaded::new(instance, solution, &rooted);
    let distances = rooted.distances(&instance.ends, &instance.cost);
    let potentials = rooted.order.iter().map(|&node| convert(&distances[node as usize])).collect();
    drop((rooted, distances));
    let mut potentials = Potentials::<C>::new(potentials, &tree, monitor.options);
    let mut pricing = Pricing::new(vectors);
    let mut reserve = Reserve::new(instance, &solution.state, &position, &mut pricing);
    let mut audit = Audit::start(instance, solution, &Method::Primal, monitor)?;

    let end = monitor.timed(|monitor| -> Result<End, Error> {
        let mut counted = 0;
        loop {
            let Some(Found { slot, arc, reduced_cost }) = pricing.find(&mut potentials) else {
                if reserve.call_up(instance, &solution.state, &position, &potentials, &mut pricing)
                {
                    continue;
                }
                return Ok(End::Optimal);
            };
            let (cut, amount) = tree.cut(&arc, &reduced_cost, &mut potentials);
            if instance.is_unlimited(&amount) {
                return Ok(End::Ray(arc.dart));
            }
            if !monitor.may_pivot() {
                return Ok(End::Stopped);
            }
            let priced = audit.is_some().then(|| pricing.priced());

            tree.push(&amount);
            let entering = arc.dart.edge();
            let leaving = match cut {
                None => Nonbasic {
                    dart: arc.dart.reversed(),
                    tail: arc.head,
                    head: arc.tail,
                    cost: arc.cost.negated(),
                    ..arc
                },
                Some(cut) => {
                    tree.exchange(cut.blocking, &arc, &amount, cut.size);
                    cut.arc
                }
            };
            let made = Move {
                entering,
                leaving: leaving.dart.edge(),
                reduced_cost: convert(&reduced_cost),
                amount,
            };
            solution.state[made.entering] = State::Tree;
            solution.state[made.leaving] = saturated(leaving.dart.reversed());
            if made.leaving < instance.real {
                pricing.replace(slot, leaving);
            } else {
                pricing.clear(slot);
            }
            // Renumbering waits until the thread's jumps have cost about as much as it does.
            let period = (8 * instance.nodes() + pricing.slots()) as u64;
            let is_switching = !monitor.is_on_trial() && potentials.review(REVIEWS * period);
            if is_switching || tree.jumps > period {
                let moved = tree.renumber();
                position.iter_mut().for_each(|number| *number = moved[*number as usize]);
                pricing.renumber(&moved);
                potentials.renumber(&tree, &moved);
            }

            monitor.record(|arc| instance.name(arc), &made, tree.steps + pricing.steps - counted);
            counted = tree.steps + pricing.steps;
            if let (Some(audit), Some(priced)) = (&mut audit, priced) {
                tree.write_flow(instance, solution);
                let promise = Promise::BestOf(&priced);
                monitor.stamped(audit.pivot(solution, &Method::Primal, &made, promise))?;
            }
        }
    });
    tree.write_flow(instance, solution);
    end
}
