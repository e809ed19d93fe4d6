"""Work in other processes, on local cores or on a Dask cluster. It knows nothing of flows.

Other packages use only the names here.
"""

from exactflow.workers.batches import run_batch
from exactflow.workers.isolation import (
    Lost,
    Worker,
    describe_ending,
    describe_error,
    in_background,
    pack,
)

__all__ = [
    "Lost",
    "Worker",
    "describe_ending",
    "describe_error",
    "in_background",
    "pack",
    "run_batch",
]
