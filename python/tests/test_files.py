"""`read`, and the project's corpus of hard cases."""

import csv
from fractions import Fraction
from pathlib import Path

import pytest

from clusterflow import read

CASES = Path(__file__).resolve().parents[2] / "tests/cases"
EXPECTED = list(csv.DictReader((CASES / "expected.tsv").read_text().splitlines(), delimiter="\t"))


@pytest.mark.filterwarnings("ignore::UserWarning")
@pytest.mark.parametrize("row", EXPECTED, ids=[row["file"] for row in EXPECTED])
def test_each_case_has_its_answer(row):
    result = read(CASES / row["file"]).solve()
    assert result.status == row["status"]
    assert result.objective == (Fraction(row["objective"]) if row["status"] == "optimal" else None)


def test_a_table_keeps_its_names(tmp_path):
    arcs, nodes = tmp_path / "arcs.csv", tmp_path / "nodes.csv"
    arcs.write_text("from;to;cost;capacity\nOslo;Tromsø;1,250;3\n", encoding="utf-8")
    nodes.write_text("node;supply\nOslo;4\nTromsø;-4\n", encoding="utf-8")
    problem = read(arcs, nodes=nodes, decimal="comma")
    assert (problem.names, problem.tails.tolist(), problem.heads.tolist()) == (["Oslo", "Tromsø"], [0], [1])
    assert "Oslo -> Tromsø" in problem.solve().explanation
    most = read(str(arcs), nodes=nodes, decimal="comma", balance="max-flow")
    assert most.solve().objective == Fraction(15, 4) and most.solve(tolerance=1e-9).flow.dtype == float
    with pytest.warns(UserWarning, match="no `nodes` file"):
        read(arcs, decimal="comma")
    with pytest.raises(ValueError, match="arcs.csv: line 2"):
        read(arcs, nodes=nodes)


def test_the_options_pose_the_problem(tmp_path):
    path = tmp_path / "problem"
    path.write_text("p asn 4 2\nn 1\nn 2\na 1 3 7\na 2 3 9\n")
    assert read(path, maximize=True, partial=True).solve().matching.tolist() == [[1, 2]]
    path.write_text("p sp 2 1\na 2 1 5\n")
    assert read(path, source=2, format="dimacs").solve().distances.tolist() == [5, 0]
    with pytest.raises(ValueError, match="^source: "):
        read(path, source=3)
    with pytest.raises(FileNotFoundError, match="absent"):
        read(tmp_path / "absent")


def test_tables_pose_every_kind_of_problem(tmp_path):
    path, nodes = tmp_path / "table.csv", tmp_path / "nodes.csv"
    path.write_text("from,to,Litres\nm,A,5\nm,Z,9\nB,Z,2\n")
    nodes.write_text("node,capacity\nm,4\n")
    posed = {"problem": "max-flow", "columns": {"capacity": "Litres"}, "undirected": True}
    problem = read(path, nodes=nodes, source=["A", "B"], sink="Z", **posed)
    result = problem.solve()
    assert (result.objective, len(result.flow), len(result.potentials)) == (6, 6, len(problem.names))
    assert [problem.names[node] for node in result.cut] == ["A", "B"]
    with pytest.raises(ValueError, match="^columns: "):
        read(path, columns={"litres": "Litres"})

    path.write_text(",Roof,Wall\nAnn,4,1\nBen,,3\n")
    assert read(path, format="matrix").solve().matching.tolist() == [[0, 2], [1, 3]]
    workbook = read(CASES.parents[1] / "examples/bakeries.xlsx", sheet="Routes")
    examples = read(CASES.parents[1] / "examples/routes.csv", nodes=CASES.parents[1] / "examples/stock.csv")
    assert workbook.solve().objective == examples.solve().objective


def test_several_tables_are_joined(tmp_path):
    texts = {
        "road": "from,to,Rate\nMill,Shop,5\n",
        "rail": "capacity,Tariff,from,to\n3,1,Mill,Shop\n",
        "plants": "node,supply\nMill,4\n",
        "shops": "node,demand\nShop,4\n",
    }
    for name, text in texts.items():
        (tmp_path / name).write_text(text)
    road, rail, plants, shops = (tmp_path / name for name in texts)
    problem = read([road, rail], nodes=[plants, shops], columns={"cost": ["Rate", "Tariff"]})
    assert problem.solve().objective == 8
    assert problem.reading[-1] == "total supply: 4; total demand: 4"
    workbook = CASES.parent / "tables/plants-and-customers.xlsx"
    assert read(workbook, nodes_sheet=["Plants", "Customers"]).solve().objective == 10


def test_messages_name_the_arguments(tmp_path):
    path = tmp_path / "pairs.csv"
    path.write_text("from,to,score\nA,X,20\nA,Y,2\nB,X,3\n")
    posed = {"problem": "assignment", "columns": {"cost": "score"}}
    with pytest.warns(UserWarning, match="`maximize=True`"):
        read(path, **posed)
    assert read(path, maximize=True, cost_limit=0.5, **posed).solve().objective == 20
    with pytest.raises(ValueError, match='`columns={"cost": "TITLE"}`'):
        read(path)
