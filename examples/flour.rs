//! A first solve, and a second from its basis after a road narrows.

use clusterflow::{Arc, Error, Network, Options, Outcome};

fn main() -> Result<(), Error> {
    let mut network = Network::new();
    let [mill, depot, bakery] = [10, 0, -10].map(|supply| network.add_node(supply));
    let direct = Arc::new(mill, bakery).cost(3);
    let road = network.add_arc(direct.clone().capacity(8))?;
    network.add_arc(Arc::new(mill, depot).cost(2))?;
    network.add_arc(Arc::new(depot, bakery).cost(2))?;

    let Outcome::Optimal(best) = network.solve()?.outcome else { return Ok(()) };
    println!("It costs {}, with flows {:?}.", best.objective, best.flow);

    network.set_arc(road, direct.capacity(5))?;
    let again = network.solve_with(&Options::new().warm_start(best.basis))?;
    println!(
        "With a narrower road it is {}, at {:?}.",
        again.outcome.status(),
        again.outcome.objective()
    );
    Ok(())
}
