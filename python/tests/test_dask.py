"""All pairs of histograms on a cluster, which the test starts on the loopback interface."""

import os
import signal
from concurrent.futures import Executor

import numpy as np
import pytest

from clusterflow import pairwise_transport

distributed = pytest.importorskip("distributed")

pytestmark = [pytest.mark.filterwarnings("ignore"), pytest.mark.skipif(os.name != "posix", reason="it sends a signal")]


class Killing(Executor):
    """Kills a worker when the twelfth block is handed in."""

    def __init__(self, executor, victim):
        self.executor, self.victim, self.blocks = executor, victim, 0

    def submit(self, *arguments):
        self.blocks += 1
        if self.blocks == 12:
            os.kill(self.victim, signal.SIGKILL)
        return self.executor.submit(*arguments)


def test_a_worker_that_dies_midway_loses_nothing():
    rng = np.random.default_rng(1)
    A, costs = rng.dirichlet(np.ones(30), 50), rng.random((30, 30))
    local = {"host": "127.0.0.1", "dashboard_address": "127.0.0.1:0", "worker_dashboard_address": "127.0.0.1:0"}
    cluster = distributed.LocalCluster(n_workers=2, threads_per_worker=1, silence_logs=50, **local)
    with cluster, distributed.Client(cluster) as client:
        workers = set(client.run(os.getpid).values())
        executor = Killing(client.get_executor(), min(workers))
        found = pairwise_transport(A, A, costs, executor=executor, in_flight=6)
        assert executor.blocks > 24 and min(workers) not in client.run(os.getpid, on_error="ignore").values()
    assert (found == pairwise_transport(A, A, costs)).all()
