"""pandas tables through `read`, and pickles of what that gives."""

import copy
import pickle
from fractions import Fraction
from pathlib import Path

import numpy as np
import pandas as pd
import pytest

from clusterflow import read

STORED = Path(__file__).parent / "stored" / "problems-1.pickle"


@pytest.fixture
def routes():
    columns = {"from": ["Mill", "Mill", "Kiln"], "to": ["Shop", "Kiln", "Shop"], "cost": [5.5, 1.125, 2]}
    return pd.DataFrame(columns | {"capacity": pd.array([None, 3, 9], "Int64")}, index=["road", "rail", "river"])


STOCK = pd.DataFrame({"node": ["Mill", "Shop"], "supply": [7, -7]})
COST = Fraction(251, 8)


def test_a_frame_gives_what_its_file_does():
    files = read("examples/routes.csv", nodes="examples/stock.csv")
    frames = read(pd.read_csv("examples/routes.csv"), nodes=pd.read_csv("examples/stock.csv"))
    assert frames.names == files.names and frames.solve().flow.tolist() == files.solve().flow.tolist()


@pytest.mark.parametrize(
    "stock",
    [
        STOCK,
        STOCK.set_index("node"),
        STOCK.convert_dtypes(),
        pd.Series({"Mill": 7, "Shop": -7}),
        [STOCK[:1], STOCK[1:]],
    ],
)
def test_the_nodes_may_be_named_by_a_column_or_by_the_index(routes, stock):
    for arcs in [routes, routes.set_index(["from", "to"]), routes.astype({"from": "category"})]:
        problem = read(arcs, nodes=stock)
        assert (problem.names, problem.solve().objective) == (["Mill", "Shop", "Kiln"], COST)


def test_names_may_be_numbers_and_may_hold_anything():
    arcs = pd.DataFrame({"from": [1.0, 2.0], "to": [2, 3], "capacity": [4, np.inf]})
    assert read(arcs, problem="max-flow", source=1.0, sink=3).solve().objective == 4
    names = ['a "b", c', "d\ne", "# f"]
    arcs = pd.DataFrame({"from": names[:2], "to": names[1:], "length": [1, 2]})
    problem = read(arcs, problem="shortest-paths", source=names[0])
    assert problem.solve().distances.tolist() == [0, 1, 3] and problem.names[::2] == names[::2]


def test_a_matrix_has_the_names_of_its_rows_and_columns():
    costs = pd.DataFrame([[None, 1], [2, 5]], index=["Ada", "Bo"], columns=["oven", "till"])
    with pytest.warns(UserWarning, match="row `Ada`: what looks like supplies"):
        read(costs, format="matrix")
    problem = read(costs, format="matrix", problem="assignment")
    assert problem.names == ["Ada", "Bo", "oven", "till"] and problem.solve().objective == 3


def test_a_fault_is_named_by_its_argument_label_and_column(routes):
    with pytest.raises(ValueError, match="path: row `rail`.*cost"):
        read(routes.assign(cost=[1, "dear", 2]), nodes=STOCK)
    with pytest.raises(ValueError, match=r"nodes\[1\]: row 1.*supply"):
        read(routes, nodes=[STOCK[:1], STOCK[1:].assign(supply="some")])
    with pytest.raises(TypeError, match="nodes must be a path"):
        read(routes, nodes=7)
    with pytest.raises(ValueError, match="twice"):
        read([routes, routes])


def test_a_problem_pickles_without_its_files(tmp_path, routes):
    routes.to_csv(tmp_path / "routes.csv", index=False)
    problem = read(tmp_path / "routes.csv", nodes=STOCK, balance="at-most")
    stored = pickle.dumps(problem)
    (tmp_path / "routes.csv").unlink()
    for again in (pickle.loads(stored), copy.deepcopy(problem)):
        assert (again.names, again.reading) == (problem.names, problem.reading)
        assert (again.solve().objective, again.solve().shipped) == (COST, 7)


def test_problems_of_the_first_version_open():
    opened = pickle.loads(STORED.read_bytes())
    assert {name: problem.solve().objective for name, problem in opened.items()} == {"frames": COST, "dimacs": 5}
