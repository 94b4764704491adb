"""Batches of tensors have the gradients that their problems have alone."""

import numpy as np
import pytest

import clusterflow
from clusterflow import assignment_batch, pairwise_transport, transport_batch

RNG = np.random.default_rng(1)
A, B, COSTS = RNG.dirichlet(np.ones(4), 3), RNG.dirichlet(np.ones(5), 3), RNG.random((3, 4, 5))
MASSES, WEIGHTS = np.array([0.3, 0.5, 0.8]), [1.0, -2.0, 0.5]


def weighted(objectives):
    return sum(weight * objectives[k] for k, weight in enumerate(WEIGHTS))


def alone(a, b, costs, mass=None):
    return clusterflow.transport(a, b, costs, mass=mass).objective


# Each as a batch, and by single solves.
LOSSES = {
    "own": (
        lambda a, b, c, _: weighted(transport_batch(a, b, c).objective),
        lambda a, b, c, _: weighted([alone(a[k], b[k], c[k]) for k in range(3)]),
    ),
    "shared": (
        lambda a, b, c, _: weighted(transport_batch(a, b[0], c[0]).objective),
        lambda a, b, c, _: weighted([alone(a[k], b[0], c[0]) for k in range(3)]),
    ),
    "partial": (
        lambda a, b, c, m: weighted(transport_batch(a, b, c, mass=m).objective),
        lambda a, b, c, m: weighted([alone(a[k], b[k], c[k], m[k]) for k in range(3)]),
    ),
    "ragged": (
        lambda a, b, c, _: weighted(transport_batch(None, b, [c[k, k:] for k in range(3)]).objective),
        lambda a, b, c, _: weighted([alone(None, b[k], c[k, k:]) for k in range(3)]),
    ),
    "assignment": (
        lambda a, b, c, _: weighted(assignment_batch(c[:, :, :4]).objective),
        lambda a, b, c, _: weighted([alone(np.ones(4), np.ones(4), c[k, :, :4]) for k in range(3)]),
    ),
    "pairwise": (
        lambda a, b, c, _: weighted(pairwise_transport(a, b, c[0])[:, 1]),
        lambda a, b, c, _: weighted([alone(a[k], b[1], c[0]) for k in range(3)]),
    ),
    "points": (
        lambda a, b, c, _: weighted(transport_batch(a, b, clusterflow.Points(c[0, :, 0], c[1, 0])).objective),
        lambda a, b, c, _: weighted([alone(a[k], b[k], clusterflow.Points(c[0, :, 0], c[1, 0])) for k in range(3)]),
    ),
}


@pytest.mark.parametrize("name", LOSSES)
def test_torch(name):
    torch = pytest.importorskip("torch")
    found = []
    for loss in LOSSES[name]:
        tensors = [torch.tensor(each, requires_grad=True) for each in (A, B, COSTS, MASSES)]
        value = loss(*tensors)
        found.append([value.detach(), *torch.autograd.grad(value, tensors, materialize_grads=True)])
    torch.testing.assert_close(*found)


@pytest.mark.parametrize("name", LOSSES)
def test_jax(name):
    jax = pytest.importorskip("jax")
    arrays = [jax.numpy.asarray(each, "float32") for each in (A, B, COSTS, MASSES)]
    batched, single = (jax.value_and_grad(loss, (0, 1, 2, 3)) for loss in LOSSES[name])
    expected = jax.tree.leaves(single(*arrays))
    for function in batched, jax.jit(batched):
        for one, other in zip(jax.tree.leaves(function(*arrays)), expected, strict=True):
            np.testing.assert_allclose(one, other, atol=1e-5)


def test_results_are_tensors_and_an_infeasible_problem_spoils_no_other_gradient():
    torch = pytest.importorskip("torch")
    costs = torch.tensor(COSTS, dtype=torch.float32)
    costs[1] = torch.inf
    batch = assignment_batch(costs.requires_grad_(), cost_limit=None)
    assert batch.status.tolist() == ["optimal", "infeasible", "optimal"] and batch.objective.dtype == torch.float32
    batch.objective.nansum().backward()
    assert (costs.grad[0] == batch[0].flow).all() and costs.grad.sum((1, 2)).tolist() == [4, 0, 4]
    distances = pairwise_transport(torch.tensor(A), torch.tensor(2 * B), COSTS[0])
    assert distances.dtype == torch.float64 and distances.isinf().all()
