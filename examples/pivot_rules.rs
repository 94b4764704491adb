//! Counts the pivots of each rule, and the steps that they take, on one generated instance.

use std::ops::ControlFlow;

use clusterflow::generate::{Family, Recipe};
use clusterflow::{Error, Options, Rule};

fn main() -> Result<(), Error> {
    let network = Recipe::new(Family::Netgen).nodes(256).build()?;
    for &rule in Rule::ALL {
        let mut steps = 0;
        let solution = network.solve_observed(&Options::new().rule(rule), |pivot| {
            steps += pivot.steps;
            ControlFlow::Continue(())
        })?;
        println!("{rule:15} {:6} pivots {steps:10} steps", solution.pivots);
    }
    Ok(())
}
