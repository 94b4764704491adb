//! `generate`.

use std::collections::HashSet;

use clusterflow::generate::{Family, Recipe};
use clusterflow::{Number, Options, Problem};

use super::run;

#[test]
fn generate_is_seeded_and_every_family_solves() {
    for family in Family::ALL {
        let make =
            |seed| run(&["generate", family.name(), "--nodes", "64", "--seed", seed], "").out;
        let file = make("3");
        assert_eq!(file, make("3"));
        assert!(!file.lines().skip(1).eq(make("4").lines().skip(1)), "{family}");
        let codes: &[i32] = match family.name() {
            "infeasible" => &[3],
            "unbounded" => &[4],
            "gains" | "gain-chains" => &[0, 3, 4],
            _ if family.is_awkward() => &[0, 4],
            _ => &[0],
        };
        assert!(codes.contains(&run(&["solve", "-"], file).code), "{family}");
    }
}

#[test]
fn generate_refuses_what_it_cannot_make() {
    for (arguments, cause) in [
        ("netgen --nodes 3", "from 16"),
        ("netgen --nodes 20 --arcs 1000", "at most"),
        ("netgen --seed 0", "seed"),
        ("grid --arcs 9", "follows from"),
        ("ties --nodes 0", "from 1"),
        ("dense --nodes 1000000", "arcs"),
        ("gains --portable", "needs gains"),
        ("unbounded --portable", "needs unlimited arcs"),
        ("fractions --portable", "needs fractions"),
        ("infeasible --portable --nodes 1", "from 2"),
        ("nonsense", "possible values"),
    ] {
        let ran =
            run(&["generate"].into_iter().chain(arguments.split(' ')).collect::<Vec<_>>(), "");
        assert!(ran.code == 2 && ran.err.contains(cause), "{arguments}: {}", ran.err);
    }
}

#[test]
fn generate_keeps_making_the_same_netgen_instance() {
    let file = run(&["generate", "netgen", "--nodes", "4096", "--seed", "13502460"], "").out;
    assert_eq!(run(&["solve", "-", "--json"], file).json()["objective"], "783715427");
}

#[test]
fn a_portable_instance_has_only_what_every_solver_reads() {
    let fits = |number: &Number| number.to_i64().is_some_and(|value| i32::try_from(value).is_ok());
    let unportable = [
        Family::Unbounded,
        Family::Fractions,
        Family::Gains,
        Family::GainChains,
        Family::NetgenGains,
    ];
    for &family in Family::ALL.iter().filter(|family| !unportable.contains(family)) {
        for seed in 1..=40 {
            let nodes = if family.is_awkward() { 2 + seed as usize % 20 } else { 64 };
            let network =
                Recipe::new(family).nodes(nodes).seed(seed).portable(true).build().unwrap();
            assert!(network.nodes().all(|(_, supply)| fits(&supply)));
            assert_eq!(network.nodes().map(|(_, supply)| supply).sum::<Number>(), 0);
            for (_, arc) in network.arcs() {
                assert!(arc.from != arc.to && arc.lower >= 0 && arc.gain == 1, "{family}: {arc:?}");
                assert!(
                    [&arc.lower, &arc.cost, arc.capacity.as_ref().unwrap()].into_iter().all(fits)
                );
            }
            let status = if family == Family::Infeasible { "infeasible" } else { "optimal" };
            assert_eq!(network.solve().unwrap().outcome.status(), status, "{family}");
        }
    }
    let file = run(&["generate", "ties", "--portable"], "").out;
    assert!(
        file.starts_with("c clusterflow generate ties --portable --seed 1\n")
            && !file.contains("inf")
    );
}

#[test]
fn a_grid_repeats_no_arc_and_ships_all_that_it_can() {
    let sizes = (4..14).map(|nodes| (Family::Grid, nodes));
    for (family, nodes) in
        sizes.chain([(Family::GridLong, 32), (Family::GridLong, 48), (Family::GridWide, 32)])
    {
        let grid = Recipe::new(family).nodes(nodes).build().unwrap();
        let ends: HashSet<_> = grid.arcs().map(|(_, arc)| (arc.from, arc.to)).collect();
        assert_eq!(ends.len(), grid.arc_count(), "{family} of {nodes}");
        let terminals: Vec<_> = grid.nodes().filter(|(_, supply)| *supply != 0).collect();
        let most = Problem::max_flow(&grid, terminals[0].0, terminals[1].0)
            .unwrap()
            .solve(&Options::new());
        assert_eq!(most.unwrap().outcome.objective(), Some(&terminals[0].1));
    }
}

#[test]
fn a_long_grid_needs_no_deep_stack_of_its_caller() {
    let build = || Recipe::new(Family::GridLong).nodes(1 << 20).build().unwrap().node_count();
    let thread = std::thread::Builder::new().stack_size(1 << 17).spawn(build).unwrap();
    assert_eq!(thread.join().unwrap(), (1 << 20) + 2);
}
