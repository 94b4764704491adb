"""Tensors of torch and of JAX as arguments, with gradients. Neither library is ever imported here.

The solve sees only numpy arrays. Its cost is then tied to the tensors by slopes: the plan for the costs, and the
potentials for the masses. Points get theirs from the plan. The slopes are constants, and of the costs only the
pairs in use take part.
"""

import sys

import numpy as np

from .._points import Points
from .jax_library import Jax
from .job import Library
from .torch_library import Torch

# Each module, its type of tensor, and what handles that.
_KNOWN: list[tuple[str, str, type[Library]]] = [("torch", "Tensor", Torch), ("jax", "Array", Jax)]
_LIBRARIES: dict[str, Library] = {}
_NO_TENSORS = {np.ndarray, list, tuple, float, int, type(None)}


def library_of(*arguments: object) -> Library | None:
    """That of the tensors among these, if there are any."""
    if _NO_TENSORS.issuperset(map(type, arguments)):
        return None
    arguments += tuple(side for each in arguments if isinstance(each, Points) for side in (each.x, each.y))
    found = []
    for name, tensor, handler in _KNOWN:
        module = sys.modules.get(name)
        tensor_type = getattr(module, tensor, None)
        if isinstance(tensor_type, type) and any(isinstance(argument, tensor_type) for argument in arguments):
            if name not in _LIBRARIES:
                _LIBRARIES[name] = handler(module)
            found.append(_LIBRARIES[name])
    if len(found) > 1:
        raise TypeError("the arguments hold tensors of both torch and JAX")
    return found[0] if found else None
