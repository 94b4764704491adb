//! The floats that pass clear reduced costs, where the numbers are not small integers.

use clusterflow_invariants::Property::Slackness;
use clusterflow_invariants::certificate::optimal;
use clusterflow_invariants::kernel::Number;
use clusterflow_invariants::{Arc, Exact, Network, Place, Violation};

use super::{fails, numbers};

/// A loop may have any flow, here from 0 to 2.
fn on_a_loop(cost: Exact, flow: i64) -> Result<(), Violation> {
    let objective = &cost * &flow.into();
    let arc = Arc::new(0, 0, Exact::ZERO, Some(2.into()), cost);
    optimal(&Network::new(numbers(&[0]), vec![arc]), &numbers(&[flow]), &numbers(&[7]), &objective)
}

#[test]
fn a_clear_reduced_cost_allows_just_one_bound() {
    for (tenths, right, wrong) in [(5, 0, [1, 2]), (-5, 2, [0, 1])] {
        assert_eq!(on_a_loop(Exact::decimal(tenths, -1), right), Ok(()));
        for flow in wrong {
            fails(on_a_loop(Exact::decimal(tenths, -1), flow), Slackness, Place::Arc(0));
        }
    }
}

#[test]
fn a_reduced_cost_that_underflows_keeps_its_sign() {
    let with = |potential: f64| {
        let [gain, potential] = [1e-200, potential].map(|float| Exact::binary(float).unwrap());
        let arc = Arc::new(0, 1, Exact::ZERO, None, Exact::ZERO).with_gain(gain);
        let problem = Network::new(numbers(&[0, 0]), vec![arc]);
        optimal(&problem, &numbers(&[0]), &vec![Exact::ZERO, potential], &Exact::ZERO)
    };
    assert_eq!(with(-1e-200), Ok(()));
    fails(with(1e-200), Slackness, Place::Arc(0));
}

/// The terms nearly cancel at 2^1024, but the float of one is rounded up to infinity, and of the others' sum down.
#[test]
fn a_reduced_cost_that_overflows_keeps_its_sign() {
    const TOP: i64 = 1 << 57;
    for (sign, right) in [(1, 1), (-1, 0)] {
        let unit = f64::from(sign) * 2_f64.powi(967);
        let units = |count: i64| &Exact::binary(unit).unwrap() * &count.into();
        // The reduced cost is −4 units.
        let (cost, potentials) =
            (Exact::binary(-7.0 * unit).unwrap(), vec![units(9 - TOP), units(3 - TOP / 2)]);
        let arc = Arc::new(0, 1, Exact::ZERO, Some(Exact::ONE), cost.clone()).with_gain(2.into());
        let with = |flow: i64| {
            let problem = Network::new(numbers(&[flow, -2 * flow]), vec![arc.clone()]);
            optimal(&problem, &numbers(&[flow]), &potentials, &(&cost * &flow.into()))
        };
        assert_eq!(with(right), Ok(()));
        fails(with(1 - right), Slackness, Place::Arc(0));
    }
}

/// The head's potential is 1.4 times the least float, which rounds to 1 time.
#[test]
fn a_subnormal_potential_is_not_taken_for_its_float() {
    let [least, gain] = [5e-324, 1e300].map(|float| Exact::binary(float).unwrap());
    let potentials = vec![Exact::ZERO, &least * &Exact::decimal(14, -1)];
    let with = |times: f64| {
        let cost = Exact::binary(5e-324 * 1e300 * times).unwrap();
        let arc = Arc::new(0, 1, Exact::ZERO, None, cost).with_gain(gain.clone());
        optimal(
            &Network::new(numbers(&[0, 0]), vec![arc]),
            &numbers(&[0]),
            &potentials,
            &Exact::ZERO,
        )
    };
    assert_eq!(with(1.5), Ok(()));
    fails(with(1.2), Slackness, Place::Arc(0));
}

#[test]
fn a_glance_tells_a_clear_sign_unless_all_are_small_integers() {
    for (digits, is_positive) in [(1, true), (-1, false)] {
        for exponent in [-20, -1] {
            let (cost, zero) = (Exact::decimal(digits, exponent), Exact::ZERO);
            assert_eq!(Exact::glance(&cost, &zero, &Exact::ONE, &zero), Some(is_positive));
            assert_eq!(Exact::glance(&zero, &cost, &Exact::ONE, &zero), Some(is_positive));
            assert_eq!(Exact::glance(&zero, &zero, &Exact::ONE, &cost), Some(!is_positive));
            assert_eq!(Exact::glance(&cost, &zero, &Exact::ONE, &cost), None);
        }
        assert_eq!(Exact::glance(&digits.into(), &Exact::ZERO, &Exact::ONE, &Exact::ZERO), None);
    }
}

#[test]
fn a_refusal_names_the_bound_that_is_asked_for() {
    let detail = |cost: i64| on_a_loop(cost.into(), 1).unwrap_err().detail;
    assert_eq!(detail(3), "reduced cost 3 asks for the lower bound");
    assert_eq!(detail(-3), "reduced cost -3 asks for the capacity");
}
