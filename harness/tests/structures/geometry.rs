//! The hulls: their answers, and the cost of a query.

use std::f64::consts::TAU;

use clusterflow::internals::{Envelope, Hull};
use clusterflow_harness::properties::{self, Cloud};
use clusterflow_harness::{Input, with_quickcheck};
use fastrand::Rng;

#[test]
fn hulls_match_brute_force() {
    with_quickcheck(1000, |input: Input<Cloud>| properties::hulls_match_brute_force(&input.get()));
}

#[test]
fn envelopes_match_brute_force() {
    with_quickcheck(1000, |input: Input<Cloud>| {
        properties::envelopes_match_brute_force(&input.get())
    });
}

/// Every point is on the hull here, so no structure gets by with dropping most of them. The apex of the
/// cone is next to all the others, so none gets by with walking the edges.
#[test]
fn the_worst_query_takes_logarithmic_steps() {
    let rng = &mut Rng::with_seed(1);
    for log in [6, 10, 14] {
        let (count, mut worst, mut building) = (1_i64 << log, [0; 4], 0);
        let bowl = (0..count).map(|_| [rng.f64(), rng.f64()]).map(|[x, y]| [x, y, x * x + y * y]);
        let bowl = Hull::new(bowl, &mut building);
        let rim = (1..count).map(|_| (TAU * rng.f64()).sin_cos()).map(|(x, y)| [x, y, 1.0]);
        let cone = Hull::new(rim.chain([[0.0; 3]]), &mut building);
        let flat = Hull::new((0..count).map(|_| rng.f64()).map(|x| [x, 1.0, x * x]), &mut building);
        let envelope =
            Envelope::new((1..=count).map(|residual| (residual, residual)), &mut building);
        for _ in 0..1000 {
            let ([s, t], mut steps) = ([-2.0 * rng.f64(), -2.0 * rng.f64()], [0; 4]);
            bowl.least(&s, &t, &mut steps[0]);
            cone.least(&s, &t, &mut steps[1]);
            flat.least(&s, &t, &mut steps[2]);
            envelope.least(&-rng.i64(0..2 * count), &count, &mut steps[3]);
            worst = std::array::from_fn(|at| steps[at].max(worst[at]));
        }
        println!("2^{log} points: {worst:?} steps a query, {} a point to build", building >> log);
        let [bowl, cone, flat, envelope] = worst;
        assert!(bowl.max(cone).max(flat) <= 2 * log + 4 && envelope <= 4 * log + 4);
        assert!(building <= (30 * log) << log);
    }
}
