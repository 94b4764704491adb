"""Answers in floats that were once wrong, what `moved` says, and the numbers in messages."""

import pickle
import re
from fractions import Fraction
from math import inf
from pathlib import Path

import numpy as np
import pytest

from clusterflow import assignment, emd, linear_sum_assignment, max_flow, min_cost_flow, transport


def test_a_gate_that_is_paid_hides_no_small_cost():
    costs = np.array([[9.0, 1.0], [1e18, 1e18]])
    assert linear_sum_assignment(costs)[1].tolist() == [1, 0]
    assert emd([0.5, 0.5], [0.5, 0.5], costs).tolist() == [[0, 0.5], [0.5, 0]]


def test_a_paid_penalty_hides_no_cheaper_flow():
    capacities = [inf, inf, 1e15]
    result = min_cost_flow([0, 1, 2], [1, 2, 1], [1e12, -1, 0], [2, -1, 0], gains=[0.5, 1, 1], capacities=capacities)
    assert result.objective == pytest.approx(2e12 - 1e15)


def test_a_paid_penalty_does_not_hide_unboundedness():
    assert min_cost_flow([0, 1], [1, 1], [1e12, -1], [2, -1], gains=[0.5, 1]).status == "unbounded"


def test_a_huge_circulation_does_not_erase_a_maximum_flow():
    tails, heads = [4, 3, 2, 6, 5, 0, 4, 7], [3, 4, 3, 1, 6, 2, 5, 4]
    flow = max_flow(tails, heads, [1e18, 1e18, 1e18, 0.7, 1e18, 1e18, 1.8, 1e18], 0, 1).flow
    assert flow[1] - flow[0] == pytest.approx(0.7)


def test_a_forced_circulation_is_no_supply():
    assert min_cost_flow([0, 1, 2], [1, 2, 1], [1.0, 0, 0], [1, -5, 0], lower=[0, 1e15, 1e15]).status == "infeasible"


def test_a_forced_circulation_is_no_supply_with_gains_either():
    supplies, lower = [1.0, -5, 0, 1e10, -1e10], [0, 1e15, 1e15, 0]
    result = min_cost_flow([0, 1, 2, 3], [1, 2, 1, 4], [1.0, 0, 0, 0], supplies, lower=lower, gains=[0.5, 1, 1, 1])
    assert result.status == "infeasible"


def test_rounding_error_pays_no_gate():
    costs = np.array([[1, 1e18, 1e18], [1, 1e18, 1e18], [1e18, 1, 1]])
    assert transport([0.1, 0.2, 0.3], [0.3, 0.1, 0.2], costs).objective == pytest.approx(0.6)


@pytest.mark.parametrize("capacity", [inf, 1e18])
def test_a_cycle_that_rounding_makes_negative_is_free(capacity):
    result = min_cost_flow([0, 1, 2], [1, 2, 0], [0.3, -0.1, -0.2], [1, -1, 0], capacities=[capacity] * 3)
    assert result.objective == pytest.approx(0.3) and result.flow.tolist() == [1, 0, 0]


def test_whole_supplies_do_not_move():
    assert min_cost_flow([0, 0], [1, 2], [1.0, 1.0], [1e10, -1e10, -5]).status == "infeasible"


def test_a_huge_arc_in_the_cut_does_not_change_it_elsewhere():
    assert max_flow([0, 0, 2], [1, 2, 1], [1e18, 1.5, 100.5], 0, 1).cut.tolist() == [0]


def test_the_difference_of_two_close_histograms_balances():
    supplies = np.array([0.5, 0.3, 0.2]) - np.array([0.50001, 0.29999, 0.2])
    assert min_cost_flow([0, 1, 1, 2], [1, 0, 2, 1], [1] * 4, supplies).objective == pytest.approx(1e-5)


def test_masses_in_float32_balance():
    a, b = np.full(3, 1 / 3, np.float32), np.full(2, 0.5, np.float32)
    assert transport(a, b, np.ones((3, 2), np.float32)).objective == pytest.approx(1)


def as_a_matrix(supply, demand, dtype=float, **options):
    return transport(np.array([supply], dtype), np.array([demand], dtype), np.ones((1, 1), dtype), **options)


def as_an_arc(supply, demand, dtype=float, **options):
    return min_cost_flow([0], [1], [1.0], np.array([supply, -demand], dtype), **options)


each_form = pytest.mark.parametrize("ship", [as_a_matrix, as_an_arc])


@each_form
def test_moved_is_the_largest_relative_move(ship):
    assert ship(0.7, 0.7).moved == 0.0
    # The two may meet halfway, or one may go all the way.
    assert 0.49e-10 < ship(0.7, 0.7 * (1 + 1e-10)).moved < 1.01e-10
    assert 0.49e-4 < ship(0.7, 0.7 * (1 + 1e-4), tolerance=1e-2).moved < 1.01e-4


@each_form
def test_an_answer_that_is_exact_or_infeasible_has_no_move(ship):
    for result in [ship(0.7, 0.7, tolerance=0), ship(0.7, 0.8)]:
        assert result.tolerance is None and result.moved is None


@each_form
@pytest.mark.parametrize(("dtype", "excess"), [(np.float64, 3e-9), (np.float64, 1e-7), (np.float32, 3e-5)])
def test_totals_that_differ_by_a_little_too_much_name_the_tolerance(ship, dtype, excess):
    for supply, demand in [(0.7, 0.7 * (1 + excess)), (0.7 * (1 + excess), 0.7)]:
        refused = ship(supply, demand, dtype)
        assert refused.status == "infeasible" and "tolerance" in refused.explanation
        assert ship(supply, demand, dtype, tolerance=2 * excess).status == "optimal"


@each_form
def test_a_given_tolerance_also_limits_the_supplies(ship):
    assert ship(0.7, 0.7 * (1 + 1e-10), tolerance=1e-12).status == "infeasible"
    assert ship(0.7, 0.7 * (1 + 1e-6), np.float32, tolerance=1e-12).status == "infeasible"


@each_form
@pytest.mark.parametrize(("dtype", "whole"), [(np.float64, 10**13), (np.float64, 2**53 - 2), (np.float32, 2**24 - 2)])
def test_whole_numbers_move_only_under_a_given_tolerance(ship, dtype, whole):
    assert ship(whole, whole + 1, dtype).status == "infeasible"
    assert ship(whole, whole + 1, dtype, tolerance=1e-6).status == "optimal"


@each_form
@pytest.mark.parametrize(("dtype", "whole"), [(np.float64, 2.0**60), (np.float32, 2.0**30)])
def test_numbers_that_are_whole_for_lack_of_digits_move(ship, dtype, whole):
    assert ship(whole, np.nextafter(dtype(whole), dtype(inf)), dtype).status == "optimal"


def numbers_in(message):
    """The numbers as they are spelled, but for the plus of an exponent. None may be longer than a float's."""
    numbers = re.findall(r"-?\d+(?:[./]\d+)?(?:e-?\d+)?", message.replace("e+", "e"))
    assert all(len(number) <= len("-1.2345678901234567e-308") for number in numbers), message
    return set(numbers)


TYPED = [
    (np.float64, "0.1", "0.3"),
    (np.float64, "1e299", "1e300"),
    (np.float64, "1e-300", "3e-300"),
    (np.float32, "0.1", "0.3"),
    (np.float32, "1e29", "1e30"),
]


@pytest.mark.parametrize(("dtype", "less", "more"), TYPED)
def test_errors_give_numbers_as_they_were_typed(dtype, less, more):
    small, large = np.array([less], dtype), np.array([more], dtype)
    with pytest.raises(ValueError, match="lower bound") as error:
        min_cost_flow([0], [1], [1.0], [0, 0], capacities=small, lower=large)
    assert {less, more} <= numbers_in(str(error.value))
    with pytest.raises(ValueError, match="gains") as error:
        min_cost_flow([0], [1], [1.0], [0, 0], gains=-small)
    assert f"-{less}" in numbers_in(str(error.value))
    with pytest.raises(ValueError, match="capacities") as error:
        max_flow([0], [1], -small, 0, 1)
    assert f"-{less}" in numbers_in(str(error.value))


@pytest.mark.parametrize(("dtype", "less", "more"), TYPED)
def test_explanations_give_short_numbers(dtype, less, more):
    supplies, capacities = np.array([more, f"-{more}"], dtype), np.array([less], dtype)
    narrow = numbers_in(min_cost_flow([0], [1], [1.0], supplies, capacities=capacities).explanation)
    assert dtype == np.float32 or {less, more} <= narrow
    assert numbers_in(min_cost_flow([0], [1], [1.0], supplies, gains=[0.7]).explanation)
    assert numbers_in(as_a_matrix(float(less), float(more), dtype).explanation)
    assert numbers_in(as_an_arc(float(less), float(more), dtype).explanation)


@pytest.mark.parametrize("huge", [[1e18, -1e18], [2e18, -1e18, -1e18], [1e13 + 0.5, -1e13 - 0.5]])
def test_huge_costs_that_cancel_hide_no_cycle_that_pays(huge):
    def solved(small, capacity):
        costs = np.array(huge + small)
        tails = np.arange(len(costs))
        return min_cost_flow(tails, np.roll(tails, -1), costs, 0 * tails, capacities=np.full(len(costs), capacity))

    assert solved([-1.5], np.inf).status == "unbounded"
    assert solved([-1.5], 10).objective == -15
    assert not solved([0.3, -0.1, -0.2], np.inf).flow.any()


def test_an_objective_beyond_the_range_of_floats_stays_exact():
    assert assignment(np.full((3, 3), 1.5e308)).objective == 3 * Fraction(1.5e308)


def stored(name):
    return pickle.loads(Path(f"tests/stored/v1-tolerance-{name}.pickle").read_bytes())


def test_a_stored_flow_opens_prints_and_starts_a_solve():
    old = stored("flow")
    assert "status: optimal" in str(old) and "optimal" in repr(old) and not old.moved
    new = min_cost_flow(
        [0, 0, 1], [1, 2, 2], [0.1, 0.7, 0.2], [0.1, 0.2, -0.3], capacities=[0.05, 1, 1], warm_start=old
    )
    assert new.objective == pytest.approx(old.objective, rel=1e-12) and new.flow == pytest.approx(old.flow, rel=1e-12)


def test_a_stored_plan_opens_prints_and_starts_a_solve():
    old = stored("plan")
    assert "3 by 2" in str(old) and "optimal" in repr(old) and not old.moved
    new = transport([1 / 3] * 3, [0.5, 0.5], np.array([[0.1, 0.9], [0.4, 0.5], [1e18, 0.3]]), warm_start=old)
    assert new.objective == pytest.approx(old.objective, rel=1e-12) and new.flow == pytest.approx(old.flow, rel=1e-12)
