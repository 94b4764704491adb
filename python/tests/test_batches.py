"""Many problems in one call."""

import multiprocessing
import os
import pickle
import re
import signal
import threading
from concurrent.futures import ThreadPoolExecutor
from fractions import Fraction

import numpy as np
import pytest
from scipy import sparse

import clusterflow
from clusterflow import assignment_batch, pairwise_transport, transport_batch


@pytest.fixture
def rng():
    return np.random.default_rng(1)


def assert_same(batch, results):
    assert batch.status.tolist() == [result.status for result in results]
    assert [str(each) for each in batch] == [str(each) for each in results]
    assert [None if np.isnan(float(each)) else each for each in batch.objective] == [each.objective for each in results]
    optima = [(index, result) for index, result in enumerate(results) if result.status == "optimal"]
    assert batch.pairs.tolist() == [[index, *pair] for index, result in optima for pair in result.pairs.tolist()]
    assert batch.amounts.tolist() == [amount for _, result in optima for amount in result.amounts]


TERMS = [{}, {"maximize": True}, {"partial": True}, {"cost_limit": 3}, {"capacities": 2}, {"tolerance": 0}]


@pytest.mark.parametrize("terms", TERMS)
@pytest.mark.parametrize("dtype", [float, np.float32, np.int64, np.uint8, object])
def test_each_assignment_is_as_it_is_alone(rng, terms, dtype):
    whole = (9 * rng.random((12, 5, 8))).astype(int if dtype is object else dtype).astype(dtype)
    # Alone, a matrix with no entry has no float, and so an exact answer.
    ragged = [whole[k, : k % 6 + (whole.dtype.kind == "f"), k % 3 :] for k in range(12)]
    if whole.dtype.kind == "f":
        whole[4] = np.inf
    for costs in whole, whole.transpose(0, 2, 1), ragged:
        assert_same(assignment_batch(costs, **terms), [clusterflow.assignment(each, **terms) for each in costs])


def test_gates_may_differ_and_so_may_the_kinds_of_matrix(rng):
    costs, limits, capacities = rng.random((3, 4, 2)), [0.2, np.inf, 0.7], np.array([[1, 3], [2, 2], [0, 1]])
    alone = [
        clusterflow.assignment(c, cost_limit=limit, capacities=most)
        for c, limit, most in zip(costs, limits, capacities)
    ]
    assert_same(assignment_batch(costs, cost_limit=limits, capacities=capacities), alone)
    mixed = [
        sparse.csr_array(costs[0]),
        clusterflow.Points([1, 2], [0, 5]),
        [[Fraction(1, 3)]],
        np.array([[2**60 + 1]]),
    ]
    assert_same(assignment_batch(mixed), [clusterflow.assignment(each) for each in mixed])
    assert len(assignment_batch([])) == len(assignment_batch(np.empty((0, 3, 3)))) == 0


def test_each_transport_is_as_it_is_alone(rng):
    a, b, costs = rng.dirichlet(np.ones(4), 6), rng.dirichlet(np.ones(5), 6), rng.random((6, 4, 5))
    a[2] *= 2
    transport, masses, whole = clusterflow.transport, rng.random(6), rng.integers(9, size=(6, 4, 5))
    assert_same(transport_batch(a, b, costs), list(map(transport, a, b, costs)))
    assert_same(transport_batch(a, b[0], costs[0]), [transport(each, b[0], costs[0]) for each in a])
    assert_same(
        transport_batch(a, b, costs, mass=masses),
        [transport(*each[:3], mass=each[3]) for each in zip(a, b, costs, masses)],
    )
    for each in costs, whole, [costs[k, :k] for k in range(1, 4)]:
        assert_same(transport_batch(None, None, each), [transport(None, None, one) for one in each])
    batch = transport_batch(a, b, costs, threads=2)
    assert batch[-1].sensitivity().unique and batch[2].diagnosis() and len(batch[1:3]) == 2
    assert_same(pickle.loads(pickle.dumps(batch)), list(batch))


def spoiled(shape, place, value):
    array = np.ones(shape)
    array[place] = value
    return array


@pytest.mark.parametrize(
    ("call", "words"),
    [
        (lambda: assignment_batch(spoiled((5, 3, 3), (3, 1, 2), np.nan)), "problem 3: costs[1, 2] is NaN"),
        (lambda: assignment_batch([[[1]], [[1, "x"]]]), "problem 1: costs[0, 1]"),
        (lambda: assignment_batch([np.ones((2, 2)), np.ones(2)]), "problem 1: costs must be 2-dimensional"),
        (lambda: assignment_batch(np.ones((3, 3))), "costs must have 3 dimensions"),
        (lambda: assignment_batch(np.ones((3, 2, 2)), cost_limit=[1, 2]), "cost_limit has 2 problems"),
        (lambda: assignment_batch(np.ones((3, 2, 2)), threads=0), "threads is 0"),
        (lambda: transport_batch(spoiled((4, 2), (2, 1), -1), None, np.ones((2, 2))), "problem 2: a[1] is negative"),
        (lambda: transport_batch(None, [np.ones(2), np.ones(3)], np.ones((2, 2))), "problem 1: b[2] is one too many"),
        (lambda: transport_batch(None, None, np.ones((2, 2, 2)), mass=[1, -1]), "problem 1: mass is negative"),
        (
            lambda: pairwise_transport(np.ones((2, 2)), spoiled((4, 2), (3, 1), np.nan), np.ones((2, 2))),
            "B[3, 1] is NaN",
        ),
        (lambda: pairwise_transport(np.ones((2, 3)), np.ones((2, 2)), np.ones((2, 2))), "each row of A has 3"),
        (lambda: pairwise_transport([[1, 0]], [[1, 0]], spoiled((2, 2), (1, 1), np.nan)), "costs[1, 1] is NaN"),
    ],
)
def test_bad_input_names_the_problem_and_the_index(call, words):
    with pytest.raises((ValueError, TypeError), match=re.escape(words)):
        call()


def histograms(rng, count, bins=12):
    masses = rng.random((count, bins)) * (rng.random((count, bins)) < 0.6) + np.eye(1, bins)
    return masses / masses.sum(1, keepdims=True)


def test_distances_are_those_of_each_pair(rng):
    A, B, points = histograms(rng, 5), histograms(rng, 4), clusterflow.Points(*rng.random((2, 12, 2)))
    B[3] *= 2
    expected = [[clusterflow.transport(a, b, points).objective or np.inf for b in B] for a in A]
    for sides in (A, B), (sparse.csr_array(A), sparse.coo_matrix(B)), (np.asfortranarray(A), B.tolist()):
        for costs in points, points.matrix(), sparse.csr_array(points.matrix()):
            np.testing.assert_allclose(pairwise_transport(*sides, costs), expected, rtol=1e-12)
    assert pairwise_transport([[Fraction(1, 3), 0]], [[0, Fraction(1, 3)]], [[0, 2], [2, 0]]).tolist() == [
        [Fraction(2, 3)]
    ]
    assert pairwise_transport(A[:0], B, points).shape == (0, 4)


def test_a_time_limit_leaves_a_status_and_progress_is_shown(rng, capsys):
    assert set(assignment_batch(rng.random((9, 3, 3)), time_limit=0).status) == {"stopped"}
    assert set(assignment_batch([[[Fraction(1)]]], time_limit=0).status) == {"stopped"}
    A = histograms(rng, 3)
    with ThreadPoolExecutor(1) as pool:
        for executor in None, pool:
            assert np.isnan(pairwise_transport(A, A, np.ones((12, 12)), time_limit=0, executor=executor)).all()
            pairwise_transport(A, A, np.ones((12, 12)), progress=True, executor=executor)
            assert re.search("ended|100%", capsys.readouterr().err)


@pytest.mark.skipif(os.name != "posix", reason="it sends a signal")
def test_ctrl_c_ends_a_batch(rng):
    A = histograms(rng, 2500, 60)
    # A shell's background job starts with the signal ignored.
    before = signal.signal(signal.SIGINT, signal.default_int_handler)
    try:
        threading.Timer(0.5, os.kill, [os.getpid(), signal.SIGINT]).start()
        with pytest.raises(KeyboardInterrupt):
            pairwise_transport(A, A, rng.random((60, 60)))
    finally:
        signal.signal(signal.SIGINT, before)


def total(costs):
    return assignment_batch(costs, threads=2).objective.sum()


@pytest.mark.skipif(not hasattr(os, "fork"), reason="it forks")
@pytest.mark.filterwarnings("ignore:.*fork")
def test_threads_survive_a_fork(rng):
    costs = rng.random((3000, 8, 8))
    before = total(costs)
    with multiprocessing.get_context("fork").Pool(1) as pool:
        assert pool.apply_async(total, [costs]).get(60) == before == assignment_batch(costs, threads=1).objective.sum()


class Counting(ThreadPoolExecutor):
    """It notes how many blocks it has had at a time."""

    def __init__(self):
        super().__init__(2)
        self.futures, self.most = [], 0

    def submit(self, *arguments):
        self.most = max(self.most, 1 + sum(not future.done() for future in self.futures))
        self.futures.append(super().submit(*arguments))
        return self.futures[-1]


def test_an_executor_has_few_blocks_at_a_time_and_its_errors_name_the_whole(rng):
    A, B, costs = histograms(rng, 23), histograms(rng, 31), rng.random((12, 12))
    with Counting() as executor:
        found = pairwise_transport(A, B, costs, executor=executor, in_flight=3)
        assert executor.most <= 3 and len(executor.futures) > 20
        assert (found == pairwise_transport(A, B, costs)).all()
        B[29, 4] = -1
        with pytest.raises(ValueError, match=re.escape("B[29, 4] is negative")):
            pairwise_transport(A, B, costs, executor=executor)
