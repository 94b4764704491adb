"""Runs a job on torch's tensors."""

import sys
from collections.abc import Callable, Sequence
from functools import cache, cached_property, reduce
from typing import Any, cast

import numpy as np

from .._arrays import Array
from .job import Job, Library, Optimum, Shape, Tensor


class Torch(Library):
    def holds(self, value: object) -> bool:
        return isinstance(value, self.module.Tensor)

    def is_float(self, tensor: Tensor) -> bool:
        return bool(tensor.is_floating_point())

    def is_sparse(self, tensor: Tensor) -> bool:
        return bool(tensor.layout != self.module.strided)

    def run(self, job: Job) -> Optimum:
        # `torch.compile` would rewrite numpy's operations as torch's. It is slow to load, and idle unless it is loaded.
        return self._run_uncompiled(job) if "torch._dynamo" in sys.modules else self._run(job)

    def has_gradient(self, tensor: Tensor) -> bool:
        is_dual = self.module.autograd.forward_ad.unpack_dual(tensor).tangent is not None
        return is_dual or (tensor.requires_grad and self.module.is_grad_enabled())

    def is_deferred(self, tensor: Tensor) -> bool:
        return False

    def computed(
        self, function: Callable[..., Sequence[Array]], tensors: list[Tensor], blanks: Sequence[Array]
    ) -> list[Tensor]:
        torch, apply = self.module, _compute_function(self.module).apply
        apply = torch.compiler.disable(apply) if "torch._dynamo" in sys.modules else apply
        floats, device = [each for each in tensors if self.is_float(each)], tensors[0].device
        dtype = self._dtype(floats, False, device)
        found = apply(function, *(self._readable("costs", each).detach() for each in tensors))
        return [each.to(device, dtype if self.is_float(each) else None) for each in found]

    def joined(self, parts: list[Any], like: Tensor) -> Tensor:
        tensors = [each if self.holds(each) else like.new_tensor(np.asarray(each, float)) for each in parts]
        lines = [each.reshape(-1).to(like.device) for each in tensors]
        return lines[0] if len(lines) == 1 else self.module.cat(lines)

    def zeros_with_slopes(self, line: Tensor, places: Any, slopes: Tensor) -> Tensor:
        return _zero_with_slope(line[self.module.as_tensor(places).to(line.device)], slopes, 1).to(slopes)

    def dense(self, pairs: Tensor, amounts: Tensor, shape: Shape) -> Tensor:
        rows, columns = shape
        places = pairs[:, 0] * columns + pairs[:, 1]
        return amounts.new_zeros(rows * columns).scatter_add_(0, places, amounts).view(shape)

    def sparse(self, pairs: Tensor, amounts: Tensor, shape: Shape) -> Tensor:
        return self.module.sparse_coo_tensor(pairs.T, amounts, shape, check_invariants=False).coalesce()

    @cached_property
    def _run_uncompiled(self) -> Callable[[Job], Optimum]:
        return cast(Callable[[Job], Optimum], self.module.compiler.disable(self._run))

    def _run(self, job: Job) -> Optimum:
        tensors = {name: self._readable(name, tensor) for name, tensor in job.tensors.items()}
        solve = _solve_function(self.module)
        wide = Optimum(*solve.apply(job, *(tensor.detach() for tensor in tensors.values())))
        device = tensors[job.placed_like].device
        dtype = self._dtype(job.typed_like, job.is_whole, device)
        cost, pairs = wide.cost.to(device, dtype), wide.pairs.to(device)

        for name, slope in job.slopes(wide).items():
            if self.is_float(tensors[name]):
                variable = self._entries(tensors[name], pairs) if name == "costs" else tensors[name]
                cost = cost + _zero_with_slope(variable, slope).to(device, dtype)
        amounts, potentials = wide.amounts.to(device, dtype), wide.potentials.to(device, dtype)
        return wide._replace(cost=cost, pairs=pairs, amounts=amounts, potentials=potentials)

    def _readable(self, name: str, tensor: Tensor) -> Tensor:
        """To torch, entries that are stored twice add up."""
        if not self.is_sparse(tensor):
            return tensor
        if name != "costs" or tensor.dense_dim():
            raise TypeError(f"{name} is a sparse tensor, which only costs that are sparse in both dimensions may be")
        return tensor.to_sparse_coo().coalesce()

    def _dtype(self, floats: list[Tensor], is_whole: bool, device: Any) -> Any:
        torch = self.module
        if floats:
            return reduce(torch.promote_types, (tensor.dtype for tensor in floats))
        if is_whole:
            return torch.int64
        # Apple's GPUs have no float64.
        return torch.float32 if device.type == "mps" else torch.float64

    def _entries(self, costs: Tensor, pairs: Tensor) -> Tensor:
        rows, columns = pairs.unbind(1)
        if not self.is_sparse(costs):
            return costs[rows, columns]
        (stored_rows, stored_columns), width = costs.indices(), costs.shape[1]
        return costs.values()[self.module.searchsorted(stored_rows * width + stored_columns, rows * width + columns)]


def _zero_with_slope(variable: Tensor, slope: Tensor, axis: int | None = None) -> Tensor:
    """Made of plain operations, so that every mode of differentiation applies. Infinity would make it NaN."""
    finite = variable.nan_to_num()
    return ((finite - finite.detach()) * slope.to(variable.device, variable.dtype).nan_to_num()).sum(axis)


def _as_array(tensor: Tensor) -> Any:
    """It shares the memory of a dense tensor on the CPU, unless that has floats of under 32 bits."""
    if tensor.is_sparse:
        from scipy.sparse import coo_array

        rows, columns = _as_array(tensor.indices())
        return coo_array((_as_array(tensor.values()), (rows, columns)), shape=tuple(tensor.shape))
    is_narrow = tensor.is_floating_point() and tensor.element_size() < 4
    on_cpu = tensor.cpu()
    return (on_cpu.float() if is_narrow else on_cpu).numpy(force=True)


@cache
def _compute_function(torch: Any) -> Any:
    """As `_solve_function`, for any function of arrays."""

    class Compute(torch.autograd.Function):  # type: ignore[misc]
        @staticmethod
        def forward(function: Callable[..., Sequence[Array]], *tensors: Tensor) -> tuple[Tensor, ...]:
            return tuple(map(torch.from_numpy, function(*map(_as_array, tensors))))

        @staticmethod
        def setup_context(context: Any, inputs: object, outputs: tuple[Tensor, ...]) -> None:
            context.mark_non_differentiable(*outputs)

    return Compute


@cache
def _solve_function(torch: Any) -> Any:
    """Under `torch.func`, the numbers of a tensor can be read only inside a Function."""

    class Solve(torch.autograd.Function):  # type: ignore[misc]
        @staticmethod
        def forward(job: Job, *tensors: Tensor) -> tuple[Tensor, ...]:
            optimum = job.optimum([_as_array(tensor) for tensor in tensors])
            arrays = job.padded(optimum) if job.is_traced else optimum
            return tuple(torch.from_numpy(array.copy()) for array in arrays)

        @staticmethod
        def setup_context(context: Any, inputs: object, outputs: tuple[Tensor, ...]) -> None:
            context.mark_non_differentiable(*outputs)

        @staticmethod
        def vmap(info: Any, axes: tuple[int | None, ...], job: Job, *tensors: Tensor) -> tuple[tuple[Tensor, ...], int]:
            job.trace()
            answers = []
            for index in range(info.batch_size):
                slices = [each if axis is None else each.select(axis, index) for each, axis in zip(tensors, axes[1:])]
                answers.append(Solve.apply(job, *slices))
            return tuple(torch.stack(field) for field in zip(*answers)), 0

    return Solve
