"""Under a cap on memory, a call gives its answer or raises MemoryError, and the next one works."""

import subprocess
import sys

import pytest

PROGRAM = """
import resource, clusterflow, numpy as np
from scipy import sparse
rng, nodes = np.random.default_rng(1), 20_000
tails, heads = np.r_[np.arange(nodes), rng.integers(nodes, size=4 * nodes)], rng.integers(nodes, size=5 * nodes)
heads[:nodes] = np.roll(tails[:nodes], 1)
weights, matrix = 10 ** rng.uniform(-20, 0, len(tails)), rng.random((500, 600))
pairs = sparse.csr_array((rng.random(len(tails)), (tails, heads)))
call = lambda: clusterflow.{call}
given, outcomes = resource.getrlimit(resource.RLIMIT_AS), []
for megabytes in [0, 1, 2, 4, 8, 16, 32, 1024]:
    used = int(open("/proc/self/statm").read().split()[0]) * resource.getpagesize()
    resource.setrlimit(resource.RLIMIT_AS, (used + (megabytes << 20), given[1]))
    try:
        outcomes.append(call().status)
    except MemoryError:
        outcomes.append("refused")
    resource.setrlimit(resource.RLIMIT_AS, given)
print(outcomes[0], outcomes[-1])
"""

CALLS = [
    "max_flow(tails, heads, weights, 0, 1)",
    "shortest_paths(tails, heads, weights, 0)",
    "min_cost_flow(tails, heads, weights, np.zeros(nodes, int))",
    "assignment(pairs)",
    "transport(None, None, matrix)",
]


@pytest.mark.skipif(sys.platform != "linux", reason="it reads /proc")
@pytest.mark.parametrize("call", CALLS)
def test_no_cap_aborts(call):
    program = PROGRAM.format(call=call)
    done = subprocess.run([sys.executable, "-c", program], capture_output=True, text=True, timeout=120, check=False)
    assert (done.returncode, done.stdout) == (0, "refused optimal\n"), done.stderr[-500:]
