//! Flow with gains: a tenth of the water evaporates in each month that it is stored.

use clusterflow::{Arc, Network, Number, Outcome};

fn main() -> Result<(), Box<dyn std::error::Error>> {
    let mut network = Network::new();
    let river = network.add_free_node();
    let months = [-20, -30, -45].map(|demand| network.add_node(demand));
    for (month, price) in months.into_iter().zip([1, 4, 9]) {
        network.add_arc(Arc::new(river, month).cost(price).capacity(70))?;
    }
    for pair in months.windows(2) {
        network.add_arc(Arc::new(pair[0], pair[1]).gain(Number::try_from(0.9)?))?;
    }
    if let Outcome::Optimal(best) = network.solve()?.outcome {
        println!("Buy and store {:?}, for exactly {}.", best.flow, best.objective);
    }
    Ok(())
}
