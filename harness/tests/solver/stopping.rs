//! Long steps other than pivoting report their progress, and can be stopped.

use std::ops::ControlFlow;
use std::sync::atomic::AtomicBool;
use std::sync::{Arc as Shared, Mutex};
use std::time::Duration;

use clusterflow::{Arc, Network, Number, Options, Problem, Stage, Supplies};

/// A store that leaks a little each hour, so that exact flows grow by 17 digits an arc.
fn leaking_chain(hours: usize) -> Network {
    let (mut network, rng) = (Network::new(), &mut fastrand::Rng::with_seed(1));
    let nodes: Vec<_> =
        (0..hours).map(|hour| network.add_node(if hour == 0 { 9999 } else { -1 })).collect();
    for pair in nodes.windows(2) {
        let gain = Number::try_from(1.0 - rng.f64() * 1e-5).unwrap();
        network.add_arc(Arc::new(pair[0], pair[1]).gain(gain).cost(1)).unwrap();
    }
    network
}

#[test]
fn the_exact_finish_and_the_check_can_each_be_stopped() {
    let network = leaking_chain(700);
    let problem = Problem::min_cost_flow(&network, Supplies::AtMost).unwrap();
    for stage in [Stage::Finishing, Stage::Checking] {
        let flag = Shared::new(AtomicBool::new(false));
        let seen = Shared::new(Mutex::new(Vec::new()));
        let (stop, note) = (flag.clone(), seen.clone());
        // Each report in the stage takes longer than the grace, so the speed of the machine does not matter.
        let options = Options::new().interrupt(flag).progress(Duration::ZERO, move |progress| {
            if progress.stage == stage {
                stop.store(true, std::sync::atomic::Ordering::Relaxed);
                std::thread::sleep(Duration::from_millis(250));
            }
            note.lock().unwrap().push(progress.stage);
            ControlFlow::Continue(())
        });
        let stopped = problem.solve(&options).unwrap();
        assert_eq!(
            (stopped.outcome.status(), seen.lock().unwrap().last()),
            ("stopped", Some(&stage))
        );
        let warm = Options::new().warm_start(stopped.outcome.basis().unwrap().clone());
        let resumed = problem.solve(&warm.max_pivots(0)).unwrap();
        assert_eq!(resumed.outcome.status(), "optimal", "the basis is kept");
    }
}

#[test]
fn an_interrupt_reaches_the_lp_solvers() {
    let network =
        clusterflow::generate::Recipe::new(clusterflow::generate::Family::Ties).build().unwrap();
    let comparison = network.compare(&Options::new().interrupt(Shared::new(true.into()))).unwrap();
    assert!(comparison.oracles.iter().all(|opinion| opinion.status == "stopped"));
    assert_eq!(comparison.finished().count(), 0);
}
