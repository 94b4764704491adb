"""torch's tensors as arguments, against POT's gradients and finite differences."""

import copy
import gc
import pickle
import weakref

import numpy as np
import ot
import pytest
from scipy import sparse

from clusterflow import Points, Result, _histograms, emd, emd2, emd2_lazy, transport

torch = pytest.importorskip("torch")
close = torch.testing.assert_close


def problem(seed=0, shape=(4, 5)):
    rng = np.random.default_rng(seed)
    return rng.dirichlet(np.ones(shape[0])), rng.dirichlet(np.ones(shape[1])), rng.random(shape)


def variables(seed=0, shape=(4, 5)):
    return [torch.tensor(array, requires_grad=True) for array in problem(seed, shape)]


def objective(a, b, costs, **options):
    return transport(a, b, costs, **options).objective


def logged_cost(a, b, costs):
    return emd(a, b, costs, log=True)[1]["cost"]


each_cost = pytest.mark.parametrize("cost", [emd2, logged_cost, objective])


@pytest.mark.parametrize("cost", [emd2, logged_cost])
@pytest.mark.parametrize("seed", range(5))
def test_the_cost_and_its_gradients_are_pots(cost, seed):
    given = variables(seed)
    ours, theirs = cost(*given), ot.emd2(*given)
    close(ours, theirs)
    close(torch.autograd.grad(3 * ours, given), torch.autograd.grad(3 * theirs, given))


def test_the_plan_and_the_duals_are_pots():
    given = variables()
    (plan, log), (their_plan, their_log) = emd(*given, log=True), ot.emd(*given, log=True)
    close([plan, log["u"], log["v"]], [their_plan, their_log["u"], their_log["v"]])
    close(emd2(*given, return_matrix=True, potentials_init=(log["u"], log["v"]))[1]["G"], plan)
    assert not plan.requires_grad


@each_cost
def test_finite_differences_agree_backward_forward_and_twice(cost):
    def of_weights(a, b, costs):
        return cost(a / a.sum(), b / b.sum(), costs)

    assert torch.autograd.gradcheck(of_weights, variables(shape=(2, 3)), check_forward_ad=True)
    a, b, costs = variables(shape=(2, 3))
    assert torch.autograd.gradgradcheck(lambda costs: cost(a, b, costs**2) ** 2, [costs])


def test_transport_has_the_gradient_of_totals_that_grow():
    a, b, costs = variables()
    scale = torch.tensor(2.0, dtype=torch.float64, requires_grad=True)
    assert torch.autograd.gradcheck(lambda scale: objective(scale * a, scale * b, costs), [scale])


def test_the_gradient_of_a_scaled_histogram_is_scaled():
    a, b, costs = variables()
    assert torch.autograd.gradcheck(lambda b: emd2(a, 3 * b / b.sum(), costs, check_marginals=False), [b])


def test_the_gradient_of_an_empty_bin_is_what_mass_there_costs():
    _, b, costs = variables()
    a, step = torch.tensor([0, 0.2, 0.3, 0.5], dtype=torch.float64, requires_grad=True), torch.tensor([1, -1, 0, 0])
    emd2(a, b, costs).backward()
    close((a.grad * step).sum(), (emd2(a + step.double() * 1e-7, b, costs) - emd2(a, b, costs)) / 1e-7)


@each_cost
@pytest.mark.parametrize("form", [np.array, list, torch.tensor])
@pytest.mark.parametrize("which", range(3))
def test_any_one_argument_may_be_the_variable(cost, form, which):
    given, mixed = variables(), [form(array.tolist()) if form is list else form(array) for array in problem()]
    mixed[which] = given[which]
    close(torch.autograd.grad(cost(*mixed), given[which]), torch.autograd.grad(cost(*given), given[which]))


def test_a_missing_histogram_is_uniform():
    costs = variables()[2].float()
    expected = torch.tensor(emd2([], [], costs.detach().numpy()), dtype=torch.float32)
    empty = torch.zeros(0, dtype=torch.float64, requires_grad=True)
    for cost in [emd2(None, [], costs), emd2(empty, None, costs), objective(None, None, costs)]:
        close(cost, expected)
        assert torch.autograd.grad(cost, costs)[0].sum().item() == pytest.approx(1)


@pytest.mark.parametrize("dtype", [torch.float64, torch.float32, torch.float16, torch.bfloat16], ids=str)
def test_the_answer_has_the_type_of_the_tensors(dtype):
    a, b = torch.tensor([[0.5, 0.5], [0.25, 0.75]], dtype=dtype)
    costs = torch.tensor([[0, 1], [2, 0.5]], dtype=dtype, requires_grad=True)
    expected = torch.tensor([[0.25, 0.25], [0, 0.5]], dtype=dtype)
    (plan, log), result = emd(a, b, costs, log=True), transport(a, b, costs)
    close([plan, result.flow, *torch.autograd.grad(result.objective, costs)], [expected] * 3)
    parts = [log["cost"], log["u"], log["v"], result.objective, result.potentials, result.amounts, result.plan]
    assert {part.dtype for part in parts} == {dtype}


def test_of_two_types_pot_takes_the_first_and_transport_the_wider():
    halves, costs = torch.tensor([0.5, 0.5]), torch.eye(2, dtype=torch.float64)
    assert (emd2(halves, halves, costs).dtype, objective(halves, halves, costs).dtype) == (torch.float32, torch.float64)
    assert emd2(torch.tensor([1, 1]), [1, 1], costs.float()).dtype == torch.float32


def test_integers_stay_exact():
    costs = torch.tensor([[2**60 + 1, 2**61], [2**61, 0]])
    result = transport([1, 2], torch.tensor([1, 2]), costs)
    close([result.objective, result.flow], [torch.tensor(2**60 + 1), torch.tensor([[1, 0], [0, 2]])])
    for halves in [None, [0.5, 0.5], np.array([0.5, 0.5])]:
        close(transport(halves, halves, costs).flow, torch.eye(2, dtype=torch.float64) / 2)
    with pytest.raises(OverflowError, match="floats"):
        transport([8, 1], [8, 1], costs)


@each_cost
def test_a_forbidden_pair_has_no_gradient(cost):
    a, b, costs = variables()
    gated = torch.where(emd(a, b, costs) > 0, costs, torch.inf)
    close(torch.autograd.grad(cost(a, b, gated), [a, b, costs]), torch.autograd.grad(cost(a, b, costs), [a, b, costs]))


@each_cost
def test_any_layout_will_do(cost):
    a, b, costs = variables()
    expected = torch.autograd.grad(cost(a, b, costs), costs)
    for laid in [costs.T.contiguous().T, costs.repeat_interleave(2, 1)[:, ::2]]:
        close(torch.autograd.grad(cost(torch.stack([a, a], 1)[:, 0], b, laid), costs), expected)


@each_cost
@pytest.mark.parametrize("mode", [torch.no_grad, torch.inference_mode])
def test_gradients_can_be_turned_off(cost, mode):
    given = variables()
    with mode():
        value = cost(*given)
    assert not value.requires_grad and value == cost(*given)


@each_cost
def test_the_transforms_of_torch_func_apply(cost):
    batch = [torch.stack(side).detach() for side in zip(*map(variables, range(3)))]
    each = [torch.autograd.grad(cost(*given), given) for given in map(variables, range(3))]
    expected = tuple(torch.stack(side) for side in zip(*each))
    close(torch.func.grad(cost, (0, 1, 2))(*variables()), each[0])
    close(torch.func.jacfwd(cost, 2)(*variables()), each[0][2])
    close(torch.func.vmap(torch.func.grad(cost, (0, 1, 2)))(*batch), expected)
    close(torch.func.grad(lambda costs: torch.func.vmap(cost)(*batch[:2], costs).sum())(batch[2]), expected[2])


def test_forward_mode_can_be_nested():
    a, b, costs = variables()
    twice = torch.func.jacfwd(torch.func.jacfwd(lambda scale: emd2(a, b, scale**2 * costs)))
    close(twice(torch.tensor(1, dtype=torch.float64)), 2 * emd2(a, b, costs))


def test_a_slope_beyond_the_range_of_its_type_spoils_no_cost():
    halves = torch.tensor([0.5, 0.5], dtype=torch.float16, requires_grad=True)
    assert objective(halves, halves, torch.tensor([[1e6, 1e6], [0, 0]])) == 5e5


def test_vmap_gives_plans_of_any_size_and_refuses_a_problem_with_none():
    a, costs = torch.tensor([[0.5, 0.5], [0.25, 0.75]]), torch.tensor([[1, 0], [0, torch.inf]])
    with pytest.raises(ValueError, match="infeasible"):
        torch.func.vmap(lambda a: objective(a, None, costs))(a)
    plans = torch.func.vmap(lambda a: transport(a, None, costs).flow)(a.flip(1))
    assert plans.tolist() == [[[0, 0.5], [0.5, 0]], [[0.25, 0.5], [0.25, 0]]]


@each_cost
@pytest.mark.parametrize("layout", ["to_sparse_coo", "to_sparse_csr"])
@pytest.mark.filterwarnings("ignore:Sparse")
def test_sparse_costs_have_the_gradients_of_dense_ones(cost, layout):
    a, b, costs = given = variables()
    stored = getattr(costs * ((emd(*given) > 0) | (costs > 0.5)), layout)()
    close(torch.autograd.grad(cost(a, b, stored), given), torch.autograd.grad(cost(*given), given))


@pytest.mark.filterwarnings("ignore:Sparse")
def test_sparse_costs_give_a_sparse_plan():
    a, b, costs = variables()
    twice = torch.sparse_coo_tensor(costs.nonzero().T.repeat(1, 2), costs.flatten().repeat(2))
    close(emd2(a, b, twice), ot.emd2(a, b, twice))
    for stored in [twice, sparse.csr_array(problem()[2])]:
        for plan in [emd(a, b, stored), transport(a, b, stored).flow]:
            close(plan, emd(a, b, costs).to_sparse())


def test_each_column_of_b_has_a_cost():
    a, b, costs = variables()
    several = torch.stack([b, b.flip(0)], 1)
    ours, each = emd2(a, several, costs), [ot.emd2(a, b, costs), ot.emd2(a, b.flip(0), costs)]
    close(ours, each)
    close(torch.autograd.grad(sum(ours), [a, b, costs]), torch.autograd.grad(sum(each), [a, b, costs]))


def test_a_result_of_tensors_is_a_result():
    result, plain = transport(*variables()), transport(*problem())
    assert isinstance(result, Result) and result.paths() == plain.paths() and "flow" not in vars(result)
    assert str(result).startswith("status: optimal") and repr(result).startswith("<Result optimal")
    for each in [result, pickle.loads(pickle.dumps(result)), copy.deepcopy(result)]:
        for name in ["objective", "potentials", "flow", "pairs", "amounts"]:
            close(getattr(each, name), torch.from_numpy(np.array(getattr(plain, name))))
        close(each.plan.to_dense(), each.flow)
        assert transport(*variables(), warm_start=each).pivots == 0
        with pytest.raises(ValueError, match="warm_start"):
            transport(None, None, np.eye(7), warm_start=each)


def test_a_large_matrix_can_be_asked_about(monkeypatch):
    monkeypatch.setattr("clusterflow._matrices._KEPT_ENTRIES", 0)
    assert transport(*variables()).paths() == transport(*problem()).paths()


def test_a_change_to_the_answer_does_not_reach_the_gradient():
    a, b, costs = variables()
    result = transport(a, b, costs)
    result.amounts.zero_()
    close(torch.autograd.grad(result.objective, costs)[0], emd(a, b, costs))


def test_trouble_is_told_as_for_arrays():
    a, b, costs = variables()
    result = transport(a, 2 * b, costs)
    assert (result.status, result.objective, result.flow) == ("infeasible", None, None)
    with pytest.raises(ValueError, match=r"M\[0, 0\] is NaN"):
        emd2(a, b, costs * torch.nan)
    with pytest.raises(ValueError, match="costs must be 2-dimensional"):
        transport(a, b, costs[None])
    with pytest.raises(TypeError, match="a is a sparse tensor"):
        transport(a.to_sparse(), b, costs)


def test_the_costs_are_neither_copied_nor_kept_for_the_backward_pass(monkeypatch):
    a, b, leaf = variables(shape=(20, 20))
    costs, solve, read, saved = leaf + 1, _histograms.solve_transport, [], []

    def spy(a, b, costs, *rest):
        read.extend([costs.ctypes.data, weakref.ref(costs)])
        return solve(a, b, costs, *rest)

    monkeypatch.setattr(_histograms, "solve_transport", spy)
    with torch.autograd.graph.saved_tensors_hooks(lambda each: saved.append(each.numel()) or each, lambda each: each):
        cost = emd2(a, b, costs)
    gc.collect()
    address, array = read
    assert address == costs.data_ptr() and array() is None and max(saved) < 40 and cost.requires_grad


class Elsewhere(torch.Tensor):
    """It claims to lie on another device, and gives up its numbers only when it is moved to the CPU."""

    def __new__(cls, numbers):
        tensor = torch.Tensor._make_wrapper_subclass(cls, numbers.shape, dtype=numbers.dtype, device="meta")
        tensor.numbers = numbers
        return tensor

    @classmethod
    def __torch_dispatch__(cls, operation, types, arguments, options):
        if operation is torch.ops.aten._to_copy.default and options["device"].type == "cpu":
            return arguments[0].numbers
        if operation is torch.ops.aten.detach.default:
            return cls(arguments[0].numbers)
        return operation(arguments[0].numbers.to("meta"), *arguments[1:], **options)


def test_the_answer_lies_on_the_device_of_the_costs():
    a, b, costs = problem()
    given = torch.tensor(a), b, Elsewhere(torch.tensor(costs))
    (plan, log), result = emd(*given, log=True), transport(*given)
    parts = [plan, log["cost"], log["u"], result.objective, result.potentials, result.flow, result.pairs]
    assert {part.device.type for part in parts} == {"meta"} and result.paths() == transport(a, b, costs).paths()


@pytest.mark.parametrize("seed", range(3))
def test_a_mass_and_its_limits_have_the_gradients_of_finite_differences(seed):
    mass = torch.tensor(0.55, dtype=torch.float64, requires_grad=True)

    def cost(a, b, costs, mass):
        return objective(a, b, costs, mass=mass)

    assert torch.autograd.gradcheck(cost, (*variables(seed), mass))
    assert cost(*variables(seed), 0.55) == cost(*problem(seed), mass)


@pytest.mark.parametrize("metric", ["sqeuclidean", "euclidean", "cityblock", "cosine"])
def test_the_gradient_reaches_points(metric):
    rng = np.random.default_rng(1)
    x, y = (torch.tensor(rng.normal(size=(count, 3)), requires_grad=True) for count in (4, 5))
    a, b, _ = problem()
    assert torch.autograd.gradcheck(lambda x, y: transport(a, b, Points(x, y, metric)).objective, (x, y))
    cost, log = emd2_lazy(x, y.detach().numpy(), metric=metric)
    close(torch.autograd.grad(cost, x), torch.autograd.grad(transport(None, None, Points(x, y, metric)).objective, x))
    assert log["G"].is_sparse and log["G"].shape == (4, 5)
