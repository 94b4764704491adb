"""Keeps what `help()` shows to what a user needs."""

import inspect
from collections.abc import Iterable
from typing import Any


class Record(type):
    """The type of a dataclass whose docstring describes its fields. `help()` would list them again, private or not."""

    def __dir__(cls) -> list[str]:
        fields = vars(cls).get("__dataclass_fields__", {})
        return [name for name in super().__dir__() if not name.startswith("_") and name not in fields]


def shorten_signatures(public: Iterable[Any]) -> None:
    """Leaves types and private parameters out of the signatures of these functions, and of these classes' methods.

    Python spells out each alias, and numpy's for an array takes hundreds of characters. `__annotations__` stays whole.
    """
    for each in public:
        members = vars(each).values() if inspect.isclass(each) else [each]
        for member in members:
            function: Any = getattr(member, "__func__", member)
            if inspect.isfunction(function):
                vars(function)["__signature__"] = _shortened(inspect.signature(function))


def _shortened(signature: inspect.Signature) -> inspect.Signature:
    shown = [parameter for name, parameter in signature.parameters.items() if not name.startswith("_")]
    return inspect.Signature([parameter.replace(annotation=parameter.empty) for parameter in shown])
