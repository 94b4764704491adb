//! The hulls: their answers, and the cost of a query.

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

/// Every point is on the hull here, so no structure gets by with dropping most of them.
#[test]
fn queries_take_polylogarithmic_steps() {
    let rng = &mut Rng::with_seed(1);
    for log in [6, 10, 14] {
        let (count, mut steps, mut building) = (1_i64 << log, [0; 3], 0);
        let solid = Hull::new(
            (0..count).map(|_| [rng.f64(), rng.f64()]).map(|[x, y]| [x, y, x * x + y * y]),
            &mut building,
        );
        let flat = Hull::new((0..count).map(|_| rng.f64()).map(|x| [x, 1.0, x * x]), &mut building);
        let envelope =
            Envelope::new((1..=count).map(|residual| (residual, residual)), &mut building);
        for _ in 0..100 {
            let [s, t] = [-2.0 * rng.f64(), -2.0 * rng.f64()];
            solid.least(&s, &t, &mut steps[0]);
            flat.least(&s, &t, &mut steps[1]);
            envelope.least(&-rng.i64(0..2 * count), &count, &mut steps[2]);
        }
        let [solid, flat, envelope] = steps.map(|steps| steps / 100);
        println!(
            "2^{log} points: {solid}, {flat} and {envelope} steps a query, {} a point to build",
            building >> log
        );
        assert!(
            solid <= log * log
                && flat <= 2 * log + 1
                && envelope <= 4 * log
                && building <= (20 * log) << log
        );
    }
}
