"""What was released keeps working: its calls are accepted, and its pickled results open."""

import json
import pickle
from dataclasses import fields
from pathlib import Path

import numpy as np
import pytest
from released import calls, parameters, plain, public_calls, public_fields

import clusterflow

STORED = Path(__file__).parent / "stored" / "156353a"
SIGNATURES = json.loads((STORED / "signatures.json").read_text())
RESULTS = json.loads((STORED / "results.json").read_text())

POSITIONAL = ("POSITIONAL_ONLY", "POSITIONAL_OR_KEYWORD")
VARIADIC = ("VAR_POSITIONAL", "VAR_KEYWORD")
DENSE_GUESSES = ("augmenting-paths", "cheapest-pairs")


def positional(signature):
    return [name for name, (kind, _) in signature.items() if kind in POSITIONAL]


@pytest.mark.parametrize("name", SIGNATURES)
def test_every_released_call_is_accepted_and_has_the_same_defaults(name):
    then, now = SIGNATURES[name], parameters(public_calls()[name])
    assert positional(now)[: len(positional(then))] == positional(then)
    for parameter, (kind, default) in then.items():
        assert parameter in now
        kind_now, default_now = now[parameter]
        assert kind_now == kind or (kind_now == "POSITIONAL_OR_KEYWORD" and kind not in VARIADIC), parameter
        assert default is None or default_now == default, parameter
    for parameter in now.keys() - then.keys():
        kind, default = now[parameter]
        assert default is not None or kind in VARIADIC, f"{parameter} is new, and must be given"


def test_the_released_attributes_remain():
    problem = clusterflow.read("examples/routes.csv", nodes="examples/stock.csv")
    assert "Problem" in clusterflow.__all__ and isinstance(problem, clusterflow.Problem)
    assert len(problem.tails) == len(problem.heads) == len(problem.solve().flow)
    assert len(problem.names) == len({*problem.tails, *problem.heads})
    assert set(SIGNATURES["Result"]) <= {field.name for field in fields(clusterflow.Result)}


@pytest.fixture
def results():
    return pickle.loads((STORED / "results.pickle").read_bytes())


def test_the_stored_results_have_every_status_and_fill_every_field(results):
    assert list(results) == list(RESULTS)
    assert {result.status for result in results.values()} == {"optimal", "infeasible", "unbounded", "stopped"}
    assert {field for stored in RESULTS.values() for field in stored["fields"]} == {*SIGNATURES["Result"], "flow"}


@pytest.mark.parametrize("name", RESULTS)
def test_a_stored_result_opens_whole_and_can_be_stored_again(name, results):
    for result in (results[name], pickle.loads(pickle.dumps(results[name]))):
        assert isinstance(result, clusterflow.Result)
        # Fields that are newer than the pickle must be readable too.
        values = {field: getattr(result, field) for field in public_fields()}
        released = [field for field in [*SIGNATURES["Result"], "flow"] if values[field] is not None]
        assert {field: plain(values[field]) for field in released} == RESULTS[name]["fields"]


@pytest.mark.parametrize("name", RESULTS)
def test_a_stored_result_prints_all_that_it_did(name, results):
    assert repr(results[name]) == RESULTS[name]["repr"]
    assert set(RESULTS[name]["str"].splitlines()) <= set(str(results[name]).splitlines())


@pytest.mark.parametrize("name", RESULTS)
def test_a_stored_result_starts_a_solve(name, results):
    solved = name.removesuffix(", stopped")
    start, answer = results[name], results[solved]
    warm = calls()[solved](warm_start=start)
    assert warm.status == answer.status
    if isinstance(answer.objective, float):
        assert warm.objective == pytest.approx(answer.objective, rel=1e-9)
    else:
        assert warm.objective == answer.objective
    if start.status == "optimal":
        assert warm.pivots <= (start.pivots if start.guess in DENSE_GUESSES else 0)

    if start.status in ("optimal", "stopped"):
        if start.guess in DENSE_GUESSES:
            # A dense matrix does not say that it began warm, but only a start that is read can be refused.
            with pytest.raises(ValueError, match="warm_start"):
                clusterflow.assignment(np.eye(7), warm_start=start)
        elif solved.startswith(("max-flow", "paths")):
            # These are quicker from a new guess, so only a named rule starts from the basis.
            named = calls()[solved](warm_start=start, rule="block")
            assert (named.guess, named.objective) == ("warm-start", pytest.approx(warm.objective))
        else:
            assert warm.guess == "warm-start"
