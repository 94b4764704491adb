"""The stand-ins keep up with their originals: they know every argument, and pass the originals' own tests."""

import inspect
import re
import subprocess
import sys

import networkx as nx
import ot
import pytest
from scipy import optimize

import clusterflow
from _clusterflow_networkx import FUNCTIONS
from clusterflow import _networkx as backend
from clusterflow._networkx.methods import OPTIONS


def names(function):
    return [name for name in inspect.signature(function).parameters if name not in ("backend", "backend_kwargs")]


@pytest.mark.parametrize("name", ["emd", "emd2", "emd2_lazy"])
def test_the_arguments_are_pots(name):
    assert names(getattr(clusterflow, name)) == names(getattr(ot.lp, name))


def test_the_arguments_are_scipys():
    """Its function is written in C, and has no signature but its manual."""
    described = optimize.linear_sum_assignment.__doc__.split("Parameters")[1].split("Returns")[0]
    assert names(clusterflow.linear_sum_assignment) == re.findall(r"^\s*(\w+) : ", described, re.MULTILINE)


@pytest.mark.parametrize("name", FUNCTIONS)
def test_the_arguments_are_those_of_networkx(name):
    assert names(getattr(backend, name)) == names(getattr(nx, name).orig_func)


def test_we_know_each_method_of_networkx_and_its_options():
    given_by_networkx = {"G", "s", "t", "capacity", "value_only"}
    functions = [getattr(nx.flow, name) for name in dir(nx.flow)]
    theirs = [each for each in functions if hasattr(each, "orig_func") and given_by_networkx <= set(names(each))]
    assert {method: set(names(method)) - given_by_networkx for method in theirs} == OPTIONS


SCIPYS_TESTS = """
import sys, pytest, scipy.optimize, clusterflow
scipy.optimize.linear_sum_assignment = clusterflow.linear_sum_assignment
# The fixtures of scipy's other tests need packages and marks that these do not.
options = ["-p", "no:cacheprovider", "--noconftest", "-c", "pytest.ini"]
sys.exit(pytest.main([*options, "--pyargs", "scipy.optimize.tests.test_linear_assignment"]))
"""


def test_the_tests_of_scipy_pass_on_our_function(tmp_path):
    (tmp_path / "pytest.ini").write_text("[pytest]\n")
    ran = subprocess.run(
        [sys.executable, "-c", SCIPYS_TESTS], cwd=tmp_path, capture_output=True, text=True, check=False
    )
    assert ran.returncode == 0 and int(re.search(r"(\d+) passed", ran.stdout)[1]) > 20, ran.stdout + ran.stderr
