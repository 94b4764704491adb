//! Testing another solver: with a closure, and with `test`.

use clusterflow::check::Claim;
use clusterflow::formats::{self, Asked};
use clusterflow::testing::{Case, Fault, Reply, Trial};
use clusterflow::{Arc, Network, Number, Options, Outcome};

use super::{Scratch, run};

/// Our own solver, on arcs that it has misread.
fn misreading(case: &Case, misread: impl Fn(Arc, &Network) -> Arc) -> Reply {
    let mut network = case.network().clone();
    for (id, arc) in case.network().arcs() {
        network.set_arc(id, misread(arc, case.network())).unwrap();
    }
    match network.solve().unwrap().outcome {
        Outcome::Optimal(best) => Claim::flow(best.flow.iter()).into(),
        _ => Reply::Infeasible,
    }
}

fn fault(trial: Trial, solver: impl Fn(&Case) -> Reply) -> Fault {
    trial.run(|case| Ok(solver(case))).unwrap().expect("the bug is found")
}

#[test]
fn planted_bugs_shrink_to_four_arcs_or_fewer() {
    fn wrapped(number: Number) -> Number {
        (number.to_i64().unwrap() as i32).into()
    }
    let bugs: [fn(&Case) -> Reply; 4] = [
        |case| misreading(case, |arc, _| arc.lower(0)),
        // Costs are multiplied by the number of nodes, as cost scaling does, in 32 bits.
        |case| misreading(case, |arc, _| arc.clone().cost(wrapped(arc.cost * 12.into()))),
        |case| match case.network().solve().unwrap().outcome {
            Outcome::Optimal(best) => {
                Claim::flow(best.flow.iter()).with_objective(wrapped(best.objective)).into()
            }
            _ => Reply::Infeasible,
        },
        // Parallel arcs get the cost of the first.
        |case| {
            misreading(case, |arc, all| {
                let first = all.arcs().find(|(_, it)| [it.from, it.to] == [arc.from, arc.to]);
                arc.cost(first.unwrap().1.cost)
            })
        },
    ];
    for (bug, seed) in bugs.into_iter().flat_map(|bug| (1..6).map(move |seed| (bug, seed))) {
        let found = fault(Trial::new().seed(seed), bug);
        let network = found.case.network();
        assert!(network.arc_count() <= 4 && network.node_count() <= 4, "{found}");
        // What is written is the problem that fails.
        assert_eq!(&formats::read_problem(found.to_string().as_bytes()).unwrap().network, network);
    }
    let words = fault(Trial::new(), bugs[3]).explanation;
    assert!(
        words.contains("this cycle lowers") && words.contains(", and the optimum is"),
        "{words}"
    );
}

#[test]
fn a_right_solver_passes_and_a_lazy_one_fails_on_every_kind_of_problem() {
    for asked in [Asked::MinCost, Asked::MaxFlow, Asked::ShortestPaths, Asked::Assignment] {
        for is_portable in [true, false] {
            let trial = Trial::new().problem(asked).portable(is_portable).cases(150);
            let mut optima = 0;
            trial.assert_passes(|case| {
                let document = formats::read_problem(case.text().as_bytes()).unwrap();
                let solution = document.problem().unwrap().solve(&Options::new()).unwrap();
                let mut text = Vec::new();
                formats::write_text(&mut text, &document, &solution).unwrap();
                optima += usize::from(solution.outcome.objective().is_some_and(|it| *it != 0));
                Reply::Text(text)
            });
            assert!(optima > 40, "{asked:?}: {optima}");
            let found =
                fault(trial, |case| Claim::flow(vec![0; case.network().arc_count()]).into());
            assert!(found.case.network().arc_count() <= 2, "{found}");
        }
    }
}

#[test]
fn a_panic_is_a_fault_and_is_shrunk_too() {
    let found = fault(Trial::new(), |case| {
        assert!(case.network().arc_count() < 3, "too many arcs");
        misreading(case, |arc, _| arc)
    });
    assert_eq!(found.explanation, "it panicked: too many arcs");
    assert_eq!(found.case.network().arc_count(), 3);
}

#[test]
fn our_own_command_passes_by_a_path_and_by_standard_input() {
    for file in ["{}", "-"] {
        let solver = format!("'{}' solve {file}", env!("CARGO_BIN_EXE_clusterflow"));
        let ran = run(&["test", "--solver", &solver, "--cases", "30", "--unportable"], "");
        assert_eq!((ran.code, &ran.out[..]), (0, "passed: all 30 cases\n"), "{}", ran.err);
    }
}

#[cfg(unix)]
#[test]
fn every_way_to_fail_exits_with_1_and_writes_a_problem() {
    let scratch = Scratch::new();
    for (solver, words) in [
        ("true", "it printed nothing"),
        ("sh -c 'echo oh dear >&2; exit 7'", "exit status: 7, and said \"oh dear\""),
        ("sh -c 'kill -9 $$'", "signal: 9"),
        ("yes", "was cut off"),
        ("echo s 1 ; echo s 2", "cannot be read: line 1"),
        ("echo s infeasible", "which it is not\nthe optimum is"),
    ] {
        let ran = run(&["test", "--solver", solver, "-o", &scratch.path("failure.min")], "");
        assert!(ran.code == 1 && ran.out.contains(words), "{solver}: {}{}", ran.out, ran.err);
        assert_eq!(run(&["solve", &scratch.path("failure.min")], "").code, 0);
    }
    for solver in ["", "'open", "./no-such-solver {}"] {
        assert_eq!(run(&["test", "--solver", solver], "").code, 2, "{solver}");
    }
}

#[cfg(target_os = "linux")]
#[test]
fn a_solver_that_hangs_is_ended_with_its_children() {
    let scratch = Scratch::new();
    let solver = format!("sh -c 'sleep 600 & echo $! >>{}; wait'", scratch.path("children"));
    let ran = run(&["test", "--solver", &solver, "--time-limit", "0.5"], "");
    assert!(ran.code == 1 && ran.out.contains("c it ran out of time\np min"), "{}", ran.out);
    let children = std::fs::read_to_string(scratch.path("children")).unwrap();
    let is_asleep = |child: &str| {
        let state = std::fs::read_to_string(format!("/proc/{child}/stat"));
        state.is_ok_and(|state| state.contains("(sleep) S"))
    };
    assert!(!children.is_empty() && !children.lines().any(is_asleep));
}

#[test]
fn check_reads_what_other_solvers_print() {
    let (scratch, two_ways) =
        (Scratch::new(), "p min 2 2\nn 1 7\nn 2 -7\na 1 2 0 5 2\na 1 2 0 9 3");
    let (narrow, endless) = ("p min 2 1\nn 1 7\nn 2 -7\na 1 2 0 5 2", "p min 1 1\na 1 1 1 inf -1");
    let check = |problem, claim: &str, form| {
        run(&["check", &scratch.file("problem", problem), "-", form], claim)
    };
    for (problem, claim, code) in [
        (narrow, "s Infeasible", 0),
        (narrow, "s unbounded", 1),
        (narrow, "c nothing to say", 1),
        (endless, "s unbounded", 0),
        (endless, "s unbounded\nf 1 1 0", 1),
        (two_ways, "s infeasible", 1),
        (two_ways, "f 1 2 5\nf 1 2 2\nd 2 3", 0),
        (two_ways, "f 1 2 5\nf 1 2 2\nd 1 0\nd 2 -3", 0),
        (two_ways, "f 1 2 5\nf 1 2 2\nd 1 0\nd 2 4", 1),
        ("p min 2 1\na 1 2 0 5 2", "c no arc carries flow", 0),
    ] {
        let verdict = check(problem, claim, "--json");
        assert_eq!(
            (verdict.code, &verdict.json()["accepted"]),
            (code, &(code == 0).into()),
            "{claim}"
        );
    }
    let verdict = check(two_ways, "s 21\nf 1 2 0\nf 1 2 7", "--json").json();
    let fields = ["status", "objective", "optimum", "gap"].map(|field| verdict[field].clone());
    assert_eq!(fields, ["optimal", "21", "16", "5"]);
    let ran = check(two_ways, "f 1 2 0\nf 1 2 7", "--tolerance=0");
    assert!(ran.out.ends_with("\nyours costs 21, and the optimum is 16\n"), "{}", ran.out);
}
