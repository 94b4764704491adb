"""Runs a job on JAX's arrays."""

from collections.abc import Callable, Sequence
from importlib import import_module
from typing import Any

import numpy as np

from .._arrays import Array
from .job import Job, Library, Optimum, Shape, Tensor


class Jax(Library):
    """JAX compiles each operation once for each shape, so the plan is padded even when nothing is traced."""

    def __init__(self, module: Any) -> None:
        super().__init__(module)
        self._sloped = module.custom_jvp(lambda cost, variables, slopes: cost)
        self._sloped.defjvp(self._cost_and_change)
        self._dense = module.jit(self._scattered, static_argnums=2)

    def holds(self, value: object) -> bool:
        return isinstance(value, self.module.Array)

    def is_float(self, tensor: Tensor) -> bool:
        return bool(self.module.numpy.issubdtype(tensor.dtype, self.module.numpy.floating))

    def is_sparse(self, tensor: Tensor) -> bool:
        return False

    def run(self, job: Job) -> Optimum:
        stopped = self.module.lax.stop_gradient
        # Under `grad` alone this uncovers the numbers, and so errors and the status are as in a plain call.
        constants = {name: stopped(each) if self._is_traced(each) else each for name, each in job.tensors.items()}
        is_later = any(map(self._is_traced, constants.values()))
        wide = self._later(job, constants) if is_later else self._now(job, constants)

        dtype = self.module.numpy.result_type(*(each.dtype for each in job.typed_like or [wide.cost]))
        cost, variables, slopes = wide.cost.astype(dtype), [], []
        for name, slope in job.slopes(wide).items():
            tensor = job.tensors[name]
            if self._is_traced(tensor) and self.is_float(tensor):
                variables.append(tensor[wide.pairs[:, 0], wide.pairs[:, 1]] if name == "costs" else tensor)
                slopes.append(slope)
        return wide._replace(
            cost=self._sloped(cost, variables, slopes) if variables else cost,
            amounts=wide.amounts.astype(dtype),
            potentials=wide.potentials.astype(dtype),
        )

    def has_gradient(self, tensor: Tensor) -> bool:
        return self._is_traced(tensor) and self.is_float(tensor)

    def is_deferred(self, tensor: Tensor) -> bool:
        return self._is_traced(tensor)

    def computed(
        self, function: Callable[..., Sequence[Array]], tensors: list[Tensor], blanks: Sequence[Array]
    ) -> list[Tensor]:
        jax = self.module
        constants = [jax.lax.stop_gradient(each) if self._is_traced(each) else each for each in tensors]
        layout = [jax.ShapeDtypeStruct(each.shape, jax.dtypes.canonicalize_dtype(each.dtype)) for each in blanks]

        def compute(*given: Tensor) -> list[Array]:
            arrays = function(*map(self._as_array, given))
            return [_narrowed(array, part.dtype) for array, part in zip(arrays, layout)]

        if any(map(self._is_traced, constants)):
            found = jax.pure_callback(compute, layout, *constants, vmap_method="sequential")
        else:
            found = jax.device_put(compute(*constants))
        dtype = jax.numpy.result_type(float, *(each.dtype for each in tensors if self.is_float(each)))
        return [each.astype(dtype) if self.is_float(each) else each for each in found]

    def joined(self, parts: list[Any], like: Tensor) -> Tensor:
        numpy = self.module.numpy
        return numpy.concatenate(
            [numpy.ravel(each if self.holds(each) else numpy.asarray(each, like.dtype)) for each in parts]
        )

    def zeros_with_slopes(self, line: Tensor, places: Any, slopes: Tensor) -> Tensor:
        finite = self.module.numpy.nan_to_num
        entries = finite(line[places])
        return ((entries - self.module.lax.stop_gradient(entries)) * finite(slopes)).sum(1).astype(slopes.dtype)

    def dense(self, pairs: Tensor, amounts: Tensor, shape: Shape) -> Tensor:
        return self._dense(pairs, amounts, shape)

    def sparse(self, pairs: Tensor, amounts: Tensor, shape: Shape) -> Tensor:
        return import_module("jax.experimental.sparse").BCOO((amounts, pairs), shape=shape)

    def _is_traced(self, tensor: Tensor) -> bool:
        return isinstance(tensor, self.module.core.Tracer)

    def _now(self, job: Job, constants: dict[str, Tensor]) -> Optimum:
        placed = constants[job.placed_like]
        # Under `grad`, a numpy array may have stood for a tensor.
        is_pinned = getattr(placed, "committed", False) and len(placed.devices()) == 1
        arrays = self._solve(job, self._layout(job), list(constants.values()))
        return Optimum(*self.module.device_put(arrays, placed.device if is_pinned else None))

    def _later(self, job: Job, constants: dict[str, Tensor]) -> Optimum:
        job.trace()
        layout = self._layout(job)

        def solve(*tensors: Tensor) -> Optimum:
            return self._solve(job, layout, list(tensors))

        return Optimum(*self.module.pure_callback(solve, layout, *constants.values(), vmap_method="sequential"))

    def _layout(self, job: Job) -> Optimum:
        """The shape and the type of each part of the answer. Numbers have 32 bits, unless JAX is set to 64."""
        part, widest = self.module.ShapeDtypeStruct, self.module.dtypes.canonicalize_dtype
        integer, real = widest(np.int64), widest(np.float64)
        number, (rows, columns) = integer if job.is_whole else real, job.shape
        return Optimum(
            cost=part((), number),
            pairs=part((job.most_pairs, 2), integer),
            amounts=part((job.most_pairs,), number),
            potentials=part((rows + columns,), number),
            by_a=part((rows,), real),
            by_b=part((columns,), real),
            by_mass=part((), real),
            by_x=part(job.point_shapes[0], real),
            by_y=part(job.point_shapes[1], real),
        )

    def _solve(self, job: Job, layout: Optimum, tensors: list[Tensor]) -> Optimum:
        optimum = job.padded(job.optimum([self._as_array(tensor) for tensor in tensors]))
        return Optimum(*(_narrowed(array, part.dtype) for array, part in zip(optimum, layout)))

    def _as_array(self, tensor: Tensor) -> Array:
        """It shares the memory of an array on the CPU, unless that has floats of under 32 bits."""
        array = np.asarray(tensor)
        return array.astype(np.float32) if self.is_float(array) and array.itemsize < 4 else array

    def _scattered(self, pairs: Tensor, amounts: Tensor, shape: Shape) -> Tensor:
        return self.module.numpy.zeros(shape, amounts.dtype).at[pairs[:, 0], pairs[:, 1]].add(amounts)

    def _cost_and_change(self, primals: tuple[Any, ...], tangents: tuple[Any, ...]) -> tuple[Tensor, Tensor]:
        (cost, _, slopes), (_, changes, _) = primals, tangents
        terms = ((slope * change.astype(slope.dtype)).sum() for slope, change in zip(slopes, changes))
        total: Tensor = sum(terms)
        # The cost keeps its slopes, for derivatives of a higher order.
        return self._sloped(*primals), total.astype(cost.dtype)


def _narrowed(array: Array, dtype: np.dtype[Any]) -> Array:
    with np.errstate(over="ignore"):
        narrow = array.astype(dtype)
    if dtype.kind == "i" and (narrow != array).any():
        raise OverflowError(f"the answer is too large for {dtype}; give the costs as floats, or set jax_enable_x64")
    return narrow
