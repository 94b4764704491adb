"""Hands the blocks of an array of distances to an executor, a few at a time."""

import math
from collections.abc import Callable
from concurrent.futures import FIRST_COMPLETED, Executor, Future, wait
from itertools import islice
from typing import Any, NamedTuple

import numpy as np
from numpy.typing import NDArray

from .._arrays import Array
from .._options import Options
from .batch import STOPPED
from .one_by_one import Clock, shares_shown

# A block has about so many costs to read, which takes about a second. A problem counts as so many more than it has.
_ENTRIES_PER_BLOCK = 1 << 24
_ENTRIES_PER_PROBLEM = 500

# Even a small array is cut into about so many blocks.
_FEWEST_BLOCKS = 32

# Ctrl-C and the time limit are looked at after so many seconds.
_BEAT = 0.1


class Block(NamedTuple):
    endings: NDArray[np.uint8]
    objectives: Array


def by_executor(
    executor: Executor, in_flight: int, solve: Callable[..., Block], sides: tuple[Any, Any], costs: Any, given: Options
) -> Block:
    """It is the executor's business to run a block again if its worker dies. An error that reaches us ends the call."""
    (A, B), clock = sides, Clock(given)
    shape = A.shape[0], B.shape[0]
    height, width = _block_shape(A, B)
    places = (
        (slice(i, i + height), slice(j, j + width))
        for i in range(0, shape[0], height)
        for j in range(0, shape[1], width)
    )
    endings, objectives = np.full(shape, STOPPED, np.uint8), None
    running: dict[Future[Block], tuple[slice, slice]] = {}
    try:
        with shares_shown(given, math.prod(shape)) as add:
            while (left := clock.left()) != 0:
                own = given._replace(time_limit=left, progress=False, threads=given.threads or 1)
                for rows, columns in islice(places, in_flight - len(running)):
                    running[executor.submit(solve, A[rows], B[columns], costs, own)] = rows, columns
                if not running:
                    break
                for done in wait(running, _BEAT, FIRST_COMPLETED).done:
                    place, block = running.pop(done), done.result()
                    objectives = _wide_enough(objectives, block.objectives, shape)
                    endings[place], objectives[place] = block
                    add(block.endings.size)
    finally:
        for future in running:
            future.cancel()
    return Block(endings, np.zeros(shape) if objectives is None else objectives)


def _block_shape(A: Any, B: Any) -> tuple[int, int]:
    bins = [(side.nnz if hasattr(side, "nnz") else np.count_nonzero(side)) / max(side.shape[0], 1) for side in (A, B)]
    problems = min(
        _ENTRIES_PER_BLOCK / (bins[0] * bins[1] + _ENTRIES_PER_PROBLEM), A.shape[0] * B.shape[0] / _FEWEST_BLOCKS
    )
    height = max(1, min(A.shape[0], max(round(math.sqrt(problems)), int(problems / max(B.shape[0], 1)))))
    return height, max(1, round(problems / height))


def _wide_enough(whole: Array | None, block: Array, shape: tuple[int, int]) -> Array:
    """Blocks differ in their types only where one has numbers that no machine type holds."""
    if whole is None:
        return np.zeros(shape, block.dtype)
    return whole if whole.dtype == block.dtype else whole.astype(object, copy=False)
