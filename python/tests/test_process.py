"""The lock, Ctrl-C, progress, memory and imports."""

import signal
import subprocess
import sys
import threading
import tracemalloc

import numpy as np
import pytest

from clusterflow import min_cost_flow, shortest_paths

# Checking every pivot of this takes minutes.
ENDLESS = """
import numpy as np, clusterflow
rng = np.random.default_rng(1)
tails, heads, costs = rng.integers(0, 2000, (3, 40_000))
def solve(**options):
    return clusterflow.min_cost_flow(
        tails, heads, costs - 1000, [0] * 2000, capacities=costs, check_invariants=True, **options)
"""


def python(code):
    return subprocess.Popen([sys.executable, "-c", code], stdout=subprocess.PIPE, stderr=subprocess.PIPE, text=True)


@pytest.mark.skipif(sys.platform == "win32", reason="SIGINT cannot be sent there")
def test_ctrl_c_ends_a_solve_and_the_next_one_works():
    process = python(
        ENDLESS + "import signal\nsignal.signal(signal.SIGINT, signal.default_int_handler)\n"
        "try: solve(progress=True)\n"
        "except KeyboardInterrupt: print(clusterflow.max_flow([0], [1], [7], 0, 1).objective)"
    )
    try:
        assert "preparing" in process.stderr.read(30)
        process.send_signal(signal.SIGINT)
        assert process.communicate(timeout=60)[0] == "7\n"
    finally:
        process.kill()


def test_other_threads_run_during_a_solve_and_the_bar_shows_it(capsys):
    names, turns, ended = {}, [], threading.Event()
    exec(ENDLESS, names)

    def take_turns():
        while not ended.wait(0.01):
            turns.append(None)

    other = threading.Thread(target=take_turns)
    other.start()
    result = names["solve"](time_limit=1.5, progress=True)
    ended.set()
    other.join()
    bar = capsys.readouterr().err
    assert result.status == "stopped" and len(turns) > 20
    assert bar.startswith("\r[") and " pivots" in bar and bar.endswith("\n") and bar.count("\n") == 1


def test_a_solve_is_silent_and_numpy_copies_no_array(capfd):
    arcs = 100_000
    table = np.zeros((arcs, 3), np.int32)
    tracemalloc.start()
    min_cost_flow(*table.T, [0], capacities=np.broadcast_to(np.inf, arcs))
    peak = tracemalloc.get_traced_memory()[1]
    tracemalloc.stop()
    assert peak < arcs and capfd.readouterr() == ("", "")


@pytest.mark.skipif(sys.platform != "linux", reason="only Linux enforces the limit")
@pytest.mark.parametrize(
    "call",
    [
        "min_cost_flow(*[np.broadcast_to(0, 2**29)] * 3, [0])",
        "max_flow([0], [2**28 - 1], [1], 0, 1)",
        "transport(*[np.ones(30_000)] * 2, np.broadcast_to(0.5, (30_000, 30_000)))",
    ],
)
def test_a_lack_of_memory_is_an_exception(call):
    process = python(
        "import resource, numpy as np, clusterflow\n"
        "in_use = int(open('/proc/self/statm').read().split()[0]) * resource.getpagesize()\n"
        "resource.setrlimit(resource.RLIMIT_AS, [in_use + 2**28] * 2)\n"
        f"clusterflow.{call}"
    )
    assert "MemoryError" in process.communicate()[1] and process.returncode == 1


def test_only_numpy_is_imported():
    process = python("import sys, clusterflow; print({'networkx', 'scipy', 'ot', 'pandas'} & set(sys.modules))")
    assert process.communicate()[0] == "set()\n"


@pytest.mark.parametrize("dtype", [np.int32, np.int64, np.uint8])
def test_ends_may_be_the_columns_of_a_table(dtype):
    table = np.array([[2, 0, 5], [1, 2, 1], [0, 1, 1], [0, 2, 3]], dtype)
    assert min_cost_flow(*table.T, [4, 0, -4]).flow.tolist() == [0, 4, 4, 0]
    assert min_cost_flow(*table[::-1].T, [4, 0, -4]).flow.tolist() == [0, 4, 4, 0]
    assert shortest_paths(*table.T, 1).distances.tolist() == [6, 0, 1]
    with pytest.raises(ValueError, match=r"tails\[0\] is 2"):
        min_cost_flow(*table.T, [0, 0])
