"""A pytest plugin for networkx's own tests, which fails them if its fallback stands in for one of our functions."""

from collections import Counter
from functools import wraps

import networkx as nx
import pytest

from _clusterflow_networkx import FUNCTIONS
from clusterflow import _networkx as backend

OURS = list(FUNCTIONS)
CALLS = Counter()


def counted(name, function):
    @wraps(function)
    def call(*arguments, **options):
        CALLS[name] += 1
        return function(*arguments, **options)

    return call


def forbidden(name, original):
    @wraps(original)
    def call(*arguments, **options):
        pytest.fail(f"networkx's own {name} ran")

    return call


def pytest_collection_finish():
    for name in OURS:
        setattr(backend, name, counted(name, getattr(backend, name)))
        dispatcher = nx.utils.backends._registered_algorithms[name]
        dispatcher.orig_func = forbidden(name, dispatcher.orig_func)


def pytest_terminal_summary(terminalreporter):
    terminalreporter.write_line(f"called: {sorted(CALLS)}")
