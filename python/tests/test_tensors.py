"""What holds whether or not torch and JAX are installed."""

import subprocess
import sys

import pandas as pd

from clusterflow import emd2

CALLS = """
import sys, clusterflow
for call in (clusterflow.emd, clusterflow.emd2, clusterflow.transport):
    call(range(1, 2), None, [[1.0]])
print({"torch", "jax"} & set(sys.modules))
"""


def test_no_call_imports_a_library_of_tensors():
    assert subprocess.check_output([sys.executable, "-c", CALLS], text=True) == "set()\n"


def test_a_library_may_be_blocked(monkeypatch):
    monkeypatch.setitem(sys.modules, "torch", None)
    assert emd2(pd.Series([1.0]), None, [[2.0]]) == 2
