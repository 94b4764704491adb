"""JAX's arrays as arguments. Each compilation takes a while, so the problems share one shape."""

import pickle

import numpy as np
import ot
import pytest
from scipy import sparse

from clusterflow import Points, Result, emd, emd2, transport

jax = pytest.importorskip("jax")
jnp = jax.numpy

ALL = (0, 1, 2)


@pytest.fixture
def in_64_bits():
    jax.config.update("jax_enable_x64", True)
    yield
    jax.config.update("jax_enable_x64", False)


def problem(seed=0):
    rng = np.random.default_rng(seed)
    return rng.dirichlet(np.ones(3)), rng.dirichlet(np.ones(4)), rng.random((3, 4))


def arrays(seed=0):
    return [jnp.asarray(array) for array in problem(seed)]


def objective(a, b, costs, **options):
    return transport(a, b, costs, **options).objective


def by_pot(seed=0):
    """The cost, and the gradients that POT gives to torch."""
    cost, log = ot.emd2(*problem(seed), return_matrix=True)
    return cost, (log["u"] - log["u"].mean(), log["v"] - log["v"].mean(), log["G"])


def close(ours, expected, dtype=np.float32):
    for mine, other in zip(jax.tree.leaves(ours), jax.tree.leaves(expected), strict=True):
        assert isinstance(mine, jax.Array) and (mine.dtype, mine.shape) == (dtype, np.shape(other))
        np.testing.assert_allclose(np.asarray(mine, float), other, atol=1e-12 if dtype == np.float64 else 1e-6)


each_way = pytest.mark.parametrize("way", [lambda call: call, jax.jit], ids=["plain", "jit"])


@each_way
def test_the_cost_and_its_gradients_are_pots(way):
    call = way(jax.value_and_grad(emd2, ALL))
    for seed in range(3):
        close(call(*arrays(seed)), by_pot(seed))


def test_the_transforms_compose(in_64_bits):
    close(jax.value_and_grad(jax.jit(emd2), ALL)(*arrays()), by_pot(), np.float64)
    close(jax.jit(jax.jacfwd(emd2, ALL))(*arrays()), by_pot()[1], np.float64)
    batch = [np.stack(side) for side in zip(problem(0), problem(1))]
    expected = jax.tree.map(lambda *each: np.stack(each), by_pot(0), by_pot(1))
    close(jax.jit(jax.vmap(jax.value_and_grad(emd2, ALL)))(*batch), expected, np.float64)


def test_finite_differences_agree_to_the_second_order(in_64_bits):
    from jax.test_util import check_grads

    a, b, costs = arrays()
    check_grads(jax.jit(lambda a, b, costs: objective(a * b.sum(), b * a.sum(), costs)), (a, b, costs), 1, eps=1e-6)
    check_grads(jax.jit(lambda costs: emd2(a, b, costs**2)), (costs,), 2, ["rev"], eps=1e-6)


def test_a_mass_has_a_gradient_under_jit():
    def cost(mass):
        return objective(*problem(), mass=mass)

    slope = (cost(0.55 + 1e-6) - cost(0.55)) / 1e-6
    close(jax.jit(jax.value_and_grad(cost))(0.55), (cost(0.55), slope))


@each_way
def test_the_plan_and_the_duals_are_pots(way):
    def parts(a, b, costs):
        plan, log = emd(a, b, costs, log=True)
        return plan, log["u"], log["v"], emd2(a, jnp.stack([b, b], 1), costs, potentials_init=(log["u"], log["v"]))

    plan, log = ot.emd(*problem(), log=True)
    close(way(parts)(*arrays()), (plan, log["u"], log["v"], [log["cost"]] * 2))


@each_way
def test_a_result_holds_arrays(way):
    def parts(*given):
        result = transport(*given)
        assert isinstance(result, Result) and result.status == "optimal" and "status: optimal" in str(result)
        rebuilt = jnp.zeros((3, 4)).at[tuple(result.pairs.T)].add(result.amounts)
        return result.objective, result.potentials, result.flow, result.plan.todense(), rebuilt

    plain = transport(*map(np.float32, problem()))
    close(way(parts)(*arrays()), (plain.objective, plain.potentials, *[plain.flow] * 3))


def test_a_result_that_is_not_traced_is_whole():
    result, plain = transport(*arrays()), transport(*map(np.float32, problem()))
    copied = pickle.loads(pickle.dumps(result))
    assert result.paths() == plain.paths() and copied.pairs.tolist() == plain.pairs.tolist()
    assert transport(*arrays(), warm_start=copied).pivots == 0
    with pytest.raises(ValueError, match="warm_start"):
        transport(None, None, np.eye(7), warm_start=copied)
    with pytest.raises(ValueError, match="only its tensors"):
        jax.jit(lambda *given: transport(*given).paths())(*arrays())


@each_way
def test_other_arguments_may_be_anything(way):
    a, b, costs = problem()
    close(way(jax.grad(lambda costs: objective(None, b.tolist(), costs)))(costs), emd(None, b, costs))
    close(way(jax.grad(lambda a: emd2(a, b, sparse.csr_array(costs))))(a), by_pot()[1][0])


def test_what_is_no_array_of_jax_is_fixed_when_it_is_traced():
    a, b, costs = problem()
    compiled = jax.jit(lambda costs: emd2(a, b, costs))
    first = compiled(costs).item()
    a[:] = a[::-1].copy()
    assert compiled(costs).item() == first


def test_a_forbidden_pair_has_no_gradient():
    def cost(kernel):
        return emd2(None, None, -jnp.log(kernel))

    kernel, plan = jnp.array([[0, 0.5], [0.5, 0.25]]), np.array([[0, 0.5], [0.5, 0]])
    close(jax.jit(jax.grad(lambda costs: emd2(None, None, costs)))(-jnp.log(kernel)), plan)
    close(jax.jit(lambda kernel: jax.jvp(cost, [kernel], [jnp.ones((2, 2))])[1])(kernel), -2.0)


@pytest.mark.parametrize("dtype", [jnp.float16, jnp.bfloat16, jnp.int32])
def test_the_answer_has_the_type_of_the_arrays(dtype):
    result = transport([3, 1], [2, 2], jnp.array([[1, 4], [2, 9]], dtype))
    close((result.objective, result.flow), (11, np.array([[1, 2], [1, 0]])), dtype)


def test_an_integer_never_wraps_round():
    with pytest.raises(OverflowError, match="int32"):
        transport([4], [4], jnp.array([[2**30]]))


def test_trouble_is_told_at_once_if_it_can_be_and_otherwise_when_the_solve_runs():
    a, b, costs = arrays()
    assert transport(a, 2 * b, costs).status == "infeasible"
    with pytest.raises(ValueError, match=r"M\[0, 0\] is NaN"):
        jax.grad(emd2, 2)(a, b, costs * jnp.nan)
    with pytest.raises(ValueError, match="a has the shape"):
        jax.jit(objective)(b, b, costs)
    with pytest.raises(Exception, match="infeasible.*demand exceeds supply"):
        jax.jit(objective)(a, 2 * b, costs).block_until_ready()


def test_two_libraries_do_not_mix():
    torch = pytest.importorskip("torch")
    with pytest.raises(TypeError, match="both torch and JAX"):
        emd2(torch.ones(1), None, jnp.ones((1, 1)))


def test_the_gradient_reaches_points_under_jit():
    def loss(x):
        return transport(None, None, Points(x, np.array([3.0, 0.5]))).objective

    for gradient in (jax.grad(loss), jax.jit(jax.grad(loss))):
        assert gradient(jnp.array([0.0, 1.0])).tolist() == [-0.5, -2.0]
