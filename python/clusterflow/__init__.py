"""Network flow, optimal transport and assignment. Every answer has a certificate that has been checked.

>>> import clusterflow
>>> result = clusterflow.min_cost_flow([0, 0], [1, 1], [2, 3], [7, -7], capacities=[5, 9])
>>> result.objective, result.flow
(16, array([5, 2]))

On a list of arcs there are `min_cost_flow`, `max_flow` and `shortest_paths`, and on a matrix of costs `transport` and
`assignment`, which also take `Points`. `read` poses any of them from files or pandas tables. Each solve gives a
`Result`, and `check` judges another solver's answer.

For many solves there are `assignment_batch`, `transport_batch` and `pairwise_transport`, and a `Solver` that is edited.

An array is anything that numpy accepts. Integers, fractions and decimals give an exact answer, and floats give floats.
An infeasible or unbounded problem raises nothing: see the result's `status` and `explanation`.

`emd`, `emd2` and `emd2_lazy` stand in for POT's functions, `linear_sum_assignment` for scipy's, and networkx's
flow functions take `backend="clusterflow"`.
"""

from ._analysis import Sensitivity
from ._assignment import assignment
from ._batches.batch import Batch
from ._batches.calls import assignment_batch, transport_batch
from ._batches.pairwise import pairwise_transport
from ._check import check
from ._files import Problem, read
from ._help import shorten_signatures
from ._live import Solver
from ._native import VERSION
from ._networks import max_flow, min_cost_flow, shortest_paths
from ._points import Points
from ._pot import emd, emd2, emd2_lazy
from ._result import Result
from ._scipy import linear_sum_assignment
from ._transport import transport
from ._verdict import Verdict

__version__ = VERSION

__all__ = [
    "Batch",
    "Points",
    "Problem",
    "Result",
    "Sensitivity",
    "Solver",
    "Verdict",
    "assignment",
    "assignment_batch",
    "check",
    "emd",
    "emd2",
    "emd2_lazy",
    "linear_sum_assignment",
    "max_flow",
    "min_cost_flow",
    "pairwise_transport",
    "read",
    "shortest_paths",
    "transport",
    "transport_batch",
]

shorten_signatures(globals()[name] for name in __all__)
