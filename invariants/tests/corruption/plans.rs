//! The exact check of a plan on a matrix, against the definition.

use clusterflow_invariants::matrix::{self, Counted, Pair};
use clusterflow_invariants::{Place, Property, Violation};
use dashu_int::IBig;
use dashu_ratio::RBig;

use super::fails;
use super::matrices::judged;

const INF: f64 = f64::INFINITY;

/// The least float is one step.
const PLACES: usize = 1074;

fn steps(float: f64) -> IBig {
    (RBig::try_from(float).unwrap() * RBig::from(IBig::ONE << PLACES)).floor()
}

/// Each listed pair carries 1. With `partial` it is a matching, of that kind.
fn plan(
    rows: &[&[f64]],
    pairs: &[Pair],
    potentials: &[IBig],
    partial: Option<bool>,
) -> (Result<(), Violation>, Vec<Pair>) {
    let plan = Counted { pairs, flow: &vec![IBig::ONE; pairs.len()], potentials, places: PLACES };
    judged(rows, |costs, doubts| {
        let verdict = match partial {
            Some(partial) => matrix::cheapest_matching(costs, plan, partial, doubts),
            None => matrix::cheapest(costs, plan, doubts),
        };
        // Which of several pairs is named depends on the layout.
        verdict.map(drop).map_err(|fault| match fault.detail.contains("its pair") {
            true => Violation::new(fault.property, Place::Whole, String::new()),
            false => fault,
        })
    })
}

/// Potentials lie on a few levels that are far apart, and most costs are within a few floats of being tight.
#[test]
fn just_the_pairs_with_a_negative_reduced_cost_are_doubted() {
    let (rng, mut verdicts) = (&mut fastrand::Rng::with_seed(1), [0; 2]);
    for _ in 0..300 {
        let [rows, columns] = [rng.usize(1..70), rng.usize(1..70)];
        let gate = steps([0.0, 1e9, 1e18, f64::MAX][rng.usize(..4)]);
        let small = [1.0, 0.1, 5e-324, 1e300][rng.usize(..4)];
        let potentials: Vec<IBig> = (0..rows + columns)
            .map(|_| &gate * rng.i8(-1..=1) + steps(small) * rng.i8(-3..=3))
            .collect();
        let rise = |row: usize, column: usize| &potentials[rows + column] - &potentials[row];
        let faults = [0, 1, 50][rng.usize(..3)];
        let mut cost = |row, column| {
            let nearest = (RBig::from(rise(row, column)) / RBig::from(steps(1.0))).to_f64().value();
            let nearest = nearest.clamp(f64::MIN, f64::MAX);
            let above =
                if steps(nearest) < rise(row, column) { nearest.next_up() } else { nearest };
            match rng.usize(..rows * columns) < faults {
                true => above.next_down().max(f64::MIN),
                false => [above, above, above.next_up(), INF][rng.usize(..4)],
            }
        };
        let costs: Vec<Vec<f64>> =
            (0..rows).map(|row| (0..columns).map(|column| cost(row, column)).collect()).collect();
        let all = (0..rows).flat_map(|row| (0..columns).map(move |column| [row, column]));
        let is_negative = |&[row, column]: &Pair| {
            costs[row][column] != INF && steps(costs[row][column]) < rise(row, column)
        };
        let negative: Vec<Pair> = all.filter(is_negative).collect();

        let (verdict, doubts) =
            plan(&costs.iter().map(Vec::as_slice).collect::<Vec<_>>(), &[], &potentials, None);
        assert_eq!((verdict.is_ok(), doubts), (negative.is_empty(), negative));
        verdicts[usize::from(verdict.is_ok())] += 1;
    }
    assert!(verdicts.iter().all(|&count| count > 80), "{verdicts:?}");
}

#[test]
fn a_huge_cost_hides_no_small_one() {
    let rows: [&[f64]; 2] = [&[9.0, 1.0], &[1e18, 1e18]];
    let with =
        |pairs, paid: f64| plan(&rows, pairs, &[-paid, -1e18, 0.0, 0.0].map(steps), Some(false));
    assert_eq!(with(&[[0, 1], [1, 0]], 1.0), (Ok(()), vec![]));
    assert_eq!(with(&[[0, 0], [1, 1]], 9.0).1, [[0, 1]]);
}

#[test]
fn each_listed_pair_must_exist_carry_something_and_be_tight() {
    let rows: [&[f64]; 1] = [&[0.1, INF, 7.0]];
    let potentials = [-0.1, 0.0, 0.0, 0.0].map(steps);
    let with = |pair: Pair, x: i64, potentials: &[IBig], places| {
        let plan = Counted { pairs: &[pair], flow: &[x.into()], potentials, places };
        judged(&rows, |costs, doubts| {
            let totals = matrix::cheapest(costs, plan, doubts)?;
            assert_eq!(totals.masses, [x, x, 0, 0].map(IBig::from));
            assert_eq!(totals.cost, steps(0.1) * x);
            Ok(())
        })
        .0
    };
    assert_eq!(with([0, 0], 3, &potentials, PLACES), Ok(()));
    for pair in [[0, 1], [0, 3], [1, 0]] {
        fails(with(pair, 3, &potentials, PLACES), Property::Shape, Place::Arc(0));
    }
    fails(with([0, 0], 0, &potentials, PLACES), Property::Bounds, Place::Arc(0));
    fails(with([0, 2], 3, &potentials, PLACES), Property::Slackness, Place::Arc(0));
    // On whole potentials, 0.1 is rounded down to a rise of 0.
    fails(with([0, 0], 3, &[IBig::ZERO; 4], 0), Property::Slackness, Place::Arc(0));
    fails(with([0, 0], 3, &potentials[1..], PLACES), Property::Shape, Place::Whole);
    fails(with([0, 0], 3, &potentials, PLACES + 1), Property::Shape, Place::Whole);
    for cost in [f64::NAN, -INF] {
        fails(plan(&[&[cost]], &[], &[IBig::ZERO; 2], None).0, Property::Shape, Place::Node(0));
    }
}

#[test]
fn the_potentials_of_a_square_assignment_may_have_any_level() {
    for level in [-9.0, 0.0, 9.0] {
        let potentials = [level, level + 1.0].map(steps);
        assert_eq!(plan(&[&[1.0]], &[[0, 0]], &potentials, Some(false)), (Ok(()), vec![]));
    }
}

#[test]
fn a_matching_must_be_one_and_choose_the_cheapest_nodes() {
    let with = |rows: &[&[f64]], pairs: &[Pair], potentials: &[f64], partial| {
        plan(rows, pairs, &potentials.iter().copied().map(steps).collect::<Vec<_>>(), Some(partial))
            .0
    };
    let (wide, tall): ([&[f64]; 1], [&[f64]; 2]) = ([&[1.0, 2.0]], [&[1.0], &[2.0]]);
    for partial in [false, true] {
        assert_eq!(with(&wide, &[[0, 0]], &[-1.0, 0.0, 0.0], partial), Ok(()));
        fails(
            with(&wide, &[[0, 1]], &[-1.0, 0.0, 1.0], partial),
            Property::Slackness,
            Place::Node(2),
        );
        fails(
            with(&wide, &[[0, 1]], &[-2.0, -1.0, 0.0], partial),
            Property::Slackness,
            Place::Node(1),
        );
        fails(
            with(&wide, &[[0, 0], [0, 1]], &[-2.0, -1.0, 0.0], partial),
            Property::Conservation,
            Place::Node(0),
        );
        assert_eq!(with(&tall, &[[0, 0]], &[0.0, 0.0, 1.0], partial).is_ok(), !partial);
        assert_eq!(with(&tall, &[[0, 0]], &[-1.0, -1.0, 0.0], partial).is_ok(), partial);
    }
    // An unmatched node's potential may be beyond 0, where that only lowers reduced costs.
    assert_eq!(with(&wide, &[[0, 0]], &[-1.0, 0.0, 1.0], false), Ok(()));
    assert_eq!(with(&tall, &[[0, 0]], &[0.0, -1.0, 1.0], false), Ok(()));
    fails(with(&tall, &[[1, 0]], &[0.0, -1.0, 1.0], false), Property::Slackness, Place::Node(1));
    fails(with(&tall, &[[1, 0]], &[-1.0, -2.0, 0.0], true), Property::Slackness, Place::Node(1));
    fails(with(&wide, &[], &[0.0; 3], false), Property::Conservation, Place::Node(0));
    fails(with(&[&[1.0]], &[], &[0.0; 2], true), Property::Application, Place::Whole);
}
